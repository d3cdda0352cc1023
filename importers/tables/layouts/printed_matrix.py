"""Reads a matrix on a printed page, where what is in doubt is proposed or left out, and the rest is kept."""

import re
from collections.abc import Sequence

import numpy as np

from ....core.errors import InputError
from ....core.names import plain
from ....core.units import find_unit
from ...languages import words
from ...settings import Settings
from ..headers.headers import Match
from ..headers.mentions import mentions, quantities, units_in
from ..raw.titles import PER_STAGE
from .cell_texts import is_figure, is_name, is_scaled, suffix
from .matrix_captions import OTHER, SURE_VOTES, Captions, Matrix, MatrixRow, loose_header, shape_votes
from .matrix_pumps import lacks_part_of_head, read_pumps, series_of, tank_pressures
from .printed_grid import MIN_POINTS, SURE_FIGURE, PrintedGrid, TablePump
from .side_columns import NAMES, SideColumn, facts_in, name_columns, names_in, printed_columns
from .unit_rows import UNSTATED, in_order

NO_HEAD_UNIT = "No unit is printed for its heads, which are taken for metres. Give --set head_unit=UNIT."
_TRIM = re.compile(r"[Øø⌀] ?([1-9]\d{1,2})(?: ?mm)?$")  # ends the label of a row, as in "H (m) Ø140"
_METRIC = ("m³/h", "L/min", "L/s", "L/h", "m³/min")


def printed_matrix(grid: PrintedGrid, tops: list[int], columns: list[int], above: Captions | None) -> Matrix:
    """The matrix under some top rows. Their labels and those of the body are in the column before its `columns`."""
    matrix, labels = Matrix(grid, columns), grid.cells[:, columns[0] - 1].tolist()
    for at in tops:
        matrix.add_top(at, labels[at])
    for at in range(tops[-1] + 1, grid.body[0]):
        matrix.add_under(at)
    body = [MatrixRow.of(grid, at, columns, labels[at]) for at in grid.body]
    matrix.body = [row for row in body if not any(m.name == "shutoff_head" for m in mentions(row.label))] or body
    captions = matrix.captions
    captions.corner += filter(None, labels[: tops[0]])
    captions.over += filter(None, grid.cells[: tops[0], columns[0]])
    captions.beside += filter(None, [*labels[grid.body[-1] + 1 :], suffix(*matrix.body[0].cells)])
    if above and not all(units_in(captions.texts, name) for name in OTHER):
        matrix.captions = captions.after(above)
    return matrix


def read_printed_matrix(matrix: Matrix, grid: PrintedGrid, settings: Settings) -> list[TablePump]:
    """A matrix that is not of flow and head has no pumps. Raises InputError for one whose units are not clear."""
    captions, columns, first = matrix.captions, _side_columns(grid, matrix.columns), matrix.tops[0]
    votes = captions.flow_votes() + shape_votes(first.values, [row.values for row in matrix.body if not row.extra])
    if tank_pressures(matrix, columns) or quantities(suffix(*first.cells)) == ["head"]:
        votes = -np.inf
    matrix.across, name = ("flow", "head") if votes >= 0 else ("head", "flow")
    for row, label in zip(matrix.tops, captions.labels, strict=True):
        row.header, row.values = loose_header(matrix.across, label), in_order(row.values, first.trend)
    for row in matrix.body:
        row.header = loose_header(row.extra or name, row.label)
        row.values[grid.confidence[row.at, matrix.columns] < SURE_FIGURE] = np.nan
    notes = list(filter(_states_unit, grid.notes))
    given = {each: list(filter(None, [settings.unit(f"{each}_unit")])) for each in OTHER}
    pools = {each: units_in(captions.texts, each) or units_in(notes, each) or given[each] for each in OTHER}
    top = series_of(matrix.tops, pools[matrix.across])
    top = top._replace(values=in_order(top.values, first.trend)) if top and top.unit is not UNSTATED else None
    named = {each for text in captions.texts for each in quantities(text)}
    if not named or not (pools["flow"] or (top and name == "head") or len(named) == 2):
        return []
    if not top:
        problem = f"The unit of its {matrix.across}s is missing, or its rows of them disagree."
        raise InputError("", f"{problem} Give --set {matrix.across}_unit=UNIT.")
    pool, long = units_in(captions.under + captions.beside, name) or pools[name], len(top.values) > MIN_POINTS + 1
    if guessed := not pool and top.unit.symbol in _METRIC and long:
        pool = list(filter(None, [find_unit("m")]))
    pumps = [pump for pump in read_pumps(matrix, columns, top, pool, True) if pump.series[name].unit is not UNSTATED]
    if not pumps and long:
        raise InputError("", f"The unit of its {name}s is not clear. Give --set {name}_unit=UNIT.")
    text = plain(" ".join(captions.texts))
    title = plain(" ; ".join([text, *grid.titles]))
    daily, near = any(pump.series["flow"].unit.symbol.endswith("/d") for pump in pumps), plain(" ".join(grid.notes))
    common = {
        "speed": set(re.findall(rf"(?<![\d.,/])([1-9]\d{{2,3}}) ?{words('rpm')}", text)),
        "frequency": {f"{hertz} Hz" for hertz in re.findall(r"\b[56]0(?=(?: ?[/-] ?[56]0)? ?hz)", title)},
    }
    doubts = {
        "It is not clear whether the top row gives flows or heads.": abs(votes) < SURE_VOTES,
        "The table gives a lift, a loss or a pressure, which may not be the pump's whole head.": lacks_part_of_head(
            matrix, columns
        ),
        "Its flows may be what a solar pump gives in a day's sunshine.": daily and re.search(words("solar"), near),
        NO_HEAD_UNIT: guessed,
    }
    models = name_columns([column for column in columns if column.index < matrix.columns[0]])
    models = models or name_columns([column for column in columns if column.has(*NAMES)])
    for pump in pumps:
        pump.names, pump.columns = names_in(models, columns, pump.rows), [*(c.index for c in models), *matrix.columns]
        pump.facts = {fact: min(texts) for fact, texts in common.items() if len(texts) == 1}
        trim = None if models else _TRIM.search(grid.cells[pump.rows[0], matrix.columns[0] - 1])
        pump.facts |= {"diameter": f"{trim[1]} mm"} if trim else {}
        pump.facts |= facts_in(columns, pump.rows)
        pump.doubts += ["No model stands in its row."] * (bool(models) and not pump.names)
        pump.doubts += [*qualified(text), *(doubt for doubt, holds in doubts.items() if holds)]
        for at, cell in enumerate(grid.cells[pump.rows[0], matrix.columns]):
            sure = grid.confidence[pump.rows[0], matrix.columns[at]]
            if cell and ((sure < 1 and (sure < SURE_FIGURE or not is_figure(cell))) or np.isnan(top.values[at])):
                pump.series[name].values[at], pump.dropped = np.nan, [*pump.dropped, cell]
    counts = ((grid.cells[pump.rows[0], matrix.columns] != "").sum() for pump in pumps)
    coded = (any(is_name(name.text) or is_figure(name.text) for name in pump.names) for pump in pumps)
    return [pump for pump, count, named in zip(pumps, counts, coded, strict=True) if named or count >= MIN_POINTS]


def qualified(titles: str) -> list[str]:
    """The doubts that some words in the titles of flows and heads cast on their figures."""
    doubts = {
        "Its flows or heads have a multiplier.": is_scaled(titles),
        "Its heads may be those of one stage.": PER_STAGE.search(titles),
    }
    return [doubt for doubt, holds in doubts.items() if holds]


def _states_unit(note: str) -> bool:
    """As "H = head in m" and "Capacities in gpm" do. A bare "m", or a figure with its unit, says nothing of a table."""
    alone = "flow" if " " in note and not re.search(r"(?<!m)\d", note) else None
    return any(m.name in OTHER and m.unit and (m.match < Match.UNIT or m.name == alone) for m in mentions(note))


def _side_columns(grid: PrintedGrid, inside: Sequence[int]) -> list[SideColumn]:
    """From the column before the models' to the one where a further table starts."""
    columns = printed_columns(grid, [at for at in range(grid.cells.shape[1]) if not inside[0] - 1 <= at <= inside[-1]])
    if not (models := name_columns([column for column in columns if column.index < inside[0]])):
        return columns
    ends = (at for at, c in enumerate(columns) if c.index > inside[0] and c.is_named and (c.has(*NAMES) or not c.said))
    return columns[max(columns.index(models[0]) - 1, 0) : next(ends, len(columns))]
