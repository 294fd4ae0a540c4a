// The form for any part of a document. It shows every field that the part has, and offers all that it may have.

import * as control from "./controls.js";
import {button, element} from "./dom.js";
import {MATERIALS, label, singular, usualFields} from "./hints.js";
import {child, formOf, resolved} from "./schema.js";
import * as store from "./store.js";

/** @typedef {import("./schema.js").Schema} Schema */
/** @typedef {(list: string) => unknown} Starter */

/** A longer list folds, and is built only when it is opened. */
const MOST_OPEN = 24;
/** @type {Set<string>} The empty fields that the user has asked for. */
const revealed = new Set();
/** @type {Record<string, Starter>} By the entries' schema, what a new one starts as. */
export const starters = {};

export function forgetRevealed() {
  revealed.clear();
}

/**
 * @param {string} pointer
 * @param {string} what
 */
function remover(pointer, what) {
  const remove = () => {
    for (const other of revealed) if (`${other}/`.startsWith(`${pointer}/`)) revealed.delete(other);
    // The focus goes to where another can be added.
    control.focusNext(pointer.slice(0, pointer.lastIndexOf("/")), true);
    store.write(pointer, undefined, "shape");
  };
  return button("✕", remove, {class: "quiet remove", "aria-label": `Remove ${what}`, title: `Remove ${what}`});
}

/**
 * A menu of the fields that are not shown.
 * @param {string} pointer
 * @param {Schema} schema
 * @param {string[]} hidden
 */
function adder(pointer, schema, hidden) {
  const options = hidden.map((key) =>
    element("option", {value: key, title: child(schema, key)?.description ?? ""}, label(key)),
  );
  const attributes = {class: "more", "data-adds": pointer, "aria-label": `More fields of ${pointer || "the document"}`};
  const menu = element("select", attributes, element("option", {value: ""}, "More"), ...options);
  menu.addEventListener("change", () => {
    revealed.add(`${pointer}/${menu.value}`);
    control.focusNext(`${pointer}/${menu.value}`);
    store.announce("shape");
  });
  return hidden.length > 0 && menu;
}

/**
 * The input for a value that fits on one line; nothing for any other.
 * @param {string} pointer
 * @param {Schema} schema
 */
function inputFor(pointer, schema) {
  const value = store.read(pointer);
  if (schema.name === "ConductorChoice") return store.isObject(value) ? undefined : control.conductor(pointer);
  if (schema.name?.endsWith("OrList")) return control.several(pointer, formOf(schema, undefined), true);
  const form = formOf(schema, value);
  const entry = form.type === "array" && child(form, "0");
  if (store.isObject(value) && !entry && form.type !== "object") return control.raw(pointer);
  if (entry) return entry.type === "object" ? undefined : control.several(pointer, entry, false);
  if (form.type === "object") return value === undefined || store.isObject(value) ? undefined : control.raw(pointer);
  if (form.enum)
    return control.choice(pointer, form.enum, /\/(type|construction|units)$/.test(pointer) ? "shape" : "value");
  if (form.type === "boolean") return control.flag(pointer);
  if (pointer.endsWith("/catalogue")) return control.conductor(pointer);
  if (/layers\/\d+\/material$/.test(pointer)) {
    const type = String(store.read(pointer.replace(/material$/, "type")));
    return control.choice(pointer, (Object.hasOwn(MATERIALS, type) ? MATERIALS[type] : MATERIALS.metal) ?? [], "value");
  }
  return control.scalar(pointer, form);
}

/** @param {string} pointer */
function describer(pointer) {
  const describe = () => {
    const name = store.read(pointer);
    const own = typeof name === "string" && store.read(`/conductors/${store.escapeKey(name)}`);
    control.focusNext(pointer);
    store.write(pointer, own || (name ? {catalogue: name} : {}), "shape");
  };
  const title = "Describe this conductor by its own values";
  return button("✎", describe, {class: "quiet", "data-describes": pointer, "aria-label": title, title});
}

/**
 * @param {string} pointer
 * @param {Schema} schema
 * @param {string} key
 */
function list(pointer, schema, key) {
  const [entry, what] = [child(schema, "0") ?? {}, singular(key)];
  const all = store.entries(pointer);
  const row = (/** @type {string} */ at, /** @type {number} */ index) => {
    const title = `${what} ${index + 1}`;
    return element(
      "div",
      {class: "entry", role: "group", "aria-label": title},
      ...fields(at, entry),
      remover(at, title),
    );
  };
  const add = () => {
    control.focusNext(`${pointer}/${all.length}`);
    store.append(pointer, starters[entry.name ?? ""]?.(pointer) ?? {});
  };
  const rows =
    all.length > MOST_OPEN
      ? [control.group(`${all.length} entries of ${pointer}`, false, () => all.map(row))]
      : all.map(row);
  return [...rows, button(`Add ${what}`, add, {class: "add", "data-adds": pointer})];
}

/**
 * Entries under names of the user's choice.
 * @param {string} pointer
 * @param {Schema} schema
 * @param {string} key
 */
function map(pointer, schema, key) {
  const entries = Object.keys(store.read(pointer) ?? {}).map((name) => {
    const at = `${pointer}/${store.escapeKey(name)}`;
    return element(
      "fieldset",
      {},
      element("legend", {}, name),
      ...fields(at, child(schema, name) ?? {}),
      remover(at, name),
    );
  });
  const name = element("input", {"aria-label": `Name of a new ${singular(key)}`, placeholder: "name"});
  const add = () => {
    const at = `${pointer}/${store.escapeKey(name.value.trim() || `own${entries.length + 1}`)}`;
    control.focusNext(at);
    store.write(at, store.read(at) ?? {}, "shape");
  };
  return [
    ...entries,
    element("p", {class: "tools"}, name, button(`Add ${singular(key)}`, add, {"data-adds": pointer})),
  ];
}

/**
 * What stands inside the frame of an object, a list or a map.
 * @param {string} pointer
 * @param {Schema} schema
 * @param {string} key
 */
export function contents(pointer, schema, key) {
  const form = formOf(schema, store.read(pointer));
  if (form.type === "array") return list(pointer, form, key);
  return form.properties ? fields(pointer, form) : map(pointer, form, key);
}

/**
 * The fields of an object: those that fit on a line side by side, and the others in frames below.
 * @param {string} pointer
 * @param {Schema} schema
 * @param {{usual: string[], offered: string[], foreign?: string[]}} [share] When other places show the rest.
 * @returns {HTMLElement[]}
 */
export function fields(pointer, schema, share) {
  const value = store.read(pointer);
  const known = Object.keys(resolved(schema).properties ?? {});
  const given = Object.keys(store.isObject(value) ? value : {});
  const {usual, offered, foreign} = share ?? {
    usual: usualFields(schema),
    offered: known,
    foreign: given.filter((key) => !known.includes(key)),
  };
  const wanted = offered.filter((key) => given.includes(key) || revealed.has(`${pointer}/${key}`));
  const shown = [...new Set([...usual, ...wanted, ...(foreign ?? [])])];
  /** @type {HTMLElement[][]} */
  const [inline = [], framed = []] = [];
  for (const key of shown) {
    const [at, own] = [`${pointer}/${store.escapeKey(key)}`, child(schema, key)];
    const input = own ? inputFor(at, own) : control.raw(at);
    if (input) {
      const about = own?.description ?? "The service does not know this field.";
      const caption = element("label", {title: about}, label(key), input);
      inline.push(
        own?.name === "ConductorChoice" ? element("span", {class: "joined"}, caption, describer(at)) : caption,
      );
    } else if (own) {
      const legend = element("legend", {title: own.description ?? ""}, label(key));
      const removable = given.includes(key)
        ? !schema.required?.includes(key) || own.name === "ConductorChoice"
        : !usual.includes(key);
      framed.push(element("fieldset", {}, legend, ...contents(at, own, key), removable && remover(at, label(key))));
    }
  }
  const more = adder(
    pointer,
    schema,
    offered.filter((key) => !shown.includes(key)),
  );
  const line = element("div", {class: "fields"}, ...inline, more);
  return inline.length ? [line, ...framed] : [...framed, line];
}
