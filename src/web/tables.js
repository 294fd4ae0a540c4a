// Results as text and tables.

import {element, table} from "./dom.js";

/** @param {number} value */
export function digits(value) {
  const rounded = Number(value.toPrecision(4));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replace(/^-/, "−");
}

/** @param {string} unit */
function pretty(unit) {
  return unit === "1"
    ? ""
    : unit
        .replace("degC", "°C")
        .replace(/^deg$/, "°")
        .replace(/(A|m)2/, "$1²")
        .replace("ohm", "Ω")
        .replace(/^u/, "µ")
        .replace("/uF", "/µF")
        .replace("*", "·");
}

/** @type {[string, number, number, string, number][]} A unit, a range of sizes, and the unit and factor that suit it. */
const SUITED = [
  ["kV", 0, 1, "V", 1e3],
  ["V", 1e4, Infinity, "kV", 1e-3],
  ["kV/m", 0, 0.1, "V/m", 1e3],
  ["A", 0, 0.1, "mA", 1e3],
  ["A", 1e4, Infinity, "kA", 1e-3],
  ["MW", 0, 1, "kW", 1e3],
  ["Mvar", 0, 1, "kvar", 1e3],
  ["km", 0, 1, "m", 1e3],
];
/** No result that is this small in its unit is more than round-off. */
const ROUND_OFF = 1e-10;

/**
 * A number and its unit stay on one line.
 * @param {number} value
 * @param {string} unit
 */
function withUnit(value, unit) {
  const size = Math.abs(value);
  if (size < ROUND_OFF) return `0\u00a0${pretty(unit === "kV" ? "V" : unit)}`;
  const [, , , suited = unit, factor = 1] =
    SUITED.find(([own, from, to]) => own === unit && size >= from && size < to) ?? [];
  return `${digits(value * factor)}\u00a0${pretty(suited)}`;
}

/**
 * @param {number} re
 * @param {number} im
 */
function rectangular(re, im) {
  const [real = 0, imaginary = 0] = [re, im].map((part) =>
    Math.abs(part) < ROUND_OFF * Math.hypot(re, im) ? 0 : part,
  );
  return `${digits(real)} ${imaginary < 0 ? "−" : "+"}\u00a0j${digits(Math.abs(imaginary))}`;
}

/**
 * Any single result. Voltages and currents are shown by magnitude and angle.
 * @param {any} result
 */
export function shown(result) {
  if (result === undefined) return "";
  if (typeof result === "number") return digits(Math.abs(result) < ROUND_OFF ? 0 : result);
  if (typeof result === "boolean") return result ? "yes" : "no";
  if (typeof result === "string") return result;
  if ("value" in result) return withUnit(result.value, result.unit);
  if (result.unit === "1") return `${digits(result.magnitude)} ∠${digits(Number(result.angle_deg.toFixed(1)))}°`;
  if (result.magnitude < ROUND_OFF) return withUnit(0, result.unit);
  if (!/^(k?V|A)/.test(result.unit)) return `${rectangular(result.re, result.im)}\u00a0${pretty(result.unit)}`;
  return `${withUnit(result.magnitude, result.unit)} ∠${digits(Math.round(result.angle_deg))}°`;
}

/**
 * The values that matter most, in large type. Those that do not apply are left out.
 * @param {[string, any][]} values
 */
export function headline(values) {
  const cards = values
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, shown(value))));
  return cards.length > 0 && element("dl", {class: "headline"}, ...cards);
}

/**
 * The size of the largest of some results: real, complex or series. Some may be missing.
 * @param {any[]} results
 * @param {number} sign −1 for the smallest.
 * @returns {{value: number, unit: string} | undefined}
 */
export function largest(results, sign = 1) {
  let best;
  for (const result of results.filter(Boolean)) {
    for (const value of result.values ?? [result.magnitude ?? result.value]) {
      if (!best || sign * value > sign * best.value) best = {value, unit: result.unit};
    }
  }
  return best;
}

/** @typedef {Record<string, (item: any) => unknown>} Measures */

/**
 * @param {any[]} items
 * @param {Measures} measures
 */
function applying(items, measures) {
  return Object.entries(measures).filter(([, measure]) => items.some((item) => measure(item) !== undefined));
}

/**
 * @param {string} title
 * @param {Node} content
 */
function titled(title, content) {
  return element("section", {}, element("h2", {}, title), content);
}

/**
 * A table with a row for each item.
 * @param {string} title
 * @param {any[] | undefined} items
 * @param {Measures} measures
 */
export function byRow(title, items = [], measures) {
  const columns = applying(items, measures);
  const rows = items.map((item) => columns.map(([, measure]) => shown(measure(item))));
  return (
    columns.length > 1 &&
    titled(
      title,
      table(
        columns.map(([name]) => name),
        rows,
      ),
    )
  );
}

/**
 * A table with a column for each item. The first measure heads the columns.
 * @param {string} title
 * @param {any[] | undefined} items
 * @param {Measures} measures
 */
export function byColumn(title, items = [], measures) {
  const [head, ...rows] = applying(items, measures).map(([name, measure]) => [
    name,
    ...items.map((item) => shown(measure(item))),
  ]);
  return head !== undefined && rows.length > 0 && titled(title, table(head, rows));
}

/**
 * @param {string} title
 * @param {any} result A real or complex matrix.
 */
export function matrix(title, result) {
  if (!result) return false;
  /** @type {string[]} */
  const labels = result.labels;
  // Rounding noise beside the largest entry is shown as zero.
  const floor =
    1e-12 *
    (result.values ?? result.im)
      .flat()
      .reduce((/** @type {number} */ most, /** @type {number} */ entry) => Math.max(most, Math.abs(entry)), 0);
  const clean = (/** @type {number} */ entry) => (Math.abs(entry) < floor ? 0 : entry);
  // A wide matrix fits with the imaginary parts on a line of their own.
  const gap = labels.length > 4 ? "\n" : " ";
  const rows = labels.map((label, row) => [
    label,
    ...labels.map((_, column) =>
      result.values
        ? digits(clean(result.values[row][column]))
        : rectangular(clean(result.re[row][column]), clean(result.im[row][column])).replace(" ", gap),
    ),
  ]);
  const content = table(["", ...labels], rows);
  content.classList.add("matrix");
  return titled(`${title} (${pretty(result.unit)})`, content);
}
