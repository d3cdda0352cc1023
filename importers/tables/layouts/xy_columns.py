"""Finds the datasets of a grid: pairs of X and Y columns, as WebPlotDigitizer exports them, or x, y and a label."""

import dataclasses
import itertools
import re
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from ... import limits
from ...context import ImportContext
from ...rows import CONTOUR, VALUES
from ..grids.grid import SAMPLE, TOP, Grid, text_of
from ..headers.headers import ColumnHeader, read_header
from ..headers.labels import by_pattern, find_facts
from ..headers.numbers import is_empty, is_number
from ..headers.spellings import unit_of
from ..raw.titles import Titles, read_titles
from .datasets import Dataset, stem_label

_AXIS = re.compile(r"([xy])[ _]?\d{0,3}\s*(?:[(\[](.*)[)\]])?", re.IGNORECASE)
_LABELS = ("", "label", "series", "dataset", "z", "level")


def read_xy_columns(grid: Grid, titles: Titles, context: ImportContext) -> list[Dataset]:
    """The datasets of a grid of X and Y columns, or none if it is another kind of table."""
    grid = grid.without_footer()
    body = next((row for row in range(min(len(grid), TOP)) if _is_data(grid, row)), None)
    if body is None or grid.width < 2:
        return []
    if body == 0:
        return _unheaded(grid, titles, context)
    texts = grid.texts(body - 1)
    axes = [match[1].lower() if (match := _AXIS.fullmatch(text)) else "" for text in texts]
    starts = [at for at in range(grid.width - 1) if axes[at : at + 2] == ["x", "y"]]
    if len(starts) == 1 and grid.width == 3:
        return _labelled(grid, body, starts[0], titles, context)
    if starts:
        return _wide(grid, body, starts, titles, context)
    names = [read_header(text).name for text in texts]
    if grid.width > 3 and all(texts[::2]) and not any(texts[1::2]) and "flow" not in names:  # names, but no X and Y
        context.log.layout(grid.place, "datasets of X and Y")
        return [Dataset(texts[x], _pair(grid, slice(body, None), x), titles) for x in range(0, grid.width - 1, 2)]
    if grid.width == 3 and _has_contours(grid, body, names):
        return _labelled(grid, body, names.index("flow"), titles, context)
    is_curve = names[0] == "flow" and names[1] in VALUES
    if grid.width == 3 and is_curve and texts[2].casefold() in _LABELS and titles.quantity:
        return _labelled(grid, body, 0, titles, context)
    return []


def _has_contours(grid: Grid, body: int, names: list[str | None]) -> bool:
    """Flow and head beside a column of labels such as "200 mm" and "60 %"."""
    at = 2 if names[:2] == ["flow", "head"] else 0 if names[1:] == ["flow", "head"] else None
    if at is None or names[at] not in (None, "curve"):
        return False
    labels = {text_of(cell) for cell in grid.cells[body : body + limits.LAYOUT_ROWS, at]}
    facts = {name for label in labels for name in find_facts(label)[0]}
    return {CONTOUR, "diameter"} <= facts


def _is_data(grid: Grid, row: int) -> bool:
    """Two numbers side by side, and not the numbers that name datasets above their X and Y."""
    numbers = [is_number(cell) for cell in grid.row(row)[:SAMPLE]]
    named = row + 1 < len(grid) and any(_AXIS.fullmatch(text) for text in grid.texts(row + 1)[:SAMPLE])
    return not named and any(a and b for a, b in itertools.pairwise(numbers))


def _pair(grid: Grid, rows: Any, x: int) -> Grid:
    part = grid.part(rows)
    part = dataclasses.replace(part, cells=part.cells[:, x : x + 2], columns=part.columns[x : x + 2])
    return part.part((part.cells != "").any(axis=1))


def _headers(grid: Grid, row: int, x: int, titles: Titles) -> tuple[ColumnHeader, ColumnHeader]:
    across, up = grid.texts(row)[x : x + 2]
    flow, value = read_header(across), read_header(up)
    if (axis := _AXIS.fullmatch(across)) and axis[2]:
        flow = ColumnHeader("flow", unit_of(axis[2], "flow"), axis[2])
    if axis := _AXIS.fullmatch(up):
        value = read_header(axis[2] or "")
        value = value._replace(name="npshr") if value.name == "head" and titles.quantity == "npshr" else value
    return flow if flow.name == "flow" else ColumnHeader(), value if value.name in VALUES else ColumnHeader()


def _wide(grid: Grid, body: int, starts: list[int], titles: Titles, context: ImportContext) -> list[Dataset]:
    names = grid.texts(body - 2) if body > 1 else [""] * grid.width
    titles = titles.then(read_titles(map(grid.row, range(max(body - 2, 0)))))
    context.log.layout(grid.place, "datasets of X and Y")
    return [
        Dataset(
            names[x] or names[x + 1], _pair(grid, slice(body, None), x), titles, _headers(grid, body - 1, x, titles)
        )
        for x in starts
    ]


def _labelled(grid: Grid, body: int, x: int, titles: Titles, context: ImportContext) -> list[Dataset]:
    """x and y, and a third column whose label may be written only where it changes."""
    column = 2 if x == 0 else 0
    titles = titles.then(read_titles(map(grid.row, range(body - 1))))
    labels = pd.Series([None if is_empty(cell) else text_of(cell) for cell in grid.cells[body:, column]], dtype=object)
    codes, names = pd.factorize(labels.ffill().fillna(""))
    limits.refuse_beyond(limits.COLUMNS, len(names), "different labels", grid.place)
    header = read_header(text_of(grid.cells[body - 1, column]))
    suffix = {"diameter": header.spelling, "speed": "rpm", "stages": "stages"}.get(header.name or "", "")
    context.log.layout(grid.place, "x, y and a label")
    headers = _headers(grid, body - 1, x, titles)
    named = [f"{name} {suffix}".strip() if is_number(name) else name for name in names]
    rows = [np.flatnonzero(codes == code) + body for code in range(len(names))]
    return [Dataset(name, _pair(grid, own, x), titles, headers) for name, own in zip(named, rows, strict=True)]


def _unheaded(grid: Grid, titles: Titles, context: ImportContext) -> list[Dataset]:
    """One dataset saved alone has no header, so its sheet or its file must be named for what it is."""
    stem, pattern = PurePath(grid.file).stem, context.settings.get("names")
    named = titles.quantity in VALUES or stem_label(stem).name in VALUES or (pattern and by_pattern(stem, pattern))
    if grid.width != 2 or not named:
        return []
    context.log.layout(grid.place, "x and y")
    return [Dataset("", grid, titles)]
