// The report's views, one at a time.

import { Stage } from "./stage.js";
import { parsePlotlyJson } from "./timing.js";

const [menu, main, hiddenNote] = ["nav", "main", "#hidden"].map(
  (selector) => /** @type {HTMLElement} */ (document.querySelector(selector)),
);
const reportStage = new Stage(main, /** @type {PlotlyLibrary} */ (window.Plotly), () => {});
for (const view of document.querySelectorAll("script[data-view]")) {
  const button = menu.appendChild(document.createElement("button"));
  const title = (button.textContent = view.getAttribute("data-view") ?? "");
  button.onclick = () => {
    reportStage.show(parsePlotlyJson(view.textContent ?? ""), title);
    hiddenNote.textContent = view.getAttribute("data-hidden");
  };
}
menu.querySelector("button")?.click();
