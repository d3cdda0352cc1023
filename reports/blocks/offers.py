"""Vendors' offers as a ranked table, with why each one fails or is in doubt."""

from collections.abc import Iterator

from ...core.text import Text
from ...selector.offers import Offer, Offers
from ..labels import STATUSES
from ..layout import Block, Cell, Column, Paragraph, Table, warning_blocks
from .duty import duty_phrase
from .pump import name_with_marks
from .pump_row import PUMP_COLUMNS, pump_cells
from .remarks import check_messages, findings, marks_legend, unchecked, unverified

_ESSENTIAL = ("npsh", "por", "motor")
"""An offer is incomplete if one of these checks cannot be made."""


def offer_blocks(result: Offers) -> Iterator[Block]:
    yield Paragraph(Text("Duty: {duty}", duty=duty_phrase(result.duty)))
    yield from warning_blocks(result.warnings)
    yield Paragraph(offers_outcome(result), "heading")
    columns = [Column("#"), Column(Text("Vendor")), Column(Text("Pump")), Column(Text("Checks"), whole=True)]
    columns += [Column(Text("Flow"), "flow"), Column(Text("Eff."), "efficiency"), Column(Text("Price"))]
    columns += [Column(Text("Weeks")), Column(Text("Life-cycle cost"))][: 1 + bool(result.project.cost)]
    yield Table(columns, [_row(rank, offer)[: len(columns)] for rank, offer in enumerate(result.offers, 1)])
    yield from marks_legend([offer.pump for offer in result.offers], None)
    for rank, offer in enumerate(result.offers, 1):
        pump = offer.pump
        grave = [*check_messages(pump, "fail"), *check_messages(pump, "warn"), *findings(pump), *unverified(pump)]
        deviations = [Text("Deviations: {text}", text=offer.deviations)] if offer.deviations else []
        yield from warning_blocks(Text("#{rank}: {text}", rank=rank, text=text) for text in (*grave, *deviations))
        yield from (Paragraph(Text("#{rank}: {text}", rank=rank, text=text), "item") for text in unchecked(pump))


def offers_outcome(result: Offers) -> Text:
    passed = sum(offer.pump.passes for offer in result.offers)
    order = Text("least life-cycle cost first") if result.rank_by == "cost" else Text("least energy first")
    return Text("{passed} of {count} offers pass, {order}", passed=passed, count=len(result.offers), order=order)


def standing(offer: Offer) -> str:
    """The worst that is known of an offer. One that lacks data which matters is not said to pass."""
    pump = offer.pump
    if not pump.passes:
        return STATUSES["fail"]
    if pump.findings or any(check.status == "warn" for check in pump.checks.values()):
        return STATUSES["warn"]
    incomplete = pump.unverified or any(
        name in _ESSENTIAL and check.status == "unknown" for name, check in pump.checks.items()
    )
    return STATUSES["unknown" if incomplete else "pass"]


def _row(rank: int, offer: Offer) -> list[Cell]:
    pump = offer.pump
    life_cycle = pump.cost.life_cycle if pump.cost else None
    figures = pump.flow_m3_s, pump.efficiency, offer.price, offer.delivery_weeks, life_cycle
    return [rank, offer.vendor, name_with_marks(pump), standing(offer), *figures]


def offers_table(result: Offers) -> Table:
    """The table for CSV."""
    rows: list[list[Cell]] = [
        [rank, offer.vendor, offer.price, offer.delivery_weeks, offer.deviations, *pump_cells(offer.pump)]
        for rank, offer in enumerate(result.offers, 1)
    ]
    return Table([*map(Column, ("rank", "vendor", "price", "delivery_weeks", "deviations")), *PUMP_COLUMNS], rows)
