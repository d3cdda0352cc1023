"""A test bench's readings, reduced to head, shaft power and efficiency at rated speed."""

import dataclasses
import math
import re

import numpy as np

from ....catalog.records import TEXT_COLUMNS
from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.units import TEST_WATER_DENSITY, G, find_unit
from ...advice import MissingFactError, set_column
from ...context import ImportContext
from ..headers.headers import ColumnHeader, Match
from ..headers.vocabulary import DIMENSIONS
from ..raw.conventions import MAX_FRACTION
from ..raw.raw_table import Field, RawTable
from .bench_columns import as_on_a_bench
from .bench_dropped import refuse_dropped_readings
from .bench_gauges import gauge_pressure, suction_pressure
from .bench_run import BenchRun
from .blocks import TableBlock

_KEPT = (*TEXT_COLUMNS, "diameter", "stages")
DIFFERENTIAL = re.compile(r"(?i)diff\w*\.?[ _]press|pressure[ _]rise|^(d|δ|delta ?)p\b")
_ELECTRICAL = {"input_power", "motor"}
_HEIGHTS = ("suction_gauge_height", "discharge_gauge_height", "gauge_height_difference")
_SIDES = ("suction", "discharge")
_GEOMETRY = (*_SIDES, *_HEIGHTS, "suction_velocity", "discharge_velocity", "velocity_head")
_MAX_SCALING = 0.1  # of the speed; further from it, the motor's losses no longer go with the pump's power


def total_head(pressure_rise: Floats, density: Floats, velocities: tuple[Floats, Floats], gauge_rise: Floats) -> Floats:
    """H = (p₂ − p₁)/(ρg) + (V₂² − V₁²)/(2g) + (z₂ − z₁), in SI, from the suction gauge (1) to the discharge gauge (2).

    >>> round(float(total_head(196_133, 1000, (1.0, 3.0), 0.5)), 3)
    20.908
    """
    return pressure_rise / (density * G) + (velocities[1] ** 2 - velocities[0] ** 2) / (2 * G) + gauge_rise


def read_bench(block: TableBlock, context: ImportContext) -> list[RawTable]:
    columns = as_on_a_bench(block.columns, context)
    return [_reduced(BenchRun(columns, body, titles, context)) for titles, body in block.sections]


def _reduced(readings: BenchRun) -> RawTable:
    """Reduce one run to rated speed.

    With n = rated speed / test speed: Q × n, H × n², P × n³ on cold water, and the same efficiency.
    """
    readings.context.log.layout(readings.body.place, "bench readings")
    flow = readings.get("flow")
    if flow is None:
        raise InputError(readings.body.place, "the column of flow is empty. Fill it.")
    with np.errstate(all="ignore"):
        density = _density(readings)
        head = _head(readings, flow, density)
        tested, rated = _speeds(readings)
        power = _shaft_power(readings, tested)
        ratio = 1.0 if tested is None or rated is None else rated / tested
        values = {"flow": flow * ratio, "head": head * ratio**2}
        if power is not None:
            values["efficiency"] = np.where(flow > 0, 100 * density * G * flow * head / power, np.nan)
            values["power"] = power * ratio**3 * TEST_WATER_DENSITY / density
        elif (stated := readings.get("efficiency")) is not None:
            values["efficiency"] = stated * (100 if np.nanmax(stated) <= MAX_FRACTION else 1)
        drawn = readings.get("input_power") if power is None else None
        if drawn is not None and not np.any(np.abs(ratio - 1) > _MAX_SCALING):
            values["input_power"] = drawn * ratio**3 * TEST_WATER_DENSITY / density
        if (npshr := readings.get("npshr")) is not None:
            values["npshr"] = npshr * ratio**2
    if rated is not None:
        values["speed"] = np.full(len(flow), rated)
    fields = {name: field for name in _KEPT if (field := readings.field(name))}
    fields |= {name: _computed(name, column) for name, column in values.items()}
    for column in readings.columns:
        if column.index not in readings.used and column.text:
            readings.context.log.column(readings.body.place, column.text, None)
            if column.name is None:
                cure = f"To name it, give {set_column(column.text, 'NAME')}."
                readings.warn("unknown-column", f'the column "{column.text}" is ignored: it is not understood. {cure}')
    return dataclasses.replace(readings.raw, fields=fields, fills_down=True, on_water=True)


def _density(readings: BenchRun) -> Floats:
    density = readings.get("density")
    if density is None and (gravity := readings.get("specific_gravity")) is not None:
        density = 1000 * gravity
    if density is None:
        readings.note("The test liquid is taken to be water at 20 °C. If not, give --set density.")
        return np.full(len(readings.body), TEST_WATER_DENSITY)
    readings.require_positive("density", density)
    return density


def _head(readings: BenchRun, flow: Floats, density: Floats) -> Floats:
    geometry = {name: values for name in _GEOMETRY if (values := readings.get(name)) is not None}
    gauged = "discharge_pressure" in readings.names
    across = any(column.name == "head" and DIFFERENTIAL.search(column.text) for column in readings.columns)
    stated = readings.get("head") if not (geometry and gauged) else None
    if stated is not None and across and not gauged:
        rise = stated * TEST_WATER_DENSITY * G
    elif stated is not None:
        if gauged:
            readings.note("No bores or gauge heights are given, so the file's own head is used.")
        return stated
    else:
        rise = gauge_pressure(readings, "discharge_pressure", density) - suction_pressure(readings, flow, density)
    zero = np.zeros(len(flow))
    velocities = [_velocity(side, flow, geometry, readings) for side in _SIDES]
    lacking = {
        "velocities": any(each is None for each in velocities) and "velocity_head" not in geometry,
        "heights": not geometry.keys() & _HEIGHTS,
        "suction": gauged and not readings.names & {"suction_pressure", "suction_vacuum"},
        "density": readings.get("density") is None and readings.get("specific_gravity") is None,
    }
    refuse_dropped_readings(readings, {name for name, lacks in lacking.items() if lacks})
    if lacking["velocities"]:
        for given, other in (_SIDES, _SIDES[::-1]):
            if f"{given}_velocity" in geometry:
                problem = f"it has the velocity at the {given}, but not that at the {other}. Give that bore, as in"
                raise MissingFactError(readings.body.place, f"{problem} --set {other}=50mm.", other, "50mm")
        readings.warn("no-bores", 'the bores are taken as equal. Give --set "suction=100 mm" --set "discharge=80 mm".')
    if lacking["heights"]:
        readings.warn("no-gauge-heights", 'the gauges are taken as level. Give --set "gauge_height_difference=0.3 m".')
    levels = geometry.get("discharge_gauge_height", zero) - geometry.get("suction_gauge_height", zero)
    apart = geometry.get("gauge_height_difference", levels)
    inlet, outlet = velocities
    if inlet is None or outlet is None:
        return total_head(rise, density, (zero, zero), apart) + geometry.get("velocity_head", zero)
    return total_head(rise, density, (inlet, outlet), apart)


def _velocity(side: str, flow: Floats, geometry: dict[str, Floats], readings: BenchRun) -> Floats | None:
    """At one gauge, as it was read or from the bore."""
    if f"{side}_velocity" in geometry or side not in geometry:
        return geometry.get(f"{side}_velocity")
    readings.require_positive(f"{side} bore", geometry[side])
    return flow / (math.pi / 4 * geometry[side] ** 2)


def _speeds(readings: BenchRun) -> tuple[Floats | None, float | None]:
    """The speed of each reading, and the rated speed. A column of speeds is the measured one."""
    text = readings.context.settings.get("speed") or readings.raw.titles.facts.get("speed")
    rated = readings.converter.constant("speed", text) if text else None
    tested = readings.get("test_speed")
    if "speed" in readings.names and (column := readings.get("speed")) is not None:
        if tested is None:
            tested = column
        elif rated is None:
            rated = float(np.nanmedian(column))
    if tested is None:
        if rated is not None:
            readings.note("The readings are taken to be at rated speed. If not, give --set test_speed.")
        return None if rated is None else np.full(len(readings.body), rated), rated
    readings.require_positive("speed", tested)
    if rated is None:
        rated = float(np.rint(np.nanmedian(tested)))
        readings.note(f"No rated speed is set, so the readings are reduced to {rated:.0f} rpm.")
    return tested, rated


def _shaft_power(readings: BenchRun, speed: Floats | None) -> Floats | None:
    names = readings.names
    measured = bool(names & {"speed", "test_speed"}) or bool(readings.context.settings.get("test_speed"))
    if "power" in names and not ("torque" in names and measured):
        return readings.get("power")
    if (torque := readings.get("torque")) is not None:
        if speed is None:
            problem = 'torque gives power only with a speed. Give --set "speed=2900 rpm".'
            raise MissingFactError(readings.body.place, problem, "speed", "2900rpm")
        return torque * speed * math.pi / 30
    electrical = readings.get("input_power" if "input_power" in names else "motor") if names & _ELECTRICAL else None
    if electrical is None:
        return None
    motor = readings.get("motor_efficiency")
    if motor is None:
        readings.warn(
            "electrical-power",
            'electrical input does not give the pump\'s own efficiency. Give --set "motor_efficiency=90 %".',
        )
        return None
    motor = np.where(motor > 1, motor / 100, motor)
    readings.require_positive("motor's efficiency", motor)
    return electrical * motor


def _computed(name: str, values: Floats) -> Field:
    spelling = {"flow": "m3/s", "head": "m", "npshr": "m", "efficiency": "%", "speed": "rpm"}.get(name, "W")
    cells = np.array([value if math.isfinite(value) else "" for value in values.tolist()], dtype=object)
    return Field(
        f"(reduced {name})", ColumnHeader(name, find_unit(spelling, *DIMENSIONS[name]), spelling, Match.SET), cells
    )
