"""Names the models of raw tables that have no column of models, from labels, titles and sheet names."""

import dataclasses
import re
from collections.abc import Callable, Sequence

from ....core.names import plain
from ...advice import MissingFactError
from ...context import ImportContext
from ...languages import words
from ...rows import CONTOUR, CURVE_COLUMNS, KEYS
from ..headers.labels import Label, by_pattern, read_label
from .raw_table import RawTable

_GENERIC = re.compile(rf"({words('generic_name')}[\s_-]*)*\d{{0,2}}")


def is_generic(name: str) -> bool:
    """True for a name such as "Sheet1" or "Pump Data", which names no model."""
    return _GENERIC.fullmatch(plain(name)[:60]) is not None


def sheet_label(sheet: str, pattern: str = "") -> Label:
    """What a sheet's name says. One such as "P 100" or "N" is a model's, though a header could be so short."""
    if pattern and (label := by_pattern(sheet, pattern)):
        return label
    label = read_label(sheet)
    coded = re.fullmatch(r"[A-Za-z][\s_-]*\d[\w .-]*", sheet) and not sheet.lower().endswith(("mm", "rpm"))
    return Label(words=sheet) if coded or label.name not in (None, "diameter", *CURVE_COLUMNS) else label


def _sheet_name(raw: RawTable) -> str:
    label = sheet_label(raw.sheet)
    return label.words or label.number if label.name or label.facts else raw.sheet


_CANDIDATES: tuple[Callable[[RawTable], str], ...] = (
    lambda raw: raw.facts.get("caption", ""),
    lambda raw: raw.titles.facts.get("model", ""),
    lambda raw: raw.titles.caption,
    _sheet_name,
)


def name_models(raw_tables: Sequence[RawTable], context: ImportContext) -> list[RawTable]:
    """Give a model's name to each raw table that has none.

    Curves that would otherwise collide are different models, even where one name was set for the file.
    """
    nameless = [raw for raw in raw_tables if "model" not in raw.fields and "model" not in raw.facts]
    heads = [raw for raw in nameless if "head" in raw.fields]
    given = context.settings.get("model")
    distinctive = [name for name in _CANDIDATES if all(map(name, heads)) and len(set(map(name, heads))) > 1]
    distinct = len({_keys(raw) for raw in heads}) == len(heads)
    one_model = distinct and distinctive and (given or all(is_generic(distinctive[0](raw)) for raw in heads))
    if distinctive and not one_model:
        pick = (
            distinctive[-1]
            if distinctive == list(_CANDIDATES[2:]) and not is_generic(heads[0].sheet)
            else distinctive[0]
        )
        names = {id(raw): f"{given} {pick(raw)}".strip() for raw in nameless}
    elif given or not nameless:
        return list(raw_tables)
    else:
        only = _only_name(heads or nameless)
        names = {id(raw): only for raw in nameless}
    for raw in nameless:
        context.log.note(raw.place, "Models are named after their labels, titles or sheets.")
    return [_named(raw, names[id(raw)]) if id(raw) in names else raw for raw in raw_tables]


def _keys(raw: RawTable) -> tuple[object, ...]:
    return tuple(
        frozenset(raw.fields[key].cells.tolist())
        if key in raw.fields
        else raw.facts.get(key, raw.titles.facts.get(key))
        for key in (*KEYS, CONTOUR)
    )


def _only_name(raw_tables: Sequence[RawTable]) -> str:
    label, title, caption, sheet = (next(filter(None, map(name, raw_tables)), "") for name in _CANDIDATES)
    coded = caption if re.search(r"\d", caption) and len(caption.split()) <= 4 else ""
    name = title or next((name for name in (label, sheet, coded) if not is_generic(name)), "")
    if not name:
        raise MissingFactError(
            raw_tables[0].place,
            "it names no model. Add a model column, or give --set model=NAME. If a column has the names, give "
            '--set column.HEADER=model; if each file is named for its pump, --set "names={model}".',
            "model",
            "NAME",
        )
    return name


def _named(raw: RawTable, name: str) -> RawTable:
    return dataclasses.replace(raw, facts={**raw.facts, "model": name, "derived": ""})
