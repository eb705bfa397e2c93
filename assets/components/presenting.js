// Presentation's keys, and its buttons. "Menu" lays the app's own sidebar and menu over the figure.

import { pageClock } from "./clock.js";
import { catchMovingKeys, isTypedIn, moveOf } from "./keys.js";

/** @typedef {StreamlitComponent<{page: string, choices: number}>} PresentingBar */

// Lists and dialogs that Esc closes first.
const POPUPS = '[role="dialog"], [role="listbox"], [data-testid="stPopoverBody"]';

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
    const veil = this.element.appendChild(document.createElement("div"));
    Object.assign(veil, { className: "mcf-veil", onclick: () => this.showMenu(false) });
    this.showMenu(false);
    window.addEventListener("keydown", (event) => this.onKey(event), true);
    catchMovingKeys(() => this.drivesTheClock, (by) => this.moveClock(by));
  }

  /**
   * @param {string} name
   * @param {string} key
   * @param {() => void} act
   */
  addButton(name, key, act) {
    const button = this.element.appendChild(document.createElement("button"));
    Object.assign(button, { type: "button", textContent: name, ariaLabel: name, onclick: act });
    button.appendChild(document.createElement("kbd")).textContent = key;
    return button;
  }

  get menuIsOpen() {
    return this.menu.ariaExpanded === "true";
  }

  /** On the tour the keys turn its cards, which set the clock. */
  get drivesTheClock() {
    return this.element.isConnected && this.component.data.page !== "tour" && !!document.querySelector(".mcf-clock");
  }

  /** @param {boolean} open */
  showMenu(open) {
    this.menu.setAttribute("aria-expanded", String(open));
  }

  /** @param {number} by */
  moveClock(by) {
    const clock = pageClock();
    clock.stopAt(clock.place + by);
  }

  leave() {
    this.component.setTriggerValue("left", true);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!this.element.isConnected || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape" && !document.querySelector(POPUPS)) {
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
   * A choice of page, or one in the sidebar, puts the menu away.
   * @param {PresentingBar} component
   */
  follow(component) {
    const [before, now] = [this.component.data, component.data];
    if (before.page !== now.page || before.choices !== now.choices) this.showMenu(false);
    this.component = component;
    if (this.element.parentElement !== component.parentElement) component.parentElement.append(this.element);
  }
}

/** @param {PresentingBar} component */
export default function (component) {
  const store = /** @type {Window & {mcfPresenter?: Presenter}} */ (window);
  (store.mcfPresenter ??= new Presenter(component)).follow(component);
}
