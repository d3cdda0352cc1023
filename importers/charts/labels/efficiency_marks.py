"""Efficiencies printed along head curves, each beside a notch, dot or ring that marks its place on the curve."""

import dataclasses
import itertools
import re
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ....core.arrays import Floats
from ..geometry import gaps, resampled
from ..scene import Box, Stroke, Word
from .captions import SURE

_PERCENT = re.compile(r"(?:[^\W\d]{1,4}\.? ?[=:]? ?)?([1-9]\d(?:[.,]\d{1,2})?) ?%?")
HIGHEST = 95.0  # per cent; a higher figure is no pump's efficiency
_SHORTEST, _LONGEST = 0.15, 3  # text heights; a notch is more than a speck, and less than a contour
_TOUCHING = 0.3  # text heights; a notch comes this near to its curve
_SAME_NOTCH = 0.35  # text heights; strokes this close together are parts of one mark
_ACROSS = 0.4  # of its size; a stroke that reaches less far across the curve is a piece of the curve
_AT_NOTCH, _AT_CURVE = 1.6, 1.2  # text heights; a figure stands this near to its notch, or without one to its curve
_MIN_FIGURES = 4  # fewer do not show how the chart places its figures
_INTO_WORD = 0.7  # text heights from a word's left; offsets start there, so that its length does not matter
_SAME_OFFSET = 0.5  # text heights; offsets from word to notch that differ less are the same placing
_USUAL = 0.6  # the share of the figures that must be placed alike for that to be the chart's way
_ASTRAY = 1.0  # text heights; a notch further from where that way puts it is another figure's
_CLEARLY = 0.25  # text heights; every other pairing of a word or its notch must be so much worse

Item = TypeVar("Item")


@dataclasses.dataclass(frozen=True)
class Mark:
    """An efficiency at a place on one of the curves, and the word that gives it."""

    curve: int
    x: float
    y: float
    percent: float
    word: Word


def efficiency_marks(heads: Sequence[Floats], words: Sequence[Word], strokes: Sequence[Stroke]) -> list[Mark]:
    """The marks on curves given as (n, 2) arrays with x rising, by curve and then from left to right.

    A number counts only with a notch of its own. One that might belong to two notches is left out, and so is one that
    breaks the single rise and fall of its curve's efficiency.
    """
    found = [(word, _PERCENT.fullmatch(word.text.strip())) for word in words if word.confidence >= SURE]
    numbers = [(word, value) for word, match in found if match and (value := _value(match[1])) <= HIGHEST]
    if not numbers or not heads:
        return []
    size = float(np.median([word.size for word, _ in numbers]))
    notches = _notches(heads, strokes, size)
    if not notches:
        return []
    pairs = _pairs([word.box for word, _ in numbers], np.array([place for _, place in notches]), size)
    marks = [Mark(notches[j][0], *notches[j][1], numbers[i][1], numbers[i][0]) for i, j in pairs]
    marks.sort(key=lambda mark: mark.x)
    by_curve = ([mark for mark in marks if mark.curve == curve] for curve in range(len(heads)))
    return [mark for own in by_curve for mark in without_strays(own, _one_hill)]


def curves_of(
    words: Sequence[Word], heads: Sequence[Floats], strokes: Sequence[Stroke], marks: Sequence[Mark]
) -> dict[Word, int]:
    """The curve that each figure without a mark speaks of: that of a free notch beside it, or else one beside it."""
    if not words:
        return {}
    size = float(np.median([word.size for word in (*words, *(mark.word for mark in marks))]))
    taken = {(mark.x, mark.y) for mark in marks}
    free = [(curve, np.array([place])) for curve, place in _notches(heads, strokes, size) if place not in taken]
    lines = [(curve, resampled(head, 200)) for curve, head in enumerate(heads)]
    found = {}
    for word, (places, reach) in itertools.product(words, ((lines, _AT_CURVE), (free, _AT_NOTCH))):
        gap, curve = min(((gaps(word.box, spots).min(), curve) for curve, spots in places), default=(np.inf, 0))
        if gap < reach * size:
            found[word] = curve
    return found


def _value(text: str) -> float:
    return float(text.replace(",", "."))


def _notches(heads: Sequence[Floats], strokes: Sequence[Stroke], size: float) -> list[tuple[int, tuple[float, float]]]:
    """The curve and the place on it of each small stroke that stands across one."""
    notches: list[tuple[int, tuple[float, float]]] = []
    for stroke in strokes:
        box = stroke.box
        if not _SHORTEST * size < max(box.width, box.height) < _LONGEST * size:
            continue
        line = len(stroke.points) == 2
        probes = resampled(stroke.points, 21) if line else np.array([[box.x, box.y]])
        feet = [_foot(head, probes) for head in heads]
        # A notch may reach a neighbouring curve too. It belongs to the one nearest its middle.
        touched = [curve for curve, foot in enumerate(feet) if foot[0] < _TOUCHING * size]
        if not touched:
            continue
        curve = min(touched, key=lambda curve: float(np.hypot(*(feet[curve][1] - (box.x, box.y)))))
        _, place, along = feet[curve]
        across = np.ptp(stroke.points @ (along[1], -along[0]))
        again = any(other == curve and np.hypot(*(place - there)) < _SAME_NOTCH * size for other, there in notches)
        if across > _ACROSS * max(box.width, box.height) and not again:
            notches.append((curve, (float(place[0]), float(place[1]))))
    return notches


def _foot(curve: Floats, probes: Floats) -> tuple[float, Floats, Floats]:
    """The least distance from any probe to a curve, the nearest point of the curve, and its direction there."""
    sides = np.diff(curve, axis=0)
    squares = np.maximum((sides**2).sum(axis=1), 1e-12)
    shares = (((probes[:, None] - curve[:-1]) * sides).sum(axis=2) / squares).clip(0, 1)
    feet = curve[:-1] + shares[..., None] * sides
    distances = np.linalg.norm(feet - probes[:, None], axis=2)
    probe, side = np.unravel_index(np.argmin(distances), distances.shape)
    return float(distances[probe, side]), feet[probe, side], sides[side] / np.sqrt(squares[side])


def _pairs(boxes: list[Box], places: Floats, size: float) -> list[tuple[int, int]]:
    """Words and notches that are clearly each other's nearest.

    A chart sets its numbers the same way throughout, say above and to the right. Where it has enough of them to show
    that way, nearness is to the spot where a word's notch should be, which settles curves that run close together.
    """
    away = np.array([[box.gap(Box(x, y, x, y)) for x, y in places] for box in boxes]) / size
    close = away < _AT_NOTCH
    costs = np.where(close, away, np.inf)
    if (count := close.any(axis=1).sum()) >= _MIN_FIGURES:
        offsets = (places[None] - np.array([(box.left + _INTO_WORD * size, box.y) for box in boxes])[:, None]) / size
        candidates = offsets[close][np.argsort(away[close])]
        votes = (np.linalg.norm(candidates[:, None] - candidates, axis=2) < _SAME_OFFSET).sum(axis=1)
        if votes.max() >= _USUAL * count:
            astray = np.linalg.norm(offsets - candidates[votes.argmax()], axis=2)
            costs = np.where(close & (astray < _ASTRAY), astray, np.inf)
    pairs = []
    for word, notch in enumerate(costs.argmin(axis=1).tolist()):
        rivals = np.concatenate([np.delete(costs[word], notch), np.delete(costs[:, notch], word), [np.inf]])
        if costs[word, notch] + _CLEARLY < rivals.min():
            pairs.append((word, notch))
    return pairs


def _one_hill(marks: list[Mark]) -> bool:
    turns = np.sign(np.diff([mark.percent for mark in marks]))
    return bool((np.diff(turns) <= 0).all() and (turns == 0).sum() <= 1)


def without_strays(items: list[Item], sound: Callable[[list[Item]], bool]) -> list[Item]:
    """The items, less each one whose removal would make the rest `sound`. If no one removal does, none is kept."""
    if sound(items):
        return items
    strays = {at for at in range(len(items)) if sound(items[:at] + items[at + 1 :])}
    return [item for at, item in enumerate(items) if at not in strays] if strays else []
