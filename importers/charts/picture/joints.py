"""Making whole curves of lines that the follower left in parts."""

import dataclasses
import itertools

import numpy as np

from ....core.arrays import Floats
from ..geometry import distances
from .braids import unbraided
from .follow import Line
from .ink import Layers, Mask, at
from .pens import same_hue

NEAR = 7.0
LONGEST_DASH = 70.0
LONGEST_LABEL = 130.0


def joined(lines: list[Line], layers: Layers) -> list[Line]:
    """Joins lines that meet end to end at a bend too sharp to follow, and gives a fork's branches their trunk."""
    lines = list(lines)
    while pair := _meeting(lines) or _overlapping(lines):
        first, second, whole = pair
        lines = [line for line in lines if line is not first and line is not second] + [whole]
    lines = unbraided([_off_others(line, lines) for line in lines], layers)
    return [_with_trunk(line, lines) for line in lines]


def _direction(points: Floats) -> Floats:
    chord = points[-1] - points[0]
    return np.asarray(chord / max(np.hypot(*chord), 1e-9), np.float64)


def _spliced(one: Line, stop: int, other: Line, start: int) -> Line:
    return Line.of([one.part(slice(stop)), other.part(slice(start, None))])


def _overlapping(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """Two lines that are one wherever both are, and that line. Makers draw the recommended part of a curve bolder."""
    graphs = [line for line in lines if line.extent > 40 and line.is_graph]
    for first, second in itertools.permutations(graphs, 2):
        thin, bold = first.rightwards(), second.rightwards()
        (start, _), (stop, _) = bold.points[[0, -1]]
        x = thin.points[:, 0]
        if first.pen.ink > second.pen.ink or x[0] > stop + 3 or x[-1] < start - 3:
            continue
        both = (x > start - 3) & (x < stop + 3)
        apart = distances(thin.points[both][::2], bold.points) if both.any() else np.array([np.inf])
        slack = 0.9 + (bold.pen.width - thin.pen.width) / 2 * (not thin.pen.is_like(bold.pen))
        whole = Line.of([thin.between(-np.inf, start), bold, thin.between(stop + 0.5, np.inf)])
        if len(apart) > 6:
            one = np.quantile(apart, 0.8) < slack and apart[2:-2].max() < slack + 1.5
        else:  # A short thin line off the right end is a leader.
            meet = (thin, bold) if x[0] < start else (bold, thin)
            straight = _direction(meet[0].points[-16:-2]) @ _direction(meet[1].points[2:16]) > 0.985
            one = straight and apart.min() < slack + 2 and (x[0] < start or thin.extent > 100)
        if one:
            return first, second, dataclasses.replace(whole, pen=bold.pen)
    return None


def _meeting(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """The two lines that run into each other most nearly straight, and the line that they make."""
    long = [line for line in lines if len(line.points) > 20]
    ends = [(line, way) for line in long for way in (line, line.backwards())]
    tips = np.array([way.points[-1] for _, way in ends]).reshape(-1, 2)
    best, found = 0.6, None
    for i, j in itertools.combinations(range(len(ends)), 2):
        (first, one), (second, other) = ends[i], ends[j]
        if abs(tips[i, 0] - tips[j, 0]) > 4 * NEAR or first is second or not one.pen.is_like(other.pen):
            continue
        other = other.backwards()
        apart = np.linalg.norm(one.points[-12:, None] - other.points[None, :12], axis=2)
        a, b = (int(index) for index in np.unravel_index(np.argmin(apart), apart.shape))
        stop = len(one.points) - 11 + a
        ways = _direction(one.points[stop - 6 : stop]), _direction(other.points[b : b + 6])
        step = other.points[b] - one.points[stop - 1]
        touching = apart[a, b] < 1.5 or (apart[a, b] < NEAR and step @ (ways[0] + ways[1]) > 1.6 * apart[a, b])
        if touching and ways[0] @ ways[1] > best:
            best, found = float(ways[0] @ ways[1]), (first, second, _spliced(one, stop, other, b + 1))
    return found


def _off_others(line: Line, lines: list[Line]) -> Line:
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
                if own > 15 and own > 3 * theirs and not _rises(line):
                    line = line.part(slice(fork - 2, None))
    return line


def _turn(line: Line, at: int) -> float:
    """By how many degrees a line turns around one of its points."""
    cosine = _direction(line.points[at - 14 : at - 4]) @ _direction(line.points[at + 2 : at + 12])
    return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def _rises(line: Line) -> bool:
    """Whether a line goes up from left to right, and hardly ever down."""
    y = line.rightwards().points[:, 1]
    return bool(line.is_graph and (y - np.minimum.accumulate(y)).max() < 3 and y[-1] < y[0])


def _with_trunk(line: Line, lines: list[Line]) -> Line:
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
            or apart[i] > trunk.pen.width
            or not 20 < i < len(apart) - 10
            or not line.pen.is_like(other.pen)
        ):
            continue
        along, away = _direction(trunk.points[i - 20 : i]), _direction(branch.points[:10])
        if away[1] < along[1] <= 0.02 and along @ away > 0.8 and trunk.points[-1, 1] < trunk.points[0, 1] - 10:
            return _spliced(trunk, i, branch, 1)
    return line


def across_labels(lines: list[Line], labels: Mask, layers: Layers) -> list[Line]:
    """Joins the two parts of a curve that has a label or a ring set into it."""
    pieces = sorted((line.rightwards() for line in lines), key=lambda line: line.points[0, 0])
    joined: list[Line] = []
    for piece in pieces:
        before = next((line for line in joined if _parted_by_label(line, piece, labels, layers)), None)
        joined = [line for line in joined if line is not before] + [Line.of([before, piece]) if before else piece]
    return joined


def _parted_by_label(one: Line, other: Line, labels: Mask, layers: Layers) -> bool:
    gap = other.points[0] - one.points[-1]
    if not 0.5 * abs(gap[1]) < gap[0] < LONGEST_LABEL or min(one.extent, other.extent) < 20:
        return False
    before, after = _direction(one.points[-14:-2]), _direction(other.points[2:14])
    aside = abs(gap @ ((before + after)[::-1] * (0.5, -0.5)))
    covered = at(labels, np.linspace(one.points[-1], other.points[0], 20)).mean() > 0.6
    return bool(covered and before @ after > 0.97 and aside < 1.5 + 0.02 * gap[0] and same_hue(one, other, layers))


def bridged(lines: list[Line]) -> list[Line]:
    """Joins pieces that lie in line, left to right: three or more as a dashed line, or long ones as a solid line."""
    chains: list[list[Line]] = []
    for piece in sorted(map(Line.rightwards, lines), key=lambda line: line.points[0, 0]):
        chain = next((chain for chain in chains if _continues(chain[-1], piece)), None)
        if chain is None:
            chains.append(chain := [])
        chain.append(piece)
    return [line for chain in chains for line in _whole(chain)]


def _continues(one: Line, other: Line) -> bool:
    reach = 5 * NEAR if min(one.extent, other.extent) > LONGEST_DASH else 3 * NEAR
    gap = other.points[0] - one.points[-1]
    if not 0 < gap[0] < reach or abs(gap[1]) > reach or not one.pen.is_like(other.pen):
        return False
    end, start = one.points[-16:], other.points[:16]
    before, after = _direction(end[: max(len(end) - 2, 2)]), _direction(start[min(2, len(start) - 2) :])
    step = start[min(2, len(start) - 1)] - end[max(len(end) - 3, 0)]
    return bool(before @ after > 0.985 and abs(step @ ((before + after)[::-1] * (0.5, -0.5))) < 1.5)


def _whole(chain: list[Line]) -> list[Line]:
    shortest = min(piece.extent for piece in chain)
    if len(chain) < (2 if shortest > LONGEST_DASH else 3):
        return chain
    gaps = [np.hypot(*(after.points[0] - before.points[-1])) for before, after in itertools.pairwise(chain)]
    dash = (shortest, float(np.median(gaps))) if shortest <= LONGEST_DASH else ()
    return [dataclasses.replace(Line.of(chain), dash=dash)]
