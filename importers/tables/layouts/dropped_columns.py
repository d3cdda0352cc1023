"""Stops an import where a column that was not read would change the figures."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ....core.errors import InputError
from ....core.names import plain
from ... import limits
from ...advice import set_column
from ...context import ImportContext
from ...languages import word_lists, words
from ...rows import KEYS, VALUES, heads_differ
from ..grids.grid import Grid, text_of
from ..headers.headers import Match, words_of
from ..headers.numbers import is_empty
from ..raw.to_water import LIKE_WATER
from .columns import GridColumn
from .no_curves import duty_points

_SAME_FLOWS = 0.05  # a conversion to another unit is rounded
_MIN_POINTS = 3
_OTHER_FLOW = re.compile(rf"{words('no_curve')}|{words('no_pump')}|max|min")
_TAGS = {words_of(phrase) for phrase in word_lists("duty_columns")["tag"]}


def refuse_dropped(columns: Sequence[GridColumn], used: set[int], body: Grid, context: ImportContext) -> None:
    """`columns` are as their headers have them. One that a setting leaves out is never questioned.

    A speed in a unit such as percent will not be read either.
    """
    used = used - {
        c.index for c in columns if c.name == "speed" and c.label.header.spelling and not c.label.header.unit
    }
    read = [column for column in columns if column.index in used]
    dropped = [c for c in columns if c.index not in used and c.text and c.label.header.match != Match.SET]
    if not dropped or len(body) > limits.LAYOUT_ROWS:
        return
    curves = _head_curves(read, body)
    for column in dropped:
        if column.name == "flow":
            _refuse_stray_flow(column, read, body)
        elif column.name in ("density", "specific_gravity"):
            _refuse_other_liquid(column, read, body, context)
        elif words_of(column.text) in _TAGS and len(set(column.filled_down(body))) == len(body) > 1:
            if "model" not in {each.name for each in read}:
                raise duty_points(body.place, column.text)
        elif curves is not None and (column.name not in VALUES or column.label.words):
            _refuse_merged_curves(column, curves, body)


def _refuse_stray_flow(column: GridColumn, read: Sequence[GridColumn], body: Grid) -> None:
    """Flows such as "Q2" that stand beside a quantity may be its own. Those of a system curve or a limit are not."""
    flows = [each for each in read if each.name == "flow"]
    values = body.numbers(body.cells[:, column.index])
    if not flows or _OTHER_FLOW.search(plain(column.text)) or len(set(values[~np.isnan(values)])) < _MIN_POINTS:
        return
    main = body.numbers(body.cells[:, flows[0].index])
    both = (main > 0) & (values > 0)
    if (
        both.any()
        and np.ptp(ratios := values[both] / main[both]) < _SAME_FLOWS * ratios.max()
        and column.label.header.unit
    ) and column.label.header.unit != flows[0].label.header.unit:  # the same flows in another unit
        return
    for each in sorted(read, key=lambda each: -each.index):
        filled = np.array([not is_empty(cell) for cell in body.cells[:, each.index].tolist()])
        is_beside = abs(each.index - column.index) == 1 and (filled == ~np.isnan(values)).all()
        if is_beside and each.name in VALUES and each.name != "head" and not np.array_equal(main, values):
            raise InputError(
                f'{body.place}, column "{column.text}"',
                f'these may be the flows of "{each.text}". If so, give {set_column(column.text, f"{each.name} flow")}. '
                f"If not, give {set_column(column.text, 'ignore')}.",
            )


def _refuse_other_liquid(column: GridColumn, read: Sequence[GridColumn], body: Grid, context: ImportContext) -> None:
    """Power, and a head that is given as a pressure, are in proportion to density."""
    units = {each.label.header.unit.dimension for each in read if each.name == "head" and each.label.header.unit}
    depends = "pressure" in units or any(each.name in ("power", "input_power") for each in read)
    if not depends or context.settings.get("density") or context.settings.get("specific_gravity"):
        return
    unit, values = column.label.header.unit, body.numbers(body.cells[:, column.index])
    gravity = values * (1.0 if column.name == "specific_gravity" else (unit.factor if unit else 1.0) / 1000)
    if (other := np.abs(gravity - 1) > LIKE_WATER).any():
        raise InputError(
            f'{body.at(int(other.argmax()))}, column "{column.text}"',
            "this liquid is not cold water, which changes the power and any pressure. If the figures are for it, give "
            f"--set specific_gravity={gravity[other][0]:.4g}. If they are for water, give "
            f"{set_column(column.text, 'ignore')}.",
        )


def _head_curves(read: Sequence[GridColumn], body: Grid) -> pd.DataFrame | None:
    """Flow and head with the number of each row's curve. None if there are several columns of them, or contours."""
    names = [column.name for column in read if not column.label.header.of]
    if names.count("flow") != 1 or names.count("head") != 1 or {"diameter", "efficiency"} <= {*names}:
        return None
    axes = {
        c.name: body.numbers(body.cells[:, c.index])
        for c in read
        if c.name in ("flow", "head") and not c.label.header.of
    }
    keys = [c.filled_down(body) for c in read if c.name in ("manufacturer", "model", "variant", "frequency", *KEYS)]
    curve = pd.factorize(pd.Series(zip(*keys, strict=True)))[0] if keys else 0
    return pd.DataFrame({**axes, "curve": curve}).dropna()


def _refuse_merged_curves(column: GridColumn, curves: pd.DataFrame, body: Grid) -> None:
    """A column whose value is all that tells two head curves apart."""
    codes, labels = pd.factorize(column.filled_down(body))
    if not 1 < len(labels) <= len(body) / _MIN_POINTS:
        return
    rows = curves.assign(label=codes[curves.index])
    rows = rows[rows.groupby(["curve", "label"])["flow"].transform("nunique") >= _MIN_POINTS]
    rows = rows[rows.groupby("curve")["label"].transform("nunique") > 1].sort_values("flow")
    for _, curve in rows.groupby("curve"):
        first, *others = (part for _, part in curve.groupby("label"))
        for other in others:
            if heads_differ(*(part[name].to_numpy() for part in (first, other) for name in ("flow", "head"))):
                shown = " and ".join(f'"{text_of(labels[part["label"].iloc[0]])[:40]}"' for part in (first, other))
                raise InputError(
                    f'{body.at(int(other.index.min()))}, column "{column.text}"',
                    f"the heads under {shown} are different curves, and only this column tells them apart. "
                    f"To make each a model, give {set_column(column.text, 'variant')}. "
                    "If the column is a speed, a diameter or the stages, write that word in place of variant.",
                )
