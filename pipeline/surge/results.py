"""What the surge study returns."""

import dataclasses
from typing import Literal

from ...core.results import HIDDEN, Result
from ...core.text import Text
from ...project.project import Project
from .characteristics import Transient
from .events import Event

Status = Literal["pass", "fail", "unknown"]


@dataclasses.dataclass(frozen=True)
class PipeWave(Result):
    name: str
    length_m: float
    velocity_m_s: float
    wave_speed_m_s: float
    joukowsky_m: float


@dataclasses.dataclass(frozen=True)
class EnvelopePoint(Result):
    """Heads are above the pump, and pressures are gauge. `limit_pa` is the rating or surge.max_pressure."""

    distance_m: float
    level_m: float
    steady_head_m: float
    max_head_m: float
    min_head_m: float
    vapor_head_m: float
    max_pressure_pa: float
    min_pressure_pa: float
    limit_pa: float | None


@dataclasses.dataclass(frozen=True)
class SurgeRun(Result):
    """One event, over the project's ranges. After a `separation_time_s`, its heads do not hold."""

    event: Event
    with_vessel: bool
    max_head_m: float
    min_head_m: float
    max_pressure_pa: float
    max_pressure_distance_m: float
    min_pressure_pa: float
    min_pressure_distance_m: float
    high_pressure: Status
    low_pressure: Status
    separation_time_s: float | None
    separation_distance_m: float | None
    envelope: tuple[EnvelopePoint, ...]
    transients: tuple[Transient, ...] = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def passes(self) -> bool:
        return "fail" not in (self.high_pressure, self.low_pressure)


@dataclasses.dataclass(frozen=True)
class VesselSize(Result):
    """`air_volume_m3` is the air while pumping. `volume_m3` holds it at the lowest pressure, expanded isothermally."""

    sized: bool
    air_volume_m3: float
    min_air_volume_m3: float
    max_air_volume_m3: float
    volume_m3: float
    inflow_loss_m: float
    outflow_loss_m: float


@dataclasses.dataclass(frozen=True)
class SurgeStudy(Result):
    """What `surge` returns: the `runs` with their highest and lowest pressures, and the air `vessel` if there is one.

    `wave_speed_m_s` and `joukowsky_m` are the longest pipe's, and `period_s` is 2L/a of the whole main. Figures are in
    SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/rising-main.toml")
    >>> study = pumpsel.surge(project)
    >>> study.runs[0].event, study.vessel
    ('pump_trip', None)
    """

    pump: str | None
    flow_m3_s: float
    wave_speed_m_s: float
    period_s: float
    joukowsky_m: float
    inertia_kg_m2: float | None
    pipes: tuple[PipeWave, ...]
    runs: tuple[SurgeRun, ...]
    vessel: VesselSize | None
    warnings: tuple[str, ...]
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False)

    @property
    def passes(self) -> bool:
        """Whether no limit is broken by the main as designed: with its air vessel, if it has one."""
        return all(each.passes for each in self.runs if each.with_vessel == (self.vessel is not None))


def event_label(run: SurgeRun) -> Text:
    if run.event == "pump_trip":
        return Text("Pump trip, with the vessel") if run.with_vessel else Text("Pump trip")
    return Text("Valve closure, with the vessel") if run.with_vessel else Text("Valve closure")
