// Edits on their way to the server. They are sent in order, and again until it has heard them, so
// that neither quick clicks nor a lost connection lose one.

/**
 * @typedef {object} Edit
 * @property {"draw" | "undo" | "redo" | "tidy" | "clear"} action
 * @property {import("./canvas-drawing.js").Tables} [tables] the whole drawing, after "draw"
 *
 * @typedef {object} Receipt
 * @property {string} session
 * @property {number} generation goes up when another network is opened
 * @property {number} heard the number of the last edit that the session has applied
 */

export class Outbox {
  /** @type {(Edit & {number: number})[]} */
  edits = [];
  /** @type {StreamlitComponent<Receipt> | undefined} */
  component;
  lastNumber = 0;
  retry = 0;

  /** @param {Edit} edit */
  send(edit) {
    // Numbered by the clock, so that they also go up across a reload.
    this.lastNumber = Math.max(this.lastNumber + 1, Date.now());
    this.edits.push({ ...structuredClone(edit), number: this.lastNumber });
    this.flush();
  }

  /** @param {StreamlitComponent<Receipt>} component @returns {boolean} whether it is another network now */
  receive(component) {
    const [before, now] = [this.component?.data, component.data];
    const wasMounted = this.component?.parentElement.isConnected;
    this.component = component;
    const switched = before?.session === now.session && before.generation !== now.generation;
    this.edits = switched ? [] : this.edits.filter((edit) => edit.number > now.heard);
    if (before?.session !== now.session || !wasMounted) this.flush();
    return switched;
  }

  /** @param {number} patience the milliseconds to wait before sending again */
  flush(patience = 4000) {
    clearTimeout(this.retry);
    if (!this.component?.parentElement.isConnected || !this.edits.length) return;
    this.retry = setTimeout(() => this.flush(2 * patience), patience);
    const { generation } = this.component.data;
    this.component.setTriggerValue("edits", { generation, edits: this.edits });
  }
}
