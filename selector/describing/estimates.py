"""Says which of a pump's figures are not the maker's own."""

import numpy as np

from ...catalog.curves.trim_laws import AFFINITY
from ...core.text import Text
from ..sizing.fit_to_duty import SAME_MOTOR
from ..sizing.pumps import Pumps

_BY_CORRECTED_LAW = Text("The trim and its efficiency are estimated from one published impeller.")
_BY_AFFINITY = Text(
    "The trim is estimated by the affinity laws from one published impeller. They usually promise too much head."
)
_ONE_POINT = Text("Efficiency and power are estimated from one published point, which is taken to be the best.")
_ONE_POINT_AND_POWER = Text(
    "Efficiency is estimated from head and power, through one published point that is taken to be the best."
)


def estimates(pumps: Pumps) -> list[tuple[str, ...]]:
    """For each row, the sentences that say what is estimated."""
    impellers, none = pumps.impellers, np.zeros(len(pumps.candidates), dtype=bool)
    corrected = pumps.viscous_parameter > 1 if pumps.viscous else none
    notes = [
        (pumps.candidates.modelled, Text("Modelled from correlations: an estimate for a first sizing, not a product.")),
        (impellers.trim_ratio != 1, _BY_AFFINITY if impellers.law == AFFINITY else _BY_CORRECTED_LAW),
        (
            impellers.efficiency_estimated,
            Text("Efficiency and power are estimated from another impeller; trimming costs some efficiency."),
        ),
        (impellers.one_point & ~impellers.power_from_one_point, _ONE_POINT_AND_POWER),
        (impellers.power_from_one_point, _ONE_POINT),
        (
            impellers.overall_one_point,
            Text("The overall efficiency is estimated from the one point that is published."),
        ),
        (impellers.input_borrowed, Text("Input power and overall efficiency are estimated from another impeller.")),
        (pumps.speed_ratio != 1, Text("The curves are estimated from another speed by the affinity laws.")),
        (
            pumps.speed_ratio > 1 + SAME_MOTOR,
            Text("That speed is above the published one, and the pump may not stand it."),
        ),
        (
            corrected,
            Text(
                "The curves are corrected for viscosity, which is an estimate. NPSHr is that on water, and will "
                "be higher."
            ),
        ),
        (
            pumps.correction_estimated,
            Text("Its best-efficiency point or speed is not published, so that correction rests on an estimate of it."),
        ),
        (none | (pumps.solids_factor < 1), Text("Head and efficiency are derated for solids, which is an estimate.")),
    ]
    return [tuple(text for applies, text in notes if applies[row]) for row in range(len(none))]
