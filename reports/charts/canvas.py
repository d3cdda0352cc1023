"""A matplotlib figure that owes nothing to the user's settings, to pyplot or to other threads."""

import contextlib
import functools
import io
import secrets
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from ...core.arrays import Floats
from ...core.display import display_unit
from .. import fonts
from ..language import Locale

POINTS = 72.0
"""To an inch. Figures have as many dots, so that display coordinates are points."""
INK, MUTED, GRID, BLUE, RED, WATER = "#1b2430", "#5b6673", "#d5dae0", "#0b4f8a", "#b3401e", "#cfe4f6"
SIZE = 8.0
SCREEN_DPI = 96

_LOCK = threading.RLock()
_SETTINGS: dict[Any, Any] = {
    "font.family": list(fonts.FAMILIES),
    "font.size": SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "text.hinting": "none",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "pdf.fonttype": 42,
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Figures are made and saved inside this block, one thread at a time, since matplotlib's settings are global."""
    with _LOCK, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font|constrained_layout")
        fonts.register()
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


class NotebookFigure(Figure):
    """A notebook shows it by itself, which it does for a plain Figure only once pyplot has been used."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        with house_style():
            return encoded(self, "png", 2 * SCREEN_DPI), {"width": round(self.get_figwidth() * SCREEN_DPI)}


def blank(size: tuple[float, float], constrained: bool = False) -> Figure:
    """An empty figure. `size` is in inches, and in a `constrained` figure matplotlib places the axes."""
    return NotebookFigure(figsize=size, dpi=POINTS, facecolor="white", layout="constrained" if constrained else None)


def finished(figure: Figure) -> Figure:
    """Fit to leave `house_style`: matplotlib makes ticks at the first drawing, with the settings of that moment."""
    _with_fonts(figure).draw_without_rendering()
    return figure


def label_axes(axes: Axes, across: str, up: str) -> None:
    """Give axes their titles and a grid."""
    axes.set(xlabel=across, ylabel=up)
    axes.grid(color=GRID, linewidth=0.5)


def in_units(values: Floats | Sequence[float | None] | float, kind: str, locale: Locale) -> Floats:
    """SI values in their display unit, with NaN for None."""
    unit = display_unit(kind, locale.units)
    return np.asarray((np.asarray(values, dtype=float) - unit.offset) / unit.factor)


def svg(figure: Figure, live_text: bool = False) -> str:
    """The figure as SVG that can be inlined. Its words are outlines or, with `live_text`, text that needs fonts."""
    text = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none" if live_text else "path", "svg.hashsalt": secrets.token_hex(4)}):
        _with_fonts(figure).savefig(text, format="svg", metadata=_NO_METADATA)
    return "<svg" + text.getvalue().partition("<svg")[2]


def encoded(figure: Figure, form: str, dpi: float = 200) -> bytes:
    """The figure as a file of the form "png", "svg" or "pdf"."""
    if form == "svg":
        return svg(figure).encode()
    data = io.BytesIO()
    _with_fonts(figure).savefig(data, format=form, dpi=dpi)
    return data.getvalue()


def pdf_pages(figures: Iterable[Figure]) -> bytes:
    from matplotlib.backends.backend_pdf import PdfPages

    data = io.BytesIO()
    with PdfPages(data) as pages:
        for figure in figures:
            pages.savefig(_with_fonts(figure))
    return data.getvalue()


def _with_fonts(figure: Figure) -> Figure:
    """Give the figure a typeface for every script in its words."""
    for text in figure.findobj(Text):
        if (families := fonts.families(text.get_text())) != fonts.FAMILIES:
            text.set_fontfamily(families)
    return figure


@functools.lru_cache(maxsize=2048)
def text_width(text: str, size: float = SIZE, bold: bool = False) -> float:
    """The width of a text, in points."""
    font = FontProperties(family=list(fonts.families(text)), size=size, weight="bold" if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def wrap_text(text: str, width: float, size: float = SIZE, bold: bool = False, max_lines: int = 3) -> list[str]:
    """Break text into lines of `width` points. Past `max_lines` the middle goes, since the end may be a warning."""
    lines: list[str] = []
    rest = text if len(text) <= 600 else f"{text[:300]}…{text[-300:]}"
    while rest:
        count = len(rest)
        while count > 1 and (taken := text_width(rest[:count], size, bold)) > width:
            count = min(count - 1, max(int(count * width / taken), 1))
        if count < len(rest) and " " in rest[count // 2 : count + 1]:
            count = rest.rindex(" ", 0, count + 1)
        lines.append(rest[:count])
        rest = rest[count:].lstrip()
    return lines if len(lines) <= max_lines else [*lines[: max_lines - 3], lines[max_lines - 3][:-2] + "…", *lines[-2:]]
