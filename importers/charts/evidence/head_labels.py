"""Makes sense of the head curves' labels as a set, and doubts those that nothing bears out."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ...languages import words
from ..curves.drawn import from_the_top
from ..hints import Hints
from ..keys import CurveKey, diameter_of, speed_of
from ..labels import pointing
from ..labels.contents import Contents
from . import weights
from .assignment import MAYBE_NO_CURVE, UNSURE_LABEL
from .label_clues import has_rated_point
from .physics import FEW_TRIMS
from .pump_clues import LATE_START
from .traces import Chart, Trace

MOSTLY = 0.6
"""The share of the head curves that must have bare figures before those count as labels."""
SQUARE, PROPORTION = (1.6, 3.0), (0.8, 1.2)
"""The powers of a figure that heads follow if it is a diameter or a speed, and if it is a number of stages."""
BOLD, HIGHLIGHTED_SPAN = 1.8, 0.6
"""A highlighted curve is so many times as thick as any other, and spans this share of the longest one."""
_FOLLOWS = 0.15  # the most by which the logarithm of a shut-off head may miss that power of its figure
_MIN_MM, _MIN_RPM = 100, 1400  # bare figures between these are millimetres; up to the first they may be per cent
_MIN_INCHES, _MAX_INCHES = 3, 25  # bare figures between these are inches; higher ones may be Hz
_TRIM_RANGE = 1.8  # the largest diameter over the smallest; no impeller is cut down further
_STAGE_RANGE = 1.5  # the most stages over the fewest; a narrower range does not show a proportion
_SAME_END = 1.2  # a ratio of last flows; pumps that differ only in stages end within it
_MAX_STEPS = 3  # a pump with a switch has so many speeds
_AT_CURVE = 1.5  # text heights; a label this near to a curve is plainly meant for it
_RATED_NAMES = 3  # if more than one name in so many holds its rated point, the maker names its pumps so
_RATED = rf"{words('rated', 'lists')}|selected"
_FASTEST = rf"(n ?)?max\.?( {words('speed_word')})?"
NO_LABEL = "It has no label. Name it, or list the curves from the top with --set diameters=…, speeds=… or models=…."
MISREAD = "Its name may be misread: nothing else on the page bears it out."
_AGAINST_PHYSICS = "The labels contradict the curves: a larger trim or speed must give more head."


def check_labels(chart: Chart, own: Contents, hints: Hints) -> None:
    by_curve = {trace.curve: trace for trace in chart.of("head") if trace.curve}
    heads = [by_curve[curve] for curve in from_the_top(list(by_curve))]
    builds = {
        caption.key.named("") for caption in own.captions if caption.family == "build" and not caption.key.diameter
    }
    for head in heads:
        if len(heads) > 1 and builds == {head.key.named("")}:  # one speed beside several curves is that of them all
            head.key = head.labels["name"].key if "name" in head.labels else CurveKey()
            head.labels.pop("build")
    for curve, caption in own.frequencies.items():
        if curve in by_curve:
            by_curve[curve].facts["frequency"] = caption.key.name
    _figures(heads, own, chart)
    if not any(head.key for head in heads):
        for head in heads:
            head.key = head.labels["motor"].key if "motor" in head.labels else head.key
    if hints.labels:
        _as_listed(heads, hints)
        return
    heads = _at_full_speed(heads)
    _against_physics(heads, own)
    _misread(heads, own)
    _off_their_rated_points(heads)
    featured = _marked(heads, own, _RATED) or _highlighted(heads)
    featured = featured or (heads[0] if heads and _marked(heads, own, _FASTEST) is heads[0] else None)
    if featured:
        chart.notes.append(
            "Of several head curves without labels, the one in bold, unbroken, or marked as rated or max is taken for "
            "the heading's pump."
        )
    for head in heads:
        if len(heads) == 1:
            head.doubts = [doubt for doubt in head.doubts if doubt != UNSURE_LABEL or head.key.named("")]
        elif not head.key and head is not featured:
            head.doubts = [*(doubt for doubt in head.doubts if doubt != UNSURE_LABEL), NO_LABEL]


def _at_full_speed(heads: list[Trace]) -> list[Trace]:
    """Curves at 100 %, 90 % and so on are one pump's, and selection works out the slower ones from the first."""
    if len(heads) < 2 or not all(head.key.name.endswith("%") and "figure" in head.labels for head in heads):
        return heads
    heads[0].key = CurveKey()
    for head in heads[1:]:
        head.leave_out("It is the pump's curve at part of its speed, which selection works out itself.", foreign=True)
    return heads[:1]


def _marked(heads: Sequence[Trace], own: Contents, mark: str) -> Trace | None:
    """The one of several unlabelled curves at which such a word stands."""
    if len(heads) < 2 or any(head.key for head in heads):
        return None
    marks = [word for word in own.scene.words if re.fullmatch(mark, word.text, re.IGNORECASE)]
    distances = pointing.costs(marks, [head.curve for head in heads if head.curve], own.leaders, own.size)
    return min((heads[row.argmin()] for row in distances if row.min() < 2 * _AT_CURVE), key=heads.index, default=None)


def _highlighted(heads: Sequence[Trace]) -> Trace | None:
    """A datasheet draws its own pump in bold, among thin or dashed lines of tolerances, other trims or other sizes."""
    widths = {head: head.curve.stroke.width for head in heads if head.curve and not head.key}
    if len(widths) < max(len(heads), 2):
        return None
    if len(solid := [head for head in heads if head.curve and not head.curve.stroke.dash]) == 1 < len(heads) - 1:
        return solid[0]
    *_, second, first = sorted(widths, key=lambda head: widths[head])
    whole = np.ptp(first.flow) > HIGHLIGHTED_SPAN * max(np.ptp(head.flow) for head in heads)
    return first if whole and widths[first] > BOLD * widths[second] > 0 else None


def _figures(heads: Sequence[Trace], own: Contents, chart: Chart) -> None:
    """Figures without a unit label the head curves only if they make sense as a set."""
    labelled = [head for head in heads if "figure" in head.labels]
    figures = [head.labels["figure"] for head in labelled]
    numbers = np.array([figure.number for figure in figures])
    keys: list[CurveKey] = []
    if len(set(numbers)) == len(labelled) > max(1, MOSTLY * len(heads)):
        exponent = _exponent(numbers, [head.value[0] for head in labelled])
        squared, whole = SQUARE[0] < exponent < SQUARE[1], len(labelled) == len(heads)
        says_rpm = any(re.fullmatch(rf"(?i)\W?{words('rpm')}\W?", c.word.text) for c in own.captions)
        says_rpm |= any(figure.key.speed for figure in figures)
        in_feet = any(axis.unit and axis.unit.symbol == "ft" for axis in own.plot.axes)
        # Speeds in Hz or per cent follow the square too, so figures that could be those are not taken for inches.
        inches = in_feet and numbers[-1] >= _MIN_INCHES and numbers[0] < _MAX_INCHES
        sized = _MIN_MM < numbers[0] < _MIN_RPM or inches
        only_figures = whole and len({c.number for c in own.captions if c.family == "number"}) == len(heads)
        ends = [head.flow[-1] for head in labelled]
        staged = PROPORTION[0] < exponent < PROPORTION[1] and numbers[0] > _STAGE_RANGE * numbers[-1]
        staged = staged and (max(ends) < _SAME_END * min(ends) or not _are_tags(numbers))
        if figures[0].family == "percent":
            keys = [CurveKey(figure.word.text) for figure in figures] if squared and numbers[0] == 100 else []
        elif squared and (says_rpm or (numbers[0] >= _MIN_RPM and not numbers[0] % 10)):
            keys = [CurveKey(speed=float(number)) for number in numbers]
            chart.notes.append("Bare figures beside the curves are taken as speeds in rpm.")
        elif squared and sized and numbers[0] <= _TRIM_RANGE * numbers[-1]:
            keys = [CurveKey(diameter=diameter_of(f"{number:g}", None)) for number in numbers]
            chart.notes.append("Bare figures beside the curves are taken as diameters.")
        elif (only_figures and not _are_tags(numbers)) or staged:
            slashed = any(figure.word.text[0] == "/" for figure in figures)  # OCR reads some slashes as a 1
            keys = [CurveKey(f.word.text if f.word.text[0] == "/" or not slashed else "") for f in figures]
    for head, key in itertools.zip_longest(labelled, keys):
        if key:
            head.key = key
        else:
            del head.labels["figure"]
            head.doubts = [doubt for doubt in head.doubts if doubt != UNSURE_LABEL]


def _are_tags(numbers: Floats) -> bool:
    """Curves that are counted from 1 stand for the rows of a table, unless they are the few steps of one pump."""
    steps = len(numbers) <= _MAX_STEPS and (np.diff(numbers) < 0).all()
    return sorted(numbers) == list(range(1, len(numbers) + 1)) and not steps


def _exponent(numbers: Floats, shutoffs: Sequence[float]) -> float:
    """The power of the figures that the shut-off heads follow. NaN if they follow none."""
    x, y = np.log(numbers), np.log(shutoffs)
    line = np.polyfit(x, y, 1)
    return float(line[0]) if (np.diff(x) < 0).all() and np.abs(np.polyval(line, x) - y).max() < _FOLLOWS else np.nan


def _against_physics(heads: Sequence[Trace], own: Contents) -> None:
    """A label that stands at a bare curve, but was refused for its size, casts doubt on those that it contradicts."""
    used = {head.key.named("") for head in heads}
    spare = [c for c in own.captions if c.family == "build" and c.key.diameter and c.key.named("") not in used]
    distances = pointing.costs(
        [c.word for c in spare], [head.curve for head in heads if head.curve], own.leaders, own.size
    )
    for (row, place), (number, other) in itertools.product(np.argwhere(distances < _AT_CURVE), enumerate(heads)):
        comparable = other.key.diameter and not heads[place].key.diameter
        if comparable and (number < place) != (other.key.rank > spare[row].key.rank):
            other.doubts.append(_AGAINST_PHYSICS)


def _misread(heads: Sequence[Trace], own: Contents) -> None:
    """A recognised name needs a clear reading, and among many names the pattern of another.

    One that is the start of a label without a curve has lost its last figure. The only name among bare diameters is
    some other text that ran into its label.
    """
    spare = {caption.key.name for caption in own.captions} - {head.key.name for head in heads}
    patterns = {
        head: re.sub(r"\d+([.,/]\d+)?|(?<=\d)[- ]?[A-Z]{1,2}$|\W", "", head.key.name) for head in heads if head.key.name
    }
    counts = Counter(patterns.values())
    for head, pattern in patterns.items():
        confidence = head.labels["name"].word.confidence if "name" in head.labels else 1.0
        odd = counts[pattern] == 1 and max(counts.values()) > 1
        odd |= any(re.fullmatch(rf"{re.escape(head.key.name)}(?<=\d)\d[A-Z]?", name) for name in spare)
        among_trims = len(patterns) == 1 and sum(bool(other.key.diameter) for other in heads) > FEW_TRIMS
        if (confidence < 1 and (odd or confidence < weights.SURE_TEXT)) or (among_trims and head.key.diameter):
            head.doubts.append(MISREAD)


def _off_their_rated_points(heads: Sequence[Trace]) -> None:
    """Where most names hold a flow and a head that lie on their curves, the others may be a neighbour's."""
    named = {head: has_rated_point(head.key.name, head.points) for head in heads if head.key.name}
    if sum(named.values()) <= max(1, len(named) / _RATED_NAMES):
        return
    for head in named:
        if not has_rated_point(head.key.name, head.points, weights.RATED_CONTRADICTS):
            head.doubts.append("The flow and head in its name do not lie on it, as those in the other names do.")


def _as_listed(heads: Sequence[Trace], hints: Hints) -> None:
    """Label head curves from the lists that were set. Unlabelled lines that start further on are not counted."""
    count, usual = len(next(iter(hints.labels.values()))), hints.settings.unit("diameter_unit")
    left = min((head.place[0, 0] for head in heads), default=0.0)
    late = [h for h in heads if not h.key and h.curve and h.place[0, 0] > left + LATE_START * h.curve.plot.box.width]
    if len(heads) - len(late) == count:
        for line in late:
            line.leave_out("It starts after the curves that were listed.", foreign=True)
    heads = [head for head in heads if not head.refusal]
    for name, texts in hints.labels.items():
        for head, text in zip(heads, texts, strict=False):
            diameter = diameter_of(text, usual) if name == "diameter" else None
            speed = speed_of(text) if name == "speed" else None
            # A letter that stands for a trim is no name once the trim is known.
            printed = CurveKey() if len(head.key.name) == 1 else head.key
            printed = CurveKey(printed.name, None, printed.speed, printed.stages) if diameter else printed
            head.key = CurveKey(text if name == "model" else "", diameter, speed) | printed
            head.doubts = [doubt for doubt in head.doubts if doubt not in (UNSURE_LABEL, MAYBE_NO_CURVE)]
    if count != len(heads):
        for name, head in itertools.product(hints.labels, heads):
            head.doubts.append(f"--set {name}s has {count} entries for {len(heads)} head curves. Give one for each.")
