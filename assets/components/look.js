// A figure's colours and sizes, suited to the page that it is on.

// The light colours of mcf_core/figures/style.py, and what stands in for them on a dark page.
/** @type {Record<string, string>} */
const DARK_TWINS = {
  "#262730": "#f2f3f7",
  "#ffffff": "#0e1117",
  "#e3e5ea": "#262a34",
  "#b9bdc6": "#555a66",
  "#f3e9b8": "#57502a",
  "#ffe14d": "#857214",
  "#f5c089": "#65357f",
  "#ee7b51": "#b5367a",
  "#c53270": "#fb8861",
  "#51127c": "#fcf0a8",
};

/** @typedef {{dark: boolean, zoom: number}} Look */

/** @param {Element} element */
export function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g) ?? [];
  return Number(red) + Number(green) + Number(blue) > 384;
}

/**
 * A copy in which only colours, type sizes and line widths differ; users' text never does.
 * @param {any} value
 * @param {Look} look
 * @returns {any}
 */
export function restyled(value, look, key = "", parent = "") {
  const isColour = key.includes("color") || key === "shadow" || key === "boxed";
  const isSize =
    (key === "size" && parent.endsWith("font")) ||
    (parent === "marker" && (key === "size" || key === "standoff")) ||
    (parent === "line" && key === "width");
  if (Array.isArray(value)) {
    const isData = !isColour && !isSize && (key === "customdata" || !(value[0] instanceof Object));
    return isData ? value : value.map((item) => restyled(item, look, key, parent));
  }
  if (value instanceof Object) {
    const entries = Object.entries(value);
    return Object.fromEntries(entries.map(([name, each]) => [name, restyled(each, look, name, key)]));
  }
  if (look.dark && (isColour || key === "fill") && typeof value === "string") {
    return value.replace(/#[\da-f]{6}/g, (colour) => DARK_TWINS[colour] ?? colour);
  }
  return isSize && typeof value === "number" ? value * look.zoom : value;
}
