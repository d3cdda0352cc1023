"""Unlike pumps on one system, in parallel or in series."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.roots import find_root
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..equipment.motors import size_motors
from ..operation.operating_point import Meeting, OperatingPoints, meet, operate, points_at
from ..operation.states import run_of
from ..operation.system_per_pump import SystemPerPump
from ..sizing.fit_to_duty import Sized
from ..sizing.pumps import Pumps
from .evaluation import Evaluation

_GRID = np.linspace(0, 1, 65)[:, None]


def together(sized: Sized, project: Project, curves: Sequence[SystemCurve], in_series: bool) -> Evaluation:
    """Each row is one of the pumps. In parallel, each is also checked running alone."""
    pumps = sized.pumps
    states = [(_in_series if in_series else _in_parallel)(pumps, curve) for curve in curves]
    if not in_series:
        states += [operate(pumps, SystemPerPump(curve, pumps.lineup.parallel, pumps.lineup.series)) for curve in curves]
    solved = run_of(project, curves, sized, states, states[0].head)
    solved = dataclasses.replace(solved, unlike="series" if in_series else "parallel")
    return Evaluation(curves, solved, size_motors(solved))


def _in_parallel(pumps: Pumps, curve: SystemCurve) -> OperatingPoints:
    """All pumps work against the head of the common main; one that cannot reach it is shut out by its check valve."""
    count, common, branch = len(pumps.lineup), curve.common(), curve.branch()

    def meeting(total: Floats) -> Meeting:
        return meet(pumps, lambda flow: curve.head_at(total, flow))

    def flows(met: Meeting) -> Floats:
        return np.nan_to_num(pumps.point(met.position)[0])

    most = pumps.point(pumps.high)[0].sum(keepdims=True)
    total = find_root(lambda total: flows(meeting(total)).sum(keepdims=True) - total, 0 * most, most, steps=80)
    met = meeting(total)
    flow = flows(met)
    # The sum jumps where a pump drops out at the top of a hump or at the start of its curve: no steady point is known.
    steady = np.isclose(flow.sum(), total, rtol=1e-4).all() and flow.any() and not met.beyond.any()
    if not steady and not met.beyond.any():
        met = Meeting(met.position * np.nan, met.beyond)
    total = np.full(count, total[0] if steady else np.nan)
    npsha = common.npsha(total) + branch.npsha(flow)
    points = points_at(pumps, met, np.full(count, count), total, pumps.point(met.position)[1], npsha)
    return dataclasses.replace(points, on_curve=points.on_curve & steady)


def _in_series(pumps: Pumps, curve: SystemCurve) -> OperatingPoints:
    """All pumps carry one flow, in the order in which they are named; each feeds the inlet of the next."""
    count = len(pumps.lineup)
    first, last = pumps.point(pumps.low)[0].max(), pumps.point(pumps.high)[0].min()

    def excess(flow: Floats) -> Floats:
        return np.asarray(
            pumps.point(pumps.position(flow + np.zeros(count)))[1].sum(axis=-1, keepdims=True) - curve.head(flow, 1)
        )

    grid = first + _GRID * (last - first)
    reached = np.flatnonzero((excess(grid) >= 0) & (last > first))
    flow = np.full(1, np.nan)
    if len(reached):
        flow = find_root(excess, grid[reached[-1]], grid[min(reached[-1] + 1, len(grid) - 1)])
    position = pumps.position(flow + np.zeros(count))
    head = pumps.point(position)[1]
    met = Meeting(position, np.full(count, excess(flow)[0] > 1e-6 * head.sum()))
    npsha = curve.npsha(flow, 1) + np.cumsum(head) - head
    return points_at(pumps, met, pumps.lineup.parallel, flow + np.zeros(count), np.full(count, head.sum()), npsha)
