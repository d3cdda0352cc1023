"""Finds the rows that make up a table's header, in a catalog and in an equipment list alike."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol


class HeaderRows(NamedTuple):
    """A header takes the rows from `top` up to `body`. Its `row` names the quantity sought, in the column `anchor`."""

    top: int
    row: int
    body: int
    anchor: int


class HeaderRules(Protocol):
    """The rules say what a header looks like in one kind of table."""

    def starting_at(self, row: int) -> Iterable[HeaderRows]:
        """The headers that may start in this row. There are none unless it names the quantity sought."""

    def takes_row_above(self, header: HeaderRows) -> bool:
        """Whether the row above a header may be part of it."""

    def score(self, header: HeaderRows) -> float:
        """How well the columns are understood under a header."""


def find_headers(rows: Iterable[int], rules: HeaderRules) -> Iterator[HeaderRows]:
    """The best header around each row that names the quantity sought. Of equal ones, the shortest is taken."""
    for row in rows:
        found = []
        for header in rules.starting_at(row):
            found.append(header)
            while header.top > 0 and rules.takes_row_above(header):
                header = header._replace(top=header.top - 1)
                found.append(header)
        if len(found) > 1:
            found.sort(key=lambda header: (-rules.score(header), header.body - header.top, header.top))
        yield from found[:1]
