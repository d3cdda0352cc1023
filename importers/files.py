"""Reads files and folders into records. A file's content, and not its name, decides which reader takes it."""

import datetime
import hashlib
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from ..catalog.records import Records, Source
from ..core.errors import InputError
from .charts.entry import is_chart, read_chart
from .context import ImportContext
from .log import Log
from .paths import list_files, read_bytes
from .rows import Rows
from .settings import Settings
from .tables.grids.archives import COMPOUND, ZIP
from .tables.grids.delimited import read_delimited
from .tables.grids.grid import Grid
from .tables.grids.json_records import json_grid, parse_json
from .tables.grids.parquet import PARQUET, read_parquet
from .tables.grids.workbooks import read_workbook
from .tables.headers.labels import compile_pattern
from .tables.layouts.datasets import read_datasets
from .tables.layouts.epanet import is_epanet, read_epanet
from .tables.layouts.no_curves import NoCurvesError
from .tables.layouts.recognition import read_grids
from .tables.layouts.wpd_project import is_wpd_project, wpd_datasets, wpd_json
from .tables.merging.assemble import assemble
from .tables.raw.convert import convert
from .tables.raw.naming import name_models
from .tables.raw.raw_table import RawTable

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how many steps are done, and how many there are."""


def read_files(given: Sequence[Path | Grid], settings: Settings, log: Log, progress: Progress | None = None) -> Records:
    """The models of all the files. Those of one name are merged. A grid is a table that is already in memory."""
    paths = [each for each in given if isinstance(each, Path)]
    grids = [each for each in given if isinstance(each, Grid)]
    files = list_files(paths) if paths or not grids else {}
    parts: list[Rows] = []
    sources: list[Source] = []
    today = datetime.date.today().isoformat()
    for done, (file, named) in enumerate(files.items()):
        if progress:
            progress(f"Reading {file.name}", done, len(files))
        data = read_bytes(file)
        try:
            name, context = _printable(str(file)), ImportContext(settings.beside(file), log)
            if settings.corrections and not is_chart(data):
                raise InputError(name, "corrections are for a PDF or a picture. Correct a table's columns with --set.")
            rows = read_chart(data, name, context, progress) if is_chart(data) else _rows(data, name, context)
        except NoCurvesError as error:
            if named:
                raise
            log.warn(error.place, "unknown-file", f"it is left out: {error.problem}")
            continue
        parts += rows
        sources += [Source(_printable(file.name), hashlib.sha256(data).hexdigest(), today)] * len(rows)
    for grid in grids:
        context = ImportContext(settings, log)
        rows = _converted(read_grids([grid], grid.file, context), context)
        parts += rows
        digest = hashlib.sha256(repr(grid.cells.tolist()).encode()).hexdigest()
        sources += [Source(grid.file, digest, today)] * len(rows)
    if not any(len(part.lines) for part in parts):
        raise InputError(
            ", ".join([*map(str, paths), *(grid.file for grid in grids)]),
            "no curves were found. Give a table of flow and head.",
        )
    for key in settings.columns.keys() - log.used:
        log.warn(f"--set column.{key}", "setting-unused", "no file has such a column. --dry-run lists those found.")
    return assemble(parts, sources, log)


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _rows(data: bytes, file: str, context: ImportContext) -> list[Rows]:
    if pattern := context.settings.get("names"):
        compile_pattern(pattern)  # a faulty pattern is refused even where no label needs it
    return _converted(_raw_tables(data, file, context), context)


def _converted(raw_tables: list[RawTable], context: ImportContext) -> list[Rows]:
    raw_tables = name_models(raw_tables, context)
    heads = (
        raw.fields["head"].header.unit or raw.titles.units.get("head") for raw in raw_tables if "head" in raw.fields
    )
    head_unit = next(filter(None, heads), None)
    return [convert(raw, context, head_unit) for raw in raw_tables if len(raw.lines)]


def _raw_tables(data: bytes, file: str, context: ImportContext) -> list[RawTable]:
    if data.startswith((ZIP, COMPOUND)):
        grids, hidden = read_workbook(data, file, context.settings.get("sheet"))
        for sheet in hidden:
            context.log.skip(f'{file}, sheet "{sheet}"', f'The sheet "{sheet}" is hidden, and is left out.')
        return read_grids(grids, file, context)
    if data.startswith(PARQUET) and data.endswith(PARQUET):
        return read_grids([read_parquet(data, file)], file, context)
    text, note = context.settings.decode(wpd_json(data, file) if data[257:262] == b"ustar" else data, file)
    if note:
        context.log.note(file, note)
    if text.startswith("```"):  # pasted from a chat or a Markdown page
        text = re.sub(r"(?m)^```.*", "", text)
    start = re.sub(r"(?m)^\s*(//|#).*", "", text[:4096]).lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[{\]]', start):
        document = parse_json(text, file)
        if not is_wpd_project(document):
            return read_grids([json_grid(document, file)], file, context)
        if raw_tables := read_datasets(wpd_datasets(document, file, context), context):
            return raw_tables
        raise NoCurvesError(file, "the project holds no curves. Trace them and save it again.")
    if is_epanet(text):
        return read_epanet(text, file, context)
    if re.match(r"<(\?xml|!doctype|html|table|workbook)", start, re.IGNORECASE):
        raise NoCurvesError(file, "it is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
    return read_grids([read_delimited(text, file)], file, context)
