// The fields and buttons under the canvas, for the selected node or arc.
import { addButton, addElement, shortName } from "./editor-elements.js";

/**
 * @typedef {object} FieldsOwner
 * @property {import("./canvas-drawing.js").Drawing} drawing
 * @property {(error?: string) => void} edited called after each edit, with the reason if it was refused
 * @property {(tail: string) => void} startArc
 * @property {() => void} focus
 */

const MAX_TERMINAL_BUTTONS = 3;

export class Fields {
  /** @type {import("./canvas-drawing.js").Item | null} */
  selected = null;
  /** By the name of the field that each edits. @type {Map<string, HTMLInputElement>} */
  inputs = new Map();
  buttonLabels = "";

  /** @param {HTMLElement} parent @param {FieldsOwner} owner */
  constructor(parent, owner) {
    this.owner = owner;
    const row = addElement(parent, "div", { class: "row" });
    /** @type {HTMLElement[]} */
    const [fields, buttons] = [0, 1].map(() => addElement(row, "span", { class: "group" }));
    this.fields = fields;
    this.buttons = buttons;
  }

  /** @param {import("./canvas-drawing.js").Item | null} selected */
  show(selected) {
    this.fields.replaceChildren();
    this.inputs.clear();
    this.selected = selected;
    this.buttonLabels = "";
    if (selected) this.addInput("id", "Name");
    if (selected?.table === "nodes") this.addInput("storage", "Storage", { type: "checkbox" });
    if (selected?.table === "arcs") {
      // Not number inputs: a browser drops a decimal comma from those without a word.
      this.addInput("capacity", "Capacity", { inputmode: "decimal" });
      this.addInput("transit", "Transit time", { inputmode: "numeric" });
    }
    this.showValues();
    this.showButtons();
  }

  /** @param {string} field @param {string} label @param {Record<string, string>} [attributes] */
  addInput(field, label, attributes) {
    const { owner, selected } = this;
    /** @type {HTMLInputElement} */
    const input = addElement(addElement(this.fields, "label", {}, label), "input", attributes);
    input.onchange = () => {
      if (!selected) return;
      if (field === "id") return owner.edited(owner.drawing.rename(selected, input.value.trim()));
      owner.drawing.setField(selected, field, input.type === "checkbox" ? input.checked : input.value);
      owner.edited();
    };
    this.inputs.set(field, input);
  }

  /** Fill the inputs from the selected item, except one that has the focus or was refused. @param {string} [refused] a field */
  showValues(refused) {
    /** @type {Record<string, unknown>} */
    const item = (this.selected && this.owner.drawing.find(this.selected)) ?? {};
    for (const [field, input] of this.inputs) {
      input.setAttribute("aria-invalid", String(field === refused));
      if (input.type === "checkbox") input.checked = Boolean(item[field]);
      else if (field !== refused && input !== document.activeElement) input.value = String(item[field]);
    }
  }

  /** Show the buttons of the current actions. Unchanged ones are kept, so that no click or focus is lost. */
  showButtons() {
    const actions = this.actions();
    const labels = JSON.stringify(actions.map(([label]) => label));
    if (labels === this.buttonLabels) return;
    this.buttonLabels = labels;
    this.buttons.replaceChildren();
    actions.forEach(([label], position) =>
      addButton(this.buttons, label, () => {
        this.owner.focus();
        this.owner.edited(this.actions()[position][1]() || undefined);
      }),
    );
  }

  /** Each button's label, and its edit. @returns {[string, () => string | void][]} */
  actions() {
    const { selected, owner } = this;
    const { drawing } = owner;
    const item = selected && drawing.find(selected);
    if (!selected || !item) return [];
    /** @type {[string, () => string | void][]} */
    const actions = [];
    if ("terminals" in item) {
      actions.push(["Add arc", () => owner.startArc(item.id)]);
      actions.push(["Make source", () => drawing.makeTerminal(item.id, "source")]);
      actions.push(["Make sink", () => drawing.makeTerminal(item.id, "sink")]);
      for (const terminal of item.terminals.slice(0, MAX_TERMINAL_BUTTONS)) {
        const name = shortName(drawing.tables.commodities[terminal.commodity]);
        actions.push([`Drop ${name}`, () => drawing.removeTerminal(item, terminal)]);
      }
      const { unpaired } = drawing;
      const last = unpaired.findLastIndex(({ id }) => id === item.id);
      if (last >= 0) actions.push([`Drop new ${unpaired[last].role}`, () => void unpaired.splice(last, 1)]);
    }
    return [...actions, ["Delete", () => drawing.remove(selected)]];
  }
}
