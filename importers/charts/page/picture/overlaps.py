"""Efficiency curves of several trims, which run into one stroke near their peaks and out again.

The follower looks one step ahead, and comes out of such a bundle on any strand. So each curve is grown again from its
right end, where it is alone, along the cubic that stays in the ink for a long way ahead. It ends where cubics that do
so equally well part.
"""

import dataclasses
import itertools

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.sparse.csgraph import connected_components

from .....core.arrays import Floats
from .follow import BLUR, STEP, Line, smoothed
from .ink import Plane, blurred, spans

SHORTEST = 25  # pixels; a shorter shared stroke is a crossing, and a shorter end gives no direction

AHEAD = (150.0, 230.0, 320.0)  # pixels ahead of a curve to which a cubic is fitted, each where the one before fails
BEHIND = 100  # steps behind, which hold the cubic to the way that the curve came
AS_GOOD = (1.2, 0.004)  # a cubic is as good as the best if it misses the ink by this factor more, plus this much
MAX_MISS = 0.12  # where even the best cubic misses the ink by more, the curve has ended
MAX_DOUBT = 2.0  # pixels by which the good cubics may differ before the way is no longer clear


def untangled(lines: list[Line], ink: Plane) -> list[Line]:
    """The lines, with those of each bundle grown anew."""
    graphs = {line: line.rightwards() for line in lines if line.extent > 40 and line.is_graph}
    shared = np.array([[_share(one, other) for other in graphs.values()] for one in graphs.values()])
    count, groups = connected_components(shared, directed=False) if graphs else (0, np.empty(0))
    for group in range(count):
        bundle = list(itertools.compress(graphs, groups == group))
        if len(ends := _own_ends([graphs[line] for line in bundle])) > 1:
            curves = _regrown(ends, [graphs[line] for line in bundle], blurred(ink, BLUR))
            lines = [line for line in lines if line not in bundle] + curves
    return lines


def _heights(line: Line, x: Floats) -> Floats:
    return np.asarray(np.interp(x, line.points[:, 0], line.points[:, 1], np.nan, np.nan))


def _is_hump(line: Line) -> bool:
    """Whether a line rises far and then falls a little."""
    y = line.points[:, 1]
    return bool(y[0] - y.min() > max(30, y[-1] - y.min()) and y[-1] - y.min() > 4)


def _share(one: Line, hump: Line) -> bool:
    """Whether a line runs in one stroke with a hump. A head curve that crosses a hump starts above it."""
    if not _is_hump(hump) or one.points[0, 1] < hump.points[:, 1].min() - 10:
        return False
    apart = np.abs(_heights(hump, one.points[:, 0]) - one.points[:, 1])
    thin, bold = sorted((one.style.width, hump.style.width))
    along = (apart < max(2.5 * thin, bold)).sum() * STEP
    lost = min(np.nan_to_num(apart[[0, -1]], nan=np.inf)) < 2 * bold
    return bool(along > SHORTEST if _is_hump(one) else lost and along > SHORTEST / 3)


def _own_ends(bundle: list[Line]) -> list[Line]:
    """The right ends of the lines, each from where it has left all that end elsewhere."""
    ends: list[Line] = []
    width = min(line.style.width for line in bundle)
    for line in sorted(bundle, key=lambda line: line.style.width):
        x, y = line.points.T
        others = [other for other in bundle if np.hypot(*(other.points[-1] - line.points[-1])) > 4]
        near = np.fmin.reduce([np.abs(_heights(other, x) - y) for other in others], initial=np.inf) < 1.2 * width
        # Further left, the line may have run into one that was not followed.
        first = max(int(np.flatnonzero(np.append(True, near))[-1]), int(y.argmin()) + 15)
        end = line.part(slice(first, None))
        if len(end.points) * STEP > SHORTEST and all(np.hypot(*(e.points[-1] - end.points[-1])) > 4 for e in ends):
            ends.append(end)
    return ends


def _regrown(ends: list[Line], bundle: list[Line], ink: Plane) -> list[Line]:
    """A curve for each end."""
    humps = [line for line in bundle if _is_hump(line)]
    left = max(line.points[0, 0] for line in humps if line.points[0, 0] < min(h.points[0, 0] for h in humps) + 60)
    curves = [_grown(end, left, ink) for end in ends]
    curves = [_unshared(curve, curves) for curve in curves]
    whole = [curve for curve in curves if curve.points[0, 0] < left + SHORTEST]
    return [_with_start(c, bundle) if c in whole else dataclasses.replace(c, cut_short=True) for c in curves]


def _with_start(curve: Line, bundle: list[Line]) -> Line:
    """A curve with what the follower saw of it further left."""
    x, y = curve.points[:1].T
    there = [line for line in bundle if np.abs(_heights(line, x) - y)[0] < 1.5 * curve.style.width]
    first = min(there, key=lambda line: line.points[0, 0], default=curve)
    return dataclasses.replace(Line.of([first.between(-np.inf, x[0] - STEP / 2), curve]), style=curve.style)


def _grown(end: Line, left: float, ink: Plane) -> Line:
    points, clear = end.points[::-1], True
    while clear and points[-1, 0] > left + SHORTEST / 2:
        way, clear = _way_on(points, left, ink, end.style.darkness)
        points = np.vstack([points, way])
    weights = np.append(end.weights[::-1], np.full(len(points) - len(end.points), 0.3))
    return Line(smoothed(points, weights + 0.1, 2000), weights, end.style).backwards()


def _way_on(points: Floats, left: float, ink: Plane, darkness: float) -> tuple[Floats, bool]:
    """The next points, and whether the way is clear beyond them. Where it is not, a longer look may settle it."""
    agreed = np.empty((0, 2))
    for reach in AHEAD:
        x = np.arange(points[-1, 0] - STEP, max(points[-1, 0] - reach, left), -STEP)
        heights, misses = _cubics(points[-BEHIND:], x, ink, darkness)
        if misses.min(initial=np.inf) > MAX_MISS:
            break
        best = np.column_stack([x, heights[misses.argmin()]])
        good = heights[misses < AS_GOOD[0] * misses.min() + AS_GOOD[1]]
        doubts = np.abs(good - best[:, 1]).max(axis=0) / np.hypot(1, np.gradient(best[:, 1]) / STEP)
        agreed = best[: int(np.argmax(np.append(doubts > MAX_DOUBT, True)))]
        if len(agreed) == len(best):
            return best[: max(round(0.7 * len(best)), 8)], True
    return agreed, False


def _unshared(curve: Line, curves: list[Line]) -> Line:
    """A curve up to where it has taken the strand of another, since either may be the wrong one."""
    x, y = curve.points.T
    shared = [span for other in curves if other is not curve for span in spans(np.abs(_heights(other, x) - y) < 0.8)]
    return curve.part(slice(max((stop for start, stop in shared if stop - start > BEHIND), default=0), None))


def _cubics(behind: Floats, x: Floats, ink: Plane, darkness: float) -> tuple[Floats, Floats]:
    """The heights at x of the cubics through the ink at its middle and its end, and how badly each one fits."""
    rows = behind[-1, 1] + np.arange(-50, 30 + 1.6 * (x[0] - x[-1]), 0.5)
    knots = x[[len(x) // 2, -1]]
    inked = [rows[_ink_at(ink, np.full(len(rows), knot), rows) > 0.6 * darkness] for knot in knots]
    pairs = np.array(np.meshgrid(*inked)).reshape(2, -1)
    seen, through, ahead = (np.vander((along - x[0]) / 100, 4) for along in (behind[:, 0], knots, x))
    fit = np.linalg.pinv(np.vstack([seen, 30 * through]))
    cubics = (fit[:, :-2] @ behind[:, 1])[:, None] + 30 * fit[:, -2:] @ pairs
    strays = ((seen @ cubics - behind[:, 1:]) ** 2).mean(axis=0)
    heights, strays = (ahead @ cubics[:, strays < 1]).T, strays[strays < 1]
    if not len(strays):
        return heights, strays
    lacking = (1 - _ink_at(ink, np.broadcast_to(x, heights.shape), heights) / darkness).clip(0)
    return heights, (lacking**2).mean(axis=1) + 0.15 * strays


def _ink_at(ink: Plane, x: Floats, y: Floats) -> Floats:
    return np.asarray(map_coordinates(ink, [y, x], order=1), np.float64)
