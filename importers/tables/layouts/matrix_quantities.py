"""Rewrites a matrix that has several quantities under each flow, so that each quantity has its own row."""

import collections
import dataclasses
import itertools
from typing import NamedTuple

import numpy as np

from ....core.arrays import Strings
from ....core.errors import InputError
from ... import limits
from ...context import ImportContext
from ...rows import VALUES
from ..grids.grid import TOP, Grid, spanned, text_of
from ..headers.headers import Match, read_header
from ..headers.labels import read_label
from ..headers.numbers import Cell, is_number
from ..headers.spellings import unit_of


class _QuantityHeader(NamedTuple):
    """A header. Each of its `columns` has a quantity, and one of its flows, numbered from 0 in `places`.

    `flow_rows` are several where the flows are repeated in another unit.
    """

    flow_rows: list[int]
    quantity_rows: list[int]
    columns: range
    places: list[int]
    quantities: list[str]

    @property
    def rows(self) -> list[int]:
        return sorted(self.flow_rows + self.quantity_rows)


def by_rows(grid: Grid, context: ImportContext) -> Grid:
    """The grid with a row for each quantity. Any other kind of grid is returned as it is."""
    spreads: list[_QuantityHeader] = []
    for row in range(len(grid) if grid.width > 4 and len(grid) <= limits.LAYOUT_ROWS else 0):
        if not spreads and row > TOP:
            break
        if not spreads or row > spreads[-1].rows[-1]:
            spreads += filter(None, [_header_at(grid, row)])
    if not spreads:
        return grid
    starts = [spread.rows[0] for spread in spreads]
    rows = [(row, grid.cells[row]) for row in range(starts[0])]
    for spread, start, end in zip(spreads, starts, [*starts[1:], len(grid)], strict=True):
        rows += [(row, cells) for row in range(start, end) for cells in _rewritten(grid.cells[row], row, spread)]
        for text in dict.fromkeys(text for text in spread.quantities if not _is_value(text)):
            context.log.warn(
                grid.place, "unknown-column", f'the columns "{text}" are ignored: they are no curve of a pump.'
            )
    numbers, cells = zip(*rows, strict=True)
    return dataclasses.replace(grid, cells=np.array(cells, dtype=object), lines=grid.lines[list(numbers)])


def _header_at(grid: Grid, row: int) -> _QuantityHeader | None:
    figures = [_flow_in(cell) for cell in grid.row(row)]
    first = next((at for at, cell in enumerate(figures) if cell != ""), 0)
    if not first or sum(cell != "" for cell in figures) < 2 or not _is_of_flows(grid, row, first, titled=True):
        return None
    places = _places(figures[first:])
    again = [
        other
        for other in range(row + 1, min(row + 4, len(grid)))
        if _places(list(map(_flow_in, grid.row(other)[first:]))) == places and _is_of_flows(grid, other, first)
    ]
    under = next(other for other in itertools.count(row + 1) if other not in again)
    for rows in ([under, under + 1], [under], [row - 2, row - 1], [row - 1]):
        quantities = _quantities(grid, rows, first, spanning=rows[0] < row)
        if rows[0] < row:  # under their quantity, flows are written in every column
            quantities = quantities[: (*figures[first:], "").index("")]
        pairs = list(zip(places, quantities, strict=False))
        kinds = {read_label(text).name for text in quantities}
        if len(kinds) > 1 and kinds & {*VALUES} and len(set(pairs)) == len(pairs) > len(set(places[: len(pairs)])) > 1:
            spread = _QuantityHeader(
                [row, *again], rows, range(first, first + len(pairs)), places[: len(pairs)], quantities
            )
            _refuse_shifted(grid, spread)
            return spread
    return None


def _places(figures: list[Cell]) -> list[int]:
    order = {flow: place for place, flow in enumerate(dict.fromkeys(spanned(figures)))}
    return [order[flow] for flow in spanned(figures)]


def _quantities(grid: Grid, rows: list[int], first: int, spanning: bool) -> list[str]:
    """What a row of names, perhaps with one of units, says over each column from `first` to where the matrix ends."""
    if rows[0] < 0 or rows[-1] >= len(grid) or any(map(is_number, grid.cells[rows, first:].ravel())):
        return []
    names, *units = (grid.texts(row)[first:] for row in rows)
    if units and not all(
        unit_of(text.strip("()[]"), "current") or read_header(text).match == Match.UNIT for text in units[0] if text
    ):
        return []
    texts = [" ".join(filter(None, stack)) for stack in zip(spanned(names) if spanning else names, *units, strict=True)]
    counts = collections.Counter(filter(None, texts))
    return list(itertools.takewhile(lambda text: _is_value(text) or counts[text] > 1, texts))


def _is_value(text: str) -> bool:
    return read_label(text).name in VALUES


def _refuse_shifted(grid: Grid, spread: _QuantityHeader) -> None:
    """A flow that is not over the first of its columns would lend some of them to its neighbour."""
    before, *names = grid.texts(spread.quantity_rows[0])[spread.columns.start - 1 : spread.columns.stop]
    if before and before in names and spread.places.count(spread.places[-1]) < spread.places.count(0):
        problem = "it is not clear which columns each flow stands for. Write it over the first of them, or over each."
        raise InputError(grid.at(spread.flow_rows[0]), problem)


def _flow_in(cell: Cell) -> Cell:
    """A figure, bare or as in "Q = 20 m3/h", or else nothing."""
    if not isinstance(cell, str):
        return cell
    name, _, figure = cell.rpartition("=")
    return cell if is_number(figure.strip()) and (not name or read_header(name).name == "flow") else ""


def _is_of_flows(grid: Grid, row: int, first: int, titled: bool = False) -> bool:
    """By their unit, by a title at their left that heads no column of flows, or if `titled` by one over them."""
    texts = grid.texts(row)
    own = texts[first].partition("=")[0] if "=" in texts[first] else texts[first].lstrip("0123456789., ")
    over = [text_of(grid.cells[above, first]) for above in range(max(row - 2, 0), row) if titled]
    if any(read_label(text).name == "flow" for text in (own, *over)):
        return True
    left = next((at for at in reversed(range(first)) if texts[at]), None)
    if left is None or read_label(texts[left]).name != "flow":
        return False
    return not any(map(is_number, grid.cells[row + 1 : row + 6, left]))


def _rewritten(cells: Strings, row: int, spread: _QuantityHeader) -> list[Strings]:
    """The flows take the first of the matrix's columns, and the name of each row's quantity the last."""
    own, first = cells[spread.columns], spread.columns.start
    if row not in spread.rows and not any(map(is_number, own)):
        return [cells]
    emptied = cells.copy()
    emptied[spread.columns] = ""
    if row in spread.flow_rows:
        emptied[first + np.array(spread.places)] = spanned(own.tolist())
    if row in spread.rows:
        return [emptied]
    rows = {quantity: emptied.copy() for quantity in spread.quantities if _is_value(quantity)}
    for cell, place, quantity in zip(own, spread.places, spread.quantities, strict=True):
        if quantity in rows:
            rows[quantity][first + place], rows[quantity][spread.columns[-1]] = cell, quantity
    return list(rows.values())
