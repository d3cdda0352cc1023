"""An open pump catalog and selection engine.

Only the names in `__all__` are public. Quantities go in as text with a unit or as SI numbers, and come out in SI.
"""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .core.errors import CatalogError, InputError, PumpselError

if TYPE_CHECKING:
    from .catalog.store.listing import ModelDetails, ModelList
    from .catalog.store.search import CatalogSearch
    from .core.display import Units
    from .hydraulics.summary import SystemReport, system
    from .importers.charts.entry import digitize
    from .importers.charts.report import Digitized
    from .importers.report import AuditReport, ImportReport
    from .pipeline.model_copy import WrittenNetwork, write_network
    from .pipeline.size import SizeStudy
    from .pipeline.sump import SumpStudy, sump
    from .pipeline.surge import SurgeStudy, surge
    from .project.project import Project
    from .reports.charts import plot
    from .reports.charts.overlay import draw_overlay
    from .reports.datasheet import datasheet
    from .selector.batch import Batch
    from .selector.ranking import RankBy
    from .selector.results import Assessment, Curve, Pump, Selection
    from .selector.sizing.named_pump import QuantityLike

__all__ = [
    "Assessment",
    "AuditReport",
    "Batch",
    "Catalog",
    "CatalogError",
    "Curve",
    "Digitized",
    "ImportReport",
    "InputError",
    "ModelDetails",
    "ModelList",
    "Project",
    "Pump",
    "PumpselError",
    "Selection",
    "SizeStudy",
    "SumpStudy",
    "SurgeStudy",
    "SystemReport",
    "WrittenNetwork",
    "batch",
    "check",
    "curve",
    "datasheet",
    "digitize",
    "draw_overlay",
    "pipe_size",
    "plot",
    "select",
    "sump",
    "surge",
    "system",
    "write_network",
]

# Start-up is most of a query's time, so a module is loaded when one of its names is first used.
_LAZY = {
    ".catalog.store.listing": ("ModelDetails", "ModelList"),
    ".project.project": ("Project",),
    ".hydraulics.summary": ("SystemReport", "system"),
    ".importers.charts.entry": ("digitize",),
    ".importers.charts.report": ("Digitized",),
    ".importers.report": ("AuditReport", "ImportReport"),
    ".pipeline.model_copy": ("WrittenNetwork", "write_network"),
    ".pipeline.size": ("SizeStudy",),
    ".pipeline.sump": ("SumpStudy", "sump"),
    ".pipeline.surge": ("SurgeStudy", "surge"),
    ".reports.charts": ("plot",),
    ".reports.datasheet": ("datasheet",),
    ".reports.charts.overlay": ("draw_overlay",),
    ".selector.batch": ("Batch",),
    ".selector.results": ("Assessment", "Curve", "Pump", "Selection"),
}

_Path = str | os.PathLike[str]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _LAZY.items():
            if name in names:
                return getattr(importlib.import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


class Catalog:
    """A catalog file. It is opened for each call and never held, so other programs can use it in between.

    Without `path` it is the file that $PUMPSEL_DB names, or else the one in the user's data folder, which starts
    with the starter pumps. Keep one `Catalog` for many selections: it remembers the curves until the file changes.
    """

    def __init__(self, path: _Path | None = None) -> None:
        from .catalog.store.connection import default_path, exists
        from .catalog.store.search import CatalogSearch

        named = path or os.environ.get("PUMPSEL_DB")
        self._shelf = CatalogSearch(Path(named).expanduser() if named else default_path())
        if not named and not exists(self.path):
            from .importers.starter import create

            create(self.path)

    @property
    def path(self) -> Path:
        return self._shelf.path

    def __repr__(self) -> str:
        return f"Catalog({str(self.path)!r})"

    def import_files(
        self,
        files: _Path | Sequence[_Path],
        settings: Mapping[str, str] | None = None,
        *,
        dry_run: bool = False,
        skip_bad: bool = False,
        force: bool = False,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> ImportReport:
        """Add or replace the models in these files, in one transaction. `settings` supply what the files lack."""
        from .importers.ingest import import_files

        paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
        return import_files(
            self.path, paths, settings or {}, dry_run=dry_run, skip_bad=skip_bad, force=force, progress=progress
        )

    def models(self, manufacturer: str | None = None, type: str | None = None) -> ModelList:
        from .catalog.store.listing import list_models

        return list_models(self.path, manufacturer, type)

    def show(self, model: str) -> ModelDetails:
        """A model's attributes, curves, fits and sources."""
        from .catalog.store.listing import show

        return show(self.path, model)

    def export(
        self,
        file: _Path | None = None,
        models: str | Sequence[str] = (),
        units: Units = "metric",
        format: str | None = None,
    ) -> str | None:
        """Write the named models, or all, as a catalog table. Without `file`, the table is returned as text."""
        from .catalog.export.writer import export

        return export(self.path, Path(file) if file else None, _names(models), units, format)

    def remove(self, models: str | Sequence[str]) -> tuple[str, ...]:
        """Remove models, all or none. Returns their full names."""
        from .catalog.store.transfer import remove

        return remove(self.path, _names(models))

    def audit(self, models: str | Sequence[str] = ()) -> AuditReport:
        """Test the named models, or all, against physics."""
        from .importers.ingest import audit_catalog

        return audit_catalog(self.path, _names(models))


def _shelf(catalog: Catalog | None) -> CatalogSearch:
    if not isinstance(catalog, Catalog | None):
        raise InputError("catalog", "this is not a catalog. Open a file with pumpsel.Catalog(path).")
    return (catalog or Catalog())._shelf


def _checked(project: Project) -> Project:
    from .project.project import Project

    if not isinstance(project, Project):
        raise InputError("project", "this is not a project. Read one with pumpsel.Project.load or .from_dict.")
    return project


def _names(models: str | Sequence[str]) -> Sequence[str]:
    return [models] if isinstance(models, str) else models


def select(
    project: Project,
    catalog: Catalog | None = None,
    *,
    limit: int = 10,
    rank_by: RankBy = "energy",
    manufacturer: str | None = None,
    type: str | None = None,
) -> Selection:
    """The best `limit` pumps that meet the project's duty, and as many of the nearest misses."""
    from .selector.select import select

    return select(_checked(project), _shelf(catalog), limit, rank_by, manufacturer, type)


def check(
    model: str,
    project: Project,
    catalog: Catalog | None = None,
    *,
    diameter: QuantityLike | None = None,
    speed: QuantityLike | None = None,
    stages: int | None = None,
    trim: bool = False,
    others: Sequence[str] = (),
    in_series: bool = False,
) -> Assessment:
    """Where one pump runs on the project's system, with every check.

    Without `diameter` it has its largest impeller, or with `trim` the one that `select` would give it.
    `others` are unlike pumps that run with it, as in "CP 620" or "11H @ 190 mm, 1500 rpm, 3 stages".
    """
    from .selector.assess import check, check_together
    from .selector.sizing.named_pump import Choice

    project, shelf, choice = _checked(project), _shelf(catalog), Choice.of(diameter, speed, stages)
    if not others and in_series:
        raise InputError("--in-series", "it needs --with. For like pumps in series, set pumps.series.")
    if others and trim:
        raise InputError("--trim", "unlike pumps are not trimmed. Give each its diameter.")
    if others:
        return check_together([(model, choice), *map(Choice.parse, _names(others))], project, shelf, in_series)
    return check(model, project, shelf, choice, trim)


def curve(
    model: str,
    catalog: Catalog | None = None,
    *,
    flows: Sequence[QuantityLike] = (),
    diameter: QuantityLike | None = None,
    speed: QuantityLike | None = None,
    stages: int | None = None,
    trim_law: str = "corrected",
) -> Curve:
    """A pump's performance on cold water at each of `flows`, or over its whole curve."""
    from .selector.curve import curve
    from .selector.sizing.named_pump import Choice, si

    at = [si(flow, "flow", "flow", zero=True) for flow in ([flows] if isinstance(flows, str) else flows)]
    return curve(model, _shelf(catalog), at, Choice.of(diameter, speed, stages), trim_law)


def batch(
    duties: _Path,
    catalog: Catalog | None = None,
    *,
    settings: Mapping[str, str] | None = None,
    limit: int = 3,
    rank_by: RankBy = "energy",
    manufacturer: str | None = None,
    type: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Batch:
    """One selection for each row of an equipment list. `settings` are defaults for every row, by dotted key."""
    from .importers.duties.reading import read_duties
    from .selector.batch import batch

    listed = read_duties(Path(duties), settings or {})
    return batch(listed, _shelf(catalog), limit, rank_by, manufacturer, type, progress)


def pipe_size(
    project: Project, catalog: Catalog | None = None, *, manufacturer: str | None = None, type: str | None = None
) -> SizeStudy:
    """The yearly cost of pipe and energy for each standard size of the main, with the best pump for each."""
    from .pipeline.size import pipe_size

    return pipe_size(_checked(project), _shelf(catalog), manufacturer, type)
