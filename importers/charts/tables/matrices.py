"""Matrices in print: a row of flows with each pump's heads under it, or a row of heads with its flows.

The top row is found by its figures, which rise or fall steadily while those below them do the reverse.
"""

import dataclasses
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ....core.units import Unit
from ...languages import words as pattern
from ...rows import VALUES
from ...settings import Settings
from ...tables.headers.numbers import is_empty, read_cell
from ...tables.headers.spellings import TIMES
from ...tables.raw.titles import PER_STAGE
from ...tables.raw.unit_converter import factor_to_si
from ..scene import Box, Word, text_lines
from .columns import Column, columns_of, facts_at, name_columns, names_at
from .pumps import MIN_POINTS, SURE_FIGURE, PrintedPump, Series, check_across, check_along
from .scales import OTHER, SURE_VOTES, Captions, one_series, quantities, ratio
from .text import ROW_GAP, SAME_LINE, PageText, around, bare, figures, is_figure, is_name, mentions, units_in

_ALIGNED = 0.42  # of the distance between columns: how far a figure may be from the middle of its own
_HIGHEST_SHUTOFF = 2.0  # times the highest other head; more means that the column is in another unit
_SPAN = 1.2  # a top row's greatest figure is at least so many times its least, unlike the heads of a flat curve
_JUMP = 3.5  # a figure so many times the one before it heads another column, as a voltage does
_HEADER = 6.0  # text heights over the top row in which headers are sought
_NOTES = 12.0  # the same for a title or a footnote that gives a unit which the table lacks


@dataclasses.dataclass
class Row:
    """A line of figures under the top row's. `label` is the text just left of them."""

    cells: list[Word | None]
    values: Floats
    label: str
    box: Box

    @property
    def trend(self) -> float:
        return float(np.sign(np.sign(np.diff(self.values[np.isfinite(self.values)])).sum()))

    @property
    def extra(self) -> str:
        """The quantity of a row that gives neither flows nor heads."""
        named = [each.name for each in mentions(self.label) if each.name in (*VALUES, "current", "flow")]
        return next((name for name in named if name and name not in OTHER), "") if "flow" not in named else ""


@dataclasses.dataclass
class Matrix:
    """`tops` are the top row in each of its units, and `under` the words between those and the `body`."""

    page: PageText
    tops: list[Row]
    under: list[list[Word]]
    body: list[Row]
    size: float
    left: float
    right: float
    header: list[Word] = dataclasses.field(default_factory=list)
    captions: Captions | None = None

    @property
    def box(self) -> Box:
        return Box(self.left, self.tops[0].box.top, self.right, self.body[-1].box.bottom)


def find_matrices(page: PageText) -> Iterator[Matrix]:
    taken: set[Word | None] = set()
    for run in sorted(_steady_runs(page), key=lambda run: (round(around(run).y / page.size), -len(run))):
        if taken.isdisjoint(run) and (matrix := _matrix_under(run, page)):
            reach, first = run[1].box.x - run[0].box.x, matrix.tops[0].box
            before = page.within(first.left - reach, first.bottom, first.left, matrix.tops[-1].box.bottom)
            for zero in [word for word in before if word.text == "0"][:1]:  # it is blank or misread in the first row
                box = zero.box._replace(top=first.top, bottom=first.bottom)
                matrix = _matrix_under([dataclasses.replace(zero, box=box), *run], page) or matrix
            taken.update(cell for row in (*matrix.tops, *matrix.body) for cell in row.cells)
            yield matrix


def _steady_runs(page: PageText) -> Iterator[list[Word]]:
    """Neighbouring figures of a line that only rise or only fall. One misread or misprinted is passed over."""
    seen: set[Word] = set()
    for first in sorted((w for w in page.words if is_figure(w.text) and not w.angle), key=lambda word: word.box.left):
        if first in seen:
            continue
        reach = SAME_LINE * first.size
        line = sorted(page.within(first.box.x, first.box.y - reach, np.inf, first.box.y + reach), key=lambda w: w.box.x)
        line = [word for word in line if not is_empty(word.text) and (word.confidence >= SURE_FIGURE or word is first)]
        line = list(itertools.takewhile(lambda word: is_figure(word.text), line))
        seen.update(line)
        values = figures(line, page.mark)
        for run in (run for way in (1, -1) for run in _rising(way * values, first.confidence < 1)):
            while len(run) > MIN_POINTS + 1 and any(jumps := values[run[3:]] > _JUMP * values[run[2:-1]]):
                run = run[: 3 + int(jumps.argmax())]
            if len(run) >= MIN_POINTS and _is_wide(values[run]):
                yield [line[at] for at in run]


def _rising(values: Floats, recognised: bool) -> list[list[int]]:
    runs: list[list[int]] = [[]]
    for at, value in enumerate(values):
        run = runs[-1]
        if run and value <= values[run[-1]]:
            following = values[at + 1] if at + 1 < len(values) and len(run) > 2 - recognised else -np.inf
            if following > values[run[-1]]:
                continue
            if following > value > values[run[-2:][0]]:
                run.pop()
            else:
                runs.append([])
        runs[-1].append(at)
    return runs


def _is_wide(values: Floats) -> bool:
    return bool(np.isfinite(values).sum() >= MIN_POINTS and np.nanmax(values) > _SPAN * np.nanmin(values))


def _matrix_under(run: list[Word], page: PageText) -> Matrix | None:
    middles, size = np.array([word.box.x for word in run]), float(np.median([word.size for word in run]))
    steps, cells = np.diff(middles), [page.cell(word.box.x, word.box.y) for word in run]
    if all(one.right <= other.left for one, other in itertools.pairwise(cells)):  # each in a ruled cell of its own
        middles = np.array([c.x if c.width < 1.5 * steps.max() else x for c, x in zip(cells, middles, strict=True)])
        steps = np.diff(middles)
    slack = _ALIGNED * np.minimum(np.append(steps, steps[-1]), np.append(steps[0], steps))
    left, right = middles[0] - slack[0], middles[-1] + slack[-1]
    for word in page.within(left - _HEADER * size, run[0].box.top, run[0].box.left, run[0].box.bottom):
        if 0 < run[0].box.left - word.box.right < size and units_in([word.text], "flow"):  # "l/min 0" in one cell
            left = min(left, word.box.x)

    def row_of(line: list[Word]) -> Row | None:
        cells: list[Word | None] = [None] * len(run)
        for word in sorted((w for w in line if not is_empty(w.text)), key=lambda word: not is_figure(word.text)):
            at = int(np.abs(middles - word.box.x).argmin())
            aligned = abs(middles[at] - word.box.x) <= slack[at] or word.box.x < middles[0]
            cells[at] = word if aligned and not cells[at] else cells[at]
        values = figures(cells, page.mark)
        if np.isfinite(values).sum() <= 0.6 * sum(not is_empty(word.text) for word in line):
            return None
        y = float(np.median([word.box.y for word in line if is_figure(word.text)]))
        before = page.within(-np.inf, y - 0.7 * size, middles[0] + slack[0], y + 0.7 * size)
        before = sorted((w for w in before if w.box.x < left or units_in([w.text], "flow")), key=lambda w: -w.box.x)
        label = itertools.takewhile(lambda w: not is_figure(w.text) and not is_name(w.text), before[:2])
        text = " ".join(word.text for word in reversed(list(label)))
        text = "" if len(units_in([text], "power")) > 1 else text  # "kW" and "HP" head columns of their own
        return Row(cells, values, text, Box(left, y - size / 2, right, y + size / 2))

    if not (top := row_of(run)):
        return None
    matrix, last = Matrix(page, [top], [], [], size, left, right), top.box.y
    for line in text_lines(page.within(left, top.box.bottom + 0.2 * size, right, np.inf)):
        pitch = np.diff([row.box.y for row in matrix.body]).max(initial=0) or np.inf
        if line[0].box.y - last > min(ROW_GAP * size, 3.2 * pitch):
            break
        if not (row := row_of(line)):
            words = [word for word in line if not is_empty(word.text)]
            if (
                matrix.body
                and len(words) > 2
                and not any(word.confidence < 1 and is_figure(word.text) for word in words)
            ):
                break
            matrix.under += [] if matrix.body else [line]
        elif not matrix.body and np.isfinite(ratio(top.values, row.values)):
            matrix.tops.append(row)
        elif row.trend == top.trend and not row.extra and _is_wide(row.values):
            break
        else:
            matrix.body.append(row)
        last = line[0].box.y
    falling = [row for row in matrix.body if row.trend == -top.trend and not row.extra]
    return matrix if any(np.isfinite(row.values).sum() >= MIN_POINTS for row in falling) else None


def read_matrix(matrix: Matrix, earlier: Sequence[Matrix], settings: Settings) -> list[PrintedPump] | str:
    """The pumps, or why there are none. A matrix that is not of flow and head has none and no reason."""
    page, size, box = matrix.page, matrix.size, matrix.box
    above = [m for m in earlier if m.box.bottom < box.top and m.left < box.right and m.right > box.left][-1:]
    ceiling = max([box.top - _HEADER * size, *(other.box.bottom + size / 2 for other in above)])
    columns = _side_columns(matrix, ceiling, above)
    captions = _captions(matrix, columns, ceiling)
    old = above[0].captions if above and box.top - above[0].box.bottom < _NOTES * size else None
    if old and not all(units_in(captions.texts, name) for name in OTHER):  # a further group of models under one header
        labels = captions.labels if any(captions.labels) or len(old.labels) != len(matrix.tops) else old.labels
        corner, beside = captions.corner or old.corner, captions.beside or old.beside
        captions = Captions(labels, corner, old.over + captions.over, captions.under + old.under, beside)
    matrix.captions = captions
    votes = captions.flow_votes(matrix.tops[0].values, [row.values for row in matrix.body if not row.extra])
    votes = (
        -np.inf if _pressures(columns, matrix) and re.search(pattern("lift"), plain(" ".join(captions.over))) else votes
    )
    across = "flow" if votes >= 0 else "head"
    notes = [w.text for w in page.within(-np.inf, box.top - _NOTES * size, np.inf, box.bottom + _NOTES * size / 2)]
    notes = [text for text in notes if len(quantities(text)) and any(m.unit and m.match < 4 for m in mentions(text))]
    pools = {
        name: units_in(captions.texts, name)
        or units_in(notes, name)
        or list(filter(None, [settings.unit(f"{name}_unit")]))
        for name in OTHER
    }
    top = one_series(across, [row.values for row in matrix.tops], captions.labels, pools[across])
    named = {name for text in captions.texts for name in quantities(text)}
    if not named or not (pools["flow"] or (top and across == "flow") or len(named) == 2):
        return []
    if not top:
        return f"The unit of its {across}s is missing, or its rows of them disagree. Give --set {across}_unit=UNIT."
    pool = units_in(captions.under + captions.beside, OTHER[across]) or pools[OTHER[across]]
    pumps = list(_pumps(matrix, columns, across, top, pool))
    if not pumps and len(top.values) <= MIN_POINTS + 1:
        return []
    if not pumps:
        return f"The unit of its {OTHER[across]}s is not clear. Give --set {OTHER[across]}_unit=UNIT."
    text = plain(" ".join(captions.texts))
    speeds = set(re.findall(rf"(?<![\d.,/])([1-9]\d{{2,3}}) ?{pattern('rpm')}", text))
    for pump in pumps:
        pump.facts = ({"speed": min(speeds)} if len(speeds) == 1 else {}) | pump.facts
        pump.doubts += ["It is not clear whether the top row gives flows or heads."] * (abs(votes) < SURE_VOTES)
        pump.doubts += ["Its flows or heads have a multiplier."] * bool(TIMES.search(text))
        pump.doubts += ["Its heads may be those of one stage."] * bool(PER_STAGE.search(text))
        if re.search(pattern("part_of_head"), text) and not _pressures(columns, matrix):
            pump.doubts.append("The table gives a lift, a loss or a pressure, which may not be the pump's whole head.")
    return pumps


def _side_columns(matrix: Matrix, ceiling: float, above: Sequence[Matrix]) -> list[Column]:
    """The columns left and right of the figures. A lone pump's name may stand as high as the top row."""
    page, first, reach = matrix.page, matrix.body[0].box.y, matrix.size
    rows = [row.box.y for row in matrix.body]
    start = first - min(
        max(np.diff(rows).min(initial=np.inf) / 2, 0.7 * reach), (first - matrix.tops[-1].box.y) / 2, 1.5 * reach
    )
    words = page.within(-np.inf, ceiling, np.inf, rows[-1] + 1.2 * reach)
    words = [word for word in words if not matrix.left <= word.box.x <= matrix.right]
    body = [word for word in words if word.box.y >= start]
    if len(_groups(matrix, [])) == 1:
        free = [w for w in words if not any(o.box.left < w.box.right and w.box.left < o.box.right for o in body)]
        body += [w for w in free if w.box.y > matrix.box.top - reach and (is_name(w.text) or is_figure(w.text))]
    matrix.header = [word for word in words if word not in body]
    if above and not any(each.name in ("model", "type") for word in matrix.header for each in mentions(word.text)):
        matrix.header = above[0].header if matrix.box.top - above[0].box.bottom < _NOTES * reach else matrix.header
    columns = columns_of(page, body, rows, matrix.header)
    models = name_columns([column for column in columns if column.right < matrix.right])
    columns = columns[max(columns.index(models[0]) - 1, 0) :] if models else columns
    return list(
        itertools.takewhile(lambda c: c.left < matrix.left or not (c.is_named and c.has("model", "type")), columns)
    )


def _captions(matrix: Matrix, columns: Sequence[Column], ceiling: float) -> Captions:
    page, box, last = matrix.page, matrix.box, matrix.tops[-1].box.bottom
    filled = [c for c in columns if c.left < box.left and (c.is_named or any(is_figure(w.text) for w in c.words))]
    edge = max((column.right for column in filled), default=box.left - 4 * _HEADER * matrix.size)

    def texts(left: float, top: float, right: float, bottom: float) -> list[str]:
        words = [word for word in page.within(left, top, right, bottom) if not is_figure(word.text)]
        return [" ".join(w.text for w in line) for line in text_lines(words)] + [w.text for w in words if w.angle]

    labels = []
    for row in matrix.tops:
        own = [read_cell(bare(cell.text), ".")[1] for cell in row.cells if cell and is_figure(cell.text)]
        own += [w.text for line in matrix.under if _is_units(line) and row is matrix.tops[0] for w in line[1:2]]
        near = " ".join(texts(edge, row.box.top - 0.2 * matrix.size, box.left, row.box.bottom + 0.2 * matrix.size))
        loose = (
            row.label
            if len(matrix.tops) > 1 or not filled or not filled[-1].has(*OTHER, "shutoff_head", "max_flow")
            else ""
        )
        loose = loose if any(units_in([loose], name) for name in OTHER) else ""
        labels.append(next((text for text in (*own, near, loose) if quantities(text)), ""))
    under = [" ".join(word.text for word in line) for line in matrix.under]
    return Captions(
        labels,
        texts(edge, max(ceiling, box.top - 2 * matrix.size), box.left, last),
        texts(box.left, ceiling, box.right, box.top),
        [text for text, line in zip(under, matrix.under, strict=True) if not _is_units(line)],
        texts(edge, last + 0.2 * matrix.size, box.left, box.bottom + matrix.size),
    )


def _is_units(line: Sequence[Word]) -> bool:
    """Whether a line repeats the top row's unit under each of its figures."""
    return len(line) > 2 and sum(word.text == line[1].text for word in line) > len(line) / 2


def _pressures(columns: Sequence[Column], matrix: Matrix) -> list[Column]:
    """In US tables of flow by depth to water, the column of the tank's pressure, which adds to the depth."""
    last = [column for column in columns if column.left < matrix.left][-1:]
    return [
        c
        for c in last
        if c.unit("pressure") and not c.has("shutoff_head", "max_pressure") and "0" in {w.text for w in c.words}
    ]


def _groups(matrix: Matrix, pressures: Sequence[Column]) -> list[list[Row]]:
    """The rows of each pump: its first, and those that repeat it in another unit or give further quantities."""
    groups: list[list[Row]] = []
    for row in matrix.body:
        units = [units_in([each.label], name) for each in (row, *(groups[-1][:1] if groups else ())) for name in OTHER]
        again = bool(groups) and any(units[:2]) and any(units[2:]) and units[:2] != units[2:]
        pressed = any([word.text for word in c.at(row.box.top, row.box.bottom)] != ["0"] for c in pressures)
        if row.extra or again or pressed:
            groups[-1:] = [[*group, row] for group in groups[-1:]]
        else:
            groups.append([row])
    return groups


def _pumps(
    matrix: Matrix, columns: list[Column], across: str, top: Series, pool: Sequence[Unit]
) -> Iterator[PrintedPump]:
    name, pressures = OTHER[across], _pressures(columns, matrix) if across == "head" else []
    groups, pumps = _groups(matrix, pressures), list[PrintedPump]()
    models = name_columns([column for column in columns if column.left < matrix.left])
    between = [(one[-1].box.y + other[0].box.y) / 2 for one, other in itertools.pairwise(groups)]
    for group, upper, lower in zip(groups, [-np.inf, *between], [*between, np.inf], strict=True):
        upper = max(upper, group[0].box.top - 1.5 * matrix.size) if len(groups) > 1 else matrix.box.top - matrix.size
        lower = min(lower, group[-1].box.bottom + 1.5 * matrix.size)
        rows = group[:1] if pressures else [row for row in group if not row.extra]
        if not (own := one_series(name, [row.values for row in rows], [row.label for row in rows], pool)):
            continue
        own_line = len(group) == 1 and any(
            c.at(group[0].box.y - matrix.size / 4, group[0].box.y + matrix.size / 4) for c in models
        )
        reach = (group[0].box.top, group[0].box.bottom) if own_line else (upper, lower)  # not a heading between rows
        names, cells = names_at(models, columns, *reach), [cell for cell in rows[0].cells if cell]
        if not names and len(cells) < MIN_POINTS:
            continue
        box = around([*cells, *names])._replace(top=group[0].box.top, bottom=group[-1].box.bottom)
        pump = PrintedPump(box, names, facts_at(columns, upper, lower), {across: top, name: own})
        pump.recognised = any(cell.confidence < 1 for cell in cells)
        for at, cell in enumerate(rows[0].cells):
            if cell and cell.confidence < 1 and (cell.confidence < SURE_FIGURE or not is_figure(cell.text)):
                own.values[at], pump.dropped = np.nan, [*pump.dropped, cell.text]
        for row in group:  # a row that only one of the pumps has may be meant for all, or for one stage
            units = units_in([row.label], row.extra)
            if row.extra in VALUES and units and not PER_STAGE.search(row.label) and all(len(g) > 1 for g in groups):
                pump.series.setdefault(row.extra, Series(row.values, units[0]))
        pump.doubts += ["No model stands in its row."] * (bool(models) and not names)
        pumps.append(pump)
        _add_shutoff(pump, [(c, c.at(upper, lower)) for c in columns if c.has("shutoff_head") and not pressures])
    check_across(pumps, name)
    for pump in pumps:
        check_along(pump, name)
    return iter(pumps)


def _add_shutoff(pump: PrintedPump, cells: Sequence[tuple[Column, list[Word]]]) -> None:
    """Every pump gets a further point, which is blank unless a column gives a head at no flow above all others."""
    flow, head = pump.series["flow"], pump.series["head"]
    highest, running = np.nan, head.values[(flow.values > 0) & np.isfinite(head.values)]
    for column, words in (each for each in cells if len(each[1]) == 1 and len(running)):
        unit = column.unit("length", "pressure") or head.unit
        value = figures(words, column.page.mark)[0] * factor_to_si("head", unit) / factor_to_si("head", head.unit)
        if (
            1 < value / running.max() < _HIGHEST_SHUTOFF
            and np.isnan(highest)
            and not (head.values[flow.values == 0] <= value).any()
        ):
            highest = value
    ends = {"flow": 0.0, "head": highest}
    pump.series = {name: Series(np.append(s.values, ends.get(name, np.nan)), s.unit) for name, s in pump.series.items()}
