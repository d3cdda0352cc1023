"""Says why no layout was recognised in a file, and what would help."""

from collections.abc import Sequence

from ....core.errors import InputError
from ...advice import MissingFactError
from ..grids.grid import SAMPLE, Grid
from ..headers.numbers import is_number
from ..headers.spellings import MULTIPLIER_PROBLEM, TIMES
from ..raw.convert import DITTO
from ..raw.raw_table import RawTable

_MOST = 0.8  # of the rows of a list of duty points name a pump of their own; a few may repeat one


class NoCurvesError(InputError):
    """A file in which no layout was recognised. In a folder, such a file is passed over."""


def duty_points(place: str, header: str) -> InputError:
    return NoCurvesError(
        place,
        f'it has one flow and head for each "{header}", so it is a list of duty points and holds no curves. '
        "Give three points or more for each pump. To select pumps for these duties, use `pumpsel batch`.",
    )


def refuse_duty_points(raw_tables: Sequence[RawTable]) -> None:
    """Raise NoCurvesError if a file's tables have a row for each pump, and so no pump has a curve."""
    heads = [raw for raw in raw_tables if {"flow", "head"} <= raw.fields.keys()]
    if heads and all("model" in raw.fields for raw in heads):
        names = [name for raw in heads for name in raw.fields["model"].cells[:SAMPLE].tolist()]
        if len(names) > 1 and not {"", *DITTO} & {*names} and len(set(names)) > _MOST * len(names):
            everywhere = [raw.fields["model"].cells for raw in heads]
            if len(set().union(*everywhere)) > _MOST * sum(map(len, everywhere)):
                raise duty_points(heads[0].place, heads[0].fields["model"].text)


def no_curves(grids: Sequence[Grid], file: str, outlines: bool) -> InputError:
    """The error for a file without curves. `outlines` says that there were datasets, none of which was a curve."""
    if not grids:
        return NoCurvesError(file, "it is empty. Give a table of flow and head.")
    if outlines:
        return NoCurvesError(
            file, "it holds no curves, only a chart's outline or unnamed lines. Trace the head curves."
        )
    grid = max(grids, key=len)
    if not grid.rows_of_figures():
        return NoCurvesError(file, "no curves were found: it has no rows of figures. Give a table of flow and head.")
    if sum(map(is_number, grid.row(0))) >= 2 and not any(grid.names(0)):
        example = ",".join(
            ["model", "speed", "diameter", "flow", "head"][-min(grid.width, 5) :] + ["ignore"] * (grid.width - 5)
        )
        problem = f"it has no header. Name its {grid.width} columns, as in --set columns={example}."
        return MissingFactError(grid.place, problem, "columns", example)
    row = max(range(min(len(grid), 20)), key=lambda at: sum(map(bool, grid.names(at))))
    if scaled := [text for at in range(row, min(row + 2, len(grid))) for text in grid.texts(at) if TIMES.search(text)]:
        return InputError(f'{grid.place}, header "{scaled[0][:60]}"', MULTIPLIER_PROBLEM)
    found = set(grid.names(row))
    missing = " and ".join(name for name in ("flow", "head") if name not in found) or "figures of flow and head"
    shown = ", ".join(f'"{text[:30]}"' for text in grid.texts(row)[:10] if text)
    return InputError(
        grid.at(row),
        f"no curves were found: there is no column of {missing} among {shown}. Rename the headers, or give "
        '--set "column.HEADER=flow [m3/h]", or --set columns=NAME,NAME,...',
    )
