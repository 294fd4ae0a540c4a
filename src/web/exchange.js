// Documents in and out: files, links, exports and curl.

import {post} from "./api.js";
import {save} from "./dom.js";
import * as store from "./store.js";

/** @typedef {{title: string, request: object}} Opened */

const DRAFT = "ohmline-draft";

/**
 * What kind of file it is, by its content.
 * @param {File} file
 */
export async function sniff(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.trimStart().startsWith("{") || /\.json$/i.test(file.name)) return {kind: "json", text};
  if (/^\s*LINE CONSTANTS/im.test(text)) return {kind: "atp", text};
  const isTable = text.startsWith("PK") || /\.(csv|tsv|xlsx?)$/i.test(file.name) || /\ba[_ ]?height/i.test(text);
  return {kind: isTable ? "table" : "opendss", text};
}

/**
 * The documents in an OpenDSS script or an ATP deck.
 * @param {string} kind
 * @param {File} file
 * @returns {Promise<{documents: Opened[], warnings: import("./api.js").Finding[]}>}
 */
export async function imported(kind, file) {
  const {lines, warnings} = await (await post(`import/${kind}`, file)).json();
  return {documents: lines.map((/** @type {any} */ line) => ({title: line.name, request: line.request})), warnings};
}

/**
 * Puts the columns of a table into the weather, and returns the warnings.
 * @param {File} file
 * @returns {Promise<import("./api.js").Finding[]>}
 */
export async function addWeather(file) {
  const {weather, warnings} = await (await post("import/weather", file)).json();
  const merged = {...store.read("/weather"), ...weather};
  if (weather.time) delete merged.interval;
  store.write("/weather", merged, "shape");
  return warnings;
}

/**
 * Keeps the edited document in the browser, and tells whether that worked.
 * @param {string} view
 */
export function saveDraft(view) {
  try {
    localStorage.setItem(DRAFT, JSON.stringify({view, request: store.whole()}));
    return true;
  } catch {
    return false;
  }
}

/** @returns {{view: string, request: object} | undefined} */
export function draft() {
  try {
    return JSON.parse(localStorage.getItem(DRAFT) ?? "");
  } catch {
    return undefined;
  }
}

/**
 * A link that holds the document in its fragment, which browsers do not send to the server.
 * @param {string} view
 */
export function link(view) {
  const bytes = new TextEncoder().encode(JSON.stringify(store.whole()));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const encoded = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#view=${encodeURIComponent(view)}&document=${encoded}`, location.href).href;
}

/** What the page's own link holds, if anything. */
export function fromLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const encoded = parts.get("document");
  if (!encoded) return undefined;
  const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
    character.charCodeAt(0),
  );
  return {view: parts.get("view") ?? "Summary", request: JSON.parse(new TextDecoder().decode(bytes))};
}

/**
 * A command for a POSIX shell.
 * @param {{route: string, document: object}} request
 */
export function curl({route, document}) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const url = quoted(new URL(route, location.href).href);
  return `curl -sS ${url} -H 'Content-Type: application/json' --data-raw ${quoted(JSON.stringify(document))}`;
}

/**
 * Saves the document, the open view's results, the report or an export, and returns its warnings.
 * @param {string} format
 * @param {{route: string, document: object}} request That of the open view.
 * @returns {Promise<import("./api.js").Finding[]>}
 */
export async function download(format, request) {
  if (format === "document") {
    save("ohmline.json", `${JSON.stringify(store.whole(), null, 2)}\n`);
    return [];
  }
  /** @type {Record<string, string[]>} */
  const pages = {
    results: [request.route, `${request.route}.json`],
    report: ["report", "report.html"],
    steps: ["report?steps=true", "report.html"],
  };
  const [path = `export/${format}`, ownName] = pages[format] ?? [];
  const response = await post(path, format === "results" ? request.document : store.whole());
  const name = /filename="(.+)"/.exec(response.headers.get("content-disposition") ?? "")?.[1];
  save(ownName ?? name ?? format, await response.blob());
  return JSON.parse(response.headers.get("ohmline-warnings") ?? "[]");
}
