"""Curves that run into one stroke and out again, as efficiency curves do where they cross at a slight angle.

Inside the stroke nothing shows which curve is which, so each way in is matched with the way out that continues it best.
"""

import itertools

import numpy as np
from numpy.polynomial import Polynomial
from scipy.ndimage import median_filter
from scipy.sparse.csgraph import connected_components

from ....core.arrays import Floats
from .follow import STEP, Line
from .ink import Layers, at
from .pens import same_hue
from .rules import spans

SHORTEST = 25
"""Of a shared stroke, and of a way in or out."""

REACH = 100
"""So many steps of a curve, on each side of the shared stroke, show where it is heading."""

MAX_CURVES = 6


def unbraided(lines: list[Line], layers: Layers) -> list[Line]:
    """The lines, with those of each braid put together anew."""
    graphs = {line: line.rightwards() for line in lines if line.extent > 80 and line.is_graph}
    shared = np.array([[_share(one, other) for other in graphs.values()] for one in graphs.values()])
    count, groups = connected_components(shared, directed=False) if graphs else (0, np.empty(0))
    for group in range(count):
        braid = list(itertools.compress(graphs, groups == group))
        if len(braid) > 1 and (curves := _rebuilt([graphs[line] for line in braid], layers)):
            lines = [line for line in lines if line not in braid] + curves
    return lines


def _heights(line: Line, x: Floats) -> Floats:
    return np.asarray(np.interp(x, line.points[:, 0], line.points[:, 1], np.nan, np.nan))


def _share(one: Line, other: Line) -> bool:
    """A pen that was measured on the shared stroke seems wider than it is."""
    widths = sorted((one.pen.width, other.pen.width))
    reach = (2.5 if _is_hump(one) and _is_hump(other) else 1.0) * widths[0]
    together = np.abs(_heights(other, one.points[:, 0]) - one.points[:, 1]) < reach
    return bool(widths[1] < 1.7 * widths[0] and together.sum() * STEP > SHORTEST)


def _ways_out(braid: list[Line]) -> list[Line]:
    """The right ends of the lines, each from where it has left all that end elsewhere."""
    outs: list[Line] = []
    for line in braid:
        x, y = line.points.T
        others = [other for other in braid if np.hypot(*(other.points[-1] - line.points[-1])) > 4]
        near = np.fmin.reduce([np.abs(_heights(other, x) - y) for other in others], initial=np.inf) < line.pen.width
        out = line.part(slice(int(np.flatnonzero(np.append(True, near))[-1]), None))
        if len(out.points) * STEP > SHORTEST and all(np.hypot(*(o.points[-1] - out.points[-1])) > 4 for o in outs):
            outs.append(out)
    return outs


def _ways_in(braid: list[Line], outs: list[Line]) -> list[Line]:
    """As many left parts, up to the end of the last stretch in which they all run apart. None if there is none."""
    x = np.arange(min(line.points[0, 0] for line in braid), min(out.points[0, 0] for out in outs) - 2 * STEP)
    heights = np.array([_heights(line, x) for line in braid])
    gaps = np.diff(np.sort(heights, axis=0), axis=0) > 1.1 * min(line.pen.width for line in braid)
    for start, stop in spans(gaps.sum(axis=0) == len(outs) - 1)[::-1]:
        if stop - start > SHORTEST:
            middle = (start + stop) // 2
            present = heights[:, middle].argsort()[: np.isfinite(heights[:, middle]).sum()]
            strands = np.split(present, np.flatnonzero(gaps[:, middle]) + 1)
            lines = [
                min((braid[number] for number in strand), key=lambda line: line.points[0, 0]) for strand in strands
            ]
            return [line.between(-np.inf, x[stop - 1]) for line in lines]
    return []


def _rebuilt(braid: list[Line], layers: Layers) -> list[Line]:
    """A curve for each way out. None if the follower had them right, or if the lines are no braid."""
    outs = _ways_out(braid)
    ins = _ways_in(braid, outs) if 1 < len(outs) <= MAX_CURVES else []
    if not ins:
        return _cut_short(braid, outs, layers)
    fits = [[_continued(one, other, braid, layers) for other in outs] for one in ins]
    orders = list(itertools.permutations(range(len(ins))))
    misses = {order: sum(fits[i][j][0] for j, i in enumerate(order)) for order in orders}
    best, second = sorted(orders, key=misses.__getitem__)[:2]
    joins = [[any(_holds(line, one) and _holds(line, other) for line in braid) for other in outs] for one in ins]
    followed = min((misses[order] for order in orders if all(joins[i][j] for j, i in enumerate(order))), default=None)
    if followed is not None and len(braid) == len(outs) and followed <= 2 * misses[best]:
        return []
    if misses[best] >= 0.85 * misses[second]:
        return _cut_short(braid, outs, layers)
    return [fits[i][j][1] for j, i in enumerate(best)]


def _holds(line: Line, part: Line) -> bool:
    x, y = part.points[-12:].T
    return bool((np.abs(_heights(line, x) - y) < 0.5 * line.pen.width).mean() > 0.5)


def _cut_short(braid: list[Line], outs: list[Line], layers: Layers) -> list[Line]:
    """The lines, with the humped ones kept only as far back from their ends as the bundle is too thin to be wrong in.

    What is left of the bundle stays a line without a label, so that it is reported.
    """
    humps = [line for line in braid if _is_hump(line)]
    ends = [out for out in outs if any(_holds(line, out) for line in humps)]
    if len(ends) < 2:
        return []
    # A head curve through the bundle starts above it all.
    rising = [line for line in braid if line.points[0, 1] > min(hump.points[:, 1].min() for hump in humps)]
    width = min(line.pen.width for line in humps)
    curves, rests = [], []
    for out in outs:
        for line in sorted((line for line in rising if _holds(line, out)), key=lambda line: line.points[0, 0])[:1]:
            sure = min(_sure_from(line, rising, width, layers), len(line.points) - len(out.points) // 4 - 2)
            curves.append(line.part(slice(sure, None)))
            rests += [line.part(slice(sure - 40))] if sure > 80 else []
    others = [line for line in braid if line not in rising]
    return [*others, *curves, max(rests, key=lambda line: line.extent)] if rests else []


def _sure_from(line: Line, braid: list[Line], width: float, layers: Layers) -> int:
    """The step from which on neither the ink nor the lines that run into this one spread beyond two of its widths."""
    cuts = line.points + np.arange(-10, 10.5, 0.5)[:, None, None] * line.normals
    inked = at(layers.ink, cuts.reshape(-1, 2)).reshape(cuts.shape[:2]) > 0.4 * line.pen.darkness
    across = (inked[20:].cumprod(axis=0).sum(axis=0) + inked[19::-1].cumprod(axis=0).sum(axis=0)) / 2
    apart = np.abs([_heights(other, line.points[:, 0]) - line.points[:, 1] for other in braid])
    met = np.maximum.accumulate((apart < 0.5 * width)[:, ::-1], axis=1)[:, ::-1]
    # The ink is wide for a short way wherever this curve crosses or leaves another.
    wide = [stop for start, stop in spans(median_filter(across, 15) > 2.2 * width) if stop - start > 50]
    return max(wide + [stop for _, stop in spans((met & (apart > 1.2 * width)).any(axis=0))], default=0)


def _is_hump(line: Line) -> bool:
    """Whether a line rises far and then falls a little, as efficiency does."""
    y = line.points[:, 1]
    return bool(y[0] - y.min() > max(30, y[-1] - y.min()) and y[-1] - y.min() > 4)


def _continued(one: Line, other: Line, braid: list[Line], layers: Layers) -> tuple[float, Line]:
    """How far one smooth curve through two strands strays from them and from the ink between, and that curve."""
    before, after = one.part(slice(-REACH, None)), other.part(slice(REACH))
    if min(len(before.points), len(after.points)) < 6 or not same_hue(before, after, layers):
        return np.inf, one
    seen = np.vstack([before.points, after.points])
    curve = Polynomial.fit(seen[:, 0], seen[:, 1], 3)
    misses = seen[:, 1] - curve(seen[:, 0])
    x = np.arange(before.points[-1, 0], after.points[0, 0], STEP) + STEP / 2
    y = curve(x) + np.interp(x, seen[:, 0], misses)
    astray = np.fmin.reduce([np.abs(_heights(line, x) - y) for line in braid], initial=np.inf)
    if astray.max() > 1.2 * one.pen.width:
        return np.inf, one
    between = Line(np.column_stack([x, y])[:-1], np.zeros(len(x) - 1), one.pen)
    return float(misses.std() + 0.1 * astray.mean()), Line.of([one, between, other])
