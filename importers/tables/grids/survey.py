"""What the workbook reader does not tell, or tells too late: a sheet's size, its errors and its merged cells."""

import dataclasses
from typing import NamedTuple


class Area(NamedTuple):
    """Rows and columns of a sheet, from 0."""

    rows: range
    columns: range

    @classmethod
    def at(cls, row: int, column: int) -> "Area":
        return cls(range(row, row + 1), range(column, column + 1))


@dataclasses.dataclass
class Survey:
    """The size, errors and merged cells of one sheet. The size runs from A1 to the last of the `used` cells."""

    height: int = 0
    width: int = 0
    used: int = 0
    errors: list[Area] = dataclasses.field(default_factory=list)
    """Cells that show an error such as #REF!, which the reader gives as empty."""
    merged: list[Area] = dataclasses.field(default_factory=list)
    """Only where the reader does not give them."""
    shared_text: int = 0
    """Bytes of the texts that are stored once for several cells, counted for each of those cells."""
