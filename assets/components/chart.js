// A stage as a Streamlit component.

import { pageClock } from "./clock.js";
import { keepStep } from "./keep-step.js";
import { loadPlotly } from "./load-plotly.js";
import { Stage } from "./stage.js";
import { parsePlotlyJson } from "./timing.js";

/**
 * @typedef {object} ChartData
 * @property {string} stage As JSON.
 * @property {string} subject Changes when the figures must be drawn afresh.
 * @property {number} network Changes when another network is opened.
 * @property {number} reserve Pixels to leave under a leading stage, for what follows it.
 * @property {number} height
 * @property {string} css
 * @property {string} plotlyUrl
 */
/** @typedef {HTMLElement & {stage?: Stage, component: StreamlitComponent, data: ChartData, shown?: string}} Host */

/**
 * A leading stage reaches to the bottom of the screen.
 * @param {Host} host
 */
function fitScreen(host) {
  const scrolled = host.closest('[data-testid="stMain"]')?.scrollTop ?? 0;
  const top = host.getBoundingClientRect().top + scrolled;
  const room = Math.round(window.innerHeight - top - host.data.reserve);
  host.style.setProperty("--room", `${room}px`);
}

/**
 * Neither a change of theme nor of the window reruns the script, and nothing says when a page goes.
 * @param {Host} host
 */
function watch(host) {
  const timer = setInterval(() => {
    if (host.isConnected) {
      fitScreen(host);
      host.stage?.refresh();
      return;
    }
    clearInterval(timer);
    host.stage?.close();
    if (!document.querySelector(".mcf-clock")) pageClock().pause();
  }, 300);
}

/** @param {Host} host */
async function showStage(host) {
  const Plotly = await loadPlotly(host.data.plotlyUrl);
  const { stage, subject, network } = host.data;
  if (host.shown === subject + stage) return;
  host.shown = subject + stage;
  if (!host.stage) {
    host.replaceChildren();
    host.stage = new Stage(host, Plotly, (click) => host.component.setTriggerValue("clicked", click));
  }
  keepStep(network);
  fitScreen(host);
  host.stage.show(parsePlotlyJson(stage), subject);
}

/**
 * @param {Uint8Array} bytes Two lines of JSON: the settings, and the stage.
 * @returns {ChartData}
 */
function chartData(bytes) {
  const [settings, stage] = new TextDecoder().decode(bytes).split("\n");
  return { ...JSON.parse(settings), stage };
}

/** @param {StreamlitComponent<Uint8Array>} component */
export default function (component) {
  const data = chartData(component.data);
  if (!document.querySelector("style[data-mcf-stage]")) {
    const sheet = document.head.appendChild(document.createElement("style"));
    sheet.dataset.mcfStage = "";
    sheet.textContent = data.css;
  }
  let found = component.parentElement.querySelector(".mcf-host");
  const isNew = !found;
  found ??= component.parentElement.appendChild(document.createElement("div"));
  const host = Object.assign(/** @type {Host} */ (found), { className: "mcf-host", component, data });
  if (isNew) {
    // Holds the place while Plotly loads.
    const placeholder = host.appendChild(document.createElement("div"));
    placeholder.className = "mcf-chart";
    placeholder.style.cssText = `position: static; height: ${data.height}px`;
    watch(host);
  }
  showStage(host).catch((error) => {
    if (host.stage || !host.firstElementChild) throw error;
    host.firstElementChild.textContent = error.message;
  });
}
