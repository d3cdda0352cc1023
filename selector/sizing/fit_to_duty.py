"""Sizes pumps for a duty: the fewest stages, then the trim or the speed."""

import dataclasses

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
_CORRECTIONS = 6
"""Rounds of solving where the liquid's factors depend on the answer. Each gains more than a digit."""


@dataclasses.dataclass(frozen=True)
class FixedBuild:
    """What the user has decided, one value a row; NaN is as published. `trim` solves a diameter that is open."""

    diameter: Floats | None = None
    speed: Floats | None = None
    stages: Floats | None = None
    trim: bool = True


@dataclasses.dataclass(frozen=True)
class Sized(Columns):
    pumps: Pumps
    on_drive: Bools
    follows: bool
    """Whether a drive sets the speed to hold the duty flow."""
    wanted_diameter: Floats
    """Where a trim was solved: the diameter that would meet the duty, allowed or not. Else NaN."""
    wanted_ratio: Floats
    """The same for a solved speed, as a share of full speed."""

    @property
    def turndown(self) -> Floats:
        """Running speed as a share of the motor's rated speed."""
        return np.where(self.on_drive, self.pumps.ratio / self.pumps.lineup.rated_ratio, 1.0)


def built(lineup: Candidates, liquid: Liquid, fixed: FixedBuild, law: TrimLaw = CORRECTED) -> Pumps:
    """The pumps as far as they are fixed; else with the largest impeller, one curve and at full speed."""
    trims = lineup.stock.trims
    if fixed.diameter is None:
        impellers = Impellers.published(trims, law, trims.curve_sets.largest[lineup.line])
    else:
        impellers = Impellers.of_diameter(trims, law, lineup.line, fixed.diameter)
    stacked = np.ones(len(lineup)) if fixed.stages is None else fixed.stages / lineup.stages_per_curve
    ratio = lineup.rated_ratio if fixed.speed is None else fixed.speed / lineup.published_speed
    ratio = np.where(np.isnan(ratio), lineup.rated_ratio, ratio)
    return Pumps(lineup, liquid, impellers, stacked, ratio)


def size(lineup: Candidates, project: Project, flow: Floats, head: Floats, fixed: FixedBuild) -> Sized:
    """`flow` and `head` are the duty of one pump."""
    pumps = built(lineup, project.liquid, fixed, LAWS[project.limits.trim_law])
    unsolved = np.full(len(lineup), np.nan)
    if fixed.stages is None and (lineup.max_stages > 1).any():
        fewest = 1 + (lineup.modelled & lineup.is_type("multistage"))  # the modelled single stage is an end suction
        needed = np.ceil(head / pumps.point(pumps.position(flow))[1] - 1e-9)
        pumps = dataclasses.replace(pumps, stacked=np.clip(np.nan_to_num(needed), fewest, lineup.max_stages))

    on_drive = np.full(len(lineup), project.pumps.vfd)
    if fixed.speed is not None:
        return Sized(pumps, on_drive | _needs_drive(pumps, project), False, unsolved, unsolved)
    if project.pumps.vfd:
        pumps, wanted = with_speed(pumps, project, flow, head)
        return Sized(pumps, on_drive, True, unsolved, wanted)
    if fixed.diameter is None and fixed.trim:
        pumps, wanted = _with_trim(pumps, project, flow, head)
        return Sized(pumps, on_drive, False, wanted, unsolved)
    return Sized(pumps, on_drive, False, unsolved, unsolved)


def _needs_drive(pumps: Pumps, project: Project) -> Bools:
    """Whether a speed that the user gave is one that no motor on the mains has."""
    site, lineup = project.site.frequency, pumps.lineup
    change = pumps.ratio / lineup.rated_ratio - 1
    # Slower, it has another motor only if that runs on its own mains. Faster, it is meant for the other mains.
    frequency = site or np.where(change > 0, 60.0, lineup.published_frequency)
    another_motor = runs_on(pumps.speed, frequency, _USUAL_SLIP) & (np.abs(change) > MAX_SLIP) & ~lineup.has_motor
    return np.asarray((np.abs(change) > SAME_MOTOR) & ~another_motor)


def with_speed(pumps: Pumps, project: Project, flow: Floats, head: Floats) -> tuple[Pumps, Floats]:
    """The pumps at the speed, within the drive's range, that meets (flow, head); and the share of full speed wanted."""
    rated = pumps.lineup.rated_ratio
    wanted = rated
    for _ in range(_CORRECTIONS if pumps.viscous else 1):
        wanted = pumps.ratio * scale_to(pumps, flow, head) / rated
        share = np.clip(np.nan_to_num(wanted, nan=1.0), project.limits.min_speed_ratio, 1.0)
        pumps = dataclasses.replace(pumps, ratio=rated * share)
    return pumps, wanted


def scale_to(pumps: Pumps, flow: Floats, head: Floats) -> Floats:
    """The factor on speed that, by the affinity laws, takes each curve through (flow, head).

    Where the parabola passes beyond the curve's end, the factor at which the end reaches that flow.
    """
    root = np.sqrt(np.maximum(head, 0.0))

    def above(position: Floats) -> Floats:
        at_flow, at_head = pumps.point(position)
        return flow * np.sqrt(np.maximum(at_head, 0.0)) - at_flow * root

    at_flow, at_head = pumps.point(find_root(above, pumps.low, pumps.high))
    return np.fmax(flow / at_flow, root / np.sqrt(at_head))


def _with_trim(largest: Pumps, project: Project, flow: Floats, head: Floats) -> tuple[Pumps, Floats]:
    lineup, pumps = largest.lineup, largest
    trims, law = lineup.stock.trims, LAWS[project.limits.trim_law]
    for _ in range(_CORRECTIONS if pumps.viscous else 1):
        water_flow = flow / pumps.viscous_factors[0]
        water_head = head / (pumps.liquid_factors(water_flow)[1] * pumps.stacked)
        published = water_flow / pumps.ratio, water_head / pumps.ratio**2
        pumps = dataclasses.replace(pumps, impellers=Impellers.through(trims, law, lineup.line, *published))

    least, most = lineup.diameters(project.limits.min_trim_ratio)
    solved = pumps.impellers.diameter
    enlarged = np.fmax(law.trim_ratio_through(largest.impellers.published_head, *published), 1.0)
    wanted = np.where(solved >= most, most * enlarged, solved)
    if (too_small := solved < least).any():
        floor = Impellers.of_diameter(trims, law, lineup.line, least)
        upper, share, factor = (
            np.where(too_small, getattr(floor, name), getattr(pumps.impellers, name))
            for name in ("upper", "share", "factor")
        )
        pumps = dataclasses.replace(pumps, impellers=Impellers.between(trims, law, upper, share, factor))
    return pumps, wanted
