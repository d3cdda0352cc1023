"""A logger's rows as a few readings with their hours a year. Stops, gaps and spikes are counted and left out."""

from collections.abc import Mapping

import numpy as np
from scipy.ndimage import median_filter

from ...core.arrays import Bools, Floats, Ints
from ...core.errors import InputError
from ...core.text import Text
from ...core.units import G
from ...hydraulics.installation import HOURS_A_YEAR
from ...hydraulics.installed_pump import GaugeReading, LogFile
from ...importers.logger.reading import Logged, read_log
from .measurements import electrical_power
from .results import LogSummary
from .sound_pump import SoundPump

STOPPED = 0.02
"""Of the duty's flow, its power in the liquid, or the full speed. A pump at a third of its speed takes more."""
MAX_PLAUSIBLE = 20.0
"""Times a quantity's size at the duty. Beyond it stands a logger's code for a fault, such as 9999."""
GAP = 3.0
"""A step in time of more than this many usual ones is a gap."""
SPIKE, SPIKE_SIGMAS = 0.15, 6.0
"""A spike is further from its neighbours than this fraction of the usual value, and than so many times the noise."""
ECHO, ECHO_SIGMAS = 0.03, 4.0
"""A jump is real if another instrument moves by this much with it."""
NEIGHBOURS = 7
FLOW_CLASSES, SPEED_CLASS = 8, 0.1
"""Rows are averaged in classes of an eighth of the highest flow and a tenth of the full speed."""
MIN_SHARE = 0.005
"""Of the running time. The mean of a smaller class is mostly noise."""
_SIGMA_PER_MEDIAN = 1.4826
_PRESSURES = ("suction_pressure", "discharge_pressure")


def logged_readings(sound: SoundPump, file: LogFile, warnings: list[str]) -> tuple[list[GaugeReading], LogSummary]:
    log = read_log(file)
    channels = _channels(sound, log)
    hours, gap_hours, gaps = _durations(log.seconds)
    sizes = _sizes(sound)
    sized = [(values, sizes[name]) for name, values in channels.items()]
    signs = {
        name: channels[name] < STOPPED * sizes[name] for name in ("flow", "input_power", "speed") if name in channels
    }
    if not signs:
        problem = "no column shows when the pump runs. Log its flow, power, current or speed as well."
        raise InputError(log.place, problem)

    blank = np.any([np.isnan(values) for values in channels.values()], axis=0)
    wild = ~blank & np.any([np.abs(values) > MAX_PLAUSIBLE * size for values, size in sized], axis=0)
    wild |= ~blank & np.any([channels[name] < -SPIKE * sizes[name] for name in signs], axis=0)
    # A drive may show its lowest speed, and a flow meter its drift, while the motor stands.
    stopped = ~blank & ~wild & signs.get("input_power", signs.get("speed", signs.get("flow", blank)))
    if "flow" in signs and len(signs) > 1:
        dropout = stopped & (channels["flow"] > SPIKE * sizes["flow"])
        stopped, wild = stopped & ~dropout, wild | dropout
    running = ~(blank | wild | stopped)
    if running.any():
        wild[running] = _spikes({name: values[running] for name, values in channels.items()}, sizes)
    no_flow = running & ~wild & signs.get("flow", False)
    running &= ~(wild | no_flow)
    if not running.any():
        problem = "in no row does the pump run with figures near those of the duty. Check the units of the columns."
        raise InputError(log.place, problem)

    classes = _classes({name: values[running] for name, values in channels.items()}, sizes)
    weights = hours[running]
    class_hours = np.bincount(classes, weights)
    kept = np.flatnonzero(class_hours >= min(MIN_SHARE * weights.sum(), class_hours.max()))
    # The time of spikes and of rare loads is running time all the same. That of gaps is taken to be like the rest.
    idle = hours[stopped | no_flow].sum()
    per_year = HOURS_A_YEAR * weights.sum() / (weights.sum() + idle) / class_hours[kept].sum()
    means = {name: np.bincount(classes, weights * values[running]) / class_hours for name, values in channels.items()}
    readings = [
        GaugeReading(**{name: float(mean[at]) for name, mean in means.items()}, hours=float(class_hours[at] * per_year))
        for at in kept[::-1]
    ]
    if (covered := weights.sum() + idle) < 0.9 * HOURS_A_YEAR:
        note = "The log covers {days:.1f} days, and the rest of the year is taken to be like them."
        warnings.append(Text(note, days=covered / 24))
    summary = LogSummary(
        file=file.file,
        rows=len(hours),
        running_hours=float(class_hours[kept].sum()),
        stopped_hours=float(hours[stopped].sum()),
        gap_hours=gap_hours + float(hours[blank].sum()),
        gaps=gaps + _runs(blank),
        spike_hours=float(hours[wild].sum()),
        spikes=_runs(wild),
        no_flow_hours=float(hours[no_flow].sum()),
        rare_hours=float(np.delete(class_hours, kept).sum()),
        columns=tuple(f"{header} = {name}" for name, header in log.headers.items()),
    )
    return [_as_measured(sound, log, reading) for reading in readings], summary


def _channels(sound: SoundPump, log: Logged) -> dict[str, Floats]:
    """The columns as the fields of a reading. A current becomes a power, and a drive's frequency a speed."""
    project, given = sound.project, dict(log.values)
    weight = project.liquid.density * G
    for name in given.keys() & set(_PRESSURES):
        pressure = given[name] * (weight if name in log.as_height else 1.0)
        given[name] = pressure - project.site.air_pressure * (name in log.absolute)
    if "head" in given and "head" not in log.as_height:
        given["head"] = given["head"] / weight
    if "current" in given and "input_power" not in given:
        voltage, factor = given.get("voltage", project.site.voltage), given.get("power_factor", _power_factor(sound))
        if voltage is None or factor is None:
            cure = "Log them too, or give site.voltage, and a reading with the power_factor."
            raise InputError(log.place, f"a current gives a power only with a voltage and a power factor. {cure}")
        given["input_power"] = electrical_power(project, np.asarray(voltage), given["current"], np.asarray(factor))
    full_speed = sound.pump.speed_rpm or np.nan
    if log.speed_in_percent:
        given["speed"] = given["speed"] * full_speed
    elif "frequency" in given and "speed" not in given and project.pumps.vfd:
        if project.site.frequency is None:
            raise InputError("site.frequency", 'the log gives the speed in Hz. Give that of full speed, as in "50 Hz".')
        given["speed"] = given["frequency"] / project.site.frequency * full_speed
    if "discharge_pressure" in given:
        given.pop("head", None)
    return {name: given[name] for name in _sizes(sound) if name in given}


def _power_factor(sound: SoundPump) -> float | None:
    return next((row.power_factor for row in sound.installed.readings if row.power_factor), None)


def _as_measured(sound: SoundPump, log: Logged, reading: GaugeReading) -> GaugeReading:
    """A power that came from a current goes on as a current, which gives it the error of one."""
    if reading.input_power is None or "input_power" in log.values:
        return reading
    one = np.ones(())
    current = reading.input_power / float(electrical_power(sound.project, one, one, one))
    return GaugeReading(**vars(reading) | {"input_power": None, "current": current, "voltage": 1, "power_factor": 1})


def _sizes(sound: SoundPump) -> dict[str, float]:
    """The size of each quantity at the duty, in the order in which they are used to class the rows."""
    project, head = sound.project, float(sound.evaluation.duty_head[0])
    rise = project.liquid.density * G * head
    pressure = rise + project.site.air_pressure + abs(sound.evaluation.curves[0].suction_pressure)
    return {
        "flow": project.duty.flow,
        "input_power": rise * project.duty.flow,
        "head": head,
        "discharge_pressure": pressure,
        "speed": sound.pump.speed_rpm or np.nan,
        "suction_pressure": pressure,
    }


def _durations(seconds: Floats) -> tuple[Floats, float, int]:
    """The hours that each row stands for, and the hours and number of the gaps between rows.

    A historian that records only changes has uneven steps, so a gap is measured against the longer of them.
    """
    steps = np.diff(seconds) / 3600
    usual, longer = np.percentile(steps[steps > 0], [50, 90], method="lower")
    gaps = steps > GAP * longer
    return np.append(np.where(gaps, usual, steps), usual), float((steps[gaps] - usual).sum()), int(gaps.sum())


def _spikes(channels: Mapping[str, Floats], sizes: Mapping[str, float]) -> Bools:
    """The rows in which one instrument jumps away from its neighbours, and no other moves with it."""
    jumps, moves = [], []
    for name, values in channels.items():
        apart = np.abs(values - median_filter(values, NEIGHBOURS, mode="mirror"))
        usual = sizes[name] if name == "suction_pressure" else np.median(np.abs(values))
        noise = _SIGMA_PER_MEDIAN * np.median(np.abs(np.diff(values, prepend=values[0]))) / np.sqrt(2)
        jumps.append(apart > max(SPIKE * usual, SPIKE_SIGMAS * noise))
        moves.append(apart > max(ECHO * usual, ECHO_SIGMAS * noise))
    return np.asarray(np.any(jumps, axis=0) & (np.sum(moves, axis=0) == 1))


def _classes(channels: Mapping[str, Floats], sizes: Mapping[str, float]) -> Ints:
    """A number for each row, which rises with its flow, or without a meter with its power."""
    load = np.abs(next(iter(channels.values())))
    width, steady = np.percentile(load, 99) / FLOW_CLASSES, median_filter(load, NEIGHBOURS, mode="mirror")
    # Rows that were sorted by their own noise would give a class a flow that does not go with its head and power.
    classes = np.rint(np.where(np.abs(load - steady) < 2 * width, steady, load) / width)
    if "speed" in channels:
        classes = classes * MAX_PLAUSIBLE / SPEED_CLASS + np.rint(channels["speed"] / sizes["speed"] / SPEED_CLASS)
    return np.unique(classes, return_inverse=True)[1]


def _runs(flags: Bools) -> int:
    """The number of unbroken stretches."""
    return int(np.count_nonzero(np.diff(flags.astype(int), prepend=0) == 1))
