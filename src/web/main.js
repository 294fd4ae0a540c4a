// Wires the page together.

import {findingsOf, get} from "./api.js";
import {cableEditor} from "./cable-editor.js";
import {mark, refresh} from "./controls.js";
import {button, byId, element, present} from "./dom.js";
import * as exchange from "./exchange.js";
import {lineEditor} from "./line-editor.js";
import * as results from "./results.js";
import * as section from "./section.js";
import * as store from "./store.js";

/** Long enough to join the steps of a drag, and short enough to feel immediate. */
const PAUSE_MS = 60;
const VIEW_OF_ROUTE = new Map([
  ["/impedance", "Matrices"],
  ["/earthing-study", "Earthing"],
  ["/fields", "Fields"],
  ["/sweep", "Sweep"],
  ["/phasing", "Phasing"],
]);

const editor = byId("editor", HTMLElement);
const status = byId("status", HTMLDivElement);
const preset = byId("preset", HTMLSelectElement);
const units = byId("units", HTMLSelectElement);
const file = byId("file", HTMLInputElement);
/** @type {WeakMap<Element, () => Promise<{view: string, request: unknown}>>} */
const loaders = new WeakMap();
/** @type {number | undefined} */
let pending;

/** @param {...import("./dom.js").Child} content */
function tell(...content) {
  const shown = present(content);
  const close = button("✕", () => tell(), {class: "quiet", "aria-label": "Close the message"});
  status.replaceChildren(...(shown.length ? [element("div", {}, ...shown), close] : []));
}

/**
 * An action whose failure is shown on the page.
 * @param {() => Promise<void>} action
 */
function guarded(action) {
  return () =>
    action().catch((error) => {
      mark(editor, findingsOf(error));
      tell(results.notices("errors", findingsOf(error)));
    });
}

/** Builds the inputs anew, and gives the focus back to the one that had it. */
function rebuildEditor() {
  const identity = (/** @type {Element | null} */ node) => node?.id || node?.getAttribute("data-pointer");
  const focused = editor.contains(document.activeElement) ? identity(document.activeElement) : undefined;
  editor.replaceChildren(...present(store.isCable() ? cableEditor() : lineEditor()));
  const successor = [...editor.querySelectorAll("[id], [data-pointer]")].find((node) => identity(node) === focused);
  if (successor instanceof HTMLElement) successor.focus();
  units.value = String(store.read("/units") ?? "metric").toLowerCase();
  results.showTabs();
}

store.subscribe((change) => {
  results.outdate();
  section.outdate();
  // The event that made the change may belong to an input that is about to be replaced.
  if (change === "shape") setTimeout(rebuildEditor);
  else refresh(editor);
  pending ??= setTimeout(() => {
    pending = undefined;
    section.redraw();
    results.recalculate();
  }, PAUSE_MS);
});

async function loadChosen() {
  const [option] = preset.selectedOptions;
  const loaded = option && (await loaders.get(option)?.());
  if (!loaded || !option.selected) return;
  results.choose(loaded.view);
  store.replace(loaded.request);
}

/**
 * @param {string} title
 * @param {() => Promise<{view: string, request: unknown}>} load
 */
function entry(title, load) {
  const option = element("option", {}, title);
  loaders.set(option, load);
  return option;
}

/**
 * Lists documents above the presets, and opens the first.
 * @param {string} label
 * @param {exchange.Opened[]} documents
 * @param {string} view
 */
async function offer(label, documents, view) {
  if (documents.length === 0) return;
  const options = documents.map(({title, request}) => entry(title, async () => ({view, request})));
  preset.prepend(element("optgroup", {label}, ...options));
  preset.selectedIndex = 0;
  await loadChosen();
}

async function openLink() {
  const shared = exchange.fromLink();
  if (shared) await offer("Link", [{title: "Shared document", request: shared.request}], shared.view);
}

async function openChosenFile() {
  const [chosen] = file.files ?? [];
  if (!chosen) return;
  const {documents, warnings} = await exchange.openFile(chosen).finally(() => (file.value = ""));
  await offer(chosen.name, documents, "Summary");
  const several =
    documents.length > 1 && `${chosen.name} holds ${documents.length} lines; choose one under “Start from”.`;
  tell(several, results.notices("warnings", warnings));
}

/**
 * The clipboard is closed to pages without TLS, so the text is also shown.
 * @param {string} what
 * @param {string} text
 */
async function copy(what, text) {
  const box = element("input", {readonly: "", "aria-label": what, class: "copy"});
  box.value = text;
  const copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  tell(copied ? `${what} copied.` : `${what}:`, box);
  if (!copied) box.select();
}

async function start() {
  const {examples} = await get("examples");
  const options = examples.map((/** @type {{name: string, title: string, route: string}} */ {name, title, route}) =>
    entry(title, async () => ({view: VIEW_OF_ROUTE.get(route) ?? "Summary", request: await get(`examples/${name}`)})),
  );
  preset.append(element("optgroup", {label: "Examples"}, ...options));
  await guarded(openLink)();
  if (Object.keys(store.whole()).length === 0) await loadChosen();
}

preset.addEventListener("change", () => {
  tell();
  guarded(loadChosen)();
});
units.addEventListener("change", () => store.write("/units", units.value, "shape"));
file.addEventListener("change", guarded(openChosenFile));
window.addEventListener("hashchange", guarded(openLink));
byId("open", HTMLButtonElement).addEventListener("click", () => file.click());
byId("curl", HTMLButtonElement).addEventListener("click", () => copy("Command", exchange.curl(results.request())));
byId("share", HTMLButtonElement).addEventListener("click", () => copy("Link", exchange.link(results.openView().title)));
byId("download", HTMLButtonElement).addEventListener(
  "click",
  guarded(async () =>
    tell(results.notices("warnings", await exchange.download(byId("format", HTMLSelectElement).value))),
  ),
);
guarded(start)();
