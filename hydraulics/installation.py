"""An installation and its duty, in SI units with temperatures in kelvin.

A `Range` is (minimum, maximum); a single value is a range with equal ends.
"""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.text import Text
from ..core.units import INCH, ZERO_CELSIUS
from .studies import PipeSizing, Sump, Surge

if TYPE_CHECKING:
    from .installed_pump import InstalledPump

Range: TypeAlias = tuple[float, float]

MAX_PUMPS = 12
"""The most pumps that a project may have in parallel, and the most in series."""
HOURS_A_YEAR = 8760.0
MIN_LINESHAFT_CASING = 8 * INCH
MAX_LINESHAFT_SETTING = 150.0
"""In a narrower casing or at a greater depth, in m, a lineshaft costs more than a submersible, and wears faster."""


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
    phases: int | None = None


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


class Component:
    """A pipe or a piece of equipment. `place` is its key in the project, such as "suction.pipe.1"."""

    place: str
    name: str | None

    @property
    def label(self) -> str:
        side, kind, number = self.place.split(".")
        if kind == "pipe":
            template = "suction pipe {number}" if side == "suction" else "discharge pipe {number}"
        else:
            template = "suction equipment {number}" if side == "suction" else "discharge equipment {number}"
        return self.name or Text(template, number=number)


@dataclasses.dataclass(frozen=True)
class Pipe(Component):
    """One pipe with its fittings, which lose (k + k_laminar/Re) velocity heads."""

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


@dataclasses.dataclass(frozen=True)
class Equipment(Component):
    """A chiller, a strainer or a valve, which loses the head `loss` at the flow `at_flow`."""

    place: str
    loss: float
    at_flow: float
    per_pump: bool = False
    name: str | None = None

    def head(self, flow: Floats) -> Floats:
        """The head that it loses, which goes with the square of the flow through it."""
        return self.loss * (flow / self.at_flow) ** 2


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
class PressureTank:
    """A diaphragm tank at the pumps' discharge. Pressures are gauge, and None follows from the duty and drive."""

    cut_in: float | None = None
    differential: float | None = None
    precharge: float | None = None
    starts_per_hour: float | None = None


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


ControlMode = Literal["system", "constant", "proportional"]


@dataclasses.dataclass(frozen=True)
class Arrangement:
    """The pumps that run, those on `standby`, and how they are driven. With no `types`, all are searched."""

    parallel: tuple[int, int] = (1, 1)
    series: tuple[int, int] = (1, 1)
    vfd: bool = False
    control: ControlMode = "system"
    control_head: float | None = None
    standby: int = 0
    types: tuple[str, ...] = ()

    @property
    def controls_pressure(self) -> bool:
        return self.control != "system" or self.control_head is not None

    def set_head(self, duty_head: Floats, flow_ratio: Floats | float) -> Floats:
        """The head that pressure control holds at a fraction of the duty flow. NaN without such control.

        >>> float(Arrangement(control="proportional").set_head(np.array(40.0), 0.5))
        30.0
        """
        if self.control_head is not None:
            return self.control_head + (duty_head - self.control_head) * flow_ratio**2
        return duty_head * {"system": np.nan, "constant": 1.0, "proportional": (1 + flow_ratio) / 2}[self.control]


TrimLaw = Literal["corrected", "affinity"]
MotorBasis = Literal["preferred", "duty", "curve"]
MotorMargin = Literal["fixed", "graded"]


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
    motor_margin: MotorMargin = "fixed"
    motor_basis: MotorBasis = "preferred"
    service_factor: float = 1.0
    max_nss: float | None = None
    head_reserve: float | None = None
    min_rise: float | None = None
    max_temperature_rise: float = 8.0
    free_passage: float | None = None
    min_velocity: float | None = None


@dataclasses.dataclass(frozen=True)
class Application:
    """The kind of job: the keys whose `defaults` it set, and the checks that it adds and `skips`."""

    name: str
    defaults: frozenset[str] = frozenset()
    checks: frozenset[str] = frozenset()
    skips: frozenset[str] = frozenset()


@dataclasses.dataclass(frozen=True)
class Economics:
    """The terms of the lifetime cost. `energy_price` is per kWh, in the user's currency."""

    energy_price: float
    years: float = 20.0
    discount_rate: float = 0.0
    installation: float = 0.0
    maintenance: float = 0.0
    """Like `installation` it is for one pump, and it is paid each year."""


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

    @property
    def suits_submersible(self) -> bool:
        """Whether it is too narrow or too deep for a lineshaft to be the first choice."""
        bore = self.casing_diameter or self.max_bowl_diameter or np.inf
        return bore < MIN_LINESHAFT_CASING * (1 - 1e-9) or self.column_length > MAX_LINESHAFT_SETTING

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
    pressure_tank: PressureTank | None = None
    application: Application | None = None
    installed: "InstalledPump | None" = None

    def asks_for(self, check: str) -> bool:
        """Whether its application wants this check."""
        return self.application is not None and check in self.application.checks

    def skips(self, check: str) -> bool:
        return self.application is not None and check in self.application.skips

    def with_parallel(self, count: int) -> Self:
        return dataclasses.replace(self, pumps=dataclasses.replace(self.pumps, parallel=(count, count)))
