// The buttons that import what was read, with a warning of what that replaces.

import { button, h } from "./dom.js";
import { counted } from "./wording.js";

const models = (count) => counted(count, "model");

export const someOf = (names) =>
  `${names.slice(0, 5).join(", ")}${names.length > 5 ? ` and ${names.length - 5} more` : ""}`;

/** `confirmed(action)` is called with "import", "skip_bad" or "force". */
export function confirmation({ bad, refused, replaces, models: count }, confirmed) {
  const act = (text, action, primary) =>
    button(text, () => confirmed(action), { class: primary && "primary", "data-acts": true });
  return h(
    "div",
    { class: "confirmation" },
    replaces.length > 0 &&
      h("p", { class: "warning" }, `This replaces ${models(replaces.length)} of the catalog: ${someOf(replaces)}`),
    h(
      "div",
      { class: "toolbar" },
      !refused && count > 0 && act(`Import ${models(count)}`, "import", true),
      refused && count > bad && act(`Import the ${models(count - bad)} without errors`, "skip_bad", true),
      refused && bad > 0 && act("Import all, keeping the errors on record", "force", false),
    ),
  );
}
