"""Unlike pumps on one system, in parallel or in series."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.roots import find_root
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..equipment.motors import size_motors
from ..operation.operating_point import Intersection, OperatingPoints, intersect, operating_points, points_at
from ..operation.states import collect_states
from ..operation.system_per_pump import SystemPerPump
from ..sizing.fit_to_duty import SizedPumps
from ..sizing.pumps import Pumps
from .evaluation import Evaluation

_GRID = np.linspace(0, 1, 65)[:, None]


def operate_together(sized: SizedPumps, project: Project, curves: Sequence[SystemCurve], in_series: bool) -> Evaluation:
    """Each row is one of the pumps. In parallel, each is also checked running alone."""
    pumps = sized.pumps
    points = [(_in_series if in_series else _in_parallel)(pumps, curve) for curve in curves]
    if not in_series:
        points += [
            operating_points(pumps, SystemPerPump(curve, pumps.candidates.parallel, pumps.candidates.series))
            for curve in curves
        ]
    states = collect_states(project, curves, sized, points, points[0].head)
    states = dataclasses.replace(states, unlike="series" if in_series else "parallel")
    return Evaluation(curves, states, size_motors(states))


def _in_parallel(pumps: Pumps, curve: SystemCurve) -> OperatingPoints:
    """All pumps work against the head of the common main; one that cannot reach it is shut out by its check valve."""
    count, common, branch = len(pumps.candidates), curve.common(), curve.branch()

    def intersection(total: Floats) -> Intersection:
        return intersect(pumps, lambda flow: curve.head_at(total, flow))

    def flows(crossing: Intersection) -> Floats:
        return np.nan_to_num(pumps.point(crossing.reference_flow)[0])

    max_flow = pumps.point(pumps.high)[0].sum(keepdims=True)
    total = find_root(
        lambda total: flows(intersection(total)).sum(keepdims=True) - total, 0 * max_flow, max_flow, steps=80
    )
    crossing = intersection(total)
    flow = flows(crossing)
    # The sum jumps where a pump drops out at the top of a hump or at the start of its curve: no steady point is known.
    steady = np.isclose(flow.sum(), total, rtol=1e-4).all() and flow.any() and not crossing.beyond.any()
    if not steady and not crossing.beyond.any():
        crossing = Intersection(crossing.reference_flow * np.nan, crossing.beyond)
    total = np.full(count, total[0] if steady else np.nan)
    npsha = common.npsha(total) + branch.npsha(flow)
    points = points_at(pumps, crossing, np.full(count, count), total, pumps.point(crossing.reference_flow)[1], npsha)
    return dataclasses.replace(points, on_curve=points.on_curve & steady)


def _in_series(pumps: Pumps, curve: SystemCurve) -> OperatingPoints:
    """All pumps carry one flow, in the order in which they are named; each feeds the inlet of the next."""
    count = len(pumps.candidates)
    first, last = pumps.point(pumps.low)[0].max(), pumps.point(pumps.high)[0].min()

    def excess(flow: Floats) -> Floats:
        return np.asarray(
            pumps.point(pumps.reference_flow(flow + np.zeros(count)))[1].sum(axis=-1, keepdims=True)
            - curve.head(flow, 1)
        )

    grid = first + _GRID * (last - first)
    reached = np.flatnonzero((excess(grid) >= 0) & (last > first))
    flow = np.full(1, np.nan)
    if len(reached):
        flow = find_root(excess, grid[reached[-1]], grid[min(reached[-1] + 1, len(grid) - 1)])
    reference_flow = pumps.reference_flow(flow + np.zeros(count))
    head = pumps.point(reference_flow)[1]
    crossing = Intersection(reference_flow, np.full(count, excess(flow)[0] > 1e-6 * head.sum()))
    npsha = curve.npsha(flow, 1) + np.cumsum(head) - head
    return points_at(
        pumps, crossing, pumps.candidates.parallel, flow + np.zeros(count), np.full(count, head.sum()), npsha
    )
