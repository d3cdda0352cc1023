"""A page's paths as strokes, less what is clipped away or painted over."""

import ctypes
import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np
import pypdfium2.raw as pdfium

from .....core.arrays import Bools, Floats
from ... import geometry, limits
from ...scene import Box, Colour, Stroke
from .ink import Ink
from .objects import Placed, common, paint, subpaths

THICKEST = 3.5  # points; a long painted shape that is no thicker is a line that was saved as its outline
_BOLD_CURVE = 25  # a brochure's curve may be twice as thick, and is then so many times as long as it is thick
_DASHES = 6  # fewer like shapes in a row may be letters
_MARKER = 10.0  # points; a smaller figure on the edge of a clip is kept whole, as it may mark a curve's first point


class Covers:
    """Opaque rectangles, which hide what was painted before them."""

    def __init__(self, boxes: Sequence[tuple[int, Box]]) -> None:
        self._order = np.array([order for order, _ in boxes])
        self._boxes = np.array([box for _, box in boxes]).reshape(-1, 4)

    def hide(self, order: int, points: Floats) -> Bools:
        """Which points of the object painted at `order` are hidden."""
        low, high = points.min(axis=0), points.max(axis=0)
        boxes = self._boxes[self._order > order]
        boxes = boxes[(boxes[:, :2] < high).all(axis=1) & (boxes[:, 2:] > low).all(axis=1)]
        inside = (points[:, None] > boxes[:, :2]) & (points[:, None] < boxes[:, 2:])
        return np.asarray(inside.all(axis=2).any(axis=1))


def read_paths(objects: Sequence[Placed], ink: Ink) -> tuple[list[Stroke], Covers]:
    paths = [(order, item) for order, item in enumerate(objects) if item.kind == pdfium.FPDF_PAGEOBJ_PATH]
    count = sum(pdfium.FPDFPath_CountSegments(item.handle) for _, item in paths)
    limits.refuse_beyond(limits.PATH_POINTS, count, "points in its paths")
    drawn: list[tuple[int, Stroke]] = []
    boxes: list[tuple[int, Box]] = []
    for order, item in paths:
        fills, strokes = ctypes.c_int(), ctypes.c_int()
        pdfium.FPDFPath_GetDrawMode(item.handle, fills, strokes)
        parts = [part for part in map(geometry.without_repeats, subpaths(item)) if len(part) > 1]
        colour, opacity = paint(pdfium.FPDFPageObj_GetFillColor, item.handle)
        found = list(_lines(item, parts)) if strokes.value else []
        if fills.value and opacity:
            shapes = _dashed(parts, colour) or [_shape(part, colour) for part in parts if len(part) > 2]
            found += [shape for shape in shapes if shape.filled or not found]
            opaque = opacity == 1 and not (item.veiled or pdfium.FPDFPageObj_HasTransparency(item.handle))
            if opaque and len(parts) == 1:
                box = Box.around(parts[0])
                if min(box.width, box.height) > THICKEST and geometry.area(parts[0]) > 0.97 * box.width * box.height:
                    boxes.append((order, common(box, item.clip)))
        drawn += [(order, part) for stroke in found for part in _inside(stroke, item.clip)]
    covers = Covers(boxes)
    shown = (_uncovered(stroke, order, covers) for order, stroke in _continued(_inked(drawn, objects, ink)))
    return [stroke for stroke in shown if stroke], covers


def _is_sloping(stroke: Stroke) -> bool:
    box = stroke.box
    slopes = bool(np.diff(stroke.points, axis=0).all(axis=1).any())
    return slopes and not stroke.filled and box.width > 4 * _MARKER and box.height > 1


def _inked(drawn: list[tuple[int, Stroke]], objects: Sequence[Placed], ink: Ink) -> list[tuple[int, Stroke]]:
    """Long sloping lines without the ends that leave no ink: a slanting clip or mask may cut them, or hide them all."""
    lines = {stroke: order for order, stroke in drawn if _is_sloping(stroke)}
    if not lines:
        return drawn
    inked = ink.of([objects[order] for order in lines.values()])
    parts: dict[Stroke, Stroke | None] = {}
    for line in lines:
        run = geometry.run(line.points)
        along = np.linspace(0, run[-1], min(int(run[-1] * ink.scale), 4000) + 2)
        seen = ink.shows(geometry.at(line.points, along), line.colour, inked)
        # Dashes leave gaps, and a hidden stretch takes ink from the lines that cross it.
        window = min(round((2 * _MARKER + sum(line.dash)) / along[1]), len(along))
        dense = np.convolve(seen, np.ones(window) / window, "same") > (0.1 if line.dash else 0.4)
        shown = along[seen & dense]
        if not len(shown):
            parts[line] = None
            continue
        start, end = (shown[0] if shown[0] > _MARKER + sum(line.dash) else 0.0), shown[-1]
        end = end if end < run[-1] - _MARKER - sum(line.dash) else run[-1]
        points = geometry.at(line.points, np.array([start, *run[(run > start) & (run < end)], end]))
        parts[line] = dataclasses.replace(line, points=points) if end > start else None
    return [(order, part) for order, stroke in drawn if (part := parts.get(stroke, stroke))]


def _continued(drawn: list[tuple[int, Stroke]]) -> Iterator[tuple[int, Stroke]]:
    """Spreadsheets paint a curve as a thousand paths, each starting where the one before ended."""
    runs: list[tuple[int, list[Stroke]]] = []
    for order, stroke in drawn:
        last = runs[-1][1][-1] if runs else None
        same = last and not last.filled and last.style == stroke.style and not stroke.filled
        if last and same and np.abs(last.points[-1] - stroke.points[0]).max() < 0.05:
            runs[-1][1].append(stroke)
        else:
            runs.append((order, [stroke]))
    for order, (first, *rest) in runs:
        points = np.vstack([first.points, *(stroke.points[1:] for stroke in rest)])
        yield order, dataclasses.replace(first, points=points)


def _lines(item: Placed, parts: list[Floats]) -> Iterator[Stroke]:
    colour, opacity = paint(pdfium.FPDFPageObj_GetStrokeColor, item.handle)
    if not opacity:
        return
    scale = float(np.sqrt(abs(np.linalg.det(item.matrix[:2, :2]))))
    width = ctypes.c_float()
    pdfium.FPDFPageObj_GetStrokeWidth(item.handle, width)
    dashes = (ctypes.c_float * max(pdfium.FPDFPageObj_GetDashCount(item.handle), 0))()
    if len(dashes):
        pdfium.FPDFPageObj_GetDashArray(item.handle, dashes, len(dashes))
    for part in parts:
        yield Stroke(part, colour, width.value * scale, tuple(round(dash * scale, 2) for dash in dashes))


def _shape(outline: Floats, colour: Colour) -> Stroke:
    """A painted shape, or the line along its middle if it is long and thin."""
    ring = np.vstack([outline, outline[:1]])
    box, half = Box.around(ring), geometry.length(ring) / 2
    thickness = geometry.area(outline) / max(half, 1e-9)
    bold_curve = thickness < 2 * THICKEST and half > _BOLD_CURVE * thickness and len(outline) > 5
    if (thickness > THICKEST and not bold_curve) or half < 6 * thickness:
        return Stroke(outline, colour, 0.0, filled=True)
    if len(outline) <= 5 and geometry.area(outline) >= 0.9 * box.width * box.height:
        level = box.width > box.height
        ends = [[box.left, box.y], [box.right, box.y]] if level else [[box.x, box.top], [box.x, box.bottom]]
        return Stroke(np.array(ends), colour, min(box.width, box.height))
    first = int(np.hypot(*(outline - outline.mean(axis=0)).T).argmax())
    ring = np.vstack([np.roll(outline, -first, axis=0), outline[first]])
    one = geometry.at(ring, np.linspace(thickness, half - thickness, 100))
    other = geometry.nearest(one, geometry.at(ring, np.linspace(half, 2 * half, 200)))
    if np.hypot(*(one - other).T).max() > 2.5 * thickness + 0.2:
        return Stroke(outline, colour, 0.0, filled=True)
    return Stroke((one + other) / 2, colour, thickness)


def _dashed(outlines: list[Floats], colour: Colour) -> list[Stroke]:
    """The line through a row of like shapes that each point to the next: a dashed line that was saved as outlines."""
    if len(outlines) < _DASHES:
        return []
    middles = np.array([[(box := Box.around(outline)).x, box.y] for outline in outlines])
    steps = np.gradient(middles, axis=0)
    pitch = np.hypot(*steps.T)
    usual = float(np.median(pitch))
    if not 0 < 0.5 * usual < pitch.min() <= pitch.max() < 1.5 * usual:
        return []
    ways = steps / pitch[:, None]
    spans = np.array([np.ptp(o @ [[x, -y], [y, x]], axis=0) for o, (x, y) in zip(outlines, ways, strict=True)])
    dash, width = np.median(spans, axis=0).tolist()
    if not (1.5 * width < dash < usual < 4 * dash and spans[:, 1].max() < min(2 * width, THICKEST)):
        return []
    ends = middles[[0, -1]] + (ways * spans[:, :1] / 2)[[0, -1]] * [[-1], [1]]
    return [Stroke(np.vstack([ends[0], middles, ends[1]]), colour, width, (round(dash, 2), round(usual - dash, 2)))]


def _inside(stroke: Stroke, clip: Box) -> list[Stroke]:
    if clip.width < 0 or clip.height < 0:
        return []
    box = stroke.box
    if stroke.filled:
        return [stroke] if not clip.gap(box) else []
    if max(box.width, box.height) < _MARKER and clip.grown(0.3).holds(box.x, box.y):
        return [stroke]
    return [dataclasses.replace(stroke, points=part) for part in geometry.clipped(stroke.points, clip.grown(0.3))]


def _uncovered(stroke: Stroke, order: int, covers: Covers) -> Stroke | None:
    """A stroke without its hidden ends. A label's box over its middle does not part it."""
    shown = np.flatnonzero(~covers.hide(order, stroke.points))
    if len(shown) == len(stroke.points):
        return stroke
    if stroke.filled or len(stroke.points) == 2:
        return stroke if not covers.hide(order, geometry.resampled(stroke.points, 9)).all() else None
    if not len(shown):
        return None
    return dataclasses.replace(stroke, points=stroke.points[max(shown[0] - 1, 0) : shown[-1] + 2])
