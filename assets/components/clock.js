// The page's one clock, and its controls. It runs in the browser, with no round trip to the server.

/** @typedef {(step: number, glide: number) => void} ClockListener */

export class Clock {
  constructor() {
    /** @type {number[]} The steps that it can show. */
    this.steps = [];
    /** The index of the current step in `steps`. */
    this.place = 0;
    /** @type {number | null} The step that the user chose, which is kept across pages. */
    this.chosen = null;
    /** @type {Set<ClockListener>} */
    this.listeners = new Set();
    /** @type {ReturnType<typeof setInterval> | undefined} */
    this.timer = undefined;
  }

  get step() {
    return this.steps[this.place] ?? 0;
  }

  /** Whether the last step is shown. Also true for a static problem, which has no steps. */
  get isAtEnd() {
    return this.place >= this.steps.length - 1;
  }

  /** Milliseconds for a step during Play: long enough to read its sentence, unless there are many. */
  get pace() {
    return this.steps.length <= 16 ? 1300 : 400;
  }

  /**
   * Switches to another view's steps, and goes to the chosen step or the nearest to it.
   * @param {number[]} steps
   * @param {number} opening The step to show if the user has not chosen one.
   */
  setSteps(steps, opening) {
    this.steps = steps;
    this.place = this.placeOf(this.chosen ?? opening);
    this.pause();
  }

  /** @param {number} step */
  placeOf(step) {
    const place = this.steps.findIndex((each) => each >= step);
    return place < 0 ? Math.max(0, this.steps.length - 1) : place;
  }

  /** @param {number} place */
  moveTo(place) {
    this.place = Math.max(0, Math.min(place, this.steps.length - 1));
    this.chosen = this.step;
    this.notifyListeners();
  }

  /**
   * Stops Play, and goes to the step with this index.
   * @param {number} place
   */
  stopAt(place) {
    clearInterval(this.timer);
    this.timer = undefined;
    this.moveTo(place);
  }

  play() {
    if (this.timer) return;
    this.timer = setInterval(() => {
      if (this.place >= this.steps.length - 2) this.stopAt(this.place + 1);
      else this.moveTo(this.place + 1);
    }, this.pace);
    this.moveTo(this.isAtEnd || this.chosen === null ? 0 : this.place);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = undefined;
    this.notifyListeners();
  }

  notifyListeners() {
    for (const listener of this.listeners) listener(this.step, 0.5 * this.pace);
  }
}

/** The page's one clock. It is kept on the window, since each script is a module of its own. */
export function pageClock() {
  return (/** @type {Window & {mcfClock?: Clock}} */ (window).mcfClock ??= new Clock());
}

/** @param {Clock} clock */
export function clockControls(clock) {
  const bar = document.createElement("div");
  bar.className = "mcf-clock";
  bar.setAttribute("role", "group");
  bar.setAttribute("aria-label", "Time");
  /** @type {(name: string, face: string, act: () => void) => HTMLButtonElement} */
  const button = (name, face, act) => {
    const made = bar.appendChild(document.createElement("button"));
    Object.assign(made, { type: "button", textContent: face, title: name, onclick: act });
    made.setAttribute("aria-label", name);
    return made;
  };
  const play = button("Play", "▶ Play", () => clock.play());
  const pause = button("Pause", "Pause", () => clock.pause());
  button("Step back", "‹", () => clock.stopAt(clock.place - 1));
  button("Step forward", "›", () => clock.stopAt(clock.place + 1));
  const scrubber = bar.appendChild(document.createElement("input"));
  scrubber.type = "range";
  scrubber.setAttribute("aria-label", "Time step");
  scrubber.oninput = () => clock.stopAt(scrubber.valueAsNumber);
  const reading = bar.appendChild(document.createElement("output"));
  // An output is a live region by default, and would be read out at every step of Play.
  reading.ariaLive = "off";

  /** @param {string | null} stepLength */
  const refresh = (stepLength) => {
    const last = (clock.steps.at(-1) ?? 0).toLocaleString("en");
    const now = clock.step.toLocaleString("en");
    scrubber.max = String(clock.steps.length - 1);
    scrubber.valueAsNumber = clock.place;
    scrubber.style.setProperty("--elapsed", `${(100 * clock.place) / Math.max(1, clock.steps.length - 1)}%`);
    scrubber.setAttribute("aria-valuetext", `step ${now}`);
    const length = stepLength ? ` ${`(${stepLength} each)`.replaceAll(" ", "\u00a0")}` : "";
    reading.textContent = `step θ = ${now} of ${last}${length}`;
    reading.style.minWidth = `${reading.textContent.length - now.length + last.length - 2}ch`;
    play.classList.toggle("mcf-next", !clock.timer);
    pause.classList.toggle("mcf-next", Boolean(clock.timer));
  };
  return { bar, refresh };
}
