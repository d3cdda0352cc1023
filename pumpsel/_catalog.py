"""`Catalog`, the public face of a catalog file. Its methods load their modules when they are first called."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, cast

from .core.arguments import public
from .core.errors import CatalogError

if TYPE_CHECKING:
    import pandas as pd

    from .catalog.store.listing import ModelDetails, ModelList
    from .core.display import Units
    from .importers.report import AuditReport, CollectionList, ImportReport
    from .selector.results import Pump

FileName = str | os.PathLike[str]


def _provide_starter_pumps(path: Path) -> None:
    """Create the default catalog, or give it a later release's starter pumps."""
    from .catalog.store.connection import exists
    from .catalog.store.starter_pumps import is_behind

    if not exists(path):
        from .importers.starter import create

        create(path)
        return
    with contextlib.suppress(CatalogError):  # a busy file gets them next time, and a damaged one is reported when used
        if is_behind(path):
            from .importers.starter import update

            update(path)


class Catalog:
    """A catalog file. It is opened for each call and never held, so other programs can use it in between.

    `path` names the file, which the first import creates. Without it, the catalog is the file that $PUMPSEL_DB names,
    or else the one in the user's data folder, which starts with the starter pumps. Keep one `Catalog` for many
    selections: it remembers the curves until the file changes.

    >>> import pumpsel
    >>> pumpsel.Catalog("new.duckdb").models()
    <ModelList: models: none>
    """

    @public
    def __init__(self, path: FileName | None = None) -> None:
        from .catalog.store.connection import default_path
        from .catalog.store.search import CatalogSearch

        named = path or os.environ.get("PUMPSEL_DB")
        self._shelf = CatalogSearch(Path(named).expanduser() if named else default_path())
        if not named:
            _provide_starter_pumps(self.path)

    @property
    def path(self) -> Path:
        """Where the file is."""
        return self._shelf.path

    def __repr__(self) -> str:
        return f"Catalog({str(self.path)!r})"

    @public
    def import_files(
        self,
        files: FileName | pd.DataFrame | Sequence[FileName | pd.DataFrame],
        settings: Mapping[str, str] | None = None,
        *,
        dry_run: bool = False,
        skip_bad: bool = False,
        force: bool = False,
        progress: Callable[[str, int, int], None] | None = None,
        corrections: FileName | None = None,
    ) -> ImportReport:
        """Add or replace the models in `files`, which are files, folders or DataFrames, in one transaction.

        Headers name the units, and `settings` supply what a table lacks, as in {"speed": "2900 rpm"}. If the audit
        finds errors nothing is written, unless `skip_bad` leaves those models out or `force` keeps them. A `dry_run`
        only reports. `progress` is called with what is being done, the steps done and their number.
        `corrections` is a file for one chart, as `digitize` takes it.

        >>> import pandas as pd, pumpsel
        >>> table = pd.DataFrame({"flow [m3/h]": [0, 40, 80, 120], "head [m]": [50, 48.4, 43.6, 35.6]})
        >>> pumpsel.Catalog("mine.duckdb").import_files(table, {"model": "A", "speed": "2900 rpm"}).written
        True
        """
        from .importers.ingest import import_files
        from .importers.tables.grids.frames import frame_grid

        given = cast("list[FileName | pd.DataFrame]", files)  # `public` has made it a list
        sources = [
            Path(file)
            if isinstance(file, str | os.PathLike)
            else frame_grid(file, "DataFrame" if len(given) == 1 else f"DataFrame {number}")
            for number, file in enumerate(given, 1)
        ]
        return import_files(
            self.path,
            sources,
            settings or {},
            dry_run=dry_run,
            skip_bad=skip_bad,
            force=force,
            progress=progress,
            corrections=corrections,
        )

    @public
    def collections(self) -> CollectionList:
        """The collections that can be added by name, and how many of their models this catalog holds.

        >>> import pumpsel
        >>> [each.licence for each in pumpsel.Catalog().collections().collections if each.name == "schneider"]
        ['MIT']
        """
        from .importers.collections.listing import list_collections

        return list_collections(self.path)

    @public
    def add_collections(
        self,
        collections: FileName | Sequence[FileName] = (),
        *,
        all: bool = False,
        folder: FileName | None = None,
        dry_run: bool = False,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> ImportReport:
        """Download and import `collections`, given by name or as .toml files, or `all` the listed ones.

        With `folder`, files are read from FOLDER/NAME/FILE in place of the network. Models with errors are left out
        and reported, and the rest are written in one transaction. A `dry_run` only reports. `progress` is called with
        what is being done, the steps done and their number.

        >>> import pumpsel
        >>> pumpsel.Catalog("office.duckdb").add_collections("examples/import/office.toml").written
        True
        """
        from .importers.collections.adding import add_collections

        wanted = cast("Sequence[FileName]", collections)  # `public` has made it a list
        return add_collections(self.path, wanted, all, Path(folder).expanduser() if folder else None, dry_run, progress)

    @public
    def models(self, manufacturer: str | None = None, type: str | None = None) -> ModelList:
        """All models in brief, or those of one `manufacturer`, or of one `type` such as "end suction".

        >>> import pumpsel
        >>> {model.manufacturer for model in pumpsel.Catalog().models("pedrollo").models}
        {'Pedrollo'}
        """
        from .catalog.store.listing import list_models

        return list_models(self.path, manufacturer, type)

    @public
    def show(self, model: str | Pump) -> ModelDetails:
        """The attributes, curves, fits and sources of a `model`, given by its name or as a selected pump.

        >>> import pumpsel
        >>> pumpsel.Catalog().show("CP 620").name
        'Pedrollo CP 620'
        """
        from .catalog.store.listing import show

        return show(self.path, model if isinstance(model, str) else model.name)

    @public
    def export(
        self,
        file: FileName | None = None,
        models: str | Sequence[str] = (),
        units: Units = "metric",
        format: str | None = None,
    ) -> str | None:
        """Write the named `models`, or all, as a catalog table. Without `file`, the table is returned as text.

        `units` is "metric" or "us". `format`, such as "csv" or "xlsx", is needed only if the file's suffix names none.

        >>> import pumpsel
        >>> "flow [gpm]" in pumpsel.Catalog().export(models="CP 620", units="us")
        True
        """
        from .catalog.export.writer import export

        return export(self.path, Path(file) if file else None, models, units, format)

    @public
    def remove(self, models: str | Sequence[str]) -> tuple[str, ...]:
        """Remove the named `models`, all or none. Returns their full names.

        >>> import pumpsel
        >>> catalog = pumpsel.Catalog("scratch.duckdb")
        >>> report = catalog.import_files("examples/import/trims.csv", {"model": "A", "speed": "2900 rpm"})
        >>> catalog.remove("A")
        ('A',)
        """
        from .catalog.store.transfer import remove

        return remove(self.path, models)

    @public
    def audit(self, models: str | Sequence[str] = ()) -> AuditReport:
        """Test the named `models`, or all, against physics. The catalog is not changed.

        >>> import pumpsel
        >>> [model.name for model in pumpsel.Catalog().audit("CP 620").models]
        ['Pedrollo CP 620']
        """
        from .importers.ingest import audit_catalog

        return audit_catalog(self.path, models)
