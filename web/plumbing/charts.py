"""Charts for the page: pictures, with a ready-made readout for each place of the pointer."""

import base64
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.display import Units, display_unit, show
from ...hydraulics.installation import Installation
from ...hydraulics.system.grade_line import has_profile
from ...reports.blocks.system import GRADE_LINE_LEGEND
from ...reports.charts import drawing
from ...reports.charts.content import Subject
from ...reports.language import Locale

_INCHES = (5.8, 6.4)
"""Small, so that the lettering is large once the picture fills its column."""
_STOPS = 200
"""The most flows that get a readout: about one for every three pixels."""


def data_url(data: bytes, media_type: str) -> str:
    """A picture as an address for <img>, in which no script can run."""
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def chart(subject: Subject, units: Units, ranks: Sequence[int] | None = None) -> dict[str, Any]:
    drawn = drawing(subject, units=units, size=_INCHES, ranks=ranks)
    return {"picture": data_url(drawn.svg.encode(), "image/svg+xml"), **readouts(drawn.hover, units)}


def grade_line(project: Installation, units: Units) -> dict[str, str] | None:
    """The picture of the grade line and its caption, or None if the project gives no profile of its main."""
    if not has_profile(project):
        return None
    from ...reports.charts.canvas import encoded, house_style
    from ...reports.charts.grade_line import grade_figure

    with house_style():
        svg = encoded(grade_figure(project, Locale(units)), "svg")
    return {"picture": data_url(svg, "image/svg+xml"), "caption": GRADE_LINE_LEGEND}


def readouts(hover: dict[str, Any], units: Units) -> dict[str, Any]:
    """Read the drawn lines at round flows. Positions are fractions of the picture, from its top left."""
    panels, minimum, maximum = hover["panels"], hover["flow"]["min"], hover["flow"]["max"]
    left, top, right, _ = panels[0]["box"]
    step = _round_step((maximum - minimum) / _STOPS)
    stops = [
        {
            "x": round(left + (right - left) * (flow - minimum) / (maximum - minimum), 5),
            "flow": f"{flow:.10g} {hover['flow']['unit']}",
            "panels": [read for panel in panels if (read := _panel_at(panel, flow, units))["values"]],
        }
        for flow in (step * np.arange(math.ceil(minimum / step), math.floor(maximum / step) + 1)).tolist()
    ]
    return {"top": top, "bottom": panels[-1]["box"][3], "stops": stops}


def _round_step(minimum: float) -> float:
    """Round a step up to 1, 2 or 5 times a power of ten.

    >>> _round_step(3.1), _round_step(0.07)
    (5.0, 0.1)
    """
    decade = 10.0 ** math.floor(math.log10(minimum))
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= minimum)


def _panel_at(panel: dict[str, Any], flow: float, units: Units) -> dict[str, Any]:
    kind, (_, top, _, bottom) = panel["kind"], panel["box"]
    values = []
    for curve in panel["curves"]:
        flows, levels = np.array(curve["flow"], dtype=float), np.array(curve["values"], dtype=float)
        value = float(np.interp(flow, flows, levels, left=np.nan, right=np.nan)) if len(flows) else math.nan
        if math.isfinite(value):
            fraction = (value - panel["min"]) / (panel["max"] - panel["min"])
            text = show(display_unit(kind, units).to_si(value), kind, units)
            required = panel["name"] == "npsh" and "NPSH" not in curve["label"]
            label = f"NPSHr, {curve['label']}" if required else curve["label"]
            values.append([label, text, round(bottom + (top - bottom) * fraction, 4) if 0 <= fraction <= 1 else None])
    return {"label": panel["label"], "values": values}
