"""The errors that a user can cause and cure."""

import difflib
from collections.abc import Iterable

from .names import is_slip


class PumpselError(Exception):
    """Base of every error that pumpsel raises on purpose. Its text names the place and the cure.

    >>> import pumpsel
    >>> issubclass(pumpsel.InputError, pumpsel.PumpselError)
    True
    """


class InputError(PumpselError):
    """A file, key or argument that cannot be used as it stands.

    `place` names it ("pumps.csv, row 4" or "duty.flow"), and `problem` says what is wrong and what to do.

    >>> import pumpsel
    >>> try:
    ...     pumpsel.Project.from_dict({"duty": {"flow": "fast", "head": "60 m"}})
    ... except pumpsel.InputError as error:
    ...     print(error.place)
    duty.flow
    """

    def __init__(self, place: str, problem: str) -> None:
        super().__init__(place, problem)
        self.place = place
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.place}: {self.problem}"


class CatalogError(PumpselError):
    """A catalog file that cannot be opened or written. The file is left as it was.

    >>> import pumpsel
    >>> try:
    ...     pumpsel.Catalog("examples/chart.pdf").models()
    ... except pumpsel.CatalogError as error:
    ...     print("is not a pumpsel catalog" in str(error))
    True
    """


def suggest(word: str, known: Iterable[str]) -> str:
    """' Did you mean "x"?' for the nearest of the user's own names, such as sheets, or '' when none is near.

    >>> suggest("sout", ["North", "South"])
    ' Did you mean "South"?'
    """
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold()[:200], by_folded, n=1)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def suggest_term(word: str, known: Iterable[str], prefix: str = "") -> str:
    """A suggestion for a mistyped key or term of the trade. A word that is merely alike would be wrong advice.

    >>> suggest_term("Altitud", ["altitude", "ambient"]), suggest_term("kv", ["k"])
    (' Did you mean "altitude"?', '')
    """
    slips = [f'"{prefix}{term}"' for term in known if is_slip(word[:200], term)]
    return f" Did you mean {' or '.join(slips)}?" if slips else ""
