// The groups of an overhead line's form, and what its new entries start as.

import {starters} from "./form.js";
import {extent, lengthText} from "./section.js";
import * as store from "./store.js";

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

/** The name of the first dead circuit, or else of the first. */
function deadCircuit() {
  const index = Math.max(
    0,
    store.entries("/circuits").findIndex((at) => (store.read(`${at}/state`) ?? "energized") !== "energized"),
  );
  return store.read(`/circuits/${index}/name`) ?? `L${index + 1}`;
}

starters.Circuit = (list) => {
  const {right, top} = extent();
  const phases = ["a", "b", "c"].map((phase, index) => ({
    phase,
    x: lengthText(right + top * (0.4 + 0.15 * index)),
    height: lengthText(0.7 * top),
  }));
  const [voltage, current] = ["voltage", "current"].map((key) => store.read(`${list}/0/${key}`));
  return {
    name: freeName(list, "L"),
    ...(voltage && {voltage}),
    ...(current && {current}),
    conductor: someConductor(),
    phases,
  };
};

starters.GroundWire = (list) => {
  const {left, right, top} = extent();
  return {
    name: freeName(list, "g"),
    x: lengthText((left + right) / 2),
    height: lengthText(1.1 * top),
    conductor: someConductor(),
  };
};

starters.PhaseWire = (list) => {
  const letters = store.entries(list).map((wire) => store.read(`${wire}/phase`));
  const {right, top} = extent();
  return {
    phase: ["a", "b", "c"].find((letter) => !letters.includes(letter)) ?? "a",
    x: lengthText(right + 0.15 * top),
    height: lengthText(0.7 * top),
  };
};

starters.EarthingPoint = () => ({conductors: [deadCircuit()], at: "0 km", resistance: "10 ohm"});
starters.Section = (list) => ({length: (store.entries(list).length === 0 && store.read("/length")) || "1 km"});
starters.SectionCircuit = () => ({name: deadCircuit()});
starters.Pipeline = (list) => ({name: freeName(list, "P"), x: lengthText(extent().right + 30), depth: "1.5 m"});
starters.Condition = () => ({temperature: "50 °C"});

/** @returns {import("./editor.js").Group[]} */
export function lineGroups() {
  return [
    {title: "Line", keys: ["name", "frequency", "length", "earth"], further: ["units", "model"]},
    {title: "Circuits", keys: ["circuits"], open: true},
    {title: "Ground wires", keys: ["ground_wires"], open: true},
    {title: "Own conductors", keys: ["conductors"]},
    {title: "Load and relay", keys: ["transformers", "load"], further: ["base", "compensation", "points"]},
    {title: "Sections", keys: ["sections"]},
    {title: "Earthings and limits", keys: ["earthing", "limits"]},
    {title: "Towers and stations", keys: ["towers", "stations"]},
    {title: "Fault", keys: ["fault"]},
    {title: "Pipelines", keys: ["pipelines"]},
    {title: "Weather and rating", keys: ["weather", "thermal"]},
    {title: "Conditions for the sag", keys: ["conditions"]},
    {
      title: "Fields and noise",
      keys: ["profile"],
      further: ["span_point", "field_points", "grid", "corona", "rank_by"],
    },
    {title: "Sweep", keys: ["frequencies"], further: ["matrices", "modes"]},
  ];
}
