// The inputs of an overhead line.

import * as control from "./controls.js";
import {button, element} from "./dom.js";
import {extent, lengthText} from "./section.js";
import * as store from "./store.js";

const STATES = ["energized", "floating", "grounded"];

/**
 * The first of `stem1`, `stem2` and so on that no entry of the list has.
 * @param {string} list
 * @param {string} stem
 */
function freeName(list, stem) {
  const taken = store.entries(list).map((at, index) => store.read(`${at}/name`) ?? `${stem}${index + 1}`);
  let number = taken.length + 1;
  while (taken.includes(`${stem}${number}`)) number += 1;
  return `${stem}${number}`;
}

function someConductor() {
  return store.read("/circuits/0/conductor") ?? store.read("/circuits/0/phases/0/conductor") ?? "Hawk";
}

function addCircuit() {
  const {right, top} = extent();
  const place = (/** @type {string} */ phase, /** @type {number} */ index) => ({
    phase,
    x: lengthText(right + top * (0.4 + 0.15 * index)),
    height: lengthText(0.7 * top),
  });
  const phases = ["a", "b", "c"].map(place);
  store.append("/circuits", {name: freeName("/circuits", "L"), state: "floating", conductor: someConductor(), phases});
}

function addGroundWire() {
  const {left, right, top} = extent();
  const place = {x: lengthText((left + right) / 2), height: lengthText(1.1 * top)};
  store.append("/ground_wires", {name: freeName("/ground_wires", "g"), ...place, conductor: someConductor()});
}

/** @param {string} at */
function addPhase(at) {
  const letters = store.entries(`${at}/phases`).map((wire) => store.read(`${wire}/phase`));
  const phase = ["a", "b", "c"].find((letter) => !letters.includes(letter)) ?? "a";
  const {right, top} = extent();
  store.append(`${at}/phases`, {phase, x: lengthText(right + 0.15 * top), height: lengthText(0.7 * top)});
}

function addEarthing() {
  const index = store
    .entries("/circuits")
    .findIndex((at) => (store.read(`${at}/state`) ?? "energized") !== "energized");
  const name = store.read(`/circuits/${index}/name`) ?? `L${Math.max(index, 0) + 1}`;
  store.append("/earthing", {conductors: [name], at: "0 km", resistance: "10 ohm"});
}

/**
 * @param {string} at
 * @param {number} index
 */
function circuit(at, index) {
  return control.group(
    `Circuit ${index + 1}`,
    true,
    control.fields({
      Name: control.text(`${at}/name`),
      State: control.choice(`${at}/state`, STATES, "energized"),
      Voltage: control.quantity(`${at}/voltage`, "voltage"),
      Current: control.quantity(`${at}/current`, "current"),
      Conductor: control.conductor(`${at}/conductor`),
      Sag: control.quantity(`${at}/sag`, "length"),
      Insulator: control.quantity(`${at}/insulator_length`, "length"),
      Bundle: control.number(`${at}/bundle/count`),
      Spacing: control.quantity(`${at}/bundle/spacing`, "size"),
      Transposed: control.flag(`${at}/transposed`),
    }),
    control.rows(`${at}/phases`, `circuit ${index + 1}, wire`, {
      Phase: (wire) => control.choice(`${wire}/phase`, ["a", "b", "c"]),
      x: (wire) => control.quantity(`${wire}/x`, "length"),
      Height: (wire) => control.quantity(`${wire}/height`, "length"),
      State: (wire) => control.choice(`${wire}/state`, STATES, "as circuit"),
      Conductor: (wire) => store.read(`${wire}/conductor`) !== undefined && control.conductor(`${wire}/conductor`),
    }),
    element(
      "p",
      {class: "tools"},
      button("Add wire", () => addPhase(at), {id: `add-wire-${index}`}),
      button("Remove circuit", () => store.write(at, undefined, "shape")),
    ),
  );
}

export function lineEditor() {
  const conductors = Object.keys(store.read("/conductors") ?? {});
  return [
    control.group("Line", true, control.fields(control.general())),
    ...store.entries("/circuits").map(circuit),
    element("p", {class: "tools"}, button("Add circuit", addCircuit, {id: "add-circuit"})),
    control.group(
      "Ground wires",
      true,
      control.rows("/ground_wires", "ground wire", {
        Name: (at) => control.text(`${at}/name`),
        x: (at) => control.quantity(`${at}/x`, "length"),
        Height: (at) => control.quantity(`${at}/height`, "length"),
        Sag: (at) => control.quantity(`${at}/sag`, "length"),
        Conductor: (at) => control.conductor(`${at}/conductor`),
      }),
      element("p", {class: "tools"}, button("Add ground wire", addGroundWire, {id: "add-ground-wire"})),
    ),
    ...conductors.map((name) =>
      control.group(`Conductor “${name}”`, false, control.conductorFields(`/conductors/${store.escapeKey(name)}`)),
    ),
    control.group(
      "Earthings",
      store.entries("/earthing").length > 0,
      control.rows("/earthing", "earthing", {
        Name: (at) => control.text(`${at}/name`),
        Conductors: (at) => control.names(`${at}/conductors`),
        At: (at) => control.quantity(`${at}/at`, "distance"),
        Resistance: (at) => control.quantity(`${at}/resistance`, "resistance"),
      }),
      control.fields({"Touch limit": control.quantity("/limits/touch_voltage", "touch")}),
      element("p", {class: "tools"}, button("Add earthing", addEarthing, {id: "add-earthing"})),
    ),
    control.group(
      "Fields, sweep and models",
      false,
      control.fields({
        "Profile height": control.quantity("/profile/height", "length"),
        From: control.quantity("/profile/from", "length"),
        To: control.quantity("/profile/to", "length"),
        Step: control.quantity("/profile/step", "length"),
        "Wires at": control.choice("/span_point", ["mean", "midspan"], "mean"),
      }),
      control.sweepRange(),
      control.fields({
        "Earth model": control.choice("/model/earth", ["carson", "modified_carson", "deri", "rudenberg"], "carson"),
        Charges: control.choice("/model/charges", ["line", "exact"], "line"),
        "Rank phasing by": control.choice(
          "/rank_by",
          ["magnetic", "electric", "unbalance", "induced_voltage"],
          "default",
        ),
      }),
    ),
    control.source(),
  ];
}
