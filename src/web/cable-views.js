// The views of a cable.

import {circuitTable, relay, sweep} from "./common-views.js";
import {byColumn, byRow, headline, largest, matrix} from "./tables.js";

/** @typedef {import("./common-views.js").View} View */

/** @type {View} */
const rating = {
  title: "Rating",
  routes: () => ["rating"],
  complete: (document) => ({thermal: {}, ...document}),
  show: ([{circuits, thermal_resistances: own, short_circuit: withstand}]) => [
    headline([
      ["Rating", circuits[0].rating],
      ["Conductor at its current", largest(circuits.map((/** @type {any} */ circuit) => circuit.temperature))],
    ]),
    byColumn(
      "At the rating",
      circuits.flatMap((/** @type {any} */ circuit) => circuit.cables),
      {
        Cable: (cable) => cable.label,
        "Conductor temperature": (cable) => cable.conductor_temperature,
        "Screen temperature": (cable) => cable.screen_temperature,
        "Surface temperature": (cable) => cable.surface_temperature,
        "AC resistance": (cable) => cable.resistance,
        "Conductor loss": (cable) => cable.conductor_loss,
        "Screen loss": (cable) => cable.screen_loss,
        "Armour loss": (cable) => cable.armour_loss,
        "Dielectric loss": (cable) => cable.dielectric_loss,
        T1: () => own.t1,
        T2: () => own.t2,
        T3: () => own.t3,
        T4: (cable) => cable.t4,
      },
    ),
    byRow("Short circuit", withstand, {
      Part: (part) =>
        part.part.replace(
          /^\/layers\/(\d+)$/,
          (/** @type {string} */ _, /** @type {string} */ index) => `layer ${Number(index) + 1}`,
        ),
      Current: (part) => part.current,
      From: (part) => part.from_temperature,
      To: (part) => part.to_temperature,
    }),
  ],
};

/** @type {View[]} */
export const CABLE_VIEWS = [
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
  relay,
  rating,
  sweep,
];
