// The scripts that every page needs. They share one component, since each adds to every run's time.

import { reportStep } from "./address.js";
import { closeDrawerAfterChoice } from "./drawer.js";

/** @param {StreamlitComponent<{wantsStep: boolean, choices: number}>} component */
export default function (component) {
  if (component.data.wantsStep) reportStep(component);
  closeDrawerAfterChoice(component.data.choices);
}
