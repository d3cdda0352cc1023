"""Seeded ways to spoil a sound pump, and to make it coarser without spoiling it."""

import dataclasses
from collections.abc import Callable

import numpy as np

from pumpsel.catalog.records import Points, Quantity

HEAD, EFFICIENCY, POWER, NPSHR, *_ = Quantity
Random = np.random.Generator
Change = Callable[[Points, Random], Points | None]
"""Gives None for a pump that lacks what the change needs."""


@dataclasses.dataclass(frozen=True)
class Fault:
    name: str
    change: Change
    codes: tuple[str, ...]
    """The findings that count as having seen it."""


def _has(points: Points, *quantities: Quantity) -> bool:
    return all((points.quantity == quantity).any() for quantity in quantities)


def _trims(points: Points) -> np.ndarray:
    """The diameters of a pump that has one speed and one stage count."""
    heads = points.take(points.quantity == HEAD)
    simple = len(np.unique(heads.speed)) == 1 and len(np.unique(heads.stages)) == 1
    return np.unique(heads.diameter) if simple else np.empty(0)


def _times(points: Points, column: str, rows: np.ndarray | bool, factor: float) -> Points:
    return dataclasses.replace(points, **{column: getattr(points, column) * np.where(rows, factor, 1.0)})


def scaled(quantity: Quantity, factor: float, *needs: Quantity) -> Change:
    return lambda p, _: _times(p, "value", p.quantity == quantity, factor) if _has(p, quantity, *needs) else None


def rekeyed(column: str, factor: float, *needs: Quantity) -> Change:
    return lambda p, _: _times(p, column, True, factor) if _has(p, *needs) and np.isfinite(p.diameter).any() else None


def heads_only(change: Change) -> Change:
    return lambda p, random: change(p.take(p.quantity == HEAD), random) if np.isfinite(p.diameter).any() else None


def one_point(factor: float) -> Change:
    """An inner point of one curve, of at least half the curve's largest value."""

    def change(points: Points, random: Random) -> Points | None:
        points, starts = points.by_curve()
        counts = np.diff(starts, append=len(points))
        fit = (points.value > 0.5 * np.maximum.reduceat(points.value, starts).repeat(counts)) & (
            counts.repeat(counts) > 4
        )
        fit[starts] = fit[starts - 1] = False
        rows = np.flatnonzero(fit)
        return _times(points, "value", np.arange(len(points)) == random.choice(rows), factor) if len(rows) else None

    return change


def one_trim(factor: float) -> Change:
    def change(points: Points, random: Random) -> Points | None:
        trims = _trims(points)
        return _times(points, "value", points.diameter == random.choice(trims), factor) if len(trims) > 1 else None

    return heads_only(change)


def _neighbours(points: Points, random: Random) -> tuple[float, float] | None:
    trims = _trims(points)
    pairs = np.flatnonzero(trims[1:] > 1.03 * trims[:-1])
    at = random.choice(pairs) if len(pairs) else None
    return None if at is None else (trims[at], trims[at + 1])


def swapped_trims(points: Points, random: Random) -> Points | None:
    if (pair := _neighbours(points, random)) is None:
        return None
    return dataclasses.replace(
        points, diameter=np.where(np.isin(points.diameter, pair), sum(pair) - points.diameter, points.diameter)
    )


def merged_trims(points: Points, random: Random) -> Points | None:
    if (pair := _neighbours(points, random)) is None:
        return None
    return dataclasses.replace(points, diameter=np.where(points.diameter == pair[0], pair[1], points.diameter))


def crossing_trim(points: Points, random: Random) -> Points | None:
    """A trim tilted so that it ends a tenth above the next larger one."""
    if (pair := _neighbours(points, random)) is None:
        return None
    points, _ = points.by_curve()
    small, large = (points.diameter == diameter for diameter in pair)
    flow = points.flow[small]
    lift = 1.1 * np.interp(flow[-1], points.flow[large], points.value[large]) - points.value[small][-1]
    value = points.value.copy()
    value[small] += lift * (flow - flow[0]) / (flow[-1] - flow[0])
    return dataclasses.replace(points, value=value)


def axis_from_zero(share: float) -> Change:
    """A head axis that begins at a share of its top, traced as if it began at 0."""

    def change(points: Points, _: Random) -> Points | None:
        top = 1.05 * points.value.max()
        if len(_trims(points)) < 2 or points.value.min() < share * top:
            return None
        return dataclasses.replace(points, value=(points.value - share * top) / (1 - share))

    return heads_only(change)


def swapped_axes(points: Points, _: Random) -> Points:
    heads = points.take(points.quantity == HEAD)
    return dataclasses.replace(heads, flow=heads.value / 3600, value=np.maximum(heads.flow, 0) * 3600)


def npshr_in_litres(points: Points, _: Random) -> Points | None:
    return _times(points, "flow", points.quantity == NPSHR, 1 / 3.6) if _has(points, NPSHR) else None


def without(quantity: Quantity, change: Change) -> Change:
    return lambda p, random: change(p.take(p.quantity != quantity), random)


_BALANCE, _ALL = ("power-balance",), (POWER, EFFICIENCY)
_EFFICIENCY = ("efficiency-too-high", "efficiency-too-low")
_TRIMS = ("trims-cross", "shutoff-scaling")
FAULTS = (
    Fault("Heads in m labelled ft", scaled(HEAD, 0.3048, *_ALL), _BALANCE),
    Fault("Heads in ft labelled m", scaled(HEAD, 1 / 0.3048, *_ALL), _BALANCE),
    Fault("Power in cv labelled kW", scaled(POWER, 1.36, *_ALL), _BALANCE),
    Fault("Power in kW labelled hp", scaled(POWER, 0.7457, *_ALL), _BALANCE),
    Fault("Power ten times too high", scaled(POWER, 10, *_ALL), _BALANCE),
    Fault("Electrical power, motor of 85 %", scaled(POWER, 1 / 0.85, *_ALL), _BALANCE),
    Fault("Flows in L/s labelled m³/h", rekeyed("flow", 1 / 3.6, *_ALL), _BALANCE),
    Fault("No efficiency; heads in m labelled ft", without(EFFICIENCY, scaled(HEAD, 0.3048, POWER)), _EFFICIENCY),
    Fault("No efficiency; power in kW labelled hp", without(EFFICIENCY, scaled(POWER, 0.7457)), _EFFICIENCY),
    Fault("No efficiency; power in cv labelled kW", without(EFFICIENCY, scaled(POWER, 1.36)), _EFFICIENCY),
    Fault("No power; efficiency half as high again", without(POWER, scaled(EFFICIENCY, 1.5)), _EFFICIENCY),
    Fault("No power; efficiency a tenth", without(POWER, scaled(EFFICIENCY, 0.1)), _EFFICIENCY),
    Fault("Heads only, in ft labelled m", heads_only(scaled(HEAD, 1 / 0.3048)), ("head-too-high",)),
    Fault("Heads only, in m labelled ft", heads_only(scaled(HEAD, 0.3048)), ("head-too-low",)),
    Fault("Heads only, ten times too low", heads_only(scaled(HEAD, 0.1)), ("head-too-low",)),
    Fault("Heads only, at half the true speed", heads_only(rekeyed("speed", 0.5)), ("head-too-high",)),
    Fault("Heads only, at twice the true speed", heads_only(rekeyed("speed", 2)), ("head-too-low",)),
    Fault("Heads only, L/min labelled m³/h", heads_only(rekeyed("flow", 1000 / 60)), ("flow-too-high",)),
    Fault("Flow and head swapped", heads_only(swapped_axes), ("axes-swapped",)),
    Fault("Head axis from 0 that begins at 20 %", axis_from_zero(0.2), ("shutoff-scaling",)),
    Fault("Head axis from 0 that begins at 30 %", axis_from_zero(0.3), ("shutoff-scaling",)),
    Fault("One trim ten times too high", one_trim(10), _TRIMS),
    Fault("One trim 15 % too low", one_trim(0.85), _TRIMS),
    Fault("Two trims' diameters swapped", heads_only(swapped_trims), ("trims-cross",)),
    Fault("A trim that crosses the next", heads_only(crossing_trim), ("trims-cross", "head-rises")),
    Fault("Two trims under one diameter", heads_only(merged_trims), ("poor-fit", "outlier")),
    Fault("One point negative", one_point(-1), ("negative-value",)),
    Fault("One point ten times too high", one_point(10), ("outlier",)),
    Fault("One point a tenth", one_point(0.1), ("outlier",)),
    Fault("One point 20 % too high", one_point(1.2), ("outlier",)),
    Fault("NPSHr against L/s labelled m³/h", npshr_in_litres, ("flow-range",)),
    Fault("NPSHr a tenth", scaled(NPSHR, 0.1), ("npshr-implausible",)),
)


def thinned(points: Points, random: Random) -> Points:
    """Five to nine points a curve, ends included, as a printed table has them."""
    points, starts = points.by_curve()
    ends = np.append(starts[1:], len(points)) - 1
    rows = [np.linspace(start, end, random.integers(5, 10)) for start, end in zip(starts, ends, strict=True)]
    return points.take(np.unique(np.rint(np.concatenate(rows)).astype(int)))


def shaky(points: Points, random: Random, share: float = 0.005) -> Points:
    """Normal noise on both axes, as a share of each axis's length: two pixels in 400. Each speed has its chart."""

    def shaken(values: np.ndarray, axis: np.ndarray) -> np.ndarray:
        length = np.zeros(axis.max() + 1)
        np.maximum.at(length, axis, values)
        return values + share * length[axis] * random.standard_normal(len(values))

    chart = np.unique(points.speed, return_inverse=True)[1]
    value = shaken(points.value, (NPSHR + 1) * chart + points.quantity)
    return dataclasses.replace(points, flow=shaken(points.flow, chart), value=value)


def starting_late(points: Points, random: Random) -> Points:
    """Without the flows below 20 to 55 % of each trim's last."""
    points, starts = points.by_curve()
    last = np.maximum.reduceat(points.flow, starts).repeat(np.diff(starts, append=len(points)))
    return points.take(points.flow >= random.uniform(0.2, 0.55) * last)


HARMLESS: dict[str, Change] = {
    "Thinned to 5–9 points a curve": thinned,
    "Noise of 0.5 % of each axis": shaky,
    "Thinned, with that noise": lambda points, random: shaky(thinned(points, random), random),
    "Starting late": starting_late,
    "Heads only, thinned and starting late": lambda p, random: thinned(
        starting_late(p.take(p.quantity == HEAD), random), random
    ),
}
