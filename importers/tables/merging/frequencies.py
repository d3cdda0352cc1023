"""Curves of one pump at several frequencies, with no speed of their own to tell them apart."""

import numpy as np
import pandas as pd

from ....catalog.mains import frequency_of
from ....core.errors import InputError
from ...log import Log
from .merged import MergedRows

_MAINS = {50.0, 60.0}


def at_own_frequency(table: MergedRows, log: Log) -> MergedRows:
    """The table without the rows at other frequencies than the one that their speed is for.

    Their speeds could only be estimated, and the catalog would offer each as published, to sites with no drive.
    """
    if not table.has("frequency"):
        return table
    frequency = table.numbers("frequency")
    given = ~np.isnan(frequency)
    several = table.any_in_model(given & (frequency != frequency[table.first_rows(given)][table.model]))
    if not several.any():
        return table
    columns = {"model": table.model, "speed": table.numbers("speed"), "hz": frequency, "head": table.numbers("head")}
    rows = pd.DataFrame(columns)[several]
    heads = rows[rows["head"].notna()].groupby(["model", "speed"], dropna=False)["hz"]
    mixed = heads.transform("nunique").gt(1) & heads.transform("count").eq(heads.transform("size"))
    rows = rows[np.isin(rows["model"], table.model[mixed.index[mixed]])]
    keep = np.ones(len(frequency), dtype=bool)
    for _, curves in rows.groupby(["model", "speed"], dropna=False):
        listed = sorted(set(curves["hz"][curves["head"].notna()].dropna()))
        if len(listed) > 1:
            own = _own_frequency(table, int(curves.index[0]), float(curves["speed"].iloc[0]), listed, log)
            keep[curves.index[curves["hz"].notna() & (curves["hz"] != own)]] = False
    return MergedRows(
        [part.take(kept) for part, kept in zip(table.parts, np.split(keep, table.ends[:-1]), strict=True)]
    )


def _own_frequency(table: MergedRows, row: int, speed: float, listed: list[float], log: Log) -> float:
    mains = (_MAINS if np.isnan(speed) else set(frequency_of(np.array([speed])).tolist())) & set(listed)
    shown = ", ".join(f"{each:g}" for each in listed)
    if len(mains) != 1:
        raise InputError(
            table.place(row),
            f"{table.names[table.model[row]]} has curves at {shown} Hz, and no speed that belongs to one of them. "
            'Label each with its speed in rpm, or give that at 50 or 60 Hz, as in --set "speed=2900 rpm".',
        )
    (own,) = mains
    log.warn(
        table.parts[table.part(row)].place,
        "other-frequencies",
        f"of the curves at {shown} Hz, only those at {own:g} Hz are imported. Selection works out other speeds from "
        "them. To keep the rest, label each with its speed in rpm.",
    )
    return own
