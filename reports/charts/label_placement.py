"""Finds each label of a panel a place where it covers no other, and as little of the curves as it can."""

import dataclasses

import numpy as np

from ...core.arrays import Bools, Floats

_SIDES = np.array([(1, 1), (-1, -1), (-1, 1), (1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)], dtype=float)
_GAPS = np.array([2.0, 5.0, 9.0, 15.0, 24.0, 36.0, 54.0])
LEADER_FROM = 9.0
"""A label this far from what it names gets a line to it."""

# What counts against a position. The weights were set by eye: covering a curve is worse than standing far away.
_PER_SIDE, _PER_POINT_OF_GAP, _PER_COVERED_DOT = 0.1, 0.6, 12
_LEADER_THROUGH_LABEL, _BESIDE_OTHER_CURVE = 25, 20
_AWAY_FROM_PREFERRED, _PER_POINT_OF_CROWDING = 8, 2
_CROWDED = 8
"""Within this many points of another curve, a label could be taken for that curve's."""


@dataclasses.dataclass(frozen=True)
class LabelPosition:
    """Where a label goes, in points. `box` is left, bottom, right and top, and `anchor` is what it names."""

    box: tuple[float, float, float, float]
    anchor: tuple[float, float]
    gap: float


def points_along(x: Floats, y: Floats, step: float = 2.0) -> Floats:
    """Points along a line, about `step` apart, as rows of x and y. NaN breaks the line."""
    pieces = [
        np.linspace((x0, y0), (x1, y1), min(int(np.hypot(x1 - x0, y1 - y0) / step), 400) + 1, endpoint=False)
        for x0, y0, x1, y1 in zip(x, y, x[1:], y[1:], strict=False)
        if np.isfinite(x0 + y0 + x1 + y1)
    ]
    return np.concatenate([np.empty((0, 2)), *pieces])


class LabelPlacer:
    """Places labels one after the other, so the most important should come first."""

    def __init__(self, frame: tuple[float, float, float, float], curves: list[Floats]) -> None:
        self._frame = frame
        self._curves = [self._inside(curve) for curve in curves]
        self._ink = np.concatenate([np.empty((0, 2)), *self._curves])
        self._taken = np.empty((0, 4))

    def keep_clear(self, box: tuple[float, float, float, float]) -> None:
        self._taken = np.vstack([self._taken, box])

    def at_point(self, point: tuple[float, float], size: tuple[float, float]) -> LabelPosition | None:
        return self._best(np.array([point]), np.zeros(1), size)

    def along(self, number: int, size: tuple[float, float], fraction: float) -> LabelPosition | None:
        """Place a label beside a curve, near this fraction of its length and away from other curves."""
        curve = self._curves[number]
        if not len(curve):
            return None
        fractions = np.linspace(0, 1, 17)
        anchors = curve[np.round(fractions * (len(curve) - 1)).astype(int)]
        others = np.concatenate([np.full((1, 2), -1e6), *self._curves[:number], *self._curves[number + 1 :]])
        crowding = np.maximum(_CROWDED - np.linalg.norm(anchors[:, None] - others, axis=2).min(axis=1), 0)
        penalty = _AWAY_FROM_PREFERRED * np.abs(fractions - fraction) + _PER_POINT_OF_CROWDING * crowding
        return self._best(anchors, penalty, size, others)

    def _best(
        self, anchors: Floats, penalty: Floats, size: tuple[float, float], others: Floats | None = None
    ) -> LabelPosition | None:
        """Take the free position that costs least, or give None if the panel has no room at all."""
        anchor, side, gap = (each.ravel() for each in np.indices((len(anchors), len(_SIDES), len(_GAPS))))
        half = np.array(size) / 2
        centres = anchors[anchor] + _SIDES[side] * (half + _GAPS[gap, None])
        boxes = np.hstack([centres - half, centres + half])
        left, bottom, right, top = self._frame
        free = (boxes[:, :2] >= (left + 1, bottom + 1)).all(axis=1) & (boxes[:, 2:] <= (right - 1, top - 1)).all(axis=1)
        near = (boxes[:, None, :2] < self._taken[:, 2:] + 1) & (boxes[:, None, 2:] > self._taken[:, :2] - 1)
        free &= ~np.any(np.all(near, axis=2), axis=1)
        if not free.any():
            return None
        anchor, side, gap, boxes, centres = (each[free] for each in (anchor, side, gap, boxes, centres))
        cost = penalty[anchor] + _PER_SIDE * side + _PER_POINT_OF_GAP * _GAPS[gap]
        cost += _PER_COVERED_DOT * _covered(centres, half + 0.8, self._ink)
        cost += _LEADER_THROUGH_LABEL * (_GAPS[gap] >= LEADER_FROM) * self._crossed(anchors[anchor], boxes)
        if others is not None:
            reach = np.where(_GAPS[gap] < LEADER_FROM, _GAPS[gap] + 3, 2.0)[:, None]
            cost += _BESIDE_OTHER_CURVE * (_covered(centres, half + reach, others) > 0)
        best = int(cost.argmin())
        place = LabelPosition(tuple(boxes[best]), tuple(anchors[anchor[best]]), float(_GAPS[gap[best]]))
        self.keep_clear(place.box)
        return place

    def _crossed(self, anchors: Floats, boxes: Floats) -> Bools:
        """Whether the line from each anchor to its box would run through a label."""
        steps = np.array([0.45, 0.6, 0.75, 0.9])[:, None, None]
        leaders = (anchors + steps * (np.clip(anchors, boxes[:, :2], boxes[:, 2:]) - anchors))[:, :, None]
        return np.asarray(
            ((leaders > self._taken[:, :2]) & (leaders < self._taken[:, 2:])).all(axis=3).any(axis=(0, 2))
        )

    def _inside(self, points: Floats) -> Floats:
        kept: Floats = points[((points >= self._frame[:2]) & (points <= self._frame[2:])).all(axis=1)]
        return kept


def _covered(centres: Floats, half: Floats, points: Floats) -> Floats:
    """How many of the points each box holds."""
    across, up = (np.abs(centres[:, axis, None] - points[:, axis]) < half[..., axis, None] for axis in (0, 1))
    counts: Floats = (across & up).sum(axis=1).astype(float)
    return counts
