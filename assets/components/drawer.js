// On a phone the sidebar is a drawer over the page, so a choice in it closes it.
const PHONE = "(max-width: 767px)";

/** @type {number | undefined} */
let choicesSeen;

/** @param {number} choices How many the user has made so far. */
export function closeDrawerAfterChoice(choices) {
  if (choicesSeen !== undefined && choices > choicesSeen && matchMedia(PHONE).matches) {
    const close = document.querySelector('[data-testid="stSidebarCollapseButton"] button');
    if (close instanceof HTMLElement) close.click();
  }
  choicesSeen = choices;
}
