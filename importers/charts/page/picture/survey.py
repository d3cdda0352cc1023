"""A first look at a picture's text, before any line is erased: which way is up, and where the lettering is."""

import itertools
import re
from collections import Counter

import numpy as np
from PIL import Image

from ...scene import Box
from . import ocr
from .ink import Mask, Plane, spans, working_copy
from .patches import Patch, covered, detected
from .readings import BEYOND_DOUBT, Sighting, sighted, sure, view

MAX_VOTES = 20
FEWEST_IN_LINE = 4
"""A scale or a table has at least so many figures in one row or column."""
LABEL_GAP = 0.35
"""Labels above each other are at least this share of their height apart. The letters of a word are closer."""
_FIGURE = re.compile(r"\d+([.,]\d+)?")


def clockwise_turn(image: Image.Image) -> int:
    """By how many degrees, 0, 90, 180 or 270, a picture must be turned so that most of its text stands upright.

    Short texts vote first: those are the tick labels, which are horizontal whatever the page's header does.
    """
    colours = working_copy(image)
    patches = [patch if patch.length >= patch.height else patch.turned(90) for patch in detected(colours)]
    patches = [patch for patch in patches if patch.length > 1.25 * patch.height]
    votes = Counter({0: 0, 90: 0})
    for patch in sorted(patches, key=lambda patch: patch.length / patch.height)[:MAX_VOTES]:
        lines = {way: way.cut_from(colours, ocr.LINE_HEIGHT / way.height) for way in (patch, patch.turned(180))}
        as_found, reversed_ = map(ocr.way_up, lines.values())
        way = patch if as_found > reversed_ else patch.turned(180)
        # A lone digit is longer vertically than horizontally.
        if abs(as_found - reversed_) > 0.6 and len(ocr.read_line(lines[way]).text.strip()) > 1:
            votes[90 * round(way.angle / 90) % 360] += 1
    (turn, first), (_, second) = votes.most_common(2)
    return turn if first > max(1.5 * second, 1) else 0


def has_lined_up_text(image: Image.Image) -> bool:
    """Whether text stands in rows or columns, as on a chart or in a table, and on few photographs or drawings."""
    boxes = np.array([patch.box for patch in detected(working_copy(image))]).reshape(-1, 2, 2)
    middles, sizes = boxes.mean(axis=1), np.ptp(boxes, axis=1)
    in_line = np.abs(middles[:, None] - middles) < 0.4 * np.minimum(sizes[:, None], sizes)
    return bool(in_line.sum(axis=1).max(initial=0) >= FEWEST_IN_LINE)


def first_look(colours: Plane) -> list[Sighting]:
    """Each line of text as it was printed. The networks cope with a grid behind it better than with holes in it."""
    return [each for patch in detected(colours) for each in _unstacked(sighted(patch, colours), colours)]


def _unstacked(sighting: Sighting, colours: Plane) -> list[Sighting]:
    """Tick labels that stand close above each other are found as one line of text that runs upwards."""
    patch = Patch.over(sighting.patch.box)
    if patch.height < 1.5 * patch.length or (sure(sighting.reading) > BEYOND_DOUBT and sighting.reading.text.isalpha()):
        return [sighting]
    rows = _rows(patch, colours)
    gaps = [lower.top - upper.bottom for upper, lower in itertools.pairwise(rows)]
    if not gaps or np.median(gaps) < LABEL_GAP * np.median([row.height for row in rows]):
        return [sighting]
    parts = [patch.part(*row.grown(min(0.25 * row.height, np.median(gaps) / 2))) for row in rows]
    labels = [Sighting(part, ocr.read_line(view(part, colours, 0.1, tight=True))) for part in parts]
    figures = sum(bool(_FIGURE.fullmatch(reading.text)) and sure(reading) > 0.8 for _, reading in labels)
    return labels if figures >= max(2, 0.6 * len(labels)) else [sighting]


def _rows(patch: Patch, colours: Plane) -> list[Box]:
    """The ink of each line of print in a patch, measured from its first corner, without an axis that runs past."""
    grey = patch.cut_from(colours).mean(axis=2)
    ink = np.quantile(grey, 0.9, axis=0) - grey
    inked = ink > 0.4 * ink.max()
    rows = [(top, bottom, np.flatnonzero(inked[top:bottom].any(axis=0))) for top, bottom in spans(inked.any(axis=1))]
    return [Box(across[0], top, across[-1] + 1, bottom) for top, bottom, across in rows if bottom - top > 3]


def figure_height(sightings: list[Sighting], colours: Plane) -> float:
    """The usual height of the numbers, in pixels. It is infinite if there are too few of them for a scale."""
    patches = [patch for patch, reading in sightings if not patch.angle and _FIGURE.fullmatch(reading.text)]
    heights = [max(row.height for row in rows) for patch in patches if (rows := _rows(patch, colours))]
    return float(np.median(heights)) if len(heights) >= FEWEST_IN_LINE else np.inf


def lettering(sightings: list[Sighting], shape: tuple[int, ...], fewest: int = 1) -> Mask:
    """Where the letters of legible text are, in lines of at least so many. They line up as gridlines and curves do."""
    boxes = []
    for patch, (text, chances, places) in sightings:
        # Dashes and markers read as a few of these letters, though seldom surely.
        ambiguous = len(text) < 2 or set(text) <= set("1IilT0OoA-–. ")
        least = BEYOND_DOUBT if ambiguous else 0.8
        letters = [at for at, letter in enumerate(text) if letter.isalnum() and chances[at] > least]
        if len(letters) >= max(fewest, 0.5 * len(text)) and text != "1":
            margin = 0.22 if patch.angle % 90 else 0.08  # a slanted label lies close along its curve
            reach, top, bottom = np.array([0.35, margin, 1 - margin]) * patch.height
            boxes += [patch.part(x - reach, top, x + reach, bottom) for x in np.array(places)[letters] * patch.length]
    return covered(boxes, shape, 0)
