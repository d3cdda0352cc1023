"""A page without its grid, ticks and curves, so that text which was saved as shapes stands clear for OCR."""

import ctypes
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from PIL import Image

from .....core.arrays import Bools
from ... import geometry
from ...scene import Box
from .ink import without
from .objects import Placed, placed_objects, subpaths
from .page import render
from .paths import THICKEST

_LARGEST_LETTER = 0.035
"""As a share of the page's longer side."""
_EXACT = 0.05
"""In points. A tick is drawn so close to its axis, and a letter's stroke only by chance."""
_FEWEST_TICKS = 3
_MAX_RULES = 2000


def lettering_alone(page: Any, scale: float) -> Image.Image:
    """A path that holds letters as well as lines stays, and so does paint, on which text may be white."""
    largest = _LARGEST_LETTER * max(page.get_size())
    paths = [item for item in placed_objects(page) if item.kind == pdfium.FPDF_PAGEOBJ_PATH]
    parts = [(number, part) for number, item in enumerate(paths) for part in subpaths(item)]
    owners, boxes = np.array([number for number, _ in parts], int), [Box.around(part) for _, part in parts]
    painted = [_is_painted(item) for item in paths]
    long = np.array([max(box.width, box.height) > largest for box in boxes], bool)
    lines = _of_the_grid(boxes, long)
    for at in np.flatnonzero(long):
        number, part = parts[at]
        lines[at] = not painted[number] or 2 * geometry.area(part) < THICKEST * geometry.length(part)
    # Letters are curved or cornered, and what else shares a path with lines is their ticks and dashes.
    letters = np.array([len(part) > 2 for _, part in parts], bool) & ~lines
    ruled = set(owners[lines].tolist()) - set(owners[letters].tolist())
    stems = Counter(owners[~lines].tolist())
    drawn = set(owners[long].tolist())
    with without([paths[number] for number in ruled if number in drawn or not stems[number]]):
        return render(page, scale)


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
