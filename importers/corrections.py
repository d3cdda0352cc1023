"""A person's corrections to what is read off a chart, from a small TOML file. They outrank all other evidence.

A position is [x, y] in shares of the page as it is displayed, from its top left.
"""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError, suggest_term
from ..core.quantities import parse, parse_quantity
from ..core.units import TEST_WATER_DENSITY, G, Unit
from . import limits

MAX_CORRECTIONS = 5000
MAX_POINTS = 500
UNKNOWN = "unknown"
"""In place of a diameter, a speed or a number of stages, it takes back the one that was read."""
DIMENSIONS = {"head": ("length", "pressure"), "efficiency": ("fraction",), "power": ("power",), "npshr": ("length",)}
DIMENSIONS |= {"input_power": ("power",), "overall_efficiency": ("fraction",)}
_BUILD = ("diameter", "speed", "stages")
_KEYS = {
    "curve": ("page", "at", "points", "values", "quantity", "model", *_BUILD, "drop"),
    "axis": ("page", "quantity", "marks", "log"),
    "contour": ("page", "points", "value", "drop"),
}
TABLES = tuple(_KEYS)


@dataclasses.dataclass(frozen=True, eq=False)
class CurveCorrection:
    """Of the trace nearest to `at`, or else of a new one. `origin` names it in messages.

    `points` are places that it runs through. `values` are its flows and values in SI, which were written in `units`.
    """

    origin: str
    page: int
    at: Floats | None
    points: Floats | None = None
    values: Floats | None = None
    units: tuple[Unit, ...] = ()
    quantity: str = ""
    models: tuple[str, ...] = ()
    diameter: float | None = None
    speed: float | None = None
    stages: float | None = None
    unknown: tuple[str, ...] = ()
    drop: bool = False


@dataclasses.dataclass(frozen=True, eq=False)
class AxisCorrection:
    """A scale that has `values` in `unit` at `places`."""

    origin: str
    page: int
    quantity: str
    places: Floats
    values: Floats
    unit: Unit
    log: bool = False


@dataclasses.dataclass(frozen=True, eq=False)
class ContourCorrection:
    """An efficiency or NPSHr in SI, wherever a line through `places` meets a head curve. One place is a mark on one.

    Without a `quantity`, it only takes away the figures that were read there.
    """

    origin: str
    page: int
    places: Floats
    quantity: str = ""
    value: float = 0.0


Correction = CurveCorrection | AxisCorrection | ContourCorrection


def read_corrections(tables: Mapping[str, Any], file: str) -> tuple[Correction, ...]:
    found: list[Correction] = []
    readers: dict[str, Callable[..., Correction]] = {"curve": _curve, "axis": _axis, "contour": _contour}
    for name, entries in tables.items():
        if name not in _KEYS or not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
            raise InputError(
                f"{file}, {name}", f"this is no correction. Start each with {' or '.join(f'[[{t}]]' for t in _KEYS)}."
            )
        limits.refuse_beyond(
            MAX_CORRECTIONS, len(entries), "corrections", file, "Make a file for each part of the document."
        )
        for number, entry in enumerate(entries, 1):
            origin = f"{file}, {name} {number}"
            for key in sorted(entry.keys() - _KEYS[name]):
                hint = suggest_term(key, _KEYS[name]) or f" The keys are {', '.join(_KEYS[name])}."
                raise InputError(origin, f'"{key}" is no key of it.{hint}')
            page = int(_count(entry.get("page", 1), f"{origin}, page"))
            found.append(readers[name](entry, origin, page))
    return tuple(found)


def _curve(entry: Mapping[str, Any], origin: str, page: int) -> CurveCorrection:
    if not entry.keys() & {"at", "points", "values"}:
        raise InputError(origin, "give at = [x, y] for a curve that was found, or points or values for a new one.")
    if "points" in entry and "values" in entry:
        raise InputError(origin, "it has both points and values. Remove one of the two.")
    if (drop := _flag(entry, "drop", origin)) and "at" not in entry:
        raise InputError(origin, "only a curve that was found can be dropped. Give at = [x, y], or remove this one.")
    models = entry.get("model", [])
    models = models if isinstance(models, list) else [models]
    if not all(isinstance(name, str) and 0 < len(name.strip()) <= limits.CELL_LENGTH for name in models):
        raise InputError(f"{origin}, model", 'give a name in quotes, such as "CP 620", or a list of names.')
    given = {key: entry[key] for key in _BUILD if entry.get(key, UNKNOWN) != UNKNOWN}
    diameter, speed = (
        parse(given[key], dimension, f"{origin}, {key}") if key in given else None
        for key, dimension in (("diameter", "length"), ("speed", "speed"))
    )
    if any(size is not None and size <= 0 for size in (diameter, speed)):
        raise InputError(origin, "a diameter and a speed must be above zero. Correct it.")
    stated = "quantity" in entry or "values" in entry or "at" not in entry
    quantity = _one_of(entry.get("quantity", "head"), tuple(DIMENSIONS), origin) if stated else ""
    values, units = _values(entry["values"], quantity, f"{origin}, values") if "values" in entry else (None, ())
    return CurveCorrection(
        origin,
        page,
        _places([entry["at"]], 1, f"{origin}, at", "a position") if "at" in entry else None,
        _places(entry["points"], 2, f"{origin}, points") if "points" in entry else None,
        values,
        units,
        quantity,
        tuple(name.strip() for name in models),
        diameter and round(diameter, 7),  # as a printed one is, so that "7 in" is the same as "177.8 mm"
        speed,
        _count(given["stages"], f"{origin}, stages") if "stages" in given else None,
        tuple(key for key in _BUILD if key in entry and key not in given),
        drop,
    )


def _values(given: object, quantity: str, origin: str) -> tuple[Floats, tuple[Unit, ...]]:
    """Flows and values in SI, in order of flow, and the units of the first pair. A pressure is a head of water."""
    pairs = given if isinstance(given, list) else []
    limits.refuse_beyond(MAX_POINTS, len(pairs), "pairs", origin, "Give fewer.")
    if len(pairs) < 2 or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise InputError(origin, 'give two pairs or more of a flow and a value, each as in ["10 m3/h", "42 m"].')
    amounts = [(parse_quantity(q, origin, "flow"), parse_quantity(v, origin, *DIMENSIONS[quantity])) for q, v in pairs]
    weight = TEST_WATER_DENSITY * G
    values = np.array(
        sorted((q.value, v.value / (weight if v.unit.dimension == "pressure" else 1)) for q, v in amounts)
    )
    if values.min() < 0 or not np.diff(values[:, 0]).all():
        raise InputError(origin, "a figure is below zero, or two flows are the same. Correct it.")
    return values, (amounts[0][0].unit, amounts[0][1].unit)


def _axis(entry: Mapping[str, Any], origin: str, page: int) -> AxisCorrection:
    quantity, marks, log = (
        _one_of(entry.get("quantity"), ("flow", *DIMENSIONS), origin),
        entry.get("marks"),
        _flag(entry, "log", origin),
    )
    if not isinstance(marks, list) or not all(isinstance(m, dict) and m.keys() == {"at", "value"} for m in marks):
        raise InputError(f"{origin}, marks", 'give two, each as in { at = [0.18, 0.57], value = "0 m3/h" }.')
    places = _places([mark["at"] for mark in marks], 2, f"{origin}, marks")
    amounts = [
        parse_quantity(mark["value"], f"{origin}, marks", *DIMENSIONS.get(quantity, ("flow",))) for mark in marks
    ]
    unit = amounts[0].unit
    if any(amount.unit.dimension != unit.dimension for amount in amounts):
        raise InputError(f"{origin}, marks", "one is a length and another a pressure. Give them in one unit.")
    values = np.array([amount.value / unit.factor for amount in amounts])
    if len(set(values)) < len(values) or (log and values.min() <= 0):
        raise InputError(f"{origin}, marks", "the values must differ, and be above zero with log. Correct them.")
    return AxisCorrection(origin, page, quantity, places, values, unit, log)


def _contour(entry: Mapping[str, Any], origin: str, page: int) -> ContourCorrection:
    places = _places(entry.get("points"), 1, f"{origin}, points", "a list of one position or more, each")
    if _flag(entry, "drop", origin) == ("value" in entry):
        raise InputError(origin, 'give either its value, as in value = "70 %" or "3 m", or drop = true.')
    if "value" not in entry:
        return ContourCorrection(origin, page, places)
    amount = parse_quantity(entry["value"], f"{origin}, value", "fraction", "length")
    quantity = "efficiency" if amount.unit.dimension == "fraction" else "npshr"
    if amount.value <= 0 or (quantity == "efficiency" and amount.value >= 1):
        raise InputError(f"{origin}, value", "it must be above zero, and an efficiency below 100 %. Correct it.")
    return ContourCorrection(origin, page, places, quantity, amount.value)


def _places(given: object, fewest: int, origin: str, amount: str = "two positions or more, each") -> Floats:
    pairs = given if isinstance(given, list) else []
    limits.refuse_beyond(MAX_POINTS, len(pairs), "positions", origin, "Give fewer.")
    sound = all(
        isinstance(p, list) and len(p) == 2 and all(type(x) in (int, float) and 0 <= x <= 1 for x in p) for p in pairs
    )
    if len(pairs) < fewest or not sound:
        raise InputError(origin, f"give {amount} as [x, y], in shares of the page from 0 to 1, from its top left.")
    return np.array(pairs, dtype=float)


def _one_of(given: object, known: tuple[str, ...], origin: str) -> str:
    if not isinstance(given, str) or given.casefold() not in known:
        raise InputError(f"{origin}, quantity", f"give one of {', '.join(known)}.")
    return given.casefold()


def _count(given: object, origin: str) -> float:
    if type(given) is not int or not 0 < given < 100_000:
        raise InputError(origin, "give a whole number from 1, without quotes.")
    return float(given)


def _flag(entry: Mapping[str, Any], key: str, origin: str) -> bool:
    if not isinstance(value := entry.get(key, False), bool):
        raise InputError(f"{origin}, {key}", "give true or false, without quotes.")
    return value
