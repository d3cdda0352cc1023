"""A first look at a picture's text, before any line is erased: which way is up, and where the lettering is."""

import itertools
from collections import Counter

import cv2
import numpy as np
from PIL import Image

from ...scene import Box
from . import ocr
from .ink import INKED, Layers, Mask, Plane, grey_of, opened, spans, working_copy
from .patches import Patch, covered, detected
from .readings import BEYOND_DOUBT, MARGIN, SURE, Sighting, sighted, sure, view
from .spelling import FIGURE

MAX_VOTES = 20  # texts that are asked which way is up; more take time and change nothing
_CLEAR_VOTE = 0.6  # the difference in probability between a text's two ways up
FAINTEST = 0.2  # of full black; paler text is a watermark, or shows through from the other side
_WHITE_PRINT = 0.25  # of white; letters stand out from their ground by more, be they lighter or darker
_TWO_SIGNS = 1.25  # of its height; a shorter text shows no direction
SIGN_SHAPE, _SOLID = (1.15, 2.2), 0.75  # a sign is so many times as high as wide, and inks less of its box than this
_MAJORITY = 1.5  # a page is turned if that way has so many times the votes of the next
FEWEST_IN_LINE = 4  # a scale or a table has at least so many figures in one row or column
LABEL_GAP = 0.35  # of their height; labels above each other are so far apart, and the letters of a word less
FLATTEST_STACK = 0.45  # of their length; two lines of a short title are at least so high
TITLE_LINES = 3  # a title over a scale has at most so many lines


def clockwise_turn(image: Image.Image) -> int:
    """By how many degrees, 0, 90, 180 or 270, a picture must be turned so that most of its text stands upright.

    Short texts vote first: those are the tick labels, which are horizontal whatever the page's header does.
    """
    colours = working_copy(image)
    patches = [patch if patch.length >= patch.height else patch.turned(90) for patch in detected(colours)]
    patches.sort(key=lambda patch: patch.length / patch.height)
    voters = [patch for patch in patches if patch.length > _TWO_SIGNS * patch.height][:MAX_VOTES]
    votes = Counter({0: 0, 90: 0})
    for patch in voters:
        lines = {way: way.cut_from(colours, ocr.LINE_HEIGHT / way.height) for way in (patch, patch.turned(180))}
        as_found, reversed_ = map(ocr.way_up, lines.values())
        way = patch if as_found > reversed_ else patch.turned(180)
        # A lone digit is longer vertically than horizontally.
        if abs(as_found - reversed_) > _CLEAR_VOTE and len(ocr.read_line(lines[way]).text.strip()) > 1:
            votes[90 * round(way.angle / 90) % 360] += 1
    (turn, first), (_, second) = votes.most_common(2)
    # Tick labels of two digits are too square to vote, but the shapes of their digits tell.
    short = covered(patches[: min(MAX_VOTES, len(patches) // 2)], colours.shape[:2])
    lying, standing = lying_and_standing(short & (Layers.of(colours).ink > INKED)) if turn % 180 else (0, 0)
    return turn if first > max(_MAJORITY * second, 1) and lying >= standing else 0


def lying_and_standing(inked: Mask) -> tuple[int, int]:
    """How many signs are wider than high, and how many higher than wide. Dashes, which fill their boxes, are none."""
    wide, high, count = cv2.connectedComponentsWithStats(inked.astype(np.uint8))[2][1:, 2:].T
    shapes = (wide / high)[(np.minimum(wide, high) > 3) & (count < _SOLID * wide * high)]
    lying, standing = (((each > SIGN_SHAPE[0]) & (each < SIGN_SHAPE[1])).sum() for each in (shapes, 1 / shapes))
    return int(lying), int(standing)


def has_lined_up_text(image: Image.Image) -> bool:
    """Whether text stands in rows or columns, as on a chart or in a table, and on few photographs or drawings."""
    boxes = np.array([patch.box for patch in detected(working_copy(image))]).reshape(-1, 2, 2)
    middles, sizes = boxes.mean(axis=1), np.ptp(boxes, axis=1)
    in_line = np.abs(middles[:, None] - middles) < 0.4 * np.minimum(sizes[:, None], sizes)
    return bool(in_line.sum(axis=1).max(initial=0) >= FEWEST_IN_LINE)


def first_look(colours: Plane, ink: Plane | None = None) -> list[Sighting]:
    """Each line of text as it was printed. The networks cope with a grid behind it better than with holes in it.

    On a nearly blank picture they find hundreds, so where the `ink` is known, only those with some are read.
    """
    patches = (patch for patch in detected(colours) if ink is None or patch.cut_from(ink).max() > FAINTEST)
    return [each for patch in patches for each in _unstacked(sighted(patch, colours), colours)]


def _unstacked(sighting: Sighting, colours: Plane) -> list[Sighting]:
    """Short texts that stand close above each other are found as one: tick labels, or a title over its unit."""
    patch, whole = Patch.over(sighting.patch.box), sure(sighting.reading)
    upwards = bool(sighting.patch.angle)
    if sighting.patch.angle % 90 or patch.height < FLATTEST_STACK * patch.length:
        return [sighting]
    rows = _rows(patch, colours)
    if len(rows) < 2 or (upwards and whole > BEYOND_DOUBT and sighting.reading.text.isalpha()):
        return [sighting]
    gap = float(np.median([lower.top - upper.bottom for upper, lower in itertools.pairwise(rows)]))
    height = float(np.median([row.height for row in rows]))
    apart = gap >= LABEL_GAP * height
    if not apart and len(rows) > TITLE_LINES:
        return [sighting]
    parts = [patch.part(*row.grown(min(MARGIN * row.height, gap / 2))) for row in rows]
    labels = [Sighting(part, ocr.read_line(view(part, colours, 0.1, tight=True))) for part in parts]
    legible = [reading.text for _, reading in labels if sure(reading) > SURE]
    ticks = apart and sum(map(bool, map(FIGURE.fullmatch, legible))) >= max(2, 0.6 * len(labels))
    # The letters of a title that runs upwards are rows too, but each of one sign.
    lines = any(len(text) > 1 for text in legible) and (not upwards or whole < BEYOND_DOUBT)
    return labels if ticks or lines else [sighting]


def _rows(patch: Patch, colours: Plane) -> list[Box]:
    """The ink of each line of print in a patch, measured from its first corner, without an axis that runs past."""
    grey = grey_of(patch.cut_from(colours))
    ink = np.quantile(grey, 0.9, axis=0) - grey
    inked = ink > 0.4 * ink.max()
    rows = [(top, bottom, np.flatnonzero(inked[top:bottom].any(axis=0))) for top, bottom in spans(inked.any(axis=1))]
    return [Box(across[0], top, across[-1] + 1, bottom) for top, bottom, across in rows if bottom - top > 3]


def with_dark_print(colours: Plane, sightings: list[Sighting]) -> Plane:
    """The picture with dark letters in place of white ones on a coloured ground, as around a brochure's chart."""
    redrawn = colours.copy()
    for patch in (patch for patch, reading in sightings if sure(reading) > SURE):
        left, top, right, bottom = (max(round(side), 0) for side in patch.box)
        part = colours[top:bottom, left:right]
        darkest, usual, lightest = np.quantile(grey_of(part), (0.03, 0.5, 0.97))
        if lightest - usual > max(usual - darkest, _WHITE_PRINT) and usual > _WHITE_PRINT:
            light = ((grey_of(part) - usual) / (lightest - usual)).clip(0, 1)
            own = ~opened(light > 0.5, 1, round(1.5 * patch.height) | 1)  # the rest is the edge of a white chart
            redrawn[top:bottom, left:right][own] = (np.median(part, axis=(0, 1)) * (1 - light[..., None]))[own]
    return redrawn


def figure_height(sightings: list[Sighting], colours: Plane) -> float:
    """The usual height of the numbers, in pixels. It is infinite if there are too few of them for a scale."""
    patches = [patch for patch, reading in sightings if not patch.angle and FIGURE.fullmatch(reading.text)]
    heights = [max(row.height for row in rows) for patch in patches if (rows := _rows(patch, colours))]
    return float(np.median(heights)) if len(heights) >= FEWEST_IN_LINE else np.inf


def lettering(sightings: list[Sighting], shape: tuple[int, ...], fewest: int = 1) -> Mask:
    """Where the letters of legible text are, in lines of at least so many. They line up as gridlines and curves do."""
    boxes = []
    for patch, (text, chances, places) in sightings:
        # Dashes and markers read as a few of these letters, though seldom surely.
        ambiguous = len(text) < 2 or set(text) <= set("1IilT0OoA-–. ")
        least = BEYOND_DOUBT if ambiguous else SURE
        letters = [at for at, letter in enumerate(text) if letter.isalnum() and chances[at] > least]
        if len(letters) >= max(fewest, 0.5 * sum(map(str.isalnum, text))) and text != "1":
            margin = 0.22 if patch.angle % 90 else 0.08  # a slanted label lies close along its curve
            reach, top, bottom = np.array([0.35, margin, 1 - margin]) * patch.height
            boxes += [patch.part(x - reach, top, x + reach, bottom) for x in np.array(places)[letters] * patch.length]
    return covered(boxes, shape, 0)
