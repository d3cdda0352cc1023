"""Surge in the main, against its rating and against vapour pressure, and the air vessel that limits it."""

import math
from collections.abc import Iterator

from ...core.arguments import public
from ...core.text import Text
from ...hydraulics.studies import Surge
from ...hydraulics.system.duty_warnings import system_warnings
from ...project.project import Project
from ...selector.results import Pump
from ..preconditions import pump_warnings, require_pipes
from .events import SETTLED
from .results import PipeWave, SurgeRun, SurgeStudy, VesselSize, event_label
from .runner import EventRunner
from .steady_state import inertia_of, route_of, steady_states
from .waves import joukowsky

__all__ = ["SurgeRun", "SurgeStudy", "VesselSize", "event_label", "surge"]

NOTABLE_VACUUM = -1e4
"""In Pa gauge. A deeper vacuum draws a warning, unless the project sets surge.min_pressure."""


@public
def surge(project: Project, pump: Pump | None = None) -> SurgeStudy:
    """Water hammer in the main of a `project`: a trip of all pumps and, if the project gives one, a valve closure.

    `pump` is from `select` or `check`, and may be left out. The result's figures are in SI.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/rising-main.toml")
    >>> pumpsel.surge(project).runs[0].event
    'pump_trip'
    """
    require_pipes(project, "the surge study")
    settings, notes = project.surge or Surge(), list[str]()
    route = route_of(project, settings, notes)
    runner = EventRunner(project, settings, route, steady_states(project, pump, route, notes))
    runs = [runner.run(event) for event in runner.events]
    vessel = None
    if settings.vessel is not None and (volume := settings.vessel.air_volume or runner.minimum_air_volume(notes)):
        protected = [runner.run(event, volume) for event in runner.events]
        runs, vessel = runs + protected, runner.vessel_size(volume, protected)

    flow = max(state.station.flow for state in runner.states)
    count = pump.parallel if pump else project.pumps.parallel[0]
    pipes = tuple(
        PipeWave(pipe.label, pipe.length, velocity, speed, joukowsky(speed, velocity))
        for pipe, speed in zip(route.pipes, route.wave_speeds.tolist(), strict=True)
        for velocity in [flow / pipe.area / (count if pipe.per_pump else 1)]
        if pipe.length
    )
    longest = max(pipes, key=lambda pipe: pipe.length_m)
    warnings = (
        *_event_warnings(runs, settings),
        *system_warnings(project),
        *pump_warnings(pump),
        *notes,
        *runner.scope_warnings(),
    )
    return SurgeStudy(
        pump=pump.name if pump else None,
        flow_m3_s=flow,
        wave_speed_m_s=longest.wave_speed_m_s,
        period_s=2 * float(runner.states[0].main.travel[-1]),
        joukowsky_m=longest.joukowsky_m,
        inertia_kg_m2=inertia_of(settings, pump) if 0 < runner.states[0].station.rundown < math.inf else None,
        pipes=pipes,
        runs=tuple(runs),
        vessel=vessel,
        warnings=tuple(dict.fromkeys(warnings)),
        project=project,
    )


def _event_warnings(runs: list[SurgeRun], settings: Surge) -> Iterator[str]:
    for run in runs:
        if (error := max(transient.grid_error for transient in run.transients)) > SETTLED:
            yield Text(
                "{event}: sharp waves between unlike pipes leave its envelopes uncertain by about {error:percent} of "
                "the swing. Allow for that.",
                event=event_label(run),
                error=error,
            )
        if run.separation_time_s is not None:
            yield Text(
                "{event}: the liquid parts after {time:time}, {distance:length} from the pump. Results after that "
                "moment do not hold, and the collapse of the cavity can exceed them.",
                event=event_label(run),
                time=run.separation_time_s,
                distance=run.separation_distance_m,
            )
        elif settings.min_pressure is None and run.min_pressure_pa < NOTABLE_VACUUM:
            yield Text(
                "{event}: the main is under a partial vacuum, {pressure:pressure} gauge, which can buckle a thin pipe "
                "or draw in dirt. Set surge.min_pressure to what the pipe allows.",
                event=event_label(run),
                pressure=run.min_pressure_pa,
            )
    if settings.vessel is None and any(run.event == "pump_trip" and not run.passes for run in runs):
        yield Text("To size an air vessel for the trip, add an empty [surge.vessel] section, or --vessel.")
    if len(settings.valve) == 1 and any(run.event == "valve_closure" and not run.passes for run in runs):
        yield Text("A valve that closes evenly bites only at the end. Try a slower last stage, with [[surge.valve]].")
    if not settings.valve:
        yield Text("For a valve closure, give surge.closure_time.")
