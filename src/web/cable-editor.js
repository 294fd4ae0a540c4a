// The groups of a cable's form, and what its new entries start as.

import {starters} from "./form.js";
import * as store from "./store.js";

starters.Layer = () => ({type: "jacket", thickness: "2 mm"});
starters.BuriedWire = () => ({x: "0.5 m", depth: "0.6 m", conductor: "Cu 95 mm2"});
starters.CablePosition = (list) => ({x: `${0.25 * store.entries(list).length} m`, depth: "1 m"});

/** @returns {import("./editor.js").Group[]} */
export function cableGroups() {
  const construction = String(store.read("/construction")).toLowerCase();
  const inside = construction === "three_core_belted" ? "belt" : "layers";
  const parts = construction === "single_core" ? [inside] : [inside, "common_layers"];
  const laying = store.read("/positions") ? "positions" : "layout";
  return [
    {
      title: "Cable",
      keys: ["name", "construction", "frequency", "voltage", "current", "length"],
      further: ["rating", "units", "earth", "model"],
    },
    {title: "Conductor", keys: ["conductor"], further: ["cores", "neutral", "core_spacing", "measured"]},
    {title: "Layers, inside out", keys: parts, further: ["layers", "belt", "common_layers"], open: true},
    {
      title: "Laying and bonding",
      keys: ["bonding", laying],
      further: ["layout", "positions", "transposed", "minor_sections", "ground_wires", "zero_sequence_return"],
      open: true,
    },
    {title: "Rating", keys: ["thermal"]},
    {title: "Load and relay", keys: ["transformers", "load"], further: ["base", "compensation", "points"]},
    {title: "Sweep", keys: ["frequencies"], further: ["matrices", "modes"]},
  ];
}
