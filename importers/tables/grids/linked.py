"""Joins a sheet of points to the sheets that an id refers it to, such as a list of pumps and one of their makers."""

import dataclasses
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.names import fold, letters
from ...languages import words
from ...rows import CURVE_COLUMNS, VALUES
from ..headers.labels import read_label
from ..headers.numbers import is_number
from .document_keys import DocumentKeys
from .grid import SAMPLE, Grid, spanned, text_of

_ID = re.compile(rf"(?:id(?=...))?(.*?){words('id')}|id(.+)")
_TITLE_ROWS = 20
_LISTED = 5  # names in a message


class Link(NamedTuple):
    """A column of one sheet whose cells are those of a column of another."""

    sheet: str
    column: str
    parent: str
    key: str


@dataclasses.dataclass(frozen=True)
class _Sheet:
    """A grid with its one row of headers, `top`."""

    grid: Grid
    top: int
    header: list[str]

    @classmethod
    def of(cls, grid: Grid) -> "_Sheet | None":
        """Of the full rows of text at the top, the header is the first with the most known names."""
        first = range(min(len(grid) - 1, _TITLE_ROWS))
        full = (row for row in first if grid.filled(row) > max(1, grid.width // 2))
        rows = (row for row in full if not any(map(is_number, grid.row(row))))
        top = max(rows, key=lambda row: sum(map(bool, grid.names(row)[:SAMPLE])), default=None)
        return None if top is None else cls(grid, top, grid.texts(top))

    def ids(self, column: int) -> list[str]:
        return [fold(text_of(cell)) for cell in self.grid.cells[self.top + 1 :, column].tolist()]


def joined(grids: Sequence[Grid], keys: DocumentKeys, declared: Sequence[Link] = (), whole: bool = False) -> list[Grid]:
    """The grids, with each sheet of points joined to the lists that it refers to, and without those lists.

    `whole` says that the file is a database. Its other tables are then left out, since they may be about anything.
    """
    sheets = {at: sheet for at, grid in enumerate(grids) if len(grids) > 1 and (sheet := _Sheet.of(grid))}
    points = [at for at, sheet in sheets.items() if _has_points(sheet, keys)]
    result = dict(enumerate(grids))
    reached: dict[int, tuple[int, set[str]]] = {}
    for at in points:
        child, others = sheets[at], {number: sheet for number, sheet in sheets.items() if number != at}
        origins = dict.fromkeys(range(len(child.header)), child.grid.sheet)
        while found := _parent(child, origins, others, keys, declared, whole):
            number, column, key = found
            parent, width = others.pop(number), len(child.header)
            reached.setdefault(number, (key, set()))[1].update(child.ids(column))
            child = _join(child, column, parent, key, keys)
            origins |= dict.fromkeys(range(width, len(child.header)), parent.grid.sheet)
            del origins[column]
        result[at] = child.grid
    for number, (key, ids) in reached.items():
        keys.log.layout(result.pop(number).place, "joined to the curves by an id")
        _report_unreached(sheets[number], key, ids, keys)
    for at in [at for at in result if whole and points and at not in points]:
        keys.log.skip(result.pop(at).place, "It holds no curves, and no curve refers to it.")
    return list(result.values())


def _has_points(sheet: _Sheet, keys: DocumentKeys) -> bool:
    names = keys.names(sheet.header)
    return "flow" in names and bool(names & {*VALUES, "value", "discharge_pressure"})


def _stem(header: str) -> str | None:
    """What an id is of: "pump" for "Pump_ID" or "id_pump", "" for "id", and None for a header that is no id."""
    match = _ID.fullmatch(letters(header))
    return match and (match[1] or match[2] or "")


def _parent(
    child: _Sheet,
    origins: dict[int, str],
    others: dict[int, _Sheet],
    keys: DocumentKeys,
    declared: Sequence[Link],
    whole: bool,
) -> tuple[int, int, int] | None:
    """A sheet with one row for each id of a column of the child: its number, that column, and its own column of ids.

    `origins` has the child's columns that have not been followed yet, each with the sheet that it came from.
    """
    stated = {tuple(map(fold, link)) for link in declared}
    for number, parent in others.items():
        pairs = [
            (column, key)
            for column, origin in origins.items()
            if stated or _stem(child.header[column]) is not None or keys.name(child.header[column]) == "model"
            for key, theirs in enumerate(parent.header)
            if tuple(map(fold, (origin, child.header[column], parent.grid.sheet, theirs))) in stated
            or _refers(child.header[column], theirs, parent, keys, whole)
        ]
        for column, key in pairs:
            ids, listed = [*filter(None, child.ids(column))], [*filter(None, parent.ids(key))]
            is_bare = _stem(child.header[column]) == ""
            is_own_key = is_bare and (len(set(ids)) == len(child.ids(column)) or origins[column] != child.grid.sheet)
            is_curve = _has_points(parent, keys) and len(listed) < len(parent.ids(key))
            if len(set(listed)) == len(listed) and set(ids) & set(listed) and not is_curve and not is_own_key:
                return number, column, key
    return None


def _refers(ours: str, theirs: str, parent: _Sheet, keys: DocumentKeys, whole: bool) -> bool:
    """Whether two headers say that their columns hold the same ids.

    A workbook's plain list of models is not joined by name, since its curves may be in other layouts or files.
    """
    stem, names = _stem(ours), keys.names(text for text in parent.header if text != theirs)
    by_name = whole or bool(names & {*CURVE_COLUMNS})
    if stem is None:
        return by_name and keys.name(ours) == keys.name(theirs) == "model"
    if letters(ours) == letters(theirs):
        return "model" in names or (bool(stem) and (by_name or keys.name(theirs) != "model"))
    names_sheet = stem.rstrip("y") in letters(parent.grid.sheet)
    return (
        bool(stem)
        and _stem(theirs) == ""
        and (names_sheet or (keys.name(stem) == "model" and _lists_pumps(parent, keys)))
    )


def _lists_pumps(sheet: _Sheet, keys: DocumentKeys) -> bool:
    """Whether a sheet has a column of models, and not just of names, which any list has."""
    return any(keys.name(text) == "model" and letters(text) != "name" for text in sheet.header)


def _join(child: _Sheet, column: int, parent: _Sheet, key: int, keys: DocumentKeys) -> _Sheet:
    """The child with the parent's columns at its right. An id that is written once holds for the rows below it."""
    grid, ours, stem = child.grid, child.header[column], _stem(child.header[column])
    rows = {text: row for row, text in enumerate(parent.ids(key), parent.top + 1) if text}
    ids = spanned(child.ids(column))
    if (
        stem is not None
        and (unknown := next((at for at, text in enumerate(ids) if text and text not in rows), None)) is not None
    ):
        shown = text_of(grid.cells[child.top + 1 + unknown, column])
        problem = f'its {ours} "{shown}" is not on the sheet "{parent.grid.sheet}". Add it there, or correct it here.'
        raise InputError(grid.at(child.top + 1 + unknown), problem)
    taken = _taken_columns(parent, key, stem, child.header, keys)
    source = np.vstack([parent.grid.cells[:, list(taken)], np.full((1, len(taken)), "", dtype=object)])
    added = source[[-1] * (child.top + 1) + [rows.get(text, -1) for text in ids]]
    added[child.top] = list(taken.values())
    cells = np.asfortranarray(np.hstack([grid.cells, added]))
    if (
        stem is not None
        and not keys.is_set(ours)
        and (keys.name(ours) != "model" or "model" in keys.names(taken.values()))
    ):
        cells[child.top, column] = "id"
    columns = np.append(grid.columns, grid.columns[-1] + 1 + np.arange(len(taken)))
    grid = dataclasses.replace(grid, cells=cells, columns=columns)
    return _Sheet(grid, child.top, grid.texts(child.top))


def _taken_columns(parent: _Sheet, key: int, stem: str | None, had: list[str], keys: DocumentKeys) -> dict[int, str]:
    """The parent's columns that hold for all points of a curve, with the headers that they take."""
    below = parent.grid.texts(parent.top + 1)
    units = below if not below[key] and not any(map(is_number, below)) else [""] * len(below)
    names, taken = keys.names([*had, *parent.header]), {}
    for at, (text, unit) in enumerate(zip(parent.header, units, strict=True)):
        text = f"{text} [{unit.strip('()[]')}]" if unit else text
        name = keys.name(text)
        if at == key or not text or (name != "model" and fold(text) in map(fold, had)):
            continue
        if letters(text) == "name" and stem and keys.name(stem) != "model" and not _lists_pumps(parent, keys):
            taken[at] = stem if keys.name(stem) in ("manufacturer", "type", "material") else f"{stem} name"
        elif (name or read_label(text).name) not in CURVE_COLUMNS:
            taken[at] = text
        elif "motor" not in names and "model" in keys.names(parent.header) and (motor := keys.as_motor(text)):
            taken[at] = motor
        else:
            keys.leave_out_rating(text)
    return taken


def _report_unreached(sheet: _Sheet, key: int, ids: set[str], keys: DocumentKeys) -> None:
    models = [at for at, text in enumerate(sheet.header) if keys.name(text) == "model" and at != key] or [key]
    rows = [row for row, text in enumerate(sheet.ids(key), sheet.top + 1) if text and text not in ids]
    if rows and (_lists_pumps(sheet, keys) or keys.name(sheet.grid.sheet.rstrip("s")) == "model"):
        shown = ", ".join(f'"{text_of(sheet.grid.cells[row, models[0]])}"' for row in rows[:_LISTED])
        more = f" and {len(rows) - _LISTED:,} more" if len(rows) > _LISTED else ""
        keys.log.warn(sheet.grid.place, "no-curve", f"no sheet has a curve for {shown}{more}, so none is imported.")
