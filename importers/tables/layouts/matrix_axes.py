"""Finds the matrices of a sheet, each by the row of flows or heads along its top."""

import numpy as np

from ... import limits
from ...context import ImportContext
from ...rows import KEYS, SHARED
from ..grids.grid import SAMPLE, TOP, Grid, text_of
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import read_label
from ..headers.mentions import quantities, units_in
from ..headers.numbers import Cell, is_empty, is_number, read_cell
from .cell_texts import is_figure
from .matrix_captions import AT, CORNER, OTHER, Matrix, MatrixRow, named_figure
from .side_columns import NAMES
from .unit_rows import ratio

_ACROSS = {"flow": "flow", "head": "head", "discharge_pressure": "head"}


def find_matrices(grid: Grid, context: ImportContext) -> list[Matrix]:
    """The first must come before any other row of figures. The rows of their bodies have no labels yet."""
    found: list[Matrix] = []
    for row in range(len(grid) if grid.width > 2 else 0):
        matrix = _headed_by(grid, row, context, found[0].across if found else "")
        if not found:
            if row > TOP or _under_headers(grid, row):
                break
            if _heads_columns(matrix) if matrix else _is_row_under_header(grid, row):
                break
        if (not found or not _continues(found, row, matrix)) and matrix:
            limits.refuse_beyond(limits.LAYOUT_ROWS, len(grid), "rows", grid.place, "Write it as a long table.")
            found.append(matrix)
    return found


def _continues(found: list[Matrix], row: int, matrix: Matrix | None) -> bool:
    """Takes a row for the last matrix: its top row in another unit, a row of its body, or a further group's top row."""
    last, grid, top = found[-1], found[-1].grid, found[-1].tops[-1]
    line = MatrixRow.of(grid, row, last.columns, "")
    untitled = grid.filled(row) == np.isfinite(line.values).sum() > 2
    if top.at == row - 1 and (
        {*matrix.columns} <= {*last.columns} if matrix else untitled and np.isfinite(ratio(top.values, line.values))
    ):
        last.add_top(row, matrix.tops[0].label if matrix else "")
        last.tops[-1].header = matrix.tops[0].header if matrix else ColumnHeader(last.across)
    elif matrix:
        return False
    elif untitled and len(last.tops) == 1 and last.body and line.trend == top.trend == -last.body[-1].trend:
        line.label, line.header = top.label, top.header
        found.append(Matrix(grid, last.columns, [line], [], last.captions, last.across))
    elif any(is_number(cell) or is_figure(cell) for cell in line.cells):
        last.body.append(line)
    return True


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


def _headed_by(grid: Grid, row: int, context: ImportContext, wanted: str) -> Matrix | None:
    """The matrix that starts in a row, if a label beside its figures or a title over them says what they are."""
    columns = _longest_run([found[2] if (found := named_figure(cell)) else cell for cell in grid.row(row)])
    if len(columns) < 2:
        return None
    left = [text for text in grid.texts(row)[max(columns[0] - 2, 0) : columns[0]] if text]
    matrix = Matrix(grid, columns)
    matrix.add_top(row, "".join(left[-1:]))
    top, over = matrix.tops[0], _over(grid, row, columns)
    label, matrix.captions.over = read_label(top.label), list(dict.fromkeys(over + _statements(grid, row, columns)))
    of_npsh = label.header.match == Match.UNIT and len(left) > 1 and read_header(left[0]).name == "npshr"
    if of_npsh or any(read_label(text).name in KEYS for text in over[:1]):
        return None
    name = _ACROSS.get(label.name or "") or "".join(quantities(top.label)[:1]) * (label.name is None)
    if label.facts or label.number or (label.words and not units_in([top.label], name)):
        name = top.label = matrix.captions.labels[0] = ""
    beside = name == "flow" and bool(left) and top.label in left[-1]
    if not name and (votes := matrix.captions.flow_votes() or _sole_title(over)):
        plain = any(AT.search(text) or _sole_title([text]) for text in over)
        name = ("flow" if votes > 0 else "head") * (plain or _beside_models(grid, row, columns))
    if not name and not wanted and top.values[0] == 0 and read_header(grid.texts(row)[0]).name in NAMES:
        name = "flow"  # no table of heads starts at zero
    top.label, top.header = _title(matrix, name, context)
    matrix.across, steps = top.header.name or "", np.diff(top.values)
    in_order = len(columns) > 2 and ((steps > 0).all() or (steps < 0).all())
    return (
        matrix if matrix.across in ([wanted] if wanted else OTHER) and (in_order or (beside and steps.any())) else None
    )


def _over(grid: Grid, row: int, columns: list[int]) -> list[str]:
    """The titles that span some figures from above."""
    found: list[str] = []
    for above in range(row - 1, max(row - 3, -1), -1):
        texts = {text for text in grid.texts(above)[columns[0] : columns[-1] + 1] if text}
        if len(texts) > 1 or any(map(is_number, texts)):
            break
        found[:0] = texts
    return found


def _statements(grid: Grid, row: int, columns: list[int]) -> list[str]:
    """A text such as "GPM at feet of head" in the row of some figures, or above it."""
    for near in range(row, max(row - 4, -1), -1):
        if near < row and any(map(is_number, grid.cells[near, columns])):
            break
        for text in grid.texts(near)[: columns[-1] + 1]:
            if len(parts := AT.split(text[:120])) == 2 and all(read_header(p, misspellings=False).name for p in parts):
                return [text]
    return []


def _sole_title(over: list[str]) -> int:
    """One for flows and minus one for heads, by the nearest title that is a plain header of either."""
    labels = (read_label(CORNER.split(text)[-1] if not read_header(text).name else text) for text in reversed(over))
    names = (_ACROSS[label.name] for label in labels if label.name in _ACROSS and not label.facts and not label.number)
    return {"flow": 1, "head": -1, "": 0}[next(names, "")]


def _title(matrix: Matrix, name: str, context: ImportContext) -> tuple[str, ColumnHeader]:
    """The text that names the top row, and its meaning as the settings have it."""
    own = [matrix.tops[0].label, *(AT.split(text)[-1] for text in reversed(matrix.captions.over))]
    said = {text: header for text in own if _ACROSS.get((header := read_label(text).header).name or "") == name}
    header = next((header for header in said.values() if header.spelling), ColumnHeader(name or None))
    if not header.spelling and len(units := units_in(own[:1], name)) == 1:  # in a label that is a sentence
        header = header._replace(unit=units[0], spelling=units[0].symbol)
    text = next((text for text in own if text in said or name in quantities(text)), "(top row)" * bool(name))
    header = context.corrected(text, header)
    return text, header._replace(name=_ACROSS.get(header.name or ""))


def _beside_models(grid: Grid, row: int, columns: list[int]) -> bool:
    """Whether the columns at the left say that rows are pumps: no key names the figures, and no flows run down."""
    left = [text for text in grid.texts(row)[: columns[0]] if text]
    if not columns[0] or row + 1 == len(grid) or (left and read_header(left[-1]).name in (*KEYS, "flow", "head")):
        return False
    headers = grid.cells[max(row - 2, 0) : row + 1, 0].tolist()
    return not is_number(grid.cells[row + 1, 0]) or any(read_header(text_of(cell)).name in SHARED for cell in headers)


def _longest_run(cells: list[Cell]) -> list[int]:
    runs: list[list[int]] = [[]]
    for at, cell in enumerate(cells):
        if is_number(cell) or is_figure(cell):
            runs[-1].append(at)
        elif not is_empty(cell):
            runs.append([])
    return max(runs, key=len)


def _heads_columns(matrix: Matrix) -> bool:
    """Whether "Flow | 200 | 190" heads a column of flows and one for each trim, and is no row of flows."""
    grid, top, columns = matrix.grid, matrix.tops[0], matrix.columns
    corner = next((at for at, name in enumerate(grid.names(top.at)[: columns[0]]) if name == "flow"), None)
    if corner is None or 0 in top.values:
        return False
    rows = [row for row in range(top.at + 1, min(len(grid), top.at + 30)) if is_number(grid.cells[row, corner])]
    if not rows:
        return False
    if matrix.across == "head" or any(read_cell(grid.cells[row, corner], ".")[0] == 0 for row in rows):
        return True
    figures = np.array([grid.numbers(grid.cells[row, columns]) for row in rows])
    rising = np.nansum(np.sign(np.diff(figures)) * np.sign(np.diff(top.values)))
    return bool(rising > 0)  # head rises with diameter, and falls with flow
