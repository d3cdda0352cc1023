"""The method of characteristics on a main of pipes in series."""

import dataclasses
import math

import numpy as np

from ...core.arrays import Floats
from .station import PumpStation, StationBoundary


@dataclasses.dataclass(frozen=True, eq=False)
class Main:
    """A main in steady flow. Its first four arrays are running totals from the pump to the end of each pipe.

    `inertance` is Σ L/(g A). Heads are watched at the `points`, where the liquid parts at or below `parting`.
    """

    distance: Floats
    travel: Floats
    inertance: Floats
    loss: Floats
    tank: float
    points: Floats
    parting: Floats


@dataclasses.dataclass(frozen=True)
class Valve:
    """A valve at the main's end: Q = τ·Q₀·√(ΔH/loss), with the opening τ straight between the listed times."""

    loss: float
    times: tuple[float, ...] = (0.0,)
    openings: tuple[float, ...] = (1.0,)


@dataclasses.dataclass(frozen=True, eq=False)
class Transient:
    """Heads at the main's points, and their history at its two ends. `parted` is (time, distance)."""

    steady: Floats
    highest: Floats
    lowest: Floats
    highest_intact: Floats
    """The highest before the liquid parts."""
    times: Floats
    at_pump: Floats
    at_end: Floats
    parted: tuple[float, float] | None
    air: tuple[float, float]
    grid_error: float = 0.0
    """The fraction of the swing by which the envelopes differ from those of half as many reaches, if that was tried."""


def simulate(main: Main, station: PumpStation, valve: Valve, reaches: int, duration: float) -> Transient:
    """The heads, in m, during `duration` seconds of a transient, by the method of characteristics.

    Along dx/dt = ±a, H ± B·Q changes only by friction, R·Q|Q|, which is taken semi-implicitly. B = a/(g A).
    The reaches take equal travel times, and each has the inertia and the steady loss of the pipe within it. So
    short pipes and fittings need no reaches of their own, and no wave speed is adjusted.
    """
    step = float(main.travel[-1]) / reaches
    ticks = np.linspace(0, main.travel[-1], reaches + 1)
    distance, lost = np.interp(ticks, main.travel, main.distance), np.interp(ticks, main.travel, main.loss)
    lost[0], lost[-1] = 0.0, main.loss[-1]
    impedance = np.diff(np.interp(ticks, main.travel, main.inertance)) / step
    resistance = np.diff(lost) / station.flow**2
    head, flow = station.head - lost, np.full(reaches + 1, station.flow)

    times = step * np.arange(math.ceil(duration / step) + 1)
    openings = np.interp(times, valve.times, valve.openings).tolist()
    boundary, envelopes = StationBoundary(station, step), _Envelopes(main, distance, head)
    ends = np.empty((len(times), 2))
    ends[0] = head[0], head[-1]
    for tick in range(1, len(times)):
        drag = np.abs(flow)
        high, down = head[:-1] + impedance * flow[:-1], impedance + resistance * drag[:-1]
        low, up = head[1:] - impedance * flow[1:], impedance + resistance * drag[1:]
        flow[1:-1] = (high[:-1] - low[1:]) / (down[:-1] + up[1:])
        flow[0] = boundary.advance(float(low[0]), float(up[0]))
        flow[-1] = _valve_flow(
            valve.loss / station.flow**2, openings[tick], float(high[-1]) - main.tank, float(down[-1])
        )
        head[1:] = high - down * flow[1:]
        head[0] = low[0] + up[0] * flow[0]
        ends[tick] = head[0], head[-1]
        envelopes.record(head, float(times[tick]))
    intact = envelopes.highest if envelopes.intact is None else envelopes.intact
    air = (boundary.min_air, boundary.max_air)
    return Transient(
        envelopes.steady,
        envelopes.highest,
        envelopes.lowest,
        intact,
        times,
        ends[:, 0],
        ends[:, 1],
        envelopes.parted,
        air,
    )


def _valve_flow(resistance: float, opening: float, drive: float, impedance: float) -> float:
    """The flow at which impedance·Q + (resistance/τ²)·Q|Q| takes up the driving head."""
    if opening < 1e-12:
        return 0.0
    return 2 * drive / (impedance + math.sqrt(impedance**2 + 4 * resistance / opening**2 * abs(drive)))


class _Envelopes:
    def __init__(self, main: Main, distance: Floats, head: Floats) -> None:
        self.main, self.distance = main, distance
        self.steady = np.interp(main.points, distance, head)
        self.highest, self.lowest = self.steady.copy(), self.steady.copy()
        self.intact: Floats | None = None
        self.parted: tuple[float, float] | None = None
        self.record(head, 0.0)

    def record(self, head: Floats, time: float) -> None:
        now = np.interp(self.main.points, self.distance, head)
        np.maximum(self.highest, now, out=self.highest)
        np.minimum(self.lowest, now, out=self.lowest)
        if self.parted is None and (margin := now - self.main.parting).min() < -1e-6:
            self.parted, self.intact = (time, float(self.main.points[margin.argmin()])), self.highest.copy()
