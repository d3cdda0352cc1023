// One value's control: a box for the number, and a choice of unit. The server reads the text; this only joins it.

import { h, newId, options } from "./dom.js";
import { units } from "./shared.js";

const NUMBER_THEN_UNIT = /^([-+−]? ?[.,]?\d(?:[\d.,]|[- '/](?=\d)(?!1\/[a-z]))*(?:[eE][-+]?\d+)?)(.*)$/s;

const loosely = (unit) =>
  unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/deg|[°·\s]/g, "");

/** [number, unit], or [text, null] for a word such as "saturated". */
function split(text) {
  const [, number, unit] = NUMBER_THEN_UNIT.exec(text.trim()) ?? [];
  return number === undefined ? [text.trim(), null] : [number.trim(), unit.trim()];
}

/** A number where that changes nothing of what was typed, so that the saved file has k = 2.5, not "2.5". */
export const bare = (text) => (String(Number(text)) === text && Math.abs(text) < 1e15 ? Number(text) : text);

/** `changed` is called on each edit. */
export function quantity(field, raw, label, changed) {
  const shown = raw === undefined ? "" : typeof raw === "object" ? JSON.stringify(raw) : String(raw);
  const choices = field.choices.length > 0 && h("datalist", { id: newId() }, options(field.choices));
  const input = h("input", { id: newId(), "aria-label": label, list: choices && choices.id, spellcheck: "false" });
  const select = field.units.length > 0 && h("select", { "aria-label": `Unit of ${label}` });
  const element = h("div", { class: "quantity" }, input, select, choices);
  let edited = false;
  let chosen = false;

  function choose(unit) {
    const known = [...select.options].find((option) => loosely(option.value) === loosely(unit));
    (known ?? select.appendChild(h("option", { value: unit }, unit || "unit?"))).selected = true;
    hint();
  }

  function hint() {
    const [number, unit] = select ? split(field.example) : [field.example];
    const applies =
      field.pair !== "must" && !field.default && (!select || loosely(unit ?? "") === loosely(select.value));
    input.placeholder = applies && number ? `e.g. ${number}` : "";
  }

  function value() {
    if (!edited) return raw;
    const text = input.value.trim();
    if (!text) return undefined;
    if (field.kind === "text") return text;
    return bare(select && split(text)[1] === "" ? `${text} ${select.value}`.trim() : text);
  }

  input.value = shown;
  if (select) {
    select.append(...field.units.map((unit) => h("option", { value: unit }, unit || "of 1")));
    // A number that came without a unit keeps none: it is the server's to refuse, not ours to guess.
    const [number, unit] = split(shown);
    if (unit !== null) input.value = number;
    choose(unit ?? field.usual[units]);
    select.addEventListener("change", () => {
      chosen = true;
      hint();
    });
    input.addEventListener("change", () => {
      const [typed, typedUnit] = split(input.value);
      if (typedUnit) {
        input.value = typed;
        choose(typedUnit);
      }
    });
    element.addEventListener("units", () => input.value || chosen || choose(field.usual[units]));
  } else hint();
  for (const [control, event] of [
    [input, "input"],
    [select, "change"],
  ]) {
    if (control)
      control.addEventListener(event, () => {
        edited = true;
        changed();
      });
  }
  const followUnit = (other) => select && !input.value && choose(other.unit());
  return { element, input, value, followUnit, unit: () => select.value };
}
