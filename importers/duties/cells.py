"""Reads a cell of an equipment list as the value that a project file would hold."""

import re

from ...core.errors import InputError
from ...core.names import plain
from ...core.quantities import parse_quantity
from ...core.units import symbols
from ...project.values import SATURATED
from ..languages import word_set, words
from ..tables.grids.grid import text_of
from ..tables.headers.numbers import Cell, is_empty, number_problem, read_cell
from .headers import TAG, dimensions, key_of, known_unit
from .tables import KeyColumn, is_blank

Value = str | list[str]

_SAME = 0.02
"""Two columns for one key, such as m³/h and gpm, agree within the rounding of either."""
_RANGE = re.compile(rf'\s*(?:;|, |\.{{2,3}}|…|\b{words("to")}\b|(?<=[\w"])\s*[-–]\s*(?=[-+]?\d))\s*')


def cell_value(column: KeyColumn, cells: list[Cell]) -> Value | None:
    """The column's value in a row, with its unit; None where the cell is empty. Errors are placed at the key."""
    cell, key = cells[column.index], key_of(column.key)
    assert key is not None
    text = text_of(cell)
    if key.kind == "flag" and plain(text) in word_set("yes") | word_set("no"):
        return str(plain(text) in word_set("yes"))
    if column.key in (TAG, "name"):
        return " ".join(text.split()) or None
    if is_empty(cell):
        if not is_blank(cell):
            raise InputError(column.key, f'"{text}" stands where a value should. Give the value, or empty the cell.')
        return None
    if key.kind in ("text", "flag", "sdr", "counts", "words") or text.casefold() == SATURATED:
        return text
    if key.kind == "tank pressure" and plain(text).rstrip(".") in word_set("atmospheric"):
        return "0 bar"
    if column.key == "duty.npsha" and isinstance(cell, str):
        if plain(text) in word_set("ample"):
            return None
        cell = re.sub(r"^(>=?|≥) ?", "", cell)  # the least that is available is on the safe side
    unit = text_of(cells[column.units]) if column.units is not None else ""
    if key.pair != "no" and len(ends := _RANGE.split(text[:200].strip("[]").replace('"', ""))) == 2:
        last = _number(column, ends[1])[1]
        return [_quantity(column, end, last or unit) for end in ends]
    return _quantity(column, cell, unit)


def _number(column: KeyColumn, cell: Cell) -> tuple[float, str]:
    try:
        return read_cell(cell, column.mark)
    except ValueError as error:
        raise InputError(column.key, number_problem(cell, error)) from None


def _quantity(column: KeyColumn, cell: Cell, beside: str) -> str:
    number, own = _number(column, cell)
    unit, wanted = own or beside or column.unit, dimensions(column.key)
    if re.match(r"[-–/+] ?\d|to \d", own):
        raise InputError(column.key, f'"{text_of(cell)}" is more than one number. Give one.')
    if wanted == ("fraction",):
        if unit == "%" and not own and not isinstance(cell, str) and 0 < number < 1:  # a spreadsheet stores 30 % as 0.3
            raise InputError(
                column.key, f"{number:g} may be {number:g} % or {100 * number:g} %. Type it as text, with %."
            )
        unit = "" if unit in ("-", "–") else unit
    elif wanted and not unit:
        units = ", ".join(symbols(wanted[0])[:4])
        raise InputError(column.key, f"{number:g} has no unit. Put one in the header or in the cell, such as {units}.")
    return f"{number!r} {known_unit(unit, column.key) or unit}".strip()


def agree(key: str, one: Value, other: Value) -> bool:
    """Whether two columns say the same. A head beside a pressure cannot be told without the liquid, and passes."""
    if one == other or not dimensions(key) or isinstance(one, list) or isinstance(other, list):
        return one == other
    first, second = (parse_quantity(value, key, *dimensions(key)) for value in (one, other))
    if (first.unit.dimension, first.reference) != (second.unit.dimension, second.reference):
        return True
    return abs(first.value - second.value) <= (1 if first.unit.dimension == "temperature" else _SAME * abs(first.value))
