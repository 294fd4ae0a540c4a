// The units of inputs: what a bare number in a document means, and what a typed number gets.

import {child, formOf} from "./schema.js";
import * as store from "./store.js";

/** @type {Record<string, string[]>} For each kind of quantity: its SI unit, and the metric and imperial ones to type in. */
const UNITS = {
  Length: ["m", "m", "ft"],
  Size: ["m", "mm", "in"],
  Distance: ["m", "km", "mi"],
  Area: ["m2", "mm2", "kcmil"],
  Voltage: ["V", "kV"],
  Touch: ["V"],
  Current: ["A"],
  Frequency: ["Hz"],
  Resistance: ["ohm"],
  ResistancePerLength: ["ohm/m", "ohm/km", "ohm/mi"],
  Resistivity: ["ohm m"],
  AreaResistance: ["ohm m2"],
  Temperature: ["°C"],
  CapacitancePerLength: ["F/m", "nF/km", "nF/mi"],
  ConductancePerLength: ["S/m", "uS/km", "uS/mi"],
  Power: ["W", "MW"],
  PowerPerLength: ["W/m", "kW/km", "kW/mi"],
  FieldStrength: ["V/m", "kV/m"],
  FluxDensity: ["T", "uT"],
  Time: ["s"],
  Speed: ["m/s", "m/s", "ft/s"],
  Force: ["N", "kN", "lbf"],
  Pressure: ["Pa"],
  Modulus: ["Pa", "GPa"],
  MassPerLength: ["kg/m", "kg/km", "lb/kft"],
  Density: ["kg/m3"],
  Irradiance: ["W/m2"],
  ThermalResistivity: ["K m/W"],
  HeatCapacity: ["J/(m K)"],
};
/** @type {[string, RegExp, string][]} Fields that are typed in other units than the rest of their kind. */
const SPECIAL = [
  ["Length", /diameter|thickness|spacing|gmr|ice|radius|lay_length/, "Size"],
  ["Length", /^(length|at|joints|minor_sections)$/, "Distance"],
  ["Voltage", /^touch/, "Touch"],
  ["Pressure", /modulus/, "Modulus"],
];
/** @type {Record<string, number>} */
const METRES = {"": 1, m: 1, km: 1000, mi: 1609.344, ft: 0.3048, kft: 304.8, yd: 0.9144};
export const BARE_NUMBER = /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i;

/**
 * @param {string | undefined} kind The name of the quantity's schema.
 * @param {string} pointer
 */
export function unitsOf(kind, pointer) {
  const key = pointer.startsWith("/earth/") ? "" : pointer.slice(pointer.lastIndexOf("/") + 1);
  const special = SPECIAL.find(([general, fields]) => general === kind && fields.test(key));
  const [si, metric = si, imperial = metric] = UNITS[special?.[2] ?? kind ?? ""] ?? [];
  return si && {si, typed: (store.isImperial() ? imperial : metric) ?? si};
}

/**
 * A distance of the document in metres, or NaN.
 * @param {unknown} value
 */
export function metres(value) {
  const [, number, unit = ""] = /^([-\d.,e]+)\s*([a-z]*)$/i.exec(String(value)) ?? [];
  return Number(number?.replace(",", ".")) * (METRES[unit.toLowerCase()] ?? NaN);
}

/**
 * A copy in which every bare quantity names its unit, so that it is not mistaken in an imperial document.
 * @param {unknown} value
 * @param {import("./schema.js").Schema | undefined} schema
 * @returns {unknown}
 */
export function spelledOut(value, schema) {
  if (!schema) return value;
  const form = formOf(schema, value);
  if (Array.isArray(value)) return value.map((entry) => spelledOut(entry, child(form, "0")));
  if (store.isObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, spelledOut(field, child(form, key))]));
  }
  const units = unitsOf(form.name, "");
  return units && BARE_NUMBER.test(String(value)) ? `${value} ${units.si}` : value;
}
