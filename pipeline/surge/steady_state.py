"""A project's pumps and main, as the method of characteristics needs them."""

import dataclasses
import math

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.text import Text
from ...core.units import G
from ...hydraulics.installation import Pipe
from ...hydraulics.pipes.friction import pipe_losses
from ...hydraulics.studies import Surge
from ...hydraulics.system.curves import source_head, system_curves
from ...hydraulics.system.profile import LENGTH_TOLERANCE, outline
from ...project.project import Project
from ...selector.describing.plot_data import own_trace
from ...selector.results import Pump
from ..preconditions import operating_point
from .characteristics import Main
from .station import PumpStation, rotor_inertia, rundown_constant
from .waves import bulk_modulus, pipe_wave_speed

SHUT_OFF_RATIO = 1.25
"""The shut-off head over the duty's head, where no pump is chosen."""
MIN_SHUT_OFF_RATIO = 1.02
"""A flat curve is given this much rise to shut-off, since the model needs a head that falls with flow."""
STANDSTILL_LOSS = 0.55
"""The smallest fraction of its steady head that a stopped pump loses when the steady flow is drawn through it."""
_IDLE_TORQUES = (0.2, 2.0)
"""The bounds on the torque at shut-off over the steady torque, since it is extrapolated from the curve."""
ENVELOPE_POINTS = 41
SHORTEST_MAIN = 10.0


@dataclasses.dataclass(frozen=True, eq=False)
class Route:
    """The main at the points where it is watched. `rating` is a gauge pressure, and NaN where it is not known."""

    pipes: tuple[Pipe, ...]
    wave_speeds: Floats
    points: Floats
    level: Floats
    rating: Floats


@dataclasses.dataclass(frozen=True, eq=False)
class SteadyState:
    """The line before the event. `surplus` is the head that a valve at its end takes up to keep it full.

    There is one where gravity alone drives the flow, and where a crest sets the head.
    """

    main: Main
    station: PumpStation
    surplus: float
    end_velocity: float


def route_of(project: Project, settings: Surge, notes: list[str]) -> Route:
    if project.loop:
        raise InputError("loop", "surge is studied for a main between two tanks. Remove [loop], and give their levels.")
    pipes, liquid = project.discharge.pipes, project.liquid
    ends = np.cumsum([0.0, *(pipe.length for pipe in pipes)])
    if ends[-1] < SHORTEST_MAIN:
        problem = "surge needs a main. Give a [[discharge.pipe]] with a length of 10 m or more."
        raise InputError("discharge.pipe", problem)
    modulus = bulk_modulus(liquid, notes)
    speeds = [pipe_wave_speed(pipe, modulus, liquid.density, notes if pipe.length else []) for pipe in pipes]
    distances, levels = _profile(project, settings, float(ends[-1]), notes)
    evenly = np.linspace(0, ends[-1], ENVELOPE_POINTS)
    points = np.unique(np.concatenate([evenly, ends, np.minimum(distances, ends[-1])]).round(6))
    rating, unrated = np.full(len(points), np.inf), np.zeros(len(points), dtype=bool)
    for pipe, start, end in zip(pipes, ends[:-1], ends[1:], strict=True):
        within = (points >= start - 1e-6) & (points <= end + 1e-6)
        if pipe.rating:
            rating[within] = np.minimum(rating[within], pipe.rating)
        elif pipe.length:
            unrated |= (points > start + 1e-6) & (points < end - 1e-6)
    rating[unrated | np.isinf(rating)] = np.nan
    return Route(pipes, np.array(speeds), points, np.interp(points, distances, levels), rating)


def _profile(project: Project, settings: Surge, length: float, notes: list[str]) -> tuple[list[float], list[float]]:
    rows = settings.profile
    if rows and not math.isclose(rows[-1][0], length, rel_tol=LENGTH_TOLERANCE):
        problem = "the profile ends at {end:length}, and the discharge pipes at {length:length}. Make them agree."
        raise InputError(f"surge.profile.{len(rows)}.distance", Text(problem, end=rows[-1][0], length=length))
    if not rows and project.discharge.high_points:
        notes.append(
            Text(
                "With no [[surge.profile]], the main is taken to run straight from one high point to the next. "
                "Low points would have more pressure."
            )
        )
    elif not rows:
        notes.append(
            Text(
                "With no [[surge.profile]], the main is taken to rise evenly from the pump to the discharge level. "
                "High points would have less pressure, and low points more."
            )
        )
    return outline(project)


def steady_states(project: Project, pump: Pump | None, route: Route, notes: list[str]) -> list[SteadyState]:
    """On the highest system curve and, where the project has ranges, on the lowest."""
    curves, settings = system_curves(project)[:2], project.surge or Surge()
    count = pump.parallel if pump else project.pumps.parallel[0]
    flows = [operating_point(pump)[0], pump.max_flow_m3_s] if pump else [project.duty.flow] * 2
    states = []
    for lowest, (curve, flow) in enumerate(zip(curves, flows, strict=False)):
        if flow is None:
            notes.append(Text("The pump runs off its curve on the lowest system curve, which is left out here."))
            continue
        source, head = source_head(project, high=bool(lowest)), float(curve.head(flow, count))
        to_tank = float(curve.head_to_tank(flow, count))
        if head > to_tank:
            notes.append(
                Text(
                    "Waves in a part-full pipe are not modelled. The study is for a main that a valve at its end "
                    "keeps full beyond the crest."
                )
            )
        main = _main(project, route, flow, count, rough=not lowest, tank=source + curve.lift)
        suction_loss = max(to_tank - curve.lift - float(main.loss[-1]), 0.0)
        held_back = head - to_tank
        head = curve.lift + float(main.loss[-1]) + suction_loss + held_back
        shut_off, idle = _shut_off(pump, head, notes) if head > 0 else (0.0, 0.0)
        resistance = (suction_loss + shut_off - max(head, 0.0)) / flow**2
        choke = max((1 + STANDSTILL_LOSS) * head - shut_off, 0.0) / flow**2
        rundown = _rundown(project, settings, pump, flow * head, notes) if head > 0 else 0.0
        last = route.pipes[-1]
        velocity = flow / (last.area * (count if last.per_pump else 1))
        station = PumpStation(flow, source, shut_off, resistance, choke, idle, rundown)
        states.append(SteadyState(main, station, held_back + max(-head, 0.0), velocity))
    return states


def _main(project: Project, route: Route, flow: float, count: int, rough: bool, tank: float) -> Main:
    liquid, pipes = project.liquid, route.pipes
    branches = np.array([count if pipe.per_pump else 1 for pipe in pipes])
    lengths, areas = np.array([pipe.length for pipe in pipes]), np.array([pipe.area for pipe in pipes]) * branches
    losses = [
        np.sum(pipe_losses(pipe, liquid, np.array([flow / n]), rough)) for pipe, n in zip(pipes, branches, strict=True)
    ]
    parts = (lengths, lengths / route.wave_speeds, lengths / (G * areas), losses)
    distance, travel, inertance, loss = (np.cumsum([0.0, *part]) for part in parts)
    parting = route.level + (liquid.vapor_pressure - project.site.air_pressure) / (liquid.density * G)
    return Main(distance, travel, inertance, loss, tank, route.points, parting)


def _shut_off(pump: Pump | None, head: float, notes: list[str]) -> tuple[float, float]:
    """The head at shut-off, and the torque there as a fraction of the steady torque."""
    if pump is None:
        note = "No pump is chosen: the run is at the duty, with a shut-off head of {ratio:percent} of the duty's."
        notes.append(Text(note, ratio=SHUT_OFF_RATIO))
        return SHUT_OFF_RATIO * head, PumpStation.idle_torque
    curve = own_trace(pump)
    flow, steady = operating_point(pump)
    flow_ratio = min(float(curve.flow[0]) / flow, 0.9)
    shut_off = steady + (float(curve.head[0]) - steady) / (1 - flow_ratio**2)
    idle = (float(curve.power[0]) / (pump.shaft_power_w or math.nan) - flow_ratio) / (1 - flow_ratio)
    idle = PumpStation.idle_torque if math.isnan(idle) else min(max(idle, _IDLE_TORQUES[0]), _IDLE_TORQUES[1])
    return max(shut_off, MIN_SHUT_OFF_RATIO * head), idle


def inertia_of(settings: Surge, pump: Pump | None) -> float | None:
    """The inertia of one pump with its motor, in kg·m²: as given, or else an estimate for the motor's rotor alone."""
    if settings.inertia is not None:
        return settings.inertia
    motor = pump.motor if pump else None
    return rotor_inertia(motor.rated_power_w, motor.poles) if motor and motor.poles else None


def _rundown(project: Project, settings: Surge, pump: Pump | None, flow_head: float, notes: list[str]) -> float:
    inertia = inertia_of(settings, pump)
    speed = settings.speed or (pump.speed_rpm if pump else None)
    efficiency = settings.efficiency or (pump.efficiency if pump else None)
    if settings.inertia and not (speed and efficiency):
        name = "surge.efficiency" if speed else "surge.speed"
        raise InputError(name, "the rundown needs it beside surge.inertia, and no chosen pump has it. Give it.")
    if not (inertia and speed and efficiency):
        if settings.inertia is None:
            notes.append(Text("The pumps are taken to stop at once. For their rundown, give surge.inertia."))
        return math.inf
    if settings.inertia is None:
        note = "The inertia, {inertia:inertia} a pump, is an estimate for the motor's rotor. Give surge.inertia."
        notes.append(Text(note, inertia=inertia))
    sets = pump.parallel * pump.series if pump else project.pumps.parallel[0] * project.pumps.series[0]
    return rundown_constant(project.liquid.density * G * flow_head / efficiency, sets * inertia, speed)
