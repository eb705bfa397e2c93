// Presentation's keys, and its buttons. "Menu" lays the app's own sidebar and menu over the figure.

import { pageClock } from "./clock.js";
import { catchMovingKeys, isInDialog, isTypedIn, moveOf } from "./keys.js";
import { hasOpenPopup, isScriptRunning } from "./streamlit.js";

/**
 * @typedef {object} PresentingData
 * @property {string} page
 * @property {number} choices How many options the user has changed so far.
 * @property {string | null} previous The title of the view before this one in the sequence.
 * @property {string | null} next The title of the view after it.
 */
/** @typedef {StreamlitComponent<PresentingData>} PresentingBar */

// After this time the keys work again, in case the request for another view was lost.
const LONGEST_WAIT_MILLISECONDS = 10_000;

function isPageLoading() {
  const undrawn = [...document.querySelectorAll(".mcf-chart:not([data-drawn])")];
  return isScriptRunning() || undrawn.some((chart) => chart.clientWidth > 0 && !chart.closest("details:not([open])"));
}

/** @param {EventTarget | null} target */
function takesLetters(target) {
  return isTypedIn(target) && !(target instanceof HTMLInputElement && target.type === "number");
}

class Presenter {
  /** @param {PresentingBar} component */
  constructor(component) {
    this.component = component;
    this.element = document.createElement("div");
    this.element.className = "mcf-presenting";
    this.menu = this.addButton("Menu", "M", () => this.showMenu(!this.menuIsOpen));
    this.addButton("Leave", "Esc", () => this.leave());
    const backdrop = this.element.appendChild(document.createElement("div"));
    Object.assign(backdrop, { className: "mcf-backdrop", onclick: () => this.showMenu(false) });
    this.showMenu(false);
    /** @type {{stage: Element | null, since: number} | null} The view that is being left. */
    this.leaving = null;
    this.nextButton = document.createElement("button");
    Object.assign(this.nextButton, { type: "button", className: "mcf-next-view", onclick: () => this.switchView(1) });
    // The clock tells its listeners of each new view, whose bar then needs the button.
    pageClock().listeners.add(() => this.placeNextButton());
    window.addEventListener("keydown", (event) => this.onKey(event), true);
    catchMovingKeys(() => this.drivesTheClock, (by, event) => this.move(by, event.repeat));
  }

  /**
   * @param {string} name
   * @param {string} key
   * @param {() => void} act
   */
  addButton(name, key, act) {
    const button = this.element.appendChild(document.createElement("button"));
    Object.assign(button, { type: "button", textContent: `${name} `, onclick: act });
    button.appendChild(document.createElement("kbd")).textContent = key;
    return button;
  }

  get menuIsOpen() {
    return this.menu.ariaExpanded === "true";
  }

  /** False on the tour, where the keys turn the cards and the cards set the clock. */
  get drivesTheClock() {
    const { page, previous, next } = this.component.data;
    const canMove = Boolean(previous || next || document.querySelector(".mcf-clock"));
    return this.element.isConnected && page !== "tour" && canMove;
  }

  /** Whether the next view was asked for and has not come yet. A second press would skip it. */
  get isLeavingView() {
    return Boolean(this.leaving?.stage?.isConnected && performance.now() - this.leaving.since < LONGEST_WAIT_MILLISECONDS);
  }

  /** @param {boolean} open */
  showMenu(open) {
    this.menu.setAttribute("aria-expanded", String(open));
  }

  /**
   * Moves the clock by a step. From its first or last step, goes to the neighbouring view instead.
   * @param {number} by
   * @param {boolean} isHeld A key that is held down stops at the end of the view.
   */
  move(by, isHeld) {
    const [clock, { previous, next }] = [pageClock(), this.component.data];
    const hasClock = document.querySelector(".mcf-clock") !== null;
    if (this.isLeavingView || (!hasClock && isPageLoading())) return;
    const staysInView = hasClock && (by > 0 ? !clock.isAtEnd : clock.place > 0);
    if (staysInView) {
      clock.stopAt(clock.place + by);
    } else if ((by > 0 ? next : previous) && !isHeld) {
      this.switchView(by);
    }
  }

  /**
   * Goes to the next or the previous view, at the clock's step. Little flows at the last step, so
   * from there the next view opens at the step that shows it best. The previous one opens at its end.
   * @param {number} by
   */
  switchView(by) {
    const clock = pageClock();
    if (clock.steps.length && by < 0) clock.chosen = clock.steps.at(-1) ?? 0;
    else if (clock.steps.length && clock.isAtEnd) clock.chosen = null;
    clock.pause();
    this.leaving = { stage: document.querySelector(".mcf-leads"), since: performance.now() };
    this.component.setTriggerValue("switched", by);
  }

  placeNextButton() {
    const [bar, { previous, next }] = [document.querySelector(".mcf-clock"), this.component.data];
    const label = next ? `Next: ${next} →` : "Last view";
    this.nextButton.disabled = !next;
    if (this.nextButton.textContent !== label) this.nextButton.textContent = label;
    if (!next && !previous) this.nextButton.remove();
    else if (this.nextButton.parentElement !== bar) bar?.append(this.nextButton);
  }

  leave() {
    this.component.setTriggerValue("left", true);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!this.element.isConnected || event.altKey || event.ctrlKey || event.metaKey) return;
    if (isInDialog(event.target)) return;
    if (event.key === "Escape" && !hasOpenPopup()) {
      if (this.menuIsOpen) this.showMenu(false);
      else this.leave();
    } else if (["m", "M"].includes(event.key) && !takesLetters(event.target)) {
      event.preventDefault();
      this.showMenu(!this.menuIsOpen);
    } else if (moveOf(event)) {
      this.showMenu(false);
      // Even where there is nothing to move, the key must not change the rule.
      if (document.activeElement?.closest(".st-key-presenting-bar")) event.stopPropagation();
    }
  }

  /**
   * Takes the data of a new run. Entering Presentation, or choosing a page or an option, closes the menu.
   * @param {PresentingBar} component
   */
  follow(component) {
    const [before, now] = [this.component.data, component.data];
    if (!this.element.isConnected || before.page !== now.page || before.choices !== now.choices) this.showMenu(false);
    this.component = component;
    this.placeNextButton();
    if (this.element.parentElement !== component.parentElement) component.parentElement.append(this.element);
  }
}

/** @param {PresentingBar} component */
export default function (component) {
  const store = /** @type {Window & {mcfPresenter?: Presenter}} */ (window);
  (store.mcfPresenter ??= new Presenter(component)).follow(component);
}
