// A file's lines as a grid, with check boxes for what each line holds and a list for each column's
// role. Its Python side is mcf_core/ui/editing/upload_grid.py, which keeps the marks.
import { addElement, editorComponent } from "./editor-elements.js";
import { Outbox } from "./editor-outbox.js";

/**
 * @typedef {{line: number, hiddenBefore: number, cells: string[], kind: string | null}} GridRow
 * @typedef {{kind: string, lines: string, roles: (string | null)[], choices: [string, string][]}} GridKind
 *
 * @typedef {object} ServerGrid
 * @property {string} grid identifies the file or sheet
 * @property {GridRow[]} rows
 * @property {GridKind[]} kinds
 * @property {string} rowWord "line" or "row"
 * @property {string} css
 *
 * @typedef {ServerGrid & import("./editor-outbox.js").Receipt} GridData
 */

/** @type {Record<string, string>} */
const SINGULAR = { arcs: "Arc", commodities: "Commodity", nodes: "Node" };

const gridOutbox = new Outbox();

class LineGrid {
  /** Where a range starts when Shift is held. @type {number | undefined} */
  lastTicked;
  shown = "";
  /** The check box under a pressed pointer. Replacing it would lose the click. @type {Element | null} */
  pressed = null;

  /** @param {HTMLElement} parent @param {GridData} data */
  constructor(parent, data) {
    this.data = data;
    /** @type {HTMLElement} */
    this.root = addElement(parent, "div", { class: "mcf-grid" });
    addElement(this.root, "style", {}, data.css);
    /** @type {HTMLElement} */
    this.scroller = addElement(this.root, "div", { class: "scroller" });
  }

  /** @param {StreamlitComponent<GridData>} component */
  receive(component) {
    if (component.data.grid !== this.data.grid) this.lastTicked = undefined;
    this.data = component.data;
    gridOutbox.receive(component);
    this.drawIfChanged();
  }

  drawIfChanged() {
    const { grid, rows, kinds, acknowledged } = this.data;
    const shown = JSON.stringify([grid, rows, kinds, acknowledged]);
    if (gridOutbox.edits.length || this.pressed || shown === this.shown) return;
    this.shown = shown;
    const wasMarked = this.scroller.querySelector("input:checked");
    this.draw();
    // Marks that a button has set may lie below the lines in view.
    const firstMarked = this.scroller.querySelector("input:checked")?.closest("tr");
    if (firstMarked && !wasMarked) this.scroller.scrollTop = firstMarked.offsetTop - 3 * firstMarked.offsetHeight;
  }

  /** @param {string} action @param {string} kind @param {object} details */
  send(action, kind, details) {
    gridOutbox.send({ action, kind, grid: this.data.grid, ...details });
  }

  draw() {
    const { rows, kinds, rowWord } = this.data;
    const focused = this.root.contains(document.activeElement) && document.activeElement?.ariaLabel;
    const width = Math.max(...rows.map(({ cells }) => cells.length));
    const table = document.createElement("table");
    const [head, body] = [addElement(table, "thead"), addElement(table, "tbody")];
    const titles = addElement(head, "tr");
    for (const title of [...kinds.map(({ kind }) => SINGULAR[kind]), rowWord]) {
      addElement(titles, "th", { scope: "col" }, title[0].toUpperCase() + title.slice(1));
    }
    for (let column = 1; column <= width; column += 1) addElement(titles, "th", { scope: "col" }, `Column ${column}`);
    for (const row of rows) this.addLine(body, row, width);
    // The roles stand under the lines, so that no line moves under the pointer when they appear.
    const foot = addElement(table, "tfoot");
    for (const kind of kinds.filter(({ lines }) => lines)) this.addRoles(foot, kind, width);
    this.scroller.replaceChildren(table);
    const controls = /** @type {HTMLElement[]} */ ([...table.querySelectorAll("[aria-label]")]);
    controls.find((control) => control.ariaLabel === focused)?.focus({ preventScroll: true });
  }

  /** @param {Element} body @param {GridRow} row @param {number} width */
  addLine(body, { line, hiddenBefore, cells, kind: marked }, width) {
    const { kinds, rowWord } = this.data;
    if (hiddenBefore) {
      const text = `${hiddenBefore.toLocaleString("en")} more ${rowWord}${hiddenBefore > 1 ? "s" : ""}`;
      addElement(addElement(body, "tr"), "td", { class: "hidden", colspan: kinds.length + 1 + width }, text);
    }
    const row = addElement(body, "tr", { class: marked ?? "" });
    for (const { kind } of kinds) {
      const about = { type: "checkbox", "aria-label": `${SINGULAR[kind]} in ${rowWord} ${line}` };
      /** @type {HTMLInputElement} */
      const box = addElement(addElement(row, "td", { class: "tick" }), "input", about);
      box.checked = kind === marked;
      box.onpointerdown = () => (this.pressed = box);
      box.onpointerleave = () => {
        this.pressed = null;
        // A touch leaves the box before its click, which must come first.
        setTimeout(() => this.drawIfChanged());
      };
      box.onclick = ({ shiftKey }) => {
        if (this.pressed === box) this.pressed = null;
        const ends = [line, (shiftKey && this.lastTicked) || line];
        this.lastTicked = line;
        this.send(box.checked ? "tick" : "untick", kind, { lines: `${Math.min(...ends)}-${Math.max(...ends)}` });
      };
    }
    addElement(row, "th", { scope: "row" }, String(line));
    for (let column = 0; column < width; column += 1) {
      addElement(row, "td", { class: "cell", title: cells[column] ?? "" }, cells[column] ?? "");
    }
  }

  /** @param {Element} foot @param {GridKind} marking @param {number} width */
  addRoles(foot, { kind, lines, roles, choices }, width) {
    const { kinds, rowWord } = this.data;
    const row = addElement(foot, "tr", { class: kind });
    const heading = addElement(row, "th", { scope: "row", colspan: kinds.length + 1 });
    const label = `${kind[0].toUpperCase()}${kind.slice(1)} in ${rowWord}s`;
    const title = `Type ranges such as 5-7,9, or the word that these ${rowWord}s start with.`;
    /** @type {HTMLInputElement} */
    const input = addElement(addElement(heading, "label", {}, label), "input", { value: lines, "aria-label": label, title });
    input.onchange = () => this.send("replace", kind, { lines: input.value });
    for (let column = 0; column < width; column += 1) {
      const cell = addElement(row, "td");
      if (column >= roles.length) continue;
      /** @type {HTMLSelectElement} */
      const list = addElement(cell, "select", { "aria-label": `Column ${column + 1} of the ${kind}` });
      for (const [value, text] of [["", "not used"], ...choices]) addElement(list, "option", { value }, text);
      list.value = roles[column] ?? "";
      list.onchange = () => this.send("role", kind, { column, role: list.value });
    }
  }
}

export default editorComponent(LineGrid);
