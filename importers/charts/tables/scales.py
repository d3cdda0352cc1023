"""What the figures along the top of a matrix are, flows or heads, and the units of those and of the rows below."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words as pattern
from ...tables.raw.unit_converter import depends_on_density, factor_to_si
from .pumps import Series
from .text import last_digit, mentions, units_in

OTHER = {"flow": "head", "head": "flow"}
_USUAL = {"flow": ("m3/h", "L/min", "L/s", "L/h", "gpm", "igpm"), "head": ("m", "ft", "psi")}
_AGREE = 0.035  # makers convert with round factors, such as 10 m to the bar
_ROUND_FACTOR = 0.005  # and print three digits only
_VOTES = {"labels": 4.0, "corner": 2.0, "over": 1.5, "under": -2.0, "beside": -3.0}
"""How strongly a text that names only flow, or only head, says so of the top row. Those below it speak of the body."""
_ZERO_VOTE = 1.5  # for flows, if the top row starts at zero
_STAGES_VOTE = 1.5  # for flows, if the rows below are multiples of each other, as heads of multistage pumps are
_ORDER_VOTE = 1.0  # for whichever of two titles is nearer
SURE_VOTES = 1.5


@dataclasses.dataclass
class Captions:
    """The texts about a matrix, by where they stand. `labels` has the one beside each of its top rows."""

    labels: list[str]
    corner: list[str]
    over: list[str]
    under: list[str]
    beside: list[str]

    @property
    def texts(self) -> list[str]:
        return [text for texts in vars(self).values() for text in texts]

    def flow_votes(self, top: Floats, body: Sequence[Floats]) -> float:
        """Above zero if the top row gives flows, and below if it gives heads."""
        staged = [abs(ratio(*pair) - 1) > 0.1 and np.isfinite(pair).sum() > 9 for pair in itertools.pairwise(body)]
        votes = _ZERO_VOTE * (np.nanmin(top) == 0) + _STAGES_VOTE * (sum(staged) > max(1, len(staged) / 2))
        for place, weight in _VOTES.items():
            named = [name for text in getattr(self, place) for name in quantities(text)]
            votes += weight * (("flow" in named) - ("head" in named))
        lines = [named for text in self.over if (named := quantities(text))]
        if len({name for named in lines for name in named}) == 2:  # "GPM at feet of head", or a title over a title
            stated = re.search(rf"\s{pattern('at')}\s|@", plain(" ".join(self.over)))
            weight = 2 * _ORDER_VOTE if stated else _ORDER_VOTE * (len(set(lines[-1])) == 1)
            votes += weight if lines[-1][-1] == "flow" else -weight
        return float(votes)


def quantities(text: str) -> list[str]:
    """Flow and head as a text names them. A depth to water is a head."""
    named = [each.name or "" for each in mentions(text) if each.name in OTHER]
    return named or ["head"] * bool(re.search(pattern("lift"), plain(text)))


def ratio(one: Floats, other: Floats) -> float:
    """The factor from one row to another, if they are in proportion but for rounding and a few slips; else NaN."""
    both = (one > 0) & (other > 0)
    if both.sum() < 2:
        return np.nan
    factor = float(np.median((other / one)[both & (one >= np.median(one[both]))]))
    return factor if (~_differs(one, other, factor))[both].mean() >= 0.7 else np.nan


def _differs(one: Floats, other: Floats, factor: float) -> Bools:
    return np.asarray(
        np.abs(one * factor - other) > _AGREE * other + 0.6 * (last_digit(other) + factor * last_digit(one))
    )


def one_series(name: str, rows: Sequence[Floats], labels: Sequence[str], pool: Sequence[Unit]) -> Series | None:
    """One quantity in rows of several units, whose proportions find or check each other's. None if that is in doubt.

    `pool` has the units that are named about the table. The row that the others were converted from is returned.
    """
    stated = [units_in([label], name)[-1:] for label in labels]
    known = list(
        dict.fromkeys([*(u for own in stated for u in own), *pool, *filter(None, map(find_unit, _USUAL[name]))])
    )
    size = {unit: factor_to_si(name, unit) for unit in known}
    factors, scores = [ratio(rows[0], row) for row in rows], dict[tuple[Unit, ...], float]()
    for first in known:
        units = tuple(min(known, key=lambda unit: abs(np.log(size[first] / size[unit] / f))) for f in factors)
        units = (first, *units[1:])
        off = np.max([abs(size[first] / size[unit] / f - 1) for unit, f in zip(units, factors, strict=True)])
        agree = [_is_same(own[0], unit, name, len(rows)) for own, unit in zip(stated, units, strict=True) if own]
        if off < 2 * _AGREE and (all(agree) or sum(agree) > 1):
            scores[units] = (
                2 * sum(agree) + sum(unit in pool for unit in units) + 0.5 * (len(rows) > 1 and off < _AGREE / 2)
            )
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    rivals = [
        units for units in ranked if scores[units] == scores[ranked[0]] and not _is_same(units[0], ranked[0][0], name)
    ]
    if not ranked or not scores[ranked[0]] or rivals:
        return None
    sizes = [size[unit] for unit in ranked[0]]

    def misfit(at: int) -> tuple[bool, float, float]:
        """The original is the coarsest row that gives all others back."""
        off = [
            np.abs(rows[at] * sizes[at] / size - row) > 0.55 * last_digit(row) + _ROUND_FACTOR * row
            for row, size in zip(rows, sizes, strict=True)
        ]
        return depends_on_density(ranked[0][at]), int(np.sum(off)), -last_digit(rows[at]) * sizes[at]

    best = min(range(len(rows)), key=misfit)
    against = sum(_differs(rows[best], row, ratio(rows[best], row)).astype(int) for row in rows)
    values = np.where(against >= max(len(rows) - 1, 1), np.nan, rows[best])
    for row, own in zip(rows[::-1], sizes[::-1], strict=True):
        values = np.where(np.isnan(rows[best]) & np.isfinite(row), row * own / sizes[best], values)
    return Series(values, ranked[0][best])


def _is_same(stated: Unit, found: Unit, name: str, rows: int = 1) -> bool:
    """A second row shows which gallon a bare "gpm" means."""
    gallons = rows > 1 and stated.symbol == "gpm" and found is find_unit("igpm")
    return gallons or abs(factor_to_si(name, stated) / factor_to_si(name, found) - 1) < _AGREE
