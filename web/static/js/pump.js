// The chosen pump: its chart, figures and checks, and the fields that size it by hand.

import { badge, drawBlocks } from "./blocks.js";
import { drawChart } from "./chart.js";
import { documentButtons } from "./documents.js";
import { $, fill, h } from "./dom.js";
import { fieldFor, followUnits, markErrors } from "./fields.js";
import { Latest, TYPING_MS } from "./latest.js";
import { ask } from "./server.js";
import { onChange } from "./shared.js";
import { errorNotes } from "./wording.js";

const PLAIN = { kind: "number", pair: "no", example: "", units: [], choices: [] };
const BUILD = {
  diameter: {
    ...PLAIN,
    label: "Impeller",
    help: "Its diameter",
    units: ["mm", "in"],
    usual: { metric: "mm", us: "in" },
  },
  speed: { ...PLAIN, label: "Speed", help: "Running speed", units: ["rpm"], usual: { metric: "rpm", us: "rpm" } },
  stages: { ...PLAIN, label: "Stages", help: "Number of stages" },
};

const [card, head, body, fields] = [$("#pump"), $("#pump-head"), $("#pump-body"), $("#build")];
let query = null;
let shownWarnings = [];
let build = {};

const latest = new Latest([head, body], {
  async ask() {
    const asked = { ...query, ...build };
    return { asked, ...(await ask("pump", asked)) };
  },
  show({ asked, name, title, statuses, warnings, beside, below, chart }) {
    markErrors(fields, []);
    const documents = documentButtons("Datasheet", "pump", asked, [asked.project.tag, name].filter(Boolean).join(" "));
    fill(head, h("h2", {}, title), h("div", { class: "verdict" }, verdict(statuses)), documents);
    const newWarnings = warnings.filter((text) => !shownWarnings.includes(text)).map((text) => ({ kind: "warning", text }));
    fill(
      body,
      drawBlocks(newWarnings),
      h("div", { class: "beside" }, drawChart(chart, name), h("div", {}, drawBlocks(beside))),
      drawBlocks(below),
    );
  },
  fail(errors) {
    fill(head, h("h2", {}, query.model));
    fill(body, errorNotes(markErrors(fields, errors).filter((error) => !error.element)));
  },
});

/** An unknown is never shown as a pass. */
function verdict(statuses) {
  const words = { fail: "failed", warn: "with a warning", unknown: "unknown", pass: "passed" };
  return Object.entries(words).map(([status, word]) => {
    const count = statuses.filter((each) => each === status).length;
    return count > 0 && badge(status, `${count} ${count > 1 ? "checks" : "check"} ${word}`);
  });
}

function resetBuild() {
  build = {};
  fields.open = false;
  fields.classList.remove("used");
  const field = ([name, description]) =>
    fieldFor(description, name, undefined, (value) => {
      build[name] = value;
      fields.classList.toggle(
        "used",
        Object.values(build).some((each) => each !== undefined),
      );
      latest.refresh(TYPING_MS);
    });
  fill($(".grid", fields), Object.entries(BUILD).map(field));
}

onChange("units", () => followUnits(fields));

export const expirePump = () => latest.expire();

/** `asked` is the list's query with a model, or null for none. `warnings` are on the screen already. */
export function showPump(asked, warnings = []) {
  const wasHidden = card.hidden;
  card.hidden = !asked;
  if (!asked) return latest.cancel();
  const isOther = asked.model !== query?.model;
  if (isOther) resetBuild();
  if (isOther || wasHidden) {
    fill(head, h("h2", {}, asked.model));
    fill(body);
  }
  [query, shownWarnings] = [asked, warnings];
  latest.refresh();
}

export function forgetPump() {
  query = null;
  showPump(null);
}
