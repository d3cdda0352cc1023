"""The report of `pipeline size`: each size with its pump and its yearly cost."""

from collections.abc import Iterator

from ...core.text import Text
from ...pipeline.size import SizeRow, SizeStudy
from ..layout import Block, Cell, Column, Paragraph, Table, warning_blocks
from .pump import name_with_marks, with_commas
from .remarks import list_remarks, marks_legend


def size_blocks(study: SizeStudy) -> Iterator[Block]:
    yield Paragraph(Text("Sizes of {pipe}, {length:length} long", pipe=study.pipe, length=study.length_m), "heading")
    columns = [Column(Text("Size")), Column(Text("Bore"), "diameter"), Column(Text("Velocity"), "velocity")]
    columns += [Column(Text("Head"), "head"), Column(Text("Best pump")), Column(Text("MWh a year")), Column("")]
    yield Table(columns, [_size_cells(row) for row in study.sizes])
    served = [(size_label(row), row.pump) for row in study.sizes if row.pump]
    pumps = [pump for _, pump in served]
    yield from marks_legend(pumps)
    yield from list_remarks(pumps, lambda indexes: with_commas(*(served[at][0] for at in indexes)))
    if any(row.pipe_cost is not None or row.energy_cost is not None for row in study.sizes):
        yield from _costs(study)
    yield from warning_blocks(study.warnings)


def _size_cells(row: SizeRow) -> list[Cell]:
    pump = name_with_marks(row.pump) if row.pump else "-"
    megawatt_hours = row.energy_kwh_per_year and row.energy_kwh_per_year / 1000
    return [row.size or "-", row.diameter_m, row.velocity_m_s, row.head_m, pump, megawatt_hours, _remark(row)]


def _costs(study: SizeStudy) -> Iterator[Block]:
    cost = study.project.cost
    assert cost is not None
    title = Text("Cost a year, over {years:g} years at {rate:percent}", years=cost.years, rate=cost.discount_rate)
    yield Paragraph(title, "heading")
    titles = (Text("Size"), Text("Pipe"), Text("Pumps"), Text("Energy"), Text("Total"), "")
    rows = [
        (size_label(row), row.pipe_cost, row.pump_cost, row.energy_cost, row.yearly_cost, _remark(row))
        for row in study.sizes
    ]
    yield Table([Column(title) for title in titles], rows)


def size_label(row: SizeRow) -> str:
    return row.size or Text("{bore:diameter}", bore=row.diameter_m)


def _remark(row: SizeRow) -> str:
    if row.optimum:
        return Text("optimum, as now") if row.current else Text("optimum")
    if not row.allowed:
        return Text("velocity limit, as now") if row.current else Text("velocity limit")
    return Text("as now") if row.current else ""


def size_table(study: SizeStudy) -> Table:
    columns = [Column("size"), Column("diameter", "diameter"), Column("velocity", "velocity"), Column("head", "head")]
    names = ("pump", "origin", "energy_kwh_per_year", "pipe_cost", "pump_cost", "energy_cost", "yearly_cost", "notes")
    rows = [
        (
            *(row.size or "", row.diameter_m, row.velocity_m_s, row.head_m),
            *((row.pump.name, row.pump.origin) if row.pump else ("", "")),
            *(row.energy_kwh_per_year, row.pipe_cost, row.pump_cost, row.energy_cost, row.yearly_cost, _remark(row)),
        )
        for row in study.sizes
    ]
    return Table([*columns, *map(Column, names)], rows)
