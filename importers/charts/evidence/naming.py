"""Gives each pump its full name, its speed and its attributes, from its labels, its page and the whole document."""

import dataclasses
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...settings import Settings
from ..keys import CurveKey, compact, diameter_of, speed_of
from ..labels.document_facts import DocumentFacts
from .traces import Chart, Page, Trace

_OF_ALL_PUMPS = ("manufacturer", "type", "frequency")
"""The facts of a heading that hold for each of several pumps under it."""


def name_pumps(page: Page, document: DocumentFacts, settings: Settings, unnamed: str) -> None:
    """`unnamed` is the name of a pump that neither the document nor a setting names."""
    for number, chart in enumerate(page.charts, 1):
        own = [trace for trace in chart.traces if not trace.serves and not trace.foreign]
        _name(own, chart.facts, page, document, settings, unnamed + f" chart {number}" * (len(page.charts) > 1))
        page.notes += [*chart.notes, *_overridden(chart, settings)]
    rows = [trace for trace in page.rows if not trace.serves]
    for trace in rows if len(rows) > 1 or page.charts else ():
        if not trace.key and not (len(rows) == 1 and len(page.charts) == 1 and len(page.charts[0].of("head")) == 1):
            trace.doubts.append("Nothing says which pump it is for.")
    _name(rows, page.facts, page, document, settings, unnamed)


def common_to(page: Page, document: DocumentFacts, settings: Settings, unnamed: str) -> Trace:
    """A trace without points, which has the key and the facts that a page gives any pump."""
    trace = Trace("head", np.empty(0), np.empty(0), np.empty((0, 2)))
    shared = {key: text for key, text in page.facts.items() if key in (*_OF_ALL_PUMPS, "model", "speed")}
    _name([trace], shared, Page(page.number), document, settings, unnamed)
    return trace


def _name(
    traces: Sequence[Trace],
    heading: Mapping[str, str],
    page: Page,
    document: DocumentFacts,
    settings: Settings,
    unnamed: str,
) -> None:
    heads = [trace for trace in traces if trace.quantity == "head"]
    names = {head.key.name for head in heads}
    series = settings.get("model") or heading.get("model") or document.model(page.number)
    # One printed speed cannot hold for curves at several voltages or frequencies.
    varies = len(names) > 1 and any(re.search(r"(?i)\d ?(hz|v|%)$", name) for name in names)
    own = {"speed", "frequency"} if varies or len({head.key.speed for head in heads}) > 1 else set()
    own |= {"diameter", "motor"} if not heads or any(head.key.diameter and not head.row for head in heads) else set()
    for trace in traces:
        label = trace.key.name
        insist = len(heads) == 1 and bool(settings.get("model") or not (trace.row or _is_longer(label, series)))
        name = full_name(label, series or unnamed * label.startswith(("-", "/")), insist and bool(series)) or unnamed
        if name.startswith(unnamed):
            page.notes.append(f'No model is named, so it is called "{unnamed}". Give --set model=NAME.')
        if (
            trace.key.angle and "build" in trace.labels
        ):  # a cut at an angle has no one diameter, so it is not interpolated
            name = f"{name} {trace.labels['build'].word.text}"
        stated = {key: text for key, text in heading.items() if len(names) <= 1 or key in (*_OF_ALL_PUMPS, "speed")}
        motors = {"motor": motor} if "name" in trace.labels and (motor := trace.labels["name"].motor) else {}
        facts = document.of(name, page.number) | stated | motors | trace.facts
        facts = {key: text for key, text in facts.items() if key not in own}
        trace.key = trace.key.named(name) | _key_of({**facts, **settings.values}, settings)
        trace.aliases += trace.labels["name"].aliases if "name" in trace.labels else ()
        trace.facts = {key: text for key, text in facts.items() if key not in ("model", "speed", "diameter", "stages")}


def _key_of(facts: Mapping[str, str], settings: Settings) -> CurveKey:
    diameter, speed, stages = (facts.get(name, "") for name in ("diameter", "speed", "stages"))
    return CurveKey(
        "",
        diameter_of(diameter, settings.unit("diameter_unit")) if diameter else None,
        speed_of(speed) if speed else None,
        float(stages) if stages.isdecimal() else None,
    )


def _overridden(chart: Chart, settings: Settings) -> list[str]:
    """A note for each figure of the heading that a setting replaces with another."""
    printed, given = (dataclasses.asdict(_key_of(facts, settings)) for facts in (chart.facts, settings.values))
    return [
        f'The page gives the {name} as "{chart.facts[name]}", but "{settings.get(name)}" was set and is used.'
        for name in ("speed", "diameter")
        if printed[name] and given[name] and abs(printed[name] / given[name] - 1) > 0.001
    ]


def _is_longer(label: str, heading: str) -> bool:
    """A lone curve is the heading's pump, whatever note stands beside it, unless that is a name in the same series."""
    return _stands_alone(label) and compact(label).startswith(compact(heading)[:3])


def full_name(label: str, heading: str, insist: bool = False) -> str:
    """A label is the model's name if it can stand alone. Else it follows the heading's.

    >>> full_name("SUPRA 25", "SUPRA"), full_name("120 V", "SCB 10"), full_name("-3", "CR 10")
    ('SUPRA 25', 'SCB 10 120 V', 'CR 10-3')
    >>> full_name("25WS75", "25WS"), full_name("50-160/92", "ESX 50-160")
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
    """A name starts with letters and has a code, or has letters between its figures, as "4SD3/12" does."""
    coded = re.search(r"\d|[A-Z]{2}", label) and not re.match(r"(?i)curv|speed|stu|series? ?\d$|test", label)
    return bool(len(label) > 3 and coded and re.match(r"[^\W\d]|[\d.]+ ?[A-Za-z]{2,}[- ]?\d", label))
