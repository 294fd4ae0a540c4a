// The result views: which routes each calls, and what it shows of their answers.

import * as store from "./store.js";
import {byColumn, byRow, headline, matrix, shown} from "./tables.js";

/**
 * @typedef {object} View
 * @property {string} title
 * @property {() => string[]} routes The first is the one that "Copy as curl" takes.
 * @property {(answers: any[], drawing: Node | undefined) => import("./dom.js").Child[]} show
 * @property {boolean} [drawn] Whether the first route has a drawing.
 * @property {() => string | false} [obstacle] Why the document has nothing to show here.
 * @property {(document: Record<string, any>) => object} [complete] Adds what the route needs and the document may lack.
 */

const hasVictims = () =>
  store
    .entries("/circuits")
    .some((circuit) =>
      store
        .entries(`${circuit}/phases`)
        .some((wire) => !/^energi/i.test(store.read(`${wire}/state`) ?? store.read(`${circuit}/state`) ?? "energized")),
    );
const hasSources = () => /"(voltage|voltage_to_earth|current)":/.test(JSON.stringify(store.read("/circuits") ?? []));
const needsSources = () => !hasSources() && "Give an energized circuit a voltage or a current.";
const needsVictims = () => (hasVictims() ? needsSources() : "Set a circuit to floating or earthed, or add one.");

/**
 * @param {any[]} results Real or complex; some may be missing.
 * @returns {{value: number, unit: string} | undefined}
 */
function largest(results) {
  const sizes = results.filter(Boolean).map((result) => ({value: result.magnitude ?? result.value, unit: result.unit}));
  return sizes.sort((left, right) => right.value - left.value)[0];
}

/** @param {any} answer */
function inducedHeadline(answer) {
  /** @type {any[]} */
  const victims = answer?.victims ?? [];
  return headline([
    ["Highest induced voltage", largest(victims.map((victim) => victim.capacitive?.voltage))],
    ["Highest induced emf", largest(victims.map((victim) => victim.inductive?.emf))],
    ["Highest loop current", largest(victims.map((victim) => victim.inductive?.loop_current))],
  ]);
}

/** @param {any[] | undefined} circuits */
function circuitTable(circuits) {
  return byColumn("Line model", circuits, {
    Circuit: (circuit) => circuit.name,
    Z1: (circuit) => circuit.z1,
    Z0: (circuit) => circuit.z0,
    C1: (circuit) => circuit.c1,
    C0: (circuit) => circuit.c0,
    "Surge impedance": (circuit) => circuit.positive?.surge_impedance,
    Velocity: (circuit) => circuit.positive?.velocity,
    "Natural load": (circuit) => circuit.natural_load,
    "Exact π, series": (circuit) => circuit.positive?.pi?.series,
    "Exact π, shunt at each end": (circuit) => circuit.positive?.pi?.shunt_each_end,
    "Charging current": (circuit) => circuit.charging_current,
    "Charging power": (circuit) => circuit.charging_power,
    "Ferranti ratio": (circuit) => circuit.ferranti_ratio,
    "Shunt reactors": (circuit) => circuit.shunt_reactor?.power,
    "Sending voltage": (circuit) => circuit.load?.sending_voltage,
    Losses: (circuit) => circuit.load?.losses,
  });
}

/** @type {View} */
const sweep = {
  title: "Sweep",
  routes: () => ["sweep"],
  drawn: true,
  complete: (document) => ({
    ...document,
    frequencies: Array.isArray(document.frequencies)
      ? document.frequencies
      : {from: 1, to: 1e5, points: 51, ...document.frequencies},
  }),
  show: (_, drawing) => [drawing],
};

/** @type {View[]} */
const LINE_VIEWS = [
  {
    title: "Summary",
    routes: () => (needsVictims() || store.read("/sections") ? ["line"] : ["line", "induced-voltage"]),
    show: ([{circuits, impedance, zero_sequence_mutual: mutual}, induced]) => [
      inducedHeadline(induced),
      headline(["z1", "z0", "c1"].map((key) => [`${key.toUpperCase()} of ${circuits[0].name}`, circuits[0][key]])),
      circuitTable(circuits) || matrix("Series impedance", impedance),
      byRow("Zero-sequence coupling", mutual, {Circuits: (pair) => pair.circuits.join(" – "), Z0m: (pair) => pair.z0m}),
    ],
  },
  {
    title: "Matrices",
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
  {
    title: "Induced",
    routes: () => ["induced-voltage"],
    drawn: true,
    obstacle: needsVictims,
    show: ([answer], drawing) => [
      inducedHeadline(answer),
      byRow("Dead phases", answer.victims, {
        Phase: (victim) => victim.label,
        Voltage: (victim) => victim.capacitive?.voltage,
        "Earthing current": (victim) => victim.capacitive?.earthing_current,
        Emf: (victim) => victim.inductive?.emf,
        "Loop current": (victim) => victim.inductive?.loop_current,
      }),
      drawing,
    ],
  },
  {
    title: "Earthing",
    routes: () => ["earthing-study"],
    drawn: true,
    obstacle: () => needsVictims() || (!store.read("/length") && !store.read("/sections") && "Give the line a length."),
    show: ([{worst, earthing}], drawing) => [
      headline([
        ["Highest voltage", worst.voltage],
        ["Where", `${worst.label} at ${shown(worst.at)}`],
        ["Highest if one earthing opens", largest(earthing.map((/** @type {any} */ point) => point.open_voltage))],
      ]),
      drawing,
      byRow("Earthings", earthing, {
        Earthing: (point) => point.name ?? point.conductors.join(", "),
        At: (point) => point.at,
        Current: (point) => largest([point.current]),
        "Potential rise": (point) => largest([point.potential_rise]),
        "If opened": (point) => point.open_voltage,
        "Above limit": (point) => point.exceeds_touch_voltage || Boolean(point.exceeds_current),
      }),
    ],
  },
  {
    title: "Fields",
    routes: () => ["fields"],
    drawn: true,
    obstacle: needsSources,
    show: ([{exposure, phases}], drawing) => [
      headline([
        ["Highest electric field", exposure[0]?.electric?.highest],
        ["Highest flux density", exposure[0]?.magnetic?.highest],
        ["Highest surface gradient", largest(phases.map((/** @type {any} */ phase) => phase.max_surface_gradient))],
      ]),
      drawing,
      byRow("Exposure limits", exposure, {
        Limits: (set) => set.name.replace("icnirp", "ICNIRP").replaceAll("_", " "),
        "Electric field": (set) => verdict(set.electric),
        "Flux density": (set) => verdict(set.magnetic),
      }),
      byRow("Corona", phases, {
        Phase: (phase) => phase.label,
        "Highest gradient": (phase) => phase.max_surface_gradient,
        Onset: (phase) => phase.corona_onset_gradient,
        Margin: (phase) => phase.corona_margin && `${Math.round(100 * phase.corona_margin)} %`,
      }),
    ],
  },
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
];

/** @param {any} comparison */
function verdict(comparison) {
  if (!comparison) return undefined;
  const {limit, exceeded, met_left_of: left, met_right_of: right} = comparison;
  const where = left && right ? ` from ${shown(left)} to ${shown(right)}` : "";
  return `${shown(limit)}: ${exceeded ? `exceeded${where}` : "met"}`;
}

/** @type {View[]} */
const CABLE_VIEWS = [
  {
    title: "Summary",
    routes: () => ["cable"],
    show: ([cable]) => [
      headline([
        ["Z1", cable.z1],
        ["Z0", cable.z0],
        ["C1", cable.c1],
      ]),
      byColumn("Cable", [cable], {
        Quantity: () => "Value",
        "AC resistance": () => cable.ac_resistance,
        "Z0, return in the screens alone": () => cable.z0_screen_return,
        "Charging current": () => cable.charging_current,
        "Dielectric loss": () => cable.dielectric_loss,
        "Highest stress": () => largest((cable.insulation ?? []).map((/** @type {any} */ layer) => layer.max_stress)),
        "Circulating loss factor": () => cable.screen_loss_factor,
        "Eddy loss factor": () => cable.eddy_loss_factor,
        "Critical length": () => cable.critical_length,
      }),
      byRow("Screens under load", cable.screens, {
        Screen: (screen) => screen.label,
        Current: (screen) => largest([screen.current]),
        "Circulating loss": (screen) => screen.circulating_loss,
        "Eddy loss": (screen) => screen.eddy_loss,
        "Standing voltage": (screen) => screen.standing_voltage ?? screen.standing_voltage_gradient,
      }),
      circuitTable(cable.circuits),
    ],
  },
  {
    title: "Matrices",
    routes: () => ["cable"],
    show: ([cable]) => [
      matrix("Series impedance", cable.impedance),
      matrix("Maxwell capacitance", cable.capacitance),
      matrix("Sequence impedance", cable.sequence),
      matrix("Primitive impedance", cable.primitive),
    ],
  },
  sweep,
];

export function views() {
  return store.isCable() ? CABLE_VIEWS : LINE_VIEWS;
}
