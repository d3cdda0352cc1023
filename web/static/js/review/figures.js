// The grid under the page, in which a printed table's figures are corrected, or those of a new one typed.

import { $, $$, button, fill, h, options } from "../dom.js";
import { showPlaces } from "./sheet.js";
import { amend, change, choose, chosen, drop, entryOf, on, review, shown } from "./state.js";

const holder = $("#figures");
const NEW_COLUMNS = 6;
const HEADER_ROWS = 2.5; // from the last row of a table to the first of the next, at the least
let table = null; // {page, flows, unit, rows}, of inputs; each row has its trace, and what was last stored of it

const figure = (value, label) => h("input", { value, inputmode: "decimal", "aria-label": label });
const cell = (...controls) => h("td", {}, controls);

function unitChoice(quantity, symbol, label, select = h("select", { "aria-label": label })) {
  const symbols = [...new Set([...review.terms.units[quantity], symbol].filter(Boolean))];
  fill(select, !symbol && symbols.length > 1 && options({ "": "Unit…" }), options(symbols));
  if (symbol) select.value = symbol;
  return select;
}

/** The rows around a trace that have flows in common with it, up to a gap that has room for a header. */
function tableOf(trace) {
  const rows = shown.traces.filter(({ row, at, units }) => row && !at === !trace.at && units[0] === trace.units[0]);
  const gap = (a, b) => Math.hypot(...a.line[0].map((each, axis) => each - b.line[0][axis]));
  const pitch = Math.min(...rows.slice(1).map((row, at) => gap(rows[at], row) || Infinity));
  const common = (a, b) => a.points.filter(([flow]) => b.points.some(([other]) => other === flow)).length;
  const sameFlows = (a, b) => common(a, b) >= 0.8 * Math.min(a.points.length, b.points.length);
  const share = (a, b) => a && b && common(a, b) > 1 && (gap(a, b) <= HEADER_ROWS * pitch || sameFlows(a, b));
  let [first, last] = [rows.indexOf(trace), rows.indexOf(trace)];
  while (share(rows[first - 1], rows[first])) first--;
  while (share(rows[last], rows[last + 1])) last++;
  return rows.slice(first, last + 1);
}

function open(traces) {
  const flows = [...new Set(traces.flatMap(({ points }) => points.map(([flow]) => flow)))].sort((a, b) => a - b);
  const unit = unitChoice("flow", traces[0]?.units[0], "Unit of flow");
  const header = h("tr", {}, h("th", { scope: "col" }, "Pump"), h("th", { scope: "row" }, "Flow"), cell(unit));
  table = { page: shown.page.number, flows: [], unit, header, body: h("tbody"), rows: [] };
  for (const flow of flows.length ? flows : new Array(NEW_COLUMNS).fill("")) addColumn(flow);
  addColumn("");
  for (const trace of traces) addRow(trace, flows);
  addRow();
  const close = button("Close the grid", () => (shut(), choose(null)), { class: "link" });
  const said = "Flows go along the top, and each pump has a row. Cells can be pasted from a spreadsheet.";
  fill(
    holder,
    h("p", { class: "muted" }, said, close),
    h("div", { class: "scroll" }, h("table", {}, h("thead", {}, header), table.body)),
  );
  holder.hidden = false;
  if (traces[0]?.at) showPlaces(traces.flatMap(({ line }) => line));
}

function shut() {
  table = null;
  holder.hidden = true;
}

function addColumn(flow) {
  table.flows.push(figure(flow, `Flow ${table.flows.length + 1}`));
  table.header.append(cell(table.flows.at(-1)));
  table.rows.forEach((row) => addCell(row, ""));
}

function addCell(row, value) {
  row.cells.push(figure(value, `Row ${row.number}, figure ${row.cells.length + 1}`));
  row.element.append(cell(row.cells.at(-1)));
}

function addRow(trace, flows = []) {
  const number = table.rows.length + 1;
  const name = h("input", {
    class: "name",
    value: trace?.models.join("; "),
    placeholder: "Name of a pump",
    "aria-label": `Row ${number}, pump`,
  });
  const onchange = () => unitChoice(quantity.value, "", "", unit);
  const quantity = h(
    "select",
    { "aria-label": `Row ${number}, quantity`, disabled: !!trace?.at, onchange },
    options(review.terms.quantities),
  );
  quantity.value = trace?.quantity ?? "head";
  const above = table.rows.findLast((row) => row.quantity.value === "head")?.unit.value;
  const unit = unitChoice(quantity.value, trace?.units[1] ?? above, `Row ${number}, unit`);
  const element = h("tr", {}, cell(name), cell(quantity), cell(unit));
  const row = {
    number,
    name,
    quantity,
    unit,
    element,
    cells: [],
    trace: trace ?? { id: crypto.randomUUID(), page: table.page },
  };
  table.flows.forEach((_, at) => addCell(row, trace?.points.find(([flow]) => flow === flows[at])?.[1] ?? ""));
  element.addEventListener("focusin", () => shown.traces.some(({ id }) => id === row.trace.id) && choose(row.trace.id));
  table.rows.push(Object.assign(row, { stored: keysOf(row) }));
  table.body.append(element);
}

const isFilled = ({ value }) => !/^[\s–—-]*$/.test(value);

function keysOf({ name, quantity, unit, cells }) {
  const pairs = cells.map((input, at) => [table.flows[at], input]).filter((pair) => pair.every(isFilled));
  const values = pairs.map(([flow, value]) => [
    `${flow.value.trim()} ${table.unit.value}`,
    `${value.value.trim()} ${unit.value}`,
  ]);
  const names = name.value
    .split(";")
    .map((each) => each.trim())
    .filter(Boolean);
  return { model: names.length > 1 ? names : names[0], quantity: quantity.value, values };
}

/** There is always an empty row and an empty column to go on in. */
function grow() {
  const last = table.rows.at(-1);
  if (isFilled(table.flows.at(-1))) addColumn("");
  if ([last.name, ...last.cells].some(isFilled)) addRow();
}

function store() {
  change(() => {
    for (const row of table.rows) {
      const keys = keysOf(row);
      const changed = Object.entries(keys).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(row.stored[key]),
      );
      const lacking = keys.values.length > 1 ? [table.unit, row.unit].filter(({ value }) => !value) : [];
      for (const select of [table.unit, row.unit])
        if (select.value || lacking.includes(select)) select.ariaInvalid = select.value ? null : "true";
      if (!changed.length || lacking.length) continue;
      if (keys.values.length > 1) amend(row.trace, row.trace.at ? Object.fromEntries(changed) : keys);
      else drop(row.trace);
      row.stored = keys;
    }
  });
}

/** Text of several cells is spread to the right and downwards. */
function paste(event) {
  const lines = event.clipboardData.getData("text").trimEnd().split(/\r?\n/);
  const inputs = () => [[null, ...table.flows], ...table.rows.map(({ name, cells }) => [name, ...cells])];
  const top = inputs().findIndex((row) => row.includes(event.target));
  const left = inputs()[top]?.indexOf(event.target);
  const cells = lines.map((line) => (line.includes("\t") || !left ? line.split("\t") : line.trim().split(/\s+/)));
  if (top < 0 || cells.flat().length < 2) return;
  event.preventDefault();
  cells.forEach((texts, down) =>
    texts.forEach((text, across) => {
      const input = inputs()[top + down]?.[left + across];
      if (input) input.value = text.trim();
      grow();
    }),
  );
  store();
}

function moveDown({ key, target }) {
  const by = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[key];
  if (!by || !target.matches("input")) return;
  const rows = $$("tr", holder);
  const next =
    rows[rows.indexOf(target.closest("tr")) + by]?.cells[target.parentNode.cellIndex]?.querySelector("input");
  next?.focus();
  next?.select();
}

function follow() {
  const trace = chosen();
  if (table && table.page !== shown.page?.number) shut();
  const isOpen = table?.rows.some((row) => row.trace.id === trace?.id);
  if (trace?.row && !isOpen) open(tableOf(trace));
  else if (trace && !isOpen) shut();
  for (const row of table?.rows ?? []) {
    const now = shown.traces.find(({ id }) => id === row.trace.id);
    row.element.className = now?.fault
      ? "fault"
      : entryOf(row.trace)?.drop
        ? "dropped"
        : now && now === trace
          ? "chosen"
          : "";
    if (now && now === trace && !holder.contains(document.activeElement)) row.name.scrollIntoView({ block: "nearest" });
    if (now?.models.length && row.name !== document.activeElement && row.trace.at) {
      row.name.value = now.models.join("; ");
      row.stored.model = keysOf(row).model;
    }
  }
}

export function startFigures() {
  let stale = false; // after an undo, the grid is filled again from the next answer
  Object.assign(holder, { oninput: grow, onchange: store, onpaste: paste });
  holder.addEventListener("keydown", moveDown);
  $("#type-table").onclick = () => {
    if (!shown.page) return;
    choose(null);
    open([]);
    table.unit.focus();
  };
  on("replace", () => (stale = true));
  on("choose", follow);
  on("answer", () => {
    if (stale) shut();
    stale = false;
    follow();
  });
}
