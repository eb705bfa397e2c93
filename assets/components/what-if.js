// Places the what-if card (mcf_core/ui/what_if/card.py) beside the click that opened it, moves the
// keyboard's focus into it and back, and closes it on Esc.

/** @typedef {StreamlitComponent<{serial: number | null, css: string}>} Placement */

const CARD = ".st-key-what-if-card";
const OPENER = ".st-key-open-what-if button";
// Pixels between the click and the card, so that the clicked arc stays in view.
const CLEARANCE = 60;

let waitingFrame = 0;

class CardPlacer {
  /** @param {Placement} component */
  constructor(component) {
    this.component = component;
    /** @type {{x: number, y: number, onPicture: boolean} | null} The last click; null after a key. */
    this.pointer = null;
    /** @type {number | null} */
    this.serial = null;
    document.head.appendChild(document.createElement("style")).textContent = component.data.css;
    window.addEventListener("pointerdown", (event) => this.onPointer(event), true);
    window.addEventListener("keydown", (event) => this.onKey(event), true);
  }

  /** @param {PointerEvent} event */
  onPointer({ x, y, target }) {
    this.pointer = { x, y, onPicture: target instanceof Element && Boolean(target.closest(".mcf-chart")) };
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    this.pointer = null;
    const listIsOpen = document.querySelector(`${CARD} [role="combobox"][aria-expanded="true"]`);
    const tableIsOpen = document.querySelector("dialog[open]");
    if (event.key === "Escape" && document.querySelector(CARD) && !listIsOpen && !tableIsOpen) {
      this.component.setTriggerValue("closed", true);
    }
  }

  /** @param {Placement} component */
  follow(component) {
    this.component = component;
    const { serial } = component.data;
    if (serial !== null) whenPresent(CARD, (card) => this.place(card, serial));
    else if (this.serial !== null && !this.pointer) whenPresent(OPENER, (opener) => opener.focus());
    if (serial === null) this.serial = null;
  }

  /**
   * @param {HTMLElement} card
   * @param {number} serial
   */
  place(card, serial) {
    card.setAttribute("role", "dialog");
    card.setAttribute("aria-label", "What if: change an arc or a commodity");
    if (serial === this.serial) return;
    this.serial = serial;
    // Unless it was opened from the picture, the card stands at the top right, off the picture.
    const { x, y } = this.pointer?.onPicture ? this.pointer : { x: Infinity, y: 0 };
    const fitsRight = x + CLEARANCE + card.offsetWidth < innerWidth;
    const left = fitsRight ? x + CLEARANCE : Math.min(x - CLEARANCE - card.offsetWidth, innerWidth);
    document.body.style.setProperty("--what-if-left", `${left}px`);
    document.body.style.setProperty("--what-if-top", `${y - 120}px`);
    card.tabIndex = -1;
    card.focus({ preventScroll: true });
  }
}

/**
 * Call `use` with the first visible match, once there is one. It cancels the previous wait.
 * Streamlit adds one run's elements over several frames.
 * @param {string} selector
 * @param {(element: HTMLElement) => void} use
 */
function whenPresent(selector, use, framesLeft = 300) {
  cancelAnimationFrame(waitingFrame);
  const element = [...document.querySelectorAll(selector)].find((each) => each.getClientRects().length);
  if (element instanceof HTMLElement) use(element);
  else if (framesLeft) waitingFrame = requestAnimationFrame(() => whenPresent(selector, use, framesLeft - 1));
}

/** @param {Placement} component */
export default function (component) {
  const store = /** @type {Window & {mcfCardPlacer?: CardPlacer}} */ (window);
  (store.mcfCardPlacer ??= new CardPlacer(component)).follow(component);
}
