"""Where two followed lines share a stretch and then part: a fork of NPSHr curves, or a wrong turn of the follower."""

import numpy as np

from ...geometry import distances
from .follow import Line, direction


def without_wrong_turns(line: Line, lines: list[Line]) -> Line:
    """A line without an end at which the follower turned off sharply onto another line that runs straight on."""
    for _ in range(2):
        line = line.backwards()
        for other in lines:
            if min(len(line.points), len(other.points)) < 40:
                continue
            if distances(line.points[:1], other.points)[0] > 1.5:
                continue
            on = distances(line.points, other.points) < 1.5
            fork = int(np.argmin(on))
            there = int(np.hypot(*(other.points - line.points[fork]).T).argmin())
            if 14 < fork < len(on) - 14 and 14 < there < len(other.points) - 14 and not on[fork + 10 :].all():
                own, theirs = _turn(line, fork), _turn(other, there)
                if own > 7 and own > 3 * theirs and not _rises(line):
                    line = line.part(slice(fork - 2, None))
    return line


def _turn(line: Line, at: int) -> float:
    """By how many degrees a line turns around one of its points."""
    cosine = direction(line.points[at - 14 : at - 4]) @ direction(line.points[at + 2 : at + 12])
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
        if (
            other is line
            or apart[i] > trunk.style.width
            or not 20 < i < len(apart) - 10
            or not line.style.is_like(other.style)
        ):
            continue
        along, away = direction(trunk.points[i - 20 : i]), direction(branch.points[:10])
        if away[1] < along[1] <= 0.02 and along @ away > 0.8 and trunk.points[-1, 1] < trunk.points[0, 1] - 10:
            return Line.of([trunk.part(slice(i)), branch.part(slice(1, None))])
    return line
