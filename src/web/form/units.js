// Quantities as the form shows and stores them. A bare number in a document is in SI, and a number
// that is typed gets the unit that its field declares.

import {isObject} from "../pointer.js";
import * as store from "../store.js";
import {child, formOf, named, singleOf} from "./schema.js";

/** @import {Schema} from "./schema.js" */

/** Any number that the service reads, also with grouped digits or as a fraction. */
const BARE_NUMBER = /^[-+−]?([\d.,][\d.,\s'/⁄-]*)?[\d.,¼½¾⅓⅔⅜](e[-+]?\d+)?$/i;
const GROUPING = /(?<=\d)[\s'](?=\d{3})/g;
const FOOT = 0.3048;
const MILE = 1609.344;
/** @type {Record<string, number>} */
const METRES = {
  mm: 1e-3,
  cm: 0.01,
  m: 1,
  km: 1e3,
  in: 0.0254,
  ft: FOOT,
  kft: 1e3 * FOOT,
  yd: 3 * FOOT,
  mi: MILE,
};

/**
 * The unit of a bare number, which the schema of each kind of quantity names first.
 * @param {Schema} field
 */
function bareUnit(field) {
  const kind = singleOf(field).name ?? "";
  const unit = /^A number in ([^ ,]+)/.exec(named(kind).description ?? "")?.[1];
  return unit === "degrees" ? "°" : (unit ?? "");
}

/**
 * The unit that a typed number gets; empty for a plain number or a text.
 * @param {Schema} field
 */
export function typedUnit(field) {
  return field[store.isImperial() ? "x-imperial-unit" : "x-unit"] ?? bareUnit(field);
}

/**
 * One value as text, always with its unit.
 * @param {Schema} field
 * @param {unknown} value
 */
export function shown(field, value) {
  const text = isObject(value) ? JSON.stringify(value) : String(value);
  if (field.name === "FaultPlace" && text === "every_tower") return "every tower";
  if (!BARE_NUMBER.test(text)) return text;
  if (typeof value === "number" && typedUnit(field) === "%") {
    return `${Number((100 * value).toPrecision(12))} %`;
  }
  const unit = bareUnit(field);
  return unit === "°" ? `${text}°` : `${text} ${unit}`.trim();
}

/**
 * What the document gets for one typed value.
 * @param {Schema} field
 * @param {string} text
 */
export function stored(field, text) {
  if (field.name === "FaultPlace" && /^every tower$/i.test(text)) return "every_tower";
  if (singleOf(field).type === "string" || !BARE_NUMBER.test(text)) return text;
  const unit = typedUnit(field);
  const needsUnit = unit === "%" || (unit !== "" && !["", "°"].includes(bareUnit(field)));
  if (needsUnit) return `${text} ${unit}`;
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

/**
 * A length of the document in metres, or NaN.
 * @param {unknown} value
 */
export function metres(value) {
  const text = String(value).replace("−", "-").replace(GROUPING, "");
  const [, number, unit] = /^([-+\d.,e]+)\s*([a-z]*)$/i.exec(text) ?? [];
  return Number(number?.replace(",", ".")) * (METRES[unit?.toLowerCase() || "m"] ?? NaN);
}

/** The step of one arrow key with Shift, in metres. */
export function lengthUnit() {
  return store.isImperial() ? FOOT : 1;
}

/**
 * A place across the line, in the unit in use.
 * @param {number} length In metres.
 */
export function lengthText(length, decimals = 1) {
  return `${Number((length / lengthUnit()).toFixed(decimals))} ${store.isImperial() ? "ft" : "m"}`;
}

/** The step to which places along the route are rounded, in metres. */
export function distanceStep() {
  return store.isImperial() ? MILE / 1000 : 1;
}

/**
 * A section's length, to a thousandth of the unit in use. It gets more digits only where the
 * sections would otherwise miss the line's length, which the service holds them to within 1e-4.
 * @param {number} length In metres.
 */
export function sectionLengthText(length) {
  const exact = length / (1000 * distanceStep());
  const roundings = [3, 4, 5, 6].map((decimals) => Number(exact.toFixed(decimals)));
  const rounded = roundings.find((number) => Math.abs(number / exact - 1) < 5e-5);
  return `${rounded ?? Number(exact.toPrecision(6))} ${store.isImperial() ? "mi" : "km"}`;
}

/**
 * A place along the route. It is rounded down, so that it never passes the route's end.
 * @param {number} distance In metres.
 */
export function distanceText(distance) {
  const thousandths = (1000 * distance) / (store.isImperial() ? MILE : 1000);
  return `${Math.floor(thousandths + 1e-6) / 1000} ${store.isImperial() ? "mi" : "km"}`;
}

/**
 * A copy in which every bare quantity names its unit, so that it is not mistaken in an imperial
 * document.
 * @param {unknown} value
 * @param {Schema | undefined} field
 * @returns {any}
 */
export function spelledOut(value, field) {
  if (!field) return value;
  const form = formOf(field, value);
  if (Array.isArray(value)) return value.map((entry) => spelledOut(entry, child(form, "0")));
  if (isObject(value)) {
    const spell = (/** @type {string} */ key) => [key, spelledOut(value[key], child(form, key))];
    return Object.fromEntries(Object.keys(value).map(spell));
  }
  return ["", "°"].includes(bareUnit(field)) ? value : shown(field, value);
}
