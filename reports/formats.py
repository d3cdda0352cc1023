"""The kinds of file that charts and datasheets are written as."""

from collections.abc import Collection
from pathlib import Path

from ..core.errors import InputError

PLOT_FORMATS = ("png", "svg", "pdf")
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
"""The formats of a datasheet."""


def format_of(file: Path, offered: Collection[str]) -> str:
    """The format that a file's name asks for.

    >>> format_of(Path("P-101.PDF"), PLOT_FORMATS)
    'pdf'
    """
    form = file.suffix.lower().lstrip(".")
    if form not in offered:
        *first, last = (f".{name}" for name in offered)
        choices = f"{', '.join(first)} or {last}" if first else last
        raise InputError(str(file), f"its name must say the format. End it in {choices}.")
    return form
