"""Mistakes that multiply a figure by a known factor, and which of them fit a factor that was found."""

import math
from collections.abc import Sequence

from ...core.text import Text, sentences
from ...core.units import FOOT, GPM, HP, INCH, M3_H, PSI, G

Mistake = tuple[float, Text]
"""The imported value over the true one, and its cause."""


def _mislabelled(column: str, true: str, label: str) -> Text:
    figures = {"head": Text("heads"), "flow": Text("flows"), "power": Text("powers")}[column]
    cure = f"--set column.{column}={true.replace('³', '3')}"
    return Text(
        "the {figures} are in {true} but labelled {label} ({cure})", figures=figures, true=true, label=label, cure=cure
    )


HEAD_UNITS: tuple[Mistake, ...] = (
    (FOOT, _mislabelled("head", "m", "ft")),
    (1 / FOOT, _mislabelled("head", "ft", "m")),
)
HEAD_AS_PRESSURE: tuple[Mistake, ...] = (
    (G * 1e3 * FOOT / PSI, _mislabelled("head", "psi", "ft")),
    (G * 1e3 / 1e5, _mislabelled("head", "bar", "m")),
    (G, _mislabelled("head", "kPa", "m")),
)
FLOW_UNITS: tuple[Mistake, ...] = (
    (1 / 3.6, _mislabelled("flow", "L/s", "m³/h")),
    (3.6, _mislabelled("flow", "m³/h", "L/s")),
    (M3_H / GPM, _mislabelled("flow", "gpm", "m³/h")),
    (GPM / M3_H, _mislabelled("flow", "m³/h", "gpm")),
    (1000 / 60, _mislabelled("flow", "L/min", "m³/h")),
    (60 / 1000, _mislabelled("flow", "m³/h", "L/min")),
    (1e-3 / GPM, _mislabelled("flow", "gpm", "L/s")),
    (GPM / 1e-3, _mislabelled("flow", "L/s", "gpm")),
    (60.0, Text("the flows are per minute but labelled per second, or per hour but labelled per minute")),
    (1 / 60, Text("the flows are per second but labelled per minute, or per minute but labelled per hour")),
    (3600.0, _mislabelled("flow", "m³/h", "m³/s")),
    (1 / 3600, _mislabelled("flow", "m³/s", "m³/h")),
)
POWER_UNITS: tuple[Mistake, ...] = (
    (1000 / HP, Text("the powers are in hp or cv but labelled kW (--set column.power=hp, or cv)")),
    (HP / 1000, _mislabelled("power", "kW", "hp or cv")),
    (1000.0, _mislabelled("power", "W", "kW")),
    (1 / 1000, _mislabelled("power", "kW", "W")),
)
DECIMALS: tuple[Mistake, ...] = tuple(
    (10.0 ** (sign * places), cause)
    for places, cause in (
        (1, Text("a decimal point has slipped by a factor of ten")),
        (2, Text("a decimal point has slipped by a factor of 100")),
        (3, Text("a thousands separator was taken for a decimal point, or the reverse")),
    )
    for sign in (1, -1)
)
TIP_SPEED: tuple[Mistake, ...] = (
    (4.0, Text("the true speed is twice the one given")),
    (1 / 4, Text("the true speed is half the one given")),
    ((1000 * INCH) ** 2, Text("the diameters are in inches but labelled mm")),
    ((1000 * INCH) ** -2, Text("the diameters are in mm but labelled inches")),
    (100.0, Text("the diameters are in cm but labelled mm")),
)
"""Here the factor is that on the head coefficient."""
POWER_BALANCE = (*HEAD_UNITS, *((1 / x, cause) for x, cause in POWER_UNITS), *DECIMALS, *FLOW_UNITS, *HEAD_AS_PRESSURE)
"""Here the factor is that on ρgQH/P."""


def matching_causes(observed: float, mistakes: Sequence[Mistake], within: float) -> list[Text]:
    """The causes whose factor is `within` a fraction of the observed one, in the order given."""
    return [
        cause for factor, cause in mistakes if observed > 0 and abs(math.log(observed / factor)) <= math.log1p(within)
    ]


def advice(causes: Sequence[Text], otherwise: Text) -> Text:
    """The first three causes as sentences, or the general advice where none fits."""
    if not causes:
        return otherwise
    others = (Text("Or {cause}.", cause=cause) for cause in causes[1:3])
    return sentences(Text("Likely cause: {cause}.", cause=causes[0]), *others)
