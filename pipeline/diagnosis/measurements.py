"""The readings as arrays, with the most by which each may be wrong."""

import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.arrays import Columns, Floats
from ...core.errors import InputError
from ...core.text import Text
from ...core.units import G
from ...hydraulics.installation import HOURS_A_YEAR
from ...hydraulics.installed_pump import GaugeReading
from ...project.document import missing
from ...project.keys import HOURS_IN_A_LEAP_YEAR
from ...project.project import Project
from .sound_pump import SoundPump

POWER_METER, CLAMP_METER = 0.02, 0.07
"""The error of a measured power, and of one from a current, whose power factor is seldom measured."""
MIN_GAUGE_ERROR = 2000.0
"""In Pa. A gauge near its zero is no better than this, whatever fraction of the reading that is."""
STATED_MOTOR, TYPICAL_MOTOR = 0.01, 0.05
"""The error of a motor's efficiency that is given, and of a typical one, as fractions of it."""
TYPICAL_DRIVE = 0.02
MEASURED_SPEED, RATED_SPEED = 0.003, 0.01
"""The error of a tachometer, and how far slip moves a motor from its rated speed."""
UNKNOWN_VELOCITY_HEAD = 1.0
"""In m. What unequal bores may add where they are not given: the velocity head of 4.4 m/s."""
UNKNOWN_HEIGHT = 0.5
"""In m. How far a gauge or a tank's level may be from where it is taken to be."""
MAX_SPEED_DRIFT = 0.05
"""A measured speed that is further from the full speed is not that of a motor on the mains."""


class Measurements(Columns):
    """One row for each reading, NaN where something was not measured. The last two are zero but for their errors."""

    flow: Floats
    suction_pressure: Floats
    discharge_pressure: Floats
    head: Floats
    input_power: Floats
    turndown: Floats
    added_head: Floats
    added_motor_loss: Floats


class Readings(Columns):
    """What was measured, the `low` and `high` end of what may be true, and the hours a year."""

    shown: Measurements
    low: Measurements
    high: Measurements
    hours: Floats

    def extremes(self) -> Iterator[tuple[Measurements, Measurements]]:
        """For each instrument, the measurements with that one alone at either end of its error."""
        for name in Measurements.__dataclass_fields__:
            low, high = ({name: getattr(end, name)} for end in (self.low, self.high))
            if (low[name] < high[name]).any():
                yield dataclasses.replace(self.shown, **low), dataclasses.replace(self.shown, **high)

    def with_flow(self, flow: Floats, low: Floats, high: Floats) -> "Readings":
        parts = zip((self.shown, self.low, self.high), (flow, low, high), strict=True)
        shown, lowest, highest = (dataclasses.replace(part, flow=flows) for part, flows in parts)
        return Readings(shown, lowest, highest, self.hours)


def electrical_power(project: Project, voltage: Floats, current: Floats, power_factor: Floats) -> Floats:
    """P = √3·U·I·cos φ in W, with U between lines; on one phase, P = U·I·cos φ."""
    return np.asarray((1.0 if project.site.phases == 1 else np.sqrt(3)) * voltage * current * power_factor)


def readings_of(sound: SoundPump, rows: Sequence[GaugeReading], places: Sequence[str], warnings: list[str]) -> Readings:
    project, installed = sound.project, sound.installed
    for row, place in zip(rows, places, strict=True):
        _require_enough(sound, row, place)

    def column(name: str, default: float | None = None) -> Floats:
        return np.array([default if (value := getattr(row, name)) is None else value for row in rows], dtype=float)

    flow, suction, discharge, head = map(column, ("flow", "suction_pressure", "discharge_pressure", "head"))
    metered, speed, zero = column("input_power"), column("speed"), np.zeros(len(rows))
    clamped = electrical_power(
        project, column("voltage", project.site.voltage), column("current"), column("power_factor")
    )
    power = np.where(np.isnan(metered), clamped, metered)
    turndown = np.where(np.isnan(speed), np.nan if project.pumps.vfd else 1.0, speed / (sound.pump.speed_rpm or np.nan))
    shown = Measurements(flow, suction, discharge, head, power, turndown, zero, zero)

    accuracy, motor = installed.accuracy, STATED_MOTOR if installed.motor_efficiency else TYPICAL_MOTOR
    usual = np.where(np.isnan(metered), CLAMP_METER, POWER_METER)
    errors = (
        flow * accuracy.flow,
        np.maximum(np.abs(suction) * accuracy.pressure, MIN_GAUGE_ERROR),
        np.maximum(np.abs(discharge) * accuracy.pressure, MIN_GAUGE_ERROR),
        np.maximum(head * accuracy.pressure, MIN_GAUGE_ERROR / (project.liquid.density * G)),
        power * (usual if accuracy.power is None else accuracy.power),
        turndown * np.where(np.isnan(speed), RATED_SPEED, MEASURED_SPEED),
        _unknown_head(sound, shown, warnings),
        zero + motor + TYPICAL_DRIVE * project.pumps.vfd,
    )
    values = np.array(dataclasses.astuple(shown))
    low, high = Measurements(*(values - np.array(errors))), Measurements(*(values + np.array(errors)))
    return Readings(shown, low, high, _hours(project, column("hours"), warnings))


def _require_enough(sound: SoundPump, row: GaugeReading, place: str) -> None:
    project, full_speed = sound.project, sound.pump.speed_rpm
    has_head = row.head is not None or row.discharge_pressure is not None
    if row.flow is None and not has_head and row.input_power is None and row.current is None:
        raise InputError(place, "it has no flow, head or power. Give one of them, or remove the reading.")
    if row.discharge_pressure is not None and row.suction_pressure is None and not project.suction.has_surface:
        problem = "this is missing. Give it, or give suction.level, the height of the liquid's surface above the pump."
        raise InputError(f"{place}.suction_pressure", problem)
    if row.current is not None and row.power_factor is None:
        problem = "a current gives a power only with it. Measure it, or take it from the motor's nameplate."
        raise InputError(f"{place}.power_factor", problem)
    if row.current is not None and row.voltage is None and project.site.voltage is None:
        raise missing("installed.reading", "voltage", place)
    if row.speed is None:
        if project.pumps.vfd and (row.flow is None or not has_head):
            raise InputError(f"{place}.speed", "on a drive, a reading needs its speed, or its flow and its head.")
    elif full_speed is None:
        raise InputError(f"{place}.speed", f"{sound.pump.name} has no published speed to scale from. Leave it out.")
    elif not project.pumps.vfd and abs(row.speed / full_speed - 1) > MAX_SPEED_DRIFT:
        problem = (
            "{speed:speed} is far from the pump's {full:speed}. If it has a drive, set pumps.vfd = true. "
            "If not, give this speed as installed.speed."
        )
        raise InputError(f"{place}.speed", Text(problem, speed=row.speed, full=full_speed))


def _unknown_head(sound: SoundPump, shown: Measurements, warnings: list[str]) -> Floats:
    """How far each head may be wrong, in m, for what the project does not say of the gauges."""
    installed, project = sound.installed, sound.project
    gauged = ~np.isnan(shown.discharge_pressure)
    from_level = gauged & np.isnan(shown.suction_pressure)
    no_bores = gauged & ((installed.discharge_bore is None) | (~from_level & (installed.suction_bore is None)))
    no_height = gauged & (installed.gauge_height_difference is None)
    levels = [curve.suction_pressure / (project.liquid.density * G) for curve in sound.evaluation.curves]
    doubts = (
        (no_bores, UNKNOWN_VELOCITY_HEAD, Text("The bores at the gauges are not given")),
        (no_height, UNKNOWN_HEIGHT, Text("The height between the gauges is not given")),
        (from_level, UNKNOWN_HEIGHT + max(levels) - min(levels), Text("The suction pressure comes from the level")),
    )
    for applies, error, cause in doubts:
        if applies.any():
            warnings.append(Text("{cause}, which adds {error:head} to the head's error.", cause=cause, error=error))
    return np.asarray(sum(applies * error for applies, error, _ in doubts))


def _hours(project: Project, given: Floats, warnings: list[str]) -> Floats:
    if np.isnan(given).all():
        total = sum(load.hours for load in project.duty.profile) or HOURS_A_YEAR
        warnings.append(Text("No reading has its hours, so they share {hours:.0f} hours a year equally.", hours=total))
        return np.full(len(given), total / len(given))
    if (total := float(np.nansum(given))) > HOURS_IN_A_LEAP_YEAR:
        problem = f"the hours add up to {total:g}. Give the hours of one year, which has 8760."
        raise InputError("installed.reading", problem)
    return np.nan_to_num(given)
