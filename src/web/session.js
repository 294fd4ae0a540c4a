// Which task and view are open, and which document each task gets. The address holds the first two.

import * as drafts from "./drafts.js";
import {linked} from "./share.js";
import {tell} from "./status.js";
import * as store from "./store.js";
import {TASKS, placeFor} from "./tasks/tasks.js";

/** @import {Task, View} from "./tasks/tasks.js" */

/** @typedef {{task?: Task, view?: View}} Place The start page has neither. */

/** @type {Place} */
let place = {};
/** @type {Map<store.Kind, store.State>} The last document of each kind. */
const held = new Map();
/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener It is told of another task, view or document. */
export function subscribe(listener) {
  listeners.push(listener);
}

export function current() {
  return place;
}

/**
 * @param {Task} task
 * @param {View} [view]
 */
export function address(task, view) {
  return `#task=${task.id}${view ? `&view=${view.id}` : ""}`;
}

/** @param {Place} next */
function arrive(next) {
  place = next;
  if (next.task) history.replaceState(null, "", address(next.task, next.view));
  for (const listener of listeners) listener();
}

/** @param {store.State} next */
function mayReplace(next) {
  const last = held.get(next.kind);
  if (last?.origin !== "edited") return true;
  const isSame = JSON.stringify(last.document) === JSON.stringify(next.document);
  return isSame || confirm("Replace the document that you have edited? Undo brings it back.");
}

/**
 * Opens a document in place of the user's last one of its kind, and tells whether they agreed.
 * @param {store.State} state
 * @param {string} view
 * @param {string} [task]
 */
export function openDocument(state, view, task) {
  if (!mayReplace(state)) return false;
  const replaced = held.get(state.kind);
  // It goes into the history, so that Undo finds it.
  if (replaced && replaced !== store.current()) store.become(replaced);
  const next = placeFor(state, view, task);
  if (!place.task && !location.hash) history.pushState(null, "", address(next.task));
  store.become(state);
  arrive(next);
  return true;
}

/**
 * @param {Task} task
 * @returns {store.State}
 */
export function sampleOf(task) {
  const document = task.sample?.() ?? {};
  return {...store.opened(document), origin: "sample", samples: store.madeUp({}, document)};
}

/**
 * Opens a task on the user's document of its kind, or else on its sample.
 * @param {Task} task
 * @param {string} view
 */
export function openTask(task, view = "") {
  if (!task.kind) return arrive({task});
  const own = held.get(task.kind);
  const draft = own ? undefined : drafts.all().find(({state}) => state.kind === task.kind);
  const last = own ?? draft?.state;
  const state = last && last.origin !== "sample" ? last : sampleOf(task);
  if (state !== store.current()) store.become(state);
  arrive(placeFor(state, view, task.id));
  if (draft) tell("This is your last draft. “New” starts afresh.");
}

/** @param {View} view */
export function openView(view) {
  arrive({...place, view});
}

/** Goes where the address says, which may be a link with a document. */
export function follow() {
  tell();
  const parts = new URLSearchParams(location.hash.slice(1));
  const task = TASKS.find(({id}) => id === parts.get("task"));
  const view = parts.get("view") ?? "";
  const encoded = parts.get("document");
  if (!encoded) return task ? openTask(task, view) : arrive({});
  try {
    openDocument(linked(encoded, parts.get("samples") ?? ""), view, task?.id);
  } finally {
    // A link that is broken or declined leaves the page as it was.
    if (location.hash.includes("document=")) arrive(place);
  }
}

/** Takes up what this tab had open before it was reloaded. */
export function restore() {
  const kept = drafts.ofThisTab();
  if (kept) store.become(kept.state);
}

store.subscribe(() => {
  const state = store.current();
  held.set(state.kind, state);
  // Undo, or the box of JSON, may bring a document of another kind.
  queueMicrotask(() => {
    const kind = place.task?.kind;
    if (kind && kind !== store.current().kind) arrive(placeFor(store.current(), ""));
  });
});
