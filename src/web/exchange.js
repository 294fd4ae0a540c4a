// Documents in and out: files, links, exports and curl.

import {post} from "./api.js";
import {save} from "./dom.js";
import * as store from "./store.js";

/** @typedef {{title: string, request: object}} Opened */

/**
 * The documents in a JSON or OpenDSS file.
 * @param {File} file
 * @returns {Promise<{documents: Opened[], warnings: import("./api.js").Finding[]}>}
 */
export async function openFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.trimStart().startsWith("{") || /\.json$/i.test(file.name)) {
    return {documents: [{title: file.name, request: JSON.parse(text)}], warnings: []};
  }
  const {lines, warnings} = await (await post("import/opendss", file)).json();
  return {documents: lines.map((/** @type {any} */ line) => ({title: line.name, request: line.request})), warnings};
}

/**
 * A link that holds the document in its fragment, which browsers do not send to the server.
 * @param {string} view
 */
export function link(view) {
  const bytes = new TextEncoder().encode(JSON.stringify(store.whole()));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const encoded = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#view=${view}&document=${encoded}`, location.href).href;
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
 * Saves an export, and returns its warnings.
 * @param {string} format
 * @returns {Promise<import("./api.js").Finding[]>}
 */
export async function download(format) {
  if (format === "document") {
    save("ohmline.json", `${JSON.stringify(store.whole(), null, 2)}\n`);
    return [];
  }
  const response = await post(`export/${format}`, store.whole());
  const name = /filename="(.+)"/.exec(response.headers.get("content-disposition") ?? "")?.[1];
  save(name ?? format, await response.blob());
  return JSON.parse(response.headers.get("ohmline-warnings") ?? "[]");
}
