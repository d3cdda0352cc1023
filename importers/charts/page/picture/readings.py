"""What one patch of text says: read as it was printed, and where that leaves a doubt, with the lines taken out."""

import math
import re
from typing import NamedTuple

import cv2
import numpy as np

from . import ocr
from .ink import Plane, spans
from .patches import Patch
from .spelling import certainty, tidied

SURE = 0.8
"""A reading this sure is taken for text. Scraps of line seldom read so well."""
CLEAR = 0.9
"""One this sure is taken for text even if it is short, and needs no third reading."""
MARGIN = 0.25
"""In letters' heights. The network reads best with so much paper around a line."""
BEYOND_DOUBT = 0.98
"""A reading this sure needs no second one, unless it is a name or a unit, or a line runs through its digits."""
FALLIBILITY = 0.1
"""Added to every reading's own doubt, since the network can be sure and wrong."""
WEAR = 0.25
"""Added again for a reading of erased print, and for one that only lacks thin signs which another reading has."""
LETTER_WIDTH = 0.6
"""In letters' heights. Narrower type is stretched to this, or the network has too few steps for its letters."""
WIDEST_LETTER = 1.0
"""In letters' heights. More ink than this for each letter means that one was passed over."""
_MAX_STRETCH = 1.6  # beyond it, letters lose their shapes
_ERASED = 0.3  # of full black; where a patch changed by more, a line ran through it
_WORN = {" ": " ?", "/": "[/17]?", ".": r"\.?", "-": "[-.]?"}


class Sighting(NamedTuple):
    """A patch that is turned the way its text runs, and what was read there."""

    patch: Patch
    reading: ocr.Reading


def view(patch: Patch, colours: Plane, margin: float = MARGIN, *, tight: bool = False) -> Plane:
    """A patch in a margin of plain paper, at the size that the network reads. A `tight` one has ink next to it."""
    zoom = max(ocr.LINE_HEIGHT / (patch.height * (1 + 2 * margin)), 1.0)
    near = min(0.3 if tight else 1.5, margin * patch.height)
    part = patch.padded(near, near).cut_from(colours, zoom)
    more = round((margin * patch.height - near) * zoom)
    rim = np.sort(np.concatenate([part[0], part[-1], part[:, 0], part[:, -1]]), axis=0)
    paper = rim[int(len(rim) * (0.9 if tight else 0.5))].tolist()
    framed = cv2.copyMakeBorder(part, more, more, more + 4, more + 4, cv2.BORDER_CONSTANT, value=paper)
    return np.asarray(framed, np.float32)


def sure(reading: ocr.Reading) -> float:
    return certainty(reading.text, reading.chances)


def sighted(patch: Patch, colours: Plane, *, hugged: bool = False) -> Sighting:
    """The likeliest way up, and its reading. A patch that has `hugged` its ink is given a margin."""
    tried = []
    for way in _ways_up(patch):
        line = view(way, colours) if hugged else way.cut_from(colours, max(ocr.LINE_HEIGHT / way.height, 1.0))
        tried.append(Sighting(way, ocr.read_line(line)))
        if sure(tried[-1].reading) >= BEYOND_DOUBT and (len(tried[-1].reading.text) > 2 or not patch.angle):
            break
    return max(tried, key=_merit)


def best_reading(patch: Patch, first: ocr.Reading | None, original: Plane, cleaned: Plane) -> Sighting:
    """The reading that most views of a patch agree on. Its confidence is lowered by those that disagree.

    Erasing a line may take part of a digit with it, and leaving it may add one. `first` is of the untouched picture.
    """
    erased = np.abs(patch.cut_from(original) - patch.cut_from(cleaned)).max() > _ERASED
    letters = len(first.text) if first else 0
    if first and sure(first) >= BEYOND_DOUBT and patch.length < WIDEST_LETTER * letters * patch.height:
        needs_check = re.search(r"\d", first.text) and (erased or re.search("[A-Z]", first.text))
        if not (needs_check or re.search("[][(/]", first.text)):
            return Sighting(patch, first)
    stretch = min(max(LETTER_WIDTH * letters * patch.height / patch.length, 1.0), _MAX_STRETCH)
    if first and (sure(first) > SURE or letters > 4):
        second = ocr.read_line(view(patch, cleaned), stretch)
    else:
        patch, second = sighted(patch, cleaned, hugged=True)
    readings = [second, first] if first else [second]
    agreed = len(set(map(_plain, readings))) == 1 and (first or not erased)
    if not agreed or max(map(sure, readings)) < CLEAR:
        readings.append(ocr.read_line(view(patch, original, 0.35), 1.25 * stretch))
    if not second.text.startswith("-"):  # then a dash in the others is a piece of gridline
        readings = [ocr.Reading(r.text[1:], r.chances[1:], r.places[1:]) if r.text[:1] == "-" else r for r in readings]
    return Sighting(patch, voted(readings, bool(erased)))


def voted(readings: list[ocr.Reading], erased: bool = False) -> ocr.Reading:
    """The text with the best odds over all readings, of which the first may be of `erased` print.

    Each letter is as sure as it was ever read, times those odds.
    """
    texts = list(map(_plain, readings))
    for text in [text for text in texts if re.fullmatch(r'ø\d{3}|[\d.]+["%]', text)]:
        # Readings of one figure agree, even if its sign is lost or blurred in some.
        unsigned = rf"[\D6]?{text[1:]}" if text[0] == "ø" else re.escape(text[:-1])
        texts = [text if re.fullmatch(unsigned, own) else own for own in texts]
    for text in [text for text in texts if erased and re.fullmatch(r"\d+0", text)]:
        # An axis that touches a last 0 makes a letter of it.
        texts = [text if re.fullmatch(f"{text[:-1]}[cdq]", own) else own for own in texts]
    votes = [(own, sure(readings[at]), erased and not at) for at, own in enumerate(texts)]
    odds = {}
    for text, _, _ in votes:
        worn = "".join(_WORN.get(sign, re.escape(sign) + "?" * (not any(map(str.isdigit, text)))) for sign in text)
        worn = re.sub(r"(?<=[a-z])q", "[qo0]", worn)
        odds[text] = max(chance for own, chance, _ in votes if own == text) ** 2 * math.prod(
            1 - chance + FALLIBILITY + WEAR * (damaged + bool(re.fullmatch(worn, own)))
            for own, chance, damaged in votes
            if own != text
        )
    text = max(odds, key=lambda text: (bool(text), odds[text]))
    # The network drops a space more often than it makes one up.
    best = max((r for r in readings if _plain(r) == text), key=lambda r: sure(r) + 0.1 * tidied(r.text).count(" "))
    alike = (r for r, own in zip(readings, texts, strict=True) if own == text and len(r.text) == len(best.text))
    chances = np.max([reading.chances for reading in alike], axis=0)
    return best._replace(chances=tuple((chances * odds[text] / (sum(odds.values()) + 1e-9)).tolist()))


def bare_strokes(patch: Patch, ink: Plane) -> int:
    """How many plain vertical strokes a patch holds, if it holds nothing else. The network reads III as I or II."""
    levels = patch.cut_from(ink)
    inked = levels > 0.5 * levels.max()
    full, some = inked.mean(axis=0) > 0.8, inked.mean(axis=0) > 0.15
    return 0 if (some & ~full).any() else len(spans(full))


def _ways_up(patch: Patch) -> list[Patch]:
    if patch.angle == 0:
        return [patch, patch.turned(90)] if patch.height > 1.15 * patch.length else [patch]
    if abs(patch.angle) == 90:
        upwards = patch.turned(90 - round(patch.angle))
        return [upwards.turned(-90)] * bool(patch.length < 2.5 * patch.height) + [upwards, upwards.turned(180)]
    return [patch, patch.turned(180)] if abs(patch.angle) > 60 else [patch]


def _merit(attempt: Sighting) -> float:
    """More letters, read more surely, are better. Digits mostly stand horizontally, and titles mostly read upwards."""
    patch, reading = attempt
    chances = [chance for sign, chance in zip(reading.text, reading.chances, strict=True) if sign not in " -.|_"]
    if len(chances) < 1 + bool(patch.angle):
        return 0.0
    usual = (0.4 if tidied(reading.text).isdigit() else 0.12) if patch.angle == 0 else 0.08 * (patch.angle > 0)
    return sum(chances) / len(chances) + 0.1 * min(len(chances), 6) + usual


def _plain(reading: ocr.Reading) -> str:
    """A text without what readings may differ in and still agree: brackets, case, and spaces but between digits."""
    spaced = re.sub(r"[][() ]+", " ", tidied(reading.text))
    return re.sub(r"\||(?<!\d) | (?!\d)", "", spaced).replace(",", ".").casefold()
