"""Which unknown checks matter to the project. A pump with such a check ranks after those that were checked.

Most catalogs give no temperature limit, and on cold water nobody needs one. So lack of data counts against a pump
only where the project is hard enough for an ordinary pump to fail.
"""

from collections.abc import Mapping

import numpy as np

from ...catalog.correlations import best_npshr
from ...core.arrays import Bools
from ...core.units import ZERO_CELSIUS, G
from ..evaluation.evaluation import Evaluation
from .materials import is_corrosive
from .ratings import is_hard_on_motor
from .verdict import Status, Verdict

AMPLE_NPSHA = 10.0
"""In m. An open tank of cold water gives this at the level of the pump, and small pumps need less."""
NPSHR_SCATTER = 2.0
"""A large or fast pump may need this many times the NPSHr of a typical one."""
USUAL_CASING_RATING = 10e5
"""In Pa. PN 10 is the weakest casing that is common in industrial pumps."""
USUAL_RISE = 1.25
"""Shut-off head over duty head. One figure for all pumps keeps the order of those that give no rating."""
USUAL_MAX_TEMPERATURE = ZERO_CELSIUS + 40
"""Pumps with plastic impellers end here."""
SUBMERSIBLE_MAX_TEMPERATURE = ZERO_CELSIUS + 30
"""Standard borehole motors are rated for water this warm."""

_ALWAYS = ("solids", "viscosity", "pipe_rating")
"""Checks that are made only because the project states the hazard."""


def unverified_checks(evaluation: Evaluation, verdicts: Mapping[str, Verdict]) -> dict[str, Bools]:
    """For each check that can matter, the rows that lack the data for it where it does."""
    states, well = evaluation.states, evaluation.states.project.well
    liquid, design = states.project.liquid, states.design
    hottest = np.where(states.candidates.is_type("submersible"), SUBMERSIBLE_MAX_TEMPERATURE, USUAL_MAX_TEMPERATURE)
    shut_off = states.suction_pressure + USUAL_RISE * liquid.density * G * states.in_series(states.duty_head)
    matters: dict[str, Bools | bool] = {
        "motor": evaluation.motors.fitted & is_hard_on_motor(evaluation),
        "pressure": shut_off > USUAL_CASING_RATING,
        "material": is_corrosive(liquid),
        "temperature": liquid.temperature > hottest + 1e-6,
        "bore": bool(well and (well.casing_diameter or well.max_bowl_diameter)),
        **dict.fromkeys(_ALWAYS, True),
    }
    lacking = {
        name: (verdict.status == Status.UNKNOWN) & matters[name]
        for name, verdict in verdicts.items()
        if name in matters
    }
    # These two warn, and are not unknown, where an estimate stands in for the maker's figure.
    ample = np.fmax(AMPLE_NPSHA, NPSHR_SCATTER * best_npshr(states.pumps.speed, design.flow))
    tight = np.fmin.reduce(states.points.npsha) < ample
    lacking["npsh"] = design.on_curve & np.isnan(design.npshr) & tight & (verdicts["npsh"].status != Status.FAIL)
    if states.pumps.viscous:
        lacking["viscosity"] |= states.pumps.correction_estimated & (verdicts["viscosity"].status != Status.FAIL)
    return lacking
