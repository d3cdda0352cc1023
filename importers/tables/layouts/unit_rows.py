"""One quantity that a table gives in several units, as a row of m³/h over one of l/min."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.units import Unit, find_unit
from ..raw.unit_converter import depends_on_density, factor_to_si

_USUAL = {"flow": ("m3/h", "L/min", "L/s", "L/h", "gpm", "igpm"), "head": ("m", "ft", "psi")}
_AGREE = 0.035  # makers convert with round factors, such as 10 m to the bar
_ROUND_FACTOR = 0.005  # and print three digits only
_ROUNDING = 0.6  # steps of a last digit: half a step, and a margin for figures that were rounded twice
_MOSTLY = 0.7  # of the figures of two rows agree, if the others are slips
UNSTATED = Unit("", "", 1.0)
"""Stands for a unit that a table does not give."""


class Series(NamedTuple):
    """`source` counts which of several rows the values were taken from."""

    values: Floats
    unit: Unit
    source: int = 0


def head_ratio(one: Unit, other: Unit) -> float:
    return factor_to_si("head", one) / factor_to_si("head", other)


def last_digit(values: Floats) -> float:
    """What one step in the last digit of some figures is worth."""
    given = values[np.isfinite(values)]
    return next((step for step in (1, 0.1, 0.01) if np.allclose(given / step, np.round(given / step))), 0.001)


def ratio(one: Floats, other: Floats) -> float:
    """The factor from one row to another, if they are in proportion but for rounding and a few slips; else NaN."""
    both = (one > 0) & (other > 0)
    if both.sum() < 2:
        return np.nan
    one, other = one[both], other[both]
    factor = float(np.median((other / one)[one >= np.median(one)]))
    return factor if (~_differs(one, other, factor)).mean() >= _MOSTLY else np.nan


def _differs(one: Floats, other: Floats, factor: float) -> Bools:
    rounding = _ROUNDING * (last_digit(other) + factor * last_digit(one))
    return np.asarray(np.abs(one * factor - other) > _AGREE * other + rounding)


def _original_row(name: str, rows: Sequence[Floats], units: Sequence[Unit]) -> int:
    """Which row the others were converted from: the coarsest that gives them all back."""
    sizes = [factor_to_si(name, unit) for unit in units]

    def misfit(at: int) -> tuple[bool, int, float]:
        off = [
            np.abs(rows[at] * sizes[at] / size - row) > _ROUNDING * last_digit(row) + _ROUND_FACTOR * row
            for row, size in zip(rows, sizes, strict=True)
        ]
        return depends_on_density(units[at]), int(np.sum(off)), -last_digit(rows[at]) * sizes[at]

    return min(range(len(rows)), key=misfit)


def one_series(
    name: str, rows: Sequence[Floats], stated: Sequence[Sequence[Unit]], pool: Sequence[Unit]
) -> Series | None:
    """The original of some rows, with its gaps filled from the others, and blank where they contradict it.

    `stated` has the unit beside each row, if any, and `pool` those that are named about the table. None if the units
    are in doubt.
    """
    if not (units := _units(name, rows, stated, pool)):
        return None
    best, sizes = _original_row(name, rows, units), [factor_to_si(name, unit) for unit in units]
    against = sum(_differs(rows[best], row, ratio(rows[best], row)).astype(int) for row in rows)
    values = np.where(against >= max(len(rows) - 1, 1), np.nan, rows[best])
    for row, own in zip(rows[::-1], sizes[::-1], strict=True):
        values = np.where(np.isnan(rows[best]) & np.isfinite(row), row * own / sizes[best], values)
    return Series(values, units[best], best)


def _units(
    name: str, rows: Sequence[Floats], stated: Sequence[Sequence[Unit]], pool: Sequence[Unit]
) -> tuple[Unit, ...]:
    """The rows' proportions find or check their units. One beside its row counts twice as much as one of the pool."""
    usual = filter(None, map(find_unit, _USUAL[name]))
    size = {unit: factor_to_si(name, unit) for unit in (*(unit for own in stated for unit in own), *pool, *usual)}
    factors, scores = [1.0, *(ratio(rows[0], row) for row in rows[1:])], dict[tuple[Unit, ...], float]()
    for first in size:
        units = (first, *(min(size, key=lambda unit: abs(np.log(size[first] / size[unit] / f))) for f in factors[1:]))
        off = np.max([abs(size[first] / size[unit] / f - 1) for unit, f in zip(units, factors, strict=True)])
        agree = [_is_same(own[-1], unit, name, len(rows)) for own, unit in zip(stated, units, strict=True) if own]
        if off < 2 * _AGREE and (all(agree) or sum(agree) > 1):
            exact = len(rows) > 1 and off < _AGREE / 2
            scores[units] = 2 * sum(agree) + sum(unit in pool for unit in units) + exact / 2
    best = [units for units, score in scores.items() if score == max(scores.values()) > 0]
    return best[0] if best and all(_is_same(units[0], best[0][0], name) for units in best) else ()


def _is_same(stated: Unit, found: Unit, name: str, rows: int = 1) -> bool:
    """A second row shows which gallon a bare "gpm" means."""
    gallons = rows > 1 and stated.symbol == "gpm" and found is find_unit("igpm")
    return gallons or abs(factor_to_si(name, stated) / factor_to_si(name, found) - 1) < _AGREE


def rising_runs(values: Floats, recognised: bool) -> list[list[int]]:
    """The places of figures that rise. A lone one that breaks the order is passed over."""
    runs: list[list[int]] = [[]]
    for at, value in enumerate(values):
        run = runs[-1]
        if run and value <= values[run[-1]]:
            following = values[at + 1] if at + 1 < len(values) and len(run) > 2 - recognised else -np.inf
            if following > values[run[-1]]:
                continue
            if following > value > values[run[-2:][0]]:
                run.pop()
            else:
                runs.append([])
        runs[-1].append(at)
    return runs


def in_order(values: Floats, trend: float) -> Floats:
    """A top row without the figures that break its order, which are misread or misprinted."""
    given = np.flatnonzero(np.isfinite(values))
    order = given[max(rising_runs(trend * values[given], True), key=len)]
    return np.where(np.isin(np.arange(len(values)), order), values, np.nan)
