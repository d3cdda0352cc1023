// Edit, Export and Remove, for one model or for all that the catalog's list shows.

import { someOf } from "./confirmation.js";
import { $, $$, button, download, fill, h, newId, options } from "./dom.js";
import { markErrors } from "./fields.js";
import { ask, errorsOf, request } from "./server.js";
import { readCatalog } from "./shared.js";
import { counted, errorNotes } from "./wording.js";

const USUAL = ["type", "material", "price", "motor", "frequency", "max_pressure", "max_temperature", "max_speed"];
const [dialog, said] = [$("#dialog"), $("#catalog-said")];

/** `chosen` is {model} or a search. `name` is that of an exported file. */
export function modelActions(chosen, name) {
  const which = chosen.model ? "this model" : "all listed models";
  const action = (text, act) => {
    const reporting = () => {
      fill(said);
      act().catch((error) => fill(said, errorNotes(errorsOf(error))));
    };
    return button(text, reporting, { "data-acts": true, "aria-label": `${text}: ${which}` });
  };
  const exported = (format) => async () =>
    download(await (await request("catalog/export", { ...chosen, format })).blob(), `${name}.${format}`);
  return [
    action("Edit", () => edit(chosen)),
    action("Export CSV", exported("csv")),
    action("Export Excel", exported("xlsx")),
    action("Remove", () => remove(chosen)),
  ];
}

const called = (names) => (names.length > 1 ? counted(names.length, "model") : names[0]);

async function edit(chosen) {
  const { stamp, names, fields, types } = await ask("catalog/attributes", chosen);
  const list = h("datalist", { id: newId() }, options(types));
  const [usual, further] = [true, false].map((wanted) =>
    h(
      "div",
      { class: "grid" },
      fields.filter(({ name }) => USUAL.includes(name) === wanted).map((each) => field(each, list)),
    ),
  );
  const note = `${names.length > 1 ? `${someOf(names)}. ` : ""}Only what you change is stored. An emptied field is unknown.`;
  const body = [
    h("p", { class: "muted" }, note),
    usual,
    h("details", {}, h("summary", {}, "Further attributes"), further),
    list,
  ];
  open(`Edit ${called(names)}`, body, "Save", async () => {
    const typed = ({ value, dataset }) =>
      dataset.unit && /^\s*-?[\d.,]+\s*$/.test(value) ? `${value} ${dataset.unit}` : value;
    const changes = Object.fromEntries($$("input[data-edited]", dialog).map((input) => [input.name, typed(input)]));
    if (!Object.keys(changes).length) return "Nothing was changed.";
    return `Changed ${counted((await ask("catalog/edit", { ...chosen, stamp, changes })).count, "model")}.`;
  });
}

function field({ name, text, unit }, types) {
  const [id, problem] = [newId(), h("p", { class: "problem", id: newId() })];
  const input = h("input", {
    id,
    name,
    value: text,
    placeholder: text === null ? "differs" : unit,
    list: name === "type" && types.id,
    "data-unit": unit,
    "aria-describedby": problem.id,
    oninput: () => (input.dataset.edited = ""),
  });
  const words = name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  return h("div", { class: "field", "data-place": name }, h("label", { for: id }, words), input, problem);
}

async function remove(chosen) {
  const { stamp, names } = await ask("catalog/attributes", chosen);
  const warning = "This cannot be undone. To keep a copy, cancel and export first.";
  const body = [names.length > 1 && h("p", {}, someOf(names)), h("p", { class: "warning" }, warning)];
  const act = async () => `Removed ${counted((await ask("catalog/remove", { ...chosen, stamp })).count, "model")}.`;
  open(`Remove ${called(names)}?`, body, "Remove", act);
  $("button:last-child", dialog).focus();
}

/** The dialog stays open until `act` succeeds, and that gives the sentence to show. */
function open(title, body, verb, act) {
  const errors = h("div", { role: "alert" });
  const submit = h("button", { class: "primary" }, verb);
  const onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      fill(said, h("p", {}, await act()));
      dialog.close();
      await readCatalog();
    } catch (error) {
      fill(errors, errorNotes(markErrors(dialog, errorsOf(error)).filter(({ element }) => !element)));
      submit.disabled = false;
    }
  };
  const buttons = h(
    "div",
    { class: "toolbar" },
    submit,
    button("Cancel", () => dialog.close()),
  );
  fill(
    dialog,
    h("form", { onsubmit, autocomplete: "off" }, h("h2", { id: "dialog-title" }, title), body, errors, buttons),
  );
  dialog.showModal();
}
