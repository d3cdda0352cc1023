"""How large an input may be. Each limit is far above a real catalog, and is tested before the work that it guards."""

from ..core.errors import InputError

MIB = 1 << 20
TEXT_BYTES = 2048 * MIB
OTHER_BYTES = 256 * MIB
"""A file that is not delimited text: a workbook, JSON, XML, SQLite, Parquet, EPANET, a chart."""
UNPACKED_BYTES = 1024 * MIB
ROWS = 20_000_000
COLUMNS = 5_000
TEXT_CELLS = 400_000_000
SHEET_CELLS = 50_000_000
"""From A1 to the last cell in use, over all sheets."""
SPARSE_CELLS = 4_000_000
SPARSENESS = 20
"""A table beyond `SPARSE_CELLS` may span this many times the cells, or characters, that it holds."""
SHARED_TEXT = 256 * MIB
SHARED_TEXT_PER_CELL = 100
"""Bytes of text once every cell has its own copy. A large table may have this much for each cell, if that is more."""
LAYOUT_ROWS = 50_000
"""Rows of a layout that is read row by row: a matrix, or polynomials."""
ALIGNED_ROWS = 1_000_000
ROWS_WITHOUT_FLOW = 500_000
JSON_DEPTH = 20
JSON_VALUES = 20_000_000
"""Once every record holds what its outer objects say."""
XML_MARKS = 10_000_000
"""Opening and closing tags, and attributes."""
KEY_VALUE_LINES = 1_000_000
DATABASE_TABLES = 500
DATABASE_CELLS = 20_000_000
"""Over all the tables of an SQLite file that are read."""
EPANET_LINES = 100_000
"""In the sections that are read."""
EPANET_PUMPS = 5_000
EPANET_POINTS = 1_000_000
"""Over all pumps, which may share a curve."""
SIDECAR_BYTES = 64 << 10
CORRECTIONS_BYTES = 1 << 20
COLLECTION_BYTES = 1 << 20
COLLECTION_RULES = 2_000
DOWNLOAD_BYTES = 256 * MIB
NAME_BYTES = 200
"""Of the name of a file or folder in a collection."""
CELL_LENGTH = 1_000
FILES = 20_000


def refuse_beyond(limit: int, amount: int, what: str, place: str, cure: str = "Split it into several files.") -> None:
    if amount > limit:
        raise InputError(place, f"it has {amount:,} {what}, and the limit is {limit:,}. {cure}")


def refuse_sparse(spanned: int, held: int, place: str) -> None:
    """Every cell up to the last one in use takes memory, so one stray cell far away could exhaust it."""
    cure = "Delete the stray cells far from the table."
    refuse_beyond(max(SPARSE_CELLS, SPARSENESS * held), spanned, "cells up to the last one in use", place, cure)


def refuse_shared_text(expanded: int, cells: int, place: str) -> None:
    """A file stores a repeated text once, and its reader makes a copy for each cell."""
    limit, cure = max(SHARED_TEXT, SHARED_TEXT_PER_CELL * cells), "Delete the columns of long text, or split the file."
    refuse_beyond(limit, expanded, "bytes of text once each cell has its own copy", place, cure)
