"""Finds the figures of a page that line up under a top row, which sets their columns.

The top row is found by its figures, which rise or fall steadily while those below them do the reverse.
"""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ...tables.headers.mentions import mentions, quantities, units_in
from ...tables.headers.numbers import is_empty
from ...tables.layouts.cell_texts import MOSTLY, figures, is_figure, is_name, suffix
from ...tables.layouts.matrix_captions import MatrixRow
from ...tables.layouts.printed_grid import MIN_POINTS, SURE_FIGURE
from ...tables.layouts.unit_rows import in_order, ratio, rising_runs
from ..scene import Box, Word, text_lines
from .text import ROW_GAP, SAME_LINE, PageText, around, restored, texts_of

_ALIGNED = 0.42  # of the distance between columns: how far a figure may be from the middle of its own
_SPAN = 1.2  # a top row's greatest figure is at least so many times its least, unlike the heads of a flat curve
_JUMP = 3.5  # a figure so many times the one before it heads another column, as a voltage does
_VOLTS = (110, 115, 127, 208, 220, 230, 240, 380, 400, 415, 440, 460, 575, 660, 690)  # more may follow such a jump
_SENTENCE = 5  # more words than these are no name and no label
_WIDER_GAP = 1.5  # times the least distance between rows; it has room for a line that is none of them
_WIDEST_CELL = 1.5  # times the greatest step between figures; a wider cell holds something else too
_SKIPPED_ROWS = 3.2  # a heading inside a table takes the room of two rows at most
BESIDE = 0.7  # text heights by which a row's label may stand higher or lower than its figures
LEADING = 0.2  # text heights between two lines that nearly touch
HEADER = 6.0  # text heights over the top row in which headers are sought


@dataclasses.dataclass(eq=False, kw_only=True)
class Row(MatrixRow):
    """A line of figures in the columns of a top row. Its `label` is the text just left of them."""

    words: list[Word | None]
    box: Box


@dataclasses.dataclass
class FigureBlock:
    """`tops` are the top row in each of its units, and `under` the words between those and the `body`."""

    page: PageText
    tops: list[Row]
    under: list[list[Word]]
    body: list[Row]
    size: float
    left: float
    right: float
    header: list[Word] = dataclasses.field(default_factory=list)

    @property
    def box(self) -> Box:
        return Box(self.left, self.tops[0].box.top, self.right, self.body[-1].box.bottom)

    @property
    def taken(self) -> set[Box]:
        return {word.box for row in (*self.tops, *self.body) for word in row.words if word}

    @property
    def unread(self) -> list[Word]:
        """What OCR made of the top of each column of figures that is left out."""
        top, box = self.tops[0], self.box
        step, taken = box.width / len(top.words), self.taken
        heads = self.page.within(box.left - step / 2, top.box.top, box.right + step, top.box.bottom)
        return [
            word
            for word in heads
            if word.confidence < SURE_FIGURE and word.box not in taken and not mentions(word.text)
            if any(
                is_figure(other.text) and other.box not in taken
                for other in self.page.within(word.box.left, self.body[0].box.top, word.box.right, box.bottom)
            )
        ]


def find_matrices(page: PageText) -> Iterator[FigureBlock]:
    taken: set[Box] = set()
    runs = sorted(_steady_runs(page), key=lambda run: (round(around(run).y / page.size), -len(run)))
    tops = [around(run).y for run in runs if len(run) > MIN_POINTS and np.diff(page.figures(run))[0] > 0]
    for run in runs:
        if taken.isdisjoint(word.box for word in run) and (matrix := _matrix_under(run, page, tops)):
            if len(whole := _completed(run, matrix, runs)) > len(run):
                matrix = _matrix_under(whole, page, tops) or matrix
            taken |= matrix.taken
            yield matrix


def _completed(run: list[Word], matrix: FigureBlock, runs: Sequence[list[Word]]) -> list[Word]:
    """A top row with a place for each column that is blank or misread in it, and legible in another unit."""
    reach, first = min(np.diff([word.box.x for word in run])), matrix.tops[0].box
    before = matrix.page.within(
        first.left - (run[1].box.x - run[0].box.x), first.bottom, first.left, matrix.tops[-1].box.bottom
    )
    lower, whole = {word.box for row in matrix.tops[1:] for word in row.words if word}, list(run)
    others = [word for other in runs if any(w.box in lower for w in other) for word in other if word.confidence < 1]
    for word in [word for word in before if word.text == "0"][:1] + others:
        if all(abs(word.box.x - own.box.x) > (1 - _ALIGNED) * reach for own in whole):
            box = word.box._replace(top=first.top, bottom=first.bottom)
            whole.append(dataclasses.replace(word, text="0" if word.text == "0" else "-", box=box))
    return sorted(whole, key=lambda word: word.box.x)


def _steady_runs(page: PageText) -> Iterator[list[Word]]:
    """Neighbouring figures of a line that only rise or only fall. One misread or misprinted is passed over."""
    seen: set[Word] = set()
    for first in sorted((w for w in page.words if is_figure(w.text) and not w.angle), key=lambda word: word.box.left):
        if first in seen:
            continue
        reach = SAME_LINE * first.size
        line = sorted(page.within(first.box.x, first.box.y - reach, np.inf, first.box.y + reach), key=lambda w: w.box.x)
        line = [word for word in line if not is_empty(word.text)]
        sure = _evenly_stepped(page.figures(line)) | [w.confidence >= SURE_FIGURE or w is first for w in line]
        line = list(itertools.compress(line, sure))
        line = [word for word in line if word.confidence == 1 or is_figure(word.text) or len(word.text) > 2]
        line = list(itertools.takewhile(lambda word: is_figure(word.text), line))
        seen.update(line)
        values = page.figures(line)
        for run in (run for way in (1, -1) for run in rising_runs(way * values, first.confidence < 1)):
            while len(run) > MIN_POINTS + 1 and any(jumps := values[run[3:]] > _JUMP * values[run[2:-1]]):
                end = 3 + int(jumps.argmax())
                if len(run) - end > 2 and not np.isin(values[run[end:]], _VOLTS).all():
                    break
                run = run[:end]
            if len(run) >= MIN_POINTS and _is_wide(values[run]):
                yield [line[at] for at in run]


def _evenly_stepped(values: Floats) -> Bools:
    """Which figures are among three at equal steps. That bears out a faint one."""
    even = np.isclose(np.diff(values, 2), 0) & (np.diff(values)[1:] != 0)
    return np.convolve(even, np.ones(3)) > 0 if len(even) else np.zeros(len(values), bool)


def _is_wide(values: Floats) -> bool:
    return bool(np.isfinite(values).sum() >= MIN_POINTS and np.nanmax(values) > _SPAN * np.nanmin(values))


def _matrix_under(run: list[Word], page: PageText, tops: Sequence[float]) -> FigureBlock | None:
    """`tops` are the heights of all rows of rising figures, each of which may head a further table."""
    middles, size = np.array([word.box.x for word in run]), float(np.median([word.size for word in run]))
    steps, cells = np.diff(middles), [page.cell(word.box.x, word.box.y) for word in run]
    if all(one.right <= other.left for one, other in itertools.pairwise(cells)):  # each in a ruled cell of its own
        middles = np.array(
            [c.x if c.width < _WIDEST_CELL * steps.max() else x for c, x in zip(cells, middles, strict=True)]
        )
        steps = np.diff(middles)
    slack = _ALIGNED * np.minimum(np.append(steps, steps[-1]), np.append(steps[0], steps))
    left, right = middles[0] - slack[0], middles[-1] + slack[-1]
    for word in page.within(left - HEADER * size, run[0].box.top, run[0].box.left, run[0].box.bottom):
        if 0 < run[0].box.left - word.box.right < size and units_in([word.text], "flow"):  # "l/min 0" in one cell
            left = min(left, word.box.x)

    def row_of(line: list[Word], over: Sequence[Word] = ()) -> Row | None:
        """A word under one of the figures `over` it heads that column in a further table, and labels no row."""
        cells: list[Word | None] = [None] * len(run)
        for word in sorted((w for w in line if not is_empty(w.text)), key=lambda word: not is_figure(word.text)):
            at = int(np.abs(middles - word.box.x).argmin())
            aligned = abs(middles[at] - word.box.x) <= slack[at] or word.box.x < middles[0]
            rival = cells[at] if aligned and is_figure(word.text) and len(word.text) > 1 else None
            if rival and len(rival.text) > 1:  # the top row has lost a column, so neither figure is sure
                cells[at] = dataclasses.replace(rival, text=f"{rival.text} | {word.text}", confidence=0)
            cells[at] = word if aligned and not cells[at] else cells[at]
        cells = restored(cells)
        values = figures(texts_of(cells), page.mark)
        if np.isfinite(values).sum() <= MOSTLY * sum(not is_empty(word.text) for word in line):
            return None
        y = float(np.median([word.box.y for word in line if is_figure(word.text)]))
        before = page.within(-np.inf, y - BESIDE * size, middles[0] + slack[0], y + BESIDE * size)
        before = sorted((w for w in before if w.box.x < left or units_in([w.text], "flow")), key=lambda w: -w.box.x)
        if np.isfinite(values).sum() < MIN_POINTS and any(len(w.text.split()) > _SENTENCE for w in before[:1]):
            return None  # a footnote with a figure in it
        before = [w for w in before[:2] if not any(o.box.left < w.box.x < o.box.right for o in over)]
        label = itertools.takewhile(lambda w: not is_figure(w.text) and not is_name(w.text), before)
        text = " ".join(word.text for word in reversed(list(label)))
        text = "" if len(units_in([text], "power")) > 1 else text  # "kW" and "HP" head columns of their own
        box = Box(left, y - size / 2, right, y + size / 2)
        return Row(texts_of(cells), values, text or suffix(*texts_of(cells)), words=cells, box=box)

    if not (top := row_of(run)):
        return None
    matrix, last, titled = FigureBlock(page, [top], [], [], size, left, right), top.box.y, False
    for line in text_lines(page.within(left, top.box.bottom + LEADING * size, right, np.inf)):
        if _is_beyond(matrix, last, line[0].box.y, tops):
            break
        over = [w for row in matrix.body[-1:] for w in page.within(-np.inf, row.box.top, left, row.box.bottom)]
        if not (row := row_of(line, [word for word in over if is_figure(word.text)])):
            words = [word for word in line if not is_empty(word.text) and word.confidence >= SURE_FIGURE]
            several = len({word.text for word in words}) > 2  # a note that is repeated in cells ends no table
            if matrix.body and several and not any(w.confidence < 1 and is_figure(w.text) for w in words):
                break
            titled |= bool(matrix.body) and any(quantities(word.text) for word in words if len(word.text) > 3)
            matrix.under += [] if matrix.body else [line]
        elif not matrix.body and np.isfinite(ratio(top.values, row.values)):
            matrix.tops.append(dataclasses.replace(row, values=in_order(row.values, top.trend)))
        elif (
            row.trend == top.trend and (titled or not row.extra) and (_is_wide(row.values) or _is_part(row, page, tops))
        ):
            break
        else:
            matrix.body.append(row)
            titled = False
        last = line[0].box.y
    falling = [row for row in matrix.body if row.trend == -top.trend and not row.extra]
    return matrix if any(np.isfinite(row.values).sum() >= MIN_POINTS for row in falling) else None


def _is_part(row: Row, page: PageText, tops: Sequence[float]) -> bool:
    """Whether two figures that rise, with no name, are those of a further top row that fall into these columns."""
    box, few = row.box, np.isfinite(row.values).sum() < MIN_POINTS
    named = any(is_name(word.text) for word in page.within(-np.inf, box.top, box.left, box.bottom))
    return bool(few and row.trend > 0 and not named and any(box.top < y < box.bottom for y in tops))


def _is_beyond(block: FigureBlock, last: float, y: float, tops: Sequence[float]) -> bool:
    """Whether a line is too far under the `last` to be of the same table, or has another's top row over it."""
    page, size, pitches = block.page, block.size, np.diff([row.box.y for row in block.body])
    end = block.body[-1].box.y if block.body else np.inf
    if y - end > _WIDER_GAP * min(pitches, default=2 * size) and any(end + size < top < y - size for top in tops):
        return True
    ruled = page.rules.vertical.between(block.left, block.right) & page.rules.vertical.spanning(last + 2 * size, y, 0)
    tall = not block.body and any(word.angle for word in page.within(-np.inf, last, block.left, y))
    reach = min(ROW_GAP * size * (1 + tall), _SKIPPED_ROWS * max(pitches, default=np.inf))
    return bool(y - last > reach and ruled.sum() < len(block.tops[0].words) - 1)
