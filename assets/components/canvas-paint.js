// Painting a drawing as SVG.
import { addElement, shortName } from "./editor-elements.js";

/**
 * @typedef {object} Scene
 * @property {import("./canvas-drawing.js").Drawing} drawing
 * @property {import("./canvas-view.js").View} view
 * @property {import("./canvas-drawing.js").Item | null} selected
 * @property {[string, string][]} marks each commodity's colour and glyph
 * @property {import("./canvas-drawing.js").Point[]} [newArc] the ends of an arc that is being dragged
 *
 * @typedef {import("./canvas-drawing.js").Point & {radius: number}} Disc a node in SVG units
 * @typedef {import("./canvas-drawing.js").Point & {width: number, height: number}} Box by its centre
 * @typedef {Scene & {discs: Map<string, Disc>, taken: Box[]}} MeasuredScene `taken` by nodes and their names
 */

export const NODE_RADIUS = 17;
const MIN_NODE_RADIUS = 3;
// A smaller node shows its name beside it, or if there is no room, only under the pointer.
const SMALL_NODE_RADIUS = 9;
const MAX_LABELLED_ARCS = 30;
const DETOUR_LANES = 3;

/** @param {Scene} scene */
export function paint(scene) {
  const { drawing, view, newArc } = scene;
  const discs = nodeDiscs(scene);
  const taken = [...discs.values()].map(({ x, y, radius }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
  const measured = { ...scene, discs, taken };
  view.svg.replaceChildren();
  for (const arc of drawing.tables.arcs) paintArc(measured, arc);
  if (newArc) {
    const [from, to] = newArc.map((place) => view.toSvg(place));
    addElement(view.svg, "path", { class: "line", "stroke-dasharray": 5, d: `M${from.x} ${from.y}L${to.x} ${to.y}` });
  }
  for (const node of drawing.tables.nodes) paintNode(measured, node);
}

/** Each node's disc, by id. Close nodes shrink, so that none covers another or their arc. @param {Scene} scene */
function nodeDiscs({ drawing, view }) {
  const { nodes } = drawing.tables;
  const centres = nodes.map((node) => view.toSvg(node));
  const gaps = centres.map((centre) =>
    Math.min(...centres.map((other) => (other === centre ? Infinity : Math.hypot(centre.x - other.x, centre.y - other.y)))),
  );
  const medianGap = [...gaps].sort((a, b) => a - b)[gaps.length >> 1];
  return new Map(
    nodes.map(({ id }, at) => {
      const radius = Math.max(MIN_NODE_RADIUS, Math.min(NODE_RADIUS, 0.3 * medianGap, 0.45 * gaps[at]));
      return [id, { ...centres[at], radius }];
    }),
  );
}

/** @param {MeasuredScene} scene @param {string} id */
const discOf = ({ discs }, id) => /** @type {Disc} */ (discs.get(id));

/** @param {Scene} scene @param {string} table @param {string} id */
function addGroup({ view, selected }, table, id) {
  const look = selected?.table === table && selected.id === id ? "selected" : "";
  return addElement(view.svg, "g", { "data-table": table, "data-id": id, class: look });
}

/** @param {MeasuredScene} scene @param {import("./canvas-drawing.js").DrawnArc} arc */
function paintArc(scene, arc) {
  const { arcs } = scene.drawing.tables;
  const [from, to] = [discOf(scene, arc.tail), discOf(scene, arc.head)];
  const isLabelled = arcs.length <= MAX_LABELLED_ARCS;
  const parallel = arcs.filter((each) => each.tail === arc.tail && each.head === arc.head);
  const twoWay = arcs.some((each) => each.tail === arc.head && each.head === arc.tail);
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const right = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
  // An arc that would run through another node bends around it: upwards and downwards in turn.
  const detours = isLabelled ? arcs.filter((each) => passesThroughANode(scene, each)) : [];
  const detour = detours.includes(arc) ? (twoWay || detours.indexOf(arc) % 2 ? DETOUR_LANES : -DETOUR_LANES) : 0;
  const lane = detour + parallel.indexOf(arc) + (twoWay ? 0.5 : (1 - parallel.length) / 2);
  /** @param {number} by */
  const aside = (by) => ({ x: (from.x + to.x) / 2 + right.x * by, y: (from.y + to.y) / 2 + right.y * by });
  const loop = arc.tail === arc.head;
  const laneWidth = isLabelled ? 50 : Math.min(16, length / 2);
  const bend = loop ? { x: to.x + 45, y: to.y - 70 } : aside(laneWidth * lane);
  const d = `M${from.x} ${from.y}${loop ? `C${to.x - 45} ${bend.y} ` : "Q"}${bend.x} ${bend.y} ${to.x} ${to.y}`;
  const group = addGroup(scene, "arcs", arc.id);
  addElement(group, "path", { class: "hit-area", d, "stroke-width": isLabelled ? 18 : 6 });
  addElement(group, "path", { class: isLabelled ? "line" : "line thin", d });
  const angle = (Math.atan2(to.y - bend.y, to.x - bend.x) * 180) / Math.PI;
  const size = Math.min(isLabelled ? 1 : 0.55, Math.max(0.3, to.radius / NODE_RADIUS));
  const transform = `translate(${to.x} ${to.y}) rotate(${angle}) translate(${-to.radius} 0) scale(${size})`;
  addElement(group, "path", { d: "M0 0L-12 -5V5Z", fill: "currentColor", transform });
  if (!isLabelled) return;
  const side = lane > 0 ? 1 : -1;
  const spot = loop ? { x: to.x, y: to.y - 64 } : aside(25 * lane + side * (12 + 22 * Math.abs(right.x)));
  addElement(group, "text", spot, `u=${Number(arc.capacity.toPrecision(4))} τ=${arc.transit}`);
  if (arc.schedule) {
    const outwards = !loop && side * right.y > 0 ? 15 : -15;
    addElement(group, "text", { class: "minor", x: spot.x, y: spot.y + outwards }, arc.schedule);
  }
}

/** @param {MeasuredScene} scene @param {import("./canvas-drawing.js").DrawnArc} arc */
function passesThroughANode(scene, { tail, head }) {
  const [from, to] = [discOf(scene, tail), discOf(scene, head)];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return [...scene.discs].some(([id, { x, y, radius }]) => {
    const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
    const isBetween = id !== tail && id !== head && along > 0 && along < 1;
    return isBetween && Math.hypot(from.x + along * dx - x, from.y + along * dy - y) < radius;
  });
}

/** @param {MeasuredScene} scene @param {import("./canvas-drawing.js").DrawnNode} node */
function paintNode(scene, node) {
  const { x, y, radius } = discOf(scene, node.id);
  const group = addGroup(scene, "nodes", node.id);
  const isSmall = radius < SMALL_NODE_RADIUS;
  group.classList.toggle("shrunk", radius < NODE_RADIUS - 3);
  const size = { width: 2 * radius, height: 2 * radius, rx: node.storage ? radius / 6 : radius };
  addElement(group, "rect", { class: "node", x: x - radius, y: y - radius, ...size });
  const fontSize = Math.min(14, Math.max(11, 1.1 * radius));
  const fitsInside = !isSmall && 0.55 * fontSize * node.id.length <= 1.7 * radius;
  const name = shortName(node.id);
  const place = fitsInside ? { x, y, isFree: true } : placeBeside(scene, { x, y, radius }, 0.55 * fontSize * name.length, fontSize);
  const look = fitsInside ? "inside" : place.isFree ? "" : "on-demand";
  addElement(group, "text", { x: place.x, y: place.y, class: look, style: `font-size: ${fontSize}px` }, name);
  const offset = isSmall ? radius + 5 : radius;
  addElement(group, "circle", { class: "handle", cx: x + offset - 1, cy: y + offset - 5, r: 5 });
  terminalLabels(scene, node).forEach(({ commodity, text }, line) => {
    const [colour, glyph] = scene.marks[commodity] ?? ["grey", "○"];
    const label = addElement(group, "text", { x, y: y + radius + 13 + 16 * line });
    addElement(label, "tspan", { fill: colour }, `${glyph} `);
    addElement(label, "tspan", {}, text);
    // A long label at the edge of the picture is moved inwards, where it can be read whole.
    const half = label.getComputedTextLength() / 2 + 4;
    if (scene.view.shows(node)) label.setAttribute("x", Math.min(Math.max(x, half), scene.view.width - half));
  });
}

/**
 * A place beside a node for its name: above it, or else on the first side where it covers nothing.
 * @param {MeasuredScene} scene @param {Disc} disc @param {number} width @param {number} height
 */
function placeBeside({ taken }, { x, y, radius }, width, height) {
  const [across, up] = [radius + width / 2 + 3, radius + height / 2 + 3];
  const sides = [[0, -up], [across, 0], [-across, 0], [0, up]];
  const boxes = sides.map(([dx, dy]) => ({ x: x + dx, y: y + dy, width, height }));
  const free = boxes.find((box) => !taken.some((other) => overlap(box, other)));
  if (free) taken.push(free);
  return { ...(free ?? boxes[0]), isFree: Boolean(free) };
}

/** @param {Box} one @param {Box} other */
function overlap(one, other) {
  return 2 * Math.abs(one.x - other.x) < one.width + other.width && 2 * Math.abs(one.y - other.y) < one.height + other.height;
}

/** The lines under a node that say which commodities start or end there. @param {Scene} scene @param {import("./canvas-drawing.js").DrawnNode} node */
function terminalLabels({ drawing }, node) {
  const { arcs, commodities } = drawing.tables;
  const isShown = arcs.length <= MAX_LABELLED_ARCS;
  const paired = node.terminals.slice(0, isShown ? 3 : 0).map(({ commodity, role, amount }) => {
    const what = amount ? `${role === "source" ? "supply" : "need"} ${amount}` : role;
    return { commodity, text: `${shortName(commodities[commodity])}: ${what}` };
  });
  const unpaired = drawing.unpaired.flatMap(({ id, role }, turn) =>
    id === node.id ? [{ commodity: commodities.length + turn, text: `new ${role}` }] : [],
  );
  return [...paired, ...unpaired];
}
