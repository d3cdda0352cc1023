"""What a check gives for all rows at once."""

import dataclasses
from collections.abc import Callable
from enum import IntEnum

import numpy as np

from ...core.arrays import Bools, Floats, Ints
from ...core.text import Text, sentences

_SLACK = 1e-7
"""A value within this fraction of its limit is on it, so that converting units cannot fail a pump."""

# The shortfalls of failures that no figure measures. They only order the rejected pumps; see `ranking.NEAR_MISS`.
SLIGHT = 0.1
SERIOUS = 0.3
GRAVE = 0.5


class Status(IntEnum):
    """From best to worst. A check that does not apply to a row is absent."""

    ABSENT = 0
    PASS = 1
    UNKNOWN = 2
    WARN = 3
    FAIL = 4


@dataclasses.dataclass(frozen=True)
class Verdict:
    """The outcome of one check for all rows, in SI units of a `kind` from `core.display.KINDS`.

    `message(row, status)` is called only for the rows that are shown.
    """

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
        """Fails outside the limits. It is unknown where a figure is NaN, or the value is not `complete` but a bound."""
        low, high = (np.full(value.shape, np.nan if limit is None else limit) for limit in (minimum, maximum))
        missing = np.isnan(value + (0 if minimum is None else low) + (0 if maximum is None else high))
        fails = (value < low - _SLACK * np.abs(low)) | (value > high + _SLACK * np.abs(high))
        status = np.where(fails, Status.FAIL, np.where(~missing & complete, Status.PASS, Status.UNKNOWN))
        return cls(kind, value, low, high, status, message)

    def at_least(self, status: Status, where: Bools) -> "Verdict":
        """No better than `status` in these rows."""
        return dataclasses.replace(self, status=np.where(where, np.maximum(self.status, status), self.status))

    def set(self, status: Status, where: Bools) -> "Verdict":
        return dataclasses.replace(self, status=np.where(where, status, self.status))

    def warning_only(self) -> "Verdict":
        """Warns where it would fail."""
        return self.set(Status.WARN, self.status == Status.FAIL)

    def only(self, where: Bools) -> "Verdict":
        """Leaves the check out of all other rows."""
        return self.set(Status.ABSENT, ~where)

    def withheld(self, where: Bools, reason: str) -> "Verdict":
        """Unknown in these rows, whatever the figures say."""
        return dataclasses.replace(
            self.set(Status.UNKNOWN, where),
            value=np.where(where, np.nan, self.value),
            message=lambda row, status: reason if where[row] else self.message(row, status),
        )

    def noted(self, where: Bools, remark: str) -> "Verdict":
        """With one more sentence in these rows."""
        return dataclasses.replace(
            self, message=lambda row, status: sentences(self.message(row, status), remark if where[row] else None)
        )

    def under_input_power(self, ceiling: Floats, where: Bools | bool = True) -> "Verdict":
        """Passes a shaft power that is unknown, where the input power gives it a `ceiling` within the limit."""
        proved = (self.status == Status.UNKNOWN) & (ceiling <= self.maximum) & where

        def message(row: int, status: Status) -> str:
            if not proved[row]:
                return self.message(row, status)
            return Text(
                "Its published input power shows that it needs less than {ceiling:power}; the limit is {limit:power}.",
                ceiling=ceiling[row],
                limit=self.maximum[row],
            )

        return dataclasses.replace(self.set(Status.PASS, proved), message=message)

    @property
    def shortfall(self) -> Floats:
        """For a failure, roughly the fraction by which it fails; else 0."""
        fraction = self.distance
        if fraction is None:
            fraction = np.fmax(
                (self.minimum - self.value) / np.abs(self.minimum), (self.value - self.maximum) / np.abs(self.maximum)
            )
            fraction = np.where(fraction > 0, np.minimum(fraction, GRAVE), GRAVE)
        return np.where(self.status == Status.FAIL, fraction, 0.0)
