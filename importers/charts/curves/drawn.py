"""A line of a plot that gives one value at each flow. Nothing is known yet of what it means."""

import dataclasses
import functools

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..axes.calibration import Plot
from ..axes.panels import Axis
from ..scene import Stroke

MIN_SPAN = 0.08  # share of the frame's width; a narrower line is a leader, an arrowhead or a marker
MIN_STRETCH = 3.0  # text heights; a piece so long shows its own course, and is no dash, tick or letter
_MAX_TURN_BACK = 0.25  # text heights; a line that runs further backwards has two values at one flow
_AT_SHUTOFF = 0.06  # share of the frame's width; a curve that starts so near to the left side starts at shut-off
_POINTS = 25  # that a curve gives, before any are added at its bends
_MAX_MARKERS = 50  # a row of so many is sampled like a line
_CHORD_ERROR = 0.002  # share of the value; a point is added wherever a chord would miss the curve by more
_DRAWING_NOISE, _PICTURE_NOISE = 1e-4, 0.15  # share of the frame's height, and grains; a smaller miss is no bend
_END_LENGTH = 3  # slacks; so much of a line is its end, which gives its direction and meets a curve only once
_EXTENSION = 2  # slacks; a line that stops short of a curve is carried on so far to cross it


@dataclasses.dataclass(frozen=True, eq=False)
class DrawnCurve:
    """`points` run from left to right."""

    stroke: Stroke
    points: Floats
    plot: Plot

    @classmethod
    def of(cls, stroke: Stroke, plot: Plot, size: float) -> "DrawnCurve | None":
        """None if the line turns back, or is too short."""
        points = stroke.points if stroke.points[0, 0] < stroke.points[-1, 0] else stroke.points[::-1]
        furthest = np.maximum.accumulate(points[:, 0])
        turns_back = (furthest - points[:, 0]).max() > _MAX_TURN_BACK * size
        if turns_back or np.ptp(furthest) < max(MIN_SPAN * plot.box.width, MIN_STRETCH * size):
            return None
        return cls(stroke, points[np.concatenate([[True], np.diff(furthest) > 0])], plot)

    @property
    def span(self) -> float:
        return float(self.points[-1, 0] - self.points[0, 0])

    @functools.cached_property
    def even(self) -> Floats:
        """Points that are evenly spaced across the page."""
        x = np.linspace(self.points[0, 0], self.points[-1, 0], _POINTS)
        return np.column_stack([x, self.y(x)])

    @functools.cached_property
    def flow(self) -> Floats:
        return self.plot.flow.si(self.even[:, 0])

    @property
    def may_be_isoline(self) -> bool:
        """Lines of equal power or NPSHr lie on a chart of head, and do not fall from shut-off as its curves do."""
        box, start = self.plot.box, self.points[0]
        from_shutoff = start[0] < box.left + _AT_SHUTOFF * box.width and start[1] <= self.points[-1, 1]
        return not from_shutoff and any(axis.may_be_head for axis in self.plot.axes)

    @functools.cached_property
    def bend(self) -> float:
        """How far it runs above its chord on average, as a share of its own height on the page."""
        y = self.even[:, 1]
        return float((np.linspace(y[0], y[-1], len(y)) - y).mean() / max(np.ptp(y), 1e-9))

    def y(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.points[:, 0], self.points[:, 1]))

    def values(self, axis: Axis) -> tuple[Floats, Floats]:
        """Flows and values in SI, at the even points."""
        return self.flow, axis.si(self.even[:, 1])

    def sampled(self, axis: Axis) -> tuple[Floats, Floats]:
        """As `values`, with more points where the curve bends sharply. A row of markers gives just their places."""
        x = self.even[:, 0]
        if not self.stroke.width and self.stroke.marker and len(self.points) < _MAX_MARKERS:
            return self.plot.flow.si(self.points[:, 0]), axis.si(self.points[:, 1])
        noise = max(_DRAWING_NOISE * self.plot.box.height, _PICTURE_NOISE * self.plot.grain)
        for _ in range(3):
            inner = np.linspace(x[:-1], x[1:], 5)
            on_curve = self.y(inner)
            on_chord = np.linspace(on_curve[0], on_curve[-1], 5)
            cut = np.abs(axis.si(on_curve) - axis.si(on_chord)) > _CHORD_ERROR * np.abs(axis.si(on_curve))
            x = np.sort(np.append(x, inner[2, (cut & (np.abs(on_curve - on_chord) > noise)).any(axis=0)]))
        return self.plot.flow.si(x), axis.si(self.y(x))

    def above(self, other: "DrawnCurve") -> float:
        """How far this curve runs above another on average. Curves that share no flow compare their left ends."""
        low, high = max(self.points[0, 0], other.points[0, 0]), min(self.points[-1, 0], other.points[-1, 0])
        x = np.linspace(low, high, 15)
        return float((other.y(x) - self.y(x)).mean() if low < high else other.points[0, 1] - self.points[0, 1])

    def meets(self, line: Floats, slack: float) -> Floats:
        """The x of each place where a line crosses this curve, or ends within `slack` of it."""
        found = geometry.crossings(line, self.points).tolist()
        for tip in (line, line[::-1]):
            known = any(abs(tip[-1, 0] - x) < _END_LENGTH * slack for x in found)
            if not known and geometry.distances(tip[-1:], self.points)[0] <= slack:
                onward = np.array([tip[-1], tip[-1] + _EXTENSION * slack * geometry.heading(tip, _END_LENGTH * slack)])
                nearest = geometry.nearest(tip[-1:], self.points)[0, 0]
                found.append(float([*geometry.crossings(onward, self.points), nearest][0]))
        return np.array(sorted(found))


def from_the_top(curves: list[DrawnCurve]) -> list[DrawnCurve]:
    return sorted(curves, key=lambda curve: sum(other.above(curve) > 0 for other in curves))
