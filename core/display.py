"""How each kind of figure is shown to a person, in metric or US units."""

import functools
import math
from typing import Literal, TypeAlias

from .units import Unit, find_unit

Units: TypeAlias = Literal["metric", "us"]

# kind -> (dimension, metric unit, US unit, significant digits)
KINDS: dict[str, tuple[str, str, str, int]] = {
    "flow": ("flow", "m³/h", "gpm", 3),
    "head": ("length", "m", "ft", 3),
    "length": ("length", "m", "ft", 3),
    "diameter": ("length", "mm", "in", 4),
    "uncertainty": ("length", "mm", "in", 2),
    "size": ("length", "mm", "in", 3),
    "power": ("power", "kW", "hp", 3),
    "pressure": ("pressure", "bar", "psi", 3),
    "speed": ("speed", "rpm", "rpm", 3),
    "frequency": ("frequency", "Hz", "Hz", 2),
    "voltage": ("voltage", "V", "V", 3),
    "current": ("current", "A", "A", 3),
    "temperature": ("temperature", "°C", "°F", 2),
    "temperature_rise": ("temperature difference", "K", "°F", 2),
    "heat": ("heat flow", "kW", "MBH", 3),
    "viscosity": ("kinematic viscosity", "cSt", "cSt", 3),
    "density": ("density", "kg/m³", "lb/ft³", 3),
    "velocity": ("velocity", "m/s", "ft/s", 3),
    "force": ("force", "kN", "lbf", 3),
    "mass": ("mass", "kg", "lb", 3),
    "thrust_factor": ("force per length", "N/m", "lbf/ft", 3),
    "torque": ("torque", "N·m", "lbf·in", 3),
    "inertia": ("inertia", "kg·m²", "lb·ft²", 3),
    "volume": ("volume", "m³", "gal", 3),
    "tank_volume": ("volume", "L", "gal", 3),
    "time": ("time", "s", "s", 3),
    "efficiency": ("fraction", "%", "%", 3),
    "percent": ("fraction", "%", "%", 2),
    "fine_percent": ("fraction", "%", "%", 4),
}
_MAX_DECIMALS = {"head": 2, "length": 2, "percent": 1, "fine_percent": 1, "temperature": 1, "velocity": 2}


@functools.cache
def display_unit(kind: str, units: Units) -> Unit:
    dimension, metric, us, _ = KINDS[kind]
    unit = find_unit(us if units == "us" else metric, dimension)
    assert unit is not None
    return unit


def figure(value: float | None, kind: str, units: Units = "metric") -> str:
    """An SI value as a bare number in its display unit, or "-" when it is not known.

    >>> figure(0.11356, "flow", "us"), figure(0.3702, "diameter"), figure(None, "head")
    ('1800', '370.2', '-')
    """
    if value is None or not math.isfinite(value):
        return "-"
    number = display_unit(kind, units).from_si(float(value))  # numpy's own numbers are several times slower
    if (size := abs(number)) < 1e-9:
        return "0"
    return format(number, _number_format(kind, math.floor(math.log10(size) + 1e-9)))


@functools.cache
def _number_format(kind: str, magnitude: int) -> str:
    return f"z.{min(max(KINDS[kind][3] - 1 - magnitude, 0), _MAX_DECIMALS.get(kind, 4))}f"


def show(value: float | None, kind: str, units: Units = "metric") -> str:
    """An SI value with its display unit, or "-" when it is not known.

    >>> show(63.88, "head")
    '63.9 m'
    """
    number = figure(value, kind, units)
    return number if number == "-" else f"{number} {display_unit(kind, units).symbol}"
