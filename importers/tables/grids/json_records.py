"""Reads JSON into grids."""

import json
from typing import Any

from ....core.errors import InputError
from ... import limits
from .document_keys import DocumentKeys, cell_of, is_column, is_table
from .grid import Grid
from .nested import nested_grids, too_deep


def parse_json(text: str, file: str) -> Any:
    """A JSON document, or the list of those that stand one to a line."""
    decoder = json.JSONDecoder(parse_int=float, parse_constant=lambda _: None, strict=False)
    documents, position, text = [], 0, text.strip()
    try:
        while position < len(text):
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
            while position < len(text) and text[position] in " \t\n,":
                position += 1
    except json.JSONDecodeError as error:
        raise InputError(f"{file}, line {error.lineno}", f"it is not valid JSON: {error.msg}. Correct it.") from None
    except RecursionError:
        raise too_deep(file) from None
    return documents[0] if len(documents) == 1 else documents


def json_grids(document: Any, keys: DocumentKeys) -> list[Grid]:
    """Rows, columns, or records that are nested or flat."""
    document = _from_pandas(document) if isinstance(document, dict) else _from_phpmyadmin(document)
    if is_table(document):
        limits.refuse_beyond(limits.COLUMNS, max(map(len, document)), "columns", keys.file)
        limits.refuse_beyond(limits.SHEET_CELLS, len(document) * max(map(len, document)), "cells", keys.file)
        return [Grid.of_rows(keys.file, "", [[cell_of(value) for value in row] for row in document], ".")]
    return nested_grids(document, keys)


def _from_pandas(document: dict[str, Any]) -> Any:
    """The rows of a table that pandas wrote as "split", "table" or "index". Anything else stays as it is."""
    data = document.get("data")
    if is_table(data) and isinstance(document.get("columns"), list) and document.keys() <= {"columns", "index", "data"}:
        return [document["columns"], *document["data"]]
    if isinstance(data, list) and isinstance(document.get("schema"), dict):
        return data
    rows = list(document.values())
    flat = all(isinstance(row, dict) and is_column(list(row.values())) for row in rows)
    return rows if rows and flat and all(map(str.isdigit, document)) else document


def _from_phpmyadmin(document: list[Any]) -> Any:
    """The tables of a database's dump, by name. Anything else stays as it is."""
    parts = ("header", "database", "table")
    if not document or not all(isinstance(part, dict) and part.get("type") in parts for part in document):
        return document
    return {str(part.get("name")): part["data"] for part in document if "data" in part}
