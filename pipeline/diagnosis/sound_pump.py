"""The installed pump as it would be if it were sound: what its readings are compared with."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...catalog.store.search import CatalogSearch
from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.units import G
from ...hydraulics.installed_pump import InstalledPump
from ...hydraulics.system.curves import SystemCurve, system_curves
from ...project.project import Project
from ...selector.describing.pumps import describe
from ...selector.engine import solve
from ...selector.evaluation.evaluation import Evaluation
from ...selector.results import Pump
from ...selector.sizing.candidates import Candidates, list_candidates
from ...selector.sizing.fit_to_duty import FixedBuild, build_pumps
from ...selector.sizing.named_pump import Choice, require_impeller
from ...selector.sizing.pumps import Pumps
from .nameplate import nameplate_catalog

MODELLED_HEAD = 0.05, 0.2
"""How far a real head may lie from a modelled one: at the best flow, and what each best flow away from it adds."""
MODELLED_EFFICIENCY = 0.2
"""The same for efficiency, as a fraction of it. It also holds for a curve that rests on one published point."""
MODELLED_BEP = 0.2
"""A nameplate gives the duty that was ordered, which is seldom the best flow."""
BEP_TOLERANCE = 0.05
"""An efficiency curve is flat at its peak, so the best flow is known no better than this."""
_MOTOR_ITERATIONS = 8
_ROUGH_EFFICIENCY = 0.5
"""Only to guess the size of a motor, for its typical losses, where nothing else tells it."""


@dataclasses.dataclass(frozen=True)
class SoundPump:
    """The engine's one row for the pump, at full speed and with its own motor."""

    installed: InstalledPump
    pump: Pump
    motor_known: bool
    """Whether the motor's rating was given or published, and not guessed."""

    @property
    def evaluation(self) -> Evaluation:
        return self.pump.solved[0]

    @property
    def project(self) -> Project:
        return self.evaluation.project

    @property
    def modelled(self) -> bool:
        return self.pump.origin == "modelled"

    @property
    def impeller_assumed(self) -> bool:
        """Whether the largest of several published impellers was taken, for lack of a diameter."""
        candidates = self.evaluation.candidates
        sets = candidates.catalog.trims.curve_sets
        return self.installed.diameter is None and bool((sets.smallest != sets.largest)[candidates.curve_set[0]])

    @property
    def bep_tolerance(self) -> float:
        return MODELLED_BEP if self.modelled or self.evaluation.pumps.impellers.one_point[0] else BEP_TOLERANCE

    def tolerances(self, bep_fraction: Floats) -> tuple[Floats, float]:
        """How far the head and the efficiency of a sound pump may lie from these curves, as fractions.

        Curves that are scaled from another impeller, or corrected for the liquid, get twice the maker's tolerance.
        """
        pumps, stated = self.evaluation.pumps, self.installed.accuracy.curve
        impellers, corrected = pumps.impellers, pumps.viscous or pumps.solids_factor[0] < 1
        head = stated * (2 if corrected or impellers.trim_ratio[0] != 1 else 1)
        efficiency = 2 * stated if impellers.efficiency_estimated[0] or impellers.input_borrowed[0] else head
        if self.modelled or impellers.one_point[0] or impellers.overall_one_point[0]:
            efficiency = max(efficiency, MODELLED_EFFICIENCY)
        modelled = MODELLED_HEAD[0] + MODELLED_HEAD[1] * np.abs(bep_fraction - 1)
        return np.fmax(head, modelled * self.modelled), efficiency

    def at(self, turndown: Floats) -> Pumps:
        """The pump at each of these fractions of its full speed."""
        pumps = self.evaluation.pumps.take(np.zeros(len(turndown), dtype=int))
        return dataclasses.replace(pumps, speed_ratio=pumps.speed_ratio * turndown)

    def input_for(self, shaft_power: Floats, turndown: Floats, published: Floats | float = np.nan) -> Floats:
        """The electrical power in W for a power at the pump's shaft, through its transmission, motor and drive.

        A motor efficiency that the project gives comes first, then an input that the maker has `published`.
        """
        output = shaft_power / self.installed.transmission_efficiency
        stated = output / (self.installed.motor_efficiency or np.nan)
        motors = self.evaluation.motors.take(np.zeros(len(turndown), dtype=int))
        return motors.input_power(output, turndown, np.where(np.isnan(stated), published, stated))

    def input_at(self, flow: Floats, turndown: Floats) -> Floats:
        """The electrical power that a sound pump takes at each flow and speed."""
        pumps = self.at(turndown)
        reference_flow = pumps.reference_flow(flow)
        return self.input_for(pumps.performance(reference_flow).power, turndown, pumps.electrical(reference_flow)[1])

    def shaft_power(self, input_power: Floats, turndown: Floats) -> Floats:
        """The inverse of `input_for`. Losses change slowly with the load, so a few rounds find it."""
        shaft = input_power
        for _ in range(_MOTOR_ITERATIONS):
            shaft = input_power * shaft / self.input_for(shaft, turndown)
        return shaft

    def resized(self, project: Project, curves: Sequence[SystemCurve], trim: bool) -> Pump:
        """The same pump and motor on another project: trimmed to its duty, or else with the impeller that it has."""
        pumps = self.evaluation.pumps
        fixed = FixedBuild(None if trim else pumps.impellers.diameter, None, pumps.stages)
        return _solved(pumps.candidates, project, curves, fixed)


def sound_pump(project: Project, installed: InstalledPump, store: CatalogSearch) -> SoundPump:
    candidates = _candidates(project, installed, store)
    fixed = Choice(installed.diameter, installed.speed, installed.stages).fixed(1, trim=False)
    pumps = build_pumps(candidates, project.liquid, fixed)
    # The speed that it has is its full speed, whatever the mains.
    candidates = dataclasses.replace(candidates, mains_ratio=pumps.speed_ratio)
    fixed, curves = dataclasses.replace(fixed, speed=pumps.speed), system_curves(project)
    rating = installed.motor or float(candidates.attribute("motor")[0])
    if not (known := not np.isnan(rating)):
        rating = float(solve(candidates, project, curves, fixed).checked.evaluation.motors.rated[0])
    if np.isnan(rating):
        flow, head = pumps.point(pumps.along_curve(np.array([0.5])))
        rating = float(project.liquid.density * G * flow[0] * head[0] / _ROUGH_EFFICIENCY)
    catalog = candidates.catalog
    attributes = {**catalog.attributes, "motor": np.full(len(catalog.model), rating)}
    candidates = dataclasses.replace(candidates, catalog=dataclasses.replace(catalog, attributes=attributes))
    return SoundPump(installed, _solved(candidates, project, curves, fixed), known)


def _solved(candidates: Candidates, project: Project, curves: Sequence[SystemCurve], fixed: FixedBuild) -> Pump:
    return describe(solve(candidates, project, curves, fixed).checked, np.arange(1))[0]


def _candidates(project: Project, installed: InstalledPump, store: CatalogSearch) -> Candidates:
    """The one curve set that the pump has. A guess at its speed or stages would be taken for wear, so none is made."""
    if not installed.model:
        return Candidates.as_published(nameplate_catalog(installed), np.zeros(1, dtype=int))
    try:
        catalog, (index,) = store.fetch(installed.model)
    except InputError as error:
        cure = "Without its curves, give the nameplate's flow, head and speed in place of the model."
        raise InputError("installed.model", f"{error.problem} {cure}") from None
    name, choice = catalog.name(index), Choice(installed.diameter, installed.speed, installed.stages)
    try:
        candidates = list_candidates(catalog, choice.curve_sets(catalog, index, project.site.frequency), project)
    except InputError as error:
        raise InputError("installed." + ("model" if error.place == name else error.place), error.problem) from None
    if installed.stages is None and (candidates.max_stages.max() > 1 or np.ptp(candidates.stages_per_curve) > 0):
        raise InputError("installed.stages", f"{name} is built with several numbers of stages. Give the one it has.")
    if len(candidates) > 1 and installed.speed is None:
        speeds = ", ".join(f"{speed:.0f}" for speed in candidates.published_speed * candidates.mains_ratio)
        raise InputError("installed.speed", f"{name} has curves at {speeds} rpm. Give the speed on its nameplate.")
    candidates = candidates.take(np.zeros(1, dtype=int))
    require_impeller(candidates, installed.diameter, project.limits.min_trim_ratio, "installed.diameter")
    return candidates
