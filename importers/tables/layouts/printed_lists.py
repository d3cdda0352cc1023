"""Printed tables that are read down their columns: points in long form, a column for each model, and attributes."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...rows import VALUES
from ...settings import Settings
from ..headers.headers import ColumnHeader, read_header
from ..headers.mentions import quantities, units_in
from ..raw.titles import PER_STAGE
from .cell_texts import figures, is_figure
from .list_matrices import duty_columns, model_columns
from .matrix_captions import OTHER
from .printed_grid import MIN_POINTS, CellText, PrintedGrid, TablePump
from .printed_matrix import qualified
from .side_columns import SideColumn, facts_in, name_columns, names_in, printed_columns
from .unit_rows import Series, one_series

_MOTOR_SIZES = {0.25, 0.37, 0.5, 0.55, 0.75, 1, 1.1, 1.5, 2, 2.2, 3, 3.7, 4, 5, 5.5, 7.5, 10, 11, 15, 18.5, 20, 22, 30}
"""In kW or hp. Powers that are all among these are the motors of several pumps, and no curve."""
_FALLING = "-" * 5  # so many steps down in a row of figures look like a curve
_NEW_CURVE = 0.1  # a head that rises by this share with the flow starts another pump's curve
_WIDE = 0.7  # a curve's least flow is below this share of its greatest; rated points of like pumps lie closer


def read_list(grid: PrintedGrid, settings: Settings) -> Iterator[TablePump]:
    """The pumps of a table with their curves, or failing that with their attributes."""
    for columns in _side_by_side(printed_columns(grid, range(grid.width))):
        titles = " ; ".join(column.title for column in columns if quantities(column.title))
        pumps = list(filter(_spans_curve, _curves(grid, columns, settings)))
        for pump in pumps:
            pump.doubts += [doubt for doubt in qualified(titles) if doubt not in pump.doubts]
        yield from pumps or _attributes(columns)


def seems_to_hold_curves(grid: PrintedGrid, known: bool) -> bool:
    """Whether rows fall as curves do. Where the page is `known` to tabulate curves, they need no header for that."""
    steps = (np.diff(figures(list(filter(None, grid.row(row))), grid.mark)) for row in grid.body)
    falling = sum(_FALLING in "".join("-" if step < 0 else " " for step in line) for line in steps)
    named = {name for text in (*grid.titles, *grid.texts(grid.body[0])) for name in quantities(text)}
    return falling > 1 and (known or len(named) == len(OTHER))


def _side_by_side(columns: list[SideColumn]) -> Iterator[list[SideColumn]]:
    """A table starts where the first one's leading header comes again, after other columns."""
    first = next((at for at, column in enumerate(columns) if column.said), 0)
    starts = [at for at, c in enumerate(columns) if at > first + 1 and c.said and c.said == columns[first].said]
    starts = [at for at in starts if columns[at - 1].said != columns[at].said]
    return (columns[start:end] for start, end in itertools.pairwise([0, *starts, len(columns)]))


def _series(name: str, columns: Sequence[SideColumn], rows: Sequence[int]) -> Series | None:
    """One quantity from its columns in several units."""
    stated = [units_in([column.title], name)[-1:] for column in columns]
    return one_series(name, [column.figures(rows) for column in columns], stated, ())


def _flows_and_heads(columns: list[SideColumn], ends: bool) -> dict[str, list[SideColumn]]:
    of = {name: [column for column in columns if column.figured and column.unit_of(name, ends)] for name in OTHER}
    of["head"] = [column for column in of["head"] if column.unit("length")] or of["head"]  # rather than a pressure
    return of


def _curves(grid: PrintedGrid, columns: list[SideColumn], settings: Settings) -> Iterator[TablePump]:
    of, models = _flows_and_heads(columns, False), name_columns(columns)
    pumps = duty_columns(grid, columns, settings) or model_columns(grid, columns, settings)
    if (pumps := list(filter(_spans_curve, pumps))) or (models and (pumps := list(_points_in_cells(columns, models)))):
        yield from pumps
    elif models and len(pairs := _pairs(columns)) >= MIN_POINTS:
        for rows in ([row] for row in pairs[0]["flow"].figured):
            values = {name: np.concatenate([pair[name].figures(rows) for pair in pairs]) for name in OTHER}
            series = {
                name: Series(values[name], unit) for name in OTHER if (unit := pairs[0][name].unit_of(name, True))
            }
            names, facts = names_in(models, columns, rows), facts_in(columns, rows)
            yield TablePump(rows, [column.index for column in columns], names, facts, series)
    elif of["flow"] and of["head"]:
        yield from _long_form(columns, models, of)


def _pairs(columns: list[SideColumn]) -> list[dict[str, SideColumn]]:
    """The columns of several points in each row. The ends of a range are points where each has its own head."""
    for ends in (False, True):
        of = _flows_and_heads(columns, ends)
        if len(of["flow"]) == len(of["head"]) and all(len({c.unit_of(n, ends) for c in of[n]}) == 1 for n in of):
            pairs = [{"flow": flow, "head": head} for flow, head in zip(*of.values(), strict=True)]
            apart = {pair["flow"].index - pair["head"].index for pair in pairs}
            maxima = any(pair["flow"].has("max_flow") and pair["head"].has("shutoff_head") for pair in pairs)
            if len(pairs) >= MIN_POINTS and (not ends or (apart in ({1}, {-1}) and not maxima)):
                return pairs
    return []


def _points_in_cells(columns: list[SideColumn], models: list[SideColumn]) -> Iterator[TablePump]:
    """A cell such as "15-25-30" has the flows of a pump, and another its heads."""
    for rows in ([row] for row in columns[0].body):
        series: dict[str, Series] = {}
        for column, name in itertools.product(columns, OTHER):
            parts = re.split(" ?[-–~/] ?", "".join(each.text for each in column.at(rows) if each.confidence == 1))
            if len(parts) >= MIN_POINTS and all(map(is_figure, parts)) and (unit := column.unit_of(name)):
                series.setdefault(name, Series(figures(parts, column.grid.mark), unit))
        if len(series) == len(OTHER) and len({len(each.values) for each in series.values()}) == 1:
            names, facts = names_in(models, columns, rows), facts_in(columns, rows)
            yield TablePump(rows, [column.index for column in columns], names, facts, series)


def _long_form(
    columns: list[SideColumn], models: list[SideColumn], of: dict[str, list[SideColumn]]
) -> Iterator[TablePump]:
    """A pump's rows end where its ruled cell or its voltage does, or where flow and head stop going their ways."""
    rows = of["flow"][0].figured
    flow, head = (_series(name, of[name], rows) for name in OTHER)
    if not flow or not head or len(rows) < MIN_POINTS:
        return
    series = {"flow": flow, "head": head}
    for column in columns:
        header = next((h for start in range(len(column.header)) if (h := _whole(column, start)).name), None)
        if column.has("npshr") and not column.has("npsha"):
            header = ColumnHeader("npshr", column.unit("length"))
        elif column.has("power") and column.says("shaft") and not column.has("input_power", "motor", "max_shaft_power"):
            header = ColumnHeader("power", column.unit("power"))
        if header and header.name in VALUES and header.unit and not PER_STAGE.search(column.title):
            series.setdefault(header.name, Series(column.figures(rows), header.unit))
    volts = [column for column in columns if "volt" in column.title.casefold() and not models][:1]
    marks = [[[w.text for w in c.at([row])] for c in (*volts, *models)] for row in rows]
    cells = [[[each.text for each in column.merged([row])] for column in models] for row in rows]
    way = np.sign(np.nansum(steps := np.sign(np.diff(flow.values))))
    ends = [
        at
        for at in range(1, len(rows))
        if steps[at - 1] == -way
        or (steps[at - 1] == 0 and bool(models))
        or way * (head.values[at] - head.values[at - 1]) > _NEW_CURVE * head.values[at]
        or (cells[at] != cells[at - 1] and all(map(any, cells[at - 1 : at + 1])))
        or (any(marks[at]) and any(marks[at - 1]) and marks[at] != marks[at - 1])
    ]
    for start, end in _by_name(itertools.pairwise([0, *ends, len(rows)]), rows, models):
        span = list(range(rows[start], rows[end - 1] + 1))
        names = list({name.text: name for name in names_in(models, columns, span)}.values())
        names += [CellText(f"{mark[0]} V") for mark in marks[start][: len(volts)] if mark]
        own = {name: Series(each.values[start:end].copy(), each.unit) for name, each in series.items()}
        own = {name: each for name, each in own.items() if name in OTHER or len(set(each.values[each.values > 0])) > 1}
        products = [c for c in columns if c.says("order_code") or c.has("motor", "price")]
        texts = {column: {each.text for each in column.at(span)} for column in columns}
        listed = not volts and any(len(texts[c]) > 2 for c in products if c.title and not c.says("absorbed"))
        listed |= any(sum(bool(re.search(r"\d[-/x]\d.*\d", text)) for text in each) > 2 for each in texts.values())
        listed |= "power" in own and set(own["power"].values.tolist()) <= _MOTOR_SIZES
        if len(names) <= max(len(models), 1) and not (listed and 0 not in own["flow"].values):
            doubts = ["No model stands in its rows."] * (bool(models) and not names)
            yield TablePump(span, [column.index for column in columns], names, facts_in(columns, span), own, doubts)


def _by_name(
    spans: Iterable[tuple[int, int]], rows: Sequence[int], models: Sequence[SideColumn]
) -> Iterator[tuple[int, int]]:
    """Rows with several names at equal distances, and no rules, are shared out equally."""
    for start, end in spans:
        each, rest = divmod(end - start, len({name.text for c in models[:1] for name in c.at(rows[start:end])}) or 1)
        each = end - start if rest or each < MIN_POINTS else each
        yield from ((at, at + each) for at in range(start, end, each))


def _whole(column: SideColumn, start: int) -> ColumnHeader:
    """A header as a whole, from one of its lines down: "System efficiency" is not the pump's."""
    qualified = start and re.fullmatch(r"[A-Za-z. ]{1,12}", column.header[start - 1])
    return read_header("" if qualified else " ".join(column.header[start:]), misspellings=False)


def _spans_curve(pump: TablePump) -> bool:
    flow, head = (pump.series[name].values for name in OTHER)
    flow, head = flow[np.isfinite(flow + head)], head[np.isfinite(flow + head)]
    return bool(
        len(flow) >= MIN_POINTS and flow.min() < _WIDE * flow.max() and head[flow.argmax()] < head[flow.argmin()]
    )


def _attributes(columns: list[SideColumn]) -> Iterator[TablePump]:
    models = [column for column in name_columns(columns) if column.is_named and column.header]
    tops = [(column, unit) for column in columns if column.has("shutoff_head") and (unit := column.unit("length"))]
    for row in columns[0].body if models else ():
        facts = facts_in(columns, [row])
        if tops and (head := tops[0][1].to_si(tops[0][0].figures([row])[0])) > 0:
            facts["shutoff_head"] = f"{head:g}"
        if any(column.at([row]) for column in models) and facts:
            yield TablePump([row], [column.index for column in models], names_in(models, columns, [row]), facts)
