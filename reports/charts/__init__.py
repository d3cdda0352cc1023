"""The chart of a result, drawn by the same code for files, datasheets and the web page.

matplotlib is loaded by the first drawing, and not by importing this package.
"""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core.arguments import public
from ...core.display import Units
from ...core.errors import InputError
from ...core.files import replacing
from ...core.text import Text
from ...hydraulics.summary import SystemReport
from ...hydraulics.system.grade_line import has_profile
from ...pipeline.diagnosis.results import Diagnosis
from ...selector.assess import check_selected
from ...selector.results import Assessment, Curve, Pump, Selection
from ..formats import PLOT_FORMATS, format_of
from ..language import Language, Locale
from .content import Subject, chart_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .studies import Study

_WIDTH = 7.4


@dataclasses.dataclass(frozen=True)
class SvgChart:
    """`hover` has each panel's box and ranges, and the points of its curves."""

    svg: str
    hover: dict[str, Any]


@public
def plot(
    result: "Selection | Assessment | Pump | SystemReport | Curve | Diagnosis | Study",
    file: str | os.PathLike[str] | None = None,
    *,
    units: Units = "metric",
    language: Language = "en",
) -> "Figure | None":
    """The chart of a `result` as a matplotlib Figure, or written to `file` as .png, .svg or .pdf.

    The result is that of `select`, whose best four pumps are compared, of `check`, `system`, `curve`, `diagnose` or a
    study, or a selected pump. `units` is "metric" or "us", and `language` is "en" or "es".

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> pumpsel.plot(pumpsel.system(project), units="us").axes[-1].get_xlabel()
    'Flow [gpm]'
    """
    from .canvas import encoded, finished, house_style

    if isinstance(result, Pump):
        result = check_selected(result)
    locale = Locale(units, language)
    if file is None:
        with house_style():
            return finished(_figure(result, locale))
    form = format_of(Path(file), PLOT_FORMATS)
    with house_style():
        content = encoded(_figure(result, locale), form)
    with replacing(Path(file), () if isinstance(result, Curve) else result.project.files) as scratch:
        scratch.write_bytes(content)
    return None


def drawing(
    subject: Subject,
    units: Units = "metric",
    size: tuple[float, float] | None = None,
    ranks: Sequence[int] | None = None,
) -> SvgChart:
    """The chart as an SVG that stands alone. `size` is in inches, and `ranks` number several pumps."""
    from .canvas import blank, house_style, svg
    from .hover import hover
    from .sheet import draw

    locale, chart = Locale(units), chart_of(subject, ranks)
    with house_style():
        figure = blank(size or _size(len(chart.panels)))
        drawn = draw(figure, chart, locale, alone=True)
        return SvgChart(svg(figure), hover(chart, drawn, locale))


def _figure(result: object, locale: Locale) -> "Figure":
    from . import grade_line
    from .canvas import POINTS, blank
    from .sheet import draw

    if isinstance(result, SystemReport) and has_profile(result.project):
        chart = chart_of(result)
        width, height = _size(len(chart.panels))
        figure = blank((width, height + grade_line.HEIGHT))
        draw(figure, chart, locale, alone=True, floor=grade_line.HEIGHT * POINTS)
        axes = grade_line.draw_grade(figure, result.project, locale)
        axes.set_title(locale(Text("Grade line at the duty flow")), loc="left", fontsize=9, weight="bold")
        return figure
    if isinstance(result, Selection | Assessment | SystemReport | Curve | Diagnosis):
        chart = chart_of(result)
        draw(figure := blank(_size(len(chart.panels))), chart, locale, alone=True)
        return figure
    from .studies import Study, study_figure

    if not isinstance(result, Study):
        cure = "Give a pump, or the result of select, check, system, curve, diagnose, pipe_size, surge or sump."
        raise InputError("result", f"this has no chart. {cure}")
    return study_figure(result, locale)


def _size(panels: int) -> tuple[float, float]:
    return _WIDTH, 3.6 + 1.05 * panels
