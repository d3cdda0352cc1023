"""What the columns beside a matrix are: models, attributes, and labels that say what each row gives."""

from collections.abc import Sequence

from ...context import ImportContext
from ...rows import CONTOUR, CURVE_COLUMNS, ELECTRICAL
from ..grids.grid import Grid, text_of
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import Label, read_label
from ..headers.numbers import is_empty, is_number
from ..headers.stacks import read_stack
from ..raw.titles import Titles
from .columns import GridColumn
from .matrix_axes import MatrixAxis

_UNTAKEN = {None, *CURVE_COLUMNS} - {*ELECTRICAL}
"""Headers at the side that may speak of the matrix itself. An input power there is the pump's rating."""


class MatrixHeader:
    """The header of a matrix, with the columns beside it.

    `labels` are the columns such as "H (m)", `sides` all others outside the matrix, and `usual` a row's quantity.
    """

    def __init__(
        self,
        grid: Grid,
        axis: MatrixAxis,
        header_rows: list[int],
        body: Grid,
        titles: Titles,
        context: ImportContext,
        earlier: Sequence[GridColumn],
    ) -> None:
        self.grid, self.axis, self.header_rows, self.body, self.context = grid, axis, header_rows, body, context
        filled = (body.cells != "").any(axis=0)
        outside = [self._side(at) for at in range(grid.width) if at not in axis.columns and filled[at]]
        inherited = {column.index: column for column in earlier}
        outside = [side if side.text else inherited.get(side.index, side) for side in outside]
        self.labels = [side.index for side in outside if self._holds_quantities(side)]
        self.sides = [side for side in outside if side.index not in self.labels]
        self.models = self._models()
        self.loose = self._loose()
        self.usual = self._usual(titles)
        corner = [text for at, text in enumerate(grid.texts(axis.row)[: axis.columns[0]]) if not filled[at]]
        self.corner = read_stack([text for text in corner if not read_label(text).name])
        """A pump's name or trim that stands beside its own row of flows."""

    def _cells(self, column: int) -> list[str]:
        return [text_of(cell) for cell in self.body.cells[:60, column].tolist() if not is_empty(cell)]

    def _label(self, text: str) -> Label:
        return read_label(text, self.context.settings.get("names"))

    def _holds_quantities(self, side: GridColumn) -> bool:
        texts = self._cells(side.index)
        free = side.name in (None, "curve", "unit", *CURVE_COLUMNS) or side.label.header.match == Match.UNIT
        named = (self._label(text).name in CURVE_COLUMNS and not is_number(text) for text in texts)
        return free and bool(texts) and all(named)

    def _side(self, column: int) -> GridColumn:
        texts = [self._above(row, column) for row in self.header_rows]
        own = [text for text in texts if text and not self.axis.is_title(text)]
        own = own or [part for text in texts for part in self.axis.rest_of(text)]
        label = read_stack(own)
        if label.name is None or label.qualifier:
            label = next((Label(header) for text in own if (header := read_header(text)).name), Label())
        text = " ".join(" ".join(dict.fromkeys(own)).split())
        header = self.context.corrected(text, label.header)
        rating = header.name in ("power", "motor") and any(map(is_number, self._cells(column)))
        if rating and header.match != Match.SET:  # one power for a whole curve is the motor's
            header = header._replace(name="motor", match=Match.SYNONYM)
        return GridColumn(column, text, Label(header))

    def _above(self, row: int, column: int) -> str:
        """A header cell, or the merged one to its left where the cell below needs it."""
        texts = self.grid.texts(row)
        lower = [
            text for later in self.header_rows if later > row and (text := text_of(self.grid.cells[later, column]))
        ]
        if texts[column] or not lower or column == 0 or column - 1 in self.axis.columns:
            return texts[column]
        wanted = {None: ("model", "type"), "power": ("power", "motor")}.get(read_header(lower[0]).name, ())
        return texts[column - 1] if read_header(texts[column - 1]).name in wanted else ""

    def _models(self) -> list[GridColumn]:
        """Makers often give two columns, for single and three phase, and head them "Type"."""
        if not any(side.name == "model" for side in self.sides) and not self.context.settings.get("model"):
            renamed = Label(ColumnHeader("model"))
            self.sides = [s.with_label(renamed) if s.name == "type" else s for s in self.sides]
        models = [side for side in self.sides if side.name == "model"]
        phases = [side for side in models[1:2] if side.text.split()[0] == models[0].text.split()[0]]
        return [min(models, key=lambda side: side.label.header.match), *phases] if models else []

    def _loose(self) -> list[GridColumn]:
        """The first column at the left that has no known header: its cells name models or trims."""
        left = [side for side in self.sides if side.index < self.axis.columns[0]]
        unnamed = [side for side in left if side.name in ("curve", *_UNTAKEN)]
        if self.models or any(side.name in ("diameter", "speed", "stages") for side in left):
            unnamed = [side for side in unnamed if not side.text or side.name or self._tells_curves(side)]
        return unnamed[:1]

    def _tells_curves(self, side: GridColumn) -> bool:
        return all(self._label(text).facts.keys() - {CONTOUR} for text in self._cells(side.index))

    def _usual(self, titles: Titles) -> ColumnHeader:
        """From the header over the matrix or in its corner, or else the titles, or else the kind of axis."""
        if self.axis.implied.name:
            return self.axis.implied
        first = self.axis.columns[0]
        named = {side.index for side in self.sides if side.name not in _UNTAKEN or side.index > first}
        texts = [
            part
            for row in self.header_rows
            for at, text in enumerate(self.grid.texts(row)[: self.axis.columns[-1] + 1])
            if text and not is_number(text) and not (self.axis.row <= row <= self.axis.last and at in self.axis.columns)
            for part in self.axis.rest_of(text) or ([] if at in named else [text])
        ]
        for header in (read_label(text).header for text in reversed(texts)):
            if header.name in CURVE_COLUMNS and header.name != self.axis.name and header.match != Match.MISSPELT:
                return titles.fitted(header)
        if self.axis.name == "head":
            return ColumnHeader("flow")
        return ColumnHeader(titles.curve_quantity)
