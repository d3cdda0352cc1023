"""Finds every wrong value of a project at once, so that the form can mark them all."""

from collections.abc import Iterator

from ...core.errors import InputError
from ...project.document import Tables, tidy
from ...project.keys import LISTS, SECTIONS, dotted, is_key
from ...project.values import read_value


def wrong_values(project: Tables) -> list[InputError]:
    """List every value that is wrong by itself. Reading a project would stop at the first."""
    return list(_faults(tidy(project), "", ""))


def _faults(tables: Tables, section: str, place: str) -> Iterator[InputError]:
    for name, raw in tables.items():
        inner, here = dotted(section, name), dotted(place, name)
        if is_key(section, name, raw):
            try:
                read_value(SECTIONS[section][name], raw, here)
            except InputError as error:
                yield error
        elif inner in LISTS:
            for number, row in enumerate(raw, 1):
                yield from _faults(row, inner, f"{here}.{number}")
        else:
            yield from _faults(raw, inner, here)
