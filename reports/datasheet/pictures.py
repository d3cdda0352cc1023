"""The pictures of a datasheet. matplotlib is loaded by the first that is asked for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.text import Text
from ...hydraulics.project import Project
from ...selector.results import Pump, WellAssembly
from ..chart.content import Subject, chart_of
from ..language import Voice
from .outline import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..chart.studies import Study


def chart_picture(subject: Subject, size: tuple[float, float], ranks: Sequence[int] | None = None) -> Picture:
    """`size` is in inches, with all four panels."""

    def make(voice: Voice) -> "Figure":
        from ..chart.canvas import blank
        from ..chart.sheet import draw

        chart = chart_of(subject, ranks)
        figure = blank((size[0], size[1] * (0.52 + 0.12 * len(chart.panels))))
        draw(figure, chart, voice, alone=False)
        return figure

    return Picture(Text("Head, efficiency, power and NPSH against flow"), make)


def well_picture(pump: Pump, well: WellAssembly) -> Picture:
    from ..chart.well_sketch import well_figure

    return Picture(Text("Section through the well"), lambda voice: well_figure(pump, well, voice))


def grade_picture(project: Project) -> Picture:
    from ..chart.grade_line import grade_figure

    return Picture(Text("Grade line at the duty flow"), lambda voice: grade_figure(project, voice))


def study_picture(description: str, study: "Study") -> Picture:
    from ..chart.studies import study_figure

    return Picture(description, lambda voice: study_figure(study, voice))
