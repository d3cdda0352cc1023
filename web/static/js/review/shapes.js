// Changes to the shape of a drawn curve. Each is stored as the points that the curve then runs through.

import { amend, change, drop, entryOf, positionOf, shown } from "./state.js";

/** Grows with the flow. */
const along = ([x, y]) => (shown.page.mirrored ? -y : x);

/** Places closer than this share of the page's width are at one flow. */
const SAME_FLOW = 0.0002;

/** An end is pulled well outwards if that is by more than this share of the curve's length. */
const EXTENDS = 0.04;

export const inOrder = (places) =>
  places
    .toSorted((a, b) => along(a) - along(b))
    .filter((place, at, all) => !at || along(place) - along(all[at - 1]) > SAME_FLOW * shown.page.width);

function redraw(trace, places) {
  trace.line = inOrder(places); // so that a further change builds on this one, even before the server has answered
  amend(trace, { points: trace.line.map(positionOf) });
}

/** Returns the id of the new curve. */
function add(places, quantity) {
  const id = crypto.randomUUID();
  redraw({ id, page: shown.page.number, quantity }, places);
  return id;
}

export function addCurve(places, quantity) {
  let id;
  change(() => (id = add(places, quantity)));
  return id;
}

/** An end that is pulled well outwards extends the curve, and its old place stays a point. */
export function movePoint(trace, at, place) {
  const { line } = trace;
  const beyond = at === 0 ? along(line[0]) - along(place) : at === line.length - 1 && along(place) - along(line[at]);
  const places = beyond > EXTENDS * span(line) ? [...line, place] : line.with(at, place);
  if (inOrder(places).length > 1) change(() => redraw(trace, places));
}

/** The parts of a line before and after the flow of a place, or null if that is not between its ends. */
function parts(line, place) {
  const at = line.findIndex((point) => along(point) > along(place));
  if (at < 1) return null;
  const [from, to] = [line[at - 1], line[at]];
  const share = (along(place) - along(from)) / (along(to) - along(from));
  const cut = from.map((start, axis) => start + share * (to[axis] - start));
  const both = [inOrder([...line.slice(0, at), cut]), inOrder([cut, ...line.slice(at)])];
  return both.every((part) => part.length > 1) ? both : null;
}

const span = (line) => along(line.at(-1)) - along(line[0]);

/** The longer part stays the curve that it was. With `keep`, the other becomes a new one. Returns whether it was cut. */
export function cut(trace, place, keep) {
  const [longer, shorter] = parts(trace.line, place)?.sort((a, b) => span(b) - span(a)) ?? [];
  if (!longer) return false;
  change(() => {
    redraw(trace, longer);
    if (keep) add(shorter, entryOf(trace).quantity ?? "head");
  });
  return true;
}

/** Where the two overlap, the first counts. */
export function join(trace, other) {
  const beyond = other.line.filter(
    (place) => along(place) < along(trace.line[0]) || along(place) > along(trace.line.at(-1)),
  );
  change(() => {
    redraw(trace, [...trace.line, ...beyond]);
    drop(other);
  });
}
