"""Sorts the entries of one object of a nested document into single values, lists, and what lies deeper."""

import dataclasses
import re
from typing import Any

from ...languages import word_set
from ...rows import KEYS, VALUES
from ..headers.labels import read_label
from ..headers.numbers import is_number
from .document_keys import DocumentKeys, Record, cell_of, is_column, is_table

_COEFFICIENTS = re.compile("(?i)coef|poly")
_WORD = re.compile(r"[^\W\d_]{3}")
_CONTENTS = ("value", "values", "data", "points")
_HEADERS = ("columns", "headers", "header", "fields")
_CAPTIONS = ("type", "kind", "name", "label", "title", "curve", "quantity", "curvetype")


@dataclasses.dataclass
class ObjectParts:
    """`quantity` is what the object says that its curve gives. `coefficients` count only where it has no points."""

    values: Record = dataclasses.field(default_factory=dict)
    lists: dict[str, list[Any]] = dataclasses.field(default_factory=dict)
    children: dict[str, Any] = dataclasses.field(default_factory=dict)
    coefficients: Record = dataclasses.field(default_factory=dict)
    quantity: str = ""


def split_object(node: dict[str, Any], keys: DocumentKeys) -> ObjectParts:
    parts = ObjectParts()
    for key, value in node.items():
        key, value = _with_unit(str(cell_of(key)), value)
        if not isinstance(value, list | dict):
            parts.values[key] = cell_of(value)
        elif not value or (keys.is_set(key) and keys.name(key) == "note"):
            continue
        elif isinstance(value, list) and is_column(value):
            _add_list(parts, key, value, keys)
        elif isinstance(value, list) or not is_column(list(value.values())):
            parts.children[key] = value
        elif _COEFFICIENTS.search(key):
            parts.coefficients |= {str(cell_of(name)): cell_of(item) for name, item in value.items()}
        elif not all(map(is_number, value)):
            parts.children[key] = value
        elif keys.quantity(key) and "flow" not in keys.names(node):  # values by their flows
            parts.children[key] = [list(point) for point in value.items()]
        else:  # a column as pandas writes it
            parts.lists[key] = list(value.values())
    _head_tables(parts)
    _label_rows(parts, keys)
    _read_caption(parts, keys)
    return parts


def _with_unit(key: str, value: Any) -> tuple[str, Any]:
    """In {"flow": {"value": 3, "unit": "L/s"}}, the unit moves to the key."""
    if isinstance(value, dict) and len(value) == 2:
        (one, unit), (other, content) = sorted(value.items(), key=lambda item: item[0].casefold() in _CONTENTS)
        if one.casefold() in word_set("unit") and other.casefold() in _CONTENTS and isinstance(unit, str):
            return f"{key} [{cell_of(unit)}]", content
    return key, value


def _add_list(parts: ObjectParts, key: str, items: list[Any], keys: DocumentKeys) -> None:
    if "coef" in key.casefold():  # numbered from 1, so that their order is judged and not assumed
        stem = key.casefold().partition("coef")[0]
        parts.coefficients |= {f"{stem}k{at}": cell_of(item) for at, item in enumerate(items, 1)}
    elif len(items) == 2 and keys.name(key) == "flow_range":
        parts.values[key] = f"{cell_of(items[0])} to {cell_of(items[1])}"
    else:
        parts.lists[key] = items


def _head_tables(parts: ObjectParts) -> None:
    """A list of column names heads the rows beside it."""
    for name in [name for name in parts.lists if name.casefold() in _HEADERS]:
        header = parts.lists.pop(name)
        for key, rows in parts.children.items():
            if is_table(rows) and len(rows[0]) == len(header):
                parts.children[key] = [header, *rows]


def _label_rows(parts: ObjectParts, keys: DocumentKeys) -> None:
    """A row of values for each entry of a list of trims or speeds, beside one list of flows."""
    flows = {len(items) for key, items in parts.lists.items() if keys.name(key) == "flow"}
    labels = {key: items for key, items in parts.lists.items() if keys.name(key) in KEYS}
    for key, rows in parts.children.items():
        if keys.name(key) in VALUES and is_table(rows) and {len(row) for row in rows} <= flows:
            for name in [name for name, items in labels.items() if len(items) == len(rows)][:1]:
                parts.children[key] = [{name: label, "y": row} for label, row in zip(labels[name], rows, strict=True)]
                parts.lists.pop(name, None)


def _read_caption(parts: ObjectParts, keys: DocumentKeys) -> None:
    """In {"type": "NPSH", "points": ...} the type is the curve's, and not the pump's. "H" or "P2" may be a model."""
    for key, text in list(parts.values.items()) if parts.lists or parts.children else ():
        word = re.sub(r"[\W_]", "", key.casefold())
        if word not in _CAPTIONS or not isinstance(text, str) or (word == "name" and not _WORD.search(text)):
            continue
        if quantity := keys.quantity(text):
            del parts.values[key]
            parts.quantity = quantity
            given = keys.names(parts.values)
            parts.values |= {name: fact for name, fact in read_label(text).facts.items() if name not in given}
    unit = next((key for key in parts.values if key.casefold() in word_set("unit")), None)
    if unit and parts.quantity in VALUES:
        parts.quantity += f" [{parts.values.pop(unit)}]"
