"""One table of a collection's file, whose values are checked as they are taken."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ...core.errors import InputError, suggest_term
from .. import limits


@dataclasses.dataclass(frozen=True)
class Entry:
    table: Mapping[str, Any]
    place: str

    def at(self, key: str) -> str:
        return f"{self.place}, {key}"

    def error(self, key: str, problem: str) -> InputError:
        return InputError(self.at(key), problem)

    def only(self, keys: Sequence[str]) -> None:
        for key in self.table:
            if key not in keys:
                hint = suggest_term(key, keys) or f" The keys are {', '.join(keys)}."
                raise self.error(key, f"there is no such key.{hint}")

    def text(self, key: str, needed: str = "") -> str:
        """The text, or "" where there is none. `needed` is the cure for a key that must be given."""
        value = self.table.get(key, "")
        if not isinstance(value, str):
            raise self.error(key, "it must be text. Put it in quotes.")
        limits.refuse_beyond(limits.CELL_LENGTH, len(value), "characters", self.at(key), "Shorten it.")
        if needed and not value.strip():
            raise self.error(key, f"this is missing. {needed}")
        return value.strip()

    def texts(self, key: str) -> tuple[str, ...]:
        """One text, or a list of them."""
        value = self.table.get(key, [])
        each = (Entry({key: one}, self.place) for one in (value if isinstance(value, list) else [value]))
        return tuple(entry.text(key, "Remove the empty text.") for entry in each)

    def entries(self, key: str, most: int) -> list["Entry"]:
        tables = self.table.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self.error(key, f"it must be a list of tables. Start each with [[{key}]].")
        limits.refuse_beyond(most, len(tables), f"[[{key}]] tables", self.place, "Split the collection.")
        return [Entry(table, f"{self.at(key)} {number}") for number, table in enumerate(tables, 1)]
