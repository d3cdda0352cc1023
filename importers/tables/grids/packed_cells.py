"""Unpacks a table that has a row for each pump, with a whole list of flows or heads in one cell."""

import dataclasses
import json
import re
from typing import Any

from ... import limits
from ...rows import CURVE_COLUMNS
from ..headers.numbers import Cell, is_empty, is_number
from .document_keys import LINE, DocumentKeys
from .grid import Grid
from .nested import nested_grids

_NESTED = re.compile(r"""[\[(]\s*[\[({]|\{\s*["'][^\[]*\[""")
_SEPARATORS = (r"\s*[;|]\s*", r",\s+", r"\s+", ",")
"""In the order tried, so that a decimal comma is split last."""
_MIN_ITEMS = 3  # two numbers may be one with a decimal comma
_LOOKED_AT = 30  # rows


def unpacked(grid: Grid, keys: DocumentKeys) -> list[Grid]:
    """The grid as it is, unless it is such a table."""
    top = next((row for row in range(min(len(grid), _LOOKED_AT)) if _is_header(grid, row)), None)
    if top is None:
        return [grid]
    header = grid.texts(top)
    if not any(_is_packed(header, grid.row(row), keys) for row in range(top + 1, min(len(grid), top + _LOOKED_AT))):
        return [grid]
    body = grid.cells[top + 1 :].tolist()
    items = sum(len(cell) for row in body for cell in row if isinstance(cell, str)) // 2
    limits.refuse_beyond(limits.JSON_VALUES, items, "values or so in its lists", grid.place)
    document = [
        {key: _value(cell, keys.name(key) in CURVE_COLUMNS) for key, cell in zip(header, row, strict=True) if key}
        | {LINE: float(line)}
        for row, line in zip(body, grid.lines[top + 1 :].tolist(), strict=True)
    ]
    grids = nested_grids(document, dataclasses.replace(keys, file=grid.place), grid.sheet, [*map(grid.row, range(top))])
    return [dataclasses.replace(each, file=grid.file) for each in grids if each.sheet == grid.sheet]


def _is_header(grid: Grid, row: int) -> bool:
    """The first row that is nearly as full as the table is wide."""
    return 2 * grid.filled(row) > grid.width and not any(map(is_number, grid.row(row)))


def _is_packed(header: list[str], row: list[Cell], keys: DocumentKeys) -> bool:
    """Whether a row holds lists of flows and values, or a nested curve."""
    cells = [(key, cell) for key, cell in zip(header, row, strict=True) if isinstance(cell, str) and len(cell) > 4]
    values = [_value(cell, keys.name(key) in CURVE_COLUMNS) for key, cell in cells if not is_number(cell)]
    lists = [value for value in values if isinstance(value, list | dict)]
    has_flow = any(keys.name(key) == "flow" and is_number(cell) for key, cell in zip(header, row, strict=True))
    return any(_NESTED.match(cell) and re.search(r"\d", cell) and lists for _, cell in cells) or (
        bool(lists) and not has_flow and len(lists) + sum(_is_grouped(cell) for _, cell in cells) > 1
    )


def _is_grouped(cell: str) -> bool:
    """A list such as 0,100,200, which is also one number with its thousands grouped."""
    return is_number(cell) and _items(cell) is not None


def _value(cell: Cell, of_a_curve: bool) -> Any:
    """What a cell holds. A list without brackets is one only in a column of a curve."""
    if not isinstance(cell, str) or not cell:
        return cell
    if _NESTED.match(cell):
        for text in (cell, re.sub(r"\b(nan|None)\b", "null", cell.translate(str.maketrans("()'", '[]"')))):
            try:
                return json.loads(text, parse_int=float, parse_constant=lambda _: None)
            except (ValueError, RecursionError):
                continue
        return cell
    if cell[0] in "[({" and cell[-1] in "])}":
        return [] if not cell[1:-1].strip() else _items(cell[1:-1].strip(), 2) or cell
    return (of_a_curve and _items(cell)) or cell


def _items(text: str, least: int = _MIN_ITEMS) -> list[str] | None:
    for separator in _SEPARATORS:
        items = [item.strip("'\"") for item in re.split(separator, text.rstrip(",;"))]
        if len(items) >= least and all(is_number(item) or is_empty(item) for item in items):
            return items if any(map(is_number, items)) else None
    return None
