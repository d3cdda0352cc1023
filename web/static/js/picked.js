// The fields that name a file beside the project, which the page must be given, since the server opens none.

import { $, button, h, newId } from "./dom.js";
import { remember } from "./project.js";
import { ask, errorsOf } from "./server.js";
import { limits } from "./shared.js";

/** `keep(file)` remembers the picked file, or gives the reason why it cannot. */
function pickedFile({ raw, set, label, describe, element }, keep, accept) {
  const oninput = () => set(input.value.trim() || undefined);
  const input = h("input", { id: newId(), value: raw ?? "", spellcheck: "false", oninput });
  const onchange = async () => {
    const [file] = picker.files;
    picker.value = "";
    if (!file) return;
    const problem = await keep(file);
    if (problem) return void ($(".problem", element).textContent = problem);
    // A path that leads to this file stays, so that the saved project still runs on the command line.
    if (input.value.trim().split(/[/\\]/).at(-1) !== file.name) input.value = file.name;
    oninput();
  };
  const picker = h("input", { type: "file", accept, hidden: true, onchange });
  label.htmlFor = input.id;
  describe(input);
  return [label, h("div", { class: "picker" }, input, button("Choose…", () => picker.click())), picker];
}

/** The server keeps a logger's file, and the project only its digest. */
async function keepLog(file) {
  if (file.size > limits.upload) return `${file.name} is too large. Export fewer columns, or longer intervals.`;
  try {
    const { log } = await ask("diagnose/log", new Blob([file], { type: "application/octet-stream" }));
    remember({ log: { name: file.name, digest: log } });
  } catch (error) {
    return errorsOf(error)[0].problem;
  }
}

/** An EPANET model is kept beside the project, and sent with each question. */
async function keepNetwork(file) {
  if (file.size > limits.network)
    return `${file.name} is larger than ${limits.network / 1000} kB. Run this project with pumpsel select.`;
  try {
    remember({ network: { name: file.name, base64: await base64Of(file) } });
  } catch {
    return `${file.name} cannot be read. Choose it again.`;
  }
}

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

export const loggerFile = (field) => pickedFile(field, keepLog);
export const networkFile = (field) => pickedFile(field, keepNetwork, ".inp");
