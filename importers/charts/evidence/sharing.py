"""Curves that are drawn once for several pumps: for every trim, or for every number of stages."""

import dataclasses
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ....core.names import plain
from ...tables.headers.numbers import read_cell
from .. import geometry
from ..axes.calibration import Plot
from ..axes.titles import STAGE_POWER
from ..hints import Hints
from ..keys import CurveKey, starts
from ..labels import pointing
from ..labels.captions import SURE
from ..labels.contents import Contents
from ..scene import Word
from . import physics, weights
from .assignment import UNSURE_LABEL, UNSURE_PUMP
from .traces import Chart, Trace

NO_PUMP = "No label ties it to a head curve."
MAX_TRIM_HEAD_RATIO = 1.7
"""Trims whose heads are further apart than this do not reach the same flow."""
_MOST, _NEARLY_ALL = 0.6, 0.8  # shares of the head curves: to make a family of stages, and to speak for the rest
_MANY_COUNTS = 5  # where more names than this give their stages, one that does not stands out
_LEAST_STAGE_HEAD = 2.0  # metres at shut-off; a figure that gives less is the rated head, and no count
_IN_STEP = 1.5 * weights.STAGES_ALIKE  # how far from 1 the power of the stages that the heads follow may be
_SAME_END = 0.06  # a share of the last flow, which more stages do not change
_MIN_FALL = 0.25  # of its mean; trims look alike too where their curves fall less
_LAST_FIGURES = 3  # the number of stages is among so many figures at the end of a name
_WORST_STAGE, _BEST_STAGE = 0.2, 0.9  # a power for one stage must give a best efficiency between these
_PAST_END = 2  # text heights; a word outside the frame may label a curve that ends this near
_LONG = 0.15  # of a frame's width; a shorter line does not take a word from the NPSHr curve
_TRIM_FLOWS = 1.6  # a ratio of last flows; those of one pump's trims lie within it
_IMPELLER = r"(ø|φ|⌀|∅|d\b|dia|imp|trim|rot|rod|lauf|roue|gir)"
_LARGEST = re.compile(rf"\b(max|full)\w*\.? ?{_IMPELLER}|(?<![a-z]){_IMPELLER}\w*\.? ?max")
_MAY_LABEL = re.compile(r"[øφ⌀∅]|\bm(ax|in)|(?<![a-z\d])(?<!iso )(?<!npsh )\d[\d.,]*+(?! ?(%|°|m\b|ft\b))")


def find_pumps(chart: Chart, contents: Mapping[Plot, Contents], hints: Hints) -> None:
    """Complete what the assignment left open: each other curve serves some head curves, or is in doubt."""
    heads, stages = chart.of("head"), hints.settings.get("stages")
    family = _stage_family(heads)
    counts = _counts(family)
    if len(heads) == 1 and (count := heads[0].key.stages or (read_cell(stages, ".")[0] if stages else 0)):
        counts = {heads[0]: count}
    for quantity in ("efficiency", "npshr", "power"):
        for trace in (traces := chart.of(quantity)):
            if several := _named_together(trace, heads):
                _share(trace, dict.fromkeys(several, 1.0))
                continue
            if heads and "name" in trace.labels and not any(trace.key.within(head.key) for head in heads):
                trace.key = trace.labels["build"].key if "build" in trace.labels else CurveKey()
                del trace.labels["name"]  # it is a note, or misread
            lone = len(traces) == 1 and not trace.key
            if quantity == "power" and _per_stage(trace, chart, family if lone else [], counts):
                continue
            if lone and family and quantity != "power":
                _share(trace, dict.fromkeys(family, 1.0))
                chart.notes.append(
                    "Efficiency and NPSHr that are drawn once are taken to hold for every number of stages."
                )
            elif lone and quantity == "npshr" and len(heads) > 1 and trace.curve:
                _lone_npshr(trace, chart, contents[trace.curve.plot])
            elif not trace.serves:
                _by_key(trace, heads)
            if len(trace.serves) == 1 and not trace.key and trace.curve and len(heads) > 1:
                _heed_spare_labels(trace, chart, contents[trace.curve.plot])
        for trace in traces:
            if any(other is not trace and other.serves.keys() & trace.serves for other in traces):
                trace.doubts.append("Its pump has two such curves.")
    if len(counts) > 2 and np.gcd.reduce([int(count) for count in counts.values()]) == 1 and _in_step(counts):
        for head, count in counts.items():
            head.key = dataclasses.replace(head.key, stages=count)
    usually_counted = len(counts) > max(_MANY_COUNTS, _NEARLY_ALL * len(family))
    for head in family:
        if usually_counted and head not in counts and any(label.word.confidence < 1 for label in head.labels.values()):
            head.doubts.append("Its name may be misread: the other names give their number of stages, and it does not.")


def _in_step(counts: dict[Trace, float]) -> bool:
    """Heads grow as the stages do. With a motor's size in the name they grow more slowly, however near each comes."""
    power = np.polyfit(np.log(list(counts.values())), np.log([head.value.mean() for head in counts]), 1)[0]
    per_stage = np.median([head.value.max() / count for head, count in counts.items()])
    return bool(abs(power - 1) < _IN_STEP and per_stage > _LEAST_STAGE_HEAD)


def _named_together(trace: Trace, heads: Sequence[Trace]) -> list[Trace]:
    """The head curves that a label such as "65-125 B-C-D" lists, or the trims whose names start with "CP 160"."""
    trims = [head for head in heads if re.search(r"\d$", trace.key.name) and starts(head.key.name, trace.key.name)]
    if trace.quantity == "npshr" and len(trims) > 1 and _are_trims(trims):
        return trims
    match = re.fullmatch(r"(.*?) ?\b([A-Z]{1,2}(?: ?[-/,+] ?[A-Z]{1,2})+)", trace.key.name)
    keys = [CurveKey(f"{match[1]} {letter}".strip()) for letter in re.findall("[A-Z]+", match[2])] if match else []
    found = [head for key in keys for head in heads if key.within(head.key)]
    return found if len(found) == len(keys) else []


def _share(trace: Trace, serves: dict[Trace, float]) -> None:
    trace.serves, trace.doubts = serves, [doubt for doubt in trace.doubts if doubt not in (UNSURE_PUMP, UNSURE_LABEL)]


def _by_key(trace: Trace, heads: Sequence[Trace]) -> None:
    """A label may be one that the head curve got from a setting. An NPSHr curve may be for a trim of its own."""
    alike = [
        head
        for head in heads
        if (trace.key and trace.key.within(head.key)) or (len(heads) == 1 and not (head.key and trace.key))
    ]
    printed = [head for head in heads if "build" in head.labels and head.labels["build"].key == trace.key]
    alike = printed if len(printed) == 1 else alike
    if len(alike) == 1:
        trace.serves, alike[0].key = {alike[0]: 1.0}, alike[0].key | trace.key
    elif heads and not (trace.quantity == "npshr" and trace.key.diameter):
        trace.doubts.append("Its label is on no head curve." if trace.key and not alike else NO_PUMP)


def _heed_spare_labels(trace: Trace, chart: Chart, own: Contents) -> None:
    """Doubt a curve's pump if a diameter on its plot found no curve, and is not that of any pump that is served."""
    used = chart.label_words()
    spare = {caption.key.diameter for caption in own.captions if caption.key.diameter and caption.word not in used}
    if spare - {head.key.diameter for other in chart.of(trace.quantity) for head in other.serves}:
        trace.doubts.append(UNSURE_PUMP)


def _stage_family(heads: Sequence[Trace]) -> list[Trace]:
    """Pumps whose head curves have one shape over the same flows differ only in their number of stages."""
    if len(heads) < 2 or len({(head.key.diameter, head.key.speed) for head in heads}) > 1:
        return []
    end = np.median([head.flow[-1] for head in heads])
    flows = np.linspace(np.median([head.flow[0] for head in heads]), end, 9)
    shapes = np.array([np.interp(flows, *head.points) / np.interp(flows, *head.points).mean() for head in heads])
    usual = np.median(shapes, axis=0)
    alike = np.abs(shapes - usual).max(axis=1) < weights.STAGES_ALIKE * usual.max()
    family = [
        head for head, fits in zip(heads, alike, strict=True) if fits and abs(head.flow[-1] / end - 1) < _SAME_END
    ]
    if len(family) <= max(1, _MOST * len(heads)) or np.ptp(usual) < _MIN_FALL:
        return []
    tops = [head.value.max() for head in family]
    return family if max(tops) > MAX_TRIM_HEAD_RATIO * min(tops) or _counts(family) else []


def _counts(family: Sequence[Trace]) -> dict[Trace, float]:
    """The stages of each head curve: as labelled, or the figure in its name to which its heads are in proportion."""
    if all(head.key.stages for head in family):
        return {head: head.key.stages or 0.0 for head in family}
    figures = {head: [float(text) for text in re.findall(r"\d+", head.key.name)] for head in family}
    best: dict[Trace, float] = {}
    for place in range(-1, -1 - _LAST_FIGURES, -1):
        counts = {head: own[place] for head, own in figures.items() if len(own) >= -place and own[place]}
        each = {head: head.value.mean() / count for head, count in counts.items()}
        usual = np.median([*each.values()] or [0])
        counts = {head: counts[head] for head in each if abs(each[head] / usual - 1) < weights.STAGES_ALIKE}
        best = max(best, counts, key=lambda found: len(set(found.values())))
    return best if len(set(best.values())) > max(1, _MOST * len(family)) else {}


def _per_stage(power: Trace, chart: Chart, family: Sequence[Trace], counts: dict[Trace, float]) -> bool:
    """Multiply a power that is drawn for one stage. Its title or the power balance must say that it is."""
    heads, efficiencies = chart.of("head"), chart.of("efficiency")
    titled = power.axis and power.axis.name == STAGE_POWER and not (heads and heads[0].axis and heads[0].axis.per_stage)
    if len(efficiencies) == 1 and (family or (titled and len(heads) == 1)):
        ratios = {
            head: physics.power_ratio(head.points, efficiencies[0].points, power.points) for head in family or heads
        }
        # The figure in a name may be ten times the count, as "-220" is for 22 stages.
        guesses = {
            head: (counts.get(head, 0), counts.get(head, 0) / 10, np.round(ratio)) for head, ratio in ratios.items()
        }
        counts = {
            head: n
            for head, own in guesses.items()
            for n in own[::-1]
            if n >= 1 and not n % 1 and abs(ratios[head] / n - 1) < weights.STAGES_ALIKE
        }
        counts = counts if len(counts) > _NEARLY_ALL * len(ratios) else {}
    elif not titled or not all(
        _WORST_STAGE * n < physics.implied_efficiency(h.points, power.points)[1].max(initial=0) < _BEST_STAGE * n
        for h, n in counts.items()
    ):
        counts = {}
    if counts:
        _share(power, {head: float(count) for head, count in counts.items()})
        chart.notes.append(
            "Power is drawn for one stage, and is multiplied by the number of stages of each head curve."
        )
    elif titled:
        power.doubts.append(
            "It is for one stage, and the number of stages is not clear. For one pump, give --set stages=N."
        )
    return bool(counts or titled)


def _lone_npshr(trace: Trace, chart: Chart, own: Contents) -> None:
    """One NPSHr curve holds for every trim only if nothing on the page may say otherwise."""
    heads = sorted(chart.of("head"), key=lambda head: -head.value.max())
    widest = max(heads, key=lambda head: head.flow[-1])
    if trace.serves and widest not in trace.serves and UNSURE_PUMP not in trace.doubts:
        return
    near = _words_at(trace, chart, own)
    speaking = [*near, *(word for word in own.scene.words if "npsh" in word.text.casefold())]
    if any(_LARGEST.search(plain(word.text)) for word in speaking):
        _share(trace, {heads[0]: 1.0})
        chart.notes.append("The NPSHr curve is that of the largest trim, as the page says.")
        return
    _share(trace, dict.fromkeys(heads, 1.0))
    trace.every_trim = len({(head.key.name, head.key.speed) for head in heads}) == 1
    if any(word.confidence < SURE or _MAY_LABEL.search(plain(word.text)) for word in near):
        trace.doubts.append("It may be for one trim only: the text beside it was not understood.")
    elif trace.every_trim or _are_trims(heads):
        chart.notes.append("The NPSHr curve has no label, and is taken to hold for every trim.")
    else:
        trace.doubts.append(NO_PUMP)


def _words_at(trace: Trace, chart: Chart, own: Contents) -> list[Word]:
    """The words that have no use and stand nearer to a curve than to any other long line."""
    used = chart.label_words().union(*(plot.words for plot in chart.plots))
    used |= {
        caption.word for caption in own.captions if caption.family == "percent" or (caption.quantity and caption.key)
    }
    box, end = own.plot.box, trace.place[-1:]
    spare = [
        w
        for w in own.scene.words
        if w not in used and (box.holds(w.box.x, w.box.y) or geometry.gaps(w.box, end)[0] < _PAST_END * own.size)
    ]
    rivals = [curve for curve in own.curves if curve is trace.curve or curve.span > _LONG * box.width]
    distances = pointing.costs(spare, rivals, own.leaders, own.size)
    return [
        word
        for word, row in zip(spare, distances, strict=True)
        if rivals[int(row.argmin())] is trace.curve and (row.min() < pointing.FAR or len(rivals) == 1)
    ]


def _are_trims(heads: Sequence[Trace]) -> bool:
    """Whether named curves are one pump's, cut down: their names differ only at the end, and their flows are alike."""
    stems = {re.sub(r"(?<=\d)[A-Z](?=-\D+$)|[-/ ]?([A-Z]{1,2}|[\d.,]+)$", "", head.key.name) for head in heads}
    ends = [head.flow[-1] for head in heads]
    sized = all(re.search(r"\d", stem) for stem in stems) or all(head.key.diameter for head in heads)
    return len(stems) == len({head.key.speed for head in heads}) == 1 and sized and max(ends) < _TRIM_FLOWS * min(ends)
