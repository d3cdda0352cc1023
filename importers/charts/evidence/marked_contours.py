"""Efficiency and NPSHr along the head curves, from the contours and marks that a person gave."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ....catalog.precision import rounded
from ....core.arrays import Floats
from ....core.errors import InputError
from ...corrections import ContourCorrection
from ...tables.merging.contours import MIN_CROSSINGS
from .. import geometry
from ..curves.drawn import DrawnCurve
from ..keys import QUANTITY_NOUNS
from .remarks import missing_figures, sparse_figures
from .traces import DIGITS, Chart, Page, Trace

NEAR = 0.012
"""A click is off by up to this share of its frame's width, which is about seven pixels on a laptop."""
_SAME_CLICK = 3  # two marks of one quantity replace each other only so many times nearer than that
_QUANTITIES = ("efficiency", "npshr")

Spots = dict[float, float]
"""Values by their x on a head curve."""
Crossings = list[tuple[float, ContourCorrection]]
"""Contours with the x at which they meet one head curve."""


def mark_contours(page: Page, contours: Sequence[ContourCorrection], reach: float) -> None:
    """A mark lies within `reach` of its head curve, as a share of the page's width."""
    heads = {t.curve: t for t in page.traces if t.quantity == "head" and t.curve and not t.refusal}
    lines = [geometry.without_repeats(page.view.to_chart(page.view.placed(each.places))) for each in contours]
    met: dict[DrawnCurve, Crossings] = {}
    for contour, line in zip(contours, lines, strict=True):
        if not (crossings := _crossings(line, list(heads), reach * page.view.width)):
            raise InputError(contour.origin, "it meets no head curve. Move it onto one, or remove it.")
        for curve, x in crossings:
            met.setdefault(curve, []).append((x, contour))
    for quantity in _QUANTITIES:
        read = {curve: _read_along(page, heads[curve], quantity) for curve in met}
        own = {each for each in contours if each.quantity in (quantity, "")} | _mistaken(met, read)
        for curve in (curve for curve in heads if curve in met):
            _mark(page, heads[curve], read[curve], quantity, [(x, each) for x, each in met[curve] if each in own])
    marked = {(contour.quantity, curve) for curve, own in met.items() for _, contour in own}
    if contours:
        for chart in page.charts:
            _strike_off(page, chart, marked, lines)


def _crossings(line: Floats, curves: Sequence[DrawnCurve], reach: float) -> list[tuple[DrawnCurve, float]]:
    if len(line) > 1:
        return [(curve, float(x)) for curve in curves for x in curve.meets(line, NEAR * curve.plot.box.width)]
    away = {curve: geometry.distances(line, curve.points)[0] for curve in curves}
    nearest = sorted((curve for curve in curves if away[curve] <= reach), key=away.__getitem__)[:1]
    return [(curve, float(geometry.nearest(line, curve.points)[0, 0])) for curve in nearest]


def _read_along(page: Page, head: Trace, quantity: str) -> Trace | None:
    along = (t for t in page.traces if head in t.serves and not (t.curve or t.row or t.refusal))
    return next((trace for trace in along if trace.quantity == quantity), None)


def _spots(trace: Trace | None, curve: DrawnCurve) -> Spots:
    return dict(zip(curve.plot.flow.place(trace.flow), trace.value, strict=True)) if trace else {}


def _mistaken(met: Mapping[DrawnCurve, Crossings], read: Mapping[DrawnCurve, Trace | None]) -> set[ContourCorrection]:
    """The contours that were read as those of this quantity. At one crossing alone, two contours may just meet."""
    crossings, taken = Counter[ContourCorrection](), Counter[ContourCorrection]()
    for curve, own in met.items():
        spots = _spots(read[curve], curve)
        crossings.update(contour for _, contour in own)
        taken.update(contour for x, contour in own if _without(spots, x, NEAR * curve.plot.box.width) != spots)
    return {contour for contour, count in taken.items() if count > max(crossings[contour] / 2, 1)}


def _mark(page: Page, head: Trace, trace: Trace | None, quantity: str, met: Crossings) -> None:
    """`trace` has the figures that were read. A contour takes away those at its place, and earlier marked ones."""
    curve = head.curve
    assert curve
    read = _spots(trace, curve)
    near, kept, own = NEAR * curve.plot.box.width, read, Spots()
    for x, contour in met:
        kept = _without(kept, x, near)
        if contour.quantity == quantity:
            own = _without(own, x, near / _SAME_CLICK) | {x: contour.value}
        elif not contour.quantity:
            own = _without(own, x, near)
    if not own and kept == read:
        return
    if not (spots := kept | own):
        assert trace
        trace.leave_out("A person took its figures away.", foreign=True)
        return
    xs, values = np.array(sorted(spots.items())).T
    flow, place = rounded(curve.plot.flow.si(xs).clip(0), DIGITS), np.column_stack([xs, curve.y(xs)])
    if not trace:
        page.added.append(trace := Trace(quantity, flow, values, place, serves={head: 1.0}))
    trace.flow, trace.value, trace.place, trace.corrected = flow, rounded(values, DIGITS), place, True
    trace.support, trace.doubts = ["A person marked figures on its head curve."], []
    if quantity == "efficiency" and len(spots) == 1 and all(len(c.places) == 1 for x, c in met if x in own):
        trace.support.append("A lone efficiency is taken to be the best one.")
    elif len(spots) < MIN_CROSSINGS or len(set(values)) < 2:
        noun = QUANTITY_NOUNS[quantity]
        trace.doubts.append(f"A curve needs {MIN_CROSSINGS} {noun} figures that are not all the same. Mark more.")


def _without(spots: Spots, x: float, near: float) -> Spots:
    return {other: value for other, value in spots.items() if abs(other - x) > near}


def _strike_off(page: Page, chart: Chart, marked: set[tuple[str, DrawnCurve]], lines: Sequence[Floats]) -> None:
    """What a person has marked is no longer missing."""
    found, near = chart.isolines, NEAR * chart.plots[0].box.width
    before = {*missing_figures(chart), *sparse_figures(chart)}
    found.unread = {curve: words for curve, words in found.unread.items() if ("efficiency", curve) not in marked}
    found.doubtful = [each for each in found.doubtful if each not in marked]
    found.sparse = [each for each in found.sparse if each not in marked]
    found.unlabelled = [
        stroke
        for stroke in found.unlabelled
        if not any(len(line) > 1 and np.median(geometry.distances(stroke.points, line)) < near for line in lines)
    ]
    chart.lost = [*(text for text in chart.lost if text not in before), *missing_figures(chart)]
    page.notes = [*(text for text in page.notes if text not in before), *sparse_figures(chart)]
