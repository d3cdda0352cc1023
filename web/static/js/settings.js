// The fields that supply what dropped files do not say. A setting that an error or a finding asks for gets one.

import { $, $$, fill, h, newId, options } from "./dom.js";
import { ask } from "./server.js";

const USUAL = ["manufacturer", "model", "type", "speed"];
const FLOWS = ["m³/h", "L/s", "L/min", "gpm", "m³/s"];
const CHOICES = {
  type: ["end suction", "close coupled", "multistage", "split case", "vertical turbine", "submersible"],
  flow_unit: FLOWS,
  npshr_flow_unit: FLOWS,
  head_unit: ["m", "ft", "bar", "kPa", "psi"],
  npshr_unit: ["m", "ft"],
  power_unit: ["kW", "hp", "cv", "W"],
  diameter_unit: ["mm", "in"],
  frequency: ["50 Hz", "60 Hz"],
  decimal: ["point", "comma"],
};
const EXAMPLES = {
  speed: "2900 rpm",
  frequency: "50 Hz",
  diameter: "209 mm",
  columns: "flow,head,efficiency",
  page: "3,7-9",
  diameters: "260,240,220",
  flow_axis: "0..80 m3/h",
  head_axis: "20..60 m",
};
const MENTION = /--set (?:"([^"=]+)=|([a-z_][\w.]*\w))/g;

const [form, grid] = [$("#settings"), $("#settings .grid")];
let known = null;

export function startSettings({ edited, submitted }) {
  grid.oninput = edited;
  form.onsubmit = (event) => {
    event.preventDefault();
    submitted();
  };
  const add = () => {
    const name = $("#setting-name").value.trim();
    if (name) $("input", fieldOf(name)).focus();
    $("#setting-name").value = "";
  };
  $("#add-setting").onclick = add;
  $("#setting-name").onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  };
}

/** Settings belong to the files that they were given for. */
export function resetSettings(shown, paged) {
  form.hidden = !shown;
  fill(grid);
  [...USUAL, ...(paged ? ["page"] : [])].forEach(fieldOf);
}

export async function loadSettingNames() {
  known ??= await ask("import/settings");
  fill($("#setting-names"), options(known));
}

export const settings = () =>
  Object.fromEntries(
    $$("input", grid)
      .map((input) => [input.name, input.value.trim()])
      .filter(([, value]) => value),
  );

/** Adds a field for each setting that the texts mention, and returns those fields. */
export function offerSettings(texts) {
  for (const field of $$(".asked", grid)) field.classList.remove("asked");
  return mentionedSettings(texts).map(fieldOf);
}

export function mentionedSettings(texts) {
  const names = texts.flatMap((text) => [...text.matchAll(MENTION)].map(([, quoted, plain]) => quoted ?? plain));
  const real = (name) => known.includes(name) || (name.startsWith("column.") && name !== "column.HEADER");
  return [...new Set(names)].filter(real);
}

export function setSetting(name, value) {
  $("input", fieldOf(name)).value = value;
}

const fieldOf = (name) => settingField(grid, name);

/** The field of a setting in a grid, which is added if it is not there yet. */
export function settingField(grid, name) {
  const place = `--set ${name}`;
  const there = $$("[data-place]", grid).find((field) => field.dataset.place === place);
  if (there) return there;
  const choices = h("datalist", { id: newId() }, options(Object.hasOwn(CHOICES, name) ? CHOICES[name] : []));
  const problem = h("p", { class: "problem", id: newId() });
  const example = Object.hasOwn(EXAMPLES, name) && `e.g. ${EXAMPLES[name]}`;
  const input = h("input", {
    id: newId(),
    name,
    list: choices.id,
    placeholder: example,
    "aria-describedby": problem.id,
  });
  const words = name.startsWith("column.")
    ? `Column “${name.slice(7)}”`
    : name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  return grid.appendChild(
    h("div", { class: "field", "data-place": place }, h("label", { for: input.id }, words), input, choices, problem),
  );
}
