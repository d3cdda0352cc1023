"""Fitted curves sorted into curve sets (one model at one speed and stage count) and their trims."""

import dataclasses
import functools
from typing import Any

import numpy as np

from ...core.arrays import Bools, Columns, Floats, Ints, in_parts, pick, run_starts
from ..correlations import water_power
from ..records import POWERS, Quantity
from .fit import Fits
from .one_point import REACH, shaped_by_power
from .parabolas import corresponding, scale_between
from .polynomials import NODES, Polynomials

SAME_DIAMETER = 0.015
"""An efficiency or power curve belongs to the head curve whose diameter is within this fraction of its own."""
_BEP_GRID = np.linspace(0, 1, 21)[:, None]
_SHAPE_GRID = np.linspace(0, 1, 17)[:, None]
_NEAR_END = 0.15  # a peak within this fraction of an end of the efficiency curve may be only the fit's bend


class CurveSets(Columns):
    """A curve set is the trims of one model at one speed and stage count: the rows `smallest` to `largest` of `Trims`.

    `stages` is NaN unless the curves are for a whole pump.
    """

    model: Ints
    speed: Floats
    stages: Floats
    smallest: Ints
    largest: Ints


class ImpellerCurves(Columns):
    """Head, efficiency and power of one impeller each, on water, against flow: at the shaft, or with the motor."""

    head: Polynomials
    efficiency: Polynomials
    power: Polynomials
    borrowed: Bools
    """Whether the efficiency is borrowed from one side only, which leaves out what trimming costs."""
    one_point: Bools
    """Whether the efficiency is estimated from a single published point, its own or a neighbour's."""

    def efficiency_at(self, flow: Floats) -> Floats:
        """The efficiency as published, or else η = ρ·g·Q·H/P from head and power."""
        published = self.efficiency(flow)
        if not self.power.exists.any():
            return published
        derived = water_power(flow, self.head(flow)) / self.power(flow)
        return np.where(np.isnan(published), np.where(derived <= 1, derived, np.nan), published)

    @functools.cached_property
    def efficiency_range(self) -> tuple[Floats, Floats]:
        low, high = np.fmin(self.efficiency.low, self.power.low), np.fmax(self.efficiency.high, self.power.high)
        return np.maximum(low, self.head.low), np.minimum(high, self.head.high)


@dataclasses.dataclass(frozen=True)
class Trims:
    """The published impellers of all curve sets, from small to large in each. Integers are rows of this table."""

    curve_sets: CurveSets
    diameter: Floats
    curves: ImpellerCurves
    electrical: ImpellerCurves
    """The same heads, with the overall efficiency and the input power."""
    npshr: Polynomials
    npshr_below: Ints
    """The nearest trim at or below this one that has an NPSHr curve, else the nearest above, else itself."""
    npshr_above: Ints
    bep: Floats
    """The best-efficiency flow; NaN where no trim's efficiency has a peak inside its range."""
    rising_until: Floats
    """The last flow with a known efficiency, if that is still rising there."""
    to_smaller: Polynomials
    """`parabolas.scale_between` this trim and the next smaller one."""
    min_head: Floats
    max_head: Floats
    rise: Floats
    """The largest gain in head towards higher flow, as a fraction of `max_head`."""


def trims_of(fits: Fits) -> Trims:
    """Sort fits, which are in the order of their keys, into curve sets. Head curves define the trims."""
    heads = fits.take(fits.quantity == Quantity.HEAD)
    heads = heads.take(run_starts(heads.model, heads.speed, heads.stages) | ~np.isnan(heads.diameter))
    first = run_starts(heads.model, heads.speed, heads.stages)
    smallest = np.flatnonzero(first)
    largest = smallest + np.diff(smallest, append=len(heads)) - 1
    sets = CurveSets(heads.model[smallest], heads.speed[smallest], heads.stages[smallest], smallest, largest)
    curve_set = np.cumsum(first) - 1

    with np.errstate(all="ignore"):
        curves, best_flow = _impeller_curves(fits, (Quantity.EFFICIENCY, Quantity.POWER), heads, sets)
        electrical, _ = _impeller_curves(fits, (Quantity.OVERALL_EFFICIENCY, Quantity.INPUT_POWER), heads, sets)
        curves, electrical = (_borrow_efficiency(each, heads.diameter, curve_set) for each in (curves, electrical))
        npshr, _ = _attach(fits, Quantity.NPSHR, heads, sets)
        larger = np.flatnonzero(~first)
        links = in_parts(lambda rows: _link(curves.head, rows), larger)
        below, above = _neighbours(npshr.exists, curve_set)
        min_head, max_head, rise = in_parts(lambda rows: _extremes(curves.head.take(rows)), np.arange(len(heads)))
        return Trims(
            curve_sets=sets,
            diameter=heads.diameter,
            curves=curves,
            electrical=electrical,
            npshr=npshr,
            npshr_below=below,
            npshr_above=above,
            bep=np.where(np.isnan(best_flow), _best_efficiency_flow(curves, curve_set), best_flow),
            rising_until=_rising_until(curves),
            to_smaller=Polynomials.missing(len(heads)).with_rows(larger, Polynomials(links[2:], links[0], links[1])),
            min_head=min_head,
            max_head=max_head,
            rise=rise / max_head,
        )


def _link(head: Polynomials, rows: Ints) -> Floats:
    """`scale_between` each of these trims and the next smaller, as one array: low, high and the coefficients."""
    link = scale_between(head.take(rows), head.take(rows - 1))
    return np.vstack([link.low, link.high, link.coefficients])


def _extremes(head: Polynomials) -> Floats:
    """The lowest head, the highest, and the largest gain towards higher flow."""
    profile = head.held(head.flow_at(_SHAPE_GRID))
    return np.stack([profile.min(axis=0), profile.max(axis=0), (profile - np.minimum.accumulate(profile)).max(axis=0)])


def expand_runs(first: Ints, count: Ints) -> tuple[Ints, Ints]:
    """For runs of `count` rows from `first`: each row's run, and the row itself."""
    run = np.repeat(np.arange(len(first)), count)
    return run, first[run] + np.arange(len(run)) - (np.cumsum(count) - count)[run]


def _impeller_curves(
    fits: Fits, pair: tuple[Quantity, Quantity], heads: Fits, sets: CurveSets
) -> tuple[ImpellerCurves, Floats]:
    """Each trim's curves of an efficiency and its power, and the flow of an efficiency that has only one point."""
    (efficiency, one_point), (power, _) = (_attach(fits, quantity, heads, sets) for quantity in pair)
    best_flow = np.where(one_point, efficiency.high / REACH, np.nan)
    if one_point.any():
        efficiency = shaped_by_power(efficiency, heads.polynomial, power, one_point)
    return ImpellerCurves(heads.polynomial, efficiency, power, np.zeros_like(one_point), one_point), best_flow


def _attach(fits: Fits, quantity: Quantity, heads: Fits, sets: CurveSets) -> tuple[Polynomials, Bools]:
    """Each trim's curve of one quantity, and whether that is estimated from one point.

    The curve is its own, or else one that names no diameter or no stage count.
    """
    one_point = np.zeros(len(heads), dtype=bool)
    fits = fits.take(fits.quantity == quantity)
    if not len(fits):
        return Polynomials.missing(len(heads)), one_point
    first = np.searchsorted(sets.model, fits.model)
    curve, curve_set = expand_runs(first, np.searchsorted(sets.model, fits.model, side="right") - first)
    # NPSHr is the first impeller's, whatever follows it; power is never the same for two stage counts.
    any_stages = (np.isnan(fits.stages[curve]) & (quantity not in POWERS)) | (quantity == Quantity.NPSHR)
    same_stages = _same(fits.stages[curve], sets.stages[curve_set])
    match = _same(fits.speed[curve], sets.speed[curve_set]) & (same_stages | any_stages)
    curve, curve_set = curve[match], curve_set[match]

    pair, trim = expand_runs(sets.smallest[curve_set], sets.largest[curve_set] - sets.smallest[curve_set] + 1)
    curve = curve[pair]
    apart = np.abs(fits.diameter[curve] / heads.diameter[trim] - 1)
    nearest = np.full(len(curve_set), np.inf)
    np.fmin.at(nearest, pair, apart)
    match = np.isnan(apart) | ((apart == nearest[pair]) & ((apart <= SAME_DIAMETER) | (quantity == Quantity.NPSHR)))
    curve, trim, apart = curve[match], trim[match], apart[match]

    order = np.lexsort((np.abs(fits.stages[curve] - heads.stages[trim]), apart, trim))
    order = order[run_starts(trim[order])]
    one_point[trim[order]] = fits.one_point[curve[order]]
    return Polynomials.missing(len(heads)).with_rows(trim[order], fits.polynomial.take(curve[order])), one_point


def _same(a: Floats, b: Floats) -> Bools:
    return np.equal(a, b) | (np.isnan(a) & np.isnan(b))


def _neighbours(has: Bools, curve_set: Ints) -> tuple[Ints, Ints]:
    """The nearest rows of the same curve set, at or below and at or above, that have something.

    Where only one side has such a row, it stands in for both.
    """
    row = np.arange(len(has))
    below = np.maximum.accumulate(np.where(has, row, 0))
    above = np.minimum.accumulate(np.where(has, row, len(has) - 1)[::-1])[::-1]
    has_below, has_above = has[below] & (curve_set[below] == curve_set), has[above] & (curve_set[above] == curve_set)
    below = np.where(has_below, below, np.where(has_above, above, row))
    return below, np.where(has_above, above, below)


def _borrow_efficiency(curves: ImpellerCurves, diameter: Floats, curve_set: Ints) -> ImpellerCurves:
    """Give trims with neither efficiency nor power the efficiency of their neighbours, along the parabolas."""
    has = curves.efficiency.exists | curves.power.exists
    below, above = _neighbours(has, curve_set)
    rows = np.flatnonzero(~has & has[below])
    if not len(rows):
        return curves
    one_sided, one_point = ~has & has[below] & (below == above), curves.one_point[below] | curves.one_point[above]
    below, above = below[rows], above[rows]
    head, donors = curves.head.take(rows), (curves.take(below), curves.take(above))
    ranges = [corresponding(donor.head, np.stack(donor.efficiency_range), head) for donor in donors]
    low, high = np.maximum(ranges[0][0], ranges[1][0]), np.minimum(ranges[0][1], ranges[1][1])
    flow = low + NODES * (high - low)
    lower, upper = (donor.efficiency_at(corresponding(head, flow, donor.head)) for donor in donors)
    upward = np.nan_to_num((diameter[rows] - diameter[below]) / (diameter[above] - diameter[below]), posinf=0, neginf=0)
    borrowed = Polynomials.through(lower + upward * (upper - lower), low, high)
    return ImpellerCurves(curves.head, curves.efficiency.with_rows(rows, borrowed), curves.power, one_sided, one_point)


def _best_efficiency_flow(curves: ImpellerCurves, curve_set: Ints) -> Floats:
    """The peak of the published efficiency; else of the one that head and power give; else the nearest trim's."""
    bep = in_parts(lambda rows: _peak(curves.take(rows), "power"), np.arange(len(curve_set)))
    # Contours often end before the peak, and a fit then bends over near their last point.
    efficiency, power = curves.efficiency, curves.power
    fraction = (bep - efficiency.low) / (efficiency.high - efficiency.low)
    at_edge = (fraction > 1 - _NEAR_END) & (power.high > efficiency.high)
    at_edge |= (fraction < _NEAR_END) & (power.low < efficiency.low)
    rows = np.flatnonzero((np.isnan(bep) | at_edge) & power.exists)
    derived = in_parts(lambda part: _peak(curves.take(part), "efficiency"), rows)
    bep[rows] = np.where(np.isnan(derived), bep[rows], derived)

    donor = _neighbours(~np.isnan(bep), curve_set)[1]
    rows = np.flatnonzero(np.isnan(bep) & ~np.isnan(bep[donor]))
    head = curves.head.take(rows)
    there = corresponding(curves.head.take(donor[rows]), bep[donor[rows]], head)
    bep[rows] = np.where((there > head.low) & (there < head.high), there, np.nan)
    return bep


def _peak(curves: ImpellerCurves, without: str) -> Floats:
    """The flow of the best efficiency, ignoring one kind of curve: the vertex of a parabola through three samples."""
    missing: dict[str, Any] = {without: Polynomials.missing(len(curves.head.low))}
    curves = dataclasses.replace(curves, **missing)
    low, high = curves.efficiency_range
    values = curves.efficiency_at(low + _BEP_GRID * (high - low))
    step = (high - low) * _BEP_GRID[1, 0]
    middle = np.clip(np.nan_to_num(values).argmax(axis=0), 1, len(_BEP_GRID) - 2)
    left, centre, right = (pick(values, middle + offset) for offset in (-1, 0, 1))
    bend = 2 * centre - left - right
    flow = low + step * (middle + (right - left) / (2 * bend))
    return np.where((bend > 1e-9) & (flow >= low - 0.1 * step) & (flow <= high + 0.1 * step), flow, np.nan)


def _rising_until(curves: ImpellerCurves) -> Floats:
    low, high = curves.efficiency_range
    start, near_end, end = curves.efficiency_at(low + np.array([[0.0], [0.9], [1.0]]) * (high - low))
    return np.where((end > near_end) & (near_end > start), high, np.nan)
