// Starts the views, switches between them, and hands dropped files to the right one.

import { refreshCatalog, startCatalog } from "./catalog.js";
import { startCollections } from "./collections.js";
import { startDiagnosis } from "./diagnose.js";
import { $, $$ } from "./dom.js";
import { openProject, startFiles } from "./files.js";
import { startForm } from "./form.js";
import { importFiles, startImport } from "./import.js";
import { startResults } from "./results.js";
import { openCorrections, startReview } from "./review/review.js";
import { ask } from "./server.js";
import { follow, limits, showView } from "./shared.js";

function route() {
  const name =
    $$("nav a:not([hidden])")
      .find((link) => link.hash === location.hash)
      ?.hash.slice(1) ?? "select";
  for (const view of $$(".view")) view.hidden = view.id !== name;
  for (const link of $$("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  scrollTo(0, 0);
  refreshCatalog();
}

function acceptDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const files = [...event.dataTransfer.files];
    const isProject = files.length === 1 && /\.toml$/i.test(files[0].name);
    if (isProject && !$("#chart").hidden) return openCorrections(files[0]);
    if (!isProject || $("#diagnose").hidden) showView(isProject ? "select" : "import");
    if (isProject) openProject(files[0]);
    else importFiles(files);
  });
}

const [form] = await Promise.all([ask("form"), follow()]);
Object.assign(limits, form.limits);
startForm(form.project, form.applications);
startFiles();
startResults();
startDiagnosis(form.project);
startCatalog();
startImport();
startCollections();
startReview();
acceptDrops();
addEventListener("hashchange", route);
route();
if (!$("#select").hidden) $("#form input").focus();
