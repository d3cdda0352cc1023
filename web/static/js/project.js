// The project being edited: the tables of a project file, with each value as it was typed or as the file had it.

const EMPTY = { tables: {}, original: "", name: "", unsaved: false, network: null, log: null };
// network: {name, base64}; log: {name, digest}
const listeners = { edit: [], replace: [] };

// Kept for the life of the tab, so that a reload loses nothing.
export const project = JSON.parse(sessionStorage.getItem("project")) ?? structuredClone(EMPTY);

/** what: "edit" of one value, or "replace" of the whole project. */
export const onProject = (what, listener) => listeners[what].push(listener);

/** The dotted key by which errors name a path; rows count from 1. */
export const placeOf = (path) => path.map((step) => (typeof step === "number" ? step + 1 : step)).join(".");

export const valueAt = (path) => path.reduce((table, step) => table?.[step], project.tables);

/** `undefined` removes the key, and any section that this leaves empty. */
export function setValue(path, value) {
  put(project.tables, path, value);
  remember({ unsaved: true });
  for (const listener of listeners.edit) listener();
}

function put(table, [step, ...rest], value) {
  if (rest.length) {
    put((table[step] ??= {}), rest, value);
    if (!Array.isArray(table) && !Object.keys(table[step]).length) delete table[step];
  } else if (value === undefined) delete table[step];
  else table[step] = value;
}

export function remember(changes) {
  sessionStorage.setItem("project", JSON.stringify(Object.assign(project, changes)));
}

/** Asks before unsaved work is dropped. Returns whether the project was replaced. */
export function replaceProject(fresh = {}) {
  const atRisk = project.unsaved && Object.keys(project.tables).length;
  if (atRisk && !confirm("The project has changes that are not saved. Discard them?")) return false;
  remember({ ...structuredClone(EMPTY), ...fresh });
  redrawProject();
  return true;
}

/** For when the forms no longer show what the project holds. */
export function redrawProject() {
  for (const listener of listeners.replace) listener();
}
