"""The sloping and curved lines of a panel, each joined from its pieces."""

import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from ....core.arrays import Floats
from .. import geometry
from ..limits import Clock, refuse_beyond
from ..scene import Box, Colour, Scene, Stroke, Word, same_colour

_CORNER = np.cos(np.radians(62))
_SMOOTH = np.cos(np.radians(40))
_NEIGHBOURS = 24
MAX_PIECES = 30_000
_IN_LINE = np.cos(np.radians(20))


def find_lines(scene: Scene, frame: Box, size: float, clock: Clock) -> list[Stroke]:
    """Everything in a frame but grid, markers and outlines. `size` is the height of the page's text."""
    slack = max(0.04 * size, 0.6 * scene.grain)
    bounds = frame.grown(slack)._replace(top=frame.top - 0.3 * size)
    pieces: list[Stroke] = []
    for stroke in scene.strokes:
        if stroke.filled or len(stroke.points) < 2 or frame.gap(stroke.box):
            continue
        clock.check()
        for part in geometry.clipped(stroke.points, bounds):
            pieces += [
                dataclasses.replace(stroke, points=piece)
                for piece in _smooth_parts(geometry.without_repeats(part), size, slack)
                if not _is_grid(piece, frame, slack, scene.grain)
            ]
    refuse_beyond(MAX_PIECES, len(pieces), "pieces of line in one frame")
    words = [word for word in scene.words if not frame.gap(word.box)]
    if not any(_is_white(word.colour) for word in words) and not all(_is_white(piece.colour) for piece in pieces):
        pieces = [piece for piece in pieces if not _is_white(piece.colour)]  # halos, and series hidden by their colour
    touching = _joined(pieces, max(0.08 * size, scene.grain), size, (), clock)
    # Dashes drawn one by one may be level where a curve is flat; longer level pieces are grid.
    level = [line for line in touching if _is_rule(line.points, slack) and _is_level_curve(line.points, scene.grain)]
    touching = [line for line in touching if not _is_rule(line.points, slack) or _is_dash(line, size)]
    bridged = _joined(touching, 1.2 * size, size, (), clock)
    bridged = _joined([line for line in bridged if not _is_rule(line.points, slack)], 9 * size, size, words, clock)
    bridged += [line for line in level if line.box.width > 0.3 * frame.width]
    return _without_doubles([line for line in bridged if geometry.length(line.points) > 0.3 * size], size, slack)


def has_curves(scene: Scene, box: Box, clock: Clock, share: float = 0.3) -> bool:
    """Whether a sloping line runs across this share of a box."""
    long = [line for line in find_lines(scene, box, scene.text_size, clock) if line.box.width > share * box.width]
    return any(abs(line.points[0, 0] - line.points[-1, 0]) > 0.9 * line.box.width for line in long)


def painted_edges(scene: Scene, frame: Box, size: float) -> Iterator[Stroke]:
    """The upper edge of each area that is painted from a frame's bottom up to one curve.

    A field of application has sloping sides too, or does not reach down, and so gives none.
    """
    slack = 0.04 * size
    for shape in scene.strokes:
        box = shape.box
        if shape.filled and 0.3 * frame.width < box.width and box.top < frame.bottom - size < box.bottom - 0.8 * size:
            ring = geometry.without_repeats(np.vstack([shape.points, shape.points[:1]]))
            start = int(ring[:, 1].argmax())
            ring = np.vstack([ring[start:-1], ring[: start + 1]])
            sloping = [part for part in _smooth_parts(ring, size, slack) if not _is_rule(part, slack)]
            for part in sloping if len(sloping) == 1 else ():
                yield from (Stroke(edge, shape.colour, 0.0) for edge in geometry.clipped(part, frame.grown(slack)))


def _is_rule(points: Floats, slack: float) -> bool:
    spread = np.ptp(points, axis=0)
    return bool(spread.min() <= min(slack, 0.05 * spread.max()))


def _is_grid(points: Floats, frame: Box, slack: float, grain: float) -> bool:
    """A long rule. A level one that stops well short of the frame may be the flat start of a curve."""
    across, down = np.ptp(points, axis=0)
    if not _is_rule(points, slack) or _is_level_curve(points, grain):
        return False
    return bool(down > 0.3 * min(frame.width, frame.height) or across > (0.3 if grain else 0.6) * frame.width)


def _is_level_curve(points: Floats, grain: float) -> bool:
    """From a picture, a grid line comes as its two ends and a curve as many points."""
    return bool(grain and len(points) > 12 and np.ptp(points[:, 0]) > np.ptp(points[:, 1]))


def _is_white(colour: Colour) -> bool:
    return min(colour) > 0.96


def _is_dash(line: Stroke, size: float) -> bool:
    return line.box.height < line.box.width < 2 * size


def _smooth_parts(points: Floats, size: float, slack: float) -> list[Floats]:
    """A line cut at its corners. Of a closed outline nothing is kept, unless it is the area under one curve."""
    if len(points) < 3:
        return [points] if len(points) == 2 else []
    along, reach = geometry.run(points), 0.25 * size
    before, after = points - geometry.at(points, along - reach), geometry.at(points, along + reach) - points
    turn = (before * after).sum(axis=1) / np.maximum(np.hypot(*before.T) * np.hypot(*after.T), 1e-12)
    turn[(along < reach) | (along > along[-1] - reach)] = 1
    sharp = np.flatnonzero(turn < _CORNER)
    corners = [
        int(run[turn[run].argmin()])
        for run in np.split(sharp, np.flatnonzero(np.diff(along[sharp]) > reach) + 1)
        if len(run)
    ]
    parts = [points[start : end + 1] for start, end in zip([0, *corners], [*corners, len(points) - 1], strict=True)]
    closed = np.abs(points[0] - points[-1]).max() <= slack
    if closed and corners and sum(not _is_rule(part, slack) for part in parts) > 1:
        return []
    return [part for part in parts if len(part) > 1]


def _joined(pieces: list[Stroke], reach: float, size: float, words: Sequence[Word], clock: Clock) -> list[Stroke]:
    """Pieces whose ends face each other within `reach`, the best fitting first. With `words`, only across one."""
    if len(pieces) < 2:
        return pieces
    tips = [points for piece in pieces for points in (piece.points[::-1], piece.points)]
    ends = np.array([points[-1] for points in tips])
    ways = np.array([geometry.heading(points, 0.6 * size) for points in tips])
    level = [len(piece.points) == 2 and piece.points[0, 1] == piece.points[1, 1] for piece in pieces]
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
        if one // 2 == other // 2 or straightness < _SMOOTH:
            continue
        step = ends[other] - ends[one]
        gap = float(np.hypot(*step))
        meets = gap <= max(0.12 * size, reach * (reach < size))
        first, second = pieces[one // 2], pieces[other // 2]
        alike = first.looks_like(second)
        if not alike and not (meets and straightness > _IN_LINE and _same_ink(first, second)):
            continue
        if not meets and min(step @ ways[one], -step @ ways[other]) < _IN_LINE * gap:
            continue
        if (level[one // 2] or level[other // 2]) and abs(step[1]) > 0.04 * size + 0.2 * abs(step[0]):
            continue  # a tick mark next to a curve's end
        if words and not _under_text(ends[one], ends[other], words, size):
            continue
        offers.append((gap / size + 4 * (1 - straightness) + (not alike), one, other))
    partner: dict[int, int] = {}
    for _, one, other in sorted(offers):
        if one not in partner and other not in partner:
            partner[one], partner[other] = other, one
    return list(_chains(pieces, partner))


def _same_ink(one: Stroke, other: Stroke) -> bool:
    """Makers draw the recommended part of a curve bolder, or the rest of it dashed."""
    return same_colour(one.colour, other.colour)


def _under_text(one: Floats, other: Floats, words: Sequence[Word], size: float) -> bool:
    spots = np.linspace(one, other, 9)
    return any(
        geometry.gaps(word.box, spots).max() < size and geometry.gaps(word.box, spots).min() == 0 for word in words
    )


def _chains(pieces: list[Stroke], partner: dict[int, int]) -> Iterator[Stroke]:
    """End 2n is the start of piece n, and 2n + 1 its finish. A ring is opened at any piece."""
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


def _may_hide(longer: Stroke, line: Stroke) -> bool:
    return _same_ink(line, longer) or line.box.width > 0.97 * longer.box.width


def _without_doubles(lines: list[Stroke], size: float, slack: float) -> list[Stroke]:
    """A line that lies wholly on another of its colour or its length is the same curve, painted again or in bold."""
    kept: list[Stroke] = []
    for line in sorted(lines, key=lambda line: (-round(geometry.length(line.points) / size), line.width)):
        if geometry.length(line.points) > 3 * size:
            spots = geometry.resampled(line.points, 25)
            long = (other for other in kept if _may_hide(other, line) and not other.box.gap(line.box))
            if any(geometry.distances(spots, other.points).max() <= slack for other in long):
                continue
        kept.append(line)
    return kept
