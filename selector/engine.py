"""The one path from a lineup to checked and ranked rows, behind both `select` and `check`."""

from collections.abc import Sequence

from ..core.text import Text
from ..hydraulics.system.duty_warnings import system_warnings
from ..project.project import Project
from .checks import run_checks
from .checks.materials import is_corrosive
from .checks.unverified import unverified_checks
from .describing.pumps import CheckedCandidates
from .evaluation.energy import HOURS_A_YEAR, with_annual_energy
from .evaluation.evaluation import Evaluation
from .ranking import total_shortfall
from .results import Pump


def judged(evaluation: Evaluation) -> CheckedCandidates:
    if not evaluation.states.unlike:
        evaluation = with_annual_energy(evaluation)
    verdicts = run_checks(evaluation)
    return CheckedCandidates(evaluation, verdicts, total_shortfall(verdicts), unverified_checks(evaluation, verdicts))


def warnings_for(project: Project, pumps: Sequence[Pump]) -> tuple[str, ...]:
    """What the reader of a result should know about the system and the costs."""
    warnings = list(system_warnings(project))
    if project.well and is_corrosive(project.liquid):
        warnings.append(
            Text(
                "This liquid attacks carbon steel, and only the pump's own material is checked. "
                "Order the column and any lineshaft in a material that stands it."
            )
        )
    if project.cost and not project.duty.profile:
        warnings.append(
            Text("With no duty.profile, costs are for {hours:.0f} hours a year at the duty flow.", hours=HOURS_A_YEAR)
        )
    priced = [pump.cost.price is not None for pump in pumps if pump.cost and project.cost]
    if priced and not any(priced):
        warnings.append(Text("No price is known, so the cost is energy only."))
    elif not all(priced):
        warnings.append(Text("Where no price is known the cost is energy only, which favours those pumps."))
    return tuple(warnings)
