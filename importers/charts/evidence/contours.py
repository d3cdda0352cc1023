"""Adds the efficiency and NPSHr that contours and marks give along each head curve, as traces of their own."""

import numpy as np

from ....catalog.precision import rounded
from ..axes.titles import OTHER
from ..keys import QUANTITY_NOUNS
from ..labels.contents import Contents
from ..labels.contours import read_isolines
from ..scene import Stroke, Word
from .traces import DIGITS, Chart, Trace


def add_contours(chart: Chart, own: Contents) -> None:
    heads = {head.curve: head for head in chart.of("head") if head.curve}
    if not (axis := next((head.axis for head in heads.values()), None)):
        return
    taken: set[Word | Stroke] = set()
    for trace in chart.traces:
        said = trace.labels["said"].quantity if "said" in trace.labels else ""
        if trace.curve and (not trace.foreign or said not in ("", OTHER)):
            taken |= {trace.curve.stroke, *(label.word for label in trace.labels.values())}
    wanted = [name for name in ("efficiency", "npshr") if not any(t.status == "stored" for t in chart.of(name))]
    found = chart.isolines = read_isolines(list(heads), axis, own, wanted, taken)
    for trace in chart.traces:
        if trace.curve and (level := found.contours.get(trace.curve.stroke)):
            noun = QUANTITY_NOUNS.get(level.quantity)
            use = f"a contour of {noun}, read where it crosses the head curves" if noun else "a line of equal power"
            trace.leave_out(f"It is {use}.", foreign=True)
    for (quantity, curve), spots in found.spots.items():
        x, flow, value = np.array(spots).T
        trace = Trace(quantity, rounded(flow, DIGITS), rounded(value, DIGITS), np.column_stack([x, curve.y(x)]))
        trace.serves, trace.support = {heads[curve]: 1.0}, ["It is read off the contours and marks on its head curve."]
        chart.traces.append(trace)
