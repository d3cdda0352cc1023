"""Parses XML into the objects and lists that JSON would give."""

import re
from typing import Any, NoReturn
from xml.parsers import expat

from ....core.decoding import is_encoding
from ....core.errors import InputError
from ... import limits
from .nested import too_deep

_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_PROPERTY = ({"name", "value"}, {"key", "value"})
_FOREIGN = ("xmlns", "xsi:", "xml:")


def declared_encoding(data: bytes) -> str:
    """The code page that an XML file names. Editors save as UTF-8 without changing that name, so UTF-8 comes first."""
    match = _DECLARED.match(data)
    if match is None or match[1].lower().startswith(b"utf") or not is_encoding(match[1].decode()):
        return ""
    try:
        data.decode()
    except UnicodeDecodeError:
        return match[1].decode()
    return ""


def parse_xml(text: str, file: str) -> Any:
    """An element is an object of its attributes and children, or just its text. Children of one name are a list."""
    limits.refuse_beyond(limits.XML_MARKS, text.count("<") + text.count("="), "tags and attributes", file)
    open_elements: list[tuple[dict[str, list[Any]], list[str]]] = [({}, [])]

    def start(_: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > limits.JSON_DEPTH:
            raise too_deep(file)
        own = {_local(name): [value] for name, value in attributes.items() if not name.startswith(_FOREIGN)}
        open_elements.append((own, []))

    def end(tag: str) -> None:
        entries, pieces = open_elements.pop()
        name, value = _entry(_local(tag), entries, "".join(pieces).strip())
        open_elements[-1][0].setdefault(name, []).append(value)

    def refuse_definition(*_: object) -> NoReturn:
        problem = "it defines entities or default attributes, which can expand without end. Remove its <!DOCTYPE>."
        raise InputError(f"{file}, line {parser.CurrentLineNumber}", problem)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_definition
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        problem = f"it is not valid XML: {expat.ErrorString(error.code)}. Correct it."
        raise InputError(f"{file}, line {error.lineno}", problem) from None
    ((root,),) = open_elements[0][0].values()
    return root


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _entry(name: str, entries: dict[str, list[Any]], text: str) -> tuple[str, Any]:
    """The key and the value of an element."""
    if not entries:
        return name, text
    node: dict[str, Any] = {key: items[0] if len(items) == 1 else items for key, items in entries.items()}
    node |= {"value": text} if text else {}
    folded = {key.casefold(): value for key, value in node.items()}
    unit = folded.pop("unit", None)
    if not all(isinstance(value, str) for value in folded.values()) or not isinstance(unit, str | None):
        (only, *more) = folded.values() or [None]
        if not more and isinstance(only, list) and all(isinstance(item, str) for item in only):  # <Flows><double>...
            return f"{name} [{unit}]" if unit else name, only
        return name, node
    if folded.keys() in _PROPERTY:  # <Property name="Speed" value="2900"/>
        name = folded.get("name") or folded.get("key") or name
    elif folded.keys() != {"value"}:
        return name, node
    return f"{name} [{unit}]" if unit else name, folded["value"]
