// The card that lists the open collections and adds them.

import { drawBlocks } from "./blocks.js";
import { $, button, fill, h } from "./dom.js";
import { Job } from "./job.js";
import { ask, errorsOf } from "./server.js";
import { onChange, readCatalog, units } from "./shared.js";
import { errorNotes } from "./wording.js";

const list = h("div", { class: "list" });
const folder = h("input", { maxlength: 1000, autocomplete: "off" });
const controls = h(
  "fieldset",
  {},
  list,
  h(
    "details",
    {},
    h("summary", {}, "Without a network"),
    h("label", {}, "Folder that holds the files, as NAME/FILE ", folder),
  ),
);
const status = h("p", { role: "status", tabindex: -1 });
const stop = button("Stop", null, { hidden: true });
const report = h("div", { class: "answer" });
const job = new Job((doing) => status.textContent === doing || (status.textContent = doing));

const forPage = (text) =>
  text
    .replace("give --from FOLDER", "give FOLDER under “Without a network”")
    .replace("--format csv lists", "pumpsel catalog add NAME --format csv lists");

async function refresh() {
  if ($("#import").hidden) return;
  try {
    const found = await ask("collections");
    const all = button("Add all", () => add(found.map(({ name }) => name)), { class: "primary" });
    fill(list, found.map(draw), h("div", { class: "toolbar" }, all));
  } catch (error) {
    fill(list, errorNotes(errorsOf(error)));
  }
}

function draw({ name, added, blocks }) {
  const text = added ? "Add again" : "Add";
  const act = button(text, () => add([name]), { "aria-label": `${text}: ${name}` });
  return h("article", {}, h("div", { class: "head" }, h("h3", {}, name), act), drawBlocks(blocks));
}

async function add(names) {
  let stopped = false;
  stop.onclick = () => {
    [stopped, status.textContent] = [true, "Stopping…"];
    job.stop();
  };
  [controls.disabled, stop.hidden, status.textContent] = [true, false, "Starting…"];
  fill(report);
  stop.focus();
  try {
    const { blocks } = await job.run((name) => ask("collections", { names, folder: folder.value, units, job: name }));
    status.textContent = blocks.pop().text;
    fill(report, drawBlocks(blocks.map((block) => (block.text ? { ...block, text: forPage(block.text) } : block))));
  } catch (error) {
    status.textContent = "Nothing was added.";
    const errors = errorsOf(error).map(({ place, problem }) => ({ place, problem: forPage(problem) }));
    if (!stopped) fill(report, errorNotes(errors));
  }
  [controls.disabled, stop.hidden] = [false, true];
  status.focus();
  await readCatalog();
}

export function startCollections() {
  const about = "Real pumps from openly licensed files. Adding one downloads it, and replaces models of the same name.";
  $("#import").append(
    h(
      "section",
      { id: "collections", class: "card", "aria-label": "Open collections" },
      h("h2", {}, "Open collections"),
      h("p", { class: "muted" }, about),
      controls,
      h("div", { class: "toolbar" }, status, stop),
      report,
    ),
  );
  onChange("catalog", refresh);
  addEventListener("hashchange", () => setTimeout(refresh)); // after the view has been switched
  setTimeout(refresh);
}
