"""Rings: those that hold a curve's number or letter, and the empty ones that mark its points."""

import re
from typing import NamedTuple

import cv2
import numpy as np
from scipy import ndimage

from .....core.arrays import Floats
from ...scene import Box, Word
from . import ocr
from .ink import Layers, Mask, Plane, at, blots, grey_of, opened
from .patches import Patch
from .readings import CLEAR, Sighting, bare_strokes, sure, view
from .survey import lettering

WIDTHS = (5, 60)  # pixels across the hole, from a marker's to that around a label
MAX_RINGS = 200  # each costs a reading; a chart has a few dozen
_PAPER = 0.4  # of full black; what is paler belongs to the hole
_WIDEST_RIM = 5  # pixels; a hole in anything thicker is no ring
_LARGEST_BOWL = 6  # pixels; the radius of the hole in a digit
_OVAL = 0.08  # the share by which a circle in a picture may be out of round
_DARK_DISC, _SMALLEST_DISC = 0.6, 13  # of white, under which a disc is dark, and in pixels
_TAG_HEIGHT, _TAG_INK = 0.35, 0.25  # of a disc; its label is higher than the first, and covers less than the second
_CROSSED = 0.3  # of its edge at most borders on a curve or the grid
_WORD = 4  # letters; in a text of so many, a round hole is that of an O
_CIRCLE = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 40)])


class Ring(NamedTuple):
    """`inner` is the radius of its hole and `outer` that of its rim. `text` is around the ink inside, if it has any."""

    x: float
    y: float
    inner: float
    outer: float
    text: Box | None

    @property
    def notch(self) -> Floats:
        return np.array([[self.x, self.y - 4], [self.x, self.y + 4]])


def with_discs_as_rings(colours: Plane, sightings: list[Sighting]) -> Plane:
    """The picture with a ring around a dark label in place of each dark disc with a light one."""
    grey = grey_of(colours)
    dark = grey < _DARK_DISC
    circle = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (_SMALLEST_DISC, _SMALLEST_DISC))
    solid = cv2.morphologyEx((~opened(~dark, _WIDEST_RIM, _WIDEST_RIM)).astype(np.uint8), cv2.MORPH_OPEN, circle) > 0
    solid &= ~lettering(sightings, dark.shape, 2)  # a bold e is round too
    for box in blots(solid):
        disc, (height, width) = solid[box], solid[box].shape
        if abs(height - width) > 1 + _OVAL * width or abs(disc.mean() - np.pi / 4) > _OVAL or width > WIDTHS[1]:
            continue
        middle, label = (box[1].start + (width - 1) / 2, box[0].start + (height - 1) / 2), disc > dark[box]
        rim, around = (at(dark, middle + _CIRCLE * (width / 2 + off)).mean() for off in (-1.5, 1.5))
        if rim > 1 - _OVAL and around < _CROSSED and label.any(axis=1).mean() > _TAG_HEIGHT and label.mean() < _TAG_INK:
            inside = np.hypot(*(np.indices(disc.shape).T - np.subtract(disc.shape, 1) / 2).T) < width / 2 - 2
            colours[box][inside] = ((1 - grey[box][inside]) / (1 - np.median(grey[box][inside]))).clip(0, 1)[:, None]
    return colours


def find_rings(layers: Layers, sightings: list[Sighting]) -> list[Ring]:
    """Round holes in the ink, with a thin rim, but for those of the letters in a text."""
    in_text = lettering(sightings, layers.ink.shape, _WORD)
    holes = ndimage.label(layers.ink < _PAPER)[0]
    rings = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(holes), 1):
        height, width = rows.stop - rows.start, columns.stop - columns.start
        if not WIDTHS[0] <= width <= WIDTHS[1] or abs(height - width) > 1 + _OVAL * width:
            continue
        hole = holes[rows, columns] == number
        down, across = np.ogrid[:height, :width]
        radii, inner = np.hypot(down - (height - 1) / 2, across - (width - 1) / 2), (height + width) / 4
        if hole[radii > inner + 0.6].any() or hole[(radii < inner - 0.6) & (radii > inner - 2)].mean() < 0.85:
            continue
        x, y = (columns.start + columns.stop - 1) / 2, (rows.start + rows.stop - 1) / 2
        around = cv2.warpPolar(layers.ink, (round(inner) + 8, 24), (x, y), round(inner) + 8, cv2.INTER_LINEAR)
        rim = int((np.median(around, axis=0)[int(inner) :] > 0.25).sum())
        inside = np.argwhere((layers.ink[rows, columns] > _PAPER) & (radii < inner - 1.5))[:, ::-1]
        text = Box.around(inside + np.array([columns.start, rows.start])).grown(0.5) if len(inside) else None
        legible = text is None or text.height > 0.3 * height > 3.5
        if rim <= _WIDEST_RIM and legible and not in_text[round(y), round(x)]:
            rings.append(Ring(x, y, inner, inner + rim + 1, text))
    return rings[:MAX_RINGS]


def on_lines(rings: list[Ring], lines: Mask) -> list[Ring]:
    """The empty rings that a line runs through, or if they are too large for the bowl of a digit, up to."""
    empty = {ring: (ring.outer + 2) * (ring.inner > _LARGEST_BOWL) for ring in rings if not ring.text}
    return [ring for ring, reach in empty.items() if at(lines, (ring.x, ring.y) + _CIRCLE * reach).any()]


def discs(rings: list[Ring], shape: tuple[int, ...]) -> Mask:
    canvas = np.zeros(shape, np.uint8)
    for ring in rings:
        cv2.circle(canvas, (round(8 * ring.x), round(8 * ring.y)), round(8 * ring.outer), (1,), cv2.FILLED, shift=3)
    return canvas > 0


def ringed_words(rings: list[Ring], layers: Layers) -> list[Word]:
    """What the rings hold. A bare stroke is a Roman one where another ring has two or three."""
    boxes = [ring.text for ring in rings if ring.text]
    strokes = [bare_strokes(Patch.over(box), layers.ink) for box in boxes]
    words = []
    for box, count in zip(boxes, strokes, strict=True):
        reading = ocr.read_line(view(Patch.over(box), layers.colours, tight=True))
        if count and max(strokes) > 1:
            words.append(Word("I" * count, box, confidence=CLEAR))
        elif re.fullmatch(r"\w{1,4}", text := reading.text.strip()):
            words.append(Word(text, box, confidence=sure(reading)))
        else:
            words.append(Word("?", box, confidence=0))
    return words
