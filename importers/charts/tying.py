"""Which head curve a curve of efficiency, power or NPSHr belongs to, where it has no label of its own."""

import dataclasses
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...core.names import plain
from . import geometry, physics, pointing
from .axis_titles import OTHER
from .calibration import Plot
from .captions import SURE
from .chart import Chart
from .contents import Contents
from .traces import ChartTrace, from_the_top

_FOR_EVERY_TRIM = "The NPSHr curve has no label, and is taken to hold for every trim."
_UNREAD = "It may be for one trim only: the text beside it was not understood. Add it to the table by hand."
_IMPELLER = r"(ø|φ|⌀|∅|d\b|dia|imp|trim|rot|rod|lauf|roue|gir)"
_LARGEST = re.compile(rf"\b(max|full)\w*\.? ?{_IMPELLER}|(?<![a-z]){_IMPELLER}\w*\.? ?max")
_MAY_LABEL = re.compile(r"[øφ⌀∅]|\bm(ax|in)|(?<![a-z\d])(?<!iso )(?<!npsh )\d[\d.,]*+(?! ?(%|°|m\b|ft\b))")


def tie(traces: Sequence[ChartTrace], heads: Sequence[ChartTrace], contents: Mapping[Plot, Contents]) -> None:
    """Tie the curves of one other quantity to the head curves: by label, by style, by their ends, or by order."""
    for trace in traces:
        if trace.key:
            alike = [head.key for head in heads if trace.key.within(head.key) or (len(heads) == 1 and not head.key)]
            if len(alike) == 1:
                trace.key |= alike[0]
            elif not alike and trace.quantity != "npshr":
                trace.reason = "Its label is on no head curve."
            continue
        for in_dashes in (True, False):
            plain = [
                (head, head.stroke if in_dashes else dataclasses.replace(head.stroke, dash=trace.stroke.dash))
                for head in heads
            ]
            twins = [head for head, stroke in plain if stroke.looks_like(trace.stroke, in_width=False)]
            rivals = [other for other in traces if other.stroke.looks_like(trace.stroke, in_width=False)]
            if len(twins) == 1 and len(rivals) == 1 and len(traces) + (len(heads) == 1) > 1:
                trace.key = twins[0].key
                break
    spare = {size for plot in {trace.plot for trace in traces} for size in _spare_diameters(contents[plot])}
    _by_ends([trace for trace in traces if not trace.key and not trace.reason], traces, heads, spare)
    blank = [trace for trace in traces if not trace.key and not trace.reason]
    ranked = all(head.key and head.key.name == heads[0].key.name for head in heads)
    if blank and blank[0].quantity == "power" and len(traces) == len(heads) and ranked:
        pairs = list(zip(from_the_top(list(traces)), sorted(heads, key=lambda head: -head.key.rank), strict=True))
        if all(not trace.key or trace.key == head.key for trace, head in pairs):
            for trace, head in pairs:
                trace.key = head.key


def _spare_diameters(own: Contents) -> set[float]:
    used = {word for trace in own.traces for word in trace.labels}
    return {caption.key.diameter for caption in own.captions if caption.key.diameter and caption.word not in used}


def _by_ends(
    blank: Sequence[ChartTrace], traces: Sequence[ChartTrace], heads: Sequence[ChartTrace], spare: set[float]
) -> None:
    """A pump's curves end at one flow. Each curve must end with just one head curve, and a different one.

    A lone NPSHr curve that ends with the longest head curve may still be meant for all. And a `spare` diameter,
    whose label found no curve, must not say otherwise than the ends do.
    """
    ends = np.array([head.values()[0][-1] for head in heads])
    found = []
    for trace in blank:
        away = np.abs(ends - trace.values()[0][-1]) / ends.max()
        head = heads[int(away.argmin())]
        inside = all(own.points[-1, 0] < own.plot.box.right - 0.005 * own.plot.box.width for own in (trace, head))
        if away.min() > 0.006 or (away < 0.02).sum() > 1 or not inside:
            return
        found.append(head.key)
    keys = [*found, *(trace.key for trace in traces if trace.key)]
    for_all = len(traces) == 1 and traces[0].quantity == "npshr" and found == [heads[int(ends.argmax())].key]
    if len(set(keys)) == len(keys) and not for_all and spare <= {key.diameter for key in found}:
        for trace, key in zip(blank, found, strict=True):
            trace.key = key


def tie_by_balance(traces: Sequence[ChartTrace]) -> None:
    """Head, efficiency and power that balance are one pump's, and share the label that any of them has."""
    for triple in list(physics.triples([trace for trace in traces if trace.quantity])):
        keys = {trace.key for trace in triple if trace.key}
        taken = {(trace.quantity, trace.key) for trace in traces if trace not in triple}
        if len(keys) == 1 and not any((trace.quantity, *keys) in taken for trace in triple):
            for trace in triple:
                (trace.key,) = keys


def place_lone_npshr(chart: Chart, contents: Mapping[Plot, Contents]) -> None:
    """One NPSHr curve holds for every trim only if nothing on the page may say otherwise."""
    heads, traces = from_the_top(chart.of("head")), chart.of("npshr")
    if len(heads) < 2 or not any(head.key for head in heads) or len(traces) != 1 or (trace := traces[0]).key:
        return
    own = contents[trace.plot]
    used = {word for other in chart.traces for word in other.labels} | chart.isolines.words
    used |= {caption.word for caption in own.captions if caption.quantity == OTHER and caption.key}
    used |= {word for plot in contents for word in plot.words}
    box, end = trace.plot.box, trace.points[-1:]
    spare = [
        word
        for word in own.scene.words
        if word not in used and (box.holds(word.box.x, word.box.y) or geometry.gaps(word.box, end)[0] < 2 * own.size)
    ]
    # A label nearer to some other line, such as one of equal power, is that line's.
    rivals = [other for other in own.traces if other.axes or other.span > 0.15 * box.width]
    table = pointing.costs(spare, rivals, own.leaders, own.size)
    near = [
        word
        for word, costs in zip(spare, table, strict=True)
        if rivals[int(costs.argmin())] is trace and (costs.min() < pointing.FAR or len(rivals) == 1)
    ]
    speaking = [*near, *(word for word in own.scene.words if "npsh" in word.text.casefold())]
    if any(_LARGEST.search(plain(word.text)) for word in speaking):
        trace.key = heads[0].key
        chart.notes.append("The NPSHr curve is that of the largest trim, as the page says.")
    elif any(word.confidence < SURE or _MAY_LABEL.search(plain(word.text)) for word in near):
        trace.reason = _UNREAD
    elif len({head.key.name for head in heads}) > 1 and _are_trims(heads):
        chart.traces.remove(trace)
        chart.traces += [dataclasses.replace(trace, key=head.key) for head in heads]
        chart.notes.append(_FOR_EVERY_TRIM)
    elif len({(head.key.name, head.key.speed) for head in heads}) == 1:
        chart.notes.append(_FOR_EVERY_TRIM)
    else:
        trace.reason = "No label ties it to a head curve."


def _are_trims(heads: Sequence[ChartTrace]) -> bool:
    """Whether named curves are one pump's, cut down: their names begin alike, and end in a letter or have diameters."""
    sizes = [head.key.diameter or np.nan for head in heads]
    stems = {re.sub(r"[-/ ]?([A-Z]|[\d.,]+)$", "", head.key.name) for head in heads}
    lettered = all(re.search(r"(?<![A-Za-z])[A-Z]$", head.key.name) for head in heads)
    return bool(len(stems) == len({head.key.speed for head in heads}) == 1 and (lettered or (np.diff(sizes) < 0).all()))
