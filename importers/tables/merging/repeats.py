"""Finds the speed or trim of a curve that gives none, where another table has the very same points with one."""

import numpy as np
import pandas as pd

from ....core.arrays import Floats
from .merged import MergedRows


def adopt_keys(table: MergedRows, keys: dict[str, Floats], flow: Floats, head: Floats) -> None:
    """Fill `keys` in place. An export may give the chosen curve in full on one sheet, and all heads on another."""
    is_head = ~np.isnan(head)
    for column in keys.values() if len(table.parts) > 1 else ():
        keyed = is_head & ~np.isnan(column)
        loose = is_head & ~keyed & table.any_in_model(keyed)
        if not loose.any():
            continue
        points = pd.DataFrame({"model": table.model, "flow": flow, "head": head})
        ours = points[loose].assign(part=np.searchsorted(table.ends, np.flatnonzero(loose), side="right"))
        ours = ours.assign(size=ours.groupby(["model", "part"])["flow"].transform("size")).reset_index()
        theirs = points[keyed & table.any_in_model(loose)].join(pd.Series(column, name="key")).drop_duplicates()
        same = ours.merge(theirs, on=["model", "flow", "head"])
        same = same[same.groupby(["model", "part", "key"])["flow"].transform("size") == same["size"]]
        same = same[(same["size"] > 1) & ~same["index"].duplicated(keep=False)]
        column[same["index"].to_numpy()] = same["key"].to_numpy()
