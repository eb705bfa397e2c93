// The handout (mcf_core/exports/report.py): switches between its precomputed views, modes and horizons.

import { pageClock } from "./clock.js";
import { catchMovingKeys } from "./keys.js";
import { Stage } from "./stage.js";
import { parsePlotlyJson } from "./timing.js";

/** @typedef {{horizon: number | null, name: string}} Listed */
/** @typedef {{title: string, stage: string, note: string, headline: string, squeeze: number}} PackedView */
/** @typedef {{views: PackedView[], facts: string}} Result */

const [choices, headline, main, note, facts, contents, packedPlotly] = [
  "#choices",
  "#headline",
  "main",
  "#note",
  "#facts",
  "#contents",
  "#plotly",
].map((selector) => /** @type {HTMLElement} */ (document.querySelector(selector)));

/** @param {Element} pack */
function unpacked(pack) {
  const text = atob(pack.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/**
 * @param {string} title
 * @param {string[]} names
 * @param {string} opening
 * @returns {() => string} Reads the choice.
 */
function addSwitch(title, names, opening) {
  const group = document.createElement("fieldset");
  group.setAttribute("aria-label", title);
  if (names.length > 1) choices.append(group);
  const buttons = names.map((value) => {
    const button = document.createElement("input");
    Object.assign(button, { type: "radio", name: title, value, checked: value === opening });
    group.appendChild(document.createElement("label")).append(button, value);
    return button;
  });
  return () => buttons.find((button) => button.checked)?.value ?? opening;
}

/**
 * @param {(number | null)[]} horizons
 * @param {number | null} opening
 * @returns {() => number | null} Reads the choice, and writes it beside the slider.
 */
function addHorizonSlider(horizons, opening) {
  const label = document.createElement("label");
  const reading = label.appendChild(document.createElement("span"));
  const slider = label.appendChild(document.createElement("input"));
  Object.assign(slider, { type: "range", max: horizons.length - 1, value: horizons.indexOf(opening) });
  if (horizons.length > 1) choices.append(label);
  return () => {
    const horizon = horizons[slider.valueAsNumber];
    reading.textContent = `Horizon T = ${horizon?.toLocaleString("en")}`;
    slider.setAttribute("aria-valuetext", String(horizon));
    return horizon;
  };
}

async function openHandout() {
  /** @type {{results: Listed[], first: number}} */
  const { results, first } = JSON.parse(contents.textContent ?? "");
  const packs = document.querySelectorAll("script.result");
  /** @type {(place: number) => Promise<Result>} */
  const resultAt = async (place) => JSON.parse(await unpacked(packs[place]));
  const opening = await resultAt(first);
  note.textContent = "Drawing the pictures…";
  const library = Object.assign(document.createElement("script"), { text: await unpacked(packedPlotly) });
  document.head.append(library);
  // Plotly measures its texts once.
  await document.fonts.load('1em "Source Sans"');
  const stage = new Stage(main, /** @type {PlotlyLibrary} */ (window.Plotly), () => {});
  const titles = opening.views.map((view) => view.title);
  const title = addSwitch("View", titles, titles[0]);
  const mode = addSwitch("Sharing", [...new Set(results.map((each) => each.name))], results[first].name);
  const horizon = addHorizonSlider([...new Set(results.map((each) => each.horizon))], results[first].horizon);
  let [asked, shown] = [first, first];

  async function showChoice() {
    const place = results.findIndex((each) => each.name === mode() && each.horizon === horizon());
    asked = place;
    const result = await resultAt(place);
    if (place !== asked) return;
    if (place !== shown) showFacts(result.facts);
    shown = place;
    const view = result.views.find((each) => each.title === title());
    if (view) stage.show(forThisScreen(view), view.title + mode());
    else stage.close();
    note.textContent = view?.note ?? "";
    headline.innerHTML = view?.headline ?? "";
  }
  choices.addEventListener("input", showChoice);
  // The page keys still scroll, and a switch or slider keeps its own arrows.
  catchMovingKeys(
    ({ key, target }) => key.startsWith("Arrow") && !(target instanceof HTMLInputElement),
    (by) => pageClock().stopAt(pageClock().place + by),
  );
  await showChoice();
}

/**
 * The view's data, fitted to the screen.
 * On a phone the layers' steps stand closer, so that their type can be larger.
 * @param {PackedView} view
 */
function forThisScreen({ stage, squeeze }) {
  const data = parsePlotlyJson(stage);
  if (squeeze < 1 && window.innerWidth <= 640) {
    for (const trace of data.panels.at(-1).figure.data) {
      trace.x = trace.x.map((/** @type {number} */ x) => x * squeeze);
    }
  }
  return data;
}

/**
 * Replaces the totals and tables, and keeps open the sections that the reader has opened.
 * @param {string} html
 */
function showFacts(html) {
  const open = [...facts.querySelectorAll("details")].map((each) => each.open);
  facts.innerHTML = html;
  facts.querySelectorAll("details").forEach((each, at) => (each.open = open[at]));
}

openHandout();
