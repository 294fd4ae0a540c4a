// The views of what a line does to its surroundings: induction, earthings, faults, pipelines and fields.

import {element} from "./dom.js";
import * as store from "./store.js";
import {byColumn, byRow, headline, largest, shown} from "./tables.js";

/** @typedef {import("./common-views.js").View} View */

const hasVictims = () =>
  store
    .entries("/circuits")
    .some((circuit) =>
      store
        .entries(`${circuit}/phases`)
        .some((wire) => !/^energi/i.test(store.read(`${wire}/state`) ?? store.read(`${circuit}/state`) ?? "energized")),
    );
const hasSources = () => /"(voltage|voltage_to_earth|current)":/.test(JSON.stringify(store.read("/circuits") ?? []));
export const needsSources = () => !hasSources() && "Give an energized circuit a voltage or a current.";
export const needsVictims = () => (hasVictims() ? needsSources() : "Set a circuit to floating or earthed, or add one.");

const needsLength = () => !store.read("/length") && !store.read("/sections") && "Give the line a length.";

/** @param {any} answer */
export function inducedHeadline(answer) {
  /** @type {any[]} */
  const victims = answer?.victims ?? [];
  return headline([
    ["Highest induced voltage", largest(victims.map((victim) => victim.capacitive?.voltage))],
    ["Highest induced emf", largest(victims.map((victim) => victim.inductive?.emf))],
    ["Highest loop current", largest(victims.map((victim) => victim.inductive?.loop_current))],
  ]);
}

/** @type {View} */
export const induced = {
  title: "Induced",
  routes: () => ["induced-voltage"],
  drawn: () => true,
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
};

/** @param {any} worst */
function worstPoint(worst) {
  return /** @type {[string, any][]} */ ([
    ["Highest voltage", worst?.voltage],
    ["Where", worst && `${worst.label} at ${shown(worst.at)}`],
  ]);
}

/** @param {any[] | undefined} earthings */
function earthingTable(earthings) {
  return byRow("Earthings", earthings, {
    Earthing: (point) => point.name ?? point.conductors.join(", "),
    At: (point) => point.at,
    "Into the earth": (point) => largest([point.current]),
    "Highest lead": (point) => largest(point.lead_currents),
    "Potential rise": (point) => largest([point.potential_rise]),
    "Its clamp, if open": (point) => point.open_voltage,
    "Anywhere, if open": (point) => point.worst_when_open,
    "Above a limit": (point) =>
      Boolean(point.exceeds_touch_voltage || point.exceeds_current || point.exceeds_switch_rating),
  });
}

/** @param {any[] | undefined} pipelines */
function pipelineTable(pipelines) {
  return byRow("Pipelines", pipelines, {
    Pipeline: (pipe) => pipe.name,
    "Highest voltage": (pipe) => largest([pipe.voltage]),
    "Coating stress": (pipe) => pipe.coating_stress,
    "At a holiday": (pipe) => pipe.current_density,
    "Above ISO 18086": (pipe) => pipe.exceeds_corrosion_limits,
  });
}

/** @type {View} */
export const earthing = {
  title: "Earthing",
  routes: () => ["earthing-study"],
  drawn: () => true,
  obstacle: () => (store.read("/pipelines") ? needsSources() : needsVictims()) || needsLength(),
  show: ([{worst, earthing: points, pipelines}], drawing) => [
    headline([
      ...worstPoint(worst),
      ["Highest if one earthing opens", largest(points.map((/** @type {any} */ point) => point.worst_when_open))],
    ]),
    drawing,
    earthingTable(points),
    pipelineTable(pipelines),
  ],
};

/** @param {any} scan */
function scanTable(scan) {
  const kinds = {
    stations: "rise",
    ground_wires: "current",
    ground_wire_heating: "I²t",
    victims: "voltage",
    earthing: "current",
    earthing_rise: "rise",
    pipelines: "voltage",
    coating_stress: "coating stress",
  };
  const rows = Object.entries(kinds).flatMap(([key, what]) =>
    (scan?.[key] ?? []).map((/** @type {any} */ row) => ({...row, what})),
  );
  return byRow("The worst fault for each", rows, {
    Of: (row) => `${row.label}, ${row.what}`,
    Highest: (row) => row.value,
    "With the fault at": (row) => row.fault_at,
  });
}

/** @type {View} */
export const fault = {
  title: "Fault",
  routes: () => ["earth-fault"],
  drawn: () => true,
  obstacle: () =>
    store.read("/fault")
      ? needsLength()
      : "Describe the fault, the towers and the stations. A fault at every_tower finds the worst place.",
  show: ([answer], drawing) => [
    headline([
      [`Fault current at ${answer.fault.tower}`, largest([answer.fault.current])],
      ["Potential rise there", largest([answer.fault.potential_rise])],
      ["Touch-voltage limit", answer.touch_voltage_limit],
      ...worstPoint(answer.worst),
    ]),
    scanTable(answer.scan),
    answer.scan &&
      element(
        "p",
        {class: "hint"},
        `The numbers below are those of the fault at ${answer.fault.tower}, which lifts its tower highest.`,
      ),
    drawing,
    earthingTable(answer.earthing),
    pipelineTable(answer.pipelines),
    byColumn(
      "Stations",
      ["start", "end"].map((end) => ({end, feeds: answer.fault[`from_${end}`], ...answer.stations[end]})),
      {
        Station: (station) => station.end,
        "Feeds the fault": (station) => station.feeds,
        "Into the soil": (station) => station.earth_current,
        "Potential rise": (station) => largest([station.potential_rise]),
        "Split factor": (station) => station.split_factor,
        "Apparent impedance": (station) => station.apparent_impedance,
      },
    ),
    byRow("Ground wires", answer.ground_wires, {
      Wire: (wire) => wire.label,
      "Highest current": (wire) => largest([wire.current]),
    }),
  ],
};

/** @param {any} comparison */
function verdict(comparison) {
  if (!comparison) return undefined;
  const {limit, exceeded, met_left_of: left, met_right_of: right} = comparison;
  const where = left && right ? ` from ${shown(left)} to ${shown(right)}` : "";
  return `${shown(limit)}: ${exceeded ? `exceeded${where}` : "met"}`;
}

/** @type {View} */
export const fields = {
  title: "Fields",
  routes: () => ["fields"],
  drawn: (answer) => Boolean(answer.x),
  obstacle: needsSources,
  show: ([{exposure, phases, audible_noise: noise, radio_interference: radio}], drawing) => [
    headline([
      ["Highest electric field", exposure[0]?.electric?.highest],
      ["Highest flux density", exposure[0]?.magnetic?.highest],
      ["Highest surface gradient", largest(phases.map((/** @type {any} */ phase) => phase.max_surface_gradient))],
      ["Highest noise in rain", largest([noise?.bpa_rain])],
      ["Highest radio interference", largest([radio])],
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
};
