// Copying text. Browsers offer `navigator.clipboard` only in a secure context, and a class that
// reaches the lecturer's laptop over plain HTTP has none.

/**
 * Copies by the older command, which needs a selection and a recent click but no secure context.
 * @param {string} text
 */
async function copyBySelection(text) {
  const focused = document.activeElement;
  const field = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
  field.style.cssText = "position: fixed; top: 0; opacity: 0";
  document.body.append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  if (focused instanceof HTMLElement) focused.focus();
  if (!copied) throw new Error("The browser refused to copy.");
}

/** Supplies `navigator.clipboard.writeText` where it is missing, for Streamlit's own copy buttons. */
export function provideClipboard() {
  if (navigator.clipboard) return;
  Object.defineProperty(navigator, "clipboard", { value: { writeText: copyBySelection } });
}

/**
 * Copy text to the clipboard. Rejects if the browser refuses both ways of copying.
 * @param {string} text
 */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    await copyBySelection(text);
  }
}
