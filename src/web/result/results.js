// The calculation behind the open view, and what stands in its place while it cannot run.

import {ask, findingsOf, latestOnly, post} from "../api.js";
import {button, byId, element, present, save, svg, tools} from "../dom.js";
import {mark} from "../form/focus.js";
import * as store from "../store.js";
import {lacking, setUp} from "../tasks/needs.js";
import {lengthRemedies} from "../tasks/route.js";
import {notices} from "./notices.js";
import {matricesOnly, wholeSummary} from "./summary.js";

/** @import {Notice} from "../api.js" */
/** @import {Child} from "../dom.js" */
/** @import {View} from "../tasks/tasks.js" */
/** @import {Summary} from "./summary.js" */

/**
 * @typedef {object} Outcome
 * @property {Child[]} content
 * @property {{status: string, text: string}} [gist] For the bar at the foot of a narrow screen.
 * @property {Notice[]} [errors]
 */

const MAX_CHART_WIDTH = 900;
const LIST = new Intl.ListFormat("en-GB");

const panel = byId("results", HTMLDivElement);
const nextSignal = latestOnly();

/**
 * The document as a view's studies get it.
 * @param {View} view
 */
export function requestOf(view) {
  return view.complete?.(store.whole()) ?? store.whole();
}

/** Marks the results as out of date, and drops those that are on their way. */
export function outdate() {
  panel.setAttribute("aria-busy", "true");
  panel.classList.add("stale");
  return nextSignal();
}

/** Empties the panel, so that one view's result never stands under another's title. */
export function clear() {
  panel.replaceChildren();
}

/**
 * The place of a chart. Until the new one comes, the last one keeps it, so that nothing jumps.
 * @param {string} picture
 */
function figureFor(picture) {
  const shown = [...panel.querySelectorAll("figure")].find(
    ({dataset}) => dataset.picture === picture,
  );
  const figure = shown ?? element("figure", {"data-picture": picture});
  figure.classList.add("stale");
  return figure;
}

/**
 * @param {HTMLElement} figure
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function draw(figure, request, signal) {
  const {picture} = figure.dataset;
  const width = Math.round(Math.min(panel.clientWidth || MAX_CHART_WIDTH, MAX_CHART_WIDTH));
  try {
    const text = await (await post(`drawing/${picture}?width=${width}`, request, signal)).text();
    const saver = button("Save as SVG", () => save(`${picture}.svg`, text), {class: "link"});
    figure.replaceChildren(svg(text), saver);
  } catch (error) {
    if (signal.aborted) return;
    figure.replaceChildren(notices("warnings", "A chart is left out", findingsOf(error)) || "");
  }
  figure.classList.remove("stale");
}

/** A result that rests on made-up values says so. */
function sampleNote() {
  const count = store.current().samples.length;
  if (count === 0) return undefined;
  const subject = count === 1 ? "1 input is still a sample" : `${count} inputs are still samples`;
  const marked = element("span", {class: "sample"}, "marked like this");
  const text = element("span", {}, `${subject}, `, marked, ". Put in your own values.");
  const keep = button("Keep them", store.acceptSamples, {class: "link"});
  return element("p", {class: "samples"}, text, " ", keep);
}

/**
 * @param {View} view
 * @returns {Outcome}
 */
function offerSetUp(view) {
  const needs = lacking(view.needs, store.whole());
  const wanted = LIST.format(needs.map(({what}) => what));
  const caution = needs.map((need) => need.caution?.(store.whole()) ?? "").join("");
  const add = () => store.suggest("", setUp(view.needs, store.whole()));
  const offer = element(
    "div",
    {class: "offer"},
    element("p", {}, `This needs ${wanted}.`),
    tools(button("Set it up", add, {class: "primary"})),
    element("p", {class: "hint"}, "That adds sample values, for you to replace."),
    caution !== "" && element("p", {class: "caution"}, caution),
  );
  return {content: [offer], gist: {status: "open", text: "Needs setting up"}};
}

/**
 * @param {Notice[]} errors
 * @returns {Outcome}
 */
function refusal(errors) {
  if (errors.every(({code}) => code === "missing_field")) {
    const content = [notices("missing", "Still needed", errors)];
    return {content, errors, gist: {status: "open", text: "Inputs are missing"}};
  }
  const content = [notices("errors", "This cannot be calculated", errors), lengthRemedies(errors)];
  return {content, errors, gist: {status: "fail", text: "Cannot be calculated"}};
}

/**
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
async function calculate(view, signal) {
  if (lacking(view.needs, store.whole()).length > 0) return offerSetUp(view);
  const request = requestOf(view);
  const summarise = (/** @type {string} */ study) => ask(`summary/${study}`, request, signal);
  if (view.matrices) {
    const summaries = await Promise.all(view.matrices.map(summarise));
    return {content: [sampleNote(), ...matricesOnly(summaries)]};
  }
  /** @type {Summary} */
  const summary = await summarise(view.study);
  signal.throwIfAborted();
  // The plan shows where the places of the checks lie, so it comes before the charts.
  const pictures = summary.pictures.toSorted((a, b) => Number(b === "plan") - Number(a === "plan"));
  const figures = pictures.map(figureFor);
  const content = wholeSummary(summary, [...(view.tools?.() ?? []), ...figures]);
  const [first] = summary.headline;
  const gist = summary.verdict ?? (first && {status: "", text: `${first.label}: ${first.value}`});
  return {content: [sampleNote(), ...content], gist};
}

/** @param {Outcome} outcome */
function show(outcome) {
  mark(outcome.errors ?? []);
  panel.replaceChildren(...present(outcome.content));
  panel.classList.remove("stale");
  const jump = byId("to-result", HTMLButtonElement);
  jump.textContent = outcome.gist?.text ?? "Result";
  jump.className = outcome.gist?.status ?? "";
}

/**
 * Takes the result away while input that it does not follow stands beside it.
 * @param {string} detail
 */
export function withdraw(detail) {
  outdate();
  show(refusal([{pointer: "", code: "not_json", detail}]));
  panel.setAttribute("aria-busy", "false");
}

/** @param {View} view */
export async function recalculate(view) {
  const signal = outdate();
  const outcome = await calculate(view, signal).catch((error) => refusal(findingsOf(error)));
  if (signal.aborted) return;
  show(outcome);

  // A chart solves its study again, so the numbers do not wait for it.
  const figures = [...panel.querySelectorAll("figure")];
  await Promise.all(figures.map((figure) => draw(figure, requestOf(view), signal)));
  if (!signal.aborted) panel.setAttribute("aria-busy", "false");
}
