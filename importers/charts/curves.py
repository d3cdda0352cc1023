"""A page's charts and tables as curves in SI, each under the name of its model."""

import dataclasses
import functools
import re
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ...catalog.precision import rounded
from ...core.arrays import Floats
from ..rows import VALUES
from ..settings import Settings
from .captions import CurveKey, diameter_of, speed_of
from .chart import Chart
from .printed import Printed
from .traces import ChartTrace

DIGITS = 4


@dataclasses.dataclass(eq=False)
class ChartCurve:
    """The key's name is that of the model. `facts` are the heading's other attributes of it, as texts."""

    key: CurveKey
    quantity: str
    flow: Floats
    value: Floats
    label: str = ""
    facts: Mapping[str, str] = dataclasses.field(default_factory=dict)
    trace: ChartTrace | None = None
    printed_error: float | None = None


def chart_curves(chart: Chart, settings: Settings, unnamed: str) -> Iterator[ChartCurve]:
    """`unnamed` is the model's name where neither the page nor a setting gives one."""
    heads = chart.of("head")
    facts = {name: text for name, text in chart.facts.items() if name not in ("model", "speed", "diameter")}
    said = {**chart.facts, **settings.values}
    names = {head.key.name for head in heads}
    if len(names) > 1:
        facts = {name: text for name, text in facts.items() if name in ("manufacturer", "frequency")}
    # One printed speed cannot hold for curves at several voltages or frequencies.
    varies = any(re.search(r"(?i)\d ?(hz|v|%)$", name) for name in names) and len(names) > 1
    if varies or len({head.key.speed for head in heads}) > 1:
        facts.pop("frequency", None)
    speed = settings.get("speed") if varies else said.get("speed")
    whole = len({head.key.diameter for head in heads} - {None}) == 0 and (len(names) <= 1 or settings.get("diameter"))
    diameter = said.get("diameter") if whole and (heads or settings.get("diameter")) else None
    common = CurveKey(
        "",
        diameter_of(diameter, settings.unit("diameter_unit")) if diameter else None,
        speed_of(speed) if speed else None,
    )
    # A lone curve is the page's pump, whatever note stands beside it.
    lone = "model" in said and sum(trace.is_head for trace in chart.traces) == 1
    for trace in chart.traces:
        if trace.quantity not in VALUES:
            continue
        heading = said.get("model", unnamed if trace.key.name.startswith(("-", "/")) else "")
        name = _model(trace.key.name, heading, lone) or unnamed
        key = dataclasses.replace(trace.key | common, name=name)
        yield ChartCurve(key, trace.quantity, *_tidy(*trace.sampled()), trace.label, facts, trace)
        for (quantity, head), spots in chart.isolines.spots.items():
            if head is trace:
                _, flow, value = np.array(spots).T
                yield ChartCurve(key, quantity, rounded(flow, DIGITS), rounded(value, DIGITS), trace.label, facts)


def overridden(chart: Chart, settings: Settings) -> Iterator[str]:
    """A note for each figure of the heading that a setting replaces with another."""
    diameter = functools.partial(diameter_of, usual=settings.unit("diameter_unit"))
    readers: dict[str, Callable[[str], float]] = {"speed": speed_of, "diameter": diameter}
    for name, read in readers.items():
        printed, given = chart.facts.get(name), settings.get(name)
        if printed and given and abs(read(printed) / read(given) - 1) > 0.001:
            yield f'The page gives the {name} as "{printed}", but "{given}" was set and is used.'


def table_curves(table: Printed, facts: Mapping[str, str], settings: Settings, unnamed: str) -> Iterator[ChartCurve]:
    speed = settings.get("speed") or facts.get("speed")
    key = table.key | CurveKey(unnamed, speed=speed_of(speed) if speed else None)
    for name, values in table.values.items():
        if (given := ~np.isnan(values)).sum() > 1:
            yield ChartCurve(key, name, table.flow[given], values[given], table.key.name)


def _model(label: str, heading: str, insist: bool) -> str:
    """A label is the model's name if it can stand alone. Else it follows the heading's.

    >>> _model("SUPRA 25", "SUPRA", False), _model("120 V", "SCB 10", False), _model("-3", "CR 10", False)
    ('SUPRA 25', 'SCB 10 120 V', 'CR 10-3')
    >>> _model("25WS75", "25WS", False), _model("50-160/92", "ESX 50-160", False)
    ('25WS75', 'ESX 50-160/92')
    """
    if not label or insist or (not heading and re.fullmatch(r"(?i)(pump|head|h-q|q-h)? ?(curve)?", label)):
        return heading
    if not heading or _stands_alone(label):
        return label
    for start in (0, *(space.end() for space in re.finditer(" ", heading))):
        if len(heading) - start > 2 and label.startswith(heading[start:]):
            return heading[:start] + label
    return heading + ("" if label[0] in "-/" else " ") + label


def _stands_alone(label: str) -> bool:
    coded = re.search(r"\d|[A-Z]{2}", label) and not re.match(r"(?i)curv|speed|stu|series? ?\d$|test", label)
    return bool(len(label) > 3 and label[0].isalpha() and coded)


def _tidy(flow: Floats, value: Floats) -> tuple[Floats, Floats]:
    """A curve that starts or ends on an axis does so at zero, whatever the width of its line makes of that."""
    flow = np.where(flow < 0.006 * flow.max(), np.where(np.arange(len(flow)) == 0, 0.0, flow), flow)
    kept = flow >= 0
    return rounded(flow[kept], DIGITS), rounded(np.where(value < 0.002 * value.max(), 0.0, value)[kept], DIGITS)
