"""Several scales of one quantity, checked against each other. Their ratios tell a unit whose title was not read."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ....core.units import GPM, TEST_WATER_DENSITY, G, Unit, find_unit
from .panels import Axis
from .titles import time_base

AGREEMENT = 0.04  # share of the largest value; two scales agree within it, as secondary ones are drawn loosely
_MISDRAWN = 0.3  # share of the largest value; a scale that is off by less is badly drawn, by more of another thing
_TITLED, _UNTITLED = 3.0, 1.0  # votes of a scale that agrees in its title's unit, and of one that has no title
_SWAPPED, _MISTITLED = 1.6, 0.9  # votes of a scale that agrees only in another scale's unit, or in some other unit
_CHOSEN = 1.5  # times the vote, for the unit that was set; that breaks a tie, and does not outvote two scales
_UNITS_TO_GUESS, _UNITS_TO_BE_SURE = 2, 3  # among scales without titles; one ratio may fit several pairs of units
_USUAL = {
    "flow": ("m3/h", "L/min", "L/s", "gpm", "igpm", "m3/min", "L/h"),
    "length": ("m", "ft", "kPa", "bar", "psi", "MPa"),
    "power": ("kW", "hp", "W"),
    "fraction": ("%",),
}
"""The units of makers' scales, the most common first."""


def as_head(unit: Unit | None) -> Unit | None:
    """Turns a unit of pressure into one of head of cold water. Any other unit stays as it is."""
    if unit and unit.dimension == "pressure":
        return Unit(unit.symbol, "length", unit.factor / (TEST_WATER_DENSITY * G))
    return unit


def is_pressure(axis: Axis) -> bool:
    return bool(axis.unit and axis.unit.dimension == "length" and find_unit(axis.unit.symbol, "pressure"))


def mismatch(one: Axis, other: Axis) -> float:
    """The largest difference along the other scale, as a share of the largest value."""
    places = np.linspace(other.scale.low, other.scale.high, 7)
    ours, theirs = one.si(places), other.si(places)
    return float(np.abs(ours - theirs).max() / max(np.abs(ours).max(), np.abs(theirs).max(), 1e-12))


def possible_units(axis: Axis, dimension: str) -> list[Unit]:
    units = [unit for symbol in _USUAL.get(dimension, ()) if (unit := as_head(find_unit(symbol)))]
    return [unit for unit in units if may_have(axis, unit)]


def may_have(axis: Axis, unit: Unit) -> bool:
    """Whether an axis may be in this unit. A title that is half read, as "Q(/min)" is, still rules out some."""
    base = time_base(" ".join(word.text for word in axis.title)) if unit.dimension == "flow" and not axis.unit else ""
    return base in ("", unit.symbol.partition("/")[2] or "min")


def converted(scale: Axis, known: Axis) -> Axis | None:
    """A scale in the usual unit that makes it agree with a known one, if there is such a unit."""
    if scale.unit and mismatch(known, scale) < AGREEMENT:
        return scale
    units = possible_units(scale, known.unit.dimension) if known.unit else []
    readings = (dataclasses.replace(scale, name=scale.name or known.name, unit=unit) for unit in units)
    best = min(readings, key=lambda reading: mismatch(known, reading), default=None)
    return best if best and mismatch(known, best) < AGREEMENT else None


def is_misdrawn(scale: Axis, known: Axis) -> bool:
    """Whether a scale is just a bad copy of one that the curves were drawn against."""
    trusted = known.confirmed or (known.on_grid and not scale.on_grid)
    return trusted and scale.unit != known.unit and mismatch(known, scale) < _MISDRAWN and not converted(scale, known)


def reconcile(scales: Sequence[Axis], quantity: str, chosen: Unit | None) -> Axis | None:
    """The reading that most scales of flow, or of head, bear out. None if nothing tells their unit.

    `chosen` is the unit that was set. It picks among the readings, and never overrules a title or a ratio.
    """
    dimension = "flow" if quantity == "flow" else "length"
    titled = [axis for axis in scales if axis.unit]
    printed = {axis.unit: None for axis in titled if axis.unit}
    swapped = [dataclasses.replace(axis, unit=unit) for axis in titled for unit in printed if unit != axis.unit]
    starts = [*titled, *swapped] or [
        dataclasses.replace(axis, unit=unit)
        for axis in scales
        for unit in dict.fromkeys([chosen, *possible_units(axis, dimension)])
        if unit and may_have(axis, unit)
    ]
    readings = [{axis: found for axis in scales if (found := _beside(axis, start))} for start in starts]
    agreeing = max(readings, key=lambda reading: _votes(reading, chosen), default={})
    units = _units(agreeing)
    if not titled and len(units) < _UNITS_TO_GUESS and chosen not in units:
        return None
    sound = [found for axis, found in agreeing.items() if not _is_mistitled(axis, found)]
    sound = sound or list(agreeing.values())
    # "gpm" is written for imperial gallons too, so any other unit is the surer one.
    firsts = [axis for axis in sound if axis is next(each for each in sound if each.unit == axis.unit)]
    best = min(firsts, key=lambda axis: (not axis.on_grid, axis.unit is not None and axis.unit.factor == GPM))
    best = dataclasses.replace(best, name=quantity, confirmed=best.confirmed or len({a.unit for a in sound}) > 1)
    against = [a for a in titled if (a not in agreeing or _is_mistitled(a, agreeing[a])) and not is_misdrawn(a, best)]
    cure = f"Check it, and give --set {quantity}_unit=UNIT."
    if against and len(sound) <= len(against) and chosen not in {axis.unit for axis in sound}:
        symbols = " and ".join({axis.unit.symbol: None for axis in (best, *against) if axis.unit})
        return doubted(best, f"Its {quantity} scales in {symbols} disagree. {cure}")
    if not any(axis.on_grid for axis in agreeing) and any(axis.on_grid for axis in scales) and chosen not in units:
        return doubted(best, f"Its {quantity} scale disagrees with the one that the grid follows. {cure}")
    if not titled and chosen not in units and len(units) < _UNITS_TO_BE_SURE:
        return doubted(best, f"The unit of its {quantity} axis is guessed from a second scale. {cure}")
    return best if best.confirmed else retitled(best, [axis for axis in scales if axis not in agreeing])


def retitled(axis: Axis, others: Sequence[Axis]) -> Axis:
    """Moves a title between two scales to the untitled one, if the first then repeats that one in another unit."""
    for other in (other for other in others if not other.unit and other.name in ("", axis.name)):
        named = dataclasses.replace(other, name=axis.name, unit=axis.unit)
        again = converted(dataclasses.replace(axis, unit=None, title=()), named)
        if again and again.unit != axis.unit and not is_pressure(again) and not converted(other, axis):
            return doubted(named, "Its axis has two scales and one title, which may be that of either.")
    return axis


def doubted(axis: Axis, doubt: str) -> Axis:
    return dataclasses.replace(axis, doubt=axis.doubt or doubt, confirmed=False)


def _beside(axis: Axis, start: Axis) -> Axis | None:
    return start if axis.scale is start.scale else converted(axis, start)


def _units(reading: dict[Axis, Axis]) -> set[Unit | None]:
    return {found.unit for found in reading.values()}


def _is_mistitled(axis: Axis, found: Axis) -> bool:
    if not axis.unit or not found.unit or axis.unit == found.unit:
        return False
    return not (axis.unit.factor == GPM and found.unit.symbol == "igpm")


def _votes(reading: dict[Axis, Axis], chosen: Unit | None) -> tuple[float, bool, float]:
    """How well the scales bear out a reading. Equal votes go to the reading on the grid, and then to the best fit."""
    votes = dict.fromkeys(_units(reading), 0.0)
    for axis, found in reading.items():
        mistitled = _SWAPPED if any(other.unit == found.unit for other in reading) else _MISTITLED
        vote = mistitled if _is_mistitled(axis, found) else _TITLED if axis.unit else _UNTITLED
        votes[found.unit] = max(votes[found.unit], vote * (_CHOSEN if found.unit == chosen else 1))
    first, *rest = reading.values()
    on_grid = any(axis.on_grid and not _is_mistitled(axis, found) for axis, found in reading.items())
    return sum(votes.values()), on_grid, -round(sum(mismatch(first, other) for other in rest), 3)
