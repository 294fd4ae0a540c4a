// What a study needs of a document, and the sample values that "Set it up" adds for it.

import {distanceText, lengthText, metres} from "../form/units.js";
import {withValue} from "../pointer.js";
import {DESIGNATION} from "./samples.js";
import {extent, freeName, mirrored} from "./shapes.js";

/** @import {Json} from "../pointer.js" */

/**
 * @typedef {object} Need
 * @property {string} what
 * @property {(document: Json) => unknown} isMet
 * @property {(document: Json) => Json} add
 * @property {(document: Json) => string} [caution] What adding it does to the user's own values.
 */

const THERMAL = {max_temperature: "80 °C"};
/** Each lies at a part of the route's length. */
export const SAMPLE_EARTHINGS = [
  {name: "station A", part: 0, resistance: "0.5 ohm"},
  {name: "work site", part: 0.4, resistance: "10 ohm"},
  {name: "station B", part: 1, resistance: "0.5 ohm"},
];

/**
 * @param {Json} line
 * @returns {Json[]}
 */
export function circuitsOf(line) {
  return Array.isArray(line.circuits) ? line.circuits : [];
}

/** @param {Json} circuit */
export function isDead(circuit) {
  /** @type {Json[]} */
  const wires = Array.isArray(circuit?.phases) ? circuit.phases : [];
  return wires.some((wire) => !/^energi/i.test(wire?.state ?? circuit.state ?? "energized"));
}

/**
 * @param {Json} line
 * @param {number} index
 */
export function circuitName(line, index) {
  return circuitsOf(line)[index]?.name ?? `L${index + 1}`;
}

/** @param {Json} line */
function firstLive(line) {
  const index = circuitsOf(line).findIndex((circuit) => !isDead(circuit));
  return Math.max(0, index);
}

/**
 * In metres, or NaN.
 * @param {Json} line
 */
export function routeLength(line) {
  if (!Array.isArray(line.sections)) return metres(line.length);
  return line.sections.reduce((sum, section) => sum + metres(section?.length), 0);
}

/** @param {Json} line */
export function samplePipeline(line) {
  return {
    name: freeName(line.pipelines, "P"),
    x: lengthText(Math.ceil(extent(line).right / 10) * 10 + 30),
    depth: "1.5 m",
    diameter: "600 mm",
    wall_thickness: "10 mm",
    ends: "continuing",
    coating: {thickness: "3 mm", resistance: "100000 ohm·m²"},
  };
}

/**
 * Gives every live circuit a field that it lacks.
 * @param {Json} line
 * @param {Json} fields
 */
function onLiveCircuits(line, fields) {
  const completed = (/** @type {Json} */ each) => (isDead(each) ? each : {...fields, ...each});
  return {...line, circuits: circuitsOf(line).map(completed)};
}

/**
 * @param {Json} line
 * @param {RegExp} keys
 */
function circuitsHave(line, keys) {
  return keys.test(JSON.stringify(circuitsOf(line)));
}

/** @param {Json} line */
function withDeadCircuit(line) {
  const twoCircuits = circuitsOf(line).length === 1 ? mirrored(line, 0) : line;
  const last = circuitsOf(twoCircuits).length - 1;
  const dead = withValue(twoCircuits, `/circuits/${last}/state`, "floating");
  const length = routeLength(dead);
  if (dead.earthing || !(length > 0)) return dead;
  const conductors = [circuitName(dead, last)];
  const earthing = SAMPLE_EARTHINGS.map(({name, part, resistance}) => {
    return {name, conductors, at: distanceText(part * length), resistance};
  });
  return {...dead, earthing};
}

/** @param {Json} line */
function switchedOff(line) {
  const count = circuitsOf(line).length;
  if (count < 2) return "";
  return `It switches off ${circuitName(line, count - 1)}, in the other tasks too.`;
}

/** @param {Json} line */
function withFault(line) {
  const station = () => ({
    resistance: "0.5 ohm",
    source: {three_phase_current: "20 kA", earth_fault_current: "16 kA"},
  });
  const live = firstLive(line);
  const letter = circuitsOf(line)[live]?.phases?.at(-1)?.phase ?? "a";
  const phase = `${circuitName(line, live)}.${letter}`;
  return {
    ...line,
    towers: line.towers ?? {span: "350 m", footing_resistance: "12 ohm"},
    stations: line.stations ?? {start: station(), end: station()},
    fault: {phase, at: "every_tower", clearing_time: "0.1 s"},
  };
}

/** @param {Json} line */
function withStringing(line) {
  const stringing = {span: "250 m", tension: "22 kN", temperature: "15 °C", min_clearance: "7 m"};
  const circuits = circuitsOf(line).map((circuit) => ({...circuit, stringing}));
  return {...line, circuits, thermal: line.thermal ?? THERMAL};
}

/** @satisfies {Record<string, Need>} */
export const NEEDS = {
  length: {
    what: "a length",
    isMet: (line) => line.length ?? line.sections,
    add: (line) => ({...line, length: "10 km"}),
  },
  supply: {
    what: "a live circuit's voltage",
    isMet: (line) => circuitsHave(line, /"(voltage|voltage_to_earth|current)":/),
    add: (line) => onLiveCircuits(line, {voltage: "132 kV", current: "500 A"}),
  },
  secondCircuit: {
    what: "a second circuit",
    isMet: (line) => circuitsOf(line).length !== 1,
    add: (line) => mirrored(line, 0),
  },
  deadCircuit: {
    what: "a dead circuit",
    isMet: (line) => circuitsOf(line).length === 0 || circuitsOf(line).some(isDead),
    add: withDeadCircuit,
    caution: switchedOff,
  },
  fault: {
    what: "a fault with its towers and stations",
    isMet: (line) => line.fault,
    add: withFault,
  },
  pipeline: {
    what: "a pipeline",
    isMet: (line) => line.pipelines,
    add: (line) => ({...line, pipelines: [samplePipeline(line)]}),
  },
  weather: {
    what: "the weather",
    isMet: (line) => line.weather,
    add: (line) => ({
      ...line,
      weather: {air_temperature: "35 °C", wind_speed: "0.6 m/s", irradiance: "1000 W/m²"},
      thermal: line.thermal ?? THERMAL,
    }),
  },
  stringing: {
    what: "a span and its tension",
    isMet: (line) => JSON.stringify(line).includes('"stringing":'),
    add: withStringing,
  },
  cable: {
    what: `a designation, such as ${DESIGNATION}`,
    isMet: (cable) => cable.designation ?? cable.construction,
    add: (cable) => ({...cable, designation: DESIGNATION}),
  },
};

/**
 * @param {Need[] | undefined} needs
 * @param {Json} document
 */
export function lacking(needs = [], document) {
  return needs.filter((need) => !need.isMet(document));
}

/**
 * A copy of the document with all that it lacks.
 * @param {Need[] | undefined} needs
 * @param {Json} document
 */
export function setUp(needs, document) {
  return lacking(needs, document).reduce((completed, need) => need.add(completed), document);
}
