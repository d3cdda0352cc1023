"""The words that the importers know, from one file for each language in `data/vocabulary`.

`en.toml` has every list and says what it is for. A list here is that of all languages together, since a file to be
imported does not say which it is in.
"""

import functools
import tomllib

from ..core.files import DATA


@functools.cache
def word_lists(section: str) -> dict[str, list[str]]:
    """The lists of one section by name, in the order of `en.toml`."""
    english, *others = (language.get(section, {}) for language in _languages())
    return {
        name: list(dict.fromkeys(word for lists in (english, *others) for word in lists.get(name, ())))
        for name in english
    }


@functools.cache
def word_set(name: str) -> frozenset[str]:
    """The plain words of one list.

    >>> {"all", "todos"} <= word_set("every")
    True
    """
    return frozenset(word_lists("lists")[name])


def words(name: str, section: str = "patterns") -> str:
    """A regular expression that matches any entry of one list, and captures nothing.

    >>> words("at")
    '(?:at|bei|bij)'
    """
    return f"(?:{'|'.join(word_lists(section)[name])})"


@functools.cache
def _languages() -> list[dict[str, dict[str, list[str]]]]:
    files = sorted((DATA / "vocabulary").glob("*.toml"), key=lambda file: (file.stem != "en", file.stem))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
