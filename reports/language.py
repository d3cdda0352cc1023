"""The languages of charts and datasheets."""

import dataclasses
import functools
import re
import tomllib
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

from ..core.display import Units, display_unit
from ..core.errors import InputError
from ..core.files import DATA
from ..core.text import Text, render
from .labels import STORED_WORDS

Language: TypeAlias = Literal["en", "es"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

_STORED: dict[str, Text] = {word: word for word in STORED_WORDS}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


@functools.cache
def translations(language: Language) -> Mapping[str, str]:
    """English templates, each with its translation."""
    if language == "en":
        return {}
    return tomllib.loads((DATA / "translations" / f"{language}.toml").read_text(encoding="utf-8"))


@dataclasses.dataclass(frozen=True)
class Locale:
    """A language and a system of units. Calling it renders a sentence, without the characters that XML bars.

    >>> from pumpsel.core.text import Text
    >>> Locale("us", "es")(Text("static head {head:head}", head=3.048))
    'altura estática 10.0 ft'
    """

    units: Units = "metric"
    language: Language = "en"

    def __post_init__(self) -> None:
        for place, value, choices in (("units", self.units, get_args(Units)), ("language", self.language, LANGUAGES)):
            if value not in choices:
                raise InputError(place, f'"{value}" is not offered. Use {" or ".join(choices)}.')

    def titled(self, title: str, kind: str) -> str:
        """The title of an axis, with the unit of this kind of figure."""
        return f"{self(title)} [{display_unit(kind, self.units).symbol}]"

    def __call__(self, text: str) -> str:
        text = text if self.language == "en" else _translatable(text)
        return str(_UNPRINTABLE.sub(" ", render(text, self.units, translations(self.language))))


def _translatable(value: Any, field: str = "") -> Any:
    """Makes `Text` of the catalog's own words inside a sentence."""
    if isinstance(value, Text):
        return Text(value.template, **{name: _translatable(each, name) for name, each in value.values.items()})
    return _STORED.get(value, value) if field in ("material", "severity", "code") else value
