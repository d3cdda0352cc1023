"""Where two followed lines share a stretch and then part: a fork, a shallow crossing, or a wrong turn."""

import itertools

import numpy as np

from ...geometry import distances
from .follow import STEP, Line, direction
from .ink import spans

_SHARED = 1.5  # pixels; lines that are nearer run in one stroke
_ARM = 14  # steps on each side of a fork, over which the turn of a line is measured
_SHARP, _SHARPER = 7, 3  # a wrong turn is of more degrees than the first, and so many times the other line's
_LOOK = 200  # pixels on each side of a shared stretch, over which the distance between two curves is about a parabola
_CLEARLY = 0.5  # two lines exchange their ends if that leaves less than this share of the misfit
_PEELS_OFF = np.cos(np.radians(37))  # a branch leaves its trunk at a smaller angle


def without_wrong_turns(line: Line, lines: list[Line]) -> Line:
    """A line without an end at which the follower turned off sharply onto another line that runs straight on."""
    for _ in range(2):
        line = line.backwards()
        for other in lines:
            if min(len(line.points), len(other.points)) < 40:
                continue
            if distances(line.points[:1], other.points)[0] > _SHARED:
                continue
            on = distances(line.points, other.points) < _SHARED
            fork = int(np.argmin(on))
            there = int(np.hypot(*(other.points - line.points[fork]).T).argmin())
            if _ARM < fork < len(on) - _ARM and _ARM < there < len(other.points) - _ARM and not on[fork + 10 :].all():
                own, theirs = _turn(line, fork), _turn(other, there)
                if own > _SHARP and own > _SHARPER * theirs and not _rises(line):
                    line = line.part(slice(fork - 2, None))
    return line


def rightly_crossed(lines: list[Line]) -> list[Line]:
    """Where two curves run in one stroke, the follower may leave on either. Their distance must change smoothly."""
    graphs = [line.rightwards() for line in lines if line.extent > _LOOK and line.is_graph]
    for i, j in itertools.combinations(range(len(graphs)), 2):
        one, other = graphs[i], graphs[j]
        if one.style.is_like(other.style) and (x := _wrongly_left(one, other)):
            graphs[i], graphs[j] = (
                Line.of([a.between(-np.inf, x), b.between(x, np.inf)]) for a, b in ((one, other), (other, one))
            )
    return graphs + [line for line in lines if not (line.extent > _LOOK and line.is_graph)]


def _wrongly_left(one: Line, other: Line) -> float | None:
    """The x of a shared stretch beyond which each of two lines is the other."""
    x = np.arange(max(one.points[0, 0], other.points[0, 0]), min(one.points[-1, 0], other.points[-1, 0]), STEP)
    apart = np.interp(x, *one.points.T) - np.interp(x, *other.points.T)
    shared = np.abs(apart) < one.style.width + 1
    for start, stop in spans(shared):
        clear = ~shared & (x > x[start] - _LOOK) & (x < x[stop - 1] + _LOOK)
        if min(stop - start, clear[:start].sum(), clear[stop:].sum()) > 2 * _ARM:
            ways = np.column_stack([apart, np.where(x > x[start], -apart, apart)])[clear]
            followed, exchanged = np.sqrt(np.polyfit(x[clear] - x[start], ways, 2, full=True)[1])
            if exchanged < _CLEARLY * followed:
                return float(x[start + np.abs(apart[start:stop]).argmin()])
    return None


def _turn(line: Line, at: int) -> float:
    """By how many degrees a line turns around one of its points."""
    cosine = direction(line.points[at - _ARM : at - 4]) @ direction(line.points[at + 2 : at + 12])
    return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def _rises(line: Line) -> bool:
    """Whether a line goes up from left to right, and hardly ever down."""
    y = line.rightwards().points[:, 1]
    return bool(line.is_graph and (y - np.minimum.accumulate(y)).max() < 3 and y[-1] < y[0])


def with_trunk(line: Line, lines: list[Line]) -> Line:
    """NPSHr curves share a rising trunk and peel off it upwards, at times with a kink."""
    branch = line.rightwards()
    if len(branch.points) < 15 or (np.diff(branch.points[::4], axis=0) * (1, -1)).min() < 0:
        return line
    for other in lines:
        trunk = other.rightwards()
        apart = np.hypot(*(trunk.points - branch.points[0]).T)
        i = int(np.argmin(apart))
        starts_on_it = apart[i] <= trunk.style.width and 20 < i < len(apart) - 10
        if other is line or not starts_on_it or not line.style.is_like(other.style):
            continue
        along, away = direction(trunk.points[i - 20 : i]), direction(branch.points[:10])
        if away[1] < along[1] <= 0.02 and along @ away > _PEELS_OFF and trunk.points[-1, 1] < trunk.points[0, 1] - 10:
            return Line.of([trunk.part(slice(i)), branch.part(slice(1, None))])
    return line
