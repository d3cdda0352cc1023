"""Gives each pump its full name, its speed and its attributes, from its labels, its page and the whole document."""

import dataclasses
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...rows import KEYS
from ...settings import FACTS, Settings
from ..keys import CurveKey, compact, diameter_of, speed_of, starts
from ..labels import name_weights
from ..labels.captions import MOTOR
from ..labels.document_facts import DocumentFacts
from ..labels.heading import Heading, Name, first_listed, is_size, listed, rivals
from ..labels.statements import checked
from . import physics, weights
from .traces import Page, Trace

_OF_ALL_PUMPS = ("manufacturer", "type", "frequency", "speed")
"""The facts of a heading that hold for each of several pumps under it."""
_SETTING = re.compile(r"(?i)(\d ?(hz|v|%)|\b(max|mid|min|i+)\.?)$")
"""Ends the label of one pump's curve at one of several speeds."""
_STARTS_NAME = re.compile(
    r"[^\W\d]"  # CP 620
    r'|[\d.]+"? ?([A-Za-z]{2,}[- ]?|[A-WYZ])\d'  # 4SD3/12
    r"|\d+[A-Z]{2,}-[A-Z]"  # 8QN-CIA
    r"|\d[A-Z][- ]\d+[-/]\d"  # 3Q 32-125
)
_OWN_SIZE = re.compile(r"(?!.*(?i:hp|kw|cv|hz)$)[\d.]+(?:[-/x]\d|[A-Z]{2})")
"""A label that may be a whole size, and then does not follow that of the heading."""
_SAME_FIGURE = 0.001  # a share; a setting this near to the printed figure differs only by its unit's rounding
_MAX_ENDING = 2  # characters; a label this short can only end a name
_MAX_PART = 3  # characters; a label this short is no whole name


def name_pumps(pages: Sequence[Page], document: DocumentFacts, settings: Settings) -> None:
    for page in pages:
        for number, chart in enumerate(page.charts, 1):
            own = [trace for trace in chart.traces if not trace.serves and not trace.foreign]
            part = f" chart {number}" if len(page.charts) > 1 else ""
            _name(own, chart.heading, page, document, settings, part)
            page.notes += [*chart.notes, *_overridden(chart.heading.facts, settings)]
            if document.has_wet_rotor and not chart.of("power") and not chart.of("overall_efficiency"):
                for trace in chart.of("efficiency"):
                    trace.quantity = "overall_efficiency"
        rows = [trace for trace in page.rows if not trace.serves]
        one_pump = len(rows) == len(page.charts) == 1 and len(page.charts[0].of("head")) == 1
        ambiguous = (len(rows) > 1 or page.charts) and not one_pump
        for trace in rows:
            if ambiguous and not trace.key:
                trace.doubts.append("Nothing says which pump it is for.")
        _name(rows, page.heading, page, document, settings)
    _doubt_the_unnamed(pages, document)
    _tell_frequencies_apart(pages)
    _settle_second_charts(pages)
    if document.model and any(chart.of("head") for page in pages for chart in page.charts):
        for page in (page for page in pages if not page.traces):  # a datasheet's drawings, and its motor's curves
            page.failures = [(box, reason) for box, reason in page.failures if "flow axis" not in reason]


def common_to(page: Page, document: DocumentFacts, settings: Settings) -> Trace:
    """A trace without points, which has the key and the facts that a page gives any pump."""
    trace = Trace("head", np.empty(0), np.empty(0), np.empty((0, 2)))
    _name([trace], Heading(_common(page.heading.facts), page.heading.names), Page(page.number), document, settings)
    return trace


def _name(
    traces: Sequence[Trace], heading: Heading, page: Page, document: DocumentFacts, settings: Settings, part: str = ""
) -> None:
    heads = [trace for trace in traces if trace.quantity == "head"]
    labels = {head.key.name for head in heads}
    series, doubt = settings.get("model"), ""
    if not series:
        noted = len(heads) == 1 and not heads[0].row and not heads[0].key.name.startswith("-")
        series, doubt = choose_name(heading.names, set() if noted else labels - {""}, document, page.number)
        if len(labels) > 1 and first_listed(series) in labels and all(head.row for head in heads):
            series, doubt = "", ""  # the first model of a table is not the series of the others
    series = _before_labels(series, labels - {""})
    unnamed = document.file + (f" page {page.number}" if len(document.pages) > 1 else "") + part
    # One printed speed cannot hold for curves at several voltages or frequencies.
    varies = len(labels) > 1 and any(map(_SETTING.search, labels))
    varies |= document.has_wet_rotor and len(heads) > 1
    own = {"speed"} if varies or len({head.key.speed for head in heads}) > 1 else set()
    own |= {"frequency"} if len(labels) > 1 and any(label.casefold().endswith("hz") for label in labels) else set()
    own |= {"diameter", "motor"} if not heads or any(head.key.diameter and not head.row for head in heads) else set()
    per_stage = any(head.axis and head.axis.per_stage for head in heads)
    own |= {"stages", "motor"} if per_stage or any(head.key.stages for head in heads if len(labels) < 2) else set()
    for trace in traces:
        label = trace.key.name
        in_table = trace.row or (_stands_alone(label) and any(trace in row.serves for row in page.rows))
        insist = len(heads) == 1 and bool(settings.get("model") or not (in_table or _is_longer(label, series)))
        name = series if insist and series and not (doubt and _stands_alone(label)) else ""
        partial = not _is_sizable(label) or bool(re.fullmatch(MOTOR, label))
        name = name or _completed(trace.key, series or (unnamed if partial else ""), document)
        if not label and (build := trace.labels.get("build")) and build.letter:
            name = document.printed(f"{name} {build.letter}") or name
        two_sizes = _has_figures(series) and _OWN_SIZE.match(label)
        if name.startswith(unnamed):
            page.notes.append(f'No model is named, so it is called "{unnamed}". Give --set model=NAME.')
        elif doubt and not _has_figures(series) and (_OWN_SIZE.match(label) or re.fullmatch(r"[A-Z]\d\d", label)):
            name = label
        elif doubt and name != label:
            trace.doubts.append(doubt)
        elif name == f"{series} {label}" and two_sizes and not document.printed(name) and not settings.get("model"):
            trace.doubts.append(f'The name "{name}" is printed nowhere.')
        stated = heading.facts if len(labels) <= 1 else _common(heading.facts)
        motors = {"motor": motor} if "name" in trace.labels and (motor := trace.labels["name"].motor) else {}
        facts = document.of(name, page.number)
        facts = facts if len(labels) <= 1 or document.printed(name) else _common(facts)
        facts = {key: text for key, text in (facts | stated | motors).items() if text and key not in own} | trace.facts
        if len(heads) == 1 and trace.curve and not per_stage:
            _hold_against_rated(trace, facts)
        if trace.key.angle and "build" in trace.labels:  # such a cut has no one diameter, so it is not interpolated
            name = f"{name} {trace.labels['build'].word.text}"
        facts = {key: sound for key, text in facts.items() if (sound := checked(key, text))}
        trace.key = trace.key.named(name) | _key_of({**facts, **settings.values}, settings)
        if facts.get("type") == "vertical turbine" and not (per_stage or trace.key.stages):
            del facts["type"]  # it would make the curve that of one stage
        trace.aliases += trace.labels["name"].aliases if "name" in trace.labels else ()
        trace.facts = {k: text for k, text in facts.items() if k in FACTS and k not in (*KEYS, "model")}


def _before_labels(series: str, labels: set[str]) -> str:
    """A heading without the figures or the last letters that each of several labels repeats or picks from.

    >>> _before_labels("MXH 4", {"405", "403"}), _before_labels("Korvo 25", {"25 5M", "25 4M"})
    ('MXH', 'Korvo')
    >>> _before_labels("JET 82-102-112", {"82", "112"}), _before_labels("SP 2", {"23", "28"})
    ('JET', 'SP 2')
    >>> _before_labels("CRX 4 S", {"-220 S", "-190 S"})
    'CRX 4'
    """
    start, _, last = series.rpartition(" ")
    if start and last.isalpha() and labels and all(label.endswith(f" {last}") for label in labels):
        return start
    match = re.fullmatch(r"(\D{2,}?) ?(\d+(?:[-/]\d+)*)", series)
    if not match or len(labels) < 2:
        return series
    repeated = all(re.match(rf"{match[2]}(?: \d|\d\d)", label) for label in labels)
    return match[1] if repeated or labels <= set(re.findall(r"\d+", match[2])) else series


def _common(facts: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in facts.items() if key in _OF_ALL_PUMPS}


def choose_name(names: Sequence[Name], labels: set[str], document: DocumentFacts, page: int) -> tuple[str, str]:
    """The likeliest name of a heading, and the sentence that doubts it, if any."""

    def borne_out(name: Name) -> float:
        fits = sum(
            bool(document.printed(whole)) and starts(whole, name.text)
            for whole in (full_name(label, name.text) for label in labels)
        )
        in_file_name = _has_figures(name.text) and compact(name.text) in compact(document.file)
        points = name_weights.FITS_LABELS if 2 * fits > len(labels) else 0.0
        points += name_weights.IN_FILE_NAME if in_file_name else 0.0
        return points + (name_weights.REPEATED if document.is_title(name.text, page) else 0.0)

    listed_as = (Name(series, name_weights.LISTED) for series in document.series_of(set(filter(_is_sizable, labels))))
    names = [*names, *(name for name in listed_as if all(name.text != other.text for other in names))]
    needed = name_weights.NEEDED if len(labels) > 1 and not any(map(_stands_alone, labels)) else 0.0
    scored = [n._replace(points=n.points + borne_out(n) + (0 if _has_figures(n.text) else needed)) for n in names]
    scored.sort(key=lambda name: -name.points)
    scored = [name for name in scored if name.points >= name_weights.LEAST_NAME]
    if not scored:
        return document.model, ""
    if len(coded := [name for name in scored if _has_figures(name.text)]) == 1:
        scored = [n._replace(points=n.points + name_weights.ONLY_NAME) if n in coded else n for n in scored]
    # A large word without figures is as often the maker's logo as a series.
    coded = [name for name in scored if _has_figures(name.text) and name.points >= name_weights.SURE_NAME]
    best = coded[0] if coded and borne_out(scored[0]) < name_weights.FITS_LABELS else scored[0]
    longer = [name for name in scored[1:] if starts(name.text, best.text)]
    if labels:  # ends of names, such as "/14", follow the fuller of two titles
        ends = not any(map(_is_sizable, labels)) and borne_out(best) < name_weights.FITS_LABELS
        longer = [name for name in longer if ends and name.points >= name_weights.PAGE_TITLE]
        longer = [name for name in longer if not any(name.text.endswith(label) for label in labels)]
    if longer and all(starts(max(longer, key=lambda n: len(n.text)).text, n.text) for n in longer):
        best = longer[0]._replace(points=best.points)  # the title is that of the series
    others = rivals(best, scored)
    text = best.text
    if not labels and document.model and (starts(text, document.model) or starts(document.model, text)):
        text, others = document.model, []
    titles = [name.text for name in scored if name.text.isupper() or name.points >= name_weights.SURE_NAME]
    if is_size(text) and (series := [title for title in titles if title.isalpha()]):
        text = f"{series[0]} {text}"
    rest = re.sub(rf"(?i)^{re.escape(document.maker)}[ -](?=[a-z])", "", text) if document.maker else text
    text = rest if not text.endswith(f"-{rest}") or document.printed(rest) else text
    if others:
        return text, f'Its pump may be "{text}" or "{others[0].text}".'
    weak = best.points < name_weights.SURE_NAME or (best.confidence < weights.SURE_TEXT and not borne_out(best))
    if not _has_figures(text) and borne_out(best) < name_weights.FITS_LABELS:
        words = [name.text for name in scored if not _has_figures(name.text) and name.text != document.maker]
        may_be_logo = best.confidence < 1 or not all(starts(w, text) or starts(text, w) for w in words)
        weak = (may_be_logo or not any(map(_is_sizable, labels))) if labels else " " not in text
    return text, f'It is not sure that "{text}" is the name of its pump.' if weak else ""


def _has_figures(name: str) -> bool:
    return any(map(str.isdigit, name))


def _completed(key: CurveKey, series: str, document: DocumentFacts) -> str:
    """A curve's name under a heading, as the document prints it. A count of stages may be the end of such a name."""
    name = full_name(key.name, series)
    if not key.name and key.stages:
        return document.printed(f"{name} {key.stages:g}") or document.printed(f"{name} {key.stages:02g}") or name
    return document.printed(name) or name if key.name and name != key.name else name


def _hold_against_rated(head: Trace, facts: Mapping[str, str]) -> None:
    if "flow" in facts and "head" in facts:
        errors = physics.head_errors(head.points, (np.array([float(facts["flow"])]), np.array([float(facts["head"])])))
        if not len(errors) or errors[0] > weights.RATED_CONTRADICTS:
            head.doubts.append("It misses the rated flow and head that the document gives. Check the axes and units.")
        else:
            head.support.append("It passes near the rated flow and head.")


def _doubt_the_unnamed(pages: Sequence[Page], document: DocumentFacts) -> None:
    """Doubt the curves that are named after the file, unless the document has only one pump."""
    heads = [t for page in pages for t in page.traces if t.quantity == "head" and not t.serves and not t.refusal]
    unnamed = [
        head for head in heads if head.key.name.startswith(document.file) and not document.printed(head.key.name)
    ]
    if len({head.key.name for head in heads}) > 1 or document.is_catalog:
        for head in unnamed:
            head.doubts.append("No name is printed for its pump, and the document has others. Give --set model=NAME.")


def _tell_frequencies_apart(pages: Sequence[Page]) -> None:
    """A pump that is drawn for 50 and for 60 Hz, with no speeds to tell the two apart, gives a model for each."""
    named: dict[CurveKey, list[Trace]] = {}
    for trace in (t for page in pages for t in page.traces if not t.serves and "frequency" in t.facts):
        named.setdefault(dataclasses.replace(trace.key, diameter=None), []).append(trace)
    for key, traces in named.items():
        if len({trace.facts["frequency"] for trace in traces}) > 1 and not key.speed:
            for trace in traces:
                trace.key = trace.key.named(f"{key.name} {trace.facts['frequency']}")


def _settle_second_charts(pages: Sequence[Page]) -> None:
    """A chart without labels under another's heading shows no second pump: it is a small copy, or a detail."""
    charts = [(page, chart) for page in pages for chart in page.charts if chart.of("head")]
    for page, chart in charts:
        heads = chart.of("head")
        if any(head.labels for head in heads):
            continue
        for where, other in charts:
            theirs = [h for h in other.of("head") if starts(h.key.name, heads[0].key.name) and other is not chart]
            theirs = [head for head in theirs if head.key.speed == heads[0].key.speed]
            share = chart.plots[0].box.width / page.view.width / (other.plots[0].box.width / where.view.width)
            copies = (physics.head_errors(one.points, heads[0].points) for one in theirs)
            if share < weights.SMALL_COPY and any(len(e) and e.max() < weights.TABLE_CONTRADICTS for e in copies):
                for trace in chart.traces:
                    trace.leave_out(f"Page {where.number} already gave this curve.", foreign=True)
                chart.lost = []
                break
            if where is page and len(heads) == 1 and any(head.labels for head in theirs):
                heads[0].doubts.append("It has no name of its own, and another chart of the page has the same heading.")


def _key_of(facts: Mapping[str, str], settings: Settings) -> CurveKey:
    diameter, speed, stages = (facts.get(name, "") for name in ("diameter", "speed", "stages"))
    return CurveKey(
        "",
        diameter_of(diameter, settings.unit("diameter_unit")) if diameter else None,
        speed_of(speed) if speed else None,
        float(stages) if stages.isdecimal() else None,
    )


def _overridden(facts: Mapping[str, str], settings: Settings) -> list[str]:
    """A note for each figure of the heading that a setting replaces with another."""
    printed, given = (dataclasses.asdict(_key_of(each, settings)) for each in (facts, settings.values))
    return [
        f'The page gives the {name} as "{facts[name]}", but "{settings.get(name)}" was set and is used.'
        for name in ("speed", "diameter")
        if printed[name] and given[name] and abs(printed[name] / given[name] - 1) > _SAME_FIGURE
    ]


def _is_longer(label: str, heading: str) -> bool:
    """A lone curve is the heading's pump, whatever note stands beside it, unless that is a name of its series."""
    alike = compact(label).startswith(compact(heading)[: weights.SERIES_START]) and not starts(heading, label)
    return label.startswith("-") or (_stands_alone(label) and alike)


def full_name(label: str, heading: str) -> str:
    """A label is the model's name if it can stand alone. Else it follows the heading's, from where they overlap.

    >>> full_name("SUPRA 25", "SUPRA"), full_name("120 V", "SCB 10-120"), full_name("-3", "CR 10")
    ('SUPRA 25', 'SCB 10-120 120 V', 'CR 10-3')
    >>> full_name("25WS75", "25WS"), full_name("50-160/92", "ESX 50-160"), full_name("50-200/75", "ESX 50-160")
    ('25WS75', 'ESX 50-160/92', 'ESX 50-200/75')
    >>> full_name("8QN-CIA", "6QN"), full_name("3Q 32-125", "Acme 3"), full_name("6QN A", "6QN")
    ('8QN-CIA', '3Q 32-125', '6QN A')
    """
    if not label or (not heading and re.fullmatch(r"(?i)(pump|head|h-q|q-h)? ?(curve)?", label)):
        return heading
    if not heading or _stands_alone(label) or label in listed(heading) or starts(label, heading):
        return label
    heading = first_listed(heading).rstrip("/")
    if label.endswith("°"):  # the sign of a blade angle is no hyphen
        return f"{heading} {label}"
    first = None if _SETTING.search(label) else re.match(r"\d+(?=[-/x]\d)|\d{2,}(?=[A-Z/-])", label)
    if first and (overlap := re.search(rf"(?<![\d.,]){first[0]}(?!\d)", heading)):
        return heading[: overlap.start()] + label
    if _is_sizable(label) and re.search(r"\d[-/x]\d", label) and re.search(r"\d[-/x]\d", heading):
        return re.sub(r"[\d.]+[-/x]\d.*", "", heading) + label  # another size of the heading's series
    return heading + ("" if label[0] in "-/" else " ") + label


def _is_sizable(label: str) -> bool:
    """Whether a label is more than the end of a name."""
    return len(label) > _MAX_ENDING and label[0] not in "-/"


def _stands_alone(label: str) -> bool:
    """A name starts with letters and has a code, or has letters between its figures, as "4SD3/12" does."""
    coded = re.search(r"\d|[A-Z]{2}", label) and not re.match(
        r"(?i)curv|speed|stu|series? ?\d$|test|[ad]c ?\d+ ?v$", label
    )
    return bool(len(label) > _MAX_PART and coded and _STARTS_NAME.match(label))
