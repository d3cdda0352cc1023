"""One selection for each row of an equipment list."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Literal

from ..catalog.store.search import CatalogSearch
from ..core.errors import InputError
from ..core.notebook import Tabular
from ..core.results import HIDDEN, Result
from ..core.text import Text
from ..hydraulics.summary import Duty
from ..project.duty_list import DutyColumn, DutyList, DutyRow
from ..project.project import Project
from .ranking import RankBy
from .results import Pump, Selection
from .select import select

MAX_LISTED = 30_000
"""Rows times `limit`. The result is held in memory."""

_ERRORS_SHOWN = 10
_HEADS_OVERRIDDEN = ("duty.head, ", "duty.static_head, ")
_OPTIONS = ("limit", "rank_by", "manufacturer", "type")


@dataclasses.dataclass(frozen=True)
class BatchRow(Result):
    """The outcome of one row, numbered as in the file. `rejected` holds the nearest miss where no pump passes."""

    sheet: str | None
    row: int
    tag: str | None
    name: str | None
    status: Literal["selected", "no pump", "error"]
    error: str | None
    duty: Duty | None
    candidates: tuple[Pump, ...]
    rejected: tuple[Pump, ...]
    warnings: tuple[str, ...]
    project: Project | None = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)


@dataclasses.dataclass(frozen=True)
class Batch(Result, Tabular):
    """What `batch` returns: `rows` in the order of the list, each with its duty and its pumps, in SI.

    `columns` says how the list was understood.

    >>> import pumpsel
    >>> pumpsel.batch("examples/equipment-list.csv", limit=1).to_frame()["tag"][0]
    'P-101'
    """

    rows: tuple[BatchRow, ...]
    columns: tuple[DutyColumn, ...]
    warnings: tuple[str, ...]


def batch(
    duties: DutyList,
    store: CatalogSearch,
    limit: int,
    rank_by: RankBy,
    manufacturer: str | None,
    type: str | None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Batch:
    """Selects pumps for every row. A bad row is a result too: only a list with no good row raises InputError."""
    total = len(duties.rows)
    if total * limit > MAX_LISTED:
        cure = f"Ask for at most {MAX_LISTED // total} a row, or split the list."
        raise InputError("limit", f"{limit} pumps for each of {total:,} rows is more than {MAX_LISTED:,}. {cure}")

    @functools.cache  # a standby pump repeats the duty of the row above
    def select_for(project: Project) -> Selection:
        search = functools.partial(select, project, store, limit, rank_by, manufacturer, type)
        selection = search(near_misses=0)
        return selection if selection.candidates else search(near_misses=1)

    rows = []
    for done, row in enumerate(duties.rows, 1):
        selection, error = None, row.error
        try:
            if row.project:
                selection = select_for(dataclasses.replace(row.project, tag=None, name=""))
        except InputError as bad:
            if bad.place in _OPTIONS:
                raise
            error = Text("{place}: {problem}", place=bad.place, problem=bad.problem)
        rows.append(_result(row, selection, error))
        if progress:
            progress("Selecting", done, total)
    if all(row.status == "error" for row in rows):
        others = "".join(f"\nRow {row.row}: {row.error}" for row in rows[1:_ERRORS_SHOWN])
        others += f"\nNone of the {total:,} rows can be used." if total > 1 else ""
        raise InputError(duties.rows[0].place, f"{rows[0].error}{others}")
    return Batch(tuple(rows), duties.columns, duties.warnings)


def _result(row: DutyRow, selection: Selection | None, error: str | None) -> BatchRow:
    where = (row.sheet, row.row, row.tag, row.name)
    if selection is None:
        return BatchRow(*where, "error", error, None, (), (), row.doubts, row.project)
    passing, warnings = selection.candidates, (*row.doubts, *selection.warnings)
    if row.at_flanges:
        warnings = tuple(warning for warning in warnings if not warning.startswith(_HEADS_OVERRIDDEN))
    status: Literal["selected", "no pump"] = "selected" if passing else "no pump"
    return BatchRow(*where, status, None, selection.duty, passing, selection.rejected, warnings, row.project)
