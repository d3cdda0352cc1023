"""Tells the format of a table from its content, and parses it."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from .context import ImportContext
from .tables.grids.archives import COMPOUND, ZIP
from .tables.grids.delimited import read_delimited
from .tables.grids.document_keys import DocumentKeys
from .tables.grids.grid import Grid
from .tables.grids.json_records import json_grids, parse_json
from .tables.grids.key_values import parse_key_values
from .tables.grids.linked import Link, joined
from .tables.grids.nested import nested_grids
from .tables.grids.packed_cells import unpacked
from .tables.grids.parquet import PARQUET, read_parquet
from .tables.grids.sqlite import SQLITE, read_sqlite
from .tables.grids.workbooks import read_workbook
from .tables.grids.xml_records import declared_encoding, parse_xml
from .tables.layouts.datasets import read_datasets
from .tables.layouts.epanet import is_epanet, read_epanet
from .tables.layouts.no_curves import NoCurvesError
from .tables.layouts.recognition import read_grids
from .tables.layouts.wpd_project import is_wpd_project, wpd_datasets, wpd_json
from .tables.raw.raw_table import RawTable

TableReader: TypeAlias = Callable[[ImportContext], list[RawTable]]
"""Finds the raw tables of a file that has been parsed. It may be called again with further settings."""

_PAGE = re.compile(r"(?i)<(!doctype html|html|table[\s>].{0,200}<t[rhb]|(\w+:)?workbook|svg)", re.DOTALL)


def open_table(data: bytes, file: str, context: ImportContext) -> TableReader:
    keys = DocumentKeys(file, context.corrected, context.log)
    if data.startswith((ZIP, COMPOUND)):
        grids, hidden = read_workbook(data, file, context.settings.get("sheet"))
        for sheet in hidden:
            context.log.skip(f'{file}, sheet "{sheet}"', f'The sheet "{sheet}" is hidden, and is left out.')
        return grid_reader(grids, file, context)
    if data.startswith(SQLITE):
        grids, links = read_sqlite(data, file, context.settings.get("sheet"), context.log)
        return grid_reader(grids, file, context, links)
    if data.startswith(PARQUET) and data.endswith(PARQUET):
        return grid_reader([read_parquet(data, file)], file, context)
    data = wpd_json(data, file) if data[257:262] == b"ustar" else data
    text, note = context.settings.decode(data, file, declared_encoding(data))
    if note:
        context.log.note(file, note)
    if text.startswith("```"):  # pasted from a chat or a Markdown page
        text = re.sub(r"(?m)^```.*", "", text)
    start = re.sub(r"(?m)^\s*(//|#).*", "", text[:4096]).lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[{\]]', start) and not re.match(r"\[\[[^\W\d][\w.]*\]\]", start):
        document = parse_json(text, file)
        if is_wpd_project(document):
            return functools.partial(_read_project, document, file)
        return grid_reader(json_grids(document, keys), file, context, ())
    if is_epanet(text):
        return functools.partial(read_epanet, text, file)
    if re.match(r"<(\?xml|!|[^\W\d][\w:.-]*(\s+[\w:]+\s*=|\s*>\s*<))", start, re.IGNORECASE):
        if _PAGE.search(start):
            raise NoCurvesError(file, "it is a web page, a drawing or a spreadsheet in XML. Save it as XLSX or CSV.")
        return grid_reader(nested_grids(parse_xml(text, file), keys), file, context, ())
    if document := parse_key_values(text, keys):
        return grid_reader(nested_grids(document, keys), file, context, ())
    return grid_reader([read_delimited(text, file)], file, context)


def grid_reader(
    grids: Sequence[Grid], file: str, context: ImportContext, links: Sequence[Link] | None = None
) -> TableReader:
    """`links` are the foreign keys of a database or a nested document. They are None for sheets."""
    keys = DocumentKeys(file, context.corrected, context.log)
    grids = [each for grid in grids for each in unpacked(grid, keys)]
    return functools.partial(read_grids, joined(grids, keys, links or (), whole=links is not None), file)


def _read_project(document: Any, file: str, context: ImportContext) -> list[RawTable]:
    if raw_tables := read_datasets(wpd_datasets(document, file, context), context):
        return raw_tables
    raise NoCurvesError(file, "the project holds no curves. Trace them and save it again.")
