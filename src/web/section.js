// Shows the API's cross-section, and lets its wires be moved by pointer and by keyboard.

import {latestOnly, post} from "./api.js";
import {byId, svg} from "./dom.js";
import * as store from "./store.js";

const FOOT = 0.3048;
const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

const holder = byId("section", HTMLDivElement);
const nextSignal = latestOnly();
let dragging = false;

/**
 * A length for the document, to a tenth of the unit in use.
 * @param {number} metres
 */
export function lengthText(metres) {
  const [value, unit] = store.isImperial() ? [metres / FOOT, "ft"] : [metres, "m"];
  return `${Number(value.toFixed(1))} ${unit}`;
}

function wires() {
  return [...holder.querySelectorAll("g[data-pointer]")].filter((node) => node instanceof SVGGElement);
}

/** How far the drawn wires reach, in metres. */
export function extent() {
  const across = wires().map((wire) => Number(wire.dataset.x));
  const up = wires().map((wire) => Number(wire.dataset.height));
  return {left: Math.min(0, ...across), right: Math.max(0, ...across), top: Math.max(5, ...up)};
}

/**
 * Changes only the coordinates that move, so that the others keep their digits.
 * @param {SVGGElement} wire
 * @param {Record<string, number>} to In metres.
 */
function move(wire, to) {
  for (const [key, metres] of Object.entries(to)) {
    if (lengthText(metres) === lengthText(Number(wire.dataset[key]))) continue;
    wire.dataset[key] = String(metres);
    store.write(`${wire.dataset.pointer}/${key}`, lengthText(metres), "value", wire.dataset.pointer);
  }
}

/**
 * @param {SVGSVGElement} drawing
 * @param {SVGGElement} wire
 * @param {PointerEvent} start
 */
function drag(drawing, wire, start) {
  const from = {x: Number(wire.dataset.x), height: Number(wire.dataset.height)};
  const [scale, zoom] = [Number(drawing.dataset.scale), drawing.getScreenCTM()?.a ?? 1];
  const ended = new AbortController();
  const follow = (/** @type {PointerEvent} */ event) => {
    const [right, down] = [(event.clientX - start.clientX) / zoom, (event.clientY - start.clientY) / zoom];
    wire.setAttribute("transform", `translate(${right} ${down})`);
    move(wire, {x: from.x + right / scale, height: from.height - down / scale});
  };
  const drop = () => {
    ended.abort();
    dragging = false;
    redraw();
  };
  // A new drawing would have a new scale, so none is fetched until the wire is dropped.
  dragging = true;
  nextSignal();
  wire.setPointerCapture(start.pointerId);
  wire.addEventListener("pointermove", follow, {signal: ended.signal});
  wire.addEventListener("lostpointercapture", drop, {signal: ended.signal});
}

/**
 * @param {SVGGElement} wire
 * @param {KeyboardEvent} event
 */
function nudge(wire, event) {
  const [right, up] = ARROWS.get(event.key) ?? [];
  if (right === undefined || up === undefined) return;
  event.preventDefault();
  const step = (event.shiftKey ? 1 : 0.1) * (store.isImperial() ? FOOT : 1);
  move(wire, {x: Number(wire.dataset.x) + right * step, height: Number(wire.dataset.height) + up * step});
}

/** Drops a drawing that is on its way, because the document has changed. */
export function outdate() {
  nextSignal();
}

export async function redraw() {
  if (dragging) return;
  const signal = nextSignal();
  try {
    const drawing = svg(await (await post("drawing/cross-section", store.whole(), signal)).text());
    if (signal.aborted || !(drawing instanceof SVGSVGElement)) return;
    const focused = wires().find((wire) => wire === document.activeElement)?.dataset.pointer;
    holder.replaceChildren(drawing);
    holder.classList.remove("stale");
    for (const wire of wires()) {
      wire.setAttribute("tabindex", "0");
      wire.setAttribute("role", "button");
      wire.setAttribute("aria-label", `Wire ${wire.textContent?.trim()}; the arrow keys move it`);
      wire.addEventListener("pointerdown", (event) => drag(drawing, wire, event));
      wire.addEventListener("keydown", (event) => nudge(wire, event));
      if (wire.dataset.pointer === focused) wire.focus();
    }
    byId("hint", HTMLParagraphElement).hidden = store.isCable();
  } catch {
    // The results name the fault. The last drawing stays, faded, so that a wire can be moved back.
    if (!signal.aborted) holder.classList.add("stale");
  }
}
