// The orthographic projection of a 3D figure to a 2D one. See mcf_core/figures/layers/scene.py.

/** @typedef {{turn: number, rise: number}} View The camera's azimuth and elevation, in degrees. */
/** @typedef {{width: number, height: number}} Frame */

const DEGREE = Math.PI / 180;
const LEGIBLE_ZOOM = 0.9;

/**
 * @param {PlotlyFigure} figure
 * @returns {View}
 */
export function openingView(figure) {
  const { x, y, z } = figure.layout.scene.camera.eye;
  return { turn: Math.atan2(x, -y) / DEGREE, rise: Math.atan2(z, Math.hypot(x, y)) / DEGREE };
}

/**
 * Every trace's points as the camera sees them, and their bounds.
 * @param {PlotlyFigure} figure
 * @param {View} view
 */
function projectPoints(figure, view) {
  const [sin, cos] = [Math.sin(view.turn * DEGREE), Math.cos(view.turn * DEGREE)];
  const [sinRise, cosRise] = [Math.sin(view.rise * DEGREE), Math.cos(view.rise * DEGREE)];
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  const points = figure.data.map(({ x, y, z }) => {
    /** @type {{x: number[], y: number[]}} */
    const flat = { x: [], y: [] };
    for (let at = 0; at < x.length; at++) {
      const across = x[at] * cos + y[at] * sin;
      const up = (y[at] * cos - x[at] * sin) * sinRise + z[at] * cosRise;
      flat.x.push(across);
      flat.y.push(up);
      if (across < left) left = across;
      if (across > right) right = across;
      if (up < bottom) bottom = up;
      if (up > top) top = up;
    }
    return flat;
  });
  return { points, left, bottom, width: right - left, height: top - bottom };
}

/**
 * The factor on text sizes at which the opening view fills the frame. In a narrow frame the
 * picture is squeezed sideways, down to `meta.least_width`, so that its text stays legible.
 * @param {PlotlyFigure} figure
 * @param {Frame} frame
 */
export function sceneZoom(figure, frame) {
  const [left, right, top, bottom] = figure.layout.meta.pad;
  const { width, height } = projectPoints(figure, openingView(figure));
  const zoomAt = (/** @type {number} */ sceneWidth) => frame.width / (sceneWidth + left + right);
  const squeezed = Math.min(zoomAt(figure.layout.meta.least_width), LEGIBLE_ZOOM);
  return Math.min(Math.max(zoomAt(width), squeezed), frame.height / (height + top + bottom));
}

/**
 * A 2D figure whose units are the frame's pixels. The text sizes of `figure` are scaled already.
 * @param {PlotlyFigure} figure
 * @param {View} view
 * @param {Frame} frame
 * @param {number} zoom
 * @returns {PlotlyFigure}
 */
export function projected(figure, view, frame, zoom) {
  const { scene, ...layout } = figure.layout;
  const [left, right, top, bottom] = layout.meta.pad.map((/** @type {number} */ pad) => pad * zoom);
  const room = { width: frame.width - left - right, height: frame.height - top - bottom };
  const opening = projectPoints(figure, openingView({ data: [], layout: { scene } }));
  const now = projectPoints(figure, view);
  // The opening view may be stretched to fill the frame. Turning keeps that shape.
  let across = Math.min(room.width / opening.width, 1.5 * zoom);
  let up = Math.min(room.height / opening.height, 1.5 * zoom);
  const shrink = Math.min(1, room.width / now.width / across, room.height / now.height / up);
  [across, up] = [across * shrink, up * shrink];
  const x0 = left + (room.width - now.width * across) / 2 - now.left * across;
  const y0 = bottom + (room.height - now.height * up) / 2 - now.bottom * up;
  const data = figure.data.flatMap((trace, at) => {
    /** @type {PlotlyJson} */
    const flat = { ...trace, type: "scatter", cliponaxis: false };
    delete flat.z;
    flat.x = now.points[at].x.map((x) => x0 + x * across);
    flat.y = now.points[at].y.map((y) => y0 + y * up);
    if (trace.meta.fill) Object.assign(flat, { fill: "toself", fillcolor: trace.meta.fill });
    return trace.meta.boxed ? [textBoxes(flat, layout.paper_bgcolor), flat] : [flat];
  });
  const axis = { visible: false, fixedrange: true };
  return {
    data,
    layout: {
      ...layout,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      dragmode: false,
      showlegend: false,
      xaxis: { ...axis, range: [0, frame.width] },
      yaxis: { ...axis, range: [0, frame.height] },
    },
  };
}

/**
 * A box behind each text of a trace.
 * @param {PlotlyJson} trace
 * @param {string} paper
 * @returns {PlotlyJson}
 */
function textBoxes(trace, paper) {
  /** @type {{x: number[], y: number[]}} */
  const corners = { x: [], y: [] };
  const { size } = trace.textfont;
  for (const [at, text] of trace.text.entries()) {
    // An HTML entity is drawn as one character, so it is counted as one.
    /** @type {string[]} */
    const lines = text.replace(/&\w+;/g, "<").split("<br>");
    const halfWidth = (0.25 * Math.max(...lines.map((line) => line.length)) + 0.25) * size;
    const halfHeight = (0.65 * lines.length + 0.05) * size;
    const [x, y] = [trace.x[at], trace.y[at] + 0.08 * size];
    corners.x.push(x - halfWidth, x + halfWidth, x + halfWidth, x - halfWidth, x - halfWidth, NaN);
    corners.y.push(y - halfHeight, y - halfHeight, y + halfHeight, y + halfHeight, y - halfHeight, NaN);
  }
  const { first, last, boxed } = trace.meta;
  const look = { fill: "toself", fillcolor: paper, line: { color: boxed, width: 1.3 } };
  return { type: "scatter", mode: "lines", hoverinfo: "skip", ...corners, ...look, meta: { first, last } };
}
