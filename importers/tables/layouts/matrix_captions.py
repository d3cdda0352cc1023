"""The parts of a matrix in a grid: its rows of figures, and the captions that tell flows from heads."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ...languages import words
from ...rows import VALUES
from ..grids.grid import Grid
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.mentions import mentions, quantities, units_in
from ..headers.numbers import Cell, is_empty
from .cell_texts import figures, is_figure, suffix
from .unit_rows import ratio

OTHER = {"flow": "head", "head": "flow"}
AT = re.compile(rf"(?i) {words('at')} |\s?@\s?")
"""As in "GPM at feet of head". Not "vs": titles say "flow vs head" whichever of the two runs along the top."""
CORNER = re.compile(r"\\|\s/\s|[↓→]|\s{2,}|\n|(?<=[)\]])\s*/\s*|(?<=[a-z]{3})/(?=[A-Z])|(?<=[)\]]) vs\.? ")
"""Parts a cell such as "H \\ Q", whose last part runs along the top."""
_NAMED_FIGURE = re.compile(r"(\D+?|m3/[hs])\s*([=:@]|\sat\s|\s)\s*(\d.*)")
_VOTES = {"labels": 4.0, "corner": 2.0, "over": 1.5, "under": -2.0, "beside": -3.0}
"""How strongly a text that names only flow, or only head, says so of the top row. Those below it speak of the body."""
_ZERO_VOTE = 1.5  # for flows, if the top row starts at zero
_STAGES_VOTE = 1.5  # for flows, if the rows below are multiples of each other, as heads of multistage pumps are
_STAGE_STEP, _STAGED_FIGURES = 0.1, 10  # by chance, only rows that differ less or are shorter are in proportion
_ORDER_VOTE = 1.0  # for whichever of two titles is nearer
SURE_VOTES = 1.5  # one title, or one sign in the figures, with nothing against it


@dataclasses.dataclass(eq=False)
class MatrixRow:
    """The cells of the grid's row `at` that lie in the matrix. `header` is the sense of its `label`."""

    cells: list[Cell]
    values: Floats
    label: str
    at: int = 0
    header: ColumnHeader = dataclasses.field(default_factory=ColumnHeader)

    @classmethod
    def of(cls, grid: Grid, at: int, columns: list[int], label: str) -> "MatrixRow":
        cells = grid.cells[at, columns].tolist()
        return cls(cells, figures(cells, grid.mark), label or suffix(*cells), at)

    @property
    def trend(self) -> float:
        return float(np.sign(np.sign(np.diff(self.values[np.isfinite(self.values)])).sum()))

    @property
    def extra(self) -> str:
        """The quantity of a row that gives neither flows nor heads."""
        named = [each.name for each in mentions(self.label) if each.name in (*VALUES, "current", "flow")]
        return next((name for name in named if name and name not in OTHER), "") if "flow" not in named else ""


@dataclasses.dataclass
class Captions:
    """The texts about a matrix, by where they stand. `labels` has the one beside each of its top rows."""

    labels: list[str]
    corner: list[str]
    over: list[str]
    under: list[str]
    beside: list[str]

    @property
    def texts(self) -> list[str]:
        return [text for texts in vars(self).values() for text in texts]

    def after(self, old: "Captions") -> "Captions":
        """Those of a further group of models, with what the header of the first group says."""
        own = any(map(quantities, self.labels)) or len(old.labels) != len(self.labels)
        corner, beside = self.corner or old.corner, self.beside or old.beside
        return Captions(
            self.labels if own else old.labels, corner, old.over + self.over, self.under + old.under, beside
        )

    def flow_votes(self) -> float:
        """Above zero if the texts say that the top row gives flows, and below if heads."""
        votes = 0.0
        for place, weight in _VOTES.items():
            named = [name for text in getattr(self, place) for name in quantities(text)]
            votes += weight * (("flow" in named) - ("head" in named))
        lines = [named for text in self.over if (named := quantities(text))]
        if len({name for named in lines for name in named}) == 2:  # "GPM at feet of head", or a title over a title
            weight = 2 * _ORDER_VOTE if AT.search(" ".join(self.over)) else _ORDER_VOTE * (len(set(lines[-1])) == 1)
            votes += weight if lines[-1][-1] == "flow" else -weight
        return votes


def shape_votes(top: Floats, body: Sequence[Floats]) -> float:
    """How strongly the figures themselves say that the top row gives flows."""
    pairs = itertools.pairwise(body)
    staged = [abs(ratio(*pair) - 1) > _STAGE_STEP and np.isfinite(pair).sum() >= _STAGED_FIGURES for pair in pairs]
    return float(_ZERO_VOTE * (np.nanmin(top) == 0) + _STAGES_VOTE * (sum(staged) > max(1, len(staged) / 2)))


@dataclasses.dataclass
class Matrix:
    """`tops` are the top row in each of its units, and `across` says whether those are flows or heads."""

    grid: Grid
    columns: list[int]
    tops: list[MatrixRow] = dataclasses.field(default_factory=list)
    body: list[MatrixRow] = dataclasses.field(default_factory=list)
    captions: Captions = dataclasses.field(default_factory=lambda: Captions([], [], [], [], []))
    across: str = ""

    def add_top(self, at: int, label: str) -> None:
        """A top row's label is in its own cells, as in "Q=10" and "gpm @ 10 ft", or else beside them."""
        row = MatrixRow.of(self.grid, at, self.columns, "")
        name, joint, _ = named_figure(row.cells[0]) or ("", "", "")
        row.cells = [found[2] if (found := named_figure(cell)) else cell for cell in row.cells]
        row.values, unit = figures(row.cells, self.grid.mark), suffix(*row.cells)
        *rest, row.label = [name, unit] if joint in ("@", "at") else [f"{name} {unit}".strip()]
        if not quantities(row.label):
            parts = [label] if read_header(label).name else re.split(f"{AT.pattern}|{CORNER.pattern}", label)
            rest = [part.strip() for part in parts if quantities(part) and not is_figure(part)]
            row.label = rest.pop() if len(rest) == 1 or len({quantities(part)[0] for part in rest}) == 2 else label
            rest = [part for part in parts if part.strip() not in row.label]
        self.tops.append(row)
        self.captions.labels.append(row.label)
        self.captions.beside += rest

    def add_under(self, at: int) -> None:
        """A row between the top rows and the body. It may repeat the top row's unit under each of its figures."""
        texts = [text for text in self.grid.cells[at, self.columns] if isinstance(text, str) and not is_empty(text)]
        repeated = len(texts) > 2 and texts.count(texts[1]) > len(texts) / 2
        if (
            repeated
            and not quantities(self.tops[0].label)
            and quantities(texts[1]) not in ([], [OTHER.get(self.across)])
        ):
            self.tops[0].label = self.captions.labels[0] = texts[1]
        elif texts:
            self.captions.under.append(" ".join(dict.fromkeys(texts)))


def loose_header(name: str, label: str) -> ColumnHeader:
    """A quantity with the last unit of it that a label names."""
    unit = next(reversed(units_in([label], name)), None)
    return ColumnHeader(name, unit, unit.symbol if unit else "")


def named_figure(cell: Cell) -> tuple[str, str, str] | None:
    """The name, the joint and the figure of "Q=10", "gpm @ 10 ft" or "l/min 0"."""
    match = _NAMED_FIGURE.fullmatch(cell[:60]) if isinstance(cell, str) else None
    if match is None or (header := read_header(match[1], misspellings=False)).name not in OTHER:
        return None
    return (match[1], match[2].strip(), match[3]) if match[2].strip() or header.match == Match.UNIT else None
