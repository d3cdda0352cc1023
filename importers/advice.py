"""The settings that messages advise, written so that they work when they are copied."""

import re
from collections.abc import Sequence

from ..core.errors import InputError

_UNTYPABLE = re.compile(r'["=$`\\!]')


def typable(header: str) -> str:
    """A header without the marks that a shell would act on, and without the = that would end the key."""
    return " ".join(_UNTYPABLE.sub(" ", header).split())


def set_column(header: str, value: str) -> str:
    """The setting that says what a column is.

    >>> set_column("P at n=2900", "power")
    '--set "column.P at n 2900=power"'
    """
    return f'--set "column.{typable(header)}={value}"'


class MissingFactError(InputError):
    """A file lacks what the setting `key` gives. Reading can go on with `example`, to find what else it lacks."""

    def __init__(self, place: str, problem: str, key: str, example: str) -> None:
        super().__init__(place, problem)
        self.key, self.example = key, example


def ask_for_all(missing: Sequence[MissingFactError]) -> InputError:
    """The first error, with the settings that all of them need."""
    first, *others = missing
    if not others:
        return InputError(first.place, first.problem)
    settings = " ".join(f"--set {each.key}={each.example}" for each in missing)
    return InputError(
        first.place, f"{first.problem} Other facts are missing too. Give all, with their true values: {settings}"
    )
