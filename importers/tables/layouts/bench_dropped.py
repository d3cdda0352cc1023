"""Stops the reduction of a test bench's readings where a column that was not read may be a part of the head."""

import re

import numpy as np

from ....core.errors import InputError
from ....core.names import plain
from ....core.units import ZERO_CELSIUS, Unit
from ...advice import set_column
from ...languages import words
from ..headers.headers import Match, header_text, name_and_unit
from ..headers.spellings import unit_of
from .bench_run import BenchRun
from .columns import GridColumn

_MAX_COLD_WATER = ZERO_CELSIUS + 45  # warmer water is more than 1 % lighter than a catalog's
_HEIGHT, _BORE = re.compile(words("height")), re.compile(words("bore"))
_CANDIDATES = {
    "velocities": ("suction_velocity", "discharge_velocity"),
    "bores": ("suction", "discharge"),
    "heights": ("gauge_height_difference", "suction_gauge_height", "discharge_gauge_height"),
    "suction": ("suction_pressure", "suction_vacuum"),
}


def refuse_dropped_readings(readings: BenchRun, lacking: set[str]) -> None:
    """`lacking` names what would have to be assumed: "velocities", "heights", "suction" or "density"."""
    for column in readings.columns:
        is_read = column.index in readings.used or column.label.header.match == Match.SET
        unit = None if is_read or column.name == "head" else _unit(column)
        values = readings.body.numbers(readings.body.cells[:, column.index]) if unit else np.zeros(0)
        if unit is None or not np.nan_to_num(values).any():
            continue
        place, ignore = f'{readings.body.place}, column "{column.text}"', set_column(column.text, "ignore")
        is_warm = unit.dimension == "temperature" and unit.to_si(float(np.nanmax(values))) > _MAX_COLD_WATER
        if is_warm and "density" in lacking:
            cure = f'Give --set "density=980 kg/m3" with its true density, or {ignore} if this is not the liquid\'s.'
            raise InputError(place, f"the liquid is too warm to be taken for cold water. {cure}")
        kind = _kind(column, unit)
        if ("velocities" if kind == "bores" else kind) in lacking:
            cures = " or ".join(set_column(column.text, name) for name in _CANDIDATES[kind])
            raise InputError(place, f"it is not understood, and may add to the head. Give {cures}, or else {ignore}.")


def _unit(column: GridColumn) -> Unit | None:
    spellings = (spelling for _, spelling in name_and_unit(header_text(column.text)) if len(spelling) > 0)
    units = (unit_of(spelling, "velocity", "length", "pressure", "temperature") for spelling in spellings)
    return next(filter(None, units), None) if column.name is None else None


def _kind(column: GridColumn, unit: Unit) -> str:
    if unit.dimension != "length":
        return {"velocity": "velocities", "pressure": "suction"}.get(unit.dimension, "")
    text = plain(column.text)
    return "bores" if _BORE.search(text) else "heights" if _HEIGHT.search(text) else ""
