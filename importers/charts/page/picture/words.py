"""The words of a picture whose lines have been taken out: where they are, which way they run and what they say."""

import re
from collections.abc import Iterator

import numpy as np

from ...scene import Word
from . import ocr
from .inches import with_inches
from .ink import Layers
from .patches import Patch, find_patches
from .readings import bare_strokes, best_reading
from .spelling import certainty, phrases, pieces, tidied, with_diameter_signs


def find_words(found: list[Patch], original: Layers, cleaned: Layers) -> list[Word]:
    """The words at the places `found` in `cleaned`. Those that are hard to read there are tried in `original` too."""
    words: list[Word] = []
    for patch in find_patches(found, cleaned.ink):
        words += _words(*best_reading(patch, original.colours, cleaned.colours), cleaned)
    words = with_inches(words, cleaned)
    return phrases(with_diameter_signs([word for word in words if word.confidence > 0.4 or _like_a_label(word)]))


def _like_a_label(word: Word) -> bool:
    """An illegible label is kept, so that it can be reported."""
    return len(word.text) > 1 and any(letter.isdigit() for letter in word.text)


def _words(patch: Patch, reading: ocr.Reading, layers: Layers) -> Iterator[Word]:
    """One word, or several where tick labels and a title have run together."""
    levels = patch.cut_from(layers.ink)
    darkest = patch.cut_from(layers.colours)[levels >= 0.9 * levels.max()].clip(0, 1)
    red, green, blue = darkest.mean(axis=0).tolist() if len(darkest) else (0.0, 0.0, 0.0)
    margin = 0.3 * patch.height
    places = [place * (patch.length + 2 * margin) - margin for place in reading.places]
    parts = pieces(reading.text)
    for number, (start, stop) in enumerate(parts):
        left = (places[parts[number - 1][1] - 1] + places[start]) / 2 if number else 0.0
        right = (places[stop - 1] + places[parts[number + 1][0]]) / 2 if number + 1 < len(parts) else patch.length
        part = patch.part(left, right, 0, patch.height)
        if len(parts) > 1:
            inked = levels[:, max(round(left), 0) : max(round(right), 0)] > 0.45 * levels.max()
            rows, columns = np.nonzero(inked)
            if len(rows):
                part = patch.part(left + columns.min(), left + columns.max() + 1, rows.min(), rows.max() + 1)
        sure = certainty(reading.text[start:stop], reading.chances[start:stop])
        text = tidied(reading.text[start:stop])
        if re.fullmatch(r"[Il|i]{1,3}", text):
            count = bare_strokes(part, layers.ink)
            text, sure = ("I" * count, 0.9) if count in (2, 3) else (text, sure * (count == len(text) or text == "l"))
        if len(text) > (part.length > 2.5 * part.height):  # a scrap of line reads as one letter
            yield Word(text, part.box, patch.angle, (red, green, blue), sure)
