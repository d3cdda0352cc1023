"""The one chain behind `select`, `check` and `batch`: size, operate, equip, check and rank."""

import dataclasses
from collections.abc import Sequence

from ..core.text import Text
from ..hydraulics.installation import HOURS_A_YEAR
from ..hydraulics.system.curves import SystemCurve
from ..hydraulics.system.duty_warnings import system_warnings
from ..project.project import Project
from .checks import run_checks
from .checks.materials import is_corrosive
from .equipment.motors import size_motors
from .equipment.wells.assembly import choose_assembly
from .evaluation.evaluation import Evaluation
from .operation.states import OperatingStates, Unlike, operate
from .operation.system_per_pump import ColumnLoss, SystemPerPump
from .operation.unlike_pumps import operate_together
from .ranking import RankBy, Ranking, rank
from .results import Pump
from .sizing.candidates import Candidates
from .sizing.fit_to_duty import FixedBuild, size


def solve(
    candidates: Candidates,
    project: Project,
    curves: Sequence[SystemCurve],
    fixed: FixedBuild,
    rank_by: RankBy = "energy",
    unlike: Unlike | None = None,
) -> Ranking:
    """Takes all candidates through the chain at once, as arrays with one row for each.

    `curves` are the project's system curves, the highest first. The rows are alternatives to one another, unless
    `unlike` says that they are different pumps that run together.
    """
    pump_flow = project.duty.rated_flow / candidates.parallel

    def size_and_operate(column_loss: ColumnLoss | None) -> OperatingStates:
        systems = [SystemPerPump(curve, candidates.parallel, candidates.series, column_loss) for curve in curves]
        if project.duty.has_margin:
            systems.insert(0, dataclasses.replace(systems[0], head_ratio=1 + project.duty.head_margin))
        # 1. Size: find the stages and the trim or speed that meet the rated point on the highest system curve.
        sized = size(candidates, project, pump_flow, systems[0].head(pump_flow), fixed)
        # 2. Operate: find where those pumps run on every system curve.
        return operate_together(sized, project, systems, unlike) if unlike else operate(sized, project, systems)

    states, assembly = size_and_operate(None), None

    # 3. Equip: choose a well's column and shaft, and the motor. A column's friction repeats steps 1 and 2.
    if project.well:
        states, assembly = choose_assembly(states, project.well, size_and_operate)
    motors = size_motors(states, assembly.losses if assembly else 0.0)
    evaluation = Evaluation(curves, states, motors, assembly)
    if not unlike:
        evaluation = evaluation.with_annual_energy()

    # 4. Check: give every row a verdict on every check.
    checked = run_checks(evaluation)

    # 5. Rank: order the rows that pass, and those that come nearest.
    return rank(checked, rank_by)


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
    if project.cost and (project.cost.installation or project.cost.maintenance) and not all(priced):
        warnings.append(Text("Where no price is known, the cost leaves it out."))
    elif priced and not any(priced):
        warnings.append(Text("No price is known, so the cost is energy only."))
    elif not all(priced):
        warnings.append(Text("Where no price is known the cost is energy only, which favours those pumps."))
    return tuple(warnings)
