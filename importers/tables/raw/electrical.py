"""Checks a table's power against its head and efficiency, where that shows what a header has left out or got wrong."""

import numpy as np

from ....core.arrays import Floats
from ....core.units import TEST_WATER_DENSITY, G
from ...advice import set_column
from ...context import ImportContext
from ..headers.headers import Match
from .raw_table import RawTable

_BALANCED = 0.04  # rounded figures agree within this; a motor loses more


def reconcile_power(numbers: dict[str, Floats], raw: RawTable, context: ImportContext) -> None:
    """Correct `numbers` in place. Efficiencies must be fractions by now."""
    for power, efficiency in (("power", "efficiency"), ("input_power", "overall_efficiency")):
        field = raw.fields.get(power)
        in_watts = field and field.header.match != Match.SET and field.header.unit and field.header.unit.symbol == "W"
        if field and in_watts and _balances(numbers, power, efficiency, 1e3):  # as Grundfos Product Center writes it
            numbers[power] = numbers[power] * 1e3
            context.log.column(raw.place, field.text, power, "kW")
            message = f'"{field.text}" is read in kW, since that is what the head and the efficiency give.'
            context.log.warn(raw.place, "header-overridden", message)
    field = raw.fields.get("efficiency")
    is_open = field and field.header.match != Match.SET and not {"power", "overall_efficiency"} & numbers.keys()
    if field and is_open and _balances(numbers, "input_power", "efficiency"):
        numbers["overall_efficiency"] = numbers.pop("efficiency")
        context.log.column(raw.place, field.text, "overall_efficiency", "%" if field.header.unit else None)
        context.log.note(
            raw.place,
            f'"{field.text}" is the water power over the input power, so it is read as overall efficiency. '
            f"If it is the pump's own, give {set_column(field.text, 'efficiency')}.",
        )


def _balances(numbers: dict[str, Floats], power: str, efficiency: str, scale: float = 1.0) -> bool:
    """Whether η·P = ρ·g·Q·H, with the power multiplied by `scale`."""
    if not {"flow", "head", power, efficiency} <= numbers.keys():
        return False
    water = TEST_WATER_DENSITY * G * numbers["flow"] * numbers["head"]
    useful = scale * numbers[power] * numbers[efficiency]
    both = (water > 0) & (useful > 0)
    return bool(both.sum() > 1 and np.median(np.abs(useful[both] / water[both] - 1)) < _BALANCED)
