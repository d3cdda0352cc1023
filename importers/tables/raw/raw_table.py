"""A piece of the catalog table whose columns are known, but whose cells are still as the file has them."""

import dataclasses
from collections.abc import Mapping
from typing import NamedTuple

from ....core.arrays import Bools, Ints, Strings
from ....core.numbers import DecimalMark
from ..grids.grid import Grid
from ..headers.headers import ColumnHeader
from .titles import Titles


class Field(NamedTuple):
    """A column's cells, under its header as written and as understood. `units` is a column of units beside it."""

    text: str
    header: ColumnHeader
    cells: Strings
    units: Strings | None = None


@dataclasses.dataclass(frozen=True)
class RawTable:
    """A table whose columns are known, with its cells as the file has them.

    `facts` come from a curve's label and hold for all rows. Settings fill what is missing, and then `titles` do.
    `fills_down` says that a blank cell may stand for the one above. `sheet` may turn out to be the model's name.
    `on_water` says that the figures are already corrected to cold water.
    """

    place: str
    lines: Ints
    fields: Mapping[str, Field]
    mark: DecimalMark = "."
    facts: Mapping[str, str] = dataclasses.field(default_factory=dict)
    titles: Titles = dataclasses.field(default_factory=Titles)
    sheet: str = ""
    fills_down: bool = False
    on_water: bool = False

    @classmethod
    def of(cls, grid: Grid, fields: Mapping[str, Field], facts: Mapping[str, str], titles: Titles) -> "RawTable":
        return cls(grid.place, grid.lines, fields, grid.mark, facts, titles, grid.sheet)

    def take(self, rows: Bools) -> "RawTable":
        fields = {
            name: field._replace(cells=field.cells[rows], units=None if field.units is None else field.units[rows])
            for name, field in self.fields.items()
        }
        return dataclasses.replace(self, lines=self.lines[rows], fields=fields)
