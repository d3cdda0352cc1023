"""Refuses two different head curves under the same model and keys, which would be fitted as their mean."""

import numpy as np

from ....core.arrays import Floats, Ints
from ....core.errors import InputError
from ...rows import APART, heads_differ
from .merged import MergedRows


def refuse_clashes(table: MergedRows, order: Ints, curve: Ints, flow: Floats, head: Floats) -> None:
    """Raise InputError if one curve has two sets of heads.

    `order` sorts the table's rows by curve and flow, and `curve` numbers the curves in that order.
    """
    heads = ~np.isnan(head[order])
    rows, curve = order[heads], curve[heads]
    if len(rows):
        _at_the_same_flows(table, rows, curve, flow[rows], head[rows])
    if len(table.parts) > 1:
        _from_different_places(table, rows, curve, flow, head)


def _at_the_same_flows(table: MergedRows, rows: Ints, curve: Ints, flow: Floats, head: Floats) -> None:
    """Refuse a curve with two heads at half of its flows. A single odd repeat is left to the audit."""
    repeats = (np.diff(curve) == 0) & (np.diff(flow) == 0)
    apart = np.flatnonzero(repeats & (np.abs(np.diff(head)) > APART * np.maximum(np.abs(head[1:]), np.abs(head[:-1]))))
    flow_number = np.append(0, np.cumsum(~repeats))
    apart = apart[np.unique(flow_number[apart], return_index=True)[1]]
    doubled = np.bincount(curve[apart], minlength=curve[-1] + 1)
    flows = np.bincount(curve[np.append(True, ~repeats)])
    for at in apart[((doubled > 1) & (2 * doubled >= flows))[curve[apart]]][:1]:
        raise _clash(table, int(rows[at]), int(rows[at + 1]))


def _from_different_places(table: MergedRows, rows: Ints, curve: Ints, flow: Floats, head: Floats) -> None:
    part = np.searchsorted(table.ends, rows, side="right")
    for number in np.unique(curve[1:][(np.diff(curve) == 0) & (np.diff(part) != 0)]):
        own = slice(*np.searchsorted(curve, [number, number + 1]))
        first, *others = (rows[own][part[own] == source] for source in np.unique(part[own]))
        for other in others:
            if heads_differ(flow[first], head[first], flow[other], head[other]):
                raise _clash(table, int(first[0]), int(other[0]))


def _clash(table: MergedRows, first: int, second: int) -> InputError:
    return InputError(
        table.place(second),
        f"this head curve of {table.names[table.model[first]]} differs from the one in {table.place(first)}, and no "
        "speed, diameter or stage count tells them apart. Give each its own, or its own model name. If a column, a "
        'label or the file\'s name has it, give --set "column.HEADER=diameter", or variant for a name, or '
        "--set names=PATTERN.",
    )
