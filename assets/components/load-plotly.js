/**
 * Plotly, loaded once from the app's own server.
 * @param {string} url
 * @returns {Promise<PlotlyLibrary>}
 */
export function loadPlotly(url) {
  const page = /** @type {Window & {mcfPlotly?: Promise<PlotlyLibrary> | null}} */ (window);
  page.mcfPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = url;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      page.mcfPlotly = null;
      reject(new Error("Plotly could not be loaded. Is the app still running?"));
    };
    document.head.append(script);
  });
  return page.mcfPlotly;
}
