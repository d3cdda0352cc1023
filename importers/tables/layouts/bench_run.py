"""The readings of one run on a test bench, from its columns, the settings or its titles."""

from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ...context import ImportContext
from ..grids.grid import Grid
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles
from ..raw.unit_converter import UnitConverter
from .columns import GridColumn
from .duplicate_columns import best_column


class BenchRun:
    """One run on a test bench. `used` gathers the positions of the columns that were asked for."""

    def __init__(self, columns: Sequence[GridColumn], body: Grid, titles: Titles, context: ImportContext) -> None:
        self.columns, self.body, self.context = columns, body, context
        self.raw = RawTable.of(body, {}, {}, titles)
        self.converter = UnitConverter(self.raw, context)
        self.names = {column.name for column in columns}
        self.used: set[int] = set()

    def field(self, name: str) -> Field | None:
        rivals = [column for column in self.columns if column.name == name]
        if not rivals:
            return None
        # Of one reading in several units the first is the raw one, and the conversions are not always right.
        best = best_column(rivals if name == "flow" else rivals[:1], self.body, self.context, self.used)
        self.used.add(best.index)
        return Field(best.text, best.label.header, self.body.cells[:, best.index])

    def get(self, name: str) -> Floats | None:
        """A column in SI, or a setting or a title, for every row. What is written once holds for all."""
        if field := self.field(name):
            values = self.converter(name, field)
            known = values[~np.isnan(values)]
            if len(known):
                return np.full(len(values), known[0]) if len(known) == 1 and name != "flow" else values
        text = self.context.settings.get(name) or self.raw.titles.facts.get(name)
        return np.full(len(self.body), self.converter.constant(name, text)) if text else None

    def warn(self, code: str, message: str) -> None:
        self.context.log.warn(self.body.place, code, message)

    def require_positive(self, name: str, values: Floats) -> None:
        if (bad := values <= 0).any():
            raise InputError(self.body.at(int(bad.argmax())), f"the {name} must be above zero. Correct it.")

    def note(self, note: str) -> None:
        self.context.log.note(self.body.place, note)
