"""What one plot holds: its lines, those that may be curves, and the words and leaders that may label them."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from . import geometry, physics, pointing
from .axis_titles import LENGTH, OTHER
from .calibration import Plot
from .captions import Caption, CurveKey
from .labelling import Labeller
from .legends import Legend, by_legend
from .limits import Clock, refuse_beyond
from .lines import find_lines, painted_edges
from .markers import Marker, marked, rows
from .scene import Box, Scene, Stroke, Word
from .traces import ChartTrace

MAX_CURVES = 200
MAX_WORDS = 600


@dataclasses.dataclass
class Contents:
    """`size` is the height of the plot's text."""

    scene: Scene
    lines: list[Stroke]
    traces: list[ChartTrace]
    captions: list[Caption]
    leaders: list[Stroke]
    size: float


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
    size = min(float(np.median([word.size for word in plot.words] or [0.02 * box.width])), 0.04 * box.width)
    insets = [
        other.box.grown(size) for other in plots if other.box.area < box.area and box.holds(other.box.x, other.box.y)
    ]
    lines = [
        line
        for line in _lines(scene, box, size, legend, markers, clock)
        if all(inset.joined(line.box) != inset for inset in insets)
    ]
    near = [c for c in captions if c.family and box.gap(c.word.box) < 2 * size and _nearest(plots, c.word) is plot]
    near = _as_names(near) if len(plot.axes) == 1 else near
    traces = [trace for line in lines if (trace := ChartTrace.of(line, plot, size))]
    refuse_beyond(MAX_CURVES, len(traces), "curves in one frame")
    refuse_beyond(MAX_WORDS, len(near), "labels in one frame")
    # Level and upright leaders are not among the lines. In a picture they cannot be told from the grid.
    square = [s for s in scene.strokes if not (scene.grain or s.filled or len(s.points) > 3 or box.gap(s.box))]
    leaders = _leaders([*lines, *square], traces, near, box, size)
    traces = [trace for trace in traces if trace.stroke not in leaders]
    clock.check()
    _apply_legend(traces, legend, [entry for entry in legend if _nearest(plots, entry[0].word) is plot])
    Labeller(near, leaders, size, None).quantities(traces)
    larger = (
        other for other in plots if other.box.height > 1.4 * box.height and other.box.left < box.x < other.box.right
    )
    physics.possible_axes(traces, size, any(axis.name in ("head", LENGTH) for other in larger for axis in other.axes))
    return Contents(scene, [line for line in lines if line not in leaders], traces, near, leaders, size)


def _lines(
    scene: Scene, frame: Box, size: float, legend: Legend, markers: Sequence[Marker], clock: Clock
) -> list[Stroke]:
    """The drawn lines and the rows of markers. In a frame with neither, the edges of painted areas."""
    samples = {sample.box for _, sample in legend}
    markers = [m for m in markers if not any(sample.grown(0.2 * size).holds(m.x, m.y) for sample in samples)]
    signs = {stroke for marker in markers for stroke in marker.strokes}
    bare = dataclasses.replace(scene, strokes=tuple(stroke for stroke in scene.strokes if stroke not in signs))
    lines = find_lines(bare, frame, size, clock)
    shapes = {sample.marker for _, sample in legend} - {()}
    telling = [marker for marker in markers if marker.shape in shapes]
    lines = [*(marked(line, telling, size) for line in lines), *rows(markers, lines, frame, size)]
    return (
        lines
        if any(line.box.width > 0.3 * frame.width for line in lines)
        else [*lines, *painted_edges(scene, frame, size)]
    )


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


def _leaders(
    strokes: Sequence[Stroke], traces: Sequence[ChartTrace], captions: Sequence[Caption], frame: Box, size: float
) -> list[Stroke]:
    """Straight lines from a label to a curve. A long one must be plain and unlike the curves, or it may be one."""
    names = [caption.word for caption in captions if caption.family in ("build", "name", "quantity")]
    levels = [caption.word.box for caption in captions if caption.family in ("percent", "number")]
    longest = max(traces, key=lambda trace: trace.stroke.box.width, default=None)
    found: dict[tuple[float, ...], Stroke] = {}
    for stroke in strokes:
        ends = stroke.points[[0, -1]]
        unlike = longest and not stroke.looks_like(longest.stroke) and stroke.box.width < 0.6 * longest.stroke.box.width
        unlike = unlike and not stroke.dash and not pointing.is_vivid(stroke.colour)
        if not size < geometry.length(stroke.points) < (0.6 if unlike else 0.25) * frame.width:
            continue
        if len(stroke.points) > 3 and not geometry.is_straight(stroke.points, 0.1 * size):
            continue
        if all(pointing.leader_tip(word, stroke, traces, size) is None for word in names):
            continue
        crossed = sum(len(trace.meets(stroke.points, 0.4 * size)) for trace in traces if trace.stroke is not stroke)
        if crossed < 2 or all(geometry.gaps(box, ends).min() > 2 * size for box in levels):
            found.setdefault(tuple(np.sort(ends, axis=0).round(1).ravel()), stroke)
    return list(found.values())


def _apply_legend(traces: Sequence[ChartTrace], legend: Legend, own: Legend) -> None:
    """Labels come from a plot's own legend, or else from the page's. Quantities come only from its own."""
    labels = [[entry for entry in some if entry[0].family in ("build", "name")] for some in (own, legend)]
    for entries in (labels[0] or labels[1], [entry for entry in own if entry[0].family == "quantity"]):
        for trace in traces:
            if caption := by_legend(trace, entries):
                exact = any(entry is caption and sample.looks_like(trace.stroke) for entry, sample in own)
                if caption.quantity != OTHER or trace.may_be_isoline:
                    trace.said = trace.said or (caption.quantity if exact or not caption.key else "")
                trace.key |= caption.key if trace.said != OTHER else CurveKey()
                trace.labels.append(caption.word)
