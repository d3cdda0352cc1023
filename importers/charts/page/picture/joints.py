"""Making whole curves of lines that the follower left in parts."""

import dataclasses
import itertools

import numpy as np

from ...geometry import distances
from .follow import Line, direction
from .forks import rightly_crossed, with_trunk, without_wrong_turns
from .ink import Layers, Mask, Plane, at
from .overlaps import untangled
from .styles import same_hue

LONGEST_DASH = 70.0  # pixels; longer pieces are those of a solid line
_DASH_GAP, _BLANK = 21.0, 35.0  # pixels of bare paper that are bridged between dashes, and in a solid line
_IN_LINE, _PAST_LABEL = np.cos(np.radians([10, 14]))  # the pieces of one curve turn from each other by less
_ASIDE = 1.5  # pixels; and are set off sideways by less
_SHORTEST_PART, _LONGEST_LEADER = 40, 100  # pixels
_LABEL = 130.0  # pixels; the longest label that is set into a curve
_NEAR, _KINK = 7.0, np.cos(np.radians(53))  # two ends are one bend within so many pixels, and this angle
_SLACK = 0.9  # pixels between two followings of one line


def joined(lines: list[Line], ink: Plane) -> list[Line]:
    """Joins lines that meet at a bend too sharp to follow or overlap, and then sorts out forks and crossings."""
    while pair := _meeting(lines) or _overlapping(lines):
        first, second, whole = pair
        lines = [line for line in lines if line is not first and line is not second] + [whole]
    lines = untangled(rightly_crossed([without_wrong_turns(line, lines) for line in lines]), ink)
    return [with_trunk(line, lines) for line in lines]


def _overlapping(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """Two lines that are one wherever both are, and that line. Makers draw the recommended part of a curve bolder."""
    graphs = [line for line in lines if line.extent > _SHORTEST_PART and line.is_graph]
    for first, second in itertools.permutations(graphs, 2):
        thin, bold = first.rightwards(), second.rightwards()
        (start, _), (stop, _) = bold.points[[0, -1]]
        x = thin.points[:, 0]
        if first.style.ink > second.style.ink or x[0] > stop + 3 or x[-1] < start - 3:
            continue
        both = (x > start - 3) & (x < stop + 3)
        apart = distances(thin.points[both][::2], bold.points) if both.any() else np.array([np.inf])
        slack = _SLACK + (bold.style.width - thin.style.width) / 2 * (not thin.style.is_like(bold.style))
        if len(apart) > 6:
            one = np.quantile(apart, 0.8) < slack and apart[2:-2].max() < slack + 1.5
        else:  # A short thin line off the right end is a leader.
            meet = (thin, bold) if x[0] < start else (bold, thin)
            straight = direction(meet[0].points[-16:-2]) @ direction(meet[1].points[2:16]) > _IN_LINE
            one = straight and apart.min() < slack + 2 and (x[0] < start or thin.extent > _LONGEST_LEADER)
        if one:
            whole = Line.of([thin.between(-np.inf, start), bold, thin.between(stop + 0.5, np.inf)])
            return first, second, dataclasses.replace(whole, style=bold.style)
    return None


def _meeting(lines: list[Line]) -> tuple[Line, Line, Line] | None:
    """The two lines that run into each other most nearly straight, and the line that they make."""
    long = [line for line in lines if len(line.points) > 20]
    ends = [(line, way) for line in long for way in (line, line.backwards())]
    tips = np.array([way.points[-1] for _, way in ends]).reshape(-1, 2)
    best, found = _KINK, None
    for i, j in itertools.combinations(range(len(ends)), 2):
        (first, one), (second, other) = ends[i], ends[j]
        if abs(tips[i, 0] - tips[j, 0]) > 4 * _NEAR or first is second or not one.style.is_like(other.style):
            continue
        other = other.backwards()
        apart = np.linalg.norm(one.points[-12:, None] - other.points[None, :12], axis=2)
        a, b = (int(index) for index in np.unravel_index(np.argmin(apart), apart.shape))
        stop = len(one.points) - 11 + a
        ways = direction(one.points[stop - 6 : stop]), direction(other.points[b : b + 6])
        step = other.points[b] - one.points[stop - 1]
        touching = apart[a, b] < 1.5 or (apart[a, b] < _NEAR and step @ (ways[0] + ways[1]) > 1.6 * apart[a, b])
        if touching and ways[0] @ ways[1] > best:
            best = float(ways[0] @ ways[1])
            found = first, second, Line.of([one.part(slice(stop)), other.part(slice(b + 1, None))])
    return found


def bridged(lines: list[Line], labels: Mask, layers: Layers) -> list[Line]:
    """Joins pieces that lie in line across bare paper or a label, from left to right."""
    chains: list[list[Line]] = []
    for piece in sorted(map(Line.rightwards, lines), key=lambda line: line.points[0, 0]):
        chain = next((chain for chain in chains if _continues(chain[-1], piece, labels, layers)), None)
        if chain is None:
            chains.append([piece])
        elif _is_labelled(chain[-1], piece, labels):
            chain[-1] = Line.of([chain[-1], piece])
        else:
            chain.append(piece)
    return [line for chain in chains for line in _whole(chain)]


def _is_labelled(one: Line, other: Line, labels: Mask) -> bool:
    covered = at(labels, np.linspace(one.points[-1], other.points[0], 20)).mean()
    shorter, longer = sorted((one.extent, other.extent))  # two short pieces may be a legend's sample and a tick
    return bool(covered > 0.6 and shorter >= _DASH_GAP and longer > LONGEST_DASH)


def _continues(one: Line, other: Line, labels: Mask, layers: Layers) -> bool:
    gap = other.points[0] - one.points[-1]
    if gap[0] <= 0 or np.abs(gap).max() > _LABEL:
        return False
    labelled = _is_labelled(one, other, labels)
    blank = _BLANK if min(one.extent, other.extent) > LONGEST_DASH else _DASH_GAP
    if not labelled and (np.abs(gap).max() > blank or not one.style.is_like(other.style)):
        return False
    end, start = one.points[-16:], other.points[:16]  # their last two points may bend round the tip
    before, after = direction(end[: max(len(end) - 2, 2)]), direction(start[min(2, len(start) - 2) :])
    step = start[min(2, len(start) - 1)] - end[max(len(end) - 3, 0)]
    aside = abs(step @ ((before + after)[::-1] * (0.5, -0.5)))
    cosine, offset = (_PAST_LABEL, _ASIDE + 0.02 * gap[0]) if labelled else (_IN_LINE, _ASIDE)
    return bool(before @ after > cosine and aside < offset and step @ before > 0 and same_hue(one, other, layers))


def _whole(chain: list[Line]) -> list[Line]:
    """Three or more short pieces are a dashed line, and long ones a solid line."""
    shortest = min(piece.extent for piece in chain)
    if len(chain) < (2 if shortest > LONGEST_DASH else 3):
        return chain
    gaps = [np.hypot(*(after.points[0] - before.points[-1])) for before, after in itertools.pairwise(chain)]
    dash = (shortest, float(np.median(gaps))) if shortest <= LONGEST_DASH else ()
    return [dataclasses.replace(Line.of(chain), dash=dash)]
