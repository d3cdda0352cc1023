"""The discharge main in side view: its level at each distance from the pump."""

import itertools
from typing import NamedTuple

import numpy as np

from ...core.units import G
from ..installation import Installation

LENGTH_TOLERANCE = 0.02
"""A survey and a list of pipes may differ by this fraction of the main's length."""


class Station(NamedTuple):
    """A point of the main, which lies `fraction` of the way along the discharge pipe with the index `pipe`.

    Its level is `known` where the project gives it, and else lies on a straight line between its neighbours.
    """

    pipe: int
    fraction: float
    distance: float
    level: float
    known: bool


def main_length(project: Installation) -> float:
    return sum(pipe.length for pipe in project.discharge.pipes)


def given_points(project: Installation) -> list[tuple[float, float]]:
    """(distance, level) of the high points and the rows of `surge.profile`, in order. A network has its own."""
    if project.network:
        return []
    rows = (*project.discharge.high_points, *(project.surge.profile if project.surge else ()))
    length = main_length(project)
    # Of two levels at one distance, the higher is sorted last and stays.
    return list(dict(sorted((min(distance, length), level) for distance, level in rows)).items())


def outline(project: Installation) -> tuple[list[float], list[float]]:
    """Distances and levels from the pump to the main's end, which is at the lowest discharge level unless given."""
    length, surface = main_length(project), project.discharge.level
    end = surface[0] if surface else project.duty.static_head or 0.0
    if project.surge and (rows := project.surge.profile) and rows[-1][0] >= (1 - LENGTH_TOLERANCE) * length:
        end = rows[-1][1]
    points = sorted(({length: end} | {0.0: 0.0} | dict(given_points(project))).items())
    return [distance for distance, _ in points], [level for _, level in points]


def stations(project: Installation) -> list[Station]:
    """Both ends of each discharge pipe and the given points between them, in the order of flow."""
    given, (distances, levels) = dict(given_points(project)), outline(project)
    surveyed = project.surge.profile[-1][0] if given and project.surge and project.surge.profile else 0.0
    pipes, found = project.discharge.pipes, list[Station]()
    ends = itertools.pairwise(itertools.accumulate((pipe.length for pipe in pipes), initial=0.0))
    for number, (start, end) in enumerate(ends):
        within = [((at - start) / (end - start), at) for at in given if start < at < end]
        for fraction, at in ((0.0, start), *within, (1.0, end)):
            level = float(np.interp(at, distances, levels))
            found.append(Station(number, fraction, at, level, at in given or 0 < at <= surveyed))
    return found


def minimum_pressure_head(project: Installation) -> float:
    """The gauge pressure that a crest must keep, as a head: the air's, or more for a liquid that boils under it."""
    liquid = project.liquid
    return max(liquid.vapor_pressure - project.site.air_pressure, 0.0) / (liquid.density * G)


def crests_above(project: Installation, level: float) -> list[Station]:
    """The known points above a level that have no point as high beyond them. Only these can set the head."""
    found = list[Station]()
    for station in reversed(stations(project)):
        if station.known and station.level > level + 1e-9:
            found.append(station)
            level = station.level
    return found[::-1]
