// Wires the page together.

import {byId} from "./dom.js";
import * as drafts from "./drafts.js";
import {openFile} from "./files.js";
import {refresh} from "./form/controls.js";
import * as form from "./form/editor.js";
import {editor} from "./form/focus.js";
import * as schema from "./form/schema.js";
import * as pages from "./pages.js";
import * as results from "./result/results.js";
import {forgetFolds} from "./result/summary.js";
import * as session from "./session.js";
import {attempt, tell} from "./status.js";
import * as store from "./store.js";
import * as followers from "./tasks/followers.js";
import {groups} from "./tasks/groups.js";
import * as section from "./tasks/section.js";
import * as toolbar from "./toolbar.js";

/** Long enough to join the steps of a drag, and short enough to feel immediate. */
const PAUSE_MS = 60;

/** @type {number | undefined} */
let pendingCalculation;
/** @type {number | undefined} */
let pendingForm;

function keepDraft() {
  const {task, view} = session.current();
  if (task && view && !drafts.keep(task.id, view.id)) {
    tell("The browser keeps no draft of this document; download it.");
  }
}

function calculateSoon() {
  results.outdate();
  section.outdate();
  pendingCalculation ??= setTimeout(() => {
    pendingCalculation = undefined;
    const {view} = session.current();
    if (!view) return;
    keepDraft();
    section.redraw();
    results.recalculate(view);
  }, PAUSE_MS);
}

/** The event that made a change may belong to an input that is about to be replaced. */
function rebuildSoon() {
  pendingForm ??= setTimeout(() => {
    pendingForm = undefined;
    const {view} = session.current();
    if (view) form.rebuild(groups(), view);
  });
}

/** @param {DragEvent} event */
function takeDroppedFile(event) {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  attempt(() => openFile(file));
}

/**
 * @param {string} buttonId
 * @param {string} targetId
 */
function jumpOnClick(buttonId, targetId) {
  const jump = () => byId(targetId, HTMLElement).scrollIntoView();
  byId(buttonId, HTMLButtonElement).addEventListener("click", jump);
}

store.subscribe((change) => {
  if (change === "shape") rebuildSoon();
  else refresh(editor);
  toolbar.refresh();
  calculateSoon();
});

session.subscribe(() => {
  form.reset();
  forgetFolds();
  results.clear();
  pages.show();
  rebuildSoon();
  calculateSoon();
});

async function start() {
  pages.show();
  await Promise.all([schema.load(), toolbar.fillExamples()]);
  toolbar.connect();
  followers.connect();
  jumpOnClick("to-result", "output");
  jumpOnClick("to-inputs", "editor");
  window.addEventListener("pagehide", keepDraft);
  window.addEventListener("hashchange", () => attempt(session.follow));
  window.addEventListener("dragover", (event) => event.preventDefault());
  window.addEventListener("drop", takeDroppedFile);
  session.restore();
  document.body.removeAttribute("aria-busy");
  session.follow();
}

attempt(start);
