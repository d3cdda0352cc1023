"""The blocks that a report is made of, free of any medium and of units."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

from ..core.display import Units, display_unit, figure
from ..core.text import Text, render

Cell: TypeAlias = str | float | int | None
Row: TypeAlias = tuple[str, str | None]
"""A label and its value; None where it does not apply."""

UNKNOWN = Text("unknown")


@dataclasses.dataclass(frozen=True)
class Column:
    """A table's column. If `kind` is a key of `display.KINDS`, its cells are SI numbers and its header has a unit."""

    title: str
    kind: str | None = None
    whole: bool = False
    """Whether its text must stay on one line."""

    def unit(self, units: Units) -> str:
        return display_unit(self.kind, units).symbol if self.kind else ""

    def value(self, number: float, units: Units) -> float:
        """A cell's figure in the column's unit."""
        return display_unit(self.kind, units).from_si(number) if self.kind else number

    def text(self, cell: Cell, units: Units) -> str:
        if isinstance(cell, str):
            return render(cell, units)
        if self.kind or cell is None:
            return figure(cell, self.kind or "", units)
        return f"{cell:.0f}" if abs(cell) >= 1000 else f"{cell:.4g}"


@dataclasses.dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def is_numeric(self, at: int) -> bool:
        """Whether the column at this index holds figures, which stand to the right."""
        return bool(self.columns[at].kind) or any(isinstance(row[at], int | float) for row in self.rows)


@dataclasses.dataclass(frozen=True)
class Facts:
    """Labelled values, one a line. Values with figures are `Text`, so that they follow the units."""

    rows: Sequence[tuple[str, str]]


@dataclasses.dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "heading", "item", "warning"] = "plain"


Block: TypeAlias = Table | Facts | Paragraph


def quantity(value: float | None, spec: str) -> Text:
    """One figure alone, which a workbook holds as a number. `spec` is a kind of `display.KINDS`, or a format.

    >>> quantity(1.5, "head"), quantity(3, "d"), quantity(None, "head")
    ('1.50 m', '3', 'unknown')
    """
    return UNKNOWN if value is None else Text(f"{{x:{spec}}}", x=value)


def optional(value: float | None, spec: str) -> Text | None:
    """A figure that is left out where it is not known."""
    return None if value is None else quantity(value, spec)


def grouped(text: str) -> str:
    """Group a long whole number's digits in threes, with spaces: a comma is the decimal sign to many readers.

    >>> grouped("1954343").split(), grouped("8760")
    (['1', '954', '343'], '8760')
    """
    return f"{int(text):,}".replace(",", "\N{NO-BREAK SPACE}") if text.isdigit() and len(text) > 4 else text


def facts(rows: Iterable[Row]) -> Facts:
    """Make `Facts` of the rows that have a value."""
    return Facts([(label, value) for label, value in rows if value])


def table_of(items: Iterable[object], **columns: Column) -> Table:
    """A row for each item, with a column for each of its fields that is named."""
    return Table(list(columns.values()), [[getattr(item, name) for name in columns] for item in items])


def warning_blocks(texts: Iterable[str]) -> list[Paragraph]:
    return [Paragraph(text, "warning") for text in texts]
