// All that our scripts know of Streamlit's page. Its test ids are no public interface, so
// tests/ui/test_streamlit_ids.py checks them against the installed version.

const RUNNING_APP = '[data-testid="stApp"]:is([data-test-script-state="running"], [data-test-script-state="rerunRequested"])';
const MAIN = '[data-testid="stMain"]';
const CLOSE_SIDEBAR = '[data-testid="stSidebarCollapseButton"] button';
const SIDEBAR_PAGE_LINK = '[data-testid="stSidebarNavLink"]';
const POPUPS = 'dialog[open], [role="dialog"], [role="listbox"], [data-testid="stPopoverBody"]';

/**
 * How far the page around an element has been scrolled down, in pixels.
 * @param {Element} element
 */
export function pageScroll(element) {
  return element.closest(MAIN)?.scrollTop ?? 0;
}

export function isScriptRunning() {
  return document.querySelector(RUNNING_APP) !== null;
}

export function collapseSidebar() {
  const button = document.querySelector(CLOSE_SIDEBAR);
  if (button instanceof HTMLElement) button.click();
}

/** @param {EventTarget | null} target */
export function isSidebarPageLink(target) {
  return target instanceof Element && target.closest(SIDEBAR_PAGE_LINK) !== null;
}

/** Whether a list or dialog is open, which Esc should close before it does anything else. */
export function hasOpenPopup() {
  return document.querySelector(POPUPS) !== null;
}
