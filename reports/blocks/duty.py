"""The duty that heads a report, and the number of pumps that its head is for."""

from collections.abc import Iterator

from ...core.text import Text
from ...hydraulics.installation import Installation
from ...hydraulics.summary import Duty
from ...selector.results import Assessment, Selection
from ..layout import Block, Paragraph, warning_blocks
from .pump import point_phrase, with_commas


def duty_phrase(duty: Duty) -> Text:
    return with_commas(
        point_phrase(duty.flow_m3_s, duty.head_m),
        Text("lowest head {head:head}", head=duty.min_head_m) if duty.min_head_m < duty.head_m else None,
        Text("static head {head:head}", head=duty.static_head_m),
        Text("NPSHa {npsha:head}", npsha=duty.npsha_m) if duty.npsha_m is not None else None,
        Text("rated {point}", point=rated) if (rated := rated_point(duty)) else None,
    )


def rated_point(duty: Duty) -> Text | None:
    """The duty with its margins, if it has any."""
    rated = duty.rated_flow_m3_s, duty.rated_head_m
    return None if rated == (duty.flow_m3_s, duty.head_m) else point_phrase(*rated)


def heat_load(project: Installation) -> Text | None:
    """What the flow was worked out from, if it was not typed."""
    heat, difference = project.duty.heat, project.duty.temperature_difference
    return Text("{heat:heat} at {difference:temperature_rise}", heat=heat, difference=difference) if heat else None


def duty_blocks(result: Selection | Assessment) -> Iterator[Block]:
    if result.project.name:
        yield Paragraph(result.project.name, "heading")
    yield Paragraph(Text("Duty: {duty}", duty=duty_phrase(result.duty)))
    if isinstance(result, Selection):  # an assessment's duty is for its pump's own count
        yield from map(Paragraph, count_note(result.project))
    yield from warning_blocks(result.warnings)


def count_note(project: Installation) -> Iterator[Text]:
    """Say which number of pumps the duty is for, where each number in parallel has a system curve of its own."""
    fewest, most = project.pumps.parallel
    sides = project.suction, project.discharge
    own_pipes = any(pipe.per_pump for side in sides for pipe in side.pipes)
    own_pipes |= any(item.per_pump for side in sides for item in side.equipment)
    if fewest < most and (own_pipes or (project.well and project.well.column_size)):
        yield Text(
            "Head and NPSHa are for the fewest pumps, {count}. More in parallel lose less in their own pipes.",
            count=fewest,
        )
