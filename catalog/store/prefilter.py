"""Which curve sets could meet a duty, judged by their envelopes. One formula serves SQL and arrays alike."""

import dataclasses
import functools
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...core.arrays import Bools, Ints
from ..curves.envelope import Envelopes
from ..curves.trim_laws import LAWS

NEAR_MISSES = 150
"""How many of the nearest curve sets outside the bounds are kept too, to be shown as near misses."""
_SLACK = 1.02
"""Envelopes are sampled from the curves, so the bounds are widened by this factor."""
_FLOW_EXPONENT = max(law.flow_exponent for law in LAWS.values())
_HEAD_EXPONENT = max(law.head_exponent for law in LAWS.values())
"""The most that a trim takes off, so that the bounds hold under every trim law."""


@dataclasses.dataclass(frozen=True)
class DutyBounds:
    """Bounds on what one pump that passes must do, in terms of its curve on water. 0 and 1e30 leave a side open."""

    min_flow: float
    max_flow: float
    min_head: float
    max_head: float
    min_bep_fraction: float
    max_bep_fraction: float
    frequency: float | None
    min_trim_ratio: float
    min_speed_ratio: float
    near_misses: int = NEAR_MISSES

    def gap(self, envelope: Any, greatest: Callable[..., Any], otherwise: Callable[[Any, float], Any]) -> Any:
        """The factor by which an envelope misses the bounds: at most 1 where it meets them, or where it is unknown."""
        fastest = otherwise(self.frequency / envelope.frequency, 1.0) if self.frequency else 1.0
        slowest, trim = fastest * self.min_speed_ratio, otherwise(envelope.trim_floor, self.min_trim_ratio)
        flow_factor, head_factor = slowest * trim**_FLOW_EXPONENT, slowest * slowest * trim**_HEAD_EXPONENT
        return greatest(
            self.min_flow / (envelope.flow_max * fastest),
            envelope.flow_min * flow_factor / self.max_flow,
            self.min_head / (envelope.head_max * envelope.max_stages * fastest * fastest),
            envelope.head_min * head_factor / self.max_head,
            self.min_flow / (envelope.bep_max * fastest * self.max_bep_fraction),
            envelope.bep_min * flow_factor * self.min_bep_fraction / self.max_flow,
        ) * (1 / _SLACK)

    def curve_sets(self, envelopes: Envelopes, modelled: Bools, matches: Bools) -> Ints:
        """The rows of `envelopes`, among `matches`, that are within the bounds or nearest to them."""
        with np.errstate(all="ignore"):
            gap = self.gap(
                envelopes, lambda *gaps: functools.reduce(np.fmax, gaps), lambda a, b: np.where(np.isnan(a), b, a)
            )
        gap = np.where(modelled, gap * gap * gap, gap)  # a product that just misses is worth more than an estimate
        outside = gap[matches & (gap > 1)]
        limit = self.near_misses
        farthest = np.partition(outside, limit)[limit] if len(outside) > limit else np.inf
        return np.flatnonzero(matches & (gap <= farthest))

    def models_sql(self, condition: str) -> str:
        """A query for the ids of the models that have such curve sets and meet an SQL condition."""
        envelope = SimpleNamespace(**{field.name: _Sql(field.name) for field in dataclasses.fields(Envelopes)})
        gap = self.gap(envelope, lambda *gaps: _Sql.call("greatest", *gaps), lambda a, b: _Sql.call("coalesce", a, b))
        return f"""
            WITH gaps AS MATERIALIZED (
                SELECT model_id, pow({gap}, if(origin = 'modelled', 3, 1)) AS gap
                FROM envelope JOIN model ON id = model_id WHERE {condition}
            )
            SELECT DISTINCT model_id FROM gaps WHERE gap <= 1.000001 * coalesce(
                (SELECT gap FROM gaps WHERE gap > 1 ORDER BY gap LIMIT 1 OFFSET {self.near_misses}), 'infinity'::DOUBLE
            )"""


class _Sql:
    """An SQL expression that can be multiplied, divided and raised to a power."""

    def __init__(self, text: object) -> None:
        self.text: str = text.text if isinstance(text, _Sql) else text if isinstance(text, str) else f"{text:.17e}"

    @classmethod
    def call(cls, function: str, *arguments: object) -> "_Sql":
        return cls(f"{function}({', '.join(cls(argument).text for argument in arguments)})")

    def __str__(self) -> str:
        return self.text

    def __mul__(self, other: object) -> "_Sql":
        return _Sql(f"({self} * {_Sql(other)})")

    __rmul__ = __mul__

    def __pow__(self, exponent: float) -> "_Sql":
        return _Sql.call("pow", self, exponent)

    def __truediv__(self, other: object) -> "_Sql":
        return _Sql(f"({self} / {_Sql(other)})")

    def __rtruediv__(self, other: object) -> "_Sql":
        return _Sql(other) / self
