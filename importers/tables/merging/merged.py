"""The rows of all files as one table, with the model that each belongs to."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ....catalog.precision import rounded
from ....core.arrays import Bools, Floats, Ints, Strings
from ....core.errors import InputError
from ....core.names import fold
from ...rows import Rows

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class MergedRows:
    """The rows of all files as one table.

    `model` numbers each row's model, in order of first appearance. `makers` and `names` are by model.
    """

    def __init__(self, parts: Sequence[Rows]) -> None:
        self.parts = parts
        self.ends = np.cumsum([len(part.lines) for part in parts])
        maker, makers = self.words("manufacturer")
        name, names = self.words("model")
        self.refuse((names == "")[name], "it names no model. Fill the model's cell, or give --set model=NAME.")
        name_key = folded(name, names)
        maker = self._with_makers(maker, makers, name_key)
        self.model, _ = pd.factorize(folded(maker, makers) * len(names) + name_key)
        self.count = int(self.model.max()) + 1
        first = self.first_rows(np.ones(len(name), dtype=bool))
        self.makers, self.names = makers[maker[first]], names[name[first]]

    def _with_makers(self, maker: Ints, makers: Strings, name: Ints) -> Ints:
        """Rows without a manufacturer join the one model of their name that has one.

        Not so a whole curve that comes before it in one table: an export lists a pump of no manufacturer that way.
        """
        blank = (makers == "")[maker]
        if blank.all() or not blank.any():
            return maker
        rows = pd.DataFrame({"name": name, "key": folded(maker, makers), "row": np.arange(len(name))})
        rows["heads"] = ~np.isnan(self.numbers("head"))
        named = rows[~blank].groupby("name").agg(kinds=("key", "nunique"), first=("row", "min"), heads=("heads", "sum"))
        unnamed = rows[blank].groupby("name").agg(last=("row", "max"), own=("heads", "sum"))
        both = named.join(unnamed, how="inner")
        first_part, last_part = (np.searchsorted(self.ends, both[row], "right") for row in ("first", "last"))
        apart = (first_part == last_part) & (both["last"] < both["first"]) & (both["heads"] > 1) & (both["own"] > 1)
        joining = both[(both["kinds"] == 1) & ~apart]
        by_name = np.full(name.max() + 1, -1)
        by_name[joining.index.to_numpy()] = maker[joining["first"].to_numpy()]
        return np.where(blank & (by_name[name] >= 0), by_name[name], maker)

    def words(self, name: str, tidy: Callable[[str], str] = str) -> tuple[Ints, Strings]:
        """A text column as a code for each row, and the words that the codes stand for."""
        codes, words = [], [""]
        for part in self.parts:
            if name not in part.texts:
                codes.append(np.zeros(len(part.lines), dtype=np.intp))
                continue
            code, found = pd.factorize(part.texts[name])
            codes.append(code + len(words))
            words += [tidy(" ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", word)).split())) for word in found]
        return np.concatenate(codes), np.array(words, dtype=object)

    def has(self, name: str) -> bool:
        return any(name in part.numbers for part in self.parts)

    def numbers(self, name: str) -> Floats:
        if not self.has(name):
            return np.full(self.ends[-1], np.nan)
        return rounded(
            np.concatenate([part.numbers.get(name, np.full(len(part.lines), np.nan)) for part in self.parts])
        )

    def part(self, row: int) -> int:
        return int(np.searchsorted(self.ends, row, side="right"))

    def place(self, row: int) -> str:
        part = self.parts[number := self.part(row)]
        return part.at(row - int(self.ends[number]) + len(part.lines))

    def refuse(self, bad: Bools, problem: str) -> None:
        if bad.any():
            raise InputError(self.place(int(bad.argmax())), problem)

    def first_rows(self, given: Bools) -> Ints:
        """For each model the first row where `given` holds, or -1."""
        rows = np.flatnonzero(given)
        first = np.full(self.count, len(given))
        np.minimum.at(first, self.model[rows], rows)
        return np.where(first < len(given), first, -1)

    def any_in_model(self, given: Bools) -> Bools:
        """For each row, whether `given` holds on some row of its model."""
        return np.asarray(np.bincount(self.model[given], minlength=self.count) > 0)[self.model]


def folded(codes: Ints, words: Strings) -> Ints:
    """Codes that are equal where the words differ only in case or spacing."""
    return np.asarray(pd.factorize(np.array([fold(word) for word in words], dtype=object))[0][codes])
