"""Reads delimited text into a grid: commas, semicolons, tabs, bars or aligned columns."""

import csv
import io
import re

import numpy as np
import pandas as pd

from ....core.arrays import Strings
from ....core.errors import InputError
from ... import limits
from ..headers.headers import read_header
from ..headers.numbers import is_number
from .grid import TOP, Grid, trimmed

_SPACES = " "
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_SPACE_WEIGHT = 0.3  # spaces also part the words of titles, so they must do far better to win
_MOST_LINES = 0.8  # a true delimiter is on nearly every line of figures


def read_delimited(text: str, file: str, sheet: str = "") -> Grid:
    limits.refuse_beyond(limits.ROWS, text.count("\n"), "rows", file)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    start = re.search(r"[^\s,;]", text)
    if start is None:
        return Grid.of_rows(file, sheet, [])
    first = text.rfind("\n", 0, start.start()) + 1
    sample = [line[:100_000] for line in text[first : first + (1 << 20)].split("\n")[:TOP]]
    delimiter = declared[1] if declared and declared[1] in ",;\t|:" else _delimiter(sample)
    if delimiter == _SPACES:
        return _aligned(text, file, sheet)
    cells = _cells(text, delimiter, max(map(len, _split(sample, delimiter))), file)
    return Grid.of(file, sheet, cells, "." if delimiter == "," else None, delimiter)


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == _SPACES:
        return [line.split() for line in lines]
    return [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) for line in lines]


def _delimiter(sample: list[str]) -> str:
    """The delimiter that leaves the most cells as numbers or known headers."""

    def score(delimiter: str) -> float:
        rows = [row for row in _split(sample[:60], delimiter) if len(row) > 1]
        cells = [cell.strip() for row in rows for cell in row[:60] if cell.strip()]
        good = sum(is_number(cell) or bool(read_header(cell, misspellings=False).name) for cell in cells)
        return good * good / max(len(cells), 1) * (_SPACE_WEIGHT if delimiter == _SPACES else 1) + 1e-3 * bool(rows)

    scores = {delimiter: score(delimiter) for delimiter in ("\t", ";", ",", "|", _SPACES)}
    # Decimal commas split into more numbers than the true delimiter does, but leave it inside the pieces.
    lines = [line for line in sample[:60] if re.search(r"\d", line)]
    for delimiter in ("\t", ";", "|"):
        parted = sum(delimiter in re.sub('"[^"]*"', "", line) for line in lines)
        if scores[delimiter] >= 1 and parted > _MOST_LINES * len(lines):
            scores[delimiter] *= 4
    if sum(bool(re.fullmatch(r"\s*(-?\d+(,\d+)?\s+)+-?\d+(,\d+)?\s*", line)) for line in lines) > 0.6 * len(lines):
        scores[","] = 0
    best = max(scores, key=scores.__getitem__)
    others = (delimiter for delimiter in ("\t", ";", ",", "|") if _heads_even_rows(sample[:60], delimiter, best))
    return best if _names_flow(sample[:60], best) else next(others, best)


def _names_flow(lines: list[str], delimiter: str) -> bool:
    cells = (cell for row in _split(lines, delimiter) if len(row) > 1 for cell in row[:60])
    return delimiter != _SPACES and any(read_header(cell, misspellings=False).name == "flow" for cell in cells)


def _heads_even_rows(lines: list[str], delimiter: str, rival: str) -> bool:
    """Whether a header has this delimiter alone, above rows of its own width, whose cells hold lists of the rival."""
    top = next((at for at, line in enumerate(lines) if _names_flow([line], delimiter)), None)
    if top is None or (rival != _SPACES and rival in lines[top]):
        return False
    header, *rows = _split([line for line in lines[top:] if line.strip()], delimiter)
    rows = rows[:-1] or rows  # the sample may end within a line
    return bool(rows) and all(len(row) == len(header) and any(cell.count(rival) > 1 for cell in row) for row in rows)


def _cells(text: str, delimiter: str, width: int, file: str) -> Strings:
    data, rows = text.encode(errors="replace"), text.count("\n") + 1
    width = max(width, text[: text.find("\n")].count(delimiter) + 1)
    while True:
        limits.refuse_beyond(limits.COLUMNS, width, "columns", file)
        limits.refuse_beyond(limits.TEXT_CELLS, width * rows, "cells", file)
        limits.refuse_sparse(width * rows, len(text), file)
        try:
            frame = pd.read_csv(
                io.BytesIO(data),
                sep=delimiter,
                header=None,
                names=range(width),
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
        except pd.errors.ParserError as error:
            if wider := re.search(r"saw (\d+)", str(error)):
                width = max(int(wider[1]), min(width + 8, limits.COLUMNS))
                continue
            line = re.search(r"row (\d+)", str(error))
            place = f"{file}, row {int(line[1]) + 1}" if line else file
            raise InputError(place, 'a quote (") opens and never closes. Close or remove it.') from None
        if isinstance(frame.index, pd.RangeIndex):
            break
        width += frame.index.nlevels  # pandas takes the surplus cells of a first row for an index
    cells = np.empty(frame.shape, dtype=object, order="F")
    tidy = not text.isascii() or any(mark in text for mark in ('"', " \n", f" {delimiter}")) or text.endswith(" ")
    tidy |= delimiter != "\t" and "\t" in text
    for column in range(width):
        cells[:, column] = _trimmed(frame[column].to_numpy()) if tidy else frame[column].to_numpy()
    return cells


def _trimmed(column: Strings) -> Strings:
    codes, distinct = pd.factorize(column)
    return np.array([trimmed(cell) for cell in distinct], dtype=object)[codes]


def _aligned(text: str, file: str, sheet: str) -> Grid:
    """Columns parted by spaces. An empty cell leaves no trace there, so every row of numbers must be complete."""
    lines = text.split("\n")
    limits.refuse_beyond(limits.ALIGNED_ROWS, len(lines), "rows", file, "Save it as CSV.")
    widest = len(max(lines, key=len).split(None, limits.COLUMNS))
    limits.refuse_beyond(limits.COLUMNS, widest, "columns or more", file)
    limits.refuse_sparse(widest * len(lines), len(text), file)
    numeric = [sum(map(is_number, line.split()[:60])) >= 2 for line in lines]
    wide = [re.split(r"\s{2,}|\t", line.strip()) for line in lines]
    narrow = [re.findall(r'"[^"]*"|\S+(?: ?[(\[][^()\[\]]{0,40}[)\]])?', line) for line in lines]
    for rows in (wide, narrow):
        widths = {len(row) for row, data in zip(rows, numeric, strict=True) if data and not _is_title(row)}
        if len(widths) == 1 and min(widths) > 1:
            fitting = [
                next((row for row in (rows[at], wide[at], narrow[at]) if len(row) in widths), [line.strip()])
                for at, line in enumerate(lines)
            ]
            if all(
                len(row) in widths or not data or _is_title(narrow[at])
                for at, (row, data) in enumerate(zip(fitting, numeric, strict=True))
            ):
                return Grid.of_rows(file, sheet, [[cell.strip('"') for cell in row] for row in fitting], ".")
    if not any(numeric):
        return Grid.of_rows(file, sheet, [[line.strip()] for line in lines])
    raise InputError(
        file,
        'its columns are parted by spaces, and its rows differ in length. Write "-" in empty cells, or save as CSV.',
    )


def _is_title(row: list[str]) -> bool:
    words = " ".join(row).split()
    return 2 * sum(map(is_number, words)) < len(words) - 1
