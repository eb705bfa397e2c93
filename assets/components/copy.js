// The button of mcf_core/ui/copying.py.

import { copyText } from "./clipboard.js";

/** @param {StreamlitComponent<{label: string, text: string, css: string}>} component */
export default function ({ data, parentElement }) {
  if (!parentElement.querySelector(".mcf-copy")) {
    const added = parentElement.appendChild(document.createElement("div"));
    added.className = "mcf-copy";
    added.innerHTML = '<button type="button"></button><span role="status"></span>';
    added.appendChild(document.createElement("style")).textContent = data.css;
  }
  const button = /** @type {HTMLButtonElement} */ (parentElement.querySelector(".mcf-copy button"));
  const status = /** @type {HTMLElement} */ (button.nextElementSibling);
  if (button.value !== data.text) status.replaceChildren();
  Object.assign(button, { textContent: data.label, value: data.text });
  button.onclick = async () => {
    try {
      await copyText(data.text);
      status.textContent = "Copied.";
    } catch {
      const field = Object.assign(document.createElement("textarea"), { value: data.text, readOnly: true });
      field.setAttribute("aria-label", "Text to copy");
      status.replaceChildren("Not copied: this browser refused. Copy the selected text by hand.", field);
      field.focus();
      field.select();
    }
  };
}
