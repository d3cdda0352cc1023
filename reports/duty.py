"""The duty that heads a report, and the number of pumps that its head is for."""

import dataclasses
from collections.abc import Iterator

from ..core.text import Text
from ..hydraulics.cautions import system_warnings
from ..hydraulics.project import Project
from ..hydraulics.summary import Duty, system
from ..selector.results import Assessment, Selection
from .layout import Block, Paragraph, warning_blocks
from .pump import listed


def duty_phrase(duty: Duty) -> Text:
    return listed(
        Text("{flow:flow} at {head:head}", flow=duty.flow_m3_s, head=duty.head_m),
        Text("lowest head {head:head}", head=duty.min_head_m) if duty.min_head_m < duty.head_m else None,
        Text("static head {head:head}", head=duty.static_head_m),
        Text("NPSHa {npsha:head}", npsha=duty.npsha_m) if duty.npsha_m is not None else None,
    )


def duty_blocks(result: Selection | Assessment) -> Iterator[Block]:
    if result.project.name:
        yield Paragraph(result.project.name, "heading")
    yield Paragraph(Text("Duty: {duty}", duty=duty_phrase(result.duty)))
    yield from map(Paragraph, count_note(result.project))
    yield from warning_blocks(result.warnings)


def count_note(project: Project) -> Iterator[Text]:
    """Where several counts in parallel are tried, and each has a system curve of its own, says which is meant."""
    fewest, most = project.pumps.parallel
    own_pipes = any(pipe.per_pump for pipe in (*project.suction.pipes, *project.discharge.pipes))
    if fewest < most and (own_pipes or (project.well and project.well.column_size)):
        yield Text(
            "Head and NPSHa are for the fewest pumps, {count}. More in parallel lose less in their own pipes.",
            count=fewest,
        )


def as_arranged(assessment: Assessment) -> Assessment:
    """With the project, duty and warnings of its pump's own count in parallel, where the project gives a range."""
    project, count = assessment.project, assessment.pump.parallel
    if project.pumps.parallel[0] == project.pumps.parallel[1]:
        return assessment
    arranged = dataclasses.replace(project, pumps=dataclasses.replace(project.pumps, parallel=(count, count)))
    of_fewest = system_warnings(project)
    warnings = (*system_warnings(arranged), *(text for text in assessment.warnings if text not in of_fewest))
    return dataclasses.replace(assessment, project=arranged, duty=system(arranged).duty, warnings=warnings)
