// The document that is being edited. Values are read and written by JSON Pointer, as the API reports them.

/** @typedef {"value" | "shape"} Change A change of shape adds or removes inputs. */

/** @type {Record<string, any>} */
let current = {};
/** @type {Record<string, any>} The document as it was opened. */
let opened = current;
/** @type {Record<string, any>[][]} Documents are never changed in place, so each step is only a reference. */
const [past = [], future = []] = [];
const MOST_STEPS = 200;
/** Changes of one thing without a longer pause are one step. */
const PAUSE_MS = 1000;
let last = {what: "", time: 0, reshaped: true};
/** @type {((change: Change) => void)[]} */
const listeners = [];

/** @param {(change: Change) => void} listener */
export function subscribe(listener) {
  listeners.push(listener);
}

export function whole() {
  return current;
}

/** @param {Change} change */
export function announce(change) {
  last.reshaped = change === "shape";
  for (const listener of listeners) listener(change);
}

export function wasReshaped() {
  return last.reshaped;
}

/**
 * @param {unknown} replacement
 * @param {Change} change
 * @param {string} what The thing that changes.
 */
export function replace(replacement, change = "shape", what = "") {
  if (!isObject(replacement) || Array.isArray(replacement)) throw new Error("A document is a JSON object.");
  const continues = change === "value" && what === last.what && Date.now() - last.time < PAUSE_MS;
  if (!continues && Object.keys(current).length > 0) past.push(current);
  if (past.length > MOST_STEPS) past.shift();
  future.length = 0;
  last = {...last, what, time: Date.now()};
  current = replacement;
  announce(change);
}

/**
 * Opens a document that has no edits yet.
 * @param {unknown} document
 */
export function open(document) {
  if (isObject(document)) opened = document;
  replace(document);
}

export function isEdited() {
  return current !== opened;
}

/** @param {"undo" | "redo"} way */
export function canStep(way) {
  return (way === "undo" ? past : future).length > 0;
}

/** @param {"undo" | "redo"} way */
export function step(way) {
  const [from, to] = way === "undo" ? [past, future] : [future, past];
  const document = from.pop();
  if (!document) return;
  to.push(current);
  [current, last.what] = [document, ""];
  announce("shape");
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null;
}

/** @param {string} pointer */
function steps(pointer) {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** @param {string} key */
export function escapeKey(key) {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}

/**
 * @param {string} pointer
 * @returns {any}
 */
export function read(pointer) {
  /** @type {unknown} */
  let value = current;
  for (const step of steps(pointer)) value = isObject(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  return value;
}

/**
 * The pointers of a list's entries.
 * @param {string} pointer
 * @returns {string[]}
 */
export function entries(pointer) {
  const list = read(pointer);
  return Array.isArray(list) ? list.map((_, index) => `${pointer}/${index}`) : [];
}

/**
 * A copy with one value changed. `undefined` removes it, and with it an object or a list that becomes empty.
 * @param {unknown} parent
 * @param {string[]} path
 * @param {unknown} value
 * @returns {unknown}
 */
function changed(parent, [step, ...rest], value) {
  if (step === undefined) return value;
  if (Array.isArray(parent)) {
    const entry = changed(parent[Number(step)], rest, value) ?? (rest.length ? {} : undefined);
    const list = parent.toSpliced(Number(step), 1, ...(entry === undefined ? [] : [entry]));
    return list.length ? list : undefined;
  }
  const fields = new Map(Object.entries(isObject(parent) ? parent : {}));
  const field = changed(fields.get(step), rest, value);
  if (field === undefined) fields.delete(step);
  else fields.set(step, field);
  return fields.size ? Object.fromEntries(fields) : undefined;
}

/**
 * @param {string} pointer
 * @param {unknown} value
 * @param {Change} change
 * @param {string} what The thing that changes, if it is more than this value.
 */
export function write(pointer, value, change = "value", what = pointer) {
  replace(changed(current, steps(pointer), value) ?? {}, change, what);
}

/**
 * @param {string} pointer
 * @param {unknown} entry
 */
export function append(pointer, entry) {
  write(pointer, [...entries(pointer).map(read), entry], "shape");
}

export function isCable() {
  return "construction" in current;
}

export function isImperial() {
  return String(current.units).toLowerCase() === "imperial";
}
