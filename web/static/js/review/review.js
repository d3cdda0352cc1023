// The review of one chart: opens the document, keeps the view in step with the corrections, and imports the result.

import { confirmation } from "../confirmation.js";
import { $, $$, button, download, fill, h } from "../dom.js";
import { markErrors } from "../fields.js";
import { Job } from "../job.js";
import { Latest } from "../latest.js";
import { ask, errorsOf, formOf } from "../server.js";
import { loadSettingNames } from "../settings.js";
import { onChange, readCatalog, showView, units } from "../shared.js";
import { counted, errorNotes, sentence } from "../wording.js";
import { drawDocument, drawSettings, settingsForm, startSettings } from "./document.js";
import { drawEditor, drawList, startEditor, step } from "./editor.js";
import { closeFamily, startFamily } from "./family.js";
import { startFigures } from "./figures.js";
import { drawSheet, revealChosen, sheet, startSheet } from "./sheet.js";
import { bare, change, choose, chooseNext, chosen, isUnsaved, on, redo, remember, review, shown } from "./state.js";
import { startOver, takeAnswer, takeBack, tell, undo, withEntries } from "./state.js";
import { backOut, startTools, toolKey, useTool } from "./tools.js";

const [view, hint, errors, footer] = [$("#chart"), $("#chart-hint"), $("#chart-errors"), $("#chart-import")];
const job = new Job((doing) => fill(hint, doing));
let file = null; // until a reload, to send again if the server has let the document go

const upload = (chart) => ask("review/open", formOf({ file: chart }));

async function send(route, more) {
  const question = (name) =>
    ask(`review/${route}`, { document: review.document, page: review.page, units, job: name, ...more });
  try {
    return await job.run(question);
  } catch (error) {
    if (!file || errorsOf(error)[0].place !== "document") throw error;
    remember(await upload(file));
    return job.run(question);
  }
}

const latest = new Latest([view], {
  async ask() {
    const sent = structuredClone(review.corrections);
    await loadSettingNames();
    return { sent, answer: await send("state", { corrections: bare(sent) }) };
  },
  show({ answer, sent }) {
    const turned = answer.page.number !== shown.page?.number;
    report([]);
    takeAnswer(answer, sent);
    draw();
    tell("answer");
    if (turned) chooseNext();
    if (turned && !view.contains(document.activeElement)) sheet.focus();
    if ("naming" in view.dataset) focusName();
    delete view.dataset.naming;
  },
  fail(refusals) {
    report(refusals);
    fill(footer);
    if (!shown.page) fill(hint);
  },
});

function report(refusals) {
  const placed = refusals.map((error) => (error.place === "--page" ? { ...error, place: "--set page" } : error));
  fill(errors, errorNotes(markErrors(settingsForm, placed).filter(({ element }) => !element)));
}

function draw() {
  $("#chart-link").hidden = !review.document;
  $("#chart-name").textContent = $("#chart-name").title = review.name;
  drawHistory();
  drawSettings();
  drawDocument(turnTo);
  drawFooter();
  drawChosen();
}

function drawHistory() {
  [$("#undo").disabled, $("#redo").disabled] = [!review.past.length, !review.future.length];
}

function drawChosen() {
  drawSheet();
  drawEditor();
  drawList();
}

function drawFooter() {
  if (!shown.answer) return fill(footer);
  const { models, pages, refused, replaces } = shown.answer;
  if (shown.faults.size) {
    const ids = [...shown.faults.keys()];
    const remove = button(
      ids.length > 1 ? "remove them" : "remove it",
      () => change(() => ids.forEach((id) => takeBack({ id }))),
      { class: "link" },
    );
    const said = `${counted(ids.length, "correction")} cannot be applied. Mend or `;
    const why = h("p", { class: "muted" }, sentence(shown.faults.get(ids[0])));
    return fill(footer, h("p", { class: "error" }, said, remove, "."), why);
  }
  const waiting = pages.reduce((sum, page) => sum + page.waiting, 0);
  const bad = models.filter(({ status }) => status === "error").length;
  fill(
    footer,
    waiting > 0 &&
      h("p", { class: "muted" }, `${counted(waiting, "trace")} left to check, which an import leaves out.`),
    models.length > 0 && confirmation({ models: models.length, bad, refused, replaces }, confirmed),
  );
}

async function confirmed(action) {
  const saved = JSON.stringify(review.corrections);
  view.inert = true;
  try {
    const { outcome } = await send("import", { corrections: bare(), action });
    await readCatalog();
    remember({ saved });
    const links = [
      h("a", { class: "button primary", href: "#select" }, "Select a pump"),
      h("a", { href: "#catalog" }, "See the catalog"),
    ];
    fill(footer, h("p", { role: "status" }, h("strong", {}, outcome)), h("div", { class: "toolbar" }, links));
  } catch (error) {
    report(errorsOf(error));
  }
  view.inert = false;
  $("a", footer)?.focus();
}

function turnTo(page) {
  if (page === review.page) return;
  useTool(null);
  choose(null);
  remember({ page });
  latest.refresh();
}

function load() {
  fill(settingsForm);
  draw();
  tell("answer");
  fill(hint, `Reading ${review.name}…`);
  latest.refresh();
}

const mayDiscard = () => !isUnsaved() || confirm(`The corrections of ${review.name} are not saved. Discard them?`);

function release() {
  job.stop();
  latest.cancel();
  useTool(null);
  if (review.document) ask("review/close", { document: review.document }).catch(() => {});
}

/** The same document again keeps its corrections. */
export async function reviewChart(chart, corrections) {
  const opened = await upload(chart);
  const same = opened.sha256 === review.sha256;
  if (!same && !mayDiscard()) return ask("review/close", { document: opened.document });
  release();
  file = chart;
  startOver({ ...(same && review), ...opened });
  report([]);
  $("#chart-link").hidden = false;
  showView("chart");
  if (corrections) await openCorrections(corrections);
  load();
}

export async function openCorrections(from) {
  try {
    const read = await ask("review/corrections", formOf({ file: from }));
    const withIds = withEntries(read, (entry) => ({ page: 1, ...entry, id: crypto.randomUUID() }));
    tell("replace");
    change((corrections) => Object.assign(corrections, withIds));
    remember({ saved: JSON.stringify(review.corrections) });
  } catch (error) {
    fill($("#chart-file-errors"), errorNotes(errorsOf(error)));
  }
}

async function save() {
  const saved = JSON.stringify(review.corrections);
  const { text } = await ask("review/save", bare());
  download(new Blob([text], { type: "application/toml" }), `${review.name.replace(/\.\w+$/, "")}-corrections.toml`);
  remember({ saved });
}

function focusName() {
  if (!chosen()) return;
  $("#trace-model").focus();
  $("#trace-model").select();
}

function turnBy(by) {
  const numbers = shown.answer?.pages.map(({ number }) => number).sort((a, b) => a - b) ?? [];
  turnTo(numbers[numbers.indexOf(review.page) + by] ?? review.page);
}

const KEYS = {
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  PageDown: () => turnBy(1),
  PageUp: () => turnBy(-1),
  n: focusName,
  h: () => sheet.classList.add("bare"),
};

function onKey(event) {
  const { key, target } = event;
  if (view.hidden || view.inert) return;
  const isTyping = target.matches("input, select, textarea");
  if (key === "Escape") {
    sheet.focus();
    return closeFamily() || backOut() || isTyping || choose(null);
  }
  if (event.ctrlKey || event.metaKey) {
    const isOwnUndo =
      target.matches("input, textarea") && target.value !== (target.dataset.shown ?? target.defaultValue);
    const act = { z: event.shiftKey ? redo : undo, y: redo }[key.toLowerCase()];
    if (!act || isOwnUndo) return;
    act();
  } else if (isTyping || (target.matches("button, a, summary") && ["Enter", " "].includes(key))) return;
  else if (!toolKey(event)) {
    const name = { Enter: "a", Backspace: "Delete", "=": "+" }[key] ?? key;
    const control = $$("[data-key]", view).find((each) => each.dataset.key === name && each.checkVisibility());
    if (event.altKey || !(control || Object.hasOwn(KEYS, key))) return;
    if (control) control.click();
    else KEYS[key]();
  }
  event.preventDefault();
}

export function startReview() {
  const picker = $("#chart-file");
  [startSheet, startEditor, startTools, startFigures, startFamily].forEach((start) => start());
  startSettings((name) => name === "page" && job.stop());
  on("change", () => {
    fill($("#chart-file-errors"));
    drawHistory();
    drawSettings();
    latest.refresh();
  });
  on("choose", () => {
    drawChosen();
    revealChosen();
  });
  onChange("units", () => review.document && latest.refresh());
  [$("#undo").onclick, $("#redo").onclick] = [undo, redo];
  $("#chart-save").onclick = () => save().catch((error) => report(errorsOf(error)));
  $("#chart-open").onclick = () => picker.click();
  picker.onchange = async () => {
    if (picker.files.length) await openCorrections(picker.files[0]);
    picker.value = "";
  };
  $("#chart-close").onclick = () => {
    if (!mayDiscard()) return;
    release();
    file = null;
    startOver();
    draw();
    showView("import");
  };
  addEventListener("keydown", onKey);
  for (const type of ["keyup", "blur"]) addEventListener(type, () => sheet.classList.remove("bare"));
  if (review.document) load();
}
