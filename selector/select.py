"""Searches a catalog for the pumps that meet a project's duty."""

import dataclasses
from collections.abc import Sequence
from typing import get_args

import numpy as np

from ..catalog.store.prefilter import DutyBounds
from ..catalog.store.search import CatalogSearch, ModelFilter
from ..core.errors import InputError
from ..core.text import Text
from ..hydraulics.summary import duty_of
from ..hydraulics.system.curves import SystemCurve, system_curves
from ..project.project import Project
from .checks.duty import MAX_SUGGESTED_PARALLEL
from .describing.pumps import describe
from .engine import solve, warnings_for
from .operation.states import FLOW_TOLERANCE, PREFERRED
from .ranking import RankBy
from .results import Pump, Selection
from .sizing import viscosity
from .sizing.candidates import curve_sets_for_site, list_candidates
from .sizing.fit_to_duty import FixedBuild

_UNBOUNDED = 1e30


@np.errstate(all="ignore")
def select(
    project: Project,
    store: CatalogSearch,
    limit: int,
    rank_by: RankBy,
    manufacturer: str | None,
    type: str | None,
    near_misses: int | None = None,
) -> Selection:
    """Ranks the catalog's pumps for a project's duty.

    `near_misses` is how many rejected pumps to describe, if not `limit`. With none, they are not solved either.
    """
    _check_options(project, limit, rank_by)
    curves = system_curves(project)
    near_misses = limit if near_misses is None else near_misses
    bounds = duty_bounds(project, curves)
    bounds = bounds if near_misses else dataclasses.replace(bounds, near_misses=0)
    types, usual = project.pumps.types, bool(project.application and "pumps.types" in project.application.defaults)
    found = store.search(bounds, ModelFilter(manufacturer, type, project.well is not None, types, or_untyped=usual))
    best_pumps: tuple[Pump, ...] = ()
    rejected: tuple[Pump, ...] = ()
    passed, frequencies = 0, set[float]()
    if found and len(curve_sets := curve_sets_for_site(found.catalog, found.curve_sets, project.site.frequency)):
        candidates = list_candidates(found.catalog, curve_sets, project)
        ranking = solve(candidates, project, curves, FixedBuild(), rank_by)
        passed, best = len(ranking.passing), ranking.passing[:limit]
        frequencies = set(candidates.frequency[ranking.checked.shortfall == 0].tolist())
        pumps = describe(ranking.checked, np.concatenate([best, ranking.rejected[:near_misses]]))
        best_pumps, rejected = pumps[: len(best)], pumps[len(best) :]

    warnings = warnings_for(project, best_pumps)
    if frequencies >= {50.0, 60.0}:
        warnings += (Text('Pumps for 50 Hz and for 60 Hz are ranked together. Give site.frequency, such as "50 Hz".'),)
    if (
        rejected
        and not best_pumps
        and project.liquid.viscosity > viscosity.WATER_LIKE
        and rejected[0].checks["viscosity"].status == "fail"
    ):
        warnings += (Text("The liquid is too viscous for these pumps: no centrifugal selection can be trusted."),)
    if found is None:
        warnings += (Text("The catalog {path} is empty: add pumps with `pumpsel import`.", path=store.path.name),)
    elif types and not type and not found.searched:
        lacking = 'No pump of these types can be searched: {types}. Import some, or set pumps.types = "all".'
        warnings += (Text(lacking, types=", ".join(types)),)
    elif project.well and not found.searched:
        warnings += (Text('A well needs pumps of type "vertical turbine" or "submersible", and there are none.'),)
    searched = found.searched if found else 0
    return Selection(duty_of(project, curves), searched, passed, best_pumps, rejected, warnings, rank_by, project)


def select_or_suggest(
    project: Project, store: CatalogSearch, limit: int, rank_by: RankBy, manufacturer: str | None, type: str | None
) -> Selection:
    """A selection. Where no pump passes, its `suggestion` is the best of the fewest pumps in parallel that do."""
    selection = select(project, store, limit, rank_by, manufacturer, type)
    if selection.candidates or not selection.searched:
        return selection
    for count in range(project.pumps.parallel[1] + 1, MAX_SUGGESTED_PARALLEL + 1):
        for best in select(project.with_parallel(count), store, 1, rank_by, manufacturer, type, 0).candidates:
            return dataclasses.replace(selection, suggestion=best)
    return selection


def _check_options(project: Project, limit: int, rank_by: str) -> None:
    if limit < 1:
        raise InputError("limit", f"{limit} is less than 1. Ask for at least one pump.")
    if rank_by not in get_args(RankBy):
        raise InputError("rank_by", f'"{rank_by}" is not an order. Use one of {", ".join(get_args(RankBy))}.')
    if rank_by == "cost" and project.cost is None:
        raise InputError("cost.energy_price", "ranking by cost needs it. Set it, as in --set cost.energy_price=0.12.")


def duty_bounds(project: Project, curves: Sequence[SystemCurve]) -> DutyBounds:
    """Bounds that hold for every pump that passes the `duty` and `por` checks, in any arrangement."""
    limits, liquid, pumps = project.limits, project.liquid, project.pumps
    flows = project.duty.rated_flow * np.linspace(1 - FLOW_TOLERANCE, limits.max_flow_ratio + FLOW_TOLERANCE, 5)
    heads = curves[0].head(flows[:, None], np.array(pumps.parallel)) * (1 + project.duty.head_margin)
    # Viscosity and solids only lower flow and head, so the curve on water lies further out. A column adds head.
    viscous = liquid.viscosity > viscosity.WATER_LIKE
    min_flow_factor = float(viscosity.factors(np.array([viscosity.LIMIT]))[0][0]) if viscous else 1.0
    more_head = viscous or liquid.solids is not None or project.well is not None
    region = (0.0, _UNBOUNDED) if project.skips("por") else limits.por or PREFERRED
    return DutyBounds(
        min_flow=float(flows[0]) / pumps.parallel[1],
        max_flow=float(flows[-1]) / pumps.parallel[0] / min_flow_factor,
        min_head=max(float(heads.min()) / pumps.series[1], 0.0),
        max_head=_UNBOUNDED if more_head else max(float(heads.max()) / pumps.series[0], 1e-6),
        min_bep_fraction=region[0],
        max_bep_fraction=region[1],
        frequency=project.site.frequency,
        min_trim_ratio=limits.min_trim_ratio,
        min_speed_ratio=limits.min_speed_ratio if pumps.vfd else 1.0,
    )
