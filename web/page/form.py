"""Describes the project form from the declaration of the keys, so that a new key appears in it by itself."""

import dataclasses
from typing import Any

from fastapi import APIRouter

from ...core.display import show
from ...core.units import symbols
from ...hydraulics.installation import Arrangement, ControlValve, Economics, Limits, Site
from ...hydraulics.installed_pump import Accuracy
from ...project.keys import APPLICATIONS, LISTS, SECTIONS, Key, dotted, subsections
from ...reports.labels import key_words
from ..plumbing.guard import JSON_BYTES, UPLOAD_BYTES
from . import form_labels as labels
from .network import NETWORK_BYTES

router = APIRouter()

_DEFAULTS = {"site": Site, "limits": Limits, "cost": Economics, "control_valve": ControlValve, "pumps": Arrangement}
_DEFAULTS |= {"installed.accuracy": Accuracy}


@router.get("/form")
def form() -> dict[str, Any]:
    return {
        "project": describe(""),
        "applications": [
            {"name": name, **{part: rules[part] for part in ("title", "fields", "opens", "sets")}}
            for name, rules in APPLICATIONS.items()
        ],
        "limits": {"project": JSON_BYTES, "upload": UPLOAD_BYTES, "network": NETWORK_BYTES},
    }


def describe(section: str) -> dict[str, Any]:
    name = section.rpartition(".")[2]
    title, hint = labels.SECTIONS.get(section, (key_words(name), ""))
    return {
        "name": name,
        "title": title,
        "hint": hint,
        "aside": section in labels.ASIDE,
        "most": LISTS.get(section),
        "fields": [_field(section, field, key) for field, key in SECTIONS[section].items()],
        "sections": [describe(dotted(section, inner)) for inner in sorted(subsections(section), key=labels.order)],
    }


def _field(section: str, name: str, key: Key) -> dict[str, Any]:
    short = dotted(section.rpartition(".")[2], name)
    label, units = labels.FIELDS.get(short) or key_words(name), _units(key)
    return {
        "name": name,
        "label": label,
        "help": "" if key.help == label else key.help,
        "kind": labels.KINDS.get(short, key.kind),
        "pair": key.pair,
        "example": key.example,
        "default": _default(section, name, key),
        "units": units,
        "usual": labels.usual_units(short, key, units),
        "choices": labels.CHOICES.get(short, key.choices),
        "first": section not in (*LISTS, "duty") or key.required or short in labels.FIRST,
    }


def _units(key: Key) -> list[str]:
    if key.kind in labels.UNITS:
        return labels.UNITS[key.kind]
    if key.kind == "fraction":
        return labels.UNITS["percent"] if "%" in key.example else []
    try:
        return symbols(key.kind)
    except KeyError:
        return []


def _default(section: str, name: str, key: Key) -> dict[str, str] | None:
    fields = dataclasses.fields(_DEFAULTS[section]) if section in _DEFAULTS else ()
    value = next((field.default for field in fields if field.name == name), None)
    if isinstance(value, str):
        return dict.fromkeys(("metric", "us"), value)
    if not isinstance(value, float):
        return None
    if key.kind == "temperature difference":
        return {"metric": show(value, "temperature_rise", "metric"), "us": show(value, "temperature_rise", "us")}
    if _units(key) and key.kind in ("length", "head", "temperature", "velocity", "percent"):
        return {"metric": show(value, key.kind, "metric"), "us": show(value, key.kind, "us")}
    return None if _units(key) else dict.fromkeys(("metric", "us"), f"{value:g}")
