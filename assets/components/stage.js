// Shows a stage (mcf_core/figures/stage.py): figures and texts that move on one clock.

import { clockControls, pageClock } from "./clock.js";
import { Plot } from "./plot.js";

/** @typedef {string | string[]} StageText HTML: one piece, or one for each step. */
/**
 * @typedef {object} PanelData
 * @property {string} name
 * @property {PlotlyFigure} figure
 * @property {StageText[]} above
 * @property {StageText[]} below
 * @property {number} width
 */
/**
 * @typedef {object} StageData
 * @property {PanelData[]} panels
 * @property {number[]} steps
 * @property {number} opening
 * @property {string} notice Plain text.
 * @property {boolean} leads
 * @property {string | null} step_length
 */

/**
 * @param {HTMLElement} parent
 * @param {string} className
 */
function addBox(parent, className) {
  const box = parent.appendChild(document.createElement("div"));
  box.className = className;
  return box;
}

/**
 * Returns what shows the text of a step. The longest lie unseen behind it, so that nothing jumps.
 * @param {HTMLElement} parent
 * @param {StageText} text
 * @returns {(place: number) => void}
 */
function addText(parent, text) {
  const pieces = typeof text === "string" ? [text] : text;
  const box = addBox(parent, "mcf-text");
  const shown = addBox(box, "mcf-shown");
  if (pieces.length > 1) {
    const spacer = addBox(box, "mcf-spacer").attachShadow({ mode: "closed" });
    const longest = [...new Set(pieces)].sort((one, other) => other.length - one.length).slice(0, 25);
    spacer.innerHTML = longest.map((piece) => `<div style="grid-area: 1 / 1">${piece}</div>`).join("");
    for (const sheet of document.querySelectorAll("style[data-mcf-stage]")) spacer.append(sheet.cloneNode(true));
  }
  let now = "";
  return (place) => {
    const piece = pieces[Math.min(place, pieces.length - 1)];
    if (piece !== now) shown.innerHTML = now = piece;
  };
}

export class Stage {
  /**
   * @param {HTMLElement} parent
   * @param {PlotlyLibrary} Plotly
   * @param {(click: import("./plot.js").Click) => void} report
   */
  constructor(parent, Plotly, report) {
    this.Plotly = Plotly;
    this.report = report;
    this.clock = pageClock();
    this.element = addBox(parent, "mcf-stage");
    this.row = addBox(this.element, "mcf-panels");
    this.notice = addBox(this.element, "mcf-notice");
    this.controls = clockControls(this.clock);
    /** @type {StageData | null} */
    this.data = null;
    /** @type {{box: HTMLElement, above: HTMLElement, plot: Plot, below: HTMLElement}[]} */
    this.panels = [];
    /** @type {((place: number) => void)[]} */
    this.texts = [];
    this.follow = this.follow.bind(this);
    this.clock.listeners.add(this.follow);
    this.resizes = new ResizeObserver(() => this.refresh());
  }

  /**
   * @param {StageData} data
   * @param {string} subject See `Plot.set`.
   */
  show(data, subject) {
    this.data = data;
    while (this.panels.length > data.panels.length) this.removePanel();
    while (this.panels.length < data.panels.length) this.addPanel();
    this.texts = [];
    for (const [at, panel] of data.panels.entries()) {
      const { above, plot, below } = this.panels[at];
      above.replaceChildren();
      below.replaceChildren();
      this.texts.push(...panel.above.map((text) => addText(above, text)));
      this.texts.push(...panel.below.map((text) => addText(below, text)));
      plot.set(panel.name, panel.figure, subject);
    }
    this.notice.textContent = data.notice;
    const widths = data.panels.map((panel) => panel.width);
    this.row.style.setProperty("--columns", widths.map((each) => `minmax(0, ${each}fr)`).join(" "));
    this.element.classList.toggle("mcf-leads", data.leads);
    this.element.classList.toggle("mcf-alike", new Set(widths).size === 1);
    if (!data.leads || !data.steps.length) this.controls.bar.remove();
    else if (!this.controls.bar.isConnected) this.element.append(this.controls.bar);
    if (data.leads) this.clock.cover(data.steps, data.opening);
    else this.follow(this.clock.step, 0);
  }

  addPanel() {
    const box = addBox(this.row, "mcf-panel");
    const above = addBox(box, "mcf-above");
    const plot = new Plot(this.Plotly, (click) => this.clicked(click));
    box.append(plot.frame);
    this.panels.push({ box, above, plot, below: addBox(box, "mcf-below") });
    this.resizes.observe(plot.frame);
  }

  removePanel() {
    const panel = this.panels.pop();
    if (!panel) return;
    this.resizes.unobserve(panel.plot.frame);
    this.Plotly.purge(panel.plot.element);
    panel.box.remove();
  }

  /** @param {import("./plot.js").Click} click */
  clicked(click) {
    const step = click.kind === "copy" ? /** @type {number[]} */ (click.value)[2] : click.value;
    if (this.clock.steps.length && (click.kind === "step" || click.kind === "copy")) {
      this.clock.stopAt(this.clock.placeOf(Number(step)));
    }
    if (click.kind !== "step") this.report(click);
  }

  /** @type {import("./clock.js").ClockListener} */
  follow(step, glide) {
    if (!this.data) return;
    for (const showText of this.texts) showText(this.clock.place);
    this.controls.refresh(this.data.step_length);
    for (const { plot } of this.panels) plot.showStep(step, glide);
  }

  /** After a change of size or theme. */
  refresh() {
    for (const { plot } of this.panels) plot.update();
  }

  close() {
    this.clock.listeners.delete(this.follow);
    while (this.panels.length) this.removePanel();
    this.element.remove();
  }
}
