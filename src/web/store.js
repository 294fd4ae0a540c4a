// The document that is being edited, with its history.

import {isObject, isWithin, lastKey, leaves, parentOf, valueAt, withValue} from "./pointer.js";

/** @import {Json} from "./pointer.js" */
/** @import {Crossings} from "./tasks/route.js" */

/** @typedef {"value" | "shape"} Change A change of shape adds or removes inputs. */
/** @typedef {"line" | "cable" | "branch"} Kind */
/**
 * @typedef {object} State
 * @property {Json} document
 * @property {Kind} kind It stays while the field that tells it is retyped.
 * @property {"sample" | "opened" | "edited"} origin
 * @property {string[]} samples The pointers of values that the workbench made up.
 * @property {Crossings} [crossings] What the sections were written from.
 */
/** @typedef {(state: State, pointer: string) => State} Follower */

const MAX_UNDO_STEPS = 200;
/** Changes of one thing without a longer pause are one step. */
const PAUSE_MS = 1000;
/** Fields that only name or sort things, so that no result rests on a made-up value of theirs. */
const NAMING_KEYS = ["name", "phase", "type", "conductors"];

/** @type {State} */
let state = {document: {}, kind: "line", origin: "sample", samples: []};
/** @type {{undo: State[], redo: State[]}} */
const history = {undo: [], redo: []};
let lastEdit = {what: "", time: 0};
/** @type {((change: Change) => void)[]} */
const listeners = [];
/** @type {Follower[]} */
const followers = [];

/** @param {Follower} follower It brings into line what depends on a value that the user wrote. */
export function afterWrite(follower) {
  followers.push(follower);
}

/** @param {(change: Change) => void} listener */
export function subscribe(listener) {
  listeners.push(listener);
}

/** @param {Change} change */
export function announce(change) {
  for (const listener of listeners) listener(change);
}

export function current() {
  return state;
}

export function whole() {
  return state.document;
}

export function isEmpty() {
  return state.origin === "sample" && Object.keys(state.document).length === 0;
}

export function isImperial() {
  return String(state.document.units).toLowerCase() === "imperial";
}

/** @param {string} pointer */
export function read(pointer) {
  return valueAt(state.document, pointer);
}

/**
 * The pointers of a list's entries.
 * @param {string} pointer
 */
export function entries(pointer) {
  const list = read(pointer);
  return Array.isArray(list) ? list.map((_, index) => `${pointer}/${index}`) : [];
}

/**
 * @param {Json} document
 * @returns {Kind}
 */
function kindOf(document) {
  if ("parts" in document) return "branch";
  return "construction" in document || "designation" in document ? "cable" : "line";
}

/**
 * The state of a document that comes from outside.
 * @param {unknown} document
 * @returns {State}
 */
export function opened(document) {
  if (!isObject(document) || Array.isArray(document)) {
    throw new Error("A document is a JSON object.");
  }
  return {document, kind: kindOf(document), origin: "opened", samples: []};
}

/**
 * The pointers of the values that a document has gained or changed.
 * @param {Json} before
 * @param {Json} after
 */
export function madeUp(before, after) {
  const differs = (/** @type {string} */ pointer) =>
    JSON.stringify(valueAt(before, pointer)) !== JSON.stringify(valueAt(after, pointer));
  return leaves(after).filter((at) => differs(at) && !NAMING_KEYS.includes(lastKey(at)));
}

/**
 * @param {State} next
 * @param {Change} change
 * @param {string} what The thing that changes.
 */
export function become(next, change = "shape", what = "") {
  const isRecent = Date.now() - lastEdit.time < PAUSE_MS;
  const continues = change === "value" && what === lastEdit.what && isRecent;
  if (!continues && !isEmpty()) history.undo.push(state);
  if (history.undo.length > MAX_UNDO_STEPS) history.undo.shift();
  history.redo = [];
  lastEdit = {what, time: Date.now()};
  state = next;
  announce(change);
}

/**
 * Where a value stands after an entry of a list is removed.
 * @param {string} pointer
 * @param {string} removed
 */
function afterRemoval(pointer, removed) {
  const list = parentOf(removed);
  if (pointer === list || !isWithin(pointer, list)) return pointer;
  const [index, ...rest] = pointer.slice(list.length + 1).split("/");
  const movesUp = Number(index) > Number(lastKey(removed));
  return movesUp ? [list, Number(index) - 1, ...rest].join("/") : pointer;
}

/**
 * Sets a value of the user's own; `undefined` removes it.
 * @param {string} pointer
 * @param {unknown} value
 * @param {Change} change
 * @param {string} what The thing that changes, if it is more than this value.
 */
export function write(pointer, value, change = "value", what = pointer) {
  let samples = state.samples.filter((sample) => !isWithin(sample, pointer));
  if (value === undefined && Array.isArray(read(parentOf(pointer)))) {
    samples = samples.map((sample) => afterRemoval(sample, pointer));
  }
  const document = withValue(state.document, pointer, value);
  /** @type {State} */
  let next = {...state, document, origin: "edited", samples};
  for (const follower of followers) next = follower(next, pointer);
  become(next, change, what);
}

/**
 * The samples that are unchanged in another document.
 * @param {Json} document
 */
export function samplesKeptIn(document) {
  const changed = madeUp(state.document, document);
  return state.samples.filter((at) => !changed.includes(at) && valueAt(document, at) !== undefined);
}

/**
 * Replaces the document by one that follows from it. Samples that are unchanged stay samples.
 * @param {Json} document
 * @param {string[]} newSamples
 */
export function rewrite(document, newSamples = []) {
  const added = newSamples.filter((at) => valueAt(document, at) !== undefined);
  become({...state, document, origin: "edited", samples: [...samplesKeptIn(document), ...added]});
}

/**
 * Sets a value that the workbench has made up, and marks what is new in it as samples.
 * @param {string} pointer
 * @param {unknown} value
 */
export function suggest(pointer, value) {
  const document = withValue(state.document, pointer, value);
  rewrite(document, madeUp(state.document, document));
}

/**
 * Adds an entry of samples to a list.
 * @param {string} pointer
 * @param {unknown} entry
 */
export function append(pointer, entry) {
  suggest(pointer, [...entries(pointer).map(read), entry]);
}

export function acceptSamples() {
  become({...state, origin: "edited", samples: []});
}

/** @param {"undo" | "redo"} way */
export function canStep(way) {
  return history[way].length > 0;
}

/** @param {"undo" | "redo"} way */
export function step(way) {
  const next = history[way].pop();
  if (!next) return;
  history[way === "undo" ? "redo" : "undo"].push(state);
  state = next;
  lastEdit = {what: "", time: 0};
  announce("shape");
}
