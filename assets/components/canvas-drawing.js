// The network that is being drawn, in our JSON form, and the edits that it allows.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {id: string, storage?: boolean}} DrawnNode
 * @typedef {{id: string, tail: string, head: string, capacity: number, transit: number}} DrawnArc
 * @typedef {{name: string, source: string, sink: string}} Trip
 * @typedef {{nodes: DrawnNode[], arcs: DrawnArc[], commodities: Trip[]}} Tables
 * @typedef {{table: "nodes" | "arcs", id: string}} Item
 * @typedef {"source" | "sink"} Role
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
  /** Ends that wait for their other end, the oldest first. @type {{role: Role, id: string}[]} */
  waiting = [];

  /** @param {Tables} tables */
  load(tables) {
    this.tables = structuredClone(tables);
    this.dropLooseEnds();
  }

  /** @param {string} id */
  node(id) {
    return /** @type {DrawnNode} */ (this.tables.nodes.find((node) => node.id === id));
  }

  /** @param {Item} item @returns {DrawnNode | DrawnArc | undefined} */
  find({ table, id }) {
    return this.tables[table].find((each) => each.id === id);
  }

  /** @param {Point} at @returns {Item} */
  addNode(at) {
    const id = unusedName("v", this.tables.nodes.map((node) => node.id));
    this.tables.nodes.push({ id, ...at });
    return { table: "nodes", id };
  }

  /** @param {string} tail @param {string} head @returns {Item} */
  addArc(tail, head) {
    const id = unusedName("e", this.tables.arcs.map((arc) => arc.id));
    this.tables.arcs.push({ id, tail, head, capacity: 1, transit: 1 });
    return { table: "arcs", id };
  }

  /** @param {Item} item */
  remove({ table, id }) {
    const items = this.tables[table];
    items.splice(items.findIndex((each) => each.id === id), 1);
    this.dropLooseEnds();
  }

  dropLooseEnds() {
    const { tables } = this;
    tables.arcs = tables.arcs.filter((arc) => this.node(arc.tail) && this.node(arc.head));
    tables.commodities = tables.commodities.filter((trip) => this.node(trip.source) && this.node(trip.sink));
    this.waiting = this.waiting.filter((end) => this.node(end.id));
  }

  /** @param {Item} item @param {string} name @returns {string | undefined} a complaint */
  rename(item, name) {
    const { table, id } = item;
    const renamed = this.find(item);
    if (!renamed || !name || (name !== id && this.find({ table, id: name }))) return "Give a name that no other has.";
    if (table === "nodes") {
      const now = (/** @type {string} */ end) => (end === id ? name : end);
      for (const arc of this.tables.arcs) [arc.tail, arc.head] = [now(arc.tail), now(arc.head)];
      for (const trip of this.tables.commodities) [trip.source, trip.sink] = [now(trip.source), now(trip.sink)];
      for (const end of this.waiting) end.id = now(end.id);
    }
    renamed.id = item.id = name;
  }

  /**
   * Make a node a source or a sink. It joins the oldest end that waits for one, or waits itself.
   * @param {string} id @param {Role} role @returns {string | undefined} a complaint
   */
  cast(id, role) {
    const [first] = this.waiting;
    if (!first || first.role === role) {
      this.waiting.push({ role, id });
      return;
    }
    if (first.id === id) return `A commodity cannot end where it starts. Choose another node as its ${role}.`;
    this.waiting.shift();
    const [source, sink] = role === "sink" ? [first.id, id] : [id, first.id];
    const { commodities } = this.tables;
    commodities.push({ name: unusedName("k", commodities.map((trip) => trip.name)), source, sink });
  }
}
