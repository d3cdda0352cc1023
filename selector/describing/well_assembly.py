"""A well's assembly as a result."""

import numpy as np

from ...core.results import known
from ...core.text import Text
from ...hydraulics.pipes.well_column import inches
from ..equipment.wells.assembly import Assembly, bowl_weight
from ..equipment.wells.parts import heads_for
from ..evaluation.evaluation import Evaluation
from ..results import WellAssembly


def well_assembly(evaluation: Evaluation, assembly: Assembly, at: int) -> WellAssembly:
    states, parts, pipe = evaluation.states, assembly.parts, assembly.parts.pipe
    lineshaft, runs = bool(pipe.lineshaft[at]), bool(states.design.on_curve[at])
    thrust_known = not np.isnan(states.candidates.attribute("thrust_factor")[at])
    weight, depth = float(assembly.hanging_weight[at]), float(evaluation.water_depth[at])
    heads = [name for name, load in heads_for(float(pipe.size[at])) if lineshaft and weight <= load]
    flanged = assembly.flanged[at] and not assembly.overloaded[at]
    return WellAssembly(
        bowl_diameter_m=known(states.candidates.attribute("bowl_diameter")[at]),
        bowl_power_w=known(states.design.power[at]) if runs else None,
        column_size=inches(float(pipe.size[at])),
        column_length_m=assembly.well.column_length,
        column_joints="threaded" if assembly.threaded[at] else "flanged" if flanged else None,
        column_loss_m=known(assembly.column_loss(states.design.flow)[at]) if runs else None,
        shaft_diameter_m=known(pipe.shaft[at]),
        shaft_material=parts.material if lineshaft else None,
        tube_diameter_m=known(pipe.tube[at]),
        shaft_loss_w=known(assembly.shaft_loss[at]) if lineshaft else None,
        bearing_loss_w=known(assembly.bearing_loss[at]) if lineshaft else None,
        thrust_n=known(assembly.thrust[at]) if thrust_known else None,
        shutoff_thrust_n=known(assembly.shut_off_thrust[at]) if thrust_known and states.reaches_shut_off[at] else None,
        motor_thrust_capacity_n=known(evaluation.thrust_capacity[at]),
        stretch_m=known(assembly.stretch[at]),
        shutoff_stretch_m=known(assembly.shut_off_stretch[at]) if states.reaches_shut_off[at] else None,
        hanging_weight_kg=None if np.isnan(bowl_weight(states)[at]) else known(weight),
        discharge_head=heads[0] if heads else None,
        water_depth_m=depth,
        submergence_m=assembly.well.column_length - depth,
    )


def well_estimates(assembly: Assembly, at: int) -> tuple[str, ...]:
    pipe = assembly.parts.pipe
    notes = (
        (
            pipe.lineshaft[at] and not pipe.min_flow[at] <= assembly.flow[at] <= pipe.max_flow[at],
            Text("The column's loss is estimated outside the range of its table."),
        ),
        (not pipe.lineshaft[at], Text("The riser's loss is estimated for schedule 40 steel pipe.")),
        (
            not pipe.lineshaft[at] and assembly.well.casing_diameter and not np.isnan(assembly.joint_outside[at]),
            Text("The width of the riser's joints is estimated from those of lineshaft columns."),
        ),
        (not assembly.shaft_loss_listed[at], Text("The lineshaft's loss is estimated outside the range of its table.")),
    )
    return tuple(text for applies, text in notes if applies)
