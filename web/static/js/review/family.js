// The names, diameters, speeds or stages of all the curves of one chart, as one list from the top down.

import { $, fill } from "../dom.js";
import { keyOf, meaningOf } from "./editor.js";
import { enlarge, sheet } from "./sheet.js";
import { amend, change, choose, chooseNext, chosen, drop, entryOf, on, shown } from "./state.js";

const form = $("#family");
const { key, lines, cancel } = form.elements;
let family = [];
let filled = []; // the lines as they were offered

/** How far one curve runs above another, midway through the flows that they share. */
function above(one, other) {
  const flow = (Math.max(one[0][0], other[0][0]) + Math.min(one.at(-1)[0], other.at(-1)[0])) / 2;
  const valueOf = (points) => {
    const at = points.findIndex(([each]) => each >= flow);
    if (at < 1) return points.at(at)[1];
    const [[x0, y0], [x1, y1]] = points.slice(at - 1);
    return y0 + ((y1 - y0) * (flow - x0)) / (x1 - x0);
  };
  return valueOf(one) - valueOf(other);
}

function familyOf({ plot, quantity }) {
  const all = shown.traces.filter(
    (trace) => trace.plot === plot && trace.quantity === quantity && !trace.foreign && trace.points.length > 1,
  );
  const higher = (trace) => all.filter((other) => above(other.points, trace.points) > 0).length;
  return all.toSorted((a, b) => higher(a) - higher(b));
}

function open() {
  family = familyOf(chosen());
  if (!family.length) return;
  const varies = (name) => new Set(family.map((trace) => `${trace[name]}`).filter(Boolean)).size > 1;
  key.value = (!varies("models") && ["diameter", "speed"].find(varies)) || "model";
  fill($("pre", form), family.map(({ number }) => number).join("\n"));
  form.hidden = false;
  enlarge(shown.page.plots[family[0].plot]);
  offer();
}

function offer() {
  filled = family.map((trace) => (key.value === "model" ? trace.models.join("; ") : trace[key.value]));
  lines.value = filled.join("\n");
  lines.setCustomValidity("");
  lines.focus();
  lines.select();
  follow();
}

/** Returns whether it was open. */
export function closeFamily() {
  const wasOpen = !form.hidden;
  form.hidden = true;
  return wasOpen;
}

const lineAt = () => lines.value.slice(0, lines.selectionStart).split("\n").length - 1;

function follow() {
  const id = family[lineAt()]?.id;
  if (!form.hidden && id && id !== shown.chosen) choose(id);
}

function goTo(at) {
  const texts = lines.value.split("\n");
  const start = texts.slice(0, at).reduce((sum, text) => sum + text.length + 1, 0);
  lines.focus();
  lines.setSelectionRange(start, start + (texts[at]?.length ?? 0));
  follow();
}

/** A word of the page fills the line that the caret is in, and the next is taken. Returns whether the list is open. */
export function listWord(word) {
  if (form.hidden) return false;
  const [texts, at, [name, meant]] = [lines.value.split("\n"), lineAt(), meaningOf(word)];
  texts[at] = name === key.value ? meant : word;
  lines.value = [...texts, ...(texts.length === at + 1 && at + 1 < family.length ? [""] : [])].join("\n");
  goTo(Math.min(at + 1, family.length - 1));
  return true;
}

/** Figures may also stand in one line, and a row of a spreadsheet may be pasted. */
function typed() {
  const [text, isOneLine] = [lines.value, !lines.value.trim().includes("\n")];
  const parting = key.value === "model" ? /\t/ : /[\t;]|,\s|\s+(?=[\d-](?![\d]*\/))/;
  const texts = (isOneLine && parting.test(text.trim()) ? text.trim().split(parting) : text.split("\n")).map((each) =>
    each.trim(),
  );
  while (texts.length > family.length && !texts.at(-1)) texts.pop();
  return texts;
}

/** An emptied line makes a figure unknown, and leaves a name as it was. */
function store(event) {
  event.preventDefault();
  const texts = lines.value.trim() ? typed() : family.map(() => "");
  if (texts.length !== family.length) {
    lines.setCustomValidity(
      `There are ${family.length} curves, and the list has ${texts.length}. Give one line for each.`,
    );
    return lines.reportValidity();
  }
  change(() =>
    family.forEach((trace, at) => {
      if (/^[–—-]$/.test(texts[at])) return drop(trace);
      const isNew = texts[at] !== filled[at] && (texts[at] || key.value !== "model");
      if (isNew) amend(trace, { [key.value]: keyOf({ name: key.value, value: texts[at] }) });
      else if (texts[at] && trace.waits && !entryOf(trace)) amend(trace);
    }),
  );
  closeFamily();
  chooseNext();
  sheet.focus();
}

export function startFamily() {
  $("#trace-family").onclick = open;
  [form.onsubmit, key.onchange, cancel.onclick] = [store, offer, () => (closeFamily(), sheet.focus())];
  lines.oninput = () => lines.setCustomValidity("");
  lines.onkeyup = lines.onclick = follow;
  lines.addEventListener("keydown", ({ key: pressed, ctrlKey, metaKey }) => {
    if (pressed === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
  });
  on("replace", closeFamily);
  on("choose", () => {
    const at = family.findIndex(({ id }) => id === shown.chosen);
    if (at < 0) closeFamily();
    else if (!form.hidden && at !== lineAt()) goTo(at);
  });
}
