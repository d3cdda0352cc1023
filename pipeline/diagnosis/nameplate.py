"""A pump's curves modelled from its nameplate, with the shapes of the Generic series."""

import numpy as np

from ...catalog import correlations
from ...catalog.curves.envelope import envelopes
from ...catalog.curves.fit import fit
from ...catalog.curves.trims import trims_of
from ...catalog.generic import kinds
from ...catalog.mains import frequency_of, poles
from ...catalog.records import ATTRIBUTES, Model, Points, Quantity
from ...catalog.store.arrays import CatalogArrays, Labels
from ...core.errors import InputError
from ...hydraulics.installed_pump import InstalledPump
from ...project.document import missing

MIN_NQ, MAX_NQ = 6.0, 300.0
"""The specific speeds that the correlations cover."""
MAX_RADIAL_NQ = 100.0
_BEP_FRACTIONS = np.linspace(0.0, 1.35, 10)


def nameplate_catalog(installed: InstalledPump) -> CatalogArrays:
    """A catalog of one modelled pump, whose best-efficiency point is the nameplate's. It has no NPSHr."""
    flow, head, speed, stages = installed.flow, installed.head, installed.speed, installed.stages or 1
    if flow is None and head is None:
        problem = "this is missing. Name the pump as the catalog does, or give its nameplate's flow, head and speed."
        raise InputError("installed.model", problem)
    if flow is None or head is None or speed is None:
        raise missing("installed", "flow" if flow is None else "head" if head is None else "speed")
    nq = float(correlations.specific_speed(speed, flow, head / stages))
    if not MIN_NQ <= nq <= MAX_NQ:
        cure = "Give the number of stages" if nq < MIN_NQ else "Check the number of stages"
        problem = f"the nameplate gives a specific speed of {nq:.3g}, and pumps have {MIN_NQ:g} to {MAX_NQ:g}."
        raise InputError("installed.stages", f"{problem} {cure}, and check the flow, head and speed.")
    kind = kinds.MIXED_FLOW if nq > MAX_RADIAL_NQ else kinds.MULTISTAGE if stages > 1 else kinds.END_SUCTION
    speeds = np.array([speed])
    best = kind.efficiency(flow, nq, int(poles(speeds, np.nan_to_num(frequency_of(speeds), nan=50.0))[0]))
    heads, efficiencies = kind.shapes(_BEP_FRACTIONS, nq)
    diameter = installed.diameter or float(correlations.impeller_for(speed, flow, head / stages))
    each = np.ones(2 * len(_BEP_FRACTIONS))
    fits = fit(
        Points(
            np.zeros(len(each), dtype=int),
            speed * each,
            stages * each,
            diameter * each,
            np.repeat([Quantity.HEAD, Quantity.EFFICIENCY], len(_BEP_FRACTIONS)),
            np.tile(flow * _BEP_FRACTIONS, 2),
            np.concatenate([head * heads, best * efficiencies]),
        )
    )
    model, unknown = Model("", "Installed pump", origin="modelled"), Labels.of([None])
    return CatalogArrays(
        manufacturer=Labels.of([model.manufacturer]),
        model=[model.model],
        type=unknown,
        material=unknown,
        modelled=np.ones(1, dtype=bool),
        attributes=dict.fromkeys(ATTRIBUTES, np.full(1, np.nan)),
        sources={},
        findings={},
        notes={},
        trims=trims_of(fits),
        envelopes=envelopes([model], fits),
    )
