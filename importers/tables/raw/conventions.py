"""Applies what tables leave unsaid: a zero for no value, efficiency as a fraction, a power that is the motor's."""

import numpy as np

from ....catalog.records import ATTRIBUTES
from ....core.arrays import Floats, Ints
from ...advice import set_column
from ...context import ImportContext
from ...rows import CONTOUR, ELECTRICAL
from ..headers.headers import ColumnHeader, Match
from .electrical import reconcile_power
from .raw_table import RawTable

_FRACTIONS = [name for name, attribute in ATTRIBUTES.items() if attribute.kind == "efficiency"]
MAX_FRACTION = 1.5  # an efficiency above this is a percentage; up to it, a fraction, perhaps a faulty one
_MIN_PERCENT_POINTS = 0.25  # no correction to an efficiency is 25 points, so from here it is a percentage


def apply_conventions(numbers: dict[str, Floats], model: Ints, raw: RawTable, context: ImportContext) -> None:
    """Apply the conventions to `numbers`, in place. `model` numbers the model of each row."""
    _drop_false_zeros(numbers, model, raw, context)
    _scale_fractions(numbers, model, raw, context)
    reconcile_power(numbers, raw, context)
    _find_motor(numbers, model, raw, context)
    _drop_electrical_ratings(numbers, model, raw, context)


def _drop_false_zeros(numbers: dict[str, Floats], model: Ints, raw: RawTable, context: ImportContext) -> None:
    """Tables write 0 where a curve is not published. No pump needs no NPSH, or delivers at no efficiency."""
    false = {"npshr": numbers["npshr"] == 0} if "npshr" in numbers else {}
    for name in ("efficiency", *ELECTRICAL):
        if {"flow", "head", name} <= numbers.keys():
            false[name] = (numbers[name] == 0) & (numbers["flow"] > 0) & (numbers["head"] > 0)
            unknown = np.bincount(model, numbers[name] > 0) == 0  # then the zero at shut-off is no point either
            false[name] |= (numbers[name] == 0) & unknown[model]
    for name, rows in false.items():
        if rows.any():
            numbers[name] = np.where(rows, np.nan, numbers[name])
            context.log.note(raw.place, f"Zeros of {name} are read as no value.")
    if "diameter" in numbers and "head" in numbers:  # databases write 0 for "every trim", or for a pump without trims
        diameter = numbers["diameter"]
        untrimmed = (np.bincount(model, diameter > 0) == 0)[model] & ("diameter" in raw.fields)
        numbers["diameter"] = np.where((diameter == 0) & (np.isnan(numbers["head"]) | untrimmed), np.nan, diameter)


def _scale_fractions(numbers: dict[str, Floats], model: Ints, raw: RawTable, context: ImportContext) -> None:
    """Efficiency is a fraction or a percentage by its size, model by model, since headers often say neither or both."""
    for name in numbers.keys() & {"efficiency", "overall_efficiency", CONTOUR}:
        values = numbers[name]
        highest = np.zeros(model.max(initial=0) + 1)
        np.fmax.at(highest, model, values)
        header = raw.fields[name].header if name in raw.fields else ColumnHeader()
        if header.unit and header.unit.symbol == "%":
            scale = np.where((highest > 0) & (highest <= 0.0100001), 100.0, 1.0)
            if (scale != 1).any():
                context.log.note(raw.place, "Efficiencies of at most 1 under a % header are read as fractions.")
        else:
            scale = np.where(highest > MAX_FRACTION, 0.01, 1.0)
        numbers[name] = values * scale[model]
    for name in numbers.keys() & _FRACTIONS:
        if name not in raw.fields or not raw.fields[name].header.unit:
            numbers[name] = np.where(numbers[name] >= _MIN_PERCENT_POINTS, numbers[name] / 100, numbers[name])


def _find_motor(numbers: dict[str, Floats], model: Ints, raw: RawTable, context: ImportContext) -> None:
    """A power that is the same at every flow of every model is the motor's rating, as makers' tables give it."""
    field = raw.fields.get("power")
    if field is None or field.header.match == Match.SET or {"motor", "efficiency"} & numbers.keys():
        return
    rows = np.flatnonzero(~np.isnan(numbers["power"]))
    lowest, highest = np.full((2, model.max(initial=0) + 1), np.nan)
    np.fmin.at(lowest, model[rows], numbers["power"][rows])
    np.fmax.at(highest, model[rows], numbers["power"][rows])
    if len(rows) and not (highest > lowest).any() and np.bincount(model).max() >= 3 and "head" in numbers:
        numbers["motor"] = numbers.pop("power")
        context.log.column(raw.place, field.text, "motor", field.header.unit.symbol if field.header.unit else None)
        context.log.warn(
            raw.place,
            "power-is-motor",
            f'"{field.text}" does not change with flow, so it is read as the motor\'s rating. '
            f"If it is shaft power, give {set_column(field.text, 'power')}.",
        )


def _drop_electrical_ratings(numbers: dict[str, Floats], model: Ints, raw: RawTable, context: ImportContext) -> None:
    """An input power or overall efficiency that has no flow, or is the same at all of a model's flows, is a rating."""
    for name in (name for name in ELECTRICAL if name in numbers and name in raw.fields):
        values, field = numbers[name], raw.fields[name]
        given = ~np.isnan(values)
        rated = given & np.isnan(numbers.get("flow", np.nan))
        if field.header.match != Match.SET and not field.text.startswith(f"{name} ["):  # as an export heads it
            lowest, highest = np.full((2, model.max(initial=0) + 1), np.nan)
            np.fmin.at(lowest, model, values)
            np.fmax.at(highest, model, values)
            rated |= given & ((lowest == highest) & (np.bincount(model, given, len(lowest)) > 1))[model]
        if rated.any():
            numbers[name] = np.where(rated, np.nan, values)
            cure = f" If it is a curve, give {set_column(field.text, name)}." if "flow" in numbers else ""
            message = f'"{field.text}" is left out where it does not change with flow, since it is then a rating.'
            context.log.warn(raw.place, "unknown-column", message + cure)
