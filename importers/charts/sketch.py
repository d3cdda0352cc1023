"""What was read off a page, as lines and figures to draw over it."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.display import show
from .chart import PageReading
from .curves import ChartCurve
from .panels import Axis
from .report import SYMBOLS, Drawn
from .scene import Box


def sketch(reading: PageReading, curves: Sequence[ChartCurve]) -> Iterator[Drawn]:
    for item in _items(reading, curves):
        yield item._replace(points=np.array(reading.mirror) - item.points[:, ::-1]) if reading.mirror else item


def _items(reading: PageReading, curves: Sequence[ChartCurve]) -> Iterator[Drawn]:
    """Curves are drawn from the table's own points, put back through the axes, to show what was written."""
    for box, _ in reading.failures:
        yield Drawn("left out", _outline(box), "not read")
    written = {curve.trace: curve for curve in curves if curve.trace}
    for chart in reading.charts:
        for plot in chart.plots:
            for axis in (plot.flow, *plot.axes):
                yield from _ticks(axis, plot.box)
        found = chart.isolines
        yield from (Drawn("contour", line.points) for line, level in found.contours.items() if level.value)
        yield from (Drawn("left out", line.points) for line in found.unlabelled)
        for (quantity, head), spots in found.spots.items():
            for x, _, value in spots if head in written else ():
                text = f"{value * 100:g}" if quantity == "efficiency" else show(value, "head")
                yield Drawn("spot", np.array([[x, head.y(np.array([x]))[0]]]), text)
        yield from (
            Drawn("left out", _outline(word.box.grown(0.2 * word.size)))
            for words in found.unread.values()
            for word in words
        )
        for trace in chart.traces:
            if curve := written.get(trace):
                points = np.column_stack([trace.plot.flow.place(curve.flow), trace.axes[0].place(curve.value)])
                yield Drawn(curve.quantity, points, _name(curve, len({c.key.name for c in curves}) > 1))
            else:
                yield Drawn("left out", trace.points, "left out")


def _outline(box: Box) -> Floats:
    return np.array([box[:2], (box.right, box.top), box[2:], (box.left, box.bottom), box[:2]])


def _name(curve: ChartCurve, with_model: bool) -> str:
    key, own = curve.key, curve.trace.key if curve.trace else curve.key
    parts = [
        SYMBOLS[curve.quantity],
        key.name if with_model else "",
        show(key.diameter, "diameter") if key.diameter else "",
        f"{own.speed:g} rpm" if own.speed else "",
        f"{own.stages:g} stages" if own.stages else "",
    ]
    return " ".join(filter(None, parts))


def _ticks(axis: Axis, box: Box) -> Iterator[Drawn]:
    """Their values stand inside the frame, clear of the printed ones. The bottom corners are the flow's."""
    scale = axis.scale
    if axis.unit is None:
        return
    usual = not scale.words or (scale.box.y > box.y if scale.level else scale.box.x < box.x)
    edge = (box.bottom if usual else box.top) if scale.level else (box.left if usual else box.right)
    every = -(-len(scale.values) // 12)
    for number, (place, value) in enumerate(list(zip(scale.places, scale.values, strict=True))[::-every]):
        text = f"{value * axis.factor:g}" + ("" if number else f" {axis.unit.symbol}")
        if scale.level:
            yield Drawn("tick", np.array([[place, edge]]), text)
        else:
            cornered = scale.words and abs(place - box.bottom) < 0.02 * box.height
            yield Drawn("tick" if usual else "right tick", np.array([[edge, place]]), "" if cornered else text)
