"""Where pumps meet their system curves."""

import dataclasses
from collections.abc import Callable, Sequence

import numpy as np

from ...core.arrays import Bools, Columns, Floats, Ints, pick
from ...core.roots import find_root
from ..sizing.pumps import Performance, Pumps
from .system_per_pump import SystemPerPump

_GRID = np.linspace(0, 1, 13)[:, None]
_TOUCH = 1e-7


@dataclasses.dataclass(frozen=True)
class OperatingPoints(Performance):
    """Figures of one pump. Stacked, the first axis is the state: a system curve with some number of pumps running.

    A pump that runs off the end of its curve has the figures of that end, and one that does not reach the system
    curve has NaN.
    """

    running: Ints
    ratio: Floats
    on_curve: Bools
    beyond: Bools
    npsha: Floats
    npshr: Floats
    least_npshr: Floats
    bep_fraction: Floats
    total_flow: Floats
    """Of all pumps together, like `total_head`. Both are NaN off the curve."""
    total_head: Floats

    @classmethod
    def stack(cls, states: Sequence["OperatingPoints"]) -> "OperatingPoints":
        return cls(*(np.stack([getattr(state, name) for state in states]) for name in cls.__dataclass_fields__))

    def state(self, number: int) -> "OperatingPoints":
        return OperatingPoints(*(getattr(self, name)[number] for name in self.__dataclass_fields__))


@dataclasses.dataclass(frozen=True)
class Meeting(Columns):
    """`position` is NaN where the curve stays below the head needed, and its end where it stays above."""

    position: Floats
    beyond: Bools


def meet(pumps: Pumps, needed: Callable[[Floats], Floats], near: Floats | None = None) -> Meeting:
    """The crossing at the highest flow. `near` is a flow at which the curves may touch between two grid points."""
    grid = pumps.low + _GRID * (pumps.high - pumps.low)
    if near is not None:
        grid = np.vstack([pumps.position(near), grid])

    def excess(position: Floats) -> Floats:
        flow, head = pumps.point(position)
        return head - needed(flow)

    excesses, touch = excess(grid), _TOUCH * pumps.point(pumps.low)[1]
    reached = np.where(excesses >= -touch, grid, -1.0)
    last = reached.argmax(axis=0)
    start = pick(reached, last)
    stop = np.where(grid > start, grid, pumps.high).min(axis=0)
    position = np.where(start < 0, np.nan, start)
    return Meeting(
        find_root(excess, position, np.where(pick(excesses, last) > touch, stop, position)), excesses[-1] > touch
    )


def operate(pumps: Pumps, circuit: SystemPerPump, near: Floats | None = None) -> OperatingPoints:
    meeting = meet(pumps, circuit.head, near)
    flow, head = pumps.point(meeting.position)
    return points_at(
        pumps, meeting, circuit.running, flow * circuit.running, head * circuit.series, circuit.npsha(flow)
    )


def points_at(
    pumps: Pumps, meeting: Meeting, running: Ints, total_flow: Floats, total_head: Floats, npsha: Floats
) -> OperatingPoints:
    does = pumps.performance(meeting.position)
    on_curve = ~np.isnan(meeting.position) & ~meeting.beyond
    npshr, least_npshr = pumps.npshr(meeting.position)
    return OperatingPoints(
        does.flow,
        does.head,
        does.efficiency,
        does.power,
        running=running,
        ratio=pumps.ratio,
        on_curve=on_curve,
        beyond=meeting.beyond,
        npsha=npsha,
        npshr=npshr,
        least_npshr=least_npshr,
        bep_fraction=does.flow / pumps.bep_flow,
        total_flow=np.where(on_curve, total_flow, np.nan),
        total_head=np.where(on_curve, total_head, np.nan),
    )
