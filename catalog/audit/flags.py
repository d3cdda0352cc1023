"""From verdicts on many curves to one finding per model and code."""

import dataclasses
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.arrays import Bools, Floats, Ints, run_starts
from ...core.text import Text, sentences
from ..records import EFFICIENCIES, POWERS

WARNING, ERROR = 1, 2


@dataclasses.dataclass(frozen=True)
class Flags:
    """One rule's verdict on each row of some table. `describe` words the finding for a row."""

    code: str
    model: Ints
    level: Ints
    size: Floats
    """Among a model's rows of one level, the largest is the one reported."""
    describe: Callable[[int], str]

    def worst(self, skipped: Bools) -> list[tuple[int, int, str]]:
        """Model, level and message, for each flagged model that is not `skipped`."""
        rows = np.flatnonzero((self.level > 0) & ~skipped[self.model])
        rows = rows[np.lexsort((-self.size[rows], -self.level[rows], self.model[rows]))]
        first = np.flatnonzero(run_starts(self.model[rows]))
        others = np.diff(first, append=len(rows)) - 1
        return [
            (int(self.model[row]), int(self.level[row]), sentences(self.describe(row), _others(count)))
            for row, count in zip(rows[first].tolist(), others.tolist(), strict=True)
        ]


def _others(count: int) -> str | None:
    return Text("Like cases in this model: {count} more.", count=count) if count else None


class Thresholds(NamedTuple):
    """The values of a figure beyond which it is a warning, and beyond which it is an error."""

    warning: float
    error: float

    def above(self, values: Floats) -> Ints:
        return grade(values > self.warning, values > self.error)

    def below(self, values: Floats) -> Ints:
        return grade(values < self.warning, values < self.error)


def grade(warning: Bools, error: Bools) -> Ints:
    return np.where(error, ERROR, np.where(warning, WARNING, 0))


def factor_off(ratio: Floats) -> Floats:
    """How many times too large or too small: 2 for both 2 and 1/2."""
    return np.maximum(ratio, 1 / ratio)


def curve_name(quantity: int, speed: float, stages: float, diameter: float) -> Text:
    """Such as "head curve (160.0 mm, 2900 rpm)"."""
    keys = [
        Text("{diameter:diameter}", diameter=diameter) if math.isfinite(diameter) else None,
        Text("{stages:.0f} stages", stages=stages) if stages > 1 else None,
        Text("{speed:speed}", speed=speed) if math.isfinite(speed) else None,
    ]
    given = {f"k{number}": key for number, key in enumerate(keys) if key}
    if not given:
        return _CURVES[quantity]
    listed = Text(", ".join(f"{{{name}}}" for name in given), **given)
    return Text("{curve} ({keys})", curve=_CURVES[quantity], keys=listed)


def value_of(quantity: int, value: float) -> Text:
    if quantity in EFFICIENCIES:
        return Text("{value:efficiency}", value=value)
    return Text("{value:power}" if quantity in POWERS else "{value:head}", value=value)


_CURVES = (
    Text("head curve"),
    Text("efficiency curve"),
    Text("power curve"),
    Text("NPSHr curve"),
    Text("input power curve"),
    Text("overall efficiency curve"),
)
