"""Makes a model of each variant of a pump, such as each supply voltage of a solar pump."""

import numpy as np
import pandas as pd

from ...log import Log
from ...rows import KEYS
from ..headers.numbers import is_number
from .fill_down import ColumnArrays
from .raw_table import RawTable


def name_variants(table: ColumnArrays, raw: RawTable, log: Log) -> None:
    """Add the variant to the name of each model that has several with nothing else to tell them apart, in place."""
    variants = table.pop("variant")
    if "model" not in table:
        return
    keys = [name for name in ("manufacturer", "model", *KEYS) if name in table]
    rows = pd.DataFrame({name: table[name] for name in keys} | {"variant": pd.Series(variants).mask(variants == "")})
    several = rows.groupby(keys, dropna=False)["variant"].transform("nunique") > 1
    named = np.isin(table["model"], rows["model"][several].unique()) & (variants != "")
    if named.any():
        field = raw.fields["variant"]
        unit = field.header.spelling
        suffixes = {text: f" {text} {unit}" if is_number(text) else f" {text}" for text in set(variants[named])}
        table["model"] = table["model"].copy()
        table["model"][named] += np.array([suffixes[text].rstrip() for text in variants[named]], dtype=object)
        log.note(raw.place, f'Each value of "{field.text}" gives a model of its own, and is added to its name.')
