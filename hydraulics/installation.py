"""An installation and its duty, in SI units with temperatures in kelvin.

A `Range` is (minimum, maximum); a single value is a range with equal ends.
"""

import dataclasses
from pathlib import Path
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.text import Text
from ..core.units import ZERO_CELSIUS
from .studies import PipeSizing, Sump, Surge

Range: TypeAlias = tuple[float, float]

MAX_PUMPS = 12
"""The most pumps that a project may have in parallel, and the most in series."""


@dataclasses.dataclass(frozen=True)
class Load:
    """A total flow, and the hours a year spent at it."""

    flow: float
    hours: float


@dataclasses.dataclass(frozen=True)
class SpecifiedDuty:
    """The `[duty]` section as typed. Heads that were left out are None: the system curves hold the computed ones."""

    flow: float
    head: float | None = None
    static_head: float | None = None
    npsha: float | None = None
    profile: tuple[Load, ...] = ()
    heat: float | None = None
    temperature_difference: float | None = None
    """With `heat`, what the flow was worked out from."""
    flow_margin: float = 0.0
    head_margin: float = 0.0

    @property
    def rated_flow(self) -> float:
        """The flow that pumps are sized for."""
        return self.flow * (1 + self.flow_margin)

    @property
    def has_margin(self) -> bool:
        return bool(self.flow_margin or self.head_margin)


@dataclasses.dataclass(frozen=True)
class Site:
    air_pressure: float
    altitude: float = 0.0
    ambient: float = ZERO_CELSIUS + 40
    frequency: float | None = None
    voltage: float | None = None


@dataclasses.dataclass(frozen=True)
class Solids:
    size: float
    density: float
    volume_fraction: float


@dataclasses.dataclass(frozen=True)
class Liquid:
    """The pumped liquid. `density` includes any solids. `viscosity` is kinematic, and is that of the carrier."""

    name: str
    temperature: float
    density: float
    viscosity: float
    vapor_pressure: float
    ph: float | None = None
    solids: Solids | None = None
    bulk_modulus: float | None = None
    guessed: frozenset[str] = frozenset()
    """The properties that are water's only for lack of the liquid's own. No check passes on them."""
    heat_capacity: float | None = None

    @property
    def specific_gravity(self) -> float:
        return self.density / 1000

    @property
    def carrier_density(self) -> float:
        """The density of the liquid without its solids."""
        if self.solids is None:
            return self.density
        return (self.density - self.solids.density * self.solids.volume_fraction) / (1 - self.solids.volume_fraction)


@dataclasses.dataclass(frozen=True)
class Pipe:
    """One pipe with its fittings, which lose (k + k_laminar/Re) velocity heads. `place` is its key in the project."""

    place: str
    diameter: float
    length: float = 0.0
    roughness: Range | None = None
    hazen_williams: Range | None = None
    k: float = 0.0
    k_laminar: float = 0.0
    per_pump: bool = False
    name: str | None = None
    material: str | None = None
    wall: float | None = None
    friction_factor: float | None = None
    schedule: str | None = None
    sdr: float | None = None
    size: str | None = None
    rating: float | None = None
    wave_speed: float | None = None

    @property
    def area(self) -> float:
        return np.pi / 4 * self.diameter**2

    @property
    def label(self) -> str:
        side, _, number = self.place.split(".")
        if self.name:
            return self.name
        if side == "suction":
            return Text("suction pipe {number}", number=number)
        return Text("discharge pipe {number}", number=number)


@dataclasses.dataclass(frozen=True)
class Equipment:
    """A chiller, a strainer or a valve, which loses the head `loss` at the flow `at_flow`."""

    place: str
    loss: float
    at_flow: float
    per_pump: bool = False
    name: str | None = None

    def head(self, flow: Floats) -> Floats:
        """The head that it loses, which goes with the square of the flow through it."""
        return self.loss * (flow / self.at_flow) ** 2

    @property
    def label(self) -> str:
        side, _, number = self.place.split(".")
        if self.name:
            return self.name
        if side == "suction":
            return Text("suction equipment {number}", number=number)
        return Text("discharge equipment {number}", number=number)


@dataclasses.dataclass(frozen=True)
class ControlValve:
    """A valve at the pumps' discharge. At the duty flow it loses the head `loss`, or a `share` of the other losses."""

    loss: float | None = None
    share: float | None = None
    recovery_factor: float = 0.9
    """F_L. This is usual for a globe valve."""


@dataclasses.dataclass(frozen=True)
class Loop:
    """A closed circuit. Both of the installation's sides are then at its fill `pressure`, which is gauge."""

    pressure: float | None = None


@dataclasses.dataclass(frozen=True)
class Side:
    """The suction or the discharge side, with its pipes in the order of flow. `pressure` is gauge.

    `high_points` holds (distance, level).
    """

    level: Range | None = None
    pressure: Range = (0.0, 0.0)
    pipes: tuple[Pipe, ...] = ()
    high_points: tuple[tuple[float, float], ...] = ()
    pressure_given: bool = False
    equipment: tuple[Equipment, ...] = ()

    @property
    def has_surface(self) -> bool:
        """Whether the project says anything of the tank on this side."""
        return self.level is not None or self.pressure_given or any(self.pressure)


@dataclasses.dataclass(frozen=True)
class Arrangement:
    parallel: tuple[int, int] = (1, 1)
    series: tuple[int, int] = (1, 1)
    vfd: bool = False


TrimLaw = Literal["corrected", "affinity"]


@dataclasses.dataclass(frozen=True)
class Limits:
    """The limits of the checks. `por` is None unless the user set it, since its default depends on the pump."""

    npsh_ratio: float = 1.1
    npsh_margin: float = 0.5
    por: Range | None = None
    max_flow_ratio: float = 1.25
    min_trim_ratio: float = 0.8
    min_speed_ratio: float = 0.3
    motor_ratio: float = 1.1
    suction_velocity: float = 2.4
    discharge_velocity: float = 4.5
    column_loss: float = 0.05
    coupling_service_factor: float = 1.0
    trim_law: TrimLaw = "corrected"


@dataclasses.dataclass(frozen=True)
class Economics:
    """The terms of the lifetime cost. `energy_price` is per kWh, in the user's currency."""

    energy_price: float
    years: float = 20.0
    discount_rate: float = 0.0


@dataclasses.dataclass(frozen=True)
class Well:
    """A well, with depths below its head. With a `specific_capacity`, `water_depth` is the depth at the duty flow."""

    water_depth: Range
    column_length: float
    static_depth: Range | None = None
    specific_capacity: float | None = None
    max_bowl_diameter: float | None = None
    casing_diameter: float | None = None
    column_size: float | None = None
    shaft_diameter: float | None = None
    shaft_material: str | None = None
    motor_thrust_capacity: float | None = None
    motor_rotor_weight: float | None = None

    def depth(self, flow_per_pump: ArrayLike) -> Floats:
        """The deepest water level while one pump draws this flow.

        >>> Well((30, 30), 50, static_depth=(20, 20), specific_capacity=0.002).depth([0, 0.02]).tolist()
        [20.0, 30.0]
        """
        flow: Floats = np.asarray(flow_per_pump, dtype=float)
        if self.static_depth is None or self.specific_capacity is None:
            return self.water_depth[1] + 0 * flow
        return self.static_depth[1] + flow / self.specific_capacity


@dataclasses.dataclass(frozen=True)
class Network:
    """An EPANET model, as it was when the project was read, and the link in it that the pumps stand for."""

    file: Path
    pump: str
    text: str = dataclasses.field(repr=False)
    elevation: float | None = None


@dataclasses.dataclass(frozen=True)
class Installation:
    """An installation and its duty. `notes` says what was assumed in reading it, and `files` what was read."""

    duty: SpecifiedDuty
    site: Site
    liquid: Liquid
    name: str = ""
    tag: str | None = None
    suction: Side = Side()
    discharge: Side = Side()
    pumps: Arrangement = Arrangement()
    limits: Limits = Limits()
    cost: Economics | None = None
    well: Well | None = None
    network: Network | None = None
    sizing: PipeSizing | None = None
    surge: Surge | None = None
    sump: Sump | None = None
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = dataclasses.field(default=(), compare=False)
    control_valve: ControlValve | None = None
    loop: Loop | None = None

    def with_parallel(self, count: int) -> Self:
        return dataclasses.replace(self, pumps=dataclasses.replace(self.pumps, parallel=(count, count)))
