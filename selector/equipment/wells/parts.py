"""The columns and shafts on offer for a well, with what the makers' tables say of each."""

import dataclasses
import functools
import re

import numpy as np

from ....core.arrays import Bools, Columns, Floats, Ints
from ....core.errors import InputError, suggest_term
from ....core.interpolation import Surface
from ....core.names import letters
from ....core.reference import ReferenceTable, reference_table
from ....core.units import FOOT, G
from ....hydraulics.installation import Well
from ....hydraulics.pipes.materials import MATERIALS
from ....hydraulics.pipes.well_column import (
    SAME_SHAFT,
    ColumnPipes,
    joint_diameters,
    lineshaft_columns,
    listed,
    risers,
    schedule_40,
)

STEEL_DENSITY = MATERIALS["steel"].density
_SAME_RATING = 0.002
"""A motor is the listed one if their powers differ only by the rounding of hp to W."""


@dataclasses.dataclass(frozen=True)
class ShaftTable:
    """A figure of each listed shaft against a second variable, held at the ends of each shaft's own range."""

    shafts: Floats
    surface: Surface
    minimum: Floats
    maximum: Floats

    @classmethod
    def of(cls, shaft: Floats, variable: Floats, value: Floats) -> "ShaftTable":
        shafts, axis, order = np.unique(shaft), np.unique(variable), np.argsort(variable)
        rows = [order[shaft[order] == size] for size in shafts]
        values = np.array([np.interp(axis, variable[each], value[each]) for each in rows])
        minimum, maximum = (np.array([variable[each[end]] for each in rows]) for end in (0, -1))
        return cls(shafts, Surface(shafts, axis, values), minimum, maximum)

    def range(self, shaft: Floats) -> tuple[Floats, Floats]:
        """NaN for a shaft that is not listed."""
        row = listed(shaft, self.shafts, SAME_SHAFT)
        return _at(self.minimum, row), _at(self.maximum, row)


class Parts(Columns):
    """One row per column with its shaft. Weights are kg per metre, loads are kg, and NaN is not listed."""

    pipe: ColumnPipes
    outside: Floats
    coupling: Floats
    """The outside diameter of a threaded joint."""
    flange: Floats
    wall: Floats
    weight: Floats
    threaded_length: Floats
    threaded_load: Floats
    flanged_length: Floats
    flanged_load: Floats
    head_load: Floats
    """What the strongest discharge head for this column carries."""
    shaft_weight: Floats
    strength: Floats
    """The shaft material's multiplier on the rating."""
    material: str

    def as_grid(self) -> "Parts":
        """The same parts along a first axis, to be tried against every candidate."""
        return self.take(np.arange(len(self.outside))[:, None])


def parts_for(well: Well, submersible: Bools) -> Parts:
    """Lists the lineshaft columns and the risers that the well allows, as far as any pump needs them."""
    kinds = [kind(well) for kind, rows in ((lineshaft_columns, ~submersible), (risers, submersible)) if rows.any()]
    pipe = ColumnPipes.join(kinds)
    columns = _columns(reference_table("columns"))
    row = listed(pipe.size, columns["column"])
    data = {name: _at(values, row) for name, values in columns.items()}

    # A pipe that the maker's table lacks is taken as schedule 40 steel, with no limits known.
    sizes, bores, outsides = schedule_40()
    plain = listed(pipe.size, sizes)
    outside = np.where(row >= 0, data["outside"], _at(outsides, plain))
    wall = np.where(row >= 0, data["wall"], _at(outsides - bores, plain) / 2)
    weight = np.where(row >= 0, data["weight"], STEEL_DENSITY * np.pi * (outside - wall) * wall)
    # Risers below the table are threaded, and their couplings are taken to stand out as far as its smallest.
    smallest = columns["column"].argmin()
    collar = columns["coupling"][smallest] - columns["outside"][smallest]
    slim_riser = ~pipe.lineshaft & (row < 0) & (pipe.size < columns["column"][smallest])
    coupling = np.where(slim_riser, outside + collar, data["coupling"])
    limits = {name.removeprefix("max_"): values for name, values in data.items() if name.startswith("max_")}
    head_load = np.array([max((load for _, load in heads_for(size)), default=np.nan) for size in pipe.size.tolist()])
    material, strength = _material(well.shaft_material, pipe.shaft)
    shaft_weight = _shaft_weight(pipe.shaft)
    return Parts(
        pipe,
        outside,
        coupling,
        data["flange"],
        wall,
        weight,
        **limits,
        head_load=head_load,
        shaft_weight=shaft_weight,
        strength=strength,
        material=material,
    )


def ratings() -> ShaftTable:
    """The power that each lineshaft carries, in W per rpm, against its thrust."""
    return _ratings(reference_table("lineshaft-ratings"))


def shaft_friction() -> ShaftTable:
    """The power that each lineshaft loses, in W per metre and per rpm, against its speed."""
    return _shaft_friction(reference_table("lineshaft-friction"))


def heads_for(column: float) -> list[tuple[str, float]]:
    """The discharge heads that take a column, with their loads: first the one whose outlet matches it."""
    heads = [head for head in _heads(reference_table("discharge-heads")) if listed(np.array(column), head[1]) >= 0]
    return [(name, load) for name, _, load, outlet in sorted(heads, key=lambda head: (abs(head[3] - column), head[2]))]


def hollow_shaft_motors(rated: Floats, poles: Floats) -> tuple[Ints, Floats, list[str]]:
    """The row of the table for each motor, or -1; its thrust capacity; and the table's frames."""
    power, listed_poles, capacity, frames = _motors(reference_table("hollow-shaft-motors"))
    same = (np.abs(power / rated[:, None] - 1) < _SAME_RATING) & (listed_poles == poles[:, None])
    row = np.where(same.any(axis=1), same.argmax(axis=1), -1)
    return row, _at(capacity, row), frames


def _at(values: Floats, row: Ints) -> Floats:
    return np.where(row >= 0, values[row], np.nan)


def _weights(table: ReferenceTable) -> Floats:
    return table.numbers("weight", "force per length") / G


def _shaft_weight(shaft: Floats) -> Floats:
    sizes, weights = _shaft_weights(reference_table("lineshaft-ratings"))
    row = listed(shaft, sizes, SAME_SHAFT)
    return np.where(row >= 0, weights[row], np.nan_to_num(STEEL_DENSITY * np.pi / 4 * shaft**2))


def _material(name: str | None, shaft: Floats) -> tuple[str, Floats]:
    """The table's first material, unless the project names another."""

    def key(text: str) -> str:
        return re.sub("aisi|stainless|steel|ss|inox", "", letters(text)) or letters(text)

    table = reference_table("shaft-materials")
    names = table.text("material")
    spellings = [[full, *others.split("|")] for full, others in zip(names, table.text("other_names"), strict=True)]
    row = next((row for row, each in enumerate(spellings) if name is None or key(name) in map(key, each)), None)
    if row is None:
        problem = f'"{name}" has no rating.{suggest_term(name or "", names)} Use one of {", ".join(names)}.'
        raise InputError("well.shaft_material", problem)
    large = shaft > table.numbers("large_above", "length")[row] * (1 + SAME_SHAFT)
    return names[row], np.where(large, table.numbers("large_multiplier")[row], table.numbers("multiplier")[row])


@functools.lru_cache(maxsize=4)
def _columns(table: ReferenceTable) -> dict[str, Floats]:
    columns = {name: table.numbers(name, "length") for name in ("column", "outside", "wall")}
    for joint in ("threaded", "flanged"):
        columns[f"max_{joint}_length"] = table.numbers(f"max_{joint}_length", "length", optional=True)
        columns[f"max_{joint}_load"] = table.numbers(f"max_{joint}_load", "force", optional=True) / G
    columns["coupling"], columns["flange"] = joint_diameters(table)
    return columns | {"weight": _weights(table)}


@functools.lru_cache(maxsize=4)
def _shaft_weights(table: ReferenceTable) -> tuple[Floats, Floats]:
    return table.numbers("shaft", "length"), _weights(table)


@functools.lru_cache(maxsize=4)
def _ratings(table: ReferenceTable) -> ShaftTable:
    power = table.numbers("power_per_100_rpm", "power") / 100
    return ShaftTable.of(table.numbers("shaft", "length"), table.numbers("thrust", "force"), power)


@functools.lru_cache(maxsize=4)
def _shaft_friction(table: ReferenceTable) -> ShaftTable:
    speed = table.numbers("speed", "speed")
    loss = table.numbers("loss_per_100_ft", "power") / (100 * FOOT)
    return ShaftTable.of(table.numbers("shaft", "length"), speed, loss / speed)


@functools.lru_cache(maxsize=4)
def _heads(table: ReferenceTable) -> list[tuple[str, Floats, float, float]]:
    lists, factor = table.text("columns"), table.factor("columns", "length")[0]
    columns = [factor * np.array([table.number(size, "columns") for size in cell.split() or [""]]) for cell in lists]
    loads, outlets = table.numbers("max_hanging_load", "force") / G, table.numbers("discharge", "length")
    return list(zip(table.text("head"), columns, loads.tolist(), outlets.tolist(), strict=True))


@functools.lru_cache(maxsize=4)
def _motors(table: ReferenceTable) -> tuple[Floats, Floats, Floats, list[str]]:
    capacity = table.numbers("thrust_capacity", "force")
    return table.numbers("power", "power"), table.numbers("poles"), capacity, table.text("frame")
