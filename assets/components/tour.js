// Sets the clock for each card of the tour, and gives the user's own step back afterwards.

import { pageClock } from "./clock.js";

/** @typedef {{stop: number, plays: boolean}} TourStop */

class TourClock {
  /** @param {() => void} onEnd */
  constructor(onEnd) {
    this.clock = pageClock();
    this.usersStep = this.clock.chosen;
    this.path = location.pathname;
    this.onEnd = onEnd;
    /** @type {TourStop | null} */
    this.waitingFor = null;
    this.stop = -1;
    // Nothing else says when a figure is drawn, or that the page goes before the next one comes.
    this.changes = new MutationObserver(() => this.look());
    this.changes.observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-drawn"] });
  }

  /** @param {TourStop} stop */
  turnTo(stop) {
    if (stop.stop === this.stop) return;
    this.stop = stop.stop;
    this.waitingFor = stop;
    this.clock.chosen = null;
    this.clock.pause();
    this.look();
  }

  look() {
    if (location.pathname !== this.path) {
      this.end();
    } else if (document.querySelector(`.mcf-chart[data-drawn][data-name="tour-${this.waitingFor?.stop}"]`)) {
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

/** @param {StreamlitComponent<TourStop>} component */
export default function ({ data }) {
  const store = /** @type {Window & {mcfTour?: TourClock}} */ (window);
  (store.mcfTour ??= new TourClock(() => delete store.mcfTour)).turnTo(data);
}
