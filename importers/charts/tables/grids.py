"""Turns a page's words into grids of cells: one for each block of figures under a top row, and one for each list."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ...tables.headers.headers import Match, read_header
from ...tables.headers.mentions import mentions, quantities, units_in
from ...tables.layouts.cell_texts import MOSTLY, is_figure, is_name
from ...tables.layouts.matrix_captions import OTHER
from ...tables.layouts.matrix_pumps import pump_rows
from ...tables.layouts.printed_grid import PrintedGrid
from ...tables.layouts.side_columns import NAMES
from ..scene import Box, Word, text_lines
from .columns import Column, TableWords, columns_of, columns_under
from .matrices import BESIDE, HEADER, LEADING, FigureBlock, Row
from .text import ROW_GAP, PageText, around, restored

NOTES = 12.0
"""Text heights in which a title, a footnote or an earlier table may give a unit that a table lacks."""
_NAME_REACH = 1.5  # text heights from a row to the names of its pump, where two of them share it
_LIST_HEADER = 10.0  # text heights over the first row of a list in which headers are sought
_FIGURED = 0.3  # of the words of a line are figures or names, unless it is prose
_SECOND_LINE = 0.46  # of the distance between rows that are far apart; a heading stands half-way
_OWN_ROW = 0.7  # of the distance between rows; a word that is further from each is a heading


def matrix_grid(
    block: FigureBlock, above: FigureBlock | None, blocks: Sequence[FigureBlock]
) -> tuple[TableWords, PrintedGrid, list[int], list[int]]:
    """The grid, its top rows and the columns of its figures. The column before those has the labels of the rows."""
    page, size, box = block.page, block.size, block.box
    ceiling = max(box.top - HEADER * size, above.box.bottom + size / 2 if above else -np.inf)
    sides = _side_columns(block, ceiling, above, _left_end(block, blocks))
    label = sum(column.left < block.left for column in sides)
    inside = list(range(label + 1, label + 1 + len(block.tops[0].words)))
    table = TableWords(page, {at + (at >= label) * (len(inside) + 1): c for at, c in enumerate(sides)}, block.header)
    filled = [column for column in sides if column.left < box.left and _is_filled(column)]
    labels = [c.left for c in sides if c.left < box.left and any(quantities(word.text) for word in c.words)][-1:]
    edge = max((column.right for column in filled), default=min([box.left - 4 * HEADER * size, *labels]))
    leading, last = LEADING * size, block.tops[-1].box.bottom
    second_line = min(
        last + size, (block.tops[-1].box.y + block.body[0].box.y) / 2 - size / 2
    )  # of the top row's label
    last = max([last, second_line, *(around(line).top - leading for line in block.under[:1])])

    def lines(left: float, top: float, right: float, bottom: float) -> list[list[Word]]:
        words = [word for word in page.within(left, top, right, bottom) if not is_figure(word.text)]
        words = [word for word in words if word.box.y > box.top or word.text[0] != "*"]  # the note of a table above
        return text_lines(words) + [[word] for word in words if word.angle]

    def cells(row: Row, text: str) -> dict[int, list[Word]]:
        return {label: [Word(text, row.box)]} | {at: [w] for at, w in zip(inside, row.words, strict=True) if w}

    for line in lines(box.left, ceiling, box.right, box.top):
        table.add({inside[0]: line})
    for line in lines(edge, max(ceiling, box.top - 2 * size), box.left, last):
        table.add({label: line})
    rated = [column for column in filled[-1:] if any(is_figure(word.text) for word in column.words)]
    said = [each for column in rated for word in column.header for each in mentions(word.text)]
    headed = any(each.name in (*OTHER, "shutoff_head", "max_flow") and each.match != Match.UNIT for each in said)
    tops = []
    for row in block.tops:
        near = " ".join(
            w.text for line in lines(edge, row.box.top - leading, box.left, row.box.bottom + leading) for w in line
        )
        loose = not (headed and len(block.tops) == 1) and any(units_in([row.label], name) for name in OTHER)
        tops.append(table.add(cells(row, near if quantities(near) else row.label * loose)))
    for line in block.under:
        spread = len(inside) >= len(line)
        table.add({at: [word] for at, word in zip(inside, line, strict=False)} if spread else {inside[0]: line})
    for row, (own, wide) in zip(block.body, _reaches(block), strict=True):
        core = row.box.grown(-size / 4)  # a name on it is the pump's, and a heading between rows is not
        beside = {at: c.at(*(own if c.at(core.top, core.bottom) else wide)) for at, c in table.columns.items()}
        table.add(beside | cells(row, row.label), row.box)
    for line in lines(edge, last + leading, box.left, box.bottom + _NAME_REACH * size):
        table.add({label: line})
    notes = page.within(-np.inf, box.top - NOTES * size, np.inf, box.bottom + NOTES * size / 2)
    titles = [word for word in block.header if word.box.y > ceiling]
    return table, table.grid(len(sides) + len(inside) + 1, titles, notes), tops, inside


def _left_end(block: FigureBlock, blocks: Sequence[FigureBlock]) -> float:
    """Where the figures of a table beside this one end, if this one has names of its own after that."""
    box = block.box
    ends = [
        other.right
        for other in blocks
        if other.right < box.left and other.box.top < box.bottom and other.box.bottom > box.top
    ]
    named = (end for end in ends if any(is_name(w.text) for w in block.page.within(end, box.top, box.left, box.bottom)))
    return max(named, default=-np.inf)


def _is_filled(column: Column) -> bool:
    named = sum(is_name(word.text) for word in column.words) >= MOSTLY * len(column.words)
    return named or any(is_figure(word.text) for word in column.words)


def _reaches(block: FigureBlock) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
    """The heights between which each row's words lie: in a column that has one on the row's line, and in others."""
    groups, reach = pump_rows(block.body), _NAME_REACH * block.size
    between = [-np.inf, *((one.box.y + other.box.y) / 2 for one, other in itertools.pairwise(block.body)), np.inf]
    pitch = min(np.diff([row.box.y for row in block.body]), default=0)
    places = {row: (at, len(group)) for group in groups for at, row in enumerate(group)}
    for row, upper, lower in zip(block.body, between, between[1:], strict=False):
        at, count = places.get(row, (0, 1))
        upper = upper if at else max(upper, row.box.top - reach) if len(groups) > 1 else block.box.top - block.size
        wide, cell = (upper, lower if at + 1 < count else min(lower, row.box.bottom + reach)), _own_cell(block, row)
        below = min(wide[1], row.box.y + _SECOND_LINE * pitch) if pitch > 2 * reach else cell.bottom
        yield (cell.top, max(cell.bottom, below)) if count == 1 else wide, wide


def _side_columns(block: FigureBlock, ceiling: float, above: FigureBlock | None, left: float) -> list[Column]:
    """The columns left and right of the figures. A lone pump's name may stand as high as the top row."""
    page, first, reach = block.page, block.body[0].box.y, block.size
    rows = [row.box.y for row in block.body]
    pitch, below_top = np.diff(rows).min(initial=np.inf), first - block.tops[-1].box.y
    start = first - min(max(pitch / 2, BESIDE * reach), below_top / 2, _NAME_REACH * reach)
    own = _own_cell(block, block.body[0]), _own_cell(block, block.body[-1])
    start, end = min(start, own[0].top + LEADING * reach), max(rows[-1] + _NAME_REACH * reach, own[1].bottom)
    words = [w for w in page.within(left, ceiling, np.inf, end) if not block.left <= w.box.x <= block.right]
    body = [word for word in words if word.box.y >= start]
    if len(pump_rows(block.body)) == 1:
        free = [w for w in words if not any(o.box.left < w.box.right and w.box.left < o.box.right for o in body)]
        body += [w for w in free if w.box.y > block.box.top - reach and (is_name(w.text) or is_figure(w.text))]
    block.header = [word for word in words if word not in body]
    if above and not any(each.name in NAMES for word in block.header for each in mentions(word.text)):
        block.header = above.header if block.box.top - above.box.bottom < NOTES * reach else block.header
    return columns_of(page, body, rows, block.header)


def _own_cell(block: FigureBlock, row: Row) -> Box:
    """A row's box, or the ruled cell in the middle of which it stands alone, since several names may share that."""
    cell = block.page.cell(next(word.box.x for word in row.words if word), row.box.y)
    alone = sum(cell.top < other.box.y < cell.bottom for other in (*block.tops, *block.body)) == 1
    return cell if alone and abs(cell.y - row.box.y) < block.size / 2 else row.box


def list_grids(page: PageText, words: Sequence[Word]) -> Iterator[tuple[TableWords, PrintedGrid]]:
    """A grid for each run of lines of figures. A line of shut-off heads comes after its body."""
    for header, body, lines in _runs(text_lines(words)):
        rows = [around(line) for line in lines]
        heights = np.array([line[0].box.y for line in lines])
        header += [w for w in words if w.angle and 0 < heights[0] - w.box.y < _LIST_HEADER * body[0].size]
        ends = {word for line in lines if _is_shutoff(line) for word in line}
        columns = columns_of(page, [word for word in body if word not in ends], heights.tolist(), header)
        _spread_names(columns, header)
        for word in (w for w in words if w.angle and heights[0] < w.box.y < heights[-1] and quantities(w.text)):
            right = (c for c in columns if 0 < c.left - word.box.x < _LIST_HEADER * word.size)
            for column in [c for c in right if any(is_figure(each.text) for each in c.words)][:1]:
                column.header.append(word)  # a title on end beside its figures
                header.append(word)
        table = TableWords(page, dict(enumerate(columns)), header)
        reach = _OWN_ROW * np.diff(heights).min(initial=ROW_GAP * body[0].size)
        between = [-np.inf, *(heights[:-1] + np.diff(heights) / 2), np.inf]
        spans = [
            (max(top, y - reach), min(end, y + reach))
            for top, y, end in zip(between, heights, between[1:], strict=False)
        ]
        cells = [[column.at(*span) for span in spans] for column in columns]
        for own in cells:
            for cell, first in zip(own, restored([cell[0] if cell else None for cell in own]), strict=True):
                cell[:1] = filter(None, [first])
        for row, line in enumerate(lines):
            if not _is_shutoff(line):
                table.add({at: own[row] for at, own in enumerate(cells)}, rows[row])
        for line in filter(_is_shutoff, lines):
            table.add({columns.index(c): [word] for word in line for c in columns_under(word, columns, page)})
        if table.body and columns:
            notes = page.within(
                -np.inf, heights[0] - NOTES * body[0].size, np.inf, heights[-1] + NOTES * body[0].size / 2
            )
            yield table, table.grid(len(columns), header, notes)


def _spread_names(columns: Sequence[Column], header: Sequence[Word]) -> None:
    """A model's name heads every column that is nearer to it than half the way to the next name."""
    for line in text_lines(word for word in header if is_name(word.text) and not mentions(word.text)):
        reach = np.diff([word.box.x for word in line]).min(initial=np.inf) / 2
        for word, column in itertools.product(line if len(line) > 1 else (), columns):
            if abs(column.x - word.box.x) < reach and not {*line} & {*column.header}:
                column.header.append(word)


def _runs(lines: list[list[Word]]) -> Iterator[tuple[list[Word], list[Word], list[list[Word]]]]:
    """Each run of lines of figures: the words over it, its own, and its rows."""
    runs: list[list[int]] = []
    for number, line in enumerate(lines):
        count = sum(is_figure(word.text) and (not word.text[-1].isalpha() or _is_shutoff(line)) for word in line)
        named = any(is_name(word.text) for word in line)
        if not count or count + named < max(2, _FIGURED * len(line)) or _is_header(line):
            continue
        last = runs[-1][-1] if runs else number
        apart = line[0].box.y - lines[last][0].box.y > ROW_GAP * line[0].size
        runs += [[]] if not runs or apart or any(map(_is_header, lines[last + 1 : number])) else []
        runs[-1].append(number)
    for before, run in zip([[-1], *runs], runs, strict=False):
        top = lines[run[0]][0].box.y - _LIST_HEADER * lines[run[0]][0].size
        header = [word for line in lines[before[-1] + 1 : run[0]] for word in line if word.box.y > top]
        yield header, [word for line in lines[run[0] : run[-1] + 1] for word in line], [lines[at] for at in run]


def _is_header(line: list[Word]) -> bool:
    named = [None if is_figure(word.text) else read_header(word.text, misspellings=False).name for word in line]
    return sum(map(bool, named)) > 1 or named[0] == "model"


def _is_shutoff(line: list[Word]) -> bool:
    return any(each.name == "shutoff_head" for each in mentions(line[0].text))
