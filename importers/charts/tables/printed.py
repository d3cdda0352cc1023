"""Figures of flow and head that a page prints: its tables, put into grids for the table readers, and its duty point."""

import dataclasses
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.names import plain
from ....core.units import Unit
from ...context import ImportContext
from ...log import Log
from ...rows import KEYS, VALUES, Rows
from ...settings import Settings
from ...tables.grids.grid import Grid
from ...tables.headers.headers import read_header
from ...tables.headers.numbers import is_number, read_cell
from ...tables.headers.spellings import unit_of
from ...tables.layouts.recognition import read_grids
from ...tables.raw.convert import convert
from ...tables.raw.naming import name_models
from ..keys import CurveKey
from ..scene import Box, Scene, Word, page_text, text_lines

_ORDER_CODE = re.compile(r"cod|art|ref|part|order|cat|sku|weight|peso|gewicht|poids")
_KEPT = ("model", "speed", "diameter", "stages", *VALUES, "flow")


@dataclasses.dataclass(frozen=True, eq=False)
class TableRow:
    """What a table gives for one pump: its points in SI by quantity, which may be none, and `facts` by column name.

    The key's name is as printed, and may be empty or only the end of a name. `aliases` are further names of the same
    pump, such as that with a single-phase motor. `box` is its place on the page. With `doubts` it is only proposed.
    """

    key: CurveKey
    flow: Floats
    values: Mapping[str, Floats]
    box: Box
    aliases: tuple[str, ...] = ()
    facts: Mapping[str, str] = dataclasses.field(default_factory=dict)
    doubts: tuple[str, ...] = ()
    recognised: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return self.key.name, *self.aliases


class PrintedTables(NamedTuple):
    """`lost` has a place and a sentence for each table of flow and head that could not be read."""

    rows: list[TableRow]
    lost: list[tuple[Box, str]]


def read_tables(scene: Scene, words: Sequence[Word], settings: Settings) -> PrintedTables:
    """The tables among those words of a scene that lie outside its charts."""
    model = ""
    words = () if scene.grain else words
    units = Settings(
        {key: value for key, value in settings.values.items() if key.endswith("_unit") or key == "decimal"}
    )
    context = ImportContext(Settings({**units.values, "model": model or "?"}), Log())
    found: list[TableRow] = []
    for head, body in _blocks(text_lines(words)):
        cells = _named_by_type(_cells(head, body))
        if _lists_products(cells, len(head)):
            continue
        for layout in (_by_columns(cells, len(head), model), cells):
            try:
                grids = [Grid.of_rows("table", "", layout)] if layout else []
                rows = [convert(raw, context) for raw in name_models(read_grids(grids, "table", context), context)]
            except InputError:
                continue
            found += [
                table
                for part in rows
                for table in _pumps(part, functools.reduce(Box.joined, (w.box for line in body for w in line)))
            ]
            break
    return PrintedTables(found, [])


def read_duty(words: Sequence[Word]) -> TableRow | None:
    """The point that a selection sheet prints as "Q = 464 l/s" and "H = 31.5 m"."""
    text = page_text(words)
    point = []
    for symbol, dimension in (("Q", "flow"), ("H", "length")):
        found = re.findall(rf"(?<!\w){symbol} *= *(\d+(?:[.,]\d{{1,2}})?) ?([^\s,;]+)", text)
        if len(found) != 1 or not (unit := unit_of(found[0][1], dimension)):
            return None
        point.append(np.array([unit.to_si(read_cell(found[0][0], None)[0])]))
    return TableRow(CurveKey(), point[0], {"head": point[1]}, Box(0, 0, 0, 0))


def _has_figures(line: list[Word]) -> bool:
    figures = sum(is_number(word.text) for word in line)
    return figures >= 2 and figures >= 0.3 * len(line)


def _blocks(lines: list[list[Word]]) -> Iterator[tuple[list[list[Word]], list[list[Word]]]]:
    """Each run of lines of figures, with the lines of text close above it."""
    runs: list[list[int]] = []
    for number, line in enumerate(lines):
        if not _has_figures(line):
            continue
        last = runs[-1][-1] if runs else None
        headed = (
            last is not None
            and len(runs[-1]) > 1
            and any(sum(bool(read_header(w.text).name) for w in other) > 1 for other in lines[last + 1 : number])
        )
        if last is None or headed or line[0].box.y - lines[last][0].box.y > 4.5 * max(word.size for word in line):
            runs.append([])
        runs[-1].append(number)
    for run in runs:
        top = run[0]
        while top and run[0] - top < 4 and not _has_figures(lines[top - 1]):
            if lines[top][0].box.y - lines[top - 1][0].box.y > 3.5 * max(word.size for word in lines[top]):
                break
            top -= 1
        if len(run) > 1:
            beside = [n for n in range(run[0], run[-1]) if n in run or any(read_header(w.text).name for w in lines[n])]
            yield lines[top : run[0]], [lines[number] for number in (*beside, run[-1])]


def _cells(head: list[list[Word]], body: list[list[Word]]) -> list[list[str]]:
    """Columns are where the body's words overlap. A word of the head goes to the nearest."""
    spans: list[list[float]] = []
    for word in sorted((word for line in body if _has_figures(line) for word in line), key=lambda word: word.box.left):
        if spans and word.box.left < spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], word.box.right)
        else:
            spans.append([word.box.left, word.box.right])
    middles = np.array(spans).mean(axis=1)
    cells = [[""] * len(spans) for _ in (*head, *body)]
    for row, line in zip(cells, (*head, *body), strict=True):
        for word in line:
            column = int(np.abs(middles - word.box.x).argmin())
            row[column] = f"{row[column]} {word.text}".strip()
    return cells


def _lists_products(cells: list[list[str]], top: int) -> bool:
    """Whether rows of flow and head each have their own motor or order code, and no model. None is then at shut-off."""
    columns = list(zip(*cells, strict=True))
    titles = [" ".join(column[:top]).strip() for column in columns]
    names = [read_header(title, misspellings=False).name for title in titles]
    if not {"flow", "head"} <= set(names) or "model" in names:
        return False
    return not any(re.fullmatch("0[.,]?0*", cell) for cell in columns[names.index("flow")]) and any(
        (name in ("motor", "price") or _ORDER_CODE.match(plain(title))) and len(set(column[top:])) > 2
        for column, name, title in zip(columns, names, titles, strict=True)
    )


def _named_by_type(cells: list[list[str]]) -> list[list[str]]:
    """In print, a first column headed "Type" holds the models."""
    names = [read_header(row[0], misspellings=False).name for row in cells[:4]]
    if "type" in names and "model" not in names:
        cells[names.index("type")][0] = "model"
    return cells


def _by_columns(cells: list[list[str]], top: int, model: str) -> list[list[str]]:
    """A table with a column each of flow and head, under one line of headers and without the other columns.

    Of a quantity that is printed in several units, the column with the finest figures is kept.
    """
    columns: dict[str, tuple[str, int]] = {}
    steps: dict[str, float] = {}
    for column in range(len(cells[0])):
        stack = [row[column] for row in cells[:top] if row[column]]
        for text in (" ".join(stack[start:]) for start in range(len(stack))):
            header = read_header(text, misspellings=False)
            name = "voltage" if "volt" in text.casefold() and len(text) < 15 else header.name
            step = _last_digit(header.unit, [row[column] for row in cells[top:]])
            if name == "flow" and name in columns and read_header(columns[name][0]).unit == header.unit:
                return []  # several tables side by side
            if name and (name not in columns or (name in ("flow", "head") and step < steps[name])):
                columns[name], steps[name] = (text, column), step
            if name or not (len(stack) > 2 or len(text) > 24):
                break
    if not {"flow", "head"} <= columns.keys():
        return []
    kept = [columns[name] for name in _KEPT if name in columns]
    rows = [[text for text, _ in kept], *([row[column] for _, column in kept] for row in cells[top:])]
    if "voltage" in columns and "model" not in columns:
        names = ["model", *(f"{model} {row[columns['voltage'][1]]} V".strip() for row in cells[top:])]
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    return rows


def _last_digit(unit: Unit | None, figures: Sequence[str]) -> float:
    """What one step of a column's last digit is worth in SI. A pressure gives way to any length."""
    if unit is None or not any(figures):
        return np.inf
    decimals = max(len(match[1]) if (match := re.search(r"[.,](\d\d?)$", text)) else 0 for text in figures)
    return unit.factor / 10.0**decimals


def _pumps(rows: Rows, box: Box) -> Iterator[TableRow]:
    if "head" not in rows.numbers or "flow" not in rows.numbers:
        return
    blank = np.zeros(len(rows.lines))
    speed, stages, diameter = (np.nan_to_num(rows.numbers.get(name, blank)).tolist() for name in KEYS)
    keys = [
        CurveKey(name.strip("?").strip(), round(size, 7) or None, rpm or None, count or None)
        for name, size, rpm, count in zip(rows.texts["model"], diameter, speed, stages, strict=True)
    ]
    for key in dict.fromkeys(keys):
        own = np.array([other == key for other in keys]) & ~np.isnan(rows.numbers["flow"] + rows.numbers["head"])
        order = np.flatnonzero(own)[np.argsort(rows.numbers["flow"][own])]
        flow, head = rows.numbers["flow"][order], rows.numbers["head"][order]
        # A list of different pumps' rated points is no curve.
        if (
            len(order) >= 3
            and flow[0] < 0.6 * flow[-1]
            and (np.diff(flow) > 0).all()
            and head[-1] < head[0]
            and np.diff(head).max() < 0.1 * head.max()
        ):
            yield TableRow(key, flow, {name: rows.numbers[name][order] for name in VALUES if name in rows.numbers}, box)
