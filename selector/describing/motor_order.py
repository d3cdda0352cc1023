"""The motor and coupling of a pump that is shown, as they are ordered."""

import numpy as np

from ...core.results import known
from ..equipment.motors import full_load_efficiency, motor_label
from ..equipment.wells.parts import hollow_shaft_motors
from ..evaluation.evaluation import Evaluation
from ..results import Coupling, Motor
from .drivetrain import coupling, motor_frame, rated_current


def motor_and_coupling(evaluation: Evaluation, at: int) -> tuple[Motor | None, Coupling | None]:
    """The motor and coupling of row `at`. Only a horizontal pump with a bare shaft has a coupling."""
    motors, states, candidates = evaluation.motors, evaluation.states, evaluation.candidates
    if (rated := known(motors.rated[at])) is None:
        return None, None
    nema, fitted, voltage = bool(motors.nema[at]), bool(motors.fitted[at]), states.project.site.voltage
    poles = None if np.isnan(motors.poles[at]) else int(motors.poles[at])
    site = states.project.site.phases
    phases = int(known(evaluation.motor_phases[at]) or (3 if voltage and site != 1 else 0)) or None
    current = None
    if voltage and phases and (phases == (site or 3) or motors.on_drive[at]):  # else that voltage is not the motor's
        current = rated_current(rated, full_load_efficiency(rated), voltage, poles, phases)
    frame, joint = None, None
    if evaluation.assembly or candidates.is_type("vertical turbine")[at]:
        row, _, frames = hollow_shaft_motors(motors.rated[at : at + 1], motors.poles[at : at + 1])
        frame = frames[row[0]] if row[0] >= 0 and not candidates.has_motor[at] else None
    elif not candidates.has_motor[at]:
        usual = motor_frame(rated, nema, poles) if phases != 1 else None
        frame = usual.name if usual else None
        if speed := known(states.pumps.speed[at] / states.sized.turndown[at]):
            shafts = usual.shaft_m if usual else None, known(candidates.attribute("shaft")[at])
            joint = coupling(rated, speed, speed, *shafts, states.project.limits.coupling_service_factor)
    motor = Motor(
        size=motor_label(rated, nema, fitted),
        rated_power_w=rated,
        derating=known(motors.derating[at]),
        standard=None if fitted else "NEMA" if nema else "IEC",
        poles=poles,
        frame=frame,
        current_a=current,
        phases=phases,
        service_factor=float(motors.service_factor[at]),
    )
    return motor, joint
