// The workbench's editing, links and files.

import assert from "node:assert/strict";
import {readFile} from "node:fs/promises";
import {test} from "node:test";
import {DOUBLE_CIRCUIT, add, download, enter, field, page, resultsOf, settled, start, url, view} from "./harness.js";

const HEIGHT = field("/circuits/1/phases/2/height");
const WIRE = '#section g[data-pointer="/circuits/1/phases/2"]';

/** The pointers of a document's values; a list of plain values is one. */
function leaves(value, at = "") {
  const plain = typeof value !== "object" || (Array.isArray(value) && typeof value[0] !== "object");
  return plain
    ? [at]
    : Object.entries(value).flatMap(([key, entry]) => leaves(entry, `${at}/${key.replaceAll("/", "~1")}`));
}

test("every view of every preset shows results", async () => {
  const refused = [];
  for (const label of await page.locator("#preset option").allTextContents()) {
    await resultsOf(() => page.selectOption("#preset", {label}));
    for (const tab of await page.locator("#tabs button").allTextContents()) {
      const text = await resultsOf(() => page.click(`#tab-${tab}`));
      assert.doesNotMatch(text, /undefined|NaN|\[object/, `${label}: ${tab}`);
      assert.ok(text.length > 20, `${label}: ${tab}`);
      if (text.includes("Refused")) refused.push([label, tab, text.match(/\/\S+/)?.[0]]);
    }
  }
  // A study that needs more than a preset has, or that does not cover it, points at the field.
  assert.deepEqual(refused, [
    ["Two wires, step by step", "Sweep", "/circuits/0/conductor/resistance_dc"],
    ["10 kV belted paper cable", "Rating", "/construction"],
    ["15 kV concentric-neutral cable", "Rating", "/thermal/max_temperature"],
    ["400 V four-core cable", "Rating", "/construction"],
  ]);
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
  await add("/ground_wires");
  assert.match(await add("/circuits"), /L3/);
  const conductor = 'input[data-pointer="/circuits/2/conductor"]';
  assert.match(await enter(conductor, "drake"), /Drake: The conductor is at 20/);
  await page.waitForSelector('#catalogue option[value="Drake"]', {state: "attached"});
  await resultsOf(() => page.selectOption('[data-pointer="/circuits/1/state"]', "grounded"));
  const imperial = await resultsOf(() => page.selectOption("#units", "imperial"));
  assert.match(imperial, /Ω\/mi/);
  assert.doesNotMatch(imperial, /bare number/);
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
  await page.evaluate(() => localStorage.clear());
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

test("every value of every preset has a visible input", async () => {
  for (const label of await page.locator("#preset option").allTextContents()) {
    await start(label);
    const shown = await page
      .locator("#editor [data-pointer]:visible")
      .evaluateAll((all) => all.map((node) => node.dataset.pointer));
    const hidden = leaves(JSON.parse(await download("document"))).filter((pointer) => !shown.includes(pointer));
    assert.deepEqual(hidden, [], label);
  }
});

test("a released link opens, and a field that the service does not know can be cleared", async () => {
  const released = JSON.parse(await readFile("tests/released/1/examples/earthing-study-work-site.json", "utf8"));
  const encoded = Buffer.from(JSON.stringify({...released, colour: "red"})).toString("base64url");
  assert.match(await resultsOf(() => page.goto(`${url}#view=Earthing&document=${encoded}`)), /Refused/);
  assert.match(await enter(field("/colour"), ""), /Highest if one earthing opens/);
  assert.deepEqual(JSON.parse(await download("document")), released);
});

test("edits can be undone, survive a reload, and are not replaced unasked", async () => {
  const before = await settled();
  const edited = await enter(HEIGHT, "20");
  assert.equal(await resultsOf(() => page.click("#undo")), before);
  assert.equal(await resultsOf(() => page.keyboard.press("Control+Shift+Z")), edited);
  await page.reload();
  assert.equal(await settled(), edited);

  page.once("dialog", (dialog) => dialog.dismiss());
  await Promise.all([page.waitForEvent("dialog"), page.selectOption("#preset", {label: DOUBLE_CIRCUIT})]);
  assert.equal(await page.inputValue(HEIGHT), "20 m");
  page.once("dialog", (dialog) => dialog.accept());
  assert.equal(await start(DOUBLE_CIRCUIT), before);
  assert.equal(await resultsOf(() => page.click("#undo")), edited);
});

test("the focus stays in the list from which a row is removed", async () => {
  await resultsOf(() => page.getByLabel("Remove ground wire 1").click());
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Add ground wire");
});

test("an ATP deck opens", async () => {
  assert.match(await resultsOf(() => page.setInputFiles("#file", "examples/tower.dat")), /Z1 of/);
});

test("axe finds nothing serious in either theme", async () => {
  await page.evaluate(await readFile("node_modules/axe-core/axe.min.js", "utf8"));
  await page.setInputFiles("#file", "examples/line-types.csv");
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({colorScheme});
    for (const [preset, tab] of [
      ["220 kV work site in an earth fault", "Fault"],
      ["33 kV cable from its data sheet", "Matrices"],
    ]) {
      await start(preset);
      await view(tab);
      const {violations} = await page.evaluate(() => window.axe.run());
      const serious = violations.filter(({impact}) => ["serious", "critical"].includes(impact));
      assert.deepEqual(
        serious.map(({id, nodes}) => `${id}: ${nodes[0].html}`),
        [],
      );
    }
  }
});
