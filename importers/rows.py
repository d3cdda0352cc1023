"""Rows of the catalog table in SI: what every reader ends in."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from ..catalog.records import NOTE_COLUMNS, NUMBER_COLUMNS, TEXT_COLUMNS, Quantity
from ..core.arrays import Bools, Floats, Ints, Strings

KEYS = ("speed", "stages", "diameter")
VALUES = {quantity.column: quantity for quantity in Quantity}
CURVE_COLUMNS = (*VALUES, "flow")
ELECTRICAL = ("input_power", "overall_efficiency")
"""The values that include the motor's losses."""
TEXTS = (*TEXT_COLUMNS, *NOTE_COLUMNS)
"""A `trim_label` on any row names that row's trim. `corrected` is "yes" or "", for the row's own curves."""
SHARED = tuple(name for name in (*TEXTS, *NUMBER_COLUMNS) if name not in CURVE_COLUMNS)
"""The columns that hold for a whole curve."""
CONTOUR = "contour"
"""A further numeric column: the efficiency of the contour on which a row's flow and head lie."""
APART = 0.05
"""Heads further apart than this share of the larger are not of one curve. Two traces of one curve are merged."""


def heads_differ(flow: Floats, head: Floats, other_flow: Floats, other_head: Floats) -> bool:
    """Whether two sets of points are different curves where they overlap. The first is by rising flow."""
    misses = np.abs(other_head - np.interp(other_flow, flow, head, left=np.nan, right=np.nan))
    misses = misses[~np.isnan(misses)]
    return len(misses) > 1 and bool(np.median(misses) > APART * np.abs(head).max())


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
