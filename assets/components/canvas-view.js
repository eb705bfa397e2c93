// The part of the plane that the canvas shows.

/** @typedef {import("./canvas-drawing.js").Point} Place */

export class View {
  /** In the network's units, with y upwards. */
  centre = { x: 0, y: 0 };
  /** Pixels per unit. */
  scale = 100;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
  }

  /** Pixels of the screen per unit: Presentation enlarges the whole canvas. */
  get seenScale() {
    return this.scale * Number(getComputedStyle(this.svg).zoom || 1);
  }

  /** @param {Place} place */
  toScreen({ x, y }) {
    return {
      x: this.svg.clientWidth / 2 + (x - this.centre.x) * this.scale,
      y: this.svg.clientHeight / 2 - (y - this.centre.y) * this.scale,
    };
  }

  /** @param {PointerEvent} event */
  toNetwork(event) {
    const box = this.svg.getBoundingClientRect();
    const { seenScale } = this;
    const digits = Math.min(100, Math.max(0, Math.ceil(Math.log10(this.scale))));
    return {
      x: Number((this.centre.x + (event.clientX - box.x - box.width / 2) / seenScale).toFixed(digits)),
      y: Number((this.centre.y - (event.clientY - box.y - box.height / 2) / seenScale).toFixed(digits)),
    };
  }

  /** @param {Place} place */
  shows(place) {
    const { x, y } = this.toScreen(place);
    return x > 0 && y > 0 && x < this.svg.clientWidth && y < this.svg.clientHeight;
  }

  /** @param {Place[]} places */
  fit(places) {
    const [across, up] = [places.map(({ x }) => x), places.map(({ y }) => y)].map((values) => {
      const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
      return { middle: (low + high) / 2, size: high - low };
    });
    const width = Math.max(this.svg.clientWidth - 110, 100);
    const scale = Math.min(width / across.size, 270 / up.size);
    this.scale = Number.isFinite(scale) ? scale : 100;
    this.centre = { x: across.middle, y: up.middle };
  }
}
