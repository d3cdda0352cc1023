"""One pump on one system: where it runs, what to order, and every check."""

from collections.abc import Iterable, Iterator

from ...core.text import Text, sentences
from ...selector.results import Assessment, Check, Cost, Pump
from ..labels import CHECKS, STATUSES
from ..layout import Block, Column, Facts, Paragraph, Row, Table, facts, optional, table_of, warning_blocks
from .duty import duty_blocks
from .pump import (
    SAME,
    arrangement,
    build_phrase,
    coupling_phrase,
    has_flow_range,
    lowest_speed,
    motor_phrase,
    nearest_trims,
    no_flow_speed,
    point_name,
    point_phrase,
    real_point,
    tank_phrase,
    title,
    with_commas,
)
from .pump_row import PUMP_COLUMNS, pump_cells
from .remarks import check_names, findings, unverified
from .system import valve_table
from .well import bill_table, loads_facts

_METHODS = {"throttle": Text("Throttled"), "trim": Text("Trimmed and throttled"), "drive": Text("On a drive")}


def assessment_table(assessment: Assessment) -> Table:
    return Table(PUMP_COLUMNS, [pump_cells(pump) for pump in (assessment.pump, *assessment.others)])


def assessment_blocks(assessment: Assessment) -> Iterator[Block]:
    yield from duty_blocks(assessment)
    for pump in (assessment.pump, *assessment.others):
        yield from pump_blocks(pump)
    yield from control_blocks(assessment)


def pump_blocks(pump: Pump) -> Iterator[Block]:
    outcome = Text("no check fails") if pump.passes else Text("FAILS {names}", names=check_names(pump, "fail"))
    yield Paragraph(Text("{pump}: {outcome}", pump=title(pump), outcome=outcome), "heading")
    yield pump_facts(pump)
    yield from detail_blocks(pump)
    yield checks_table(pump.checks.items())
    yield from caution_blocks(pump)


def pump_facts(pump: Pump) -> Facts:
    return facts(_facts(pump))


def detail_blocks(pump: Pump) -> Iterator[Block]:
    """The tables of a well, of pumps in parallel, of a duty profile and of a control valve, as they apply."""
    if pump.well:
        yield bill_table(pump, pump.well)
        yield loads_facts(pump, pump.well)
    if pump.running:
        yield running_table(pump)
    if pump.cost:
        yield profile_table(pump.cost)
    if pump.control_valve:
        yield valve_table(pump.control_valve)


def checks_table(checks: Iterable[tuple[str, Check]]) -> Table:
    columns = [Column(Text("Check"), whole=True), Column(Text("Status"), whole=True), Column("")]
    return Table(columns, [(CHECKS.get(name, name), STATUSES[check.status], check.message) for name, check in checks])


def caution_blocks(pump: Pump) -> list[Paragraph]:
    return warning_blocks((*findings(pump), *unverified(pump), *pump.estimates))


def _facts(pump: Pump) -> Iterator[Row]:
    yield Text("Pump"), with_commas(arrangement(pump), build_phrase(pump))
    yield Text("To order"), sentences(*nearest_trims(pump))
    point = point_phrase(pump.flow_m3_s, pump.head_m)
    yield point_name(pump), Text("none on its published curve") if pump.flow_m3_s is None else point
    yield Text("Without the margins"), real_point(pump)
    own_and_total = (pump.pump_flow_m3_s, pump.flow_m3_s), (pump.pump_head_m, pump.head_m)
    if any(own and total and own < (1 - SAME) * total for own, total in own_and_total):
        yield Text("One pump"), point_phrase(pump.pump_flow_m3_s, pump.pump_head_m)
    if has_flow_range(pump):
        yield Text("Flow range"), Text("{least:flow} to {most:flow}", least=pump.min_flow_m3_s, most=pump.max_flow_m3_s)
    yield Text("Efficiency"), optional(pump.efficiency, "efficiency")
    if pump.shaft_power_w is not None:
        drawn = Text("about {power:power} from the mains", power=pump.input_power_w) if pump.input_power_w else None
        yield Text("Power"), with_commas(Text("{power:power} at the shaft", power=pump.shaft_power_w), drawn)
    elif pump.input_power_w is not None:
        yield Text("Power"), Text("{power:power} from the mains", power=pump.input_power_w)
    yield Text("Overall efficiency"), optional(pump.overall_efficiency, "efficiency")
    if drive := pump.drive:
        lowest, no_flow = lowest_speed(pump), no_flow_speed(pump)
        yield (
            Text("Drive"),
            with_commas(
                Text("rated {speed:speed}", speed=drive.rated_speed_rpm) if drive.rated_speed_rpm else None,
                Text("{speed:speed} at the lowest head", speed=lowest) if lowest else None,
                Text("no flow below {speed}", speed=no_flow) if no_flow else None,
            ),
        )
    if pump.motor and not pump.well:
        yield Text("Motor"), motor_phrase(pump)
    if coupling := pump.coupling:
        yield Text("Coupling"), coupling_phrase(coupling)
    if tank := pump.pressure_tank:
        yield Text("Pressure tank"), tank_phrase(tank)
    if cost := pump.cost:
        yield from _cost_facts(cost)


def _cost_facts(cost: Cost) -> Iterator[tuple[str, str]]:
    if cost.energy_kwh_per_year is None:
        yield Text("Energy"), Text("not known, since the power at some load is not")
        return
    figures = cost.to_dict()
    yield Text("Energy"), Text("about {energy_kwh_per_year:.0f} kWh a year, {energy_kwh_per_m3:.3g} kWh/m³", **figures)
    others = with_commas(
        Text("price {price:.0f}", **figures) if cost.price is not None else None,
        Text("installation {installation:.0f}", **figures) if cost.installation else None,
        Text("maintenance {maintenance:.0f}", **figures) if cost.maintenance else None,
    )
    if cost.life_cycle is not None and others:
        total = Text("{life_cycle:.0f} over its life: energy {energy_cost:.0f}, {others}", **figures, others=others)
        yield Text("Cost"), total
    elif cost.life_cycle is not None:
        yield Text("Cost"), Text("{life_cycle:.0f} over its life, energy only", **figures)


def running_table(pump: Pump) -> Table:
    return table_of(
        pump.running,
        running=Column(Text("Running")),
        flow_m3_s=Column(Text("Flow"), "flow"),
        head_m=Column(Text("Head"), "head"),
        efficiency=Column(Text("Efficiency"), "efficiency"),
        shaft_power_w=Column(Text("Power each"), "power"),
        npshr_m=Column(Text("NPSHr"), "head"),
        npsha_m=Column(Text("NPSHa"), "head"),
        bep_fraction=Column(Text("BEP"), "percent"),
    )


def profile_table(cost: Cost) -> Table:
    return table_of(
        cost.profile,
        flow_m3_s=Column(Text("Load"), "flow"),
        hours=Column(Text("Hours")),
        running=Column(Text("Running")),
        speed_rpm=Column(Text("Speed"), "speed"),
        head_m=Column(Text("Head"), "head"),
        bep_fraction=Column(Text("BEP"), "percent"),
        input_power_w=Column(Text("Input power"), "power"),
    )


def control_blocks(assessment: Assessment) -> Iterator[Block]:
    if not (controls := assessment.controls):
        return
    columns = [
        Column(Text("Method")),
        Column(Text("Impeller"), "diameter"),
        Column(Text("kWh/year")),
        Column(Text("kWh/m³")),
        Column(Text("Life-cycle cost")),
    ]
    count = len(columns) - all(each.life_cycle is None for each in controls)
    rows = [
        (_METHODS[each.method], each.diameter_m, each.energy_kwh_per_year, each.energy_kwh_per_m3, each.life_cycle)
        for each in controls
    ]
    yield Paragraph(Text("Ways to control the flow"), "heading")
    yield Table(columns[:count], [row[:count] for row in rows])
    yield Paragraph(Text("Each has the motor that it needs. The prices of motor and drive are left out."))
