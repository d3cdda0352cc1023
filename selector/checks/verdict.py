"""What a check gives for all rows at once."""

import dataclasses
from collections.abc import Callable
from enum import IntEnum

import numpy as np

from ...core.arrays import Bools, Floats, Ints

_SLACK = 1e-7
_FAR = 0.5
"""The miss of a failure that has no figure."""


class Status(IntEnum):
    ABSENT = 0
    PASS = 1
    UNKNOWN = 2
    WARN = 3
    FAIL = 4


@dataclasses.dataclass(frozen=True)
class Verdict:
    """`kind` is a key of `core.display.KINDS`. `say(row, status)` is called only for the rows that are shown."""

    kind: str | None
    value: Floats
    minimum: Floats
    maximum: Floats
    status: Ints
    message: Callable[[int, Status], str]
    distance: Floats | None = None
    """How far a failure is from passing, where the value and its limits do not tell."""

    @classmethod
    def within(
        cls,
        kind: str | None,
        value: Floats,
        message: Callable[[int, Status], str],
        *,
        minimum: Floats | float | None = None,
        maximum: Floats | float | None = None,
        complete: Bools | bool = True,
    ) -> "Verdict":
        """Fails outside the limits. Unknown where a figure is NaN, or where the value is only a bound."""
        low, high = (np.full(value.shape, np.nan if limit is None else limit) for limit in (minimum, maximum))
        unknown = np.isnan(value + (0 if minimum is None else low) + (0 if maximum is None else high)) | ~np.array(
            complete
        )
        fails = (value < low - _SLACK * np.abs(low)) | (value > high + _SLACK * np.abs(high))
        return cls(
            kind,
            value,
            low,
            high,
            np.where(fails, Status.FAIL, np.where(unknown, Status.UNKNOWN, Status.PASS)),
            message,
        )

    def at_least(self, status: Status, where: Bools) -> "Verdict":
        """No better than `status` in these rows."""
        return dataclasses.replace(self, status=np.where(where, np.maximum(self.status, status), self.status))

    def set(self, status: Status, where: Bools) -> "Verdict":
        return dataclasses.replace(self, status=np.where(where, status, self.status))

    def only(self, where: Bools) -> "Verdict":
        return self.set(Status.ABSENT, ~where)

    def withheld(self, where: Bools, reason: str) -> "Verdict":
        """Unknown in these rows, whatever the figures say."""
        return dataclasses.replace(
            self.set(Status.UNKNOWN, where),
            value=np.where(where, np.nan, self.value),
            message=lambda row, status: reason if where[row] else self.message(row, status),
        )

    @property
    def shortfall(self) -> Floats:
        """For a failure, roughly the share by which it fails; else 0."""
        fraction = self.distance
        if fraction is None:
            fraction = np.fmax(
                (self.minimum - self.value) / np.abs(self.minimum), (self.value - self.maximum) / np.abs(self.maximum)
            )
            fraction = np.where(fraction > 0, np.minimum(fraction, _FAR), _FAR)
        return np.where(self.status == Status.FAIL, fraction, 0.0)
