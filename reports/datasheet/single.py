"""The datasheet of one pump, with any unlike pumps that run beside it."""

from collections.abc import Iterator

from ...core.display import Units
from ...core.text import Text
from ...hydraulics.summary import system
from ...selector.results import Assessment, Pump, Selection
from ..blocks.pump import arrangement, build_phrase, marked_heading, point_name, title, with_commas
from ..blocks.system import system_curve_table
from ..layout import Block, Paragraph, facts
from . import details
from .checks import margins_table, verdict
from .comparison import comparison_table
from .outline import Outline, Section
from .pictures import chart_picture
from .specification import operating_rows, project_groups, pump_rows
from .studies import Studies

_CHART = (4.75, 7.4)


def single_outline(assessment: Assessment, alternatives: Selection | None, studies: Studies, units: Units) -> Outline:
    pump, project = assessment.pump, assessment.project
    report = system(project.with_parallel(pump.parallel))
    pumps = (pump, *assessment.others)
    beside = Text("with {others}", others=with_commas(*map(title, assessment.others))) if assessment.others else None
    sections = [
        Section(Text("Checks"), [margins_table(pump, units)]),
        *_others(assessment, units),
        *details.losses(report),
        *details.control_valve(pump),
        *details.pressure_tank(pump),
        *details.npsh_balance(report, pump),
        *details.performance(pump),
        *details.assembly(pump),
        *details.staging(pump),
        *details.energy(assessment),
        *studies.sections,
        *details.ranking(Text("Alternatives"), alternatives),
        *details.provenance(pumps),
        *details.doubts(pump),
    ]
    curves = [details.workbook_curve(each) for each in pumps]
    return Outline(
        project=project,
        kind=Text("Pump datasheet"),
        title=title(pump),
        subtitle=with_commas(arrangement(pump), build_phrase(pump), beside),
        verdict=verdict(pumps, studies.remarks),
        figures=_figures(pump),
        groups=[*project_groups(project, assessment.duty), *_groups(pump)],
        chart=chart_picture(assessment, _CHART),
        warnings=assessment.warnings,
        sections=sections,
        curves=[*curves, (Text("System curve"), system_curve_table(report))],
    )


def _figures(pump: Pump) -> Section:
    runs = pump.flow_m3_s is not None
    heading = marked_heading(point_name(pump), pump) if runs else Text("No operating point on its published curve")
    return Section(heading, [facts(operating_rows(pump))])


def _groups(pump: Pump) -> Iterator[Section]:
    for heading, rows in pump_rows(pump).items():
        blocks: list[Block] = [known := facts(rows)]
        if heading == Text("Coupling") and pump.coupling and pump.coupling.message:
            blocks.append(Paragraph(pump.coupling.message))
        if heading == Text("Motor") and pump.drive:
            blocks.append(Paragraph(pump.checks["motor"].message))  # it says how fast the drive may go
        if known.rows:
            yield Section(heading, blocks)


def _others(assessment: Assessment, units: Units) -> Iterator[Section]:
    for other in assessment.others:
        yield Section(Text("Checks of {pump}", pump=title(other)), [margins_table(other, units)])
    if assessment.others:
        yield Section(Text("Side by side"), [comparison_table((assessment.pump, *assessment.others))])
