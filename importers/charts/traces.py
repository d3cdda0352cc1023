"""A curve of a plot, with what has been found out about it so far."""

import dataclasses
import functools

import numpy as np

from ...core.arrays import Floats
from . import geometry
from .axis_titles import LENGTH
from .calibration import Plot
from .captions import CurveKey
from .panels import Axis
from .scene import Stroke, Word

SHORTEST = 0.08
"""A curve spans at least this share of its frame's width."""
NOUNS = {"head": "head", "efficiency": "efficiency", "power": "power", "npshr": "NPSHr"}
_POINTS = 25


@dataclasses.dataclass(eq=False)
class ChartTrace:
    """`points` run from left to right. `axes` are those that it may belong to: one, once that is settled.

    `said` is the quantity that a label names. A trace with a `reason` is left out; a `foreign` one is none of a
    catalog's curves, so nothing is missing.
    """

    stroke: Stroke
    points: Floats
    plot: Plot
    axes: list[Axis] = dataclasses.field(default_factory=list)
    said: str = ""
    key: CurveKey = dataclasses.field(default_factory=CurveKey)
    labels: list[Word] = dataclasses.field(default_factory=list)
    reason: str = ""
    foreign: bool = False

    @classmethod
    def of(cls, stroke: Stroke, plot: Plot, size: float) -> "ChartTrace | None":
        """The trace of a line that gives one value at each flow, over enough of the frame."""
        points = stroke.points if stroke.points[0, 0] < stroke.points[-1, 0] else stroke.points[::-1]
        furthest = np.maximum.accumulate(points[:, 0])
        if (furthest - points[:, 0]).max() > 0.25 * size or np.ptp(furthest) < max(SHORTEST * plot.box.width, 3 * size):
            return None
        return cls(stroke, points[np.concatenate([[True], np.diff(furthest) > 0])], plot)

    @property
    def quantity(self) -> str:
        return self.axes[0].name if len(self.axes) == 1 and not self.reason else ""

    @property
    def is_head(self) -> bool:
        """Whether it is one pump's head curve, even if that is left out."""
        return [axis.name for axis in self.axes] == ["head"] and not self.foreign

    @property
    def span(self) -> float:
        return float(self.points[-1, 0] - self.points[0, 0])

    @property
    def label(self) -> str:
        return " ".join(word.text for word in self.labels)

    @property
    def title(self) -> str:
        """How a report names it."""
        kind = self.axes[0].name if len(self.axes) == 1 else ""
        noun = f"{NOUNS[kind]} curve" if kind in NOUNS else "line"
        return f'The {noun} "{self.label}"' if self.label else f"A{'n' * (kind in ('efficiency', 'npshr'))} {noun}"

    @property
    def may_be_isoline(self) -> bool:
        """Lines of equal power or NPSHr lie on a chart of head, and do not fall from shut-off as its curves do."""
        box, start = self.plot.box, self.points[0]
        from_shutoff = start[0] < box.left + 0.06 * box.width and start[1] <= self.points[-1, 1]
        return not from_shutoff and any(axis.name in ("head", LENGTH) for axis in self.plot.axes)

    @functools.cached_property
    def bend(self) -> float:
        """How far it runs above its chord on average, as a share of its own height on the page."""
        y = self.y(np.linspace(self.points[0, 0], self.points[-1, 0], _POINTS))
        return float((np.linspace(y[0], y[-1], len(y)) - y).mean() / max(np.ptp(y), 1e-9))

    def y(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.points[:, 0], self.points[:, 1]))

    def values(self, axis: Axis | None = None) -> tuple[Floats, Floats]:
        """Flows and values in SI, evenly spaced across the page."""
        x = np.linspace(self.points[0, 0], self.points[-1, 0], _POINTS)
        return self.plot.flow.si(x), (axis or self.axes[0]).si(self.y(x))

    def sampled(self) -> tuple[Floats, Floats]:
        """As `values`, with more points wherever a chord would miss the curve by over 0.2 % of the value.

        A row of markers gives just their places.
        """
        x, axis = np.linspace(self.points[0, 0], self.points[-1, 0], _POINTS), self.axes[0]
        if self.stroke.marker and not self.stroke.width and len(self.points) < 2 * _POINTS:
            return self.plot.flow.si(self.points[:, 0]), axis.si(self.points[:, 1])
        noise = max(1e-4 * self.plot.box.height, 0.15 * self.plot.grain)
        for _ in range(3):
            inner = np.linspace(x[:-1], x[1:], 5)
            on_curve = self.y(inner)
            on_chord = np.linspace(on_curve[0], on_curve[-1], 5)
            cut = np.abs(axis.si(on_curve) - axis.si(on_chord)) > 0.002 * np.abs(axis.si(on_curve))
            x = np.sort(np.append(x, inner[2, (cut & (np.abs(on_curve - on_chord) > noise)).any(axis=0)]))
        return self.plot.flow.si(x), axis.si(self.y(x))

    def above(self, other: "ChartTrace") -> float:
        """How far this trace runs above another on average, where both are drawn. Else by their left ends."""
        low, high = max(self.points[0, 0], other.points[0, 0]), min(self.points[-1, 0], other.points[-1, 0])
        x = np.linspace(low, high, 15)
        return float((other.y(x) - self.y(x)).mean() if low < high else other.points[0, 1] - self.points[0, 1])

    def meets(self, line: Floats, slack: float) -> Floats:
        """The x of each place where a line crosses this trace, or ends within `slack` of it."""
        found = geometry.crossings(line, self.points).tolist()
        for tip in (line, line[::-1]):
            if geometry.distances(tip[-1:], self.points)[0] > slack or any(
                abs(tip[-1, 0] - x) < 3 * slack for x in found
            ):
                continue
            onward = np.array([tip[-1], tip[-1] + 2 * slack * geometry.heading(tip, 3 * slack)])
            found.append(
                float([*geometry.crossings(onward, self.points), geometry.nearest(tip[-1:], self.points)[0, 0]][0])
            )
        return np.array(sorted(found))


def from_the_top(traces: list[ChartTrace]) -> list[ChartTrace]:
    return sorted(traces, key=lambda trace: sum(other.above(trace) > 0 for other in traces))
