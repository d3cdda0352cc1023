"""Finds the scales of a page: numbers in a row or column whose values follow their places."""

import dataclasses
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Bools, Floats, Ints
from ....core.numbers import DecimalMark
from ...tables.headers.numbers import decimal_mark, read_cell
from ...tables.headers.spellings import unit_of
from ..limits import Clock
from ..scene import SAME_LINE, Scene, Word
from .gridlines import END_SLACK, MIN_AXIS_LINE, Gridlines, ParallelLines
from .scale import MIN_LABELS, Kind, Scale, consensus, straight, with_grid

_POWER = re.compile(r"(?:([\d.]+) ?[×x·] ?)?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_NUMBER = re.compile(r"([-−–]?(?:\d{1,3}(?:[ ']\d{3})+|[.,]?\d[\d.,]*)) ?(\D.{0,6})?")
_CONVERSION = re.compile(r"(?<=\d) ?[(\[][\d.,]+[)\]]$")
"""A label may repeat its figure in another unit, as "10 (38)" does."""
_MAX_LABELS = 120  # more figures in one line are no scale, and would be slow to try
_TITLE_REACH = 5  # text heights; the word NPSH stands so near to a scale that runs downwards
_SAME_SIZE = 0.6  # share of the larger label's height; a smaller label is of another scale
_COLUMN_SLACK = 0.7  # text heights; the labels of a column line up within it, and stand further above each other
_LINE_REACH = 2.5  # text heights; how far a label may stand from its axis line, or from the end of its tick
_LONGER_LINE = 1.3  # ratio of lengths; a line so much longer than a label's own runs past several panels
_TICK_REACH = 0.65  # text heights; how far along the scale a tick may be from its label's middle
_GAP_WEIGHT = 0.8  # times the gap from a label to the end of a tick, which counts less than being off its middle
_THROUGH = 1.5  # text heights; a line that runs so far past both sides of a label is not its tick
_CLEAR_OF_LINE = 0.25  # text heights; a label that is set beside its line leaves so much room
_UNMARKED = 3.5  # text heights; a label without a line counts as much as one so far from it
_OFF_CENTRE = 0.3  # text heights; labels are taken to stand beside their lines only if they fit so much better
_LABEL_FIT, _TICK_FIT = 0.4, 0.2  # text heights; how far a label, and a tick, may be from where a scale puts it
_STRAY = 3  # usual steps, or labels that do not fit; a last label so far from the rest is of the next scale
_MIN_FITTING = 0.6  # share of the labels between a scale's ends; if fewer fit, each half of the run is tried alone
_MIN_TO_BEND = 4  # labels; with fewer, a bend cannot be told from one wrong label
_MIN_SLOPE_RATIO, _MAX_SLOPE_RATIO = 0.4, 2.5  # of one step to the step before; within these a scale bends gently
_MIN_ODD_IN_PICTURE = 2  # labels out of step that make a bend, since OCR may have misread one
_GOOD_PER_MISPRINT = 3  # labels in step for each that is not; with so many, the odd ones are misprints
_GRID_REACH = 4  # text heights; the unlabelled gridlines of a bent scale end so near to its labels
_EVEN_GRID, _UNEVEN_GRID = 0.002, 0.01  # shares of a scale's length; a grid that misses between them is hand-drawn
_WRONG_TICK, _RIGHT_TICK = 0.15, 0.1  # text heights; a miss that shows a wrong tick, and that of the ticks then kept
_KINK_SLACK, _STEP_SLACK = 0.03, 0.04  # shares of the slope; steps so alike are straight, at a kink and at a jump
_HUNDREDS = 100  # beside a label as large as this, "1,000" is a thousand whatever the page's decimal mark


class _Tick(NamedTuple):
    word: Word
    digits: str
    suffix: str


def find_scales(scene: Scene, gridlines: Gridlines, mark: DecimalMark, clock: Clock) -> list[Scale]:
    ticks = [tick for word in scene.words if (tick := _tick(word))]
    mark = mark or decimal_mark(tick.digits for tick in ticks)
    scales: list[Scale] = []
    for horizontal in (True, False):
        for group in _aligned(ticks, horizontal):
            for run in _parted(group, horizontal, gridlines.along(horizontal)):
                clock.check()
                lines = gridlines.across(horizontal)
                found = _Run(run, horizontal, mark, lines, scene.grain).scales()
                if not horizontal and not found and _is_of_npshr(run, scene.words):
                    found = _Run(run[::-1], horizontal, mark, lines, scene.grain, downwards=True).scales()
                scales += found
    return scales


def _is_of_npshr(run: Sequence[_Tick], words: Sequence[Word]) -> bool:
    """Only a scale of NPSHr is ever drawn downwards. Other figures that rise so are a table's."""
    titles = [word for word in words if "npsh" in word.text.casefold()]
    return any(title.box.gap(tick.word.box) < _TITLE_REACH * title.size for title in titles for tick in run)


def _tick(word: Word) -> _Tick | None:
    if power := _POWER.fullmatch(word.text):
        exponent = unicodedata.normalize("NFKC", power[2]).replace("−", "-")
        valid = re.fullmatch(r"-?\d", exponent) and re.fullmatch(r"\d+(\.\d+)?", power[1] or "1")
        return _Tick(word, f"{power[1] or 1}e{exponent}", "") if valid else None
    if thousands := re.fullmatch(r"(\d+(?:\.\d+)?)[kK]", word.text):
        return _Tick(word, f"{thousands[1]}e3", "")
    text = word.text.strip().rstrip("+-–—")  # OCR may read the tick mark with its label
    match = _NUMBER.fullmatch(_CONVERSION.sub("", text))
    unit = unit_of(match[2], "flow", "length", "power", "pressure", "fraction") if match and match[2] else None
    if not match or (match[2] and (not unit or unit.symbol in ("mm", "in"))):
        return None
    try:
        read_cell(match[1], ".")
    except ValueError:
        return None
    return _Tick(word, match[1], match[2] or "")


def _aligned(ticks: Sequence[_Tick], horizontal: bool) -> list[list[_Tick]]:
    """Groups the labels that stand in one row or column, from the left or from the bottom."""
    groups: list[list[_Tick]] = []
    for tick in sorted(ticks, key=lambda tick: tick.word.box.x if horizontal else -tick.word.box.y):
        offsets = [(_offset(group[-1].word, tick.word, horizontal), number) for number, group in enumerate(groups)]
        offset, number = min(offsets, default=(np.inf, 0))
        if offset < 1:
            groups[number].append(tick)
        else:
            groups.append([tick])
    return [group for group in groups if 1 < len(group) <= _MAX_LABELS]


def _offset(one: Word, other: Word, horizontal: bool) -> float:
    """How far two labels are out of line, where 1 is too far."""
    a, b, size = one.box, other.box, max(one.size, other.size)
    if min(one.size, other.size) < _SAME_SIZE * size:
        return np.inf
    if horizontal:
        return min(abs(a.y - b.y), abs(a.top - b.top)) / (SAME_LINE * size)
    apart = abs(a.y - b.y) > _COLUMN_SLACK * size
    return (
        min(abs(a.right - b.right), abs(a.left - b.left), abs(a.x - b.x)) / (_COLUMN_SLACK * size) if apart else np.inf
    )


def _parted(group: list[_Tick], horizontal: bool, spines: ParallelLines) -> Iterator[list[_Tick]]:
    """A group cut where the line that it runs along ends, which parts the scales of panels in a row or stack."""
    size = group[0].word.size
    boxes = [tick.word.box for tick in group]
    along = [box.x if horizontal else box.y for box in boxes]
    near = spines.between(
        min(box.top if horizontal else box.left for box in boxes) - _LINE_REACH * size,
        max(box.bottom if horizontal else box.right for box in boxes) + _LINE_REACH * size,
    )
    # The page's own frame may run past every panel, so only the shortest line beside a label counts.
    lengths = np.where(near & (spines.end - spines.start > MIN_AXIS_LINE * size), spines.end - spines.start, np.inf)
    beside = [np.where(spines.spanning(place, place, END_SLACK * size), lengths, np.inf) for place in along]
    start = 0
    for number in range(1, len(group)):
        before, after = beside[number - 1], beside[number]
        if np.isfinite(before).any() and np.isfinite(after).any():
            shared = np.maximum(before, after).min()
            if shared > _LONGER_LINE * max(before.min(), after.min()):
                yield group[start:number]
                start = number
    yield group[start:]


class _Run:
    """Labels along one line. `places` rise with the values: they are x, or minus y unless they run down."""

    def __init__(
        self,
        ticks: list[_Tick],
        horizontal: bool,
        mark: DecimalMark,
        lines: ParallelLines,
        grain: float,
        downwards: bool = False,
    ) -> None:
        self.ticks, self.horizontal, self.mark, self.lines, self.grain = ticks, horizontal, mark, lines, grain
        self.sign = 1 if horizontal or downwards else -1
        self.size = float(np.median([tick.word.size for tick in ticks]))
        self.values = _values([tick.digits for tick in ticks], mark)
        self.places, self.snapped = self._anchored()

    def scales(self) -> list[Scale]:
        if len(self.ticks) < 2:
            return []
        marked = ~np.isnan(self.snapped)
        places = np.where(marked, self.snapped, self.places)
        fits, kind = consensus(self.places, self.values, _LABEL_FIT * self.size + self.grain)
        if marked.all() and (exact := consensus(places, self.values, _TICK_FIT * self.size + self.grain))[0].all():
            fits, kind = exact
        bent = self._bent(places, marked, fits)
        chosen = np.flatnonzero(fits if bent is None else bent)
        if len(chosen) < 2 or len({self.ticks[number].suffix for number in chosen} - {""}) > 1:
            return []  # figures in several units are those of a duty point
        if len(chosen) > MIN_LABELS and kind == "linear":
            chosen = self._without_strays(chosen)
        first, last = int(chosen[0]), int(chosen[-1])
        if len(chosen) < _MIN_FITTING * (last - first + 1) or (np.diff(self.values[chosen]) <= 0).any():
            half = len(self.ticks) // 2
            return self._part(0, half) + self._part(half, len(self.ticks))
        before, after = self._part(0, first), self._part(last + 1, len(self.ticks))
        scale = self._scale(chosen, places, marked, kind if bent is None else "piecewise")
        broken = first == 1 and marked[0] and 0 <= self.values[0] < self.values[1]
        scale = dataclasses.replace(scale, broken=bool(broken and (not self.grain or self.values[0] == 0)))
        return [*before, scale, *after]

    def _without_strays(self, chosen: Ints) -> Ints:
        """Without a first or last label that fits by chance, and belongs to the next scale of a stack."""
        gaps, skips = np.diff(self.places[chosen]), np.diff(chosen) > 1
        strays = ((gaps > _STRAY * np.median(gaps)) & skips) | (np.diff(chosen) > _STRAY)
        for end, beyond in ((0, np.arange(chosen[1])), (-1, np.arange(chosen[-2] + 1, len(self.ticks)))):
            strays[end] |= skips[end] and chosen[end] in self._other_scale(beyond)
        return chosen[int(strays[0]) : len(chosen) - int(strays[-1])]

    def _other_scale(self, among: Ints) -> set[int]:
        """Those of some labels that make a scale of their own, if any do."""
        fits = consensus(self.places[among], self.values[among], _LABEL_FIT * self.size + self.grain)[0]
        return set(among[fits].tolist()) if fits.sum() >= MIN_LABELS else set()

    def _part(self, start: int, end: int) -> list[Scale]:
        ticks = self.ticks[start:end]
        if len(ticks) < 2:
            return []
        return _Run(ticks, self.horizontal, self.mark, self.lines, self.grain, self.sign > 0).scales()

    def _anchored(self) -> tuple[Floats, Floats]:
        """The places that the labels stand for, and those of their ticks or gridlines, or NaN.

        Most labels are centred on their line, but some makers set them all on top of it, or all to one side of it.
        """
        boxes = np.array([tick.word.box for tick in self.ticks])
        (start, end), (low, high) = (boxes.T[side::2] for side in ((0, 1) if self.horizontal else (1, 0)))
        low, high = low[:, None], high[:, None]
        away = np.maximum(np.maximum(self.lines.start - high, low - self.lines.end), 0)
        through = (self.lines.start < low - _THROUGH * self.size) & (self.lines.end > high + _THROUGH * self.size)
        away[through | (away > _LINE_REACH * self.size)] = np.inf
        beside = self.lines.place[np.isfinite(away).any(axis=0)]
        clear, offers = _CLEAR_OF_LINE * self.size, []
        steps = np.diff(self.values).round(9).tolist()
        even = max(map(steps.count, steps), default=0) > max(1, len(steps) / 4)  # unlike the figures in a table's cells
        ways = [(start + end) / 2, end + clear, start - clear][: 2 + self.horizontal if even else 1]
        for number, anchors in enumerate(ways):
            reach = np.maximum(_TICK_REACH * self.size, (end - start) / 2 * (self.horizontal and not number))
            off = np.abs(self.lines.place - anchors[:, None])
            costs = np.where(off <= reach[:, None] + self.grain, off + _GAP_WEIGHT * away, np.inf)
            costs = np.column_stack([costs, np.full(len(costs), _UNMARKED * self.size)])
            found = np.append(self.lines.place, np.nan)[costs.argmin(axis=1)]
            cost = np.median(costs.min(axis=1)) / self.size + _OFF_CENTRE * bool(number)
            if not number or np.isnan(found).mean() < 1 - _MIN_FITTING:
                offers.append((not self._starts_at_edge(found, beside), cost, number, anchors, found))
        *_, anchors, found = min(offers)
        return self.sign * anchors, self.sign * found

    def _starts_at_edge(self, ticks: Floats, lines: Floats) -> bool:
        """Whether the first two ticks that were found put the scale's 0 on the first of the lines beside it."""
        places, values = (each[~np.isnan(ticks)][:2] for each in (ticks, self.values))
        if len(places) < 2 or values[1] <= values[0]:
            return False
        zero = places[0] - values[0] * (places[1] - places[0]) / (values[1] - values[0])
        return bool(abs(zero - (lines.min() if self.sign > 0 else lines.max())) < _TICK_FIT * self.size + self.grain)

    def _bent(self, places: Floats, marked: Bools, fits: Bools) -> Bools | None:
        """The labels of a scale that no straight line fits, but which has a line at every label and bends gently."""
        steps = np.diff(places)
        slopes = np.diff(self.values) / np.where(steps > 0, steps, np.nan)
        sound = (slopes > 0) & marked[1:] & marked[:-1]
        best = (0, 0)
        start = 0
        for end in range(len(slopes)):
            if not sound[end]:
                start = end + 1
                continue
            sharp = end > start and not _MIN_SLOPE_RATIO < slopes[end] / slopes[end - 1] < _MAX_SLOPE_RATIO
            if sharp and not _kink(slopes, start, end):
                start = end
            best = max(best, (start, end + 2), key=lambda span: span[1] - span[0])
        chosen = np.zeros(len(places), dtype=bool)
        chosen[best[0] : best[1]] = True
        odd = np.flatnonzero(chosen & ~fits)
        if (
            chosen.sum() < _MIN_TO_BEND
            or chosen.sum() <= fits.sum()
            or len(odd) < (_MIN_ODD_IN_PICTURE if any(tick.word.confidence < 1 for tick in self.ticks) else 1)
        ):
            return None
        # Labels out of step between labels in step are misprints.
        inner = np.flatnonzero(fits)
        enclosed = len(inner) and inner[0] < odd[0] and odd[-1] < inner[-1]
        misprints = enclosed and _GOOD_PER_MISPRINT * len(odd) <= len(inner)
        if set(odd) < self._other_scale(np.flatnonzero(~fits)):
            return None
        return None if misprints or _two_scales(slopes[best[0] : best[1] - 1]) else chosen

    def _scale(self, chosen: Ints, places: Floats, marked: Bools, kind: Kind) -> Scale:
        values, centres = self.values[chosen], self.places[chosen]
        places, marked = places[chosen], marked[chosen]
        everything = np.ones(len(chosen), dtype=bool)
        fitted, miss = straight(centres, values, "linear" if kind == "piecewise" else kind, everything)
        if kind == "piecewise":
            box = self.ticks[chosen[0]].word.box
            middle = box.y if self.horizontal else box.x
            grid = self.lines.spanning(middle, middle, _GRID_REACH * self.size)
            fitted, values = with_grid(places, values, self.sign * self.lines.place[grid])
            miss = _EVEN_GRID * float(np.ptp(places))  # it follows every line, so it counts as a good fit
        elif marked.sum() >= max(2, len(chosen) / 2):
            fitted, miss = straight(places, values, kind, marked)
            exact_ticks = marked.all() and not self.grain
            if exact_ticks and kind == "linear" and _EVEN_GRID < miss / np.ptp(places) < _UNEVEN_GRID:
                fitted = places  # a grid drawn by hand: the curves were drawn against its lines
            elif miss > _WRONG_TICK * self.size + self.grain:
                on_line, _ = consensus(np.where(marked, places, centres), values, _RIGHT_TICK * self.size + self.grain)
                if (on_line & marked).sum() >= max(MIN_LABELS, len(chosen) / 2):
                    fitted, miss = straight(places, values, kind, on_line & marked)
        ticks = [self.ticks[number] for number in chosen]
        return Scale(
            self.horizontal,
            kind,
            self.sign * fitted,
            values,
            tuple(tick.word for tick in ticks),
            float(marked.mean()),
            miss / (float(np.ptp(fitted)) or self.size),
            max(tick.suffix for tick in ticks),
        )


def _kink(slopes: Floats, start: int, at: int) -> bool:
    """Whether two straight stretches, each of two steps or more, meet at this label."""
    if at - start < 2 or at + 1 >= len(slopes):
        return False
    return bool(np.allclose(slopes[[at - 2, at]], slopes[[at - 1, at + 1]], rtol=_KINK_SLACK))


def _two_scales(slopes: Floats) -> bool:
    """Whether one odd step stands between two straight stretches, as between the scales of stacked panels."""
    changes = np.flatnonzero(~np.isclose(slopes[1:], slopes[:-1], rtol=_STEP_SLACK))
    return len(changes) == 2 and changes[1] - changes[0] == 1 and changes[0] >= 1 and changes[1] < len(slopes) - 2


def _values(digits: list[str], mark: DecimalMark) -> Floats:
    """Where "1,000" could be either, it is thousands unless its own scale has a label such as "0,500" or "1,5"."""
    own = decimal_mark(digits)
    values = []
    for text in digits:
        grouping: DecimalMark = "." if "," in text else ","
        thousands = own is None and (mark is None or any(d.isdigit() and int(d) >= _HUNDREDS for d in digits))
        values.append(read_cell(text, own or (grouping if thousands else mark))[0])
    return np.array(values)
