"""A pump's curve as a table."""

from collections.abc import Iterator, Sequence

from ...core.text import Text, sentences
from ...selector.results import Curve, CurvePoint
from ..layout import Block, Column, Paragraph, Table, warning_blocks
from .pump import build_phrase, nearest_trims, title, with_commas
from .remarks import findings

NOT_PUBLISHED = Text('"-" is not published at that flow; nothing is extrapolated.')


def points_table(points: Sequence[CurvePoint]) -> Table:
    """Input power and overall efficiency have columns only for a pump that has them."""
    columns = [Column(Text("Flow"), "flow"), Column(Text("Head"), "head"), Column(Text("Efficiency"), "efficiency")]
    columns += [Column(Text("Shaft power"), "power"), Column(Text("NPSHr"), "head")]
    if any(p.input_power_w is not None or p.overall_efficiency is not None for p in points):
        columns += [Column(Text("Input power"), "power"), Column(Text("Overall efficiency"), "efficiency")]
    return Table(columns, [_figures(point)[: len(columns)] for point in points])


def _figures(p: CurvePoint) -> tuple[float | None, ...]:
    return p.flow_m3_s, p.head_m, p.efficiency, p.shaft_power_w, p.npshr_m, p.input_power_w, p.overall_efficiency


def curve_table(curve: Curve) -> Table:
    columns = [Column("flow", "flow"), Column("head", "head"), Column("efficiency", "efficiency")]
    columns += [Column("shaft_power", "power"), Column("npshr", "head"), Column("origin"), Column("notes")]
    columns += [Column("input_power", "power"), Column("overall_efficiency", "efficiency")]
    notes = sentences(*curve.estimates, *findings(curve))
    return Table(columns, [[*row[:5], curve.origin, notes, *row[5:]] for row in map(_figures, curve.points)])


def curve_blocks(curve: Curve) -> Iterator[Block]:
    yield Paragraph(with_commas(title(curve), build_phrase(curve), Text("on cold water")), "heading")
    yield (table := points_table(curve.points))
    if curve.bep_flow_m3_s:
        yield Paragraph(Text("Best efficiency at {flow:flow}.", flow=curve.bep_flow_m3_s))
    yield from map(Paragraph, nearest_trims(curve))
    if any(None in row for row in table.rows):
        yield Paragraph(NOT_PUBLISHED)
    yield from warning_blocks((*curve.estimates, *findings(curve)))
