// The coverage chart: a grid of duties, each with the number of pumps that pass there.

import { $, $$, button, fill, h } from "./dom.js";
import { replaceProject } from "./project.js";
import { ask, errorsOf } from "./server.js";
import { showView } from "./shared.js";
import { errorNotes } from "./wording.js";

const root = $("#coverage");
let turn = 0;

export const stopCoverage = () => turn++;

export async function showCoverage(filters) {
  const mine = ++turn;
  fill(root).setAttribute("aria-busy", true);
  try {
    const { flows, heads } = await ask("catalog/coverage", filters);
    if (mine !== turn) return;
    const rows = drawGrid(flows, heads);
    for (const [at, head] of heads.entries()) {
      const { cells } = await ask("catalog/coverage", { ...filters, head });
      if (mine !== turn) return;
      cells?.forEach((cell, column) => fill(rows[at].cells[column + 1], tile(cell, flows[column], head, filters)));
      if (at === 0) $("td button", root)?.setAttribute("tabindex", 0);
    }
  } catch (error) {
    if (mine !== turn) return;
    fill(root, errorNotes(errorsOf(error)));
  }
  root.setAttribute("aria-busy", false);
}

function drawGrid(flows, heads) {
  if (!flows.length || !heads.length) {
    fill(root, h("p", { class: "muted" }, "There are no pumps to chart."));
    return [];
  }
  const [number, unit] = [0, 1].map((part) => (quantity) => quantity.split(" ")[part]);
  const rows = heads.map((head) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, number(head)),
      flows.map(() => h("td")),
    ),
  );
  const axis = h(
    "tr",
    {},
    h("td"),
    flows.map((flow) => h("th", { scope: "col" }, number(flow))),
  );
  const key = (kind, text) => h("span", {}, h("i", { class: `tile ${kind}` }), text);
  fill(
    root,
    h("p", { class: "axis" }, `Head, ${unit(heads[0])}`),
    h("div", { class: "scroll" }, h("table", { onkeydown: move }, h("tbody", {}, rows), h("tfoot", {}, axis))),
    h("p", { class: "axis flow" }, `Flow, ${unit(flows[0])}`),
    h(
      "p",
      { class: "legend" },
      key("published", "A published pump passes"),
      key("modelled", "Only modelled pumps: estimates, not products"),
      key("none", "None"),
    ),
    h(
      "p",
      { class: "cell", role: "status" },
      "Each tile counts the pumps, modelled ones too, that pass at exactly that duty, on cold water with no static head. Choose one to see the best.",
    ),
  );
  return rows;
}

function tile({ passed, origin, text }, flow, head, filters) {
  const said = `${flow} at ${head}. ${text}`;
  const describe = ({ target }) => {
    for (const other of $$("td [tabindex='0']", root)) other.tabIndex = -1;
    target.tabIndex = 0;
    fill(
      $(".cell", root),
      `${said} `,
      button("Select for this duty", () => selectFor(flow, head, filters), { class: "link" }),
    );
  };
  const attributes = {
    class: `tile ${origin ?? "none"}`,
    tabindex: -1,
    "aria-label": said,
    title: said,
    onfocus: describe,
  };
  return button(passed === null ? "?" : String(passed || ""), describe, attributes);
}

function selectFor(flow, head, { manufacturer, type, frequency }) {
  if (!replaceProject({ tables: { duty: { flow, head }, ...(frequency && { site: { frequency } }) } })) return;
  $("#rank-by").value = "energy";
  $("#select-manufacturer").value = manufacturer ?? "";
  $("#select-type").value = type ?? "";
  showView("select");
}

function move(event) {
  const [across, down] =
    { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
  if (across === undefined) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down];
  row?.cells[cell.cellIndex + across]?.querySelector("button")?.focus();
}
