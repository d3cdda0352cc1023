"""An equipment list, as CSV or a workbook with one duty a row, into a project for each row."""

import dataclasses
import re
from collections.abc import Mapping
from pathlib import Path

from ...core.decoding import decode
from ...core.errors import InputError, suggest
from ...core.text import Text
from ...hydraulics import document
from ...hydraulics.duty_list import DutyList, DutyRow
from ...hydraulics.project import Project
from ...hydraulics.system import highest_static_head
from ...hydraulics.values import read_value
from .. import limits
from ..grids.delimited import read_delimited
from ..grids.error_cells import mark_errors
from ..grids.grid import Grid, text_of
from ..grids.workbooks import COMPOUND, ZIP, read_workbook
from ..settings import Settings
from ..words.numbers import Cell, is_empty
from ..words.spellings import plain
from . import vocabulary
from .cells import Value, agree, cell_value
from .headers import key_of
from .tables import Column, DutyTable, find_tables
from .vocabulary import FLOW, HEAD, INLET, OUTLET, TAG

MAX_ROWS = 10_000
MAX_COLUMNS = 500
MAX_BYTES = 32 * limits.MIB

_ABOUT_THE_FILE = re.compile(r"column\..*|decimal|sheet|(flow|head)[ _-]unit", re.IGNORECASE | re.DOTALL)
_LIKE_A_TAG = re.compile(r"\S*\d\S*|[A-Z]{1,3} \d\S*( ?[A-Z/]+)?")
_HEADINGS = 1000
"""Room for the rows that hold no duty, where the rows of a file are counted before it is understood."""


def read_duties(path: Path, given: Mapping[str, str]) -> DutyList:
    """`given` holds defaults for every row by dotted key, and the settings that say how to read the file."""
    settings = Settings.of({key: value for key, value in given.items() if _ABOUT_THE_FILE.fullmatch(key.strip())})
    defaults = _defaults({key: value for key, value in given.items() if not _ABOUT_THE_FILE.fullmatch(key.strip())})
    grids, warnings = _grids(path, settings.get("sheet"))
    tables = _tables(grids, settings, defaults, str(path), warnings)
    duties = [(table, row) for table in tables for row in range(len(table.grid))]
    if skipped := [table.grid.lines[row] for table, row in duties if _is_heading(table, row)]:
        shown = ", ".join(map(str, skipped[:20])) + (", ..." if len(skipped) > 20 else "")
        warnings.append(Text("Left out as headings, notes or totals: row {rows}.", rows=shown))
    limits.refuse_beyond(MAX_ROWS, len(duties) - len(skipped), "duties", str(path))
    rows = tuple(_row(table, row, defaults, path.parent) for table, row in duties if not _is_heading(table, row))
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


def _grids(path: Path, sheet: str) -> tuple[list[Grid], list[str]]:
    place = str(path)
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = "it is a folder" if path.is_dir() else getattr(error, "strerror", None) or "it is no valid name"
        raise InputError(place, f"the file cannot be read: {reason}. Check its name.") from None
    if len(data) > MAX_BYTES:
        raise InputError(place, f"it is larger than {MAX_BYTES // limits.MIB} MB. Split it into several files.")
    grids, hidden = read_workbook(data, place) if data.startswith((ZIP, COMPOUND)) else ([_delimited(data, place)], [])
    if data.startswith(ZIP):
        mark_errors(data, grids)  # read as empty, a viscosity of #REF! would become that of water
    if sheet:
        names = [grid.sheet for grid in grids]
        grids, hidden = [grid for grid in grids if grid.sheet.casefold() == sheet.casefold()], []
        if not grids:
            raise InputError("--set sheet", f'{place} shows no sheet "{sheet}".{suggest(sheet, names)} Check the name.')
    return grids, [Text('Sheet "{sheet}" is hidden, and was not read.', sheet=name) for name in hidden]


def _delimited(data: bytes, place: str) -> Grid:
    text = decode(data, place)
    lines = len(re.findall(r"^[\s,;]*+\S", text, re.MULTILINE))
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
        found = find_tables(grid, settings, used, FLOW)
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
    if not texts or plain(texts[0]).strip(": ").removeprefix("grand ") in vocabulary.TOTALS:
        return True
    first = table.grid.texts(row).index(texts[0])
    figure = (
        any(column.at == first and column.key in (FLOW, HEAD) for column in table.columns) and texts[0][0].isdigit()
    )
    return len(texts) == 1 and not figure and not _LIKE_A_TAG.fullmatch(texts[0])


def _row(table: DutyTable, row: int, defaults: document.Tables, folder: Path) -> DutyRow:
    grid, cells = table.grid, table.grid.row(row)
    labels = {column.key: cell_value(column, cells) for column in table.columns if column.key in (TAG, "name")}
    tag, name = (str(labels[key])[:200] if labels.get(key) else None for key in (TAG, "name"))
    project, error = None, None
    try:
        _check_shape(table, cells)
        project = dataclasses.replace(_project(table.columns, cells, defaults, folder), tag=tag, name=name or "")
    except InputError as bad:
        headers = [column.header for column in table.columns if column.key == bad.place]
        place = f'column "{headers[0]}"' if headers else bad.place
        error = Text("{place}: {problem}", place=place, problem=bad.problem)
    doubts = tuple(
        Text(
            'Column "{header}" was not read. If it is {key}, give --set "column.{header}={key}".',
            header=table.headers[at],
            key=key,
        )
        for at, key in table.doubtful.items()
        if not is_empty(cells[at])
    )
    pressures = [column for column in table.columns if column.key in (INLET, OUTLET)]
    described = _described(table.columns, defaults)
    if described and project and not any(project.suction.pressure + project.discharge.pressure):
        unused = (column.header for column in pressures if cell_value(column, cells) is not None)
        doubts += tuple(
            Text(
                'Column "{header}" is not used beside levels or pipes. '
                "For a tank's pressure, name it suction.pressure or discharge.pressure.",
                header=header,
            )
            for header in unused
        )
    at_flanges = any(column.key == INLET for column in pressures) and not described
    line = int(grid.lines[row])
    return DutyRow(grid.at(row), grid.sheet or None, line, tag, name, project, error, doubts, at_flanges)


def _described(columns: tuple[Column, ...], defaults: document.Tables) -> bool:
    sections = {*defaults, *(column.key.partition(".")[0] for column in columns)}
    return not sections.isdisjoint(("suction", "discharge", "well", "network"))


def _check_shape(table: DutyTable, cells: list[Cell]) -> None:
    """An unquoted comma moves every later cell to the right, where it would be read as something else."""
    if table.grid.delimiter == ",":
        last = max(at for at, header in enumerate(table.headers) if header)
        if extra := [text_of(cell) for cell in cells[last + 1 :] if cell != ""]:
            cure = "Put quotes around any cell that holds a comma, or give its column a header."
            raise InputError(f'cell "{extra[0][:40]}"', f"the row has more cells than the header. {cure}")


def _project(columns: tuple[Column, ...], cells: list[Cell], defaults: document.Tables, folder: Path) -> Project:
    values: dict[str, Value] = {}
    each = set()
    for column in columns:
        if column.key in (TAG, "name") or (value := cell_value(column, cells)) is None:
            continue
        if column.key not in values:
            values[column.key] = value
            each |= {column.key} if column.each else set()
        elif not (column.each or column.key in each or agree(column.key, values[column.key], value)):
            problem = (
                f'it is {values[column.key]}, but "{column.header}" has {value}. Correct one, or leave a column out'
            )
            raise InputError(column.key, f"{problem} with --set column.HEADER=ignore.")
    if "liquid.density" in values:
        _one_density(values)
    inlet, outlet = values.pop(INLET, None), values.pop(OUTLET, None)
    given = defaults.get("duty", {})
    if FLOW not in values and "flow" not in given:
        raise InputError(FLOW, "the flow is missing. Fill the cell.")
    described = any(
        name in defaults or any(key.startswith(name) for key in values) for name in ("discharge", "well", "network")
    )
    if not described and (inlet or outlet):
        values |= _from_flanges(values, inlet, outlet, defaults, folder)
    if HEAD not in values and "head" not in given and not described:
        raise InputError(HEAD, "the head is missing. Give it, or the pressures at both suction and discharge.")
    for key in each:
        values[key] = _of_all(key, values, defaults, folder)
    return Project.from_dict(defaults, values, folder)


def _one_density(values: dict[str, Value]) -> None:
    """Lists often give both."""
    if (gravity := values.pop("liquid.specific_gravity", None)) is not None:
        key = key_of("liquid.specific_gravity")
        assert key is not None
        same = f"{1000 * read_value(key, gravity, 'liquid.specific_gravity')} kg/m3"
        if not agree("liquid.density", values["liquid.density"], same):
            raise InputError("liquid.density", f"it does not fit the specific gravity of {gravity}. Correct one.")


def _from_flanges(
    values: Mapping[str, Value], inlet: Value | None, outlet: Value | None, defaults: document.Tables, folder: Path
) -> dict[str, Value]:
    """The suction pressure, which loads the casing, and where no head is given the rise from it to the discharge."""
    if inlet is None or "suction" in defaults or any(key.startswith("suction") for key in values):
        return {}
    found: dict[str, Value] = {"suction.pressure": inlet}
    if HEAD not in values and outlet is not None:
        tanks = {**values, **found, "discharge.pressure": outlet, HEAD: "", "duty.static_head": ""}
        if (rise := highest_static_head(Project.from_dict(defaults, tanks, folder))) <= 0:
            raise InputError(OUTLET, "it is not above the suction pressure. Correct one of them.")
        found[HEAD] = f"{rise!r} m"
    if "duty.static_head" not in values and "static_head" not in defaults.get("duty", {}):
        found["duty.static_head"] = "0 m"
    return found


def _of_all(key: str, values: Mapping[str, Value], defaults: document.Tables, folder: Path) -> str:
    """The flow of all pumps in parallel, or the head of all in series, from that of one."""
    pumps = Project.from_dict(defaults, {**values, "duty.static_head": ""}, folder).pumps
    least, most = pumps.parallel if key == FLOW else pumps.series
    if least != most:
        raise InputError(key, "it is for one pump, so the number of pumps cannot be a range. Give a count.")
    number, _, unit = str(values[key]).partition(" ")
    return f"{float(number) * least!r} {unit}"
