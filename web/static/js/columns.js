// A dropped table's first rows, with a choice of meaning and unit over each column. It fills the setting `columns`.

import { $, fill, h, options } from "./dom.js";
import { ask, formOf } from "./server.js";
import { setSetting, settings } from "./settings.js";
import { counted } from "./wording.js";

const NO_GRID = /\.(json|xml|parquet|inp|tar|ya?ml|sqlite|db|pdf|png|jpe?g|gif|tiff?|webp|bmp)$/i;
const VALUES = ["head", "efficiency", "power", "npshr"];
const fold = $("#columns");
let offered = null;
let readAgain;

export function startColumns(read) {
  readAgain = read;
}

export function forgetColumns() {
  offered = null;
  fold.hidden = true;
  fold.open = false;
}

/** It is unfolded if it is `needed`. Settings hold for all files, so it is offered only for one. */
export async function offerColumns(files, needed) {
  const [file, ...others] = files.filter(({ name }) => !/\.toml$/i.test(name));
  if (!file || others.length || NO_GRID.test(file.name)) return;
  fold.open ||= needed;
  if (offered === file) return;
  offered = file;
  const answer = await ask("import/columns", formOf({ file, settings: JSON.stringify(settings()) })).catch(() => null);
  if (offered !== file) return;
  if (!answer?.sheets.length) return void (offered = null); // the reading itself says what is wrong with the file
  fold.hidden = false;
  draw(answer, answer.sheets[0]);
}

function draw({ meanings, sheets }, sheet) {
  const choosers = sheet.letters.map((letter, at) => chooser(letter, sheet.guesses[at] ?? [], meanings));
  const state = h("p", { class: "muted" }, "Choose the flow and the head, each with its unit.");
  const onchange = () => {
    const chosen = choosers.map(({ meaning, unit }) => [meaning.value, unit.hidden ? null : unit.value]);
    const names = chosen.map(([name]) => name);
    if (
      !names.includes("flow") ||
      !VALUES.some((name) => names.includes(name)) ||
      chosen.some(([, unit]) => unit === "")
    )
      return void (state.textContent = "Choose the flow and the head, and a unit for each column of figures.");
    state.textContent = "The file is read with these columns.";
    setSetting("columns", chosen.map(([name, unit]) => (unit ? `${name} [${unit}]` : name)).join(", "));
    if (sheets.length > 1) setSetting("sheet", sheet.name);
    readAgain();
  };
  const other = ({ target }) => draw({ meanings, sheets }, sheets[target.selectedIndex]);
  const picker = h("select", { onchange: other }, options(sheets.map(({ name }) => name)));
  picker.value = sheet.name;
  const header = choosers.map(({ meaning, unit }, at) => h("th", { scope: "col" }, sheet.letters[at], meaning, unit));
  const rows = sheet.rows.map(([line, ...cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, line),
      cells.map((cell) => h("td", {}, cell)),
    ),
  );
  fill(
    $("div", fold),
    sheets.length > 1 && h("p", {}, h("label", {}, "Sheet ", picker)),
    state,
    h(
      "div",
      { class: "scroll" },
      h("table", { onchange }, h("thead", {}, h("tr", {}, h("th"), header)), h("tbody", {}, rows)),
    ),
    sheet.more > 0 && h("p", { class: "muted" }, `And ${counted(sheet.more, "more row")}.`),
  );
}

function chooser(letter, [name, symbol], meanings) {
  const words = Object.keys(meanings).map((key) => [key, key === "npshr" ? "NPSHr" : key.replaceAll("_", " ")]);
  const unit = h("select", { "aria-label": `Unit of column ${letter}` });
  const offerUnits = () => {
    const symbols = meanings[meaning.value] ?? [];
    fill(unit, symbols.length > 1 && options({ "": "Unit…" }), options(symbols));
    if (symbols.includes(symbol)) unit.value = symbol;
    unit.hidden = !symbols.length;
  };
  const meaning = h(
    "select",
    { "aria-label": `Column ${letter}`, onchange: offerUnits },
    options({ ignore: "(leave out)", ...Object.fromEntries(words) }),
  );
  if (Object.hasOwn(meanings, name)) meaning.value = name;
  offerUnits();
  return { meaning, unit };
}
