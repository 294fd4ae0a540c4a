// Whole studies, each done in the form alone.

import assert from "node:assert/strict";
import {readFile} from "node:fs/promises";
import {test} from "node:test";
import {add, download, field, fill, page, resultsOf, reveal, start, unfold, view} from "./harness.js";

/** The number in the headline of this name. */
async function headline(name) {
  return parseFloat(await page.locator(".headline div", {hasText: name}).first().locator("dd").innerText());
}

function near(got, expected, tolerance) {
  assert.ok(Math.abs(got / expected - 1) < tolerance, `${got} is not within ${tolerance} of ${expected}`);
}

test("a 132 kV Zebra double circuit, to k0 and a report", async () => {
  await start("A new line");
  await fill({
    "/name": "North & South",
    "/length": "35",
    "/circuits/0/conductor": "zebra",
    "/circuits/0/voltage": "132",
  });
  await add("/circuits");
  await add("/ground_wires");
  await unfold("Load and relay");
  await fill({"/circuits/1/voltage": "132", "/transformers/current": "800/1", "/transformers/voltage": "132 kV/110 V"});
  assert.match(await view("Relay"), /Others earthed[^]*Z0, secondary/);
  const [{relay}] = JSON.parse(await download("results")).circuits;
  near(
    await headline("k0 of L1"),
    Math.hypot(relay.z0.re - relay.z1.re, relay.z0.im - relay.z1.im) / (3 * relay.z1.magnitude),
    1e-3,
  );
  assert.match(await download("report"), /<h1>North &amp; South<\/h1>[^]*relay k0/);
});

test("a fault with two sections and a portable earth", async () => {
  await unfold("Sections");
  await add("/sections");
  await add("/sections");
  await fill({"/length": "", "/sections/0/length": "6", "/sections/1/length": "4"});
  await add("/sections/1/circuits");
  await unfold("Earthings and limits");
  await add("/earthing");
  await unfold("Towers and stations");
  await unfold("Fault");
  await view("Fault");
  const results = await fill({
    "/sections/1/circuits/0/shift": "20",
    "/earthing/0/name": "portable earth",
    "/towers/span": "400",
    "/towers/footing_resistance": "12",
    "/stations/start/resistance": "0.5",
    "/stations/start/source/three_phase_current": "20 kA",
    "/stations/start/source/earth_fault_current": "18 kA",
    "/stations/end/resistance": "1",
    "/fault/phase": "L1.c",
    "/fault/at": "2",
    "/fault/clearing_time": "0.12",
  });
  assert.match(results, /portable earth/);
  const nearSource = await headline("Fault current");
  const slider = await page.locator('#plan [data-pointer="/fault/at"]').boundingBox();
  await page.locator("#plan").scrollIntoViewIfNeeded();
  const {x, y, height} = await page.locator('#plan [data-pointer="/fault/at"]').boundingBox();
  await resultsOf(async () => {
    await page.mouse.move(x + 0.2 * slider.width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.8 * slider.width, y + height / 2, {steps: 4});
    await page.mouse.up();
  });
  near(parseFloat(await page.inputValue(field("/fault/at"))), 8, 0.05);
  assert.notEqual(await headline("Fault current"), nearSource);
  assert.match(await fill({"/fault/at": "every_tower"}), /The worst fault for each/);
});

test("a 33 kV cable, from its data sheet to its rating", async () => {
  await start("A new cable");
  await fill({
    "/voltage": "19/33 kV",
    "/conductor/material": "copper",
    "/conductor/area": "240",
    "/conductor/diameter": "18.4",
    "/layers/1/thickness": "7.7",
    "/layers/2/thickness": "1",
    "/layers/3/area": "35",
    "/layers/4/thickness": "2.7",
  });
  await view("Rating");
  // Case 4 of CIGRE TB 880 is such a cable, with tapes that its data sheet would not list.
  near(await headline("Rating"), 537.46, 0.01);
});

test("a spreadsheet in and out", async () => {
  await page.setInputFiles("#file", "examples/line-types.csv");
  assert.match(await page.locator("#sheet table").innerText(), /r1 \[ohm\/km\][^]*132kV-Zebra/);
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("text=Download CSV")]);
  const rows = (await readFile(await file.path(), "utf8")).trim().split("\n");
  assert.deepEqual([file.suggestedFilename(), rows.length], ["line-types-results.csv", 5]);
});

test("a spreadsheet of weather goes into the document", async () => {
  await start("132 kV line through a summer day");
  await fill({"/weather/sun/day": "", "/weather/sun/solar_hour": ""});
  await reveal("/weather/sun", "longitude_deg");
  await fill({"/weather/sun/longitude_deg": "16"});
  assert.match(await resultsOf(() => page.setInputFiles("#file", "examples/weather.csv")), /Lowest rating/);
  assert.equal(JSON.parse(await download("results")).circuits[0].rating.values.length, 24);
});

test("a two-wire textbook exercise", async () => {
  await start("A new line");
  await resultsOf(() => page.getByLabel("Remove wire 3").click());
  await resultsOf(() => page.click('[data-describes="/circuits/0/conductor"]'));
  const summary = await fill({"/circuits/0/conductor/catalogue": "", "/circuits/0/conductor/diameter": "15"});
  assert.match(summary, /Maxwell capacitance/);
  // 2πε0 / ln(3 m / 7.5 mm) is 9.285 nF/km.
  assert.match(await view("Steps"), /Distances to the images[^]*9\.285\snF\/km/);
});
