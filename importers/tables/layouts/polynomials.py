"""Curves given as polynomials over a range of flow, as papers give them, sampled into points."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.polynomial.polynomial import polyval

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.names import plain
from ....core.units import Unit
from ... import limits
from ...context import ImportContext
from ...languages import words
from ...rows import SHARED, VALUES
from ..grids.grid import SAMPLE, TOP, Grid, text_of
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import Label, read_curve_name
from ..headers.numbers import MAX_NUMBER, Cell, is_empty, is_error, is_number, read_cell, read_column, read_plain
from ..headers.spellings import has_multiplier, unit_of
from ..headers.stacks import read_stack
from ..headers.vocabulary import DIMENSIONS
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles, read_titles
from .coefficients import by_rising_power, plausible_order, read_term, stated_order
from .columns import GridColumn
from .duplicate_columns import report_unused
from .equations import read_equation
from .sections import is_summary

SAMPLES = 21
_RANGE = re.compile(rf"(.+?) ?(?:[–—-]|{words('to')}|{words('to_short')}|\.\.+) ?(\d.*)")
_PER_FLOW = re.compile(r"[(\[](s|h|min)\^?\d?/m\^?\d|/ ?\(([^()]+)\)")
_EQUATION = 'give --set "equation=a*Q^2 + b*Q + c"'
_RANGE_CURE = "Give its flows in columns min_flow and max_flow, in the unit that the coefficients are for."
_EFFICIENCY_DIP = 0.1  # of the peak: a fit that ends so little below zero has only missed zero
_HEAD_DIP = 0.02  # the same for the head, which is fitted more closely


def read_polynomials(grid: Grid, titles: Titles, context: ImportContext) -> list[RawTable]:
    """The raw tables of a table of coefficients or equations, or none if the grid is another kind of table."""
    for row in range(min(len(grid) - 1, TOP)):
        texts = grid.texts(row)[:SAMPLE]
        if sum(map(is_number, texts)) > 1:
            break
        names = {read_header(text).name for text in texts} - {None}
        symbols = {term[1] for text in texts if (term := read_term(text))}
        ranged = bool(names & {"max_flow", "flow_range"})
        indexed = {"0", "1", "2"} <= {symbol[-1] for symbol in symbols} or {"a", "b", "c"} <= symbols
        written = ("equation" in names and len(names) > 1 and not any(map(read_equation, texts))) or (
            ranged and any(map(read_equation, grid.texts(row + 1)[:SAMPLE]))
        )
        points = "flow" in names or any(re.fullmatch(r"(?i)(q|flow)[ _]?\d.*", text) for text in texts)
        if not points and (written or indexed or (ranged and (len(symbols) > 1 or _has_equation(grid, row, context)))):
            limits.refuse_beyond(limits.LAYOUT_ROWS, len(grid), "rows", grid.place)
            return list(_PolynomialTable(grid, row, titles, context).raw_tables())
    return []


def _has_equation(grid: Grid, row: int, context: ImportContext) -> bool:
    titles = (text for above in range(row) for text in grid.texts(above))
    return any(map(read_equation, (context.settings.get("equation"), *titles)))


class _PolynomialTable:
    def __init__(self, grid: Grid, row: int, titles: Titles, context: ImportContext) -> None:
        below = grid.texts(row + 1)
        units = not any(map(is_number, below)) and any(read_header(text).match == Match.UNIT for text in below)
        end = len(grid) - is_summary(grid, len(grid) - 1, context)
        self.context, self.body = context, grid.part(slice(row + 1 + units, end))
        self.mark = context.settings.mark or grid.mark
        notes = [*range(row), *(at for at in range(row + 1, len(grid))[-5:] if not any(map(is_number, grid.row(at))))]
        self.titles = titles.then(read_titles(map(grid.row, notes)))
        written = [context.settings.get("equation"), *(text for at in notes for text in grid.texts(at))]
        self.forms = [form for text in written for part in text.split(";") if (form := read_equation(part))]
        self.plain_names = set(grid.names(row))
        self.terms: dict[str | None, dict[str, GridColumn]] = {}
        self.columns = [
            self._column(index, text, below[index] if units else "") for index, text in enumerate(grid.texts(row))
        ]
        self.used = {column.index for group in self.terms.values() for column in group.values()}
        self.named = {column.name: column for column in reversed(self.columns) if column.index not in self.used}

    def _column(self, index: int, text: str, unit: str) -> GridColumn:
        header = self.context.corrected(text, read_stack([text, unit]).header)
        term = read_term(text) if header.match != Match.SET else None
        symbol = re.split(r"[\s(\[]", text.casefold())[0].replace("_", "")
        users = [form.header for form in self.forms if symbol and symbol in {used for used, _, _ in form.terms}]
        if len(users) == 1 and users[0].name and "curve" not in self.plain_names:
            term = term[0] if term and term[0].unit else users[0], symbol
        elif users and not term:
            term = ColumnHeader(), symbol
        # D is a diameter and f a frequency, unless they follow C and e.
        if text.casefold() in ("d", "f") and chr(ord(text.casefold()) - 1) not in self.terms.get(None, {}):
            term = None
        column = GridColumn(index, text, Label(term[0] if term else header))
        if term and has_multiplier(text):
            problem = "it holds a multiplier. Write the coefficients in full, as in -1.2e-3, and take it out."
            raise InputError(f'{self.body.place}, column "{text}"', problem)
        if term:
            self.terms.setdefault(term[0].name, {})[term[1]] = column
            self.context.log.column(self.body.place, text, "coefficient")
        return column

    def _cell(self, name: str, row: int) -> Cell:
        if name not in self.named:
            return ""
        self.used.add(self.named[name].index)
        cell: Cell = self.body.cells[row, self.named[name].index]
        return "" if is_empty(cell) else cell

    def raw_tables(self) -> Iterator[RawTable]:
        body, held = self.body, dict[str, Cell]()
        self.context.log.layout(body.place, "polynomials")
        for row in range(len(body)):
            if sum(not is_empty(cell) for cell in body.row(row)) < 2:
                continue
            given = {name: cell for name in SHARED if (cell := self._cell(name, row)) != ""}
            held = {name: cell for name, cell in held.items() if name == "manufacturer" or "model" not in given} | given
            fields = {name: self.named[name].filled(cell, SAMPLES) for name, cell in held.items()}
            flow, lines = self._flows(row), np.full(SAMPLES, body.lines[row])
            x = flow.cells.astype(float)
            for header, coefficients in (*self._listed(row, x), *self._written(row)):
                curve = {"flow": flow, header.name or "": self._values(header, coefficients, x, row)}
                yield RawTable(body.place, lines, fields | curve, body.mark, {}, self.titles, body.sheet)
        report_unused(self.columns, self.used, body, self.context)

    def _quantity(self, row: int, implied: ColumnHeader) -> ColumnHeader:
        """From the column that names it, or else the equation, or else the titles. Otherwise it is the head."""
        text = text_of(self._cell("curve", row))
        if text and read_curve_name(text).name not in VALUES:
            raise InputError(self.body.at(row), f'"{text}" is no quantity. Write one of {", ".join(VALUES)}.')
        usual = ColumnHeader(self.titles.curve_quantity)
        return read_curve_name(text) if text else implied if implied.name else usual

    def _listed(self, row: int, flow: Floats) -> Iterator[tuple[ColumnHeader, Floats]]:
        """The curves whose coefficients stand in columns."""
        own = read_equation(text_of(self._cell("equation", row)))
        for name, group in self.terms.items():
            cells = self.body.cells[row, [column.index for column in group.values()]]
            if all(map(is_empty, cells)):
                continue
            if error := next(filter(is_error, cells), None):
                raise InputError(self.body.at(row), f'a coefficient is the error "{error}". Correct the cell.')
            values = dict(zip(group, np.nan_to_num(read_plain(cells, self.mark, self.body.at(row))), strict=True))
            headers = sorted((column.label.header for column in group.values()), key=lambda header: not header.unit)
            header = headers[0] if name else self._quantity(row, own.header if own else ColumnHeader())
            coefficients = stated_order(values, header.name, [own, *self.forms] if own else self.forms)
            yield header, self._guessed(values, header, flow, row) if coefficients is None else coefficients

    def _guessed(self, values: dict[str, float], header: ColumnHeader, flow: Floats, row: int) -> Floats:
        found = plausible_order(values, header.name, flow)
        if found is None:
            problem = f"it is not clear which power of the flow each coefficient goes with. To say so, {_EQUATION}."
            raise InputError(self.body.at(row), problem)
        note = f"Coefficients of {header.name} are read in {found[0]} powers of the flow. If not, {_EQUATION}."
        self.context.log.note(self.body.place, note)
        return found[1]

    def _written(self, row: int) -> Iterator[tuple[ColumnHeader, Floats]]:
        """The curves that are written out with their figures."""
        for name in ("equation", *VALUES):
            text = text_of(self._cell(name, row))
            equation = read_equation(text)
            if equation and not any(symbol for symbol, _, _ in equation.terms):
                header = self._quantity(row, equation.header) if name == "equation" else self.named[name].label.header
                yield header, by_rising_power(equation.terms, {})
            elif text and not (is_number(text) and name != "equation") and not (equation and self.terms):
                problem = f'"{text[:60]}" is no polynomial. Write it as in H = 50 - 0.001*Q^2.'
                raise InputError(self.body.at(row), problem)

    def _flows(self, row: int) -> Field:
        place = self.body.at(row)
        span = _RANGE.fullmatch(text_of(self._cell("flow_range", row))[:100])
        ends = span.groups() if span else (self._cell("min_flow", row) or 0.0, self._cell("max_flow", row))
        if not all(map(is_number, ends)):
            raise InputError(place, f"the polynomial has no range of flow, and is never extrapolated. {_RANGE_CURE}")
        if not span and self._cell("min_flow", row) == "":
            self.context.log.note(self.body.place, "Polynomials with no min_flow are taken to hold from zero flow.")
        low, high = read_column(np.array(ends, dtype=object), self.mark, lambda _: place).values
        if not 0 <= low < high:
            raise InputError(place, f"the range of flow is empty. {_RANGE_CURE}")
        column = self.named["flow_range" if span else "max_flow"]
        header = column.label.header._replace(name="flow")
        if spelling := read_cell(ends[1], ".")[1] or text_of(self._cell("flow_unit", row)):
            header = ColumnHeader("flow", unit_of(spelling, "flow"), spelling)
        lower = self.named["min_flow"].label.header.unit if "min_flow" in self.named else None
        for other in (lower, self.titles.units.get("flow"), self.context.settings.unit("flow_unit")):
            if header.unit and other and other != header.unit:
                raise InputError(place, f"its flows are in both {header.unit.symbol} and {other.symbol}. {_RANGE_CURE}")
        self._refuse_other_flows(
            header.unit or self.titles.units.get("flow") or self.context.settings.unit("flow_unit")
        )
        return Field(column.text, header, np.linspace(low, high, SAMPLES).astype(object))

    def _refuse_other_flows(self, unit: Unit | None) -> None:
        """A coefficient in s²/m⁵ is for flows in m³/s, and one in m/(L/s)² for flows in L/s."""
        for column in (column for group in self.terms.values() for column in group.values()):
            match = _PER_FLOW.search(plain(column.text))
            own = unit_of(f"m3/{match[1]}" if match[1] else match[2], "flow") if match else None
            if own and unit and own != unit:
                problem = f"it is for flows in {own.symbol}, but the range is in {unit.symbol}. {_RANGE_CURE}"
                raise InputError(f'{self.body.place}, column "{column.text}"', problem)

    def _values(self, header: ColumnHeader, coefficients: Floats, flow: Floats, row: int) -> Field:
        name = header.name or ""
        if spelling := text_of(self._cell(f"{name}_unit", row) or self._cell("unit", row)).strip("[]()"):
            header = ColumnHeader(name, unit_of(spelling, *DIMENSIONS[name]), spelling)
        with np.errstate(all="ignore"):
            values = polyval(flow, coefficients)
        if not np.abs(values).max() < MAX_NUMBER:
            raise InputError(self.body.at(row), f"the polynomial of {name} gives huge values. Check its coefficients.")
        cells = values.astype(object)
        if name == "efficiency":  # it is zero at no flow, which a fit just misses
            cells[(flow == 0) | ((values < 0) & (values > -_EFFICIENCY_DIP * values.max()))] = ""
        elif name == "head":  # so does a range that was rounded to where the head runs out
            cells[(values < 0) & (values > -_HEAD_DIP * values.max())] = ""
        return Field(f"polynomial of {name}", self.context.corrected("", header), cells)
