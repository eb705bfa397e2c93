// The drawing canvas: its buttons and pointer gestures. Its Python side is mcf_core/ui/editing/canvas.py.
import { Drawing } from "./canvas-drawing.js";
import { Fields } from "./canvas-fields.js";
import { KEYBOARD_HINT, handleKey } from "./canvas-keys.js";
import { NODE_RADIUS, paint } from "./canvas-paint.js";
import { View } from "./canvas-view.js";
import { addButton, addElement, editorComponent, shortName } from "./editor-elements.js";
import { Outbox } from "./editor-outbox.js";

/**
 * @typedef {import("./canvas-drawing.js").Item} SelectedItem
 * @typedef {import("./canvas-drawing.js").Point} Spot
 *
 * @typedef {object} ServerDrawing
 * @property {import("./canvas-drawing.js").Tables} tables
 * @property {number} aspect see `View`
 * @property {number} revision
 * @property {boolean} editedHere whether the last change of the network came from the canvas
 * @property {boolean} hasPositions if not, the layout is made anew after each change
 * @property {{text: string, field?: string} | null} message about the last edit; with `field`, a refusal
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {[string, string][]} marks
 * @property {string} css
 *
 * @typedef {ServerDrawing & import("./editor-outbox.js").Receipt} CanvasData
 *
 * @typedef {object} Gesture
 * @property {number} pointerId
 * @property {SelectedItem | null} item what was pressed
 * @property {boolean} fromHandle whether it draws an arc
 * @property {Spot} last the pointer, in SVG units
 * @property {boolean} moved
 */

const POINTER_HINT = "Double-click to add a node. Drag its dot to another node for an arc. Click to edit.";
const DOUBLE_TAP_MILLISECONDS = 500;

// These two are kept while the user visits another page.
const outbox = new Outbox();
const drawing = new Drawing(outbox);

export class Canvas {
  drawing = drawing;
  /** @type {SelectedItem | null} */
  selected = null;
  /** The tail of a new arc, while the user picks its head. @type {string | null} */
  arcTail = null;
  /** @type {Gesture | null} */
  gesture = null;
  /** @type {(Spot & {time: number}) | null} */
  lastTap = null;
  /** @type {string | undefined} */
  message;
  adoptedVersion = "";
  needsFit = true;
  usesKeyboard = false;

  /** @param {HTMLElement} parent @param {CanvasData} data */
  constructor(parent, data) {
    this.data = data;
    /** @type {HTMLElement} */
    this.root = addElement(parent, "div", { class: "mcf-canvas" });
    addElement(this.root, "style", {}, data.css);
    const tools = addElement(this.root, "div", { class: "row" });
    this.undoButton = addButton(tools, "Undo", () => this.command("undo"));
    this.redoButton = addButton(tools, "Redo", () => this.command("redo"));
    addButton(tools, "Tidy", () => this.command("tidy"), "Tidy the layout");
    addButton(tools, "+", () => this.zoom(1.25), "Zoom in").ariaLabel = "Zoom in";
    addButton(tools, "−", () => this.zoom(0.8), "Zoom out").ariaLabel = "Zoom out";
    addButton(tools, "Fit", () => this.fit(), "Show the whole network");
    addButton(tools, "Clear", () => this.clear(), "Start an empty network; this one stays in the list");
    const about = { role: "application", "aria-label": `Drawing of the network. ${KEYBOARD_HINT}` };
    /** @type {HTMLElement} */
    const frame = addElement(this.root, "div", { class: "frame", tabindex: 0, "data-uses-arrow-keys": "", ...about });
    this.view = new View(frame, addElement(frame, "svg", { "aria-hidden": "true" }));
    this.fields = new Fields(this.root, this);
    this.hint = addElement(this.root, "div", { class: "hint", role: "status" });
    this.listen(frame);
    new ResizeObserver(() => this.fit()).observe(frame);
  }

  /** @param {HTMLElement} frame */
  listen(frame) {
    frame.onpointerdown = (event) => this.press(event);
    frame.onpointermove = (event) => this.drag(event);
    frame.onpointerup = (event) => this.release(event);
    frame.onpointercancel = () => {
      this.gesture = null;
      this.adoptedVersion = "";
      this.edited();
    };
    // WebKit would otherwise select labels, and text outside the canvas, during a drag.
    frame.onmousedown = (event) => event.preventDefault();
    frame.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    frame.onkeyup = () => {
      this.usesKeyboard = true;
      frame.classList.remove("pressed");
      this.draw();
    };
    this.root.onkeydown = (event) => {
      // During a drag, a key could delete the node that is being dragged.
      if (this.gesture || !handleKey(this, event)) return;
      event.preventDefault();
      event.stopPropagation();
      this.edited();
    };
  }

  /** @param {StreamlitComponent<CanvasData>} component */
  receive(component) {
    this.data = component.data;
    if (outbox.receive(component)) {
      drawing.unpaired = [];
      this.gesture = null;
      this.needsFit = true;
      this.select(null);
    }
    this.adoptServerDrawing();
    this.draw();
  }

  /** Take over the server's drawing, if it includes every edit, and nothing is being dragged. */
  adoptServerDrawing() {
    const { tables, aspect, session, revision, acknowledged, editedHere, hasPositions, message } = this.data;
    const version = `${session} ${revision} ${acknowledged}`;
    if (outbox.edits.length || this.gesture || version === this.adoptedVersion) return;
    this.adoptedVersion = version;
    drawing.load(tables);
    if (message) this.message = message.text;
    if (this.selected && drawing.find(this.selected)) this.fields.showValues(message?.field);
    const isOutOfView = !hasPositions || !tables.nodes.every((node) => this.view.shows(node));
    if (this.needsFit || (!editedHere && isOutOfView)) {
      this.view.aspect = aspect;
      this.view.fit(tables.nodes);
    }
    this.needsFit = false;
  }

  /** @param {string} [error] */
  edited(error) {
    this.message = error;
    this.adoptServerDrawing();
    this.draw();
  }

  /** @param {"undo" | "redo" | "tidy" | "clear"} action */
  command(action) {
    this.needsFit = action === "tidy";
    outbox.send({ action });
    this.edited();
  }

  clear() {
    drawing.load({ nodes: [], arcs: [], commodities: [] });
    this.view.aspect = 1;
    this.view.fit([]);
    this.command("clear");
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

  focus() {
    this.view.frame.focus({ preventScroll: true });
  }

  /** @param {SelectedItem | null} item */
  select(item) {
    this.selected = item;
    this.fields.show(item);
  }

  /** @param {string} tail */
  startArc(tail) {
    this.arcTail = tail;
  }

  /** Add the waiting arc if `head` is another node, or else cancel it. @param {SelectedItem | null} head */
  finishArc(head) {
    const tail = this.arcTail;
    this.arcTail = null;
    if (tail !== null && head?.table === "nodes" && head.id !== tail) this.select(drawing.addArc(tail, head.id));
  }

  /** @param {PointerEvent} event */
  press(event) {
    // A context menu swallows the release, and a second finger would take over the first one's gesture.
    if (event.button || !event.isPrimary) return;
    const target = /** @type {Element} */ (event.target);
    const { table, id } = target.closest("g")?.dataset ?? {};
    const item = /** @type {SelectedItem | null} */ (table ? { table, id } : null);
    const fromHandle = target.classList.contains("handle");
    this.gesture = { pointerId: event.pointerId, item, fromHandle, last: this.view.pointer(event), moved: false };
    this.usesKeyboard = false;
    // Focus that a script gives would otherwise show the keyboard's ring after a click.
    this.view.frame.classList.add("pressed");
    this.view.frame.setPointerCapture(event.pointerId);
    const wasSelected = item && this.selected?.table === item.table && this.selected.id === item.id;
    // This ends an edit in a field, which may rename the very item that was pressed.
    this.focus();
    if (wasSelected) this.gesture.item = this.selected;
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const { gesture, view } = this;
    if (gesture?.pointerId !== event.pointerId) return;
    const pointer = view.pointer(event);
    const by = { x: pointer.x - gesture.last.x, y: pointer.y - gesture.last.y };
    gesture.moved ||= Math.hypot(by.x, by.y) > 5;
    if (!gesture.moved) return;
    gesture.last = pointer;
    if (gesture.item?.table !== "nodes") view.pan(by);
    else if (!gesture.fromHandle) Object.assign(drawing.node(gesture.item.id), view.toNetwork(pointer));
    this.draw();
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (this.gesture?.pointerId !== event.pointerId) return;
    const { item, fromHandle, moved } = this.gesture;
    const pointer = this.view.pointer(event);
    // A touch screen sends no double-click, so two taps are recognised here.
    const { lastTap } = this;
    const isQuick = lastTap && event.timeStamp - lastTap.time < DOUBLE_TAP_MILLISECONDS;
    const isDoubleTap = !moved && isQuick && isNear(lastTap, pointer);
    this.lastTap = moved || isDoubleTap ? null : { ...pointer, time: event.timeStamp };
    this.gesture = null;
    if (moved && item && fromHandle) {
      this.startArc(item.id);
      this.finishArc(this.nodeNear(pointer));
    } else if (moved && item?.table === "nodes") drawing.moveNode(item.id, this.view.toNetwork(pointer));
    else if (!moved && this.arcTail) this.finishArc(item);
    else if (isDoubleTap && !item) this.select(drawing.addNode(this.view.toNetwork(pointer)));
    else if (!moved) this.select(item);
    this.edited();
  }

  /** The nearest node, or null if none passes `isNear`. @param {Spot} spot @returns {SelectedItem | null} */
  nodeNear(spot) {
    const centres = drawing.tables.nodes.map((node) => ({ id: node.id, ...this.view.toSvg(node) }));
    const [nearest] = centres.sort((a, b) => distance(a, spot) - distance(b, spot));
    return nearest && isNear(nearest, spot) ? { table: "nodes", id: nearest.id } : null;
  }

  draw() {
    const { gesture, view } = this;
    if (this.selected && !drawing.find(this.selected)) this.select(null);
    if (this.arcTail && !drawing.node(this.arcTail)) this.arcTail = null;
    const tail = gesture?.fromHandle && gesture.moved && gesture.item;
    const newArc = tail ? [drawing.node(tail.id), view.toNetwork(gesture.last)] : undefined;
    paint({ drawing, view, selected: this.selected, marks: this.data.marks, newArc });
    this.fields.showButtons();
    this.undoButton.disabled = !this.data.canUndo && !outbox.edits.length;
    this.redoButton.disabled = !this.data.canRedo;
    const hint = this.message ?? `${this.usesKeyboard ? this.selectionInWords() : ""}${this.nextStep()}`;
    // Setting the same text again would have a screen reader repeat it.
    if (this.hint.textContent !== hint) this.hint.textContent = hint;
    this.hint.classList.toggle("message", Boolean(this.message));
  }

  selectionInWords() {
    const item = this.selected && drawing.find(this.selected);
    if (!item) return "";
    if (!("tail" in item)) return `Node ${item.id}. `;
    return `Arc from ${item.tail} to ${item.head}, capacity ${item.capacity}, transit time ${item.transit}. `;
  }

  nextStep() {
    if (this.arcTail) {
      const how = this.usesKeyboard ? "Select its head with the arrow keys and press Enter" : "Now click its head";
      return `The new arc starts at ${shortName(this.arcTail)}. ${how}.`;
    }
    if (drawing.unpaired.length) {
      const missing = drawing.unpaired[0].role === "source" ? "sink" : "source";
      const names = drawing.unpaired.map(({ id }) => shortName(id));
      return `Now select another node and make it the ${missing} for ${names.join("; then one for ")}.`;
    }
    if (!this.usesKeyboard) return POINTER_HINT;
    return this.selected ? "Tab leads to its fields." : KEYBOARD_HINT;
  }
}

/** @param {Spot} one @param {Spot} other */
const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
/** @param {Spot} one @param {Spot} other */
const isNear = (one, other) => distance(one, other) < NODE_RADIUS + 10;

export default editorComponent(Canvas);
