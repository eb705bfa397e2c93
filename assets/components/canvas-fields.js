// The fields and buttons under the canvas, for the node or arc that is chosen.
import { addButton, addElement, shortName } from "./canvas-elements.js";

/**
 * @typedef {object} Form
 * @property {HTMLElement} panel
 * @property {import("./canvas-drawing.js").Drawing} drawing
 * @property {(complaint?: string) => void} edited to be called after each edit, or its refusal
 */

/** @param {Form} form @param {import("./canvas-drawing.js").Item | null} chosen */
export function showFields(form, chosen) {
  const { panel, drawing, edited } = form;
  panel.replaceChildren();
  const item = chosen && drawing.find(chosen);
  if (!chosen || !item) return;
  /** @param {string} text @param {() => string | void} edit */
  const addAction = (text, edit) =>
    addButton(panel, text, () => {
      const complaint = edit();
      // The button is about to go, and the keys must still reach the canvas.
      panel.parentElement?.focus({ preventScroll: true });
      showFields(form, chosen);
      edited(complaint || undefined);
    });

  addField(form, "Name", { value: item.id }, (input) => drawing.rename(chosen, input.value.trim()));
  if ("tail" in item) {
    addNumberField(form, "Capacity", item.capacity, false, (value) => (item.capacity = value));
    addNumberField(form, "Transit time", item.transit, true, (value) => (item.transit = value));
  } else {
    const box = addField(form, "Storage", { type: "checkbox" }, (input) => void (item.storage = input.checked));
    box.checked = Boolean(item.storage);
    addAction("Make source", () => drawing.cast(item.id, "source"));
    addAction("Make sink", () => drawing.cast(item.id, "sink"));
    const { commodities } = drawing.tables;
    for (const trip of commodities.filter(({ source, sink }) => [source, sink].includes(item.id)).slice(0, 3)) {
      addAction(`Drop ${shortName(trip.name)}`, () => void commodities.splice(commodities.indexOf(trip), 1));
    }
    const end = drawing.waiting.findLast(({ id }) => id === item.id);
    if (end) addAction(`Drop new ${end.role}`, () => void drawing.waiting.splice(drawing.waiting.indexOf(end), 1));
  }
  addAction("Delete", () => drawing.remove(chosen));
}

/**
 * @param {Form} form
 * @param {string} label
 * @param {Record<string, string | number>} attributes
 * @param {(input: HTMLInputElement) => string | undefined} apply complains if it does not take the value
 */
function addField({ panel, edited }, label, attributes, apply) {
  /** @type {HTMLInputElement} */
  const input = addElement(addElement(panel, "label", {}, label), "input", attributes);
  input.onchange = () => {
    const complaint = apply(input);
    edited(complaint && `${complaint} The last value stays in use.`);
  };
  return input;
}

/** @param {Form} form @param {string} label @param {number} value @param {boolean} whole @param {(value: number) => unknown} set */
function addNumberField(form, label, value, whole, set) {
  const range = whole ? { max: 1e9, step: 1 } : { max: 1e100, step: "any" };
  addField(form, label, { type: "number", required: "", min: 0, ...range, value }, (input) => {
    if (!input.validity.valid) return `${label} must be a ${whole ? "whole " : ""}number from 0 up.`;
    set(input.valueAsNumber);
  });
}
