// The inputs of the open view, and after them in brief whatever else the document holds.

import {element, present, tools} from "../dom.js";
import {below} from "../pointer.js";
import {withdraw} from "../result/results.js";
import * as store from "../store.js";
import {bind, inputFor} from "./controls.js";
import {beginForm, objectParts, partsOf, remover} from "./fields.js";
import {editor, forget, holdFocus, isRevealed} from "./focus.js";
import {prefer} from "./layout.js";
import {child, ofDocument} from "./schema.js";
import {brief} from "./wording.js";

/** @import {Child} from "../dom.js" */

/**
 * Some fields of the document that belong together.
 * @typedef {object} Group
 * @property {string} title
 * @property {string[]} usual Shown even when empty, or with a plus offered by a button.
 * @property {string[]} [further] Shown when they are given or asked for.
 * @property {() => Child[]} [above]
 * @property {() => Child[]} [under]
 */

/** @type {Map<string, boolean>} The folds as the user has left them. */
const folds = new Map();

/** Another view or document starts with the form as it is laid out. */
export function reset() {
  folds.clear();
  forget();
}

/** @param {Group} group */
function keysOf({usual, further = []}) {
  return [...new Set([...usual.map((key) => key.replace("+", "")), ...further])];
}

/** @param {Group} group */
function isGiven(group) {
  return keysOf(group).some((key) => key in store.whole());
}

/**
 * @param {string} title
 * @param {() => string} told What it says while it is folded.
 * @param {Child[]} content
 */
function fold(title, told, content) {
  const inBrief = element("span", {class: "brief"}, told());
  const summary = element("summary", {}, element("span", {}, title), inBrief);
  const details = element("details", {class: "group"}, summary, ...content);
  details.open = folds.get(title) ?? false;
  details.addEventListener("toggle", () => {
    if (!details.isConnected) return;
    folds.set(title, details.open);
    inBrief.textContent = told();
  });
  return details;
}

/**
 * A group of one object or list shows that one's contents, without a second title.
 * @param {Group} group
 */
function partsOfGroup(group) {
  const all = keysOf(group);
  const [only = ""] = all;
  const pointer = below("", only);
  const field = child(ofDocument(), only);
  if (all.length > 1 || !field || inputFor(pointer, field)) {
    return objectParts("", ofDocument(), {id: group.title, usual: group.usual, all});
  }
  const {content, actions} = partsOf(pointer, field);
  const isRemovable = isGiven(group) && !Array.isArray(store.read(pointer));
  return {content, actions: [...actions, isRemovable && remover(pointer, group.title)]};
}

/** @param {Group} group */
function build(group) {
  const {content, actions} = partsOfGroup(group);
  const corner = element("div", {class: "corner"}, tools(...actions));
  const all = [corner, ...(group.above?.() ?? []), ...content, ...(group.under?.() ?? [])];
  return fold(group.title, () => brief(keysOf(group)), all);
}

/**
 * The fields that no group takes, also those that the service does not know.
 * @param {Group[]} groups
 * @returns {Group}
 */
function remainder(groups) {
  const taken = groups.flatMap(keysOf);
  const all = Object.keys({...ofDocument().properties, ...store.whole()});
  return {title: "Other fields", usual: [], further: all.filter((key) => !taken.includes(key))};
}

/** The whole document as text. */
function source() {
  const attributes = {rows: "16", spellcheck: "false", "aria-label": "The document as JSON"};
  const area = element("textarea", attributes);
  const fault = element("p", {class: "error", role: "alert"});
  area.addEventListener("change", () => {
    try {
      const typed = store.opened(JSON.parse(area.value));
      const samples = store.samplesKeptIn(typed.document);
      store.become({...typed, origin: "edited", samples});
    } catch (error) {
      fault.textContent = `Not applied: ${error instanceof Error ? error.message : error}`;
      withdraw("the text under “The document as JSON” is not applied; mend it");
    }
  });
  bind(area, "", (value) => JSON.stringify(value, null, 2));
  const hint = element("p", {class: "hint"}, "Changes apply when you leave the box.");
  return fold("The document as JSON", () => "", [area, hint, fault]);
}

/**
 * Builds the inputs anew, and keeps the focus or moves it to where the user goes on.
 * @param {Record<string, Group>} groups All that the document may have.
 * @param {{groups: string[], usual?: Record<string, string>}} view
 */
export function rebuild(groups, view) {
  const restoreFocus = holdFocus();
  beginForm();
  prefer(view.usual ?? {});

  const own = view.groups.flatMap((id) => groups[id] ?? []);
  for (const {title} of own) folds.set(title, folds.get(title) ?? true);
  const all = [...Object.values(groups), remainder(Object.values(groups))];
  const others = all.filter((group) => !own.includes(group) && keysOf(group).length > 0);
  const isInUse = (/** @type {Group} */ group) =>
    isGiven(group) || keysOf(group).some((key) => isRevealed(below("", key)));
  const held = others.filter(isInUse);
  const unused = others.filter((group) => !isInUse(group));

  const ownPanels = own.map(build);
  const heldPanels = held.map(build);
  const unusedTitles = () => unused.map(({title}) => title).join(" · ");
  const panels = [
    ...ownPanels,
    held.length > 0 && element("h2", {class: "divider"}, "Also in this document"),
    ...heldPanels,
    element("h2", {class: "divider"}, "More"),
    unused.length > 0 && fold("Other inputs", unusedTitles, unused.map(build)),
    source(),
  ];
  editor.replaceChildren(...present(panels));
  restoreFocus();
}
