"""The hydraulic grade line of the discharge main, and the pressure that it puts on the pipes."""

import dataclasses
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats, Ints
from ...core.units import G
from ..installation import Installation, Pipe
from .curves import SystemCurve, pipe_table, source_head
from .profile import Station, given_points, main_length, minimum_pressure_head, stations

_SAME_HEAD = 1e-6
"""Heads that differ by less than this, in m, are equal."""


class Stretch(NamedTuple):
    """Where the main runs part full: from a crest down to the distance at which it is full again."""

    crest: Station
    end: float


@dataclasses.dataclass(frozen=True)
class GradeLine:
    """The head along the main at one flow, in m above the pump. It follows the pipe where that runs part full."""

    distances: tuple[float, ...]
    heads: tuple[float, ...]
    part_full: tuple[Stretch, ...]


class PeakPressure(NamedTuple):
    """The gauge pressure, in Pa, where it is the largest fraction of the rating. `place` indexes `rated_places`."""

    pressure: Floats
    rating: Floats
    place: Ints


class RatedPlace(NamedTuple):
    """A place on a pipe with a rating. On the suction side it has no station."""

    pipe: Pipe
    station: Station | None


def has_profile(project: Installation) -> bool:
    return bool(given_points(project)) and main_length(project) > 0


def _heads_from_tank(
    project: Installation, curve: SystemCurve, flow: Floats, pump_flow: Floats
) -> Iterator[tuple[Station, Floats, Floats]]:
    """From the tank back to the pump: each station, the head that the line beyond it needs, and the head there.

    A crest that is higher than what the line beyond it needs sets the head for all that lies before it.
    """
    floor, pipes = minimum_pressure_head(project), project.discharge.pipes
    head = source_head(project, curve.system_case.high_suction) + curve.lift + 0 * (flow + pump_flow)
    for number, within in itertools.groupby(reversed(stations(project)), lambda station: station.pipe):
        pipe, fraction = pipes[number], 1.0
        loss = pipe_table(project, pipe, curve.system_case)(pump_flow if pipe.per_pump else flow)
        for station in within:
            needed = head + (fraction - station.fraction) * loss
            head, fraction = np.maximum(needed, station.level + floor) if station.known else needed, station.fraction
            yield station, needed, head


def _inlet_head(project: Installation, curve: SystemCurve) -> float:
    """The head at the pump's inlet at rest, which a typed NPSHa can show to be more than the suction side says."""
    source = source_head(project, curve.system_case.high_suction)
    return source if project.well else max(source, curve.suction_pressure / (project.liquid.density * G))


def _typed_outlet(project: Installation, curve: SystemCurve, flow: Floats, pump_flow: Floats) -> tuple[Floats, Floats]:
    """The head at the pump's outlet, and what a typed head puts there beyond the need of the pipes and levels."""
    if project.duty.head is None:
        return np.asarray(np.inf), np.asarray(0.0)
    return _outlet(project, curve, flow, pump_flow)


def _outlet(project: Installation, curve: SystemCurve, flow: Floats, pump_flow: Floats) -> tuple[Floats, Floats]:
    """The head at the pump's outlet, and the part of it that the pipes and levels do not need."""
    outlet = _inlet_head(project, curve) + curve.head_at(flow, pump_flow) - curve.suction_loss(flow, pump_flow)
    needed = outlet
    for _, _, head in _heads_from_tank(project, curve, flow, pump_flow):
        needed = head  # the last station is at the pump
    return outlet, np.maximum(outlet - needed, 0.0)


def grade_line(project: Installation, curve: SystemCurve, flow: float, running: int) -> GradeLine:
    """The grade line at a total flow that `running` pumps in parallel share."""
    total, pump_flow, floor = np.asarray(flow), np.asarray(flow / running), minimum_pressure_head(project)
    outlet, surplus = map(float, _typed_outlet(project, curve, total, pump_flow))
    rows = [
        (at, float(needed), float(head)) for at, needed, head in _heads_from_tank(project, curve, total, pump_flow)
    ][::-1]
    points, stretches, crest = [(0.0, head + surplus) for _, _, head in rows[:1]], list[Stretch](), None
    for (here, needed, head), (there, _, next_head) in itertools.pairwise(rows):
        if crest is None and head > needed + surplus + _SAME_HEAD:
            crest = here
        # How far the pipe stands above the grade line of the full pipe beyond it.
        above, next_above = here.level + floor - needed - surplus, there.level + floor - next_head - surplus
        if crest and next_above < -_SAME_HEAD:
            fraction = max(above, 0.0) / (max(above, 0.0) - next_above)
            end = here.distance + fraction * (there.distance - here.distance)
            points.append((end, here.level + floor + fraction * (there.level - here.level)))
            stretches.append(Stretch(crest, end))
            crest = None
        points.append((there.distance, there.level + floor if crest else next_head + surplus))
    if rows and (crest or rows[-1][2] > rows[-1][1] + surplus + _SAME_HEAD):
        stretches.append(Stretch(crest or rows[-1][0], rows[-1][0].distance))
    heads = tuple(min(head, outlet) for _, head in points)
    return GradeLine(tuple(distance for distance, _ in points), heads, tuple(stretches))


def rated_places(project: Installation) -> list[RatedPlace]:
    pipes = project.discharge.pipes
    suction = [RatedPlace(pipe, None) for pipe in project.suction.pipes if pipe.rating]
    if not any(pipe.rating for pipe in pipes):
        return suction
    return suction + [RatedPlace(pipes[at.pipe], at) for at in stations(project) if pipes[at.pipe].rating]


def running_peak(project: Installation, curve: SystemCurve, flow: ArrayLike, pump_flow: ArrayLike) -> PeakPressure:
    """The peak pressure while pumping, at total flows of which one pump's own pipes carry `pump_flow`."""
    flow, pump_flow = np.broadcast_arrays(np.asarray(flow, dtype=float), np.asarray(pump_flow, dtype=float))
    # Equipment may stand anywhere along the main, and at its far end it puts the most pressure on the pipes.
    held_back = project.discharge.equipment or project.control_valve
    outlet, surplus = (_outlet if held_back else _typed_outlet)(project, curve, flow, pump_flow)
    heads = (
        (at, np.minimum(head + surplus, outlet)) for at, _, head in _heads_from_tank(project, curve, flow, pump_flow)
    )
    return _peak(project, curve, heads, flow.shape)


def shut_off_peak(project: Installation, curve: SystemCurve, pump_head: Floats) -> PeakPressure:
    """The peak pressure with the main closed at its end, and pumps that give this head together."""
    head = _inlet_head(project, curve) + pump_head
    return _peak(project, curve, ((at, head) for at in reversed(stations(project))), head.shape)


def _peak(
    project: Installation, curve: SystemCurve, heads: Iterator[tuple[Station, Floats]], shape: tuple[int, ...]
) -> PeakPressure:
    """The peak over all rated places. A suction pipe's is at rest: at the pump, or at its tank if that is lower."""
    places, specific_weight = rated_places(project), project.liquid.density * G
    numbers = {place.station: number for number, place in enumerate(places)}
    at_rest = np.asarray(max(curve.suction_pressure, project.suction.pressure[curve.system_case.high_suction]))
    suction = ((number, at_rest) for number, place in enumerate(places) if place.station is None)
    discharge = ((numbers[at], (head - at.level) * specific_weight) for at, head in heads if at in numbers)
    peak = PeakPressure(np.full(shape, -np.inf), np.ones(shape), np.zeros(shape, dtype=np.int64))
    for number, pressure in itertools.chain(suction, discharge):
        rating = places[number].pipe.rating
        peak = more_critical(peak, PeakPressure(pressure, np.asarray(rating), np.asarray(number)))
    return peak


def more_critical(first: PeakPressure, second: PeakPressure) -> PeakPressure:
    """Whichever pressure is the larger fraction of its rating. NaN in the second leaves the first."""
    is_worse = second.pressure / second.rating > first.pressure / first.rating
    return PeakPressure(*(np.where(is_worse, new, old) for old, new in zip(first, second, strict=True)))
