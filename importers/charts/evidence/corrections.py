"""Applies a person's corrections to the traces. A correction outranks all other evidence."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ...corrections import CurveCorrection
from .. import geometry
from ..axes.calibration import Plot
from ..axes.panels import Axis
from ..axes.titles import LENGTH
from ..curves.drawn import DrawnCurve
from ..keys import QUANTITY_NOUNS, CurveKey, compact
from ..scene import Stroke
from . import physics
from .traces import Page, Trace

REACH = 0.02
"""A position names a trace within this share of the page's width."""


def correct(page: Page, corrections: Sequence[CurveCorrection], common: Trace) -> None:
    """`common` has the key and the facts that the page gives a pump whose curve was not understood."""
    targets = [(each, _traced(page, each) if len(each.places) > 1 else _nearest(page, each)) for each in corrections]
    for each, trace in sorted(targets, key=lambda pair: (pair[0].quantity or pair[1].quantity) != "head"):
        if each.drop:
            trace.leave_out("A person dropped it.", foreign=True)
            continue
        if (quantity := each.quantity or trace.quantity) != trace.quantity or trace.foreign:
            _requantify(trace, quantity, each)
        trace.doubts, trace.refusal, trace.foreign, trace.corrected = [], "", False, True
        trace.support = ["A person confirmed it."]
        given = CurveKey(next(iter(each.models), ""), each.diameter, each.speed, each.stages)
        if quantity == "head":
            owner = next(iter(trace.serves), trace)
            owner.key, owner.facts = given | owner.key | common.key, common.facts | owner.facts
            owner.aliases = each.models[1:] if each.models else owner.aliases
            owner.doubts, owner.corrected = [], True
        elif given or not trace.serves:
            _tie(trace, page, each, given, common)


def _nearest(page: Page, correction: CurveCorrection) -> Trace:
    """Figures that are read along a head curve lie on it, so they are meant only if their quantity is named."""
    at = page.view.placed(correction.places)
    traces = [t for t in page.traces if t.curve or t.quantity == (correction.quantity or "head")]
    away = [
        geometry.distances(at, np.repeat(page.place_of(t), 2, axis=0))[0] + 1e-6 * (t.quantity != correction.quantity)
        for t in traces
    ]
    if min(away, default=np.inf) > REACH * page.view.width:
        raise InputError(
            correction.origin, f"page {page.number} has no trace there. See them with --overlay, or give points."
        )
    return traces[int(np.argmin(away))]


def _traced(page: Page, correction: CurveCorrection) -> Trace:
    points: Floats = page.view.to_chart(page.view.placed(correction.places))
    points = points[np.argsort(points[:, 0])]
    plots = [plot for plot in page.plots if _axis_of(plot, correction.quantity)]
    plot = min(plots, key=lambda plot: geometry.gaps(plot.box, points).mean(), default=None)
    if (
        not plot
        or geometry.gaps(plot.box, points).mean() > REACH * page.view.width
        or not (axis := _axis_of(plot, correction.quantity))
    ):
        raise InputError(correction.origin, _no_axis(correction.quantity))
    # As a row of markers, it gives just the points that were set.
    trace = Trace.drawn(DrawnCurve(Stroke(points, width=0.0, marker=(0,)), points, plot), axis, correction.quantity)
    page.added.append(trace)
    return trace


def _axis_of(plot: Plot, quantity: str) -> Axis | None:
    names = (quantity, LENGTH) if quantity in ("head", "npshr") else (quantity,)
    return next((axis for name in names for axis in plot.axes if physics.kind(axis.name) == name and axis.unit), None)


def _no_axis(quantity: str) -> str:
    return f"no frame there has scales of flow and {QUANTITY_NOUNS[quantity]}. Add the [[axis]] that is missing."


def _requantify(trace: Trace, quantity: str, correction: CurveCorrection) -> None:
    if not quantity:
        raise InputError(correction.origin, 'it is not known what this line shows. Give it, as in quantity = "head".')
    if trace.curve and (axis := _axis_of(trace.curve.plot, quantity)):
        drawn = Trace.drawn(trace.curve, axis, quantity)
        trace.serves = trace.serves if quantity != "head" else {}
        trace.quantity, trace.axis, trace.flow, trace.value = quantity, axis, drawn.flow, drawn.value
    elif quantity != trace.quantity:
        raise InputError(correction.origin, _no_axis(quantity))


def _tie(trace: Trace, page: Page, correction: CurveCorrection, given: CurveKey, common: Trace) -> None:
    """A curve serves the head curves that have its names and its build. Without any, it stands for itself."""
    names = {compact(name) for name in correction.models}
    heads = [
        head
        for head in page.traces
        if head.quantity == "head" and not head.serves and not head.refusal and given.named("").within(head.key)
        if not names or names & {compact(name) for name in (head.key.name, *head.aliases)}
    ]
    if not given and len({head.key.name for head in heads}) > 1:
        raise InputError(
            correction.origin, 'the page has several pumps. Say whose curve it is, as in model = "CP 620".'
        )
    trace.every_trim = not given.diameter and len({head.key.diameter for head in heads}) > 1
    if trace.every_trim and trace.quantity != "npshr" and len({head.key.name for head in heads}) == 1:
        raise InputError(
            correction.origin, 'this pump has several trims. Say whose curve it is, as in diameter = "150 mm".'
        )
    trace.every_trim &= len({head.key.name for head in heads}) == 1
    trace.serves = {head: trace.serves.get(head, 1.0) for head in heads}
    trace.key, trace.aliases = given | dataclasses.replace(trace.key, name="") | common.key, correction.models[1:]
