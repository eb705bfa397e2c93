// The queue of edits for the server. Edits are sent in order and resent until the server has
// acknowledged them, so that neither quick clicks nor a lost connection lose one.
// Its Python side is mcf_core/ui/editing/outbox.py.

/**
 * @typedef {{action: string} & Record<string, unknown>} Edit
 *
 * @typedef {object} Receipt
 * @property {string} session
 * @property {number} generation goes up when another network is opened
 * @property {number} acknowledged the number of the last edit that the session has applied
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
    // Edits are numbered by the clock, so that the numbers also go up across a reload.
    this.lastNumber = Math.max(this.lastNumber + 1, Date.now());
    this.edits.push({ ...edit, number: this.lastNumber });
    this.flush();
  }

  /**
   * Drop the edits that are acknowledged.
   * @param {StreamlitComponent<Receipt>} component
   * @returns {boolean} whether another network has been opened, which drops all edits
   */
  receive(component) {
    const [before, now] = [this.component?.data, component.data];
    const wasMounted = this.component?.parentElement.isConnected;
    this.component = component;
    const switched = before?.session === now.session && before.generation !== now.generation;
    this.edits = switched ? [] : this.edits.filter((edit) => edit.number > now.acknowledged);
    if (before?.session !== now.session || !wasMounted) this.flush();
    return switched;
  }

  /** @param {number} timeout the milliseconds to wait before sending again */
  flush(timeout = 4000) {
    clearTimeout(this.retry);
    if (!this.component?.parentElement.isConnected || !this.edits.length) return;
    this.retry = setTimeout(() => this.flush(2 * timeout), timeout);
    const { generation } = this.component.data;
    this.component.setTriggerValue("edits", { generation, edits: this.edits });
  }
}
