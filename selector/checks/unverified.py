"""The conditions under which missing data matters. `CHECKS` says which check has which.

Most catalogs give no temperature limit, and on cold water nobody needs one. So lack of data counts against a pump
only where the project is hard enough for an ordinary pump to fail.
"""

import numpy as np

from ...catalog.correlations import best_npshr
from ...core.arrays import Bools
from ...core.units import ZERO_CELSIUS, G
from ..evaluation.evaluation import Evaluation
from .materials import is_corrosive
from .ratings import is_hard_on_motor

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


def always(evaluation: Evaluation) -> bool:
    """For a check that is made only because the project states the hazard."""
    return True


def fitted_motor_is_strained(evaluation: Evaluation) -> Bools:
    return evaluation.motors.fitted & is_hard_on_motor(evaluation)


def site_has_one_phase(evaluation: Evaluation) -> bool:
    return evaluation.project.site.phases == 1


def pressure_is_high(evaluation: Evaluation) -> Bools:
    states = evaluation.states
    shut_off = USUAL_RISE * states.project.liquid.density * G * states.in_series(states.duty_head)
    return states.suction_pressure + shut_off > USUAL_CASING_RATING


def liquid_is_corrosive(evaluation: Evaluation) -> bool:
    return is_corrosive(evaluation.project.liquid)


def liquid_is_hot(evaluation: Evaluation) -> Bools:
    usual = np.where(evaluation.candidates.is_type("submersible"), SUBMERSIBLE_MAX_TEMPERATURE, USUAL_MAX_TEMPERATURE)
    return evaluation.project.liquid.temperature > usual + 1e-6


def bore_is_given(evaluation: Evaluation) -> bool:
    well = evaluation.project.well
    return bool(well and (well.casing_diameter or well.max_bowl_diameter))


def npshr_is_missing_and_npsha_low(evaluation: Evaluation) -> Bools:
    design = evaluation.design
    ample = np.fmax(AMPLE_NPSHA, NPSHR_SCATTER * best_npshr(evaluation.pumps.speed, design.flow))
    return np.asarray(
        design.on_curve & np.isnan(design.npshr) & (np.fmin.reduce(evaluation.states.points.npsha) < ample)
    )


def correction_is_estimated(evaluation: Evaluation) -> Bools:
    return evaluation.pumps.correction_estimated
