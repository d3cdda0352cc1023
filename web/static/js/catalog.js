// The catalog's list of models, and one model in full.

import { drawBlocks } from "./blocks.js";
import { drawChart } from "./chart.js";
import { showCoverage, stopCoverage } from "./coverage.js";
import { $, $$, button, fill, h } from "./dom.js";
import { modelActions } from "./editing.js";
import { Latest, TYPING_MS } from "./latest.js";
import { pick } from "./results.js";
import { ask } from "./server.js";
import { catalog, onChange, showView, units } from "./shared.js";
import { errorNotes } from "./wording.js";

const [view, list, card] = [$("#catalog"), $("#models"), $("#model")];
let page = 0;
let chosen = null;

const filters = () => ({
  units,
  manufacturer: $("#catalog-manufacturer").value || null,
  type: $("#catalog-type").value || null,
});

const models = new Latest([list, $("#series")], {
  ask: () => ask("catalog/models", { ...filters(), search: $("#search").value, page }),
  show({ blocks, first, last, of, ...answer }) {
    page = answer.page;
    const none = catalog?.count ? "No model matches." : "The catalog is empty. Drop a file on this page to add pumps.";
    fill(list, of ? drawBlocks(blocks, linked) : h("p", { class: "muted" }, none));
    $("#shown").textContent = of ? `${first} to ${last} of ${of}` : "";
    const all = modelActions({ ...filters(), search: $("#search").value }, "catalog");
    fill($("#series"), of > 1 && [h("span", { class: "muted" }, `All ${of} listed:`), all]);
    $("#previous").disabled = page === 0;
    $("#next").disabled = last >= of;
    const names = blocks[0]?.pumps ?? [];
    choose(names.includes(chosen) ? chosen : names[0]);
  },
  fail(errors) {
    fill(list, errorNotes(errors));
    choose(null);
  },
});

const model = new Latest([card], {
  ask: () => ask("catalog/model", { model: chosen, units }),
  show({ blocks: [heading, ...blocks], chart }) {
    const name = chosen;
    const check = button(
      "Check on my duty",
      () => {
        addEventListener("hashchange", () => pick(name), { once: true });
        showView("select");
      },
      { "data-acts": true },
    );
    const [warnings, rest] = [true, false].map((wanted) =>
      blocks.filter(({ kind }) => (kind === "warning") === wanted),
    );
    const head = h("div", { class: "head" }, h("h2", {}, heading.text), check);
    const actions = h("div", { class: "toolbar" }, modelActions({ model: name, units }, name));
    fill(card, head, actions, drawBlocks(warnings), chart && drawChart(chart, name), drawBlocks(rest));
  },
  fail: (errors) => fill(card, errorNotes(errors)),
});

function linked(row, name) {
  fill(row.cells[0], button(name, null, { class: "link", "data-pump": name }));
  row.classList.add("choice");
  row.onclick = () => {
    choose(name);
    card.scrollIntoView({ block: "nearest" });
  };
}

function choose(name) {
  chosen = name;
  card.hidden = !name;
  for (const choice of $$("[data-pump]", list)) choice.setAttribute("aria-pressed", choice.dataset.pump === name);
  if (name) model.refresh();
  else model.cancel();
}

function turnTo(number, delay) {
  page = Math.max(number, 0);
  models.refresh(delay);
}

const cover = () => showCoverage({ ...filters(), frequency: $("#catalog-mains").value || null });

/** Nothing is worked out while the view is hidden. */
export function refreshCatalog() {
  if (view.hidden) return stopCoverage();
  model.expire();
  models.refresh();
  cover();
}

export function startCatalog() {
  onChange("units", refreshCatalog);
  onChange("catalog", refreshCatalog);
  $("#catalog-manufacturer").onchange = $("#catalog-type").onchange = () => {
    page = 0;
    refreshCatalog();
  };
  $("#catalog-mains").onchange = cover;
  $("#search").oninput = () => turnTo(0, TYPING_MS);
  $("#previous").onclick = () => turnTo(page - 1);
  $("#next").onclick = () => turnTo(page + 1);
}
