"""Sentences that keep their figures, so that a report can write them in other units or another language."""

import functools
import string
from collections.abc import Mapping
from typing import Any, Self

from .display import KINDS, Units, show


class Text(str):
    """A str, in English and metric units, that remembers its template and SI values.

    A format spec that names a kind of `display.KINDS` shows the value with its unit. Templates are literals, since
    they are the keys of translations. A user's own words go in as values.

    >>> sentence = Text("Raise the level by {lift:head}.", lift=1.2)
    >>> sentence, render(sentence, "us")
    ('Raise the level by 1.20 m.', 'Raise the level by 3.94 ft.')
    """

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        text = super().__new__(cls, _fill(template, values, "metric", {}) if "{" in template else template)
        text.template, text.values = template, values
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), dict(self.values)


def sentences(*parts: str | None, between: str = " ") -> Text:
    """Several sentences as one, leaving out the empty ones."""
    values = {f"s{number}": part for number, part in enumerate(parts) if part}
    return Text(between.join([f"{{{name}}}" for name in values]), **values)


def render(text: str, units: Units = "metric", translations: Mapping[str, str] | None = None) -> str:
    """A Text in the given units, through `translations` from English templates. A plain str stays as it is."""
    return _fill(text.template, text.values, units, translations or {}) if isinstance(text, Text) else text


@functools.lru_cache(maxsize=2048)
def _parsed(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(string.Formatter().parse(template))


def _fill(template: str, values: Mapping[str, Any], units: Units, translations: Mapping[str, str]) -> str:
    parts = []
    for literal, name, spec, _ in _parsed(translations.get(template, template)):
        parts.append(literal)
        if name is None:
            continue
        value = values[name]
        if spec in KINDS:
            parts.append(show(value, spec, units))
        elif (translations or units != "metric") and isinstance(value, Text):
            parts.append(render(value, units, translations))
        else:
            parts.append(format(value, spec or ""))
    return "".join(parts)
