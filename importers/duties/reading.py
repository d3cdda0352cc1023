"""Reads an equipment list, in CSV or a workbook, into a project for each row."""

import re
from collections.abc import Mapping
from pathlib import Path

from ...core.errors import InputError, suggest
from ...core.files import read_start
from ...core.names import plain
from ...core.text import Text
from ...project import document
from ...project.duty_list import DutyList
from ...project.values import read_value
from .. import limits
from ..languages import words
from ..settings import Settings
from ..tables.grids.archives import COMPOUND, ZIP, is_xlsb
from ..tables.grids.delimited import read_delimited
from ..tables.grids.grid import Grid
from ..tables.grids.workbooks import read_workbook
from ..tables.headers.numbers import is_empty
from .headers import FLOW, HEAD, HEAT, key_of
from .projects import read_row
from .tables import DutyTable, find_tables

MAX_ROWS = 10_000
MAX_COLUMNS = 500
MAX_BYTES = 32 * limits.MIB

_ABOUT_THE_FILE = re.compile(r"column\..*|decimal|encoding|sheet|(flow|head)[ _-]unit", re.IGNORECASE | re.DOTALL)
_LIKE_A_TAG = re.compile(r"\S*\d\S*|[A-Z]{1,3} \d\S*( ?[A-Z/]+)?")
_HEADINGS = 1000
"""Room for the rows that hold no duty, where the rows of a file are counted before it is understood."""


def read_duties(source: Path | Grid, given: Mapping[str, str]) -> DutyList:
    """`given` holds defaults for every row by dotted key, and the settings that say how to read the file."""
    settings = Settings.of({key: value for key, value in given.items() if _ABOUT_THE_FILE.fullmatch(key.strip())})
    defaults = _defaults({key: value for key, value in given.items() if not _ABOUT_THE_FILE.fullmatch(key.strip())})
    grids, warnings = ([source], []) if isinstance(source, Grid) else _grids(source, settings)
    path = Path(source.file) if isinstance(source, Grid) else source
    tables = _tables(grids, settings, defaults, str(path), warnings)
    duties = [(table, row) for table in tables for row in range(len(table.grid))]
    if skipped := [table.grid.lines[row] for table, row in duties if _is_heading(table, row)]:
        shown = ", ".join(map(str, skipped[:20])) + (", ..." if len(skipped) > 20 else "")
        warnings.append(Text("Left out as headings, notes or totals: row {rows}.", rows=shown))
    limits.refuse_beyond(MAX_ROWS, len(duties) - len(skipped), "duties", str(path))
    rows = tuple(read_row(table, row, defaults, path.parent) for table, row in duties if not _is_heading(table, row))
    if not rows:
        raise InputError(str(path), "it has no duties under its header. Give one duty a row.")
    return DutyList(
        rows, tuple(dict.fromkeys(column for table in tables for column in table.readings)), tuple(warnings)
    )


def _defaults(pairs: Mapping[str, str]) -> document.Tables:
    """The tables that every row starts from. A bad one is refused here, and not once for each row."""
    tables: document.Tables = {}
    try:
        document.override(tables, pairs)
        for name, value in pairs.items():
            key = key_of(document.dotted_key(name))
            if key and key.pair == "no" and key.kind not in ("counts", "text") and value != "":
                read_value(key, value, name)
    except InputError as error:
        raise InputError(f"--set {error.place}", error.problem) from None
    return tables


def _grids(path: Path, settings: Settings) -> tuple[list[Grid], list[str]]:
    place, data = str(path), read_start(path, MAX_BYTES)
    if len(data) > MAX_BYTES:
        raise InputError(place, f"it is larger than {MAX_BYTES // limits.MIB} MB. Split it into several files.")
    if not data.startswith((ZIP, COMPOUND)):
        text, note = settings.decode(data, place)
        return [_delimited(text, place)], [note] if note else []
    grids, hidden = read_workbook(data, place, settings.get("sheet"))
    warnings: list[str] = [Text('Sheet "{sheet}" is hidden, and was not read.', sheet=name) for name in hidden]
    if is_xlsb(data):  # read as empty, a viscosity of #REF! becomes that of water
        warnings.append(Text("In an XLSB file, a cell that shows an error reads as empty. Save it as XLSX to be sure."))
    return grids, warnings


def _delimited(text: str, place: str) -> Grid:
    lines = len(re.findall(r"(?m)^[ \t,;]*+\S", text))
    if lines > 3 * MAX_ROWS:  # a quoted cell may hold line ends
        raise InputError(
            place, f"it has {lines:,} lines, and the limit is {MAX_ROWS:,} duties. Split it into several files."
        )
    return read_delimited(text, place)


def _tables(
    grids: list[Grid], settings: Settings, defaults: document.Tables, place: str, warnings: list[str]
) -> list[DutyTable]:
    tables: list[DutyTable] = []
    used: set[str] = set()
    for grid in filter(len, grids):
        limits.refuse_beyond(MAX_COLUMNS, grid.width, "columns", grid.place, "Delete those that hold no duty.")
        if len(grid) > MAX_ROWS + _HEADINGS:
            cure = "Split it into several files, or name the list's sheet with --set sheet=NAME."
            raise InputError(grid.place, f"it has {len(grid):,} rows, and the limit is {MAX_ROWS:,} duties. {cure}")
        found = find_tables(grid, settings, used, FLOW) or find_tables(grid, settings, used, HEAT)
        if not found and "flow" in defaults.get("duty", {}):
            found = find_tables(grid, settings, used, HEAD)
        if not found:
            warnings.append(Text('Sheet "{sheet}" has no column of flows, and was not read.', sheet=grid.sheet))
        tables += found
    if not tables:
        cure = 'Head the columns as in "tag, flow [m3/h], head [m]", or name one with --set "column.HEADER=duty.flow".'
        raise InputError(place, f"no column of flows with duties under it was found. {cure}")
    for header in sorted(settings.columns.keys() - used):
        raise InputError(f"--set column.{header}", f"no column has this header.{suggest(header, used)} Copy it whole.")
    return tables


def _is_heading(table: DutyTable, row: int) -> bool:
    """A row of one cell that is neither a tag nor a figure, or a row of totals."""
    texts = [text for text in table.grid.texts(row) if not is_empty(text)]
    if not texts or re.fullmatch(f"(?:grand |sub)?{words('total')}", plain(texts[0]).strip(": ")):
        return True
    first = table.grid.texts(row).index(texts[0])
    figure = (
        any(column.index == first and column.key in (FLOW, HEAD) for column in table.columns) and texts[0][0].isdigit()
    )
    return len(texts) == 1 and not figure and not _LIKE_A_TAG.fullmatch(texts[0])
