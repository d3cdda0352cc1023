"""JSON schemas, made from the declarations of the project's keys and of the results, so that they cannot drift."""

import dataclasses
import functools
import inspect
import operator
import types
import typing
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, create_model

from ...core.results import Result
from ...project.keys import LISTS, SECTIONS, Key, dotted, subsections


def project_schema(section: str = "") -> dict[str, Any]:
    """The JSON schema of a project file, or of one of its sections."""
    properties = {name: _key_schema(key) for name, key in SECTIONS[section].items()}
    properties |= {name: project_schema(dotted(section, name)) for name in subsections(section)}
    required = [name for name, key in SECTIONS[section].items() if key.required] if section else ["duty"]
    table = {"type": "object", "properties": properties, "required": required}
    return {"type": "array", "items": table, "maxItems": LISTS[section]} if section in LISTS else table


def _key_schema(key: Key) -> dict[str, Any]:
    single: dict[str, Any] = {"type": ["string", "number"]}
    if key.kind == "flag":
        single = {"type": "boolean"}
    elif key.kind == "counts":
        single = {"type": "object", "additionalProperties": {"type": "integer"}}
    pair = {"type": "array", "items": single, "minItems": 2, "maxItems": 2}
    forms: dict[str, dict[str, Any]] = {"no": single, "may": {"anyOf": [single, pair]}, "must": pair}
    return {"description": f"{key.help}. Example: {key.example}", **forms[key.pair]}


@functools.cache
def result_model(result: type[Result]) -> type[BaseModel]:
    """A pydantic model of what `to_dict` gives for this class of result."""
    fields: dict[str, Any] = {
        field.name: (_public(field.type), ...)
        for field in dataclasses.fields(result)
        if field.metadata.get("json", True)
    }
    doc = inspect.cleandoc(result.__doc__ or "")
    return create_model(result.__name__, __doc__=None if doc.startswith(f"{result.__name__}(") else doc, **fields)


def _public(hint: Any) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return functools.reduce(operator.or_, map(_public, arguments))
    if origin in (tuple, list):
        return types.GenericAlias(list, _public(arguments[0]))
    if origin in (Mapping, dict):
        return types.GenericAlias(dict, (str, _public(arguments[1])))
    is_result = isinstance(hint, type) and issubclass(hint, Result)
    return result_model(hint) if is_result else hint
