// Moves through Step by step: by the arrow keys, by a clicker's page keys, and by itself on Play.

/** @type {Record<string, number>} */
const STEP_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const MILLISECONDS_A_STEP = 4000;

/**
 * A closed list keeps the focus after a choice, but nobody is typing in it.
 * @param {EventTarget | null} target
 */
function takesTyping(target) {
  if (!(target instanceof HTMLElement)) return false;
  if (target.role === "combobox") return target.ariaExpanded === "true";
  return target.matches("textarea, input:is([type=text], [type=number], :not([type]))");
}

/**
 * @typedef {StreamlitComponent<{walk: string, place: number, playing: boolean}>} StepKeys
 * @typedef {{component: StepKeys, sum: number, timer?: number}} Stepping
 */

/**
 * The sum of all moves is sent, so that none is lost when several fall into one run.
 * @param {Stepping} stepping
 * @param {number} by
 */
function moveSteps(stepping, by) {
  const { component } = stepping;
  if (!component.parentElement.isConnected) return;
  stepping.sum += by;
  component.setStateValue("moved", { walk: component.data.walk, sum: stepping.sum });
}

/**
 * One listener stays for good. Between two runs of the component, keys would otherwise be lost.
 * @param {StepKeys} component
 */
function startStepping(component) {
  const stepping = { component, sum: 0 };
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!(event.key in STEP_KEYS) || modified || takesTyping(event.target)) return;
    if (!stepping.component.parentElement.isConnected) return;
    // Caught on its way down, before a radio button or a slider takes it for its own.
    event.preventDefault();
    event.stopPropagation();
    moveSteps(stepping, STEP_KEYS[event.key]);
  }
  window.addEventListener("keydown", onKey, true);
  return stepping;
}

/** @param {StepKeys} component */
export default function (component) {
  const store = /** @type {Window & {mcfStepping?: Stepping}} */ (window);
  /** @type {Stepping} */
  const stepping = (store.mcfStepping ??= startStepping(component));
  if (stepping.component.data.walk !== component.data.walk) stepping.sum = 0;
  stepping.component = component;
  // This function runs again with each new place, and so sets the next timer.
  clearTimeout(stepping.timer);
  if (component.data.playing) {
    stepping.timer = setTimeout(() => moveSteps(stepping, 1), MILLISECONDS_A_STEP);
  }
}
