"""The pumps of a matrix, whether it is a workbook's or a printed page's: their rows, units and points."""

import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ....core.units import Unit
from ...languages import words
from ...rows import VALUES
from ..headers.mentions import is_part_of_head, mentions, units_in
from ..raw.titles import PER_STAGE
from .cell_texts import figures, is_figure, suffix
from .matrix_captions import OTHER, Matrix, MatrixRow
from .printed_grid import MIN_POINTS, TablePump
from .side_columns import SideColumn
from .unit_rows import UNSTATED, Series, head_ratio, one_series

_HIGHEST_SHUTOFF = 2.0  # times the highest other head; more means that the cell is in another unit


def series_of(rows: Sequence[MatrixRow], pool: Sequence[Unit]) -> Series | None:
    """One quantity from its rows in several units, or None if they disagree. `pool` is named about the table."""
    header, stated = rows[0].header, [[row.header.unit] if row.header.unit else [] for row in rows]
    own = Series(rows[0].values.copy(), header.unit or UNSTATED)
    if header.name not in OTHER or (len(rows) == 1 and (header.spelling or not pool)):
        return own
    series = one_series(header.name, [row.values for row in rows], stated, pool)
    return series or (None if any(stated) else own)


def _beside_depths(matrix: Matrix, columns: Sequence[SideColumn]) -> list[SideColumn]:
    """The column of pressures, if any, that stands just before a table of flows by depth to water."""
    last = [column for column in columns if column.index < matrix.columns[0]][-1:]
    depths = re.search(words("lift"), plain(" ".join(matrix.captions.over)))
    return [c for c in last if depths and c.unit("pressure") and not c.has("shutoff_head", "max_pressure")]


def tank_pressures(matrix: Matrix, columns: Sequence[SideColumn]) -> SideColumn | None:
    """In US tables of flow by depth to water, the column of the tank's pressure, which adds to the depth."""
    for column in _beside_depths(matrix, columns):
        texts = list(filter(is_figure, column.texts))
        if "0" in texts or MIN_POINTS <= len(set(texts)) < len(texts):
            return column
    return None


def lacks_part_of_head(matrix: Matrix, columns: Sequence[SideColumn]) -> str:
    """The text, if any, that speaks of a lift, a loss or a pressure, which may not be the pump's whole head."""
    texts = [*filter(is_part_of_head, matrix.captions.texts), *(c.title for c in _beside_depths(matrix, columns))]
    lifts = (c for c in columns if re.search(words("lift"), plain(c.title)) and not re.search("max", plain(c.title)))
    texts += [column.title for column in lifts if len(set(filter(is_figure, column.texts))) > 1]
    if tank_pressures(matrix, columns):  # against a suction lift, a pump gives less than its curve at that head
        texts = [text for text in texts if "suction_vacuum" in (each.name for each in mentions(text))]
    return "".join(texts[:1])


def pump_rows(body: Sequence[MatrixRow], pressures: Floats | None = None) -> list[list[MatrixRow]]:
    """The rows of each pump: its first, and those in another unit, of further quantities or at a higher pressure."""
    groups: list[list[MatrixRow]] = []
    before = np.inf
    for row, pressure in zip(body, np.zeros(len(body)) if pressures is None else pressures, strict=True):
        units = [units_in([each.label], name) for each in (row, *(groups[-1][:1] if groups else ())) for name in OTHER]
        again = bool(groups) and any(units[:2]) and any(units[2:]) and units[:2] != units[2:]
        if row.extra or again or not pressure <= before:
            groups[-1:] = [[*group, row] for group in groups[-1:]]
        else:
            groups.append([row])
        before = pressure if np.isfinite(pressure) else before
    return groups


def read_pumps(
    matrix: Matrix, columns: Sequence[SideColumn], top: Series, pool: Sequence[Unit], grouped: bool
) -> list[TablePump]:
    """The pumps without their names, under a `top` row. `pool` has the units that the captions give for the body.

    Unless rows are `grouped`, each stands by itself, as where a blank cell means the one above.
    """
    tank = tank_pressures(matrix, columns)
    added: Floats = np.zeros(len(matrix.body))
    if tank and (unit := tank.unit("pressure")):
        added = tank.figures([row.at for row in matrix.body]) * head_ratio(unit, top.unit)
    groups = pump_rows(matrix.body, added) if grouped or tank else [[row] for row in matrix.body]
    shutoffs = [column for column in columns if column.has("shutoff_head") and not tank]
    pressures, pumps = dict(zip(matrix.body, added, strict=True)), []
    for group in groups:
        first, rows = group[0], [row.at for row in group]
        own = series_of(group[:1] if tank else [row for row in group if row.header.name == first.header.name], pool)
        if not own:
            continue
        along = top._replace(values=_own_heads(top, first) + pressures[first])
        pump = TablePump(rows, matrix.columns, [], {}, {matrix.across: along, first.header.name or "": own})
        for row in group[1:]:  # a row that only one of the pumps has may be meant for all, or for one stage
            name, unit = row.header.name or "", row.header.unit
            if name in VALUES and unit and not PER_STAGE.search(row.label) and all(len(g) > 1 for g in groups):
                pump.series.setdefault(name, Series(row.values, unit))
        if shutoffs and first.header.name in OTHER:
            _add_shutoff(pump, shutoffs)
        pumps.append(pump)
    return pumps


def _add_shutoff(pump: TablePump, columns: Sequence[SideColumn]) -> None:
    """Adds a point, which is blank unless a column gives a head at no flow above all others."""
    flow, head = pump.series["flow"], pump.series["head"]
    highest, end = np.fmax.reduce(head.values[flow.values > 0], initial=0), dict[str, float]()
    for column in (column for column in columns if len({each.text for each in column.at(pump.rows)}) == 1):
        text = column.at(pump.rows)[0].text
        unit = next(iter(units_in([suffix(text)], "head")), column.unit("length", "pressure") or head.unit)
        value = figures([text], None)[0] * head_ratio(unit, head.unit)
        above = highest < value < _HIGHEST_SHUTOFF * highest and not any(head.values[flow.values == 0] <= value)
        if above and (unit is head.unit or head.unit is not UNSTATED):
            end = end or {"flow": 0.0, "head": value}
    pump.series = {
        name: s._replace(values=np.append(s.values, end.get(name, np.nan))) for name, s in pump.series.items()
    }


def _own_heads(top: Series, row: MatrixRow) -> Floats:
    """A cell such as "48000 (5 m)" gives its flow at another head than that of its column."""
    found = (re.fullmatch(r"[\d.,]+ ?\((\d+(?:\.\d)?) ?(m|ft)\)", str(cell)) for cell in row.cells)
    heads = [float(own[1]) if own and own[2] == top.unit.symbol else np.nan for own in found]
    return np.where(np.isnan(heads), top.values, heads)
