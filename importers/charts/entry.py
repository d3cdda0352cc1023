"""The ways into the chart reader. Light to import, and usable without the `charts` extra to say that it is missing."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.arguments import public
from ...core.extras import require_extra
from .report import Digitized, Progress

if TYPE_CHECKING:
    from ..context import ImportContext
    from ..rows import Rows

_SIGNATURES = re.compile(
    rb"\s{0,16}%PDF|\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0", re.DOTALL
)


def is_chart(data: bytes) -> bool:
    """Whether a file's first bytes are those of a PDF or a picture."""
    return _SIGNATURES.match(data[:32]) is not None


@public
def digitize(
    file: str | Path,
    settings: Mapping[str, str] | None = None,
    *,
    pages: str | Iterable[int] | None = None,
    progress: Progress | None = None,
    corrections: str | Path | None = None,
) -> Digitized:
    """Read the pump curves off the charts in `file`, a PDF or a picture, and audit them. Nothing is written.

    `settings` supply what a chart lacks, as in {"flow_unit": "m3/h"}. `pages` count from 1, and may be a text such as
    "3,7-9". `progress` is called with what is being done, the pages done, and their number. A page that cannot be read
    is reported in the result. `corrections` is a TOML file that confirms, names, drops or adds curves, and sets axes.

    >>> import pumpsel
    >>> pumpsel.digitize("examples/chart.pdf").pages[0].status
    'read'
    """
    _require_extra(str(file))
    from .reading import digitize_file

    if pages is not None and not isinstance(pages, str):
        pages = ",".join(map(str, pages))
    return digitize_file(Path(file), settings or {}, pages, progress, corrections)


def read_chart(data: bytes, file: str, context: "ImportContext", progress: Progress | None = None) -> "list[Rows]":
    """A chart file's curves for an import, with each page's outcome in the context's log."""
    _require_extra(file)
    from .reading import rows_for_import

    return rows_for_import(data, file, context, progress)


def _require_extra(place: str) -> None:
    # The OCR is asked for only by a page that needs it.
    require_extra("charts", place, "pypdfium2", "PIL", "psutil")
