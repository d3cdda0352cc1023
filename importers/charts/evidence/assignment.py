"""Decides a chart's lines together: each one's axis, labels and pump, and how sure that is."""

from collections.abc import Mapping, Sequence

from ..axes.calibration import Plot
from ..axes.titles import LENGTH, OTHER, STAGE_POWER
from ..curves.drawn import DrawnCurve
from ..geometry import crossings
from ..keys import QUANTITY_NOUNS, CurveKey
from ..labels.captions import FOREIGN
from ..labels.contents import Contents
from ..limits import Clock
from ..tables.printed import TableRow
from . import physics, weights
from .axis_clues import offer_axes, on_axis
from .coverage import coverage_doubt, field_edges
from .label_clues import FAMILIES, offer_labels, offer_rows, weigh_shutoff_heads
from .pump_clues import offer_pumps
from .solver import Assignment, Choice
from .traces import Chart, Trace

UNSURE_LABEL = "Its label may be that of another curve."
MAYBE_NO_CURVE = "It may be a contour or a limit, and no pump's curve."
UNSURE_PUMP = "It is not clear which head curve it belongs to."
_OTHER_AXIS = "Its axis is not one of head, efficiency, power or NPSHr."
_FIELD = "It is the edge of a field on a coverage chart, and no pump's curve."
_REFERENCE = "It is a head curve for reference, as that of one stage is, under the pumps' own."
_NO_CURVE = "It is not shaped or placed like a pump's curve on any of its axes."
_NO_AXIS = "No axis of {} was read for it. Set one in a file of corrections, or on the review page."
_LONG = 0.3  # of a frame's width; a shorter line is not missed for its style or its label


def assign(
    chart: Chart, contents: Mapping[Plot, Contents], rows: Sequence[Trace], listed: Sequence[TableRow], clock: Clock
) -> None:
    """Give the chart a trace for each line. A row of a table that is one of its head curves comes to serve that.

    `listed` are all rows of the page's tables, also those without a curve.
    """
    problem, owns = Assignment(clock), [contents[plot] for plot in chart.plots]
    falling = _falling(owns[0])
    barred = {[*falling][index]: FOREIGN["several"] for index in physics.in_parallel([*falling.values()])}
    barred |= dict.fromkeys(field_edges(owns[0], [*falling]), _FIELD)
    doubt = coverage_doubt(owns[0], [curve for curve in falling if curve not in barred])
    builds = {caption.key for own in owns for caption in own.captions if caption.family == "build"}
    curves: list[DrawnCurve] = []
    for own in owns:
        curves += (offered := [curve for curve in own.curves if curve not in barred])
        offer_axes(problem, own, offered, own is owns[0])
        offer_labels(problem, own, offered, builds)
        clock.check()
    free = {trace.row: trace for trace in rows if trace.row and trace.quantity == "head" and not trace.serves}
    offer_rows(problem, curves, list(free))
    weigh_shutoff_heads(problem, curves, listed)
    offer_pumps(problem, curves, chart.plots[0])
    problem.solve()

    traces = {curve: _trace(problem, curve, chart) for own in owns for curve in own.curves}
    for curve, trace in traces.items():
        if head := problem.answer("pump", curve):
            trace.serves = {traces[head]: 1.0}
        if row := problem.answer("row", curve):
            free[row].serves = {trace: 1.0}
        if curve in barred:
            trace.leave_out(barred[curve], foreign=True)
        elif curve.plot is chart.plots[0] and doubt:
            trace.doubts.append(doubt)
    chart.traces = list(traces.values())
    # An odd line is passed over if its plot has proper curves. Else it may be what the plot is there for.
    understood = {curve.plot for curve, trace in traces.items() if trace.refusal != _NO_CURVE}
    for curve, trace in traces.items():
        twin = trace.refusal == _NO_CURVE and _is_twin(problem, curve, chart.of("head"))
        trace.foreign &= curve.plot in understood and not twin
    for rival in problem.rivals(_decisions(problem, traces), weights.MARGIN):
        _doubt(traces[rival.subject], rival)


def _is_twin(problem: Assignment, line: DrawnCurve, heads: Sequence[Trace]) -> bool:
    """Whether a long line falls and is drawn as the head curves are, and cuts none. It may be a piece of one."""
    drawn = [head.curve for head in heads if head.curve]
    alike = line.span > _LONG * line.plot.box.width and any(line.stroke.looks_like(head.stroke) for head in drawn)
    return (
        alike and bool(on_axis(problem, line, "head")) and not any(len(crossings(line.points, h.points)) for h in drawn)
    )


def _falling(own: Contents) -> dict[DrawnCurve, physics.Points]:
    """The lines of a head plot that are shaped like a pump's head curve, with their values."""
    axis = next((axis for axis in own.plot.axes if axis.may_be_head), None)
    values = {curve: curve.values(axis) for curve in own.curves} if axis else {}
    return {curve: points for curve, points in values.items() if physics.is_shaped("head", points)}


def _trace(problem: Assignment, curve: DrawnCurve, chart: Chart) -> Trace:
    axis, said = problem.answer("axis", curve), problem.answer("said", curve)
    likeliest = axis or next((c.answer for c in problem.offered("axis", curve)), None)
    likeliest = likeliest or min(curve.plot.axes, key=lambda each: each.name not in ("head", LENGTH))
    quantity = {LENGTH: "head", STAGE_POWER: "power"}.get(likeliest.name, likeliest.name)
    trace = Trace.drawn(curve, likeliest, quantity if quantity in QUANTITY_NOUNS else "")
    trace.labels = {name: label for name in (*FAMILIES, "said") if (label := problem.answer(name, curve))}
    trace.support = problem.reasons(curve)
    for family in ("build", "name"):
        trace.key |= trace.labels[family].key if family in trace.labels else CurveKey()
    titled = said and said.quantity in QUANTITY_NOUNS and said.quantity != "efficiency"  # that may be a contour's
    if axis is None and titled and curve.span > _LONG * curve.plot.box.width:
        trace.leave_out(_NO_AXIS.format(QUANTITY_NOUNS[said.quantity]))
    elif axis is None:
        trace.leave_out(FOREIGN.get(said.quantity, _NO_CURVE) if said else _NO_CURVE, foreign=True)
    elif axis.name == OTHER:
        trace.leave_out(_OTHER_AXIS, foreign=True)
    elif quantity == "head" and curve.plot is not chart.plots[0]:
        trace.leave_out(_REFERENCE, foreign=True)
    elif axis.unit is None:
        trace.leave_out(f"The unit of its axis was not read. Give --set {physics.kind(quantity)}_unit=UNIT.")
    trace.doubts = [doubt for each in (curve.plot.flow, likeliest) if (doubt := each.doubt)]
    return trace


def _decisions(problem: Assignment, traces: Mapping[DrawnCurve, Trace]) -> list[list[Choice]]:
    """What must be sure before a trace is stored. Two labels that say the same are one answer."""
    found = []
    for curve, trace in traces.items():
        axis = problem.answer("axis", curve)
        if axis and (not trace.refusal or (axis.name == OTHER and len(problem.offered("axis", curve)) > 1)):
            found.append([Choice("axis", curve, axis)])
        if trace.refusal:
            continue
        for question in ("pump",) if trace.serves else (*FAMILIES, "row"):
            if answer := problem.answer(question, curve):
                found.append([c for c in problem.offered(question, curve) if _meaning(c.answer) == _meaning(answer)])
    return found


def _meaning(answer: object) -> object:
    return getattr(answer, "key", None) or answer


def _doubt(trace: Trace, rival: Choice) -> None:
    if rival.question != "axis":
        trace.doubts.append(UNSURE_PUMP if rival.question == "pump" else UNSURE_LABEL)
    elif rival.answer is None:
        trace.doubts.append(MAYBE_NO_CURVE)
    elif trace.axis:
        names = (axis.name.replace(STAGE_POWER, "power").replace("_", " ") for axis in (trace.axis, rival.answer))
        trace.doubts.append(f"It may belong to more than one axis: {', '.join(names)}.")
        trace.leave_out(trace.refusal if trace.quantity else trace.doubts[-1])
