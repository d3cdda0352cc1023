"""A model's performance on cold water, at any trim, speed and number of stages."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ..catalog.curves.trim_laws import LAWS
from ..catalog.store.search import CatalogSearch
from ..core.errors import InputError
from ..core.results import known
from ..core.units import TEST_WATER_DENSITY, ZERO_CELSIUS
from ..hydraulics.installation import Limits, Liquid
from .describing.estimates import estimates
from .describing.pumps import even_flows, identities, points_of
from .results import Curve, Pump, evaluation_of
from .sizing.candidates import Candidates
from .sizing.fit_to_duty import build_pumps
from .sizing.named_pump import Choice, first_choice, require_impeller
from .sizing.pumps import Pumps

TEST_WATER = Liquid("water", ZERO_CELSIUS + 20, TEST_WATER_DENSITY, viscosity=1e-6, vapor_pressure=2339.0)
_POINTS_SHOWN = 13


@np.errstate(all="ignore")
def curve(model: str, store: CatalogSearch, flows: Sequence[float], choice: Choice, trim_law: str) -> Curve:
    """One model's curve. Where the choice is open, it has the highest speed, fewest stages and largest impeller."""
    if trim_law not in LAWS:
        raise InputError("trim_law", f'"{trim_law}" is not a trim law. Use {" or ".join(LAWS)}.')
    catalog, (index,) = store.fetch(model)
    candidates = Candidates.as_published(catalog, choice.curve_sets(catalog, index))
    candidates = candidates.take(first_choice(candidates))
    require_impeller(candidates, choice.diameter, Limits.min_trim_ratio, "diameter")
    return _curve(build_pumps(candidates, TEST_WATER, choice.fixed(1, trim=False), LAWS[trim_law]), flows)


@np.errstate(all="ignore")
def curve_of_selected(pump: Pump, flows: Sequence[float]) -> Curve:
    """The curve of one pump from an earlier result, with the impeller, stages and speed that it has there."""
    return _curve(dataclasses.replace(evaluation_of(pump).pumps, liquid=TEST_WATER), flows)


def _curve(pumps: Pumps, flows: Sequence[float]) -> Curve:
    at = np.array(flows, dtype=float)[:, None] if len(flows) else even_flows(pumps, _POINTS_SHOWN)
    return Curve(
        **identities(pumps)[0],
        bep_flow_m3_s=known(pumps.bep_flow[0]),
        points=points_of(pumps, at),
        estimates=estimates(pumps)[0],
        solved=pumps,
    )
