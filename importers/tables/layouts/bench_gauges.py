"""A test bench's pressure gauges, and what each is measured from. A wrong guess is a whole atmosphere of head."""

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.units import TEST_WATER_DENSITY
from ...advice import set_column, typable
from ..headers.headers import Match
from ..headers.numbers import is_number, read_cell
from ..headers.spellings import reference_of
from ..raw.raw_table import Field
from .bench_run import BenchRun

ATMOSPHERE = 101325.0
MIN_ABSOLUTE = 0.3 * ATMOSPHERE
"""A suction that never reaches this is no absolute pressure: the pump would be lifting 7 m at its least flow."""
_MAX_VACUUM = 1.1 * ATMOSPHERE  # no vacuum is deeper, even under a high barometer
_MIN_RISE = 1000.0  # Pa; a smaller rise may be the gauge's scatter


def gauge_pressure(readings: BenchRun, name: str, density: Floats) -> Floats:
    """Pressure above the atmosphere's. A reading in metres or feet is a column of the test liquid."""
    field, pressure = readings.field(name), readings.get(name)
    if field is None or pressure is None:
        cure = f'Fill them in, or give --set "column.HEADER={name}".'
        raise InputError(readings.body.place, f"it has no readings of {name}. {cure}")
    if field.header.unit and field.header.unit.dimension == "length":
        pressure = pressure * density / TEST_WATER_DENSITY
    if _reference(field) != "absolute":
        return pressure
    barometer = readings.get("barometer")
    if barometer is None:
        readings.note("The barometer is taken at 101.325 kPa. If not, give --set barometer.")
    return pressure - (ATMOSPHERE if barometer is None else barometer)


def suction_pressure(readings: BenchRun, flow: Floats, density: Floats) -> Floats:
    """Above the atmosphere's, from a pressure gauge or a vacuum gauge."""
    if field := readings.field("suction_pressure"):
        pressure = gauge_pressure(readings, "suction_pressure", density)
        known = np.isfinite(flow + pressure)
        if _lacks_reference(field) and known.any():
            _refuse_doubtful_suction(readings, field, pressure[known][np.argsort(flow[known])])
        _compare_references(readings, field)
        return pressure
    if "suction_vacuum" in readings.names:
        vacuum = gauge_pressure(readings, "suction_vacuum", density)
        return vacuum if np.nanmax(vacuum) <= -np.nanmin(vacuum) else -vacuum
    message = "there is no suction pressure, so it is taken as zero, as for a pump in an open tank."
    readings.warn("no-suction-gauge", message)
    return np.zeros(len(flow))


def _reference(field: Field) -> str | None:
    """From the unit in its cells, or else in its header."""
    spellings = {read_cell(cell, ".")[1] for cell in field.cells.tolist() if is_number(cell)} - {""}
    said = {reference_of(spelling) for spelling in spellings or {field.header.spelling}}
    return "absolute" if "absolute" in said else "gauge" if "gauge" in said else reference_of(field.header.spelling)


def _lacks_reference(field: Field) -> bool:
    return field.header.match != Match.SET and _reference(field) is None


def _refuse_doubtful_suction(readings: BenchRun, field: Field, by_flow: Floats) -> None:
    """Readings that are never below zero may be a vacuum without its sign, or absolute. Suction falls as flow rises."""
    if by_flow.min() < 0:
        return
    place, cure = f'{readings.body.place}, column "{field.text}"', f'--set "column.{typable(field.text)}='
    if by_flow.max() <= _MAX_VACUUM and by_flow[-1] - by_flow[0] > max(_MIN_RISE, 0.5 * np.ptp(by_flow)):
        raise InputError(
            place,
            f'the readings rise with flow, as a vacuum does. If they are one, give {cure}suction_vacuum". '
            f'If they are above the atmosphere, give {cure}suction_pressure".',
        )
    if by_flow.min() > 0 and by_flow.max() >= MIN_ABSOLUTE:
        unit = field.header.spelling or "UNIT"
        raise InputError(
            place,
            "the readings may be gauge or absolute, which differ by 10 m of head. "
            f'Give {cure}{unit} gauge" or {cure}{unit} abs", and the same for the discharge if that is absolute too.',
        )
    readings.note(f'"{field.text}" is read as above the atmosphere. If it is a vacuum, give {cure}suction_vacuum".')


def _compare_references(readings: BenchRun, suction: Field) -> None:
    discharge = readings.field("discharge_pressure")
    if discharge and _lacks_reference(discharge) and _reference(suction) == "absolute":
        cure = set_column(discharge.text, f"{discharge.header.spelling or 'UNIT'} abs")
        message = (
            f'the suction is absolute, but "{discharge.text}" is read as gauge. If it is absolute too, give {cure}.'
        )
        readings.warn("mixed-gauges", message)
