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
from ..hydraulics.system.curves import system_curves
from ..hydraulics.system.duty_warnings import system_warnings
from ..project.project import Project
from .describing.pumps import describe
from .engine import solve, warnings_for
from .evaluation.energy import KWH, loads_of
from .evaluation.evaluation import Evaluation
from .results import Assessment, Control, Pump, evaluation_of
from .sizing.candidates import Candidates, list_candidates
from .sizing.fit_to_duty import FixedBuild, build_pumps
from .sizing.named_pump import Choice, first_choice

MAX_TOGETHER = 8
"""The most unlike pumps in one check, which keeps their chart readable."""


@np.errstate(all="ignore")
def check(model: str, project: Project, store: CatalogSearch, choice: Choice, trim: bool) -> Assessment:
    """Checks one model, at the best of the speeds, stage counts and arrangements that the choice leaves open."""
    catalog, (model_index,) = store.fetch(model)
    curves = system_curves(project)
    candidates = list_candidates(catalog, choice.curve_sets(catalog, model_index, project.site.frequency), project)
    ranking = solve(candidates, project, curves, choice.fixed(len(candidates), trim))
    best, evaluation = np.concatenate([ranking.passing, ranking.rejected]), ranking.checked.evaluation
    (pump,) = describe(ranking.checked, best)
    return _assessment(pump, evaluation.take(best), choice)


@np.errstate(all="ignore")
def check_selected(pump: Pump, project: Project | None = None) -> Assessment:
    """Checks a pump from an earlier result as it is built: on its own project, or on another."""
    evaluation, choice = evaluation_of(pump), Choice(pump.diameter_m, None, pump.stages)
    project = project or evaluation.project
    if project == evaluation.project and not evaluation.states.unlike:
        return _assessment(pump, evaluation, choice)
    if pump.frequency_hz and project.site.frequency not in (None, pump.frequency_hz):
        cure = "Give pump.name instead, to size it for this site."
        raise InputError("site.frequency", f"{pump.name} was selected for {pump.frequency_hz:.0f} Hz. {cure}")
    arrangement = dataclasses.replace(project.pumps, parallel=(pump.parallel,) * 2, series=(pump.series,) * 2)
    limits = dataclasses.replace(project.limits, trim_law=evaluation.project.limits.trim_law)
    project = dataclasses.replace(project, pumps=arrangement, limits=limits)
    at_full_speed = evaluation.pumps.speed_ratio[0] == evaluation.candidates.mains_ratio[0]
    if not (at_full_speed or project.pumps.vfd):
        choice = dataclasses.replace(choice, speed=pump.speed_rpm)
    checked = solve(evaluation.candidates, project, system_curves(project), choice.fixed(1, trim=False)).checked
    return _assessment(describe(checked, np.arange(1))[0], checked.evaluation, choice)


def _assessment(pump: Pump, evaluation: Evaluation, choice: Choice) -> Assessment:
    """The result for a pump that is the one row of `evaluation`."""
    controls = _controls(evaluation, choice) if evaluation.annual else ()
    project = evaluation.project
    own = project.with_parallel(pump.parallel)  # of a range of counts, the duty is for the one taken
    return Assessment(duty_of(own, evaluation.curves), pump, (), controls, warnings_for(own, [pump]), project)


@np.errstate(all="ignore")
def check_together(
    named: Sequence[tuple[str, Choice]], project: Project, store: CatalogSearch, in_series: bool
) -> Assessment:
    """Checks unlike pumps that run together on one system. What a choice leaves open is taken as in `curve`."""
    if project.duty.has_margin:
        raise InputError("--with", "unlike pumps are not sized, so they take no margins. Remove those from [duty].")
    pumps = project.pumps
    if project.well or pumps.vfd or pumps.parallel[1] * pumps.series[1] > 1 or len(named) > MAX_TOGETHER:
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
    ranking = solve(candidates, project, curves, fixed, unlike="series" if in_series else "parallel")
    pump, *others = describe(ranking.checked, np.arange(len(candidates)))
    warnings = system_warnings(project)
    if loads_of(project):
        warnings += (Text("Energy and cost are not worked out for unlike pumps."),)
    return Assessment(duty_of(project, curves), pump, tuple(others), (), warnings, project)


def _controls(evaluation: Evaluation, choice: Choice) -> tuple[Control, ...]:
    """Compares three ways to meet the loads with this pump and column: throttled, trimmed, and on a drive."""
    project, candidates = evaluation.project, evaluation.candidates
    if assembly := evaluation.assembly:
        well = dataclasses.replace(assembly.well, column_size=float(assembly.parts.pipe.size[0]))
        project = dataclasses.replace(project, well=well)
    stages = choice.fixed(1, trim=False).stages

    def control(method: Literal["throttle", "trim", "drive"], vfd: bool, trim: bool) -> Control:
        variant = dataclasses.replace(project, pumps=dataclasses.replace(project.pumps, vfd=vfd))
        other = solve(candidates, variant, evaluation.curves, FixedBuild(stages=stages, trim=trim)).checked.evaluation
        annual = other.annual
        assert annual is not None
        figures = other.pumps.impellers.diameter, annual.energy / KWH, annual.energy_per_volume / KWH, annual.life_cycle
        return Control(method, *(known(figure[0]) for figure in figures))

    controls = (control("throttle", False, False), control("trim", False, True), control("drive", True, False))
    return tuple(each for each in controls if each.method != "trim" or each.diameter_m is not None)
