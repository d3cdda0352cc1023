"""A first, coarse look at a picture's text, before any line is erased: which way is up, and where the lettering is."""

from collections import Counter

import numpy as np
from PIL import Image

from . import ocr
from .ink import Mask, Plane, working_copy
from .patches import Patch, detected

SIDE = 1280
"""Text is sought in a copy with this many pixels on its longer side."""

MAX_LINES = 150
MAX_VOTES = 30


def clockwise_turn(image: Image.Image) -> int:
    """By how many degrees, 0, 90, 180 or 270, a picture must be turned so that most of its text stands upright.

    Short texts vote first: those are the tick labels, which are level on a chart whatever its page's header does.
    """
    colours = working_copy(image)
    patches = [patch if patch.length >= patch.height else patch.turned(90) for patch in _text(colours)]
    patches = [patch for patch in patches if patch.length > 1.25 * patch.height]
    votes = Counter({0: 0, 90: 0})
    for patch in sorted(patches, key=lambda patch: patch.length / patch.height)[:MAX_VOTES]:
        as_found, reversed_ = (ocr.way_up(_line(way, colours)) for way in (patch, patch.turned(180)))
        way = patch if as_found > reversed_ else patch.turned(180)
        # A lone digit is longer upright than level.
        if abs(as_found - reversed_) > 0.6 and len(ocr.read_line(_line(way, colours)).text.strip()) > 1:
            votes[90 * round(way.angle / 90) % 360] += 1
    (turn, first), (_, second) = votes.most_common(2)
    return turn if first > max(1.5 * second, 1) else 0


def _line(patch: Patch, colours: Plane) -> Plane:
    return patch.cut_from(colours, ocr.LINE_HEIGHT / patch.height)


def lettering(colours: Plane) -> Mask:
    """Where the letters of whole lines of legible text are. They line up as rules and curves do."""
    mask = np.zeros(colours.shape[:2], np.uint8)
    long = [patch for patch in _text(colours) if patch.length > max(40, 2 * patch.height)]
    for patch in sorted(long, key=lambda patch: -patch.length)[:MAX_LINES]:
        reading = ocr.read_line(_line(patch, colours))
        letters = [at for at, letter in enumerate(reading.text) if letter.isalnum() and reading.chances[at] > 0.8]
        if len(letters) >= max(4, 0.6 * len(reading.text)) and len({reading.text[at] for at in letters}) > 2:
            for middle in np.array(reading.places)[letters] * patch.length:
                reach = 0.4 * patch.height
                patch.part(middle - reach, middle + reach, 0.08 * patch.height, 0.92 * patch.height).fill(mask)
    return mask > 0


def _text(colours: Plane) -> list[Patch]:
    return detected(colours, SIDE / max(colours.shape))
