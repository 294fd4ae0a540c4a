// Drives the workbench in Chromium, under a path prefix.

import assert from "node:assert/strict";
import {spawn} from "node:child_process";
import {once} from "node:events";
import {readFile} from "node:fs/promises";
import {createInterface} from "node:readline";
import {after, afterEach, before, beforeEach, test} from "node:test";
import {chromium} from "playwright-core";

const BINARY = process.env.OHMLINE_BINARY ?? "target/release/ohmline";
const DOUBLE_CIRCUIT = "220 kV double circuit, one side dead";
const HEIGHT = 'input[data-pointer="/circuits/1/phases/2/height"]';
const WIRE = '#section g[data-pointer="/circuits/1/phases/2"]';
let server, browser, page, url, complaints;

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
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(url) || complaints.push(request.url()),
  );
  await page.goto(url);
  await settled();
  await resultsOf(() => page.selectOption("#preset", {label: DOUBLE_CIRCUIT}));
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(complaints, []);
});

async function settled() {
  await page.waitForSelector('#results[aria-busy="false"]');
  return page.innerText("#results");
}

/** The results that an action leads to. */
async function resultsOf(action) {
  await page.evaluate(() => document.getElementById("results").setAttribute("aria-busy", "true"));
  await action();
  return settled();
}

function enter(selector, text) {
  return resultsOf(async () => {
    await page.fill(selector, text);
    await page.press(selector, "Enter");
  });
}

async function download(format) {
  await page.selectOption("#format", format);
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return readFile(await file.path(), "utf8");
}

test("every view of every preset shows results", async () => {
  for (const label of await page.locator("#preset option").allTextContents()) {
    await resultsOf(() => page.selectOption("#preset", {label}));
    for (const tab of await page.locator("#tabs button").allTextContents()) {
      const text = await resultsOf(() => page.click(`#tab-${tab}`));
      assert.doesNotMatch(text, /Refused|undefined|NaN|\[object/, `${label}: ${tab}`);
      assert.ok(text.length > 20, `${label}: ${tab}`);
    }
  }
});

test("a drag changes the document and the result", async () => {
  const [before, box] = [await settled(), await page.locator(`${WIRE} circle`).last().boundingBox()];
  const dragged = await resultsOf(async () => {
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 60, box.y + 25, {steps: 5});
    await page.mouse.up();
  });
  assert.notEqual(dragged, before);
  assert.ok(parseFloat(await page.inputValue(HEIGHT)) < 21);
});

test("the arrow keys move a wire", async () => {
  await resultsOf(() => page.press(WIRE, "Shift+ArrowUp"));
  assert.equal(await page.inputValue(HEIGHT), "23 m");
});

test("circuits, ground wires, states, conductors and units can be changed", async () => {
  await resultsOf(() => page.click("#add-ground-wire"));
  assert.match(await resultsOf(() => page.click("#add-circuit")), /L3/);
  const conductor = 'input[data-pointer="/circuits/2/conductor"]';
  assert.match(await enter(conductor, "drake"), /Drake: at 20/);
  await page.waitForSelector('#catalogue option[value="Drake"]', {state: "attached"});
  await resultsOf(() => page.selectOption('[data-pointer="/circuits/1/state"]', "grounded"));
  assert.match(await resultsOf(() => page.selectOption("#units", "imperial")), /Ω\/mi/);
  const saved = JSON.parse(await download("document"));
  assert.deepEqual([saved.circuits[1].state, saved.ground_wires.length], ["grounded", 2]);
});

test("a cable's layers can be edited, and the request copied as curl", async () => {
  const before = await resultsOf(() => page.selectOption("#preset", {label: "132 kV XLPE cable, cross-bonded"}));
  assert.notEqual(await enter('input[data-pointer="/layers/1/thickness"]', "18"), before);
  await page.click("#curl");
  assert.match(await page.inputValue("#status input"), /^curl .*\/tools\/ohmline\/cable' .*"18 mm"/);
});

test("a bad value marks its field until it is mended", async () => {
  const before = await settled();
  assert.match(await enter(HEIGHT, "22 kV"), /measures voltage/);
  assert.equal(await page.getAttribute(HEIGHT, "aria-invalid"), "true");
  assert.equal(await enter(HEIGHT, "2200 cm"), before);
  assert.notEqual(await page.getAttribute(HEIGHT, "aria-invalid"), "true");
  // Chromium itself logs every refusal.
  complaints = complaints.filter((text) => !text.includes("status of 422"));
});

test("a late answer does not overwrite a newer one", async () => {
  const before = await settled();
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(/./, async (route) => {
    if (route.request().postData()?.includes('"19 m"')) await released;
    await route.continue().catch(() => {});
  });
  await Promise.all([page.waitForRequest(/induced-voltage/), page.fill(HEIGHT, "19 m"), page.press(HEIGHT, "Enter")]);
  await enter(HEIGHT, "22");
  release();
  await page.waitForTimeout(500);
  assert.equal(await settled(), before);
});

test("an OpenDSS script opens, and its export downloads", async () => {
  assert.match(await resultsOf(() => page.setInputFiles("#file", "examples/feeder.dss")), /\/mi/);
  assert.match(await page.innerText("#status"), /holds 2 lines/);
  assert.match(await download("opendss"), /New LineCode\.crossarm nphases=3/);
});

test("a link carries the document, and its names stay text", async () => {
  const name = "<img src=x onerror=alert(1)>Ω";
  const shown = await enter('input[data-pointer="/circuits/1/name"]', name);
  assert.ok(shown.includes(name));
  await page.click("#share");
  const link = await page.inputValue("#status input");
  await page.goto("about:blank");
  await page.goto(link);
  assert.equal(await settled(), shown);
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(JSON.parse(await download("document")).circuits[1].name, name);
});

test("a narrow screen needs no sideways scrolling", async () => {
  await page.setViewportSize({width: 360, height: 740});
  for (const tab of await page.locator("#tabs button").allTextContents()) {
    await resultsOf(() => page.click(`#tab-${tab}`));
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360), tab);
  }
});

test("the API's documentation lists the routes", async () => {
  await page.click("text=API");
  assert.ok(await page.waitForSelector('[data-path="/earthing-study"]'));
});
