"""What a project says about a pump that is already running, in SI. None is not given."""

import dataclasses
from pathlib import Path


@dataclasses.dataclass(frozen=True)
class GaugeReading:
    """What the instruments showed at one time, and the `hours` a year that the pump runs so. Pressures are gauge."""

    flow: float | None = None
    suction_pressure: float | None = None
    discharge_pressure: float | None = None
    head: float | None = None
    input_power: float | None = None
    voltage: float | None = None
    current: float | None = None
    power_factor: float | None = None
    speed: float | None = None
    hours: float | None = None


@dataclasses.dataclass(frozen=True)
class Accuracy:
    """The most by which each instrument may be wrong, as a fraction of what it shows.

    `curve` is how far a sound pump may lie from its maker's curves. That of `power` depends on how it was measured.
    """

    flow: float = 0.03
    pressure: float = 0.02
    power: float | None = None
    curve: float = 0.03


@dataclasses.dataclass(frozen=True)
class Prices:
    """What each remedy would cost, with its work."""

    trim: float | None = None
    drive: float | None = None
    overhaul: float | None = None
    replace: float | None = None


@dataclasses.dataclass(frozen=True)
class LogFile:
    """A logger's file. It has no `path` where a project may name none, and `content` where it was uploaded."""

    file: str
    path: Path | None = None
    content: bytes | None = dataclasses.field(default=None, repr=False)
    sheet: str = ""
    columns: tuple[str, ...] = ()
    interval: float | None = None


@dataclasses.dataclass(frozen=True)
class InstalledPump:
    """A `model` of the catalog, or else the `flow`, `head` and `speed` of a nameplate. `motor` is a rated output."""

    model: str | None = None
    diameter: float | None = None
    speed: float | None = None
    stages: int | None = None
    flow: float | None = None
    head: float | None = None
    motor: float | None = None
    motor_efficiency: float | None = None
    transmission_efficiency: float = 1.0
    suction_bore: float | None = None
    discharge_bore: float | None = None
    gauge_height_difference: float | None = None
    readings: tuple[GaugeReading, ...] = ()
    accuracy: Accuracy = Accuracy()
    prices: Prices = Prices()
    log: LogFile | None = None
