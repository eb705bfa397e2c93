// The keys that go forward and back: the arrows, and the page keys that a clicker sends.

/** @type {Record<string, number>} */
const MOVING_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

/**
 * A closed list keeps the focus after a choice, but nobody is typing in it.
 * @param {EventTarget | null} target
 */
export function isTypedIn(target) {
  if (!(target instanceof HTMLElement)) return false;
  if (target.role === "combobox") return target.ariaExpanded === "true";
  return target.matches("textarea, input:is([type=text], [type=number], :not([type]))");
}

/**
 * Catches the keys on their way down, before a radio button or a slider takes them for its own.
 * @param {() => boolean} isWanted
 * @param {(by: number) => void} move
 */
export function catchMovingKeys(isWanted, move) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!(event.key in MOVING_KEYS) || modified || !isWanted()) return;
    if (event.key.startsWith("Arrow") && isTypedIn(event.target)) return;
    event.preventDefault();
    event.stopPropagation();
    move(MOVING_KEYS[event.key]);
  }
  window.addEventListener("keydown", onKey, true);
}
