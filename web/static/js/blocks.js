// Draws the report blocks that the server has formatted.

import { h } from "./dom.js";

const STATUSES = ["pass", "fail", "unknown", "ok", "warning", "error"];

/** `linked(row, pump)` may add to each row that is about a pump. */
export const drawBlocks = (blocks, linked) => blocks.map((block) => (DRAW[block.kind] ?? paragraph)(block, linked));

export const badge = (status, text = status) => h("span", { class: `badge ${status.toLowerCase()}` }, text);

const paragraph = ({ kind, text }) => h("p", { class: kind }, text);

const DRAW = {
  heading: ({ text }) => h("h3", {}, text),
  facts: ({ rows }) =>
    h(
      "dl",
      {},
      rows.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
    ),
  table,
};

function table({ columns, rows, pumps }, linked) {
  const classes = columns.map((column) => (column.numeric ? "number" : column.whole ? "whole" : null));
  const header = columns.map(({ title, unit }, at) =>
    h("th", { scope: "col", class: classes[at] }, title, unit && h("small", {}, unit)),
  );
  let group = null;
  const cell = (text, at) => {
    const isStatus =
      (["Status", "Audit"].includes(columns[at].title) || (at > 0 && group === "Checks")) &&
      STATUSES.includes(text.toLowerCase());
    return h("td", { class: classes[at] }, isStatus ? badge(text) : text);
  };
  const body = rows.map((texts, at) => {
    if (!columns[0].title && texts.slice(1).every((text) => text === "")) {
      return h("tr", { class: "group" }, h("th", { scope: "rowgroup", colspan: texts.length }, (group = texts[0])));
    }
    const row = h("tr", {}, texts.map(cell));
    if (pumps) linked?.(row, pumps[at]);
    return row;
  });
  return h("div", { class: "scroll" }, h("table", {}, h("thead", {}, h("tr", {}, header)), h("tbody", {}, body)));
}
