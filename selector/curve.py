"""A model's performance on cold water, at any trim, speed and number of stages."""

from collections.abc import Sequence

import numpy as np

from ..catalog.curves.polynomials import EDGE
from ..catalog.curves.trim_laws import LAWS
from ..catalog.store.search import CatalogSearch
from ..core.arrays import Floats
from ..core.display import show
from ..core.errors import InputError
from ..core.results import known
from ..core.units import TEST_WATER_DENSITY, ZERO_CELSIUS
from ..hydraulics.installation import Limits, Liquid
from .describing.estimates import estimates
from .describing.pumps import identities
from .results import Curve, CurvePoint
from .sizing.candidates import Candidates
from .sizing.fit_to_duty import build_pumps
from .sizing.impellers import SAME_TRIM
from .sizing.named_pump import Choice, first_choice
from .sizing.pumps import Pumps

TEST_WATER = Liquid("water", ZERO_CELSIUS + 20, TEST_WATER_DENSITY, viscosity=1e-6, vapor_pressure=2339.0)
_WHOLE_CURVE = np.linspace(0, 1, 13)[:, None]


@np.errstate(all="ignore")
def curve(model: str, store: CatalogSearch, flows: Sequence[float], choice: Choice, trim_law: str) -> Curve:
    """What the choice leaves open is the highest speed, the fewest stages and the largest impeller."""
    if trim_law not in LAWS:
        raise InputError("trim_law", f'"{trim_law}" is not a trim law. Use {" or ".join(LAWS)}.')
    catalog, (index,) = store.fetch(model)
    candidates = Candidates.as_published(catalog, choice.curve_sets(catalog, index))
    candidates = candidates.take(first_choice(candidates))
    minimum, maximum = (float(end[0]) for end in candidates.diameters(Limits.min_trim_ratio))
    if choice.diameter and not minimum * (1 - SAME_TRIM) <= choice.diameter <= maximum * (1 + SAME_TRIM):
        has = f"{catalog.name(index)} has impellers from {show(minimum, 'diameter')} to {show(maximum, 'diameter')}"
        raise InputError("diameter", f"{has}. Give one in that range.")
    pumps = build_pumps(candidates, TEST_WATER, choice.fixed(1, trim=False), LAWS[trim_law])
    first, last = (pumps.point(end)[0] for end in (pumps.low, pumps.high))
    at = np.array(flows, dtype=float)[:, None] if len(flows) else first + _WHOLE_CURVE * (last - first)
    return Curve(
        **identities(pumps)[0],
        bep_flow_m3_s=known(pumps.bep_flow[0]),
        points=points_of(pumps, at),
        estimates=estimates(pumps)[0],
        solved=pumps,
    )


def points_of(pumps: Pumps, flows: Floats) -> tuple[CurvePoint, ...]:
    """One pump at a column of flows, with no figures outside its published range."""
    reference_flow = pumps.reference_flow(flows)
    performance = pumps.performance(reference_flow)
    outside = np.where(np.abs(performance.flow - flows) <= EDGE * pumps.point(pumps.high)[0], 0.0, np.nan)
    table = (
        np.hstack([performance.head, performance.efficiency, performance.power, pumps.npshr(reference_flow)[0]])
        + outside
    )
    return tuple(CurvePoint(float(flow), *map(known, row)) for flow, row in zip(flows[:, 0], table, strict=True))
