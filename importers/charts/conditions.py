"""What the rest of a page says of the conditions of its curves: the liquid, and whether they include the motor."""

import dataclasses
import re
from collections.abc import Sequence

from ...core.names import plain
from . import physics
from .chart import Chart
from .liquid import LIKE_WATER, read_liquid
from .scene import Word, page_text

_WITH_MOTOR = (
    (
        "power",
        r"\bp1\b|power input|input power|power consumption|leistungsaufnahme",
        r"\bp2\b|shaft|brake|\bb\.?h\.?p|wellen|\b(eje|eixo|asse|arbre)\b|pump (input|power)|absor",
        "It may be the motor's input, which is the only power that the page names. If not, add it by hand.",
    ),
    (
        "efficiency",
        r"pump ?\+ ?motor|(overall|total) eff|wire.to.water|gesamtwirk|rendim\w+ (global|total)",
        r"pump(?! ?\+) (eff|=)|hydraul|hidraul|idraul|pumpenwirk|bowl",
        "It may include the motor, as the only efficiency that the page names does. If not, add it by hand.",
    ),
)


def allow_for_conditions(chart: Chart, words: Sequence[Word]) -> None:
    _doubt_the_motor(chart, words)
    _allow_for_liquid(chart, words)


def _doubt_the_motor(chart: Chart, words: Sequence[Word]) -> None:
    """On a page that speaks only of input power or overall efficiency, an unspecific curve may be of that."""
    text = plain("\n".join([page_text(words), *(word.text for word in words if word.angle)]))
    for quantity, with_motor, pump_alone, reason in _WITH_MOTOR:
        if re.search(with_motor, text) and not re.search(pump_alone, text):
            drawn = [trace for trace in chart.traces if trace.axes and trace.axes[0].name == quantity]
            for trace in chart.of(quantity) if not any(trace.foreign for trace in drawn) else ():
                trace.reason = reason


def _allow_for_liquid(chart: Chart, words: Sequence[Word]) -> None:
    """A catalog holds power and head for water. Bring the chart's to that, or leave them out if it is not clear how."""
    labels = {word for trace in chart.traces for word in trace.labels}
    liquid = read_liquid(plain(page_text(word for word in words if word not in labels)))
    if liquid and liquid.viscous:
        chart.notes.append("The page names a viscous liquid. Use its curves only if they are drawn for water.")
    if not liquid or not liquid.densities:
        return
    ratio = max(liquid.densities)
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
