"""Flattens a nested document, such as JSON or XML, into grids. What an object says holds for each point inside it."""

import collections
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ....catalog.records import ATTRIBUTES
from ....core.errors import InputError
from ... import limits
from ...advice import set_column
from ...rows import CURVE_COLUMNS, KEYS, VALUES
from ..headers.labels import read_label
from ..headers.numbers import Cell, is_empty, is_number
from .document_keys import KEYED, LINE, UNNAMED, DocumentKeys, Record, cell_of, is_column, is_table
from .grid import Grid, text_of
from .nested_keys import by_key, pump_curves
from .nested_parts import ObjectParts, split_object

_FOREIGN_KEY = re.compile(r"(?i)\w+?_?id")
_NUMBERED_POINT = re.compile(r"(?i)(p|pt|point)?[ _]?\d+")
_WORDS = re.compile(r"[^\W\d_]{5}")
_ABOVE_ZERO = (*KEYS, *(name for name, attribute in ATTRIBUTES.items() if attribute.minimum is None))
_Y = ("y", "value", "values", "data")


class _Scope(NamedTuple):
    """What the objects around a node hand down to it. `axes` are their lists of flows, or of heads."""

    depth: int = 0
    key: str = ""
    quantity: str = ""
    axes: tuple[tuple[str, list[Any]], ...] = ()
    listed: bool = False


def too_deep(file: str) -> InputError:
    problem = f"it is nested too deeply: the limit is {limits.JSON_DEPTH} levels. Write it as a list of records."
    return InputError(file, problem)


def nested_grids(document: Any, keys: DocumentKeys, sheet: str = "", titles: Sequence[list[Cell]] = ()) -> list[Grid]:
    """A grid for each kind of curve, under the rows `titles`, and one for each further table that the file holds."""
    flattener = _Flattener(keys)
    if _is_database(document):
        flattener.tables = {str(cell_of(name)): flattener.records(rows, _Scope(1)) for name, rows in document.items()}
        curves: list[list[Record]] = []
    else:
        curves = _by_flows([_named(record, keys) for record in flattener.records(document, _Scope())], keys)
    grids = [_grid(records, keys.file, sheet, titles) for records in curves]
    return grids + [_grid(records, keys.file, name, ()) for name, records in flattener.tables.items()]


def _is_database(document: Any) -> bool:
    """Several lists of flat records, some with a key such as pump_id that refers to another."""
    if not isinstance(document, dict) or len(document) < 2:
        return False
    if not all(isinstance(rows, list) and all(map(_is_flat, rows)) for rows in document.values()):
        return False
    return len({frozenset(rows[0]) for rows in document.values() if rows}) > 1 and any(
        _FOREIGN_KEY.fullmatch(key) for rows in document.values() if rows for key in rows[0]
    )


def _is_flat(node: Any) -> bool:
    return isinstance(node, dict) and is_column(list(node.values()))


class _Flattener:
    """`tables` gathers the lists of records that stand beside curves and hold none, such as a list of models."""

    def __init__(self, keys: DocumentKeys) -> None:
        self.keys, self.cells = keys, 0
        self.tables: dict[str, list[Record]] = {}

    def records(self, node: Any, scope: _Scope) -> list[Record]:
        if scope.depth > limits.JSON_DEPTH:
            raise too_deep(self.keys.file)
        if isinstance(node, dict):
            if _is_flat(node):
                self._count(len(node))
                return [_with_axes_named({str(cell_of(key)): cell_of(cell) for key, cell in node.items()}, scope)]
            if not self._is_list(node):
                return self._object(split_object(node, self.keys), scope)
            node = list(node.values())
        if not isinstance(node, list):
            return []
        inner = scope._replace(depth=scope.depth + 1, listed=True)
        return [
            record for item in (_rows(node, scope) if is_table(node) else node) for record in self.records(item, inner)
        ]

    def _is_list(self, node: dict[str, Any]) -> bool:
        """Whether an object only numbers its points, as in {"p1": ..., "p2": ...}, or its flat records of models."""
        if len(node) < 2 or not all(map(_is_flat, node.values())) or len(set(map(frozenset, node.values()))) > 1:
            return False
        return all(map(_NUMBERED_POINT.fullmatch, node)) or "model" in self.keys.names(next(iter(node.values())))

    def _count(self, cells: int) -> None:
        """Called before the cells are made, since each record repeats what its outer objects say."""
        self.cells += cells
        what = "values or more, once its records are flat"
        limits.refuse_beyond(limits.JSON_VALUES, self.cells, what, self.keys.file, "Save it as CSV.")

    def _object(self, parts: ObjectParts, scope: _Scope) -> list[Record]:
        keys = self.keys
        scope = scope._replace(quantity=parts.quantity or scope.quantity)
        lists = _with_axes_named(parts.lists, scope._replace(key=scope.key or "."))
        if scope.axes and not parts.values and not keys.names(lists) & {*CURVE_COLUMNS}:  # lists by model or by trim
            parts.children |= {key: {"y": items} for key, items in lists.items() if _holds_numbers(items)}
            lists = {}
        axes = [(key, items) for name in ("flow", "head") for key, items in lists.items() if keys.name(key) == name]
        inner = _Scope(scope.depth + 1, axes=tuple(axes[:1]) or scope.axes)
        groups = {
            key: found
            for key, child in parts.children.items()
            if (found := self.records(child, inner._replace(key=key, quantity=keys.quantity(key) or scope.quantity)))
        }
        values = self._single_objects(groups, parts) | parts.values
        own = self._points(lists, values, scope, alone=not any(map(keys.has_points, groups.values())))
        if keys.has_points(own) or any(map(keys.has_points, groups.values())):
            for key in [key for key, group in groups.items() if not keys.has_points(group)]:
                self.tables.setdefault(key, []).extend(groups.pop(key))
            groups = pump_curves(groups, "head" in keys.names(own[0] if own else ()), keys)
            records = own + by_key(groups, scope.key, keys)
            values = self._without_ratings(values, keys.names(set().union(*records)), scope.listed)
        else:
            records, values = own + by_key(groups, scope.key, keys) or [{}], values | parts.coefficients
        self._count(len(records) * len(values))
        return [values | record for record in records] if values else records

    def _single_objects(self, groups: dict[str, list[Record]], parts: ObjectParts) -> Record:
        """Takes the objects that hold one record out of `groups`, such as "units" or "bep", and gives their values."""
        single = [key for key, group in groups.items() if len(group) == 1 and isinstance(parts.children[key], dict)]
        alike = len(single) > 1 and len({frozenset(groups[key][0]) for key in single}) == 1
        if alike and len(single) == len(groups) and not parts.lists and not parts.values:
            return {}
        values: Record = {}
        for key in single:
            form = {"unit": "{} unit", "motor": "motor {}"}.get(self.keys.name(key) or "", "{}")
            values = {form.format(name): cell for name, cell in groups.pop(key)[0].items()} | values
        return values

    def _points(self, lists: dict[str, list[Any]], values: Record, scope: _Scope, alone: bool) -> list[Record]:
        """The records of parallel lists. Lists of one length go together, with the flows of an outer object if need be.

        `alone` says that nothing deeper holds points, so that lists which are not understood are passed on to say so.
        """
        keys = self.keys
        by_length: dict[int, dict[str, list[Any]]] = collections.defaultdict(dict)
        for key, items in lists.items():
            if keys.name(key) not in (None, "note") or _holds_numbers(items):
                by_length[len(items)][key] = items
        for key, items in scope.axes:
            if len(items) in by_length and keys.name(key) not in keys.names(by_length[len(items)]):
                by_length[len(items)] = {key: items} | by_length[len(items)]
        names = {length: keys.names(columns) for length, columns in by_length.items()}
        curves = [length for length, found in names.items() if "flow" in found and found & {*VALUES}]
        flows = {key: items for key, items in (*scope.axes, *lists.items()) if keys.name(key) == "flow"}
        for key, items in lists.items():
            if flows and keys.name(key) in VALUES and len(items) not in curves:
                flow = next(iter(flows))
                raise InputError(
                    f'{keys.file}, key "{key}"' + (f' of "{model}"' if (model := _model(values, keys)) else ""),
                    f'the lists differ in length: it has {len(items)} values, and "{flow}" has {len(flows[flow])}. '
                    f"Fill the gaps with null, or give {set_column(key, 'ignore')}.",
                )
        if not curves and alone and by_length:
            curves = [max(by_length, key=lambda length: (len(by_length[length]), length))]
        self._count(sum(length * len(by_length[length]) for length in curves))
        return [
            dict(zip(by_length[length], map(cell_of, row), strict=True))
            for length in curves
            for row in zip(*by_length[length].values(), strict=True)
        ]

    def _without_ratings(self, values: Record, inner: set[str | None], listed: bool) -> Record:
        """An object's values, less those that would pass for points of its curves: a rated flow, or an axis's end."""
        keys, kept = self.keys, dict[str, Cell]()
        names = keys.names(values)
        is_contour = listed and not names & {"model", *KEYS} and "efficiency" not in inner
        kept_names = ({"flow", "head"} - inner) | ({"efficiency"} if is_contour else set())
        for key, cell in values.items():
            name = keys.name(key)
            if name in _ABOVE_ZERO and cell in (0, "0"):  # as databases write "not known"
                keys.log.note(keys.file, f'Zeros under "{key}" are read as no value.')
            elif name in ("diameter", *ATTRIBUTES) and _is_remark(cell):
                keys.log.note(keys.file, f'"{text_of(cell)[:40]}" under "{key}" is no figure, and is left out.')
            elif name in kept_names or (name or read_label(key).name) not in CURVE_COLUMNS:
                kept[key] = cell
            elif "motor" not in names and ("model" in names or not names & {*KEYS}) and (motor := keys.as_motor(key)):
                kept[motor] = "" if _is_remark(cell) else cell
            else:
                keys.leave_out_rating(key)
        return kept


def _is_remark(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and _WORDS.search(cell) is not None


def _holds_numbers(items: list[Any]) -> bool:
    cells = [cell for cell in map(cell_of, items[:50]) if not is_empty(cell)]
    return bool(cells) and all(map(is_number, cells))


def _with_axes_named(entries: dict[str, Any], scope: _Scope) -> dict[str, Any]:
    """Under a key, x is a flow, and y is the quantity that the keys above name."""
    if not scope.key or len(entries) > 2:
        return entries
    folded = {key.casefold() for key in entries}
    values = _Y if scope.quantity or (scope.axes and len(entries) == 1) else _Y[:1]
    if not folded & {*values} or (not scope.quantity and not folded <= {"x", *values}):
        return entries
    names = {"x": "flow"} | dict.fromkeys(values, scope.quantity or UNNAMED)
    return {names.get(key.casefold(), key): value for key, value in entries.items()}


def _rows(table: list[list[Any]], scope: _Scope) -> list[dict[str, Any]]:
    """Rows under a header, or pairs of x and y. The columns of any others are named after their key."""
    first = [str(cell_of(cell)) for cell in table[0]]
    if all(isinstance(cell, str) and not is_number(cell) for cell in table[0]):
        return [dict(zip(first, row, strict=False)) for row in table[1:]]
    width = max(map(len, table))
    header = ["x", "y"] if width == 2 else [f"{scope.key} #{number}" for number in range(1, width + 1)]
    return [dict(zip(header, row, strict=False)) for row in table]


def _named(record: Record, keys: DocumentKeys) -> Record:
    """With plain headers in place of the marks. A key names a model, or a variant of one that has a name."""
    if KEYED in record:
        record["variant" if "model" in keys.names(record) else "model"] = record.pop(KEYED)
    if UNNAMED in record:
        record["head"] = record.pop(UNNAMED)
    return record


def _model(record: Record, keys: DocumentKeys) -> str:
    return next((text_of(cell) for key, cell in record.items() if keys.name(key) == "model"), "")


def _by_flows(records: list[Record], keys: DocumentKeys) -> list[list[Record]]:
    """The records, parted by the keys of their flows. A model that has no points, where others have, is left out."""
    parts: dict[tuple[str, ...], list[Record]] = collections.defaultdict(list)
    for record in records:
        parts[tuple(key for key in record if keys.name(key) == "flow")].append(record)
    if () not in parts or len(parts) == 1:
        return list(parts.values())

    others = parts.pop(())
    with_curves = {_model(record, keys) for part in parts.values() for record in part}
    for record in others:
        if (model := _model(record, keys)) in with_curves or keys.has_points([record]):
            next(iter(parts.values())).append(record)
        elif model:
            keys.log.warn(keys.file, "no-curve", f'"{model}" is left out: it has no curve.')
    return list(parts.values())


def _grid(records: list[Record], file: str, sheet: str, titles: Sequence[list[Cell]]) -> Grid:
    """A row's number is that of its record, or of the row that the record came from."""
    header = list({key: None for record in records for key in record if not key.startswith("\0")})
    limits.refuse_beyond(limits.COLUMNS, len(header), "different keys", file)
    limits.refuse_beyond(limits.SHEET_CELLS, len(header) * len(records), "cells", file)
    rows: list[Sequence[Cell]] = [*titles, header, *([record.get(key, "") for key in header] for record in records)]
    grid = Grid.of_rows(file, sheet, rows, ".")
    lines = [1] * (len(titles) + 1) + [int(record.get(LINE, number)) for number, record in enumerate(records, 1)]
    grid.lines[:] = np.array(lines)[grid.lines - 1]
    return grid
