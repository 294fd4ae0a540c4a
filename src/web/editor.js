// The whole form: the groups of a line or a cable, and one more for every field that none of them takes.

import {cableGroups} from "./cable-editor.js";
import * as control from "./controls.js";
import {byId, element} from "./dom.js";
import {contents, fields} from "./form.js";
import {lineGroups} from "./line-editor.js";
import {child, ofDocument} from "./schema.js";
import * as store from "./store.js";

/**
 * @typedef {object} Group
 * @property {string} title
 * @property {string[]} keys The fields of the document that it always shows.
 * @property {string[]} [further] Those that it shows when they are given or asked for.
 * @property {boolean} [open] Even when the document has none of its fields.
 */

export const editor = byId("editor", HTMLElement);

/** The whole document as text. */
function source() {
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
  return [control.bind(area, "", (value) => JSON.stringify(value, null, 2)), hint, fault];
}

function groups() {
  const [schema, given] = [ofDocument(store.whole()), Object.keys(store.whole())];
  const planned = store.isCable() ? cableGroups() : lineGroups();
  const known = Object.keys(schema.properties ?? {});
  const taken = planned.flatMap(({keys, further = []}) => [...keys, ...further]);
  const [rest, foreign] = [known.filter((key) => !taken.includes(key)), given.filter((key) => !known.includes(key))];
  const build = (/** @type {Group} */ {title, keys, further = [], open}) => {
    const [first = ""] = keys;
    const alone = keys.length + further.length === 1 && child(schema, first);
    const content = () =>
      alone
        ? contents(`/${first}`, alone, first)
        : fields("", schema, {usual: keys, offered: [...new Set([...keys, ...further])]});
    return control.group(title, open || [...keys, ...further].some((key) => given.includes(key)), content, true);
  };
  const others = () => fields("", schema, {usual: [], offered: rest, foreign});
  return [
    ...planned.map(build),
    control.group(
      "Other fields",
      [...rest, ...foreign].some((key) => given.includes(key)),
      others,
      true,
    ),
    control.group("Whole document", false, source),
  ];
}

/** Builds the inputs anew, and keeps the focus or moves it to where the user goes on. */
export function rebuild() {
  const restore = control.holdFocus(editor);
  editor.replaceChildren(...groups());
  restore();
}
