"""The public functions that search a catalog. Each loads its modules when it is first called."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ._catalog import Catalog, FileName
from .core.arguments import public
from .core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from .catalog.store.search import CatalogSearch
    from .pipeline.diagnosis.results import Diagnosis
    from .pipeline.size import SizeStudy
    from .project.project import Project
    from .selector.batch import Batch
    from .selector.ranking import RankBy
    from .selector.results import Assessment, Curve, Pump, Selection
    from .selector.sizing.named_pump import QuantityLike


def _store(catalog: Catalog | None) -> CatalogSearch:
    return (catalog or Catalog())._shelf


def _refuse_changes(**arguments: object) -> None:
    for name, value in arguments.items():
        if value:
            raise InputError(name, "a selected pump is taken as it is built. To change it, give pump.name instead.")


@public
def select(
    project: Project,
    catalog: Catalog | None = None,
    *,
    limit: int = 10,
    rank_by: RankBy = "energy",
    manufacturer: str | None = None,
    type: str | None = None,
) -> Selection:
    """The best `limit` pumps that meet the duty of a `project`, and as many of the nearest misses.

    `catalog` is the user's own unless one is given. `rank_by` is "energy", "cost", "npsh", "bep" or "motor".
    `manufacturer` and `type`, such as "end suction", narrow the search. The result's figures are in SI.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> best = pumpsel.select(project, limit=3).candidates[0]
    >>> best.passes, round(best.flow_m3_s, 2), round(best.head_m)
    (True, 0.1, 60)
    """
    from .selector.select import select_or_suggest

    return select_or_suggest(project, _store(catalog), limit, rank_by, manufacturer, type)


@public
def check(
    model: str | Pump,
    project: Project | None = None,
    catalog: Catalog | None = None,
    *,
    diameter: QuantityLike | None = None,
    speed: QuantityLike | None = None,
    stages: int | None = None,
    trim: bool = False,
    others: Sequence[str] = (),
    in_series: bool = False,
) -> Assessment:
    """Where one pump runs on the system of a `project`, with every check.

    `model` is a name in the `catalog`. `diameter` and `speed` are text with a unit, or numbers in metres and rpm, and
    `stages` is their number. Without a diameter it has its largest impeller, or with `trim` the one that `select`
    would give it. `others` are unlike pumps that run with it, in parallel or `in_series`, as in "CP 620" or
    "11H @ 190 mm, 1500 rpm, 3 stages".

    `model` may also be a pump from a selection, which needs no project. On another project it keeps its impeller,
    stages, arrangement and trim law, and its speed unless that project has a drive. Its motor is sized again.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> pumpsel.check("CP 620", project).passes  # a small pump for the house
    False
    >>> pumpsel.check(pumpsel.select(project).candidates[0]).passes
    True
    """
    from .selector.assess import check, check_selected, check_together
    from .selector.sizing.named_pump import Choice

    choice = Choice.of(diameter, speed, stages)
    if not isinstance(model, str):
        _refuse_changes(diameter=diameter, speed=speed, stages=stages, others=others, in_series=in_series)
        return check_selected(model, project)
    if project is None:
        raise InputError("project", "a model's name needs one. Read it with pumpsel.Project.load or .from_dict.")
    if not others and in_series:
        raise InputError("--in-series", "it needs --with. For like pumps in series, set pumps.series.")
    if others and trim:
        raise InputError("--trim", "unlike pumps are not trimmed. Give each its diameter.")
    if others:
        return check_together([(model, choice), *map(Choice.parse, others)], project, _store(catalog), in_series)
    return check(model, project, _store(catalog), choice, trim)


@public
def curve(
    model: str | Pump,
    catalog: Catalog | None = None,
    *,
    flows: Sequence[QuantityLike] = (),
    diameter: QuantityLike | None = None,
    speed: QuantityLike | None = None,
    stages: int | None = None,
    trim_law: str = "corrected",
) -> Curve:
    """One pump's performance on cold water at each of `flows`, or over its whole curve.

    `model` is a name in the `catalog`, or a pump from a selection, which is taken as it is built. Flows, `diameter`
    and `speed` are text with a unit, or numbers in m³/s, metres and rpm. What is left open is the largest impeller,
    the highest speed and the fewest `stages`. `trim_law` is "corrected" or "affinity".

    >>> import pumpsel
    >>> (full,) = pumpsel.curve("150-315", flows=["400 m3/h"], speed="1770 rpm").points
    >>> (half,) = pumpsel.curve("150-315", flows=["200 m3/h"], speed="885 rpm").points
    >>> round(full.head_m / half.head_m, 3)  # head goes with the square of the speed
    4.0
    """
    from .selector.curve import curve, curve_of_selected
    from .selector.sizing.named_pump import Choice, si

    at, choice = [si(flow, "flow", "flow", zero=True) for flow in flows], Choice.of(diameter, speed, stages)
    if not isinstance(model, str):
        other_law = trim_law not in ("corrected", model.solved[0].project.limits.trim_law)
        _refuse_changes(diameter=diameter, speed=speed, stages=stages, trim_law=other_law)
        return curve_of_selected(model, at)
    return curve(model, _store(catalog), at, choice, trim_law)


@public
def batch(
    duties: FileName | pd.DataFrame,
    catalog: Catalog | None = None,
    *,
    settings: Mapping[str, str] | None = None,
    limit: int = 3,
    rank_by: RankBy = "energy",
    manufacturer: str | None = None,
    type: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Batch:
    """One selection for each row of `duties`, an equipment list in a file or a DataFrame whose headers name the units.

    `settings` are defaults for every row, by dotted key, as in {"site.frequency": "50 Hz"}. `catalog`, `limit`,
    `rank_by`, `manufacturer` and `type` are as in `select`. `progress` is called with what is being done, the rows
    done and their number. A bad row does not stop the others.

    >>> import pandas as pd, pumpsel
    >>> pumpsel.batch(pd.DataFrame({"tag": ["P-1", "P-2"], "flow [m3/h]": [360, -5], "head [m]": [60, 30]}))
    <Batch: duties: 1 selected, 1 error>
    """
    from .importers.duties.reading import read_duties
    from .importers.tables.grids.frames import frame_grid
    from .selector.batch import batch

    listed = read_duties(Path(duties) if isinstance(duties, str | os.PathLike) else frame_grid(duties), settings or {})
    return batch(listed, _store(catalog), limit, rank_by, manufacturer, type, progress)


@public
def pipe_size(
    project: Project, catalog: Catalog | None = None, *, manufacturer: str | None = None, type: str | None = None
) -> SizeStudy:
    """The yearly cost of pipe and energy for each standard size of the main of a `project`, each with its best pump.

    `catalog`, `manufacturer` and `type` are as in `select`. Costs are in the currency of the project's prices.

    >>> import pumpsel
    >>> study = pumpsel.pipe_size(pumpsel.Project.load("examples/economic-size.toml"))
    >>> study.pipe, study.length_m
    ('the main', 1500.0)
    """
    from .pipeline.size import pipe_size

    return pipe_size(project, _store(catalog), manufacturer, type)


@public
def diagnose(project: Project, catalog: Catalog | None = None) -> Diagnosis:
    """Where the installed pump of a `project` runs, what is wrong with it, and what would pay.

    The project's `[installed]` section holds the readings. The `catalog` gives the pump's curves and its replacements.
    Nothing is claimed that the errors of the instruments could explain. `plot` and `datasheet` take the result.

    >>> import pumpsel
    >>> diagnosis = pumpsel.diagnose(pumpsel.Project.load("examples/installed.toml"))
    >>> [finding.code for finding in diagnosis.readings[0].findings], diagnosis.options.drive.pays
    (['throttled'], True)
    """
    from .pipeline.diagnosis.study import diagnose

    return diagnose(project, _store(catalog))
