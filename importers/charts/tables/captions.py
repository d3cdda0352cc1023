"""The captions of a matrix, which tell whether the figures along its top are flows or heads."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.names import plain
from ...languages import words as pattern
from ...tables.headers.mentions import quantities
from ...tables.layouts.unit_rows import ratio

OTHER = {"flow": "head", "head": "flow"}
_VOTES = {"labels": 4.0, "corner": 2.0, "over": 1.5, "under": -2.0, "beside": -3.0}
"""How strongly a text that names only flow, or only head, says so of the top row. Those below it speak of the body."""
_ZERO_VOTE = 1.5  # for flows, if the top row starts at zero
_STAGES_VOTE = 1.5  # for flows, if the rows below are multiples of each other, as heads of multistage pumps are
_STAGE_STEP, _STAGED_FIGURES = 0.1, 10  # by chance, only rows that differ less or are shorter are in proportion
_ORDER_VOTE = 1.0  # for whichever of two titles is nearer
SURE_VOTES = 1.5  # one title, or one sign in the figures, with nothing against it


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
        pairs = itertools.pairwise(body)
        staged = [abs(ratio(*pair) - 1) > _STAGE_STEP and np.isfinite(pair).sum() >= _STAGED_FIGURES for pair in pairs]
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
