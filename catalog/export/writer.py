"""A catalog's models as a file for other programs, or for another catalog."""

import json
from collections.abc import Sequence
from pathlib import Path

import duckdb

from ...core.display import Units
from ...core.errors import InputError
from ...core.files import replacing
from ..records import NOTE_COLUMNS, TEXT_COLUMNS, Records
from ..store import transfer as store
from ..store.connection import exists, literal, open_database
from .epanet import to_epanet
from .table import to_columns, to_csv

SUFFIXES = {".csv": "csv", ".tsv": "tsv", ".json": "json", ".xlsx": "xlsx", ".parquet": "parquet", ".inp": "epanet"}
FORMATS = tuple(SUFFIXES.values())
_SHEET_ROWS = 1_048_576


def export(
    path: Path, file: Path | None, models: Sequence[str] = (), units: Units = "metric", format: str | None = None
) -> str | None:
    """Write the named models, or all, to `file`. Without a file, return the text.

    The format is by default that of the file's suffix, and CSV without a file.
    """
    format = format or _format_of(file)
    if format not in FORMATS:
        raise InputError("--format", f'"{format}" is no format of an export. Use one of {", ".join(FORMATS)}.')
    records = store.read(path, models)
    if not records.models:
        state = "is empty" if exists(path) else "does not exist"
        raise InputError(str(path), f"the catalog {state}, so there is nothing to export. Check --db.")
    if file is None:
        return _text(records, units, format)
    with replacing(file) as scratch:
        if format == "xlsx":
            _workbook(records, units, scratch)
        elif format == "parquet":
            _parquet(records, units, scratch)
        else:
            text = _text(records, units, format)
            marked = format in ("csv", "tsv") and not text.isascii()  # or Excel would garble the accents
            scratch.write_text(text, encoding="utf-8-sig" if marked else "utf-8")
    return None


def _format_of(file: Path | None) -> str:
    suffix = file.suffix.casefold() if file else ""
    if suffix not in (*SUFFIXES, "", ".txt"):
        raise InputError(str(file), f"its suffix names no format. Use one of {', '.join(SUFFIXES)}, or give --format.")
    return SUFFIXES.get(suffix, "csv")


def _text(records: Records, units: Units, format: str) -> str:
    if format == "epanet":
        return to_epanet(records, units)
    if format == "json":
        columns = to_columns(records, units)
        rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
        return "[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n"
    if format not in ("csv", "tsv"):
        raise InputError("--format", f"{format} is not text. Name a file with -o.")
    return to_csv(records, units, "\t" if format == "tsv" else ",")


def _workbook(records: Records, units: Units, file: Path) -> None:
    import xlsxwriter

    columns = to_columns(records, units)
    if len(columns["model"]) >= _SHEET_ROWS:
        raise InputError("catalog export", "the table has more rows than a sheet holds. Export it as CSV or Parquet.")
    try:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
            sheet = book.add_worksheet("Catalog")
            sheet.write_row(0, 0, list(columns), book.add_format({"bold": True}))
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(columns) - 1, 16)
            for number, row in enumerate(zip(*columns.values(), strict=True), 1):
                for column, cell in enumerate(row):
                    if cell is not None:
                        (sheet.write_string if isinstance(cell, str) else sheet.write_number)(number, column, cell)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise OSError(str(error)) from error


def _parquet(records: Records, units: Units, file: Path) -> None:
    import pandas as pd

    columns, texts = to_columns(records, units), (*TEXT_COLUMNS, *NOTE_COLUMNS)
    frame = pd.DataFrame(
        {name: pd.Series(cells, dtype=object if name in texts else float) for name, cells in columns.items()}
    )
    try:
        with open_database() as connection:
            connection.register("exported", frame)
            connection.execute(f"COPY exported TO {literal(str(file))} (FORMAT parquet)")
    except duckdb.IOException as error:
        raise OSError(str(error)) from error
