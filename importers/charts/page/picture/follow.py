"""Following one line from a point on it, through the grid and the other lines that it crosses or touches.

A Kalman filter holds the line's offset, heading and curvature. At each step the ink is cut square to the heading. A
cut as wide as the style gives the line's middle. A wider one holds something else as well, so only an edge that lies
where the line's own edge is expected counts; failing that, the filter coasts on for as long as there is ink under it.
"""

import dataclasses
import math
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from scipy.linalg import solveh_banded

from .....core.arrays import Floats
from .ink import Plane

BLUR = 0.55  # pixels; this evens out the steps along a slanting line
STEP = 1.5  # pixels from cut to cut, which is less than the shortest dash
PITCH = 0.5  # pixels
REACH = 24  # samples, `PITCH` apart, on each side of a cut
LONGEST_HIDDEN = 120.0  # pixels under other ink, after which the filter no longer knows where the line is
LONGEST_BLANK = 3.0  # pixels of bare paper in a solid line, as a poor scan leaves them
_THINNEST = 0.55  # of a line's width; thinner ink in a cut is something else
_SWERVE = 0.55  # pixels off the expected place, beyond which the line has bent
_ALIKE = 0.3  # two styles are alike if the logarithms of their widths and of their darknesses differ by less

_MOTION = np.array([[1, STEP, STEP**2 / 2], [0, 1, STEP], [0, 0, 1]])
_WANDER = np.diag([1e-4, 1e-5, 1e-7]) * STEP  # the variance that a step adds to offset, heading and curvature
_BEND = np.diag([0.02, 1e-3, 1e-5])  # what is added where a line is seen clearly away from its expected place


class LineStyle(NamedTuple):
    """How a line looks in a cut: its width at half its darkness, and that darkness."""

    width: float
    darkness: float

    @property
    def ink(self) -> float:
        return self.width * self.darkness

    def is_like(self, other: "LineStyle") -> bool:
        return bool((np.abs(np.log(np.divide(self, other))) < _ALIKE).all())


class Run(NamedTuple):
    """A stretch of ink in a cut. An edge is `free` unless it is the edge of a gridline."""

    low: float
    high: float
    darkness: float
    low_free: bool
    high_free: bool


class Step(NamedTuple):
    """A place on the line. `weight` is 1 where it was seen whole, less for one edge, and 0 where it was not seen."""

    x: float
    y: float
    weight: float
    inked: bool


@dataclasses.dataclass(frozen=True, eq=False)
class Line:
    """Points about `STEP` apart, and the weight of what was seen at each."""

    points: Floats
    weights: Floats
    style: LineStyle
    dash: tuple[float, ...] = ()
    cut_short: bool = False

    @classmethod
    def of(cls, parts: Sequence["Line"]) -> "Line":
        """Parts put end to end, with the style of the one that was seen most."""
        points, weights = np.vstack([part.points for part in parts]), np.concatenate([part.weights for part in parts])
        return dataclasses.replace(max(parts, key=lambda part: part.weights.sum()), points=points, weights=weights)

    @property
    def extent(self) -> float:
        return float(np.hypot(*np.ptp(self.points, axis=0)))

    @property
    def normals(self) -> Floats:
        tangents = np.gradient(self.points, axis=0)
        return np.asarray(tangents[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*tangents.T), 1e-9)[:, None])

    @property
    def is_graph(self) -> bool:
        """Whether it has one height at each x, as a pump's curve has and most contours have not."""
        x = self.rightwards().points[:, 0]
        return bool((np.maximum.accumulate(x) - x).max() < 1 and np.ptp(x) > 0.3 * self.extent)

    def part(self, steps: slice) -> "Line":
        return dataclasses.replace(self, points=self.points[steps], weights=self.weights[steps])

    def between(self, left: float, right: float) -> "Line":
        """The part of a line that runs rightwards, from one x up to another."""
        return self.part(slice(*np.searchsorted(np.maximum.accumulate(self.points[:, 0]), (left, right)).tolist()))

    def backwards(self) -> "Line":
        return self.part(slice(None, None, -1))

    def rightwards(self) -> "Line":
        return self if self.points[0, 0] < self.points[-1, 0] else self.backwards()


def direction(points: Floats) -> Floats:
    """The unit vector from the first point to the last."""
    chord = points[-1] - points[0]
    return np.asarray(chord / max(np.hypot(*chord), 1e-9), np.float64)


def cut(sheet: Plane, x: float, y: float, heading: float, level: float) -> list[Run]:
    """The runs of ink darker than `level` across a heading. `sheet` holds all ink, and that of the gridlines."""
    across, down = -math.sin(heading) * PITCH, math.cos(heading) * PITCH
    place = np.array([[across, 0, x - REACH * across], [down, 0, y - REACH * down]])
    samples = cv2.warpAffine(sheet, place, (2 * REACH + 1, 1), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
    ink, ruled = samples[0].T.tolist()
    ink[0] = ink[-1] = 0.0
    inked, runs, stop = bytes([each > level for each in ink]), [], 0
    while (start := inked.find(1, stop)) > 0:
        stop = inked.find(0, start)
        last = stop - 1
        low = start - (ink[start] - level) / (ink[start] - ink[start - 1])
        high = last + (ink[last] - level) / (ink[last] - ink[stop])
        free = (ruled[start] < 0.5 * ink[start] and start > 1, ruled[last] < 0.5 * ink[last] and stop < 2 * REACH)
        runs.append(Run((low - REACH) * PITCH, (high - REACH) * PITCH, max(ink[start:stop]), *free))
    return runs


def follow(
    sheet: Plane, x: float, y: float, heading: float, style: LineStyle, blank: float = LONGEST_BLANK
) -> list[Step]:
    """The steps from a point to where the line ends, passing over at most `blank` pixels of bare paper at a time."""
    spread = np.diag([0.1, 0.01, 2e-5])
    curvature = turned = unseen = bare = 0.0
    width = style.width
    steps: list[Step] = []
    while unseen < LONGEST_HIDDEN and bare <= blank and abs(turned) < 2.2 * math.pi and len(steps) < 4000:
        x += STEP * math.cos(heading + turned + curvature * STEP / 2)
        y += STEP * math.sin(heading + turned + curvature * STEP / 2)
        turned += curvature * STEP
        spread = _MOTION.dot(spread).dot(_MOTION.T) + _WANDER
        doubt = math.sqrt(spread[0, 0])
        runs = [r for r in cut(sheet, x, y, heading + turned, style.darkness / 2) if r.high - r.low > _THINNEST * width]
        run = min(runs, key=lambda r: max(r.low, -r.high), default=None)
        if run is None or max(run.low, -run.high) > min(0.3 + 1.5 * doubt, 2.0):
            bare, unseen = bare + STEP, unseen + STEP
            steps.append(Step(x, y, 0.0, False))
            continue
        under_darker = run.darkness > 2 * style.darkness + 0.1
        offset, weight, noise = (0.0, 0.0, 0.0) if under_darker else _sighting(run, width, doubt)
        if weight == 1:
            width = min(max(width + 0.05 * (run.high - run.low - width), 0.8 * style.width), 1.2 * style.width)
            if abs(offset) > _SWERVE and unseen == 0:
                spread = spread + _BEND
        if noise:
            gain = spread[:, 0] / (spread[0, 0] + noise**2)
            spread = spread - gain[:, None] * spread[0]
            shift, turn, bend = (gain * offset).tolist()
        else:
            shift, turn, bend = 0.0, 0.0, -0.02 * curvature
        across, down = -math.sin(heading + turned), math.cos(heading + turned)
        steps.append(Step(x + offset * across, y + offset * down, weight, True))
        x, y, turned, curvature = x + shift * across, y + shift * down, turned + turn, curvature + bend
        bare, unseen = 0.0, 0.0 if weight else unseen + STEP
    return steps


def _sighting(run: Run, width: float, doubt: float) -> tuple[float, float, float]:
    """The line's offset in a cut, the weight of that sighting, and its error, which is 0 where the cut says nothing."""
    spare = run.high - run.low - width
    if run.low_free and run.high_free and spare < 0.35 + 0.15 * width:
        return (run.low + run.high) / 2, 1.0, 0.25
    low, high = run.low + width / 2, run.high - width / 2
    edges = [edge for edge, free in ((low, run.low_free), (high, run.high_free)) if free]
    nearest = min(edges, key=abs, default=math.inf)
    if abs(nearest) < min(0.4 + 1.5 * doubt, 1.5) and spare < width + 3:
        return nearest, 0.3, 0.5
    inside = min(max(0.0, low), high) if spare > 0 else (low + high) / 2
    return (inside, 0.0, 0.7) if 0 < abs(inside) < 1.5 else (0.0, 0.0, 0.0)


def smoothed(points: Floats, weights: Floats, stiffness: float = 60.0) -> Floats:
    """Whittaker's smoother: the points z that make Σ w·|z − p|² + stiffness·Σ |Δ³z|² least.

    >>> smoothed(np.array([[0.0, 0], [1, 1], [2, 9], [3, 9], [4, 16]]), np.array([1.0, 1, 0, 1, 1])).round(1)[2]
    array([2., 4.])
    """
    if (count := len(points)) < 4:
        return points
    third = (-1.0, 3.0, -3.0, 1.0)
    bands = np.zeros((4, count))
    for i in range(4):
        for j in range(i, 4):
            bands[j - i, i : count - 3 + i] += stiffness * third[i] * third[j]
    held = weights + 1e-3
    bands[0] += held
    return np.asarray(solveh_banded(bands, held[:, None] * points, lower=True), np.float64)
