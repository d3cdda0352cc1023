"""Reads JSON records into a grid."""

import collections
import itertools
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ....core.errors import InputError
from ....core.names import plain
from ... import limits
from ...languages import words
from ...rows import CONTOUR, VALUES
from ..headers.headers import read_header
from ..headers.labels import read_label
from ..headers.numbers import Cell
from .grid import Grid, trimmed

Record = dict[str, Cell]
_KEYED = "\0model"
"""The column of names that stood as keys."""
_NO_CURVE = re.compile(rf"{words('no_curve')}\w{{0,3}}[\W_]*(curves?|lines?|points?)?")
_TOO_DEEP = f"the JSON is nested too deeply: the limit is {limits.JSON_DEPTH} levels. Write it as a list of records."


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
        raise InputError(file, _TOO_DEEP) from None
    return documents[0] if len(documents) == 1 else documents


def json_grid(document: Any, file: str) -> Grid:
    """Records, nested or flat, or columns. What an outer object says holds for each record inside it."""
    if isinstance(document, dict):
        document = _from_pandas(document)
    if _is_table(document):
        limits.refuse_beyond(limits.COLUMNS, max(map(len, document)), "columns", file)
        limits.refuse_beyond(limits.SHEET_CELLS, len(document) * max(map(len, document)), "cells", file)
        return Grid.of_rows(file, "", [[_cell(value) for value in row] for row in document], ".")
    records = _within_limit(_records(document, {}, file, 0), file)
    keys = list({key: None for record in records for key in record})
    limits.refuse_beyond(limits.COLUMNS, len(keys), "different keys", file)
    limits.refuse_beyond(limits.SHEET_CELLS, len(keys) * len(records), "cells", file)
    header = ["model" if key == _KEYED else key for key in keys]
    grid = Grid.of_rows(file, "", [header, *([record.get(key, "") for key in keys] for record in records)], ".")
    grid.lines[1:] -= 1  # a row's number is that of its record
    return grid


def _from_pandas(document: dict[str, Any]) -> Any:
    """The rows of a table that pandas wrote as "split", "table" or "index". Anything else stays as it is."""
    data = document.get("data")
    if _is_table(data) and isinstance(document.get("columns"), list):
        return [document["columns"], *document["data"]]
    if isinstance(data, list) and isinstance(document.get("schema"), dict):
        return data
    rows = list(document.values())
    flat = all(isinstance(row, dict) and _is_column(list(row.values())) for row in rows)
    return rows if rows and flat and all(map(str.isdigit, document)) else document


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(_is_column(row) for row in value)


def _is_column(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    return "" if value is None else trimmed(str(value).encode(errors="replace").decode())


def _records(node: Any, outer: Record, file: str, depth: int) -> Iterator[Record]:
    if depth > limits.JSON_DEPTH:
        raise InputError(file, _TOO_DEEP)
    if isinstance(node, list):
        for item in node:
            yield from _records(item, outer, file, depth + 1)
    elif isinstance(node, dict):
        if node.get("type") in ("header", "database", "table"):  # phpMyAdmin wraps its records in these
            yield from _records(node.get("data"), outer, file, depth + 1)
            return
        record, columns, children = _split_object(node, outer)
        if columns:
            if len({len(column) for column in columns.values()}) > 1:
                raise InputError(file, f"the lists {', '.join(columns)} differ in length. Fill the gaps with null.")
            for values in zip(*columns.values(), strict=True):
                yield record | dict(zip(columns, map(_cell, values), strict=True))
        inner = {key: _records(_as_points(key, child), record, file, depth + 1) for key, child in children.items()}
        yield from _by_key(inner, file) if len(inner) > 1 else itertools.chain(*inner.values())
        if not columns and not children:
            yield record


def _as_points(key: str, child: Any) -> Any:
    """Pairs, or objects of x and y, are flows and values of the quantity that their key names, or else heads."""
    label = read_label(key)
    named = label.name in VALUES and (label.facts or not label.qualifier)
    name = f"{label.name} {label.header.spelling}".strip() if named else "head"
    if _is_table(child) and {len(row) for row in child} == {2}:
        return [{"flow": x, name: y} for x, y in child]
    if isinstance(child, list) and all(isinstance(point, dict) and point.keys() == {"x", "y"} for point in child):
        return [{"flow": point["x"], name: point["y"]} for point in child]
    return child


def _split_object(node: dict[str, Any], outer: Record) -> tuple[Record, dict[str, list[Any]], dict[str, Any]]:
    """An object's single values, its parallel lists, and the objects and lists of objects inside it."""
    record = dict(outer)
    columns: dict[str, list[Any]] = {}
    children: dict[str, Any] = {}
    for key, value in node.items():
        key = str(_cell(key))
        if not isinstance(value, list | dict):
            record[key] = _cell(value)
        elif isinstance(value, list):
            if not _is_column(value):
                children[key] = value
            elif "coef" in key.casefold():  # numbered from 1, so that their order is judged and not assumed
                record |= {
                    f"{key.casefold().partition('coef')[0]}k{at}": _cell(item) for at, item in enumerate(value, 1)
                }
            elif len(value) == 2 and read_header(key).name == "flow_range":
                record[key] = f"{_cell(value[0])} to {_cell(value[1])}"
            elif value and read_header(key).name not in (None, "note"):
                columns[key] = value
        elif value.keys() == {"value", "unit"} and not isinstance(value["value"], list | dict):
            record[f"{key} [{_cell(value['unit'])}]"] = _cell(value["value"])
        elif not _is_column(list(value.values())):
            children[key] = value
        elif value and all(index.isdigit() for index in value):  # a column as pandas writes it
            columns[key] = list(value.values())
        else:
            suffix = " unit" if read_header(key).name == "unit" else ""
            record |= {f"{_cell(name)}{suffix}": _cell(item) for name, item in value.items()}
    return record, columns, children


def _within_limit(records: Iterable[Record], file: str, cells: int = 0) -> list[Record]:
    """Counted as they come, since each repeats what its outer objects say. `cells` have been counted before."""
    found = []
    for record in records:
        cells += len(record)
        limits.refuse_beyond(
            limits.JSON_VALUES, cells, "values or more, once its records are flat", file, "Save it as CSV."
        )
        found.append(record)
    return found


def _by_key(inner: dict[str, Iterator[Record]], file: str) -> Iterator[Record]:
    """Keys that each hold the same kind of curve tell them apart: {"Alpha": ..., "Beta": ...}, or "200 mm"."""
    groups, cells = {}, 0
    for key, records in inner.items():
        groups[key] = _within_limit(records, file, cells)
        cells += sum(map(len, groups[key]))
    names = {key: {read_header(name).name for name in set().union(*group) - {_KEYED}} for key, group in groups.items()}
    kinds = {key: "head" if "head" in found else frozenset(found) for key, found in names.items()}
    alike = collections.Counter(kinds.values())
    for key, group in groups.items():
        label = read_label(key)
        if kinds[key] == "head" and alike["head"] > 1 and _NO_CURVE.fullmatch(plain(key)):
            raise InputError(f'{file}, key "{key}"', "it has heads, but is no curve of a pump. Remove it.")
        if label.facts and not (label.words or label.number or CONTOUR in label.facts):
            said = {name: fact for name, fact in label.facts.items() if name not in names[key]}
            yield from (record | said for record in group)
        elif alike[kinds[key]] > 1 and "model" not in names[key]:
            yield from (record | {_KEYED: f"{key} {record.get(_KEYED, '')}".strip()} for record in group)
        else:
            yield from group
