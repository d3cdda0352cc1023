"""What joins a horizontal pump to the mains: the motor's frame, its current, and the flexible coupling."""

import functools
import math
from typing import NamedTuple

import numpy as np

from ...core.reference import ReferenceTable, reference_table
from ...core.results import known
from ...core.text import Text, sentences
from ..results import Coupling

_SAME_RATING = 0.02
"""A rating in kW and its twin in hp differ by up to this fraction."""
_BORE_ROUNDING = 1e-6

_RATINGS = np.log([250.0, 750.0, 2200.0, 7500.0, 22e3, 75e3, 200e3])
_POWER_FACTORS = {
    2: (0.81, 0.82, 0.85, 0.88, 0.89, 0.90, 0.91),
    4: (0.74, 0.75, 0.81, 0.84, 0.86, 0.88, 0.90),
    6: (0.68, 0.72, 0.74, 0.79, 0.81, 0.84, 0.87),
    8: (0.61, 0.67, 0.71, 0.75, 0.78, 0.80, 0.83),
}


class Frame(NamedTuple):
    name: str
    shaft_m: float


class _CouplingSize(NamedTuple):
    name: str
    torque: float
    max_speed: float
    min_bore: float
    max_bore: float
    max_shallow_bore: float

    def takes(self, shaft: float) -> bool:
        return self.min_bore - _BORE_ROUNDING <= shaft <= self.max_shallow_bore + _BORE_ROUNDING


def motor_frame(rated_power_w: float, nema: bool, poles: int | None) -> Frame | None:
    """The usual frame of an enclosed, foot-mounted motor. None where the table lacks that rating or those poles.

    >>> motor_frame(55e3, False, 4)
    Frame(name='250M', shaft_m=0.065)
    """
    return _frame(reference_table("motor-frames-nema" if nema else "motor-frames-iec"), rated_power_w, poles or 0)


@functools.lru_cache(maxsize=256)
def _frame(table: ReferenceTable, rated_power_w: float, poles: int) -> Frame | None:
    frames = _frames(table).get(poles, [])
    power, frame = min(frames, key=lambda row: abs(row[0] - rated_power_w), default=(math.nan, None))
    return frame if abs(power - rated_power_w) <= _SAME_RATING * power else None


@functools.lru_cache(maxsize=8)
def _frames(table: ReferenceTable) -> dict[float, list[tuple[float, Frame]]]:
    by_poles: dict[float, list[tuple[float, Frame]]] = {}
    columns = table.numbers("poles"), table.numbers("power", "power"), table.numbers("shaft", "length")
    for name, poles, power, shaft in zip(table.text("frame"), *(column.tolist() for column in columns), strict=True):
        by_poles.setdefault(poles, []).append((power, Frame(name, shaft)))
    return by_poles


def rated_current(rated_power_w: float, efficiency: float, voltage: float, poles: int | None, phases: int = 3) -> float:
    """An estimate of a motor's full-load current in A: I = P / (√3 · V · η · cos φ), without √3 on one phase.

    V is between lines and η is the motor's at full load. cos φ is typical of cage motors of that size and speed, from
    0.25 to 200 kW and 2 to 8 poles, and stays at the nearest value beyond them. Unknown poles count as 4. The sources
    are in data/reference/SOURCES.md. Cables and starters are sized from the nameplate or the wiring code.

    >>> round(rated_current(75e3, 0.95, 400, 4), 1)
    129.5
    """
    nearest = min(_POWER_FACTORS, key=lambda listed: abs(listed - (poles or 4)))
    power_factor = float(np.interp(math.log(rated_power_w), _RATINGS, _POWER_FACTORS[nearest]))
    return rated_power_w / (math.sqrt(phases) * voltage * efficiency * power_factor)


def coupling(
    rated_power_w: float,
    speed_rpm: float,
    top_speed_rpm: float,
    motor_shaft: float | None,
    pump_shaft: float | None,
    service_factor: float,
) -> Coupling:
    """The smallest coupling for a motor of that rating: T = service factor · P / ω, in N·m from W and rad/s.

    `speed_rpm` is the motor's rated speed, also on a drive, and `top_speed_rpm` the highest at which it will turn.
    A shaft that is None or NaN is not known, and the message says that its bore was not checked.

    >>> coupling(15e3, 1450, 1450, 0.042, 0.032, 1.0).size
    'E5'
    """
    torque = service_factor * rated_power_w / (speed_rpm * math.pi / 30)
    motor_shaft, pump_shaft = known(motor_shaft), known(pump_shaft)
    shafts = [shaft for shaft in (motor_shaft, pump_shaft) if shaft is not None]
    sizes = _sizes(reference_table("couplings"))
    strong = [size for size in sizes if size.torque >= torque]
    fast = [size for size in strong if size.max_speed >= top_speed_rpm]
    size = next((size for size in fast if all(size.takes(shaft) for shaft in shafts)), None)
    if size is None:
        if not strong:
            why = _too_weak(torque, sizes[-1])
        else:
            why = _no_bore(torque, shafts) if fast else _too_slow(torque, top_speed_rpm, strong)
        return Coupling(None, torque, None, motor_shaft, pump_shaft, False, why)
    shallow = [shaft for shaft in shafts if shaft > size.max_bore + _BORE_ROUNDING]
    keyway = (
        Text("The {shaft:diameter} shaft needs the bore with a shallow keyway.", shaft=max(shallow)) if shallow else ""
    )
    message = sentences(keyway, _unchecked(motor_shaft, pump_shaft))
    return Coupling(size.name, torque, size.torque, motor_shaft, pump_shaft, bool(shallow), message)


@functools.lru_cache(maxsize=4)
def _sizes(table: ReferenceTable) -> list[_CouplingSize]:
    bore = table.numbers("max_bore", "length")
    shallow = "max_bore_shallow_keyway"
    columns = (
        table.numbers("torque", "torque"),
        table.numbers("max_speed", "speed"),
        np.nan_to_num(table.numbers("min_bore", "length", optional=True)),
        bore,
        np.fmax(bore, table.numbers(shallow, "length", optional=True)) if shallow in table.cells else bore,
    )
    rows = zip(table.text("size"), *(column.tolist() for column in columns), strict=True)
    return sorted((_CouplingSize(*row) for row in rows), key=lambda size: (size.torque, size.max_bore))


def _unchecked(motor_shaft: float | None, pump_shaft: float | None) -> str:
    if motor_shaft is None and pump_shaft is None:
        return Text("Sized on torque and speed alone: neither shaft is known, and either may need a larger size.")
    if motor_shaft is None:
        return Text("The motor's shaft is not known, and may need a larger size.")
    if pump_shaft is None:
        return Text("The pump's shaft is not known, and may need a larger size.")
    return ""


def _too_weak(torque: float, largest: _CouplingSize) -> Text:
    return Text(
        "No coupling in the table carries {torque:torque}: the largest, {size}, is rated {rated:torque}. "
        "Ask a coupling maker.",
        torque=torque,
        size=largest.name,
        rated=largest.torque,
    )


def _too_slow(torque: float, speed: float, strong: list[_CouplingSize]) -> Text:
    return Text(
        "No coupling in the table carries {torque:torque} at {speed:speed}: those strong enough run up to "
        "{most:speed}. Ask a coupling maker.",
        torque=torque,
        speed=speed,
        most=max(size.max_speed for size in strong),
    )


def _no_bore(torque: float, shafts: list[float]) -> Text:
    return Text(
        "No coupling in the table that carries {torque:torque} at this speed can be bored for {shafts}. "
        "Ask a coupling maker.",
        torque=torque,
        shafts=sentences(*(Text("{shaft:diameter}", shaft=shaft) for shaft in shafts), between=" / "),
    )
