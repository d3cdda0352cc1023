"""Report blocks on a terminal of 80 columns or more, whatever its encoding."""

import re
import unicodedata
from collections.abc import Iterable
from typing import get_args

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text as RichText

from ...core.display import KINDS, Units, display_unit
from ...core.text import render
from ..layout import Block, Facts, Paragraph, Table

_PLAINER = {"°": "deg", "−": "-", "–": "-", "×": "x", "·": "*", "≥": ">=", "≤": "<=", "µ": "u", "⁄": "/", "η": "eff"}
_TIE = "\u2800"
"""Stands for the space between a figure and its unit while lines are broken."""
_SYMBOLS = {re.escape(display_unit(kind, units).symbol) for kind in KINDS for units in get_args(Units)}
_BEFORE_UNIT = re.compile(rf"(?<=\d) (?=({'|'.join(_SYMBOLS)}|m3/h)(?![a-z]))")
_NOT_PLAIN = re.compile("[^ -~]")
_MARKS = {"item": "- ", "warning": "! "}


def print_blocks(blocks: Iterable[Block], units: Units) -> None:
    console = Console(highlight=False, markup=False, emoji=False)
    screen = _Screen(units, console.encoding)
    previous: Block | None = None
    with console.capture() as captured:
        for block in blocks:
            if previous is not None and _needs_blank_line(previous, block):
                console.print()
            console.print(screen.draw(block))
            previous = block
    console.file.write("".join(line.replace(_TIE, " ").rstrip() + "\n" for line in captured.get().splitlines()))


def _needs_blank_line(previous: Block, block: Block) -> bool:
    if not isinstance(previous, Paragraph):
        return True
    return previous.style != "heading" and (not isinstance(block, Paragraph) or block.style == "heading")


class _Screen:
    def __init__(self, units: Units, encoding: str) -> None:
        self.units = units
        self.encoding = encoding

    def draw(self, block: Block) -> RenderableType:
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Facts):
            return self._hanging([(f"{label}  ", value) for label, value in block.rows])
        if block.style in _MARKS:
            return self._hanging([(_MARKS[block.style], block.text)], "yellow" if block.style == "warning" else "")
        return self._text(block.text, "bold" if block.style == "heading" else "")

    def _hanging(self, rows: list[tuple[str, str]], style: str = "") -> RichTable:
        grid = RichTable.grid()
        grid.add_column(no_wrap=True)
        grid.add_column(overflow="fold")
        for label, value in rows:
            grid.add_row(self._text(label, style), self._text(value, style))
        return grid

    def _table(self, table: Table) -> RichTable:
        drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0), safe_box=True)
        if not self.encoding.startswith("utf"):
            drawn.box = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
        for number, column in enumerate(table.columns):
            numeric = table.is_numeric(number)
            header = self._text(f"{render(column.title)}\n{column.unit(self.units)}".strip())
            drawn.add_column(
                header, justify="right" if numeric else "left", no_wrap=numeric or column.whole, overflow="fold"
            )
        for row in table.rows:
            cells = (column.text(cell, self.units) for column, cell in zip(table.columns, row, strict=True))
            drawn.add_row(*map(self._text, cells))
        return drawn

    def _text(self, text: str, style: str = "") -> RichText:
        printable = _NOT_PLAIN.sub(lambda found: self._printable(found[0]), render(text, self.units))
        return RichText(_BEFORE_UNIT.sub(_TIE, printable), style=style)

    def _printable(self, character: str) -> str:
        if unicodedata.category(character) == "Cc" and character != "\n":
            return " "
        if character.encode(self.encoding, "ignore"):
            return character
        plainer = _PLAINER.get(character) or unicodedata.normalize("NFKD", character).replace("⁄", "/")
        return plainer.encode(self.encoding, "ignore").decode(self.encoding) or "?"
