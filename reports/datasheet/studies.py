"""The studies of the pipeline that a project asks for, as sections of its datasheet."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from ...core.errors import InputError
from ...core.text import Text
from ...selector.results import Assessment
from ..labels import STATUSES
from ..layout import Block, Paragraph, Row
from .outline import Section
from .pictures import study_picture

if TYPE_CHECKING:
    from ...pipeline.size import SizeStudy
    from ...pipeline.surge import SurgeStudy
    from ..charts.studies import Study

S = TypeVar("S", bound="Study")


@dataclasses.dataclass
class Studies:
    """The sections of the studies, and remarks for page one: a broken limit, or a study that could not be made."""

    sections: list[Section] = dataclasses.field(default_factory=list)
    remarks: list[Row] = dataclasses.field(default_factory=list)

    def add(self, name: Text, make: Callable[[], S], blocks: Callable[[S], Iterable[Block]]) -> S | None:
        try:
            study = make()
        except InputError as error:
            text = Text(
                "{study} was not studied. {place}: {problem}", study=name, place=error.place, problem=error.problem
            )
            self.remarks.append((STATUSES["unknown"], text))
            return None
        first, *rest = blocks(study)
        assert isinstance(first, Paragraph)
        self.sections.append(Section(first.text, rest, study_picture(first.text, study)))
        return study


def studies_of(assessment: Assessment, sizes: "SizeStudy | None") -> Studies:
    """Make the studies that the project asks for. That of sizes needs a catalog, so it comes ready made."""
    project, studies = assessment.project, Studies()
    if sizes is not None:
        from ..blocks.pipe_size import size_blocks

        studies.add(Text("Pipe size"), lambda: sizes, size_blocks)
    if assessment.others and (project.surge or project.sump):
        studies.remarks.append((STATUSES["unknown"], Text("Surge and sump are not studied for unlike pumps.")))
        return studies
    if project.surge:
        from ...pipeline.surge import surge
        from ..blocks.surge import surge_blocks

        if study := studies.add(Text("Surge"), lambda: surge(project, assessment.pump), surge_blocks):
            studies.remarks += _surge_remarks(study)
    if project.sump:
        from ...pipeline.sump import sump
        from ..blocks.sump import sump_blocks

        studies.add(Text("Sump"), lambda: sump(project, assessment.pump), sump_blocks)
    return studies


def _surge_remarks(study: "SurgeStudy") -> Iterator[Row]:
    if not study.passes:
        yield STATUSES["fail"], Text("Surge breaks a limit of the main: see its study.")
        return
    if not all(run.passes for run in study.runs):
        yield STATUSES["warn"], Text("The main needs its air vessel: see the surge study.")
    if any(run.high_pressure == "unknown" for run in study.runs if run.with_vessel == (study.vessel is not None)):
        yield STATUSES["unknown"], Text("The highest pressure of the surge is not judged: see its study.")
