"""Tells a test bench's readings from a table of curves, and what its columns mean there."""

import re
from collections.abc import Sequence

import numpy as np

from ...context import ImportContext
from ..headers.headers import ColumnHeader, Match
from ..headers.labels import Label
from ..headers.numbers import is_number, read_cell
from .blocks import TableBlock
from .columns import GridColumn
from .electrical_columns import AT_THE_SHAFT

_BORES = {"d1": "suction", "d2": "discharge"}
_AT_THE_OUTLET = re.compile(r"(?i)(delivery|discharge)[ _]head")
_SUCTION = {"suction_pressure", "suction_vacuum"}
_READINGS = {
    *(None, "note", "manufacturer", "model", "diameter", "speed", "flow", "head", "efficiency", "power", "npshr"),
    *("torque", "voltage", "current", "power_factor", "input_power", "motor_efficiency", "test_speed"),
}
_MAX_READINGS = 1000  # a longer table is a catalog, and no single run on a bench
_MAX_SLIP = 1.1  # an induction motor slows by less than a tenth under load


def is_bench(block: TableBlock) -> bool:
    names = {column.name for column in block.columns}
    outlet = "discharge_pressure" in names or any(_is_outlet_gauge(column, names) for column in block.columns)
    gauges = outlet and ("head" not in names or bool(names & _SUCTION))
    by_torque = {"head", "torque"} <= names and not names & {"power", "efficiency"}
    return "flow" in names and (
        gauges or by_torque or ("head" in names and names <= _READINGS and _speed_drifts(block))
    )


def _is_outlet_gauge(column: GridColumn, names: set[str | None]) -> bool:
    """Beside a suction reading, a "delivery head" is only the other part of the pump's head."""
    named = column.name == "head" and column.label.header.match != Match.SET and _AT_THE_OUTLET.match(column.text)
    return bool(named and names & _SUCTION and "discharge_pressure" not in names)


def _speed_drifts(block: TableBlock) -> bool:
    """Whether the speed drifts from row to row, as an induction motor's does, or is said to be measured."""
    speeds_read = [column for name in ("test_speed", "speed") for column in block.columns if column.name == name]
    speed = next(iter(speeds_read), None)
    if speed is None or len(block.sections) != 1 or len(body := block.sections[0][1]) > _MAX_READINGS:
        return False
    speeds = np.array([read_cell(cell, ".")[0] for cell in body.cells[:, speed.index].tolist() if is_number(cell)])
    models = {cell for column in block.columns if column.name == "model" for cell in body.cells[:, column.index]}
    drifting = len(set(speeds.tolist())) > max(2, len(body) / 3) and 0 < speeds.max() < _MAX_SLIP * speeds.min()
    return (drifting or speed.name == "test_speed") and len(models - {""}) <= 1


def as_on_a_bench(columns: Sequence[GridColumn], context: ImportContext) -> list[GridColumn]:
    """D1 and D2 are bores here, and a power beside electrical readings is electrical unless it says "shaft"."""
    stems = [re.sub(r"[\W_]", "", re.split(r"[\s(\[]", column.text.casefold())[0]) for column in columns]
    names = {column.name for column in columns}
    wired = names & {"voltage", "current", "motor_efficiency"} or context.settings.get("motor_efficiency")
    result = []
    for column, stem in zip(columns, stems, strict=True):
        header = ColumnHeader() if column.label.qualifier else column.label.header
        if header.match != Match.SET and stem in _BORES and _BORES.keys() <= set(stems):
            header = column.label.header._replace(name=_BORES[stem])
        elif header.match != Match.SET and header.name == "power" and wired and not AT_THE_SHAFT.search(column.text):
            header = header._replace(name="input_power")
        elif _is_outlet_gauge(column, names):
            header = header._replace(name="discharge_pressure")
        result.append(GridColumn(column.index, column.text, Label(header)))
    return result
