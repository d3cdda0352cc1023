// The forms that give clicked places their values: the two ticks of an axis, and a contour or a mark.

import { $, fill, options } from "../dom.js";
import { snapped } from "./ink.js";
import { pixel } from "./sheet.js";
import { change, onPage, placeOf, positionOf, review, shown } from "./state.js";

export const [axisForm, contourForm] = [$("#axis"), $("#contour")];
const TICK_SNAP = 3; // pixels of the screen

/** The printed figures, each with how far it is from a place along x and y, in heights of its text. */
const figuresAround = (place, form) =>
  shown.page.words
    .filter(([text]) => form.test(text))
    .map(([text, left, top, right, bottom]) => ({
      text,
      away: [(left + right) / 2 - place[0], (top + bottom) / 2 - place[1]].map((gap) => Math.abs(gap) / (bottom - top)),
    }));

/** The figure that is printed at a tick: in line with it, and close by. */
function labelAt(place, axis) {
  const labels = figuresAround(place, /^-?\d+([.,]\d+)?$/).filter(({ away }) => away[axis] < 0.8 && away[1 - axis] < 5);
  return labels.sort((a, b) => a.away[1 - axis] - b.away[1 - axis])[0]?.text ?? "";
}

/** 0 for places along x, and 1 along y. */
const directionOf = ([[x0, y0], [x1, y1]]) => (Math.abs(x1 - x0) > Math.abs(y1 - y0) ? 0 : 1);

/** Returns the two places, moved onto their ticks unless they are `free`. */
export function askForAxis(clicked, free) {
  const axis = directionOf(clicked);
  const places = free ? clicked : clicked.map((place) => snapped(place, axis, TICK_SNAP * pixel()));
  const { first, second, quantity, unit, log } = axisForm.elements;
  [first.value, second.value] = places.map((place) => labelAt(place, axis));
  fill(quantity, options({ flow: "Flow", ...review.terms.quantities }));
  const flowMarks = onPage("axis").findLast((each) => each.quantity === "flow")?.marks;
  const flowAxis = flowMarks ? directionOf(flowMarks.map(({ at }) => placeOf(at))) : +shown.page.mirrored;
  quantity.value = axis === flowAxis ? "flow" : "head";
  log.checked = false;
  offerUnits();
  ([first, second].find(({ value }) => !value) ?? unit).focus();
  return places;
}

export function offerUnits() {
  const symbols = review.terms.units[axisForm.elements.quantity.value];
  fill(axisForm.elements.unit, symbols.length > 1 && options({ "": "Choose…" }), options(symbols));
}

const add = (table, keys) =>
  change((corrections) => corrections[table].push({ id: crypto.randomUUID(), page: shown.page.number, ...keys }));

export function addAxis(places) {
  const { first, second, quantity, unit, log } = axisForm.elements;
  const marks = [first, second].map(({ value }, at) => ({
    at: positionOf(places[at]),
    value: `${value} ${unit.value}`,
  }));
  add("axis", { quantity: quantity.value, marks, ...(log.checked && { log: true }) });
}

/** Offers the figure that stands at either end, unless one was typed. It is selected, so that typing replaces it. */
export function askForContour(places) {
  const { figure } = contourForm.elements;
  if (figure.value === (figure.dataset.shown ?? "")) {
    const near = [places[0], places.at(-1)]
      .flatMap((place) => figuresAround(place, /^\d{1,2}([.,]\d)?\s*(%|m|ft)?$/))
      .map(({ text, away }) => ({ text, away: Math.hypot(...away) }));
    const [nearest] = near.filter(({ away }) => away < 2.5).sort((a, b) => a.away - b.away);
    figure.value = figure.dataset.shown = /[\d.,]+/.exec(nearest?.text ?? "")?.[0] ?? "";
  }
  figure.focus();
  figure.select();
}

/** With `erase`, it only takes away the figures where it meets the head curves. */
export function addContour(places, erase) {
  const { figure, unit } = contourForm.elements;
  const said = erase ? { drop: true } : { value: `${figure.value.trim()} ${unit.value}` };
  add("contour", { ...said, points: places.map(positionOf) });
  figure.value = figure.dataset.shown = "";
}
