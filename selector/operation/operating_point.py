"""Where pumps meet their system curves."""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.arrays import Bools, Columns, Floats, Ints, pick
from ...core.roots import find_root
from ..sizing.pumps import Performance, Pumps
from .system_per_pump import SystemPerPump

_GRID = np.linspace(0, 1, 13)[:, None]
_TOUCH = 1e-7
"""Heads within this fraction of the shut-off head are equal: a trim solved for the duty must be found to meet it."""


class OperatingPoints(Performance):
    """Where each pump runs, in the figures of one pump. Once stacked, the first axis is the state.

    A pump that runs off the end of its curve has the figures of that end, and one that does not reach the system
    curve has NaN.
    """

    running: Ints
    speed_ratio: Floats
    on_curve: Bools
    beyond: Bools
    """Whether the pump runs off the end of its curve."""
    npsha: Floats
    npshr: Floats
    min_npshr: Floats
    bep_fraction: Floats
    total_flow: Floats
    """Of all pumps together, like `total_head`. Both are NaN off the curve."""
    total_head: Floats

    @classmethod
    def stack(cls, points: Sequence["OperatingPoints"]) -> "OperatingPoints":
        return cls(*(np.stack([getattr(state, name) for state in points]) for name in cls.__dataclass_fields__))

    def state(self, number: int) -> "OperatingPoints":
        return OperatingPoints(*(getattr(self, name)[number] for name in self.__dataclass_fields__))


class Intersection(Columns):
    """Where each pump's curve crosses the system's: NaN if it stays below, and its end if it stays above (`beyond`)."""

    reference_flow: Floats
    beyond: Bools


def intersect(pumps: Pumps, needed: Callable[[Floats], Floats], near: Floats | None = None) -> Intersection:
    """Finds the crossing at the highest flow. `near` is a flow at which the curves may touch between grid points."""
    grid = pumps.along_curve(_GRID)
    if near is not None:
        grid = np.vstack([pumps.reference_flow(near), grid])

    def excess(reference_flow: Floats) -> Floats:
        flow, head = pumps.point(reference_flow)
        return head - needed(flow)

    excesses, touch = excess(grid), _TOUCH * pumps.first_point[1]
    reached = np.where(excesses >= -touch, grid, -1.0)
    last = reached.argmax(axis=0)
    start = pick(reached, last)
    stop = np.where(grid > start, grid, pumps.high).min(axis=0)
    reference_flow = np.where(start < 0, np.nan, start)
    return Intersection(
        find_root(excess, reference_flow, np.where(pick(excesses, last) > touch, stop, reference_flow)),
        excesses[-1] > touch,
    )


def operating_points(pumps: Pumps, system: SystemPerPump, near: Floats | None = None) -> OperatingPoints:
    intersection = intersect(pumps, system.head, near)
    flow, head = pumps.point(intersection.reference_flow)
    return points_at(
        pumps, intersection, system.running, flow * system.running, head * system.series, system.npsha(flow)
    )


def points_at(
    pumps: Pumps, intersection: Intersection, running: Ints, total_flow: Floats, total_head: Floats, npsha: Floats
) -> OperatingPoints:
    performance = pumps.performance(intersection.reference_flow)
    on_curve = ~np.isnan(intersection.reference_flow) & ~intersection.beyond
    npshr, min_npshr = pumps.npshr(intersection.reference_flow)
    return OperatingPoints(
        performance.flow,
        performance.head,
        performance.efficiency,
        performance.power,
        running=running,
        speed_ratio=pumps.speed_ratio,
        on_curve=on_curve,
        beyond=intersection.beyond,
        npsha=npsha,
        npshr=npshr,
        min_npshr=min_npshr,
        bep_fraction=performance.flow / pumps.bep_flow,
        total_flow=np.where(on_curve, total_flow, np.nan),
        total_head=np.where(on_curve, total_head, np.nan),
    )
