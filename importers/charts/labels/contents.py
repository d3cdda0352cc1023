"""What one plot holds: its lines, those that may be curves, and the words and leaders that may label them."""

import dataclasses
import re
from collections.abc import Iterator, Sequence

import numpy as np

from .. import geometry
from ..axes.calibration import Plot
from ..curves.drawn import DrawnCurve
from ..curves.lines import find_lines, painted_edges
from ..curves.markers import Marker, marked, rows
from ..keys import CurveKey
from ..limits import Clock, refuse_beyond
from ..scene import Box, Scene, Stroke, Word
from . import pointing
from .captions import Caption
from .legends import Legend, by_legend

MAX_CURVES = 200
MAX_WORDS = 600
_USUAL_TEXT, _LARGEST_TEXT = 0.02, 0.04  # of a frame's width; its text's height where it has none, and at most
_OUTSIDE, _NAME_OUTSIDE = 2, 3.5  # text heights; a label may stand so far outside its frame, and a pump's full name
_LEADER_POINTS = 3  # two ends and an elbow
_ON_SAMPLE = 0.2  # text heights; a marker this near to a legend's sample is part of it
_WIDE = 0.3  # of a frame's width; a frame without so wide a line has no drawn curve
_ONE_GRIDLINE = 0.03  # text heights; the pieces of one gridline are in line within this
_AT_FRAME = 0.1  # text heights; a line that comes this near to the frame reaches it
_PLUMB, _MIN_CONTOUR = 0.04, 4  # text heights; a vertical contour is narrower than the first, taller than the second
_SHORTER = 0.6  # of the longest curve's width; a falling line that is wider may be a curve in another style
_LEADER, _LONG_LEADER = 0.25, 0.6  # of a frame's width; the longest leader, and the longest that is unlike the curves
_MEETS = 0.4  # text heights; a line that ends this near to a curve meets it
_AT_FIGURE = 2  # text heights; a line across two curves that ends this near to a figure is a contour
STRAIGHT = 0.1  # text heights; a straight line strays no further from its chord


@dataclasses.dataclass
class Contents:
    """`legend` pairs curves with the entries that look like them. `size` is the height of the plot's text."""

    scene: Scene
    plot: Plot
    lines: list[Stroke]
    curves: list[DrawnCurve]
    legend: list[tuple[DrawnCurve, Caption]]
    captions: list[Caption]
    leaders: list[Stroke]
    size: float

    @property
    def frequencies(self) -> dict[DrawnCurve, Caption]:
        """The entries of the legend that tell 50 from 60 Hz, where other labels name the pumps."""
        named = sum(c.family == "name" and not c.is_frequency for c in self.captions) > 1
        return {curve: caption for curve, caption in self.legend if named and caption.is_frequency}


def read_contents(
    scene: Scene,
    plot: Plot,
    plots: Sequence[Plot],
    captions: Sequence[Caption],
    legend: Legend,
    markers: Sequence[Marker],
    clock: Clock,
) -> Contents:
    box = plot.box
    heights = [word.size for word in plot.words] or [_USUAL_TEXT * box.width]
    size = min(float(np.median(heights)), _LARGEST_TEXT * box.width)
    insets = [
        other.box.grown(size) for other in plots if other.box.area < box.area and box.holds(other.box.x, other.box.y)
    ]
    lines = [
        line
        for line in _lines(scene, box, size, legend, markers, clock)
        if all(inset.joined(line.box) != inset for inset in insets)
    ]
    near = [c for c in captions if c.family and box.gap(c.word.box) < _reach(c) * size]
    near = [c for c in near if _nearest(plots, c.word) is plot]
    near = _as_names(near) if len(plot.axes) == 1 else near
    curves = [curve for line in lines if (curve := DrawnCurve.of(line, plot, size))]
    refuse_beyond(MAX_CURVES, len(curves), "curves in one frame")
    refuse_beyond(MAX_WORDS, len(near), "labels in one frame")
    # Horizontal and vertical leaders are not among the lines. In a picture they cannot be told from the grid.
    square = [
        s for s in scene.strokes if not (scene.grain or s.filled or len(s.points) > _LEADER_POINTS or box.gap(s.box))
    ]
    square = _off_the_grid(square, box, size)
    lines += [line for line in square if _is_npshr_contour(line, near, size)]
    leaders = _leaders([*lines, *square], curves, near, box, size)
    curves = [curve for curve in curves if curve.stroke not in leaders]
    explained = list(_explained(curves, legend, [entry for entry in legend if _nearest(plots, entry[0].word) is plot]))
    return Contents(
        scene, plot, [line for line in lines if line not in leaders], curves, explained, near, leaders, size
    )


def _reach(caption: Caption) -> float:
    return _NAME_OUTSIDE if re.fullmatch(r"[A-Z]{2}.*\d.*", caption.key.name) else _OUTSIDE


def _lines(
    scene: Scene, frame: Box, size: float, legend: Legend, markers: Sequence[Marker], clock: Clock
) -> list[Stroke]:
    """The drawn lines and the rows of markers. In a frame with neither, the edges of painted areas."""
    samples = {sample.box for _, sample in legend}
    markers = [m for m in markers if not any(sample.grown(_ON_SAMPLE * size).holds(m.x, m.y) for sample in samples)]
    signs = {stroke for marker in markers for stroke in marker.strokes}
    bare = dataclasses.replace(scene, strokes=tuple(stroke for stroke in scene.strokes if stroke not in signs))
    lines = find_lines(bare, frame, size, clock)
    shapes = {sample.marker for _, sample in legend} - {()}
    telling = [marker for marker in markers if marker.shape in shapes]
    lines = [*(marked(line, telling, size) for line in lines), *rows(markers, lines, frame, size)]
    if any(line.box.width > _WIDE * frame.width for line in lines):
        return lines
    return [*lines, *painted_edges(scene, frame, size)]


def _as_names(captions: Sequence[Caption]) -> list[Caption]:
    """In a plot of one quantity, an "H" or a "P" among other lone letters names a variant as they do."""
    letters = {caption.word.text for caption in captions if re.fullmatch("[A-Z]", caption.word.text)}
    return [
        Caption(c.word, "name", CurveKey(c.word.text))
        if len(letters) > 1 and c.quantity and c.word.text in letters
        else c
        for c in captions
    ]


def _nearest(plots: Sequence[Plot], word: Word) -> Plot:
    middle = word.box._replace(top=word.box.y, bottom=word.box.y)
    return min(plots, key=lambda plot: plot.box.gap(middle))


def _off_the_grid(strokes: Sequence[Stroke], frame: Box, size: float) -> list[Stroke]:
    """Without the pieces of a gridline that a label interrupts: those reach the frame, or are in line with another."""
    boxes = np.array([stroke.box for stroke in strokes]).reshape(-1, 4)
    vertical = boxes[:, 2] - boxes[:, 0] < boxes[:, 3] - boxes[:, 1]
    places = np.where(vertical, boxes[:, 0], -1 - boxes[:, 1])
    in_line = (np.abs(places[:, None] - places) < _ONE_GRIDLINE * size).sum(axis=1) > 1
    inside = frame.grown(-_AT_FRAME * size)
    return [s for s, shared in zip(strokes, in_line, strict=True) if not shared and inside.joined(s.box) == inside]


def _is_npshr_contour(line: Stroke, captions: Sequence[Caption], size: float) -> bool:
    """NPSHr that is the same for all trims gives vertical contours, each with a length at one end."""
    vertical = line.box.width < _PLUMB * size < _MIN_CONTOUR * size < line.box.height
    return vertical and any(c.unit and geometry.gaps(c.word.box, line.points[[0, -1]]).min() < size for c in captions)


def _leaders(
    strokes: Sequence[Stroke], curves: Sequence[DrawnCurve], captions: Sequence[Caption], frame: Box, size: float
) -> list[Stroke]:
    """Straight lines from a label to a curve. A long one must be plain and unlike the curves, or it may be one."""
    names = [caption.word for caption in captions if caption.family in ("build", "name", "quantity")]
    levels = [caption.word.box for caption in captions if caption.family in ("percent", "number") or caption.unit]
    bent = [curve for curve in curves if not _is_ruled(curve.stroke, size)]
    longest = max(bent or curves, key=lambda curve: curve.stroke.box.width, default=None)
    found: dict[tuple[float, ...], Stroke] = {}
    for stroke in strokes:
        ends = stroke.points[[0, -1]]
        rises = np.prod(ends[1] - ends[0]) < 0  # as no head curve does
        shorter = longest and (rises or stroke.box.width < _SHORTER * longest.stroke.box.width)
        unlike = longest and shorter and not stroke.looks_like(longest.stroke)
        unlike = unlike and not stroke.dash and not pointing.is_vivid(stroke.colour)
        if not size < geometry.length(stroke.points) < (_LONG_LEADER if unlike else _LEADER) * frame.width:
            continue
        if len(stroke.points) > _LEADER_POINTS and not _is_ruled(stroke, size):
            continue
        if all(pointing.leader_tip(word, stroke, curves, size) is None for word in names):
            continue
        crossed = sum(len(curve.meets(stroke.points, _MEETS * size)) for curve in curves if curve.stroke is not stroke)
        if crossed < 2 or all(geometry.gaps(box, ends).min() > _AT_FIGURE * size for box in levels):
            found.setdefault(tuple(np.sort(ends, axis=0).round(1).ravel()), stroke)
    return list(found.values())


def _is_ruled(line: Stroke, size: float) -> bool:
    """Whether a line is straight, or has one elbow after which it runs horizontally."""
    points, slack = line.points, STRAIGHT * size
    elbow = int(geometry.distances(points, points[[0, -1]]).argmax())
    arms = [points[: elbow + 1], points[elbow:]]
    return geometry.is_straight(points, slack) or (
        all(geometry.is_straight(arm, 2 * slack) for arm in arms) and any(np.ptp(arm[:, 1]) < 2 * slack for arm in arms)
    )


def _explained(curves: Sequence[DrawnCurve], legend: Legend, own: Legend) -> Iterator[tuple[DrawnCurve, Caption]]:
    """Labels come from a plot's own legend, or else from the page's. Quantities come only from its own.

    A pump has a curve on each axis, and perhaps one for its motor. A sample that looks like more is just a line.
    """
    labels = [[entry for entry in some if entry[0].family in ("build", "name")] for some in (own, legend)]
    for entries in (labels[0] or labels[1], [entry for entry in own if entry[0].family == "quantity"]):
        found = [(curve, caption) for curve in curves if (caption := by_legend(curve, entries))]
        for curve, caption in found:
            for_many = not caption.key or caption.is_frequency
            if for_many or sum(other is caption for _, other in found) <= len(curve.plot.axes) + 1:
                exact = any(entry is caption and sample.looks_like(curve.stroke) for entry, sample in own)
                yield curve, caption if exact or not caption.key else dataclasses.replace(caption, quantity="")
