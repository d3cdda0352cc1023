"""The checks. Each is a function of an `Evaluation` that gives a `Verdict`, or None where it does not apply."""

from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from . import duty, hydraulic, materials, nozzles, pipes, profile, ratings, shaft, well
from .verdict import Status, Verdict

CHECKS = (
    duty.duty,
    duty.trim,
    hydraulic.npsh,
    nozzles.nozzle,
    hydraulic.por,
    hydraulic.stability,
    ratings.motor,
    ratings.pressure,
    pipes.pipe_rating,
    materials.material,
    duty.speed,
    ratings.temperature,
    hydraulic.viscosity,
    ratings.solids,
    profile.profile,
    well.bore,
    well.submergence,
    well.column,
    shaft.thrust,
    shaft.shaft,
    shaft.stretch,
    well.weight,
    well.cooling,
)
_FROM_CURVES = ("duty", "trim", "npsh", "por", "stability", "motor", "speed", "profile")


def run_checks(evaluation: Evaluation) -> dict[str, Verdict]:
    verdicts = {check.__name__: verdict for check in CHECKS if (verdict := check(evaluation)) is not None}
    if "viscosity" in verdicts:
        too_viscous = verdicts["viscosity"].status == Status.FAIL
        reason = Text("It cannot be judged at this viscosity.")
        verdicts |= {name: verdicts[name].withheld(too_viscous, reason) for name in _FROM_CURVES if name in verdicts}
    return verdicts
