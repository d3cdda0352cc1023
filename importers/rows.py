"""Rows of the catalog table in SI: what every reader ends in."""

import dataclasses
from collections.abc import Mapping

from ..catalog.records import NUMBER_COLUMNS, TEXT_COLUMNS, Quantity
from ..core.arrays import Bools, Floats, Ints, Strings

KEYS = ("speed", "stages", "diameter")
VALUES = {quantity.name.lower(): quantity for quantity in Quantity}
CURVE_COLUMNS = (*VALUES, "flow")
SHARED = tuple(name for name in (*TEXT_COLUMNS, *NUMBER_COLUMNS) if name not in CURVE_COLUMNS)
"""The columns that hold for a whole curve."""
CONTOUR = "contour"
"""A further numeric column: the efficiency of the contour on which a row's flow and head lie."""


@dataclasses.dataclass(frozen=True)
class Rows:
    """Columns by their name in the catalog table. An empty cell is "" or NaN, and an empty column may be absent.

    `place` names the file or sheet, and `lines` holds each row's number there, or 0 where it has none.
    """

    place: str
    lines: Ints
    texts: Mapping[str, Strings]
    numbers: Mapping[str, Floats]

    def take(self, rows: Bools) -> "Rows":
        texts = {name: column[rows] for name, column in self.texts.items()}
        return Rows(self.place, self.lines[rows], texts, {name: column[rows] for name, column in self.numbers.items()})

    def at(self, row: int) -> str:
        return f"{self.place}, row {self.lines[row]}" if self.lines[row] else self.place
