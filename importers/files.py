"""Reads files and folders into records. A file's content, and not its name, decides which reader takes it."""

import dataclasses
import datetime
import hashlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from ..catalog.records import Records, Source
from ..core.errors import InputError
from .advice import MissingFactError, ask_for_all
from .charts.entry import is_chart, read_chart
from .context import ImportContext
from .formats import TableReader, grid_reader, open_table
from .log import Log
from .paths import list_files, read_bytes
from .rows import Rows
from .settings import Settings
from .tables.grids.grid import Grid
from .tables.headers.labels import compile_pattern
from .tables.layouts.no_curves import NoCurvesError, refuse_duty_points
from .tables.merging.assemble import assemble
from .tables.raw.convert import convert
from .tables.raw.naming import name_models

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how many steps are done, and how many there are."""


def read_files(
    given: Sequence[Path | Grid],
    settings: Settings,
    log: Log,
    progress: Progress | None = None,
    own: Mapping[Path, Settings] | None = None,
) -> Records:
    """The models of all the files. Those of one name are merged. A grid is a table that is already in memory.

    `own` gives every file its whole settings, in place of `settings` and its sidecar.
    """
    paths = [each for each in given if isinstance(each, Path)]
    grids = [each for each in given if isinstance(each, Grid)]
    files = list_files(paths) if paths or not grids else {}
    parts: list[Rows] = []
    sources: list[Source] = []
    today = datetime.date.today().isoformat()
    missing: dict[str, MissingFactError] = {}
    try:
        for done, (file, named) in enumerate(files.items()):
            if progress:
                progress(f"Reading {file.name}", done, len(files))
            data = read_bytes(file)
            name, context = _printable(str(file)), ImportContext(own[file] if own else settings.beside(file), log)
            if (context.settings if own else settings).corrections and not is_chart(data):
                raise InputError(name, "corrections are for a PDF or a picture. Correct a table's columns with --set.")
            try:
                if is_chart(data):
                    rows = [] if missing else read_chart(data, name, context, progress)
                else:
                    rows = _rows(open_table(data, name, context), context, missing)
            except NoCurvesError as error:
                if named:
                    raise
                log.warn(error.place, "unknown-file", f"it is left out: {error.problem}")
                continue
            parts += rows
            sources += [Source(_printable(file.name), hashlib.sha256(data).hexdigest(), today)] * len(rows)
        for grid in grids:
            context = ImportContext(settings, log)
            rows = _rows(grid_reader([grid], grid.file, context), context, missing)
            parts += rows
            digest = hashlib.sha256(repr(grid.cells.tolist()).encode()).hexdigest()
            sources += [Source(grid.file, digest, today)] * len(rows)
    except InputError:
        if not missing:  # otherwise it may be the fault of an example
            raise
    if missing:
        raise ask_for_all(list(missing.values()))
    if not any(len(part.lines) for part in parts):
        raise InputError(
            ", ".join([*map(str, paths), *(grid.file for grid in grids)]),
            "no curves were found. Give a table of flow and head.",
        )
    if not any("flow" in part.numbers for part in parts):
        problem = "it lists models and their ratings, and holds no curves. Import it together with a table of their"
        raise InputError(parts[0].place, f"{problem} flows and heads.")
    for key in settings.columns.keys() - log.used:
        log.warn(f"--set column.{key}", "setting-unused", "no file has such a column. --dry-run lists those found.")
    return assemble(parts, sources, log)


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _rows(read: TableReader, context: ImportContext, missing: dict[str, MissingFactError]) -> list[Rows]:
    """A file's rows. A fact that it lacks joins `missing`, and an example stands in for it, to find the others."""
    while True:
        examples = {key: error.example for key, error in missing.items()}
        settings = dataclasses.replace(context.settings, values={**context.settings.values, **examples})
        try:
            return _converted(read, ImportContext(settings, context.log))
        except MissingFactError as error:
            if error.key in missing:
                return []
            missing[error.key] = error


def _converted(read: TableReader, context: ImportContext) -> list[Rows]:
    if pattern := context.settings.get("names"):
        compile_pattern(pattern)  # a faulty pattern is refused even where no label needs it
    raw_tables = read(context)
    refuse_duty_points(raw_tables)
    raw_tables = name_models(raw_tables, context)
    heads = (
        raw.fields["head"].header.unit or raw.titles.units.get("head") for raw in raw_tables if "head" in raw.fields
    )
    head_unit = next(filter(None, heads), None)
    return [convert(raw, context, head_unit) for raw in raw_tables if len(raw.lines)]
