// Keeps the URL's query across pages, and adds a history entry only for a change of page.

import { provideClipboard } from "./clipboard.js";

/** Make a history entry only for a new page, and carry the parameters over to it. Streamlit does neither. */
function keepHistoryToPages() {
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const next = new URL(url ?? location.href, location.href);
    if (next.pathname !== location.pathname) {
      next.search = location.search;
      push(state, unused, next);
      return;
    }
    // The clock writes its step here by itself, so the server's copy is out of date.
    const step = new URLSearchParams(location.search).get("step");
    next.searchParams.delete("step");
    if (step !== null) next.searchParams.set("step", step);
    history.replaceState(state, unused, next);
  };
}

keepHistoryToPages();
provideClipboard();

/** @type {string | null} */
let reportedStep = null;

/**
 * Sends the clock's step to the server, which puts it into a shared link.
 * @param {StreamlitComponent} component
 */
export function reportStep(component) {
  const step = new URLSearchParams(location.search).get("step");
  if (step !== reportedStep) {
    reportedStep = step;
    component.setStateValue("step", step);
  }
}
