// The list of the page's traces, and the form for the chosen one.

import { $, $$, button, fill, h, options, svg } from "../dom.js";
import { counted, reworded, sentence } from "../wording.js";
import { path, roleOf, sheet } from "./sheet.js";
import {
  amend,
  change,
  choose,
  chooseNext,
  chosen,
  drop,
  entryOf,
  isMarked,
  onPage,
  review,
  shown,
  takeBack,
} from "./state.js";

const [list, form, acceptAll] = [$("#traces"), $("#trace"), $("#accept-all")];
const fields = $$("[name]", form);
let edited = null; // the trace whose values stand in the form
let tied = []; // the head curves that were clicked since the trace was chosen
let unusedOpen = false;

/** Cures that name a setting have a shorter way here. */
const forThisView = (text) =>
  text
    .replace(/ [^.]*--set "?\w+_axis=.*/, " Press “Set an axis”.")
    .replace(/Name it, or list the curves .*?…\./, "Click its label on the page, or fill in the fields.")
    .replace(/For one pump, give --set stages=N\./, "Give the stages of its head curves, and then accept it.")
    .replace(/Give it, as in --set (\w+)_unit=\S+/, "Give the $1 unit at the left, or set the axis.")
    .replace(/ive --set (\w+)_unit=UNIT\./g, "ive the $1 unit at the left, or set the axis.");

const note = (kind, text, ...more) => h("p", { class: kind }, reworded(forThisView(text)), more);

/** What tells a trace from the others of its pump. */
function buildOf({ diameter, speed, stages }) {
  const varies = (name) =>
    shown.traces.some((other) => !other.foreign && other[name] && other[name] !== { speed, stages }[name]);
  return diameter
    ? `Ø ${diameter}`
    : speed && varies("speed")
      ? speed
      : stages && varies("stages")
        ? `${stages} st.`
        : "";
}

const nounOf = ({ quantity }) => review.terms.quantities[quantity] ?? "Line";

function stateOf(trace) {
  if (trace.fault) return ["error", "mend"];
  if (entryOf(trace)?.drop) return ["", "dropped"];
  if (trace.waits) return ["warn", trace.status];
  return trace.status === "stored"
    ? ["ok", entryOf(trace) ? "accepted" : trace.corrected && !trace.drawn && !trace.row ? "marked" : "read"]
    : ["", "not used"];
}

function item(trace) {
  const [kind, state] = stateOf(trace);
  const text = `${nounOf(trace)}${trace.row ? " (table)" : ""} `;
  return button(
    [
      h("b", { class: roleOf(trace) }, `${trace.number}`),
      h("span", {}, h("small", {}, text), trace.foreign ? trace.label : trace.models.join("; ")),
      h("small", { class: "whole" }, !trace.foreign && buildOf(trace)),
      h("i", { class: `badge ${kind}` }, state),
    ],
    () => choose(trace.id),
    { class: "item", title: trace.models.join("; "), "aria-pressed": `${trace.id === shown.chosen}` },
  );
}

/** The proposals that name a pump. Those that only wait for their head curve follow it. */
const proposals = () =>
  shown.traces.filter((trace) => trace.doubted && isOpen(trace) && (trace.quantity === "head" || trace.tied));

const isOpen = (trace) => !entryOf(trace) && !isMarked(trace);
const waiting = () => shown.traces.filter((trace) => trace.waits && isOpen(trace));
const dropWaiting = () => change(() => waiting().forEach(drop));

const isUnused = (trace) => trace.foreign && !entryOf(trace);

export function drawList() {
  const { page, traces, faults } = shown;
  const hadFocus = list.contains(document.activeElement);
  $("#traces-title").textContent = page ? `Page ${page.number}` : "Traces";
  acceptAll.hidden = !proposals().length;
  acceptAll.textContent = `Accept ${counted(proposals().length, "proposal")}`;
  if (!page) return fill(list);
  const unused = traces.filter(isUnused);
  const removal = (entry) => button("Remove", () => change(() => takeBack(entry)), { class: "link" });
  const listed = (entry, text) => {
    const fault = faults.get(entry.id);
    return note(fault ? "error" : "muted", `${text}${fault ? `: ${fault}` : "."} `, removal(entry));
  };
  const axis = (entry) =>
    listed(
      entry,
      `${review.terms.quantities[entry.quantity] ?? "Flow"} axis, ${entry.marks.map(({ value }) => value).join(" to ")}`,
    );
  const contour = (entry) =>
    listed(entry, entry.drop ? "Erased figures" : `${entry.points.length > 1 ? "Contour" : "Mark"} of ${entry.value}`);
  const [faulty, sound] = [true, false].map((is) => onPage("contour").filter(({ id }) => faults.has(id) === is));
  const marking = () =>
    button("Mark them", () => $("[data-tool=contour]:not([aria-pressed=true])")?.click(), { class: "link" });
  const summary = h(
    "summary",
    { onclick: () => (unusedOpen = !summary.parentNode.open) },
    `${counted(unused.length, "other line")}, not used`,
  );
  fill(
    list,
    [...new Set(page.failures.map(({ reason }) => reason))].map((reason) => note("warning", reason)),
    onPage("axis").map(axis),
    faulty.map(contour),
    traces.filter((trace) => !isUnused(trace)).map(item),
    waiting().length > 1 &&
      h("p", {}, button(`Drop the ${waiting().length} that still wait`, dropWaiting, { class: "link" })),
    unused.length > 0 && h("details", { open: unusedOpen || unused.includes(chosen()) }, summary, unused.map(item)),
    page.notes.map((text) =>
      page.unmarked.includes(text) ? note("warning", `${text} `, marking()) : note("muted", text),
    ),
    sound.map(contour),
  );
  const pressed = $("[aria-pressed=true]", list);
  if (hadFocus) (pressed ?? sheet).focus();
  pressed?.scrollIntoView({ block: "nearest" });
}

/** Chooses the trace before or after the chosen one in the list. */
export function step(by) {
  const items = $$("button.item", list).filter((each) => each.checkVisibility());
  items[Math.max(items.findIndex((each) => each.ariaPressed === "true") + by, 0)]?.click();
}

export function drawEditor() {
  const trace = chosen();
  const other = trace?.id !== edited?.id;
  edited = trace;
  if (other) tied = [];
  form.hidden = !trace;
  if (!trace) return;
  const entry = entryOf(trace) ?? {};
  $("h3", form).textContent = `${nounOf(trace)} ${trace.number}${trace.label ? `, labelled “${trace.label}”` : ""}`;
  const findings = shown.answer.findings.filter(
    ({ model }) => trace.status === "stored" && trace.models.includes(model),
  );
  fill(
    $(".reasons", form),
    trace.fault
      ? note("error", sentence(trace.fault))
      : note(trace.waits ? "warning" : "muted", trace.reasons.join(" ")),
    findings.slice(0, 2).map(({ severity, message }) => note(severity, message)),
  );
  if (other)
    fill(form.elements.quantity, options({ ...(!trace.quantity && { "": "Choose…" }), ...review.terms.quantities }));
  const said = { ...trace, model: trace.models, ...(trace.fault && entry) };
  for (const field of fields.filter((each) => other || !isEdited(each)))
    field.value = field.dataset.shown = [said[field.name] ?? ""].flat().join("; ");
  const heads = shown.traces.filter(({ quantity, foreign }) => quantity === "head" && !foreign);
  const names = [...new Set(heads.flatMap(({ models }) => models))];
  fill(
    $("#trace-models"),
    said.quantity !== "head" && options([...(names.length > 1 ? [names.join("; ")] : []), ...names]),
  );
  fill($("#trace-diameters"), options([...new Set(heads.map(({ diameter }) => diameter))].filter(Boolean)));
  for (const each of $$("[data-tool]", form)) each.hidden = !trace.drawn;
  $("#trace-family").hidden = !trace.drawn || trace.foreign || !!trace.fault;
  for (const each of form.elements) each.disabled = isMarked(trace);
  $("#trace-reset").hidden = !entry.at;
  fill($(".fit", form), trace.points.length > 1 && drawFit(trace));
  if (other && document.activeElement === form.elements.model) form.elements.model.select();
}

/** A small plot of the points, and of the curve that the catalog would hold. */
function drawFit({ points, fit, units: [across, up] }) {
  const [width, height] = [300, 64];
  const [flows, values] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [right, top] = [flows, [...values, ...fit.map(([, value]) => value)]].map((all) => Math.max(...all) || 1);
  const placed = (all) => all.map(([flow, value]) => [(flow / right) * width, (1 - value / top) * height]);
  const said = (at) => `${+values.at(at).toPrecision(3)} ${up} at ${+flows.at(at).toPrecision(3)} ${across}`;
  return [
    svg(
      "svg",
      { viewBox: `-4 -4 ${width + 8} ${height + 8}`, role: "img", "aria-label": "The points, and their fitted curve" },
      svg("path", { d: `M0,0 V${height} H${width}` }),
      svg("polyline", { points: path(placed(fit)) }),
      placed(points).map(([cx, cy]) => svg("circle", { cx, cy, r: 1.8 })),
    ),
    h("p", { class: "muted" }, `From ${said(0)} to ${said(-1)}.${fit.length ? " The line is the fit." : ""}`),
  ];
}

const isEdited = (field) => field.value !== field.dataset.shown;

/** The text of a field as the value of its key in a correction. No impeller is under 30 mm, so such a figure is inches. */
export function keyOf({ name, value }) {
  const text = value.trim();
  if (name === "quantity") return text || undefined;
  if (name === "model") {
    const names = text
      .split(";")
      .map((each) => each.trim())
      .filter(Boolean);
    return names.length > 1 ? names : names[0];
  }
  if (!text) return "unknown";
  if (name === "stages") return /^\d+$/.test(text) ? +text : text;
  const unit = name === "speed" ? "rpm" : parseFloat(text) < 30 ? "in" : shown.page.diameter_unit;
  return /^[\d.,]+$/.test(text) ? `${text} ${unit}` : text;
}

/** Confirms the trace, with what was changed in the form. */
function store() {
  const changed = fields.filter(isEdited);
  for (const field of changed) field.dataset.shown = field.value;
  if (edited) change(() => amend(edited, Object.fromEntries(changed.map((field) => [field.name, keyOf(field)]))));
}

/** The field that a word of the page is for, and its text there. A bare figure among trims is a diameter. */
export function meaningOf(word) {
  const size = /^[ØøΦφ⌀∅]\s*(\d.*)/.exec(word)?.[1] ?? /^[\d.,]+\s*(mm|in|")$/.exec(word)?.[0];
  const speed = /([\d.,]+)\s*(rpm|[r1]?\/min|min-1)/i.exec(word)?.[1];
  const isTrim = /^[\d.,]+$/.test(word) && shown.traces.some(({ diameter }) => diameter);
  return size || isTrim ? ["diameter", size ?? word] : speed ? ["speed", speed] : ["model", word];
}

/** A word of the page goes to the field that has the focus, or else to its own. With `more`, further words follow. */
export function takeWord(word, more) {
  const focused = fields.find((field) => field === document.activeElement && field.matches("input"));
  const [name, meant] = meaningOf(word);
  const field = focused ?? form.elements[name];
  const text = field.name === name ? meant : word;
  field.value = isEdited(field) && field.name === "model" ? `${field.value} ${text}`.trim() : text;
  if (more) return field.focus();
  store();
  chooseNext();
  sheet.focus();
}

/** Gives the chosen curve to a head curve too. A build is named only as far as all that were clicked share it. */
export function tieTo(head) {
  tied = [...tied.filter(({ id }) => id !== head.id), head];
  const names = [...new Set(tied.flatMap(({ models }) => models))];
  const keys = { model: names.length > 1 ? names : names[0] };
  for (const name of ["diameter", "speed", "stages"]) {
    const differs = (other) => other[name] !== head[name];
    const kin = shown.traces.filter((other) => other.quantity === "head" && other.models.includes(names[0]));
    keys[name] =
      head[name] && kin.some(differs) && !tied.some(differs) ? keyOf({ name, value: head[name] }) : undefined;
  }
  change(() => amend(edited, keys));
}

export function startEditor() {
  form.onchange = store;
  form.onsubmit = (event) => {
    event.preventDefault();
    store();
    chooseNext();
  };
  $("#trace-drop").onclick = () => {
    change(() => drop(edited));
    chooseNext();
  };
  $("#trace-reset").onclick = () => change(() => takeBack(edited));
  acceptAll.onclick = () => change(() => proposals().forEach((trace) => amend(trace)));
}
