"""The pipes that can hang in a well, and the head that they lose: lineshaft columns and submersibles' risers."""

import functools
from fractions import Fraction

import numpy as np

from ...core.arrays import Bools, Columns, Floats, Ints
from ...core.errors import InputError
from ...core.reference import ReferenceTable, reference_table
from ...core.units import INCH
from ..installation import Well
from .friction import HAZEN_WILLIAMS_EXPONENT, hazen_williams

RISER_HAZEN_WILLIAMS = 120.0
"""The C that is taken for a steel riser in service."""
_SAME_COLUMN, SAME_SHAFT = 0.025, 0.01
"""Sizes that differ by less than these fractions are the same size: DN 250 is a 10 in pipe."""
_SMALLEST_LINESHAFT_COLUMN = 3.5 * INCH
"""A smaller column is taken for a submersible's riser, unless the project gives a shaft."""


class ColumnPipes(Columns):
    """Pipes from small to large, each with the shaft and enclosing tube that it holds; NaN for both in a riser.

    The loss per length is coefficient·Q^exponent. Its flow range is NaN where no table lists the pipe.
    """

    size: Floats
    shaft: Floats
    tube: Floats
    coefficient: Floats
    exponent: Floats
    min_flow: Floats
    max_flow: Floats

    @property
    def lineshaft(self) -> Bools:
        return ~np.isnan(self.shaft)

    def gradient(self, flow: Floats) -> Floats:
        return self.coefficient * flow**self.exponent


def inches(size: float) -> str:
    """A nominal size as it is ordered.

    >>> inches(0.254), inches(0.0428625), inches(0.04)
    ('10 in', '1 11/16 in', '40 mm')
    """
    sixteenths = size / INCH * 16
    if abs(sixteenths - round(sixteenths)) > 0.02:
        return f"{size * 1e3:.4g} mm"
    whole, part = divmod(Fraction(round(sixteenths), 16), 1)
    return " ".join([*(str(number) for number in (whole, part) if number), "in"])


def listed(size: Floats, sizes: Floats, tolerance: float = _SAME_COLUMN) -> Ints:
    """The index of each size in `sizes`, or -1 if it is not there."""
    apart = np.abs(sizes / np.asarray(size)[..., None] - 1)
    return np.where((apart <= tolerance).any(axis=-1), np.nan_to_num(apart, nan=9.0).argmin(axis=-1), -1)


def lineshaft_columns(well: Well) -> ColumnPipes:
    """The table's columns with the sizes that the project fixes. For sizes that it lacks, the friction is estimated."""
    table = _tabulated_columns(reference_table("column-friction"))
    sizes = _allowed_sizes(np.append(table.size, _slim_sizes(table, well)), well.column_size, _SAME_COLUMN)
    shafts = _allowed_sizes(table.shaft, well.shaft_diameter, SAME_SHAFT)
    tabulated = table.take(np.isin(table.size, sizes) & np.isin(table.shaft, shafts))
    others = sizes[sizes < table.size[0]] if len(tabulated.size) else sizes
    size, shaft = (axis.ravel() for axis in np.meshgrid(others, shafts, indexing="ij"))
    tube = table.tube[np.abs(table.shaft - shaft[:, None]).argmin(axis=1)] * np.maximum(shaft / table.shaft.max(), 1)
    room = size > 1.5 * tube
    if not room.any() and not len(tabulated.size):
        problem = "it leaves no room around the shaft. Give a larger column or a thinner shaft."
        raise InputError("well.column_size", problem)
    return ColumnPipes.join([_estimated_columns(table, size[room], shaft[room], tube[room]), tabulated])


def _slim_sizes(table: ColumnPipes, well: Well) -> Floats:
    """Columns smaller than any with a friction figure, where the project names one or none of those fits the well."""
    columns = reference_table("columns")
    sizes, outside = columns.numbers("column", "length"), columns.numbers("outside", "length")
    slim = sizes < table.size[0] * (1 - _SAME_COLUMN)
    fits = ~too_wide(well, outside, np.fmin(*joint_diameters(columns)))
    return np.asarray(sizes[slim & (well.column_size is not None or not (fits & ~slim).any())])


def joint_diameters(columns: ReferenceTable) -> tuple[Floats, Floats]:
    """The outside diameters of each column's couplings and flanges. NaN where the table, or a user's, has none."""
    unlisted = np.full(len(columns.text("column")), np.nan)
    coupling, flange = (
        columns.numbers(name, "length", optional=True) if name in columns.cells else unlisted
        for name in ("coupling_outside", "flange_outside")
    )
    return coupling, flange


def too_wide(well: Well, pipe_outside: Floats, joint_outside: Floats) -> Bools:
    """Whether the pipe is wider than the widest bowl allowed, or it or its joints wider than the casing."""
    casing = well.casing_diameter or np.inf
    return (pipe_outside > (well.max_bowl_diameter or casing)) | (joint_outside > casing)


def _allowed_sizes(sizes: Floats, fixed: float | None, tolerance: float) -> Floats:
    sizes = np.array(sorted(set(sizes.tolist())))
    if fixed is None:
        return sizes
    row = int(listed(np.array(fixed), sizes, tolerance))
    return np.array([sizes[row] if row >= 0 else fixed])


def _estimated_columns(table: ColumnPipes, size: Floats, shaft: Floats, tube: Floats) -> ColumnPipes:
    """Columns that the table lacks, with their friction scaled from the most similar one that it has.

    At equal velocity in the annulus, the gradient is taken to go with the hydraulic diameter to the power −1.17.
    """
    unlikeness = 10 * np.abs(np.log(table.size / size[:, None])) + np.abs(np.log(table.shaft / shaft[:, None]))
    like = table.take(unlikeness.argmin(axis=1))
    area = (like.size**2 - like.tube**2) / (size**2 - tube**2)
    coefficient = like.coefficient * area**like.exponent * ((like.size - like.tube) / (size - tube)) ** 1.17
    return ColumnPipes(size, shaft, tube, coefficient, like.exponent, size * np.nan, size * np.nan)


@functools.lru_cache(maxsize=4)
def _tabulated_columns(table: ReferenceTable) -> ColumnPipes:
    """The table gives the loss per 100 of length as b·Q^x, with Q in the unit of its flow range."""
    size, shaft, tube = (table.numbers(name, "length") for name in ("column", "shaft", "tube"))
    exponent = table.numbers("x")
    coefficient = table.numbers("b") / 100 / table.factor("max_flow", "flow")[0] ** exponent
    flows = table.numbers("min_flow", "flow"), table.numbers("max_flow", "flow")
    return ColumnPipes(size, shaft, tube, coefficient, exponent, *flows).take(np.lexsort((shaft, size)))


@functools.cache
def schedule_40() -> tuple[Floats, Floats, Floats]:
    """Nominal size, bore and outside diameter of steel pipes from 1 in."""
    from fluids.piping import schedule_lookup

    size, bore, outside, _ = (np.array(column, dtype=float) for column in schedule_lookup["40"])
    return size[size >= 1] * INCH, bore[size >= 1] / 1e3, outside[size >= 1] / 1e3


def risers(well: Well) -> ColumnPipes:
    """Schedule 40 steel pipes, with their loss by Hazen-Williams."""
    sizes, bores, _ = schedule_40()
    size = _allowed_sizes(sizes, well.column_size, _SAME_COLUMN)
    row = listed(size, sizes)
    coefficient = hazen_williams(RISER_HAZEN_WILLIAMS, np.where(row >= 0, bores[row], size))
    exponent, none = np.full(len(size), HAZEN_WILLIAMS_EXPONENT), np.full(len(size), np.nan)
    return ColumnPipes(size, none, none, coefficient, exponent, 0 * size, size + np.inf)


def fixed_column(well: Well | None) -> ColumnPipes | None:
    """The column if the project fixes its size, so that its loss belongs to the duty. An open shaft is mid-sized."""
    if well is None or well.column_size is None:
        return None
    columns = (
        lineshaft_columns(well)
        if well.column_size >= _SMALLEST_LINESHAFT_COLUMN or well.shaft_diameter
        else risers(well)
    )
    return columns.take(np.array([(len(columns.size) - 1) // 2]))


def fixed_column_loss(well: Well | None, flow_per_pump: float) -> float:
    column = fixed_column(well)
    return float(column.gradient(np.array(flow_per_pump))[0] * well.column_length) if well and column else 0.0
