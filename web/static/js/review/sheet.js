// The page's picture with everything that is drawn over it, and its zoom. Places are those of the page as it was read.

import { $, fill, svg } from "../dom.js";
import { loadInk } from "./ink.js";
import { chosen, onPage, placeOf, review, shown } from "./state.js";

export const sheet = $("#sheet");
const [picture, words, lines, sketch] = [svg("image", { preserveAspectRatio: "none" }), svg("g"), svg("g"), svg("g")];
const MOST_ZOOM = 20;
const SMALL_PLOT = 0.4; // of the view's width
let box = [0, 0, 1, 1]; // what must be in sight: left, top, width, height

export const path = (points) => points.join(" ");

/** Units of the page in one pixel of the screen. */
export const pixel = () => Math.max(box[2] / (sheet.clientWidth || 1), box[3] / (sheet.clientHeight || 1));

export function placeAt({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [x, y];
}

export const plotAt = (place) =>
  place &&
  shown.page.plots.find(({ corners: [a, b] }) => place.every((each, axis) => (each - a[axis]) * (each - b[axis]) <= 0));

export const middle = () => [box[0] + box[2] / 2, box[1] + box[3] / 2];

function look(at = box) {
  box = at;
  sheet.setAttribute("viewBox", box.join(" "));
  sheet.style.setProperty("--pixel", `${pixel()}px`);
}

export function zoom(factor, [x, y] = middle()) {
  if (!shown.page) return;
  const side = Math.max(shown.page.width, shown.page.height) / Math.max(box[2], box[3]);
  const by = Math.min(Math.max(factor, Math.min(0.8 / side, 1)), Math.max(MOST_ZOOM / side, 1));
  look([x - (x - box[0]) / by, y - (y - box[1]) / by, box[2] / by, box[3] / by]);
}

export const pan = (x, y) => look([box[0] + x, box[1] + y, box[2], box[3]]);

export const showPage = () => shown.page && look([0, 0, shown.page.width, shown.page.height]);

/** Shows the places, with room for the titles and labels around them. Without any, it shows the page. */
export function showPlaces(places, size = Math.min(shown.page.width, shown.page.height)) {
  if (!places.length) return showPage();
  const { width, height } = shown.page;
  const [[left, right], [top, bottom]] = [width, height].map((side, axis) => {
    const [along, room] = [places.map((place) => place[axis]), 0.11 * size];
    return [Math.max(Math.min(...along) - room, 0), Math.min(Math.max(...along) + room, side)];
  });
  look([left, top, Math.max(right - left, 1), Math.max(bottom - top, 1)]);
}

/** Fills the view with a plot, if it is too small to work in. */
export function enlarge(plot) {
  const width = plot && Math.abs(plot.corners[1][0] - plot.corners[0][0]);
  if (plot && width < SMALL_PLOT * sheet.clientWidth * pixel()) showPlaces(plot.corners, width);
}

const isInSight = (place) =>
  [sheet.clientWidth, sheet.clientHeight].every(
    (side, axis) => !side || Math.abs(place[axis] - middle()[axis]) < (side * pixel()) / 2,
  );

/** Brings the middle of a line into sight, if none of it is. */
export function reveal(line) {
  if (!line.some(isInSight)) pan(...line[Math.floor(line.length / 2)].map((each, axis) => each - middle()[axis]));
}

let lastPlot = null;

/** Of a page with several charts, the view goes over to the chosen curve's own. */
export function revealChosen() {
  const { line, at, row, plot = null } = chosen() ?? {};
  if (!line?.length || (row && !at)) return;
  const corners = shown.page.plots[plot]?.corners;
  if (corners && plot !== lastPlot && !line.every(isInSight))
    pan(...middle().map((each, axis) => (corners[0][axis] + corners[1][axis]) / 2 - each));
  lastPlot = plot;
  reveal(line);
}

const rectangle = ([x0, y0, x1, y1], attributes, ...children) => {
  const size = { width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
  return svg("rect", { x: Math.min(x0, x1), y: Math.min(y0, y1), ...size, ...attributes }, children);
};

export const roleOf = ({ fault, waits, status, quantity }) =>
  fault ? "fault" : waits ? "waits" : status === "stored" ? `stored of-${quantity}` : "unused";

export function drawSheet() {
  const { page, answer } = shown;
  if (!page) {
    picture.removeAttribute("href");
    return [words, lines, sketch].forEach((layer) => fill(layer));
  }
  const address = `/private/review/picture?document=${review.document}&page=${page.number}&turn=${page.turn}&reading=${answer.reading}`;
  if (picture.getAttribute("href") !== address) {
    for (const [name, value] of Object.entries({ href: address, width: page.width, height: page.height }))
      picture.setAttribute(name, value);
    loadInk(address, page.width);
    fill(
      words,
      page.words.map(([text, ...corners]) =>
        rectangle(corners, { class: "word", "data-word": text }, svg("title", {}, text)),
      ),
    );
    const used = shown.traces.filter(({ at, foreign }) => at && !foreign).flatMap(({ line }) => line);
    showPlaces(page.failures.length ? [] : [...page.plots.flatMap(({ corners }) => corners), ...used]);
    enlarge(plotAt(shown.traces.find(({ waits, drawn }) => waits && drawn)?.line[1]));
  }
  const trace = chosen();
  const marks = onPage("axis").flatMap((axis) => axis.marks);
  sheet.classList.toggle("naming", !!trace);
  fill(
    lines,
    page.failures.map(({ box }) => box && rectangle(box.flat(), { class: "failure" })),
    page.ticks.map(([x, y, text]) =>
      svg("g", { class: "tick" }, dot([x, y]), svg("text", { x, y, dx: "0.4em", dy: "-0.4em" }, text)),
    ),
    marks.map(({ at }) => dot(placeOf(at), { class: "mark" })),
    page.contours.map((line) => svg("polyline", { class: "loose", points: path(line) })),
    onPage("contour").map(({ id, points }) => {
      const places = points.map(placeOf);
      return svg("polyline", {
        class: `contour ${shown.faults.has(id) ? "fault" : ""}`,
        points: path([places[0], ...places]),
      });
    }),
    shown.traces.filter((other) => other !== trace).map(drawTrace),
    trace && drawTrace(trace),
  );
}

const dot = ([cx, cy], attributes) => svg("circle", { cx, cy, ...attributes });

/** The value at a place on a head curve. It stands under the curve, since makers print theirs above. */
const figure = ([x, y], point) =>
  point && svg("text", { class: "figure", x, y, dy: "1.3em" }, `${+point[1].toPrecision(3)}`);

function drawTrace(trace) {
  const { id, line, row, drawn, number, fitted, points } = trace;
  if (!line.length || (row && !trace.at) || (trace.foreign && !drawn && !row && trace !== chosen())) return null;
  const isChosen = id === shown.chosen;
  const [x, y] = row ? line.at(-1) : line[Math.floor(line.length * 0.4)];
  return svg(
    "g",
    { class: `trace ${roleOf(trace)} ${row ? "row" : ""} ${isChosen ? "chosen" : ""}`, "data-trace": id },
    drawn || row
      ? ["grip", "line"].map((part) => svg("polyline", { class: part, points: path(line) }))
      : line.map((place, at) => [dot(place, { class: "spot" }), figure(place, points[at])]),
    svg("polyline", { class: "fitted", points: path(fitted) }),
    (drawn || row) &&
      (isChosen || !trace.foreign) &&
      svg("text", { x, y, dx: row ? "0.9em" : 0, dy: row ? "0.35em" : "-0.5em" }, `${number}`),
    isChosen && drawn && line.map((place, at) => dot(place, { class: "handle", "data-handle": at })),
  );
}

/** What a tool has been given so far, and the keyboard's cross. */
export function drawSketch({ places = [], numbered = false, cross = null } = {}) {
  const arm = 12 * pixel();
  fill(
    sketch,
    svg("polyline", { class: "sketch", points: path(places) }),
    places.map(([x, y], at) => [
      dot([x, y], { class: "mark" }),
      numbered && svg("text", { x, y, dx: "0.5em", dy: "-0.6em" }, `${at + 1}`),
    ]),
    cross && svg("path", { class: "sketch", d: `M${cross} m${-arm},0 h${2 * arm} m${-arm},${-arm} v${2 * arm}` }),
  );
}

export function startSheet() {
  fill(sheet, picture, words, lines, sketch);
  sketch.classList.add("sketches");
  new ResizeObserver(() => look()).observe(sheet);
  const onWheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), placeAt(event));
  };
  sheet.addEventListener("wheel", onWheel, { passive: false });
  $("#zoom-in").onclick = () => zoom(1.4);
  $("#zoom-out").onclick = () => zoom(1 / 1.4);
  $("#zoom-page").onclick = showPage;
}
