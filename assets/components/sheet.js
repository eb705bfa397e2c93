// A sheet (mcf_core/exports/sheets.py) at one step, as a single SVG: its figures and their words.

import { Plot } from "./plot.js";
import { sceneZoom } from "./projection.js";
import { SVG, addShape, copyWords } from "./svg-words.js";

/**
 * @typedef {object} SheetData
 * @property {string} name
 * @property {string} heading HTML.
 * @property {string} footnote Plain text.
 * @property {number} width In pixels.
 * @property {number} centimetres The same width in print.
 * @property {boolean} stacked
 * @property {string} css
 */
/** @typedef {{text: string, width: number, height: number}} SheetImage */

const SHEET_FONT = "Arial, Helvetica, sans-serif";
const TALLEST_MAP = 470;

export class Sheet {
  /**
   * @param {PlotlyLibrary} Plotly
   * @param {SheetData} data
   * @param {import("./stage.js").StageData} stage
   */
  constructor(Plotly, data, stage) {
    this.Plotly = Plotly;
    this.data = data;
    this.stage = stage;
    this.plots = stage.panels.map(({ name, figure }) => {
      const plot = new Plot(Plotly, () => {});
      plot.set(name, figure, "");
      return plot;
    });
  }

  /**
   * @param {number} place The index of the step in the stage's steps.
   * @param {boolean} steady Leave room for the longest words of any step, as an animation must.
   * @returns {Promise<SheetImage>}
   */
  async image(place, steady = false) {
    const { width, centimetres } = this.data;
    const image = document.createElementNS(SVG, "svg");
    const paper = addShape(image, "rect", { width, fill: "#ffffff" });
    const { frames, height } = this.layOut(place, steady, image);
    paper.setAttribute("height", String(height));
    image.setAttribute("viewBox", `0 0 ${width} ${height}`);
    image.setAttribute("width", `${centimetres}cm`);
    image.setAttribute("height", `${((centimetres * height) / width).toFixed(3)}cm`);
    image.setAttribute("font-family", SHEET_FONT);
    image.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
    for (const [at, { x, y, ...frame }] of frames.entries()) {
      const figure = forAnyFont(this.plots[at].still(frame, this.stage.steps[place] ?? 0));
      const address = await this.Plotly.toImage(figure, { format: "svg", ...frame });
      const text = decodeURIComponent(address.slice(address.indexOf(",") + 1));
      const group = addShape(image, "g", { id: this.plots[at].name, transform: `translate(${x} ${y})` });
      group.append(...new DOMParser().parseFromString(text, "image/svg+xml").documentElement.children);
      drawHalos(group);
      // Inserted below the text, which the figure's background would otherwise cover at its edges.
      paper.after(group);
    }
    return { text: new XMLSerializer().serializeToString(image), width, height };
  }

  /**
   * Writes the words into the image, and returns the places that are left for the figures.
   * @param {number} place
   * @param {boolean} steady
   * @param {Element} image
   */
  layOut(place, steady, image) {
    const { panels, steps, notice, step_length: stepLength } = this.stage;
    const host = document.body.appendChild(document.createElement("div"));
    host.style.cssText = "position: fixed; left: -9999px; top: 0";
    const root = host.attachShadow({ mode: "open" });
    root.appendChild(document.createElement("style")).textContent = this.data.css;
    const sheet = addPart(root, "sheet");
    sheet.style.width = `${this.data.width}px`;
    const heading = addPart(sheet, "heading");
    const times = steps.map((step) => `step θ = ${step.toLocaleString("en")}${stepLength ? ` (${stepLength} each)` : ""}`);
    addPart(heading, "").innerHTML = this.data.heading;
    const time = addPart(heading, "");
    time.textContent = times.at(-1) ?? "";
    time.style.minWidth = `${time.getBoundingClientRect().width}px`;
    time.textContent = times[place] ?? "";
    const grid = addPart(sheet, this.data.stacked ? "panels stacked" : "panels");
    if (!this.data.stacked) {
      grid.style.gridTemplateColumns = panels.map((each) => `minmax(0, ${each.width}fr)`).join(" ");
      grid.classList.toggle("alike", panels.every((each) => each.width === panels[0].width));
    }
    const boxes = panels.map((panel) => {
      const box = addPart(grid, "panel");
      const [above, frame, below] = ["", "", ""].map(() => addPart(box, ""));
      fillIn(above, panel.above, place, steady ? steps.length : 0);
      fillIn(below, panel.below, place, steady ? steps.length : 0);
      frame.style.minHeight = `${Math.round(heightFor(panel.figure, frame.clientWidth))}px`;
      return frame;
    });
    addPart(sheet, "notice").textContent = notice;
    addPart(sheet, "footnote").textContent = this.data.footnote;
    copyWords(sheet, image);
    const origin = sheet.getBoundingClientRect();
    const frames = boxes.map((box) => {
      const { left, top } = box.getBoundingClientRect();
      const [x, y] = [Math.round(left - origin.left), Math.round(top - origin.top)];
      return { x, y, width: box.clientWidth, height: box.clientHeight };
    });
    host.remove();
    return { frames, height: Math.ceil(origin.height) };
  }
}

/**
 * @param {Node} parent
 * @param {string} className
 */
function addPart(parent, className) {
  return Object.assign(parent.appendChild(document.createElement("div")), { className });
}

/**
 * @param {HTMLElement} box
 * @param {import("./stage.js").StageText[]} texts
 * @param {number} place
 * @param {number} places The number of steps whose text must fit in the box.
 */
function fillIn(box, texts, place, places) {
  /** @param {number} at */
  const wordsAt = (at) => texts.map((text) => `<div>${typeof text === "string" ? text : text[at]}</div>`).join("");
  let tallest = 0;
  box.style.alignSelf = "start";
  for (const words of new Set(Array.from({ length: places }, (_, at) => wordsAt(at)))) {
    box.innerHTML = words;
    tallest = Math.max(tallest, box.offsetHeight + 1);
  }
  box.style.minHeight = `${tallest}px`;
  box.innerHTML = wordsAt(place);
}

/**
 * @param {PlotlyFigure} figure
 * @param {number} width
 */
function heightFor(figure, width) {
  const { scene, meta, height, showlegend } = figure.layout;
  if (scene) return height * Math.min(sceneZoom(figure, { width, height: Infinity }), 1.25);
  if (!meta.drawn_for) return height;
  const zoom = Math.min((width - 16) / meta.drawn_for[0], 1.3);
  return Math.min(zoom * meta.drawn_for[1], TALLEST_MAP) + (showlegend ? 60 : 16);
}

/**
 * The labels' places are sized for Arial. Where a wider font stands in for it, this shrinks them.
 * It also drops invisible traces, which exist only for hovers and clicks.
 * @param {PlotlyFigure} figure
 * @returns {PlotlyFigure}
 */
function forAnyFont({ data, layout }) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  ruler.font = `100px ${SHEET_FONT}`;
  const digitInArial = 55.7;
  const shrink = Math.min(1, digitInArial / ruler.measureText("0").width);
  /** @type {(size: number | number[]) => number | number[]} */
  const shrunk = (size) => (Array.isArray(size) ? size.map((each) => each * shrink) : size * shrink);
  layout.font.family = SHEET_FONT;
  for (const { font } of layout.annotations ?? []) {
    if (font?.size) font.size = shrunk(font.size);
  }
  const seen = data.filter((trace) => trace.marker?.opacity !== 0);
  return {
    layout,
    data: seen.map((trace) => {
      const font = trace.textfont;
      return font?.size ? { ...trace, textfont: { ...font, size: shrunk(font.size) } } : trace;
    }),
  };
}

/**
 * Replace each text's `text-shadow`, which only browsers know, by a white outline.
 * @param {Element} group
 */
function drawHalos(group) {
  for (const text of group.querySelectorAll("text")) {
    const shadow = text.style.textShadow;
    text.style.removeProperty("text-shadow");
    if (!shadow || shadow === "none") continue;
    const halo = /** @type {SVGTextElement} */ (text.cloneNode(true));
    Object.assign(halo.style, { stroke: "#ffffff", strokeWidth: "4px", strokeLinejoin: "round" });
    text.before(halo);
  }
}

/** @param {SheetImage} image */
export function svgFile(image) {
  return new Blob([image.text], { type: "image/svg+xml" });
}

/**
 * The image as a PNG data URL.
 * @param {SheetImage} image
 * @param {number} scale
 */
export async function rasterised(image, scale) {
  const picture = new Image();
  picture.src = URL.createObjectURL(svgFile(image));
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.round(image.width * scale), Math.round(image.height * scale)];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "#ffffff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}
