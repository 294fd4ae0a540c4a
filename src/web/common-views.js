// What a view is, and those that lines and cables share.

import * as store from "./store.js";
import {byColumn, headline} from "./tables.js";

/**
 * @typedef {object} View
 * @property {string} title
 * @property {() => string[]} routes The first is the one that "Copy as curl" takes.
 * @property {(answers: any[], drawing: Node | undefined) => import("./dom.js").Child[]} show
 * @property {(answer: any) => boolean} [drawn] Whether the first route has a drawing.
 * @property {View} [withoutResistances] What to show for conductors that have only a diameter.
 * @property {() => string | false} [obstacle] Why the document has nothing to show here.
 * @property {(document: Record<string, any>) => object} [complete] Adds what the route needs and the document may lack.
 */

/** @param {any[] | undefined} circuits */
export function circuitTable(circuits) {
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
export const sweep = {
  title: "Sweep",
  routes: () => ["sweep"],
  drawn: () => true,
  complete: (document) => ({
    ...document,
    frequencies: Array.isArray(document.frequencies)
      ? document.frequencies
      : {from: 1, to: 1e5, points: 51, ...document.frequencies},
  }),
  show: (_, drawing) => [drawing],
};

/** @param {any} circuit */
function relayTable({name, relay}) {
  const states = [
    {state: "Others open", ...relay},
    relay.others_earthed && {state: "Others earthed", ...relay.others_earthed},
    relay.in_parallel && {state: "In parallel", ...relay.in_parallel},
  ].filter(Boolean);
  return byColumn(name, states, {
    "": (each) => (states.length > 1 ? each.state : "Value"),
    Z1: (each) => each.z1,
    Z0: (each) => each.z0,
    k0: (each) => each.k0,
    "RE/RL": (each) => each.re_rl,
    "XE/XL": (each) => each.xe_xl,
    Z0m: (each) => each.z0m,
    k0m: (each) => each.k0m,
    "Z1, secondary": (each) => each.secondary?.z1,
    "Z0, secondary": (each) => each.secondary?.z0,
    "Z0m, secondary": (each) => each.secondary?.z0m,
  });
}

/** @type {View} */
export const relay = {
  title: "Relay",
  routes: () => [store.isCable() ? "cable" : "line"],
  obstacle: () =>
    !store.read("/length") && !store.read("/sections") && "Relay values need the length of the line or cable.",
  show: ([{circuits = []}]) => {
    const protectedOnes = circuits.filter((/** @type {any} */ circuit) => circuit.relay);
    if (protectedOnes.length === 0) return ["Relay values need a circuit of three phases."];
    const [{name, relay: first}] = protectedOnes;
    return [
      headline([
        [`Z1 of ${name}`, first.z1],
        [`k0 of ${name}`, first.k0],
      ]),
      ...protectedOnes.map(relayTable),
    ];
  },
};
