"""A table's cells, whatever kind of file they came from."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ....core.arrays import Bools, Floats, Ints, Strings
from ....core.cells import unguard
from ....core.errors import InputError, suggest
from ....core.names import fold
from ....core.numbers import DecimalMark
from ... import limits
from ..headers.headers import read_header
from ..headers.numbers import Cell, decimal_mark, is_number, read_cell

_Text = TypeVar("_Text", bound=Cell)

TOP = 200
"""A header is looked for in so many rows."""
SAMPLE = 200
"""So many cells of a row or a column tell what it holds. Looking at all would slow down a very large table."""


@dataclasses.dataclass(frozen=True)
class Grid:
    """The cells of a sheet or a delimited file.

    Trimmed cells, without the empty rows and columns. `lines` and `columns` count from 1 as the file does.
    """

    file: str
    sheet: str
    cells: Strings
    lines: Ints
    columns: Ints
    mark: DecimalMark
    delimiter: str = ""

    @classmethod
    def of(cls, file: str, sheet: str, cells: Strings, usual: DecimalMark = None, delimiter: str = "") -> "Grid":
        """`usual` is the decimal mark to take where the cells tell none."""
        filled = cells != ""
        rows, columns = np.flatnonzero(filled.any(axis=1)), np.flatnonzero(filled.any(axis=0))
        if (len(rows), len(columns)) != cells.shape:
            cells = np.asfortranarray(cells[np.ix_(rows, columns)])
        sample = set(cells[:: cells.size // 20_000 + 1].ravel().tolist())
        return cls(file, sheet, cells, rows + 1, columns + 1, decimal_mark(sample) or usual, delimiter)

    @classmethod
    def of_rows(cls, file: str, sheet: str, rows: Sequence[Sequence[Cell]], usual: DecimalMark = None) -> "Grid":
        width = max(map(len, rows), default=0)
        limits.refuse_sparse(len(rows) * width, sum(map(len, rows)), file)
        cells = np.full((len(rows), width), "", dtype=object, order="F")
        for number, row in enumerate(rows):
            cells[number, : len(row)] = row
        grid = cls.of(file, sheet, cells, usual)
        limits.refuse_beyond(limits.COLUMNS, grid.width, "columns", grid.place)
        return grid

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def place(self) -> str:
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file

    def at(self, row: int) -> str:
        return f"{self.place}, row {self.lines[row]}"

    def row(self, row: int) -> list[Cell]:
        return list(self.cells[row].tolist())

    def texts(self, row: int) -> list[str]:
        return [text_of(cell) for cell in self.row(row)]

    def names(self, row: int) -> list[str | None]:
        """What each cell of a row would mean as a header."""
        return [read_header(text).name for text in self.texts(row)]

    def filled(self, row: int) -> int:
        return sum(cell != "" for cell in self.row(row))

    def numbers(self, cells: Strings) -> Floats:
        """Some of the grid's cells as numbers, with NaN for those that are none."""
        return np.array(
            [read_cell(cell, self.mark or ".")[0] if is_number(cell) else np.nan for cell in cells.tolist()]
        )

    def rows_of_figures(self) -> int:
        """How many of the first rows hold two numbers or more."""
        return sum(sum(map(is_number, self.row(row)[:SAMPLE])) >= 2 for row in range(min(len(self), TOP)))

    def part(self, rows: slice | Ints | Bools) -> "Grid":
        return dataclasses.replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def without_footer(self) -> "Grid":
        """Less the lone lines of text at its end, such as "Source: the maker"."""
        end = len(self)
        while end > 1 and len(filled := [cell for cell in self.row(end - 1) if cell != ""]) == 1:
            if not isinstance(filled[0], str) or not any(map(str.isalpha, filled[0][:3])):
                break
            end -= 1
        return self.part(slice(end))

    def letter(self, column: int) -> str:
        """A column's name in a spreadsheet."""
        number, letters = int(self.columns[column]), ""
        while number:
            number, last = divmod(number - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters


@functools.lru_cache(maxsize=4096)
def text_of(cell: Cell) -> str:
    """A cell as the text that its author sees.

    >>> text_of(600.0), text_of("'=A1"), text_of('="007"')
    ('600', '=A1', '007')
    """
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return unguard(cell)


def spanned(cells: Sequence[_Text]) -> list[_Text]:
    """With each blank as the cell before it: a merged cell is saved in the first of those that it spans."""
    filled: list[_Text] = []
    for cell in cells:
        filled.append(filled[-1] if cell == "" and filled else cell)
    return filled


def chosen_sheets(names: list[str], wanted: str, file: str) -> list[str]:
    """`wanted` is one name, which may hold a comma, or several with commas between them."""
    if not wanted:
        return names
    for choice in ({fold(wanted)}, set(map(fold, wanted.split(",")))):
        if choice <= set(map(fold, names)):
            return [name for name in names if fold(name) in choice]
    raise InputError(file, f'it shows no sheet "{wanted}".{suggest(wanted, names)} Its sheets: {", ".join(names)}.')


def trimmed(text: str) -> str:
    """Without the spaces around it, visible or not."""
    return text.strip().strip("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff").strip()
