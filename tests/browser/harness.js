// A server under a path prefix, and a page of the workbench for each test.

import assert from "node:assert/strict";
import {spawn} from "node:child_process";
import {once} from "node:events";
import {readFile} from "node:fs/promises";
import {createInterface} from "node:readline";
import {after, afterEach, before, beforeEach} from "node:test";
import {chromium} from "playwright-core";

const BINARY = process.env.OHMLINE_BINARY ?? "target/release/ohmline";
export const DOUBLE_CIRCUIT = "220 kV double circuit, one side dead";
export let page, url;
let server, browser, complaints;

before(async () => {
  server = spawn(BINARY, ["--listen", "127.0.0.1:0", "--path-prefix", "/tools/ohmline"]);
  const [line] = await once(createInterface(server.stderr), "line");
  url = JSON.parse(line).url;
  browser = await chromium.launch({executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium"});
});

after(async () => {
  await browser?.close();
  server.kill();
});

beforeEach(async () => {
  complaints = [];
  page = await browser.newPage({viewport: {width: 1400, height: 900}});
  // Chromium itself logs every refusal, and a half-filled form is refused.
  page.on(
    "console",
    (message) =>
      message.type() === "error" && !message.text().includes("status of 422") && complaints.push(message.text()),
  );
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(url) || complaints.push(request.url()),
  );
  await page.goto(url);
  await settled();
  await start(DOUBLE_CIRCUIT);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(complaints, []);
});

export async function settled() {
  await page.waitForSelector('#results[aria-busy="false"]');
  return page.innerText("#results");
}

/** The results that an action leads to. */
export async function resultsOf(action) {
  await page.evaluate(() => document.getElementById("results").setAttribute("aria-busy", "true"));
  await action();
  return settled();
}

export function enter(selector, text) {
  return resultsOf(async () => {
    await page.fill(selector, text);
    await page.press(selector, "Enter");
  });
}

export async function download(format) {
  await page.selectOption("#format", format);
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return readFile(await file.path(), "utf8");
}

export const field = (pointer) => `#editor [data-pointer="${pointer}"]`;
export const start = (label) => resultsOf(() => page.selectOption("#preset", {label}));
export const view = (title) => resultsOf(() => page.click(`#tab-${title}`));
export const unfold = (title) => page.locator("#editor details:not([open]) > summary", {hasText: title}).click();
export const add = (pointer) => resultsOf(() => page.click(`button[data-adds="${pointer}"]`));

/** Asks for a field that is not shown. */
export function reveal(pointer, key) {
  return resultsOf(() => page.locator(`select[data-adds="${pointer}"]:has(option[value="${key}"])`).selectOption(key));
}

/** Types or chooses each value, and returns the last results. */
export async function fill(values) {
  for (const [pointer, text] of Object.entries(values)) {
    const control = page.locator(field(pointer));
    const isMenu = await control.evaluate((node) => node.tagName === "SELECT");
    await (isMenu ? resultsOf(() => control.selectOption(text)) : enter(field(pointer), text));
  }
  return settled();
}
