"""The words of a picture: where exactly they are once its lines are taken out, and what they say."""

import dataclasses
import itertools
import re
from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from ...scene import Box, Word
from . import ocr
from .inches import with_inches
from .ink import INKED, Layers, Plane, slant
from .patches import Patch, completed, covered, hugging, overlooked
from .readings import CLEAR, DOUBTFUL, SURE, Sighting, bare_strokes, best_reading, sure
from .spelling import certainty, is_one_name, phrases, pieces, tidied, with_diameter_signs, with_usual_signs
from .survey import FAINTEST, first_look

WIDEST_SPACE = 1.6  # letters' heights; a space in a name that is set in a typewriter's face is nearly so wide
LEGIBLE = 0.4  # a less sure word is dropped, unless it may be a label or a title, which must be reported
SPECK = 7  # pixels; a lone letter is at least so high
FIRST_SIGHT = 0.75  # less sure text is sought again with the lines erased, but for a digit, which may be missed
_CERTAIN = 0.95  # a letter this sure is there, even where its ink was erased with a line
_THINNEST_SIGN, _SLASH_WIDTH = 0.25, 0.4  # of its height; the widths of a 1 and of a slash
_SLASH_SLANT = 0.1  # of its height; a slash leans by more, and an upright 1 by less
_ASTRAY = 0.4  # of its height; the network places a letter so far from its ink
_SOLID = 0.85  # of its convex hull; a blot that is fuller has not the arms of a letter
_SAME_TYPE = 0.15  # the share by which two letters of one type differ in height

_Part = tuple[Patch, ocr.Reading | None]


def find_words(sightings: list[Sighting], original: Layers, cleaned: Layers, zoom: float) -> list[Word]:
    """The words of the `first_look`, each fitted to its ink in `cleaned`, and then those that the lines had hidden."""
    inked = (sighting for sighting in sightings if sighting.patch.cut_from(original.ink).max() > FAINTEST)
    legible = [s for s in inked if np.mean(s.reading.chances or 0) > FIRST_SIGHT or s.reading.text in [*"023456789"]]
    parts = _whole([part for sighting in legible for part in _parted(sighting, cleaned.ink)], cleaned.ink)
    rest = cleaned.without(covered([patch for patch, _ in parts], cleaned.ink.shape))
    hidden = [part for sighting in first_look(rest.colours, rest.ink) for part in _parted(sighting, rest.ink)]
    parts = _whole(parts + [(patch, None) for patch, _ in hidden], cleaned.ink)
    read = [best_reading(*part, original, cleaned, zoom) for part in parts]
    found = {sighting.patch: list(filter(_is_legible, _words(*sighting, cleaned))) for sighting in read}
    blots = overlooked(cleaned.ink, [patch for patch, words in found.items() if words])
    for patch in (patch for patch in blots if patch.length >= _THINNEST_SIGN * patch.height):
        blot = best_reading(patch, None, original, cleaned, zoom)
        if len(blot.reading.text) > 1 or sure(blot.reading) > SURE:  # a dash reads as one letter
            found[patch] = list(filter(_is_legible, _words(*blot, cleaned)))
    words = [word for word in with_inches([*itertools.chain(*found.values())], cleaned) if _is_legible(word)]
    return phrases(with_usual_signs(with_diameter_signs(_with_bare_strokes(words, blots, cleaned.ink))))


def _with_bare_strokes(words: list[Word], blots: list[Patch], ink: Plane) -> list[Word]:
    """A lone stroke is a Roman one where the page has a II, and a leaning 1 is a slash where it has labels like /18."""
    romans = [word.size for word in words if word.text == "II"]
    for blot in blots + [Patch.over(word.box) for word in words if word.text == "1"] if romans else ():
        if abs(blot.height / romans[0] - 1) < _SAME_TYPE and bare_strokes(blot, ink) == 1:
            words = [w for w in words if not w.box.holds(blot.x, blot.y)] + [Word("I", blot.box, confidence=CLEAR)]
    for at, word in enumerate(words) if any(re.fullmatch(r"/\d+", word.text) for word in words) else ():
        first = Patch.over(word.box._replace(right=word.box.left + _SLASH_WIDTH * word.size)).cut_from(ink)
        if re.fullmatch(r"1\d+", word.text) and slant(first * (first > INKED)) > _SLASH_SLANT:
            words[at] = dataclasses.replace(word, text=f"/{word.text[1:]}")
    return words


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
            reading = reading._replace(chances=tuple(DOUBTFUL * chance for chance in reading.chances))
        kept[box] = whole, reading
    return list(kept.values())


def _parted(sighting: Sighting, ink: Plane) -> Iterator[_Part]:
    """A line of text parted at the wide gaps in its ink, each part with the letters that were read there."""
    patch, (text, chances, places) = sighting
    along = np.array(places) * patch.length
    signs = r"[^\W_]|/" + r"|(?<=\w)-(?=\w)" * bool(re.search("[A-Z]", text))  # a gridline hides the hyphen of a name
    certain = [sign.start() for sign in re.finditer(signs, text) if chances[sign.start()] > _CERTAIN]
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
        close = [at for at in letters if text[at] != " " and beyond[at] < _ASTRAY * extent.height]
        kept = [at for at in close if beyond[at] < 1 or re.match(r"[^\W1I_]|[%\])]", text[at])]
        trust = DOUBTFUL if any(text[at] != "-" for at in {*close} - {*kept}) else 1
        own = slice(kept[0], kept[-1] + 1) if kept else slice(0)
        shares = (along[own] - extent.left + 0.3 * extent.height) / (extent.width + 0.6 * extent.height)
        reading = ocr.Reading(text[own], tuple(trust * chance for chance in chances[own]), tuple(shares.tolist()))
        yield patch.part(*extent), reading if kept else None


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
        scrap = scrap or (bool(re.fullmatch(r"[^\W\dABDIOPQRl]", text)) and _solidity(part, layers.ink) > _SOLID)
        if len(text) > scrap:  # a scrap of line reads as one letter
            yield Word(text, part.box, patch.angle, (red, green, blue), confidence)


def _solidity(patch: Patch, ink: Plane) -> float:
    """The share of its convex hull that the largest blot in a patch fills."""
    levels = patch.padded(1, 1).cut_from(ink, zoom=4)
    inked = (levels > 0.6 * levels.max()).astype(np.uint8)
    outlines = cv2.findContours(inked, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    blot = max(outlines, key=cv2.contourArea, default=None)
    return 1.0 if blot is None else cv2.contourArea(blot) / max(cv2.contourArea(cv2.convexHull(blot)), 1)
