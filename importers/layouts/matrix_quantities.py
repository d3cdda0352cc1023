"""A matrix with several quantities under each flow, or flows under each quantity, into one with a row for each."""

import dataclasses
import itertools
from typing import NamedTuple

import numpy as np

from ...core.arrays import Strings
from .. import limits
from ..grids.grid import TOP, Grid, spanned, text_of
from ..rows import VALUES
from ..words.headers import Match, read_header
from ..words.labels import read_label
from ..words.numbers import Cell, is_number


class _Spread(NamedTuple):
    """A header: its row of flows, its other rows, and each of its `columns` with its flow and its quantity."""

    row: int
    others: list[int]
    columns: list[int]
    flows: list[Cell]
    quantities: list[str]


def by_rows(grid: Grid) -> Grid:
    """The grid as it is, unless it has such a matrix."""
    if grid.width < 5 or len(grid) > limits.LAYOUT_ROWS:
        return grid
    spreads: list[_Spread] = []
    for row in range(len(grid)):
        if not spreads and row > TOP:
            break
        spreads += filter(None, [_spread_at(grid, row)])
    if not spreads:
        return grid
    starts = [min(spread.row, *spread.others) for spread in spreads]
    rows = [(row, grid.cells[row]) for row in range(starts[0])]
    for spread, start, end in zip(spreads, starts, [*starts[1:], len(grid)], strict=True):
        rows += [(row, cells) for row in range(start, end) for cells in _rewritten(grid.cells[row], row, spread)]
    numbers, cells = zip(*rows, strict=True)
    return dataclasses.replace(grid, cells=np.array(cells, dtype=object), lines=grid.lines[list(numbers)])


def _spread_at(grid: Grid, row: int) -> _Spread | None:
    figures = [_flow_in(cell) for cell in grid.row(row)]
    first = next((at for at, cell in enumerate(figures) if cell != ""), 0)
    if not first or sum(cell != "" for cell in figures) < 2 or not _is_of_flows(grid, row, first):
        return None
    for others in ([row + 1, row + 2], [row + 1], [row - 2, row - 1], [row - 1]):
        if min(others) < 0 or max(others) >= len(grid) or any(map(is_number, grid.cells[others, first:].ravel())):
            continue
        names, *units = (grid.texts(other)[first:] for other in others)
        if units and not all(read_header(text).match == Match.UNIT for text in units[0] if text):
            continue
        stacks = zip(spanned(names) if others[0] < row else names, *units, strict=True)
        texts = (" ".join(filter(None, stack)) for stack in stacks)
        quantities = list(itertools.takewhile(lambda text: read_label(text).name in VALUES, texts))
        flows = spanned(figures[first:]) if others[0] > row else figures[first:]
        pairs = list(itertools.takewhile(lambda pair: pair[0] != "", zip(flows, quantities, strict=False)))
        kinds = {read_label(text).name for _, text in pairs}
        if len(kinds) > 1 and len(set(pairs)) == len(pairs) > len({flow for flow, _ in pairs}) > 1:
            columns = list(range(first, first + len(pairs)))
            return _Spread(row, others, columns, [flow for flow, _ in pairs], quantities[: len(pairs)])
    return None


def _flow_in(cell: Cell) -> Cell:
    """A figure, bare or as in "Q = 20 m3/h", or else nothing."""
    name, _, figure = cell.rpartition("=") if isinstance(cell, str) else ("", "", cell)
    figure = figure.strip() if isinstance(figure, str) else figure
    return cell if is_number(figure) and (not name or read_header(name).name == "flow") else ""


def _is_of_flows(grid: Grid, row: int, first: int) -> bool:
    """By their unit, a title over them, or one at their left that is not the header of a column of flows."""
    texts = grid.texts(row)
    own = texts[first].partition("=")[0] if "=" in texts[first] else texts[first].lstrip("0123456789., ")
    over = [text_of(grid.cells[above, first]) for above in range(max(row - 2, 0), row)]
    if any(read_label(text).name == "flow" for text in (own, *over)):
        return True
    left = next((at for at in reversed(range(first)) if texts[at]), None)
    if left is None or read_label(texts[left]).name != "flow":
        return False
    return not any(map(is_number, grid.cells[row + 1 : row + 6, left]))


def _rewritten(cells: Strings, row: int, spread: _Spread) -> list[Strings]:
    """The flows take the first of the matrix's columns, and the name of each row's quantity the last."""
    if row not in (spread.row, *spread.others) and not any(map(is_number, cells[spread.columns])):
        return [cells]
    emptied = cells.copy()
    emptied[spread.columns] = ""
    flows, first = list(dict.fromkeys(spread.flows)), spread.columns[0]
    if row == spread.row:
        emptied[first : first + len(flows)] = flows
    if row in (spread.row, *spread.others):
        return [emptied]
    rows = {quantity: emptied.copy() for quantity in spread.quantities}
    for column, flow, quantity in zip(spread.columns, spread.flows, spread.quantities, strict=True):
        rows[quantity][first + flows.index(flow)], rows[quantity][spread.columns[-1]] = cells[column], quantity
    return list(rows.values())
