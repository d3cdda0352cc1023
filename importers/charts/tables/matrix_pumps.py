"""The pumps of a matrix: its captions and units, the rows that make up each pump, and the columns beside them."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words as pattern
from ...rows import VALUES
from ...settings import Settings
from ...tables.headers.headers import Match
from ...tables.headers.mentions import is_part_of_head, mentions, quantities, units_in
from ...tables.headers.spellings import TIMES
from ...tables.layouts.unit_rows import Series, one_series
from ...tables.raw.titles import PER_STAGE
from ..scene import Box, Word, text_lines
from .captions import OTHER, SURE_VOTES, Captions
from .columns import Column, columns_of, facts_at, name_columns, names_at
from .matrices import BESIDE, HEADER, LEADING, Matrix, Row, in_order
from .pumps import MIN_POINTS, NO_HEAD_UNIT, PrintedPump, add_shutoff, check_across, check_along, head_ratio
from .text import SURE_FIGURE, around, is_figure, is_name, suffix

_NAME_REACH = 1.5  # text heights from a row to the names of its pump, where two of them share it
_Pressures = list[tuple[Column, Unit]]
_NAMES = ("model", "type")
_METRIC = ("m³/h", "L/min", "L/s", "L/h", "m³/min")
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
    pressures = _pressures(columns, matrix, captions)
    if pressures or quantities(max(map(suffix, matrix.tops[0].cells))) == ["head"]:
        votes = -np.inf
    across, name = ("flow", "head") if votes >= 0 else ("head", "flow")
    near = page.within(-np.inf, box.top - _NOTES * size, np.inf, box.bottom + _NOTES * size / 2)
    notes = [word.text for word in near if _states_unit(word.text)]
    given = {each: list(filter(None, [settings.unit(f"{each}_unit")])) for each in OTHER}
    pools = {each: units_in(captions.texts, each) or units_in(notes, each) or given[each] for each in OTHER}
    stated = [units_in([label], across)[-1:] for label in captions.labels]
    top = one_series(across, [row.values for row in matrix.tops], stated, pools[across])
    named = {each for text in captions.texts for each in quantities(text)}
    if not named or not (pools["flow"] or (top and across == "flow") or len(named) == 2):
        return []
    if not top:
        return f"The unit of its {across}s is missing, or its rows of them disagree. Give --set {across}_unit=UNIT."
    pool = units_in(captions.under + captions.beside, name) or pools[name]
    if guessed := not pool and top.unit.symbol in _METRIC and len(top.values) > MIN_POINTS + 1:
        pool = list(filter(None, [find_unit("m")]))
    top = Series(in_order(top.values, matrix.tops[0].trend), top.unit)
    pumps = _pumps(matrix, columns, pressures, across, top, pool)
    if not pumps and len(top.values) > MIN_POINTS + 1:
        return f"The unit of its {name}s is not clear. Give --set {name}_unit=UNIT."
    text = plain(" ".join(captions.texts))
    title = plain(" ; ".join([text, *(word.text for word in matrix.header if word.box.y > ceiling)]))
    common = {
        "speed": set(re.findall(rf"(?<![\d.,/])([1-9]\d{{2,3}}) ?{pattern('rpm')}", text)),
        "frequency": {f"{hertz} Hz" for hertz in re.findall(r"\b[56]0(?=(?: ?[/-] ?[56]0)? ?hz)", title)},
    }
    doubts = {
        "It is not clear whether the top row gives flows or heads.": abs(votes) < SURE_VOTES,
        "Its flows or heads have a multiplier.": TIMES.search(text),
        "Its heads may be those of one stage.": PER_STAGE.search(text),
        "The table gives a lift, a loss or a pressure, which may not be the pump's whole head.": not pressures
        and any(map(is_part_of_head, captions.texts)),
        NO_HEAD_UNIT: guessed,
    }
    for pump in pumps:
        pump.facts = {fact: min(texts) for fact, texts in common.items() if len(texts) == 1} | pump.facts
        pump.doubts += [doubt for doubt, holds in doubts.items() if holds]
    return pumps


def _states_unit(note: str) -> bool:
    """As "H = head in m" and "Capacities in gpm" do. A bare "m", or a figure with its unit, says nothing of a table."""
    alone = "flow" if " " in note and not re.search(r"(?<!m)\d", note) else None
    return any(m.name in OTHER and m.unit and (m.match < Match.UNIT or m.name == alone) for m in mentions(note))


def _side_columns(matrix: Matrix, ceiling: float, above: Sequence[Matrix]) -> list[Column]:
    """The columns left and right of the figures. A lone pump's name may stand as high as the top row."""
    page, first, reach = matrix.page, matrix.body[0].box.y, matrix.size
    rows = [row.box.y for row in matrix.body]
    pitch, below_top = np.diff(rows).min(initial=np.inf), first - matrix.tops[-1].box.y
    start = first - min(max(pitch / 2, BESIDE * reach), below_top / 2, _NAME_REACH * reach)
    own = _own_cell(matrix, matrix.body[0]), _own_cell(matrix, matrix.body[-1])
    start, end = min(start, own[0].top + LEADING * reach), max(rows[-1] + _NAME_REACH * reach, own[1].bottom)
    words = page.within(-np.inf, ceiling, np.inf, end)
    words = [word for word in words if not matrix.left <= word.box.x <= matrix.right]
    body = [word for word in words if word.box.y >= start]
    if len(_groups(matrix, np.zeros(len(rows)))) == 1:
        free = [w for w in words if not any(o.box.left < w.box.right and w.box.left < o.box.right for o in body)]
        body += [w for w in free if w.box.y > matrix.box.top - reach and (is_name(w.text) or is_figure(w.text))]
    matrix.header = [word for word in words if word not in body]
    if above and not any(each.name in _NAMES for word in matrix.header for each in mentions(word.text)):
        matrix.header = above[0].header if matrix.box.top - above[0].box.bottom < _NOTES * reach else matrix.header
    columns = columns_of(page, body, rows, matrix.header)
    models = name_columns([column for column in columns if column.right < matrix.right])
    columns = columns[max(columns.index(models[0]) - 1, 0) :] if models else columns
    ends = (at for at, c in enumerate(columns) if models and c.left > matrix.left and c.is_named and c.has(*_NAMES))
    return columns[: next(ends, len(columns))]


def _own_cell(matrix: Matrix, row: Row) -> Box:
    """A row's box, or the ruled cell in the middle of which it stands alone, since several names may share that."""
    cell = matrix.page.cell(next(word.box.x for word in row.cells if word), row.box.y)
    alone = sum(cell.top < other.box.y < cell.bottom for other in (*matrix.tops, *matrix.body)) == 1
    return cell if alone and abs(cell.y - row.box.y) < matrix.size / 2 else row.box


def _captions(matrix: Matrix, columns: Sequence[Column], ceiling: float) -> Captions:
    page, box, last, leading = matrix.page, matrix.box, matrix.tops[-1].box.bottom, LEADING * matrix.size
    last = max([last, *(around(line).top - leading for line in matrix.under[:1])])  # a label of both lines
    filled = [c for c in columns if c.left < box.left and (c.is_named or any(is_figure(w.text) for w in c.words))]
    edge = max((column.right for column in filled), default=box.left - 4 * HEADER * matrix.size)

    def texts(left: float, top: float, right: float, bottom: float) -> list[str]:
        words = [word for word in page.within(left, top, right, bottom) if not is_figure(word.text)]
        return [" ".join(w.text for w in line) for line in text_lines(words)] + [w.text for w in words if w.angle]

    labels = []
    for row in matrix.tops:
        own = list(map(suffix, row.cells))
        own += [w.text for line in matrix.under if _is_units(line) and row is matrix.tops[0] for w in line[1:2]]
        near = " ".join(texts(edge, row.box.top - leading, box.left, row.box.bottom + leading))
        headed = len(matrix.tops) == 1 and filled and filled[-1].has(*OTHER, "shutoff_head", "max_flow")
        loose = row.label if not headed and any(units_in([row.label], name) for name in OTHER) else ""
        labels.append(next((text for text in (*own, near, loose) if quantities(text)), ""))
    under = [" ".join(word.text for word in line) for line in matrix.under]
    return Captions(
        labels,
        texts(edge, max(ceiling, box.top - 2 * matrix.size), box.left, last),
        texts(box.left, ceiling, box.right, box.top),
        [text for text, line in zip(under, matrix.under, strict=True) if not _is_units(line)],
        [*texts(edge, last + leading, box.left, box.bottom + matrix.size), max(map(suffix, matrix.body[0].cells))],
    )


def _is_units(line: Sequence[Word]) -> bool:
    """Whether a line repeats the top row's unit under each of its figures."""
    return len(line) > 2 and sum(word.text == line[1].text for word in line) > len(line) / 2


def _pressures(columns: Sequence[Column], matrix: Matrix, captions: Captions) -> _Pressures:
    """In US tables of flow by depth to water, the column of the tank's pressure, which adds to the depth."""
    last = [column for column in columns if column.left < matrix.left][-1:]
    depths = re.search(pattern("lift"), plain(" ".join(captions.over)))
    for column in (c for c in last if depths and not c.has("shutoff_head", "max_pressure")):
        texts = [word.text for word in column.at(-np.inf, np.inf) if is_figure(word.text)]
        steps = "0" in texts or MIN_POINTS <= len(set(texts)) < len(texts)
        if steps and (unit := column.unit("pressure")):
            return [(column, unit)]
    return []


def _groups(matrix: Matrix, added: Floats) -> list[list[Row]]:
    """The rows of each pump: its first, and those in another unit, of further quantities or at a higher pressure."""
    groups: list[list[Row]] = []
    before = np.inf
    for row, pressure in zip(matrix.body, added, strict=True):
        units = [units_in([each.label], name) for each in (row, *(groups[-1][:1] if groups else ())) for name in OTHER]
        again = bool(groups) and any(units[:2]) and any(units[2:]) and units[:2] != units[2:]
        if row.extra or again or not pressure <= before:
            groups[-1:] = [[*group, row] for group in groups[-1:]]
        else:
            groups.append([row])
        before = pressure if np.isfinite(pressure) else before
    return groups


def _own_heads(top: Series, row: Row) -> Floats:
    """A cell such as "48000 (5 m)" gives its flow at another head than that of its column."""
    found = (re.fullmatch(r"[\d.,]+ ?\((\d+(?:\.\d)?) ?(m|ft)\)", cell.text) if cell else None for cell in row.cells)
    heads = [float(own[1]) if own and own[2] == top.unit.symbol else np.nan for own in found]
    return np.where(np.isnan(heads), top.values, heads)


def _pumps(
    matrix: Matrix, columns: list[Column], pressures: _Pressures, across: str, top: Series, pool: list[Unit]
) -> list[PrintedPump]:
    added: Floats = np.zeros(len(matrix.body))
    for column, unit in pressures:
        added = column.figures([row.box for row in matrix.body]) * head_ratio(unit, top.unit)
    name, groups, pumps, reach = OTHER[across], _groups(matrix, added), list[PrintedPump](), _NAME_REACH * matrix.size
    models = name_columns([column for column in columns if column.left < matrix.left])
    models = models or name_columns([column for column in columns if column.has(*_NAMES)])
    between = [(one[-1].box.y + other[0].box.y) / 2 for one, other in itertools.pairwise(groups)]
    for group, upper, lower in zip(groups, [-np.inf, *between], [*between, np.inf], strict=False):
        first, rows = group[0].box, group[:1] if pressures else [row for row in group if not row.extra]
        upper = max(upper, first.top - reach) if len(groups) > 1 else matrix.box.top - matrix.size
        lower = min(lower, group[-1].box.bottom + reach)
        stated = [units_in([row.label], name)[-1:] for row in rows]
        if not (own := one_series(name, [row.values for row in rows], stated, pool)):
            continue
        line = first.grown(-matrix.size / 4)  # a name on it is the pump's, and a heading between rows is not
        on_line = len(group) == 1 and any(column.at(line.top, line.bottom) for column in models)
        names = names_at(models, columns, *(_own_cell(matrix, group[0])[1::2] if on_line else (upper, lower)))
        cells = [cell for cell in rows[0].cells if cell]
        if not names and len(cells) < MIN_POINTS:
            continue
        box = around([*cells, *names])._replace(top=first.top, bottom=group[-1].box.bottom)
        along = _own_heads(top, rows[0]) + added[matrix.body.index(rows[0])]
        pump = PrintedPump(box, names, facts_at(columns, upper, lower), {across: Series(along, top.unit), name: own})
        pump.recognised = any(cell.confidence < 1 for cell in cells)
        for at, cell in enumerate(rows[0].cells):
            faint = cell and cell.confidence < 1 and (cell.confidence < SURE_FIGURE or not is_figure(cell.text))
            if cell and (faint or np.isnan(top.values[at])):
                own.values[at], pump.dropped = np.nan, [*pump.dropped, cell.text]
        for row in group:  # a row that only one of the pumps has may be meant for all, or for one stage
            units = units_in([row.label], row.extra)
            if row.extra in VALUES and units and not PER_STAGE.search(row.label) and all(len(g) > 1 for g in groups):
                pump.series.setdefault(row.extra, Series(row.values, units[0]))
        pump.doubts += ["No model stands in its row."] * (bool(models) and not names)
        pumps.append(pump)
        shutoffs = [(c, c.at(upper, lower)) for c in columns if c.has("shutoff_head") and not pressures]
        add_shutoff(pump, [(words[0], c.unit("length", "pressure")) for c, words in shutoffs if len(words) == 1])
    check_across(pumps, name)
    for pump in pumps:
        check_along(pump, name)
    return pumps
