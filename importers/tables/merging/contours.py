"""Iso-efficiency contours on a head chart, turned into efficiency along each trim."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats

ON_THE_TRIM = 0.012
"""A contour that ends within this share of a trim's diameter is taken to reach it."""
MIN_CROSSINGS = 3
"""Crossings that make a curve. Two would be the same level on either side of a peak that is not known."""
_END_MARGIN = 0.03  # of a trim's span of angles: a traced contour may cross just beyond its end


class TrimCurve(NamedTuple):
    diameter: float
    flow: Floats
    head: Floats


def along_trims(
    trims: Sequence[TrimCurve], flow: Floats, head: Floats, level: Floats
) -> Iterator[tuple[float, Floats, Floats]]:
    """For each trim that the contours cross often enough: its diameter, and the flows and levels of the crossings.

    In the plane of Q and √H the affinity parabolas are rays, so a point has an angle, which places it along a trim,
    and a radius, which gives the diameter that would pass through it. On either side of the ridge of best efficiency
    a contour's angle is a function of that diameter, and is interpolated at each trim's. The order of points is free.
    """
    trims = sorted(trims, key=lambda trim: trim.diameter)
    scale = max(trim.flow.max() for trim in trims), max(trim.head.max() for trim in trims)
    usable = (head > 0) & (flow >= 0)
    if min(scale) <= 0 or not usable.any():
        return
    flow, level = flow[usable], level[usable]
    angle, radius = _polar(flow, head[usable], scale)
    rays = [_rays(trim, scale) for trim in trims]
    diameters = np.nan_to_num(np.array([trim.diameter for trim in trims]), nan=1.0)
    through = _diameter_through(angle, radius, rays, diameters)
    found = through > 0
    if not found.any():
        return
    branches = list(_branches(flow[found], angle[found], through[found], level[found]))
    tolerance = min(ON_THE_TRIM * diameters[-1], np.diff(diameters).min(initial=np.inf) / 2)
    for trim, diameter, (angles, _, flows) in zip(trims, diameters, rays, strict=True):
        margin = _END_MARGIN * (angles[-1] - angles[0])
        crossings = [
            (float(np.interp(at, angles, flows)), value)
            for value, sizes, directions in branches
            if sizes[0] - tolerance <= diameter <= sizes[-1] + tolerance
            if angles[0] - margin <= (at := np.interp(diameter, sizes, directions)) <= angles[-1] + margin
        ]
        if len(crossings) >= MIN_CROSSINGS and len({value for _, value in crossings}) > 1:
            crossed, values = np.array(crossings).T
            yield trim.diameter, crossed, values


def _polar(flow: Floats, head: Floats, scale: tuple[float, float]) -> tuple[Floats, Floats]:
    x, y = flow / scale[0], np.sqrt(np.maximum(head, 0) / scale[1])
    return np.arctan2(x, y), np.hypot(x, y)


def _rays(trim: TrimCurve, scale: tuple[float, float]) -> tuple[Floats, Floats, Floats]:
    """Angle, radius and flow along a trim, closely spaced so that straight lines between its points stay straight."""
    order = np.argsort(trim.flow)
    flow = np.linspace(trim.flow.min(), trim.flow.max(), 200)
    angle, radius = _polar(flow, np.interp(flow, trim.flow[order], trim.head[order]), scale)
    return np.maximum.accumulate(angle), radius, flow


def _diameter_through(
    angle: Floats, radius: Floats, rays: Sequence[tuple[Floats, Floats, Floats]], diameters: Floats
) -> Floats:
    """Between trims by interpolation, outside them in proportion to the radius. NaN where no trim has that angle."""
    trim_radii = np.array([np.interp(angle, a, r) for a, r, _ in rays])
    covers = np.array([np.abs(angle - (a[0] + a[-1]) / 2) <= 0.55 * (a[-1] - a[0]) for a, _, _ in rays])
    through = np.full(len(angle), np.nan)
    for point in np.flatnonzero(covers.any(axis=0)):
        radii, sizes = np.maximum.accumulate(trim_radii[covers[:, point], point]), diameters[covers[:, point]]
        held = np.clip(radius[point], radii[0], radii[-1])
        through[point] = np.interp(held, radii, sizes) * radius[point] / max(held, 1e-9)
    return through


def _branches(flow: Floats, angle: Floats, through: Floats, level: Floats) -> Iterator[tuple[float, Floats, Floats]]:
    """Each level's left and right side: the level, rising diameters, and the angles at them."""
    side = flow / through**1.5  # best-efficiency flow falls faster with the trim than the affinity law has it
    top = side[level == level.max()]
    ridge = (top.min() + top.max()) / 2
    for value in np.unique(level):
        for half in (side <= ridge, side > ridge):
            rows = np.flatnonzero(half & (level == value))
            if len(rows):
                rows = rows[np.lexsort((angle[rows], through[rows]))]
                yield float(value), through[rows], angle[rows]
