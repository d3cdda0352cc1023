"""What the rest of a page says of the conditions of its curves: the liquid, and whether they include the motor."""

import re
from collections.abc import Sequence

from ....core.names import plain
from ..labels.liquid import LIKE_WATER, read_liquid
from ..scene import Word, page_text
from . import physics
from .traces import Chart

_INCLUDES_MOTOR = {
    "input_power": "It is the motor's input power, not the shaft's.",
    "overall_efficiency": "It is the efficiency of pump and motor together.",
}
_WITH_MOTOR = (
    (
        "power",
        r"\bp1\b|power input|input power|power consumption|leistungsaufnahme",
        r"\bp2\b|shaft|brake|\bb\.?h\.?p|wellen|\b(eje|eixo|asse|arbre)\b|pump (input|power)|absor",
        "It may be the motor's input, which is the only power that the page names.",
    ),
    (
        "efficiency",
        r"pump ?\+ ?motor|(overall|total) eff|wire.to.water|gesamtwirk|rendim\w+ (global|total)",
        r"pump(?! ?\+) (eff|=)|hydraul|hidraul|idraul|pumpenwirk|bowl",
        "It may include the motor, as the only efficiency that the page names does.",
    ),
)


def allow_for_conditions(chart: Chart, words: Sequence[Word]) -> None:
    _doubt_the_motor(chart, words)
    _allow_for_liquid(chart, words)
    _prefer_the_shaft(chart)


def _prefer_the_shaft(chart: Chart) -> None:
    """Figures for pump and motor together are stored only where they are sure, and the pump has none of its own."""
    own = any(trace.status == "stored" for quantity in _INCLUDES_MOTOR for trace in chart.of(physics.kind(quantity)))
    for quantity, reason in _INCLUDES_MOTOR.items():
        for trace in chart.of(quantity):
            if own or trace.doubts or not trace.serves or sum(t.serves == trace.serves for t in chart.of(quantity)) > 1:
                trace.leave_out(reason, foreign=True)


def _doubt_the_motor(chart: Chart, words: Sequence[Word]) -> None:
    """On a page that speaks only of input power or overall efficiency, an unspecific curve may be of that."""
    text = plain("\n".join([page_text(words), *(word.text for word in words if word.angle)]))
    trims = len({head.key.diameter for head in chart.of("head")}) > physics.FEW_TRIMS
    for quantity, with_motor, pump_alone, reason in _WITH_MOTOR:
        only_with_motor = re.search(with_motor, text) and not re.search(pump_alone, text)
        told_apart = any(trace.quantity == physics.WITH_MOTOR[quantity] for trace in chart.traces)
        if only_with_motor and not told_apart and (not trims or "p1" in text.split()):
            for trace in chart.of(quantity):
                trace.doubts.append(reason)


def _allow_for_liquid(chart: Chart, words: Sequence[Word]) -> None:
    """A catalog holds power and head for water. Bring the chart's to that, or leave them out if it is not clear how."""
    labels = chart.label_words()
    liquid = read_liquid(plain(page_text(word for word in words if word not in labels)))
    if liquid and liquid.viscous:
        chart.notes.append("The page names a viscous liquid. Use its curves only if they are drawn for water.")
    if not liquid or not liquid.densities:
        return
    ratio = max(liquid.densities)
    reason = f"It may be for the page's liquid, of {ratio:g} times the density of water. Use a sheet for water."
    for trace in chart.of("head"):
        if trace.axis and trace.axis.unit and trace.axis.unit.dimension == "pressure":
            trace.doubts.append(reason)
    for power in chart.of("power"):
        pairs = [(head, each) for each in chart.of("efficiency") for head in each.serves if head in power.serves]
        needed = physics.power_ratio(pairs[0][0].points, pairs[0][1].points, power.points) if pairs else 0.0
        if abs(needed * ratio - 1) < LIKE_WATER:
            power.serves = {head: factor / ratio for head, factor in power.serves.items()}
            chart.notes.append(f"Power is drawn for {ratio:g} times the density of water, and is stored for water.")
        elif not abs(needed - 1) < LIKE_WATER:
            power.doubts.append(reason)
