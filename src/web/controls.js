// Inputs that are bound to the document by a pointer.

import {get} from "./api.js";
import {button, byId, element, table} from "./dom.js";
import * as store from "./store.js";

/**
 * For each kind of quantity: the unit of a bare number in a document, and those that a typed number gets.
 * @typedef {keyof typeof UNITS} Kind
 */
const UNITS = {
  length: {si: "m", metric: "m", imperial: "ft"},
  size: {si: "m", metric: "mm", imperial: "in"},
  distance: {si: "m", metric: "km", imperial: "mi"},
  voltage: {si: "V", metric: "kV", imperial: "kV"},
  touch: {si: "V", metric: "V", imperial: "V"},
  current: {si: "A", metric: "A", imperial: "A"},
  frequency: {si: "Hz", metric: "Hz", imperial: "Hz"},
  resistance: {si: "ohm", metric: "ohm", imperial: "ohm"},
  perLength: {si: "ohm/m", metric: "ohm/km", imperial: "ohm/mi"},
  resistivity: {si: "ohm m", metric: "ohm m", imperial: "ohm m"},
  temperature: {si: "°C", metric: "°C", imperial: "°C"},
  capacitance: {si: "F/m", metric: "nF/km", imperial: "nF/mi"},
};
const BARE_NUMBER = /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i;

/** @type {WeakMap<Element, () => void>} */
const refreshers = new WeakMap();

/**
 * @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control
 * @param {Control} control
 * @param {string} pointer
 * @param {(value: any) => string} shown
 */
function bind(control, pointer, shown) {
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
 * @param {string} pointer
 * @param {Kind} kind
 */
export function quantity(pointer, kind) {
  const typed = UNITS[kind][store.isImperial() ? "imperial" : "metric"];
  const shown = (/** @type {unknown} */ value) =>
    BARE_NUMBER.test(asText(value)) ? `${value} ${UNITS[kind].si}` : asText(value);
  const stored = (/** @type {string} */ text) => (BARE_NUMBER.test(text) ? `${text} ${typed}` : text);
  return input(pointer, shown, stored, {
    placeholder: typed,
    class: kind === "perLength" || kind === "resistivity" ? "wide" : "",
  });
}

/** @param {string} pointer */
export function number(pointer) {
  return input(pointer, asText, (text) => (Number.isFinite(Number(text)) ? Number(text) : text), {class: "narrow"});
}

/** @param {string} pointer */
export function text(pointer) {
  return input(pointer, asText, String, {});
}

/**
 * Names separated by commas.
 * @param {string} pointer
 */
export function names(pointer) {
  const shown = (/** @type {unknown} */ value) => (Array.isArray(value) ? value.join(", ") : asText(value));
  return input(pointer, shown, (typed) => typed.split(",").map((name) => name.trim()), {class: "wide"});
}

/**
 * A conductor's name, with suggestions from the document and the catalogue.
 * @param {string} pointer
 */
export function conductor(pointer) {
  const shown = (/** @type {unknown} */ value) => (store.isObject(value) ? "(written in place)" : String(value));
  const control = input(pointer, shown, String, {list: "catalogue", class: "wide", placeholder: "search"});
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
 * @param {string} [unset] What it means to leave the value out; without it, one must be chosen.
 * @param {store.Change} change
 */
export function choice(pointer, options, unset, change = "value") {
  const shown = (/** @type {unknown} */ value) => String(value).toLowerCase();
  const given = shown(store.read(pointer) ?? "");
  const values = new Set([...(unset === undefined ? [] : [""]), ...options, ...(given ? [given] : [])]);
  values.delete(unset ?? "");
  const label = (/** @type {string} */ value) => (value === "grounded" ? "earthed" : value.replaceAll("_", " "));
  const option = (/** @type {string} */ value) => element("option", {value}, label(value || (unset ?? "")));
  const control = element("select", {}, ...[...values].map(option));
  control.addEventListener("change", () => store.write(pointer, control.value || undefined, change));
  return bind(control, pointer, (value) => (shown(value) === unset ? "" : shown(value)));
}

/** @param {string} pointer */
export function flag(pointer) {
  const control = element("input", {type: "checkbox", "data-pointer": pointer});
  control.checked = store.read(pointer) === true;
  control.addEventListener("change", () => store.write(pointer, control.checked || undefined));
  return control;
}

/**
 * Labelled inputs in a row that wraps.
 * @param {Record<string, HTMLElement>} controls
 */
export function fields(controls) {
  const labelled = Object.entries(controls).map(([name, control]) => element("label", {}, name, control));
  return element("div", {class: "fields"}, ...labelled);
}

/**
 * A row of inputs for each entry of a list, with a button to remove it.
 * @param {string} pointer
 * @param {string} what
 * @param {Record<string, (at: string) => HTMLElement | false>} columns
 */
export function rows(pointer, what, columns) {
  const all = store.entries(pointer);
  const used = Object.entries(columns).filter(([, make]) => all.some(make));
  const row = (/** @type {string} */ at, /** @type {number} */ index) => {
    const cells = used.map(([heading, make]) => {
      const control = make(at);
      if (control) control.setAttribute("aria-label", `${heading} of ${what} ${index + 1}`);
      return control;
    });
    const remove = () => store.write(at, undefined, "shape");
    return [...cells, button("✕", remove, {class: "quiet", "aria-label": `Remove ${what} ${index + 1}`})];
  };
  return all.length > 0 && table([...used.map(([heading]) => heading), ""], all.map(row));
}

/** @type {Map<string, boolean>} */
const opened = new Map();

/**
 * A part of the editor that folds, and stays as the user left it.
 * @param {string} title
 * @param {boolean} open
 * @param {...import("./dom.js").Child} children
 */
export function group(title, open, ...children) {
  const details = element("details", {}, element("summary", {}, title), ...children);
  details.open = opened.get(title) ?? open;
  details.addEventListener("toggle", () => opened.set(title, details.open));
  return details;
}

/**
 * The inputs of a conductor that is written out.
 * @param {string} at
 */
export function conductorFields(at) {
  return fields({
    "From catalogue": conductor(`${at}/catalogue`),
    Diameter: quantity(`${at}/diameter`, "size"),
    "DC resistance": quantity(`${at}/resistance_dc`, "perLength"),
    Temperature: quantity(`${at}/temperature`, "temperature"),
    "AC resistance": quantity(`${at}/resistance_ac`, "perLength"),
    GMR: quantity(`${at}/gmr`, "size"),
  });
}

/** What lines and cables have in common. */
export function general() {
  return {
    Frequency: quantity("/frequency", "frequency"),
    Length: quantity("/length", "distance"),
    "Earth resistivity": quantity("/earth/resistivity", "resistivity"),
    "or soil": choice(
      "/earth/soil",
      ["peat", "topsoil_and_clay", "moist_sand", "dry_gravel_and_sand", "stony_soil"],
      "–",
    ),
  };
}

/** The range of a sweep, unless the document lists its frequencies. */
export function sweepRange() {
  return (
    !Array.isArray(store.read("/frequencies")) &&
    fields({
      "Sweep from": quantity("/frequencies/from", "frequency"),
      "Sweep to": quantity("/frequencies/to", "frequency"),
      "Sweep points": number("/frequencies/points"),
    })
  );
}

/** The whole document as text, for every field that has no input of its own. */
export function source() {
  const area = element("textarea", {rows: "16", spellcheck: "false", "aria-label": "The document as JSON"});
  const fault = element("p", {class: "fault", role: "alert"});
  area.addEventListener("change", () => {
    try {
      store.replace(JSON.parse(area.value));
    } catch (error) {
      fault.textContent = `Not applied: ${error instanceof Error ? error.message : error}`;
    }
  });
  const hint = element("p", {class: "hint"}, "Changes apply when you leave the box.");
  return group(
    "Whole document",
    false,
    bind(area, "", (value) => JSON.stringify(value, null, 2)),
    hint,
    fault,
  );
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
  const all = [...editor.querySelectorAll("[data-pointer]")].filter((node) => node instanceof HTMLElement);
  for (let at = pointer; at; at = at.slice(0, at.lastIndexOf("/"))) {
    const found = all.filter((control) => `${control.dataset.pointer}/`.startsWith(`${at}/`));
    if (found.length) return found;
  }
  return [];
}
