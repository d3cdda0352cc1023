"""What the engine tries: each line of the catalog, in each arrangement, at the speed that the site gives it."""

import dataclasses
import itertools

import numpy as np

from ...catalog.store.arrays import CatalogArrays
from ...core.arrays import Bools, Columns, Floats, Ints
from ...project.project import Project

SAME_SPEED = 0.05


@dataclasses.dataclass(frozen=True)
class Candidates(Columns):
    stock: CatalogArrays
    line: Ints
    parallel: Ints
    series: Ints
    rated_ratio: Floats
    """Full speed at the site, as a share of the published speed."""

    @classmethod
    def as_published(cls, stock: CatalogArrays, lines: Ints) -> "Candidates":
        """One pump of each line, at its own speed."""
        return cls(stock, lines, np.ones_like(lines), np.ones_like(lines), np.ones(len(lines)))

    def __len__(self) -> int:
        return len(self.line)

    @property
    def model(self) -> Ints:
        return self.stock.envelopes.model[self.line]

    @property
    def published_speed(self) -> Floats:
        return self.stock.envelopes.speed[self.line]

    @property
    def published_frequency(self) -> Floats:
        return self.stock.envelopes.frequency[self.line]

    @property
    def frequency(self) -> Floats:
        """The mains frequency that gives the full speed."""
        return np.round(self.published_frequency * self.rated_ratio)

    @property
    def max_stages(self) -> Floats:
        return self.stock.envelopes.max_stages[self.line]

    @property
    def stages_per_curve(self) -> Floats:
        return np.fmax(self.stock.envelopes.stages[self.line], 1.0)

    @property
    def modelled(self) -> Bools:
        return self.stock.modelled[self.model]

    @property
    def has_motor(self) -> Bools:
        """Whether the pump comes with its motor, known or not."""
        return ~np.isnan(self.attribute("motor")) | self.is_type("close coupled", "submersible")

    def attribute(self, name: str) -> Floats:
        return self.stock.attributes[name][self.model]

    def is_type(self, *types: str) -> Bools:
        return self.stock.type.among(types, self.model)

    def diameters(self, min_trim_ratio: float) -> tuple[Floats, Floats]:
        """The smallest and largest impeller allowed."""
        trims, floor = self.stock.trims, self.stock.envelopes.trim_floor[self.line]
        largest = trims.diameter[trims.curve_sets.largest[self.line]]
        smallest = trims.diameter[trims.curve_sets.smallest[self.line]] * np.where(
            np.isnan(floor), min_trim_ratio, floor
        )
        return np.minimum(np.maximum(smallest, np.nan_to_num(self.attribute("min_diameter"))), largest), largest


def list_candidates(stock: CatalogArrays, lines: Ints, project: Project) -> Candidates:
    """Every arrangement that the project allows of every line."""
    ratio = _mains_ratio(stock, lines, project.site.frequency)
    counts = [range(least, most + 1) for least, most in (project.pumps.parallel, project.pumps.series)]
    parallel, series = np.array(sorted(itertools.product(*counts), key=lambda pair: pair[0] * pair[1])).T
    copies, count = len(parallel), len(lines)
    return Candidates(
        stock, np.tile(lines, copies), parallel.repeat(count), series.repeat(count), np.tile(ratio, copies)
    )


def lines_for_site(stock: CatalogArrays, lines: Ints, frequency: float | None) -> Ints:
    """Without the lines for the other mains whose model has a curve of its own at about the rescaled speed."""
    if frequency is None:
        return lines
    envelopes, ratio = stock.envelopes, _mains_ratio(stock, lines, frequency)
    model, speed, stages = (
        envelopes.model[lines],
        envelopes.speed[lines] * ratio,
        np.nan_to_num(envelopes.stages[lines]),
    )
    first, last = np.searchsorted(envelopes.model, model), np.searchsorted(envelopes.model, model, side="right") - 1
    has_own = np.zeros(len(lines), dtype=bool)
    for offset in range((last - first).max(initial=0) + 1):
        other = np.minimum(first + offset, last)
        alike = (np.abs(envelopes.speed[other] / speed - 1) < SAME_SPEED) & (
            np.nan_to_num(envelopes.stages[other]) == stages
        )
        has_own |= alike & (envelopes.frequency[other] == frequency)
    return np.asarray(lines[(ratio == 1) | ~has_own])


def _mains_ratio(stock: CatalogArrays, lines: Ints, frequency: float | None) -> Floats:
    return np.nan_to_num((frequency or np.nan) / stock.envelopes.frequency[lines], nan=1.0)
