// The text view: a text area with line numbers, in which faulty lines are marked.
// Its Python side is mcf_core/ui/editing/text_view.py, which reads the text.
import { addElement, editorComponent } from "./editor-elements.js";
import { Outbox } from "./editor-outbox.js";

/**
 * @typedef {object} ServerText
 * @property {string} text as it was typed, or written anew after a change elsewhere
 * @property {number[]} faultyLines counted from 1
 * @property {string[]} errors the messages to show
 * @property {string} example
 * @property {string} css
 *
 * @typedef {ServerText & import("./editor-outbox.js").Receipt} TextData
 */

const TYPING_PAUSE_MILLISECONDS = 600;

const textOutbox = new Outbox();

class TextView {
  /** Set while there is typing that has not been sent. @type {number | undefined} */
  timer;

  /** @param {HTMLElement} parent @param {TextData} data */
  constructor(parent, data) {
    this.data = data;
    /** @type {HTMLElement} */
    this.root = addElement(parent, "div", { class: "mcf-text-view" });
    addElement(this.root, "style", {}, data.css);
    // The text area lies over a copy of its lines, which carries the numbers and the marks.
    const layers = addElement(addElement(this.root, "div", { class: "scroller" }), "div", { class: "layers" });
    /** @type {HTMLElement} */
    this.lines = addElement(layers, "div", { class: "lines", "aria-hidden": "true" });
    /** @type {HTMLTextAreaElement} */
    this.area = addElement(layers, "textarea", {
      "aria-label": "The network as text",
      "aria-describedby": "mcf-text-view-errors",
      placeholder: data.example,
      spellcheck: "false",
      autocapitalize: "off",
      autocorrect: "off",
    });
    this.area.value = String(textOutbox.edits.at(-1)?.text ?? data.text);
    /** @type {HTMLElement} */
    this.errors = addElement(this.root, "div", { class: "errors", id: "mcf-text-view-errors", role: "status" });
    this.area.oninput = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.send(), TYPING_PAUSE_MILLISECONDS);
      this.showLines();
    };
    this.area.onblur = () => this.timer && this.send();
  }

  send() {
    clearTimeout(this.timer);
    this.timer = undefined;
    textOutbox.edits = []; // the newest text includes all earlier edits
    textOutbox.send({ action: "type", text: this.area.value });
  }

  /** @param {StreamlitComponent<TextData>} component */
  receive(component) {
    // A new session knows only the last valid network, so it needs a faulty text again.
    const wasLost = component.data.session !== this.data.session && this.data.errors.length;
    const { text, errors } = (this.data = component.data);
    textOutbox.receive(component);
    if (wasLost) this.send();
    if (!this.timer && !textOutbox.edits.length && this.area.value !== text) this.area.value = text;
    if (this.errors.textContent !== errors.join("")) {
      this.errors.replaceChildren();
      for (const error of errors) addElement(this.errors, "p", {}, error);
    }
    this.area.setAttribute("aria-invalid", String(errors.length > 0));
    this.showLines();
  }

  /** A mark stays only while its line is as the server read it. */
  showLines() {
    const read = this.data.text.split("\n");
    this.lines.replaceChildren();
    this.area.value.split("\n").forEach((line, position) => {
      const isFaulty = this.data.faultyLines.includes(position + 1) && line === read[position];
      addElement(this.lines, "div", { class: isFaulty ? "faulty" : "", "data-number": position + 1 }, line || " ");
    });
  }
}

export default editorComponent(TextView);
