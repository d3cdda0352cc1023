"""An equipment list once it is read: a project for each row, or the reason why there is none."""

import dataclasses

from ..core.results import Result
from .project import Project


@dataclasses.dataclass(frozen=True)
class DutyRow:
    """`row` counts as the file does. Either `project` or `error` is set. `doubts` are for the reader of the result."""

    place: str
    sheet: str | None
    row: int
    tag: str | None
    name: str | None
    project: Project | None
    error: str | None
    doubts: tuple[str, ...]
    at_flanges: bool
    """Whether the project's suction pressure stands for one at the pump, so that no head is meant to follow from it."""


@dataclasses.dataclass(frozen=True)
class DutyColumn(Result):
    """How a column was understood. `key` is None for one that was not read."""

    sheet: str | None
    header: str
    key: str | None
    unit: str | None


@dataclasses.dataclass(frozen=True)
class DutyList:
    rows: tuple[DutyRow, ...]
    columns: tuple[DutyColumn, ...]
    warnings: tuple[str, ...]
