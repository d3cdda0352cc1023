"""The pumps of a matrix: its captions and units, the rows that make up each pump, and the columns beside them."""

import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.names import plain
from ....core.units import Unit
from ...languages import words as pattern
from ...rows import VALUES
from ...settings import Settings
from ...tables.headers.numbers import read_cell
from ...tables.headers.spellings import TIMES
from ...tables.raw.titles import PER_STAGE
from ...tables.raw.unit_converter import factor_to_si
from ..scene import Word, text_lines
from .columns import Column, columns_of, facts_at, name_columns, names_at
from .matrices import HEADER, Matrix, Row
from .pumps import MIN_POINTS, SURE_FIGURE, PrintedPump, Series, check_across, check_along
from .scales import OTHER, SURE_VOTES, Captions, one_series, quantities
from .text import around, bare, figures, is_figure, is_name, mentions, units_in

_HIGHEST_SHUTOFF = 2.0  # times the highest other head; more means that the column is in another unit
_NOTES = 12.0  # text heights in which a title or a footnote may give a unit that the table lacks


def read_matrix(matrix: Matrix, earlier: Sequence[Matrix], settings: Settings) -> list[PrintedPump] | str:
    """The pumps, or why there are none. A matrix that is not of flow and head has none and no reason."""
    page, size, box = matrix.page, matrix.size, matrix.box
    above = [m for m in earlier if m.box.bottom < box.top and m.left < box.right and m.right > box.left][-1:]
    ceiling = max([box.top - HEADER * size, *(other.box.bottom + size / 2 for other in above)])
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
    last = max([last, *(around(line).top - 0.2 * matrix.size for line in matrix.under[:1])])  # a label of both lines
    filled = [c for c in columns if c.left < box.left and (c.is_named or any(is_figure(w.text) for w in c.words))]
    edge = max((column.right for column in filled), default=box.left - 4 * HEADER * matrix.size)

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
