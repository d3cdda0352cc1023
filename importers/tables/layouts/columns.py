"""A column of a grid with its header."""

import dataclasses

import numpy as np

from ....core.arrays import Strings
from ..grids.grid import Grid, spanned
from ..headers.labels import Label
from ..headers.numbers import Cell
from ..raw.raw_table import Field


@dataclasses.dataclass(frozen=True)
class GridColumn:
    """A column of a grid.

    `index` is its position in the grid, `text` its header as written and `label` as understood.
    """

    index: int
    text: str
    label: Label

    @property
    def name(self) -> str | None:
        return self.label.name

    def with_label(self, label: Label) -> "GridColumn":
        return GridColumn(self.index, self.text, label)

    def filled_down(self, body: Grid) -> Strings:
        """Its cells, with each blank as the one above."""
        return np.array(spanned(body.cells[:, self.index].tolist()), dtype=object)

    def filled(self, cell: Cell, count: int) -> Field:
        """The column with one cell in every row."""
        return Field(self.text, self.label.header, np.full(count, cell, dtype=object))
