"""Puts the pieces of one curve together. `size` is the height of the page's text."""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from ....core.arrays import Floats
from .. import geometry
from ..limits import Clock
from ..scene import GRAIN_SLACK, Stroke, Word, same_colour
from .drawn import MIN_STRETCH

CORNER = np.cos(np.radians(62))  # a sharper turn makes two lines; a falling curve may kink less, at a power limit
SMOOTH = np.cos(np.radians(40))  # how far the ends of two pieces that are drawn alike may turn from each other
_IN_LINE = np.cos(np.radians(20))  # the same for pieces that are not drawn alike, and for the way across a gap
_NEIGHBOURS = 24  # ends; fewer than this are tried around each end, which bounds the work
_END_LENGTH = 0.6  # text heights; so much of a piece's end gives its direction
_MEETING, _SAME_POINT = 0.12, 0.02  # text heights; ends so near touch, and ends so near may even make a kink
_FLAT_OFFSET, _FLAT_SLOPE = 0.04, 0.2  # text heights, and rise over run; a flat piece further off line is a tick
_TURN_COST = 4  # text heights of gap that count as much as a right angle; a change of line style counts as one
_MIN_ADVANCE = 2  # text heights; a stretch carries on another only if both of its ends are so much further right
_GAP, _GAP_AT_LABEL = 2.5, 14.0  # text heights between two stretches of one curve; more where a label covers it
_BESIDE_LABEL = 2  # text heights; a sloping curve leaves the horizontal label that covers it by so much
_GAP_AT_NEW_COLOUR, _GAP_GRAINS = 0.5, 2  # text heights, and grains; stretches of two colours must nearly touch
_HOOK = 0.7  # text heights; so much of an end may be bent by a marker, or by the cap of an outline
_OFF_COURSE = 0.08  # text heights; how far two stretches may be from the one parabola that runs through both
_MAX_BULGE = 0.06  # share of the chord; a joint that bulges more is a corner, even if a parabola fits it


def join_ends(pieces: list[Stroke], reach: float, size: float, words: Sequence[Word], clock: Clock) -> list[Stroke]:
    """Pieces whose ends face each other within `reach`, the best fitting first. With `words`, only across one."""
    if len(pieces) < 2:
        return pieces
    tips = [points for piece in pieces for points in (piece.points[::-1], piece.points)]
    ends = np.array([points[-1] for points in tips])
    ways = np.array([geometry.heading(points, _END_LENGTH * size) for points in tips])
    flat = [len(piece.points) == 2 and piece.points[0, 1] == piece.points[1, 1] for piece in pieces]
    offers = []
    _, neighbours = KDTree(ends).query(ends, k=list(range(1, _NEIGHBOURS)), distance_upper_bound=reach)
    pairs = {
        (min(one, other), max(one, other))
        for one, near in enumerate(np.asarray(neighbours).tolist())
        for other in near
        if other < len(ends)
    }
    for count, (one, other) in enumerate(pairs):
        if not count % 1000:
            clock.check()
        straightness = -float(ways[one] @ ways[other])
        if one // 2 == other // 2 or straightness < CORNER:
            continue
        step = ends[other] - ends[one]
        gap = float(np.hypot(*step))
        meets = gap <= max(_MEETING * size, reach if reach < size else 0.0)
        first, second = pieces[one // 2], pieces[other // 2]
        alike = first.looks_like(second)
        kinked = gap < _SAME_POINT * size and min(first.box.width, second.box.width) > MIN_STRETCH * size
        if straightness < SMOOTH and (not kinked or ways[one, 1] * ways[other, 1] > 0):
            continue
        # Makers draw the recommended part of a curve bolder, or the rest of it dashed.
        if not alike and not (meets and straightness > _IN_LINE and same_colour(first.colour, second.colour)):
            continue
        if not meets and min(step @ ways[one], -step @ ways[other]) < _IN_LINE * gap:
            continue
        if (flat[one // 2] or flat[other // 2]) and abs(step[1]) > _FLAT_OFFSET * size + _FLAT_SLOPE * abs(step[0]):
            continue  # a tick mark next to a curve's end
        if words and not _under_text(ends[one], ends[other], words, size):
            continue
        offers.append((gap / size + _TURN_COST * (1 - straightness) + (0 if alike else 1), one, other))
    partner: dict[int, int] = {}
    for _, one, other in sorted(offers):
        if one not in partner and other not in partner:
            partner[one], partner[other] = other, one
    return list(_chains(pieces, partner))


def join_courses(lines: list[Stroke], size: float, grain: float, words: Sequence[Word], clock: Clock) -> list[Stroke]:
    """Stretches that carry on each other's course from left to right, however each is drawn.

    Their ends may overlap, or be bent by a marker. Where two stretches could both carry one on, neither does.
    """
    rightward = {line: line.points[:: 1 if line.points[0, 0] < line.points[-1, 0] else -1] for line in lines}
    long = {
        line: points
        for line, points in rightward.items()
        if line.box.width > MIN_STRETCH * size
        and (np.maximum.accumulate(points[:, 0]) - points[:, 0]).max() < _HOOK * size
    }
    tip, links = _HOOK * size, []
    for (one, left), (other, right) in itertools.permutations(long.items(), 2):
        if min(right[0, 0] - left[0, 0], right[-1, 0] - left[-1, 0]) < _MIN_ADVANCE * size:
            continue
        if one.box.gap(other.box) > _GAP_AT_LABEL * size:
            continue
        clock.check()
        apart = float(np.hypot(*(right[0] - left[-1])))
        gap = apart if right[0, 0] > left[-1, 0] else 0.0
        if not same_colour(one.colour, other.colour):
            near = apart < _GAP_AT_NEW_COLOUR * size + _GAP_GRAINS * grain
        else:
            near = gap < _GAP * size or (gap < _GAP_AT_LABEL * size and _under_text(left[-1], right[0], words, size))
        if near and _off_course(left, right, gap, tip, size) < _OFF_COURSE * size + GRAIN_SLACK * grain:
            links.append((one, other))
    lefts, rights = [one for one, _ in links], [other for _, other in links]
    onward = {one: other for one, other in links if lefts.count(one) == rights.count(other) == 1}
    joined, cut = [], tip if grain else 0.0
    for line in (line for line in lines if line not in onward.values()):
        chain, points = [line], rightward[line]
        while (after := onward.get(chain[-1])) is not None:
            left, right = points, rightward[after]
            left = left[left[:, 0] <= left[-1, 0] - cut] if len(left) > 2 else left
            points = np.vstack(
                [left, right[right[:, 0] > max(left[-1, 0], min(right[0, 0] + cut, right[-2, 0]) - 1e-9)]]
            )
            chain.append(after)
        longest = max(chain, key=lambda piece: piece.box.width)
        joined.append(dataclasses.replace(longest, points=points, cut_short=line.cut_short) if chain[1:] else line)
    return joined


def _off_course(left: Floats, right: Floats, gap: float, tip: float, size: float) -> float:
    """How far two stretches are from one course where they meet, leaving out so much of each `tip`."""
    if left[-1, 0] - right[0, 0] > size:
        x = np.linspace(right[0, 0] + tip / 2, left[-1, 0] - tip / 2, 12)
        return float(geometry.distances(np.column_stack([x, np.interp(x, *right.T)]), left).max())
    along = np.linspace(tip, tip + max(MIN_STRETCH * size, gap), 8)
    spots = np.vstack([geometry.at(left[::-1], along)[::-1], geometry.at(right, along)])
    chord = (spots[-1] - spots[0]) / np.hypot(*(spots[-1] - spots[0]))
    x, y = (spots - spots[0]) @ chord, (spots - spots[0]) @ [-chord[1], chord[0]]
    bulge = np.abs(y).max() / x[-1]
    return float(np.abs(np.polyval(np.polyfit(x, y, 2), x) - y).max()) if bulge < _MAX_BULGE else np.inf


def _under_text(one: Floats, other: Floats, words: Sequence[Word], size: float) -> bool:
    spots = np.linspace(one, other, 9)
    gaps = (geometry.gaps(word.box, spots) for word in words)
    return any(each.max() < _BESIDE_LABEL * size and each.min() == 0 for each in gaps)


def _chains(pieces: list[Stroke], partner: dict[int, int]) -> Iterator[Stroke]:
    """Links the pieces. End 2n is the start of piece n, and 2n + 1 its finish. A ring is opened at any piece."""
    seen: set[int] = set()
    for start in sorted(range(2 * len(pieces)), key=lambda end: end in partner):
        chain: list[Stroke] = []
        end: int | None = start
        while end is not None and end // 2 not in seen:
            seen.add(end // 2)
            piece = pieces[end // 2]
            chain.append(dataclasses.replace(piece, points=piece.points[::-1]) if end % 2 else piece)
            end = partner.get(end ^ 1)
        if chain:
            longest = max(chain, key=lambda piece: geometry.length(piece.points))
            points = geometry.without_repeats(np.vstack([piece.points for piece in chain]))
            yield dataclasses.replace(longest, points=points)
