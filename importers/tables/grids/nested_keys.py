"""Tells the curves of a nested document apart by the keys that they stand under: models, trims or speeds."""

import collections
import re

from ....core.names import plain
from ...advice import set_column
from ...languages import words
from ...rows import CONTOUR, KEYS
from ..headers.headers import read_header, words_of
from ..headers.labels import look_like_trims, read_label
from .document_keys import KEYED, UNNAMED, DocumentKeys, Record

_NO_CURVE = re.compile(rf"({words('no_curve')}\w{{0,3}}|{words('no_pump')})[\W_]*(curves?|lines?|points?)?")
_CONTOURS = re.compile(words("contours"))
_BARE_NUMBER = re.compile(r"\d{1,9}([.,]\d{1,9})?")
_NO_QUANTITY_OF_A_CATALOG = ("npsha", "current", "voltage", "torque", "hydraulic_power", "power_factor")
_MAINS = {50.0, 60.0}


def pump_curves(groups: dict[str, list[Record]], has_heads: bool, keys: DocumentKeys) -> dict[str, list[Record]]:
    """Less the groups that are no curves of a pump. `has_heads` says that their object has a list of heads itself."""
    has_heads |= any(key != UNNAMED and keys.name(key) == "head" for group in groups.values() for key in group[0])
    kept = {}
    for key, group in groups.items():
        label = read_label(key)
        is_other = _NO_CURVE.fullmatch(plain(key).replace("_", " ")) and not keys.is_set(key)
        if is_other or (UNNAMED in group[0] and keys.name(key) in _NO_QUANTITY_OF_A_CATALOG and len(key) > 2):
            keys.log.note(keys.file, f'"{key}" is no curve that a catalog keeps, and is left out.')
        elif UNNAMED in group[0] and has_heads and not (label.facts or label.number or _CONTOURS.search(plain(key))):
            message = f'"{key}" is left out: it names no quantity. To name it, give {set_column(key, "NAME")}.'
            keys.log.warn(keys.file, "unknown-dataset", message)
        else:
            kept[key] = group
    return kept


def by_key(groups: dict[str, list[Record]], parent: str, keys: DocumentKeys) -> list[Record]:
    """The records of all groups, each with what its key says. `parent` is the key above them all."""
    names = {key: keys.names(set().union(*group) - {KEYED}) for key, group in groups.items()}
    kinds = {key: "head" if "head" in found else frozenset(found) for key, found in names.items()}
    alike = collections.Counter(kinds.values())
    numbered = _meaning_of_numbers([key for key in groups if "model" not in names[key]], parent, keys)
    records: list[Record] = []
    for key, group in groups.items():
        label = read_label(key)
        if numbered == CONTOUR or (label.facts.keys() == {CONTOUR} and _CONTOURS.search(plain(parent))):
            records += [_on_contour(record, key, keys) for record in group]
        elif numbered and "model" not in names[key]:
            records += group if numbered in names[key] else [record | {numbered: key} for record in group]
        elif label.facts and not (label.words or label.number or CONTOUR in label.facts):
            said = {name: fact for name, fact in label.facts.items() if name not in names[key]}
            records += [record | said for record in group]
        elif alike[kinds[key]] > 1 and "model" not in names[key]:
            records += [record | {KEYED: f"{key} {record.get(KEYED, '')}".strip()} for record in group]
        else:
            records += group
    return records


def _meaning_of_numbers(labels: list[str], parent: str, keys: DocumentKeys) -> str | None:
    """What keys that are bare numbers stand for: what the key above them says, or else trims if they could be."""
    if not labels or not all(map(_BARE_NUMBER.fullmatch, labels)):
        return None
    if _CONTOURS.search(plain(parent)):
        return CONTOUR
    said = {read_header(word, misspellings=False).name for word in words_of(parent) if len(word) > 1}
    if len(named := said & {*KEYS, "frequency", "voltage"}) == 1:
        return named.pop()
    at_mains = {float(label.replace(",", ".")) for label in labels} <= _MAINS
    if at_mains or not look_like_trims(labels) or (len(labels) == 1 and not parent):
        return None
    keys.log.note(keys.file, "Bare numbers in keys are read as impeller diameters.")
    return "diameter"


def _on_contour(record: Record, level: str, keys: DocumentKeys) -> Record:
    """A contour's values are heads, though the key above it names the efficiency."""
    return {"head" if keys.name(key) == "efficiency" else key: cell for key, cell in record.items()} | {
        "efficiency": level
    }
