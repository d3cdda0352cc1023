"""What `select`, `check` and `curve` return. Field names are the JSON keys; values are SI, and None is not known."""

import dataclasses
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..catalog.records import Finding, Named, Origin, Source
from ..core.display import Units
from ..core.notebook import Tabular
from ..core.results import HIDDEN, Result
from ..hydraulics.summary import Duty
from ..hydraulics.system.control_valve import ValveSetting
from ..project.project import Project

if TYPE_CHECKING:
    import pandas as pd

    from .evaluation.evaluation import Evaluation
    from .sizing.pumps import Pumps


@dataclasses.dataclass(frozen=True)
class Check(Result):
    status: Literal["pass", "warn", "fail", "unknown"]
    value: float | None
    min: float | None
    max: float | None
    unit: str | None
    message: str
    kind: str | None = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)


@dataclasses.dataclass(frozen=True)
class Motor(Result):
    """`size` is the rating as it is ordered. `standard` is None for a motor that comes fitted.

    `frame` is the usual one for the rating, and `current_a` an estimate of the rated current with that many `phases`.
    """

    size: str
    rated_power_w: float
    derating: float | None
    standard: Literal["NEMA", "IEC"] | None
    poles: int | None
    frame: str | None
    current_a: float | None
    phases: int | None = None
    service_factor: float = 1.0
    """The factor by which it is allowed to be loaded beyond its rating."""


@dataclasses.dataclass(frozen=True)
class Coupling(Result):
    """The smallest flexible coupling that carries the torque, allows the speed and takes both shafts."""

    size: str | None
    """None where no size of the table does."""
    torque_n_m: float
    """The motor's rated torque times the service factor."""
    rated_torque_n_m: float | None
    motor_shaft_m: float | None
    pump_shaft_m: float | None
    shallow_keyway: bool
    """Whether a shaft fits only the bore with a shallow keyway."""
    message: str
    """What to order specially, what was not checked, or why there is no size. Empty when there is nothing to say."""


@dataclasses.dataclass(frozen=True)
class WellAssembly(Result):
    """What goes down the well with the bowls. A submersible has a riser as its column, and no shaft."""

    bowl_diameter_m: float | None
    bowl_power_w: float | None
    column_size: str
    column_length_m: float
    column_joints: Literal["threaded", "flanged"] | None
    column_loss_m: float | None
    shaft_diameter_m: float | None
    shaft_material: str | None
    tube_diameter_m: float | None
    shaft_loss_w: float | None
    bearing_loss_w: float | None
    thrust_n: float | None
    shutoff_thrust_n: float | None
    motor_thrust_capacity_n: float | None
    stretch_m: float | None
    shutoff_stretch_m: float | None
    hanging_weight_kg: float | None
    discharge_head: str | None
    water_depth_m: float
    submergence_m: float


@dataclasses.dataclass(frozen=True)
class Drive(Result):
    """`min_speed_rpm` holds the duty on the lowest system curve.

    Below `lift_speed_rpm` nothing flows against the highest static head, and below `min_lift_speed_rpm` nothing flows
    against the lowest.
    """

    rated_speed_rpm: float | None
    min_speed_rpm: float | None
    lift_speed_rpm: float | None
    min_lift_speed_rpm: float | None = None


@dataclasses.dataclass(frozen=True)
class Viscosity(Result):
    b: float
    flow_factor: float
    head_factor: float | None
    efficiency_factor: float


@dataclasses.dataclass(frozen=True)
class Running(Result):
    """The operating point on the highest system curve, with some of the pumps in parallel running."""

    running: int
    flow_m3_s: float | None
    head_m: float | None
    efficiency: float | None
    shaft_power_w: float | None
    npshr_m: float | None
    npsha_m: float | None
    bep_fraction: float | None


@dataclasses.dataclass(frozen=True)
class ProfileStep(Result):
    """How one load of the profile is met. Head and power are those of all running pumps."""

    flow_m3_s: float
    hours: float
    running: int | None
    speed_rpm: float | None
    head_m: float | None
    bep_fraction: float | None
    input_power_w: float | None


@dataclasses.dataclass(frozen=True)
class Cost(Result):
    """`life_cycle` is the sum of the other costs, which are for all installed pumps. It leaves out an unknown `price`.

    `energy_cost` and `maintenance` are present values.
    """

    energy_kwh_per_year: float | None
    energy_kwh_per_m3: float | None
    energy_cost: float | None
    price: float | None
    life_cycle: float | None
    profile: tuple[ProfileStep, ...]
    installation: float | None = None
    maintenance: float | None = None


@dataclasses.dataclass(frozen=True)
class Tank(Result):
    """The least pressure tank for the pump. `drawdown_m3` is the water that it gives between stop and start."""

    volume_m3: float
    drawdown_m3: float
    cut_in_pa: float
    cut_out_pa: float
    precharge_pa: float
    starts_per_hour: float


@dataclasses.dataclass(frozen=True)
class PublishedTrim(Result):
    """An impeller that the maker lists. `label` is its name where a diameter does not describe it."""

    diameter_m: float | None
    label: str | None


@dataclasses.dataclass(frozen=True)
class Pump(Result, Named):
    """A pump as it is sized and run, from a selection or an assessment.

    `flow_m3_s`, `head_m` and the flow's range are of all pumps together. Figures are in SI, as their names say, and
    None is not known. `check`, `curve`, `plot` and `datasheet` take it as it is built.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> selection = pumpsel.select(project, limit=3)
    >>> pump = selection.candidates[0]
    >>> round(pump.head_m), pump.checks["duty"].status
    (60, 'pass')
    """

    manufacturer: str
    model: str
    origin: Origin
    type: str | None
    material: str | None
    speed_rpm: float | None
    diameter_m: float | None
    stages: int
    parallel: int
    series: int
    flow_m3_s: float | None
    head_m: float | None
    pump_flow_m3_s: float | None
    pump_head_m: float | None
    efficiency: float | None
    shaft_power_w: float | None
    input_power_w: float | None
    npshr_m: float | None
    bep_fraction: float | None
    min_flow_m3_s: float | None
    max_flow_m3_s: float | None
    motor: Motor | None
    coupling: Coupling | None
    well: WellAssembly | None
    drive: Drive | None
    viscosity: Viscosity | None
    running: tuple[Running, ...]
    cost: Cost | None
    checks: Mapping[str, Check]
    estimates: tuple[str, ...]
    """Which of its figures are modelled or estimated, a sentence each."""
    findings: tuple[Finding, ...]
    sources: tuple[Source, ...]
    near: bool = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    solved: "tuple[Evaluation, int]" = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    """The engine's arrays and this pump's row in them, from which its curves are drawn."""
    frequency_hz: float | None = None
    """The mains frequency that its speed is for."""
    unverified: tuple[str, ...] = ()
    """The checks that matter to this project, and that the catalog lacks the data to make."""
    diameter_uncertainty_m: float | None = None
    """Of a trim that was solved from one published impeller: how far either way the right diameter may lie."""
    without_margins: Running | None = None
    """With design margins, the pump's own figures are those of the rated point, and this is where it really runs."""
    control_valve: tuple[ValveSetting, ...] = ()
    """At the duty flow, and then at each load of the profile."""
    suction_pressure_pa: float | None = None
    discharge_pressure_pa: float | None = None
    """Gauge, at the operating point. In a well the suction is the bowls', and the discharge is at the well head."""
    standby: int = 0
    installed: int = 1
    """The pumps to buy: those in parallel times those in series, and those on standby."""
    shutoff_head_m: float | None = None
    bep_flow_m3_s: float | None = None
    min_continuous_flow_m3_s: float | None = None
    max_power_w: float | None = None
    """These four are of one pump as it is built and run. The power is the most along its whole published curve."""
    suction_specific_speed: float | None = None
    """In rpm, US gpm and ft."""
    weight_kg: float | None = None
    pressure_tank: Tank | None = None
    overall_efficiency: float | None = None
    """Of pump and motor together, where the maker publishes it or the input power. `input_power_w` then follows it."""
    trim_label: str | None = None
    """The maker's label of the impeller, where it is a published trim that has one."""
    nearest_trims: tuple[PublishedTrim, ...] = ()
    """Of an impeller that is cut to size in a model with labelled trims: the published ones beside it."""

    @property
    def passes(self) -> bool:
        """Whether no check fails."""
        return all(check.status != "fail" for check in self.checks.values())


def evaluation_of(pump: Pump) -> "Evaluation":
    """The engine's arrays for this pump alone."""
    shown, row = pump.solved
    return shown.take(np.array([row]))


@dataclasses.dataclass(frozen=True)
class Selection(Result, Tabular):
    """What `select` returns: the `candidates` that pass, best first, and the nearest misses as `rejected`.

    `searched` and `passed` count models, and `duty` is what was asked for, in SI. Where none passes, `suggestion` is
    the best pump that would with more of it in parallel, if there is one.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> selection = pumpsel.select(project, limit=3)
    >>> len(selection.candidates)
    3
    """

    duty: Duty
    searched: int
    passed: int
    candidates: tuple[Pump, ...]
    rejected: tuple[Pump, ...]
    warnings: tuple[str, ...]
    rank_by: str = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    suggestion: Pump | None = None

    def to_frame(self, units: Units | None = None) -> "pd.DataFrame":
        """The candidates as a pandas table, one a row.

        With `units`, "metric" or "us", it has the columns of the command line's CSV, and each header names its unit.
        Without, it has every key of the JSON in SI, such as `motor.size` and `checks.npsh.status`.

        >>> import pumpsel
        >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
        >>> selection = pumpsel.select(project, limit=3)
        >>> selection.to_frame("metric").columns[:5].tolist()
        ['rank', 'manufacturer', 'model', 'origin', 'speed [rpm]']
        """
        import pandas as pd

        if units is not None:
            return super().to_frame(units)
        return pd.json_normalize([pump.to_dict() for pump in self.candidates])


@dataclasses.dataclass(frozen=True)
class Control(Result):
    """One way of matching a pump to its duty profile."""

    method: Literal["throttle", "trim", "drive"]
    diameter_m: float | None
    energy_kwh_per_year: float | None
    energy_kwh_per_m3: float | None
    life_cycle: float | None


@dataclasses.dataclass(frozen=True)
class Assessment(Result):
    """What `check` returns: the `pump` at the `duty`, with its operating point and every check.

    `others` are the unlike pumps that run with `pump`. `controls` is empty without a profile or costs. Figures are in
    SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> pumpsel.check("CP 620", project).pump.checks["duty"].status
    'fail'
    """

    duty: Duty
    pump: Pump
    others: tuple[Pump, ...]
    controls: tuple[Control, ...]
    warnings: tuple[str, ...]
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def passes(self) -> bool:
        """Whether no check of any of the pumps fails."""
        return all(pump.passes for pump in (self.pump, *self.others))


@dataclasses.dataclass(frozen=True)
class CurvePoint(Result):
    flow_m3_s: float
    head_m: float | None
    efficiency: float | None
    shaft_power_w: float | None
    npshr_m: float | None
    input_power_w: float | None = None
    overall_efficiency: float | None = None


@dataclasses.dataclass(frozen=True)
class Curve(Result, Named, Tabular):
    """What `curve` returns: `points` of flow, head, efficiency, power and NPSHr of one pump on cold water.

    Figures are in SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> pumpsel.curve("150-315", flows=["100 L/s"]).to_frame()["flow [m3/h]"].round().tolist()
    [360.0]
    """

    manufacturer: str
    model: str
    origin: Origin
    speed_rpm: float | None
    diameter_m: float | None
    stages: int
    bep_flow_m3_s: float | None
    points: tuple[CurvePoint, ...]
    estimates: tuple[str, ...]
    findings: tuple[Finding, ...]
    solved: "Pumps" = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    trim_label: str | None = None
    nearest_trims: tuple[PublishedTrim, ...] = ()
