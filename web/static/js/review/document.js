// What holds for the whole document: its settings, its pages, and the audit of its models.

import { badge } from "../blocks.js";
import { $, $$, button, fill, h } from "../dom.js";
import { mentionedSettings, settingField } from "../settings.js";
import { counted, reworded } from "../wording.js";
import { TABLES, change, review, shown } from "./state.js";

export const settingsForm = $("#chart-settings");
const USUAL = ["manufacturer", "type", "speed", "frequency", "model"];
const MOST_FINDINGS = 40;

export function drawSettings() {
  const { page, traces, answer } = shown;
  const { settings } = review.corrections;
  const said = page
    ? [...page.failures.map(({ reason }) => reason), ...traces.flatMap(({ waits, reasons }) => (waits ? reasons : []))]
    : [];
  const asked = page ? mentionedSettings(said).filter((name) => name.endsWith("_unit")) : [];
  for (const name of [
    ...USUAL,
    ...(/\.(pdf|tiff?)$/i.test(review.name) ? ["page"] : []),
    ...Object.keys(settings),
    ...asked,
  ])
    settingField(settingsForm, name);
  $("[data-place='--set page'] label", settingsForm)?.replaceChildren("Pages to read");
  for (const input of $$("input", settingsForm)) {
    if (input.value === (input.dataset.shown ?? "")) input.value = input.dataset.shown = settings[input.name] ?? "";
    input.dataset.example ??= input.placeholder;
    input.placeholder = answer?.facts[input.name] || input.dataset.example;
    input.classList.toggle("read", !!answer?.facts[input.name]);
  }
}

/** `edited(name)` is told of each change before it is made. */
export function startSettings(edited) {
  settingsForm.onsubmit = (event) => event.preventDefault();
  settingsForm.onchange = ({ target }) => {
    edited(target.name);
    const value = (target.dataset.shown = target.value).trim();
    change(({ settings }) => (value ? (settings[target.name] = value) : delete settings[target.name]));
  };
}

function stateOf({ number, waiting, errors, status }) {
  const entries = TABLES.flatMap((table) => review.corrections[table]);
  if (entries.some(({ id, page }) => page === number && shown.faults.has(id))) return badge("error", "mend");
  if (waiting) return badge("warn", `${waiting} to check`);
  return errors ? badge("error", "audit error") : badge({ read: "ok", "no chart": "none" }[status] ?? "warn", status);
}

export function drawDocument(turnTo) {
  const { answer } = shown;
  const [list, audit] = [$("#chart-pages"), $("#chart-audit")];
  if (!answer) return [list, audit].forEach((each) => fill(each));
  const hadFocus = list.contains(document.activeElement);
  const item = (page) =>
    button(
      [h("span", {}, `Page ${page.number} `, h("small", {}, page.models[0] ?? "")), stateOf(page)],
      () => turnTo(page.number),
      {
        class: "item",
        "aria-pressed": `${page.number === shown.page.number}`,
      },
    );
  fill(list, answer.pages.length > 1 && [h("h3", {}, "Pages"), h("div", {}, answer.pages.map(item))]);
  if (hadFocus) $("[aria-pressed=true]", list)?.focus();
  const { models, findings } = answer;
  const finding = ({ model, severity, message }) => {
    const page = answer.pages.find((each) => each.models.includes(model));
    return h(
      "p",
      { class: severity },
      page && [button(model, () => turnTo(page.number), { class: "link" }), ": "],
      reworded(message),
    );
  };
  const sorted = findings.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const sound = models.filter(({ status }) => status === "ok").length;
  fill(
    audit,
    h("h3", {}, "Audit"),
    h(
      "p",
      { class: "muted" },
      models.length ? `${sound} of ${counted(models.length, "model")} without findings.` : "No curve is stored yet.",
    ),
    sorted.slice(0, MOST_FINDINGS).map(finding),
    sorted.length > MOST_FINDINGS && h("p", { class: "muted" }, `And ${sorted.length - MOST_FINDINGS} more.`),
  );
}
