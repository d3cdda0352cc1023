"""What a project says about the studies of its pipeline, in SI. A section that is present asks for its study."""

import dataclasses


@dataclasses.dataclass(frozen=True)
class SizeOption:
    size: str | None = None
    diameter: float | None = None
    price_per_m: float | None = None


@dataclasses.dataclass(frozen=True)
class PipeSizing:
    pipe: str | None = None
    price_per_kg: float | None = None
    efficiency: float | None = None
    options: tuple[SizeOption, ...] = ()


@dataclasses.dataclass(frozen=True)
class Vessel:
    """An air vessel at the pumps. Its losses are heads at the main's steady flow."""

    air_volume: float | None = None
    inflow_loss: float | None = None
    outflow_loss: float | None = None


@dataclasses.dataclass(frozen=True)
class Surge:
    """`profile` holds (distance, level) and `valve` holds (time, opening). Pressures are gauge."""

    inertia: float | None = None
    speed: float | None = None
    efficiency: float | None = None
    valve_k: float = 0.3
    max_pressure: float | None = None
    min_pressure: float | None = None
    profile: tuple[tuple[float, float], ...] = ()
    valve: tuple[tuple[float, float], ...] = ()
    vessel: Vessel | None = None


@dataclasses.dataclass(frozen=True)
class Sump:
    bell_diameter: float | None = None
    starts_per_hour: float = 10.0
