"""A pump as one row of a CSV file or a workbook."""

from collections.abc import Callable

from ...core.text import Text, sentences
from ...selector.results import Pump
from ..layout import Cell, Column
from .pump import diameter, nearest_trims
from .remarks import findings, reasons, unverified


def _with_status(pump: Pump, status: str) -> str:
    return " ".join(name for name, check in pump.checks.items() if check.status == status)


def _notes(pump: Pump) -> str:
    trim = Text("The impeller is {diameter}.", diameter=diameter(pump)) if pump.diameter_uncertainty_m else None
    return sentences(reasons(pump), *unverified(pump), trim, *nearest_trims(pump), *pump.estimates, *findings(pump))


_FIELDS: tuple[tuple[Column, Callable[[Pump], Cell]], ...] = (
    (Column("manufacturer"), lambda pump: pump.manufacturer),
    (Column("model"), lambda pump: pump.model),
    (Column("origin"), lambda pump: pump.origin),
    (Column("speed", "speed"), lambda pump: pump.speed_rpm),
    (Column("diameter", "diameter"), lambda pump: pump.diameter_m),
    (Column("stages"), lambda pump: pump.stages),
    (Column("parallel"), lambda pump: pump.parallel),
    (Column("series"), lambda pump: pump.series),
    (Column("flow", "flow"), lambda pump: pump.flow_m3_s),
    (Column("head", "head"), lambda pump: pump.head_m),
    (Column("efficiency", "efficiency"), lambda pump: pump.efficiency),
    (Column("shaft_power", "power"), lambda pump: pump.shaft_power_w),
    (Column("npshr", "head"), lambda pump: pump.npshr_m),
    (Column("bep_fraction", "percent"), lambda pump: pump.bep_fraction),
    (Column("motor", "power"), lambda pump: pump.motor.rated_power_w if pump.motor else None),
    (Column("energy_kwh_per_year"), lambda pump: pump.cost.energy_kwh_per_year if pump.cost else None),
    (Column("life_cycle"), lambda pump: pump.cost.life_cycle if pump.cost else None),
    (Column("fail"), lambda pump: _with_status(pump, "fail")),
    (Column("warn"), lambda pump: _with_status(pump, "warn")),
    (Column("unknown"), lambda pump: _with_status(pump, "unknown")),
    (Column("notes"), _notes),
    (Column("trim_label"), lambda pump: pump.trim_label),
    (Column("input_power", "power"), lambda pump: pump.input_power_w),
    (Column("overall_efficiency", "efficiency"), lambda pump: pump.overall_efficiency),
    (Column("installed"), lambda pump: pump.installed),
)
PUMP_COLUMNS = tuple(column for column, _ in _FIELDS)
AFTER_NOTES = PUMP_COLUMNS.index(Column("notes")) + 1
"""A batch has its message here. New columns go at the very end, so that none moves for a program that counts them."""


def pump_cells(pump: Pump) -> list[Cell]:
    """A pump as one row under `PUMP_COLUMNS`."""
    return [cell(pump) for _, cell in _FIELDS]
