// Figures that move with the clock. mcf_core/figures/timing.py describes the form.

/** @type {Record<string, any>} */
const ARRAY_TYPES = {
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
};

/**
 * Parse JSON from plotly.py, which packs arrays of numbers in Base64.
 * @param {string} text
 */
export function parsePlotlyJson(text) {
  return JSON.parse(text, (key, value) => {
    if (!value?.bdata && value?.bdata !== "") return value;
    if (value.shape) return value;
    const bytes = Uint8Array.from(atob(value.bdata), (letter) => letter.charCodeAt(0));
    return Array.from(new ARRAY_TYPES[value.dtype](bytes.buffer));
  });
}

/**
 * The items of a timed trace that show at a step; null for a trace that does not move.
 * @param {PlotlyJson} trace
 * @param {number} step
 * @returns {number[] | null}
 */
export function itemsAt(trace, step) {
  const { first, last } = trace.meta ?? {};
  if (!first) return null;
  const items = [];
  for (let item = 0; item < first.length; item++) {
    if (first[item] <= step && step <= last[item]) items.push(item);
  }
  return items;
}

/**
 * A copy of a timed trace with only these items; with null, a copy of the whole trace.
 * @param {PlotlyJson} trace
 * @param {number[] | null} items
 * @returns {PlotlyJson}
 */
export function withItems(trace, items) {
  if (!items) return { ...trace };
  const pointsPerItem = trace.x.length / trace.meta.first.length;
  const points = items.flatMap((item) => Array.from({ length: pointsPerItem }, (_, at) => item * pointsPerItem + at));
  /** @type {(value: any) => any} */
  const pick = (value) => {
    if (Array.isArray(value)) {
      // Plotly clears the plot if all redrawn traces are empty, so one null point stays.
      return points.length ? points.map((point) => value[point]) : [null];
    }
    if (!value || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, pick(each)]));
  };
  return { ...pick({ ...trace, meta: null }), meta: { ...trace.meta, first: null, last: null } };
}
