"""The report of `system`: the duty, the loss in each pipe and the system curve."""

from collections.abc import Iterator, Sequence

from ...core.text import Text
from ...hydraulics.summary import SystemReport
from ...hydraulics.system.control_valve import ValveSetting
from ..layout import UNKNOWN, Block, Column, Paragraph, Row, Table, facts, quantity, warning_blocks
from .duty import count_note, heat_load, rated_point

GRADE_LINE_LEGEND = Text(
    "The height of the grade line above the pipe is the pressure head in it. "
    "The pipe is drawn straight between the points that the project gives."
)


def system_blocks(report: SystemReport) -> Iterator[Block]:
    if report.project.name:
        yield Paragraph(report.project.name, "heading")
    yield facts(_facts(report))
    yield from map(Paragraph, count_note(report.project))
    if report.pipes or report.equipment:
        yield Paragraph(Text("Losses at the duty flow"), "heading")
    if report.pipes:
        yield pipe_table(report)
    if report.equipment:
        yield equipment_table(report)
    if report.control_valve:
        yield valve_table([report.control_valve])
    yield Paragraph(Text("System curve"), "heading")
    yield system_curve_table(report)
    yield from warning_blocks(report.warnings)


def system_table(report: SystemReport) -> Table:
    columns = [Column("flow", "flow"), Column("head", "head"), Column("npsha", "head"), Column("min_head", "head")]
    return Table(columns, [(point.flow_m3_s, point.head_m, point.npsha_m, point.min_head_m) for point in report.curve])


def system_curve_table(report: SystemReport) -> Table:
    ranged = any(point.min_head_m != point.head_m for point in report.curve)
    columns = [Column(Text("Flow"), "flow"), Column(Text("Head"), "head"), Column(Text("NPSHa"), "head")]
    rows = [row[: 3 + ranged] for row in system_table(report).rows]
    return Table([*columns, Column(Text("Lowest head"), "head")] if ranged else columns, rows)


def pipe_table(report: SystemReport) -> Table:
    columns = [
        Column(Text("Pipe")),
        Column(Text("Length"), "length"),
        Column(Text("Bore"), "diameter"),
        Column(Text("Velocity"), "velocity"),
        Column("f"),
        Column("K"),
        Column(Text("Friction"), "head"),
        Column(Text("Fittings"), "head"),
        Column(Text("Loss"), "head"),
    ]
    rows = [
        (
            Text("{pipe}, per pump", pipe=pipe.name) if pipe.per_pump else pipe.name,
            pipe.length_m,
            pipe.diameter_m,
            pipe.velocity_m_s,
            pipe.friction_factor and round(pipe.friction_factor, 4),
            round(pipe.k, 2),
            pipe.friction_loss_m,
            pipe.fittings_loss_m,
            pipe.loss_m,
        )
        for pipe in report.pipes
    ]
    return Table(columns, rows)


def equipment_table(report: SystemReport) -> Table:
    columns = [Column(Text("Equipment")), Column(Text("Flow"), "flow")]
    columns += [Column(Text("Pressure drop"), "pressure"), Column(Text("Loss"), "head")]
    names = [Text("{pipe}, per pump", pipe=item.name) if item.per_pump else item.name for item in report.equipment]
    rows = zip(names, report.equipment, strict=True)
    return Table(columns, [(name, item.flow_m3_s, item.loss_pa, item.loss_m) for name, item in rows])


def valve_table(settings: Sequence[ValveSetting]) -> Table:
    """The control valve at the duty, and then at any loads."""
    columns = [Column(Text("Control valve")), Column(Text("Flow"), "flow"), Column(Text("Loss"), "head")]
    columns += [Column("Kv"), Column("Cv"), Column(Text("Choked"))]
    choked = {True: Text("yes"), False: Text("no"), None: UNKNOWN}
    rows = [
        (Text("Load") if at else Text("Duty"), each.flow_m3_s, each.loss_m, each.kv, each.cv, choked[each.choked])
        for at, each in enumerate(settings)
    ]
    return Table(columns, rows)


def _facts(report: SystemReport) -> Iterator[Row]:
    duty, liquid = report.duty, report.project.liquid
    yield Text("Flow"), quantity(duty.flow_m3_s, "flow")
    yield Text("Heat load"), heat_load(report.project)
    yield Text("Head"), Text("{head:head}, of which {static:head} static", head=duty.head_m, static=duty.static_head_m)
    if duty.min_head_m != duty.head_m:
        yield Text("Lowest head"), quantity(duty.min_head_m, "head")
    yield Text("Rated point"), rated_point(duty)
    yield Text("NPSHa"), _npsha_sentence(report)
    yield (
        Text("Liquid"),
        Text(
            "{name} at {temperature:temperature}: {density:density}, {viscosity:viscosity}, "
            "vapour pressure {vapor:pressure}",
            name=liquid.name,
            temperature=liquid.temperature,
            density=liquid.density,
            viscosity=liquid.viscosity,
            vapor=liquid.vapor_pressure,
        ),
    )


def _npsha_sentence(report: SystemReport) -> Text:
    npsha, balance = report.duty.npsha_m, report.npsh
    if npsha is None and report.project.loop:
        return Text("not known: give loop.pressure")
    if npsha is None:
        return Text("not known: give suction.level or duty.npsha")
    if balance is None:
        return quantity(npsha, "head")
    return Text(
        "{npsha:head} = surface {surface:head} − vapour {vapor:head} {sign} level {level:head} − losses {loss:head}",
        npsha=npsha,
        surface=balance.surface_m,
        vapor=balance.vapor_m,
        sign="−" if balance.level_m < 0 else "+",
        level=abs(balance.level_m),
        loss=balance.loss_m,
    )
