// A figure's colours and sizes, suited to the page that it is on.

// The light colours of mcf_core/figures/style.py, and what stands in for them on a dark page.
/** @type {Record<string, string>} */
const DARK_COLOURS = {
  "#262730": "#f2f3f7",
  "#ffffff": "#0e1117",
  "#e3e5ea": "#262a34",
  "#b9bdc6": "#555a66",
  "#f3e9b8": "#57502a",
  "#ffe14d": "#857214",
  "#5b97d5": "#4f86c6",
  "#f0c030": "#7f7634",
  "#e2711d": "#dd8226",
  "#9e1030": "#ff9db4",
  "#66708a": "#8f9ab8",
  "#8c564b": "#a8705f",
  "#117733": "#1f8f4a",
  "#6655bb": "#7d6dd1",
  "#6a3fc8": "#b79cff",
};

/** @typedef {{dark: boolean, zoom: number}} Look */

/** @param {Element} element */
export function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g) ?? [];
  return Number(red) + Number(green) + Number(blue) > 384;
}

/**
 * A deep copy with the colours of the theme, and with text, markers and lines scaled by `zoom`.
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
    return value.replace(/#[\da-f]{6}/g, (colour) => DARK_COLOURS[colour] ?? colour);
  }
  return isSize && typeof value === "number" ? value * look.zoom : value;
}
