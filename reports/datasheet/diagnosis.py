"""The report of a diagnosis."""

from ...core.text import Text
from ...pipeline.diagnosis.results import Diagnosis
from ..blocks.diagnosis import (
    advice,
    condition,
    diagnosis_table,
    finding_rows,
    installed_build,
    marked,
    parts,
    symptoms,
)
from ..blocks.pump import title
from ..layout import facts, quantity
from .outline import Conclusion, Outline, Section, Tone
from .pictures import chart_picture
from .specification import project_groups

_CHART = (4.75, 6.4)
_HARMFUL = {"npsh", "overload"}


def diagnosis_outline(result: Diagnosis) -> Outline:
    found = set(symptoms(result))
    tone: Tone = "fail" if found & _HARMFUL else "warn" if found else "unknown" if result.unchecked else "pass"
    lines = facts([*finding_rows(result), (Text("What would pay (estimated)"), advice(result))])
    number, main = max(enumerate(result.readings, 1), key=lambda pair: pair[1].hours)
    figures = [
        (Text("Flow"), quantity(main.flow_m3_s, "flow")),
        (Text("Head"), quantity(main.head_m, "head")),
        (Text("Efficiency"), quantity(main.efficiency, "efficiency")),
        (Text("Input power"), quantity(main.input_power_w, "power")),
        (Text("Hours"), quantity(main.hours, ".0f")),
    ]
    return Outline(
        project=result.project,
        kind=Text("Diagnosis of an installed pump"),
        title=title(result.pump),
        subtitle=installed_build(result),
        verdict=Conclusion(tone, marked(condition(result), result), lines),
        figures=Section(marked(Text("Reading #{number}", number=number), result), [facts(figures)]),
        groups=project_groups(result.project, result.duty),
        chart=chart_picture(result, _CHART),
        warnings=result.warnings,
        sections=[Section(heading, blocks) for heading, blocks in parts(result).items()],
        curves=[(Text("Readings"), diagnosis_table(result))],
    )
