"""The figures of the pipeline's studies, each 7.5 inches wide."""

from typing import TypeAlias

from matplotlib.figure import Figure

from ....pipeline.size import SizeStudy
from ....pipeline.sump import SumpStudy
from ....pipeline.surge import SurgeStudy
from ...language import Locale
from .pipe_size import size_figure
from .sump import sump_figure
from .surge import surge_figure

Study: TypeAlias = SizeStudy | SurgeStudy | SumpStudy


def study_figure(study: Study, locale: Locale) -> Figure:
    """The figure of a study. Draw and save it within `canvas.house_style`."""
    if isinstance(study, SizeStudy):
        return size_figure(study, locale)
    return surge_figure(study, locale) if isinstance(study, SurgeStudy) else sump_figure(study, locale)
