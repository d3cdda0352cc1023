"""Applies a person's corrections to the traces. A correction outranks all other evidence."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ...corrections import AxisCorrection, ContourCorrection, Correction, CurveCorrection
from .. import geometry
from ..axes.calibration import Plot
from ..axes.panels import Axis
from ..axes.titles import LENGTH, STAGE_POWER
from ..curves.drawn import DrawnCurve
from ..keys import QUANTITY_NOUNS, CurveKey, compact, diameter_of
from ..scene import Box, Stroke
from ..tables.printed import TableRow
from . import physics
from .corrected_axes import refuse_wrong_directions
from .marked_contours import mark_contours
from .traces import Page, Trace

REACH = 0.02
"""A position names a trace within this share of the page's width."""
TIE = 0.0005
"""Traces whose distances differ by less than this share of the width are equally near, and the quantity decides."""
_UNNAMED = re.compile('No model is named, so it is called "(.*)"')
_UNUSED_LABEL = re.compile('The label "(.*)": No curve was found')


def correct(page: Page, corrections: Sequence[Correction], common: Trace) -> None:
    """`common` has the key and the facts that the page gives a pump whose curve was not understood."""
    refuse_wrong_directions([each for each in corrections if isinstance(each, AxisCorrection)], page.view)
    curves = (each for each in corrections if isinstance(each, CurveCorrection))
    targets = [(each, _added(page, each) if each.at is None else find_trace(page, each)) for each in curves]
    for each, trace in sorted(targets, key=lambda pair: (pair[0].quantity or pair[1].quantity) != "head"):
        if each.drop:
            trace.leave_out("A person dropped it.", foreign=True)
            continue
        if (quantity := each.quantity or trace.quantity) != trace.quantity or trace.foreign:
            _requantify(trace, page, quantity, each)
        if each.at is not None:
            _reshape(trace, page, each)
        trace.doubts, trace.refusal, trace.foreign, trace.corrected = [], "", False, True
        trace.support = ["A person added it." if each.at is None else "A person confirmed it."]
        given = CurveKey(next(iter(each.models), ""), each.diameter, each.speed, each.stages)
        if quantity == "head":
            _name(next(iter(trace.serves), trace), each, given, common)
        elif given or not any(head.status != "left out" for head in trace.serves):
            _tie(trace, page, each, given, common)
        if trace.axis and trace.axis.name == STAGE_POWER:
            _multiply_by_stages(trace, each)
    mark_contours(page, [each for each in corrections if isinstance(each, ContourCorrection)], REACH)
    _forget_what_is_mended(page)


def _forget_what_is_mended(page: Page) -> None:
    """Takes away what the page says of a pump without a name, and of a label without a curve, where that is past."""
    heads = [trace for trace in page.traces if trace.corrected and not (trace.serves or trace.refusal)]
    for chart in page.charts:
        chart.lost = [
            text
            for text in chart.lost
            if not (label := _UNUSED_LABEL.match(text)) or not any(_is_label_of(label[1], head) for head in heads)
        ]
    names = [trace.key.name for trace in page.traces if not (trace.serves or trace.refusal)]
    page.notes = [
        note
        for note in page.notes
        if not (unnamed := _UNNAMED.match(note)) or any(name.startswith(unnamed[1]) for name in names)
    ]


def _is_label_of(label: str, head: Trace) -> bool:
    size = re.fullmatch(r"\D?\s*([0-9]+(?:[.,][0-9]+)?)\D*", label)
    named = compact(label) in map(compact, (head.key.name, *head.aliases))
    return named or bool(size and diameter_of(size[1], None) == head.key.diameter)


def find_trace(page: Page, correction: CurveCorrection) -> Trace:
    """Figures that are read along a head curve lie on it, so they are meant only if their quantity is named."""
    assert correction.at is not None
    at, width = page.view.placed(correction.at), page.view.width
    traces = [
        t for t in page.traces if t not in page.added and (t.curve or t.quantity == (correction.quantity or "head"))
    ]
    away = [
        geometry.distances(at, np.repeat(page.place_of(t), 2, axis=0))[0] / width
        + TIE * bool(correction.quantity and t.quantity != correction.quantity)
        for t in traces
    ]
    if min(away, default=np.inf) > REACH:
        raise InputError(correction.origin, f"page {page.number} has no trace there. Move it onto one, or remove it.")
    return traces[int(np.argmin(away))]


def _added(page: Page, correction: CurveCorrection) -> Trace:
    if correction.values is not None:
        flow, value = correction.values.T
        row = TableRow(CurveKey(), flow, {correction.quantity: value}, Box(0, 0, 0, 0))
        page.added.append(Trace(correction.quantity, flow, value, np.zeros((2, 2)), row=row))
        return page.added[-1]
    points = _points(page, correction)
    plots = [plot for plot in page.plots if _axis_of(plot, correction.quantity)]
    plot = min(plots, key=lambda plot: geometry.gaps(plot.box, points).mean(), default=None)
    if (
        not plot
        or geometry.gaps(plot.box, points).mean() > REACH * page.view.width
        or not (axis := _axis_of(plot, correction.quantity))
    ):
        raise InputError(correction.origin, _no_axis(correction.quantity))
    page.added.append(_through(points, plot, axis, correction.quantity))
    page.failures = [(box, why) for box, why in page.failures if box != plot.box]
    return page.added[-1]


def _points(page: Page, correction: CurveCorrection) -> Floats:
    assert correction.points is not None
    points = page.view.to_chart(page.view.placed(correction.points))
    if len(set(points[:, 0])) < len(points):
        raise InputError(f"{correction.origin}, points", "two are at the same flow. Remove one of them.")
    return np.asarray(points[np.argsort(points[:, 0])])


def _through(points: Floats, plot: Plot, axis: Axis, quantity: str) -> Trace:
    """As a row of markers, it gives just the points that were set."""
    return Trace.drawn(DrawnCurve(Stroke(points, width=0.0, marker=(0,)), points, plot), axis, quantity)


def _reshape(trace: Trace, page: Page, correction: CurveCorrection) -> None:
    """Gives a trace other points or figures. It keeps its pump, and the curves that go with it."""
    if correction.values is not None:
        trace.flow, trace.value = correction.values.T
        for head in trace.serves if trace.quantity == "head" else ():
            if not ((trace.flow >= head.flow[0]) & (trace.flow <= head.flow[-1])).any():
                head.flow, head.value = trace.points  # nothing of the drawn curve can be moved onto these figures
    elif correction.points is None:
        return
    elif not (trace.curve and trace.axis):
        raise InputError(correction.origin, "this is no drawn line. Give its figures as values, not as points.")
    else:
        to_water = trace.value.max() / (Trace.drawn(trace.curve, trace.axis, trace.quantity).value.max() or 1)
        new = _through(_points(page, correction), trace.curve.plot, trace.axis, trace.quantity)
        trace.curve, trace.place, trace.flow, trace.value = new.curve, new.place, new.flow, new.value * (to_water or 1)
    trace.reshaped = True


def _name(head: Trace, correction: CurveCorrection, given: CurveKey, common: Trace) -> None:
    known = vars(given | head.key | common.key)
    head.key = CurveKey(**{name: value for name, value in known.items() if name not in correction.unknown})
    head.facts = common.facts | head.facts
    head.aliases = correction.models[1:] if correction.models else head.aliases
    head.doubts, head.corrected = [], True


def carry_to_rows(pages: Sequence[Page]) -> None:
    """A table's row, on any page, follows the curve that it was merged with, and so do its other figures."""
    for page in pages:
        for row in (row for row in page.rows if row.quantity == "head"):
            for head in (head for head in row.serves if head.corrected or not (row.refusal or row.doubts)):
                for other in (other for other in page.rows if row in other.serves):
                    other.serves = {head: 1.0}
                if head.reshaped and not row.reshaped:
                    row.leave_out("A person redrew its curve.", foreign=True)


def _axis_of(plot: Plot, quantity: str) -> Axis | None:
    """The scale of this very quantity, or else one that can show it."""
    kinds = (physics.kind(quantity), LENGTH) if quantity in ("head", "npshr") else (physics.kind(quantity),)
    axes = [axis for kind in kinds for axis in plot.axes if physics.kind(axis.name) == kind and axis.unit]
    return min(axes, key=lambda axis: axis.name != quantity, default=None)


def _no_axis(quantity: str) -> str:
    return f"no frame there has scales of flow and {QUANTITY_NOUNS[quantity]}. Set the axis that is missing."


def _requantify(trace: Trace, page: Page, quantity: str, correction: CurveCorrection) -> None:
    if not quantity:
        raise InputError(correction.origin, 'it is not known what this line shows. Give it, as in quantity = "head".')
    if trace.curve and (axis := _axis_of(trace.curve.plot, quantity)):
        drawn = Trace.drawn(trace.curve, axis, quantity)
        for other in (other for other in page.traces if trace in other.serves and quantity != "head"):
            del other.serves[trace]
            other.doubts += [] if other.serves else ["The line that it went with is no head curve."]
        trace.serves = trace.serves if quantity != "head" else {}
        trace.quantity, trace.axis, trace.flow, trace.value = quantity, axis, drawn.flow, drawn.value
    elif quantity != trace.quantity:
        raise InputError(correction.origin, _no_axis(quantity))


def _multiply_by_stages(power: Trace, correction: CurveCorrection) -> None:
    """Power that is drawn for one stage is stored for the whole pump, unless its head is drawn for one stage too."""
    multiplied = any(factor > 1 for factor in power.serves.values())
    for head in (head for head in power.serves if not (head.refusal or (head.axis and head.axis.per_stage))):
        if not (head.key.stages or multiplied):
            raise InputError(correction.origin, "this power is for one stage. Give the stages of its head curves.")
        if not multiplied or power.serves[head] == 1:
            power.serves[head] = head.key.stages or 1.0


def _tie(trace: Trace, page: Page, correction: CurveCorrection, given: CurveKey, common: Trace) -> None:
    """A curve serves the head curves that have its names and its build. Without any, it stands for itself."""
    names = {compact(name) for name in correction.models}
    heads = [
        head
        for head in page.traces
        if head.quantity == "head" and not head.serves and not head.refusal and given.named("").within(head.key)
        if not names or names & {compact(name) for name in (head.key.name, *head.aliases)}
    ]
    pumps = {head.key.name for head in heads}
    if not given and len(pumps) > 1:
        raise InputError(
            correction.origin, 'the page has several pumps. Say whose curve it is, as in model = "CP 620".'
        )
    trace.every_trim = not given.diameter and len({head.key.diameter for head in heads}) > 1 and len(pumps) == 1
    if trace.every_trim and trace.quantity != "npshr":
        raise InputError(
            correction.origin, 'this pump has several trims. Say whose curve it is, as in diameter = "150 mm".'
        )
    trace.serves = {head: trace.serves.get(head, 1.0) for head in heads}
    trace.key, trace.aliases = given | dataclasses.replace(trace.key, name="") | common.key, correction.models[1:]
    trace.facts = common.facts | trace.facts
