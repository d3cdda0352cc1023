"""The bounds of what each curve set can do, by which SQL leaves most of a catalog unread."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Columns, Floats, Ints, run_starts
from ..mains import frequency_of
from ..records import Model, attribute_of
from .fit import Fits
from .trims import trims_of

MAX_BOWLS = 40
"""The stages offered for a vertical turbine whose maker gives no `max_stages`."""


class Envelopes(Columns):
    """The bounds of each curve set, over all its published trims. Heads are as they were published."""

    model: Ints
    speed: Floats
    stages: Floats
    frequency: Floats
    max_stages: Floats
    """How many times the curves may be stacked; 1 where they are for the whole pump."""
    trim_floor: Floats
    """How far the smallest trim may be scaled down; NaN where the project's `min_trim_ratio` decides."""
    flow_min: Floats
    flow_max: Floats
    head_min: Floats
    head_max: Floats
    bep_min: Floats
    """NaN unless every trim has a best-efficiency point."""
    bep_max: Floats


def envelopes(models: Sequence[Model], fits: Fits) -> Envelopes:
    """The envelope of each curve set of these models."""
    trims = trims_of(fits)
    sets, head = trims.curve_sets, trims.curves.head
    stackable = np.array([m.attributes.get("max_stages", MAX_BOWLS) if m.per_stage else 1 for m in models], dtype=float)
    frequency, min_diameter = attribute_of(models, "frequency"), attribute_of(models, "min_diameter")
    diameter = trims.diameter[sets.largest]
    scalable = (sets.smallest == sets.largest) & ~np.isnan(diameter)
    # A model that states one frequency may still list speeds of both.
    stated, shown = frequency[sets.model], frequency_of(sets.speed)
    several_speeds = np.bincount(sets.model, run_starts(sets.model, sets.speed))[sets.model] > 1

    def over_trims(extreme: np.ufunc, values: Floats) -> Floats:
        return extreme.reduceat(values, sets.smallest)

    return Envelopes(
        model=sets.model,
        speed=sets.speed,
        stages=sets.stages,
        frequency=np.where(np.isnan(stated) | (several_speeds & ~np.isnan(shown)), shown, stated),
        max_stages=np.where(np.isnan(sets.stages), stackable[sets.model], 1.0),
        trim_floor=np.where(scalable, np.minimum(min_diameter[sets.model] / diameter, 1.0), 1.0),
        flow_min=over_trims(np.minimum, head.low),
        flow_max=over_trims(np.maximum, head.high),
        head_min=over_trims(np.minimum, trims.min_head),
        head_max=over_trims(np.maximum, trims.max_head),
        bep_min=over_trims(np.minimum, trims.bep),
        bep_max=over_trims(np.maximum, trims.bep),
    )
