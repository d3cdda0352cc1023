// One key of the project as a labelled control, with a place for its error.

import { $, $$, button, fill, h, newId, unfold } from "./dom.js";
import { loggerFile, networkFile } from "./picked.js";
import { bare, quantity } from "./quantity.js";
import { units } from "./shared.js";
import { sentence } from "./wording.js";

/** `set(value)` stores an edit; undefined is no value. */
export function fieldFor(field, place, raw, set) {
  const [help, problem] = [h("p", { class: "help", id: newId() }), h("p", { class: "problem", id: newId() })];
  const label = h("label", { title: field.help }, field.label);
  const element = h("div", { class: "field", "data-kind": field.kind, "data-place": place, "data-label": field.label });
  const describe = (input) => input.setAttribute("aria-describedby", `${problem.id} ${help.id}`);
  const controls = { flag, words, counts, file: networkFile, log: loggerFile };
  const make = controls[field.kind] ?? (field.pair === "no" ? single : range);
  const explain = () =>
    fill(help, [field.help, field.default && `Default: ${field.default[units]}`].filter(Boolean).join(". "));
  element.addEventListener("units", explain);
  explain();
  return fill(element, make({ field, raw, set, label, describe, element }), problem, help);
}

function single({ field, raw, set, label, describe }) {
  const control = quantity(field, raw, field.label, () => set(control.value()));
  label.htmlFor = control.input.id;
  describe(control.input);
  return [label, control.element];
}

function range({ field, raw, set, label, describe }) {
  const ends = Array.isArray(raw) && raw.length === 2 ? raw : [raw];
  const store = () => {
    const values = [first.value(), to.hidden ? undefined : second.value()].filter((value) => value !== undefined);
    set(values.length === 2 ? values : values[0]);
  };
  const first = quantity(field, ends[0], field.label, store);
  const second = quantity(field, ends[1], `${field.label}, other end`, store);
  const to = h(
    "div",
    { class: "to", hidden: ends.length < 2 && field.pair === "may" },
    h("span", {}, "to"),
    second.element,
  );
  const flip = () => {
    toggle.setAttribute("aria-pressed", !(to.hidden = !to.hidden));
    second.followUnit(first);
    (to.hidden ? first : second).input.focus();
    if (second.value() !== undefined) store();
  };
  const toggle = button("range", flip, {
    class: "link",
    "aria-pressed": `${!to.hidden}`,
    "aria-label": `Range of ${field.label}`,
  });
  label.htmlFor = first.input.id;
  for (const end of [first, second]) describe(end.input);
  return [label, first.element, field.pair === "may" && toggle, to];
}

function flag({ field, raw, set, label, describe }) {
  const checked = /^(true|yes|on|1)$/i.test(String(raw ?? field.preset).trim());
  const onchange = () => set(box.checked || ((raw ?? field.preset) === undefined ? undefined : false));
  const box = h("input", { type: "checkbox", id: newId(), checked, onchange });
  label.htmlFor = box.id;
  describe(box);
  return [box, label];
}

function words({ field, raw, set, label, describe }) {
  const ticked = [raw ?? field.preset ?? []]
    .flat()
    .flatMap((text) => String(text).split(/[,;]/))
    .map((word) => word.trim())
    .filter((word) => word && word !== "all");
  const onchange = () => {
    const chosen = boxes.filter((box) => box.checked).map((box) => box.value);
    set(chosen.length ? chosen : field.preset && "all");
  };
  const boxes = [...new Set([...field.choices, ...ticked])].map((value) =>
    h("input", { type: "checkbox", value, checked: ticked.includes(value), onchange }),
  );
  boxes.forEach(describe);
  const list = boxes.map((box) => h("label", {}, box, box.value));
  return [label, h("div", { role: "group", "aria-label": field.label }, list)];
}

function counts({ field, raw, set, label, describe }) {
  const values = raw?.constructor === Object ? { ...raw } : {};
  const spaced = (name) => name.replaceAll("_", " ");
  const store = () => set(Object.keys(values).length ? { ...values } : undefined);
  const row = (name) => {
    const oninput = () => {
      values[name] = bare(input.value.trim());
      store();
    };
    const input = h("input", { value: String(values[name]), "aria-label": `Number of ${spaced(name)}`, oninput });
    const remove = () => {
      delete values[name];
      item.remove();
      store();
      choice.focus();
    };
    const item = h(
      "li",
      {},
      input,
      h("span", {}, spaced(name)),
      button("×", remove, { class: "link", "aria-label": `Remove ${spaced(name)}` }),
    );
    describe(input);
    return item;
  };
  const list = h("ul", {}, Object.keys(values).map(row));
  // Keys that step through a closed list fire "change" at every step, so their choice counts on Enter or on leaving.
  let stepping = false;
  const add = () => {
    stepping = false;
    if (!choice.value) return;
    values[choice.value] = (Number(values[choice.value]) || 0) + 1;
    choice.value = "";
    fill(list, Object.keys(values).map(row));
    store();
  };
  const onkeydown = ({ key, altKey }) => (key === "Enter" ? add() : (stepping = !altKey && key !== " "));
  const events = { onkeydown, onkeyup: () => (stepping = false), onchange: () => stepping || add(), onblur: add };
  const options = field.choices.map((name) => h("option", { value: name }, spaced(name)));
  const choice = h("select", { id: newId(), ...events }, h("option", { value: "" }, "Add one…"), options);
  label.htmlFor = choice.id;
  return [label, list, choice];
}

/** Shows each error at the nearest field or section that holds its place. Returns the errors, each with that `element`. */
export function markErrors(root, errors) {
  for (const problem of $$(".problem", root)) problem.textContent = "";
  for (const input of $$("[aria-invalid]", root)) input.removeAttribute("aria-invalid");
  const holders = $$("[data-place]", root);
  return errors.map((error) => {
    const element = holders.findLast(({ dataset: { place } }) => `${error.place}.`.startsWith(`${place}.`));
    if (element) {
      $(":scope > .problem", element).append(`${sentence(error.problem)} `);
      if (element.matches(".field"))
        for (const input of $$("input", element)) input.setAttribute("aria-invalid", "true");
      unfold(element);
    }
    return { ...error, element };
  });
}

/** Empty fields take the usual unit of the other system. Typed values stay as they are. */
export function followUnits(root) {
  for (const element of $$(".field, .quantity", root)) element.dispatchEvent(new Event("units"));
}
