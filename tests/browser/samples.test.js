// What the workbench writes for the user follows their inputs, or says that it is made up.

import assert from "node:assert/strict";
import {test} from "node:test";
import {
  button,
  download,
  field,
  fill,
  headline,
  near,
  page,
  press,
  resultsOf,
  saved,
  savedDocument,
  task,
  view,
} from "./harness.js";

/** @param {string} pointer */
function isSample(pointer) {
  return field(pointer).evaluate((node) => node.classList.contains("sample"));
}

/** @param {() => Promise<string>} save */
async function studyAskedBy(save) {
  const [request] = await Promise.all([page.waitForRequest(/\/report\?/), save()]);
  return new URL(request.url()).searchParams.get("study");
}

/** @param {Record<string, string>} answers By label. */
async function addCrossing(answers = {}) {
  await press("Add a crossing");
  for (const [label, text] of Object.entries(answers)) {
    await page.getByRole("group", {name: "Crossing"}).getByLabel(label).fill(text);
  }
  return press("Add the crossing");
}

async function sectionLengths() {
  return (await savedDocument()).sections.map(({length}) => length);
}

test("a report is asked for the open tab's study", async () => {
  await task("Fields");
  assert.equal(await studyAskedBy(() => saved("Report")), "fields");
  await view("Phasing");
  await press("Set it up");
  assert.equal(await studyAskedBy(() => download("Report with steps")), "phasing");
  await task("Work site");
  await view("Induction");
  await press("Set it up");
  assert.equal(await studyAskedBy(() => saved("Report")), "induced-voltage");
});

test("a report counts and names its samples under its title, as text", async () => {
  await task("Work site");
  const results = await fill({
    "/earthing/1/name": "<i>$&</i>",
    "/fault/at": "2",
    "/towers/span": "400",
  });
  const [count] = /\d+(?= inputs are still samples)/.exec(results);
  const [, statement] = /<\/h1><section id="samples">(.*?)<\/section>/.exec(await saved("Report"));
  assert.ok(statement.includes(`>${count} inputs are sample values`));
  assert.match(statement, /Stations, Start, Source: [^·]*fault/i);
  assert.ok(statement.includes("Earthing &lt;i&gt;$&amp;&lt;/i&gt;: "));
  assert.doesNotMatch(statement, /Span/);

  await press("Keep them");
  assert.doesNotMatch(await saved("Report"), /id="samples"/);
});

test("a crossing follows the pipe's position at its angle, and stays marked", async () => {
  await task("Pipeline");
  await addCrossing();
  await fill({"/pipelines/0/name": "gas", "/length": "12"});
  await field("/pipelines/0/x").clear();
  await resultsOf(() => field("/pipelines/0/x").pressSequentially("200"));
  assert.deepEqual((await savedDocument()).sections, [
    {length: "4.8 km"},
    {length: "0.4 km", pipelines: [{name: "gas", x: "200 m", end_x: "-200 m"}]},
    {length: "6.8 km", pipelines: [{name: "gas", x: "-200 m"}]},
  ]);
  assert.ok(await isSample("/sections/1/pipelines/0/end_x"));

  // Sections that the user has edited are not written over.
  await fill({"/sections/2/pipelines/0/x": "-150", "/pipelines/0/x": "90"});
  assert.equal(await field("/sections/2/pipelines/0/x").inputValue(), "-150 m");
  assert.ok(!(await isSample("/sections/2/pipelines/0/x")));
  assert.ok(await isSample("/sections/1/pipelines/0/x"));
});

test("the sections follow the length, or one button makes them agree", async () => {
  await task("Pipeline");
  await fill({"/pipelines/0/x": "30"});
  // At 30° the 60 m across take 60 m · √3 = 104 m of the route.
  await addCrossing({Angle: "30"});
  assert.deepEqual(await sectionLengths(), ["4.948 km", "0.104 km", "4.948 km"]);
  await task("Line and relay");
  assert.match(await fill({"/length": "14"}), /k0/);
  assert.deepEqual(await sectionLengths(), ["4.948 km", "0.104 km", "8.948 km"]);

  assert.match(await fill({"/length": "3"}), /add up to/);
  assert.match(await press("Make the length 14 km"), /k0/);
  await fill({"/length": "3"});
  assert.match(await press("Cut the sections at the line's end"), /k0/);
  assert.deepEqual(await sectionLengths(), ["3 km"]);
});

test("a crossing at a right angle is written in miles and feet", async () => {
  await task("Pipeline");
  await resultsOf(() => page.selectOption("#units", "imperial"));
  await fill({"/length": "6", "/pipelines/0/x": "100"});
  const results = await addCrossing({"Crosses at": "2", Angle: "90", "Goes on at x": "-300"});
  assert.doesNotMatch(results, /cannot be calculated/);
  assert.deepEqual(await sectionLengths(), ["2 mi", "0.001 mi", "3.999 mi"]);
  assert.equal(await field("/sections/1/pipelines/0/end_x").inputValue(), "-300 ft");
});

test("a cable whose name does not tell its layers opens as samples", async () => {
  await task("Cable");
  assert.match(await fill({"/designation": "N2XS(FL)2Y 1x630 RM/50 64/110 kV"}), /construction/);
  assert.match(await press("Edit this construction"), /still samples/);
  const {voltage, conductor, layers} = await savedDocument();
  assert.deepEqual([voltage, conductor.material], ["110 kV", "copper"]);
  assert.deepEqual([conductor.area, layers[3].area], ["630 mm²", "50 mm²"]);
  assert.ok(await isSample("/layers/1/thickness"));
  assert.ok(await isSample("/construction"));

  // 2πε / ln(D/d), for XLPE's 2.5 and 18 mm over the 32.3 mm of the screened conductor.
  await fill({"/layers/1/thickness": "18"});
  near(await headline(/^c1|capacitance/i), (55.63 * 2.5) / Math.log(68.3 / 32.3), 0.01);
  assert.doesNotMatch(await view("Rating"), /cannot be calculated|Still needed/);
});

test("so does one of an unknown type in a branch", async () => {
  await task("Branch");
  await fill({"/parts/1/cable/designation": "AXLJ 1x150/25 24 kV"});
  assert.match(await press("Edit this construction"), /k0/);
  assert.ok(await isSample("/parts/1/cable/layers/1/thickness"));
  assert.equal(await button("Edit this construction").count(), 0);
});

test("a link and the box of JSON keep the marks of samples", async () => {
  await task("Work site");
  await fill({"/circuits/0/voltage": "220"});
  await button("Copy link").click();
  const link = await page.getByLabel("Link", {exact: true}).inputValue();
  await page.evaluate(() => [localStorage, sessionStorage].forEach((kept) => kept.clear()));
  await resultsOf(() => page.goto(link));
  assert.deepEqual(
    [await isSample("/length"), await isSample("/circuits/0/voltage")],
    [true, false],
  );

  await page.getByText("The document as JSON").click();
  const box = page.getByLabel("The document as JSON");
  const text = await box.inputValue();
  const type = (typed) => resultsOf(() => box.fill(typed).then(() => box.blur()));
  assert.match(await type(text.replace('"220 kV"', "110 kV")), /is not applied/);
  assert.match(await type(text.replace("220 kV", "110 kV")), /still samples/);
  assert.ok(await isSample("/length"));
});

test("a sample station stays at the end of the route", async () => {
  await task("Work site");
  await fill({"/length": "25"});
  assert.equal((await savedDocument()).earthing.at(-1).at, "25 km");
});

test("a number with grouped digits or a fraction takes the unit of its label", async () => {
  await task("Line and relay");
  for (const typed of ["1 000", "1'000", "2 1/2"]) {
    await fill({"/length": typed});
    assert.equal((await savedDocument()).length, `${typed} km`);
  }
});

test("one value of a profile is enough to calculate", async () => {
  await task("Rating and sag");
  await fill({"/circuits/0/current": "400"});
  await task("Fields");
  assert.match(await fill({"/profile/from": "-30"}), /Exposure/);
  assert.ok(await isSample("/profile/height"));
});

test("setting up a work site says which circuit it switches off, and keeps its load", async () => {
  await task("Fields");
  await view("Phasing");
  await press("Set it up");
  await fill({"/circuits/1/current": "450"});
  assert.match(await task("Work site"), /switches off L2/);
  await press("Set it up");
  assert.equal((await savedDocument()).circuits[1].current, "450 A");
});
