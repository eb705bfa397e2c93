// Moves a Walk (mcf_core/ui/learning/walk.py) by the keys and by the Play timer, keeps the keyboard
// focus on its controls, and announces each step's sentence.

import { announce } from "./announce.js";
import { catchMovingKeys } from "./keys.js";

const MILLISECONDS_A_STEP = 4000;
const WALK_CONTROLS = ".st-key-tour-controls, .st-key-step-controls";

/**
 * @typedef {StreamlitComponent<{walk: string, place: number, moved: number, playing: boolean, sentence: string}>} StepKeys
 * @typedef {{component: StepKeys, sum: number, timer?: number}} Stepping
 */

/**
 * Sends the running sum of all moves, so that none is lost when Streamlit merges several into one run.
 * @param {Stepping} stepping
 * @param {number} by
 */
function moveSteps(stepping, by) {
  const { component } = stepping;
  if (!component.parentElement.isConnected) return;
  stepping.sum += by;
  component.setStateValue("moved", { walk: component.data.walk, sum: stepping.sum, at: performance.now() });
}

/**
 * Whether a key belongs to one of the tour's sliders. In Presentation the keys always turn the cards.
 * @param {KeyboardEvent} event
 */
function movesTourSlider({ key, target }) {
  const isOnSlider = target instanceof Element && target.closest(".st-key-tour-sliders") !== null;
  return isOnSlider && key.startsWith("Arrow") && !document.querySelector(".mcf-presenting");
}

/**
 * Streamlit replaces or disables the focused control on some steps, which sends a keyboard user back to
 * the top of the page. The focus then goes to the forward button, or to Back on the last step.
 */
function keepFocusOnControls() {
  /** @type {Element | null} */
  let focused = null;
  const observer = new MutationObserver(() => {
    if (!focused || (focused.isConnected && !focused.matches(":disabled"))) return;
    if (![document.body, focused].includes(document.activeElement ?? focused)) return;
    const button = ["next", "back"].map((name) => document.querySelector(`.st-key-walk-${name} button:enabled`)).find(Boolean);
    if (button instanceof HTMLElement) button.focus({ preventScroll: true });
  });
  /** @param {EventTarget | null} target */
  function watch(target) {
    focused = target instanceof Element && target.closest(WALK_CONTROLS) && !target.closest("a") ? target : null;
    if (focused) observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["disabled"] });
    else observer.disconnect();
  }
  document.addEventListener("focusin", ({ target }) => watch(target));
  document.addEventListener("pointerdown", ({ target }) => target instanceof Element && !target.closest(WALK_CONTROLS) && watch(null));
}

/**
 * Adds the listeners once for the page's lifetime, so that no key is lost between two runs of the component.
 * @param {StepKeys} component
 */
function startStepping(component) {
  const stepping = { component, sum: component.data.moved };
  catchMovingKeys(
    (event) => stepping.component.parentElement.isConnected && !movesTourSlider(event),
    (by) => moveSteps(stepping, by),
  );
  keepFocusOnControls();
  return stepping;
}

/** @param {StepKeys} component */
export default function (component) {
  const store = /** @type {Window & {mcfStepping?: Stepping}} */ (window);
  /** @type {Stepping} */
  const stepping = (store.mcfStepping ??= startStepping(component));
  if (stepping.component.data.walk !== component.data.walk) stepping.sum = component.data.moved;
  // Play would flood a screen reader, so only the step at which it stops is announced.
  const [before, now] = [stepping.component.data, component.data];
  if (!now.playing && (before.playing || before.sentence !== now.sentence)) announce(now.sentence);
  stepping.component = component;
  // This function runs again with each new place, and so sets the next timer.
  clearTimeout(stepping.timer);
  if (component.data.playing) {
    stepping.timer = setTimeout(() => moveSteps(stepping, 1), MILLISECONDS_A_STEP);
  }
}
