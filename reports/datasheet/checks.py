"""A pump's checks: the verdict that opens its datasheet, and the table behind it."""

from collections.abc import Iterator, Sequence

from ...core.display import Units, display_unit, figure
from ...core.text import Text, sentences
from ...selector.describing.margins import margin
from ...selector.results import Check, Pump
from ..blocks.pump import title
from ..blocks.remarks import check_messages, check_names, findings, unchecked, unverified
from ..labels import CHECKS, STATUSES
from ..layout import Column, Row, Table, facts, optional
from .outline import Conclusion, Tone

_AUDIT, _ESTIMATED = Text("Audit"), Text("Estimated")
_WORST_FIRST: tuple[str, ...] = (STATUSES["fail"], STATUSES["warn"], _AUDIT, STATUSES["unknown"], _ESTIMATED)


def verdict(pumps: Sequence[Pump], more: Sequence[Row] = ()) -> Conclusion:
    """The conclusion on pumps that run together. `more` are the remarks of the pipeline's studies."""
    statuses = [check.status for pump in pumps for check in pump.checks.values()]
    rows = [
        (label, Text("{pump}: {text}", pump=title(pump), text=text) if len(pumps) > 1 else text)
        for pump in pumps
        for label, text in remark_rows(pump)
    ]
    lines = facts(sorted([*rows, *more], key=lambda row: _WORST_FIRST.index(row[0])))
    if "fail" in statuses:
        if len(pumps) > 1:
            return Conclusion("fail", Text("These pumps FAIL. Do not order them for this duty."), lines)
        names = check_names(pumps[0], "fail")
        return Conclusion("fail", Text("This pump FAILS: {names}. Do not order it for this duty.", names=names), lines)
    if any(label == STATUSES["fail"] for label, _ in more):
        return Conclusion("fail", Text("No check of the pump fails, but its pipeline FAILS."), lines)
    count = Text("{passed} of {count} checks pass and none fails.", passed=statuses.count("pass"), count=len(statuses))
    if any(pump.origin == "modelled" for pump in pumps):
        return Conclusion("warn", sentences(Text("A modelled pump, which cannot be ordered."), count), lines)
    doubted = "warn" in statuses or more or any(pump.findings or pump.unverified for pump in pumps)
    tone: Tone = "warn" if doubted else "unknown" if "unknown" in statuses else "pass"
    return Conclusion(tone, count, lines)


def remark_rows(pump: Pump) -> Iterator[tuple[str, str]]:
    """Everything that a buyer must know before trusting the figures, worst first."""
    for status in ("fail", "warn"):
        yield from ((STATUSES[status], message) for message in check_messages(pump, status))
    yield from ((STATUSES["warn"], note) for note in unverified(pump))
    yield from ((_AUDIT, finding) for finding in findings(pump))
    yield from ((STATUSES["unknown"], note) for note in unchecked(pump))
    if pump.estimates:
        yield _ESTIMATED, sentences(*pump.estimates)


def margins_table(pump: Pump, units: Units) -> Table:
    titles = (Text("Check"), Text("Status"), Text("Value"), Text("Min."), Text("Max."), Text("Margin"))
    rows = [
        (
            CHECKS.get(name, name),
            STATUSES[check.status],
            *(optional(value, check.kind or _plain_format(value)) for value in (check.value, check.min, check.max)),
            _margin(check, units),
            check.message,
        )
        for name, check in pump.checks.items()
    ]
    return Table([*(Column(title, whole=True) for title in titles), Column(Text("Explanation"))], rows)


def _plain_format(value: float | None) -> str:
    """Three digits of a figure with no unit, and never an exponent for a large one."""
    return ".0f" if abs(value or 0) >= 100 else ".3g"


def _margin(check: Check, units: Units) -> Text | None:
    gap = margin(check)
    if gap is None or not check.kind:
        return optional(gap, _plain_format(gap))
    unit = display_unit(check.kind, units)
    last_digit = 10.0 ** -len(figure(check.value, check.kind, units).partition(".")[2])
    if check.status != "fail" and abs(gap / unit.factor) < last_digit / 2:
        gap = 0.0
    # Showing a temperature takes the unit's offset off, which a difference of temperatures does not have.
    return optional(gap + unit.offset, "size" if check.kind == "diameter" else check.kind)
