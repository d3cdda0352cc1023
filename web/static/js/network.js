// The field of a project's EPANET model. The file is kept beside the project, and sent with each question.

import { $, button, h, newId } from "./dom.js";
import { remember } from "./project.js";
import { limits } from "./shared.js";

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

export function networkFile({ raw, set, label, describe, element }) {
  const oninput = () => set(input.value.trim() || undefined);
  const input = h("input", { id: newId(), value: raw ?? "", spellcheck: "false", oninput });
  const refuse = (problem) => ($(".problem", element).textContent = problem);
  const onchange = async () => {
    const [file] = picker.files;
    picker.value = "";
    if (!file) return;
    if (file.size > limits.network)
      return refuse(`${file.name} is larger than ${limits.network / 1000} kB. Run this project with pumpsel select.`);
    try {
      remember({ network: { name: file.name, base64: await base64Of(file) } });
    } catch {
      return refuse(`${file.name} cannot be read. Choose it again.`);
    }
    // A path that leads to this file stays, so that the saved project still runs on the command line.
    if (input.value.trim().split(/[/\\]/).at(-1) !== file.name) input.value = file.name;
    oninput();
  };
  const picker = h("input", { type: "file", accept: ".inp", hidden: true, onchange });
  const choose = button("Choose…", () => picker.click());
  label.htmlFor = input.id;
  describe(input);
  return [label, h("div", { class: "picker" }, input, choose), picker];
}
