"""Names an impeller as its maker does, so that it can be ordered."""

from typing import Any

from ...core.results import known
from ..results import PublishedTrim
from ..sizing.impellers import SAME_TRIM
from ..sizing.pumps import Pumps


def trim_names(pumps: Pumps, row: int) -> dict[str, Any]:
    """The fields `trim_label` and `nearest_trims`, the larger first. A model with no labelled trim gets neither."""
    catalog, impellers, curve_set = pumps.candidates.catalog, pumps.impellers, int(pumps.candidates.curve_set[row])
    if int(pumps.candidates.model[row]) not in catalog.notes:
        return {}
    sets, diameters = catalog.trims.curve_sets, catalog.trims.diameter
    trims = range(sets.smallest[curve_set], sets.largest[curve_set] + 1)
    labels = {trim: catalog.trim_label(curve_set, trim) for trim in trims}
    if not any(labels.values()):
        return {}
    beside = dict.fromkeys((int(impellers.upper[row]), int(impellers.lower[row])))
    for trim in beside:
        if not abs(impellers.diameter[row] / diameters[trim] - 1) > SAME_TRIM:
            return {"trim_label": labels[trim]}
    return {"nearest_trims": tuple(PublishedTrim(known(diameters[trim]), labels[trim]) for trim in beside)}
