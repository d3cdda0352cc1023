"""Everything that the engine works out for a lineup, before it is checked and ranked."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Columns, Floats, Ints
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..equipment.motors import Motors, size_motors
from ..equipment.wells.assembly import Assembly, solve_well
from ..equipment.wells.parts import hollow_shaft_motors
from ..operation.states import OperatingStates, operate
from ..operation.system_per_pump import SystemPerPump
from ..sizing.candidates import Candidates
from ..sizing.fit_to_duty import FixedBuild

if TYPE_CHECKING:
    from .energy import AnnualEnergy


@dataclasses.dataclass(frozen=True)
class Evaluation(Columns):
    curves: Sequence[SystemCurve]
    states: OperatingStates
    motors: Motors
    assembly: Assembly | None = None
    annual: "AnnualEnergy | None" = None

    @property
    def losses(self) -> Floats:
        """Power lost between the motor and the pump."""
        return self.assembly.losses if self.assembly else np.zeros(len(self.states.candidates))

    @property
    def water_depth(self) -> Floats:
        """The lowest level in the well, at the greatest flow of any state."""
        assert self.assembly is not None
        return self.assembly.well.depth(np.fmax(self.assembly.flow, np.fmax.reduce(self.states.points.flow)))

    @functools.cached_property
    def thrust_capacity(self) -> Floats:
        """What the motor's bearing carries in a well: as the project says, or as its table lists it."""
        assert self.assembly is not None
        listed = hollow_shaft_motors(self.motors.rated, self.motors.poles)[1]
        listed = np.where(self.assembly.parts.pipe.lineshaft, listed, np.nan)
        given = self.assembly.well.motor_thrust_capacity
        return listed if given is None else np.full(len(listed), given)

    @functools.cached_property
    def shaft_power(self) -> Floats:
        """What one motor delivers at the operating point."""
        return np.where(self.states.design.on_curve, self.states.design.power + self.losses, np.nan)

    @functools.cached_property
    def input_power(self) -> Floats:
        return self.motors.input_power(self.shaft_power, self.states.sized.turndown)

    @property
    def energy_per_volume(self) -> Floats:
        """Input energy of all pumps, in J/m³, at the operating point."""
        return self.input_power * self.states.candidates.series / self.states.design.flow

    def system(self, running: Ints) -> SystemPerPump:
        """The highest system curve with so many pumps running."""
        column_loss = self.assembly.column_loss if self.assembly else None
        return SystemPerPump(self.curves[0], running, self.states.candidates.series, column_loss)


def evaluate(candidates: Candidates, project: Project, curves: Sequence[SystemCurve], fixed: FixedBuild) -> Evaluation:
    if project.well:
        states, assembly = solve_well(candidates, project, curves, fixed)
        return Evaluation(curves, states, size_motors(states, assembly.losses), assembly)
    states = operate(candidates, project, curves, fixed)
    return Evaluation(curves, states, size_motors(states))
