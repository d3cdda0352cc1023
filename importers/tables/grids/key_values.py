"""Parses a text that is all keys and values, such as "Flow (m3/h): 0, 40, 80" or "Q=40 H=48.4", into records."""

import re
from typing import Any

from ... import limits
from .document_keys import DocumentKeys

_COMMENT = ("#", "//", ";", "!", "---")
_SECTION = re.compile(r"\[+([^\[\]]{1,200})\]+")
_PAIR = re.compile(r"(?:- )?([^\W\d][^:=,;\t]{0,119}?)\s*[:=]\s*(.*)")
_NEXT_PAIR = re.compile(r"[,;|\s]\s?(?=[^\W\d][\w/%³()\[\]]{0,40}(?: ?[(\[][^()\[\]]{1,20}[)\]])? ?[:=])")
_TRAILING_COMMENT = re.compile(r"\s#\s.*")
_LOOKED_AT = 1 << 16  # characters; a table shows itself by then, and is not split into lines


def parse_key_values(text: str, keys: DocumentKeys) -> Any:
    """The records, or None if the text is of another kind: some line is no key and value, or no key is a flow."""
    if len(text) > _LOOKED_AT:
        start = _sections(text[:_LOOKED_AT].split("\n")[:-1], keys)
        if start is None or not any(start.values()):
            return None
    limits.refuse_beyond(limits.KEY_VALUE_LINES, text.count("\n"), "lines of keys and values", keys.file)
    sections = _sections(text.split("\n"), keys)
    curves = {name: pairs for name, pairs in (sections or {}).items() if "flow" in keys.names(key for key, _ in pairs)}
    if not sections or not curves:
        return None
    pairs = [pair for each in sections.values() for pair in each]
    if len(curves) < 2 or sum(keys.name(key) == "model" for key, _ in pairs) > 1:
        return _records(pairs, keys)
    shared = {key: value for name, each in sections.items() if name not in curves for key, value in each}
    return shared | {name.partition("\0")[0]: _records(each, keys) for name, each in curves.items()}


def _sections(lines: list[str], keys: DocumentKeys) -> dict[str, list[tuple[str, str]]] | None:
    """The keys and values under each [section]. A name that comes again is kept apart by the number of its line."""
    sections: dict[str, list[tuple[str, str]]] = {"": []}
    pairs = sections[""]
    for number, line in enumerate(map(str.strip, lines)):
        if not line or line.startswith(_COMMENT):
            continue
        if section := _SECTION.fullmatch(line):
            name = section[1].strip()
            pairs = sections[f"{name}\0{number}" if name in sections else name] = []
            continue
        line = _TRAILING_COMMENT.sub("", line)
        if not (whole := _PAIR.fullmatch(line)):
            return None
        first, *others = _NEXT_PAIR.split(whole[2])
        found = [(whole[1], first), *(pair.groups() for other in others if (pair := _PAIR.fullmatch(other.strip())))]
        is_point = "flow" in keys.names(key for key, _ in found)
        pairs += [(key, value.strip(" \t,;\"'")) for key, value in (found if is_point else [whole.groups()])]
    return sections


def _records(pairs: list[tuple[str, str]], keys: DocumentKeys) -> list[dict[str, Any]]:
    """A key that comes again starts a new record, which keeps what stood before that key in the last one."""
    records: list[dict[str, str]] = [{}]
    cells = 0
    for key, value in pairs:
        if key in records[-1]:
            entries = list(records[-1].items())
            records.append(dict(entries[: list(records[-1]).index(key)]))
            cells += len(entries)
            limits.refuse_beyond(limits.JSON_VALUES, cells, "values or more, once its records are flat", keys.file)
        records[-1][key] = value
    return records
