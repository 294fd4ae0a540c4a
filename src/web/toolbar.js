// The buttons above a task: examples, files, undo, units, the report and the downloads.

import {get} from "./api.js";
import {button, byId, element, pickFile} from "./dom.js";
import {openFile} from "./files.js";
import {ofDocument} from "./form/schema.js";
import {spelledOut} from "./form/units.js";
import {requestOf} from "./result/results.js";
import * as session from "./session.js";
import * as share from "./share.js";
import {attempt, tell} from "./status.js";
import * as store from "./store.js";
import {TASKS} from "./tasks/tasks.js";

/** @import {Schemas} from "./api.js" */
/** @import {Task, View} from "./tasks/tasks.js" */

const examples = byId("examples", HTMLSelectElement);
const units = byId("units", HTMLSelectElement);
const downloads = byId("downloads", HTMLDetailsElement);

/**
 * An action on the open view, whose failure is shown on the page.
 * @param {(task: Task, view: View) => Promise<void> | void} action
 */
function onView(action) {
  return () => {
    const {task, view} = session.current();
    downloads.open = false;
    if (task && view) attempt(() => action(task, view));
  };
}

/**
 * @param {string} id
 * @param {() => void} action
 */
function onClick(id, action) {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

function switchUnits() {
  const isToImperial = units.value === "imperial" && !store.isImperial();
  const document = isToImperial ? spelledOut(store.whole(), ofDocument()) : store.whole();
  store.become({...store.current(), document: {...document, units: units.value}, origin: "edited"});
}

/** @param {KeyboardEvent} event */
function undoByKey(event) {
  const key = event.key.toLowerCase();
  const isShortcut = (event.ctrlKey || event.metaKey) && ["z", "y"].includes(key);
  if (!isShortcut || event.target instanceof HTMLTextAreaElement || !session.current().view) return;
  event.preventDefault();
  store.step(key === "y" || event.shiftKey ? "redo" : "undo");
}

function fillDownloads() {
  const own = [
    button("This document (JSON)", onView(share.saveDocument)),
    button(
      "These results (JSON)",
      onView((_, view) => share.download(view.study, requestOf(view), `${view.study}.json`)),
    ),
    button(
      "Report with steps",
      onView((_, view) => share.downloadReport(requestOf(view), view.study, {steps: "true"})),
    ),
    button(
      "Copy as curl",
      onView((_, view) => share.copy("Command", share.curl(view.study, requestOf(view)))),
    ),
  ];
  const exports = Object.entries(share.EXPORTS).map(([format, title]) =>
    button(
      title,
      onView(() => share.download(`export/${format}`, store.whole())),
    ),
  );
  const heading = element("span", {class: "hint"}, "For another tool");
  downloads.append(element("div", {class: "menu"}, ...own, heading, ...exports));
}

/** Lists the examples under the studies that they are written for. */
export async function fillExamples() {
  /** @type {Schemas["ExampleList"]} */
  const list = await get("examples");
  for (const {name, title, route} of list.examples) {
    const study = route.slice(1);
    const task = TASKS.find(({views}) => views.some(({id}) => id === study)) ?? TASKS[0];
    const groups = [...examples.querySelectorAll("optgroup")];
    const label = task.id === "work-site" ? "Work site and pipeline" : task.title;
    const group = groups.find((other) => other.label === label) ?? element("optgroup", {label});
    group.append(element("option", {value: name, "data-study": study}, title));
    if (!group.isConnected) examples.append(group);
  }
}

async function openExample() {
  const name = examples.value;
  const study = examples.selectedOptions[0]?.dataset.study ?? "";
  examples.value = "";
  tell();
  if (name) session.openDocument(store.opened(await get(`examples/${name}`)), study);
}

/** Shows the state of the document in the toolbar. */
export function refresh() {
  units.value = String(store.read("/units") ?? "metric").toLowerCase();
  byId("undo", HTMLButtonElement).disabled = !store.canStep("undo");
  byId("redo", HTMLButtonElement).disabled = !store.canStep("redo");
}

export function connect() {
  fillDownloads();
  examples.addEventListener("change", () => attempt(openExample));
  units.addEventListener("change", switchUnits);
  document.addEventListener("keydown", undoByKey);
  document.addEventListener("click", ({target}) => {
    if (target instanceof Node && !downloads.contains(target)) downloads.open = false;
  });
  downloads.addEventListener("keydown", ({key}) => {
    if (key === "Escape") downloads.open = false;
  });
  const pick = () => pickFile("", (file) => attempt(() => openFile(file)));
  const startAfresh = (/** @type {Task} */ task) => {
    tell();
    session.openDocument(session.sampleOf(task), "", task.id);
  };
  const copyLink = (/** @type {Task} */ task, /** @type {View} */ view) =>
    share.copy("Link", share.link(task.id, view.id));
  const saveReport = (/** @type {Task} */ _, /** @type {View} */ view) =>
    share.downloadReport(requestOf(view), view.study);
  onClick("open", pick);
  onClick("open-first", pick);
  onClick("new", onView(startAfresh));
  onClick("undo", () => store.step("undo"));
  onClick("redo", () => store.step("redo"));
  onClick("share", onView(copyLink));
  onClick("report", onView(saveReport));
}
