// The tabs, and the calculation behind the open one.

import {findingsOf, latestOnly, post} from "./api.js";
import {inputsAt, mark} from "./controls.js";
import {button, byId, element, present, save, svg} from "./dom.js";
import * as store from "./store.js";
import {CABLE_VIEWS} from "./cable-views.js";
import {LINE_VIEWS} from "./line-views.js";

const tabs = byId("tabs", HTMLDivElement);
const panel = byId("results", HTMLDivElement);
const editor = byId("editor", HTMLElement);
const nextSignal = latestOnly();
let wanted = "Summary";

function views() {
  return store.isCable() ? CABLE_VIEWS : LINE_VIEWS;
}

export function openView() {
  const [first, ...rest] = views();
  const view = rest.find(({title}) => title === wanted) ?? first;
  if (!view) throw new Error("there is no view");
  return view;
}

/** The route and the document of the open view. */
export function request() {
  const view = openView();
  return {route: view.routes()[0] ?? "", document: view.complete?.(store.whole()) ?? store.whole()};
}

/** @param {string} title */
export function choose(title) {
  wanted = title;
}

/** @param {string} title */
function open(title) {
  choose(title);
  showTabs();
  byId(`tab-${title}`, HTMLButtonElement).focus();
  recalculate();
}

export function showTabs() {
  const titles = views().map(({title}) => title);
  const tab = (/** @type {string} */ title, /** @type {number} */ index) => {
    const selected = title === openView().title;
    const attributes = {
      id: `tab-${title}`,
      role: "tab",
      "aria-selected": String(selected),
      tabindex: selected ? "0" : "-1",
    };
    const node = button(title, () => open(title), attributes);
    node.addEventListener("keydown", ({key}) => {
      const step = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
      if (step) open(titles.at((index + step) % titles.length) ?? title);
    });
    return node;
  };
  tabs.replaceChildren(...titles.map(tab));
  panel.setAttribute("aria-labelledby", `tab-${openView().title}`);
}

/**
 * A list of errors, warnings or assumptions. A pointer that has an input leads to it.
 * @param {"errors" | "warnings" | "assumptions"} kind
 * @param {{pointer: string, detail: string}[]} all
 */
export function notices(kind, all) {
  const distinct = new Map(all.map((notice) => [`${notice.pointer} ${notice.detail}`, notice]));
  const item = (/** @type {{pointer: string, detail: string}} */ {pointer, detail}) => {
    const visit = () => {
      const [control] = inputsAt(editor, pointer);
      control?.closest("details")?.setAttribute("open", "");
      control?.focus();
    };
    const place = inputsAt(editor, pointer).length
      ? button(pointer, visit, {class: "pointer"})
      : element("code", {}, pointer);
    return element("li", {}, pointer && place, " ", detail);
  };
  const heading = element("h2", {}, {errors: "Refused", warnings: "Warnings", assumptions: "Assumptions"}[kind]);
  const attributes = {class: `notices ${kind}`, role: kind === "errors" ? "alert" : "note"};
  return (
    distinct.size > 0 && element("section", attributes, heading, element("ul", {}, ...[...distinct.values()].map(item)))
  );
}

/**
 * @param {string} route
 * @param {string} text
 */
function figure(route, text) {
  const download = button("Save as SVG", () => save(`${route}.svg`, text), {class: "quiet"});
  return element("figure", {}, svg(text), download);
}

/** Marks the results as out of date, and drops those that are on their way. */
export function outdate() {
  panel.setAttribute("aria-busy", "true");
  return nextSignal();
}

/**
 * @param {import("./common-views.js").View} view
 * @param {AbortSignal} signal
 * @returns {Promise<import("./dom.js").Child[]>}
 */
async function answered(view, signal) {
  const obstacle = view.obstacle?.();
  if (obstacle) return [element("p", {class: "hint"}, obstacle)];
  const [[route], document] = [view.routes(), view.complete?.(store.whole()) ?? store.whole()];
  const answers = await Promise.all(view.routes().map(async (each) => (await post(each, document, signal)).json()));
  const width = Math.round(Math.min(panel.clientWidth || 760, 900));
  const drawn =
    route &&
    view.drawn?.(answers[0]) &&
    (await (await post(`drawing/${route}?width=${width}`, document, signal)).text());
  return [
    notices(
      "warnings",
      answers.flatMap((answer) => answer.warnings),
    ),
    ...view.show(answers, drawn ? figure(route, drawn) : undefined),
    notices(
      "assumptions",
      answers.flatMap((answer) => answer.assumptions),
    ),
  ];
}

/** @param {unknown} error */
function lacksOnlyResistances(error) {
  return findingsOf(error).every(({code, pointer}) => code === "missing_field" && pointer.endsWith("/resistance_dc"));
}

export async function recalculate() {
  const [signal, view] = [outdate(), openView()];
  /** @type {import("./dom.js").Child[]} */
  let content;
  /** @type {import("./api.js").Finding[]} */
  let errors = [];
  try {
    content = await answered(view, signal).catch((error) => {
      if (view.withoutResistances && lacksOnlyResistances(error)) return answered(view.withoutResistances, signal);
      throw error;
    });
  } catch (error) {
    errors = findingsOf(error);
    content = [notices("errors", errors)];
  }
  if (signal.aborted) return;
  mark(editor, errors);
  panel.replaceChildren(...present(content));
  panel.setAttribute("aria-busy", "false");
}
