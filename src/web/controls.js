// Inputs that are bound to the document by a pointer.

import {get} from "./api.js";
import {byId, element, present} from "./dom.js";
import {words} from "./hints.js";
import * as store from "./store.js";
import {BARE_NUMBER, unitsOf} from "./units.js";

/** @typedef {import("./schema.js").Schema} Schema */

/** @type {WeakMap<Element, () => void>} */
const refreshers = new WeakMap();

/**
 * @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control
 * @param {Control} control
 * @param {string} pointer
 * @param {(value: any) => string} shown
 */
export function bind(control, pointer, shown) {
  const refresh = () => {
    const value = store.read(pointer);
    control.value = value === undefined || value === null ? "" : shown(value);
  };
  control.dataset.pointer = pointer;
  refreshers.set(control, refresh);
  refresh();
  return control;
}

/**
 * Shows the document's values again, except where the user is typing.
 * @param {Element} editor
 */
export function refresh(editor) {
  for (const control of editor.querySelectorAll("[data-pointer]")) {
    if (control !== document.activeElement) refreshers.get(control)?.();
  }
}

/**
 * @param {string} pointer
 * @param {(value: any) => string} shown
 * @param {(text: string) => unknown} stored
 * @param {Record<string, string>} attributes
 */
function input(pointer, shown, stored, attributes) {
  const control = bind(element("input", {autocomplete: "off", spellcheck: "false", ...attributes}), pointer, shown);
  control.addEventListener("input", () => {
    const text = control.value.trim();
    store.write(pointer, text === "" ? undefined : stored(text));
  });
  control.addEventListener("change", () => refreshers.get(control)?.());
  return control;
}

/** @param {unknown} value */
const asText = (value) => (store.isObject(value) ? JSON.stringify(value) : String(value));

/**
 * How one value of a schema is shown and stored. A bare number is shown with its SI unit, and typed in the usual one.
 * @param {string} pointer
 * @param {Schema} schema
 */
function notation(pointer, schema) {
  const units = unitsOf(schema.name === "FaultPlace" ? "Length" : schema.name, pointer);
  const shown = (/** @type {unknown} */ value) =>
    units && BARE_NUMBER.test(asText(value)) ? `${value} ${units.si}` : asText(value);
  const stored = (/** @type {string} */ text) => {
    if (units) return BARE_NUMBER.test(text) ? `${text} ${units.typed}` : text;
    return schema.type !== "string" && Number.isFinite(Number(text)) ? Number(text) : text;
  };
  return {shown, stored, placeholder: units ? units.typed : ""};
}

/**
 * A quantity, a number or a text.
 * @param {string} pointer
 * @param {Schema} schema
 */
export function scalar(pointer, schema) {
  const {shown, stored, placeholder} = notation(pointer, schema);
  const long =
    pointer === "/name"
      ? "whole"
      : /PerLength|Resistivity|AreaResistance|Ratio|HeatCapacity/.test(schema.name ?? "") && "wide";
  const control = input(pointer, shown, stored, {
    placeholder,
    class: long || (schema.type === "integer" ? "narrow" : ""),
  });
  if (schema.name === "FaultPlace") control.setAttribute("list", "fault-places");
  return control;
}

/**
 * A list on one line. A comma between digits is a decimal mark, and separates nothing.
 * @param {string} pointer
 * @param {Schema} entry
 * @param {boolean} mayBeOne Whether a single value stands without a list.
 */
export function several(pointer, entry, mayBeOne) {
  const {shown, stored, placeholder} = notation(pointer, entry);
  const split = (/** @type {string} */ text) => {
    const values = text
      .split(/;|,(?!\d)|(?<!\d),/)
      .map((part) => part.trim())
      .filter(Boolean)
      .map(stored);
    return mayBeOne && values.length === 1 ? values[0] : values;
  };
  const long = entry.type !== "string" && store.entries(pointer).length > 2;
  return input(pointer, (value) => [value].flat().map(shown).join("; "), split, {
    placeholder,
    class: long ? "whole" : mayBeOne ? "" : "wide",
  });
}

/**
 * JSON, for a value that its schema does not foresee.
 * @param {string} pointer
 */
export function raw(pointer) {
  const parsed = (/** @type {string} */ text) => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  };
  return input(pointer, JSON.stringify, parsed, {class: "wide"});
}

/**
 * A conductor's name, with suggestions from the document and the catalogue.
 * @param {string} pointer
 */
export function conductor(pointer) {
  const control = input(pointer, asText, String, {list: "catalogue", class: "wide", placeholder: "search"});
  const suggest = async () => {
    const search = control.value;
    const found = await get(`conductors?search=${encodeURIComponent(search)}`).catch(() => ({conductors: []}));
    if (control.value !== search) return;
    const own = Object.keys(store.read("/conductors") ?? {}).map((name) => element("option", {value: name}));
    const listed = found.conductors.map((/** @type {any} */ entry) => {
      const about = [entry.family, `${entry.diameter.value.toFixed(1)} mm`, ...entry.aliases.slice(0, 2)];
      return element("option", {value: entry.name}, about.join(" · "));
    });
    byId("catalogue", HTMLDataListElement).replaceChildren(...own, ...listed);
  };
  control.addEventListener("focus", suggest);
  control.addEventListener("input", suggest);
  return control;
}

/**
 * @param {string} pointer
 * @param {string[]} options
 * @param {store.Change} change
 */
export function choice(pointer, options, change) {
  const shown = (/** @type {unknown} */ value) => asText(value).toLowerCase();
  const values = new Set(["", ...options, shown(store.read(pointer) ?? "")]);
  const control = element("select", {}, ...[...values].map((value) => element("option", {value}, words(value) || "–")));
  control.addEventListener("change", () => store.write(pointer, control.value || undefined, change));
  return bind(control, pointer, shown);
}

/**
 * Yes, no, or left out, because some flags default to yes.
 * @param {string} pointer
 */
export function flag(pointer) {
  const options = Object.entries({"": "–", true: "yes", false: "no"}).map(([value, text]) =>
    element("option", {value}, text),
  );
  const control = element("select", {}, ...options);
  control.addEventListener("change", () => store.write(pointer, control.value ? control.value === "true" : undefined));
  return bind(control, pointer, String);
}

/** @type {Map<string, boolean>} */
const opened = new Map();

/** A new document opens the groups that it has fields in. */
export function forgetFolds() {
  opened.clear();
}

/**
 * A part of the editor that folds, and stays as the user left it.
 * @param {string} title
 * @param {boolean} open
 * @param {() => import("./dom.js").Child[]} content
 * @param {boolean} eager Whether it is built while folded, so that an error can point into it.
 */
export function group(title, open, content, eager = false) {
  const summary = element("summary", {}, title);
  const details = element("details", {}, summary);
  const fill = () => details.childElementCount === 1 && details.append(...present(content()));
  details.open = opened.get(title) ?? open;
  if (eager || details.open) fill();
  details.addEventListener("toggle", () => details.isConnected && details.open && opened.set(title, true) && fill());
  summary.addEventListener("click", () => opened.set(title, !details.open));
  return details;
}

/** @type {string | undefined} */
let nextFocus;

/**
 * Once the form is built anew, the focus goes to this place.
 * @param {string} pointer
 * @param {boolean} [adds] To its button or menu for adding, if it has one.
 */
export function focusNext(pointer, adds = false) {
  nextFocus = `${adds ? "+" : ""}${pointer}`;
}

/**
 * Notes where the focus is, and returns what puts it back.
 * @param {Element} editor
 */
export function holdFocus(editor) {
  const active = document.activeElement;
  const held = active instanceof HTMLElement && editor.contains(active) ? active.dataset : {};
  const wanted = nextFocus ?? held.pointer ?? (held.adds === undefined ? undefined : `+${held.adds}`);
  nextFocus = undefined;
  return () => {
    if (wanted === undefined) return;
    const pointer = wanted.replace(/^\+/, "");
    const adders = [...editor.querySelectorAll("[data-adds]")].filter((node) => node instanceof HTMLElement);
    const adder = adders.find((node) => node.dataset.adds === pointer);
    const [first] = inputsAt(editor, pointer).filter(
      (node) => wanted.startsWith("+") || `${node.dataset.pointer}/`.startsWith(`${pointer}/`),
    );
    ((wanted.startsWith("+") ? (adder ?? first) : (first ?? adder)) ?? adders[0])?.focus();
  };
}

/**
 * Marks the inputs that errors point at: those at or under the pointer, else those of the nearest parent.
 * @param {Element} editor
 * @param {import("./api.js").Finding[]} errors
 */
export function mark(editor, errors) {
  for (const control of editor.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("title");
  }
  for (const {pointer, detail} of errors) {
    for (const control of inputsAt(editor, pointer)) {
      control.setAttribute("aria-invalid", "true");
      control.title = detail;
      control.closest("details")?.setAttribute("open", "");
    }
  }
}

/**
 * @param {Element} editor
 * @param {string} pointer
 * @returns {HTMLElement[]}
 */
export function inputsAt(editor, pointer) {
  const all = [...editor.querySelectorAll("[data-pointer]:not([type=range])")].filter(
    (node) => node instanceof HTMLElement,
  );
  for (let at = pointer; at; at = at.slice(0, at.lastIndexOf("/"))) {
    const found = all.filter((control) => `${control.dataset.pointer}/`.startsWith(`${at}/`));
    if (found.length) return found;
  }
  return [];
}
