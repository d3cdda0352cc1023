"""Names the models of drafts that have no column of models, from labels, titles and sheet names."""

import dataclasses
import re
from collections.abc import Callable, Sequence

from ....core.errors import InputError
from ....core.names import plain
from ...job import Job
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


def _sheet_name(draft: RawTable) -> str:
    label = sheet_label(draft.sheet)
    return label.words or label.number if label.name or label.facts else draft.sheet


_CANDIDATES: tuple[Callable[[RawTable], str], ...] = (
    lambda draft: draft.facts.get("caption", ""),
    lambda draft: draft.titles.facts.get("model", ""),
    lambda draft: draft.titles.caption,
    _sheet_name,
)


def name_models(drafts: Sequence[RawTable], job: Job) -> list[RawTable]:
    """Curves that would otherwise collide are different models, even where one name was set for the file."""
    nameless = [draft for draft in drafts if "model" not in draft.fields and "model" not in draft.facts]
    heads = [draft for draft in nameless if "head" in draft.fields]
    given = job.settings.get("model")
    telling = [name for name in _CANDIDATES if all(map(name, heads)) and len(set(map(name, heads))) > 1]
    distinct = len({_keys(draft) for draft in heads}) == len(heads)
    if (
        telling
        and not (given and distinct)
        and not (distinct and all(is_generic(telling[0](draft)) for draft in heads))
    ):
        pick = telling[-1] if telling == list(_CANDIDATES[2:]) and not is_generic(heads[0].sheet) else telling[0]
        names = {id(draft): f"{given} {pick(draft)}".strip() for draft in nameless}
    elif given or not nameless:
        return list(drafts)
    else:
        only = _only_name(heads or nameless)
        names = {id(draft): only for draft in nameless}
    for draft in nameless:
        job.log.note(draft.place, "Models are named after their labels, titles or sheets.")
    return [_named(draft, names[id(draft)]) if id(draft) in names else draft for draft in drafts]


def _keys(draft: RawTable) -> tuple[object, ...]:
    return tuple(
        frozenset(draft.fields[key].cells.tolist())
        if key in draft.fields
        else draft.facts.get(key, draft.titles.facts.get(key))
        for key in (*KEYS, CONTOUR)
    )


def _only_name(drafts: Sequence[RawTable]) -> str:
    label, title, caption, sheet = (next(filter(None, map(name, drafts)), "") for name in _CANDIDATES)
    coded = caption if re.search(r"\d", caption) and len(caption.split()) <= 4 else ""
    name = title or next((name for name in (label, sheet, coded) if not is_generic(name)), "")
    if not name:
        raise InputError(
            drafts[0].place,
            "it names no model. Add a model column, or give --set model=NAME. If a column has the names, give "
            '--set column.HEADER=model; if each file is named for its pump, --set "names={model}".',
        )
    return name


def _named(draft: RawTable, name: str) -> RawTable:
    return dataclasses.replace(draft, facts={**draft.facts, "model": name, "derived": ""})
