"""What a page needs to read values off a drawn chart."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...core.arrays import Floats
from ...core.display import display_unit
from ...core.text import Text
from ..language import Locale
from .canvas import in_units
from .model import ChartContent


def hover(chart: ChartContent, drawn: Sequence[Axes], locale: Locale) -> dict[str, Any]:
    """Each panel's scale and curves, in display units. Boxes are shares of the picture, from its top left."""

    def axis(title: str, kind: str, ends: tuple[float, float]) -> dict[str, Any]:
        unit = display_unit(kind, locale.units).symbol
        return {"label": locale(title), "kind": kind, "unit": unit, "min": float(ends[0]), "max": float(ends[1])}

    def plain(values: Floats, kind: str) -> list[float | None]:
        return [float(f"{value:.6g}") if np.isfinite(value) else None for value in in_units(values, kind, locale)]

    panels = []
    for panel, axes in zip(chart.panels, drawn, strict=True):
        left, bottom, right, top = map(float, axes.get_position().extents)
        curves = [
            {"label": locale(name), "flow": plain(line.flow, "flow"), "values": plain(values, panel.kind)}
            for line in panel.lines
            for name, values in ((line.name, line.values), (Text("{name}, lowest", name=line.name), line.lower))
            if values is not None
        ]
        scale = axis(panel.title, panel.kind, axes.get_ylim())
        panels.append({"name": panel.name, **scale, "box": [left, 1 - top, right, 1 - bottom], "curves": curves})
    return {"flow": axis(chart.flow_title, "flow", drawn[0].get_xlim()), "panels": panels}
