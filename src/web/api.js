// Calls the service. Paths are relative, so that the page works under any prefix.

/** @typedef {{pointer: string, code: string, detail: string}} Finding */

/** A refusal, or a failure to reach the service. */
export class Refusal extends Error {
  /** @param {Finding[]} errors */
  constructor(errors) {
    super(errors[0]?.detail);
    this.errors = errors;
  }
}

/**
 * @param {unknown} error
 * @returns {Finding[]}
 */
export function findingsOf(error) {
  if (error instanceof Refusal) return error.errors;
  return [{pointer: "", code: "failed", detail: error instanceof Error ? error.message : String(error)}];
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function call(path, options) {
  const response = await fetch(path, options);
  if (response.ok) return response;
  if (response.headers.get("content-type") === "application/problem+json") {
    throw new Refusal((await response.json()).errors);
  }
  throw new Error(`The service answered ${response.status}.`);
}

/**
 * @param {string} path
 * @returns {Promise<any>}
 */
export async function get(path) {
  return (await call(path, {})).json();
}

/**
 * @param {string} path
 * @param {object} body A document, or a file to send as it is.
 * @param {AbortSignal} [signal]
 */
export function post(path, body, signal) {
  if (body instanceof Blob) return call(path, {method: "POST", body, signal});
  const headers = {"content-type": "application/json"};
  return call(path, {method: "POST", headers, body: JSON.stringify(body), signal});
}

/**
 * Gives each call a signal that the next call aborts, so that a late answer never overwrites a newer one.
 * @returns {() => AbortSignal}
 */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
