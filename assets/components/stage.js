// Shows a stage (mcf_core/figures/stage.py): figures and texts that move on one clock.

import { announce } from "./announce.js";
import { clockControls, pageClock } from "./clock.js";
import { Plot } from "./plot.js";
import { tableButton } from "./table.js";

// Panels are stacked in a stage narrower than this, as on a phone or in a magnified page.
const SIDE_BY_SIDE_REM = 48;
const SMALL_SCREEN = "(max-width: 768px)";
const STEP_SENTENCES = ".mcf-shown :is(.mcf-says:not(.mcf-overall), .mcf-now)";

/** @typedef {string | string[]} StageText HTML: one piece, or one for each step. */
/**
 * @typedef {object} PanelData
 * @property {string} name
 * @property {PlotlyFigure} figure
 * @property {string} title Plain text, like the summary. Empty for a figure without a description.
 * @property {string} summary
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
 * @property {string} conclusion Plain text.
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
 * Adds a text, and returns the function that shows it for a step. Invisible copies of its longest
 * versions reserve its height, so that the layout stays still while the clock runs.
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

/**
 * The height at which a figure fills the width of a stacked stage, with labels as large as fit.
 * @param {PlotlyFigure} figure
 * @param {number} width
 */
function stackedHeight({ layout }, width) {
  if (layout.scene) return layout.height;
  if (!layout.meta.drawn_for) return Math.min(layout.height, 0.85 * width);
  const [drawnWidth, drawnHeight] = layout.meta.drawn_for;
  // On a phone, a legend wraps to as many as three rows.
  const legendHeight = width < 500 ? 90 : 44;
  return drawnHeight * Math.min((width - 16) / drawnWidth, 1.3) + (layout.showlegend ? legendHeight : 16);
}

export class Stage {
  /**
   * @param {HTMLElement} parent
   * @param {PlotlyLibrary} Plotly
   * @param {(click: import("./plot.js").Click) => void} report
   * @param {(panel: PanelData) => void} [openTable] Without it, figures have no table button.
   */
  constructor(parent, Plotly, report, openTable) {
    this.Plotly = Plotly;
    this.report = report;
    this.openTable = openTable;
    this.clock = pageClock();
    this.element = addBox(parent, "mcf-stage");
    this.totals = Object.assign(addBox(this.element, "mcf-totals"), { ariaHidden: "true" });
    this.row = addBox(this.element, "mcf-panels");
    this.notice = addBox(this.element, "mcf-notice");
    this.conclusion = addBox(this.element, "mcf-conclusion");
    this.controls = clockControls(this.clock);
    /** @type {StageData | null} */
    this.data = null;
    /** @type {{box: HTMLElement, above: HTMLElement, plot: Plot, below: HTMLElement, summary: HTMLElement, button: HTMLElement}[]} */
    this.panels = [];
    /** @type {((place: number) => void)[]} */
    this.texts = [];
    /** @type {number | null} The step at which the clock last stood still; null while it plays. */
    this.restingStep = null;
    this.follow = this.follow.bind(this);
    this.clock.listeners.add(this.follow);
    this.refresh = this.refresh.bind(this);
    window.addEventListener("resize", this.refresh);
    this.resizes = new ResizeObserver(() => this.redraw());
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
      const { box, above, plot, below } = this.panels[at];
      box.classList.toggle("mcf-main-panel", data.panels.some((other) => other.width < panel.width));
      above.replaceChildren();
      below.replaceChildren();
      this.texts.push(...panel.above.map((text) => addText(above, text)));
      this.texts.push(...panel.below.map((text) => addText(below, text)));
      plot.set(panel.name, panel.figure, subject);
      this.describe(at, panel);
    }
    this.notice.textContent = data.notice;
    // No line may end inside the name of an arc.
    this.conclusion.textContent = (data.conclusion || data.notice).replaceAll(" → ", "\u00a0→\u00a0");
    const widths = data.panels.map((panel) => panel.width);
    this.row.style.setProperty("--columns", widths.map((each) => `minmax(0, ${each}fr)`).join(" "));
    this.element.classList.toggle("mcf-leads", data.leads);
    this.element.classList.toggle("mcf-alike", new Set(widths).size === 1);
    if (!data.leads || !data.steps.length) this.controls.bar.remove();
    else if (!this.controls.bar.isConnected) this.element.append(this.controls.bar);
    this.arrange();
    // A new view is not announced, only a move of the clock within it.
    this.clock.listeners.delete(this.follow);
    if (data.leads) this.clock.setSteps(data.steps, data.opening);
    this.clock.listeners.add(this.follow);
    this.restingStep = this.clock.step;
    this.follow(this.clock.step, 0);
    this.repeatTotals();
  }

  /**
   * Gives a figure its accessible name and description, and its table button.
   * @param {number} at
   * @param {PanelData} panel
   */
  describe(at, panel) {
    const { plot, summary, button } = this.panels[at];
    summary.textContent = panel.summary;
    plot.element.setAttribute("aria-label", panel.title || "Figure");
    plot.element.setAttribute("aria-describedby", summary.id);
    button.hidden = !panel.title || !this.openTable;
    button.ariaLabel = `${button.title}: ${panel.title}`;
    button.onclick = () => this.openTable?.(panel);
  }

  /** Stacked panels do not fit on one screen, so their totals are repeated side by side above. */
  repeatTotals() {
    this.totals.replaceChildren();
    for (const { above } of this.panels) {
      const [mode, total] = [above.querySelector("h2"), above.querySelector(".mcf-count strong")];
      if (!mode || !total || this.panels.length < 2) continue;
      const entry = addBox(this.totals, "mcf-total");
      entry.append(mode.textContent ?? "", total.cloneNode(true));
    }
  }

  /** Puts the panels side by side, or stacks them if the stage is narrow. */
  arrange() {
    const width = this.element.clientWidth;
    if (!this.data || !width) return;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const isCramped = this.panels.length > 1 && width < SIDE_BY_SIDE_REM * rem;
    this.element.classList.toggle("mcf-stacked", isCramped || matchMedia(SMALL_SCREEN).matches);
    for (const [at, { plot }] of this.panels.entries()) {
      const { figure } = this.data.panels[at];
      // A chart outside the leading stage has its height for the sake of its rows, so it keeps it.
      const height = this.data.leads || figure.layout.meta.drawn_for ? stackedHeight(figure, width) : figure.layout.height;
      plot.frame.style.setProperty("--stacked-height", `${Math.round(height)}px`);
    }
  }

  addPanel() {
    const box = addBox(this.row, "mcf-panel");
    const above = addBox(box, "mcf-above");
    const plot = new Plot(this.Plotly, (click) => this.clicked(click));
    box.append(plot.frame);
    const summary = Object.assign(addBox(plot.frame, "mcf-summary"), { hidden: true });
    // The id must be unique among all stages of the page.
    summary.id = `mcf-summary-${Math.random().toString(36).slice(2)}`;
    const button = plot.frame.appendChild(tableButton());
    this.panels.push({ box, above, plot, below: addBox(box, "mcf-below"), summary, button });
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
    this.element.classList.toggle("mcf-at-end", this.data.leads && this.clock.isAtEnd);
    // Play would flood a screen reader, so only the step at which it stops is announced.
    const restingStep = this.clock.timer ? null : step;
    // The stage of a page that was just left still follows the clock until it is closed.
    const isOnShow = this.data.leads && this.element.isConnected;
    if (isOnShow && restingStep !== null && restingStep !== this.restingStep) announce(this.stepInWords());
    this.restingStep = restingStep;
  }

  /** The step's sentence of each panel, and at the last step the conclusion. */
  stepInWords() {
    const sentences = this.panels.flatMap(({ box }, at) => {
      const own = [...box.querySelectorAll(STEP_SENTENCES)].map((each) => each.textContent);
      const heading = box.querySelector("h2")?.textContent ?? this.data?.panels[at].title;
      return own.length && heading && this.panels.length > 1 ? [`${heading}.`, ...own] : own;
    });
    const conclusion = this.clock.isAtEnd ? this.conclusion.textContent : "";
    return [`Step ${this.clock.step}.`, ...sentences, conclusion].join(" ").trim();
  }

  /** Lay out and redraw the panels, after a change of size or theme. */
  refresh() {
    this.arrange();
    this.redraw();
  }

  redraw() {
    for (const { plot } of this.panels) plot.update();
  }

  close() {
    window.removeEventListener("resize", this.refresh);
    this.clock.listeners.delete(this.follow);
    while (this.panels.length) this.removePanel();
    this.element.remove();
  }
}
