"""Sized pumps in every state that the checks must cover."""

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from ...core.arrays import Bools, Columns, Floats, in_all
from ...hydraulics.installation import Limits
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..sizing.candidates import Candidates
from ..sizing.fit_to_duty import FixedBuild, SizedPumps, at_duty_speed, size
from ..sizing.pumps import Pumps
from .operating_point import OperatingPoints, operating_points
from .system_per_pump import SystemPerPump

FLOW_TOLERANCE = 0.005
"""A flow that rounds to 100 % of the duty meets it."""
PREFERRED = (0.7, 1.2)
PREFERRED_FAST = (0.8, 1.2)
FAST_NQ = 87.0
_PEAK_GRID = np.linspace(0, 1, 7)[:, None]


@dataclasses.dataclass(frozen=True)
class OperatingStates(Columns):
    """The first `corners` states have all pumps running, from the highest system curve on. In the rest, one runs."""

    project: Project
    sized: SizedPumps
    points: OperatingPoints
    system_cases: int
    duty_head: Floats
    """What one pump must give at its share of the duty flow."""
    static_head: float
    suction_pressure: float
    preferred_low: Floats
    preferred_high: Floats
    peak_power: Floats
    """The most power over the preferred region, as far as the curves cover it."""
    peak_covered: Bools
    """Whether the power is known up to the end of the region or of the head curve, as nearly as a chart is read."""
    unlike: Literal["parallel", "series"] | None = None
    """Set where the rows are not alternatives but run together."""

    @property
    def pumps(self) -> Pumps:
        return self.sized.pumps

    @property
    def candidates(self) -> Candidates:
        return self.sized.pumps.candidates

    @functools.cached_property
    def design(self) -> OperatingPoints:
        """All pumps running, on the highest system curve."""
        return self.points.state(0)

    @functools.cached_property
    def flow_ratio(self) -> Floats:
        return self.design.total_flow / self.project.duty.flow

    @functools.cached_property
    def meets_duty(self) -> Bools:
        return (self.flow_ratio >= 1 - FLOW_TOLERANCE) & (
            self.flow_ratio <= self.project.limits.max_flow_ratio + FLOW_TOLERANCE
        )

    @functools.cached_property
    def shut_off(self) -> Floats:
        """The first published head of one pump."""
        return self.pumps.point(self.pumps.low)[1]

    def in_series(self, head: Floats) -> Floats:
        """A head of one pump, added up over the pumps in series."""
        return np.full(len(head), head.sum()) if self.unlike == "series" else head * self.candidates.series

    @property
    def reaches_shut_off(self) -> Bools:
        """Whether the curve starts at no flow, as nearly as a chart can be read."""
        return self.pumps.low <= 0.03 * self.pumps.high

    @functools.cached_property
    def power_known(self) -> Bools:
        """Whether the powers are more than lower bounds: known in every state, and over the preferred region."""
        return in_all(self.points.on_curve & ~np.isnan(self.points.power)) & self.peak_covered

    @functools.cached_property
    def max_head(self) -> Floats:
        """The highest head of one pump at full speed, which a drive can reach."""
        rise = self.pumps.impellers.rise
        return np.asarray(self.shut_off / (1 - rise) / np.minimum(self.sized.turndown, 1.0) ** 2)


def npsh_needed(npshr: Floats, limits: Limits) -> Floats:
    """NPSH available must clear NPSH required by both the ratio and the fixed margin."""
    return np.asarray(np.maximum(npshr * limits.npsh_ratio, npshr + limits.npsh_margin))


def operate(
    candidates: Candidates,
    project: Project,
    curves: Sequence[SystemCurve],
    fixed: FixedBuild,
    column_loss: Callable[[Floats], Floats] | None = None,
) -> OperatingStates:
    flow = project.duty.flow / candidates.parallel
    systems = [SystemPerPump(curve, candidates.parallel, candidates.series, column_loss) for curve in curves]
    sized = size(candidates, project, flow, systems[0].head(flow), fixed)
    # A drive holds the duty flow as the system curve drops. A pump on the mains runs out along its own curve.
    pumps = [sized.pumps] + [
        at_duty_speed(sized.pumps, project, flow, system.head(flow))[0] if sized.speed_controlled else sized.pumps
        for system in systems[1:]
    ]
    points = [operating_points(each, system, flow) for each, system in zip(pumps, systems, strict=True)]
    if (candidates.parallel > 1).any():
        alone = [dataclasses.replace(system, running=np.ones_like(candidates.parallel)) for system in systems]
        points += [operating_points(each, system, flow) for each, system in zip(pumps, alone, strict=True)]
    return collect_states(project, curves, sized, points, systems[0].head(flow))


def collect_states(
    project: Project,
    curves: Sequence[SystemCurve],
    sized: SizedPumps,
    points: Sequence[OperatingPoints],
    duty_head: Floats,
) -> OperatingStates:
    pumps = sized.pumps
    low, high = _preferred_region(pumps, project)
    ends = pumps.reference_flow(np.stack([low, high]) * pumps.bep_flow)
    # Where the efficiency curve stops inside the region, the peak may be at that very end.
    known = pumps.impellers.trims.curves.take(pumps.impellers.upper).efficiency_range()
    first, last = np.maximum(ends[0], known[0]), np.minimum(ends[1], known[1])
    return OperatingStates(
        project=project,
        sized=sized,
        points=OperatingPoints.stack(points),
        system_cases=len(curves),
        duty_head=duty_head,
        static_head=curves[0].static_head,
        suction_pressure=max(curve.suction_pressure for curve in curves),
        preferred_low=low,
        preferred_high=high,
        peak_covered=last >= 0.97 * ends[1],
        peak_power=np.fmax.reduce(pumps.performance(first + _PEAK_GRID * (last - first)).power),
    )


def _preferred_region(pumps: Pumps, project: Project) -> tuple[Floats, Floats]:
    fast = pumps.specific_speed > FAST_NQ
    usual, narrow = project.limits.por or PREFERRED, project.limits.por or PREFERRED_FAST
    return np.where(fast, narrow[0], usual[0]), np.where(fast, narrow[1], usual[1])
