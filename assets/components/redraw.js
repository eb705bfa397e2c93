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
 * @param {{data: PlotlyJson[], traces: number[]}} changed Traces on the same axes, and their indices.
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
  const { _module, xaxis, yaxis } = _fullData[traces[0]];
  const subplot = _fullLayout._plots[xaxis + yaxis];
  const layer = subplot.plot.select(".scatterlayer");
  const order = [...layer.node().children];
  _module.plot(element, subplot, points, layer, { duration: 0 });
  // Plotly moves the redrawn traces next to each other, which would lift bands above the nodes.
  for (const [at, group] of order.entries()) {
    const found = layer.node().children[at];
    if (found !== group) layer.node().insertBefore(group, found);
  }
}
