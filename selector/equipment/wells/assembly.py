"""The loads on a well's column and shaft, and the smallest pair that carries them."""

from collections.abc import Callable

import numpy as np

from ....core.arrays import Bools, Columns, Floats, Ints
from ....core.units import G
from ....hydraulics.installation import Well
from ....hydraulics.pipes.well_column import too_wide
from ...operation.shaft_loads import duty_head, max_power, rotor_thrust
from ...operation.states import OperatingStates
from ...operation.system_per_pump import ColumnLoss
from . import mechanics
from .parts import Parts, parts_for, ratings, shaft_friction

_MAX_ITERATIONS = 5
_SLIP_ALLOWANCE = 0.95
"""A motor a little slower than the lowest speed in the table of shaft friction still counts as listed."""


class Assembly(Columns):
    """A well's column and shaft with their loads, which are lower bounds where a thrust factor or weight is missing."""

    well: Well
    parts: Parts
    flow: Floats
    """The greatest flow of one pump with all running."""
    thrust: Floats
    shut_off_thrust: Floats
    shaft_loss: Floats
    shaft_loss_listed: Bools
    bearing_loss: Floats
    shaft_power: Floats
    shaft_rating: Floats
    """Beyond the table's thrusts it is that of the highest, and so an upper bound."""
    rating_listed: Bools
    stretch: Floats
    shut_off_stretch: Floats
    column_load: Floats
    hanging_weight: Floats

    @property
    def losses(self) -> Floats:
        return self.shaft_loss + self.bearing_loss

    def column_loss(self, flow: Floats) -> Floats:
        return self.parts.pipe.gradient(flow) * self.well.column_length

    @property
    def threaded(self) -> Bools:
        return (self.well.column_length <= self.parts.threaded_length) & (self.column_load <= self.parts.threaded_load)

    @property
    def flanged(self) -> Bools:
        """Whether it takes flanges: threads do not carry it and flanges do, or its size is not sold threaded."""
        parts = self.parts
        return ~self.threaded & ~np.isnan(parts.flanged_load) & (~self.overloaded | np.isnan(parts.threaded_load))

    @property
    def joint_outside(self) -> Floats:
        return np.where(self.flanged, self.parts.flange, self.parts.coupling)

    @property
    def overloaded(self) -> Bools:
        """Whether the column is too long or too heavily hung for both kinds of joint."""
        parts = self.parts
        flanged = (self.well.column_length <= parts.flanged_length) & (self.column_load <= parts.flanged_load)
        return ~self.threaded & ~flanged & ~(np.isnan(parts.flanged_load) & np.isnan(parts.threaded_load))


def choose_assembly(
    states: OperatingStates, well: Well, size_and_operate: Callable[[ColumnLoss], OperatingStates]
) -> tuple[OperatingStates, Assembly]:
    """Chooses column and shaft for the pumps, and sizes the pumps again for that column, until the two agree."""
    submersible = states.candidates.is_type("submersible")
    parts = parts_for(well, submersible)
    choice = _smallest_parts(states, well, parts, submersible)
    for iteration in range(_MAX_ITERATIONS):
        assembly = _assemble(states, well, parts.take(choice))
        states = size_and_operate(assembly.column_loss)
        again = _smallest_parts(states, well, parts, submersible)
        # From the second round on sizes only grow, so that two near-equal choices cannot alternate.
        again = np.maximum(again, choice) if iteration else again
        if (again == choice).all():
            break
        choice = again
    return states, _assemble(states, well, assembly.parts)


def _assemble(states: OperatingStates, well: Well, parts: Parts) -> Assembly:
    """Works out the loads. `parts` has a row for each pump, or is a grid that tries every part on every pump."""
    candidates, pumps, length, pipe = states.candidates, states.pumps, well.column_length, parts.pipe
    flow = np.fmax.reduce(np.where(states.points.on_curve, states.points.flow, np.nan)[: states.system_cases])
    heads = duty_head(states), states.max_head
    hanging = G * (parts.shaft_weight * length + (well.motor_rotor_weight or 0.0))
    thrust, shut_off_thrust = (rotor_thrust(states, head) + hanging for head in heads)

    friction, rating = shaft_friction(), ratings()
    slowest, fastest = friction.range(pipe.shaft)
    shaft_loss = np.where(pipe.lineshaft, friction.surface(pipe.shaft, pumps.speed) * pumps.speed * length, 0.0)
    max_thrust = rating.range(pipe.shaft)[1]
    per_rpm = np.where(np.isnan(max_thrust), np.nan, rating.surface(pipe.shaft, thrust))

    constants = mechanics.stretch_constants(
        candidates.attribute("thrust_factor"), pipe.shaft, parts.outside, parts.wall
    )
    stretches = (mechanics.stretch(constants, length, head, states.project.liquid.specific_gravity) for head in heads)
    column_load = parts.weight * length + np.nan_to_num(bowl_weight(states))
    return Assembly(
        well,
        parts,
        np.where(np.isnan(flow), states.project.duty.flow / candidates.parallel, flow),
        thrust,
        shut_off_thrust,
        shaft_loss,
        ~pipe.lineshaft | ((pumps.speed >= _SLIP_ALLOWANCE * slowest) & (pumps.speed <= fastest)),
        np.where(pipe.lineshaft, mechanics.bearing_loss(thrust, pumps.speed), 0.0),
        max_power(states) + shaft_loss,
        per_rpm * pumps.speed * parts.strength,
        thrust <= max_thrust,
        next(stretches),
        next(stretches),
        column_load,
        column_load + parts.shaft_weight * length,
    )


def bowl_weight(states: OperatingStates) -> Floats:
    """The mass of the bowl assembly in kg: that of the first stage, and of each added one."""
    candidates, added = states.candidates, states.pumps.stages - 1
    return candidates.attribute("first_stage_weight") + np.where(
        added, added * candidates.attribute("added_stage_weight"), 0
    )


def _smallest_parts(states: OperatingStates, well: Well, parts: Parts, submersible: Bools) -> Ints:
    """For each pump, the first part that fails nothing, or else the first whose failures matter least."""
    trial = _assemble(states, well, parts.as_grid())
    parts, pipe = trial.parts, trial.parts.pipe
    gradient = pipe.gradient(trial.flow)
    too_steep = gradient > states.project.limits.column_loss
    # Each weight is more than all below it together, so that the gravest fault decides.
    faults = (
        (128, pipe.lineshaft == submersible),
        (64, too_wide(well, parts.outside, trial.joint_outside)),
        (32, trial.shaft_power > trial.shaft_rating),
        (16, too_steep),
        (8, trial.shut_off_stretch > states.candidates.attribute("allowable_stretch")),
        (4, trial.overloaded | (trial.hanging_weight > parts.head_load)),
        (2, ~(trial.flow <= pipe.max_flow) | (pipe.lineshaft & ~trial.rating_listed)),
    )
    # Of parts that all lose too much, the one that loses least is the nearest miss.
    score = np.where(too_steep, gradient / (1 + gradient), 0.0)
    return np.asarray(sum((weight * fault for weight, fault in faults), score).argmin(axis=0))
