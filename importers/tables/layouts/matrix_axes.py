"""Finds the row of flows, or of heads, that runs along the top of a matrix."""

import dataclasses
import re

import numpy as np

from ....core.arrays import Floats, Strings
from ....core.errors import InputError
from ... import limits
from ...context import ImportContext
from ...languages import words
from ...rows import CURVE_COLUMNS, KEYS, SHARED
from ..grids.grid import SAMPLE, TOP, Grid, text_of
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import read_label
from ..headers.mentions import units_in
from ..headers.numbers import Cell, is_empty, is_number, read_cell
from ..headers.spellings import TIMES, unit_of
from ..headers.vocabulary import DIMENSIONS
from .unit_rows import original_row

_CORNER = re.compile(r"\\|\s/\s|[↓→]|\s{2,}|\n|(?<=[)\]])\s*/\s*|(?<=[a-z]{3})/(?=[A-Z])|(?<=[)\]]) vs\.? ")
_AT = re.compile(rf"(?i) {words('at')} |\s?@\s?")
"""Not "vs": titles say "flow vs head" whichever of the two runs along the top."""
_ACROSS = ("flow", "head", "discharge_pressure")
_NAMED_FIGURE = re.compile(r"(\D+?|m3/[hs])\s*([=:@]|\sat\s|\s)\s*(\d.*)")
_SAME_AXIS = 0.05  # of the largest value: an axis repeated in another unit is rounded


@dataclasses.dataclass(frozen=True)
class MatrixAxis:
    """The row of flows or heads along the top of a matrix.

    `last` is below `row` where the same axis is repeated in other units.
    """

    row: int
    last: int
    columns: list[int]
    text: str
    header: ColumnHeader
    cells: Strings
    values: Floats
    implied: ColumnHeader = dataclasses.field(default_factory=ColumnHeader)
    """What the rows give, where the axis says so, as in "gpm @ 10 ft"."""
    at_discharge: bool = False
    """Whether its heads are pressures at the discharge, which leave out the suction."""

    @property
    def name(self) -> str:
        return self.header.name or ""

    def is_title(self, text: str) -> bool:
        return text == self.text or any(read_label(part).name == self.name for part in (text, *_CORNER.split(text)))

    def rest_of(self, text: str) -> list[str]:
        """What a corner cell such as "Model \\ Q (m3/h)" says besides the axis's title."""
        parts = [part.strip() for part in _CORNER.split(text)] if self.is_title(text) else []
        return [part for part in parts if part and read_label(part).name != self.name and read_label(part).name]


def find_axes(grid: Grid, context: ImportContext) -> list[MatrixAxis]:
    """One for each matrix of the grid. The first must come before any other row of figures."""
    axes: list[MatrixAxis] = []
    for row in range(len(grid) if grid.width > 2 else 0):
        axis = _axis_at(grid, row, context, axes[0].name if axes else "")
        if not axes and (row > TOP or _under_headers(grid, row) or (axis is None and _is_row_under_header(grid, row))):
            break
        if axis is None or (not axes and _heads_columns(grid, axis)):
            if axis:
                break
            continue
        if axes and axes[-1].last == row - 1 and set(axis.columns) <= {*axes[-1].columns}:
            axes[-1] = dataclasses.replace(_original_axis(axes[-1], axis, grid), row=axes[-1].row, last=row)
        else:
            limits.refuse_beyond(limits.LAYOUT_ROWS, len(grid), "rows", grid.place, "Write it as a long table.")
            axes.append(axis)
    return axes


def _original_axis(first: MatrixAxis, second: MatrixAxis, grid: Grid) -> MatrixAxis:
    """Of one axis in two units, the one that the other was converted from."""
    if first.columns != second.columns or not second.header.unit:
        return first
    if not first.header.unit:
        return second
    units = first.header.unit, second.header.unit
    one, other = first.values * units[0].factor, second.values * units[1].factor
    if units[0].dimension == units[1].dimension and np.abs(one - other).max() > _SAME_AXIS * one.max():
        problem = f"its rows of {first.name} in {units[0].symbol} and {units[1].symbol} disagree."
        raise InputError(grid.at(second.row), f"{problem} Correct or remove the wrong one.")
    return second if original_row(first.name, [first.values, second.values], units) else first


def _under_headers(grid: Grid, row: int) -> bool:
    """Whether the row has figures under both a flow and a head of the rows above, as in a long table."""
    figures = [at for at, cell in enumerate(grid.row(row)[:SAMPLE]) if is_number(cell)]
    above = (grid.texts(earlier) for earlier in range(max(row - 2, 0), row))
    return any({"flow", "head"} <= {read_header(texts[at]).name for at in figures} for texts in above)


def _is_row_under_header(grid: Grid, row: int) -> bool:
    """Whether a row is mostly figures, and stands under two known headers or more."""
    cells = grid.row(row)[:SAMPLE]
    count = sum(map(is_number, cells))
    mostly_figures = count >= 2 and 2 * count > sum(cell != "" for cell in cells)
    return mostly_figures and row > 0 and sum(map(bool, grid.names(row - 1)[:SAMPLE])) >= 2


def _axis_at(grid: Grid, row: int, context: ImportContext, wanted: str) -> MatrixAxis | None:
    cells = grid.row(row)
    named = [_named_figure(cell) for cell in cells]
    figures = [found[2] if found else cell for found, cell in zip(named, cells, strict=True)]
    columns = _longest_run(figures)
    if len(columns) < 2:
        return None
    read = [read_cell(figures[at], grid.mark or ".") for at in columns]
    values = np.array([value for value, _ in read])
    name, joint, _ = named[columns[0]] or ("", "", "")
    implied = read_header(name) if joint in ("@", "at") else ColumnHeader()
    text, header = _title(grid, row, columns, "" if implied.name else name, read[-1][1])
    if not implied.name and (statement := _statement(grid, row, columns)):
        said, rows, across = statement
        if text == said or (not text and _beside_models(grid, row, columns)):
            text, header, implied = said, across, rows
        elif header.name == across.name:
            header, implied = header if header.spelling else across, rows if rows.unit else implied
    if not text and not wanted and values[0] == 0 and read_header(grid.texts(row)[0]).name in ("model", "type"):
        text, header = "(top row)", ColumnHeader("flow")  # no table of heads starts at zero
    header = context.corrected(text, header)
    if discharge := header.name == "discharge_pressure":
        header = header._replace(name="head")
    steps = np.diff(values)
    in_order = (steps > 0).all() or (steps < 0).all()
    if header.name not in ((wanted,) if wanted else ("flow", "head")):
        return None
    beside = columns[0] > 0 and bool(text) and text in grid.texts(row)
    if not (in_order and len(columns) > 2) and not (beside and header.name == "flow" and len(set(values)) > 1):
        return None
    figures_across = np.array([figures[at] for at in columns], dtype=object)
    return MatrixAxis(row, row, columns, text, header, figures_across, values, implied, discharge)


def _statement(grid: Grid, row: int, columns: list[int]) -> tuple[str, ColumnHeader, ColumnHeader] | None:
    """A text such as "GPM at feet of head" in or above a row, with what it says that the rows and the axis give."""
    for near in range(row, max(row - 4, -1), -1):
        if near < row and any(map(is_number, grid.cells[near, columns])):
            break
        for text in grid.texts(near)[: columns[-1] + 1]:
            if len(parts := _AT.split(text[:120])) == 2:
                rows, across = (read_header(part, misspellings=False) for part in parts)
                if rows.name in CURVE_COLUMNS and across.name in _ACROSS and rows.name != across.name:
                    return text, rows, across
    return None


def _beside_models(grid: Grid, row: int, columns: list[int]) -> bool:
    """Whether the columns at the left say that rows are pumps: no key names the figures, and no flows run down."""
    left = [text for text in grid.texts(row)[: columns[0]] if text]
    if not columns[0] or row + 1 == len(grid) or (left and read_header(left[-1]).name in (*KEYS, "flow", "head")):
        return False
    headers = grid.cells[max(row - 2, 0) : row + 1, 0].tolist()
    return not is_number(grid.cells[row + 1, 0]) or any(read_header(text_of(cell)).name in SHARED for cell in headers)


def _named_figure(cell: Cell) -> tuple[str, str, str] | None:
    """The name, the joint and the figure of "Q=10", "gpm @ 10 ft" or "l/min 0"."""
    match = _NAMED_FIGURE.fullmatch(cell[:60]) if isinstance(cell, str) else None
    if match is None or (header := read_header(match[1], misspellings=False)).name not in ("flow", "head"):
        return None
    return (match[1], match[2].strip(), match[3]) if match[2].strip() or header.match == Match.UNIT else None


def _longest_run(cells: list[Cell]) -> list[int]:
    runs: list[list[int]] = [[]]
    for at, cell in enumerate(cells):
        if is_number(cell):
            runs[-1].append(at)
        elif not is_empty(cell):
            runs.append([])
    return max(runs, key=len)


def _title(grid: Grid, row: int, columns: list[int], named: str, spelling: str) -> tuple[str, ColumnHeader]:
    """From the cells' own name or unit, the cells to the left, or a cell that spans them from above."""
    if named or spelling:
        header = read_header(f"{named} {spelling}".strip())
        return spelling or named, header
    texts = grid.texts(row)
    left = [text for text in texts[max(columns[0] - 2, 0) : columns[0]] if text]
    spans = []
    for above in range(row - 1, max(row - 3, -1), -1):
        over = [text for text in grid.texts(above)[columns[0] : columns[-1] + 1] if text]
        if len(set(over)) > 1 or any(map(is_number, over)):
            break
        spans += over[:1]
    found = []
    for text in (*left[-1:], *spans):
        parts = [text] if read_header(text).name else _CORNER.split(text)
        headers = [
            label.header
            for part in parts
            if (label := read_label(part)).name in (*_ACROSS, *KEYS) and not label.facts
            if not label.number and (label.header.unit or not label.words or text not in left)
        ]
        if text in left and (not headers or headers[0].name not in _ACROSS):
            continue
        if len(headers) > 1:  # "H \ Q": the part after the stroke runs along the top
            headers = headers[-1:]
        found += [(text, header) for header in headers]
    if not found or (spans and found[-1][1].name not in _ACROSS):
        return "", ColumnHeader()
    text, header = found[0]
    if header.match == Match.UNIT and text in left and len(left) > 1 and read_header(left[0]).name == "npshr":
        return "", ColumnHeader()
    for _, other in found[1:]:
        if not header.unit and other.spelling and (unit := unit_of(other.spelling, *DIMENSIONS[header.name or ""])):
            header = header._replace(unit=unit, spelling=other.spelling)
    if not (header.spelling or TIMES.search(text)) and len(units := units_in([text], header.name or "")) == 1:
        header = header._replace(unit=units[0], spelling=units[0].symbol)  # in a title that is a sentence
    return text, header


def _heads_columns(grid: Grid, axis: MatrixAxis) -> bool:
    """Whether "Flow | 200 | 190" heads a column of flows and one for each trim, and is no row of flows."""
    corner = next((at for at, name in enumerate(grid.names(axis.row)[: axis.columns[0]]) if name == "flow"), None)
    if corner is None or 0 in axis.values:
        return False
    rows = [row for row in range(axis.row + 1, min(len(grid), axis.row + 30)) if is_number(grid.cells[row, corner])]
    if not rows:
        return False
    if axis.name == "head" or any(read_cell(grid.cells[row, corner], ".")[0] == 0 for row in rows):
        return True
    figures = np.array([grid.numbers(grid.cells[row, axis.columns]) for row in rows])
    rising = np.nansum(np.sign(np.diff(figures)) * np.sign(np.diff(axis.values)))
    return bool(rising > 0)  # head rises with diameter, and falls with flow
