// Moves along a walk (mcf_core/ui/learning/walk.py): by keys, and by itself on Play.

import { catchMovingKeys } from "./keys.js";

const MILLISECONDS_A_STEP = 4000;

/**
 * @typedef {StreamlitComponent<{walk: string, place: number, moved: number, playing: boolean}>} StepKeys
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
  component.setStateValue("moved", { walk: component.data.walk, sum: stepping.sum, at: performance.now() });
}

/**
 * In Presentation the keys turn the cards whatever was clicked last.
 * @param {KeyboardEvent} event
 */
function movesTourSlider({ key, target }) {
  const isOnSlider = target instanceof Element && target.closest(".st-key-tour-sliders") !== null;
  return isOnSlider && key.startsWith("Arrow") && !document.querySelector(".mcf-presenting");
}

/**
 * One listener stays for good. Between two runs of the component, keys would otherwise be lost.
 * @param {StepKeys} component
 */
function startStepping(component) {
  const stepping = { component, sum: component.data.moved };
  catchMovingKeys(
    (event) => stepping.component.parentElement.isConnected && !movesTourSlider(event),
    (by) => moveSteps(stepping, by),
  );
  return stepping;
}

/** @param {StepKeys} component */
export default function (component) {
  const store = /** @type {Window & {mcfStepping?: Stepping}} */ (window);
  /** @type {Stepping} */
  const stepping = (store.mcfStepping ??= startStepping(component));
  if (stepping.component.data.walk !== component.data.walk) stepping.sum = component.data.moved;
  stepping.component = component;
  // This function runs again with each new place, and so sets the next timer.
  clearTimeout(stepping.timer);
  if (component.data.playing) {
    stepping.timer = setTimeout(() => moveSteps(stepping, 1), MILLISECONDS_A_STEP);
  }
}
