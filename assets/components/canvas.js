// The drawing canvas: its buttons, keys and gestures. mcf_core/ui/editing/canvas.py is the other end.
import { Drawing } from "./canvas-drawing.js";
import { addButton, addElement, shortName } from "./canvas-elements.js";
import { showFields } from "./canvas-fields.js";
import { Outbox } from "./canvas-outbox.js";
import { NODE_RADIUS, paint } from "./canvas-paint.js";
import { View } from "./canvas-view.js";

/**
 * @typedef {import("./canvas-drawing.js").Item} Chosen
 * @typedef {import("./canvas-drawing.js").Point} Spot
 *
 * @typedef {object} Shown
 * @property {import("./canvas-drawing.js").Tables} tables
 * @property {number} revision
 * @property {boolean} echo whether `tables` is only what was drawn here
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {[string, string][]} marks
 * @property {string} css
 *
 * @typedef {Shown & import("./canvas-outbox.js").Receipt} CanvasData
 * @typedef {{item: Chosen | null, linking: boolean, start: PointerEvent, centre: Spot, moved?: boolean, tip?: Spot}} Gesture
 */

const HINT = "Double-click to add a node. Drag its dot to another node for an arc. Click to edit.";

// These two outlive a visit to another page.
const drawing = new Drawing();
const outbox = new Outbox();

class Canvas {
  /** @type {Chosen | null} */
  chosen = null;
  /** @type {Gesture | null} */
  gesture = null;
  /** @type {(Spot & {time: number}) | null} */
  lastTap = null;
  /** The drawing as it was last sent or received. */
  saved = JSON.stringify(drawing.tables);
  adopted = "";
  refit = true;

  /** @param {HTMLElement} parent @param {CanvasData} data */
  constructor(parent, data) {
    this.data = data;
    /** @type {HTMLElement} */
    this.root = addElement(parent, "div", { class: "mcf-canvas", tabindex: 0 });
    addElement(this.root, "style", {}, data.css);
    const tools = addElement(this.root, "div", { class: "row" });
    this.undoButton = addButton(tools, "Undo", () => this.command("undo"));
    this.redoButton = addButton(tools, "Redo", () => this.command("redo"));
    addButton(tools, "Tidy", () => this.command("tidy"), "Tidy the layout");
    addButton(tools, "+", () => this.zoom(1.25), "Zoom in");
    addButton(tools, "−", () => this.zoom(0.8), "Zoom out");
    addButton(tools, "Fit", () => this.fit());
    addButton(tools, "Clear", () => this.clear(), "Start an empty network; this one stays in the list");
    this.view = new View(addElement(this.root, "svg"));
    this.panel = addElement(this.root, "div", { class: "row" });
    this.hint = addElement(this.root, "div", { class: "hint", role: "status" });
    const { svg } = this.view;
    svg.onpointerdown = (event) => this.press(event);
    svg.onpointermove = (event) => this.drag(event);
    svg.onpointerup = (event) => this.release(event);
    svg.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    this.root.onkeydown = (event) => this.key(event);
    new ResizeObserver(() => this.fit()).observe(svg);
  }

  /** The server's copy is taken only when it has heard every edit. @param {StreamlitComponent<CanvasData>} component */
  receive(component) {
    const { tables, session, revision, heard, echo } = (this.data = component.data);
    if (outbox.receive(component)) {
      drawing.waiting = [];
      this.refit = true;
    }
    const version = `${session} ${revision} ${heard}`;
    if (!outbox.edits.length && version !== this.adopted) {
      if (!echo || !this.adopted) this.adopt(tables);
      this.adopted = version;
    }
    this.draw();
  }

  /** @param {Shown["tables"]} tables */
  adopt(tables) {
    drawing.load(tables);
    this.saved = JSON.stringify(drawing.tables);
    this.gesture = null;
    this.choose(null);
    if (this.refit || !tables.nodes.every((node) => this.view.shows(node))) this.view.fit(tables.nodes);
    this.refit = false;
  }

  /** @param {string} [complaint] */
  commit(complaint) {
    const text = JSON.stringify(drawing.tables);
    if (text !== this.saved) outbox.send({ action: "draw", tables: drawing.tables });
    this.saved = text;
    this.complaint = complaint;
    this.draw();
  }

  /** @param {"undo" | "redo" | "tidy" | "clear"} action */
  command(action) {
    this.refit = action === "tidy";
    outbox.send({ action });
  }

  clear() {
    this.command("clear");
    this.refit = true;
    this.adopt({ nodes: [], arcs: [], commodities: [] });
    this.draw();
  }

  fit() {
    this.view.fit(drawing.tables.nodes);
    this.draw();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.view.scale *= factor;
    this.draw();
  }

  /** @param {Chosen | null} chosen */
  choose(chosen) {
    this.chosen = chosen;
    showFields({ panel: this.panel, drawing, edited: (complaint) => this.commit(complaint) }, chosen);
  }

  /** @param {PointerEvent} event */
  press(event) {
    const target = /** @type {Element} */ (event.target);
    const { table, id } = target.closest("g")?.dataset ?? {};
    this.root.focus({ preventScroll: true }); // also ends an edit in a field
    const item = /** @type {Chosen | null} */ (table ? { table, id } : null);
    this.gesture = { item, linking: target.classList.contains("handle"), start: event, centre: this.view.centre };
    this.view.svg.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const { gesture, view } = this;
    if (gesture?.start.pointerId !== event.pointerId) return;
    const [dx, dy] = [event.clientX - gesture.start.clientX, event.clientY - gesture.start.clientY];
    gesture.moved ||= Math.hypot(dx, dy) > 5;
    if (!gesture.moved) return;
    if (gesture.linking) gesture.tip = view.toNetwork(event);
    else if (gesture.item?.table === "nodes") Object.assign(drawing.find(gesture.item) ?? {}, view.toNetwork(event));
    else view.centre = { x: gesture.centre.x - dx / view.seenScale, y: gesture.centre.y + dy / view.seenScale };
    this.draw();
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (!this.gesture) return;
    const { item, linking, moved } = this.gesture;
    const at = this.view.toNetwork(event);
    /** @param {Spot} spot */
    const near = (spot) => Math.hypot(spot.x - at.x, spot.y - at.y) * this.view.scale < NODE_RADIUS + 10;
    const head = linking && moved && drawing.tables.nodes.find(near);
    // Told from the taps themselves, since a touch screen sends no double-click.
    const again = !moved && this.lastTap && event.timeStamp - this.lastTap.time < 500 && near(this.lastTap);
    this.lastTap = moved || again ? null : { ...at, time: event.timeStamp };
    this.gesture = null;
    if (item && head && head.id !== item.id && drawing.find(item)) this.choose(drawing.addArc(item.id, head.id));
    else if (again && !item) this.choose(drawing.addNode(at));
    else if (!moved) this.choose(item);
    this.commit();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.target instanceof HTMLInputElement) return;
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (letter === "y" || (letter === "z" && event.shiftKey)) this.command("redo");
    else if (letter === "z") this.command("undo");
    else if (["Delete", "Backspace"].includes(event.key) && this.chosen && drawing.find(this.chosen)) {
      drawing.remove(this.chosen);
      this.choose(null);
      this.commit();
    }
  }

  draw() {
    const { item, tip } = this.gesture ?? {};
    const newArc = item && tip && drawing.find(item) ? [drawing.node(item.id), tip] : undefined;
    paint({ drawing, view: this.view, chosen: this.chosen, marks: this.data.marks, newArc });
    this.undoButton.disabled = !this.data.canUndo && !outbox.edits.length;
    this.redoButton.disabled = !this.data.canRedo;
    this.hint.textContent = this.complaint ?? nextStep();
  }
}

function nextStep() {
  if (!drawing.waiting.length) return HINT;
  const missing = drawing.waiting[0].role === "source" ? "sink" : "source";
  const names = drawing.waiting.map(({ id }) => shortName(id));
  return `Now click another node and make it the ${missing} for ${names.join("; then one for ")}.`;
}

/** @type {WeakMap<HTMLElement, Canvas>} */
const canvases = new WeakMap();

/** @param {StreamlitComponent<CanvasData>} component */
export default function (component) {
  const { parentElement, data } = component;
  let canvas = canvases.get(parentElement);
  if (!canvas || !parentElement.contains(canvas.root)) {
    canvas = new Canvas(parentElement, data);
    canvases.set(parentElement, canvas);
  }
  canvas.receive(component);
}
