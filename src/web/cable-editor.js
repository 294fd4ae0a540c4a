// The inputs of a cable.

import * as control from "./controls.js";
import {button, element} from "./dom.js";
import * as store from "./store.js";

const METAL_LAYERS = ["sheath", "tape_screen", "armour"];
const LAYERS = ["semiconductor", "insulation", "wire_screen", ...METAL_LAYERS, "jacket"];

/**
 * An input for the layers that take the field, and for any other that has it, so that it can be cleared.
 * @param {string} field
 * @param {string[]} types
 * @param {(pointer: string) => HTMLElement} make
 */
function only(field, types, make) {
  return (/** @type {string} */ at) =>
    (types.includes(store.read(`${at}/type`)) || store.read(`${at}/${field}`) !== undefined) && make(`${at}/${field}`);
}

/** @param {string} pointer */
function material(pointer) {
  const insulates = store.read(pointer.replace(/material$/, "type")) === "insulation";
  const options = insulates
    ? ["xlpe", "epr", "pvc", "paper", "oil_filled_paper"]
    : ["aluminium", "copper", "lead", "steel"];
  return control.choice(pointer, options, "–");
}

/**
 * @param {string} title
 * @param {string} list
 */
function layers(title, list) {
  const wireLayers = store
    .entries(list)
    .filter((at) => store.read(`${at}/type`) === "wire_screen" || store.read(`${at}/wire`));
  const wires = wireLayers.map((at) =>
    control.fields({
      [`Wires in layer ${Number(at.split("/").pop()) + 1}`]: control.number(`${at}/count`),
      "Wire diameter": control.quantity(`${at}/wire/diameter`, "size"),
      "DC resistance": control.quantity(`${at}/wire/resistance_dc`, "perLength"),
      "AC resistance": control.quantity(`${at}/wire/resistance_ac`, "perLength"),
    }),
  );
  return control.group(
    title,
    true,
    control.rows(list, "layer", {
      Type: (at) => control.choice(`${at}/type`, LAYERS, undefined, "shape"),
      Thickness: (at) => control.quantity(`${at}/thickness`, "size"),
      "or outer ⌀": (at) => control.quantity(`${at}/outer_diameter`, "size"),
      Material: only("material", ["insulation", ...METAL_LAYERS], material),
      εr: only("relative_permittivity", ["insulation"], control.number),
      "tan δ": only("loss_tangent", ["insulation"], control.number),
    }),
    ...wires,
    element(
      "p",
      {class: "tools"},
      button("Add layer", () => store.append(list, {type: "jacket", thickness: "2 mm"}), {id: `add${list}`}),
    ),
  );
}

/** @param {boolean} singleCore */
function laying(singleCore) {
  const positions = control.rows("/positions", "cable", {
    Phase: (at) => control.choice(`${at}/phase`, ["a", "b", "c"], "–"),
    Circuit: (at) => control.text(`${at}/circuit`),
    x: (at) => control.quantity(`${at}/x`, "length"),
    Depth: (at) => control.quantity(`${at}/depth`, "length"),
  });
  const formation = singleCore && {
    Formation: control.choice("/layout/formation", ["trefoil", "flat"], "–"),
    Spacing: control.quantity("/layout/spacing", "size"),
  };
  const addWire = () => store.append("/ground_wires", {x: "0.5 m", depth: "0.6 m", conductor: "Cu 95 mm2"});
  return control.group(
    "Laying and bonding",
    true,
    positions || control.fields({...formation, Depth: control.quantity("/layout/depth", "length")}),
    control.fields({
      Bonding: control.choice("/bonding", ["both_ends", "single_point", "cross_bonded"], "both_ends"),
      Transposed: control.flag("/transposed"),
    }),
    control.rows("/ground_wires", "bare wire", {
      "Bare wire": (at) => control.text(`${at}/name`),
      x: (at) => control.quantity(`${at}/x`, "length"),
      Depth: (at) => control.quantity(`${at}/depth`, "length"),
      Conductor: (at) => control.conductor(`${at}/conductor`),
    }),
    element("p", {class: "tools"}, button("Add bare wire", addWire, {id: "add-ground-wire"})),
  );
}

export function cableEditor() {
  const construction = String(store.read("/construction")).toLowerCase();
  const belt = control.fields({
    "Screen diameter": control.quantity("/belt/screen_diameter", "size"),
    "Core spacing": control.quantity("/belt/core_spacing", "size"),
    εr: control.number("/belt/relative_permittivity"),
    "tan δ": control.number("/belt/loss_tangent"),
  });
  const named = typeof store.read("/conductor") === "string";
  return [
    control.group(
      "Cable",
      true,
      control.fields({
        ...control.general(),
        Voltage: control.quantity("/voltage", "voltage"),
        Current: control.quantity("/current", "current"),
        Rating: control.quantity("/rating", "current"),
        ...(construction === "unscreened" && {"Measured c1": control.quantity("/measured/c1", "capacitance")}),
      }),
    ),
    control.group(
      "Conductor",
      true,
      named ? control.fields({Name: control.conductor("/conductor")}) : control.conductorFields("/conductor"),
    ),
    construction === "three_core_belted" ? control.group("Belt", true, belt) : layers("Layers, inside out", "/layers"),
    construction !== "single_core" && layers("Layers around all cores", "/common_layers"),
    laying(construction === "single_core"),
    control.group("Sweep", false, control.sweepRange()),
    control.source(),
  ];
}
