// Documents and results on their way out: links, commands and downloads.

import {post} from "./api.js";
import {element, save} from "./dom.js";
import {placeOf} from "./form/wording.js";
import {leaves, parentOf} from "./pointer.js";
import {notices, placeLink, unplaced} from "./result/notices.js";
import {tell} from "./status.js";
import * as store from "./store.js";

/** The formats of other tools, and their names. */
export const EXPORTS = {
  opendss: "OpenDSS",
  pandapower: "pandapower",
  "power-grid-model": "power-grid-model",
  "power-grid-model-asym": "power-grid-model, asymmetric",
  matpower: "MATPOWER",
  psse: "PSS/E",
  cim: "CIM",
  gridlabd: "GridLAB-D",
  atp: "ATP deck",
  csv: "Matrices (CSV)",
};

/**
 * A link that holds the document in its fragment, which browsers do not send to the server.
 * @param {string} task
 * @param {string} view
 */
export function link(task, view) {
  const bytes = new TextEncoder().encode(JSON.stringify(store.whole()));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const document = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const {samples} = store.current();
  const marks = leaves(store.whole()).map((at) => Number(samples.includes(at)));
  // The marks come first, so that a link which is cut short loses the document and not them.
  const marked = samples.length > 0 && {samples: marks.join("")};
  return new URL(`#${new URLSearchParams({task, view, ...marked, document})}`, location.href).href;
}

/**
 * The state that a link holds.
 * @param {string} encoded Its document.
 * @param {string} marks A 1 for each value of the document that is a sample, and else a 0.
 * @returns {store.State}
 */
export function linked(encoded, marks) {
  const state = store.opened(decoded(encoded));
  return {...state, samples: leaves(state.document).filter((_, index) => marks[index] === "1")};
}

/**
 * The document of a link.
 * @param {string} encoded
 * @returns {unknown}
 */
function decoded(encoded) {
  try {
    const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new Error("The link holds no whole document; it may have been cut short.", {cause});
  }
}

/**
 * A command for a POSIX shell.
 * @param {string} endpoint
 * @param {object} document
 */
export function curl(endpoint, document) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const url = quoted(new URL(endpoint, location.href).href);
  const body = quoted(JSON.stringify(document));
  return `curl -sS ${url} -H 'Content-Type: application/json' --data-raw ${body}`;
}

/**
 * The clipboard is closed to pages without TLS, so the text is also shown.
 * @param {string} what
 * @param {string} text
 */
export async function copy(what, text) {
  const box = element("input", {readonly: "", "aria-label": what, class: "copy"});
  box.value = text;
  try {
    await navigator.clipboard.writeText(text);
    tell(`${what} copied.`, box);
  } catch {
    tell(`${what}:`, box);
    box.select();
  }
}

/** The user is told when a saved file rests on values that the workbench made up. */
function sampleCaution() {
  const hasSamples = store.current().samples.length > 0;
  const text = " It rests on sample values that you have neither replaced nor kept.";
  return hasSamples && element("b", {class: "caution"}, text);
}

export function saveDocument() {
  save("ohmline.json", `${JSON.stringify(store.whole(), null, 2)}\n`);
  tell("ohmline.json is saved.", sampleCaution());
}

/**
 * Saves an endpoint's answer, and shows the warnings that come with a file.
 * @param {string} endpoint
 * @param {object} body
 * @param {string} [name] In place of the one that the service gives.
 */
export async function download(endpoint, body, name) {
  const response = await post(endpoint, body);
  const disposition = response.headers.get("content-disposition") ?? "";
  const saved = name ?? /filename="(.+)"/.exec(disposition)?.[1] ?? "ohmline";
  save(saved, await response.blob());
  const warnings = JSON.parse(response.headers.get("ohmline-warnings") ?? "[]");
  const isOfFile = body instanceof Blob;
  const notes = notices("warnings", "Notes on it", warnings, isOfFile ? unplaced : placeLink);
  tell(`${saved} is saved.`, !isOfFile && sampleCaution(), notes);
}

/** The labels of the samples, under the parts of the document that hold them. */
function sampleLabels() {
  /** @type {Map<string, string[]>} */
  const byPart = new Map();
  for (const sample of store.current().samples) {
    const part = placeOf(parentOf(sample));
    const label = placeOf(sample).slice(part.length).replace(/^, /, "");
    byPart.set(part, [...(byPart.get(part) ?? []), label]);
  }
  return [...byPart].map(([part, labels]) => (part && `${part}: `) + labels.join(", "));
}

/** What a report says of the samples, as HTML in the report's own classes; empty without any. */
function sampleStatement() {
  const count = store.current().samples.length;
  if (count === 0) return "";
  const subject = count === 1 ? "1 input is a sample value" : `${count} inputs are sample values`;
  const warning = `${subject} that the workbench made up. Results may rest on them.`;
  const statement = element(
    "section",
    {id: "samples"},
    element("p", {class: "verdict open"}, warning),
    element("p", {class: "note"}, `${sampleLabels().join(" · ")}.`),
  );
  return statement.outerHTML;
}

/**
 * Saves the report, which holds its own warnings. Only the workbench knows which values are
 * samples, so it writes them under the title.
 * @param {object} document
 * @param {string} study One that the report must hold, whatever else the document asks for.
 * @param {Record<string, string>} options
 */
export async function downloadReport(document, study, options = {}) {
  // Swedish dates are written as ISO 8601 has them, and this one is in the user's time zone.
  const date = new Date().toLocaleDateString("sv");
  // The user may type on while the report is calculated.
  const statement = sampleStatement();
  const response = await post(`report?${new URLSearchParams({date, study, ...options})}`, document);
  const report = await response.text();
  save(
    "report.html",
    report.replace("</h1>", (titleEnd) => titleEnd + statement),
  );
  tell("The report is saved as report.html; open it to read or print it.", sampleCaution());
}
