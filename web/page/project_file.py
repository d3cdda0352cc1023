"""Opens a project file into the form's tables, and saves them back into that file's own text."""

import difflib
import math
import re
from collections.abc import Mapping
from typing import Annotated, Any

import tomlkit
from fastapi import APIRouter, Body
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable

from ...core.decoding import decode
from ...core.errors import InputError
from ...project.document import MAX_BYTES, Tables, fold, parse_toml, tidy
from ...project.keys import LISTS, SECTIONS, dotted, is_key, subsections
from ..api.requests import SystemQuestion

router = APIRouter()

_COMMENT = re.compile(r"""^(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[^#\n])*+(#.*)""", re.MULTILINE)
_CONTROL = re.compile("[\0-\x08\n-\x1f\x7f]")


class SaveRequest(SystemQuestion):
    original: str = ""


@router.post("/open")
def open_file(name: str, data: Annotated[bytes, Body()] = b"") -> dict[str, Any]:
    """Open a project file for the form. Wrong values are kept, to be mended there, and unknown keys are refused."""
    if len(data) > MAX_BYTES:
        raise InputError(name, f"the file is larger than {MAX_BYTES // 1024} kB. Check that it is a project file.")
    text = decode(data, name)
    tables = parse_toml(text, name)
    try:
        return {"project": _for_json(tidy(tables)), "original": text}
    except InputError as error:
        raise InputError(f"{name}, {error.place}", error.problem) from None


@router.post("/save")
def save_file(body: SaveRequest) -> dict[str, str]:
    return {"text": to_toml(tidy(body.project), body.original)}


def _for_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _for_json(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_for_json(item) for item in value]
    exact = isinstance(value, int | float) and abs(value) < 2**53 and math.isfinite(value)
    return value if exact or isinstance(value, str) else str(value)


def to_toml(tables: Tables, original: str = "") -> str:
    """TOML for tidy tables, with the order, spelling and comments of `original`.

    >>> to_toml({"duty": {"flow": "9 L/s"}}, '[duty]\\nFlow = "8 L/s"  # peak\\n')
    '[duty]\\nFlow = "9 L/s"  # peak\\n'
    """
    ending = "\r\n" if "\r\n" in original else "\n"
    original = original.replace("\r\n", "\n")
    text = _edited(tables, original) if original else None
    text = _edited(tables, "") if text is None else text
    if text is None:
        raise InputError("project", "a value cannot be written as TOML. Correct the fields that are marked.")
    kept = _COMMENT.findall(text)
    if lost := [_CONTROL.sub(" ", comment) for comment in _COMMENT.findall(original) if comment not in kept]:
        text = "\n".join([text.rstrip("\n"), "", "# Comments that lost their place:", *lost, ""])
    return text.replace("\n", ending)


def _edited(tables: Tables, original: str) -> str | None:
    """Write the tables into the original text, or give None if that does not read back as exactly these tables.

    `parse_toml` forgives more than tomlkit does.
    """
    try:
        document = tomlkit.parse(original)
        _update(document, tables, "")
        text = tomlkit.dumps(document).lstrip("\n") if not original else tomlkit.dumps(document)
        text.encode()
        return text if _for_json(tidy(parse_toml(text, "project"))) == tables else None
    except (TOMLKitError, InputError, ValueError, TypeError, AttributeError, RecursionError):
        return None


def _update(table: Any, values: Tables, section: str) -> None:
    spelt = {fold(name): name for name in table}
    for name in spelt.keys() - values.keys():
        del table[spelt[name]]
    for name in dict.fromkeys((*SECTIONS[section], *subsections(section))):
        if name not in values:
            continue
        value, inner, key = values[name], dotted(section, name), spelt.get(name, name)
        if name in spelt and is_key(section, name, table[key]) != is_key(section, name, value):
            del table[key], spelt[name]
        if is_key(section, name, value):
            if name not in spelt or not _same(table[key], value):
                table[key] = _inline(value) if isinstance(value, Mapping) else value
        elif name not in spelt:
            table[key] = _rows(tomlkit.aot(), value, inner) if inner in LISTS else _table(value, inner)
        elif inner not in LISTS:
            _update(table[key], value, inner)
        elif isinstance(table[key], AoT):
            _rows(table[key], value, inner)
        elif _for_json(_tidy_rows(table[key], inner)) != value:
            table[key] = _rows(tomlkit.aot(), value, inner)


def _same(item: Any, value: Any) -> bool:
    plain = item.unwrap() if hasattr(item, "unwrap") else item
    plain = {fold(name): count for name, count in plain.items()} if isinstance(plain, Mapping) else plain
    return bool(_for_json(plain) == value) and isinstance(plain, bool) == isinstance(value, bool)


def _inline(values: Mapping[str, Any]) -> InlineTable:
    table = tomlkit.inline_table()
    table.update(values)
    return table


def _table(values: Tables, section: str) -> Any:
    table = tomlkit.table()
    _update(table, values, section)
    return table


def _tidy_rows(rows: Any, section: str) -> list[Tables]:
    plain = rows.unwrap()
    return [tidy(row, section) for row in (plain if isinstance(plain, list) else [plain])]


def _rows(rows: AoT, values: list[Tables], section: str) -> AoT:
    """Update an array of tables. Unchanged rows are matched first, so that a comment stays with its pipe."""
    before = [repr(sorted(_for_json(row).items())) for row in _tidy_rows(rows, section)]
    after = [repr(sorted(row.items())) for row in values]
    changes = difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    for _, start, end, first, last in reversed(changes):
        if end - start == last - first:
            for offset in range(end - start):
                _update(rows[start + offset], values[first + offset], section)
            continue
        for _ in range(start, end):
            del rows[start]
        for offset, row in enumerate(values[first:last]):
            rows.insert(start + offset, _table(row, section))
    return rows
