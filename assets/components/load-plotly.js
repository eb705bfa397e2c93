const PLOTLY_MISSING =
  "The picture cannot be drawn, because its script (Plotly) did not load. " +
  "Check that the app is still running, and reload the page.";

/**
 * Plotly, loaded once from the app's own server. After a failure, the next call tries again.
 * @param {string} url Relative, like Streamlit's own scripts, so that it holds under any sub-path.
 * @returns {Promise<PlotlyLibrary>}
 */
export function loadPlotly(url) {
  const page = /** @type {Window & {mcfPlotly?: Promise<PlotlyLibrary> | null}} */ (window);
  page.mcfPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = url;
    // A proxy can answer with a page of its own, so even a load that succeeds may bring no Plotly.
    script.onload = script.onerror = () => {
      if (window.Plotly) {
        resolve(window.Plotly);
      } else {
        script.remove();
        page.mcfPlotly = null;
        reject(new Error(PLOTLY_MISSING));
      }
    };
    document.head.append(script);
  });
  return page.mcfPlotly;
}
