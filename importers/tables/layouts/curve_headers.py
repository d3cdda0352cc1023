"""The rules for the header of a table of curves, and the columns that such a header names."""

import dataclasses
from collections.abc import Sequence

from ....core.arrays import Bools
from ...context import ImportContext
from ...rows import VALUES
from ..grids.grid import TOP, Grid, text_of
from ..headers.headers import UNITS_FOLLOW, Match, read_header
from ..headers.labels import Label, find_facts, read_label
from ..headers.numbers import is_empty, is_number
from ..headers.own_flows import own_flows
from ..headers.stacks import read_stack
from .columns import GridColumn
from .header_finder import HeaderRows, find_headers

_ROWS_ABOVE, _ROWS_BELOW = 3, 4
"""How far a header extends around the row that names the flow: groups stand above it, and trims and units below."""


def _anchor_in(grid: Grid, row: int, anchor: str, context: ImportContext) -> list[int]:
    cells = grid.row(row)[:400]
    pattern = context.settings.get("names")
    own = own_flows([cell if isinstance(cell, str) and not is_number(cell) else "" for cell in cells])
    return [
        index
        for index, cell in enumerate(cells)
        if isinstance(cell, str) and cell and not is_number(cell)
        if context.corrected(
            cell, (label := Label(own[index]) if index in own else read_label(cell, pattern)).header
        ).name
        == anchor
        if not (label.header.match == Match.UNIT and index and is_number(cells[index - 1]))  # "Flow | 60 | m3/h"
        if not label.words or sum(other != "" for other in cells) > 1
    ]


def find_curve_header(grid: Grid, start: int, anchor: str, context: ImportContext) -> HeaderRows | None:
    """The first header from row `start` on that names the quantity `anchor` above numbers."""
    return next(
        find_headers(range(start, min(len(grid), start + TOP)), _CurveRules(grid, start, anchor, context)), None
    )


class _CurveRules:
    def __init__(self, grid: Grid, start: int, anchor: str, context: ImportContext) -> None:
        self.grid, self.start, self.anchor, self.context = grid, start, anchor, context
        self.scores: dict[HeaderRows, float] = {}

    def starting_at(self, row: int) -> list[HeaderRows]:
        grid, context = self.grid, self.context
        for column in _anchor_in(grid, row, self.anchor, context):
            below = [cell for cell in grid.cells[row + 1 : row + TOP, column].tolist() if not is_empty(cell)]
            first = next((at for at, cell in enumerate(below[: _ROWS_BELOW + 1]) if is_number(cell)), None)
            if first is None or (first and _is_pair(grid, row, column)):
                continue
            later = range(row + 1, min(len(grid), row + 1 + first))
            alone = grid.filled(row) == 1 or (_is_comment(grid, row) and not _is_unit(grid.texts(row)[column]))
            if alone and any(_anchor_in(grid, at, name, context) for at in later for name in ("flow", "head")):
                continue  # a title that happens to name the anchor
            body = row + 1
            while body < min(len(grid), row + 1 + _ROWS_BELOW) and _continues_header(grid, row, body, column):
                body += 1
            return [HeaderRows(row, row, body, column)]
        return []

    def takes_row_above(self, header: HeaderRows) -> bool:
        """A row above belongs to the header if it names more columns, or tells like columns apart."""
        if header.top <= max(self.start, header.row - _ROWS_ABOVE):
            return False
        texts = self.grid.texts(header.top - 1)
        if not any(texts[1:]) and not find_facts(texts[0])[0]:
            return False
        return self.score(header._replace(top=header.top - 1)) > self.score(header) and not _is_particular(texts)

    def score(self, header: HeaderRows) -> float:
        if header not in self.scores:
            filled = (self.grid.cells[header.body : header.body + TOP] != "").any(axis=0)
            self.scores[header] = _clarity(columns_of(self.grid, header, self.context), filled)
        return self.scores[header]


def _is_comment(grid: Grid, row: int) -> bool:
    first = next(filter(None, grid.texts(row)))
    return first.startswith(("#", "//")) or UNITS_FOLLOW.match(first) is not None


def _is_unit(text: str) -> bool:
    return read_header(text).match == Match.UNIT


def _is_pair(grid: Grid, row: int, column: int) -> bool:
    """As in "Flow | 120 | m3/h" among the particulars above a table."""
    below = grid.cells[row + 1, column]
    heads_a_column = is_number(below) or read_header(text_of(below)).match == Match.UNIT
    return column + 1 < grid.width and is_number(grid.cells[row, column + 1]) and not heads_a_column


def _continues_header(grid: Grid, header: int, row: int, anchor: int) -> bool:
    texts = grid.texts(row)
    if is_number(texts[anchor]):
        return False
    filled = [at for at, text in enumerate(texts) if not is_empty(text)]
    if not filled or any(read_header(texts[at]).match == Match.UNIT for at in filled):
        return True
    names = grid.names(header)
    if any(names[at] in ("model", "manufacturer") and texts[at] != text_of(grid.cells[header, at]) for at in filled):
        return False
    figures = [at for at in filled if is_number(texts[at])]
    if (
        len(filled) < 2
        or _is_point(grid, header, row, filled)
        or any(names[at] not in (None, *VALUES) for at in figures)
    ):
        return False
    return is_empty(texts[anchor]) or not figures or bool(read_header(texts[anchor]).name)


def _is_point(grid: Grid, header: int, row: int, filled: list[int]) -> bool:
    """Differing figures under headers that already tell columns apart are no trims: the row lacks its flow."""
    cells = grid.cells[row, filled].tolist()
    stacks = [tuple(grid.cells[header:row, at].tolist()) for at in filled]
    told = all(stack[-1] != "" for stack in stacks) and len(set(stacks)) == len(stacks)
    bare = all(is_number(cell) and not find_facts(text_of(cell))[0] for cell in cells)
    return told and bare and len(set(cells)) > 1


def _is_particular(texts: list[str]) -> bool:
    """A key, one figure and perhaps its unit, as in "Head | 45 | m"."""
    key, *rest = [text for text in texts if text]
    named = read_header(key).name is not None
    return named and 0 < len(rest) < 3 and is_number(rest[0]) and not any(map(is_number, rest[1:]))


def _clarity(columns: Sequence[GridColumn], filled: Bools) -> float:
    """Each named column scores one. A repeated curve costs two, and a bare number, unit or word a little."""
    columns = [column for column in columns if filled[column.index]]
    named = [column.label for column in columns if column.name]
    distinct = {(label.name, label.qualifier) for label in named if label.name in VALUES}
    repeated = len([label for label in named if label.name in VALUES]) - len(distinct)
    doubtful = sum(bool(label.number) + (label.header.match == Match.UNIT) / 2 for label in (c.label for c in columns))
    return len(named) - 2 * repeated - doubtful / 2 - sum(bool(label.words) for label in named) / 100


def columns_of(grid: Grid, header_rows: HeaderRows, context: ImportContext) -> list[GridColumn]:
    rows = [grid.texts(row) for row in range(header_rows.top, header_rows.body)]
    pattern = context.settings.get("names")
    columns = []
    for index in range(grid.width):
        own = [row[index] for row in rows]
        texts = [_spanning(rows, level, index) for level in range(len(rows))]
        label = read_stack(texts, pattern)
        if texts != own and label.header.spelling and not label.header.unit:
            texts, label = own, read_stack(own, pattern)
        text = " ".join(" ".join(dict.fromkeys(filter(None, texts))).split())
        columns.append(GridColumn(index, text, label))
    for index, flow in own_flows([column.text for column in columns]).items():
        columns[index] = columns[index].with_label(Label(flow))
    heads = [column.label.qualifier for column in columns if column.name == "head"]
    return [_as_set(column, len(heads) > 1 and all(heads), context) for column in columns]


def _as_set(column: GridColumn, by_curve: bool, context: ImportContext) -> GridColumn:
    """A column as the settings have it. `by_curve` says that the words in the headers tell curves apart."""
    label, header = column.label, context.corrected(column.text, column.label.header)
    if header.match == Match.SET and (
        header.name != label.name or (context.names_column(column.text) and not by_curve)
    ):
        return column.with_label(Label(header, label.facts if header.name in VALUES else {}))
    return column.with_label(dataclasses.replace(label, header=header))


def _spanning(rows: list[list[str]], level: int, index: int) -> str:
    """A header cell, or the merged one that reaches over it from the left. Units and the lowest row do not reach."""
    if rows[level][index] or not any(row[index] for row in rows[level + 1 :]):
        return rows[level][index]
    for left in range(index - 1, max(index - 60, -1), -1):
        if text := rows[level][left]:
            return "" if read_header(text).match == Match.UNIT else text
        if any(row[left + 1] for row in rows[:level]):
            break
    return ""


def names_columns(grid: Grid, row: int, anchor: str, context: ImportContext) -> bool:
    """Whether a row under a table is a header again."""
    if row + 1 >= len(grid) or grid.filled(row) < 2:
        return False
    return any(not _is_pair(grid, row, at) for at in _anchor_in(grid, row, anchor, context))
