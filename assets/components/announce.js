// Says a sentence to a screen reader, through one live region for the whole page.

// A held key or a dragged slider passes many steps, and only the last one is announced.
const QUIET_MILLISECONDS = 400;

const announcer = /** @type {Window & {mcfAnnouncing?: ReturnType<typeof setTimeout>}} */ (window);

/** The page's live region, added if missing. It must be there before its text changes, or nothing is announced. */
function liveRegion() {
  const found = document.querySelector(".mcf-announcer");
  if (found) return found;
  const region = document.body.appendChild(document.createElement("div"));
  Object.assign(region, { className: "mcf-announcer", role: "status" });
  region.style.cssText = "position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)";
  return region;
}

/**
 * Announce a sentence to screen readers. It replaces one that is still waiting to be announced.
 * @param {string} text Plain text.
 */
export function announce(text) {
  const region = liveRegion();
  clearTimeout(announcer.mcfAnnouncing);
  announcer.mcfAnnouncing = setTimeout(() => {
    if (region.textContent !== text) region.textContent = text;
  }, QUIET_MILLISECONDS);
}
