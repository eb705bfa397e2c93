// Using the canvas by keyboard.

export const KEYBOARD_HINT =
  "Arrow keys select a node or an arc, and with Shift they move a node. N adds a node. Tab leads to the fields.";
const ARROW_DIRECTIONS = new Map([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);
const KEY_STEP = 20;
const NEW_NODE_GAP = 80;
const NODE_GRID_MARGIN = 40;

/** @param {import("./canvas.js").Canvas} canvas @param {KeyboardEvent} event @returns {boolean} whether the key was used */
export function handleKey(canvas, event) {
  if (event.target instanceof HTMLInputElement || event.altKey) return false;
  const { selected, drawing } = canvas;
  const key = event.key.toLowerCase();
  const direction = ARROW_DIRECTIONS.get(event.key);
  if (event.ctrlKey || event.metaKey) {
    if (key !== "y" && key !== "z") return false;
    canvas.command(key === "y" || event.shiftKey ? "redo" : "undo");
  } else if ((key === "delete" || key === "backspace") && selected) drawing.remove(selected);
  else if (event.target !== canvas.view.frame) return false;
  else if (direction && event.shiftKey) shift(canvas, direction);
  else if (direction) selectNext(canvas, direction.x + direction.y);
  else if (key === "n") canvas.select(drawing.addNode(freePlace(canvas)));
  else if (key === "enter" && canvas.arcTail) canvas.finishArc(selected);
  else if (key === "escape" && canvas.arcTail) canvas.arcTail = null;
  else return false;
  return true;
}

/**
 * Select the next or the previous item; only a node while an arc waits for its head.
 * @param {import("./canvas.js").Canvas} canvas @param {number} by 1 or -1
 */
function selectNext(canvas, by) {
  const { drawing, selected, view } = canvas;
  const items = drawing.items().filter(({ table }) => table === "nodes" || !canvas.arcTail);
  const position = items.findIndex(({ table, id }) => table === selected?.table && id === selected.id);
  const next = items.at(position < 0 ? Math.min(by, 0) : (position + by) % items.length);
  if (!next) return;
  canvas.select(next);
  const item = drawing.find(next);
  const node = drawing.node(item && "tail" in item ? item.tail : next.id);
  if (!view.shows(node)) view.centre = { x: node.x, y: node.y };
}

/** Move the selected node, or else the view. @param {import("./canvas.js").Canvas} canvas @param {import("./canvas-drawing.js").Point} direction */
function shift({ drawing, selected, view }, direction) {
  const by = { x: KEY_STEP * direction.x, y: KEY_STEP * direction.y };
  if (selected?.table !== "nodes") return view.pan({ x: -by.x, y: -by.y });
  const { x, y } = view.toSvg(drawing.node(selected.id));
  drawing.moveNode(selected.id, view.toNetwork({ x: x + by.x, y: y + by.y }));
}

/** The first point of a grid that no node is near, or else the centre. @param {import("./canvas.js").Canvas} canvas */
function freePlace({ drawing, view }) {
  const taken = drawing.tables.nodes.map((node) => view.toSvg(node));
  for (let y = NEW_NODE_GAP; y < view.height - NODE_GRID_MARGIN; y += 1.5 * NEW_NODE_GAP) {
    for (let x = NEW_NODE_GAP; x < view.width - NODE_GRID_MARGIN; x += 1.5 * NEW_NODE_GAP) {
      if (taken.every((node) => Math.hypot(node.x - x, node.y - y) >= NEW_NODE_GAP)) return view.toNetwork({ x, y });
    }
  }
  return view.centre;
}
