"""Turns one row of an equipment list into a project, or says why it cannot."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path

from ...core.errors import InputError
from ...core.text import Text
from ...hydraulics.system.curves import highest_static_head
from ...project import document
from ...project.duty_list import DutyRow
from ...project.hints import column_hint
from ...project.project import Project
from ...project.values import read_value
from ..tables.grids.grid import text_of
from ..tables.headers.numbers import Cell, is_empty
from .cells import Value, agree, cell_value
from .headers import DIFFERENCE, FLOW, HEAD, HEAT, INLET, OUTLET, TAG, key_of
from .tables import DutyTable, KeyColumn


def read_row(table: DutyTable, row: int, defaults: document.Tables, folder: Path) -> DutyRow:
    """Read one row as a project, or as the error that it has.

    `defaults` are the tables that every row starts from, and `folder` is where its file names start.
    """
    grid, cells = table.grid, table.grid.row(row)
    labels = {column.key: cell_value(column, cells) for column in table.columns if column.key in (TAG, "name")}
    tag, name = (str(labels[key])[:200] if labels.get(key) else None for key in (TAG, "name"))
    project, error = None, None
    try:
        _check_shape(table, cells)
        project = dataclasses.replace(_project(table.columns, cells, defaults, folder), tag=tag, name=name or "")
    except InputError as bad:
        headers = [column.text for column in table.columns if column.key == bad.place]
        place = f'column "{headers[0]}"' if headers else bad.place
        error = Text("{place}: {problem}", place=place, problem=bad.problem)
    doubts = tuple(column_hint(table.headers[at], key) for at, key in table.doubtful.items() if not is_empty(cells[at]))
    pressures = [column for column in table.columns if column.key in (INLET, OUTLET)]
    described = _describes_system(table.columns, defaults)
    if described and project and not any(project.suction.pressure + project.discharge.pressure):
        unused = (column.text for column in pressures if cell_value(column, cells) is not None)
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


def _describes_system(columns: tuple[KeyColumn, ...], defaults: document.Tables) -> bool:
    sections = {*defaults, *(column.key.partition(".")[0] for column in columns)}
    return not sections.isdisjoint(("suction", "discharge", "well", "network"))


def _check_shape(table: DutyTable, cells: list[Cell]) -> None:
    """An unquoted comma moves every later cell to the right, where it would be read as something else."""
    if table.grid.delimiter == ",":
        last = max(at for at, header in enumerate(table.headers) if header)
        if extra := [text_of(cell) for cell in cells[last + 1 :] if cell != ""]:
            cure = "Put quotes around any cell that holds a comma, or give its column a header."
            raise InputError(f'cell "{extra[0][:40]}"', f"the row has more cells than the header. {cure}")


def _project(columns: tuple[KeyColumn, ...], cells: list[Cell], defaults: document.Tables, folder: Path) -> Project:
    values: dict[str, Value] = {}
    each = set()
    for column in columns:
        if column.key in (TAG, "name") or (value := cell_value(column, cells)) is None:
            continue
        if column.key not in values:
            values[column.key] = value
            each |= {column.key} if column.each else set()
        elif not (column.each or column.key in each or agree(column.key, values[column.key], value)):
            problem = f'it is {values[column.key]}, but "{column.text}" has {value}. Correct one, or leave a column out'
            raise InputError(column.key, f"{problem} with --set column.HEADER=ignore.")
    if "liquid.density" in values:
        _one_density(values)
    inlet, outlet = values.pop(INLET, None), values.pop(OUTLET, None)
    given = defaults.get("duty", {})
    if FLOW in values or not (HEAT in values or "heat" in given):
        # A schedule often lists the heat load beside the flow that carries it.
        values = {key: value for key, value in values.items() if key not in (HEAT, DIFFERENCE)}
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
        values[key] = _for_all_pumps(key, values, defaults, folder)
    return Project.from_dict(defaults, values, folder)


def _one_density(values: dict[str, Value]) -> None:
    """Keep only the density where a list gives the specific gravity too. The two must agree."""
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


def _for_all_pumps(key: str, values: Mapping[str, Value], defaults: document.Tables, folder: Path) -> str:
    """The flow of all pumps in parallel, or the head of all in series, from that of one."""
    pumps = Project.from_dict(defaults, {**values, "duty.static_head": ""}, folder).pumps
    lowest, highest = pumps.parallel if key == FLOW else pumps.series
    if lowest != highest:
        raise InputError(key, "it is for one pump, so the number of pumps cannot be a range. Give a count.")
    number, _, unit = str(values[key]).partition(" ")
    return f"{float(number) * lowest!r} {unit}"
