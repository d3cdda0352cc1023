"""Numbers in cells as people type them: either decimal mark, grouped thousands, fractions, a unit after them."""

import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ....core.arrays import Floats, Strings
from ....core.errors import InputError
from ....core.numbers import (
    AMBIGUOUS,
    DIGITS,
    AmbiguousNumberError,
    DecimalMark,
    mark_of,
    number_value,
    with_plain_signs,
)
from .spellings import unit_of

Cell: TypeAlias = str | float
"""Text, or a number that a workbook or JSON file stored as one. An empty cell is ""."""

MAX_NUMBER = 1e15

_NO_VALUE = (
    "- -- --- – — − ‐ _ / . ... … ? * • x na n/a n.a. n.a nd n/d n.d. s/d k.a. nan none null nil \\n "
    "#n/a #na #n/d #nv #div/0! #value! #num! #ref! #name? #null! #error"
)
_NOTHING = frozenset(("", *_NO_VALUE.split()))
_CELL = re.compile(
    r"'?(?:[Øø⌀φΦ∅] ?|DN ?|[~≈$€£] ?)?([+-]?) ?"
    rf"((?:\d{{1,9}}[ -])?\d{{1,3}}/[1-9]\d?(?![\d.,])|{DIGITS}(?:[eE][+-]?\d{{1,3}})?)"
    r" ?(.*?)(?: ?(?:\*+|[$€£]|\(\*+\)))?",
    re.ASCII,
)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_LONGEST = 80  # characters in a number with its unit; a longer cell is a sentence
_MEASURES = ("flow", "length", "power", "pressure", "speed", "fraction", "frequency")
_MAJORITY = 9  # to one: a few names or slips may have the other mark


class NumberColumn(NamedTuple):
    """A column's numbers, NaN where a cell is empty. `units` is the text after each, if any cell has some."""

    values: Floats
    units: Strings | None = None
    grouped: str = ""
    """A cell such as "1.200" that was read as thousands, if there is one."""


def is_empty(cell: Cell) -> bool:
    """True for a blank and for the marks that stand for no value, such as "-" and "n/a"."""
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def is_error(cell: Cell) -> bool:
    """True for a spreadsheet's error. It is no value, but where a blank has a meaning it must not pass for one."""
    return is_empty(cell) and str(cell).startswith("#")


def is_number(cell: Cell) -> bool:
    """True for a number, bare or with a unit of a pump's curves.

    >>> [is_number(cell) for cell in ("1.200,5", "75 %", "150-315", "CP 600")]
    [True, True, False, False]
    """
    try:
        number = read_cell(cell, ".")
    except ValueError:
        return False
    return not number[1] or unit_of(number[1], *_MEASURES) is not None


def read_cell(cell: Cell, mark: DecimalMark) -> tuple[float, str]:
    """The number that a cell starts with, and the text after it. Raises ValueError where there is none.

    The mark matters only for digits that could be read either way.

    >>> read_cell("1.200", ","), read_cell("1.200", "."), read_cell("1,5 kW", "."), read_cell('1½"', None)
    ((1200.0, ''), (1.2, ''), (1.5, 'kW'), (1.5, '"'))
    """
    if not isinstance(cell, str):
        return cell, ""
    match = _match(cell)
    if match is None:
        raise ValueError(cell)
    return number_value(match[1], match[2], mark), match[3]


def number_problem(cell: Cell, error: ValueError, cure: str = "") -> str:
    """Why `read_cell` refused a cell, in words for its author. `cure` adds one more to the usual."""
    if isinstance(error, AmbiguousNumberError):
        return f'"{error}" may be thousands or have three decimals. Give --set decimal=point or decimal=comma.'
    return f'"{str(cell)[:40]}" is not a number. Correct or empty the cell{cure}.'


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    return _CELL.fullmatch(text if text.isascii() else with_plain_signs(text.translate(_FULL_WIDTH)))


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark:
    """The mark that nine in ten of the telling cells have.

    >>> decimal_mark(["1.200", "0,6", "CP 6.5"]), decimal_mark(["1.200", "30"])
    (',', None)
    """
    matches = (_match(cell) for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell))
    marks = [mark_of(match[2]) for match in matches if match and is_number(match[0])]
    points, commas = marks.count("."), marks.count(",")
    return "." if points > _MAJORITY * commas else "," if commas > _MAJORITY * points else None


def read_column(cells: Strings, mark: DecimalMark, place: Callable[[int], str], cure: str = "") -> NumberColumn:
    """The numbers of a column. Its own cells tell the decimal mark if they can; `mark` is the table's.

    `place` names the cell at a position, for the InputError that a bad one raises.
    """
    codes, distinct = pd.factorize(cells)
    sample = distinct[:: len(distinct) // 500 + 1].tolist()
    mark = decimal_mark(sample) or mark
    figures = _plain(distinct, mark)
    if figures is None:
        figures = _one_by_one(distinct, mark, lambda code: place(int(np.argmax(codes == code))), cure)
    if (huge := np.abs(figures.values) > MAX_NUMBER).any():
        row = int(np.argmax(huge[codes]))
        raise InputError(place(row), f'"{cells[row]}" is too large. Check the exponent.')
    return NumberColumn(figures.values[codes], None if figures.units is None else figures.units[codes], figures.grouped)


def read_plain(cells: Strings, mark: DecimalMark, place: str) -> Floats:
    """Numbers that must have nothing after them."""
    figures = read_column(cells, mark, lambda _: place)
    if figures.units is not None:
        raise InputError(place, f'"{cells[np.argmax(figures.units != "")]}" is not a plain number. Correct the cell.')
    return figures.values


def _plain(distinct: Strings, mark: DecimalMark) -> NumberColumn | None:
    """The quick way, for a column of bare numbers with no grouping."""
    filled = distinct != ""
    texts = distinct[filled]
    try:
        if mark != "." and not all(isinstance(cell, float) for cell in texts):
            joined = "\n".join(texts)
            if "." in joined or (mark is None and "," in joined):
                return None
            texts = np.array(joined.replace(",", ".").split("\n"), dtype=object)
        values = np.full(len(distinct), np.nan)
        values[filled] = texts.astype(float)
    except (ValueError, TypeError):
        return None
    return NumberColumn(values)


def _one_by_one(distinct: Strings, mark: DecimalMark, place: Callable[[int], str], cure: str) -> NumberColumn:
    values, units, grouped = np.full(len(distinct), math.nan), np.full(len(distinct), "", dtype=object), ""
    for code, cell in enumerate(distinct.tolist()):
        if is_empty(cell):
            continue
        try:
            values[code], units[code] = read_cell(cell, mark)
        except ValueError as error:
            raise InputError(place(code), number_problem(cell, error, cure)) from None
        if isinstance(cell, str) and (doubt := AMBIGUOUS.fullmatch(cell)) and doubt[1] != mark:
            grouped = cell
    return NumberColumn(values, units if (units != "").any() else None, grouped)
