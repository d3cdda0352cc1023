// The view of an installed pump. It edits the same project as Select, and has a form only while it is showing.

import { drawBlocks, badge } from "./blocks.js";
import { drawChart } from "./chart.js";
import { documentButtons } from "./documents.js";
import { $, fill, h } from "./dom.js";
import { followUnits, markErrors } from "./fields.js";
import { card, fold } from "./form.js";
import { Latest, TYPING_MS } from "./latest.js";
import { onProject, project, redrawProject } from "./project.js";
import { ask } from "./server.js";
import { onChange, units } from "./shared.js";
import { errorNotes } from "./wording.js";

const FOLDS = ["cost", "site", "pumps", "liquid", "suction", "discharge"];
const [form, answer] = [$("#installed-form"), $("#diagnosis")];
const showing = () => location.hash === "#diagnose";

const latest = new Latest([answer], {
  async ask() {
    const { tables, network, log } = structuredClone(project);
    const named = String(tables.installed?.log?.file).split(/[/\\]/).at(-1);
    const query = { project: tables, network: tables.network ? network : null, units };
    if (log?.name === named) query.log = log.digest;
    return { query, ...(await ask("diagnose", query)) };
  },
  show({ query, name, title, condition, faulty, chart, beside, below }) {
    markErrors(form, []);
    fill(
      answer,
      h("div", { class: "head" }, h("h2", {}, title), documentButtons("Report", "diagnose", query, `${name} diagnosis`)),
      h("p", { role: "status" }, badge(faulty ? "warn" : "unknown", condition)),
      h("div", { class: "beside" }, drawChart(chart, name), h("div", {}, drawBlocks(beside))),
      drawBlocks(below),
    );
  },
  fail(errors) {
    const unstarted = errors.every(({ place, problem }) =>
      /^(duty\.(flow|head)|installed(\.reading)?): (this is missing|there is none)/.test(`${place}: ${problem}`),
    );
    markErrors(form, unstarted ? [] : errors);
    fill(answer, unstarted ? invitation() : errorNotes(errors));
  },
});

const invitation = () =>
  h(
    "div",
    { class: "invitation" },
    h("h3", {}, "Describe the duty and the pump, and add a reading"),
    h("p", { class: "muted" }, "Two gauges and a clamp meter show where it runs, what is wrong and what would pay."),
  );

export function startDiagnosis(root) {
  const section = (name) => root.sections.find((each) => each.name === name);
  const duty = { ...section("duty"), title: "What the process needs", sections: [] };
  duty.fields = duty.fields.filter((field) => field.first);
  let edited = false;
  const refresh = (delay) => (showing() ? latest.refresh(delay) : latest.cancel());
  const draw = () => {
    const folds = h(
      "div",
      { class: "card folds" },
      FOLDS.map((name) => fold(section(name), [name])),
    );
    fill(form, showing() && [card(duty, ["duty"]), card(section("installed"), ["installed"]), folds]);
    if (!showing()) fill(answer);
    refresh();
  };
  const follow = () => {
    // Open, Save and their errors serve both views.
    (showing() ? form : $("#form")).before($("#new").parentElement, $("#file-errors"));
    $("#skip").hidden = showing();
    if (edited && !showing()) redrawProject();
    edited = false;
    draw();
  };
  form.onsubmit = (event) => event.preventDefault();
  onProject("edit", () => {
    edited ||= showing();
    refresh(TYPING_MS);
  });
  onProject("replace", draw);
  onChange("units", () => {
    followUnits(form);
    refresh();
  });
  onChange("catalog", refresh);
  addEventListener("hashchange", follow);
  follow();
}
