// Dropped files: their review, and the import once it is confirmed.

import { drawBlocks } from "./blocks.js";
import { forgetColumns, offerColumns, startColumns } from "./columns.js";
import { confirmation } from "./confirmation.js";
import { $, button, fill, h } from "./dom.js";
import { exampleFile } from "./examples.js";
import { markErrors } from "./fields.js";
import { Job } from "./job.js";
import { Latest } from "./latest.js";
import { reviewChart } from "./review/review.js";
import { ask, errorsOf, formOf } from "./server.js";
import { loadSettingNames, offerSettings, resetSettings, settings, startSettings } from "./settings.js";
import { limits, readCatalog, units } from "./shared.js";
import { counted, errorNotes, reworded } from "./wording.js";

const [review, status] = [$("#review"), $("#reading")];
const WAITING = "Nothing is imported until you have seen how the files were read, and confirmed it.";
const job = new Job((doing) => status.textContent !== doing && (status.textContent = doing));
const CHART = /\.(pdf|png|jpe?g|gif|tiff?|webp|bmp)$/i;
let files = [];

const send = (action, sent, given) =>
  job.run((name) => ask("import", formOf({ files: sent, action, units, job: name, settings: JSON.stringify(given) })));

const latest = new Latest([review], {
  async ask() {
    await loadSettingNames();
    const [sent, given] = [files, settings()];
    return { ...(await send("review", sent, given)), sent, given };
  },
  show(answer) {
    markErrors($("#settings"), []);
    offerSettings([...answer.audit, ...answer.reading].map(({ text }) => text ?? ""));
    const found = answer.models
      ? `Read ${counted(answer.models, "model")}${answer.bad ? `, ${answer.bad} with errors` : ""}.`
      : "No curve could be read.";
    status.textContent = `${found} Nothing is imported yet.`;
    const pictures = answer.pictures.map(({ picture, title }) => figure(picture, title));
    const act = (action) => confirmed(action, answer.sent, answer.given);
    fill(review, drawReport(answer.audit), pictures, drawReport(answer.reading), confirmation(answer, act));
    offerColumns(files, !answer.models || answer.bad > 0 || /column is ignored/.test(review.textContent));
  },
  fail,
});

function figure(picture, title) {
  const zoom = button("Full size", () => zoom.setAttribute("aria-pressed", zoom.ariaPressed !== "true"), {
    class: "link",
    "aria-pressed": "false",
  });
  return h(
    "figure",
    {},
    h("figcaption", {}, `${title} `, zoom),
    h("div", { class: "scroll" }, h("img", { src: picture, alt: title })),
  );
}

const drawReport = (blocks) =>
  drawBlocks(blocks.map((block) => (block.text ? { ...block, text: reworded(block.text) } : block)));

function fail(errors) {
  status.textContent = "Nothing was imported.";
  fill(review, errorNotes(errors));
  const asked = offerSettings(errors.map(({ problem }) => problem));
  for (const field of asked) field.classList.add("asked");
  const [marked] = markErrors($("#settings"), errors);
  (marked.element ?? asked[0])?.querySelector("input").focus();
  offerColumns(
    files,
    errors.some(({ problem }) => /column|unit|header/.test(problem)),
  );
}

async function confirmed(action, sent, given) {
  latest.expire();
  status.textContent = "Importing…";
  $("#import").inert = true;
  try {
    const answer = await send(action, sent, given);
    await readCatalog();
    take([]);
    status.textContent = answer.outcome;
    const next = h("a", { class: "button primary", href: "#select" }, "Select a pump");
    fill(
      review,
      drawReport(answer.blocks),
      h("div", { class: "toolbar" }, next, h("a", { class: "button", href: "#catalog" }, "See the catalog")),
    );
    $("#import").inert = false;
    next.focus();
  } catch (error) {
    $("#import").inert = false;
    latest.cancel();
    fail(errorsOf(error));
  }
}

function read() {
  job.stop();
  status.textContent = "Reading…";
  latest.refresh();
}

function take(taken) {
  job.stop();
  files = taken;
  fill(
    $("#files"),
    files.map((file) => {
      const alone = CHART.test(file.name) && button("Review it alone", () => toReview(file, files), { class: "link" });
      return h("li", {}, `${file.name} `, alone);
    }),
  );
  fill(review);
  forgetColumns();
  resetSettings(
    files.length > 0,
    files.some(({ name }) => /\.pdf$/i.test(name)),
  );
  if (files.length) return read();
  latest.cancel();
  status.textContent = WAITING;
}

/** Takes a chart to its own view, with the corrections that were dropped for it. */
function toReview(chart, all) {
  const stem = chart.name.replace(CHART, "");
  const own = ({ name }) => /\.toml$/i.test(name) && (all.length === 2 || name.startsWith(`${stem}.`));
  return reviewChart(chart, all.find(own));
}

/** Copies are kept, so that what is imported is what was reviewed even if a file changes on disk. */
export async function importFiles(dropped) {
  if ($("#import").inert) return;
  take([]);
  if (dropped.reduce((sum, file) => sum + file.size, 0) > limits.upload) {
    return fill(
      review,
      errorNotes([
        {
          place: "request",
          problem: `the files are larger than ${limits.upload / 2 ** 20} MB. Import them with pumpsel import.`,
        },
      ]),
    );
  }
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  const copies = await Promise.all(dropped.map(copy)).catch(() => null);
  if (!copies) {
    const problem = "the files cannot be read. Drop files, not folders.";
    return fill(review, errorNotes([{ place: "request", problem }]));
  }
  const data = copies.filter(({ name }) => !/\.toml$/i.test(name));
  if (data.length !== 1 || copies.length > 2 || !CHART.test(data[0].name)) return take(copies);
  await toReview(data[0], copies).catch((error) => fill(review, errorNotes(errorsOf(error))));
}

export function startImport() {
  const picker = $("#import-files");
  $("#cancel").onclick = () => {
    take([]);
    $("#choose").focus();
  };
  $("#choose").onclick = () => picker.click();
  picker.onchange = async () => {
    if (picker.files.length) await importFiles([...picker.files]);
    picker.value = "";
  };
  const edited = () => {
    job.stop();
    latest.expire();
    status.textContent = "The settings have changed: press Enter or “Read again”.";
  };
  $("#example-chart").onclick = async () => importFiles([await exampleFile("chart.pdf")]);
  startColumns(read);
  startSettings({ edited, submitted: read });
  take([]);
}
