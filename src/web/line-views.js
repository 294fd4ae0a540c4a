// The views of an overhead line.

import {circuitTable, relay, sweep} from "./common-views.js";
import {element} from "./dom.js";
import {earthing, fault, fields, induced, inducedHeadline, needsSources, needsVictims} from "./safety-views.js";
import * as store from "./store.js";
import {byColumn, byRow, headline, largest, matrix} from "./tables.js";

/** @typedef {import("./common-views.js").View} View */

/** @type {View} */
const capacitances = {
  title: "Capacitances",
  routes: () => ["capacitance"],
  show: ([{circuits, capacitance, partial_capacitance: partial}]) => [
    element("p", {class: "hint"}, "Impedances need each conductor's resistance or area. These are the capacitances."),
    headline([
      [`C1 of ${circuits[0].name}`, circuits[0].c1],
      [`C0 of ${circuits[0].name}`, circuits[0].c0],
    ]),
    matrix("Maxwell capacitance", capacitance),
    matrix("Partial capacitances", partial),
  ],
};

/** @type {View} */
const rating = {
  title: "Rating",
  routes: () => ["rating"],
  drawn: ({circuits}) => circuits.some((/** @type {any} */ circuit) => (circuit.rating ?? circuit.temperature)?.values),
  obstacle: () =>
    !store.read("/weather") && "Give the weather and the highest temperature, or open a spreadsheet of weather.",
  show: ([{circuits}], drawing) => [
    headline([
      [
        drawing ? "Lowest rating" : "Rating",
        largest(
          circuits.map((/** @type {any} */ circuit) => circuit.rating),
          -1,
        ),
      ],
      ["Highest temperature", largest(circuits.map((/** @type {any} */ circuit) => circuit.temperature))],
    ]),
    drawing,
    byColumn(drawing ? "The worst of all steps" : "Circuits", circuits, {
      Circuit: (circuit) => circuit.name,
      Rating: (circuit) => largest([circuit.rating], -1),
      "Emergency rating": (circuit) => largest([circuit.emergency_rating], -1),
      Temperature: (circuit) => largest([circuit.temperature]),
      Overloaded: (circuit) => circuit.overloaded,
      Convection: (circuit) => largest([circuit.heat?.convection], -1),
      Radiation: (circuit) => largest([circuit.heat?.radiation], -1),
      Sun: (circuit) => largest([circuit.heat?.solar]),
    }),
  ],
};

/** @param {any} wire */
function sagTable(wire) {
  return byColumn(wire.name, wire.conditions, {
    Condition: (state) => state.name,
    Temperature: (state) => state.temperature,
    Sag: (state) => state.sag,
    Clearance: (state) => state.clearance,
    "Too low": (state) => state.too_low,
    "Horizontal tension": (state) => state.tension,
    "Of the rated strength": (state) => state.share_of_strength && `${Math.round(100 * state.share_of_strength)} %`,
    Swing: (state) => state.swing,
  });
}

/** @type {View} */
const sag = {
  title: "Sag",
  routes: () => ["sag"],
  obstacle: () =>
    !JSON.stringify(store.whole()).includes('"stringing":') &&
    "Add a stringing to a circuit, from its menu of more fields.",
  show: ([{circuits, ground_wires: groundWires}]) => {
    /** @type {any[]} */
    const wires = [...circuits, ...groundWires];
    const lowest = (/** @type {(wire: any) => any} */ value) => largest(wires.flatMap(value), -1);
    return [
      headline([
        ["Least clearance", lowest((wire) => wire.conditions.map((/** @type {any} */ state) => state.clearance))],
        ["Temperature that the clearance allows", lowest((wire) => wire.highest_temperature)],
        ["Current that it and the limit allow", lowest((wire) => wire.highest_current)],
      ]),
      ...wires.map(sagTable),
    ];
  },
};

/** @type {View} */
const steps = {
  title: "Steps",
  routes: () => ["steps"],
  show: ([answer]) => [
    byRow("Wires", answer.wires, {
      Wire: (wire) => wire.label,
      x: (wire) => wire.x,
      Height: (wire) => wire.height,
      Radius: (wire) => wire.radius,
      GMR: (wire) => wire.gmr,
      Resistance: (wire) => wire.resistance,
    }),
    ...answer.steps.flatMap((/** @type {any} */ step) => [
      matrix(step.name, step.matrix ?? step.impedance),
      element("p", {class: "hint"}, step.formula),
    ]),
    byColumn("Each circuit alone, transposed and without the earth", answer.circuits, {
      Circuit: (circuit) => circuit.name,
      GMD: (circuit) => circuit.gmd,
      "Radius r": (circuit) => circuit.equivalent_radius,
      GMR: (circuit) => circuit.gmr,
      "C = 2πε₀/ln(GMD/r), to neutral": (circuit) => circuit.capacitance,
      "L = (μ₀/2π)·ln(GMD/GMR)": (circuit) => circuit.inductance,
    }),
  ],
};

/** @type {View[]} */
export const LINE_VIEWS = [
  {
    title: "Summary",
    withoutResistances: capacitances,
    routes: () => (needsVictims() || store.read("/sections") ? ["line"] : ["line", "induced-voltage"]),
    show: ([{circuits, impedance, zero_sequence_mutual: mutual}, induced]) => [
      inducedHeadline(induced),
      headline(["z1", "z0", "c1"].map((key) => [`${key.toUpperCase()} of ${circuits[0].name}`, circuits[0][key]])),
      circuitTable(circuits) || matrix("Series impedance", impedance),
      byColumn("With the other circuits", circuits, {
        Circuit: (circuit) => circuit.name,
        "Z0, others earthed": (circuit) => circuit.with_others?.earthed?.z0,
        "C0, others floating": (circuit) => circuit.with_others?.open?.c0,
        "Z1, all in parallel": (circuit) => circuit.with_others?.in_parallel?.z1,
        "Z0, all in parallel": (circuit) => circuit.with_others?.in_parallel?.z0,
        "C1, all in parallel": (circuit) => circuit.with_others?.in_parallel?.c1,
        "C0, all in parallel": (circuit) => circuit.with_others?.in_parallel?.c0,
      }),
      byRow("Zero-sequence coupling", mutual, {Circuits: (pair) => pair.circuits.join(" – "), Z0m: (pair) => pair.z0m}),
    ],
  },
  {
    title: "Matrices",
    withoutResistances: capacitances,
    routes: () => ["impedance", "capacitance"],
    show: ([series, shunt]) => [
      matrix("Series impedance", series.impedance),
      matrix("Maxwell capacitance", shunt.capacitance),
      matrix("Partial capacitances", shunt.partial_capacitance),
      matrix("Sequence impedance", series.sequence),
      matrix("Primitive impedance", series.primitive),
      matrix("Potential coefficients", shunt.potential_coefficients),
    ],
  },
  relay,
  induced,
  earthing,
  fault,
  fields,
  rating,
  sag,
  sweep,
  {
    title: "Phasing",
    routes: () => ["phasing"],
    obstacle: () => (store.entries("/circuits").length < 2 ? "Phasing needs two circuits or more." : needsSources()),
    show: ([{rank_by: criterion, arrangements}]) => [
      byRow(
        `The best arrangements by ${criterion.replace("_", " ").replace(/ic$/, "ic field")}`,
        arrangements.slice(0, 36),
        {
          Rank: (each) => `${each.rank}${each.as_given ? " (as given)" : ""}`,
          Order: (each) => each.circuits.map((/** @type {any} */ circuit) => circuit.phase_order).join(" – "),
          Magnetic: (each) => each.magnetic,
          Electric: (each) => each.electric,
          Unbalance: (each) => each.unbalance,
          Induced: (each) => each.induced_voltage,
        },
      ),
    ],
  },
  steps,
];
