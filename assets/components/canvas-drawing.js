// What the canvas shows of the network. Each edit is shown here at once and sent to the server,
// which applies it to the whole network (mcf_core/ui/editing/canvas_edits.py) and answers with
// a new drawing. So the canvas cannot lose a field that it does not know.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {"source" | "sink"} Role
 * @typedef {{commodity: number, role: Role, amount?: string}} Terminal `commodity` is a position
 * @typedef {Point & {id: string, storage: boolean, terminals: Terminal[]}} DrawnNode
 * @typedef {{id: string, tail: string, head: string, capacity: number, transit: number, schedule?: string}} DrawnArc
 * @typedef {{nodes: DrawnNode[], arcs: DrawnArc[], commodities: string[]}} Tables
 * @typedef {{table: "nodes" | "arcs", id: string}} Item
 */

/** @param {string} prefix @param {string[]} taken */
function unusedName(prefix, taken) {
  let number = 1;
  while (taken.includes(prefix + number)) number += 1;
  return prefix + number;
}

export class Drawing {
  /** @type {Tables} */
  tables = { nodes: [], arcs: [], commodities: [] };
  /** Sources that have no sink yet, or the reverse, oldest first. @type {{role: Role, id: string}[]} */
  unpaired = [];

  /** @param {import("./editor-outbox.js").Outbox} outbox */
  constructor(outbox) {
    this.outbox = outbox;
  }

  /** @param {Tables} tables */
  load(tables) {
    this.tables = structuredClone(tables);
    this.dropReferencesToMissingNodes();
  }

  /** @param {string} id */
  node(id) {
    return /** @type {DrawnNode} */ (this.tables.nodes.find((node) => node.id === id));
  }

  /** @param {Item} item @returns {DrawnNode | DrawnArc | undefined} */
  find({ table, id }) {
    return this.tables[table].find((each) => each.id === id);
  }

  /** All nodes and then all arcs. @returns {Item[]} */
  items() {
    const names = /** @type {const} */ (["nodes", "arcs"]);
    return names.flatMap((table) => this.tables[table].map(({ id }) => ({ table, id })));
  }

  /** @param {Point} at @returns {Item} */
  addNode(at) {
    const id = unusedName("v", this.tables.nodes.map((node) => node.id));
    this.tables.nodes.push({ id, ...at, storage: false, terminals: [] });
    this.outbox.send({ action: "add_node", id, ...at });
    return { table: "nodes", id };
  }

  /** @param {string} id @param {Point} to */
  moveNode(id, to) {
    Object.assign(this.node(id), to);
    this.outbox.send({ action: "move_node", id, ...to });
  }

  /** @param {string} tail @param {string} head @returns {Item} */
  addArc(tail, head) {
    const id = unusedName("e", this.tables.arcs.map((arc) => arc.id));
    const arc = { id, tail, head, capacity: 1, transit: 1 };
    this.tables.arcs.push(arc);
    this.outbox.send({ action: "add_arc", ...arc });
    return { table: "arcs", id };
  }

  /**
   * Send a field's new value to the server.
   * A number goes as it was typed, since the server reads it by the rules for files.
   * @param {Item} item @param {string} field @param {string | boolean} value
   */
  setField(item, field, value) {
    this.outbox.send({ action: "set_field", ...item, field, value });
  }

  /** @param {Item} item */
  remove({ table, id }) {
    const items = this.tables[table];
    items.splice(items.findIndex((each) => each.id === id), 1);
    this.dropReferencesToMissingNodes();
    this.outbox.send({ action: "remove", table, id });
  }

  dropReferencesToMissingNodes() {
    this.tables.arcs = this.tables.arcs.filter((arc) => this.node(arc.tail) && this.node(arc.head));
    this.unpaired = this.unpaired.filter((terminal) => this.node(terminal.id));
  }

  /** @param {Item} item @param {string} name @returns {string | undefined} an error message */
  rename(item, name) {
    const { table, id } = item;
    const renamed = this.find(item);
    if (!renamed || name === id) return;
    if (!name || this.find({ table, id: name })) return "Give a name that is not empty and not in use.";
    if (table === "nodes") {
      const now = (/** @type {string} */ end) => (end === id ? name : end);
      for (const arc of this.tables.arcs) [arc.tail, arc.head] = [now(arc.tail), now(arc.head)];
      for (const terminal of this.unpaired) terminal.id = now(terminal.id);
    }
    renamed.id = item.id = name;
    this.outbox.send({ action: "rename", table, id, name });
  }

  /**
   * Make a node a source or a sink. With the oldest unpaired terminal of the other role it forms
   * a commodity; if there is none, it stays unpaired itself.
   * @param {string} id @param {Role} role @returns {string | undefined} an error message
   */
  makeTerminal(id, role) {
    const [first] = this.unpaired;
    if (!first || first.role === role) {
      this.unpaired.push({ role, id });
      return;
    }
    if (first.id === id) return `A commodity cannot end where it starts. Choose another node as its ${role}.`;
    this.unpaired.shift();
    const name = unusedName("k", this.tables.commodities);
    const commodity = this.tables.commodities.push(name) - 1;
    for (const end of [first, { id, role }]) this.node(end.id).terminals.push({ commodity, role: end.role });
    this.outbox.send({ action: "add_commodity", name, [role]: id, [first.role]: first.id });
  }

  /** @param {DrawnNode} node @param {Terminal} terminal */
  removeTerminal(node, terminal) {
    node.terminals = node.terminals.filter(({ commodity }) => commodity !== terminal.commodity);
    const name = this.tables.commodities[terminal.commodity];
    this.outbox.send({ action: "remove_terminal", name, id: node.id });
  }
}
