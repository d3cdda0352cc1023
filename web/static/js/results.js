// The ranked list and the near misses, which follow the form, and what is chosen from them.

import { drawBlocks } from "./blocks.js";
import { expireComparison, showComparison } from "./compare.js";
import { documentButtons } from "./documents.js";
import { $, $$, button, fill, h, unfold } from "./dom.js";
import { exampleList } from "./examples.js";
import { markErrors } from "./fields.js";
import { Latest, TYPING_MS } from "./latest.js";
import { onProject, project } from "./project.js";
import { expirePump, forgetPump, showPump } from "./pump.js";
import { ask } from "./server.js";
import { onChange, units } from "./shared.js";
import { errorNotes, sentence } from "./wording.js";

const FIRST_LIMIT = 5;
const MOST_LIMIT = 1000;
const MOST_TICKED = 3;

const [list, system, gradeLine] = [$("#list"), $("#system"), $("#grade-line")];
let limit = FIRST_LIMIT;
let shown = null; // the answer on the screen, with its query; null while there is none that holds
let picked = null; // {name, stays}: a pump that was not taken from the ranking stays when the ranking changes
let compared = [];
let missesOpen = false;

const latest = new Latest([list, system, gradeLine], {
  async ask() {
    const query = {
      project: structuredClone(project.tables),
      network: project.tables.network ? project.network : null,
      limit,
      units,
      rank_by: $("#rank-by").value,
      manufacturer: $("#select-manufacturer").value || null,
      type: $("#select-type").value || null,
    };
    return { query, ...(await ask("select", query)) };
  },
  show(answer) {
    shown = answer;
    markErrors($("#form"), []);
    if (!picked?.stays && !answer.candidates.includes(picked?.name)) picked = null;
    compared = compared.filter((name) => answer.candidates.includes(name));
    drawList(answer);
    system.hidden = false;
    fill($("div", system), drawBlocks(answer.system));
    drawGradeLine(answer.grade_line);
    followPick();
    followTicks();
  },
  fail(errors) {
    const unstarted = errors.every(
      ({ place, problem }) => /^duty\.(flow|head)$/.test(place) && problem.startsWith("this is missing"),
    );
    const marked = markErrors($("#form"), unstarted ? [] : errors);
    fill(list, unstarted ? invitation(errors[0].place) : marked.map(errorLink));
    $("#announcement").textContent = list.textContent;
    system.hidden = gradeLine.hidden = true;
    showPump(null);
    showComparison(null);
  },
});

function refresh(delay) {
  shown = null;
  expirePump();
  expireComparison();
  latest.refresh(delay);
}

export function startResults() {
  onProject("edit", () => refresh(TYPING_MS));
  onProject("replace", () => {
    [picked, compared, limit] = [null, [], FIRST_LIMIT];
    forgetPump();
    refresh();
  });
  onChange("units", refresh);
  onChange("catalog", refresh);
  $("#options").onchange = () => {
    picked = null;
    refresh();
  };
  $("#skip").onclick = () => $("#results").focus();
  refresh();
}

/** Shows any model of the catalog on the project's system. */
export function pick(name, stays = true) {
  picked = { name, stays };
  if (!shown) return;
  followPick();
  if (stays) $("#pump").focus();
}

function followPick() {
  const model = picked?.name ?? shown.candidates[0];
  for (const choice of $$("[data-pump]", list)) choice.setAttribute("aria-pressed", choice.dataset.pump === model);
  const warnings = shown.blocks.filter(({ kind }) => kind === "warning").map(({ text }) => text);
  showPump(model === undefined ? null : { ...shown.query, model }, warnings);
}

function followTicks() {
  for (const box of $$("[type=checkbox]", list)) box.disabled = !box.checked && compared.length >= MOST_TICKED;
  if (shown) showComparison(compared.length > 1 ? { ...shown.query, models: compared } : null);
}

function drawList({ query, blocks, assembly, misses, candidates, more }) {
  const hadFocus = list.contains(document.activeElement);
  const rowsBefore = $$("table", list)[0]?.tBodies[0].rows.length;
  const parts = drawBlocks(blocks, (row, name) => {
    const cell = row.cells[1];
    fill(cell, button(cell.textContent, null, { class: "link", "data-pump": name }));
    row.classList.add("choice");
    row.onclick = (event) => event.target.closest("label") || pick(name, false);
  });
  const ranked = parts[blocks.findIndex((block) => block.pumps)];
  if (candidates.length > 1) addTicks(ranked, candidates);
  fill(list, parts, drawAssembly(assembly), drawMisses(misses, candidates.length > 0), drawRequisition(query));
  if (more > 0 && limit < MOST_LIMIT) {
    const longer = () => {
      limit = Math.min(limit * 4, MOST_LIMIT);
      refresh();
    };
    ranked.after(button(`Show more (${more} not listed)`, longer, { class: "link more" }));
  }
  if (hadFocus) ($$("tr [data-pump]", list)[candidates.length > rowsBefore ? rowsBefore : 0] ?? $("#results")).focus();
  $("#announcement").textContent = $$(":scope > h3", list).at(-1)?.textContent ?? "";
}

function drawGradeLine(drawn) {
  gradeLine.hidden = !drawn;
  if (!drawn) return;
  const image = h("img", { src: drawn.picture, alt: "Grade line over the profile of the main" });
  fill($("div", gradeLine), image, h("p", { class: "muted" }, drawn.caption));
}

function addTicks(ranked, candidates) {
  $("thead tr", ranked).append(h("th", { scope: "col", class: "tick" }, "Compare"));
  $$("tbody tr", ranked).forEach((row, at) => {
    const name = candidates[at];
    const onchange = ({ target }) => {
      compared = target.checked ? [...compared, name] : compared.filter((other) => other !== name);
      followTicks();
    };
    const box = h("input", {
      type: "checkbox",
      checked: compared.includes(name),
      "aria-label": `Compare ${name}`,
      onchange,
    });
    row.append(h("td", { class: "tick" }, h("label", {}, box)));
  });
}

/** Folded, so that the chart stays in sight. */
const drawAssembly = ([heading, ...blocks]) =>
  heading && h("details", {}, h("summary", {}, heading.text), drawBlocks(blocks));

function drawRequisition(query) {
  const name = [query.project.tag, "requisition"].filter(Boolean).join(" ");
  const about = "A workbook with this duty and its rules, for vendors to fill in. It imports when it comes back.";
  return h(
    "details",
    { id: "requisition" },
    h("summary", {}, "Ask vendors for offers"),
    h("p", { class: "muted" }, about),
    documentButtons("Requisition", "requisition", query, name, { xlsx: "Excel" }),
  );
}

function drawMisses(misses, folded) {
  if (!misses.length) return null;
  const miss = ({ pump, title, reasons }) =>
    h(
      "p",
      { class: "item" },
      button(title, () => pick(pump), { class: "link", "data-pump": pump }),
      `: ${reasons}`,
    );
  const summary = h("summary", { onclick: () => (missesOpen = !fold.open) }, `Near misses (${misses.length})`);
  const fold = h("details", { id: "misses", open: missesOpen || !folded }, summary, misses.map(miss));
  return fold;
}

function invitation(place) {
  const next = place === "duty.flow" ? "Enter a flow and a head" : "Now enter the head, or describe the discharge side";
  return h(
    "div",
    { class: "invitation" },
    h("h3", {}, next),
    h(
      "p",
      { class: "muted" },
      picked
        ? `${picked.name} will be checked against that duty.`
        : "Pumps are ranked as you type. Add levels and pipes to have the head and NPSHa worked out.",
    ),
    place === "duty.flow" && !picked && exampleList(),
  );
}

function errorLink({ element, ...error }) {
  if (!element) return errorNotes([error]);
  const labels = [];
  for (let holder = element; holder; holder = holder.parentElement.closest("[data-label]"))
    labels.unshift(holder.dataset.label);
  const go = () => {
    unfold(element);
    $("input, select, button", element).focus();
  };
  return h(
    "p",
    { class: "error" },
    button(labels.filter(Boolean).join(" › "), go, { class: "link" }),
    `: ${sentence(error.problem)}`,
  );
}
