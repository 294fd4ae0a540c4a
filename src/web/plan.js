// The route from start to end, with its sections, and a slider for each earthing and for the fault.

import {bind} from "./controls.js";
import {byId, element} from "./dom.js";
import * as store from "./store.js";
import {metres} from "./units.js";

const holder = byId("plan", HTMLDivElement);
const MOST_SLIDERS = 20;
const MOST_SECTIONS = 200;

/** @param {number} distance In metres. */
function distanceText(distance) {
  const [size, unit] = store.isImperial() ? [1609.344, "mi"] : [1000, "km"];
  // It is rounded down, so that it never passes the end of the route.
  return `${Math.floor((distance / size) * 1000 + 1e-6) / 1000} ${unit}`;
}

/**
 * @param {string} name
 * @param {string} pointer
 * @param {number} length In metres.
 */
function slider(name, pointer, length) {
  const step = 10 ** Math.floor(Math.log10(length / 200));
  const range = element("input", {type: "range", min: "0", max: String(length), step: String(step)});
  range.setAttribute("aria-valuetext", String(store.read(pointer)));
  const place = element("span", {}, distanceText(metres(store.read(pointer))));
  range.addEventListener("input", () => {
    place.textContent = distanceText(range.valueAsNumber);
    range.setAttribute("aria-valuetext", place.textContent);
    store.write(pointer, place.textContent);
  });
  const control = bind(range, pointer, (value) => String(metres(value)));
  return element(
    "label",
    {class: pointer.startsWith("/fault") ? "fault-place" : ""},
    element("span", {}, name, " at ", place),
    control,
  );
}

/** @param {number[]} lengths */
function strip(lengths) {
  const parts = lengths.map((length, index) => {
    const part = element(
      "span",
      {},
      lengths.length > 1 ? `${index + 1}: ${distanceText(length)}` : distanceText(length),
    );
    part.style.flexGrow = String(length);
    return part;
  });
  return element("div", {class: "strip"}, ...parts);
}

export function redraw() {
  if (holder.contains(document.activeElement) && !store.wasReshaped()) return;
  const sections = store.entries("/sections").map((at) => metres(store.read(`${at}/length`)));
  const length = sections.length ? sections.reduce((sum, part) => sum + part) : metres(store.read("/length"));
  const places = store
    .entries("/earthing")
    .map((at, index) => [store.read(`${at}/name`) ?? `Earthing ${index + 1}`, `${at}/at`]);
  const movable = [["Fault", "/fault/at"], ...places].filter(([, at]) => Number.isFinite(metres(store.read(at))));
  holder.hidden = !(length > 0) || movable.length + sections.length === 0;
  if (holder.hidden) return;
  holder.replaceChildren(
    element("h2", {}, "Route"),
    strip(sections.length && sections.length <= MOST_SECTIONS ? sections : [length]),
    ...movable.slice(0, MOST_SLIDERS).map(([name, at]) => slider(String(name), at, length)),
  );
}
