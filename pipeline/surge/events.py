"""A pump trip and a valve closure on a line: how each is set up, for how long it runs, and with what air vessel."""

import dataclasses
import math
from typing import Literal, TypeAlias

import numpy as np

from ...core.errors import InputError
from ...core.units import G
from ...hydraulics.studies import Surge, Vessel
from ...project.project import Project
from .characteristics import Transient, Valve, simulate
from .station import AIR_EXPONENT, AirVessel
from .steady_state import SteadyState

Event: TypeAlias = Literal["pump_trip", "valve_closure"]

THROTTLE = 0.3
"""With the main's friction, the default throttle loses this fraction of the absolute head at the steady inflow."""
THROTTLE_RATIO = 2.5
"""The default throttle loses this many times as much on inflow as on outflow, to damp the upsurge."""

_MIN_REACHES, _MAX_REACHES = 160, 400
"""The reaches of the first grid. A quick rundown gets more of them, so that it spans enough time steps."""
_CUSHIONED = (20, 3_000)
"""Reaches and usual steps for a trip behind an air vessel, which has no steep fronts."""
SETTLED = 0.02
"""The reaches are halved until that moves the envelopes by less than this fraction of the swing."""
_MAX_REFINEMENTS = 3
_USUAL_STEPS, _MAX_STEPS = 12_000, 150_000


def throttle(project: Project, steady: SteadyState, vessel: Vessel) -> tuple[float, float]:
    """The vessel's losses into it and out of it, at the steady flow."""
    absolute = steady.station.head - _vacuum_head(project, steady)
    usual = max(THROTTLE * absolute - float(steady.main.loss[-1]), 0.0)
    inflow = usual if vessel.inflow_loss is None else vessel.inflow_loss
    return inflow, inflow / THROTTLE_RATIO if vessel.outflow_loss is None else vessel.outflow_loss


def air_vessel(project: Project, steady: SteadyState, vessel: Vessel, volume: float) -> AirVessel:
    vacuum = _vacuum_head(project, steady)
    if steady.station.head <= vacuum + 0.1:
        raise InputError("surge.vessel", "the main has no pressure at the pump to hold air. Check surge.profile.")
    inflow, outflow = (loss / steady.station.flow**2 for loss in throttle(project, steady, vessel))
    return AirVessel(volume, inflow, outflow, vacuum)


def _vacuum_head(project: Project, steady: SteadyState) -> float:
    return float(steady.main.parting[0]) - project.liquid.vapor_pressure / (project.liquid.density * G)


def simulate_event(event: Event, steady: SteadyState, settings: Surge, vessel: AirVessel | None) -> Transient:
    """One event from one steady state, on a grid that is refined until the envelopes settle."""
    main, station = steady.main, dataclasses.replace(steady.station, vessel=vessel)
    valve = Valve(steady.surplus)
    if event == "valve_closure":
        # The open valve is among the line's losses. If those are too small for it, the pump makes up the rest.
        loss = steady.surplus or settings.valve_k * steady.end_velocity**2 / (2 * G)
        taken = 0.0 if steady.surplus else min(loss, float(main.loss[-1]))
        main = dataclasses.replace(main, loss=main.loss * (1 - taken / main.loss[-1]) if taken else main.loss)
        extra = loss - taken - steady.surplus
        station = dataclasses.replace(station, rundown=0.0, source=station.source + extra)
        rows = settings.valve if settings.valve[0][0] == 0 else ((0.0, 1.0), *settings.valve)
        valve = Valve(loss, tuple(time for time, _ in rows), tuple(opening for _, opening in rows))
    travel = float(main.travel[-1])
    duration = valve.times[-1] + max(24 * travel, _settling_time(steady, vessel, tripped=event == "pump_trip"))
    wanted = 20 * station.rundown * travel if math.isfinite(station.rundown) and vessel is None else 0
    fewest, steps = _CUSHIONED if vessel and event == "pump_trip" else (_MIN_REACHES, _USUAL_STEPS)
    reaches = min(max(wanted, fewest), _MAX_REACHES, steps * travel / duration)
    reaches = max(2 * round(reaches / 2), 2)
    if reaches * duration / travel > _MAX_STEPS:
        problem = f"the event is so slow beside this short main that it would take over {_MAX_STEPS:,} steps"
        raise InputError("surge", f"{problem}, and no wave builds up. Check times, inertia and lengths.")
    transient = simulate(main, station, valve, reaches, duration)
    # The reaches of a single pipe fit it exactly, and a vessel leaves no sharp waves.
    if np.count_nonzero(np.diff(main.distance)) == 1 or (vessel and event == "pump_trip"):
        return transient
    for _ in range(_MAX_REFINEMENTS):
        if transient.parted or 2 * reaches * duration / travel > _MAX_STEPS:
            break
        reaches *= 2
        coarse, transient = transient, simulate(main, station, valve, reaches, duration)
        transient = dataclasses.replace(transient, grid_error=_grid_error(coarse, transient))
        if transient.grid_error <= SETTLED:
            break
    return transient


def _grid_error(coarse: Transient, fine: Transient) -> float:
    """How far the two grids' envelopes differ anywhere, as a fraction of the whole swing."""
    swing = max(float((fine.highest - fine.lowest).max()), 1e-6)
    return float(np.abs([fine.highest - coarse.highest, fine.lowest - coarse.lowest]).max()) / swing


def _settling_time(steady: SteadyState, vessel: AirVessel | None, tripped: bool) -> float:
    """Time enough for the pumps and the liquid to stop, and for an air vessel to swing down and up."""
    main, station = steady.main, steady.station
    inertance = float(main.inertance[-1])
    time = 0.0
    if tripped:
        braking = max(main.tank - station.source, 0.1 * (station.head - station.source), 1e-3)
        time = 2 * inertance * station.flow / braking + 5 / station.rundown
    if vessel:
        resting = max(min(main.tank, station.head) - vessel.vacuum, 1.0)
        air = vessel.volume * ((station.head - vessel.vacuum) / resting) ** (1 / AIR_EXPONENT)
        time += 1.25 * 2 * np.pi * math.sqrt(inertance * air / (AIR_EXPONENT * resting))
    return time
