"""Tables with a column for each quantity: the catalog table, and those with a column for each trim or model."""

import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ....catalog.pump_types import is_known_type
from ....core.errors import InputError
from ...context import ImportContext
from ...rows import CONTOUR, CURVE_COLUMNS, ELECTRICAL, KEYS, SHARED, VALUES
from ..grids.grid import SAMPLE, Grid, text_of
from ..headers.headers import ColumnHeader, Match
from ..headers.labels import Label, read_curve_name, require_trims
from ..headers.numbers import is_empty, is_number
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles
from .blocks import TableBlock
from .columns import GridColumn
from .dropped_columns import refuse_dropped
from .duplicate_columns import best_column, report_unused, with_one_speed
from .electrical_columns import with_electrical_meanings
from .flow_at_head import points_on_curve


def read_long(block: TableBlock, context: ImportContext) -> list[RawTable]:
    raw_tables: list[RawTable] = []
    for titles, body in block.sections:
        used: set[int] = set()
        understood: dict[int, GridColumn] = {}
        for side in _side_by_side(block.columns):
            columns = with_electrical_meanings(_resolved(side, body, titles, context), body, context)
            columns = with_one_speed(columns, body, context)
            understood |= {column.index: column for column in columns if column.name}
            for part in _by_own_flows(columns):
                raw_tables += _raw_tables(part, body, titles, context, used)
        if used:
            columns = [understood.get(column.index, column) for column in block.columns]
            refuse_dropped(columns, used, body, context)
            report_unused(columns, used, body, context)
    return raw_tables


def _by_own_flows(columns: Sequence[GridColumn]) -> list[list[GridColumn]]:
    """A table for each quantity that has flows of its own, and one for the rest. Each has the columns of the pump."""
    owners = list(dict.fromkeys(column.label.header.of for column in columns if column.name == "flow"))
    usual = "" if "" in owners or "head" not in owners else "head"

    def owner(column: GridColumn) -> str:
        return (
            column.label.header.of if column.name == "flow" else column.name or "" if column.name in owners else usual
        )

    return [[c for c in columns if c.name not in CURVE_COLUMNS or owner(c) == name] for name in owners or [""]]


def _side_by_side(columns: Sequence[GridColumn]) -> list[Sequence[GridColumn]]:
    """Whole tables next to each other, each starting with the same key column."""
    starts = [at for at, column in enumerate(columns) if column.name == columns[0].name]
    parts = [columns[start:end] for start, end in zip(starts, [*starts[1:], len(columns)], strict=True)]
    whole = all("flow" in {column.name for column in part} for part in parts)
    return parts if whole and columns[0].name in SHARED else [columns]


def _resolved(columns: Sequence[GridColumn], body: Grid, titles: Titles, context: ImportContext) -> list[GridColumn]:
    """The columns once the table as a whole has said what loose words and numbers in their headers are."""
    names = [column.name for column in columns if not column.label.qualifier]
    if "model" not in names and "type" in names and not context.settings.get("model"):
        columns = [_type_as_model(column, body) for column in columns]
    if _points_across(columns, body):
        return [_as_point(column) for column in columns]
    has_model = any(column.name == "model" for column in columns)
    named = {column.name for column in columns}
    quantity = titles.curve_quantity if "flow" in named else "flow"
    resolved = []
    for column in columns:
        label = dataclasses.replace(column.label, header=titles.fitted(column.label.header))
        wanted = quantity not in named or (label.facts and quantity not in names)
        if column.name in (None, "value") and wanted and _holds_numbers(body, column):
            alone = not named & set(VALUES) or quantity == "flow"
            is_value = column.name == "value" and "curve" not in named and titles.quantity is not None
            names_a_model = label.words and alone and not has_model and "value" not in named
            if label.facts or label.number or is_value or names_a_model:
                label = dataclasses.replace(label, header=ColumnHeader(quantity))
        elif label.name in CURVE_COLUMNS and (label.words or label.number):
            siblings = [other for other in columns if other.label.qualifier and other.name in CURVE_COLUMNS]
            if label.name in names or len(siblings) < 2 or (label.words and has_model):
                label = Label()
        elif label.name not in CURVE_COLUMNS and label.qualifier:
            label = Label()
        resolved.append(column.with_label(label))
    curves = [column.label for column in resolved if column.name in CURVE_COLUMNS]
    if numbers := [label.number for label in curves if label.number]:
        require_trims(numbers, body.place)
        context.log.note(body.place, "Bare numbers in the headers are read as impeller diameters.")
    worded = [label for label in curves if label.words]
    if len({label.words for label in worded}) == 1 and not any(label.header.unit for label in worded):
        return [c.with_label(Label()) if c.label.words else c for c in resolved]
    return resolved


def _points_across(columns: Sequence[GridColumn], body: Grid) -> bool:
    """Whether Q1, H1, Q2, H2 ... are the points of one curve a row, and not the columns of numbered curves."""
    numbers = [column.label.number for column in columns if column.name == "flow" and column.label.number]
    counted = len(numbers) > 1 and numbers in ([str(first + at) for at in range(len(numbers))] for first in (0, 1))
    keys = [column.index for column in columns if column.name in ("manufacturer", "model", *KEYS)]
    return counted and len({tuple(row) for row in body.cells[:SAMPLE, keys].tolist()}) == min(len(body), SAMPLE)


def _as_point(column: GridColumn) -> GridColumn:
    label = column.label
    return column.with_label(Label(label.header, {"point": label.number})) if label.number else column


def _holds_numbers(body: Grid, column: GridColumn) -> bool:
    cells = [cell for cell in body.cells[:SAMPLE, column.index].tolist() if not is_empty(cell)]
    return bool(cells) and sum(map(is_number, cells)) > len(cells) / 2


def _type_as_model(column: GridColumn, body: Grid) -> GridColumn:
    """Makers head their column of models "Type", "Tipo" or "Typ"."""
    if column.name == "type" and column.label.header.match != Match.SET:
        words = {text_of(cell) for cell in body.cells[:SAMPLE, column.index].tolist()} - {""}
        if not any(map(is_known_type, words)) and any(letter.isdigit() for word in words for letter in word):
            return column.with_label(Label(ColumnHeader("model")))
    return column


def _raw_tables(
    columns: Sequence[GridColumn], body: Grid, titles: Titles, context: ImportContext, used: set[int]
) -> Iterator[RawTable]:
    def field(column: GridColumn) -> Field:
        used.add(column.index)
        beside = _unit_column(column, columns)
        used.update(other.index for other in beside)
        units = body.cells[:, beside[0].index] if beside else None
        return Field(column.text, column.label.header, body.cells[:, column.index], units)

    def best(name: str, among: Sequence[GridColumn]) -> GridColumn:
        return best_column([column for column in among if column.name == name], body, context, used)

    groups = _groups(columns, body, context, used)
    present = {column.name for column in columns}
    stacked = {"curve", "value", "flow"} <= present and not groups
    if stacked:
        groups = {(best("flow", columns).index, ()): []}
    elif not groups and "model" in present and not present & {*CURVE_COLUMNS} - {*ELECTRICAL}:
        groups = {(-1, ()): []}
    if not groups:
        return
    shared = {name: field(best(name, columns)) for name in (*SHARED, "variant") if name in present}
    seen: set[tuple[object, ...]] = set()
    for (index, qualifier), values in groups.items():
        flow = [column for column in columns if column.index == index]
        fields = shared | ({"flow": field(flow[0])} if flow else {})
        for name in dict.fromkeys(column.name or "" for column in values):
            if (name, qualifier) in seen:
                raise InputError(
                    body.place,
                    f"it has several curves of {name} side by side, and nothing tells them apart. Put each one's "
                    'diameter or model above it, or leave some out with --set "columns=flow,head,ignore,ignore".',
                )
            seen.add((name, qualifier))
            fields[name] = field(best(name, values))
        if stacked:
            fields |= _unstacked(field(best("curve", columns)), field(best("value", columns)), body)
        facts = {name: value for column in (*flow, *values) for name, value in column.label.taken_facts.items()}
        if CONTOUR in facts and "efficiency" in fields and "head" not in fields:
            fields["head"] = fields.pop("efficiency")._replace(header=ColumnHeader("head"))
        context.log.layout(
            body.place, "a column for each curve" if qualifier else "long table" if flow else "attributes"
        )
        raw = dataclasses.replace(RawTable.of(body, fields, facts, titles), fills_down=True)
        at_heads = qualifier and fields.keys() - shared.keys() == {"flow", "head"} and not values[0].label.qualifier
        shares = at_heads and sum(values[0] in others for others in groups.values()) > 1
        yield raw.take(points_on_curve(fields["flow"].cells, fields["head"].cells, body, context)) if shares else raw


def _unit_column(column: GridColumn, columns: Sequence[GridColumn]) -> list[GridColumn]:
    return [
        other
        for other in columns
        if other.name == f"{column.name}_unit"
        or (other.name == "unit" and (other.index == column.index + 1 or column.name == "value"))
    ][-1:]


def _groups(
    columns: Sequence[GridColumn], body: Grid, context: ImportContext, used: set[int]
) -> dict[tuple[int, tuple[object, ...]], list[GridColumn]]:
    """The columns of values by the column of flows that they go with, and by what tells their curve from others."""
    values = [column for column in columns if column.name in VALUES]
    runs: list[list[GridColumn]] = []
    for column in (column for column in columns if column.name == "flow"):
        last = runs[-1][-1] if runs else None
        between = last and any(last.index < value.index < column.index for value in values)
        if last and last.label.qualifier == column.label.qualifier and not between:
            runs[-1].append(column)
        else:
            runs.append([column])
    flows = [best_column(run, body, context, used) for run in runs] if values else []
    if not flows:
        return {}
    leading = values[0].index < flows[0].index and len(flows) == len(values)
    pairs = []
    for value in values:
        alike = [flow for flow in flows if flow.label.qualifier == value.label.qualifier] or flows
        side = [flow for flow in alike if (flow.index > value.index) == leading] or alike
        pairs.append((min(side, key=lambda flow: abs(flow.index - value.index)), value))
    paired = {flow.index for flow, _ in pairs}
    heads = [value for value in values if not value.label.qualifier]
    pairs += [(flow, heads[0]) for flow in flows if flow.index not in paired and flow.label.qualifier and heads]
    groups: dict[tuple[int, tuple[object, ...]], list[GridColumn]] = {}
    for flow, value in pairs:
        qualifier = tuple(dict.fromkeys((*flow.label.qualifier, *value.label.qualifier)))
        groups.setdefault((flow.index, qualifier), []).append(value)
    return groups


def _unstacked(curve: Field, value: Field, body: Grid) -> dict[str, Field]:
    """A column that names each row's quantity beside one of values."""
    codes, words = pd.factorize(curve.cells)
    fields: dict[str, Field] = {}
    for code, word in enumerate(words):
        header = read_curve_name(text_of(word))
        rows = codes == code
        if header.name not in VALUES or header.name in fields:
            if (value.cells[rows] == "").all():
                continue
            problem = f'"{text_of(word)}" is no quantity, or a second name for one. Write one of {", ".join(VALUES)}.'
            raise InputError(body.at(int(rows.argmax())), problem)
        fields[header.name] = Field(text_of(word), header, np.where(rows, value.cells, ""), value.units)
    return fields
