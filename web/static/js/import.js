// Dropped files: their review, and the import once it is confirmed.

import { drawBlocks } from "./blocks.js";
import { $, button, fill, h } from "./dom.js";
import { markErrors } from "./fields.js";
import { Latest } from "./latest.js";
import { ask, errorsOf } from "./server.js";
import { loadSettingNames, offerSettings, resetSettings, settings, startSettings } from "./settings.js";
import { limits, readCatalog, units } from "./shared.js";
import { errorNotes, reworded } from "./wording.js";

const [review, status] = [$("#review"), $("#reading")];
const WAITING = "Nothing is imported until you have seen how the files were read, and confirmed it.";
const WATCH_MS = 700;
let files = [];
let job = null;

const models = (count) => `${count} ${count === 1 ? "model" : "models"}`;

async function send(action, sent, given) {
  const [form, name] = [new FormData(), (job = crypto.randomUUID())];
  for (const file of sent) form.append("files", file);
  for (const [key, value] of Object.entries({ action, units, job: name, settings: JSON.stringify(given) }))
    form.append(key, value);
  watch(name);
  try {
    return await ask("import", form);
  } finally {
    if (job === name) job = null;
  }
}

/** Shows how far the reading has come, for as long as it is wanted. */
async function watch(name) {
  while (job === name) {
    const doing = await ask(`jobs/${name}`).catch(() => "");
    if (doing && job === name && status.textContent !== doing) status.textContent = doing;
    await new Promise((resume) => setTimeout(resume, WATCH_MS));
  }
}

function stop() {
  if (job) ask(`jobs/${job}/stop`, {}).catch(() => {});
  job = null;
}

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
      ? `Read ${models(answer.models)}${answer.bad ? `, ${answer.bad} with errors` : ""}.`
      : "No curve could be read.";
    status.textContent = `${found} Nothing is imported yet.`;
    const pictures = answer.pictures.map(({ picture, title }) => figure(picture, title));
    fill(review, drawReport(answer.audit), pictures, drawReport(answer.reading), confirmation(answer));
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
}

function confirmation({ sent, given, bad, refused, replaces, models: count }) {
  const act = (text, action, primary) =>
    button(text, () => confirmed(action, sent, given), { class: primary && "primary", "data-acts": true });
  const names = `${replaces.slice(0, 5).join(", ")}${replaces.length > 5 ? ", …" : ""}`;
  return h(
    "div",
    { class: "confirmation" },
    replaces.length > 0 &&
      h("p", { class: "warning" }, `This replaces ${models(replaces.length)} of the catalog: ${names}`),
    h(
      "div",
      { class: "toolbar" },
      !refused && count > 0 && act(`Import ${models(count)}`, "import", true),
      refused && count > bad && act(`Import the ${models(count - bad)} without errors`, "skip_bad", true),
      refused && bad > 0 && act("Import all, keeping the errors on record", "force", false),
    ),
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
  stop();
  status.textContent = "Reading…";
  latest.refresh();
}

function take(taken) {
  stop();
  files = taken;
  fill(
    $("#files"),
    files.map((file) => h("li", {}, file.name)),
  );
  fill(review);
  resetSettings(
    files.length > 0,
    files.some(({ name }) => /\.pdf$/i.test(name)),
  );
  if (files.length) return read();
  latest.cancel();
  status.textContent = WAITING;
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
  try {
    take(await Promise.all(dropped.map(async (file) => new File([await file.arrayBuffer()], file.name))));
  } catch {
    fill(review, errorNotes([{ place: "request", problem: "the files cannot be read. Drop files, not folders." }]));
  }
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
    stop();
    latest.expire();
    status.textContent = "The settings have changed: press Enter or “Read again”.";
  };
  startSettings({ edited, submitted: read });
  take([]);
}
