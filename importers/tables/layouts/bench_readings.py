"""The readings of one run on a test bench, from its columns, the settings or its titles."""

from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ...job import Job
from ..grids.grid import Grid
from ..raw.measures import Measures
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles
from .columns import Column
from .duplicate_columns import best_of


class Readings:
    """`used` gathers the positions of the columns that were asked for."""

    def __init__(self, columns: Sequence[Column], body: Grid, titles: Titles, job: Job) -> None:
        self.columns, self.body, self.job = columns, body, job
        self.draft = RawTable.of(body, {}, {}, titles)
        self.measures = Measures(self.draft, job)
        self.names = {column.name for column in columns}
        self.used: set[int] = set()

    def field(self, name: str) -> Field | None:
        rivals = [column for column in self.columns if column.name == name]
        if not rivals:
            return None
        # Of one reading in several units the first is the raw one, and the conversions are not always right.
        best = best_of(rivals if name == "flow" else rivals[:1], self.body, self.job, self.used)
        self.used.add(best.index)
        return Field(best.text, best.label.header, self.body.cells[:, best.index])

    def get(self, name: str) -> Floats | None:
        """A column in SI, or a setting or a title, for every row. What is written once holds for all."""
        if field := self.field(name):
            values = self.measures(name, field)
            known = values[~np.isnan(values)]
            if len(known):
                return np.full(len(values), known[0]) if len(known) == 1 and name != "flow" else values
        text = self.job.settings.get(name) or self.draft.titles.facts.get(name)
        return np.full(len(self.body), self.measures.constant(name, text)) if text else None

    def warn(self, code: str, message: str) -> None:
        self.job.log.warn(self.body.place, code, message)

    def require_positive(self, name: str, values: Floats) -> None:
        if (bad := values <= 0).any():
            raise InputError(self.body.at(int(bad.argmax())), f"the {name} must be above zero. Correct it.")

    def note(self, note: str) -> None:
        self.job.log.note(self.body.place, note)
