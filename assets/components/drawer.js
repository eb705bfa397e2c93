// On a phone the sidebar is a drawer over the page, so choosing a page or an option closes it.

import { collapseSidebar, isSidebarPageLink } from "./streamlit.js";

const PHONE = "(max-width: 767px)";

/** @type {number | undefined} */
let choicesSeen;

function closeDrawer() {
  if (matchMedia(PHONE).matches) collapseSidebar();
}

/** @param {number} choices How many options the user has changed so far. */
export function closeDrawerAfterChoice(choices) {
  if (choicesSeen === undefined) {
    document.addEventListener("click", (event) => isSidebarPageLink(event.target) && closeDrawer());
  } else if (choices > choicesSeen) {
    closeDrawer();
  }
  choicesSeen = choices;
}
