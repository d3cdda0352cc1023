"""The columns of a maker's table that tell of the pump itself: its names and its attributes."""

import dataclasses
import functools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words as pattern
from ..grids.grid import SAMPLE, Grid, text_of
from ..headers.headers import ColumnHeader, Match
from ..headers.mentions import mentions, units_in
from ..headers.numbers import is_empty, read_cell
from .cell_texts import MOSTLY, are_alike, bare, figures, is_figure, is_name
from .printed_grid import SURE_FIGURE, CellText, PrintedGrid

NAMES = ("model", "type")
"""Makers head their column of models with either."""
_SIBLINGS = 0.15  # the numbers of models that share a column differ so little, unlike the two of a size
_SAME_MOTOR = 1.3  # ratings in kW and in hp are rounded to their usual steps
_TWIN_REACH = 4  # columns between the names for two supplies, which hold their currents and powers
_GREATEST_FACT = 12_000  # no motor in kW, impeller in mm or speed in rpm is greater, so such a figure is a code
_SURE_FACT = 0.9  # OCR's confidence in a motor or a nozzle, which no neighbouring figure checks
_NO_POINTS = ("npshr", "max_pressure", "suction_vacuum", "submergence")
_ENDS = ("shutoff_head", "max_flow", "min_flow")
_RANGES = {"stages": (1, 200), "speed": (300, 12_000), "frequency": (50, 60)}
_INCHES = re.compile(r"""(?:G ?)?(\d(?:[ .-]?\d/\d|[.,]\d+| ?[½¼¾])?) ?(?:["”″]|'')(?: ?([½¼¾]|\d/\d))?""")
_REMARK = re.compile(rf"^(?:\d{{5,}}$|\(.*\)$|{pattern('order_code')}\W|[\d.,/x ]+(?:hp|kw|cv|hz|v|ph|~)(?!\w))")
"""A line by a name that is no part of it: an order code, or a rating."""
_SIZES = re.compile(r"""[\d\s.,/½¼¾"”]+[x×][\d\s.,/½¼¾"”]+|[\d\s.,/½¼¾]+["”].?""")


@dataclasses.dataclass(eq=False)
class SideColumn:
    """A column's cells in the rows of a table's `body`, under the lines of its `header`."""

    grid: Grid
    index: int
    header: list[str]
    body: Sequence[int]

    @functools.cached_property
    def title(self) -> str:
        return " ".join(self.header)

    @functools.cached_property
    def said(self) -> tuple[ColumnHeader, ...]:
        return mentions(self.title)

    @functools.cached_property
    def texts(self) -> list[str]:
        return [each.text for each in self.at(self.body[:SAMPLE])]

    def has(self, *names: str) -> bool:
        """Whether the header names one of these in words, and not only by a unit."""
        return any(each.name in names and each.match != Match.UNIT for each in self.said)

    def says(self, name: str) -> bool:
        return re.search(rf"\b{pattern(name)}", plain(self.title)) is not None

    def unit(self, *dimensions: str) -> Unit | None:
        return next((m.unit for m in reversed(self.said) if m.unit and m.unit.dimension in dimensions), None)

    def unit_of(self, name: str, ends: bool = False) -> Unit | None:
        """The unit of a column of flows or of heads. One of greatest or least values has none, unless `ends` count."""
        other = self.has(*_NO_POINTS, *(() if ends else _ENDS)) or self.says("part_of_head")
        return None if other else next(reversed(units_in([self.title], name)), None)

    @functools.cached_property
    def figured(self) -> list[int]:
        """The rows in which it has a figure."""
        return [row for row in self.body if any(is_figure(each.text) for each in self.at([row]))]

    @functools.cached_property
    def is_named(self) -> bool:
        return sum(map(is_name, self.texts)) >= MOSTLY * len(self.texts) > 0

    @functools.cached_property
    def is_lettered(self) -> bool:
        """Whether it tells its rows apart by a letter, as of an impeller or a speed, or by a word after one name."""
        texts = set(self.texts)
        series = {text.split()[0] for text in texts if re.match("[A-Z][A-Za-z]+ [A-Z]", text)}
        lettered = all(re.fullmatch("[A-G][A-Z]?|I{1,3}", text) or {text.split()[0]} == series for text in texts)
        return lettered and len(texts) == len(self.texts) > 1

    @functools.cached_property
    def is_numbering(self) -> bool:
        """Whether it only numbers the rows, as for the curves of a chart."""
        counted = set(self.texts) == {str(at + 1) for at in range(len(self.texts))}
        return counted and bool(re.search(r"(?i)\b(?:n[°ºor]|pos|ref|item)|#", self.title))

    def _confidence(self, row: int) -> float:
        return float(self.grid.confidence[row, self.index]) if isinstance(self.grid, PrintedGrid) else 1.0

    def at(self, rows: Sequence[int]) -> list[CellText]:
        """The lines of text in some rows."""
        lines = ((row, line.strip()) for row in rows for line in text_of(self.grid.cells[row, self.index]).splitlines())
        return [CellText(line, self._confidence(row)) for row, line in lines if not is_empty(line)]

    def merged(self, rows: Sequence[int]) -> list[CellText]:
        """The one text of the ruled box in which the middle of some rows lies."""
        row = rows[len(rows) // 2]
        text = self.grid.spans[row, self.index] if isinstance(self.grid, PrintedGrid) else ""
        return [CellText(text, self._confidence(row))] if text else []

    def figures(self, rows: Sequence[int]) -> Floats:
        """Its figure in each row, or NaN where it has none that is legible."""
        cells = [self.at([row])[:1] for row in rows]
        return figures([c[0].text if c and c[0].confidence >= SURE_FIGURE else "" for c in cells], self.grid.mark)


def printed_columns(grid: PrintedGrid, indices: Sequence[int]) -> list[SideColumn]:
    return [SideColumn(grid, at, list(filter(None, grid.cells[: grid.body[0], at])), grid.body) for at in indices]


def name_columns(columns: Sequence[SideColumn]) -> list[SideColumn]:
    """The last of the likeliest columns of models, with its neighbours that name the same pumps with other motors."""

    def rank(column: SideColumn) -> tuple[bool, bool, bool, bool, int]:
        headed, coded = column.has(*NAMES), column.says("order_code") and not column.has("model")
        return (
            not (column.has("motor", "material") or coded),
            column.is_named,
            headed,
            headed and len(set(column.texts)) == len(column.texts),  # unlike a frame or a pump end
            column.index * (1 if headed else -1),
        )

    def is_twin(column: SideColumn) -> bool:
        pairs = [(one, other) for row in column.body[:SAMPLE] for one in column.at([row]) for other in best.at([row])]
        alike = sum(are_alike(one.text, other.text) for one, other in pairs)
        return column.is_named and rank(column)[0] and alike >= MOSTLY * len(pairs)

    fit = [c for c in columns if c.is_named or (c.has(*NAMES) and not any(each.unit for each in c.said))]
    fit = [c for c in fit if not all(map(_SIZES.fullmatch, c.texts))] or [c for c in columns[:1] if c.is_lettered]
    fit = fit or [
        c for c in columns[:1] if all(re.fullmatch(r"\d{5,}", text) for text in c.texts) and c.says("order_code")
    ]
    if not fit or ((best := max(fit, key=rank)).has("motor", "material") and not best.has("model")):
        return []
    at = columns.index(best)
    return [c for c in columns[max(at - _TWIN_REACH, 0) : at + _TWIN_REACH + 1] if c is best or is_twin(c)]


def names_in(models: Sequence[SideColumn], columns: Sequence[SideColumn], rows: Sequence[int]) -> list[CellText]:
    """The names of the pump in some rows."""
    cells = [list(dict.fromkeys(column.at(rows))) for column in models]
    names: list[CellText] = []
    for cell in filter(None, cells if any(cells) else [column.merged(rows) for column in models]):
        cell[:] = [line for line in cell if not _REMARK.search(plain(line.text))] or cell
        coded = [name for name in cell if is_name(name.text)]
        if len(cell) == 2 and not (len(coded) == 2 and are_alike(cell[0].text, cell[1].text)):  # on two lines
            text = cell[0].text + " " * (cell[0].text[-1] not in "-/") + cell[1].text
            coded = [CellText(text, min(name.confidence for name in cell))]
        names += coded or cell[:1]
    names = [name._replace(text=part) for name in names for part in twins(re.sub(r" (?=[-/]\w)", "", bare(name.text)))]
    if len(models) == 1 and len(names) == 1:
        at = columns.index(models[0])
        for part in (c for c in columns[max(at - 1, 0) : at + 2] if c is not models[0] and _is_part(c, models[0])):
            for other in (part.at(rows) or part.merged(rows))[:1]:
                first, second = [names[0].text, other.text][:: 1 if models[0].index < part.index else -1]
                names = [names[0]._replace(text=first + " " * second[0].isalnum() + second)]
    return names


def twins(text: str) -> list[str]:
    """Several names in one cell, as in "CPm 130 / CP 130" and "53/55/57", or else the one."""
    if re.fullmatch(r"\d+(?:/\d+)+", text) and np.ptp(numbers := figures(text.split("/"), ".")) < _SIBLINGS * min(
        numbers
    ):
        return text.split("/")
    parts = re.split(r" [/–-] |, ", text)
    return parts if len(parts) == 2 and all(map(is_name, parts)) and are_alike(*parts) else [text]


def _is_part(column: SideColumn, model: SideColumn) -> bool:
    """Whether a column under the models' header holds their series, or the size or setting that their own lacks."""
    if column.has("speed", "variant") and column.index > model.index:  # the settings of a circulator
        return all(re.fullmatch("[1-4]|I{1,3}", text) for text in column.texts) and len(set(column.texts)) > 1
    headed = (bool(column.header) and {*column.header} <= {*model.header}) or column.has(*NAMES)
    headed |= bool(re.fullmatch(pattern("series", "headings"), plain(column.title)))
    lettered = [all(text.replace(" ", "").isalpha() for text in each.texts) for each in (column, model)]
    fewer, left = len(set(model.texts)) < len(set(column.texts)), column.index < model.index
    other = any(each.name not in NAMES for each in column.said) or column.says("order_code")
    return headed and not other and (lettered[0] and not model.is_named if left else lettered[1] or fewer)


def facts_in(columns: Sequence[SideColumn], rows: Sequence[int]) -> dict[str, str]:
    """The attributes of the pump in some rows. One that two columns give differently is left out."""
    found: dict[str, dict[str, set[str]]] = {}
    for column in (column for column in columns if column is not columns[0] or not column.is_numbering):
        cell = column.at(rows) or column.merged(rows)
        if len({each.text for each in cell}) == 1 and cell[0].confidence > _SURE_FACT:
            for name, text in _facts(column, bare(cell[0].text)):
                found.setdefault(name, {}).setdefault(text.partition(" ")[2], set()).add(text)
    ratings = [text.split() for texts in found.get("motor", {}).values() for text in texts]
    motors = [unit.to_si(float(figure)) for figure, symbol in ratings if (unit := find_unit(symbol, "power"))]
    if motors and max(motors) > _SAME_MOTOR * min(motors):
        del found["motor"]
    best = {name: by_unit.get("kW") or next(iter(by_unit.values())) for name, by_unit in found.items()}
    return {name: min(texts) for name, texts in best.items() if len(texts) == 1}


def _facts(column: SideColumn, text: str) -> Iterator[tuple[str, str]]:
    nozzles = [name for name in ("suction", "discharge") if column.has(name) or column.says(f"{name}_nozzle")]
    sizes = re.split(" ?[xX×] ?", text)
    if len(sizes) == len(nozzles) and not column.unit("flow") and not column.has("head", "max_flow", "suction_vacuum"):
        bores = zip(nozzles, (_bore(size, column) for size in sizes), strict=True)
        yield from ((name, bore) for name, bore in bores if bore)
    ratings = [each.unit for each in column.said if each.unit and each.unit.dimension == "power"][-2:]
    paired = len(set(ratings)) == 2 and re.search(r"(?i)(?:hp|cv|kw) ?[/(] ?(?:hp|cv|kw)", column.title)
    if paired and not column.has("input_power"):  # "4/3" under "HP/kW" is no fraction
        if both := re.fullmatch(r"(\d+(?:[.,]\d+)?) ?[/(] ?(\d+(?:[.,]\d+)?)\)?", text):
            for figure, unit in zip(both.groups(), ratings, strict=True):
                yield "motor", f"{float(figure.replace(',', '.')):g} {unit.symbol}"
        return
    if not is_figure(text) or not (number := read_cell(text, "," if column.unit("speed") or "," in text else ".")[0]):
        return
    if number > _GREATEST_FACT:
        return
    power, length = column.unit("power"), column.unit("length")
    if power and power.factor > 1 and not column.has("input_power", "max_shaft_power") and not column.says("absorbed"):
        yield "motor", f"{number:g} {power.symbol}"
    if column.has("diameter") and column.says("impeller_word") and length and length.symbol in ("mm", "in"):
        yield "diameter", f"{number:g} {length.symbol}"
    for name, (low, high) in _RANGES.items():
        if [each.name for each in column.said][-1:] == [name] and low <= number <= high and number % 1 == 0:
            yield name, f"{number:g}" + " Hz" * (name == "frequency")


def _bore(text: str, column: SideColumn) -> str:
    """A nozzle's size with its unit, or nothing. Italian makers write 1"¼ for an inch and a quarter."""
    unit = column.unit("length")
    if match := _INCHES.fullmatch(text + '"' * (unit is not None and unit.symbol == "in" and is_figure(text))):
        whole = re.sub(r"^(\d)[ .-]?(?=\d/)", r"\1 ", match[1]) + (f" {match[2]}" if match[2] else "")
        return f"{read_cell(whole, '.')[0]:g} in" if is_figure(whole) else ""
    metric = (unit and unit.symbol == "mm") or "dn" in (column.title + text).casefold()
    return f"{size[1]} mm" if metric and (size := re.fullmatch(r"(?:DN ?)?([1-9]\d[05]?)", text)) else ""
