// The project form, built from the server's description of the keys: application and duty first, the rest in folds.

import { applicationCard, isListed, isShown, knowApplications, startsOpen, withPreset } from "./application.js";
import { $, $$, button, fill, h } from "./dom.js";
import { fieldFor, followUnits } from "./fields.js";
import { onProject, placeOf, setValue, valueAt } from "./project.js";
import { onChange } from "./shared.js";

export function startForm(root, applications) {
  knowApplications(applications);
  const form = $("#form");
  form.onsubmit = (event) => event.preventDefault();
  const draw = () => {
    const [duty, ...others] = root.sections.filter(({ name }) => name !== "installed"); // it has a view of its own
    const folds = (aside) =>
      others
        .filter((section) => section.aside === aside && isShown([section.name]))
        .map((section) => fold(section, [section.name]));
    const aside = folds(true);
    fill(
      form,
      applicationCard((choice) => {
        draw();
        $(`[data-choice="${choice}"]`, form).focus();
      }),
      card(duty, ["duty"]),
      h("div", { class: "card folds" }, folds(false), fold({ ...root, sections: [] }, [])),
      h(
        "details",
        { class: "card folds aside", hidden: aside.length === 0, open: aside.some((each) => each.open) },
        h("summary", {}, "Pipeline studies"),
        aside,
      ),
    );
    markUsed();
  };
  const markUsed = () => {
    for (const each of $$("details[data-place]", form)) each.classList.toggle("used", each.isUsed());
  };
  onProject("replace", draw);
  onProject("edit", markUsed);
  onChange("units", () => followUnits(form));
  draw();
}

const naming = (section, path, title = section.title) => ({ "data-place": placeOf(path), "data-label": title });

export const card = (section, path) =>
  h("section", { class: "card", ...naming(section, path) }, h("h2", {}, section.title), contents(section, path));

export function fold(section, path) {
  const isUsed = () =>
    [...section.fields, ...section.sections].some(({ name }) => valueAt([...path, name]) !== undefined);
  const summary = h("summary", {}, section.title);
  const attributes = { ...naming(section, path), open: isUsed() || startsOpen(path) };
  return Object.assign(h("details", attributes, summary, contents(section, path)), { isUsed });
}

function contents(section, path) {
  const field = (each) => {
    const here = [...path, each.name];
    const raw = holdsRows(each) ? undefined : valueAt(here);
    const element = fieldFor(withPreset(each, here), placeOf(here), raw, (value) => setValue(here, value));
    return Object.assign(element, { hidden: holdsRows(each) });
  };
  // A word and rows may share a name, as a stock profile and loads do. The rows then take the word's place.
  const holdsRows = ({ name }) =>
    section.sections.some((inner) => inner.name === name) && Array.isArray(valueAt([...path, name]));
  const fields = section.fields.filter((each) => isShown([...path, each.name]));
  const shown = (each) => each.first || isListed([...path, each.name]) || valueAt([...path, each.name]) !== undefined;
  const further = fields.filter((each) => !shown(each));
  return [
    section.hint && h("p", { class: "hint" }, section.hint),
    h("p", { class: "problem" }),
    h("div", { class: "grid" }, fields.filter(shown).map(field)),
    further.length > 0 &&
      h(
        "details",
        { class: "further" },
        h("summary", {}, "More options"),
        h("div", { class: "grid" }, further.map(field)),
      ),
    section.sections
      .filter((inner) => isShown([...path, inner.name]))
      .map((inner) => (inner.most ? rows : fold)(inner, [...path, inner.name])),
  ];
}

function rows(section, path) {
  const element = h("div", { class: "rows", ...naming(section, path, "") });
  const name = section.title.toLowerCase();
  const current = () => (Array.isArray(valueAt(path)) ? valueAt(path) : []);
  const change = (list, focused) => {
    setValue(path, list.length ? list : undefined);
    const word = $(`.field[data-place="${placeOf(path)}"]`);
    if (word) [word.hidden, $("input", word).value] = [list.length > 0, ""];
    draw();
    ($$(":scope > fieldset", element)[focused]?.querySelector("input") ?? element.lastChild).focus();
  };
  const row = (_, index) => {
    const title = `${section.title} ${index + 1}`;
    const raise = () => change(current().toSpliced(index - 1, 2, current()[index], current()[index - 1]), index - 1);
    const actions = h(
      "div",
      { class: "actions" },
      index > 0 && button("move up", raise, { class: "link", "aria-label": `Move ${name} ${index + 1} up` }),
      button("remove", () => change(current().toSpliced(index, 1)), {
        class: "link",
        "aria-label": `Remove ${name} ${index + 1}`,
      }),
    );
    const body = contents({ ...section, hint: "" }, [...path, index]);
    return h("fieldset", naming(section, [...path, index], title), h("legend", {}, title), body, actions);
  };
  const add = () => change([...current(), {}], current().length);
  const draw = () =>
    fill(
      element,
      h("p", { class: "problem" }),
      current().map(row),
      button(`+ Add a ${name}`, add, {
        class: "link",
        title: section.hint || null,
        disabled: current().length >= section.most,
      }),
    );
  return draw();
}
