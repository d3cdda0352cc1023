"""The best pumps of a selection, side by side."""

from collections.abc import Iterator, Sequence

from ...core.errors import InputError
from ...core.text import Text, sentences
from ...hydraulics.summary import system
from ...selector.results import Pump, Selection
from ..blocks.duty import count_note, duty_phrase
from ..blocks.pump import title
from ..blocks.system import system_curve_table
from ..charts.content import MOST_COMPARED, compared, numbers_of
from ..labels import CHECKS, STATUSES
from ..layout import Block, Cell, Column, Paragraph, Row, Table, facts, quantity
from . import details
from .checks import remark_rows
from .outline import Conclusion, Outline, Section
from .pictures import chart_picture
from .specification import cost_rows, project_groups, pump_rows

CHART = (7.1, 7.0)


def comparison_outline(selection: Selection, chosen: Sequence[int] | None = None) -> Outline:
    """Outline a comparison of the best candidates, or of those at the indexes `chosen`, which keep their ranks."""
    pumps, report, ranks = compared(selection), system(selection.project), None
    if chosen:
        if len(chosen) > MOST_COMPARED or not set(chosen) <= set(range(len(selection.candidates))):
            raise InputError("chosen", f"these are not all candidates. Choose up to {MOST_COMPARED} of those listed.")
        pumps, ranks = tuple(selection.candidates[at] for at in chosen), [at + 1 for at in chosen]
    sections = [Section(Text("Side by side"), [comparison_table(pumps, ranks)])] if pumps else []
    sections += remarks(pumps, ranks)
    sections.append(Section(Text("Curves"), [], chart_picture(pumps or selection, CHART, ranks)))
    sections += [*details.ranking(Text("Ranking"), selection), *(details.provenance(pumps) if pumps else ())]
    none = Text("No pump passes. Those shown come closest, and FAIL.") if pumps else Text("No pump passes")
    curves = [details.workbook_curve(pump) for pump in pumps]
    return Outline(
        project=selection.project,
        kind=Text("Pump selection"),
        title=Text("Pump comparison"),
        subtitle=duty_phrase(selection.duty),
        verdict=None if selection.candidates else Conclusion("fail", none, facts([])),
        groups=project_groups(selection.project, selection.duty),
        warnings=(*count_note(selection.project), *selection.warnings),
        sections=sections,
        curves=[*curves, (Text("System curve"), system_curve_table(report))],
    )


def comparison_table(
    pumps: Sequence[Pump], ranks: Sequence[int] | None = None, first: Sequence[dict[Text, list[Row]]] = ()
) -> Table:
    """A column for each pump. A row whose other cells are all "" is the heading of the rows below it.

    `first` holds further groups of rows for each pump, to stand above its own.
    """
    groups = [_rows(pump, [name for each in pumps for name in each.checks]) for pump in pumps]
    if first:
        groups = [above | own for above, own in zip(first, groups, strict=True)]
    rows: list[list[Cell]] = []
    for heading in groups[0]:
        across = zip(*(each[heading] for each in groups), strict=True)
        filled: list[list[Cell]] = [
            [cells[0][0], *(value or None for _, value in cells)]
            for cells in across
            if any(value for _, value in cells)
        ]
        rows += [[heading, *[""] * len(pumps)], *filled] if filled else []
    names = (sentences(number, title(pump)) for number, pump in zip(numbers_of(pumps, ranks), pumps, strict=True))
    return Table([Column("", whole=True), *map(Column, names)], rows)


def _rows(pump: Pump, checks: Sequence[str]) -> dict[Text, list[Row]]:
    groups = pump_rows(pump)
    basis = Text("with estimates") if pump.estimates else Text("as published")
    groups[Text("Performance")][:0] = [
        (Text("Figures"), Text("modelled") if pump.origin == "modelled" else basis),
        (Text("Total flow"), quantity(pump.flow_m3_s, "flow")),
        (Text("Head"), quantity(pump.head_m, "head")),
        (Text("Efficiency"), quantity(pump.efficiency, "efficiency")),
        (Text("Shaft power of one pump"), quantity(pump.shaft_power_w, "power")),
        (Text("NPSHr"), quantity(pump.npshr_m, "head")),
    ]
    groups[Text("Coupling")][1:] = []
    statuses: list[Row] = [
        (CHECKS.get(name, name), STATUSES[pump.checks[name].status] if name in pump.checks else None)
        for name in dict.fromkeys(checks)
    ]
    return groups | {Text("Energy and cost (estimated)"): cost_rows(pump), Text("Checks"): statuses}


def remarks(pumps: Sequence[Pump], ranks: Sequence[int] | None = None) -> Iterator[Section]:
    blocks: list[Block] = []
    for number, pump in zip(numbers_of(pumps, ranks), pumps, strict=True):
        if (lines := facts(remark_rows(pump))).rows:
            blocks += [Paragraph(sentences(number, title(pump)), "heading"), lines]
    if blocks:
        yield Section(Text("Warnings, estimates and unknowns"), blocks)
