// A figure's numbers as an HTML table, in a dialog. The server sends them when they are asked for.

/**
 * @typedef {object} TableData As made by mcf_core/figures/description.py. All cells are plain text.
 * @property {string[]} columns
 * @property {boolean[]} numeric For each column.
 * @property {string[][]} rows
 * @property {string} note
 */

const TABLE_ICON =
  '<svg viewBox="0 0 16 16" aria-hidden="true" fill="none" stroke="currentColor" stroke-width="1.5">' +
  '<path d="M1 2h14v12H1zM1 6h14M1 10h14M6 2v12"/></svg>';

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent
 * @param {Tag} tag
 */
function addTextElement(parent, tag, textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent }));
}

export function tableButton() {
  const title = "Show the numbers as a table";
  const properties = { type: "button", className: "mcf-table-button", innerHTML: TABLE_ICON, title };
  return Object.assign(document.createElement("button"), properties);
}

export class TableDialog {
  /**
   * Opens at once, and shows the table when `fill` is called.
   * @param {HTMLElement} parent
   * @param {string} title
   * @param {string} summary
   */
  constructor(parent, title, summary) {
    this.element = addTextElement(parent, "dialog");
    Object.assign(this.element, { className: "mcf-table", ariaLabel: title });
    const header = addTextElement(this.element, "div");
    addTextElement(header, "h2", title);
    addTextElement(header, "button", "Close").onclick = () => this.element.close();
    addTextElement(this.element, "p", summary);
    this.status = Object.assign(addTextElement(this.element, "p", "Loading the numbers…"), { role: "status" });
    this.element.onclose = () => this.element.remove();
    this.element.showModal();
  }

  /** @param {TableData} data */
  fill({ columns, numeric, rows, note }) {
    this.status.textContent = rows.length ? note : "There are no numbers to show here.";
    if (!rows.length) return;
    const scroller = addTextElement(this.element, "div");
    Object.assign(scroller, { className: "mcf-table-rows", tabIndex: 0, role: "group", ariaLabel: "Table" });
    const table = addTextElement(scroller, "table");
    const [head, body] = [table.createTHead().insertRow(), table.createTBody()];
    for (const [column, name] of columns.entries()) {
      const cell = Object.assign(addTextElement(head, "th", name), { scope: "col" });
      cell.classList.toggle("mcf-number", numeric[column]);
    }
    for (const texts of rows) {
      const row = body.insertRow();
      for (const [column, text] of texts.entries()) {
        const cell = addTextElement(row, column ? "td" : "th", text);
        if (!column) cell.scope = "row";
        cell.classList.toggle("mcf-number", numeric[column]);
      }
    }
  }
}
