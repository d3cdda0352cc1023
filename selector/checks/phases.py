"""Whether the motor suits the phases of the site's mains."""

import numpy as np

from ...core.text import Text
from ...core.units import HP
from ..evaluation.evaluation import Evaluation
from .verdict import SERIOUS, Status, Verdict

MAX_SINGLE_PHASE_NEMA, MAX_SINGLE_PHASE_IEC = 10 * HP, 3e3
"""In W. Stock single-phase motors end about here."""
MAX_SINGLE_PHASE_DRIVE = 3 * HP
"""In W. So do the stock drives that make three phases from one."""


def phases(evaluation: Evaluation) -> Verdict | None:
    """On one phase, a three-phase motor fails unless a small drive feeds it, and so does a size that is not made."""
    site, motors, candidates = evaluation.project.site.phases, evaluation.motors, evaluation.candidates
    if site is None:
        return None
    own = evaluation.motor_phases
    largest = np.where(motors.nema, MAX_SINGLE_PHASE_NEMA, MAX_SINGLE_PHASE_IEC)
    largest = np.where(motors.on_drive, MAX_SINGLE_PHASE_DRIVE, largest)
    listed = ~np.isnan(candidates.attribute("phases"))
    must_be_small = (site == 1) & np.where(listed, (own == 3) & motors.on_drive, True)
    too_large = must_be_small & (motors.rated > largest * (1 + 1e-6))
    wrong = (site == 1) & (own == 3) & ~motors.on_drive
    odd = (own == 1) & ((site == 3) | motors.on_drive)
    unknown = np.isnan(own) | (must_be_small & np.isnan(motors.rated))
    status = np.select([wrong | too_large, odd, unknown], [Status.FAIL, Status.WARN, Status.UNKNOWN], Status.PASS)

    def message(row: int, status: Status) -> str:
        if wrong[row]:
            return Text("Its motor needs three phases: ask the maker for the single-phase model.")
        if too_large[row]:
            return Text(
                "It needs a motor of {rated:power}, and one phase usually feeds {largest:power} at most.",
                rated=motors.rated[row],
                largest=largest[row],
            )
        if status == Status.WARN:
            return Text("It has a single-phase motor: ask the maker for the three-phase model.")
        if status == Status.UNKNOWN:
            return Text("The phases or the size of its motor are not known.")
        if site == 1 and motors.on_drive[row]:
            return Text("Its three-phase motor needs a drive with a single-phase input.")
        return Text("A single-phase motor suits it.") if site == 1 else Text("A three-phase motor suits it.")

    none = np.full(len(own), np.nan)
    return Verdict(None, none, none, none, status, message, np.full(len(own), SERIOUS))
