"""Gives the curves of a plot their trims, speeds or names."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.units import Unit
from ..tables.headers.spellings import unit_of
from . import physics, pointing
from .axis_titles import OTHER, QUANTITIES
from .captions import Caption, CurveKey, diameter_of, is_designation, speed_of
from .hints import Hints
from .scene import Stroke
from .traces import ChartTrace, from_the_top

_RISING_WITH_RANK = ("head", "power")


@dataclasses.dataclass(frozen=True)
class Labeller:
    """`usual` is the unit of diameters that name none."""

    captions: Sequence[Caption]
    leaders: Sequence[Stroke]
    size: float
    usual: Unit | None

    def quantities(self, traces: Sequence[ChartTrace]) -> None:
        """Note which traces have a word such as "P2" or "NPSH" beside them."""
        captions = [caption for caption in self.captions if caption.quantity]
        table = pointing.costs([caption.word for caption in captions], traces, self.leaders, self.size)
        for (row, caption), (column, trace) in itertools.product(enumerate(captions), enumerate(traces)):
            if caption.quantity != OTHER and not physics.may_be(trace, caption.quantity):
                table[row, column] = np.inf
            elif caption.quantity in QUANTITIES and caption.quantity != "head" and physics.falls_as_head(trace):
                table[row, column] += 1
        for column, row in pointing.matched(table, far=2.5).items():
            trace, caption = traces[column], captions[row]
            if caption.quantity == OTHER and not trace.may_be_isoline:
                continue
            trace.said = trace.said or caption.quantity
            trace.labels += [caption.word] * (caption.family == "quantity")

    def keys(self, traces: Sequence[ChartTrace], crossing: Sequence[ChartTrace], heads: Sequence[ChartTrace]) -> None:
        """Label traces from the family of captions that reaches most of them.

        `crossing` traces cut across others, which trims and speeds never do. `heads` are labelled already.
        """
        traces = [trace for trace in traces if not trace.key]
        clear = [trace for trace in traces if trace not in crossing]
        builds = [caption for caption in self.captions if caption.family == "build"]
        trims = [caption for caption in builds if caption.key.diameter]
        others = [(caption.key.speed, caption.key.stages) for caption in builds if caption not in trims]
        if len(clear) > 1 and not heads and len(set(others) if trims else others) == 1:
            builds = trims  # one speed beside several curves is that of them all
        names = [c for c in self.captions if c.family == "name" and is_designation(c.key.name)]
        used = {word for trace in traces for word in trace.labels}
        motors = [c for c in self.captions if c.quantity == OTHER and c.key and c.word not in used]
        names = motors if len(motors) > len(names) and not builds else names
        named = self._pairs(_one_pattern(names, heads), traces)
        readings = [
            self._ranked([*builds, *(self._like(builds, heads) if heads or len(builds) < len(clear) else ())], clear),
            # A name beside one curve of many is a note, not a label.
            named if heads or 2 * len(named) > sum(trace.quantity == "head" for trace in clear) else {},
        ]
        if not any(len(reading) == len(clear) for reading in readings) and not heads:
            readings.append(self._bare(clear))
        if heads and len(traces) == len(builds) == 1 and any(builds[0].key.within(head.key) for head in heads):
            readings.append({traces[0]: builds[0]})  # a plot's one label is its one curve's, however far off
        best = max(readings, key=len)
        for reading in readings:
            if reading is best or len(reading) == len(best) > 1:
                for trace, caption in reading.items():
                    trace.key |= caption.key
                    trace.labels.append(caption.word)

    def _pairs(
        self, captions: Sequence[Caption], traces: Sequence[ChartTrace], margin: float = pointing.MARGIN
    ) -> dict[ChartTrace, Caption]:
        table = pointing.costs([caption.word for caption in captions], traces, self.leaders, self.size)
        return {traces[column]: captions[row] for column, row in pointing.matched(table, margin=margin).items()}

    def _like(self, builds: Sequence[Caption], heads: Sequence[ChartTrace]) -> list[Caption]:
        """Bare numbers that repeat a head curve's label, or stand among diameters and have lost their sign."""
        known = [caption.key.diameter for caption in builds if caption.key.diameter]
        found = []
        for caption in self.captions:
            if caption.family != "number" or caption.number <= 0:
                continue
            diameter = diameter_of(f"{caption.number:g}", self.usual)
            keys = [
                head.key
                for head in heads
                if head.key.diameter == diameter
                or head.key.speed == caption.number
                or head.key.name == caption.word.text
            ]
            if not heads and known and caption.number > 100 and 0.75 * min(known) < diameter < 1.25 * max(known):
                keys = [CurveKey(diameter=diameter)]
            found += [dataclasses.replace(caption, key=key) for key in keys[:1]]
        return found

    def _ranked(self, captions: Sequence[Caption], traces: Sequence[ChartTrace]) -> dict[ChartTrace, Caption]:
        """Labels by their places, put right by physics: a larger trim or speed gives more head and draws more power."""
        loose, sure = self._pairs(captions, traces, margin=0), self._pairs(captions, traces)
        for quantity in _RISING_WITH_RANK:
            group = from_the_top([trace for trace in traces if trace.quantity == quantity])
            if quantity != "head":
                captions = [c for c in captions if all(t.quantity != "head" or c is not own for t, own in sure.items())]
            own = [loose[trace] for trace in group if loose.get(trace) in captions]
            if group and len({caption.key for caption in captions}) == len(group):
                own = self._in_order(captions, group)
            if len({caption.key.name for caption in own}) > 1:
                continue
            own.sort(key=lambda caption: -caption.key.rank)
            table = pointing.costs([caption.word for caption in own], group, self.leaders, self.size)
            if (
                len(own) == len(group) == len({caption.key for caption in own})
                and (table.diagonal() < 1.3 * pointing.FAR).all()
            ):
                sure = {trace: c for trace, c in sure.items() if c not in own} | dict(zip(group, own, strict=True))
                continue
            labelled = [trace for trace in group if trace in sure]
            wrong = {
                t
                for pair in itertools.combinations(labelled, 2)
                if sure[pair[0]].key.rank <= sure[pair[1]].key.rank
                for t in pair
            }
            sure = {trace: caption for trace, caption in sure.items() if trace not in wrong}
        return sure

    def _says_rpm(self) -> bool:
        return any(unit_of(caption.word.text.strip("[]()"), "speed") for caption in self.captions)

    def _in_order(self, captions: Sequence[Caption], group: Sequence[ChartTrace]) -> list[Caption]:
        """For each curve from the top, the nearest caption with the label that its place calls for."""
        table = pointing.costs([caption.word for caption in captions], group, self.leaders, self.size)
        keys = sorted(dict.fromkeys(caption.key for caption in captions), key=lambda key: -key.rank)
        due = np.array([[caption.key == key for key in keys] for caption in captions])
        return [captions[row] for row in np.where(due, np.minimum(table, 1e9), np.inf).argmin(axis=0)]

    def _bare(self, traces: Sequence[ChartTrace]) -> dict[ChartTrace, Caption]:
        """Figures without a unit: speeds or diameters if the heads follow their square, else part of a name."""
        heads = from_the_top([trace for trace in traces if trace.quantity == "head"])
        for family in ("number", "percent"):
            captions = [caption for caption in self.captions if caption.family == family and caption.number > 0]
            pairs = self._pairs(captions, heads)
            numbers = np.array([pairs[head].number for head in heads if head in pairs])
            if len(heads) < 2 or len(numbers) < len(heads) or len(set(numbers)) < len(numbers):
                continue
            if family == "percent" and (numbers[0] != 100 or (np.diff(numbers) > 0).any()):
                continue
            squared = family == "number" and _follow_their_square(numbers, heads)
            if squared and (self._says_rpm() or (numbers[0] >= 1400 and not numbers[0] % 10)):
                keys = [CurveKey(speed=float(number)) for number in numbers]
            elif squared and _are_diameters(numbers, heads[0]):
                keys = [CurveKey(diameter=diameter_of(f"{number:g}", self.usual)) for number in numbers]
            elif family == "percent" or len(captions) == len(heads):
                keys = [CurveKey(pairs[head].word.text) for head in heads]
            else:
                continue
            return {head: dataclasses.replace(pairs[head], key=key) for head, key in zip(heads, keys, strict=True)}
        return {}


def _follow_their_square(numbers: Floats, heads: Sequence[ChartTrace]) -> bool:
    shutoff = np.array([head.values()[1][0] for head in heads])
    if (np.diff(numbers) >= 0).any() or shutoff.min() <= 0:
        return False
    return bool(1.6 < np.polyfit(np.log(numbers), np.log(shutoff), 1)[0] < 3)


def _are_diameters(numbers: Floats, head: ChartTrace) -> bool:
    """Speeds in Hz or per cent follow the square too, so figures that could be those are not taken."""
    inches = numbers[-1] >= 3 and numbers[0] < 25 and any(axis.unit and axis.unit.symbol == "ft" for axis in head.axes)
    return bool(numbers[0] <= 1.8 * numbers[-1] and (100 < numbers[0] < 700 or inches))


def _one_pattern(names: Sequence[Caption], heads: Sequence[ChartTrace]) -> list[Caption]:
    """Names that repeat a head curve's; or those that begin alike, where most do, which leaves stray notes out."""
    if heads:
        return [caption for caption in names if any(caption.key.within(head.key) for head in heads)]
    starts = [re.sub(r"\d[\d.,/]*", "0", caption.key.name)[:2] for caption in names]
    common = max(starts, key=starts.count, default="")
    if starts.count(common) < max(3, 0.75 * len(names)):
        return list(names)
    return [caption for caption, start in zip(names, starts, strict=True) if start == common]


def as_set(heads: list[ChartTrace], hints: Hints, usual: Unit | None) -> dict[CurveKey, CurveKey]:
    """Label head curves from the lists that were set, or leave all out if their number differs.

    Returns the new key for each that a printed label gave.
    """
    printed = {head: head.key for head in heads if head.key}
    for name, texts in hints.labels.items():
        heads = _from_shutoff(heads, len(texts))
        for head, text in zip(from_the_top(heads), texts, strict=False):
            given = CurveKey(
                text if name == "model" else "",
                diameter_of(text, usual) if name == "diameter" else None,
                speed_of(text) if name == "speed" else None,
            )
            # A letter that stands for a trim is no name once the trim is known.
            head.key = given | (CurveKey() if len(head.key.name) == 1 else head.key)
            head.key = dataclasses.replace(head.key, angle=None) if given.diameter else head.key
        for head in heads if len(texts) != len(heads) else ():
            head.key = CurveKey()
            head.reason = f"--set {name}s has {len(texts)} entries for {len(heads)} head curves. Give one for each."
    return {key: head.key for head, key in printed.items()}


def _from_shutoff(heads: list[ChartTrace], count: int) -> list[ChartTrace]:
    """If just `count` curves start together at the left, other unlabelled lines are no head curves.

    Those start further on, or run along a longer curve and then stray from it.
    """
    left = min((head.points[0, 0] for head in heads), default=0.0)

    def strays(head: ChartTrace) -> bool:
        width, (x, y) = head.plot.box.width, head.points.T
        longer = (other for other in heads if other.span > head.span)
        return x[0] > left + 0.1 * width or any((np.abs(o.y(x) - y) < 0.002 * width).mean() > 0.7 for o in longer)

    late = [head for head in heads if not head.key and strays(head)]
    if len(heads) - len(late) != count:
        return heads
    for line in late:
        line.axes = []
    return [head for head in heads if head not in late]
