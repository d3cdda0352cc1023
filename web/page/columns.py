"""The first rows of a dropped table, so that a person can say what each column is."""

from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Form, UploadFile
from pydantic import BaseModel, Json

from ...core.units import symbols
from ..plumbing.uploads import staged

if TYPE_CHECKING:
    from ...importers.tables.grids.grid import Grid

router = APIRouter()

SHOWN_ROWS = 12
MAX_COLUMNS = 60
"""A wider table is a matrix, whose columns are not named one by one."""
MAX_SHEETS = 50
_SHOWN_LETTERS = 60
_FIRST = ("flow", "head", "efficiency", "power", "npshr", "model", "manufacturer", "diameter", "speed", "stages")


class TableUpload(BaseModel):
    file: UploadFile
    settings: Json[dict[str, str]] = {}


@router.post("/import/columns")
def columns(upload: Annotated[TableUpload, Form()]) -> dict[str, Any]:
    """`meanings` are what a column can be, each with its units."""
    from ...catalog.records import NUMBER_COLUMNS, TEXT_COLUMNS
    from ...importers.settings import Settings
    from ...importers.tables.grids.archives import COMPOUND, ZIP
    from ...importers.tables.grids.delimited import read_delimited
    from ...importers.tables.grids.workbooks import read_workbook
    from ...importers.tables.headers.vocabulary import DIMENSIONS

    with staged([upload.file]) as (path,):
        data = path.read_bytes()
        if data.startswith((ZIP, COMPOUND)):
            grids = read_workbook(data, path.name, "")[0]
        else:
            settings = Settings.of({key: text for key, text in upload.settings.items() if key == "encoding"})
            grids = [read_delimited(settings.decode(data, path.name)[0], path.name)]
    meanings = {
        name: [symbol for dimension in DIMENSIONS[name] for symbol in symbols(dimension)]
        for name in (*_FIRST, *TEXT_COLUMNS, *NUMBER_COLUMNS)
    }
    shown = [grid for grid in grids if len(grid) and 1 < grid.width <= MAX_COLUMNS][:MAX_SHEETS]
    return {"meanings": meanings, "sheets": [_sheet(grid) for grid in shown]}


def _sheet(grid: "Grid") -> dict[str, Any]:
    """The rows around the first one of figures, and what the row above that one is taken for."""
    from ...importers.tables.grids.grid import TOP
    from ...importers.tables.headers.headers import read_header
    from ...importers.tables.headers.numbers import is_number

    first = next((row for row in range(min(len(grid), TOP)) if sum(map(is_number, grid.row(row))) >= 2), 0)
    headers = [read_header(text) for text in grid.texts(first - 1)] if first else []
    rows = range(len(grid))[max(first - 3, 0) :][:SHOWN_ROWS]
    return {
        "name": grid.sheet,
        "letters": [grid.letter(column) for column in range(grid.width)],
        "rows": [[str(grid.lines[row]), *(text[:_SHOWN_LETTERS] for text in grid.texts(row))] for row in rows],
        "more": len(grid) - rows.stop,
        "guesses": [[header.name, header.unit and header.unit.symbol] for header in headers],
    }
