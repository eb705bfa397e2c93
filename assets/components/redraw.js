// Redraws some scatter traces with other points. `Plotly.animate` does the same, but first waits
// for a frame and works through every other trace too, which takes several times as long.

/**
 * @param {PlotlyJson} target
 * @param {PlotlyJson} source
 */
function copyArrays(target, source) {
  for (const [key, value] of Object.entries(source)) {
    if (Array.isArray(value)) target[key] = value;
    else if (value instanceof Object && target[key]) copyArrays(target[key], value);
  }
}

/**
 * Redraw only the given traces. This relies on Plotly's private data.
 * The browser tests of the clock fail if that changes.
 * @param {PlotlyElement} element
 * @param {{data: PlotlyJson[], traces: number[]}} changed The traces, and their indices.
 */
export function redrawTraces(element, { data, traces }) {
  const { _fullData, _fullLayout, calcdata } = /** @type {PlotlyJson} */ (element);
  const points = traces.map((at, place) => {
    const full = _fullData[at];
    element.data[at] = data[place];
    copyArrays(full, data[place]);
    full._length = full.x.length;
    const fresh = full._module.calc(element, full);
    Object.assign(fresh[0], { t: {}, trace: full });
    return (calcdata[at] = fresh);
  });
  const axes = traces.map((at) => _fullData[at].xaxis + _fullData[at].yaxis);
  for (const pair of new Set(axes)) {
    const own = points.filter((_, place) => axes[place] === pair);
    redrawSubplot(element, _fullLayout._plots[pair], own);
  }
}

/**
 * @param {PlotlyElement} element
 * @param {PlotlyJson} subplot
 * @param {PlotlyJson[]} points Plotly's records of the points of each changed trace.
 */
function redrawSubplot(element, subplot, points) {
  const layer = subplot.plot.select(".scatterlayer");
  const order = [...layer.node().children];
  points[0][0].trace._module.plot(element, subplot, points, layer, { duration: 0 });
  // Plotly moves the redrawn traces next to each other, which would lift bands above the nodes.
  for (const [at, group] of order.entries()) {
    const found = layer.node().children[at];
    if (found !== group) layer.node().insertBefore(group, found);
  }
}
