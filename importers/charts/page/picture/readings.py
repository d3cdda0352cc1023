"""What one patch of text says: read as it was printed, and where that leaves a doubt, with the lines taken out."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from . import ocr
from .ink import Layers, Plane, spans
from .patches import Patch
from .spelling import FIGURE, certainty, tidied

SURE = 0.8  # a reading this sure is taken for text; scraps of line seldom read so well
CLEAR = 0.9  # one this sure is taken for text even if it is short, and needs no third reading
DOUBTFUL = 0.7  # of its confidence is left to a reading that may lack a sign: enough for a scale, not for a label
SMALLEST_TEXT = 6.5  # pixels; in lower print, some per cent of the figures that one view is sure of are wrong
TINY_DOUBT = 4  # the power of the confidence in such a figure, which is right if every view is 95 % sure
MARGIN = 0.25  # letters' heights; the network reads best with so much paper around a line
BEYOND_DOUBT = 0.98  # one this sure needs no second reading, unless it is a name, a unit or a crossed figure
FALLIBILITY = 0.1  # added to every reading's own doubt, since the network can be sure and wrong
WEAR = 0.25  # added again if a line has spoilt the print, or the reading only lacks thin signs of another
LETTER_WIDTH = 0.6  # letters' heights; narrower type is stretched to this, to give the network enough steps
WIDEST_LETTER = 1.0  # letters' heights; more ink for each letter means that one was passed over
_MAX_STRETCH = 1.6  # beyond it, letters lose their shapes
_ERASED = 0.25  # of full black; where a patch changed by more, a line ran through it
_PALER = 0.7  # of the darkness of the print; a paler line is erased without harm to it
_ALIKE = str.maketrans(",–—−", ".---")
_UNITS = "(?:in|mm|m|ft|hp|kw|hz|v)"
_THIN = {" ": " ?", "/": "[/17]?", ".": r"\.?", "-": "[-.]?"}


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


def best_reading(patch: Patch, first: ocr.Reading | None, original: Layers, cleaned: Layers, zoom: float) -> Sighting:
    """The reading that most views of a patch agree on. Its confidence is lowered by those that disagree.

    A line may add a stroke to a letter. Erasing it may take one away, unless the line is paler than the print.
    `first` is of the untouched picture, which was enlarged by `zoom`. Tiny figures need three clear views.
    """
    before, after = patch.cut_from(original.ink), patch.cut_from(cleaned.ink)
    erased = before[before - after > _ERASED]
    damaged = bool(erased.size and np.quantile(erased, 0.8) > _PALER * after.max())
    letters = len(first.text) if first else 0
    tiny = patch.height < SMALLEST_TEXT * zoom and not (first and first.text.isalpha())
    if first and not tiny and sure(first) >= BEYOND_DOUBT and patch.length < WIDEST_LETTER * letters * patch.height:
        needs_check = re.search(r"\d", first.text) and (erased.size or re.search("[A-Z]", first.text))
        if not (needs_check or re.search("[][(/]|^-", first.text)):
            return Sighting(patch, first)
    stretch = min(max(LETTER_WIDTH * letters * patch.height / patch.length, 1.0), _MAX_STRETCH)
    if first and (sure(first) > SURE or letters > 4):
        second = ocr.read_line(view(patch, cleaned.colours), stretch)
    else:
        patch, second = sighted(patch, cleaned.colours, hugged=True)
    readings = [second, first] if first else [second]
    # Erasing even a pale line can turn a 5 into a 6, so it settles no doubt about a digit.
    harmless = not damaged and _digits(second) == _digits(readings[-1])
    agreed = len(set(map(_plain, readings))) == 1 and (first or not erased.size)
    settled = agreed and max(map(sure, readings)) >= CLEAR
    if tiny or not settled:
        third = cleaned if harmless and first else original
        readings.append(ocr.read_line(view(patch, third.colours, 0.35), 1.25 * stretch))
    if not second.text.startswith("-"):  # then a dash in the others is a piece of gridline
        readings = [ocr.Reading(r.text[1:], r.chances[1:], r.places[1:]) if r.text[:1] == "-" else r for r in readings]
    worn = second if damaged else first if harmless and erased.size else None
    best = voted(readings[:-1] if tiny and settled else readings, worn)
    if tiny and re.search(r"\d", best.text):
        worst = min(sure(reading) * (_digits(reading) == _digits(best)) for reading in readings)
        best = best._replace(chances=tuple(min(chance, max(worst, CLEAR)) for chance in best.chances))
    return Sighting(patch, best)


def voted(readings: list[ocr.Reading], worn: ocr.Reading | None = None) -> ocr.Reading:
    """The text with the best odds over all readings, of which a `worn` one is of print that a line has spoilt.

    Each letter is as sure as it was ever read, times those odds.
    """
    texts = list(map(_plain, readings))
    for text in list(texts):
        texts = [text if any(re.fullmatch(lapse, own) for lapse in _lapses(text, bool(worn))) else own for own in texts]
    votes = [(own, sure(reading), reading is worn) for own, reading in zip(texts, readings, strict=True)]
    odds = {}
    for text in texts:
        thin = "".join(_THIN.get(sign, re.escape(sign) + "?" * (not any(map(str.isdigit, text)))) for sign in text)
        odds[text] = max(chance for own, chance, _ in votes if own == text) ** 2 * math.prod(
            1 - chance + FALLIBILITY + WEAR * (spoilt + bool(re.fullmatch(thin, own)))
            for own, chance, spoilt in votes
            if own != text
        )
    text = max(odds, key=lambda text: (bool(text), odds[text]))
    # The network drops a space or a bracket more often than it makes one up.
    partings = {r: len(re.findall(r" |[(\[](?=.+[)\]])", tidied(r.text))) for r in readings if _plain(r) == text}
    best = max(partings, key=lambda reading: sure(reading) + 0.1 * partings[reading])
    alike = (r for r, own in zip(readings, texts, strict=True) if own == text and len(r.text) == len(best.text))
    chances = np.max([reading.chances for reading in alike], axis=0)
    return best._replace(chances=tuple((chances * odds[text] / (sum(odds.values()) + 1e-9)).tolist()))


def _lapses(text: str, crossed: bool) -> Iterator[str]:
    """The patterns of readings that agree with a text, but for a sign that they have lost or blurred."""
    if re.fullmatch(r"ø\d{3}", text):
        yield rf"[\D6]?{text[1:]}"
    if re.fullmatch(r'.*\d(?:["%°]|\++)', text):
        yield re.escape(text[:-1])
    if figure := re.fullmatch(rf"([\d./ -]+){_UNITS}", text):
        yield rf"{re.escape(figure[1])}(?!{_UNITS}$)[a-z]{{1,2}}"
    if crossed and re.fullmatch(r"ø?\d+0", text):  # an axis that touches a last 0 makes a letter of it
        yield f"{text[:-1]}[cdq]"
    yield re.sub(r"(?<=[a-z])q(?=[a-z]?\\?[- ]?\d)", "[qo0]", re.escape(text))  # a small Q loses its tail
    if flow := re.fullmatch(r"(.*(?:m³|l))/([hs])", text):  # a tick may run into the unit
        yield f"{re.escape(flow[1])}/?{flow[2]}?"


def _digits(reading: ocr.Reading) -> str:
    return "".join(FIGURE.findall(_plain(reading)))


def bare_strokes(patch: Patch, ink: Plane) -> int:
    """How many plain vertical strokes a patch holds, if it holds nothing else. The network reads III as I or II."""
    inked = (levels := patch.cut_from(ink)) > levels.max() / 2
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
    return re.sub(r"\||(?<!\d) | (?!\d)", "", spaced).translate(_ALIKE).casefold()
