"""A row or column of tick labels, and the mapping from the page to the values that it stands for."""

import dataclasses
import functools
import itertools
from typing import Literal

import numpy as np
from scipy.interpolate import PchipInterpolator

from ....core.arrays import Bools, Floats
from ..scene import Box, Word

Kind = Literal["linear", "logarithmic", "piecewise"]

MIN_LABELS = 3  # any two figures make a scale, so it takes a third to bear one out
_BEND = 0.05  # change in the logarithm of the slope; a scale that changes more at a tick bends there
_SMOOTH_SHARE = 0.5  # share of the ticks; a scale that bends at more is one curve, and not straight stretches
_LOG_HANDICAP = 0.3  # tolerances for each label; a logarithm must fit better, as over a short range it is straight
_AT_TICK = 0.03  # share of the interval between two ticks; a gridline so near to one is that tick's own
_ROUND_STEPS = (1, 2, 2.5, 5)  # times a power of ten; the steps in which grids are drawn
_UNEVEN_CELLS = 2.2  # widest cell over narrowest; beyond it, a gridline is missing or a stray line is among them


@dataclasses.dataclass(frozen=True, eq=False)
class Scale:
    """`values` rise, and stand at `places`: x for a horizontal scale, y for a vertical one.

    `marked` is the share of labels that have a tick or grid line. `misfit` is the largest distance of a tick from a
    straight fit, as a share of the scale's length. A `broken` scale does not hold below its first value.
    """

    horizontal: bool
    kind: Kind
    places: Floats
    values: Floats
    words: tuple[Word, ...] = ()
    marked: float = 1.0
    misfit: float = 0.0
    suffix: str = ""
    broken: bool = False

    @property
    def low(self) -> float:
        return float(self.places.min())

    @property
    def high(self) -> float:
        return float(self.places.max())

    @property
    def step(self) -> float:
        return (self.high - self.low) / max(len(self.words) - 1, 1)

    @functools.cached_property
    def box(self) -> Box:
        return functools.reduce(Box.joined, (word.box for word in self.words))

    @property
    def size(self) -> float:
        return float(np.median([word.size for word in self.words]))

    @property
    def from_ocr(self) -> bool:
        return any(word.confidence != 1 for word in self.words)

    def value(self, places: Floats) -> Floats:
        """The values at places on the page. Past its ends, a scale goes on as it ended.

        >>> Scale(True, "logarithmic", np.array([0.0, 20]), np.array([1.0, 100])).value(np.array([10.0])).round(9)
        array([10.])
        """
        order = np.argsort(self.places)
        x, y = self.places[order], self.values[order]
        y = np.log(y) if self.kind == "logarithmic" else y
        inside = np.clip(places, x[0], x[-1])
        slopes = np.diff(y) / np.diff(x)
        bends = np.abs(np.diff(np.log(np.abs(slopes)))) > _BEND
        smooth = self.kind == "piecewise" and bends.mean() > _SMOOTH_SHARE
        found = PchipInterpolator(x, y)(inside) if smooth else np.interp(inside, x, y)
        found = found + (places - inside) * np.where(places < x[0], slopes[0], slopes[-1])
        return np.asarray(np.exp(found) if self.kind == "logarithmic" else found)

    def place(self, values: Floats, beyond: int = 1) -> Floats:
        """The reverse of `value`, up to `beyond` times the scale's length past either end."""
        reach = beyond * (self.high - self.low)
        places = np.linspace(self.low - reach, self.high + reach, 1000 * beyond + 501)
        places = places[:: 1 if self.places[-1] > self.places[0] else -1]
        return np.asarray(np.interp(values, self.value(places), places))


def consensus(places: Floats, values: Floats, tolerance: float) -> tuple[Bools, Kind]:
    """The most labels that one rising straight line fits, in the values or in their logarithms.

    Every line through two labels up to three apart is tried, so a misread label has no pull on the result.

    >>> consensus(np.arange(5.0), np.array([0.0, 10, 70, 30, 40]), 0.1)
    (array([ True,  True, False,  True,  True]), 'linear')
    """
    best: tuple[tuple[int, float], Bools, Kind] = ((0, 0.0), np.zeros(len(places), dtype=bool), "linear")
    kinds: dict[Kind, Floats] = {"linear": values, "logarithmic": np.log(np.where(values > 0, values, np.nan))}
    pairs = [(one, one + apart) for apart in (1, 2, 3) for one in range(len(places) - apart)]
    for (kind, scaled), (one, other) in itertools.product(kinds.items(), pairs):
        if not scaled[other] > scaled[one] or places[other] - places[one] < tolerance:
            continue
        slope = (places[other] - places[one]) / (scaled[other] - scaled[one])
        misses = np.abs(places[one] + slope * (scaled - scaled[one]) - places)
        fits = misses <= tolerance
        if fits.sum() >= MIN_LABELS:
            line = np.polyfit(scaled[fits], places[fits], 1)
            misses = np.abs(np.polyval(line, scaled) - places)
            fits = misses <= tolerance
        handicap = 0.0 if kind == "linear" else _LOG_HANDICAP * tolerance * fits.sum()
        score = (int(fits.sum()), -float(misses[fits].sum()) - handicap)
        if score > best[0] and (kind == "linear" or fits.sum() >= MIN_LABELS):
            best = (score, fits, kind)
    return best[1], best[2]


def straight(places: Floats, values: Floats, kind: Kind, trusted: Bools) -> tuple[Floats, float]:
    """Where a least-squares line through the trusted ticks puts each value, and its largest miss among them."""
    scaled = np.log(values) if kind == "logarithmic" else values
    fitted = np.polyval(np.polyfit(scaled[trusted], places[trusted], 1), scaled)
    return np.asarray(fitted), float(np.abs(fitted - places)[trusted].max())


def with_grid(places: Floats, values: Floats, lines: Floats) -> tuple[Floats, Floats]:
    """Ticks with the unlabelled grid lines between them, where those divide an interval into round steps.

    >>> with_grid(np.array([0.0, 10]), np.array([0.0, 4]), np.array([0.0, 6, 10]))
    (array([ 0.,  6., 10.]), array([0., 2., 4.]))
    """
    knots = [(places[0], values[0])]
    for (one, low), (other, high) in itertools.pairwise(zip(places, values, strict=True)):
        share = np.unique(((lines - one) / (other - one)).round(3))
        share = share[(share > _AT_TICK) & (share < 1 - _AT_TICK)]
        step = (high - low) / (len(share) + 1)
        cells = np.diff([0, *share, 1])
        is_round = round(step / 10 ** np.floor(np.log10(step) + 1e-9), 3) in _ROUND_STEPS
        if is_round and cells.max() < _UNEVEN_CELLS * cells.min():
            knots += [(one + part * (other - one), low + step * (n + 1)) for n, part in enumerate(share)]
        knots.append((other, high))
    found = np.array(knots)
    return found[:, 0], found[:, 1]
