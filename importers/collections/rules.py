"""A collection's [[model]] tables, which give models what their files lack and leave out what those got wrong."""

import dataclasses
import fnmatch
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...catalog.pump_types import pump_type
from ...catalog.records import ATTRIBUTES, Finding, Model, Quantity, Records
from ...core.arrays import Bools
from ...core.errors import InputError, suggest
from ...core.names import fold
from ...core.quantities import parse
from ..rows import VALUES
from .entries import Entry

WHOLE = "model"
PARTS = (WHOLE, "speed", *VALUES)
"""What `leave_out` may name."""
KEYS = ("names", "leave_out", "at_speed", "reason", "type", "material", *ATTRIBUTES)


@dataclasses.dataclass(frozen=True)
class ModelRule:
    """For the models that match one of `names`. `at_speed` narrows `leave_out` to the curves of one speed."""

    place: str
    names: tuple[str, ...]
    texts: Mapping[str, Any]
    attributes: Mapping[str, float]
    leave_out: tuple[str, ...]
    at_speed: float | None
    reason: str


def read_rule(entry: Entry) -> ModelRule:
    entry.only(KEYS)
    names, leave_out = entry.texts("names"), entry.texts("leave_out")
    if not names:
        raise entry.error("names", 'this is missing. Give the models, as in names = ["CP 620", "CP 7*"].')
    for part in leave_out:
        if part not in PARTS:
            raise entry.error("leave_out", f'"{part}" cannot be left out. Give one of {", ".join(PARTS)}.')
    speed = entry.table.get("at_speed")
    if speed is not None and not (leave_out and set(leave_out) <= VALUES.keys()):
        raise entry.error("at_speed", 'it goes with curves that are left out, as in leave_out = "power". Remove it.')
    texts = {key: tidy(entry.text(key)) for key, tidy in (("type", pump_type), ("material", str)) if entry.text(key)}
    return ModelRule(
        entry.place,
        names,
        texts,
        {
            name: each.read(entry.table[name], entry.at(name))
            for name, each in ATTRIBUTES.items()
            if name in entry.table
        },
        leave_out,
        None if speed is None else parse(speed, "speed", entry.at("at_speed")),
        entry.text("reason", "Say why the data is left out." if leave_out else ""),
    )


def apply_rules(records: Records, rules: Sequence[ModelRule]) -> tuple[Records, list[Finding]]:
    """The records after each rule in turn, with a finding for all that is left out and each name that fits none."""
    models, points, findings = list(records.models), records.points, []
    kept_models, kept_points = np.ones(len(models), dtype=bool), np.ones(len(points), dtype=bool)
    no_speed = np.zeros(len(points), dtype=bool)
    for rule in rules:
        matches = {name: _matching(records.models, name) for name in rule.names}
        findings += [_unmatched(rule, name, records.models) for name, found in matches.items() if not found]
        for at in sorted(set().union(*matches.values())):
            models[at] = dataclasses.replace(models[at], attributes={**models[at].attributes, **rule.attributes})
            models[at] = dataclasses.replace(models[at], **rule.texts)
            for part in rule.leave_out if kept_models[at] else ():
                rows = _points_of(records, at, part, rule)
                if rule.at_speed and not np.isclose(points.speed[points.model == at], rule.at_speed).any():
                    problem = f"{rule.place}: {models[at].model} has no curve at {rule.at_speed:g} rpm."
                    findings.append(Finding("", "warning", "rule-unused", problem))
                    continue
                if part == WHOLE:
                    kept_models[at] = False
                elif part == "speed":
                    no_speed |= rows
                    notes = tuple(note._replace(speed=None) for note in models[at].notes)
                    models[at] = dataclasses.replace(models[at], notes=notes)
                else:
                    kept_points &= ~rows
                said = f"The {_words(part, rule)} is left out. {rule.reason}"
                findings.append(Finding(models[at].model, "warning", "left-out", said))
    points = dataclasses.replace(points, speed=np.where(no_speed, np.nan, points.speed)).take(kept_points)
    return Records(tuple(models), points.by_curve()[0]).only(kept_models), findings


def _matching(models: Sequence[Model], pattern: str) -> list[int]:
    """As on the command line, in any case and with or without the manufacturer. Only * and ? are special."""
    wanted = fold(pattern).replace("[", "[[]")
    return [
        at
        for at, model in enumerate(models)
        if fnmatch.fnmatchcase(fold(model.model), wanted) or fnmatch.fnmatchcase(fold(model.name), wanted)
    ]


def _unmatched(rule: ModelRule, name: str, models: Sequence[Model]) -> Finding:
    hint = suggest(name, [model.model for model in models])
    return Finding("", "warning", "rule-unused", f'{rule.place}: no model is called "{name}".{hint}')


def _points_of(records: Records, model: int, part: str, rule: ModelRule) -> Bools:
    points = records.points
    rows: Bools = points.model == model
    if part == "speed":
        rows &= ~np.isnan(points.speed)
        if len(np.unique(points.speed[rows])) > 1:
            problem = f"{records.models[model].model} has several speeds, which alone tell its curves apart."
            raise InputError(rule.place, f'{problem} Instead, give leave_out = "head" with the wrong at_speed.')
    elif part != WHOLE:
        # The other curves of a speed are of no use without its heads.
        rows &= (points.quantity == VALUES[part]) | (VALUES[part] == Quantity.HEAD)
    return rows if rule.at_speed is None else rows & np.isclose(points.speed, rule.at_speed)


def _words(part: str, rule: ModelRule) -> str:
    return part.replace("_", " ").replace("npshr", "NPSHr") + (f" at {rule.at_speed:g} rpm" if rule.at_speed else "")
