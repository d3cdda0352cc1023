"""The columns of a printed table, found by alignment, and the grid of cells that they make with its rows."""

import dataclasses
import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...tables.headers.mentions import mentions, quantities
from ...tables.headers.numbers import is_empty
from ...tables.layouts.cell_texts import is_figure, is_name
from ...tables.layouts.printed_grid import PrintedGrid, TablePump
from ...tables.layouts.side_columns import NAMES
from ..scene import Box, Word, text_lines
from .text import SAME_LINE, PageText, around

_REACH = 3.0  # text heights from a header that stands between columns to each of them
_BANNER = 2.2  # times the size of the figures; a larger text is the page's title
_CODE = re.compile(r"\d{6,}")  # no name starts with so long a number
_OVERLAP = 0.25  # of the narrower of a header and a column; less is a long word that juts out


@dataclasses.dataclass(eq=False)
class Column:
    left: float
    right: float
    words: list[Word]
    header: list[Word] = dataclasses.field(default_factory=list)

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    def at(self, top: float, bottom: float) -> list[Word]:
        return [word for line in text_lines(w for w in self.words if top <= w.box.y <= bottom) for word in line]


class TableWords:
    """The words of a table's cells, which are gathered row by row. A row has them by the number of their column."""

    def __init__(self, page: PageText, columns: Mapping[int, Column], header: Sequence[Word]) -> None:
        self.page, self.columns = page, columns
        self.rows: list[dict[int, list[Word]]] = []
        self.body: dict[int, Box] = {}
        for line in text_lines(header) + [[w] for w in sorted(header, key=lambda word: word.box.x) if w.angle]:
            self.add({at: [word for word in line if word in column.header] for at, column in columns.items()})

    def add(self, cells: dict[int, list[Word]], box: Box | None = None) -> int:
        """Adds a row, and gives its number. One of the body has a `box`."""
        self.body |= {len(self.rows): box} if box else {}
        self.rows.append(cells)
        return len(self.rows) - 1

    def grid(self, width: int, titles: Sequence[Word], notes: Sequence[Word] = ()) -> PrintedGrid:
        cells, spans = np.full((2, len(self.rows), width), "", dtype=object)
        confidence = np.ones(cells.shape)
        for row, own in enumerate(self.rows):
            for at, words in own.items():
                merged = (
                    self._merged(self.columns[at], self.body[row].y) if row in self.body and at in self.columns else []
                )
                cells[row, at] = ("\n" if row in self.body else " ").join(word.text for word in words)
                spans[row, at] = "".join(word.text for word in merged)
                confidence[row, at] = min((word.confidence for word in words or merged), default=1)
        return PrintedGrid(
            *("", "", cells, np.arange(len(cells)) + 1, np.arange(width) + 1, self.page.mark),
            body=list(self.body),
            spans=spans,
            confidence=confidence,
            titles=[word.text for word in titles],
            notes=[word.text for word in notes],
        )

    def _merged(self, column: Column, y: float) -> list[Word]:
        """The one text of the ruled cell at a height."""
        cell = self.page.cell(column.x, y)
        inside = self.page.within(column.left, cell.top, column.right, cell.bottom) if np.isfinite(cell.height) else []
        return inside if len(inside) == 1 and inside[0] not in column.header else []

    def words(self, pump: TablePump) -> list[Word]:
        return [word for row in pump.rows for at in pump.columns for word in self.rows[row].get(at, ())]

    def box(self, pump: TablePump) -> Box:
        last = self.body[pump.rows[-1]]
        box = around(words) if (words := self.words(pump)) else last
        return box._replace(top=self.body.get(pump.rows[0], box).top, bottom=last.bottom)


def columns_of(page: PageText, body: Sequence[Word], rows: Sequence[float], header: Sequence[Word]) -> list[Column]:
    """Columns are where the words of the `rows` overlap. A word between rows joins one, unless it spans several."""
    columns: list[Column] = []
    body = [part for word in body if not is_empty(word.text) for part in _without_figures(word, header)]
    body = [part for word in _within_gutters(_rejoined(page, body)) for part in _without_figures(word, header)]
    on_row = {w for w in body if np.abs(np.subtract(rows, w.box.y)).min() < SAME_LINE * w.size and not w.angle}
    for word in sorted(body, key=lambda word: (word not in on_row, word.box.left)):
        met = [column for column in columns if word.box.left < column.right and word.box.right > column.left]
        if not met:
            columns.append(Column(word.box.left, word.box.right, [word]))
        elif len(met) == 1:
            met[0].words.append(word)
            met[0].right = max(met[0].right, word.box.right) if word in on_row else met[0].right
    columns.sort(key=lambda column: column.left)
    _add_titles(page, columns, header, float(np.median([word.size for word in body] or [np.inf])))
    return columns


def _add_titles(page: PageText, columns: Sequence[Column], header: Sequence[Word], size: float) -> None:
    """Gives each column the words over it, except the titles of the page or of the whole table."""
    alone = {line[0]: line[0].text.split() for line in text_lines(header) if len(line) == 1}
    titles = {word for word, parts in alone.items() if len(parts) > 3 or (len(parts) > 2 and is_name(parts[-1]))}
    titles = {word for word in titles if not quantities(word.text) or len(columns_under(word, columns, page)) > 1}
    header = [word for word in header if word not in titles and (word.size < _BANNER * size or word.confidence < 1)]
    for word in header:
        for column in columns_under(word, columns, page):
            column.header.append(word)
    _place_loose_titles(columns, header)


def _place_loose_titles(columns: Sequence[Column], header: Sequence[Word]) -> None:
    """In wide columns a title may stand beside its words. It goes with the line over it, or else in order."""
    stacks: list[list[Word]] = []
    for word in sorted((w for w in header if not any(w in c.header for c in columns)), key=lambda word: word.box.y):
        above = {w for w in header if w.box.left < word.box.x < w.box.right and w.box.gap(word.box) < word.size}
        over = [column for column in columns if above.intersection(column.header)]
        if len(over) == 1:
            over[0].header.append(word)
        elif stack := next((each for each in stacks if around(each).left < word.box.x < around(each).right), None):
            stack.append(word)
        elif columns and columns[0].right < word.box.x < columns[-1].left:
            stacks.append([word])
    gaps = [(sum(column.x < around(stack).x for column in columns), stack) for stack in sorted(stacks, key=around)]
    gaps = [(gap, stack) for gap, stack in gaps if not all(column.header for column in columns[gap - 1 : gap + 1])]
    bare = sorted({at for gap, _ in gaps for at in (gap - 1, gap) if not columns[at].header})
    if len(bare) == len(gaps) and all(gap - at in (0, 1) for at, (gap, _) in zip(bare, gaps, strict=True)):
        for at, (_, stack) in zip(bare, gaps, strict=True):
            columns[at].header += stack


def _without_figures(word: Word, header: Sequence[Word]) -> list[Word]:
    """A name that runs into a neighbouring cell's figure is parted from it, where that has a title of its own."""
    tokens, box = word.text.split(), word.box
    for at in (1, -1) if len(tokens) > 1 and not word.angle else ():
        texts = " ".join(tokens[:at]), " ".join(tokens[at:])
        figure, name = texts[::at]
        if not is_figure(figure) or not is_name(name):
            continue
        end, start = (box.left + box.width * (len(texts[0]) + space) / len(word.text) for space in (0, 1))
        over = [w for w in header if w.box.x > end and w.box.left < box.right] if at < 0 else []
        over += [w for w in header if box.left < w.box.right < start + word.size] if at > 0 else []
        if (_CODE.fullmatch(figure) and at > 0) or any(m.name not in NAMES for w in over for m in mentions(w.text)[:1]):
            parts = zip(texts, (box._replace(right=end), box._replace(left=start)), strict=True)
            return [
                each
                for text, own in parts
                for each in _without_figures(dataclasses.replace(word, text=text, box=own), header)
            ]
    return [word]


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


def columns_under(word: Word, columns: Sequence[Column], page: PageText) -> list[Column]:
    """The columns of a header's ruled cell, if it is alone there; else those that it overlaps or stands between."""
    box, cell = word.box, page.cell(word.box.x, word.box.y)
    beside = page.within(cell.left, box.top, cell.right, box.bottom)
    if np.isfinite(cell.width) and len(beside) == 1:
        return [column for column in columns if cell.left < column.x < cell.right]
    shared = [min(box.right, column.right) - max(box.left, column.left) for column in columns]
    over = [c for c, part in zip(columns, shared, strict=True) if part > _OVERLAP * min(box.width, c.right - c.left)]
    near = sorted((-part, at) for at, part in enumerate(shared) if part > -_REACH * word.size)
    return over or [columns[at] for gap, at in near[:2] if gap < near[0][0] + _REACH / 2 * word.size]
