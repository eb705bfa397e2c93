// The part of the plane that the canvas shows, and the conversions between its coordinates.

/** @typedef {import("./canvas-drawing.js").Point} Place */

const FIT_MARGIN = { x: 120, y: 110, crowded: 56 };
const MAX_UNCROWDED_NODES = 16;

export class View {
  /** In the network's units, with y upwards. */
  centre = { x: 0, y: 0 };
  /** SVG units for each unit of the network's y. */
  scale = 100;
  /** The length of a unit of x over that of a unit of y: below 1 for longitude and latitude. */
  aspect = 1;
  /** In SVG units. */
  width = 0;
  height = 0;

  /** @param {HTMLElement} frame @param {SVGSVGElement} svg fills the frame */
  constructor(frame, svg) {
    this.frame = frame;
    this.svg = svg;
  }

  /**
   * Presentation sets --enlarged. The viewBox does the enlarging, and only the frame is measured,
   * because browsers disagree on the size and position of an element under CSS zoom.
   */
  measure() {
    const enlarged = Number(getComputedStyle(this.frame).getPropertyValue("--enlarged")) || 1;
    this.width = this.frame.clientWidth / enlarged;
    this.height = this.frame.clientHeight / enlarged;
    this.svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
  }

  /** From the network's coordinates to the SVG's. @param {Place} place */
  toSvg({ x, y }) {
    return {
      x: this.width / 2 + (x - this.centre.x) * this.scale * this.aspect,
      y: this.height / 2 - (y - this.centre.y) * this.scale,
    };
  }

  /** The inverse of `toSvg`, rounded to the digits that a pixel resolves. @param {Place} place */
  toNetwork({ x, y }) {
    const digits = Math.min(100, Math.max(0, Math.ceil(Math.log10(this.scale))));
    return {
      x: Number((this.centre.x + (x - this.width / 2) / this.scale / this.aspect).toFixed(digits)),
      y: Number((this.centre.y - (y - this.height / 2) / this.scale).toFixed(digits)),
    };
  }

  /** The pointer in the SVG's coordinates. @param {PointerEvent} event */
  pointer({ clientX, clientY }) {
    const box = this.frame.getBoundingClientRect();
    return { x: ((clientX - box.x) / box.width) * this.width, y: ((clientY - box.y) / box.height) * this.height };
  }

  /** Move the picture by a distance in SVG units. @param {Place} by */
  pan({ x, y }) {
    this.centre = { x: this.centre.x - x / this.scale / this.aspect, y: this.centre.y + y / this.scale };
  }

  /** @param {Place} place */
  shows(place) {
    const { x, y } = this.toSvg(place);
    return x > 0 && y > 0 && x < this.width && y < this.height;
  }

  /** Show all these places, with one scale for both axes. @param {Place[]} places */
  fit(places) {
    this.measure();
    const [across, up] = [places.map(({ x }) => x), places.map(({ y }) => y)].map((values) => {
      const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
      return { middle: (low + high) / 2, size: high - low };
    });
    const width = Math.max(this.width - FIT_MARGIN.x, 100);
    const height = Math.max(this.height - (places.length > MAX_UNCROWDED_NODES ? FIT_MARGIN.crowded : FIT_MARGIN.y), 100);
    const scale = Math.min(width / (across.size * this.aspect), height / up.size);
    this.scale = Number.isFinite(scale) ? scale : 100;
    this.centre = { x: across.middle, y: up.middle };
  }
}
