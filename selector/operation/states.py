"""Sized pumps in every state that the checks must cover."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from ...core.arrays import Bools, Columns, Floats, in_all
from ...hydraulics.installation import Limits
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..sizing.candidates import Candidates
from ..sizing.fit_to_duty import SizedPumps, at_duty_speed
from ..sizing.pumps import CHART_TOLERANCE, Pumps
from .operating_point import OperatingPoints, operating_points
from .system_per_pump import SystemPerPump

Unlike: TypeAlias = Literal["parallel", "series"]

FLOW_TOLERANCE = 0.005
"""A flow that rounds to 100 % of the duty meets it."""
PREFERRED = (0.7, 1.2)
PREFERRED_FAST = (0.8, 1.2)
FAST_NQ = 87.0
"""The preferred operating region, as fractions of the best-efficiency flow, is narrower above this specific speed."""
_REGION_POINTS = 7


class OperatingStates(Columns):
    """Where each pump runs in every state, a state being a system curve with some number of pumps running.

    The first `system_cases` states have all pumps running, from the highest system curve on. In the rest, one runs.
    With design margins, the first state is the rated point, and the second is where the pumps run without them.
    """

    project: Project
    sized: SizedPumps
    points: OperatingPoints
    curves: tuple[SystemCurve, ...]
    """The system curve of each system case."""
    duty_head: Floats
    """What one pump must give at its share of the rated flow."""
    static_head: float
    suction_pressure: float
    preferred_low: Floats
    preferred_high: Floats
    peak_power: Floats
    """The most power over the flows that `limits.motor_basis` names, as far as the curves cover them."""
    peak_covered: Bools
    """Whether the power is known up to the end of the region or of the head curve, as nearly as a chart is read."""
    unlike: Unlike | None = None
    """Set where the rows are not alternatives but run together."""

    @property
    def system_cases(self) -> int:
        return len(self.curves)

    @property
    def pumps(self) -> Pumps:
        return self.sized.pumps

    @property
    def candidates(self) -> Candidates:
        return self.sized.pumps.candidates

    @functools.cached_property
    def design(self) -> OperatingPoints:
        """The operating points with all pumps running, on the highest system curve."""
        return self.points.state(0)

    @functools.cached_property
    def flow_ratio(self) -> Floats:
        return self.design.total_flow / self.project.duty.rated_flow

    @functools.cached_property
    def meets_duty(self) -> Bools:
        return (self.flow_ratio >= 1 - FLOW_TOLERANCE) & (
            self.flow_ratio <= self.project.limits.max_flow_ratio + FLOW_TOLERANCE
        )

    @property
    def shut_off(self) -> Floats:
        """The first published head of one pump."""
        return self.pumps.first_point[1]

    def in_series(self, head: Floats) -> Floats:
        """A head of one pump, added up over the pumps in series."""
        return np.full(len(head), head.sum()) if self.unlike == "series" else head * self.candidates.series

    @property
    def reaches_shut_off(self) -> Bools:
        """Whether the curve starts at no flow, as nearly as a chart can be read."""
        return self.pumps.low <= CHART_TOLERANCE * self.pumps.high

    @functools.cached_property
    def power_known(self) -> Bools:
        """Whether the powers are more than lower bounds: known in every state, and up to `peak_power`."""
        return in_all(self.points.on_curve & ~np.isnan(self.points.power)) & self.peak_covered

    @functools.cached_property
    def max_head(self) -> Floats:
        """The highest head of one pump in m, at the full speed that a drive can reach: by the affinity laws, H ∝ n²."""
        rise = self.pumps.impellers.rise
        return np.asarray(self.shut_off / (1 - rise) / np.minimum(self.sized.turndown, 1.0) ** 2)


def npsh_needed(npshr: Floats, limits: Limits) -> Floats:
    """The NPSHa that a pump needs with its margins, in m: max(NPSHr × npsh_ratio, NPSHr + npsh_margin)."""
    return np.asarray(np.maximum(npshr * limits.npsh_ratio, npshr + limits.npsh_margin))


def operate(sized: SizedPumps, project: Project, systems: Sequence[SystemPerPump]) -> OperatingStates:
    """Finds the operating points on each system curve: with all pumps running, and then with one alone."""
    parallel = sized.pumps.candidates.parallel
    flow, rated_flow = project.duty.flow / parallel, project.duty.rated_flow / parallel
    # A drive holds the duty flow as the system curve drops. A pump on the mains runs out along its own curve.
    pumps = [sized.pumps] + [
        at_duty_speed(sized.pumps, project, flow, system.head(flow))[0] if sized.speed_controlled else sized.pumps
        for system in systems[1:]
    ]
    near = [rated_flow] + [flow] * (len(systems) - 1)
    points = [operating_points(*state) for state in zip(pumps, systems, near, strict=True)]
    if (parallel > 1).any():
        alone = [dataclasses.replace(system, running=np.ones_like(parallel)) for system in systems]
        points += [operating_points(*state) for state in zip(pumps, alone, near, strict=True)]
    return collect_states(sized, project, systems, points, systems[0].head(rated_flow))


def collect_states(
    sized: SizedPumps,
    project: Project,
    systems: Sequence[SystemPerPump],
    points: Sequence[OperatingPoints],
    duty_head: Floats,
) -> OperatingStates:
    """Stacks the operating points of all states, and adds the preferred region and the peak power."""
    pumps = sized.pumps
    low, high = _preferred_region(pumps, project)
    if project.limits.motor_basis == "preferred":
        first, last = pumps.reference_flow(np.stack([low, high]) * pumps.bep_flow)
        peak, covered = pumps.peak_power(first, last, _REGION_POINTS)
    elif project.limits.motor_basis == "curve":
        peak, covered = pumps.curve_peak_power
    else:
        peak, covered = np.full(len(low), np.nan), np.ones(len(low), dtype=bool)
    return OperatingStates(
        project=project,
        sized=sized,
        points=OperatingPoints.stack(points),
        curves=tuple(system.curve for system in systems),
        duty_head=duty_head,
        static_head=systems[0].curve.static_head,
        suction_pressure=max(system.curve.suction_pressure for system in systems),
        preferred_low=low,
        preferred_high=high,
        peak_covered=covered,
        peak_power=peak,
    )


def _preferred_region(pumps: Pumps, project: Project) -> tuple[Floats, Floats]:
    fast = pumps.specific_speed > FAST_NQ
    usual, narrow = project.limits.por or PREFERRED, project.limits.por or PREFERRED_FAST
    return np.where(fast, narrow[0], usual[0]), np.where(fast, narrow[1], usual[1])
