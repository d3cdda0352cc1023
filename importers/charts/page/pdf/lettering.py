"""A page without its grid, ticks and curves, so that text which was saved as shapes stands clear for OCR."""

import ctypes
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from PIL import Image, ImageDraw

from .....core.arrays import Bools, Floats
from ... import geometry
from ...scene import Box
from .ink import without
from .objects import Placed, paint, placed_objects, subpaths
from .page import render
from .paths import THICKEST

_LARGEST_LETTER = 0.035  # of the page's longer side
_EXACT = 0.05  # points; a tick is drawn so close to its axis, and a letter's stroke only by chance
_FEWEST_TICKS = 3
_MAX_RULES = 2000
_PEN = 2  # pixels


def lettering_alone(page: Any, scale: float) -> Image.Image:
    """Painted areas stay, since text may be white on them."""
    largest = _LARGEST_LETTER * max(page.get_size())
    paths = [item for item in placed_objects(page) if item.kind == pdfium.FPDF_PAGEOBJ_PATH]
    parts = [(number, part) for number, item in enumerate(paths) for part in subpaths(item)]
    owners, boxes = np.array([number for number, _ in parts], int), [Box.around(part) for _, part in parts]
    painted = [_is_painted(item) for item in paths]
    long = np.array([max(box.width, box.height) > largest for box in _whole_lines([part for _, part in parts])], bool)
    lines = _of_the_grid(boxes, long)
    for at in np.flatnonzero(long):
        number, part = parts[at]
        lines[at] = not painted[number] or 2 * geometry.area(part) < THICKEST * geometry.length(part)
    ruled = set(owners[lines].tolist())
    lettered = [(number, part) for (number, part), line in zip(parts, lines, strict=True) if not line]
    mixed = [(number, part) for number, part in lettered if number in ruled]
    with without([paths[number] for number in ruled - {number for number, _ in mixed if painted[number]}]):
        image = render(page, scale)
    pen, zoom = ImageDraw.Draw(image), image.width / page.get_width()
    for number, part in mixed:  # some plotters put all that one pen draws into one path
        colour, opacity = paint(pdfium.FPDFPageObj_GetStrokeColor, paths[number].handle)
        if opacity and not painted[number] and paths[number].clip.holds(*part[0]):
            pen.line((part * zoom - 0.5).round().ravel().tolist(), tuple(round(255 * c) for c in colour), _PEN, "curve")
    return image


def _whole_lines(parts: Sequence[Floats]) -> list[Box]:
    """For each part, the box of all that were drawn with it in one sweep, each from the end of the one before."""
    sweeps: list[list[Floats]] = []
    for part in parts:
        if not sweeps or np.abs(sweeps[-1][-1][-1] - part[0]).max() > _EXACT:
            sweeps.append([])
        sweeps[-1].append(part)
    return [box for sweep in sweeps for box in [Box.around(np.vstack(sweep))] * len(sweep)]


def _is_painted(item: Placed) -> bool:
    fills, strokes = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(item.handle, fills, strokes)
    return bool(fills.value)


def _of_the_grid(boxes: Sequence[Box], long: Bools) -> Bools:
    """Which short strokes carry on a long rule, or are like ticks that start from one or are centred on it."""
    sides = np.array(boxes).reshape(-1, 2, 2)
    found = np.zeros(len(sides), bool)
    for across in (0, 1):
        low, high = sides[:, :, across].T
        thin, crossing = high - low < _EXACT, np.ptp(sides[:, :, 1 - across], axis=1) < _EXACT
        rules = np.unique(np.concatenate([low[long & thin], high[long & thin]]).round(2))[:_MAX_RULES]
        for at in np.flatnonzero(thin & ~crossing & ~long):
            found[at] |= bool((np.abs(rules - low[at]) < _EXACT / 5).any())
        ticks = np.flatnonzero(crossing & ~thin & ~long)
        spans = [(round(low[at], 1), round(high[at], 1)) for at in ticks]
        alike = Counter(spans)
        for at, span in zip(ticks, spans, strict=True):
            spots = np.array([low[at], high[at], (low[at] + high[at]) / 2])
            found[at] |= alike[span] >= _FEWEST_TICKS and bool((np.abs(rules[:, None] - spots) < _EXACT).any())
    return found
