"""Making whole curves of lines that the follower left in parts."""

import dataclasses
import itertools

import numpy as np

from ...geometry import distances
from .follow import Line, direction
from .forks import with_trunk, without_wrong_turns
from .ink import Plane
from .overlaps import untangled

NEAR = 7.0


def joined(lines: list[Line], ink: Plane) -> list[Line]:
    """Joins lines that meet at a bend too sharp to follow or overlap, and then sorts out forks and overlaps."""
    lines = list(lines)
    while pair := _meeting(lines) or _overlapping(lines):
        first, second, whole = pair
        lines = [line for line in lines if line is not first and line is not second] + [whole]
    lines = untangled([without_wrong_turns(line, lines) for line in lines], ink)
    return [with_trunk(line, lines) for line in lines]


def _overlapping(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """Two lines that are one wherever both are, and that line. Makers draw the recommended part of a curve bolder."""
    graphs = [line for line in lines if line.extent > 40 and line.is_graph]
    for first, second in itertools.permutations(graphs, 2):
        thin, bold = first.rightwards(), second.rightwards()
        (start, _), (stop, _) = bold.points[[0, -1]]
        x = thin.points[:, 0]
        if first.style.ink > second.style.ink or x[0] > stop + 3 or x[-1] < start - 3:
            continue
        both = (x > start - 3) & (x < stop + 3)
        apart = distances(thin.points[both][::2], bold.points) if both.any() else np.array([np.inf])
        slack = 0.9 + (bold.style.width - thin.style.width) / 2 * (not thin.style.is_like(bold.style))
        if len(apart) > 6:
            one = np.quantile(apart, 0.8) < slack and apart[2:-2].max() < slack + 1.5
        else:  # A short thin line off the right end is a leader.
            meet = (thin, bold) if x[0] < start else (bold, thin)
            straight = direction(meet[0].points[-16:-2]) @ direction(meet[1].points[2:16]) > 0.985
            one = straight and apart.min() < slack + 2 and (x[0] < start or thin.extent > 100)
        if one:
            whole = Line.of([thin.between(-np.inf, start), bold, thin.between(stop + 0.5, np.inf)])
            return first, second, dataclasses.replace(whole, style=bold.style)
    return None


def _meeting(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """The two lines that run into each other most nearly straight, and the line that they make."""
    long = [line for line in lines if len(line.points) > 20]
    ends = [(line, way) for line in long for way in (line, line.backwards())]
    tips = np.array([way.points[-1] for _, way in ends]).reshape(-1, 2)
    best, found = 0.6, None
    for i, j in itertools.combinations(range(len(ends)), 2):
        (first, one), (second, other) = ends[i], ends[j]
        if abs(tips[i, 0] - tips[j, 0]) > 4 * NEAR or first is second or not one.style.is_like(other.style):
            continue
        other = other.backwards()
        apart = np.linalg.norm(one.points[-12:, None] - other.points[None, :12], axis=2)
        a, b = (int(index) for index in np.unravel_index(np.argmin(apart), apart.shape))
        stop = len(one.points) - 11 + a
        ways = direction(one.points[stop - 6 : stop]), direction(other.points[b : b + 6])
        step = other.points[b] - one.points[stop - 1]
        touching = apart[a, b] < 1.5 or (apart[a, b] < NEAR and step @ (ways[0] + ways[1]) > 1.6 * apart[a, b])
        if touching and ways[0] @ ways[1] > best:
            best, found = (
                float(ways[0] @ ways[1]),
                (first, second, Line.of([one.part(slice(stop)), other.part(slice(b + 1, None))])),
            )
    return found
