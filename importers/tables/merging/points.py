"""The points of merged rows: one for each value, sorted, without repeats."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....catalog.precision import rounded
from ....catalog.records import CurveNote, Points, Quantity
from ....core.arrays import Bools, Floats, Ints, run_starts
from ....core.errors import InputError
from ...log import Log
from ...rows import CONTOUR, KEYS, VALUES
from .clashes import refuse_clashes
from .contours import TrimCurve, along_trims
from .merged import MergedRows
from .notes import notes_of
from .repeats import adopt_keys

_POINTS_PER_LEVEL = 1.5  # contours repeat their levels, and a curve's efficiencies hardly do


def curves_of(table: MergedRows, log: Log) -> tuple[Points, list[tuple[CurveNote, ...]]]:
    """The points of all models, and each model's notes on its curves."""
    keys = {name: table.numbers(name) for name in KEYS}
    flow = table.numbers("flow")
    values = {name: table.numbers(name) for name in VALUES if name == "head" or table.has(name)}
    for name, column in values.items():
        table.refuse(~np.isnan(column) & np.isnan(flow), f"it has a value of {name} but no flow. Give its flow.")
    level = _levels(table, keys["diameter"], values)
    on_contour = ~np.isnan(level) & ~np.isnan(values["head"])
    contour_heads = values["head"]
    values = {name: np.where(on_contour, np.nan, column) for name, column in values.items()}
    adopt_keys(table, keys, flow, values["head"])
    _complete_keys(table, keys, ~np.isnan(values["head"]))
    order, group = _sorted_rows([table.model, *keys.values()], flow)
    refuse_clashes(table, order, group, flow, values["head"])
    points = _by_quantity(table, (order, group), keys, flow, values)
    if on_contour.any():
        contours = pd.DataFrame({"model": table.model, **keys, "flow": flow, "head": contour_heads, "level": level})
        points = Points.join([points, *_from_contours(points, contours[on_contour], table, log)])
    points, _ = points.by_curve()
    distinct = run_starts(*points.keys, points.flow, points.value)
    return points if distinct.all() else points.take(distinct), notes_of(table, keys, points)


def _levels(table: MergedRows, diameter: Floats, values: dict[str, Floats]) -> Floats:
    """The level of the contour that each row is on, or NaN.

    Rows of head and efficiency on no trim are contours if the model's trims have no efficiency, and levels repeat.
    """
    level = table.numbers(CONTOUR)
    heads = ~np.isnan(values["head"]) & np.isnan(level)
    loose = heads & np.isnan(diameter) & table.any_in_model(heads & ~np.isnan(diameter))
    if "efficiency" not in values or not loose.any():
        return level
    efficiency = values["efficiency"]
    loose &= ~table.any_in_model(loose == np.isnan(efficiency))
    levels = pd.Series(efficiency[loose]).groupby(table.model[loose])
    loose[loose] = (levels.transform("nunique") * _POINTS_PER_LEVEL <= levels.transform("size")).to_numpy()
    return np.where(loose, efficiency, level)


def _complete_keys(table: MergedRows, keys: dict[str, Floats], is_head: Bools) -> None:
    """A head belongs to one speed, stage count and trim. Where the model has only one, its rows may leave it out."""
    for name, column in keys.items():
        blank = np.isnan(column)
        if blank.all() or not blank.any():
            continue
        first = table.first_rows(is_head & ~blank)
        first = np.where(first >= 0, first, table.first_rows(~blank) if name == "speed" else -1)[table.model]
        several = table.any_in_model((is_head | (name == "speed")) & ~blank & (column != column[first])) & (first >= 0)
        problem = f"this head has no {name}, while its model has several. Fill in its {name}."
        table.refuse(is_head & blank & several, problem)
        lacking = blank & (first >= 0) & ~several & (is_head | (name == "speed"))
        column[lacking] = column[first[lacking]]


def _by_quantity(
    table: MergedRows, sorting: tuple[Ints, Ints], keys: dict[str, Floats], flow: Floats, values: dict[str, Floats]
) -> Points:
    """Sorting the rows once, before they fan out by quantity, leaves the points in order."""
    order, group = sorting
    kept = [np.flatnonzero(~np.isnan(column[order])) for column in values.values()]
    position = np.concatenate(kept)
    quantity = np.repeat([int(VALUES[name]) for name in values], [len(rows) for rows in kept])
    value = np.concatenate([column[order[rows]] for column, rows in zip(values.values(), kept, strict=True)])
    by_curve = np.argsort(group[position], kind="stable")
    rows = order[position[by_curve]]
    speed, stages, diameter = (keys[name][rows] for name in KEYS)
    return Points(table.model[rows], speed, stages, diameter, quantity[by_curve], flow[rows], value[by_curve])


def _sorted_rows(keys: list[Ints | Floats], flow: Floats) -> tuple[Ints, Ints]:
    """The order of the rows by keys and flow, and the number of each one's curve in that order.

    A curve's rows mostly stand together and by rising flow, so it is enough to sort the runs.
    """
    starts = run_starts(*keys)
    runs = [key[starts] for key in keys]
    by_keys = np.lexsort(runs[::-1])
    rank = np.empty(len(by_keys), dtype=np.intp)
    rank[by_keys] = np.cumsum(run_starts(*(key[by_keys] for key in runs)))
    curve = rank[np.cumsum(starts) - 1]
    order = np.argsort(curve, kind="stable")
    if ((np.diff(flow[order]) < 0) & (np.diff(curve[order]) == 0)).any():
        order = np.lexsort((flow, curve))
    return order, curve[order]


def _from_contours(points: Points, contours: pd.DataFrame, table: MergedRows, log: Log) -> Iterator[Points]:
    for _, chart in contours.groupby(["model", "speed", "stages"], dropna=False):
        row, (model, speed, stages) = int(chart.index[0]), chart[["model", "speed", "stages"]].to_numpy()[0]
        own = points.take(np.arange(*np.searchsorted(points.model, [model, model + 1])))
        own = own.take((np.isnan(speed) | (own.speed == speed)) & (np.isnan(stages) | (own.stages == stages)))
        heads = own.take(own.quantity == Quantity.HEAD)
        if run_starts(heads.speed, heads.stages).sum() > 1:
            problem = "this contour has no speed or stage count, while its model has several. Give them."
            raise InputError(table.place(row), problem)
        found = list(_crossings(heads, *(chart[key].to_numpy() for key in ("flow", "head", "level"))))
        tabulated = set(own.diameter[own.quantity == Quantity.EFFICIENCY].tolist())
        yield from (curve for curve in found if curve.diameter[0] not in tabulated)
        place = table.parts[table.part(row)].place
        if found:
            log.note(place, "Efficiency along each trim is read where the contours cross it.")
        else:
            message = f"the efficiency contours of {table.names[int(model)]} are not used: too few cross a head curve."
            log.warn(place, "contours-unused", f"{message} Check that both are traced on the same axes.")


def _crossings(heads: Points, flow: Floats, head: Floats, level: Floats) -> Iterator[Points]:
    curves = np.split(np.arange(len(heads)), np.flatnonzero(run_starts(heads.diameter))[1:])
    trims = [
        TrimCurve(heads.diameter[r[0]], heads.flow[r], heads.value[r]) for r in curves if len(set(heads.flow[r])) > 1
    ]
    for diameter, crossed, levels in along_trims(trims, flow, head, level) if trims else ():
        like = heads.take(np.zeros(len(crossed), dtype=np.intp))
        quantity = np.full(len(crossed), int(Quantity.EFFICIENCY))
        yield Points(
            like.model, like.speed, like.stages, np.full(len(crossed), diameter), quantity, rounded(crossed), levels
        )
