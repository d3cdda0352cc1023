// The kind of job, which decides the fields that the form shows and some of their defaults.

import { button, h } from "./dom.js";
import { setValue, valueAt } from "./project.js";

const PATH = ["duty", "application"];
let applications = [];
let everyField = false;

export const knowApplications = (list) => (applications = list);

const current = () => applications.find(({ name }) => name === String(valueAt(PATH)).trim().toLowerCase());
const keyOf = (path) => path.filter((step) => typeof step !== "number").join(".");
const within = (inner, outer) => `${inner}.`.startsWith(`${outer}.`);

/** Whether the application lists this very key. */
export const isListed = (path) => current()?.fields.includes(keyOf(path)) ?? false;

export const startsOpen = (path) => current()?.opens.includes(keyOf(path)) ?? false;

/** Whether the form shows a field or section. What has a value is never hidden. */
export function isShown(path) {
  const [application, key] = [current(), keyOf(path)];
  if (key === keyOf(PATH)) return false; // the buttons stand for it
  if (!application || everyField || path.length === 0 || valueAt(path) !== undefined) return true;
  return ["name", "tag", "installed", ...application.fields].some((listed) => within(key, listed) || within(listed, key));
}

/** The field with the application's default, as `preset` and in its help. */
export function withPreset(field, path) {
  const preset = current()?.sets[keyOf(path)];
  if (preset === undefined) return field;
  const text = ["flag", "words"].includes(field.kind) ? null : [preset].flat().join(" to ");
  return { ...field, preset, default: text && { metric: text, us: text } };
}

/** `redraw(name)` draws the form again, and puts the focus on the button of that name. */
export function applicationCard(redraw) {
  const choice = ({ name, title }) => {
    const choose = () => {
      setValue(PATH, name);
      redraw(title);
    };
    const pressed = name ? name === current()?.name : valueAt(PATH) === undefined;
    return button(title, choose, { "aria-pressed": `${pressed}`, "data-choice": title });
  };
  const flip = () => {
    everyField = !everyField;
    redraw("fields");
  };
  const toggle = everyField ? "Show only the usual fields" : "Show every field";
  return h(
    "section",
    { class: "card", id: "application", "data-place": keyOf(PATH), "data-label": "Application" },
    h("h2", {}, "Application"),
    current() ? button(toggle, flip, { class: "link", "data-choice": "fields" }) : null,
    h("p", { class: "problem" }),
    h("div", { role: "group", "aria-label": "Application" }, [{ title: "General" }, ...applications].map(choice)),
  );
}
