"""Where one named pump runs on a project's system."""

import dataclasses
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..catalog.store.search import CatalogSearch
from ..core.errors import InputError
from ..core.results import known
from ..core.text import Text
from ..hydraulics.summary import duty_of
from ..hydraulics.system.curves import SystemCurve, system_curves
from ..hydraulics.system.duty_warnings import system_warnings
from ..project.project import Project
from .engine import judged, warnings_for
from .evaluation.energy import KWH, loads_of, with_year
from .evaluation.evaluation import Evaluation, evaluate
from .evaluation.unlike_pumps import together
from .ranking import nearest, rank
from .results import Assessment, Control
from .sizing.candidates import Candidates, list_candidates
from .sizing.fit_to_duty import FixedBuild, built, size
from .sizing.named_pump import Choice, first_choice

MAX_TOGETHER = 8


@np.errstate(all="ignore")
def check(model: str, project: Project, shelf: CatalogSearch, choice: Choice, trim: bool) -> Assessment:
    """Of the model's speeds, stage counts and arrangements that the choice leaves open, the best is taken."""
    stock, (position,) = shelf.fetch(model)
    curves = system_curves(project)
    lineup = list_candidates(stock, choice.lines(stock, position, project.site.frequency), project)
    result = judged(evaluate(lineup, project, curves, choice.fixed(len(lineup), trim)))
    best = np.concatenate(
        [rank(result.case, result.miss, result.unverified, "energy"), nearest(result.case, result.miss)]
    )
    (pump,) = result.pumps(best)
    controls = _controls(result.case.take(best), curves, choice) if result.case.year else ()
    own = project.with_parallel(pump.parallel)  # of a range of counts, the duty is told for the one that was taken
    return Assessment(duty_of(own, curves), pump, (), controls, warnings_for(own, [pump]), project)


@np.errstate(all="ignore")
def check_together(
    named: Sequence[tuple[str, Choice]], project: Project, shelf: CatalogSearch, in_series: bool
) -> Assessment:
    """Unlike pumps on one system. What a choice leaves open is as in `curve`."""
    if project.well or project.pumps != type(project.pumps)() or len(named) > MAX_TOGETHER:
        problem = f"up to {MAX_TOGETHER} unlike pumps can be checked, without [well] or [pumps]. Give each its speed."
        raise InputError("--with", problem)
    stock, positions = shelf.fetch(*(name for name, _ in named))
    choices = [choice for _, choice in named]
    rows = [
        list_candidates(stock, choice.lines(stock, at, project.site.frequency), project)
        for choice, at in zip(choices, positions, strict=True)
    ]
    rows = [each.take(first_choice(each)) for each in rows]
    columns = ("line", "parallel", "series", "rated_ratio")
    lineup = Candidates(stock, *(np.concatenate([getattr(each, name) for each in rows]) for name in columns))
    default = built(lineup, project.liquid, FixedBuild())
    diameter, speed, stages = np.array([dataclasses.astuple(choice) for choice in choices], dtype=float).T
    fixed = FixedBuild(diameter, speed, np.where(np.isnan(stages), default.stages, stages))
    curves = system_curves(project)
    unsolved = np.full(len(lineup), np.nan)
    case = together(size(lineup, project, unsolved, unsolved, fixed), project, curves, in_series)
    pump, *others = judged(case).pumps(np.arange(len(lineup)))
    warnings = system_warnings(project)
    if loads_of(project):
        warnings += (Text("Energy and cost are not worked out for unlike pumps."),)
    return Assessment(duty_of(project, curves), pump, tuple(others), (), warnings, project)


def _controls(case: Evaluation, curves: Sequence[SystemCurve], choice: Choice) -> tuple[Control, ...]:
    """The same pump, on the same column in a well: its largest impeller throttled, a trim throttled, and a drive."""
    project, lineup = case.run.project, case.run.lineup
    if assembly := case.assembly:
        well = dataclasses.replace(assembly.well, column_size=float(assembly.parts.pipe.size[0]))
        project = dataclasses.replace(project, well=well)
    stages = choice.fixed(1, trim=False).stages

    def control(method: Literal["throttle", "trim", "drive"], vfd: bool, trim: bool) -> Control:
        variant = dataclasses.replace(project, pumps=dataclasses.replace(project.pumps, vfd=vfd))
        other = with_year(evaluate(lineup, variant, curves, FixedBuild(stages=stages, trim=trim)))
        year = other.year
        assert year is not None
        figures = (other.run.pumps.impellers.diameter, year.energy / KWH, year.energy_per_volume / KWH, year.life_cycle)
        return Control(method, *(known(figure[0]) for figure in figures))

    controls = (control("throttle", False, False), control("trim", False, True), control("drive", True, False))
    return tuple(each for each in controls if each.method != "trim" or each.diameter_m is not None)
