"""What a buyer must know before trusting a pump's figures: failures, warnings, estimates and unknowns."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from ...core.text import Text, sentences
from ...selector.results import Curve, Pump
from ..labels import CHECKS, MODELLED
from ..layout import Block, Paragraph
from .pump import nearest_trims, with_commas

WARNINGS_IN_FULL = 3
"""The pumps of a list whose warnings are spelt out. Those of the rest are only named."""
FAR_OVERSIZE = 1.1
"""Beyond this multiple of the largest impeller the pump is plainly too small, which the duty check says already."""
_UNVERIFIED = Text(
    "? marks a pump that lacks data for a check that matters here. It ranks after those that were checked."
)


def check_names(pump: Pump, status: str) -> Text:
    """The checks that have this status, as a list in words."""
    return with_commas(*(CHECKS.get(name, name) for name, check in pump.checks.items() if check.status == status))


def check_messages(pump: Pump, status: str) -> list[str]:
    return [check.message for check in pump.checks.values() if check.status == status]


def reasons(pump: Pump) -> Text:
    """Say why a pump fails."""
    failed = {name: check for name, check in pump.checks.items() if check.status == "fail"}
    trim = failed.get("trim")
    if "duty" in failed and trim and trim.value and trim.max and trim.value > FAR_OVERSIZE * trim.max:
        del failed["trim"]
    return sentences(*(check.message for check in failed.values()))


def findings(pump: Pump | Curve) -> list[Text]:
    return [Text("Audit {severity} ({code}): {message}", **finding.to_dict()) for finding in pump.findings]


def unverified(pump: Pump) -> list[Text]:
    names = with_commas(*(CHECKS[name] for name in pump.unverified))
    remark = Text("The catalog lacks data for a check that matters here: {names}. Ask the maker.", names=names)
    return [remark] if names else []


def unchecked(pump: Pump) -> list[Text]:
    """Name the unknown checks other than those of `unverified`."""
    unknown = (name for name, check in pump.checks.items() if check.status == "unknown")
    names = with_commas(*(CHECKS[name] for name in unknown if name not in pump.unverified))
    return [Text("Not checked, for lack of data: {names}.", names=names)] if names else []


def estimates(pump: Pump) -> tuple[str, ...]:
    """The pump's estimates. A modelled pump's first is left out, since it says no more than the star does."""
    return pump.estimates[pump.origin == "modelled" :]


def marks_legend(pumps: Sequence[Pump], more: str | None = None) -> Iterator[Block]:
    if any(pump.origin == "modelled" for pump in pumps):
        yield Paragraph(sentences("*", MODELLED, more))
    if any(pump.unverified for pump in pumps):
        yield Paragraph(_UNVERIFIED)


def list_remarks(pumps: Sequence[Pump], named: Callable[[list[int]], str]) -> Iterator[Block]:
    """Give each remark once, warnings first. `named` makes a label from the indexes of the pumps concerned."""
    warnings: dict[str, list[int]] = defaultdict(list)
    notes: dict[str, list[int]] = defaultdict(list)
    for at, pump in enumerate(pumps):
        warned = check_messages(pump, "warn")
        if warned and at >= WARNINGS_IN_FULL:
            warned = [Text("Warnings on {names}.", names=check_names(pump, "warn"))]
        for text in (*findings(pump), *unverified(pump), *warned):
            warnings[text].append(at)
        for text in (*nearest_trims(pump), *estimates(pump), *unchecked(pump)):
            notes[text].append(at)
    for about in (warnings, notes):
        for text, indexes in about.items():
            remark = Text("{pumps}: {text}", pumps=named(indexes), text=text)
            yield Paragraph(remark, "warning" if about is warnings else "item")
