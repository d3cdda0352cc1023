"""A draft into rows in SI, completed from labels, settings and titles."""

import numpy as np
import pandas as pd

from ....catalog.export.table import NUMBER_COLUMNS, TEXT_COLUMNS
from ....catalog.records import ATTRIBUTES, CURVE_KEYS
from ....core.arrays import Bools, Floats, Ints, Strings
from ....core.errors import InputError
from ....core.names import fold
from ....core.units import Unit
from ... import limits
from ...job import Job
from ...languages import word_set
from ...rows import CONTOUR, CURVE_COLUMNS, KEYS, Rows
from ...settings import FACTS
from ..grids.grid import text_of
from ..headers.numbers import is_empty, is_error
from .conventions import apply_conventions
from .fill_down import Table, fill_down, given
from .measures import Measures, NoUnitError
from .raw_table import Field, RawTable
from .titles import PER_STAGE
from .to_water import to_water

_DITTO = ('"', "''", "”", "″", "〃", *word_set("ditto"))


def convert(draft: RawTable, job: Job, head_unit: Unit | None = None) -> Rows:
    measures = Measures(draft, job, head_unit)
    table: Table = {}
    for name in sorted(draft.fields, key=lambda name: (name != "flow", name != "head")):
        try:
            table[name] = _column(name, draft.fields[name], measures)
        except NoUnitError as error:
            job.log.column(draft.place, draft.fields[name].text, None)
            job.log.warn(error.place, "unknown-unit", f"the column is ignored: {error.problem}")
    _refuse_errors(table, draft)
    lines = draft.lines
    if draft.ditto and len(lines):
        useful = _useful(table)
        forced = {name.strip().casefold() for name in job.settings.get("fill_down").split(",")}
        fill_down(table, forced, draft.place, job.log)
        if not useful.all():
            table, lines = {name: column[useful] for name, column in table.items()}, lines[useful]
    model = pd.factorize(table["model"])[0] if "model" in table else np.zeros(len(lines), dtype=np.intp)
    _complete(table, model, measures)
    _refuse_per_stage(table, draft)
    numbers = {name: table[name] for name in (*NUMBER_COLUMNS, CONTOUR) if name in table}
    apply_conventions(numbers, model, draft, job)
    to_water(numbers, measures)
    rows = Rows(draft.place, lines, {name: table[name] for name in TEXT_COLUMNS if name in table}, numbers)
    _check(rows)
    return rows


def _column(name: str, field: Field, measures: Measures) -> Floats | Strings:
    if name not in TEXT_COLUMNS:
        return measures("efficiency" if name == CONTOUR else name, field)
    measures.job.log.column(measures.draft.place, field.text, name)
    codes, distinct = pd.factorize(field.cells)
    # Only a dash is no name: a model may well be called "NA" or "X".
    words = [
        "" if is_empty(cell) and (name != "model" or not cell[:1].isalpha()) else text_of(cell) for cell in distinct
    ]
    words = ["" if word.casefold() in _DITTO else word for word in words] if measures.draft.ditto else words
    longest = max(map(len, words), default=0)
    limits.refuse_beyond(limits.CELL_LENGTH, longest, f"characters in a {name}", measures.draft.place, "Shorten it.")
    return np.array(words, dtype=object)[codes]


def _refuse_errors(table: Table, draft: RawTable) -> None:
    """A blank model or key stands for the one above, or for all. A spreadsheet's error does not."""
    for name in ("model", *KEYS):
        if name in table and "flow" in table:
            rows = np.flatnonzero(~given(table[name]) & given(table["flow"]))
            cells = draft.fields[name].cells[rows]
            if error := next(filter(is_error, pd.unique(cells)), None):
                place = f"{draft.place}, row {draft.lines[rows[np.argmax(cells == error)]]}"
                raise InputError(place, f'its {name} is the error "{error}". Correct or empty the cell.')


def _refuse_per_stage(table: Table, draft: RawTable) -> None:
    """With a stage count, curves are for the whole pump, so a head per stage would be taken for far less than it is."""
    header = draft.fields["head"].text if "head" in draft.fields else ""
    per_stage = PER_STAGE.search(header) or (header and "per stage" in draft.titles.remarks)
    if per_stage and "stages" in table and (table["stages"] > 1).any():
        raise InputError(
            f'{draft.place}, column "{header}"',
            "the head is per stage, but beside a stage count it must be the whole pump's. "
            'If that is the most stages allowed, give --set column.stages=max_stages, or title it "Max stages".',
        )


def _useful(table: Table) -> Bools:
    """Rows that say something: not a heading, nor a footnote in a column of names."""
    telling = [given(column) for name, column in table.items() if column.dtype != object]
    if "model" in table:
        telling += [given(table[name]) & given(table["model"]) for name in ("type", "material") if name in table]
    return np.logical_or.reduce(telling) if telling else np.zeros(len(next(iter(table.values()))), dtype=bool)


def _complete(table: Table, model: Ints, measures: Measures) -> None:
    """Give each model that lacks a column the value of the label, or else the setting, or else the title."""
    draft, job = measures.draft, measures.job
    for name in (*FACTS, CONTOUR):
        offers = [("label", draft.facts.get(name)), ("--set", job.settings.get(name) or None)]
        offers += [("title", draft.titles.facts.get(name))]
        values = [
            (origin, text, _constant(name, text, origin, measures)) for origin, text in offers if text is not None
        ]
        if not values:
            continue
        origin, text, value = values[0]
        there = given(table[name]) if name in table else np.zeros(len(model), dtype=bool)
        lacking = ~np.isin(model, model[there])
        if lacking.any():
            table[name] = np.where(lacking, value, table[name]) if name in table else np.repeat(value, len(model))
            if origin == "title":
                job.log.note(draft.place, f'The {name} is read from the title: "{text}".')
        setting = next((value for origin, _, value in values if origin == "--set"), None)
        setting = None if name == "model" and "derived" in draft.facts else setting
        if setting is not None and name in table and _differs(table[name][given(table[name])], setting):
            message = f"the file gives its own {name}, so --set {name} was applied only where it gives none."
            job.log.warn(draft.place, "setting-unused", message)
        elif origin == "--set" and len(values) > 1 and name not in TEXT_COLUMNS and _differs(values[1][2], value):
            message = f'a title gives the {name} as "{values[1][1]}", but "{text}" was set and is used.'
            job.log.warn(draft.place, "title-overridden", message)


def _constant(name: str, text: str, origin: str, measures: Measures) -> Floats | Strings:
    if name in TEXT_COLUMNS:
        return np.array([text], dtype=object)
    return np.array([measures.constant("efficiency" if name == CONTOUR else name, text, origin)])


def _differs(column: Floats | Strings, value: Floats | Strings) -> bool:
    if column.dtype == object:
        return any(fold(word) != fold(str(value[0])) for word in pd.unique(column))
    return not np.allclose(column.astype(float), value.astype(float), rtol=1e-6, atol=0)


def _check(rows: Rows) -> None:
    """Values of curves are the audit's business. Keys and attributes that cannot be are refused here."""
    for name, values in rows.numbers.items():
        if name in (*CURVE_COLUMNS, CONTOUR):
            continue
        for bad, problem in (CURVE_KEYS | ATTRIBUTES)[name].faults(values):
            if bad.any():
                raise InputError(rows.at(int(bad.argmax())), f"{name} {problem}. Correct or empty the cell.")
