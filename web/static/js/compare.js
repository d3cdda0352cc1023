// Two or three pumps side by side.

import { drawBlocks } from "./blocks.js";
import { drawChart } from "./chart.js";
import { documentButtons } from "./documents.js";
import { $, fill, h } from "./dom.js";
import { Latest } from "./latest.js";
import { ask } from "./server.js";
import { errorNotes } from "./wording.js";

const card = $("#comparison");
let query = null;

const latest = new Latest([card], {
  ask: () => ask("compare", query),
  show: ({ blocks, chart }) =>
    fill(
      card,
      h(
        "div",
        { class: "head" },
        h("h2", {}, "Comparison"),
        documentButtons("Comparison", "compare", query, "Comparison"),
      ),
      h(
        "div",
        { class: "beside even" },
        drawChart(chart, query.models.join(", ")),
        h("div", {}, drawBlocks(blocks)),
      ),
    ),
  fail: (errors) => fill(card, errorNotes(errors)),
});

export const expireComparison = () => latest.expire();

/** `asked` is the list's query with the models, or null for none. */
export function showComparison(asked) {
  if (card.hidden) fill(card, h("h2", {}, "Comparison"));
  card.hidden = !(query = asked);
  if (asked) latest.refresh();
  else latest.cancel();
}
