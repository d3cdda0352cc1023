"""The typefaces of charts and PDFs.

They come with packages, so that output is the same on every machine. Installed fonts serve only for the characters
that those lack, as in a Chinese name.
"""

import contextlib
import functools
import logging
from pathlib import Path
from typing import NamedTuple

import font_source_sans_pro
import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FAMILIES = ("Source Sans Pro", "DejaVu Sans")
"""The second has the symbols and scripts that the first lacks."""

_OWN = Path(font_source_sans_pro.font_directory)
_SPARE = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_BUNDLED = (
    _OWN / "SourceSansPro-Regular.ttf",
    _OWN / "SourceSansPro-Bold.ttf",
    _SPARE / "DejaVuSans.ttf",
    _SPARE / "DejaVuSans-Bold.ttf",
)


class _Installed(NamedTuple):
    file: Path
    family: str
    characters: frozenset[int]


@functools.cache
def register() -> None:
    """Make the bundled typefaces known to matplotlib."""
    for file in _BUNDLED[:2]:
        font_manager.fontManager.addfont(file)
    # An installed font often has no bold, which matplotlib would complain of on standard error.
    logging.getLogger(font_manager.__name__).addFilter(lambda record: "font weight" not in str(record.msg))


def families(text: str) -> tuple[str, ...]:
    """The families to try for each character of the text, in order."""
    return (*FAMILIES, *(font.family for font in _fallbacks(text)))


def files(text: str) -> tuple[Path, ...]:
    """The files of `families`."""
    return (*_BUNDLED, *(font.file for font in _fallbacks(text)))


def _fallbacks(text: str) -> tuple[_Installed, ...]:
    if text.isascii():
        return ()
    return _covering(frozenset(ord(letter) for letter in set(text) if letter.isprintable()) - _bundled_characters())


@functools.lru_cache(maxsize=256)
def _covering(lacking: frozenset[int]) -> tuple[_Installed, ...]:
    """The font that has most of these characters, and so on for those that it leaves."""
    best = max(_installed() if lacking else (), key=lambda font: len(font.characters & lacking), default=None)
    if best is None or not best.characters & lacking:
        return ()
    font_manager.fontManager.addfont(best.file)
    return (best, *_covering(lacking - best.characters))


@functools.cache
def _bundled_characters() -> frozenset[int]:
    return frozenset(code for file in _BUNDLED[::2] for code in font_manager.get_font(file).get_charmap())


@functools.cache
def _installed() -> list[_Installed]:
    """The machine's outline fonts, the upright and regular ones first, with the characters that each would add."""
    found = []
    for file in sorted(font_manager.findSystemFonts()):
        with contextlib.suppress(OSError, RuntimeError):  # a damaged font, or one of bitmaps
            font = FT2Font(file)
            entry = font_manager.ttfFontProperty(font)
            if "lastresort" not in entry.name.replace(" ", "").lower():  # it has a placeholder for every character
                added = frozenset(font.get_charmap()) - _bundled_characters()
                found.append((entry.style != "normal", entry.weight != 400, _Installed(Path(file), entry.name, added)))
    return [font for *_, font in sorted(found, key=lambda each: each[:2])]
