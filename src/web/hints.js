// What the form knows beyond the schemas: the fields to offer first, their labels, and what a new entry starts as.

/** @type {Record<string, string>} By schema, the fields that are shown even when empty. Required ones always are. */
const USUAL = {
  Circuit: "name state voltage current conductor sag transposed bundle",
  GroundWire: "name x height sag",
  Bundle: "count spacing",
  Conductor: "catalogue material diameter area resistance_dc temperature",
  Ground: "resistivity",
  Layer: "type thickness material",
  Layout: "formation spacing depth",
  CablePosition: "phase x depth",
  BuriedWire: "x depth",
  EarthingPoint: "name conductors at resistance to",
  Section: "length circuits",
  SectionCircuit: "name shift phase_order",
  Towers: "span footing_resistance",
  ListedTower: "name at footing_resistance",
  Stations: "start end",
  Station: "resistance source",
  Source: "three_phase_current earth_fault_current",
  Fault: "phase at clearing_time resistance",
  Pipeline: "name x depth diameter wall_thickness ends",
  Limits: "touch_voltage standard",
  Weather: "air_temperature wind_speed wind_angle_deg irradiance",
  Sun: "latitude_deg line_azimuth_deg day solar_hour",
  LineThermal: "max_temperature method",
  CableThermal: "max_temperature ambient_temperature soil_thermal_resistivity",
  Stringing: "span tension temperature min_clearance",
  Condition: "name temperature ice wind_pressure",
  Load: "power power_factor",
  LineModel: "earth",
};

/** @type {Record<string, string>} */
const LABELS = {
  x: "x",
  gmr: "GMR",
  resistance_dc: "DC resistance",
  resistance_ac: "AC resistance",
  relative_permittivity: "εr",
  relative_permeability: "µr",
  loss_tangent: "tan δ",
  catalogue: "From catalogue",
  to: "To",
  grounded: "earthed",
};

/** @type {Record<string, string[]>} The names that a layer's free text may take, by its type. */
export const MATERIALS = {
  insulation: ["xlpe", "epr", "pvc", "pe", "paper", "oil_filled_paper"],
  jacket: ["pe", "pvc"],
  semiconductor: [],
  metal: ["aluminium", "copper", "lead", "steel"],
};

/** @param {import("./schema.js").Schema} schema */
export function usualFields(schema) {
  return [...(USUAL[schema.name ?? ""]?.split(" ") ?? []), ...(schema.required ?? [])];
}

/** @param {string} key */
export function words(key) {
  return Object.hasOwn(LABELS, key) ? String(LABELS[key]) : key.replace(/_deg$/, " (°)").replaceAll("_", " ");
}

/** @param {string} key */
export function label(key) {
  return Object.hasOwn(LABELS, key) ? words(key) : words(key).replace(/^./, (first) => first.toUpperCase());
}

/**
 * What one entry of a list or a map is called.
 * @param {string} key
 */
export function singular(key) {
  return key === "list" ? "tower" : key === "phases" ? "wire" : words(key).replace(/s$/, "");
}
