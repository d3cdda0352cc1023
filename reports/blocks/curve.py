"""A pump's curve as a table."""

from collections.abc import Iterable, Iterator

from ...core.text import Text, sentences
from ...selector.results import Curve, CurvePoint
from ..layout import Block, Column, Paragraph, Table, warning_blocks
from .pump import build_phrase, title, with_commas
from .remarks import findings

NOT_PUBLISHED = Text('"-" is not published at that flow; nothing is extrapolated.')


def points_table(points: Iterable[CurvePoint]) -> Table:
    columns = [Column(Text("Flow"), "flow"), Column(Text("Head"), "head"), Column(Text("Efficiency"), "efficiency")]
    columns += [Column(Text("Shaft power"), "power"), Column(Text("NPSHr"), "head")]
    return Table(columns, [(p.flow_m3_s, p.head_m, p.efficiency, p.shaft_power_w, p.npshr_m) for p in points])


def curve_table(curve: Curve) -> Table:
    columns = [Column("flow", "flow"), Column("head", "head"), Column("efficiency", "efficiency")]
    columns += [Column("shaft_power", "power"), Column("npshr", "head"), Column("origin"), Column("notes")]
    notes = sentences(*curve.estimates, *findings(curve))
    return Table(columns, [[*row, curve.origin, notes] for row in points_table(curve.points).rows])


def curve_blocks(curve: Curve) -> Iterator[Block]:
    yield Paragraph(with_commas(title(curve), build_phrase(curve), Text("on cold water")), "heading")
    yield (table := points_table(curve.points))
    if curve.bep_flow_m3_s:
        yield Paragraph(Text("Best efficiency at {flow:flow}.", flow=curve.bep_flow_m3_s))
    if any(None in row for row in table.rows):
        yield Paragraph(NOT_PUBLISHED)
    yield from warning_blocks((*curve.estimates, *findings(curve)))
