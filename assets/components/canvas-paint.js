// A drawing as SVG.
import { addElement, shortName } from "./canvas-elements.js";

/**
 * @typedef {object} Scene
 * @property {import("./canvas-drawing.js").Drawing} drawing
 * @property {import("./canvas-view.js").View} view
 * @property {import("./canvas-drawing.js").Item | null} chosen
 * @property {[string, string][]} marks each commodity's colour and glyph
 * @property {import("./canvas-drawing.js").Point[]} [newArc] the ends of an arc that is being dragged
 */

export const NODE_RADIUS = 17;
const MOST_LABELLED_ARCS = 30;

/** @param {Scene} scene */
export function paint(scene) {
  const { drawing, view, newArc } = scene;
  view.svg.replaceChildren();
  for (const arc of drawing.tables.arcs) paintArc(scene, arc);
  if (newArc) {
    const [from, to] = newArc.map((place) => view.toScreen(place));
    addElement(view.svg, "path", { class: "line", "stroke-dasharray": 5, d: `M${from.x} ${from.y}L${to.x} ${to.y}` });
  }
  for (const node of drawing.tables.nodes) paintNode(scene, node);
}

/** @param {Scene} scene @param {string} table @param {string} id */
function addGroup({ view, chosen }, table, id) {
  const look = chosen?.table === table && chosen.id === id ? "chosen" : "";
  return addElement(view.svg, "g", { "data-table": table, "data-id": id, class: look });
}

/** @param {Scene} scene @param {import("./canvas-drawing.js").DrawnArc} arc */
function paintArc(scene, arc) {
  const { arcs } = scene.drawing.tables;
  const [from, to] = [arc.tail, arc.head].map((id) => scene.view.toScreen(scene.drawing.node(id)));
  const twins = arcs.filter((each) => each.tail === arc.tail && each.head === arc.head);
  const twoWay = arcs.some((each) => each.tail === arc.head && each.head === arc.tail);
  const lane = twins.indexOf(arc) + (twoWay ? 0.5 : (1 - twins.length) / 2);
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const right = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
  /** @param {number} by */
  const aside = (by) => ({ x: (from.x + to.x) / 2 + right.x * by, y: (from.y + to.y) / 2 + right.y * by });
  const loop = arc.tail === arc.head;
  const bend = loop ? { x: to.x + 45, y: to.y - 70 } : aside(50 * lane);
  const curve = `${loop ? `C${to.x - 45} ${bend.y} ` : "Q"}${bend.x} ${bend.y}`;
  const group = addGroup(scene, "arcs", arc.id);
  for (const kind of ["reach", "line"]) {
    addElement(group, "path", { class: kind, d: `M${from.x} ${from.y}${curve} ${to.x} ${to.y}` });
  }
  const angle = (Math.atan2(to.y - bend.y, to.x - bend.x) * 180) / Math.PI;
  const transform = `translate(${to.x} ${to.y}) rotate(${angle}) translate(${-NODE_RADIUS} 0)`;
  addElement(group, "path", { d: "M0 0L-12 -5V5Z", fill: "currentColor", transform });
  if (arcs.length <= MOST_LABELLED_ARCS) {
    const gap = (lane > 0 ? 1 : -1) * (12 + 22 * Math.abs(right.x));
    const spot = loop ? { x: to.x, y: to.y - 64 } : aside(25 * lane + gap);
    addElement(group, "text", spot, `u=${Number(arc.capacity.toPrecision(4))} τ=${arc.transit}`);
  }
}

/** @param {Scene} scene @param {import("./canvas-drawing.js").DrawnNode} node */
function paintNode(scene, node) {
  const { x, y } = scene.view.toScreen(node);
  const group = addGroup(scene, "nodes", node.id);
  const size = { width: 2 * NODE_RADIUS, height: 2 * NODE_RADIUS, rx: node.storage ? 3 : NODE_RADIUS };
  addElement(group, "rect", { class: "node", x: x - NODE_RADIUS, y: y - NODE_RADIUS, ...size });
  addElement(group, "text", { x, y: node.id.length > 3 ? y - NODE_RADIUS - 10 : y }, shortName(node.id));
  addElement(group, "circle", { class: "handle", cx: x + NODE_RADIUS - 1, cy: y + NODE_RADIUS - 5, r: 5 });
  endsAt(scene, node.id).forEach(({ place, text }, line) => {
    const [colour, glyph] = scene.marks[place] ?? ["grey", "○"];
    const label = addElement(group, "text", { x, y: y + NODE_RADIUS + 13 + 16 * line });
    addElement(label, "tspan", { fill: colour }, `${glyph} `);
    addElement(label, "tspan", {}, text);
  });
}

/** What starts or ends at a node, each with its place among the commodities. @param {Scene} scene @param {string} id */
function endsAt({ drawing }, id) {
  const { arcs, commodities } = drawing.tables;
  const whole = commodities.flatMap(({ name, source, sink }, place) => {
    if (source !== id && sink !== id) return [];
    return [{ place, text: `${shortName(name)} ${source === id ? "starts" : "ends"}` }];
  });
  const waiting = drawing.waiting.flatMap((end, turn) =>
    end.id === id ? [{ place: commodities.length + turn, text: `new ${end.role}` }] : [],
  );
  return [...(arcs.length <= MOST_LABELLED_ARCS ? whole.slice(0, 3) : []), ...waiting];
}
