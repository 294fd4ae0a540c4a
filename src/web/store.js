// The document that is being edited. Values are read and written by JSON Pointer, as the API reports them.

/** @typedef {"value" | "shape"} Change A change of shape adds or removes inputs. */

/** @type {Record<string, any>} */
let current = {};
/** @type {((change: Change) => void)[]} */
const listeners = [];

/** @param {(change: Change) => void} listener */
export function subscribe(listener) {
  listeners.push(listener);
}

export function whole() {
  return current;
}

/**
 * @param {unknown} replacement
 * @param {Change} change
 */
export function replace(replacement, change = "shape") {
  if (!isObject(replacement) || Array.isArray(replacement)) throw new Error("A document is a JSON object.");
  current = replacement;
  for (const listener of listeners) listener(change);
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
 * A copy with one value changed. `undefined` removes it, and with it an object that becomes empty.
 * @param {unknown} parent
 * @param {string[]} path
 * @param {unknown} value
 * @returns {unknown}
 */
function changed(parent, [step, ...rest], value) {
  if (step === undefined) return value;
  if (Array.isArray(parent)) {
    const entry = changed(parent[Number(step)], rest, value) ?? (rest.length ? {} : undefined);
    return parent.toSpliced(Number(step), 1, ...(entry === undefined ? [] : [entry]));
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
 */
export function write(pointer, value, change = "value") {
  replace(changed(current, steps(pointer), value) ?? {}, change);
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
