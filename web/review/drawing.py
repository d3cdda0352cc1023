"""One decided page as the view draws it. Places are on the page as it was read, in the units of its `View`."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...catalog.curves.polynomials import Polynomials
from ...catalog.records import Quantity
from ...core.arrays import Floats
from ...core.display import Units, display_unit, show
from ...core.units import Unit, find_unit
from ...importers.charts import geometry
from ...importers.charts.axes.agreement import is_pressure
from ...importers.charts.evidence.remarks import missing_figures
from ...importers.charts.evidence.traces import Page, Trace
from ...importers.charts.keys import compact
from ...importers.charts.outcome import draw
from ...importers.report import ImportReport
from .decision import Decision

_POWER_UNITS = ("kW", "hp", "cv", "W")
UNITS = {
    "flow": ("m³/h", "L/s", "L/min", "gpm", "m³/s", "L/h", "m³/min", "m³/d", "igpm"),
    "head": ("m", "ft", "bar", "kPa", "psi"),
    "efficiency": ("%",),
    "power": _POWER_UNITS,
    "npshr": ("m", "ft"),
    "input_power": _POWER_UNITS,
    "overall_efficiency": ("%",),
}
"""The units that the view offers for an axis or a table."""
_KINDS = {"npshr": "head", "input_power": "power", "overall_efficiency": "efficiency"}
_FIT_POINTS = 40
_CONTOUR_POINTS = 24
_SHORTEST_CONTOUR = 0.06
"""A line of less than this share of its frame's width is a notch or a single dash."""
_ROUND_DIAMETERS: dict[Units, int] = {"metric": 1, "us": 400}
"""The steps into which makers divide a millimetre and an inch. Hundredths and sixteenths are both whole steps."""
_CLEAR = 0.01
"""A place that is this share of the page's width from every other trace names its own beyond doubt."""


def page_json(decision: Decision, page: Page, report: ImportReport | None, units: Units) -> dict[str, Any]:
    outcome = decision.outcomes[decision.pages.index(page)]
    rows = [trace for trace in page.rows if trace not in decision.corrections or not decision.corrections[trace].units]
    printed = {
        name: _printed_unit(name, [t.flow if name == "flow" else t.value for t in own], page)
        for name in UNITS
        if (own := [t for t in rows if name in ("flow", t.quantity)])
    }
    diameter_unit = _diameter_unit(page, units)
    return {
        "number": page.number,
        **{name: getattr(page.view, name) for name in ("width", "height", "turn", "mirrored")},
        "words": [[word.text, *np.round(word.box, 2).tolist()] for word in page.words],
        "ticks": [[*_rounded(item.points)[0], item.text] for item in draw(page, ()) if item.role.endswith("tick")],
        "plots": [
            {
                "corners": _rounded(page.view.from_chart(np.reshape(plot.box, (2, 2)))),
                "quantity": next((name for name in UNITS if name in {axis.name for axis in plot.axes}), "head"),
            }
            for plot in page.plots
        ],
        "failures": [
            {"box": box and _rounded(page.view.from_chart(np.reshape(box, (2, 2)))), "reason": reason}
            for box, reason in page.failures
        ],
        "contours": [_rounded(page.view.from_chart(line)) for line in _loose_lines(page)],
        "unmarked": [reason for chart in page.charts for reason in missing_figures(chart)],
        "diameter_unit": diameter_unit.symbol,
        "notes": [*(reason for chart in page.charts for reason in chart.lost), *dict.fromkeys(page.notes)],
        "traces": [
            _meaning(trace, reading.model, diameter_unit)
            | _places(trace, page, decision)
            | _figures(trace, page, decision, printed, _fit(trace, report), units)
            for trace, reading in zip(page.traces, outcome.traces, strict=True)
        ],
    }


def _rounded(points: Floats) -> list[list[float]]:
    return list(np.round(points, 3).tolist())


def _loose_lines(page: Page) -> list[Floats]:
    """The lines that may be contours: they cross a head curve, and are no pump's curve themselves."""
    used = [trace.curve for trace in page.traces if trace.curve and not trace.refusal]
    heads = [t.curve for t in page.traces if t.curve and t.quantity == "head" and not t.refusal]
    strokes = {curve.stroke for curve in used}
    lines = [
        line
        for chart in page.charts
        for line in chart.lines
        if line not in strokes and geometry.length(line.points) > _SHORTEST_CONTOUR * chart.plots[0].box.width
    ]
    return [
        geometry.resampled(line.points, _CONTOUR_POINTS)
        for line in lines
        if any(len(geometry.crossings(line.points, h.points)) for h in heads if not h.stroke.box.gap(line.box))
    ]


def _diameter_unit(page: Page, units: Units) -> Unit:
    """The one that the page seems to print: all its diameters are whole millimetres, or round fractions of an inch."""
    sizes = np.array([trace.key.diameter for trace in page.traces if trace.key.diameter])
    for system, steps in _ROUND_DIAMETERS.items():
        counts = sizes / display_unit("diameter", system).factor * steps
        if len(sizes) and np.allclose(counts, counts.round(), rtol=0, atol=0.005):
            return display_unit("diameter", system)
    return display_unit("diameter", units)


def _meaning(trace: Trace, model: str | None, diameter_unit: Unit) -> dict[str, Any]:
    keys = [share.key for share in trace.pumps()]
    diameter, speed, stages = (
        values.pop() if len(values := {getattr(key, name) for key in keys}) == 1 else None
        for name in ("diameter", "speed", "stages")
    )
    return {
        "number": trace.number,
        "status": trace.status,
        "waits": trace.is_lost,
        "doubted": bool(trace.doubts) and trace.status == "proposed",
        "foreign": trace.foreign,
        "corrected": trace.corrected,
        "row": bool(trace.row),
        "drawn": bool(trace.curve),
        "tied": bool(trace.serves),
        "quantity": trace.quantity,
        "label": trace.label,
        "models": [name for name in dict.fromkeys(key.name for key in keys) if name] or [model] * bool(model),
        "diameter": f"{diameter / diameter_unit.factor:.7g} {diameter_unit.symbol}" if diameter else "",
        "speed": show(speed, "speed") if speed else "",
        "stages": f"{stages:g}" if stages else "",
        "reasons": list(dict.fromkeys(trace.reasons)),
    }


def _places(trace: Trace, page: Page, decision: Decision) -> dict[str, Any]:
    """`line` runs by rising flow, and `at` is the position by which a correction names the trace."""
    line = page.place_of(trace)
    if trace.curve:
        x = np.unique(trace.curve.plot.flow.place(trace.flow)) if len(trace.flow) > 1 else trace.curve.even[:, 0]
        line = page.view.from_chart(np.column_stack([x, trace.curve.y(x)]))
    correction = decision.corrections.get(trace)
    at = page.view.displayed(_clearest(trace, page, decision))[0].clip(0, 1) if trace in decision.found_at else None
    return {
        "line": _rounded(line),
        "plot": page.plots.index(trace.curve.plot) if trace.curve else None,
        "at": None if at is None else np.round(at, 4).tolist(),
        "correction": correction and correction.origin,
    }


def _clearest(trace: Trace, page: Page, decision: Decision) -> Floats:
    """The place on a trace that is clear of the others, and nearest to its middle."""
    place = decision.found_at[trace]
    spots = geometry.resampled(place, 15)[1:-1] if trace.curve or trace.row else place
    room = np.full(len(spots), _CLEAR * page.view.width)
    low, high = spots.min(axis=0) - room[0], spots.max(axis=0) + room[0]
    for other in (decision.found_at[t] for t in page.traces if t is not trace and t in decision.found_at):
        if (other.max(axis=0) > low).all() and (other.min(axis=0) < high).all():
            room = np.minimum(room, geometry.distances(spots, np.repeat(other, 2 if len(other) < 2 else 1, axis=0)))
    off_middle = np.abs(np.arange(len(spots)) - len(spots) // 2)
    return np.asarray(spots[np.lexsort([off_middle, -room.round(3)])[:1]])


def _fit(trace: Trace, report: ImportReport | None) -> tuple[Floats, Floats] | None:
    """The flows and values of the curve that the catalog would hold for a trace's first pump, at the drawn scale."""
    if not report or trace.status != "stored":
        return None
    key, _, factor = next(trace.pumps())
    fits, names = report.fits, [compact(model.model) for model in report.models]
    if compact(key.name) not in names:
        return None
    own = (fits.model == names.index(compact(key.name))) & (fits.quantity == Quantity[trace.quantity.upper()])
    for name in ("diameter", "speed", "stages"):
        own &= np.isclose(getattr(fits, name), given, rtol=1e-3) if (given := getattr(key, name)) else True
    if not own.any():
        return None
    curve: Polynomials = fits.polynomial.take(np.flatnonzero(own)[:1])
    flow = curve.flow_at(np.linspace(0, 1, _FIT_POINTS)[:, None])
    return flow.ravel(), curve(flow).ravel() / factor


def _figures(
    trace: Trace,
    page: Page,
    decision: Decision,
    printed: dict[str, Unit],
    fit: tuple[Floats, Floats] | None,
    units: Units,
) -> dict[str, Any]:
    """A trace's points and its fit as figures, and the fit as a line on the page. A row has the units of its table."""
    if not trace.quantity:
        return {"units": None, "points": [], "fit": [], "fitted": []}
    typed = correction.units if (correction := decision.corrections.get(trace)) else ()
    usual = display_unit("flow", units), display_unit(_KINDS.get(trace.quantity, trace.quantity), units)
    across, up = typed or ((printed["flow"], printed[trace.quantity]) if trace.row else _drawn_units(trace, usual))
    up = usual[1] if up.dimension == "pressure" else up

    def figures(flow: Floats, value: Floats) -> list[list[float]]:
        return [
            [float(f"{q:.6g}"), float(f"{v:.6g}")] for q, v in zip(flow / across.factor, value / up.factor, strict=True)
        ]

    fitted: Floats = np.empty((0, 2))
    if fit and trace.curve and trace.axis:
        with np.errstate(all="ignore"):  # a logarithmic axis has no place for zero
            fitted = page.view.from_chart(
                np.column_stack([trace.curve.plot.flow.place(fit[0]), trace.axis.place(fit[1])])
            )
    return {
        "units": [across.symbol, up.symbol],
        "points": figures(*trace.points),
        "fit": figures(*fit) if fit else [],
        "fitted": _rounded(fitted[np.isfinite(fitted).all(axis=1)]),
    }


def _drawn_units(trace: Trace, usual: tuple[Unit, Unit]) -> tuple[Unit, Unit]:
    """Those of the chart, so that the figures can be checked against it. NPSHr on a head curve is taken in its unit."""
    drawn = trace if trace.curve else next(iter(trace.serves), trace)
    if not (drawn.curve and drawn.axis):
        return usual
    up = drawn.axis.unit
    fits = up and up.dimension == usual[1].dimension != "fraction" and not is_pressure(drawn.axis)
    return drawn.curve.plot.flow.unit or usual[0], up if up and fits else usual[1]


def _printed_unit(name: str, columns: Sequence[Floats], page: Page) -> Unit:
    """The unit in which most of the figures stand on the page."""
    words = " ".join(word.text for word in page.words).replace(",", ".")
    printed = {float(figure) for figure in re.findall(r"[0-9]+(?:\.[0-9]+)?", words)}
    known = [unit for symbol in UNITS[name] if (unit := find_unit(symbol)) and unit.dimension != "pressure"]
    figures = np.concatenate(columns)
    return max(known, key=lambda unit: sum(float(f"{x:.6g}") in printed for x in figures / unit.factor))
