"""The sections that a checker reads, after page one."""

import dataclasses
from collections.abc import Iterator, Sequence

from ...core.text import Text, sentences
from ...hydraulics.installation import Installation
from ...hydraulics.summary import SystemReport
from ...hydraulics.system.grade_line import has_profile
from ...selector.describing.plot_data import curve_points
from ...selector.results import Assessment, Pump, Selection
from ..blocks.assessment import control_blocks, profile_table, running_table
from ..blocks.curve import NOT_PUBLISHED, points_table
from ..blocks.pump import marked_heading, title
from ..blocks.remarks import check_messages
from ..blocks.selection import miss_blocks, ranking_blocks
from ..blocks.system import GRADE_LINE_LEGEND, equipment_table, pipe_table, valve_table
from ..blocks.well import bill_table, loads_facts
from ..labels import CONTROLS, catalog_word
from ..layout import Block, Cell, Column, Paragraph, Row, Table, facts, optional, quantity
from .outline import Section
from .pictures import grade_picture, well_picture
from .specification import cost_rows

PRINTED_POINTS, WORKBOOK_POINTS = 9, 41


def losses(system: SystemReport) -> Iterator[Section]:
    legend = Paragraph(Text("f is the Darcy friction factor, and K the sum of the fittings' loss coefficients."))
    blocks: list[Block] = [pipe_table(system), legend] if system.pipes else []
    blocks += [equipment_table(system)] if system.equipment else []
    if blocks:
        yield Section(Text("Losses at the duty flow"), blocks)
    if has_profile(system.project):
        picture = grade_picture(system.project)
        yield Section(picture.description, [Paragraph(GRADE_LINE_LEGEND)], picture)


def control_valve(pump: Pump) -> Iterator[Section]:
    if pump.control_valve:
        legend = Text(
            "The valve takes up the head that the system does not. Kv is in m³/h at 1 bar, Cv in gpm at 1 psi."
        )
        yield Section(Text("Control valve"), [valve_table(pump.control_valve), Paragraph(legend)])


def pressure_tank(pump: Pump) -> Iterator[Section]:
    if tank := pump.pressure_tank:
        rows: list[Row] = [
            (Text("Least volume"), quantity(tank.volume_m3, "tank_volume")),
            (Text("Drawdown volume"), quantity(tank.drawdown_m3, "tank_volume")),
            (Text("Cut-in pressure"), quantity(tank.cut_in_pa, "pressure")),
            (Text("Cut-out pressure"), quantity(tank.cut_out_pa, "pressure")),
            (Text("Precharge"), quantity(tank.precharge_pa, "pressure")),
            (Text("Most starts an hour"), quantity(tank.starts_per_hour, "g")),
        ]
        yield Section(Text("Pressure tank"), [facts(rows)])


def npsh_balance(system: SystemReport, pump: Pump) -> Iterator[Section]:
    rows: list[Row] = []
    if balance := system.npsh:
        rows += [
            (Text("Absolute pressure on the surface"), quantity(balance.surface_m, "head")),
            (Text("Vapour pressure"), quantity(-balance.vapor_m, "head")),
            (Text("Lowest level above the pump"), quantity(balance.level_m, "head")),
            (Text("Suction losses"), quantity(-balance.loss_m, "head")),
        ]
    rows.append((Text("NPSHa at the duty flow"), quantity(system.duty.npsha_m, "head")))
    rows.append((Text("NPSHr at the operating point"), quantity(pump.npshr_m, "head")))
    limits = system.project.limits
    rule = Text(
        "Heads are of the pumped liquid. The check asks for {ratio:g} × NPSHr and for NPSHr + {margin:head}, "
        "at the pump's own flow and the worst level.",
        ratio=limits.npsh_ratio,
        margin=limits.npsh_margin,
    )
    yield Section(Text("NPSH balance"), [facts(rows), Paragraph(rule)])


def assembly(pump: Pump) -> Iterator[Section]:
    if well := pump.well:
        worded = dataclasses.replace(pump, material=pump.material and catalog_word(pump.material))
        blocks: list[Block] = [bill_table(worded, well), loads_facts(pump, well)]
        yield Section(Text("Well assembly"), blocks, well_picture(pump, well), beside=True)


def staging(pump: Pump) -> Iterator[Section]:
    if pump.running:
        yield Section(Text("Pumps in parallel"), [running_table(pump)])


def energy(assessment: Assessment) -> Iterator[Section]:
    if (cost := assessment.pump.cost) is None:
        return
    blocks: list[Block] = [facts([*cost_rows(assessment.pump), *_terms(assessment.project)]), profile_table(cost)]
    blocks += control_blocks(assessment)
    typical = Text("Energy is estimated with the typical losses of a motor and of a drive.")
    published = Text("Energy follows the maker's curves of pump and motor, with the typical losses of any drive.")
    blocks.append(Paragraph(published if assessment.pump.overall_efficiency else typical))
    yield Section(Text("Energy and cost"), blocks)


def _terms(project: Installation) -> Iterator[Row]:
    if (pumps := project.pumps).vfd:
        curve = Text("from {head:head} at no flow", head=pumps.control_head)
        yield Text("Control of the drive"), CONTROLS[pumps.control] if pumps.control_head is None else curve
    if cost := project.cost:
        yield Text("Price of a kWh"), optional(cost.energy_price, "g")
        yield Text("Years"), quantity(cost.years, "g")
        yield Text("Discount rate"), quantity(cost.discount_rate, "percent")


def performance(pump: Pump) -> Iterator[Section]:
    scope = sentences(Text("One pump as it is built and run, on this liquid."), NOT_PUBLISHED)
    table = points_table(curve_points(pump, PRINTED_POINTS))
    yield Section(marked_heading(Text("Curve points"), pump), [table, Paragraph(scope)])


def workbook_curve(pump: Pump) -> tuple[str, Table]:
    return marked_heading(pump.name, pump), points_table(curve_points(pump, WORKBOOK_POINTS))


def ranking(heading: str, selection: Selection | None) -> Iterator[Section]:
    if selection and (blocks := [*ranking_blocks(selection), *miss_blocks(selection)]):
        yield Section(heading, blocks)


def provenance(pumps: Sequence[Pump]) -> Iterator[Section]:
    rows: list[list[Cell]] = []
    for pump in pumps:
        origin = Text("modelled from correlations") if pump.origin == "modelled" else Text("published figures")
        files: list[list[Cell]] = [[source.file, source.imported, source.sha256[:12]] for source in pump.sources]
        rows += [[title(pump), origin, *file] for file in files or [[None, None, None]]]
    columns = [Column(Text("Pump")), Column(Text("Curves")), Column(Text("File"))]
    columns += [Column(Text("Imported"), whole=True), Column("SHA-256", whole=True)]
    method = Text("Curves are fitted to the catalog's points, and interpolated between published trims.")
    yield Section(Text("Source of the data"), [Table(columns, rows), Paragraph(method)])


def doubts(pump: Pump) -> Iterator[Section]:
    """Every estimate and unknown, in full."""
    typical = Text("Input power and current are estimated from typical motors: take them from the motor's nameplate.")
    if pump.overall_efficiency:
        typical = Text("The current is estimated from typical motors: take it from the motor's nameplate.")
    texts = [*pump.estimates, *([typical] if pump.motor else []), *dict.fromkeys(check_messages(pump, "unknown"))]
    if texts:
        yield Section(Text("Estimates and unknowns"), [Paragraph(text, "item") for text in texts])
