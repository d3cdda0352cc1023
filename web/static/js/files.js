// New, Open and Save of the project file.

import { $, download, fill } from "./dom.js";
import { onProject, project, remember, replaceProject } from "./project.js";
import { ask, errorsOf, Refusal } from "./server.js";
import { limits } from "./shared.js";
import { errorNotes } from "./wording.js";

export function startFiles() {
  const picker = $("#project-file");
  $("#new").onclick = () => replaceProject();
  $("#open").onclick = () => picker.click();
  $("#save").onclick = () => reporting(save);
  picker.onchange = async () => {
    if (picker.files.length) await openProject(picker.files[0]);
    picker.value = "";
  };
  addEventListener("beforeunload", (event) => {
    const isMoreThanADuty = project.name || Object.keys(project.tables).length > 1;
    if (project.unsaved && isMoreThanADuty) event.preventDefault();
  });
  onProject("edit", showName);
  onProject("replace", showName);
  showName();
}

export const openProject = (file) =>
  reporting(async () => {
    if (file.size > limits.project)
      throw new Refusal([{ place: file.name, problem: "it is too large to be a project file." }]);
    const bytes = new Blob([file], { type: "application/octet-stream" });
    const opened = await ask(`open?name=${encodeURIComponent(file.name)}`, bytes);
    replaceProject({ tables: opened.project, original: opened.original, name: file.name });
  });

async function save() {
  const tables = JSON.stringify(project.tables);
  const { text } = await ask("save", { project: project.tables, original: project.original });
  const name = project.name || `${project.tables.name || "project"}.toml`;
  download(new Blob([text], { type: "application/toml" }), name);
  if (tables === JSON.stringify(project.tables)) remember({ original: text, name, unsaved: false });
  showName();
}

async function reporting(action) {
  try {
    fill($("#file-errors"));
    await action();
  } catch (error) {
    fill($("#file-errors"), errorNotes(errorsOf(error)));
  }
}

function showName() {
  fill($("#file-errors"));
  $("#file-name").textContent = project.name && `${project.unsaved ? "Edited: " : ""}${project.name}`;
}
