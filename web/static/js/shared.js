// What every view follows: the units, the limits, and the state of the catalog, which another program may change.

import { $, $$, fill, options } from "./dom.js";
import { ask, errorsOf } from "./server.js";

const POLL_MS = 3000;
const changes = new EventTarget();

export let units = localStorage.getItem("units") === "us" ? "us" : "metric";
export let catalog = null;
/** In bytes, as the server has them: project, upload and network. */
export const limits = {};

/** what: "units" or "catalog" */
export const onChange = (what, listener) => changes.addEventListener(what, () => listener());

export const showView = (name) => (location.hash = name);

export async function follow() {
  $(`#units [value=${units}]`).checked = true;
  $("#units").addEventListener("change", (event) => {
    localStorage.setItem("units", (units = event.target.value));
    changes.dispatchEvent(new Event("units"));
  });
  const poll = async () => {
    if (!document.hidden || !catalog) await readCatalog();
    setTimeout(poll, POLL_MS);
  };
  addEventListener("focus", readCatalog);
  await poll();
}

export async function readCatalog() {
  const banner = $("#offline");
  try {
    const state = await ask("catalog");
    const changed = state.stamp !== catalog?.stamp || !banner.hidden;
    banner.hidden = true;
    if (!changed) return;
    catalog = state;
    for (const select of $$("select[data-lists]")) offer(select, state[select.dataset.lists]);
    changes.dispatchEvent(new Event("catalog"));
  } catch (error) {
    const { problem } = errorsOf(error)[0];
    if (banner.textContent !== problem) banner.textContent = problem;
    banner.hidden = false;
  }
}

function offer(select, names) {
  const chosen = select.value;
  fill(select, options({ "": "All" }), options(names));
  select.value = names.includes(chosen) ? chosen : "";
}
