"""Names as they are compared. `fold`, `plain` and `letters` each set aside more than the one before."""

import re
import unicodedata


def fold(name: str) -> str:
    """A name without regard to case, spacing or the way accents are encoded. Catalogs store it as a model's key.

    >>> fold(" CP  600m ")
    'cp 600m'
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def plain(text: str) -> str:
    """The text in lower case, without accents or invisible characters.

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


def within_slips(one: str, other: str, slips: int) -> bool:
    """Whether so many letters dropped, added, changed or swapped turn one word into the other."""
    if abs(len(one) - len(other)) > slips:
        return False
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    if not one or not other or not slips:
        return max(len(one), len(other)) <= slips
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    rests += [(one[2:], other[2:])] if one[:2] == other[1::-1] else []
    return any(within_slips(left, right, slips - 1) for left, right in rests)


_LOOKALIKES = ({"npsha", "npshr"}, {"minimum", "maximum"})
_SHORTEST_SLIP = 3
"""In a shorter word, such as k or Kv, one letter is the whole meaning."""
_TWO_SLIPS_FROM = 8
"""A word of this many letters is still recognised with two of them wrong."""


def is_slip(typed: str, known: str) -> bool:
    """Whether a term is the known one mistyped or cut short, word for word, and not another term that looks like it.

    >>> [is_slip(*pair) for pair in (("flw", "flow"), ("temp", "temperature"), ("min_speed", "max_speed"))]
    [True, True, False]
    """
    if letters(typed) == letters(known):
        return True
    ours, theirs = (re.findall(r"[^\W\d_]+|\d+", plain(term)) for term in (typed, known))
    if ours[:1] in (["max"], ["min"]) and ours[-1] in ("rating", "limit", "allowed"):
        ours.pop()  # a bound says that already
    return len(ours) == len(theirs) and all(map(_is_same_word, ours, theirs))


def _is_same_word(typed: str, known: str) -> bool:
    shortest = min(len(typed), len(known))
    if typed == known or typed.isdigit() or shortest < _SHORTEST_SLIP or {typed, known} in _LOOKALIKES:
        return typed == known
    return known.startswith(typed) or within_slips(typed, known, 2 if shortest >= _TWO_SLIPS_FROM else 1)
