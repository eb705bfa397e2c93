// The keys that go forward and back: the arrows, and the page keys that a clicker sends.

/** @type {Record<string, number>} */
const MOVING_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

/**
 * Whether the target is a text field. A closed selectbox is not, although it keeps the focus.
 * @param {EventTarget | null} target
 */
export function isTypedIn(target) {
  if (!(target instanceof HTMLElement)) return false;
  if (target.role === "combobox") return target.ariaExpanded === "true";
  return target.matches("textarea, input:is([type=text], [type=number], :not([type]))");
}

/**
 * Whether the target is in an open table or the what-if's card, which use all keys themselves.
 * @param {EventTarget | null} target
 */
export function isInDialog(target) {
  return target instanceof Element && target.closest("dialog, .st-key-what-if-card") !== null;
}

/** @param {EventTarget | null} target */
function usesArrowKeys(target) {
  return isTypedIn(target) || (target instanceof Element && target.closest("[data-uses-arrow-keys]") !== null);
}

/**
 * 1 for forward, -1 for back, and 0 for any other key.
 * @param {KeyboardEvent} event
 */
export function moveOf(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || isInDialog(event.target)) return 0;
  if (event.key?.startsWith("Arrow") && usesArrowKeys(event.target)) return 0;
  return MOVING_KEYS[event.key] ?? 0;
}

/**
 * Listens in the capture phase, so that a focused radio button or slider does not get the keys.
 * @param {(event: KeyboardEvent) => boolean} isWanted
 * @param {(by: number, event: KeyboardEvent) => void} move
 */
export function catchMovingKeys(isWanted, move) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (!moveOf(event) || !isWanted(event)) return;
    event.preventDefault();
    event.stopPropagation();
    move(moveOf(event), event);
  }
  window.addEventListener("keydown", onKey, true);
}
