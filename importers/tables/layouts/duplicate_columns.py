"""Chooses among columns that have the same meaning, and reports those that were not read."""

import re
from collections.abc import Sequence

import numpy as np

from ....catalog.records import NUMBER_COLUMNS, TEXT_COLUMNS
from ....core.arrays import Floats
from ....core.errors import InputError, suggest_term
from ...advice import set_column
from ...context import ImportContext
from ..grids.grid import Grid
from ..headers.headers import ColumnHeader, Match
from ..headers.labels import Label
from ..headers.numbers import is_empty, is_number, read_column
from ..raw.unit_converter import factor_to_si
from .columns import GridColumn

_REASONS = {
    "input_power": "it is no curve against flow. If it is the motor's rated output, give {cure}.",
    "overall_efficiency": "it is no curve against flow.",
}
_OF_A_CURVE = re.compile("(?i)[ck]urv")
_MIN_POINTS = 2  # of a curve
_SAME_POWER = 0.25  # a power in hp beside one in kW is often rounded to a motor size
_SAME_FIGURES = 0.05  # of the largest value: a conversion to another unit is rounded


def best_column(rivals: Sequence[GridColumn], body: Grid, context: ImportContext, used: set[int]) -> GridColumn:
    """The column to read, of several with one meaning. The same figures in a second unit are passed over."""
    if len(rivals) > 1:
        rivals = [column for column in rivals if (body.cells[:, column.index] != "").any()] or rivals
    best, *others = sorted(rivals, key=_rank)
    if best.label.header.match == Match.MISSPELT:
        context.log.warn(body.place, "misspelt-column", f'the column "{best.text}" is read as {best.name}.')
    for other in others:
        if _agree(best, other, body):
            used.add(other.index)
            context.log.column(body.place, other.text if other.text != best.text else f"{other.text} (again)", None)
        elif _rank(other) == _rank(best) and best.name not in ("model", "suction", "discharge"):
            both = " and ".join(f'{body.letter(each.index)} ("{each.text}")' for each in (best, other))
            cure = f"{set_column(other.text, 'ignore')}." if other.text != best.text else "--set columns=NAME,NAME,..."
            problem = f"columns {both} both give {best.name}, and they differ."
            raise InputError(body.place, f"{problem} Remove one, or give {cure}")
    return best


def with_one_speed(columns: Sequence[GridColumn], body: Grid, context: ImportContext) -> list[GridColumn]:
    """Of several columns of speed, keeps the one that changes from curve to curve, if only one does.

    The others give the pump's rated speed, or the motor's speed at each point.
    """
    speeds = [column for column in columns if column.name == "speed"]
    if len(speeds) < 2 or any(column.label.header.match == Match.SET for column in speeds):
        return list(columns)
    model = next((column.filled_down(body) for column in columns if column.name == "model"), np.zeros(len(body)))
    counts = {column.index: len(set(zip(model, column.filled_down(body), strict=True))) for column in speeds}
    steady = [column for column in speeds if counts[column.index] <= len(body) / _MIN_POINTS]
    chosen = [column for column in steady if counts[column.index] > len(set(model))] or steady
    chosen = [column for column in chosen if _OF_A_CURVE.search(column.text)] or chosen
    if not chosen or len(chosen) == len(speeds):
        return list(columns)
    others = [column for column in speeds if column not in chosen]
    for column in others:
        context.log.note(
            body.place, f'"{column.text}" is left out, since "{chosen[0].text}" gives each curve\'s speed.'
        )
    return [column.with_label(Label(ColumnHeader("note"))) if column in others else column for column in columns]


def _rank(column: GridColumn) -> tuple[bool, bool, Match]:
    header = column.label.header
    return header.match != Match.SET, bool(header.spelling and not header.unit), header.match


def _agree(one: GridColumn, other: GridColumn, body: Grid) -> bool:
    if (body.cells[:, one.index] == body.cells[:, other.index]).all():
        return one.label.header.unit == other.label.header.unit
    first, second = _in_si(one, body), _in_si(other, body)
    if first is None or second is None or (np.isnan(first) & ~np.isnan(second)).any():
        return False
    return not (
        np.abs(first - second) > (_SAME_POWER if one.name in ("power", "motor") else _SAME_FIGURES) * np.nanmax(first)
    ).any()


def _in_si(column: GridColumn, body: Grid) -> Floats | None:
    unit = column.label.header.unit
    try:
        values = read_column(body.cells[:, column.index], body.mark or ".", str).values
    except InputError:
        return None
    if unit is None or np.isnan(values).all():
        return None
    return values * factor_to_si(column.name or "", unit)


def report_unused(columns: Sequence[GridColumn], used: set[int], body: Grid, context: ImportContext) -> None:
    """Warn of each column that was not read, unless it is one of notes or row numbers."""
    for column in columns:
        if column.index in used:
            continue
        cells = body.cells[:, column.index]
        if not column.text:
            _unheaded(
                column, [row for row in np.flatnonzero(cells != "")[:50] if not is_empty(cells[row])], body, context
            )
            continue
        context.log.column(body.place, column.text, None)
        if column.name in _REASONS:
            reason = _REASONS[column.name or ""].format(cure=set_column(column.text, "motor"))
        elif column.name in ("note", "curve") or column.text.startswith("Unnamed: "):
            continue
        elif column.name and not column.label.qualifier:
            reason = "another column gives that, or a catalog does not keep it."
        else:
            nearest = suggest_term(column.text.split("[")[0].split("(")[0].strip(), (*TEXT_COLUMNS, *NUMBER_COLUMNS))
            reason = f"it is not understood.{nearest} To name it, give {set_column(column.text, 'NAME')}."
        context.log.warn(body.place, "unknown-column", f'the column "{column.text[:80]}" is ignored: {reason}')


def _unheaded(column: GridColumn, rows: list[np.intp], body: Grid, context: ImportContext) -> None:
    if not rows or column.index == 0:  # the row numbers of a data frame
        return
    figures = [int(row) for row in rows if is_number(body.cells[row, column.index])]
    if figures and body.delimiter == ",":
        raise InputError(
            body.at(figures[0]),
            "it has more figures than the header has names. If its commas are decimal commas, part the columns with "
            "semicolons. Otherwise head every column, or give --set columns=NAME,NAME,...",
        )
    context.log.warn(body.place, "unknown-column", f"column {body.letter(column.index)} is ignored: it has no header.")
