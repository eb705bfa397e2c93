// What every page does in the browser. One component, since each costs the server on every run.

import { tellStep } from "./address.js";
import { closeDrawerAfterChoice } from "./drawer.js";

/** @param {StreamlitComponent<{wantsStep: boolean, choices: number}>} component */
export default function (component) {
  if (component.data.wantsStep) tellStep(component);
  closeDrawerAfterChoice(component.data.choices);
}
