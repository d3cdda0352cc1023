"""An outline put into one language and one system of units: the plain data that every format is written from."""

import dataclasses
import datetime
import importlib.metadata
import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from ...core.display import KINDS, display_unit, figure
from ...core.text import Text
from .. import layout
from ..labels import STATUSES
from ..language import Locale
from .outline import Outline, Picture, Section

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ONE_FIGURE = re.compile(r"\{(\w+):([^{}]+)\}")
_TONES = {text.template: status for status, text in STATUSES.items()} | {layout.UNKNOWN.template: "absent"}


@dataclasses.dataclass(frozen=True)
class RenderedCell:
    """A cell as it is read. A figure also has its `number`, unrounded and in `unit`."""

    text: str
    number: float | None = None
    unit: str = ""
    decimals: int = 0
    tone: str = ""


@dataclasses.dataclass(frozen=True)
class RenderedColumn:
    title: str
    unit: str
    align: Literal["left", "right", "center"]
    whole: bool


@dataclasses.dataclass(frozen=True)
class RenderedBlock:
    """A "table" has `headers` and `rows`, and "facts" rows of a label and a value. The others have `text`."""

    kind: Literal["table", "facts", "plain", "heading", "item", "warning"]
    text: str = ""
    headers: tuple[RenderedColumn, ...] = ()
    rows: tuple[tuple[RenderedCell, ...], ...] = ()
    across: bool = False
    """Whether a table's columns are alike things, side by side."""
    numeric: bool = False
    """Whether all values of facts are figures."""


@dataclasses.dataclass(frozen=True)
class RenderedPicture:
    """A picture's size in inches, and its `number` among the figures that come with the datasheet."""

    number: int
    description: str
    width: float
    height: float


@dataclasses.dataclass(frozen=True)
class RenderedSection:
    title: str
    blocks: tuple[RenderedBlock, ...]
    image: RenderedPicture | None = None
    beside: bool = False
    tone: str = ""


@dataclasses.dataclass(frozen=True)
class RenderedDatasheet:
    """An `Outline` in one language and one system of units. `words` are the few that a format adds itself."""

    language: str
    paper: str
    kind: str
    title: str
    subtitle: str
    identity: RenderedBlock
    verdict: RenderedSection | None
    figures: RenderedSection | None
    groups: tuple[RenderedSection, ...]
    chart: RenderedPicture | None
    warnings: tuple[RenderedBlock, ...]
    sections: tuple[RenderedSection, ...]
    curves: tuple[RenderedSection, ...]
    words: dict[str, str]


def document_of(outline: Outline, locale: Locale) -> tuple[RenderedDatasheet, list["Figure"]]:
    """Render an outline. Call this, and save the figures, inside `charts.canvas.house_style`."""
    renderer, project, verdict = Renderer(locale), outline.project, outline.verdict
    identity = [(Text("Project"), project.name), (Text("Tag"), project.tag or "")]
    identity.append((Text("Date"), datetime.date.today().isoformat()))
    words = {
        "footer": Text(
            "Made with pumpsel {version}. Have the maker confirm the performance before ordering.",
            version=importlib.metadata.version("pumpsel"),
        ),
        "failed": STATUSES["fail"],
        "summary": Text("Summary"),
        "details": Text("Details"),
        "curves": Text("Curve points"),
        "unit": Text("Unit"),
    }
    document = RenderedDatasheet(
        language=locale.language,
        paper="us-letter" if locale.units == "us" else "a4",
        kind=locale(outline.kind),
        title=locale(outline.title),
        subtitle=_capital(locale(outline.subtitle)),
        identity=renderer.block(layout.Facts([row for row in identity if row[1]])),
        verdict=RenderedSection(locale(verdict.headline), (renderer.block(verdict.lines),), tone=verdict.tone)
        if verdict
        else None,
        figures=renderer.part(outline.figures) if outline.figures else None,
        groups=tuple(map(renderer.part, outline.groups)),
        chart=renderer.image(outline.chart),
        warnings=tuple(RenderedBlock("warning", locale(warning)) for warning in outline.warnings),
        sections=tuple(map(renderer.part, outline.sections)),
        curves=tuple(RenderedSection(locale(title), (renderer.block(table),)) for title, table in outline.curves),
        words={name: locale(text) for name, text in words.items()},
    )
    return document, renderer.figures


class Renderer:
    def __init__(self, locale: Locale) -> None:
        self.locale = locale
        self.figures: list[Figure] = []

    def part(self, section: Section) -> RenderedSection:
        blocks = tuple(map(self.block, section.blocks))
        return RenderedSection(self.locale(section.title), blocks, self.image(section.picture), section.beside)

    def image(self, picture: Picture | None) -> RenderedPicture | None:
        if picture is None:
            return None
        self.figures.append(picture.make(self.locale))
        width, height = map(float, self.figures[-1].get_size_inches())
        return RenderedPicture(len(self.figures) - 1, self.locale(picture.description), width, height)

    def block(self, block: layout.Block) -> RenderedBlock:
        if isinstance(block, layout.Paragraph):
            return RenderedBlock(block.style, self.locale(block.text))
        if isinstance(block, layout.Facts):
            pairs = tuple((self._words(label), self._words(value)) for label, value in block.rows)
            numeric = all(value.number is not None or value.tone == "absent" for _, value in pairs)
            return RenderedBlock("facts", rows=pairs, numeric=numeric)
        rows = tuple(self._row(block, row) for row in block.rows)
        across = not block.columns[0].title
        headers = []
        for at, column in enumerate(block.columns):
            numeric = bool(column.kind) or all(row[at].number is not None or row[at].text == "-" for row in rows)
            align: Literal["left", "right", "center"] = "center" if across and at else "right" if numeric else "left"
            whole = column.whole or align == "right"
            headers.append(RenderedColumn(self.locale(column.title), column.unit(self.locale.units), align, whole))
        return RenderedBlock("table", headers=tuple(headers), rows=rows, across=across)

    def _row(self, table: layout.Table, row: Sequence[layout.Cell]) -> tuple[RenderedCell, ...]:
        first, *rest = (self._cell(column, cell) for column, cell in zip(table.columns, row, strict=True))
        if _starts_with_our_words(row[0]):
            heading = all(cell == "" for cell in row[1:])
            first = dataclasses.replace(first, text=_capital(first.text), tone="heading" if heading else first.tone)
        return first, *rest

    def _cell(self, column: layout.Column, cell: layout.Cell) -> RenderedCell:
        if isinstance(cell, str):
            return self._words(cell)
        if cell is None or not math.isfinite(cell):
            return RenderedCell("-", tone="absent")
        number, text = column.value(cell, self.locale.units), column.text(cell, self.locale.units)
        return RenderedCell(text if column.kind else layout.grouped(text), float(number), decimals=_decimals(text))

    def _words(self, text: str) -> RenderedCell:
        rendered = self.locale(text)
        if not isinstance(text, Text):
            return RenderedCell(rendered)
        alone = _ONE_FIGURE.fullmatch(text.template)
        if not alone or not isinstance(value := text.values[alone[1]], int | float) or not math.isfinite(value):
            return RenderedCell(rendered, tone=_TONES.get(text.template, ""))
        if (kind := alone[2]) not in KINDS:
            return RenderedCell(layout.grouped(rendered), float(value), decimals=_decimals(rendered))
        unit = display_unit(kind, self.locale.units)
        return RenderedCell(
            rendered, float(unit.from_si(value)), unit.symbol, _decimals(figure(value, kind, self.locale.units))
        )


def _starts_with_our_words(cell: layout.Cell) -> bool:
    """Whether a cell starts with pumpsel's words, which may be given a capital, and not with the user's."""
    if not isinstance(cell, Text):
        return False
    first = re.match(r"\{(\w+)", cell.template)
    return first is None or _starts_with_our_words(cell.values[first[1]])


def _decimals(text: str) -> int:
    return len(text.partition(".")[2])


def _capital(text: str) -> str:
    """Capitalise the first letter, unless the first word has capitals of its own.

    >>> _capital("suction pipe 1"), _capital("pH")
    ('Suction pipe 1', 'pH')
    """
    return text[0].upper() + text[1:] if text.partition(" ")[0].islower() else text
