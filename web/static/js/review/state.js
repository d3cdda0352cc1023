// The document under review, its corrections with their history, and what is shown of it.

const MOST_UNDONE = 200;
const EMPTY = { document: "", name: "", sha256: "", terms: null, page: null, past: [], future: [], saved: "" };
export const TABLES = ["curve", "axis", "contour"];
const none = () => ({ settings: {}, curve: [], axis: [], contour: [] });
const events = new EventTarget();

// Kept for the life of the tab, so that a reload loses nothing. Corrections are as in their file, but each has an id.
export const review = JSON.parse(sessionStorage.getItem("review")) ?? {
  ...structuredClone(EMPTY),
  corrections: none(),
};

/** The server's last answer, its page and traces, and the id of the chosen trace. */
export const shown = { answer: null, page: null, traces: [], chosen: null };

/** what: "change" of the corrections, "replace" of them all, "answer" or "choose" */
export const on = (what, listener) => events.addEventListener(what, () => listener());
export const tell = (what) => events.dispatchEvent(new Event(what));

export function remember(changes = {}) {
  Object.assign(review, changes);
  try {
    sessionStorage.setItem("review", JSON.stringify(review));
  } catch {
    sessionStorage.setItem("review", JSON.stringify({ ...review, past: [], future: [] })); // the history is too long
  }
}

export function startOver(changes = {}) {
  remember({ ...structuredClone(EMPTY), corrections: none(), ...changes });
  Object.assign(shown, { answer: null, page: null, traces: [], chosen: null });
}

const snapshot = () => ({ text: JSON.stringify(review.corrections), page: review.page });

export const isUnsaved = () => ![review.saved, JSON.stringify(none())].includes(snapshot().text);

/** Whatever `edit` does to the corrections is one step to undo. */
export function change(edit) {
  const before = snapshot();
  edit(review.corrections);
  if (snapshot().text === before.text) return;
  remember({ past: [...review.past.slice(-MOST_UNDONE), before], future: [] });
  tell("change");
}

function travel(from, to) {
  if (!from.length) return;
  const { text, page } = from.pop();
  to.push({ ...snapshot(), page });
  remember({ corrections: JSON.parse(text), page });
  tell("replace");
  tell("change");
}

export const undo = () => travel(review.past, review.future);
export const redo = () => travel(review.future, review.past);

/** The corrections as the server and the file have them. */
export const bare = (corrections = review.corrections) => withEntries(corrections, ({ id, ...entry }) => entry);

/** A copy of the corrections, with each entry as `made` makes it. */
export const withEntries = (corrections, made) => ({
  settings: corrections.settings,
  ...Object.fromEntries(TABLES.map((table) => [table, corrections[table].map(made)])),
});

/** The entries of a table for the page that is shown. */
export const onPage = (table) => review.corrections[table].filter(({ page }) => page === shown.page.number);

/** Whether a trace is only what the marked contours give, and so has no correction of its own. */
export const isMarked = ({ at, drawn, row, tied }) => tied && !at && !drawn && !row;

export const entryOf = ({ id }) => review.corrections.curve.find((entry) => entry.id === id);

/** Confirms a trace, with any further keys. A key that is undefined is taken out. To be called within `change`. */
export function amend(trace, keys = {}) {
  const { id, page, at, quantity } = trace;
  if (!entryOf(trace)) review.corrections.curve.push({ id, page, ...(at && { at }), ...(quantity && { quantity }) });
  const entry = Object.assign(entryOf(trace), { drop: undefined }, keys);
  for (const key of Object.keys(entry)) if (entry[key] === undefined) delete entry[key];
}

/** Takes back a correction of any kind. To be called within `change`. */
export function takeBack({ id }) {
  for (const table of TABLES) review.corrections[table] = review.corrections[table].filter((entry) => entry.id !== id);
}

export const drop = (trace) => (trace.at ? amend(trace, { drop: true }) : takeBack(trace));

export const chosen = () => shown.traces.find(({ id }) => id === shown.chosen);

export function choose(id) {
  shown.chosen = id;
  tell("choose");
}

/** Goes on to the next trace that waits for a person, if there is one. */
export function chooseNext() {
  const at = shown.traces.indexOf(chosen());
  const others = [...shown.traces.slice(at + 1), ...shown.traces.slice(0, Math.max(at, 0))];
  const next = others.find(
    (trace) => trace.fault || (trace.waits && (trace.doubted || !trace.tied) && !entryOf(trace) && !isMarked(trace)),
  );
  choose(next?.id ?? shown.chosen);
}

function turned([x, y], degrees) {
  return degrees ? turned([y, 1 - x], degrees - 90) : [x, y];
}

/** A place on the page as it was read, as a position of the corrections file. */
export function positionOf([x, y]) {
  const { width, height, turn } = shown.page;
  return turned([x / width, y / height], turn).map((share) => +Math.min(Math.max(share, 0), 1).toFixed(5));
}

export function placeOf(position) {
  const { width, height, turn } = shown.page;
  const [x, y] = turned(position, (360 - turn) % 360);
  return [x * width, y * height];
}

/** Takes an answer to the corrections that were `sent`. A correction that gave no trace is shown as one, with its fault. */
export function takeAnswer(answer, sent) {
  const { page } = answer;
  const entryAt = (origin) => sent[origin.split(" ")[0]][origin.split(" ")[1]];
  const faults = new Map(Object.entries(answer.faults).map(([origin, problem]) => [entryAt(origin).id, problem]));
  Object.assign(shown, { answer, page, faults });
  shown.traces = page.traces.map((trace) => {
    const id = trace.correction ? entryAt(trace.correction).id : `${page.number}/${trace.number}/${trace.at}`;
    return { ...trace, id, page: page.number, fault: faults.get(id) };
  });
  for (const entry of sent.curve) {
    if (!faults.has(entry.id) || entry.page !== page.number || shown.traces.some(({ id }) => id === entry.id)) continue;
    const line = (entry.points ?? (entry.at ? [entry.at] : [])).map(placeOf);
    const empty = { number: "?", models: [], reasons: [], points: [], fit: [], fitted: [], quantity: entry.quantity };
    shown.traces.push({
      ...empty,
      id: entry.id,
      page: page.number,
      line,
      drawn: !!entry.points,
      fault: faults.get(entry.id),
    });
  }
  remember({ page: page.number });
}
