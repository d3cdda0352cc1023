"""A selection as a ranked table, with what a buyer must know beside it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from ...catalog.pump_types import WELL_TYPES
from ...core.text import Text, sentences
from ...selector.results import Pump, Selection
from ..layout import Block, Cell, Column, Paragraph, Table, facts, optional, warning_blocks
from .duty import duty_blocks
from .pump import (
    arrangement,
    build_phrase,
    motor_phrase,
    name_with_marks,
    point_phrase,
    tank_phrase,
    title,
    with_commas,
)
from .pump_row import PUMP_COLUMNS, pump_cells
from .remarks import check_messages, list_remarks, marks_legend, reasons, unverified
from .well import bill_table, loads_facts

NEAR_MISSES = 4
OFF_DUTY = 0.005
"""The list has a column of flows only if some pump misses the duty flow by more than this fraction."""
RANK = Column("#")
"""The first column of each table that has a row for every candidate."""

ON_THE_COMMAND_LINE = Text("`pumpsel catalog collections` lists real ones to add.")
ON_THE_PAGE = Text("Add real ones from the open collections, under Import.")
_ORDERS = {
    "energy": Text("least energy first"),
    "cost": Text("least life-cycle cost first"),
    "npsh": Text("least NPSHr first"),
    "bep": Text("nearest to best efficiency first"),
    "motor": Text("smallest motor first"),
}


def selection_blocks(selection: Selection) -> Iterator[Block]:
    yield from duty_blocks(selection)
    yield from ranking_blocks(selection)
    yield from assembly_blocks(selection)
    yield from miss_blocks(selection)
    yield from mention_blocks(selection)


def mention_blocks(selection: Selection, where: str = ON_THE_COMMAND_LINE) -> Iterator[Block]:
    """Point to the collections where no published pump is ranked, or comes near when none passes."""
    offered = selection.candidates or [pump for pump in selection.rejected if pump.near]
    if all(pump.origin != "published" for pump in offered):
        yield Paragraph(sentences(Text("No published pump is in the ranking."), where))


def ranking_blocks(selection: Selection) -> Iterator[Block]:
    pumps = selection.candidates
    if not pumps:
        if selection.searched == 1:
            yield Paragraph(Text("The only model that was searched does not pass."), "heading")
        elif selection.searched:
            yield Paragraph(Text("None of the {searched} models passes.", searched=selection.searched), "heading")
        yield from _suggestion_blocks(selection)
        return
    count = Text(
        "{passed} of {searched} models pass, {order}",
        passed=selection.passed,
        searched=selection.searched,
        order=_ORDERS[selection.rank_by],
    )
    yield Paragraph(count, "heading")
    yield _ranking_table(selection)
    if selection.rank_by in ("energy", "cost") and sum(pump.input_power_w is None for pump in pumps) > 1:
        yield Paragraph(Text("Pumps with no power data are in order of nearness to the duty flow."))
    if any(pump.overall_efficiency for pump in pumps):
        yield Paragraph(Text("Input is what one pump draws from the mains, by the maker's curves of pump and motor."))
    if any(pump.cost for pump in pumps):
        yield _cost_table(pumps)
    if any(pump.parallel > 1 or pump.series > 1 for pump in pumps):
        yield Paragraph(Text("Par. and Ser. count the pumps in parallel and in series. Power and motor are per pump."))
    if not selection.project.site.frequency and any(pump.frequency_hz for pump in pumps):
        yield Paragraph(Text("Mains is the supply that the pump needs. Give site.frequency to select for yours."))
    if len({pump.type in WELL_TYPES for pump in pumps}) > 1 and not (selection.project.well or selection.project.sump):
        yield Paragraph(Text("With no [well] or [sump], well pumps rank after the others."))
    if len({pump.type for pump in pumps}) > 1 and (well := selection.project.well) and well.suits_submersible:
        yield Paragraph(Text("In a well this narrow or deep, lineshaft pumps rank after submersibles."))
    if pumps[0].standby:
        yield Paragraph(Text("Buy {count} more for standby. Any prices include that.", count=pumps[0].standby))
    if tank := pumps[0].pressure_tank:
        yield Paragraph(Text("Pressure tank for #1: {tank}.", tank=tank_phrase(tank)))
    mixed = pumps[0].origin != pumps[-1].origin
    yield from marks_legend(pumps, Text("They rank after published pumps.") if mixed else None)
    yield from list_remarks(pumps, lambda indexes: _ranks([at + 1 for at in indexes]))


def _suggestion_blocks(selection: Selection) -> Iterator[Block]:
    if (pump := selection.suggestion) is None:
        return
    advice = Text(
        "Suggestion: {count} in parallel would pass. Set pumps.parallel to {count} to rank them.", count=pump.parallel
    )
    yield Paragraph(sentences(advice, Text("Each needs a well of its own.") if pump.well else None), "heading")
    yield facts(
        [
            (Text("Pump"), with_commas(title(pump), build_phrase(pump))),
            (Text("Each pump"), point_phrase(pump.pump_flow_m3_s, pump.pump_head_m)),
            (Text("Efficiency"), optional(pump.efficiency, "efficiency")),
            (Text("Motor"), motor_phrase(pump)),
        ]
    )
    yield from warning_blocks([*check_messages(pump, "warn"), *unverified(pump)])


def assembly_blocks(selection: Selection) -> Iterator[Block]:
    """The well assembly of the best pump, if it has one."""
    for pump in selection.candidates[:1]:
        if pump.well:
            yield Paragraph(Text("Assembly of #1, {pump}", pump=title(pump)), "heading")
            yield bill_table(pump, pump.well)
            yield loads_facts(pump, pump.well)


def near_misses(selection: Selection) -> list[Pump]:
    """The rejected pumps to show. Beside pumps that pass, those are only real products that come near."""
    worth = (
        pump for pump in selection.rejected if not selection.candidates or (pump.near and pump.origin == "published")
    )
    return list(worth)[:NEAR_MISSES]


def miss_blocks(selection: Selection) -> Iterator[Block]:
    if pumps := near_misses(selection):
        yield Paragraph(Text("Near misses"), "heading")
    for pump in pumps:
        yield Paragraph(Text("{pump}: {reasons}", pump=miss_name(pump), reasons=reasons(pump)), "item")


def miss_name(pump: Pump) -> Text:
    return with_commas(title(pump), arrangement(pump))


def _ranking_table(selection: Selection) -> Table:
    pumps, duty = selection.candidates, selection.duty
    off_duty = any(abs((pump.flow_m3_s or 0) / duty.flow_m3_s - 1) > OFF_DUTY for pump in pumps)

    def counts(count: Callable[[Pump], int]) -> Callable[[Pump], Cell]:
        several = any(count(pump) > 1 for pump in pumps)
        return lambda pump: count(pump) if several else None

    return _table_by_rank(
        pumps,
        (Column(Text("Par.")), counts(lambda pump: pump.parallel)),
        (Column(Text("Ser.")), counts(lambda pump: pump.series)),
        (Column(Text("Speed"), "speed"), lambda pump: pump.speed_rpm),
        (
            Column(Text("Mains"), "frequency"),
            lambda pump: None if selection.project.site.frequency else pump.frequency_hz,
        ),
        (Column(Text("Impeller"), "diameter"), lambda pump: pump.diameter_m),
        (Column(Text("Label"), whole=True), lambda pump: pump.trim_label),
        (Column("±", "uncertainty"), lambda pump: pump.diameter_uncertainty_m),
        (Column(Text("Stg")), counts(lambda pump: pump.stages)),
        (Column(Text("Flow"), "flow"), lambda pump: pump.flow_m3_s if off_duty else None),
        (Column(Text("Eff."), "efficiency"), lambda pump: pump.efficiency),
        (Column(Text("BEP"), "percent"), lambda pump: pump.bep_fraction),
        (Column(Text("Power"), "power"), lambda pump: pump.shaft_power_w),
        (Column(Text("Input"), "power"), lambda pump: pump.input_power_w if pump.overall_efficiency else None),
        (Column(Text("NPSHr"), "head"), lambda pump: pump.npshr_m),
        (Column(Text("Motor"), whole=True), lambda pump: pump.motor.size if pump.motor else None),
    )


def _cost_table(pumps: Sequence[Pump]) -> Table:
    return _table_by_rank(
        pumps,
        (Column(Text("kWh/year")), lambda pump: pump.cost.energy_kwh_per_year if pump.cost else None),
        (Column(Text("kWh/m³")), lambda pump: pump.cost.energy_kwh_per_m3 if pump.cost else None),
        (Column(Text("Price")), lambda pump: pump.cost.price if pump.cost else None),
        (Column(Text("Life-cycle cost")), lambda pump: pump.cost.life_cycle if pump.cost else None),
    )


def _table_by_rank(pumps: Sequence[Pump], *fields: tuple[Column, Callable[[Pump], Cell]]) -> Table:
    """A table of rank and name, and of those fields that some pump has a value for."""
    kept = [(column, cell) for column, cell in fields if any(cell(pump) is not None for pump in pumps)]
    rows = [[rank, name_with_marks(pump), *(cell(pump) for _, cell in kept)] for rank, pump in enumerate(pumps, 1)]
    return Table([RANK, Column(Text("Pump")), *(column for column, _ in kept)], rows)


def _ranks(ranks: list[int]) -> str:
    """Write ranks as a list, with runs of three or more as ranges.

    >>> _ranks([1, 2, 3, 5, 6])
    '#1-3, 5, 6'
    """
    runs = [[rank for _, rank in run] for _, run in groupby(enumerate(ranks), lambda pair: pair[1] - pair[0])]
    return "#" + ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


def selection_table(selection: Selection) -> Table:
    """The table for CSV: candidates, then near misses, which have no rank."""
    ranked = [[rank, *pump_cells(pump)] for rank, pump in enumerate(selection.candidates, 1)]
    return Table(
        [Column("rank"), *PUMP_COLUMNS], [*ranked, *([None, *pump_cells(pump)] for pump in selection.rejected)]
    )
