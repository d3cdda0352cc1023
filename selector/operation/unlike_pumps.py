"""Unlike pumps on one system, in parallel or in series."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.roots import find_root
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..sizing.fit_to_duty import SizedPumps
from ..sizing.pumps import Pumps
from .operating_point import Intersection, OperatingPoints, intersect, operating_points, points_at
from .states import OperatingStates, Unlike, collect_states
from .system_per_pump import SystemPerPump

_GRID = np.linspace(0, 1, 65)


def operate_together(
    sized: SizedPumps, project: Project, systems: Sequence[SystemPerPump], unlike: Unlike
) -> OperatingStates:
    """Finds the operating points where each row is one of the pumps. In parallel, each also runs alone."""
    combine = _in_series if unlike == "series" else _in_parallel
    points = [combine(sized.pumps, system.curve) for system in systems]
    if unlike == "parallel":
        points += [operating_points(sized.pumps, system) for system in systems]
    return dataclasses.replace(collect_states(sized, project, systems, points, points[0].head), unlike=unlike)


def series_curve(pumps: Pumps, fractions: Floats) -> tuple[Floats, Floats]:
    """Flow and summed head of the pumps in series, at fractions of the range of flow that they share. NaN if none."""
    first, last = pumps.first_point[0].max(), pumps.last_point[0].min()
    flow = first + fractions * (last - first)
    return flow, _series_head(pumps, flow) * (1.0 if last > first else np.nan)


def _series_head(pumps: Pumps, flow: Floats) -> Floats:
    return np.asarray(pumps.point_at_flow(flow[:, None] + np.zeros(len(pumps.candidates)))[1].sum(axis=1))


def _in_parallel(pumps: Pumps, curve: SystemCurve) -> OperatingPoints:
    """All pumps work against the head of the common main; one that cannot reach it is shut out by its check valve."""
    count, common, branch = len(pumps.candidates), curve.common(), curve.branch()

    def intersection(total: Floats) -> Intersection:
        return intersect(pumps, lambda flow: curve.head_at(total, flow))

    def flows(crossing: Intersection) -> Floats:
        return np.nan_to_num(pumps.point(crossing.reference_flow)[0])

    max_flow = pumps.last_point[0].sum(keepdims=True)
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

    def excess(flow: Floats) -> Floats:
        return _series_head(pumps, flow) - curve.head(flow)

    flows, heads = series_curve(pumps, _GRID)
    reached = np.flatnonzero(heads >= curve.head(flows))
    start = reached[-1:]
    flow = find_root(excess, flows[start], flows.take(start + 1, mode="clip")) if len(start) else np.full(1, np.nan)
    reference_flow = pumps.reference_flow(flow.repeat(count))
    head = pumps.point(reference_flow)[1]
    crossing = Intersection(reference_flow, np.full(count, excess(flow)[0] > 1e-6 * head.sum()))
    npsha = curve.npsha(flow) + np.cumsum(head) - head
    return points_at(pumps, crossing, pumps.candidates.parallel, flow.repeat(count), np.full(count, head.sum()), npsha)
