"""Tells the motor's input from shaft power in a table that has volts or amps, and finds curves by voltage."""

import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ...advice import set_column
from ...context import ImportContext
from ...languages import words
from ..grids.grid import SAMPLE, Grid
from ..headers.headers import ColumnHeader, Match
from ..headers.labels import Label
from ..headers.numbers import is_empty
from .columns import GridColumn

AT_THE_SHAFT = re.compile(words("shaft"), re.IGNORECASE)
_ROUNDING = 0.04  # of a power worked out from amps that have two digits
_MIN_VOLTAGE_STEP = 1.03  # closer voltages are one supply's drift
_PHASES = (1.0, 3**0.5)


def with_electrical_meanings(columns: Sequence[GridColumn], body: Grid, context: ImportContext) -> list[GridColumn]:
    """A plain "power" is the input if it is volts times amps. If it only may be, it is left out and asked about."""
    names = {column.name for column in columns}
    if not names & {"voltage", "current"}:
        return list(columns)
    sample = body.part(slice(SAMPLE))
    volts, amps, factor = (_readings(name, columns, sample) for name in ("voltage", "current", "power_factor"))
    by_voltage = [column for column in columns if column.name == "voltage" and _is_stepped(column, body)][:1]
    is_wired = _varies_with_flow(amps) or bool(
        by_voltage and "current" not in names and _varies_in_model(columns, body)
    )
    result = []
    for column in columns:
        header = column.label.header
        is_plain = header.match != Match.SET and not AT_THE_SHAFT.search(column.text) and "input_power" not in names
        if column.name == "power" and is_plain:
            power = sample.numbers(sample.cells[:, column.index])
            if _is_product(power, header, volts * amps * np.nan_to_num(factor, nan=1.0)):
                context.log.note(body.place, f'"{column.text}" is volts times amps, so it is read as input power.')
                column = column.with_label(Label(header._replace(name="input_power"), column.label.facts))
            elif is_wired and _varies_with_flow(power) and "efficiency" not in names:
                message = (
                    f'"{column.text}" is left out: beside volts or amps, it may be shaft power or electrical input. '
                    f"Give {set_column(column.text, 'power')} or {set_column(column.text, 'input_power')}."
                )
                context.log.warn(body.place, "electrical-power", message)
                context.log.column(body.place, column.text, None)
                column = column.with_label(Label(ColumnHeader("note")))
        elif column in by_voltage and "variant" not in names:
            column = column.with_label(Label(ColumnHeader("variant", None, header.spelling or "V")))
        result.append(column)
    return result


def _readings(name: str, columns: Sequence[GridColumn], body: Grid) -> Floats:
    """In SI. A figure that is written once holds for the rows below it."""
    column = next((column for column in columns if column.name == name), None)
    if column is None:
        return np.full(len(body), np.nan)
    unit = column.label.header.unit
    return body.numbers(column.filled_down(body)) * (unit.factor if unit else 1.0)


def _is_product(power: Floats, header: ColumnHeader, product: Floats) -> bool:
    """Whether a power is the product, of one phase or of three. Without a unit it may be in W or kW."""
    both = (power > 0) & (product > 0)
    scales = [header.unit.factor] if header.unit else [1.0, 1e3]
    return bool(both.any()) and any(
        np.median(np.abs(power[both] * scale / (phases * product[both]) - 1)) < _ROUNDING
        for scale in scales
        for phases in _PHASES
    )


def _varies_with_flow(values: Floats) -> bool:
    """A rating is the same on a model's first rows."""
    first = values[~np.isnan(values)][:3]
    return len(set(first.tolist())) > 1


def _is_stepped(column: GridColumn, body: Grid) -> bool:
    """Whether a column has a few voltages, well apart, each on several rows."""
    cells = np.array([cell for cell in set(body.cells[:, column.index].tolist()) if not is_empty(cell)], dtype=object)
    volts = np.sort(body.numbers(cells))
    return 1 < len(volts) <= len(body) / 2 and bool((volts[1:] > _MIN_VOLTAGE_STEP * volts[:-1]).all())


def _varies_in_model(columns: Sequence[GridColumn], body: Grid) -> bool:
    """Whether some model has several voltages, and not just each its own."""
    models, volts = ([c.filled_down(body) for c in columns if c.name == name][:1] for name in ("model", "voltage"))
    return not models or len(set(zip(models[0], volts[0], strict=True))) > len(set(models[0]))
