// The field of a logger's file. The server keeps the file, and the project only its digest.

import { $, button, h, newId } from "./dom.js";
import { remember } from "./project.js";
import { ask, errorsOf } from "./server.js";
import { limits } from "./shared.js";

export function loggerFile({ raw, set, label, describe, element }) {
  const oninput = () => set(input.value.trim() || undefined);
  const input = h("input", { id: newId(), value: raw ?? "", spellcheck: "false", oninput });
  const refuse = (problem) => ($(".problem", element).textContent = problem);
  const onchange = async () => {
    const [file] = picker.files;
    picker.value = "";
    if (!file) return;
    if (file.size > limits.upload) return refuse(`${file.name} is too large. Export fewer columns, or longer intervals.`);
    try {
      const { log } = await ask("diagnose/log", new Blob([file], { type: "application/octet-stream" }));
      remember({ log: { name: file.name, digest: log } });
    } catch (error) {
      return refuse(errorsOf(error)[0].problem);
    }
    // A path that leads to this file stays, so that the saved project still runs on the command line.
    if (input.value.trim().split(/[/\\]/).at(-1) !== file.name) input.value = file.name;
    oninput();
  };
  const picker = h("input", { type: "file", hidden: true, onchange });
  label.htmlFor = input.id;
  describe(input);
  return [label, h("div", { class: "picker" }, input, button("Choose…", () => picker.click())), picker];
}
