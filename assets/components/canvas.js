// An editor for a network in our JSON form. Names only ever reach the page as text nodes.
const RADIUS = 17;
const HINT = "Double-click to add a node. Drag its dot to another node for an arc. Click to edit.";

function make(parent, tag, attributes = {}, text = "") {
  const drawn = tag === "svg" || parent instanceof SVGElement;
  const element = drawn
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function button(parent, text, action, title = text) {
  return Object.assign(make(parent, "button", { title }, text), { onclick: action });
}

function unusedName(prefix, taken) {
  let number = 1;
  while (taken.includes(prefix + number)) number += 1;
  return prefix + number;
}

const short = (name) => (name.length > 14 ? `${name.slice(0, 13)}…` : name);

class Canvas {
  past = [];
  future = [];
  chosen = null; // {table, id}
  halfTrip = null; // {source} or {sink}: a commodity that still lacks its other end

  constructor(parent, css) {
    this.root = make(parent, "div", { class: "mcf-canvas", tabindex: 0 });
    make(this.root, "style", {}, css);
    const tools = make(this.root, "div", { class: "row" });
    this.undoButton = button(tools, "Undo", () => this.travel(this.past, this.future));
    this.redoButton = button(tools, "Redo", () => this.travel(this.future, this.past));
    button(tools, "Tidy", () => this.component.setTriggerValue("tidy", true), "Tidy the layout");
    button(tools, "+", () => this.zoom(1.25), "Zoom in");
    button(tools, "−", () => this.zoom(0.8), "Zoom out");
    button(tools, "Fit", () => this.fit());
    button(tools, "Clear", () => this.clear(), "Start an empty network");
    this.svg = make(this.root, "svg");
    this.panel = make(this.root, "div", { class: "row" });
    this.hint = make(this.root, "div", { class: "hint", role: "status" });
    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onpointermove = (event) => this.drag(event);
    this.svg.onpointerup = (event) => this.release(event);
    this.svg.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    this.root.onkeydown = (event) => this.key(event);
    new ResizeObserver(() => this.network && this.fit()).observe(this.svg);
  }

  receive(component) {
    const { network, revision, generation, echo } = (this.component = component).data;
    if (!this.network || (revision !== this.revision && !echo)) {
      if (generation !== this.generation) this.past = [];
      else this.past.push(this.saved);
      this.future = [];
      this.adopt(JSON.stringify({ nodes: [], arcs: [], commodities: [], ...network }));
      this.fit();
    }
    Object.assign(this, { revision, generation });
    this.draw();
  }

  adopt(text) {
    Object.assign(this, { saved: text, network: JSON.parse(text), chosen: null, halfTrip: null });
    this.inspect();
  }

  commit() {
    const text = JSON.stringify(this.network);
    if (text !== this.saved) {
      this.past.push(this.saved);
      Object.assign(this, { saved: text, future: [] });
      this.component.setTriggerValue("drawn", JSON.parse(text));
    }
    this.draw();
  }

  travel(from, to) {
    if (!from.length) return;
    to.push(this.saved);
    this.adopt(from.pop());
    this.component.setTriggerValue("drawn", JSON.parse(this.saved));
    this.draw();
  }

  clear() {
    const { format, version } = this.network;
    this.network = { format, version, name: "drawing", nodes: [], arcs: [], commodities: [] };
    this.halfTrip = null;
    this.fit();
    this.choose(null);
    this.commit();
  }

  find = (table, id) => this.network[table].find((item) => item.id === id);

  // The view: `centre` is in the network's units, with y upwards, and `scale` in pixels per unit.
  toScreen = ({ x, y }) => ({
    x: this.svg.clientWidth / 2 + (x - this.centre.x) * this.scale,
    y: this.svg.clientHeight / 2 - (y - this.centre.y) * this.scale,
  });

  toNetwork(event) {
    const box = this.svg.getBoundingClientRect();
    const rounded = (value) => Number(value.toFixed(Math.max(0, Math.ceil(Math.log10(this.scale)))));
    return {
      x: rounded(this.centre.x + (event.clientX - box.x - box.width / 2) / this.scale),
      y: rounded(this.centre.y - (event.clientY - box.y - box.height / 2) / this.scale),
    };
  }

  fit() {
    const [across, up] = ["x", "y"].map((axis) => {
      const values = this.network.nodes.length ? this.network.nodes.map((node) => node[axis]) : [0];
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, size: high - low };
    });
    const width = Math.max(this.svg.clientWidth - 110, 100);
    const scale = Math.min(width / across.size, 270 / up.size);
    this.scale = Number.isFinite(scale) ? scale : 100;
    this.centre = { x: across.middle, y: up.middle };
    this.draw();
  }

  zoom(factor) {
    this.scale *= factor;
    this.draw();
  }

  press(event) {
    this.root.focus({ preventScroll: true }); // also ends an edit in a field
    const { table, id } = event.target.closest?.("g")?.dataset ?? {};
    const linking = event.target.classList.contains("handle");
    this.gesture = { table, id, linking, start: event, centre: this.centre };
    this.svg.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const gesture = this.gesture;
    if (gesture?.start.pointerId !== event.pointerId) return;
    const [dx, dy] = [event.clientX - gesture.start.clientX, event.clientY - gesture.start.clientY];
    if (!(gesture.moved ||= Math.hypot(dx, dy) > 5)) return;
    if (gesture.linking) gesture.tip = this.toNetwork(event);
    else if (gesture.table === "nodes") Object.assign(this.find("nodes", gesture.id), this.toNetwork(event));
    else this.centre = { x: gesture.centre.x - dx / this.scale, y: gesture.centre.y + dy / this.scale };
    this.draw();
  }

  release(event) {
    if (!this.gesture) return;
    const { table, id, linking, moved } = this.gesture;
    const at = this.toNetwork(event);
    const near = (point) => Math.hypot(point.x - at.x, point.y - at.y) * this.scale < RADIUS + 10;
    const head = linking && moved && this.network.nodes.find(near);
    // Told from the taps themselves, since a touch screen sends no double-click.
    const again = !moved && event.timeStamp - this.tap?.time < 500 && near(this.tap);
    this.tap = moved || again ? null : { ...at, time: event.timeStamp };
    this.gesture = null;
    if (head && head.id !== id) this.add("arcs", "e", { tail: id, head: head.id, capacity: 1, transit: 1 });
    else if (again && !table) this.add("nodes", "v", at);
    else if (!moved) this.choose(table ? { table, id } : null);
    this.commit();
  }

  add(table, prefix, fields) {
    const id = unusedName(prefix, this.network[table].map((item) => item.id));
    this.network[table].push({ id, ...fields });
    this.choose({ table, id });
  }

  key(event) {
    if (event.target.tagName === "INPUT") return;
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (event.key === "Delete" || event.key === "Backspace") this.remove();
    else if (letter === "y" || (letter === "z" && event.shiftKey)) this.travel(this.future, this.past);
    else if (letter === "z") this.travel(this.past, this.future);
  }

  remove() {
    if (!this.chosen) return;
    const { network, chosen } = this;
    network[chosen.table] = network[chosen.table].filter((item) => item.id !== chosen.id);
    const exist = (...ids) => ids.every((id) => this.find("nodes", id));
    network.arcs = network.arcs.filter((arc) => exist(arc.tail, arc.head));
    network.commodities = network.commodities.filter((each) => exist(each.source, each.sink));
    if (!exist(...Object.values(this.halfTrip ?? {}))) this.halfTrip = null;
    this.choose(null);
    this.commit();
  }

  choose(chosen) {
    this.chosen = chosen;
    this.inspect();
  }

  // `apply` returns a complaint if it does not take the value.
  field(name, attributes, value, apply) {
    const input = make(make(this.panel, "label", {}, name), "input", attributes);
    input[attributes.type === "checkbox" ? "checked" : "value"] = value;
    input.onchange = () => {
      const complaint = apply(input);
      this.commit();
      if (complaint) this.hint.textContent = `${complaint} The last value stays in use.`;
    };
  }

  inspect() {
    this.panel.replaceChildren();
    const item = this.chosen && this.find(this.chosen.table, this.chosen.id);
    if (!item) return;
    this.field("Name", {}, item.id, (input) => this.rename(item, input.value.trim()));
    const isArc = this.chosen.table === "arcs";
    for (const [label, key, step] of isArc ? [["Capacity", "capacity", "any"], ["Transit time", "transit", 1]] : []) {
      this.field(label, { type: "number", min: 0, max: step === 1 ? 1e9 : 1e100, step, required: "" }, item[key] ?? 0, (input) => {
        if (!input.validity.valid) return `${label} must be a ${step === 1 ? "whole " : ""}number from 0 up.`;
        item[key] = input.valueAsNumber;
      });
    }
    if (!isArc) {
      this.field("Storage", { type: "checkbox" }, item.storage, (input) => void (item.storage = input.checked));
      for (const role of ["source", "sink"]) button(this.panel, `Make ${role}`, () => this.cast(item.id, role));
      for (const trip of this.network.commodities.filter((each) => [each.source, each.sink].includes(item.id)).slice(0, 3)) {
        button(this.panel, `Drop ${short(trip.name)}`, () => {
          this.network.commodities = this.network.commodities.filter((each) => each !== trip);
          this.inspect();
          this.commit();
        });
      }
    }
    button(this.panel, "Delete", () => this.remove());
  }

  rename(item, id) {
    const { table } = this.chosen;
    if (!id || (id !== item.id && this.find(table, id))) return "Give a name that no other has.";
    const users = table === "nodes" ? [...this.network.arcs, ...this.network.commodities, this.halfTrip ?? {}] : [];
    for (const user of users) {
      for (const end of ["tail", "head", "source", "sink"]) if (user[end] === item.id) user[end] = id;
    }
    item.id = this.chosen.id = id;
  }

  cast(id, role) {
    const trip = { ...this.halfTrip, [role]: id };
    const whole = trip.source && trip.sink && trip.source !== trip.sink;
    const { commodities } = this.network;
    if (whole) commodities.push({ name: unusedName("k", commodities.map((each) => each.name)), ...trip });
    this.halfTrip = whole ? null : { [role]: id };
    this.inspect();
    this.commit();
  }

  draw() {
    if (!this.centre) return;
    this.svg.replaceChildren();
    this.network.arcs.forEach((arc) => this.drawArc(arc));
    if (this.gesture?.tip) {
      const [from, to] = [this.find("nodes", this.gesture.id), this.gesture.tip].map(this.toScreen);
      make(this.svg, "path", { class: "line", "stroke-dasharray": 5, d: `M${from.x} ${from.y}L${to.x} ${to.y}` });
    }
    this.network.nodes.forEach((node) => this.drawNode(node));
    this.undoButton.disabled = !this.past.length;
    this.redoButton.disabled = !this.future.length;
    const missing = this.halfTrip?.source ? "sink" : "source";
    this.hint.textContent = this.halfTrip ? `Now click another node and make it the ${missing}.` : HINT;
  }

  group(table, id) {
    const chosen = this.chosen?.table === table && this.chosen.id === id;
    return make(this.svg, "g", { "data-table": table, "data-id": id, class: chosen ? "chosen" : "" });
  }

  drawArc(arc) {
    const [from, to] = [arc.tail, arc.head].map((id) => this.toScreen(this.find("nodes", id)));
    const between = (tail, head) => this.network.arcs.filter((each) => each.tail === tail && each.head === head);
    const twins = between(arc.tail, arc.head);
    const lane = twins.indexOf(arc) + (between(arc.head, arc.tail).length ? 0.5 : (1 - twins.length) / 2);
    const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
    const right = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
    const aside = (by) => ({ x: (from.x + to.x) / 2 + right.x * by, y: (from.y + to.y) / 2 + right.y * by });
    const loop = arc.tail === arc.head;
    const bend = loop ? { x: to.x + 45, y: to.y - 70 } : aside(50 * lane);
    const curve = `${loop ? `C${to.x - 45} ${bend.y} ` : "Q"}${bend.x} ${bend.y}`;
    const group = this.group("arcs", arc.id);
    for (const kind of ["reach", "line"]) make(group, "path", { class: kind, d: `M${from.x} ${from.y}${curve} ${to.x} ${to.y}` });
    const angle = (Math.atan2(to.y - bend.y, to.x - bend.x) * 180) / Math.PI;
    const transform = `translate(${to.x} ${to.y}) rotate(${angle}) translate(${-RADIUS} 0)`;
    make(group, "path", { d: "M0 0L-12 -5V5Z", fill: "currentColor", transform });
    if (this.network.arcs.length <= 30) {
      const spot = loop ? { x: to.x, y: to.y - 64 } : aside(25 * lane + (lane > 0 ? 1 : -1) * (12 + 22 * Math.abs(right.x)));
      make(group, "text", spot, `u=${Number(arc.capacity.toPrecision(4))} τ=${arc.transit ?? 0}`);
    }
  }

  drawNode(node) {
    const { x, y } = this.toScreen(node);
    const group = this.group("nodes", node.id);
    const size = { width: 2 * RADIUS, height: 2 * RADIUS, rx: node.storage ? 3 : RADIUS };
    make(group, "rect", { class: "node", x: x - RADIUS, y: y - RADIUS, ...size });
    make(group, "text", { x, y: node.id.length > 3 ? y - RADIUS - 10 : y }, short(node.id));
    make(group, "circle", { class: "handle", cx: x + RADIUS - 1, cy: y + RADIUS - 5, r: 5 });
    const trips = [...this.network.commodities, { name: "new", ...this.halfTrip }];
    const own = trips.filter((trip) => trip.source === node.id || trip.sink === node.id);
    own.slice(0, this.network.arcs.length <= 30 ? 3 : 0).forEach((trip, line) => {
      const [colour, glyph] = this.component.data.marks[trips.indexOf(trip)] ?? ["grey", "○"];
      const label = make(group, "text", { x, y: y + RADIUS + 13 + 16 * line });
      make(label, "tspan", { fill: colour }, `${glyph} `);
      make(label, "tspan", {}, `${short(trip.name)} ${trip.source === node.id ? "starts" : "ends"}`);
    });
  }
}

export default function (component) {
  const { parentElement, data } = component;
  if (!parentElement.querySelector(".mcf-canvas")) parentElement.canvas = new Canvas(parentElement, data.css);
  parentElement.canvas.receive(component);
}
