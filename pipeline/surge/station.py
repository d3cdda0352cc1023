"""The upstream end of a main in a transient: pumps that run down behind a check valve, and an air vessel."""

import dataclasses
import math

from scipy.optimize import brentq

from ...core.units import FOOT, HP, POUND

AIR_EXPONENT = 1.2
"""The n in H·Vⁿ = constant for the vessel's air, halfway between isothermal (1) and adiabatic (1.4)."""


def rundown_constant(power: float, inertia: float, rpm: float) -> float:
    """The rundown constant K = P/(2 I ω²), in 1/s, from the pumps' shaft power in W and their inertia in kg·m².

    >>> round(rundown_constant(9810 * 0.956 * 67.10 / 0.847, 3 * 16.256, 1760), 4)
    0.2242
    """
    return power / (2 * inertia * (rpm * math.pi / 30) ** 2) if inertia else math.inf


def next_speed_ratio(speed: float, constant: float, step: float, torque: float, next_torque: float) -> float:
    """A tripped pump's speed one step later: α′ = α − K·Δt·(β + β′), and never below 0.

    The speed α and the torque β are fractions of the steady ones, and Δt is in s.

    >>> round(next_speed_ratio(1.0, 0.2242, 0.349, 1.0, 0.76), 3)
    0.862
    """
    return max(speed - constant * step * (torque + next_torque), 0.0)


def rotor_inertia(power: float, poles: int) -> float:
    """An estimate for an induction motor's rotor, in kg·m², from its rated power in W.

    Wk² = 0.02 × 2^(p/2) × hp^(1.35 − 0.05 p/2) in lb·ft², the formula quoted from NEMA MG 1.

    >>> round(rotor_inertia(10 * HP, 4) / (POUND * FOOT**2), 2)
    1.42
    """
    return 0.02 * math.pow(2, poles / 2) * math.pow(power / HP, 1.35 - 0.025 * poles) * POUND * FOOT**2


@dataclasses.dataclass(frozen=True)
class AirVessel:
    """An air vessel. Its throttle loses `inflow` or `outflow` × flow², and its air has no pressure at head `vacuum`."""

    volume: float
    inflow: float
    outflow: float
    vacuum: float


@dataclasses.dataclass(frozen=True)
class PumpStation:
    """All pumps together, with their suction side: head = source + shut_off·α² − resistance·Q².

    Past the steady point's parabola, Q > α·Q₀, the head falls by a further `choke`·Q·(Q − α·Q₀).
    Torque is β = idle·α² + (1 − idle)·α·Q/Q₀. A tank with no pump has no `shut_off`. Heads are in m above the pump.
    """

    flow: float
    source: float
    shut_off: float
    resistance: float
    choke: float = 0.0
    idle_torque: float = 0.5
    rundown: float = 0.0
    """K of `rundown_constant`: 0 while the power is on, and infinite for a pump that stops at once."""
    vessel: AirVessel | None = None

    @property
    def head(self) -> float:
        return self.source + self.shut_off - self.resistance * self.flow**2


class StationBoundary:
    """A station as it changes with time. `advance` advances it against the characteristic H = low + impedance·Q."""

    def __init__(self, station: PumpStation, step: float) -> None:
        self.station, self.step = station, step
        self.speed = 0.0 if math.isinf(station.rundown) else 1.0
        self.pumped = station.flow
        self.air = station.vessel.volume if station.vessel else 0.0
        self.min_air = self.max_air = self.air
        self.from_vessel = 0.0

    def advance(self, low: float, impedance: float) -> float:
        """The flow into the main at the end of this step."""
        rundown = self.station.rundown
        if rundown and self.speed:
            torque = self._torque(self.speed, self.pumped)
            guess = next_speed_ratio(self.speed, rundown, self.step, torque, torque)
            ahead = self._torque(guess, self._flows(guess, low, impedance)[0])
            self.speed = next_speed_ratio(self.speed, rundown, self.step, torque, ahead)
        self.pumped, from_vessel = self._flows(self.speed, low, impedance)
        self.air += self.step * (self.from_vessel + from_vessel) / 2
        self.from_vessel = from_vessel
        self.min_air, self.max_air = min(self.min_air, self.air), max(self.max_air, self.air)
        return self.pumped + from_vessel

    def _torque(self, speed: float, flow: float) -> float:
        # Flow that is drawn through a slow pump does not brake it, so Q/Q₀ counts only up to the curve's end.
        idle = self.station.idle_torque
        return max(idle * speed**2 + (1 - idle) * speed * min(flow / self.station.flow, 2 * speed), 0.0)

    def _pumped(self, speed: float, low: float, impedance: float) -> float:
        station = self.station
        drive = station.source + station.shut_off * speed**2 - low
        if drive < 0 and station.shut_off:
            return 0.0
        flow = 2 * drive / (impedance + math.sqrt(impedance**2 + 4 * station.resistance * abs(drive)))
        if flow <= speed * station.flow or not station.choke:
            return flow
        linear, square = impedance - station.choke * speed * station.flow, station.resistance + station.choke
        return 2 * drive / (linear + math.sqrt(linear**2 + 4 * square * drive))

    def _flows(self, speed: float, low: float, impedance: float) -> tuple[float, float]:
        """The flow through the pumps, and the flow out of the vessel."""
        vessel = self.station.vessel
        if vessel is None:
            return self._pumped(speed, low, impedance), 0.0
        steady = self.station.head - vessel.vacuum
        unmoved = self.air + self.step * self.from_vessel / 2

        def excess(out: float) -> float:
            gas = steady * math.pow(vessel.volume / (unmoved + self.step * out / 2), AIR_EXPONENT)
            throttle = (vessel.outflow if out > 0 else vessel.inflow) * out * abs(out)
            main = low + impedance * (out + self._pumped(speed, low + impedance * out, impedance))
            return gas + vessel.vacuum - throttle - main

        lower = (1e-6 * vessel.volume - unmoved) * 2 / self.step
        upper = max(lower, 0.0) + self.station.flow
        while excess(upper) > 0:
            upper *= 2
        out = float(brentq(excess, lower, upper, xtol=1e-10 * self.station.flow, maxiter=500))
        return self._pumped(speed, low + impedance * out, impedance), out
