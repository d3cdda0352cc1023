"""What a chart's reader must be told: all that was left out, and all that was taken for granted."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from ...catalog.precision import rounded
from ...core.display import show
from .axis_titles import OTHER
from .calibration import Plot
from .chart import Chart
from .contents import Contents
from .traces import NOUNS


def left_out(chart: Chart, contents: Mapping[Plot, Contents]) -> Iterator[str]:
    empty = all(trace.foreign for trace in chart.traces)
    reasons = Counter((trace.title, trace.reason) for trace in chart.traces if trace.reason and trace.foreign == empty)
    for reason in dict.fromkeys(why for _, why in reasons):
        titles = [
            title + f" ({count} curves)" * (count > 1) for (title, why), count in reasons.items() if why == reason
        ]
        yield f"{'; '.join(titles)}: {reason}"
    for plot in chart.plots:
        yield from (f'The label "{text}": No curve was found for it.' for text in _missing(chart, plot, contents[plot]))
    if count := sum(trace.stroke.cut_short and not trace.reason for trace in chart.traces):
        yield f"The low flows of curves that run together there ({count}): It is not clear which is which."
    found = chart.isolines
    if found.unlabelled:
        yield f"Contours ({len(found.unlabelled)}): No label clearly says what they stand for."
    for quantity in dict.fromkeys(quantity for quantity, head in found.doubtful if not head.reason):
        labels = [head.label or "no label" for name, head in found.doubtful if name == quantity and not head.reason]
        yield f"Some {NOUNS[quantity]} figures ({', '.join(labels)}): They do not fit the course of the others."
    for head, words in found.unread.items():
        flow = head.plot.flow
        places = flow.scale.value(np.sort([word.box.x for word in words])) * flow.factor
        near = ", ".join(f"{x:g}" for x in rounded(places, 3)) + (f" {flow.unit.symbol}" if flow.unit else "")
        yield f"{head.title}: Efficiency figures near {near} are illegible or have no clear place. Add them by hand."


def _missing(chart: Chart, plot: Plot, own: Contents) -> list[str]:
    """Diameters printed in a plot of labelled trims that no curve of it has: their curves may have been too faint."""
    traces = [trace for trace in chart.traces if trace.plot is plot and not trace.foreign]
    found = {trace.key.diameter for trace in traces}
    if not traces or None in found or not all(trace.labels for trace in traces):
        return []
    used = {word for trace in traces for word in trace.labels}
    inside = [c for c in own.captions if c.word not in used and plot.box.holds(c.word.box.x, c.word.box.y)]
    sizes = [diameter for diameter in found if diameter]
    return [
        caption.word.text
        for caption in inside
        if (diameter := caption.key.diameter) and diameter not in found and 0.5 * min(sizes) < diameter < 2 * max(sizes)
    ]


def notes(chart: Chart, contents: Mapping[Plot, Contents]) -> Iterator[str]:
    heads = chart.of("head")
    pairs = {c.word: c for plot in chart.plots for c in contents[plot].captions if c.oblique}
    if oblique := [
        f"{word.text} as {show(head.key.diameter, 'diameter')}"
        for head in heads
        for word in head.labels
        if word in pairs and pairs[word].key.diameter == head.key.diameter
    ]:
        yield f"Oblique trims are stored at their mean: {', '.join(oblique)}. Order them by the maker's pair."
    figures = {c.word for plot in chart.plots for c in contents[plot].captions if c.family == "number"}
    bare = [head.key for head in heads if figures.intersection(head.labels) and not head.key.name]
    if bare:
        yield f"Bare figures beside the curves are taken as {'diameters' if bare[0].diameter else 'speeds in rpm'}."
    if not heads and chart.of("npshr"):
        yield "It has NPSHr and no head. Import its table together with that of the head curves."
    if any(head.axes[0].per_stage for head in heads):
        yield 'Heads are per stage. Give --set max_stages=N, or --set "type=vertical turbine".'
    if any(len(trace.plot.axes) > 1 and trace.quantity and not trace.said for trace in chart.traces):
        yield "Several quantities share a frame, and were told apart by style, shape and power balance."
    if any(axis.scale.broken for plot in chart.plots for axis in (plot.flow, *plot.axes)):
        yield "An axis is broken after its origin. Nothing is read inside the break."
    if any(level.quantity == OTHER for level in chart.isolines.contours.values()):
        yield "Lines of equal power across the head curves are not used."
    for quantity in dict.fromkeys(quantity for quantity, _ in chart.isolines.sparse):
        count = sum(name == quantity for name, _ in chart.isolines.sparse)
        yield f"Head curves with too few {NOUNS[quantity]} figures for a curve of it: {count}."
    if not all(trace.foreign for trace in chart.traces):
        yield from (f"{trace.title} is not used. {trace.reason}" for trace in chart.traces if trace.foreign)
