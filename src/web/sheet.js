// A spreadsheet of lines with its results.

import {post} from "./api.js";
import {button, byId, element, save, table} from "./dom.js";
import {digits} from "./tables.js";

const holder = byId("sheet", HTMLElement);
const MOST_ROWS = 200;

/**
 * Shows the results for a file, and returns the warnings about it.
 * @param {File} file
 * @param {string} units
 * @param {(action: () => Promise<void>) => () => void} guarded
 * @returns {Promise<import("./api.js").Finding[]>}
 */
export async function open(file, units, guarded) {
  const answer = (/** @type {string} */ format) => post(`table?format=${format}&units=${units}`, file);
  /** @type {{columns: string[], rows: (string | number)[][], warnings: import("./api.js").Finding[]}} */
  const {columns, rows, warnings} = await (await answer("json")).json();
  // The name, what went wrong and the results come first, so that they need no scrolling.
  const [all, firstResult] = [
    columns.map((_, index) => index),
    columns.findLastIndex((name) => name.startsWith("r1 [")),
  ];
  const order = [0, all.length - 1, ...all.slice(firstResult, -1)].filter((index) =>
    rows.some((row) => row[index] !== ""),
  );
  const text = (/** @type {string | number | undefined} */ cell) => (typeof cell === "number" ? digits(cell) : cell);
  const saver = (/** @type {string} */ format) =>
    button(
      `Download ${format.toUpperCase()}`,
      guarded(async () =>
        save(`${file.name.replace(/\.\w+$/, "")}-results.${format}`, await (await answer(format)).blob()),
      ),
    );
  holder.replaceChildren(
    element(
      "div",
      {class: "tools"},
      element("h2", {}, file.name),
      saver("csv"),
      saver("xlsx"),
      button("Close", () => (holder.hidden = true)),
    ),
    table(
      order.map((index) => columns[index] ?? ""),
      rows.slice(0, MOST_ROWS).map((row) => order.map((index) => text(row[index]))),
    ),
    element(
      "p",
      {class: "hint"},
      `${Math.min(rows.length, MOST_ROWS)} of ${rows.length} rows. A download has all rows and columns.`,
    ),
  );
  holder.hidden = false;
  return warnings;
}
