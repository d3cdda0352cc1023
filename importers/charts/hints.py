"""What `--set` supplies where a chart cannot be read, checked before any page is opened."""

import dataclasses
import re
from collections.abc import Mapping
from typing import NamedTuple

from ...core.errors import InputError
from ...core.units import Unit
from ..settings import Settings, unknown_unit
from ..tables.headers.numbers import read_cell
from ..tables.headers.spellings import unit_of
from ..tables.headers.vocabulary import DIMENSIONS

AXES = ("flow", "head", "efficiency", "power", "npshr")
_LISTS = {"diameters": "diameter", "speeds": "speed", "models": "model"}


class Span(NamedTuple):
    """The values at a frame's left and right edges, or at its bottom and top."""

    low: float
    high: float
    unit: Unit | None
    logarithmic: bool


@dataclasses.dataclass(frozen=True)
class Hints:
    """`spans` are in the order in which they were given. `labels` name the head curves from top to bottom."""

    settings: Settings
    spans: Mapping[str, Span]
    labels: Mapping[str, tuple[str, ...]]

    @classmethod
    def of(cls, settings: Settings) -> "Hints":
        names = [key.removesuffix("_axis") for key in settings.values if key.endswith("_axis")]
        spans = {name: _span(name, settings) for name in names}
        labels = {name: _list(key, name, settings.get(key)) for key, name in _LISTS.items() if settings.get(key)}
        for name in ("speed", "diameter"):
            if settings.get(name) and read_cell(settings.get(name), ".")[0] <= 0:
                raise InputError(f"--set {name}", "it must be above zero. Correct it.")
        if len({len(texts) for texts in labels.values()}) > 1:
            raise InputError("--set", "diameters, speeds and models differ in length. Give one entry for each curve.")
        return cls(settings, spans, labels)

    def unit(self, name: str) -> Unit | None:
        if name == "efficiency" or name not in AXES:
            return None
        return self.settings.unit(f"{name}_unit")


def _span(name: str, settings: Settings) -> Span:
    place, text = f"--set {name}_axis", settings.get(f"{name}_axis")
    example = "0..80 m3/h" if name == "flow" else {"efficiency": "0..100 %", "power": "0..30 kW"}.get(name, "20..60 m")
    wrong = InputError(place, f'"{text}" is no range. Give the values at the frame\'s two edges, as in "{example}".')
    match = re.fullmatch(r"(.+?) ?(?:\.\.+|:| to |(?<=\d) ?[-–]) ?(.+?)( log)?", text)
    if not match:
        raise wrong
    try:
        (low, first), (high, spelling) = (read_cell(part.strip(), settings.mark) for part in (match[1], match[2]))
    except ValueError:
        raise wrong from None
    if not low < high < 1e9 or (match[3] and low <= 0) or first not in ("", spelling):
        raise wrong
    unit = unit_of(spelling or "%" * (name == "efficiency"), *DIMENSIONS[name])
    if spelling and not unit:
        raise InputError(place, unknown_unit(spelling, name))
    return Span(low, high, unit, bool(match[3]))


def _list(key: str, name: str, text: str) -> tuple[str, ...]:
    """The entries of a list. A unit after the last one holds for all."""
    texts = [part.strip() for part in text.split(";" if ";" in text else ",")]
    if not all(texts):
        raise InputError(f"--set {key}", "an entry is empty. Give one for each head curve, from top to bottom.")
    if name == "model":
        return tuple(texts)
    try:
        figures = [read_cell(part, ".") for part in texts]
    except ValueError as error:
        raise InputError(f"--set {key}", f'"{error}" is not a number. Write a list such as 260,240,220.') from None
    for number, spelling in figures:
        if spelling and not unit_of(spelling, *DIMENSIONS[name]):
            raise InputError(f"--set {key}", unknown_unit(spelling, name))
        if number <= 0:
            raise InputError(f"--set {key}", f"{number:g} is not above zero. Correct it.")
    numbers = [number for number, _ in figures]
    if len({spelling for _, spelling in figures} - {""}) < 2 and numbers != sorted(numbers, reverse=True):
        raise InputError(f"--set {key}", "the list does not fall. Give it from the top curve to the bottom one.")
    return tuple(f"{number:g} {spelling or figures[-1][1]}".strip() for number, spelling in figures)
