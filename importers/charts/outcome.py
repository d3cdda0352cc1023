"""A page as the caller sees it: its numbered traces, what is missing, and what to draw over it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np

from ...core.arrays import Floats
from ...core.display import show
from .axes.panels import Axis
from .collect import StoredCurve
from .evidence.traces import Page, Trace
from .report import SYMBOLS, CurveReading, Drawn, PageOutcome, Sketch, TraceReading
from .scene import Box

_POINT_KEYS = {"head": "head_m", "efficiency": "efficiency", "power": "shaft_power_w", "npshr": "npshr_m"}
_POINT_KEYS |= {"input_power": "input_power_w", "overall_efficiency": "overall_efficiency"}
_ORDINARY = ("It is a contour", "It is not shaped", "It is a line of equal")  # reasons too common to be worth a note
_MAX_LISTED = 8  # traces that are named before one reason; the rest are counted, to keep the sentence readable
_MAX_TICKS = 12  # that are drawn along an axis, so that their values do not run together
_WORD_MARGIN = 0.2  # text heights; the outline around an unread word keeps so far clear of its letters
_IN_CORNER = 0.02  # share of the frame's height; a tick so near to the bottom would be written over the flow's


def outcome(page: Page, curves: Sequence[StoredCurve]) -> PageOutcome:
    for number, trace in enumerate(page.traces, 1):
        trace.number = number
    empty = not any(
        trace.status == "stored" or (trace.foreign and trace.refusal.startswith("Page ")) for trace in page.traces
    )
    lost = [reason for _, reason in page.failures] + _grouped([t for t in page.traces if t.is_lost])
    lost += [reason for chart in page.charts for reason in chart.lost]
    unused = _grouped(
        [t for t in page.traces if t.foreign and (empty or t.labels or not t.refusal.startswith(_ORDINARY))]
    )
    status: Literal["read", "partly read", "not read", "no chart"]
    if empty:
        if not lost:  # with nothing stored, the reasons for leaving curves out are what is missing
            lost, unused = unused, []
        status = "not read" if lost else "no chart"
    else:
        status = "partly read" if lost else "read"
    readings = tuple(
        CurveReading(
            c.key.name, c.quantity, c.trace.label or c.owner.label, c.key.diameter, c.key.speed, c.trace.printed_error
        )
        for c in curves
    )
    sketch = Sketch(page.background, page.view.width, tuple(draw(page, curves))) if page.background else None
    traces = tuple(_reading(page, trace) for trace in page.traces)
    notes = tuple(dict.fromkeys((*page.notes, *unused)))
    return PageOutcome(page.number, status, page.source, readings, tuple(dict.fromkeys(lost)), notes, sketch, traces)


def _grouped(traces: Sequence[Trace]) -> list[str]:
    """Each reason once, after the traces that it holds for."""
    titles: dict[str, list[str]] = {}
    for trace in traces:
        titles.setdefault(" ".join(dict.fromkeys(trace.reasons)), []).append(trace.title)
    sentences = []
    for reason, own in titles.items():
        more = f" and {len(own) - _MAX_LISTED} more" if len(own) > _MAX_LISTED else ""
        sentences.append(f"{'; '.join(own[:_MAX_LISTED])}{more}: {reason}")
    return sentences


def _reading(page: Page, trace: Trace) -> TraceReading:
    keys = [share.key for share in trace.pumps()]

    def common(name: str) -> Any:
        values = {getattr(key, name) for key in (keys if trace.serves and trace.quantity != "head" else keys[:1])}
        return (values.pop() or None) if len(values) == 1 else None

    points = zip(trace.flow.tolist(), trace.value.tolist(), strict=True) if trace.quantity else ()
    return TraceReading(
        trace.number,
        trace.status,
        trace.quantity or None,
        common("name"),
        common("diameter"),
        common("speed"),
        common("stages"),
        tuple(dict.fromkeys(trace.reasons)),
        tuple({"flow_m3_s": flow, _POINT_KEYS[trace.quantity]: value} for flow, value in points),
        page.view.displayed(page.place_of(trace)),
    )


def draw(page: Page, curves: Sequence[StoredCurve]) -> Iterator[Drawn]:
    """A stored curve is drawn from the table's own points, put back through the axes, to show what was written."""
    items = [Drawn("left out", _outline(box), "not read") for box, _ in page.failures if box]
    items += [tick for plot in page.plots for axis in (plot.flow, *plot.axes) for tick in _ticks(axis, plot.box)]
    for found in (chart.isolines for chart in page.charts):
        items += [Drawn("contour", line.points) for line, level in found.contours.items() if level.value]
        items += [Drawn("left out", line.points) for line in found.unlabelled]
        items += [
            Drawn("left out", _outline(w.box.grown(_WORD_MARGIN * w.size)))
            for words in found.unread.values()
            for w in words
        ]
    written, several = {curve.trace: curve for curve in reversed(curves)}, len({c.key.name for c in curves}) > 1
    contours = {line for chart in page.charts for line, level in chart.isolines.contours.items() if level.value}
    for trace in page.traces:
        role = trace.quantity if trace.status == "stored" else trace.status
        text = f"{trace.number} {_name(trace, several) if role != 'left out' and not trace.row else ''}".strip()
        if trace.row:
            yield Drawn(role, trace.place, text)
        elif not trace.curve:
            figures = [f"{v * 100:g}" if trace.quantity == "efficiency" else show(v, "head") for v in trace.value]
            figures[0] = f"{trace.number}: {figures[0]}"
            items += [Drawn("spot", place[None], figure) for place, figure in zip(trace.place, figures, strict=True)]
        elif trace.axis and trace in written and not trace.serves:
            flow, value = written[trace].flow, written[trace].value
            items.append(
                Drawn(role, np.column_stack([trace.curve.plot.flow.place(flow), trace.axis.place(value)]), text)
            )
        else:
            items.append(Drawn("contour" if trace.curve.stroke in contours else role, trace.curve.even, text))
    yield from (item._replace(points=page.view.from_chart(item.points)) for item in items)


def _outline(box: Box) -> Floats:
    return np.array([box[:2], (box.right, box.top), box[2:], (box.left, box.bottom), box[:2]])


def _name(trace: Trace, with_model: bool) -> str:
    key = next(trace.pumps()).key
    parts = [key.name if with_model else "", show(key.diameter, "diameter") if key.diameter else ""]
    parts += [label.word.text for label in trace.labels.values() if label.key.speed or label.key.stages]
    return " ".join(
        filter(None, [SYMBOLS.get(trace.quantity, "?"), *(parts if len(trace.serves) < 2 else ["for all"])])
    )


def _ticks(axis: Axis, box: Box) -> Iterator[Drawn]:
    """The ticks of an axis as they were read. Their values stand inside the frame, clear of the printed ones."""
    scale = axis.scale
    if axis.unit is None:
        return
    usual = not scale.words or (scale.box.y > box.y if scale.horizontal else scale.box.x < box.x)
    edge = (box.bottom if usual else box.top) if scale.horizontal else (box.left if usual else box.right)
    every = math.ceil(len(scale.values) / _MAX_TICKS)
    for number, (place, value) in enumerate(list(zip(scale.places, scale.values, strict=True))[::-every]):
        text = f"{value * axis.factor:g}" + ("" if number else f" {axis.unit.symbol}")
        if scale.horizontal:
            yield Drawn("tick", np.array([[place, edge]]), text)
        else:
            cornered = scale.words and abs(place - box.bottom) < _IN_CORNER * box.height
            yield Drawn("tick" if usual else "right tick", np.array([[edge, place]]), "" if cornered else text)
