// Keeps the clock's step in the page's URL.

import { pageClock } from "./clock.js";

const app = /** @type {Window & {mcfNetwork?: number, mcfViews?: Map<string, unknown>}} */ (window);

/** @param {number | null} step */
function writeStep(step) {
  const address = new URL(location.href);
  if (step === null) address.searchParams.delete("step");
  else address.searchParams.set("step", String(step));
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}

/**
 * Reads the step from the URL on the first call, writes each later step into it, and resets the
 * step when another network is opened.
 * @param {number} network
 */
export function keepStep(network) {
  const clock = pageClock();
  if (app.mcfNetwork === undefined) {
    const given = new URLSearchParams(location.search).get("step") ?? "";
    clock.chosen = /^\d{1,10}$/.test(given) ? Number(given) : null;
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let writing;
    // Not at every step of a drag, since browsers limit how often the address may change.
    clock.listeners.add(() => {
      clearTimeout(writing);
      writing = setTimeout(() => writeStep(clock.chosen), 150);
    });
  } else if (app.mcfNetwork !== network) {
    clock.chosen = null;
    // An angle that suited the last network's layers can hide this one's.
    app.mcfViews?.clear();
    writeStep(null);
  }
  app.mcfNetwork = network;
}
