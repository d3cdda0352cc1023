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
from .evaluation.energy import KWH, loads_of, with_annual_energy
from .evaluation.evaluation import Evaluation, evaluate
from .evaluation.unlike_pumps import operate_together
from .ranking import nearest, rank
from .results import Assessment, Control
from .sizing.candidates import Candidates, list_candidates
from .sizing.fit_to_duty import FixedBuild, build_pumps, size
from .sizing.named_pump import Choice, first_choice

MAX_TOGETHER = 8


@np.errstate(all="ignore")
def check(model: str, project: Project, store: CatalogSearch, choice: Choice, trim: bool) -> Assessment:
    """Of the model's speeds, stage counts and arrangements that the choice leaves open, the best is taken."""
    catalog, (model_index,) = store.fetch(model)
    curves = system_curves(project)
    candidates = list_candidates(catalog, choice.curve_sets(catalog, model_index, project.site.frequency), project)
    result = judged(evaluate(candidates, project, curves, choice.fixed(len(candidates), trim)))
    best = np.concatenate(
        [
            rank(result.evaluation, result.shortfall, result.unverified, "energy"),
            nearest(result.evaluation, result.shortfall),
        ]
    )
    (pump,) = result.pumps(best)
    controls = _controls(result.evaluation.take(best), curves, choice) if result.evaluation.annual else ()
    own = project.with_parallel(pump.parallel)  # of a range of counts, the duty is told for the one that was taken
    return Assessment(duty_of(own, curves), pump, (), controls, warnings_for(own, [pump]), project)


@np.errstate(all="ignore")
def check_together(
    named: Sequence[tuple[str, Choice]], project: Project, store: CatalogSearch, in_series: bool
) -> Assessment:
    """Unlike pumps on one system. What a choice leaves open is as in `curve`."""
    if project.well or project.pumps != type(project.pumps)() or len(named) > MAX_TOGETHER:
        problem = f"up to {MAX_TOGETHER} unlike pumps can be checked, without [well] or [pumps]. Give each its speed."
        raise InputError("--with", problem)
    catalog, model_indices = store.fetch(*(name for name, _ in named))
    choices = [choice for _, choice in named]
    rows = [
        list_candidates(catalog, choice.curve_sets(catalog, at, project.site.frequency), project)
        for choice, at in zip(choices, model_indices, strict=True)
    ]
    rows = [each.take(first_choice(each)) for each in rows]
    columns = ("curve_set", "parallel", "series", "mains_ratio")
    candidates = Candidates(catalog, *(np.concatenate([getattr(each, name) for each in rows]) for name in columns))
    default = build_pumps(candidates, project.liquid, FixedBuild())
    diameter, speed, stages = np.array([dataclasses.astuple(choice) for choice in choices], dtype=float).T
    fixed = FixedBuild(diameter, speed, np.where(np.isnan(stages), default.stages, stages))
    curves = system_curves(project)
    unsolved = np.full(len(candidates), np.nan)
    evaluation = operate_together(size(candidates, project, unsolved, unsolved, fixed), project, curves, in_series)
    pump, *others = judged(evaluation).pumps(np.arange(len(candidates)))
    warnings = system_warnings(project)
    if loads_of(project):
        warnings += (Text("Energy and cost are not worked out for unlike pumps."),)
    return Assessment(duty_of(project, curves), pump, tuple(others), (), warnings, project)


def _controls(evaluation: Evaluation, curves: Sequence[SystemCurve], choice: Choice) -> tuple[Control, ...]:
    """The same pump, on the same column in a well: its largest impeller throttled, a trim throttled, and a drive."""
    project, candidates = evaluation.states.project, evaluation.states.candidates
    if assembly := evaluation.assembly:
        well = dataclasses.replace(assembly.well, column_size=float(assembly.parts.pipe.size[0]))
        project = dataclasses.replace(project, well=well)
    stages = choice.fixed(1, trim=False).stages

    def control(method: Literal["throttle", "trim", "drive"], vfd: bool, trim: bool) -> Control:
        variant = dataclasses.replace(project, pumps=dataclasses.replace(project.pumps, vfd=vfd))
        other = with_annual_energy(evaluate(candidates, variant, curves, FixedBuild(stages=stages, trim=trim)))
        annual = other.annual
        assert annual is not None
        figures = (
            other.states.pumps.impellers.diameter,
            annual.energy / KWH,
            annual.energy_per_volume / KWH,
            annual.life_cycle,
        )
        return Control(method, *(known(figure[0]) for figure in figures))

    controls = (control("throttle", False, False), control("trim", False, True), control("drive", True, False))
    return tuple(each for each in controls if each.method != "trim" or each.diameter_m is not None)
