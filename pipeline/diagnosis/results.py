"""What `diagnose` returns. Field names are the JSON keys; values are SI, and None is not known."""

import dataclasses
from typing import Literal, TypeAlias

from ...catalog.records import Origin
from ...core.notebook import Tabular
from ...core.results import HIDDEN, Result
from ...hydraulics.summary import Duty
from ...project.project import Project
from ...selector.results import Pump

SymptomCode: TypeAlias = Literal[
    "contradiction",
    "npsh",
    "overload",
    "worn",
    "low_head",
    "low_efficiency",
    "throttled",
    "oversized",
    "far_from_best",
    "system",
]
"""The gravest come first."""
FlowSource: TypeAlias = Literal["meter", "head", "power", "head and power"]


@dataclasses.dataclass(frozen=True)
class Symptom(Result):
    """Something that a reading shows, and that the errors of the instruments cannot explain."""

    code: SymptomCode
    message: str


@dataclasses.dataclass(frozen=True)
class FieldReading(Result):
    """One reading, reduced. An uncertainty is the most that all instruments together could move its figure.

    `head_fraction` and `efficiency_fraction` are the measured figure over the curve's, at that flow and speed. Their
    uncertainties include the curve's own tolerance. They are None where the flow or the speed came from that curve.
    """

    flow_m3_s: float | None
    flow_source: FlowSource
    min_flow_m3_s: float | None
    max_flow_m3_s: float | None
    head_m: float | None
    head_uncertainty_m: float | None
    efficiency: float | None
    efficiency_uncertainty: float | None
    bep_fraction: float | None
    head_fraction: float | None
    head_fraction_uncertainty: float | None
    efficiency_fraction: float | None
    efficiency_fraction_uncertainty: float | None
    input_power_w: float | None
    shaft_power_w: float | None
    motor_load: float | None
    speed_rpm: float | None
    npsha_m: float | None
    npshr_m: float | None
    hours: float
    findings: tuple[Symptom, ...]


@dataclasses.dataclass(frozen=True)
class MeasuredSystem(Result):
    """The system curve through the readings, H = static head + resistance × Q², with any valve as it stood."""

    static_head_m: float
    static_head_uncertainty_m: float
    resistance_s2_m5: float


@dataclasses.dataclass(frozen=True)
class Remedy(Result):
    """One thing that could be done, and what it would save. It `pays` if its price is below `break_even_price`."""

    saving_kwh_per_year: float
    saving_uncertainty_kwh_per_year: float
    saving_per_year: float | None
    price: float | None
    payback_years: float | None
    break_even_price: float | None
    pays: bool | None
    pump: Pump
    """The pump afterwards, at the duty. Of a worn one, its head is what the curve of a new one must give."""


@dataclasses.dataclass(frozen=True)
class Remedies(Result):
    """Each is None where it does not apply, or saves no more than the errors could explain. They do not add up."""

    trim: Remedy | None = None
    drive: Remedy | None = None
    overhaul: Remedy | None = None
    replace: Remedy | None = None


@dataclasses.dataclass(frozen=True)
class LogSummary(Result):
    """What became of the hours of a logger's file. Only `running_hours` are averaged into readings."""

    file: str
    rows: int
    running_hours: float
    stopped_hours: float
    gap_hours: float
    gaps: int
    spike_hours: float
    spikes: int
    no_flow_hours: float
    """With the motor running and no flow shown: a shut valve, or a meter that dropped out."""
    rare_hours: float
    """At loads that were too brief to average."""
    columns: tuple[str, ...]


@dataclasses.dataclass(frozen=True)
class Diagnosis(Result, Tabular):
    """What `diagnose` returns: the `readings` with their findings, and the `options` that would save energy.

    `replacements` are the best pumps of any make, and the first is `options.replace`. `unchecked` says what the
    readings cannot show, and `remarks` why an option is missing. Figures are in SI, and None is not known.

    >>> import pumpsel
    >>> diagnosis = pumpsel.diagnose(pumpsel.Project.load("examples/installed.toml"))
    >>> diagnosis.to_frame()["findings"].tolist()
    ['throttled', 'throttled, far_from_best']
    """

    duty: Duty
    name: str
    origin: Origin
    readings: tuple[FieldReading, ...]
    system: MeasuredSystem | None
    energy_kwh_per_year: float | None
    """Of the readings that the options are worked out for."""
    options: Remedies
    replacements: tuple[Remedy, ...]
    log: LogSummary | None
    remarks: tuple[str, ...]
    unchecked: tuple[str, ...]
    estimates: tuple[str, ...]
    warnings: tuple[str, ...]
    pump: Pump = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    """As it is built, and new. Charts draw its curves."""
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
