"""Datasheets: one outline of the content, put into words once, and written as PDF, HTML or a workbook."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.arguments import public
from ...core.display import Units
from ...core.errors import InputError
from ...core.files import replacing
from ...pipeline.diagnosis.results import Diagnosis
from ...selector.assess import check_selected
from ...selector.offers import Offers
from ...selector.results import Assessment, Pump, Selection
from ..formats import MEDIA_TYPES, format_of
from ..language import Language, Locale
from .comparison import comparison_outline
from .diagnosis import diagnosis_outline
from .document import document_of
from .offers import offers_outline
from .single import single_outline
from .studies import studies_of

if TYPE_CHECKING:
    from ...pipeline.size import SizeStudy

ALTERNATIVES = 6
"""How many pumps of the catalog the command and the page list in a datasheet."""


@public
def datasheet(
    result: Assessment | Pump | Selection | Offers | Diagnosis,
    file: str | os.PathLike[str],
    *,
    units: Units = "metric",
    language: Language = "en",
    alternatives: Selection | None = None,
    sizes: "SizeStudy | None" = None,
) -> None:
    """Write the datasheet of a `result` to `file`, as .pdf, .html or .xlsx.

    The result is that of `check`, a pump from a selection, or a whole selection, whose best four stand side by side.
    So do all the offers of `compare_offers`. The result of `diagnose` gives its report.
    `units` is "metric" or "us", and `language` is "en" or "es". A pump's datasheet lists the `alternatives`, a
    selection for the same project, and shows `sizes`, the result of `pipe_size`. It has the surge and sump studies
    where the project has those sections.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> selection = pumpsel.select(project)
    >>> pumpsel.datasheet(selection.candidates[0], "P-101.html", alternatives=selection)
    """
    form = format_of(Path(file), MEDIA_TYPES)
    if isinstance(result, Pump):
        result = check_selected(result)
    if not isinstance(result, Assessment | Selection | Offers | Diagnosis):
        cure = "Give a selected pump, or the result of check, select, compare_offers or diagnose."
        raise InputError("result", f"this has no datasheet. {cure}")
    with replacing(Path(file), result.project.files) as scratch:
        content = datasheet_bytes(result, form, units=units, language=language, alternatives=alternatives, sizes=sizes)
        scratch.write_bytes(content)


def datasheet_bytes(
    result: Assessment | Selection | Offers | Diagnosis,
    form: str,
    *,
    units: Units = "metric",
    language: Language = "en",
    alternatives: Selection | None = None,
    sizes: "SizeStudy | None" = None,
    chosen: Sequence[int] | None = None,
) -> bytes:
    """The file's content. `form` is a key of `MEDIA_TYPES`, and `chosen` indexes the candidates to compare."""
    from ..charts.canvas import encoded, house_style, svg

    locale = Locale(units, language)
    if alternatives is not None and alternatives.project != result.project:
        raise InputError("alternatives", "they were selected for another project. Select them with the same one.")
    if isinstance(result, Selection):
        outline = comparison_outline(result, chosen)
    elif isinstance(result, Offers):
        outline = offers_outline(result)
    elif isinstance(result, Diagnosis):
        outline = diagnosis_outline(result)
    else:
        outline = single_outline(result, alternatives, studies_of(result, sizes), units)
    with house_style():
        document, figures = document_of(outline, locale)
        if form == "xlsx":
            from .workbook import PICTURE_DPI, to_workbook

            return to_workbook(document, [encoded(figure, "png", PICTURE_DPI) for figure in figures])
        pictures = [svg(figure, live_text=form == "pdf") for figure in figures]
    if form == "pdf":
        from .pdf import to_pdf

        return to_pdf(document, pictures)
    from .html import to_html

    return to_html(document, pictures)
