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
 * 1 for forward, -1 for back, and 0 for any other key.
 * @param {KeyboardEvent} event
 */
export function moveOf(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return 0;
  if (event.key?.startsWith("Arrow") && isTypedIn(event.target)) return 0;
  return MOVING_KEYS[event.key] ?? 0;
}

/**
 * Catches the keys on their way down, before a radio button or a slider takes them for its own.
 * @param {(event: KeyboardEvent) => boolean} isWanted
 * @param {(by: number) => void} move
 */
export function catchMovingKeys(isWanted, move) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (!moveOf(event) || !isWanted(event)) return;
    event.preventDefault();
    event.stopPropagation();
    move(moveOf(event));
  }
  window.addEventListener("keydown", onKey, true);
}
