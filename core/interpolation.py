"""Linear interpolation in tables of two variables."""

import dataclasses

import numpy as np

from .arrays import Floats, Ints


@dataclasses.dataclass(frozen=True)
class Surface:
    """A table of `values[i, j]` at rising `rows[i]` and `columns[j]`. Beyond an edge it gives the value at the edge.

    >>> float(Surface(np.array([0.0, 1]), np.array([0.0, 10]), np.array([[0.0, 10], [2, 12]]))(0.5, 4.0))
    5.0
    """

    rows: Floats
    columns: Floats
    values: Floats

    def __call__(self, row: Floats | float, column: Floats | float) -> Floats:
        i, next_i, down = _locate(self.rows, row)
        j, next_j, across = _locate(self.columns, column)
        upper = self.values[i, j] * (1 - across) + self.values[i, next_j] * across
        lower = self.values[next_i, j] * (1 - across) + self.values[next_i, next_j] * across
        value: Floats = upper * (1 - down) + lower * down
        return value


def _locate(axis: Floats, at: Floats | float) -> tuple[Ints, Ints, Floats]:
    position = np.asarray(np.interp(at, axis, np.arange(len(axis))))
    index = np.fmax(position, 0).astype(np.intp)
    return index, np.minimum(index + 1, len(axis) - 1), position - index
