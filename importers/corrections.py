"""A person's corrections to what is read off a chart, from a small TOML file. They outrank all other evidence.

A position is [x, y] in shares of the page as it is displayed, from its top left.
"""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError, suggest_term
from ..core.quantities import parse, parse_quantity
from ..core.units import Unit
from . import limits

MAX_CORRECTIONS = 5000
MAX_POINTS = 500
_DIMENSIONS = {"head": ("length", "pressure"), "efficiency": ("fraction",), "power": ("power",), "npshr": ("length",)}
_KEYS = {
    "curve": ("page", "at", "points", "quantity", "model", "diameter", "speed", "stages", "drop"),
    "axis": ("page", "quantity", "marks", "log"),
}
TABLES = tuple(_KEYS)


@dataclasses.dataclass(frozen=True, eq=False)
class CurveCorrection:
    """Of the trace nearest to one place, or of a new one through several. `origin` names it in messages."""

    origin: str
    page: int
    places: Floats
    quantity: str = ""
    models: tuple[str, ...] = ()
    diameter: float | None = None
    speed: float | None = None
    stages: float | None = None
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


Correction = CurveCorrection | AxisCorrection


def read_corrections(tables: Mapping[str, Any], file: str) -> tuple[Correction, ...]:
    found: list[Correction] = []
    for name, entries in tables.items():
        if name not in _KEYS or not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
            raise InputError(
                f"{file}, {name}", f"this is no correction. Start each with {' or '.join(f'[[{t}]]' for t in _KEYS)}."
            )
        limits.refuse_beyond(MAX_CORRECTIONS, len(entries), "corrections", file, "Split the document with --page.")
        for number, entry in enumerate(entries, 1):
            origin = f"{file}, {name} {number}"
            for key in entry.keys() - _KEYS[name]:
                hint = suggest_term(key, _KEYS[name]) or f" The keys are {', '.join(_KEYS[name])}."
                raise InputError(origin, f'"{key}" is no key of it.{hint}')
            page = int(_count(entry.get("page", 1), f"{origin}, page"))
            found.append((_curve if name == "curve" else _axis)(entry, origin, page))
    return tuple(found)


def _curve(entry: Mapping[str, Any], origin: str, page: int) -> CurveCorrection:
    if ("at" in entry) == ("points" in entry):
        raise InputError(origin, "give either at = [x, y] for a curve that was found, or points for a new one.")
    places = (
        _places([entry["at"]], 1, f"{origin}, at")
        if "at" in entry
        else _places(entry["points"], 2, f"{origin}, points")
    )
    if "points" in entry and len(set(places[:, 0])) < len(places):
        raise InputError(f"{origin}, points", "two have the same x. A curve has one value at each flow.")
    models = entry.get("model", [])
    models = models if isinstance(models, list) else [models]
    if not all(isinstance(name, str) and 0 < len(name.strip()) <= limits.CELL_LENGTH for name in models):
        raise InputError(f"{origin}, model", 'give a name in quotes, such as "CP 620", or a list of names.')
    sizes = [
        parse(entry[key], dimension, f"{origin}, {key}") if key in entry else None
        for key, dimension in (("diameter", "length"), ("speed", "speed"))
    ]
    if any(size is not None and size <= 0 for size in sizes):
        raise InputError(origin, "a diameter and a speed must be above zero. Correct it.")
    return CurveCorrection(
        origin,
        page,
        places,
        _one_of(entry.get("quantity", "head"), tuple(_DIMENSIONS), origin)
        if "quantity" in entry or "points" in entry
        else "",
        tuple(name.strip() for name in models),
        sizes[0],
        sizes[1],
        _count(entry["stages"], f"{origin}, stages") if "stages" in entry else None,
        _flag(entry, "drop", origin),
    )


def _axis(entry: Mapping[str, Any], origin: str, page: int) -> AxisCorrection:
    quantity, marks, log = (
        _one_of(entry.get("quantity"), ("flow", *_DIMENSIONS), origin),
        entry.get("marks"),
        _flag(entry, "log", origin),
    )
    if not isinstance(marks, list) or not all(isinstance(m, dict) and m.keys() == {"at", "value"} for m in marks):
        raise InputError(f"{origin}, marks", 'give two, each as in { at = [0.18, 0.57], value = "0 m3/h" }.')
    places = _places([mark["at"] for mark in marks], 2, f"{origin}, marks")
    amounts = [
        parse_quantity(mark["value"], f"{origin}, marks", *_DIMENSIONS.get(quantity, ("flow",))) for mark in marks
    ]
    unit = amounts[0].unit
    values = np.array([amount.value / unit.factor for amount in amounts])
    steps = np.diff((places[:, 0] if quantity == "flow" else -places[:, 1])[np.argsort(values)])
    if len(set(values)) < len(values) or (steps <= 0).any() or (log and values.min() <= 0):
        way = "to the right" if quantity == "flow" else "upwards"
        raise InputError(f"{origin}, marks", f"the values must rise {way}, and be above zero with log. Correct them.")
    return AxisCorrection(origin, page, quantity, places, values, unit, log)


def _places(given: object, fewest: int, origin: str) -> Floats:
    pairs = given if isinstance(given, list) else []
    limits.refuse_beyond(MAX_POINTS, len(pairs), "positions", origin, "Give fewer.")
    sound = all(
        isinstance(p, list) and len(p) == 2 and all(type(x) in (int, float) and 0 <= x <= 1 for x in p) for p in pairs
    )
    if len(pairs) < fewest or not sound:
        amount = "a position" if fewest == 1 else "two positions or more, each"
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
