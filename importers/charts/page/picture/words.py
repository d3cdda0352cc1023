"""The words of a picture: where exactly they are once its lines are taken out, and what they say."""

import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...scene import Box, Word
from . import ocr
from .inches import with_inches
from .ink import INKED, Layers, Plane
from .patches import Patch, completed, covered, hugging, overlooked
from .readings import CLEAR, SURE, Sighting, bare_strokes, best_reading, sure
from .spelling import certainty, is_one_name, phrases, pieces, tidied, with_diameter_signs, with_usual_signs
from .survey import first_look

WIDEST_SPACE = 1.6
"""In letters' heights. A space in a name that is set in a typewriter's face is nearly so wide."""
LEGIBLE = 0.4
"""A word that is less sure than this is dropped, unless it may be a label or title, which must be reported."""
SPECK = 7
"""In pixels. A lone letter is at least so high."""
FIRST_SIGHT = 0.75
"""A line whose letters are less sure than this on average is sought again with the lines erased."""
_FAINTEST = 0.2  # of full black; paler text is a watermark, or shows through from the other side
_CERTAIN = 0.95  # a letter this sure is there, even where its ink was erased with a line
_INCOMPLETE = 0.7  # of its confidence is left to a reading that missed some of its word's ink

_Part = tuple[Patch, ocr.Reading | None]


def find_words(sightings: list[Sighting], original: Layers, cleaned: Layers) -> list[Word]:
    """The words of the `first_look`, each fitted to its ink in `cleaned`, and then those that the lines had hidden."""
    legible = [
        sighting
        for sighting in sightings
        if np.mean(sighting.reading.chances or 0) > FIRST_SIGHT
        and sighting.patch.cut_from(original.ink).max() > _FAINTEST
    ]
    parts = _whole([part for sighting in legible for part in _parted(sighting, cleaned.ink)], cleaned.ink)
    rest = cleaned.without(covered([patch for patch, _ in parts], cleaned.ink.shape))
    hidden = [part for sighting in first_look(rest.colours) for part in _parted(sighting, rest.ink)]
    parts = _whole(parts + [(patch, None) for patch, _ in hidden], cleaned.ink)
    read = [best_reading(*part, original.colours, cleaned.colours) for part in parts]
    found = {sighting.patch: list(filter(_is_legible, _words(*sighting, cleaned))) for sighting in read}
    for patch in overlooked(cleaned.ink, [patch for patch, words in found.items() if words]):
        blot = best_reading(patch, None, original.colours, cleaned.colours)
        if len(blot.reading.text) > 1 or sure(blot.reading) > SURE:  # a dash reads as one letter
            found[patch] = list(filter(_is_legible, _words(*blot, cleaned)))
    words = [word for word in with_inches([*itertools.chain(*found.values())], cleaned) if _is_legible(word)]
    return phrases(with_usual_signs(with_diameter_signs(words)))


def _is_legible(word: Word) -> bool:
    return word.confidence > LEGIBLE or bool(re.search(r"\d.|.\d|(?:[A-Za-z].*){3}", word.text))


def _whole(parts: Sequence[_Part], ink: Plane) -> list[_Part]:
    """The parts with the letters that adjoin them, and one for those that overlap. What has grown is less sure."""
    kept: dict[Box, _Part] = {}
    for patch, reading in parts:
        whole = completed(patch, ink)
        box = whole.box
        for other in [other for other in kept if other.left < box.right - 2 and box.left < other.right - 2]:
            if joined := whole.merged(kept[other][0]):
                whole, box, (patch_before, read_before) = joined, joined.box, kept.pop(other)
                patch, reading = (patch, reading) if reading else (patch_before, read_before)
        if reading and whole.length > patch.length + 0.3 * patch.height:
            reading = reading._replace(chances=tuple(_INCOMPLETE * chance for chance in reading.chances))
        kept[box] = whole, reading
    return list(kept.values())


def _parted(sighting: Sighting, ink: Plane) -> Iterator[_Part]:
    """A line of text parted at the wide gaps in its ink, each part with the letters that were read there."""
    patch, (text, chances, places) = sighting
    along = np.array(places) * patch.length
    certain = [at for at, sign in enumerate(text) if (sign.isalnum() or sign == "/") and chances[at] > _CERTAIN]
    if len(certain) < 2:  # a scrap of line reads surely as a lone letter or a 1, and seldom as another digit
        certain = [0] * bool(re.fullmatch("[02-9]", text) and chances[0] > CLEAR)
    extents = hugging(patch, ink, along[certain].tolist())
    owners = np.searchsorted([(a.right + b.left) / 2 for a, b in itertools.pairwise(extents)], along)
    groups: list[tuple[Box, list[int]]] = []
    for number, extent in enumerate(extents):
        letters = np.flatnonzero(owners == number).tolist()
        near = groups and extent.left - groups[-1][0].right < WIDEST_SPACE * extent.joined(groups[-1][0]).height
        if near and is_one_name(*("".join(text[at] for at in part) for part in (groups[-1][1], letters))):
            before = groups.pop()
            extent, letters = extent.joined(before[0]), before[1] + letters
        groups.append((extent, letters))
    for extent, letters in groups:
        # What is read beyond the ink was a tick, a gridline or a marker, unless it is a letter and very near.
        beyond = np.maximum(extent.left - along, along - extent.right)
        reach = [0.4 * extent.height if re.match(r"[^\W1I_]|[%\])]", sign) else 1 for sign in text]
        kept = [at for at in letters if text[at] != " " and beyond[at] < reach[at]]
        own = slice(kept[0], kept[-1] + 1) if kept else slice(0)
        shares = (along[own] - extent.left + 0.3 * extent.height) / (extent.width + 0.6 * extent.height)
        yield patch.part(*extent), ocr.Reading(text[own], chances[own], tuple(shares.tolist())) if kept else None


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
        part = patch.part(left, 0, right, patch.height)
        if len(parts) > 1:
            inked = levels[:, max(round(left), 0) : max(round(right), 0)] > INKED * levels.max()
            rows, columns = np.nonzero(inked)
            if len(rows):
                part = patch.part(left + columns.min(), rows.min(), left + columns.max() + 1, rows.max() + 1)
        confidence = certainty(reading.text[start:stop], reading.chances[start:stop])
        text = tidied(reading.text[start:stop])
        if re.fullmatch(r"[Il|i]{1,3}", text):
            count = bare_strokes(part, layers.ink)
            confidence = CLEAR if count in (2, 3) else confidence * (count == len(text) or text == "l")
            text = "I" * count if count in (2, 3) else text
        scrap = part.length > 2.5 * part.height or part.height < SPECK or bool(part.angle % 90)
        if len(text) > scrap:  # a scrap of line reads as one letter
            yield Word(text, part.box, patch.angle, (red, green, blue), confidence)
