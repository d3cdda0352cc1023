"""Array types, and tables made of equally long arrays."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Self, TypeAlias, dataclass_transform

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Strings: TypeAlias = NDArray[np.object_]
_PART_ROWS = 8192


@dataclass_transform(frozen_default=True, eq_default=False)
class Columns:
    """A table held by column. The last axis of every array is the row, so that grids broadcast against rows.

    Every subclass is a frozen dataclass. Arrays have no use for its `==` or its `repr`, which would slow start-up.
    """

    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[Any]]]

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(cls, frozen=True, eq=False, repr=False)

    def take(self, rows: Ints | Bools) -> Self:
        """The given rows. Fields that are no columns are kept as they are."""
        index: Any = np.flatnonzero(rows) if rows.dtype == bool else rows
        return type(self)(*(_take(getattr(self, name), index) for name in self.__dataclass_fields__))

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The rows of all parts, for a table whose fields are all arrays."""
        return cls(*(np.hstack([getattr(part, name) for part in parts]) for name in cls.__dataclass_fields__))


def _take(value: Any, rows: Ints) -> Any:
    if isinstance(value, np.ndarray):
        return value.take(rows, axis=-1)
    return value.take(rows) if isinstance(value, Columns) else value


def in_parts(function: Callable[[Ints], Floats], rows: Ints) -> Floats:
    """`function(rows)`, worked out a few rows at a time, so that its grids stay small."""
    return np.concatenate([function(part) for part in np.array_split(rows, 1 + len(rows) // _PART_ROWS)], axis=-1)


def run_starts(*keys: NDArray[Any]) -> Bools:
    """True at each row whose keys differ from the row before. NaN equals NaN.

    >>> run_starts(np.array([1, 1, 2]), np.array([np.nan, np.nan, np.nan])).tolist()
    [True, False, True]
    """
    starts = np.zeros(len(keys[0]), dtype=bool)
    starts[:1] = True
    for key in keys:
        starts[1:] |= (key[1:] != key[:-1]) & ((key[1:] == key[1:]) | (key[:-1] == key[:-1]))
    return starts


def highest_after(values: Floats) -> Floats:
    """For each value, the highest of those that follow it.

    >>> highest_after(np.array([3.0, 1.0, 2.0])).tolist()
    [2.0, 2.0, -inf]
    """
    return np.append(np.maximum.accumulate(values[::-1])[-2::-1], -np.inf)


def in_all(conditions: Bools) -> Bools:
    """For each column of a grid, whether it holds in every row."""
    return np.asarray(conditions.all(axis=0))


def pick(grid: NDArray[Any], index: Ints) -> NDArray[Any]:
    """From each column of a grid, the value in the row that `index` names."""
    return grid[index, np.arange(grid.shape[-1])]
