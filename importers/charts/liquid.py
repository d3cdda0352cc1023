"""Charts drawn for another liquid than water, as a selection program draws them for the customer's."""

import dataclasses
import re
from collections.abc import Sequence

from ...core.names import plain
from ...core.units import TEST_WATER_DENSITY
from ..words.spellings import unit_of
from . import physics
from .chart import Chart
from .scene import Word, text_lines

LIKE_WATER = 0.03
MAX_VISCOSITY = 20.0
"""In cSt or cP. Makers give their curves for water as valid up to this."""

_FIGURE = r"(\d+(?:[.,]\d+)*)"
_RELATIVE = re.compile(rf"\b(?:s\.?g\b|sp\.? ?gr|specific gravity|relative density|densidad relativa)\W*{_FIGURE}")
_DENSITY = re.compile(rf"{_FIGURE} *\[?((?:kg|g|lbm?) ?/ ?(?:[dc]?m3|l\b|ft3))")
_VISCOSITY = re.compile(rf"{_FIGURE} *\[?(?:cst\b|cp\b|mm2/s|mpa[ .·]?s\b)")


def allow_for_liquid(chart: Chart, words: Sequence[Word]) -> None:
    """A catalog holds power and head for water. Bring the chart's to that, or leave them out if it is not clear how."""
    text = plain("\n".join("  ".join(word.text for word in line) for line in text_lines(words)))
    if any(_number(figure) > MAX_VISCOSITY for figure in _VISCOSITY.findall(text)):
        chart.notes.append("The page names a viscous liquid. Use its curves only if they are drawn for water.")
    ratios = [_number(figure) for figure in _RELATIVE.findall(text)]
    for figure, spelling in _DENSITY.findall(text):
        if unit := unit_of(spelling, "density"):
            ratio = unit.to_si(_number(figure)) / TEST_WATER_DENSITY
            ratios.append(ratio * 1000 if ratio < 0.003 else ratio)  # "1.150 kg/m³"
    others = {round(ratio, 2) for ratio in ratios if 0.4 < ratio < 2.5 and abs(ratio - 1) > LIKE_WATER}
    if not others:
        return
    ratio = max(others)
    reason = f"It may be for the page's liquid, of {ratio:g} times the density of water. Use a sheet for water."
    for trace in chart.traces:
        if trace.quantity and (unit := trace.axes[0].unit) and unit.dimension == "pressure":
            trace.reason = reason
    for power in chart.of("power"):
        heads, efficiencies = ([t for t in chart.of(name) if t.key == power.key] for name in ("head", "efficiency"))
        water = dataclasses.replace(power.axes[0], factor=power.axes[0].factor / ratio)
        fitting = [
            axis
            for axis in (power.axes[0], water)
            if heads and efficiencies and physics.balances(heads[0], power, axis, efficiencies[0], LIKE_WATER)
        ]
        if not fitting:
            power.reason = reason
        elif fitting == [water]:
            power.axes = fitting
            chart.notes.append(f"Power is drawn for {ratio:g} times the density of water, and is stored for water.")


def _number(figure: str) -> float:
    """The last point or comma is taken for the decimal mark."""
    return float(re.sub(r"[.,](?=.*[.,])", "", figure).replace(",", "."))
