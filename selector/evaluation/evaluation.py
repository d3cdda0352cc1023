"""Everything that the engine works out for the candidates, before they are checked and ranked."""

import dataclasses
import functools
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Columns, Floats, Ints, in_all
from ...hydraulics.system.control_valve import Throttling, throttling
from ...hydraulics.system.curves import SystemCurve
from ...project.project import Project
from ..equipment.motors import Motors, size_motors
from ..equipment.wells.assembly import Assembly
from ..equipment.wells.parts import hollow_shaft_motors
from ..operation.operating_point import OperatingPoints
from ..operation.states import FLOW_TOLERANCE, OperatingStates
from ..operation.system_per_pump import SystemPerPump
from ..sizing.candidates import Candidates
from ..sizing.pumps import Pumps
from .energy import AnnualEnergy, annual_energy, loads_of

_CEILING_GRID = np.linspace(0, 1, 21)[:, None]


class Evaluation(Columns):
    """The candidates with their operating points, motors, well assemblies and energy. Every check reads this."""

    curves: Sequence[SystemCurve]
    states: OperatingStates
    motors: Motors
    assembly: Assembly | None = None
    annual: AnnualEnergy | None = None

    @property
    def project(self) -> Project:
        return self.states.project

    @property
    def candidates(self) -> Candidates:
        return self.states.candidates

    @property
    def pumps(self) -> Pumps:
        return self.states.pumps

    @property
    def design(self) -> OperatingPoints:
        return self.states.design

    @property
    def losses(self) -> Floats:
        """Power lost between the motor and the pump."""
        return self.assembly.losses if self.assembly else np.zeros(len(self.candidates))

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
        return np.where(self.design.on_curve, self.design.power + self.losses, np.nan)

    @functools.cached_property
    def electrical(self) -> tuple[Floats, Floats]:
        """The overall efficiency and the input power at the operating point, where the maker publishes either."""
        if not self.pumps.has_electrical:
            return self.losses * np.nan, self.losses * np.nan
        at = np.where(self.design.on_curve, self.pumps.reference_flow(self.design.flow), np.nan)
        return self.pumps.electrical(at)

    @functools.cached_property
    def input_power(self) -> Floats:
        return self.motors.input_power(self.shaft_power, self.states.sized.turndown, self.electrical[1] + self.losses)

    @functools.cached_property
    def power_ceiling(self) -> Floats:
        """The highest published input power in W, which the shaft's cannot pass. NaN where that proves nothing.

        It is taken along the whole curve at the fastest speed, for pumps that stay on their curve.
        """
        pumps, points = self.pumps, self.states.points
        if not pumps.has_electrical:
            return self.losses * np.nan
        inputs = pumps.electrical(pumps.along_curve(_CEILING_GRID))[1]
        proves = in_all(points.on_curve) & in_all(~np.isnan(inputs[1:-1])) & ~pumps.impellers.overall_one_point
        speeds = [points.speed_ratio, *([self.annual.steps.speed_ratio] if self.annual else [])]
        faster = np.fmax.reduce(np.vstack(speeds)) / pumps.speed_ratio
        return np.where(proves, np.fmax.reduce(inputs) * faster**3 + self.losses, np.nan)

    @property
    def energy_per_volume(self) -> Floats:
        """Input energy of all pumps, in J/m³, at the operating point."""
        return self.input_power * self.candidates.series / self.design.flow

    def system(self, running: Ints) -> SystemPerPump:
        """The highest system curve with so many pumps running."""
        column_loss = self.assembly.column_loss if self.assembly else None
        return SystemPerPump(self.curves[0], running, self.candidates.series, column_loss)

    @functools.cached_property
    def duty_head(self) -> Floats:
        """What one pump must give at its share of the duty flow, with no margins."""
        parallel = self.candidates.parallel
        return self.system(parallel).head(self.project.duty.flow / parallel)

    @functools.cached_property
    def motor_phases(self) -> Floats:
        """As the catalog says, or else the site's for a motor that is yet to be bought. A drive gives three."""
        candidates, listed = self.candidates, self.candidates.attribute("phases")
        bought = np.where(self.motors.on_drive, 3.0, self.project.site.phases or np.nan)
        return np.where(np.isnan(listed) & (candidates.modelled | ~candidates.has_motor), bought, listed)

    def outlet_head(self, flow: Floats, head: Floats) -> Floats:
        """What is left of the pumps' total `head` after a well's column, at the `flow` of one pump."""
        return head - self.assembly.column_loss(flow) if self.assembly else head

    @functools.cached_property
    def throttling(self) -> Throttling:
        """The control valve at the duty flow, and then at each load of the profile, on the highest system curve."""
        project, parallel = self.project, self.candidates.parallel
        flow, head = self.pumps.point_at_flow(project.duty.flow / parallel)
        head = np.where(np.isclose(flow * parallel, project.duty.flow, rtol=FLOW_TOLERANCE, atol=0), head, np.nan)
        if self.states.sized.speed_controlled:
            head = np.minimum(head, self.duty_head)
        flows, running, heads = [project.duty.flow], [parallel * 1.0], [head * self.candidates.series]
        if self.annual and project.duty.profile:
            flows += [load.flow for load in self.annual.loads]
            running += list(self.annual.steps.running)
            heads += list(self.annual.steps.head)
        total, counts = np.array(flows)[:, None], np.array(running)
        return throttling(project, self.curves[0], total, counts, self.outlet_head(total / counts, np.array(heads)))

    def with_annual_energy(self) -> "Evaluation":
        """Adds the year's energy, and a larger motor where a load on a drive takes more power than the duty does."""
        if not loads_of(self.project):
            return self
        motors, system = self.motors, self.system(self.candidates.parallel)
        annual = annual_energy(self.states, system, motors, self.losses)
        needed = np.fmax.reduce(annual.steps.motor_need)
        if (needed > motors.needed * (1 + 1e-6)).any():
            motors = size_motors(self.states, self.losses, needed)
            annual = annual_energy(self.states, system, motors, self.losses)
        return dataclasses.replace(self, motors=motors, annual=annual)
