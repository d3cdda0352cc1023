"""What a chart's reader must be told beside its traces: what else is missing, and what was taken for granted."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....catalog.precision import rounded
from ....core.display import show
from ..axes.calibration import Plot
from ..keys import QUANTITY_NOUNS
from ..labels.contents import Contents
from . import weights
from .traces import Chart

_TRIM_RATIO = 2  # a diameter within this factor of a curve's may be another trim's


def add_remarks(chart: Chart, contents: Mapping[Plot, Contents]) -> None:
    cut_short = {trace: trace.curve for trace in chart.traces if trace.curve and trace.curve.stroke.cut_short}
    for trace, curve in cut_short.items():
        if curve.points[0, 1] - curve.points[:, 1].min() < 2 * curve.plot.grain:
            trace.doubts.append("It cannot be told from the curves beside it before its peak. Try a larger picture.")
    if count := sum(trace.status == "stored" for trace in cut_short):
        chart.lost.append(f"The low flows of curves that run together there ({count}): It is not clear which is which.")
    chart.notes += _notes(chart)
    chart.lost += [text for plot in chart.plots for text in _unused_labels(chart, contents[plot])]
    chart.lost += missing_figures(chart)


def missing_figures(chart: Chart) -> Iterator[str]:
    """The contours and marks that gave no efficiency or NPSHr."""
    found, labels = chart.isolines, {trace.curve: trace.label or "no label" for trace in chart.traces}
    if found.unlabelled:
        yield f"Contours ({len(found.unlabelled)}): No label clearly says what they stand for."
    for quantity in dict.fromkeys(quantity for quantity, _ in found.doubtful):
        heads = ", ".join(labels[head] for name, head in found.doubtful if name == quantity)
        yield f"Some {QUANTITY_NOUNS[quantity]} figures ({heads}): They do not fit the course of the others."
    for head, words in found.unread.items():
        flow = head.plot.flow
        places = flow.scale.value(np.sort([word.box.x for word in words])) * flow.factor
        near = ", ".join(f"{x:g}" for x in rounded(places, 3)) + (f" {flow.unit.symbol}" if flow.unit else "")
        yield f'The head curve "{labels[head]}": Efficiency figures near {near} are illegible or have no clear place.'


def _unused_labels(chart: Chart, own: Contents) -> Iterator[str]:
    """Diameters and names in a plot of labelled curves that none of them has: their curves may have been too faint."""
    traces = [trace for trace in chart.traces if trace.curve and trace.curve.plot is own.plot and not trace.foreign]
    sizes, names = {t.key.diameter for t in traces}, {t.key.name for t in traces}
    used = chart.label_words()
    if not traces or not all(trace.labels for trace in traces):
        return
    for caption in own.captions:
        size, name, box = caption.key.diameter, caption.key.name, caption.word.box
        like_size = size and size not in sizes and any(s and 1 / _TRIM_RATIO < size / s < _TRIM_RATIO for s in sizes)
        start = name[: weights.SERIES_START]
        kin = sum(other.startswith(start) and len(other) == len(name) for other in names)
        like_name = name not in names and kin > 1
        if (like_size or like_name) and caption.word not in used and own.plot.box.holds(box.x, box.y):
            yield f'The label "{caption.word.text}": No curve was found for it.'


def _notes(chart: Chart) -> Iterator[str]:
    heads = chart.of("head")
    builds = [head.labels["build"] for head in heads if "build" in head.labels]
    if oblique := [f"{b.word.text} as {show(b.key.diameter, 'diameter')}" for b in builds if b.oblique]:
        yield f"Oblique trims are stored at their mean, with the maker's label: {', '.join(oblique)}."
    if not heads and chart.of("npshr"):
        yield "It has NPSHr and no head. Import its table together with that of the head curves."
    if any(head.axis and head.axis.per_stage for head in heads):
        yield 'Heads are per stage. Give --set max_stages=N, or --set "type=vertical turbine".'
    if any(axis.scale.broken for plot in chart.plots for axis in (plot.flow, *plot.axes)):
        yield "An axis is broken after its origin. Nothing is read inside the break."
    yield from sparse_figures(chart)


def sparse_figures(chart: Chart) -> Iterator[str]:
    for quantity in dict.fromkeys(quantity for quantity, _ in chart.isolines.sparse):
        count = sum(name == quantity for name, _ in chart.isolines.sparse)
        yield f"Head curves with too few {QUANTITY_NOUNS[quantity]} figures for a curve of it: {count}."
