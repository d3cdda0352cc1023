"""Converts a column's cells to SI, from the unit that the cell, its header or a setting gives."""

import dataclasses
from collections.abc import Callable

import numpy as np
import pandas as pd

from ....core.arrays import Floats, Strings
from ....core.errors import InputError
from ....core.units import TEST_WATER_DENSITY, G, Unit, find_unit, symbols
from ...advice import MissingFactError, set_column
from ...context import ImportContext
from ...settings import unknown_unit
from ..grids.grid import text_of
from ..headers.headers import ColumnHeader, Match
from ..headers.numbers import NumberColumn, is_empty, read_column
from ..headers.spellings import MULTIPLIER_PROBLEM, TIMES, has_multiplier, unit_of
from ..headers.vocabulary import DIMENSIONS
from .raw_table import Field, RawTable

_UNIT_KEYS = {
    **dict.fromkeys(("flow", "min_flow", "max_flow"), "flow_unit"),
    **dict.fromkeys(("head", "shutoff_head"), "head_unit"),
    **dict.fromkeys(("power", "motor", "max_shaft_power", "input_power"), "power_unit"),
    **dict.fromkeys(("diameter", "min_diameter", "bowl_diameter"), "diameter_unit"),
    "npshr": "npshr_unit",
}
_HEADS = ("head", "shutoff_head", "npshr")
_SIZES = ("suction", "discharge", "shaft")
_MAX_INCHES = 60  # a larger nozzle or shaft size is unlikely to be in inches
_MIN_MILLIMETRES = 10  # a smaller one is unlikely to be in millimetres
_MIN_RPM = 30  # a lower speed such as 1.450 has a point for its thousands


def depends_on_density(unit: Unit) -> bool:
    """Whether a head in this unit is a true pressure. Metres or feet of water column are heads as they stand."""
    return unit.dimension == "pressure" and unit.symbol not in ("mca", "ftH2O")


def factor_to_si(name: str, unit: Unit) -> float:
    """A head may be given as a pressure of cold water, and a pressure as a head of it."""
    if name in _HEADS and unit.dimension == "pressure":
        return unit.factor / (G * (TEST_WATER_DENSITY if depends_on_density(unit) else 1000.0))
    if DIMENSIONS[name][0] == "pressure" and unit.dimension == "length":
        return unit.factor * G * TEST_WATER_DENSITY
    return unit.factor


def _example(name: str) -> str:
    return "mm" if _UNIT_KEYS.get(name) == "diameter_unit" else symbols(DIMENSIONS[name][0])[0].replace("³", "3")


class NoUnitError(InputError):
    """A column of a minor attribute whose unit nothing gives."""


class UnitConverter:
    """Reads the columns of one raw table. `head_unit` is that of the file's heads, on which some defaults depend."""

    def __init__(self, raw: RawTable, context: ImportContext, head_unit: Unit | None = None) -> None:
        self.raw, self.context, self.head_unit = raw, context, head_unit

    def __call__(self, name: str, field: Field) -> Floats:
        """SI values. Fractions are left as they are where neither a cell nor the header says percent."""
        figures = self._figures(name, field)
        dimensions, values = DIMENSIONS[name], figures.values
        spellings = self._spellings(figures, field) if dimensions else None
        if not dimensions or np.isnan(values).all():
            self._refuse_units(name, field, figures)
            self._log_column(name, field)
            return values
        if spellings is None:
            return self._in_si(name, field, values, self._unit(name, field, values))
        result = np.full(len(values), np.nan)
        codes, distinct = pd.factorize(spellings)
        for code, spelling in enumerate(distinct):
            rows = np.flatnonzero((codes == code) & ~np.isnan(values))
            if len(rows):
                unit = unit_of(spelling, *dimensions) if spelling else self._unit(name, field, values[rows])
                if unit is None:
                    problem = (
                        f'"{text_of(field.cells[rows[0]])[:40]}" is not understood: {unknown_unit(spelling, name)}'
                    )
                    raise InputError(self._place(field)(int(rows[0])), problem)
                result[rows] = self._in_si(name, field, values[rows], unit)
        return result

    def constant(self, name: str, text: str, origin: str = "") -> float:
        """The one value of a label, a setting or a title. It is no column, and its decimal mark is its own."""
        field = Field(f"{origin} {name}".strip(), ColumnHeader(), np.array([text], dtype=object))
        lone = dataclasses.replace(self.raw, lines=np.zeros(0, dtype=np.intp), mark=".")
        return float(UnitConverter(lone, self.context, self.head_unit)(name, field)[0])

    def _log_column(self, name: str, field: Field, unit: Unit | None = None) -> None:
        if len(self.raw.lines):
            self.context.log.column(self.raw.place, field.text, name, (unit and unit.symbol) or None)

    def _place(self, field: Field) -> Callable[[int], str]:
        lines, place = self.raw.lines, self.raw.place
        if len(field.cells) != len(lines):
            return lambda _: f"{place}, {field.text}"
        return lambda row: f'{place}, row {lines[row]}, column "{field.text}"'

    def _figures(self, name: str, field: Field) -> NumberColumn:
        constant = len(field.cells) != len(self.raw.lines)
        mark = self.raw.mark if constant else self.context.settings.mark or self.raw.mark
        is_speed = DIMENSIONS[name] == ("speed",)
        cure = "" if constant or name in ("flow", "head") else f", or give {set_column(field.text, 'ignore')}"
        cells = field.cells
        if name in ("diameter", "speed", "stages") and len(cells) < 100_000:
            cells = np.where(cells == "all", "", cells)
        figures = read_column(cells, "." if is_speed else mark, self._place(field), cure)
        if is_speed:  # no pump turns at 1.450 rpm, whatever the decimal mark
            values = figures.values
            dotted = (values >= 1) & (values < _MIN_RPM) & (values != np.rint(values))
            if dotted.any() and (field.header.unit is None or field.header.unit.factor == 1):
                typed = np.array([isinstance(cell, str) and cell.split()[0][-4:-3] == "." for cell in cells[dotted]])
                values[np.flatnonzero(dotted)[typed]] = np.rint(values[dotted][typed] * 1000)
        elif figures.grouped:
            self._note(f'Figures such as "{figures.grouped}" are read as thousands. If not, give --set decimal.')
        return figures

    def _spellings(self, figures: NumberColumn, field: Field) -> Strings | None:
        if field.units is None:
            return figures.units
        beside = np.array(["" if is_empty(cell) else text_of(cell).strip("()[]") for cell in field.units], dtype=object)
        return beside if figures.units is None else np.where(figures.units == "", beside, figures.units)

    def _refuse_units(self, name: str, field: Field, figures: NumberColumn) -> None:
        if figures.units is not None and name != "price":
            for row in np.flatnonzero(figures.units != "")[:1]:
                if not (name == "stages" and figures.units[row][0].isalpha()):
                    problem = f'"{text_of(field.cells[row])}" is not a plain number. Correct or empty the cell.'
                    raise InputError(self._place(field)(int(row)), problem)

    def _unit(self, name: str, field: Field, values: Floats) -> Unit:
        """The unit of the cells that have none of their own."""
        key, settings, header = _UNIT_KEYS.get(name), self.context.settings, field.header
        given = settings.unit(key) if key else None
        if name == "flow" and "npshr" in self.raw.fields and "head" not in self.raw.fields:
            given = settings.unit("npshr_flow_unit") or given
        if key and header.match != Match.SET:
            self._refuse_qualified(field)
        if header.unit:
            if given and header.match != Match.SET and name in ("flow", "head", "power", "diameter", "npshr"):
                self._compare(name, field, header.unit, given)
            return header.unit
        if header.spelling and not given:
            cure = f"--set {key}=UNIT" if key else set_column(field.text, "UNIT")
            problem = f"{unknown_unit(header.spelling, name)} Correct the header, or give {cure}."
            place, example = f'{self.raw.place}, column "{field.text}"', _example(name)
            raise MissingFactError(place, problem, key, example) if key else NoUnitError(place, problem)
        if header.spelling and given:
            self._note(f'"{header.spelling}" is no known unit, so {name} is read in {given.symbol}, as set.')
        titled = self.raw.titles.units
        return (
            given
            or titled.get(name)
            or titled.get("power" if name == "input_power" else "")
            or self._default(name, field, values, key)
        )

    def _refuse_qualified(self, field: Field) -> None:
        """A unit that something beside it changes: a multiplier, or a title on the kind of gallon."""
        place, header = f'{self.raw.place}, column "{field.text}"', field.header
        beside = TIMES.search(field.text) or "multiplier" in self.raw.titles.remarks
        if beside or (not header.unit and has_multiplier(header.spelling)):
            raise InputError(place, MULTIPLIER_PROBLEM)
        us_gallons = header.unit is not None and header.unit.symbol in ("gpm", "gph")
        if us_gallons and "imperial" in self.raw.titles.remarks and "us" not in field.text.casefold():
            cure = "Give --set column.flow=igpm, or --set column.flow=gpm for US gallons."
            raise InputError(place, f"a title speaks of imperial gallons. {cure}")

    def _compare(self, name: str, field: Field, stated: Unit, given: Unit) -> None:
        if not np.isclose(factor_to_si(name, stated), factor_to_si(name, given), rtol=1e-6, atol=0):
            self.context.log.warn(
                self.raw.place,
                "setting-unused",
                f"the file gives {name} in {stated.symbol}, so {name}_unit={given.symbol} was not applied. "
                f"If the file is wrong, give --set column.{name}={given.symbol.replace('³', '3')}.",
            )

    def _default(self, name: str, field: Field, values: Floats, key: str | None) -> Unit:
        dimension = DIMENSIONS[name][0]
        if dimension == "fraction":
            return Unit("", "fraction", 1.0)
        heads = self.head_unit or self.context.settings.unit("head_unit")
        unit = find_unit({"speed": "rpm", "frequency": "Hz", "voltage": "V", "current": "A"}.get(dimension, ""))
        if name == "npshr" and heads:
            unit = heads
        elif key == "diameter_unit" or name in _SIZES:
            in_feet = heads is not None and heads.symbol in ("ft", "ftH2O")
            plausible = key or (np.nanmax(values) < _MAX_INCHES if in_feet else np.nanmin(values) >= _MIN_MILLIMETRES)
            unit = find_unit("in" if in_feet else "mm") if plausible else None
        if unit:
            self._note(f"No unit is given for {name}, so it is read in {unit.symbol}.")
            return unit
        example = _example(name)
        place = f'{self.raw.place}, column "{field.text}"'
        if key is None:
            cure = set_column(field.text, "UNIT")
            raise NoUnitError(
                place, f'it has no unit. Put one in the header, as in "{name} [{example}]", or give {cure}.'
            )
        key, example = ("head_unit", "m") if DIMENSIONS[name][0] == "length" else (key, example)
        problem = (
            f"the unit of {name} is not given, and is never guessed. Put it in the header, or give "
            f"--set {key}={example} (with the file's true unit)."
        )
        raise MissingFactError(place, problem, key, example)

    def _in_si(self, name: str, field: Field, values: Floats, unit: Unit) -> Floats:
        self._log_column(name, field, unit)
        if name in _HEADS and depends_on_density(unit):
            self._note(f"The {name} is given in {unit.symbol}, and is converted for water at 20 °C.")
        return values * factor_to_si(name, unit) + unit.offset

    def _note(self, note: str) -> None:
        self.context.log.note(self.raw.place, note)
