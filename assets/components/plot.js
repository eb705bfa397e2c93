// One Plotly figure on a stage: drawn to fit its frame, and moved by the clock.

import { isDark, restyled } from "./look.js";
import { openingView, projected, sceneZoom } from "./projection.js";
import { redrawTraces } from "./redraw.js";
import { itemsAt, withItems } from "./timing.js";
import { turnByDragging, viewList } from "./turning.js";

/** @typedef {{kind: string, value: unknown}} Click A click on an arc, a node, a commodity, a step or an arc copy. */

const sharedWindow = /** @type {Window & {mcfViews?: Map<string, import("./projection.js").View>}} */ (
  window
);
// The camera of each figure, by its name. It is kept on the window to survive a change of page.
const views = (sharedWindow.mcfViews ??= new Map());

export class Plot {
  /**
   * @param {PlotlyLibrary} Plotly
   * @param {(click: Click) => void} report
   */
  constructor(Plotly, report) {
    this.Plotly = Plotly;
    this.report = report;
    this.frame = document.createElement("div");
    this.frame.className = "mcf-frame";
    this.element = /** @type {PlotlyElement} */ (/** @type {unknown} */ (document.createElement("div")));
    this.element.className = "mcf-chart";
    this.element.setAttribute("role", "figure");
    this.list = viewList((view) => this.turnTo(view));
    this.frame.append(this.element, this.list);
    this.name = this.subject = this.drawnThemeAndSize = "";
    /** @type {PlotlyFigure} */
    this.source = { data: [], layout: {} };
    /** @type {PlotlyJson[]} The traces as drawn, with the points of all steps. */
    this.traces = [];
    /** @type {string[]} For each trace, the items that are shown. */
    this.showing = [];
    this.step = this.shownStep = 0;
    this.glide = 0;
    this.needsDrawing = this.needsPurge = this.busy = false;
    this.buttons = [this.imageButton("png", "camera"), this.imageButton("svg", "disk")];
    this.buttons.push({ name: "reset", title: "Reset the view", icon: Plotly.Icons.home, click: () => this.reset() });
    turnByDragging(this.element, () => (this.source.layout.meta?.turns ? this.view : null), (view) => this.leaveNamedView(view));
  }

  get view() {
    return views.get(this.name) ?? openingView(this.source);
  }

  /**
   * @param {string} name
   * @param {PlotlyFigure} figure
   * @param {string} subject Identifies the problem. Updating the last figure is quick, but Plotly
   *   then keeps its margins and hidden axis titles, so a new subject is drawn from scratch.
   */
  set(name, figure, subject) {
    this.needsPurge ||= subject + name !== this.subject + this.name;
    Object.assign(this, { name, subject, source: figure, needsDrawing: true });
    this.element.dataset.name = name;
    this.list.hidden = !figure.layout.meta.turns;
    this.frame.style.setProperty("--height", `${figure.layout.height}px`);
    this.frame.classList.toggle("mcf-scene", Boolean(figure.layout.scene));
  }

  /** @param {import("./projection.js").View | null} view */
  turnTo(view) {
    if (view) views.set(this.name, view);
    else views.delete(this.name);
    this.needsDrawing = true;
    this.update();
  }

  /**
   * Turns to a view that is not from the list. The list forgets its choice, which can then be made again.
   * @param {import("./projection.js").View | null} view
   */
  leaveNamedView(view) {
    this.list.selectedIndex = 0;
    this.turnTo(view);
  }

  reset() {
    this.needsPurge = true;
    this.leaveNamedView(null);
  }

  /**
   * @param {number} step
   * @param {number} glide The duration of the packets' animation, in milliseconds.
   */
  showStep(step, glide = 0) {
    Object.assign(this, { step, glide });
    this.update();
  }

  /** Redraws until the plot is up to date. Changes that arrive meanwhile are drawn together. */
  async update() {
    if (this.busy) return;
    this.busy = true;
    try {
      while (this.frame.isConnected && this.frame.clientWidth) {
        if (this.needsDrawing || this.drawnThemeAndSize !== this.themeAndSize()) await this.draw();
        else if (this.shownStep !== this.step) this.move();
        else break;
        this.element.dataset.step = String(this.shownStep);
      }
    } finally {
      this.busy = false;
    }
  }

  themeAndSize() {
    return [isDark(this.frame), this.frame.clientWidth, this.frame.clientHeight, typeScale()].join();
  }

  /**
   * The figure for a frame of some size, with the points of all steps.
   * @param {import("./projection.js").Frame} frame
   * @param {boolean} dark
   * @returns {PlotlyFigure}
   */
  fitted(frame, dark) {
    const { scene, meta, showlegend } = this.source.layout;
    let zoom = window.innerWidth < 640 ? 0.9 : typeScale();
    if (scene) {
      zoom = sceneZoom(this.source, frame);
    } else if (meta.drawn_for) {
      const [width, height] = meta.drawn_for;
      zoom = Math.min((frame.width - 16) / width, (frame.height - (showlegend ? 44 : 16)) / height);
      zoom = Math.min(zoom, 1.3 * typeScale() ** 2);
    }
    zoom = Math.max(zoom, meta.least_zoom ?? 0.5);
    let figure = restyled(withOwnLayout(this.source), { dark, zoom });
    if (scene) figure = projected(figure, this.view, frame, zoom);
    // A legend must stay legible, however far its picture shrinks.
    for (const legend of meta.drawn_for ? [figure.layout.legend, figure.layout.legend2] : []) {
      if (legend) legend.font = { ...legend.font, size: 13 * Math.max(typeScale(), 1) };
    }
    figure.layout.hoverlabel.font.size = 14 * typeScale();
    return { data: figure.data, layout: { ...figure.layout, ...frame } };
  }

  async draw() {
    const { Plotly, element } = this;
    this.drawnThemeAndSize = this.themeAndSize();
    if (this.needsPurge) Plotly.purge(element);
    this.needsDrawing = this.needsPurge = false;
    const frame = { width: this.frame.clientWidth, height: this.frame.clientHeight };
    const { data, layout } = this.fitted(frame, isDark(this.frame));
    const drawing = Number(element.dataset.drawn ?? 0) + 1;
    // New ids make Plotly rebuild the traces. A reused trace can lose or shrink its texts.
    this.traces = data.map((trace, at) => ({ ...trace, uid: `d${drawing}t${at}` }));
    this.showing = [];
    // On a phone a drag must scroll the page.
    if (window.innerWidth < 640) layout.dragmode = false;
    const config = { displaylogo: false, doubleClick: "autosize", modeBarButtons: [[...this.buttons]] };
    await Plotly.react(element, { data: this.advanceTraces().data, layout, config });
    element.removeAllListeners("plotly_beforehover");
    // Plotly delays hovers, and one that fires while the button is down loses the clicked point.
    element.on("plotly_beforehover", () => !element._dragging);
    element.removeAllListeners("plotly_click");
    element.on("plotly_click", ({ points: [point] }) => {
      if (point?.customdata == null || element.dataset.turned) return;
      this.report({ kind: point.data.meta?.click ?? "arc", value: point.customdata });
    });
    element.dataset.drawn = String(drawing);
  }

  /** Records the clock's step as shown, and returns the traces that it changes, with their indices. */
  advanceTraces() {
    /** @type {{data: PlotlyJson[], traces: number[]}} */
    const changed = { data: [], traces: [] };
    for (const [at, trace] of this.traces.entries()) {
      const items = itemsAt(trace, this.step);
      if (this.showing[at] !== String(items)) {
        this.showing[at] = String(items);
        changed.data.push(withItems(trace, items));
        changed.traces.push(at);
      }
    }
    this.shownStep = this.step;
    return changed;
  }

  move() {
    const glide = this.step === this.shownStep + 1 ? this.glide : 0;
    const changed = this.advanceTraces();
    if (!changed.traces.length) return;
    redrawTraces(this.element, changed);
    if (glide && !matchMedia("(prefers-reduced-motion)").matches) this.slidePackets(glide);
  }

  /**
   * Animates each packet from its place at the previous step, which is in its `customdata`.
   * @param {number} duration
   */
  slidePackets(duration) {
    const { xaxis, yaxis } = this.element._fullLayout ?? {};
    for (const trace of this.traces.filter((each) => each.meta?.glides)) {
      const drawn = this.element.querySelectorAll(`.trace${trace.uid} :is(.point, .textpoint)`);
      for (const shape of drawn) {
        const { x, y, data: before } = /** @type {any} */ (shape).__data__;
        const back = [xaxis.c2p(before[0]) - xaxis.c2p(x), yaxis.c2p(before[1]) - yaxis.c2p(y)];
        shape.animate({ translate: [`${back[0]}px ${back[1]}px`, "0 0"] }, { duration, easing: "ease-out" });
      }
    }
  }

  /**
   * The figure at one step for export: in the light theme, and in a common font.
   * @param {import("./projection.js").Frame} frame
   * @param {number} step
   * @returns {PlotlyFigure}
   */
  still(frame, step = this.step) {
    const { data, layout } = this.fitted(frame, false);
    layout.font.family = "Arial, sans-serif";
    return { data: data.map((trace) => withItems(trace, itemsAt(trace, step))), layout };
  }

  /**
   * @param {"png" | "svg"} format
   * @param {string} icon
   */
  imageButton(format, icon) {
    const click = () => {
      const frame = { width: this.frame.clientWidth, height: this.frame.clientHeight };
      const options = { format, filename: this.name, ...frame, scale: format === "png" ? 3 : 1 };
      const figure = this.still(frame);
      const note = this.frame.closest("[data-note]")?.getAttribute("data-note");
      if (note) options.height += addFootnote(figure.layout, note);
      this.Plotly.downloadImage(figure, options);
    };
    const title = `Download as ${format.toUpperCase()}`;
    return { name: `download ${format}`, title, icon: this.Plotly.Icons[icon], click };
  }
}

/**
 * Writes a text under the figure, and returns the pixels by which the image must grow.
 * @param {PlotlyJson} layout
 * @param {string} text Its lines are separated by <br>.
 */
function addFootnote(layout, text) {
  const height = 16 * text.split("<br>").length + 8;
  // Plotly widens the margin by itself for an axis's ticks and title, and the text goes below them.
  const axisRoom = layout.xaxis?.visible === false ? 0 : 3.8 * layout.font.size;
  const below = Math.max(layout.margin?.b ?? 0, axisRoom);
  const place = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", yshift: -below };
  const footnote = { text, showarrow: false, align: "left", font: { size: 12 }, ...place };
  layout.annotations = [...(layout.annotations ?? []), footnote];
  layout.margin = { ...layout.margin, b: below + height };
  return height;
}

/** The page's font size relative to 16 pixels. Presentation enlarges it, and figures follow. */
function typeScale() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}

/**
 * The figure with a copy of its layout.
 * Plotly writes into the one that it is given, such as the ranges after a zoom.
 * @param {PlotlyFigure} figure
 */
function withOwnLayout({ data, layout }) {
  return { data, layout: structuredClone(layout) };
}
