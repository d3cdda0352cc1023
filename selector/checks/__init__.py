"""The checks. Each is declared once, in `CHECKS`; CONTRIBUTING.md says how to add one."""

import dataclasses
from collections.abc import Callable, Mapping

import numpy as np

from ...core.arrays import Bools, Floats
from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from . import (
    control,
    duty,
    hydraulic,
    low_flow,
    materials,
    nozzles,
    phases,
    pipes,
    profile,
    ratings,
    service,
    shaft,
    unverified,
    well,
)
from .verdict import Status, Verdict


@dataclasses.dataclass(frozen=True)
class CheckRule:
    """The declaration of one check."""

    name: str
    """The key in results, which is public."""
    label: Text
    """The name for people, as it stands inside a sentence."""
    function: Callable[[Evaluation], Verdict | None]
    """It gives None where the check does not apply to the project."""
    unknown_matters: Callable[[Evaluation], Bools | bool] | None = None
    """Where this holds, `unknown` makes a pump unverified, and it ranks after those that could be checked."""
    also_unverified: Callable[[Evaluation], Bools] | None = None
    """Where this holds, a pump that does not fail is unverified: its verdict rests on an estimate, if on anything."""
    uses_curves: bool = False
    """Such a check is `unknown` for a liquid so viscous that the curves cannot be corrected."""

    def unverified_rows(self, evaluation: Evaluation, verdict: Verdict) -> Bools:
        rows = np.zeros(len(verdict.status), dtype=bool)
        if self.unknown_matters:
            rows |= (verdict.status == Status.UNKNOWN) & self.unknown_matters(evaluation)
        if self.also_unverified:
            rows |= (verdict.status != Status.FAIL) & self.also_unverified(evaluation)
        return rows


CHECKS = (
    CheckRule("duty", Text("duty"), duty.duty, uses_curves=True),
    CheckRule("trim", Text("trim"), duty.trim, uses_curves=True),
    CheckRule(
        "npsh",
        Text("NPSH"),
        hydraulic.npsh,
        also_unverified=unverified.npshr_is_missing_and_npsha_low,
        uses_curves=True,
    ),
    CheckRule("nozzle", Text("suction nozzle"), nozzles.nozzle),
    CheckRule("por", Text("preferred region"), hydraulic.por, uses_curves=True),
    CheckRule("stability", Text("stability"), hydraulic.stability, uses_curves=True),
    CheckRule("motor", Text("motor"), ratings.motor, unverified.fitted_motor_is_strained, uses_curves=True),
    CheckRule("phases", Text("phases"), phases.phases, unverified.site_has_one_phase),
    CheckRule("pressure", Text("pressure"), ratings.pressure, unverified.pressure_is_high),
    CheckRule("pipe_rating", Text("pipe rating"), pipes.pipe_rating, unverified.always),
    CheckRule("material", Text("material"), materials.material, unverified.liquid_is_corrosive),
    CheckRule("speed", Text("speed"), duty.speed, uses_curves=True),
    CheckRule("temperature", Text("temperature"), ratings.temperature, unverified.liquid_is_hot),
    CheckRule(
        "viscosity", Text("viscosity"), hydraulic.viscosity, unverified.always, unverified.correction_is_estimated
    ),
    CheckRule("solids", Text("solids"), ratings.solids, unverified.always),
    CheckRule("profile", Text("profile"), profile.profile, uses_curves=True),
    CheckRule("control_valve", Text("control valve"), control.control_valve, uses_curves=True),
    CheckRule("pressure_tank", Text("pressure tank"), control.pressure_tank, uses_curves=True),
    CheckRule("min_flow", Text("minimum flow"), low_flow.min_flow, uses_curves=True),
    CheckRule("temperature_rise", Text("temperature rise"), low_flow.temperature_rise, uses_curves=True),
    CheckRule("nss", Text("Nss"), service.nss, unverified.always),
    CheckRule("head_reserve", Text("head reserve"), service.head_reserve, unverified.always, uses_curves=True),
    CheckRule("fire", Text("fire pump curve"), service.fire, unverified.always, uses_curves=True),
    CheckRule("type", Text("type of pump"), service.kind),
    CheckRule("bore", Text("well bore"), well.bore, unverified.bore_is_given),
    CheckRule("submergence", Text("submergence"), well.submergence),
    CheckRule("column", Text("column"), well.column),
    CheckRule("thrust", Text("thrust"), shaft.thrust),
    CheckRule("shaft", Text("shaft"), shaft.shaft),
    CheckRule("stretch", Text("stretch"), shaft.stretch),
    CheckRule("weight", Text("weight"), well.weight),
    CheckRule("cooling", Text("cooling"), well.cooling),
)
"""In the order in which they are shown."""


@dataclasses.dataclass(frozen=True)
class CheckedCandidates:
    """The candidates with their verdicts, by the name of each check that applies."""

    evaluation: Evaluation
    verdicts: Mapping[str, Verdict]
    unverified: Mapping[str, Bools]
    shortfall: Floats
    """How far each row is from passing every check; 0 for those that pass."""


_ONE_POINT = Text("That rests on an efficiency curve estimated from one point.")


def _resting_on_one_point(evaluation: Evaluation) -> dict[str, Bools]:
    """The checks that use the best-efficiency flow or the power, each with the rows in which that is so estimated."""
    impellers, runs = evaluation.pumps.impellers, evaluation.design.on_curve
    by_flow = dict.fromkeys(("por", "profile", "viscosity"), impellers.one_point & runs)
    return by_flow | dict.fromkeys(("motor", "shaft"), impellers.power_from_one_point & runs)


def run_checks(evaluation: Evaluation) -> CheckedCandidates:
    """Makes every check that applies to the project, on all rows at once."""
    verdicts = {rule.name: verdict for rule in CHECKS if (verdict := rule.function(evaluation)) is not None}
    rules = [rule for rule in CHECKS if rule.name in verdicts]
    for name, rows in _resting_on_one_point(evaluation).items():
        if name in verdicts and rows.any():
            verdicts[name] = verdicts[name].noted(rows, _ONE_POINT)
    if "viscosity" in verdicts:
        too_viscous = verdicts["viscosity"].status == Status.FAIL
        reason = Text("It cannot be judged at this viscosity.")
        verdicts |= {rule.name: verdicts[rule.name].withheld(too_viscous, reason) for rule in rules if rule.uses_curves}
    lacking = {rule.name: rule.unverified_rows(evaluation, verdicts[rule.name]) for rule in rules}
    total = np.sum([verdict.shortfall for verdict in verdicts.values()], axis=0)
    failed = np.any([verdict.status == Status.FAIL for verdict in verdicts.values()], axis=0)
    return CheckedCandidates(evaluation, verdicts, lacking, np.where(failed, np.fmax(total, 1e-9), 0.0))
