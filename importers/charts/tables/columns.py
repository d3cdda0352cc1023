"""The columns of a printed table, found by alignment, and what they say of a pump: its names and its attributes."""

import dataclasses
import difflib
import functools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words as pattern
from ...tables.headers.headers import ColumnHeader, Match
from ...tables.headers.mentions import mentions
from ...tables.headers.numbers import is_empty, read_cell
from ..keys import compact
from ..scene import Box, Word, text_lines
from .text import MOSTLY, SAME_LINE, SURE_FIGURE, PageText, around, bare, figures, is_figure, is_name

_ALIKE = 0.7  # the names of one pump with a single- and a three-phase motor share so much of their letters
_SAME_MOTOR = 1.3  # ratings in kW and in hp are rounded to their usual steps
_REACH = 3.0  # text heights from a header that stands between columns to each of them
_OVERLAP = 0.25  # of the narrower of a header and a column; less is a long word that juts out
_TWIN_REACH = 4  # columns between the names for two supplies, which hold their currents and powers
_SURE_FACT = 0.9  # OCR's confidence in a motor or a nozzle, which no neighbouring figure checks
_RANGES = {"stages": (1, 200), "speed": (300, 12_000), "frequency": (50, 60)}
_INCHES = re.compile(r"""(?:G ?)?(\d(?:[ .-]?\d/\d|[.,]\d+| ?[½¼¾])?) ?(?:["”″]|'')(?: ?([½¼¾]|\d/\d))?""")


@dataclasses.dataclass(eq=False)
class Column:
    page: PageText
    left: float
    right: float
    words: list[Word]
    header: list[Word] = dataclasses.field(default_factory=list)

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @functools.cached_property
    def title(self) -> str:
        return " ".join(word.text for word in sorted(self.header, key=lambda w: w.box.x if w.angle else w.box.y))

    @functools.cached_property
    def said(self) -> tuple[ColumnHeader, ...]:
        return mentions(self.title)

    def has(self, *names: str) -> bool:
        """Whether the header names one of these in words, and not only by a unit."""
        return any(each.name in names and each.match != Match.UNIT for each in self.said)

    def says(self, name: str) -> bool:
        return re.search(rf"\b{pattern(name)}", plain(self.title)) is not None

    def unit(self, *dimensions: str) -> Unit | None:
        return next((m.unit for m in reversed(self.said) if m.unit and m.unit.dimension in dimensions), None)

    @functools.cached_property
    def is_named(self) -> bool:
        return sum(is_name(word.text) for word in self.words) >= MOSTLY * len(self.words)

    @functools.cached_property
    def is_lettered(self) -> bool:
        """Whether it tells its rows apart by a letter, as of an impeller, or by a word after one name."""
        texts = {word.text for word in self.words}
        series = {text.split()[0] for text in texts if re.match("[A-Z][A-Za-z]+ [A-Z]", text)}
        lettered = all(re.fullmatch("[A-G][A-Z]?", text) or {text.split()[0]} == series for text in texts)
        return lettered and len(texts) == len(self.words) > 1

    @functools.cached_property
    def is_numbering(self) -> bool:
        """Whether it only numbers the rows, as for the curves of a chart."""
        counted = {word.text for word in self.words} == {str(at + 1) for at in range(len(self.words))}
        return counted and bool(re.search(r"(?i)\b(?:n[°ºor]|pos|ref|item)|#", self.title))

    def at(self, top: float, bottom: float) -> list[Word]:
        return [word for line in text_lines(w for w in self.words if top <= w.box.y <= bottom) for word in line]

    def figures(self, rows: Sequence[Box]) -> Floats:
        """Its figure in each row, or NaN where it has none that is legible."""
        cells = [next(iter(self.at(row.top, row.bottom)), None) for row in rows]
        return figures([cell if cell and cell.confidence >= SURE_FIGURE else None for cell in cells], self.page.mark)

    def merged(self, y: float) -> list[Word]:
        """The one text of the ruled cell at a height."""
        cell = self.page.cell(self.x, y)
        inside = self.page.within(self.left, cell.top, self.right, cell.bottom) if np.isfinite(cell.height) else []
        return inside if len(inside) == 1 and inside[0] not in self.header else []


def columns_of(page: PageText, body: Sequence[Word], rows: Sequence[float], header: Sequence[Word]) -> list[Column]:
    """Columns are where the words of the `rows` overlap. A word between rows joins one, unless it spans several."""
    columns: list[Column] = []
    body = list(_within_gutters(_rejoined(page, [word for word in body if not is_empty(word.text)])))
    on_row = {w for w in body if np.abs(np.subtract(rows, w.box.y)).min() < SAME_LINE * w.size and not w.angle}
    for word in sorted(body, key=lambda word: (word not in on_row, word.box.left)):
        met = [column for column in columns if word.box.left < column.right and word.box.right > column.left]
        if not met:
            columns.append(Column(page, word.box.left, word.box.right, [word]))
        elif len(met) == 1:
            met[0].words.append(word)
            met[0].right = max(met[0].right, word.box.right) if word in on_row else met[0].right
    columns.sort(key=lambda column: column.left)
    alone = {line[0]: line[0].text.split() for line in text_lines(header) if len(line) == 1}
    titles = {word for word, parts in alone.items() if len(parts) > 3 or (len(parts) > 2 and is_name(parts[-1]))}
    for word in (word for word in header if word not in titles):
        for column in _under(word, columns, page):
            column.header.append(word)
    return columns


def _within_gutters(words: Sequence[Word]) -> Iterator[Word]:
    """A word over a gap that most rows leave is a merged cell, and is dropped, or a name run into a figure."""
    edges = np.unique([side for word in words for side in (word.box.left, word.box.right)])
    spans = np.searchsorted(edges, [(word.box.left, word.box.right) for word in words]).reshape(-1, 2)
    cover = np.cumsum(np.subtract(*(np.bincount(ends, minlength=len(edges)) for ends in spans.T)))
    for word, (start, end) in zip(words, spans, strict=True):
        own = cover[start:end]
        sides = np.minimum(np.maximum.accumulate(own), np.maximum.accumulate(own[::-1])[::-1])
        name, _, figure = word.text.rpartition(" ")
        label = not is_name(word.text) and not is_figure(word.text) and mentions(word.text)  # as "Shut-off PSI" is
        if not len(gutter := start + np.flatnonzero((own if label else 2 * own) < sides)):
            yield word
        elif is_name(name) and is_figure(figure):
            yield dataclasses.replace(word, text=name, box=word.box._replace(right=edges[gutter[0]]))
            yield dataclasses.replace(word, text=figure, box=word.box._replace(left=edges[gutter[-1] + 1]))


def _rejoined(page: PageText, words: Sequence[Word]) -> list[Word]:
    """Makers line up the parts of their names, as in "VX 8/35   -N" and "CM   10"."""
    joined = [word for word in words if word.angle]
    for line in text_lines(words):
        for before, word in zip([None, *line], line, strict=False):
            last = joined[-1] if before else word
            coded = r"\d{0,2}" * bool(re.match(r"\d\d+[-/]\d\d", word.text))  # as in "2CDX 70/10"
            series = re.fullmatch(coded + "[A-Z][A-Za-z]{1,4}", last.text) and word.text[0].isdigit()
            suffix = is_name(last.text) and re.fullmatch(r"[-/][^ ]+|[A-G]", word.text)
            close = before and word.box.left - last.box.right < _REACH * word.size
            if (
                close
                and ((series and not mentions(last.text)) or suffix)
                and page.cell(last.box.x, last.box.y).right > word.box.x
            ):
                text = last.text + " " * word.text[0].isalnum() + word.text
                sure = min(last.confidence, word.confidence)
                joined[-1] = dataclasses.replace(last, text=text, box=around([last, word]), confidence=sure)
            else:
                joined.append(word)
    return joined


def _under(word: Word, columns: Sequence[Column], page: PageText) -> list[Column]:
    """The columns of a header's ruled cell, if it is alone there; else those that it overlaps or stands between."""
    box, cell = word.box, page.cell(word.box.x, word.box.y)
    beside = page.within(cell.left, box.top, cell.right, box.bottom)
    if np.isfinite(cell.width) and len(beside) == 1:
        return [column for column in columns if cell.left < column.x < cell.right]
    shared = [min(box.right, column.right) - max(box.left, column.left) for column in columns]
    over = [c for c, part in zip(columns, shared, strict=True) if part > _OVERLAP * min(box.width, c.right - c.left)]
    near = sorted((-part, at) for at, part in enumerate(shared) if part > -_REACH * word.size)
    return over or [columns[at] for gap, at in near[:2] if gap < near[0][0] + _REACH / 2 * word.size]


def are_alike(one: str, other: str) -> bool:
    return difflib.SequenceMatcher(None, compact(one), compact(other)).ratio() >= _ALIKE


def name_columns(columns: Sequence[Column]) -> list[Column]:
    """The last of the likeliest columns of models, with its neighbours that name the same pumps with other motors."""

    def rank(column: Column) -> tuple[bool, bool, bool, bool, float]:
        headed, coded = column.has("model", "type"), column.says("order_code") and not column.has("model")
        return (
            not (column.has("motor", "material") or coded),
            column.is_named,
            headed,
            headed and len({word.text for word in column.words}) == len(column.words),  # unlike a frame or a pump end
            column.left * (1 if headed else -1),
        )

    def is_twin(column: Column) -> bool:
        pairs = [(w, o) for w in column.words for o in best.at(w.box.top, w.box.bottom)]
        alike = sum(are_alike(one.text, other.text) for one, other in pairs)
        return column.is_named and rank(column)[0] and alike >= MOSTLY * len(pairs)

    sizes = r"""[\d\s.,/½¼¾"”]+[x×][\d\s.,/½¼¾"”]+|[\d\s.,/½¼¾]+["”].?"""
    fit = [
        column
        for column in columns
        if column.is_named or (column.has("model", "type") and not any(each.unit for each in column.said))
        if not all(re.fullmatch(sizes, word.text) for word in column.words)
    ]
    fit = fit or [column for column in columns[:1] if column.is_lettered]
    if not fit or ((best := max(fit, key=rank)).has("motor", "material") and not best.has("model")):
        return []
    at = columns.index(best)
    return [
        column
        for column in columns[max(at - _TWIN_REACH, 0) : at + _TWIN_REACH + 1]
        if column is best or is_twin(column)
    ]


def names_at(models: Sequence[Column], columns: Sequence[Column], top: float, bottom: float) -> list[Word]:
    """The names of the pump whose rows lie between two heights."""
    cells = [column.at(top, bottom) for column in models]
    cells = cells if any(cells) else [column.merged((top + bottom) / 2) for column in models]
    names: list[Word] = []
    for cell in filter(None, cells):
        coded = [word for word in cell if is_name(word.text)]
        wrapped = len(cell) == 2 and not any(re.fullmatch(r"\d{5,}|\(.*\)", word.text) for word in cell)
        if wrapped and not (len(coded) == 2 and are_alike(cell[0].text, cell[1].text)):  # on two lines
            text = cell[0].text + " " * (cell[0].text[-1] not in "-/") + cell[1].text
            coded = [dataclasses.replace(cell[0], text=text, confidence=min(word.confidence for word in cell))]
        names += coded or cell[:1]
    names = [dataclasses.replace(word, text=part) for word in names for part in _twins(bare(word.text))]
    if len(models) == 1 and len(names) == 1:
        at = columns.index(models[0])
        for part in (c for c in columns[max(at - 1, 0) : at + 2] if c is not models[0] and _is_part(c, models[0])):
            for word in (part.at(top, bottom) or part.merged((top + bottom) / 2))[:1]:
                first, second = (w.text for w in sorted([names[0], word], key=lambda each: each.box.left))
                names = [dataclasses.replace(names[0], text=first + " " * second[0].isalnum() + second)]
    return names


def _twins(text: str) -> list[str]:
    """Two names in one cell, as in "CPm 130 / CP 130", or else the one."""
    parts = re.split(r" [/–-] |, ", text)
    paired = len(parts) == 2 and all(map(is_name, parts)) and are_alike(*parts)
    return parts if paired else [re.sub(r" (?=[-/]\w)", "", text)]


def _is_part(column: Column, model: Column) -> bool:
    """Whether a column under the models' header holds their series, or the size that their own column lacks."""
    headed = (bool(column.header) and {*column.header} <= {*model.header}) or column.has("model", "type")
    headed |= bool(re.fullmatch(pattern("series", "headings"), plain(column.title)))
    lettered = [all(word.text.replace(" ", "").isalpha() for word in each.words) for each in (column, model)]
    fewer = len({word.text for word in model.words}) < len({word.text for word in column.words})
    left = column.left < model.left
    other = any(each.name not in ("model", "type") for each in column.said) or column.says("order_code")
    return headed and not other and (lettered[0] and not model.is_named if left else lettered[1] or fewer)


def facts_at(columns: Sequence[Column], top: float, bottom: float) -> dict[str, str]:
    """The attributes of the pump between two heights. One that two columns give differently is left out."""
    found: dict[str, dict[str, set[str]]] = {}
    for column in (column for column in columns if column is not columns[0] or not column.is_numbering):
        cell = column.at(top, bottom) or column.merged((top + bottom) / 2)
        if len({word.text for word in cell}) == 1 and cell[0].confidence > _SURE_FACT:
            for name, text in _facts(column, bare(cell[0].text)):
                found.setdefault(name, {}).setdefault(text.partition(" ")[2], set()).add(text)
    ratings = [text.split() for texts in found.get("motor", {}).values() for text in texts]
    motors = [unit.to_si(float(figure)) for figure, symbol in ratings if (unit := find_unit(symbol, "power"))]
    if motors and max(motors) > _SAME_MOTOR * min(motors):
        del found["motor"]
    best = {name: by_unit.get("kW") or next(iter(by_unit.values())) for name, by_unit in found.items()}
    return {name: min(texts) for name, texts in best.items() if len(texts) == 1}


def _facts(column: Column, text: str) -> Iterator[tuple[str, str]]:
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
    power, length = column.unit("power"), column.unit("length")
    if power and power.factor > 1 and not column.has("input_power", "max_shaft_power") and not column.says("absorbed"):
        yield "motor", f"{number:g} {power.symbol}"
    if column.has("diameter") and column.says("impeller_word") and length and length.symbol in ("mm", "in"):
        yield "diameter", f"{number:g} {length.symbol}"
    for name, (low, high) in _RANGES.items():
        if [each.name for each in column.said][-1:] == [name] and low <= number <= high and number % 1 == 0:
            yield name, f"{number:g}" + " Hz" * (name == "frequency")


def _bore(text: str, column: Column) -> str:
    """A nozzle's size with its unit, or nothing. Italian makers write 1"¼ for an inch and a quarter."""
    unit = column.unit("length")
    if match := _INCHES.fullmatch(text + '"' * (unit is not None and unit.symbol == "in" and is_figure(text))):
        whole = re.sub(r"^(\d)[ .-]?(?=\d/)", r"\1 ", match[1]) + (f" {match[2]}" if match[2] else "")
        return f"{read_cell(whole, '.')[0]:g} in" if is_figure(whole) else ""
    metric = (unit and unit.symbol == "mm") or "dn" in (column.title + text).casefold()
    return f"{size[1]} mm" if metric and (size := re.fullmatch(r"(?:DN ?)?([1-9]\d[05]?)", text)) else ""
