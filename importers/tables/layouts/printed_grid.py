"""The grid of a table on a printed page, and the figures of one pump in a table."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

from ....core.arrays import Floats, Strings
from ..grids.grid import Grid
from .unit_rows import Series

MIN_POINTS = 3
SURE_FIGURE = 0.75
"""A recognised figure needs less confidence than a name, because its row and its column check it."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class PrintedGrid(Grid):
    """A header stands in each column that it spans. A cell has a line for each text in it.

    `body` are the rows of figures. `spans` has the one text of the ruled box that each cell lies in, which may take
    several rows. `confidence` is below 1 where OCR read a cell. `titles` are all texts over the body, and `notes`
    all in and around the table.
    """

    body: list[int]
    spans: Strings
    confidence: Floats
    titles: Sequence[str]
    notes: Sequence[str]


class CellText(NamedTuple):
    """A line of a cell, with OCR's confidence in it."""

    text: str
    confidence: float = 1.0


@dataclasses.dataclass
class TablePump:
    """The pump in some `rows` and `columns` of a grid.

    `series` are of one length, by quantity. `facts` are texts by column name. `dropped` are doubtful figures.
    """

    rows: list[int]
    columns: list[int]
    names: list[CellText]
    facts: dict[str, str]
    series: dict[str, Series] = dataclasses.field(default_factory=dict)
    doubts: list[str] = dataclasses.field(default_factory=list)
    dropped: list[str] = dataclasses.field(default_factory=list)
