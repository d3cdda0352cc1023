"""Names as they are compared. Each function sets aside more than the one before it."""

import re
import unicodedata


def fold(name: str) -> str:
    """Without regard to case, spacing or the way accents are encoded. Catalogs store this as a model's key.

    >>> fold(" CP  600m ")
    'cp 600m'
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def plain(text: str) -> str:
    """In lower case, without accents or invisible characters.

    >>> plain("Förderhöhe Ø m³")
    'forderhohe ø m3'
    """
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if unicodedata.category(letter) not in ("Mn", "Cf"))


def letters(name: str) -> str:
    """The plain letters and digits alone, for looking a word up in a list of known ones.

    >>> letters("Água-do-Mar")
    'aguadomar'
    """
    return re.sub(r"[\W_]", "", plain(name))
