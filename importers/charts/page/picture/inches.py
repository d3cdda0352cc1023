"""Diameters in inches.

Read as one line, a stacked 9½ comes out as 91 and 12⅞ as 12, and the network is sure of it. So stacks and inch marks
are found by their shape, and only their digits are read.
"""

import re

import cv2
import numpy as np
from scipy import ndimage

from ...scene import Box, Word
from . import ocr
from .ink import INKED, Layers, Mask, Plane, grown
from .patches import Patch
from .readings import CLEAR, SURE, view

WHOLES = range(3, 30)  # inches; the impellers that are labelled with fractions
_FRACTIONS = [(top, bottom) for bottom in (2, 4, 8, 16) for top in range(1, bottom, 2)]
SIZES = {f"{whole}{top}{bottom}": f'{whole} {top}/{bottom}"' for whole in WHOLES for top, bottom in _FRACTIONS}
MAX_STACKS = 40  # each costs a reading; a chart has a handful
_HEIGHTS = (11, 70)  # pixels; a lower stack cannot be read, and a higher one is a drawing
_POSSIBLE, _LIKELY = 0.15, 0.5  # a stack this sure replaces bare digits at its place, and any other word


def with_inches(words: list[Word], layers: Layers) -> list[Word]:
    """The words with stacked fractions in place of their misreadings, and on a chart in inches, with blurred marks."""
    fractions = _fractions(layers)
    # A 4 has a bar too, so one stack must be beyond doubt before the blurred ones count.
    for fraction in fractions if any(fraction.confidence > CLEAR for fraction in fractions) else ():
        around = fraction.box.grown(0.3 * fraction.size)
        there = [word for word in words if around.holds(word.box.x, word.box.y) or word.box.holds(around.x, around.y)]
        if fraction.confidence > _LIKELY or all(re.fullmatch(r"\d{1,4}[^\d%]{0,2}", word.text) for word in there):
            words = [word for word in words if word not in there] + [fraction]
    if not any(re.search(r'\d"', word.text) and word.confidence > SURE for word in words):
        return words
    return [
        _marked(w, layers) if re.fullmatch(r"[\dBD]\d?\D?|\d\d?\.\d+", w.text) and not w.angle else w for w in words
    ]


def _marked(word: Word, layers: Layers) -> Word:
    """A number of inches, if the word ends in a blot that hangs at the top of its line."""
    patch = Patch.over(word.box)
    inked = patch.cut_from(layers.ink) > INKED
    low = np.flatnonzero(inked[round(0.6 * len(inked)) :].any(axis=0))
    if not len(low) or (word.confidence > SURE and word.text[-1] == '"'):
        return word
    end = int(low[-1]) + 1
    end += int(np.argmin(np.append(inked[:, end:].any(axis=0), False)))
    whole, mark = _inked(inked, 0, 0, end, len(inked)), _inked(inked, end, 0, inked.shape[1], len(inked))
    if not (0.25 < mark.width / whole.height < 0.9 and 0.25 < mark.height / whole.height < 0.7):
        return word
    text, sure = word.text, word.confidence
    if not re.search(r"\.\d", text):
        text, sure = ocr.read_as(_glyph(patch.part(*whole), layers), map(str, WHOLES))
    return Word(f'{text}"', word.box, colour=word.colour, confidence=sure)


def _fractions(layers: Layers) -> list[Word]:
    """Each whole number with a stack after it. One that cannot be read has a low confidence."""
    inked = layers.ink > INKED
    groups = ndimage.label(grown(inked, 5, 7), np.ones((3, 3)))[0] * inked
    words: list[Word] = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(groups), 1):
        height, width = rows.stop - rows.start, columns.stop - columns.start
        if _HEIGHTS[0] <= height <= _HEIGHTS[1] and 0.6 * height < width < 6 * height and len(words) < MAX_STACKS:
            parts = _parts(groups[rows, columns] == number)
            patches = [Patch.over(Box(*np.add(part, 2 * (columns.start, rows.start)) - 0.5)) for part in parts]
            if patches:
                digits, sure = ocr.read_as(np.hstack([_glyph(patch, layers) for patch in patches]), SIZES)
                whole = patches[0].box
                box = whole._replace(right=columns.stop - 0.5)
                words += [Word(SIZES[digits], box, confidence=sure)] * (sure > _POSSIBLE)
    return words


def _glyph(patch: Patch, layers: Layers) -> Plane:
    part = view(patch, layers.colours, 0.2, tight=True)
    size = max(round(part.shape[1] * ocr.LINE_HEIGHT / len(part)), 1), ocr.LINE_HEIGHT
    return np.asarray(cv2.resize(part, size), np.float32)


def _parts(inked: Mask) -> list[Box]:
    """The whole number, the numerator and the denominator, if the ink rises and drops at once and has a bar there."""
    height, width = inked.shape
    filled = inked.any(axis=0)
    tops = np.where(filled, inked.argmax(axis=0), height)
    bottoms = np.where(filled, height - inked[::-1].argmax(axis=0), 0)
    stack = np.flatnonzero((tops < 0.09 * height) | (bottoms > 0.91 * height))
    stack = stack[stack < stack[0] + 0.9 * height]
    start, stop = int(stack[0]), int(stack[-1]) + 1
    middle = slice(round(0.35 * height), round(0.65 * height) + 1)
    fill = inked[:, max(start - 1, 0) : stop + 1].mean(axis=1)
    bar = middle.start + int(fill[middle].argmax())
    over, under = bar - int(fill[bar - 1] > 0.8 * fill[bar]), bar + 1 + int(fill[bar + 1] > 0.8 * fill[bar])
    off_bar = np.asarray(np.delete(inked, np.s_[over:under], axis=0).any(axis=0))
    # The whole number ends at the last gap before the stack, or else where the stack begins.
    gaps = np.flatnonzero(~off_bar[: start + 1])
    split = int(gaps[-1]) if len(gaps) and gaps[-1] > start - 0.25 * height else start
    ends = np.flatnonzero(off_bar[:split])
    if fill[bar] < 0.75 or len(ends) < 0.15 * height:
        return []
    stop = min(stop + int(np.argmin(np.append(off_bar[stop:], False))), stop + round(0.12 * height), width)
    whole = _inked(inked, 0, 0, ends[-1] + 1, height)
    boxes = [whole, _inked(inked, split, 0, stop, over), _inked(inked, split, under, stop, height)]
    beside = 0.35 * height < whole.height < 0.8 * height and abs(whole.y - bar) < 0.2 * height
    return boxes if beside and min(box.height for box in boxes) >= 0.25 * height else []


def _inked(inked: Mask, left: int, top: int, right: int, bottom: int) -> Box:
    """The edges of the ink in a rectangle."""
    rows, columns = np.nonzero(inked[top:bottom, left:right])
    if not len(rows):
        return Box(left, top, left, top)
    return Box(left + columns.min(), top + rows.min(), left + columns.max() + 1, top + rows.max() + 1)
