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
from ..operation.states import OperatingStates, run
from ..operation.system_per_pump import SystemPerPump
from ..sizing.candidates import Candidates
from ..sizing.fit_to_duty import FixedBuild

if TYPE_CHECKING:
    from .energy import AnnualEnergy


@dataclasses.dataclass(frozen=True)
class Evaluation(Columns):
    curves: Sequence[SystemCurve]
    run: OperatingStates
    motors: Motors
    assembly: Assembly | None = None
    year: "AnnualEnergy | None" = None

    @property
    def losses(self) -> Floats:
        """Power lost between the motor and the pump."""
        return self.assembly.losses if self.assembly else np.zeros(len(self.run.lineup))

    @property
    def water_depth(self) -> Floats:
        """The lowest level in the well, at the greatest flow of any state."""
        assert self.assembly is not None
        return self.assembly.well.depth(np.fmax(self.assembly.flow, np.fmax.reduce(self.run.states.flow)))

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
        return np.where(self.run.design.on_curve, self.run.design.power + self.losses, np.nan)

    @functools.cached_property
    def input_power(self) -> Floats:
        return self.motors.input_power(self.shaft_power, self.run.sized.turndown)

    @property
    def energy_per_volume(self) -> Floats:
        """Input energy of all pumps, in J/m³, at the operating point."""
        return self.input_power * self.run.lineup.series / self.run.design.flow

    def circuit(self, running: Ints) -> SystemPerPump:
        """The highest system curve with so many pumps running."""
        column_loss = self.assembly.column_loss if self.assembly else None
        return SystemPerPump(self.curves[0], running, self.run.lineup.series, column_loss)


def evaluate(lineup: Candidates, project: Project, curves: Sequence[SystemCurve], fixed: FixedBuild) -> Evaluation:
    if project.well:
        solved, assembly = solve_well(lineup, project, curves, fixed)
        return Evaluation(curves, solved, size_motors(solved, assembly.losses), assembly)
    solved = run(lineup, project, curves, fixed)
    return Evaluation(curves, solved, size_motors(solved))
