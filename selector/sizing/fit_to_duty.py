"""Sizes pumps for a duty: the fewest stages, then the trim or the speed."""

import dataclasses
import functools

import numpy as np

from ...catalog.curves.trim_laws import CORRECTED, LAWS, TrimLaw
from ...catalog.mains import MAX_SLIP, runs_on
from ...core.arrays import Bools, Columns, Floats
from ...core.roots import find_root
from ...hydraulics.installation import Liquid
from ...project.project import Project
from .candidates import Candidates
from .impellers import Impellers
from .pumps import Pumps

SAME_MOTOR = 0.03
"""Motors of one kind differ in speed by this much."""
_USUAL_SLIP = 0.07
"""A speed up to this fraction below a synchronous one is taken for that of an ordinary motor."""
_VISCOUS_ITERATIONS = 6
"""Rounds of solving where the liquid's factors depend on the answer. Each gains more than a digit."""


@dataclasses.dataclass(frozen=True)
class FixedBuild:
    """What the user has fixed of each row's build; NaN is as published. With `trim`, an open diameter is solved."""

    diameter: Floats | None = None
    speed: Floats | None = None
    stages: Floats | None = None
    trim: bool = True


class SizedPumps(Columns):
    """Pumps with the stages, trim and speed that come nearest to the duty."""

    pumps: Pumps
    on_drive: Bools
    speed_controlled: bool
    """Whether a drive sets the speed to hold the duty flow."""
    wanted_diameter: Floats
    """Where a trim was solved: the diameter that would meet the duty, allowed or not. Else NaN."""
    wanted_turndown: Floats
    """The same for a solved speed, as a fraction of full speed."""

    @functools.cached_property
    def turndown(self) -> Floats:
        """Running speed as a fraction of the motor's rated speed."""
        return np.where(self.on_drive, self.pumps.speed_ratio / self.pumps.candidates.mains_ratio, 1.0)


def build_pumps(candidates: Candidates, liquid: Liquid, fixed: FixedBuild, law: TrimLaw = CORRECTED) -> Pumps:
    """Builds the pumps as far as they are fixed. What is open is the largest impeller, as published, at full speed."""
    trims = candidates.catalog.trims
    if fixed.diameter is None:
        impellers = Impellers.published(trims, law, trims.curve_sets.largest[candidates.curve_set])
    else:
        impellers = Impellers.of_diameter(trims, law, candidates.curve_set, fixed.diameter)
    stage_multiple = np.ones(len(candidates)) if fixed.stages is None else fixed.stages / candidates.stages_per_curve
    speed_ratio = candidates.mains_ratio if fixed.speed is None else fixed.speed / candidates.published_speed
    speed_ratio = np.where(np.isnan(speed_ratio), candidates.mains_ratio, speed_ratio)
    return Pumps(candidates, liquid, impellers, stage_multiple, speed_ratio)


def size(candidates: Candidates, project: Project, flow: Floats, head: Floats, fixed: FixedBuild) -> SizedPumps:
    """Sizes each candidate for `flow` and `head`, which are the duty of one pump."""
    pumps = build_pumps(candidates, project.liquid, fixed, LAWS[project.limits.trim_law])
    unsolved = np.full(len(candidates), np.nan)
    if fixed.stages is None and (candidates.max_stages > 1).any():
        # A modelled multistage pump has at least two stages: with one, it would be the end-suction model.
        fewest = 1 + (candidates.modelled & candidates.is_type("multistage"))
        needed = np.ceil(head * (1 + (project.limits.head_reserve or 0.0)) / pumps.point_at_flow(flow)[1] - 1e-9)
        pumps = dataclasses.replace(pumps, stage_multiple=np.clip(np.nan_to_num(needed), fewest, candidates.max_stages))

    on_drive = np.full(len(candidates), project.pumps.vfd)
    if fixed.speed is not None:
        return SizedPumps(pumps, on_drive | _needs_drive(pumps, project), False, unsolved, unsolved)
    if project.pumps.vfd:
        pumps, wanted = at_duty_speed(pumps, project, flow, head)
        return SizedPumps(pumps, on_drive, True, unsolved, wanted)
    if fixed.diameter is None and fixed.trim:
        pumps, wanted = _with_trim(pumps, project, flow, head)
        return SizedPumps(pumps, on_drive, False, wanted, unsolved)
    return SizedPumps(pumps, on_drive, False, unsolved, unsolved)


def _needs_drive(pumps: Pumps, project: Project) -> Bools:
    """Whether a speed that the user gave is one that no motor on the mains has."""
    site, candidates = project.site.frequency, pumps.candidates
    change = pumps.speed_ratio / candidates.mains_ratio - 1
    # Slower, it has another motor only if that runs on its own mains. Faster, it is meant for the other mains.
    frequency = site or np.where(change > 0, 60.0, candidates.published_frequency)
    another_motor = runs_on(pumps.speed, frequency, _USUAL_SLIP) & (np.abs(change) > MAX_SLIP) & ~candidates.has_motor
    return np.asarray((np.abs(change) > SAME_MOTOR) & ~another_motor)


def at_duty_speed(pumps: Pumps, project: Project, flow: Floats, head: Floats) -> tuple[Pumps, Floats]:
    """The pumps at the speed in the drive's range that comes nearest to (flow, head), and the turndown wanted."""
    rated = pumps.candidates.mains_ratio
    wanted = rated
    for _ in range(_VISCOUS_ITERATIONS if pumps.viscous else 1):
        wanted = pumps.speed_ratio * affinity_ratio(pumps, flow, head) / rated
        turndown = np.clip(np.nan_to_num(wanted, nan=1.0), project.limits.min_speed_ratio, 1.0)
        pumps = dataclasses.replace(pumps, speed_ratio=rated * turndown)
    return pumps, wanted


def affinity_ratio(pumps: Pumps, flow: Floats, head: Floats) -> Floats:
    """The factor r on speed that takes each curve through (flow, head), by the affinity laws Q ∝ r and H ∝ r².

    The parabola H = head·(Q/flow)² meets the curve at (Q₁, H₁), and r = flow/Q₁ = √(head/H₁). Where it passes beyond
    the curve's end, r is the factor at which the end reaches that flow.
    """
    root = np.sqrt(np.maximum(head, 0.0))

    def above(reference_flow: Floats) -> Floats:
        at_flow, at_head = pumps.point(reference_flow)
        return flow * np.sqrt(np.maximum(at_head, 0.0)) - at_flow * root

    at_flow, at_head = pumps.point(find_root(above, pumps.low, pumps.high))
    return np.fmax(flow / at_flow, root / np.sqrt(at_head))


def _with_trim(largest: Pumps, project: Project, flow: Floats, head: Floats) -> tuple[Pumps, Floats]:
    """The pumps with the allowed impeller that comes nearest to (flow, head), and the diameter wanted."""
    candidates, pumps = largest.candidates, largest
    trims, law = candidates.catalog.trims, LAWS[project.limits.trim_law]
    for _ in range(_VISCOUS_ITERATIONS if pumps.viscous else 1):
        water_flow = flow / pumps.viscous_factors[0]
        water_head = head / (pumps.liquid_factors(water_flow)[1] * pumps.stage_multiple)
        published = water_flow / pumps.speed_ratio, water_head / pumps.speed_ratio**2
        pumps = dataclasses.replace(pumps, impellers=Impellers.through(trims, law, candidates.curve_set, *published))

    minimum, maximum = candidates.diameters(project.limits.min_trim_ratio)
    solved = pumps.impellers.diameter
    enlarged = np.fmax(law.trim_ratio_through(largest.impellers.published_head, *published), 1.0)
    wanted = np.where(solved >= maximum, maximum * enlarged, solved)
    if (too_small := solved < minimum).any():
        floor = Impellers.of_diameter(trims, law, candidates.curve_set, minimum)
        pumps = dataclasses.replace(pumps, impellers=pumps.impellers.replaced(too_small, floor))
    return pumps, wanted
