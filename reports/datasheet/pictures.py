"""The pictures of a datasheet. matplotlib is loaded by the first that is asked for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.text import Text
from ...hydraulics.installation import Installation
from ...selector.results import Pump, WellAssembly
from ..charts.content import Subject, chart_of
from ..language import Locale
from .outline import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..charts.studies import Study


def chart_picture(subject: Subject, size: tuple[float, float], ranks: Sequence[int] | None = None) -> Picture:
    """The pump chart as a picture. `size` is in inches with all four panels, and fewer make it lower."""

    def make(locale: Locale) -> "Figure":
        from ..charts.canvas import blank
        from ..charts.sheet import draw

        chart = chart_of(subject, ranks)
        figure = blank((size[0], size[1] * (0.52 + 0.12 * len(chart.panels))))
        draw(figure, chart, locale, alone=False)
        return figure

    return Picture(Text("Head, efficiency, power and NPSH against flow"), make)


def well_picture(pump: Pump, well: WellAssembly) -> Picture:
    from ..charts.well_sketch import well_figure

    return Picture(Text("Section through the well"), lambda locale: well_figure(pump, well, locale))


def grade_picture(project: Installation) -> Picture:
    from ..charts.grade_line import grade_figure

    return Picture(Text("Grade line at the duty flow"), lambda locale: grade_figure(project, locale))


def study_picture(description: str, study: "Study") -> Picture:
    from ..charts.studies import study_figure

    return Picture(description, lambda locale: study_figure(study, locale))
