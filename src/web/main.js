// Wires the page together.

import {findingsOf, get} from "./api.js";
import {forgetFolds, mark, refresh} from "./controls.js";
import {button, byId, element, present} from "./dom.js";
import {editor, rebuild} from "./editor.js";
import * as exchange from "./exchange.js";
import {forgetRevealed} from "./form.js";
import * as plan from "./plan.js";
import * as results from "./results.js";
import * as schema from "./schema.js";
import * as section from "./section.js";
import * as sheet from "./sheet.js";
import * as store from "./store.js";
import {spelledOut} from "./units.js";

/** Long enough to join the steps of a drag, and short enough to feel immediate. */
const PAUSE_MS = 60;
const VIEW_OF_ROUTE = new Map([
  ["/impedance", "Matrices"],
  ["/earthing-study", "Earthing"],
  ["/fields", "Fields"],
  ["/sweep", "Sweep"],
  ["/phasing", "Phasing"],
  ["/earth-fault", "Fault"],
  ["/rating", "Rating"],
  ["/sag", "Sag"],
  ["/steps", "Steps"],
]);
const NEW_LINE = {
  frequency: "50 Hz",
  circuits: [
    {
      conductor: "Hawk",
      phases: ["a", "b", "c"].map((phase, index) => ({phase, x: `${3 * index - 3} m`, height: "15 m"})),
    },
  ],
};
const NEW_CABLE = {
  frequency: "50 Hz",
  construction: "single_core",
  conductor: {material: "aluminium", area: "150 mm2", diameter: "14.2 mm"},
  layers: [
    {type: "semiconductor", thickness: "0.5 mm"},
    {type: "insulation", thickness: "5.5 mm", material: "xlpe"},
    {type: "semiconductor", thickness: "0.5 mm"},
    {type: "wire_screen", area: "25 mm2"},
    {type: "jacket", thickness: "2.5 mm", material: "pe"},
  ],
  layout: {formation: "trefoil", depth: "1 m"},
};
const status = byId("status", HTMLDivElement);
const preset = byId("preset", HTMLSelectElement);
const units = byId("units", HTMLSelectElement);
const file = byId("file", HTMLInputElement);
/** @type {WeakMap<Element, () => Promise<{view: string, request: unknown}>>} */
const loaders = new WeakMap();
/** @type {number | undefined} */
let pending;
/** @type {HTMLOptionElement | undefined} The entry that the open document came from. */
let origin;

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

function rebuildEditor() {
  rebuild();
  units.value = String(store.read("/units") ?? "metric").toLowerCase();
  results.showTabs();
}

function keepDraft() {
  if (store.isEdited() && !exchange.saveDraft(results.openView().title))
    tell("The browser keeps no draft of this document; download it.");
}

store.subscribe((change) => {
  results.outdate();
  section.outdate();
  // The event that made the change may belong to an input that is about to be replaced.
  if (change === "shape") setTimeout(rebuildEditor);
  else refresh(editor);
  byId("undo", HTMLButtonElement).disabled = !store.canStep("undo");
  byId("redo", HTMLButtonElement).disabled = !store.canStep("redo");
  plan.redraw();
  keepDraft();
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
  if (origin && store.isEdited() && !confirm("Replace the document that you have edited? Undo brings it back.")) {
    origin.selected = true;
    return;
  }
  origin = option;
  results.choose(loaded.view);
  forgetFolds();
  forgetRevealed();
  // A draft is the user's own work, and counts as edited.
  if (option.dataset.draft) store.replace(loaded.request);
  else store.open(loaded.request);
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
  // A reload must bring back the edits, and not the link.
  if (shared) history.replaceState(null, "", location.pathname + location.search);
  if (shared) await offer("Link", [{title: "Shared document", request: shared.request}], shared.view);
}

/**
 * A table of lines is shown beside the document, and one of weather goes into it.
 * @param {File} chosen
 */
async function openTable(chosen) {
  const warnings = await sheet.open(chosen, units.value, guarded).catch(async (error) => {
    if (findingsOf(error)[0]?.code !== "missing_field" || store.isCable()) throw error;
    results.choose("Rating");
    return exchange
      .addWeather(chosen)
      .catch((other) => Promise.reject(findingsOf(other)[0]?.code === "missing_field" ? error : other));
  });
  tell(results.notices("warnings", warnings));
}

async function openChosenFile() {
  const [chosen] = file.files ?? [];
  if (!chosen) return;
  const {kind, text} = await exchange.sniff(chosen).finally(() => (file.value = ""));
  if (kind === "table") return openTable(chosen);
  const {documents, warnings} =
    kind === "json"
      ? {documents: [{title: chosen.name, request: JSON.parse(text)}], warnings: []}
      : await exchange.imported(kind, chosen);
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
  const [{examples}] = await Promise.all([get("examples"), schema.load()]);
  const draft = exchange.draft();
  if (draft) {
    const option = entry("Your last draft", async () => exchange.draft() ?? draft);
    option.dataset.draft = "yes";
    preset.append(option);
  }
  const options = examples.map((/** @type {{name: string, title: string, route: string}} */ {name, title, route}) =>
    entry(title, async () => ({view: VIEW_OF_ROUTE.get(route) ?? "Summary", request: await get(`examples/${name}`)})),
  );
  preset.append(element("optgroup", {label: "Examples"}, ...options));
  const blanks = Object.entries({"A new line": NEW_LINE, "A new cable": NEW_CABLE});
  preset.append(
    element(
      "optgroup",
      {label: "New"},
      ...blanks.map(([title, request]) => entry(title, async () => ({view: "Summary", request}))),
    ),
  );
  await guarded(openLink)();
  if (Object.keys(store.whole()).length === 0) await loadChosen();
}

preset.addEventListener("change", () => {
  tell();
  guarded(loadChosen)();
});
units.addEventListener("change", () => {
  const document = {...store.whole(), units: units.value};
  store.replace(
    store.isImperial() || units.value !== "imperial" ? document : spelledOut(document, schema.ofDocument(document)),
  );
});
byId("undo", HTMLButtonElement).addEventListener("click", () => store.step("undo"));
byId("redo", HTMLButtonElement).addEventListener("click", () => store.step("redo"));
document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target instanceof HTMLTextAreaElement)
    return;
  event.preventDefault();
  store.step(key === "y" || event.shiftKey ? "redo" : "undo");
});
window.addEventListener("pagehide", keepDraft);
file.addEventListener("change", guarded(openChosenFile));
window.addEventListener("hashchange", guarded(openLink));
byId("open", HTMLButtonElement).addEventListener("click", () => file.click());
byId("curl", HTMLButtonElement).addEventListener("click", () => copy("Command", exchange.curl(results.request())));
byId("share", HTMLButtonElement).addEventListener("click", () => copy("Link", exchange.link(results.openView().title)));
byId("download", HTMLButtonElement).addEventListener(
  "click",
  guarded(async () =>
    tell(
      results.notices("warnings", await exchange.download(byId("format", HTMLSelectElement).value, results.request())),
    ),
  ),
);
guarded(start)();
