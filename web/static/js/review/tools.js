// What the pointer and the keyboard's cross do on the page: choosing, naming, dragging, tracing, and setting an axis.

import { $, $$, button, fill } from "../dom.js";
import { takeWord, tieTo } from "./editor.js";
import { listWord } from "./family.js";
import { snapped } from "./ink.js";
import { addAxis, addContour, askForAxis, askForContour, axisForm, contourForm, offerUnits } from "./scales.js";
import { addCurve, cut, inOrder, join, movePoint } from "./shapes.js";
import { drawSheet, drawSketch, middle, pan, pixel, placeAt, plotAt, reveal, sheet } from "./sheet.js";
import { choose, chosen, isMarked, on, onPage, shown } from "./state.js";

// In pixels of the screen.
const DRAG = 4;
const CURVE_SNAP = 8;
const STROKE = 15; // between the points of a line that is drawn by hand
const PICK = 12;
const ON_LINE = 3;

const HINTS = {
  trace: "Click five or so points along the curve. They snap to the ink, unless you hold Alt.",
  axis: "Click the first labelled tick of an axis, and then its last.",
  contour: "Click a mark or a pink contour, or drag or click along any other. Then give its value.",
  join: "Click the curve that continues this one.",
  split: "Click where the curve is to be split.",
  shorten: "Click where the curve should end. The shorter part is cut off.",
};
const STANDALONE = ["trace", "axis", "contour"]; // the tools that need no chosen curve
const hint = $("#chart-hint");
let tool = null; // {name, places, cross}

/** Takes back the places of a contour that is begun, or else puts the tool down. Returns whether one was in hand. */
export function backOut() {
  const had = tool;
  useTool(tool?.name === "contour" && tool.places.length ? "contour" : null);
  return !!had;
}

export function useTool(name) {
  tool = name && shown.page ? { name, places: [], cross: null } : null;
  axisForm.hidden = true;
  contourForm.hidden = tool?.name !== "contour";
  sheet.classList.toggle("contouring", !contourForm.hidden);
  for (const each of $$("[data-tool]")) each.ariaPressed = each.dataset.tool === tool?.name;
  sheet.classList.toggle("pointing", !!tool);
  if (tool && STANDALONE.includes(name)) choose(null);
  if (tool) sheet.focus();
  drawTool();
}

function usualHint() {
  const trace = chosen();
  if (trace?.row) return "Correct a figure in the grid, or click a word on the page to name this pump.";
  if (trace && isMarked(trace)) return "It follows the contours and marks, which are listed at the right.";
  if (trace?.quantity && trace.quantity !== "head" && !trace.foreign)
    return "To say whose curve it is, hold Shift and click each of its head curves, or click its label.";
  if (trace) return `Click a word on the page to name this curve${trace.drawn ? ", or drag one of its points" : ""}.`;
  if (shown.traces.length)
    return "Click a curve to correct it. Drag to move the page, scroll to zoom, and hold H to see it bare.";
  if (shown.page.plots.length) return "No curve was found. Press “Trace a curve”.";
  return "No chart was found here. If there is one, press “Set an axis”, once for the flow and once for the head.";
}

function drawTool() {
  if (!shown.page) return;
  drawSketch(tool ? { ...tool, numbered: tool.name === "axis" } : {});
  if (!tool) return fill(hint, usualHint());
  const link = (text, act) => button(text, act, { class: "link" });
  const text = axisForm.hidden ? HINTS[tool.name] : "Check the two values, and choose their unit.";
  fill(
    hint,
    text,
    tool.name === "trace" && tool.places.length > 1 && link("Finish", finish),
    link(tool.name === "contour" ? "Done" : "Cancel", () => useTool(null)),
  );
}

function finish() {
  if (tool?.name !== "trace" || inOrder(tool.places).length < 2) return;
  const { places } = tool;
  useTool(null);
  choose(addCurve(places, plotAt(places[1])?.quantity ?? "head"));
  $("#chart").dataset.naming = "";
}

const onInk = (place, free) => (free ? place : snapped(place, shown.page.mirrored ? 0 : 1, CURVE_SNAP * pixel()));

function distance([x, y], line) {
  const toPiece = ([x0, y0], [x1, y1]) => {
    const share = Math.min(
      Math.max(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2), 0),
      1,
    );
    return Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
  };
  return Math.min(...line.slice(1).map((end, at) => toPiece(line[at], end)));
}

function nearest(place, traces) {
  const near = traces.map((trace) => [distance(place, trace.line), trace]).filter(([away]) => away < PICK * pixel());
  return near.sort(([a], [b]) => a - b)[0]?.[1];
}

/** The line that was found at a place, unless a head curve is as near: a click there is a mark, or starts a line. */
function contourAt(place) {
  const heads = shown.traces.filter(({ drawn, quantity, foreign }) => drawn && quantity === "head" && !foreign);
  if (heads.some(({ line }) => distance(place, line) < ON_LINE * pixel())) return null;
  const found = nearest(place, [...heads, ...shown.page.contours.map((line) => ({ line }))]);
  return found && !found.drawn && [...found.line];
}

function point(place, free) {
  const trace = chosen();
  if (tool.name === "trace") tool.places.push(onInk(place, free));
  else if (tool.name === "contour") {
    tool.places = (!tool.places.length && !free && contourAt(place)) || [...tool.places, place];
    askForContour(tool.places);
  } else if (tool.name === "axis") {
    tool.places = [...(tool.places.length > 1 ? [] : tool.places), place];
    axisForm.hidden = tool.places.length < 2;
    if (!axisForm.hidden) tool.places = askForAxis(tool.places, free);
  } else if (tool.name === "join") {
    const other = nearest(
      place,
      shown.traces.filter((each) => each.drawn && each !== trace),
    );
    if (!other) return;
    join(trace, other);
    return useTool(null);
  } else if (cut(trace, place, tool.name === "split")) return useTool(null);
  drawTool();
}

function setAxis(event) {
  event.preventDefault();
  addAxis(tool.places);
  const needsAnother = !shown.page.plots.length && onPage("axis").length < 2;
  useTool(needsAnother ? "axis" : null);
  if (needsAnother)
    hint.firstChild.textContent = "Now the other axis: click its first labelled tick, and then its last.";
  else sheet.focus();
}

/** The tool stays in hand for the next one. */
function setContour(erase) {
  if (!tool.places.length)
    return void (hint.firstChild.textContent = "First click the contour or the mark on the page.");
  addContour(tool.places, erase);
  useTool("contour");
}

/** The boxes of slanted words overlap, and then the one whose middle is nearest is meant. */
function wordAt({ clientX, clientY }) {
  const away = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return Math.hypot((x + width / 2 - clientX) / width, (y + height / 2 - clientY) / height);
  };
  const words = document.elementsFromPoint(clientX, clientY).filter((each) => each.dataset.word);
  return words.sort((a, b) => away(a) - away(b))[0]?.dataset.word;
}

/** A word is meant, unless the click is right on a curve, or on a table's row other than the chosen row's name. */
function click(event, target) {
  const place = placeAt(event);
  if (tool) return point(place, event.altKey);
  const word = wordAt(event);
  const id = target.closest("[data-trace]")?.dataset.trace;
  const lines = shown.traces.filter(({ drawn, row }) => drawn || row);
  const trace = id && (target.matches(".grip") ? nearest(place, lines) : { id });
  const onCurve = trace?.drawn && !trace.foreign && distance(place, trace.line) < ON_LINE * pixel();
  const isTying = event.shiftKey && trace?.drawn && trace.quantity === "head" && (onCurve || !word);
  if (isTying && chosen() && chosen().quantity !== "head" && !isMarked(chosen())) return tieTo(trace);
  const onRow = trace?.row && chosen()?.row && (trace !== chosen() || !/\p{L}/u.test(word));
  if (word && chosen() && !isMarked(chosen()) && !onCurve && !onRow)
    return listWord(word) || takeWord(word, event.shiftKey);
  if (event.shiftKey && !trace) return; // a miss does not lose the chosen curve
  sheet.focus(); // so that a field that was being edited is stored first
  choose(trace?.id ?? null);
}

function press(down) {
  if (down.button || !shown.page) return;
  down.preventDefault(); // the focus stays in the field that a word is to go to
  const [{ target }, trace, start] = [down, chosen(), placeAt(down)];
  const handle = tool ? undefined : target.dataset.handle;
  const stroke = tool?.name === "contour" && !down.shiftKey && [start];
  let moved = false;
  sheet.setPointerCapture(down.pointerId);
  sheet.onpointermove = (event) => {
    moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > DRAG;
    if (!moved) return;
    const place = placeAt(event);
    if (handle) drawSketch({ places: trace.line.with(+handle, place).slice(Math.max(handle - 1, 0), +handle + 2) });
    else if (stroke) {
      if (Math.hypot(...place.map((each, axis) => each - stroke.at(-1)[axis])) > STROKE * pixel()) stroke.push(place);
      drawSketch({ places: [...stroke, place] });
    } else pan(start[0] - place[0], start[1] - place[1]);
  };
  sheet.onpointerup = sheet.onpointercancel = (event) => {
    sheet.onpointermove = sheet.onpointerup = sheet.onpointercancel = null;
    if (event.type === "pointerup" && !moved) return click(event, target);
    if (event.type === "pointerup" && handle) movePoint(trace, +handle, placeAt(event));
    if (event.type === "pointerup" && stroke && tool) askForContour((tool.places = [...stroke, placeAt(event)]));
    drawSheet();
    drawTool();
  };
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** With a tool in hand, the arrows move a cross and the space bar clicks. Returns whether the key was used. */
export function toolKey({ key, shiftKey, altKey }) {
  if (!tool) return false;
  if (key in ARROWS) {
    tool.cross = (tool.cross ?? middle()).map((each, axis) => each + ARROWS[key][axis] * (shiftKey ? 20 : 2) * pixel());
    reveal([tool.cross]);
  } else if (key === " " && tool.cross) {
    point(tool.cross, altKey);
    if (tool?.name === "contour") sheet.focus(); // so that the arrows go on moving the cross
  } else if (key === "Enter" && tool.name === "contour" && tool.places.length) askForContour(tool.places);
  else if (key === "Enter") finish();
  else if (key === "Backspace") (tool.places.pop(), (axisForm.hidden = true));
  else return false;
  drawTool();
  return true;
}

export function startTools() {
  sheet.onpointerdown = press;
  sheet.ondblclick = finish;
  for (const each of $$("[data-tool]"))
    each.onclick = () => useTool(tool?.name === each.dataset.tool ? null : each.dataset.tool);
  axisForm.onsubmit = setAxis;
  contourForm.onsubmit = (event) => (event.preventDefault(), setContour(false));
  contourForm.elements.erase.onclick = () => setContour(true);
  axisForm.elements.quantity.onchange = offerUnits;
  on("answer", () => tool || drawTool());
  on("choose", () => (tool && (chosen() || !STANDALONE.includes(tool.name)) ? useTool(null) : drawTool()));
  on("replace", () => useTool(null));
}
