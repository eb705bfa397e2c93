// Resets or plays the clock on each screen of the tour, and restores the user's step on leaving it.

import { pageClock } from "./clock.js";

/** @typedef {{screen: number, plays: boolean}} TourScreen */

class TourClock {
  /** @param {() => void} onEnd */
  constructor(onEnd) {
    this.clock = pageClock();
    this.usersStep = this.clock.chosen;
    this.path = location.pathname;
    this.onEnd = onEnd;
    /** @type {TourScreen | null} */
    this.waitingFor = null;
    this.screen = -1;
    // Streamlit has no event for a drawn figure or for leaving a page, so the document is observed.
    this.changes = new MutationObserver(() => this.checkPage());
    this.changes.observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-drawn"] });
  }

  /** @param {TourScreen} next */
  show(next) {
    if (next.screen === this.screen) return;
    this.screen = next.screen;
    this.waitingFor = next;
    this.clock.chosen = null;
    this.clock.pause();
    this.checkPage();
  }

  checkPage() {
    if (location.pathname !== this.path) {
      this.end();
    } else if (document.querySelector(`.mcf-chart[data-drawn][data-name="tour-${this.waitingFor?.screen}"]`)) {
      const plays = this.waitingFor?.plays && !matchMedia("(prefers-reduced-motion)").matches;
      this.waitingFor = null;
      if (plays) this.clock.play();
    }
  }

  end() {
    this.changes.disconnect();
    this.clock.chosen = this.usersStep;
    this.clock.pause();
    this.onEnd();
  }
}

/** @param {StreamlitComponent<TourScreen>} component */
export default function ({ data }) {
  const store = /** @type {Window & {mcfTour?: TourClock}} */ (window);
  (store.mcfTour ??= new TourClock(() => delete store.mcfTour)).show(data);
}
