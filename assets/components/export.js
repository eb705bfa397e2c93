// A sheet's preview on the page's clock, and its downloads. mcf_core/ui/share/exporting.py is the server's side.

import { clockControls, pageClock } from "./clock.js";
import { keepStep } from "./keep-step.js";
import { loadPlotly } from "./load-plotly.js";
import { Sheet, rasterised, svgFile } from "./sheet.js";
import { parsePlotlyJson } from "./timing.js";
import { turnByDragging } from "./turning.js";

/**
 * @typedef {object} ExportData
 * @property {import("./sheet.js").SheetData} sheet
 * @property {string} stage As JSON.
 * @property {{ticket: number, received?: number, name?: string, base64?: string, error?: string} | null} answer
 * @property {number} network Changes when another network is opened.
 * @property {string} css
 * @property {string} plotlyUrl
 */
/** @typedef {HTMLElement & {exporter?: Exporter}} ExportHost */

// 570 dots per inch in print.
const PNG_SCALE = 4;
const GIF_SCALE = 4 / 3;
// In Base64 characters. Streamlit closes the connection on a message of 25 MB.
const BATCH_SIZE = 4e6;

class Exporter {
  /**
   * @param {HTMLElement} host
   * @param {StreamlitComponent<ExportData>} component
   */
  constructor(host, component) {
    this.host = host;
    this.component = component;
    this.clock = pageClock();
    this.controls = clockControls(this.clock);
    this.bar = Object.assign(document.createElement("div"), { className: "mcf-downloads" });
    this.buttons = {
      svg: this.addDownload("SVG", (sheet) => this.saveSvg(sheet)),
      png: this.addDownload("PNG", (sheet) => this.savePng(sheet)),
      tikz: this.addDownload("TikZ", (sheet) => this.askForTikz(sheet)),
      gif: this.addDownload("GIF", (sheet) => this.askForGif(sheet)),
    };
    this.progress = this.bar.appendChild(document.createElement("progress"));
    this.progress.setAttribute("aria-label", "Making the file");
    this.cancel = this.addButton("Cancel", () => {
      this.send({});
      this.becomeIdle();
    });
    this.status = this.bar.appendChild(document.createElement("span"));
    this.status.setAttribute("role", "status");
    this.preview = Object.assign(new Image(), { className: "mcf-preview", draggable: false });
    turnByDragging(this.preview, () => this.turnable?.view ?? null, (view) => this.turnTo(view));
    host.append(this.preview, this.bar, this.controls.bar);
    /** @type {Sheet | null} */
    this.sheet = null;
    this.shown = "";
    /** @type {number | null} Identifies the file that is being made, in requests and their answers. */
    this.ticket = null;
    // How many frames of a GIF the server has.
    this.received = 0;
    this.stale = this.drawing = false;
    this.follow = this.follow.bind(this);
    this.clock.listeners.add(this.follow);
    this.becomeIdle();
  }

  /** @param {StreamlitComponent<ExportData>} component */
  async update(component) {
    this.component = component;
    const Plotly = await loadPlotly(component.data.plotlyUrl);
    const { sheet, stage, answer, network } = this.component.data;
    if (answer && answer.ticket === this.ticket) {
      if (answer.name) saveFile(answer.name, fromBase64(answer.base64 ?? ""));
      if (answer.received) this.received = answer.received;
      else this.becomeIdle(answer.error);
    }
    if (this.shown === JSON.stringify(sheet) + stage) return;
    this.shown = JSON.stringify(sheet) + stage;
    this.sheet = new Sheet(Plotly, sheet, parsePlotlyJson(stage));
    const { steps, opening, panels } = this.sheet.stage;
    this.controls.bar.hidden = !steps.length;
    this.buttons.gif.hidden = steps.length < 2;
    this.buttons.tikz.hidden = !panels.at(-1)?.figure.layout.scene;
    this.preview.classList.toggle("mcf-turns", Boolean(this.turnable));
    this.preview.alt = `Preview of the ${sheet.name.replaceAll("-", " ")}`;
    this.becomeIdle();
    keepStep(network);
    this.clock.setSteps(steps, opening);
  }

  get turnable() {
    return this.sheet?.plots.find((plot) => plot.source.layout.meta.turns);
  }

  /** @param {import("./projection.js").View} view */
  turnTo(view) {
    if (this.ticket !== null) return;
    this.turnable?.turnTo(view);
    this.follow();
  }

  /** Redraws the preview. Changes that arrive during a redraw are merged into one more redraw. */
  async follow() {
    if (!this.host.isConnected) {
      this.clock.listeners.delete(this.follow);
      if (!document.querySelector(".mcf-clock")) this.clock.pause();
      return;
    }
    this.controls.refresh(this.sheet?.stage.step_length ?? null);
    this.stale = true;
    if (this.drawing) return;
    this.drawing = true;
    this.preview.setAttribute("aria-busy", "true");
    try {
      while (this.stale && this.sheet) {
        this.stale = false;
        const image = await this.sheet.image(this.clock.place);
        URL.revokeObjectURL(this.preview.src);
        this.preview.src = URL.createObjectURL(svgFile(image));
        // Yield to the event loop, or the page would freeze during a long drag or Play.
        await new Promise((resume) => setTimeout(resume));
      }
    } finally {
      this.drawing = false;
      this.preview.setAttribute("aria-busy", "false");
    }
  }

  /**
   * @param {string} label
   * @param {() => void} onclick
   */
  addButton(label, onclick) {
    const button = this.bar.appendChild(document.createElement("button"));
    return Object.assign(button, { type: "button", textContent: label, onclick });
  }

  /**
   * @param {string} format
   * @param {(sheet: Sheet) => Promise<void> | void} make
   */
  addDownload(format, make) {
    return this.addButton(`Download ${format}`, async () => {
      if (!this.sheet) return;
      this.clock.pause();
      this.ticket = Date.now();
      this.showStatus(`Making the ${format}…`);
      try {
        await make(this.sheet);
      } catch (error) {
        this.becomeIdle(`The browser could not make the ${format}. ${error}`);
      }
    });
  }

  /**
   * @param {string} message
   * @param {number} [done] The part of the work, where that is known.
   */
  showStatus(message, done) {
    const working = this.ticket !== null;
    this.status.textContent = message;
    this.progress.hidden = this.cancel.hidden = !working;
    if (done === undefined) this.progress.removeAttribute("value");
    else this.progress.value = done;
    for (const button of Object.values(this.buttons)) button.disabled = working || !this.sheet;
  }

  /** Enables the buttons again. Clearing the ticket also cancels the file that is being made. */
  becomeIdle(message = "") {
    this.ticket = null;
    this.showStatus(message || (this.turnable ? "Drag the picture to turn it." : ""));
  }

  /** @param {Sheet} sheet */
  fileName(sheet) {
    return sheet.data.name + (sheet.stage.steps.length ? `-step-${this.clock.step}` : "");
  }

  /** @param {Sheet} sheet */
  async saveSvg(sheet) {
    const [{ ticket }, name] = [this, `${this.fileName(sheet)}.svg`];
    this.saveUnlessCancelled(ticket, name, svgFile(await sheet.image(this.clock.place)));
  }

  /** @param {Sheet} sheet */
  async savePng(sheet) {
    const [{ ticket }, name] = [this, `${this.fileName(sheet)}.png`];
    const address = await rasterised(await sheet.image(this.clock.place), PNG_SCALE);
    this.saveUnlessCancelled(ticket, name, fromBase64(address.split(",")[1]));
  }

  /**
   * After Cancel, another file may be under way, which must not be disturbed.
   * @param {number | null} ticket
   * @param {string} name
   * @param {Blob} content
   */
  saveUnlessCancelled(ticket, name, content) {
    if (ticket !== this.ticket) return;
    saveFile(name, content);
    this.becomeIdle();
  }

  /** @param {Sheet} sheet */
  askForTikz(sheet) {
    const { view } = sheet.plots[sheet.plots.length - 1];
    this.send({ step: this.clock.step, ...view });
  }

  /** @param {Sheet} sheet */
  async askForGif(sheet) {
    const { ticket } = this;
    const stillWanted = () => this.ticket === ticket && this.host.isConnected;
    const count = sheet.stage.steps.length;
    let [drawn, start] = [0, 0];
    this.received = 0;
    while (start < count) {
      const frames = [];
      for (let size = 0; size < BATCH_SIZE && drawn < count; drawn++) {
        this.showStatus(`Drawing frame ${drawn + 1} of ${count}…`, drawn / (count + 1));
        const address = await rasterised(await sheet.image(drawn, true), GIF_SCALE);
        if (!stillWanted()) return;
        frames.push(address.split(",")[1]);
        size += address.length;
      }
      while (this.received < start && stillWanted()) await new Promise((resume) => setTimeout(resume, 50));
      if (!stillWanted()) return;
      this.send({ frames, start, count, pace: this.clock.pace });
      start = drawn;
    }
    this.showStatus("Joining the frames…", count / (count + 1));
  }

  /** @param {object} request */
  send(request) {
    this.component.setTriggerValue("request", { ticket: this.ticket, ...request });
  }
}

/** @param {string} text */
function fromBase64(text) {
  return new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
}

/**
 * @param {string} name
 * @param {Blob} content
 */
function saveFile(name, content) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {StreamlitComponent<ExportData>} component */
export default function (component) {
  /** @type {ExportHost} */
  const host =
    component.parentElement.querySelector(".mcf-export") ??
    Object.assign(component.parentElement.appendChild(document.createElement("div")), { className: "mcf-export" });
  if (!host.exporter) host.appendChild(document.createElement("style")).textContent = component.data.css;
  const exporter = (host.exporter ??= new Exporter(host, component));
  exporter.update(component).catch((error) => exporter.becomeIdle(error.message));
}
