// The Streamlit component that shows a stage. Its Python side is mcf_core/ui/chart.py.

import { pageClock } from "./clock.js";
import { keepStep } from "./keep-step.js";
import { loadPlotly } from "./load-plotly.js";
import { Stage } from "./stage.js";
import { pageScroll } from "./streamlit.js";
import { TableDialog } from "./table.js";
import { parsePlotlyJson } from "./timing.js";

/**
 * @typedef {object} ChartData
 * @property {Uint8Array<ArrayBuffer>} gzippedStage
 * @property {string} subject Changes when the figures must be drawn from scratch.
 * @property {number} network Changes when another network is opened.
 * @property {number} reserve Pixels to leave under a leading stage, for what follows it.
 * @property {number} height
 * @property {string} note What a downloaded image must say about the network, escaped for Plotly.
 * @property {string} cssUrl
 * @property {string} plotlyUrl
 * @property {(import("./table.js").TableData & {id: number}) | null} table The answer to a request.
 */
/**
 * @typedef {object} HostState
 * @property {StreamlitComponent} component
 * @property {ChartData} data
 * @property {Stage} [stage]
 * @property {string} [shown] The subject and JSON of the stage that is on screen.
 * @property {{id: number, dialog: TableDialog}} [tableRequest] The request that awaits its answer.
 */
/** @typedef {HTMLElement & HostState} Host */

const STYLES_MISSING =
  "The picture cannot be drawn, because its stylesheet did not load. " +
  "Check that the app is still running, and reload the page.";

/** @param {string} url */
async function loadStageStyles(url) {
  const isLoaded = () => document.querySelector("style[data-mcf-stage]");
  if (isLoaded()) return;
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Error(STYLES_MISSING);
  const sheet = Object.assign(document.createElement("style"), { textContent: await response.text() });
  sheet.dataset.mcfStage = "";
  if (!isLoaded()) document.head.append(sheet);
}

/**
 * Lets a leading stage extend to the bottom of the screen.
 * @param {Host} host
 */
function fitScreen(host) {
  const top = host.getBoundingClientRect().top + pageScroll(host);
  const room = Math.round(window.innerHeight - top - host.data.reserve);
  host.style.setProperty("--room", `${room}px`);
}

/**
 * Polls for a change of theme or layout and for the host's removal, since no event reports them.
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

/**
 * @param {Host} host
 * @param {import("./stage.js").PanelData} panel
 */
function requestTable(host, { name, title, summary }) {
  const [clock, id] = [pageClock(), Date.now()];
  clock.pause();
  host.tableRequest = { id, dialog: new TableDialog(host, title, summary) };
  host.component.setTriggerValue("table", { id, panel: name, step: clock.step });
}

/** @param {Host} host */
function showRequestedTable(host) {
  const { table } = host.data;
  if (!table || table.id !== host.tableRequest?.id) return;
  host.tableRequest.dialog.fill(table);
  delete host.tableRequest;
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
function gunzipText(bytes) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/** @param {Host} host */
async function showStage(host) {
  const { data } = host;
  host.dataset.note = data.note;
  const [Plotly, stage] = await Promise.all([
    loadPlotly(data.plotlyUrl),
    gunzipText(data.gzippedStage),
    loadStageStyles(data.cssUrl),
  ]);
  // Newer data may have arrived meanwhile, or the page may have been left.
  if (data !== host.data || !host.isConnected || host.shown === data.subject + stage) return;
  host.shown = data.subject + stage;
  if (!host.stage) {
    host.replaceChildren();
    host.stage = new Stage(
      host,
      Plotly,
      (click) => host.component.setTriggerValue("clicked", click),
      (panel) => requestTable(host, panel),
    );
  }
  keepStep(data.network);
  fitScreen(host);
  host.stage.show(parsePlotlyJson(stage), data.subject);
}

/**
 * @param {Uint8Array} bytes A line of JSON with the settings, followed by the gzipped stage.
 * @returns {ChartData}
 */
function chartData(bytes) {
  const lineEnd = bytes.indexOf("\n".charCodeAt(0));
  const settings = JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd)));
  return { ...settings, gzippedStage: bytes.slice(lineEnd + 1) };
}

/** @param {StreamlitComponent<Uint8Array>} component */
export default function (component) {
  const data = chartData(component.data);
  let found = component.parentElement.querySelector(".mcf-host");
  const isNew = !found;
  found ??= component.parentElement.appendChild(document.createElement("div"));
  const host = Object.assign(/** @type {Host} */ (found), { className: "mcf-host", component, data });
  if (isNew) {
    // Keeps the page from jumping when Plotly has loaded.
    const placeholder = host.appendChild(document.createElement("div"));
    placeholder.className = "mcf-chart";
    placeholder.style.cssText = `position: static; height: ${data.height}px`;
    watch(host);
  }
  showRequestedTable(host);
  host.ariaBusy = "true";
  showStage(host)
    .catch((error) => {
      if (host.stage || !host.firstElementChild) throw error;
      host.firstElementChild.textContent = error.message;
    })
    .finally(() => {
      if (host.data === data) host.ariaBusy = "false";
    });
}
