// Turning a 3D figure: by dragging it, or from a short list of views.

/** @typedef {import("./projection.js").View} View */

/** @type {Record<string, View | null>} */
const NAMED_VIEWS = {
  Angled: null,
  Front: { turn: 0, rise: 20 },
  Side: { turn: 55, rise: 25 },
  Above: { turn: 6, rise: 50 },
};

/**
 * @param {HTMLElement} element
 * @param {() => View | null} current Null while the figure cannot be turned.
 * @param {(view: View) => void} turnTo
 */
export function turnByDragging(element, current, turnTo) {
  element.addEventListener("pointerdown", (down) => {
    // The mark tells the click that ends a drag from any other click.
    delete element.dataset.turned;
    const start = current();
    if (!start || down.button || down.target instanceof HTMLSelectElement) return;
    const dragging = new AbortController();
    const { signal } = dragging;
    /** @param {PointerEvent} move */
    const follow = (move) => {
      const [right, below] = [move.clientX - down.clientX, move.clientY - down.clientY];
      if (!element.dataset.turned && Math.hypot(right, below) < 6) return;
      element.dataset.turned = "by dragging";
      const rise = Math.min(88, Math.max(4, start.rise + below / 5));
      turnTo({ turn: start.turn - right / 5, rise });
    };
    window.addEventListener("pointermove", follow, { signal });
    for (const end of ["pointerup", "pointercancel"]) {
      window.addEventListener(end, () => dragging.abort(), { signal });
    }
  });
}

/** @param {(view: View | null) => void} turnTo Null is the opening view. */
export function viewList(turnTo) {
  const list = document.createElement("select");
  list.className = "mcf-views";
  list.setAttribute("aria-label", "Turn the layers");
  list.add(new Option("Drag to turn"));
  for (const name of Object.keys(NAMED_VIEWS)) list.add(new Option(name));
  list.addEventListener("change", () => {
    if (list.selectedIndex) turnTo(NAMED_VIEWS[list.value]);
  });
  return list;
}
