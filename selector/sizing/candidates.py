"""What the engine tries: each curve set of the catalog, in each arrangement, at the speed that the site gives it."""

import functools
import itertools

import numpy as np

from ...catalog.store.arrays import CatalogArrays
from ...core.arrays import Bools, Columns, Floats, Ints
from ...project.project import Project

SAME_SPEED = 0.05
"""Speeds within this fraction differ only by the slip of their motors."""


class Candidates(Columns):
    """One row for each curve set and arrangement: so many pumps in `parallel` and in `series`."""

    catalog: CatalogArrays
    curve_set: Ints
    parallel: Ints
    series: Ints
    mains_ratio: Floats
    """The full speed on the site's mains over the published speed."""

    @classmethod
    def as_published(cls, catalog: CatalogArrays, curve_sets: Ints) -> "Candidates":
        """One pump of each curve set, at its own speed."""
        return cls(catalog, curve_sets, np.ones_like(curve_sets), np.ones_like(curve_sets), np.ones(len(curve_sets)))

    def __len__(self) -> int:
        return len(self.curve_set)

    @functools.cached_property
    def model(self) -> Ints:
        return self.catalog.envelopes.model[self.curve_set]

    @functools.cached_property
    def published_speed(self) -> Floats:
        return self.catalog.envelopes.speed[self.curve_set]

    @property
    def published_frequency(self) -> Floats:
        return self.catalog.envelopes.frequency[self.curve_set]

    @functools.cached_property
    def frequency(self) -> Floats:
        """The mains frequency that gives the full speed."""
        return np.round(self.published_frequency * self.mains_ratio)

    @property
    def max_stages(self) -> Floats:
        return self.catalog.envelopes.max_stages[self.curve_set]

    @property
    def stages_per_curve(self) -> Floats:
        return np.fmax(self.catalog.envelopes.stages[self.curve_set], 1.0)

    @property
    def modelled(self) -> Bools:
        return self.catalog.modelled[self.model]

    @functools.cached_property
    def has_motor(self) -> Bools:
        """Whether the pump comes with its motor, known or not."""
        return ~np.isnan(self.attribute("motor")) | self.is_type("close coupled", "circulator", "submersible")

    def attribute(self, name: str) -> Floats:
        return self.catalog.attributes[name][self.model]

    def is_type(self, *types: str) -> Bools:
        return self.catalog.type.among(types, self.model)

    def diameters(self, min_trim_ratio: float) -> tuple[Floats, Floats]:
        """The smallest and largest impeller allowed."""
        trims, floor = self.catalog.trims, self.catalog.envelopes.trim_floor[self.curve_set]
        floor = np.where(np.isnan(floor), min_trim_ratio, floor)
        largest = trims.diameter[trims.curve_sets.largest[self.curve_set]]
        smallest = trims.diameter[trims.curve_sets.smallest[self.curve_set]] * floor
        return np.minimum(np.maximum(smallest, np.nan_to_num(self.attribute("min_diameter"))), largest), largest


def list_candidates(catalog: CatalogArrays, curve_sets: Ints, project: Project) -> Candidates:
    """Lists each curve set in every arrangement that the project allows, the fewest pumps first."""
    mains_ratio = _mains_ratio(catalog, curve_sets, project.site.frequency)
    counts = [range(minimum, maximum + 1) for minimum, maximum in (project.pumps.parallel, project.pumps.series)]
    parallel, series = np.array(sorted(itertools.product(*counts), key=lambda pair: pair[0] * pair[1])).T
    copies, count = len(parallel), len(curve_sets)
    return Candidates(
        catalog, np.tile(curve_sets, copies), parallel.repeat(count), series.repeat(count), np.tile(mains_ratio, copies)
    )


def curve_sets_for_site(catalog: CatalogArrays, curve_sets: Ints, frequency: float | None) -> Ints:
    """Drops a curve set for the other mains where its model has one for the site's, at about the same speed."""
    if frequency is None:
        return curve_sets
    envelopes, mains_ratio = catalog.envelopes, _mains_ratio(catalog, curve_sets, frequency)
    model, speed = envelopes.model[curve_sets], envelopes.speed[curve_sets] * mains_ratio
    stages = np.nan_to_num(envelopes.stages[curve_sets])
    first, last = np.searchsorted(envelopes.model, model), np.searchsorted(envelopes.model, model, side="right") - 1
    has_own = np.zeros(len(curve_sets), dtype=bool)
    for offset in range((last - first).max(initial=0) + 1):
        other = np.minimum(first + offset, last)
        alike = np.abs(envelopes.speed[other] / speed - 1) < SAME_SPEED
        alike &= np.nan_to_num(envelopes.stages[other]) == stages
        has_own |= alike & (envelopes.frequency[other] == frequency)
    return np.asarray(curve_sets[(mains_ratio == 1) | ~has_own])


def _mains_ratio(catalog: CatalogArrays, curve_sets: Ints, frequency: float | None) -> Floats:
    return np.nan_to_num((frequency or np.nan) / catalog.envelopes.frequency[curve_sets], nan=1.0)
