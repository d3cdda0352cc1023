"""What the columns beside a matrix are: models, attributes, and labels that say what each row gives."""

from collections.abc import Sequence

import numpy as np

from ....core.errors import InputError
from ...context import ImportContext
from ...rows import CONTOUR, CURVE_COLUMNS, ELECTRICAL
from ..grids.grid import text_of
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import Label, read_label
from ..headers.mentions import quantities
from ..headers.numbers import is_empty, is_number
from ..headers.stacks import read_stack
from ..raw.titles import Titles
from .cell_texts import is_name
from .columns import GridColumn
from .matrix_captions import AT, CORNER, Matrix
from .matrix_pumps import tank_pressures
from .side_columns import SideColumn, name_columns

_UNTAKEN = {None, *CURVE_COLUMNS} - {*ELECTRICAL}
"""Headers at the side that may speak of the matrix itself. An input power there is the pump's rating."""


class MatrixHeader:
    """The header of a matrix, with the columns beside it.

    `labels` are the columns such as "H (m)", `sides` all others outside the matrix, and `usual` a row's quantity.
    """

    def __init__(
        self, matrix: Matrix, rows: list[int], titles: Titles, context: ImportContext, earlier: Sequence[GridColumn]
    ) -> None:
        self.grid, self.matrix, self.header_rows, self.context = matrix.grid, matrix, rows, context
        grid, body = matrix.grid, [row.at for row in matrix.body]
        self.body = grid.part(np.array(body))
        filled = (self.body.cells != "").any(axis=0)
        outside = [self._side(at) for at in range(grid.width) if at not in matrix.columns and filled[at]]
        inherited = {column.index: column for column in earlier}
        outside = [side if side.text else inherited.get(side.index, side) for side in outside]
        self.labels = [side.index for side in outside if self._holds_quantities(side)]
        self.sides = [side for side in outside if side.index not in self.labels]
        self.columns = [
            SideColumn(
                grid,
                side.index,
                [side.label.header.name or "" if side.label.header.match == Match.SET else side.text],
                body,
            )
            for side in self.sides
        ]
        """The `sides` again, for what a header says that is a sentence or in several languages."""
        if tank := tank_pressures(matrix, self.columns):
            self.sides[self.columns.index(tank)] = GridColumn(tank.index, tank.title, Label(ColumnHeader("note")))
        self.models = self._models()
        self.loose = self._loose()
        self.usual = self._usual(titles)
        corner = [text for at, text in enumerate(grid.texts(matrix.tops[0].at)[: matrix.columns[0]]) if not filled[at]]
        self.corner = read_stack([text for text in corner if not read_label(text).name and not quantities(text)])
        """A pump's name or trim that stands beside its own row of flows."""

    def _cells(self, column: int) -> list[str]:
        return [text_of(cell) for cell in self.body.cells[:60, column].tolist() if not is_empty(cell)]

    def _label(self, text: str) -> Label:
        return read_label(text, self.context.settings.get("names"))

    def _holds_quantities(self, side: GridColumn) -> bool:
        texts = self._cells(side.index)
        free = side.name in (None, "curve", "unit", *CURVE_COLUMNS) or side.label.header.match == Match.UNIT
        named = (self._label(t).name in CURVE_COLUMNS or (quantities(t) and not is_name(t)) for t in texts)
        return free and bool(texts) and all(named) and not any(map(is_number, texts))

    def _besides_title(self, text: str) -> list[str] | None:
        """What a cell such as "Model \\ Q (m3/h)" says besides the top row's title, or None if it is not that title."""
        parts, across = [part.strip() for part in CORNER.split(text)], self.matrix.across
        titled = (
            any(top.label and top.label in text for top in self.matrix.tops) or read_header(text).match != Match.UNIT
        )
        if text != self.matrix.tops[0].label and not (
            titled and across in (read_label(part).name for part in (text, *parts))
        ):
            return None
        return [part for part in parts if read_label(part).name not in (None, across)]

    def _side(self, column: int) -> GridColumn:
        texts = [self._above(row, column) for row in self.header_rows]
        own = [text for text in texts if text and self._besides_title(text) is None]
        own = own or [part for text in texts for part in self._besides_title(text) or ()]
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
        if texts[column] or not lower or column == 0 or column - 1 in self.matrix.columns:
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
        models = [min(models, key=lambda side: side.label.header.match), *phases] if models else []
        unknown = [c for c, side in zip(self.columns, self.sides, strict=True) if side.name is None or side in models]
        found = name_columns(unknown)
        more = {c.index for c in found if (len(found) > 1 and c.says("supply")) or (not models and c.has("model"))}
        more -= {side.index for side in models}
        self.sides = [
            side.with_label(Label(ColumnHeader("model"))) if side.index in more else side for side in self.sides
        ]
        return models + [side for side in self.sides if side.index in more]

    def _loose(self) -> list[GridColumn]:
        """The first column at the left that has no known header: its cells name models or trims."""
        left = [side for side in self.sides if side.index < self.matrix.columns[0]]
        for side in left:
            among_values = self.labels and side.index > max(self.labels) and not side.text
            if among_values and all(map(is_number, self._cells(side.index))):
                problem = f"column {side.index + 1} has figures, but no {self.matrix.across} over them."
                raise InputError(self.grid.at(self.matrix.tops[0].at), f"{problem} Fill it in, or delete the column.")
        unnamed = [side for side in left if side.name in ("curve", *_UNTAKEN)]
        if self.models or any(side.name in ("diameter", "speed", "stages") for side in left):
            unnamed = [side for side in unnamed if not side.text or self._names_curves(side)]
        return unnamed[:1]

    def _names_curves(self, side: GridColumn) -> bool:
        """A column of figures under "Head (m)" gives rated points, and no trims."""
        texts = self._cells(side.index)
        if side.name:
            return side.name == "curve" or not all(map(is_number, texts))
        return all(self._label(text).facts.keys() - {CONTOUR} for text in texts)

    def _usual(self, titles: Titles) -> ColumnHeader:
        """From the header over the matrix or in its corner, or else the titles, or else the kind of axis."""
        matrix, tops = self.matrix, [row.at for row in self.matrix.tops]
        named = {side.index for side in self.sides if side.name not in _UNTAKEN or side.index > matrix.columns[0]}
        texts = [
            part
            for row in self.header_rows
            for at, text in enumerate(self.grid.texts(row)[: matrix.columns[-1] + 1])
            if text and not is_number(text) and not (row in tops and at in matrix.columns)
            for part in self._besides_title(text) or ([] if at in named else [text])
        ]
        stated = [AT.split(text)[0] for text in matrix.captions.over if AT.search(text)]
        for header in (read_label(text).header for text in reversed(texts + stated + matrix.captions.beside)):
            if header.name in CURVE_COLUMNS and header.name != matrix.across and header.match != Match.MISSPELT:
                return titles.fitted(header)
        return ColumnHeader(titles.curve_quantity if matrix.across == "flow" else "flow")
