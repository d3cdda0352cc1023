"""Whether a well pump fits its well, lies deep enough, and hangs safely."""

import numpy as np

from ...catalog.pump_types import WELL_TYPES
from ...core.text import Text, sentences
from ...core.units import INCH
from ...hydraulics.pipes.well_column import inches
from ...project.pipework import MAX_HAZEN_WILLIAMS_VISCOSITY
from ..equipment.wells.assembly import bowl_weight
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict

COOLING_VELOCITY = 0.15
"""The least flow speed past a submersible motor, in m/s, where its maker gives none."""
TIGHT_CLEARANCE = 0.5 * INCH
"""On the diameter. With less, a weld bead, scale or a slight bend in the casing can jam the pump."""


def bore(evaluation: Evaluation) -> Verdict | None:
    """The bowls, a submersible's motor and the column fit the well, and the column's joints enter its casing."""
    if (assembly := evaluation.assembly) is None:
        return None
    candidates, well, column = evaluation.candidates, assembly.well, assembly.parts.outside
    listed, motor = candidates.attribute("bowl_diameter"), candidates.attribute("motor_diameter")
    # A bowl is wider than the largest impeller that it takes, so that alone can rule a pump out.
    bowl, impeller = np.fmax(listed, motor), candidates.diameters(1.0)[1]
    room, casing = well.max_bowl_diameter or well.casing_diameter or np.nan, well.casing_diameter or np.nan
    body, joint = np.fmax(np.fmax(bowl, impeller), column), assembly.joint_outside
    by_joint = casing - joint < room - body
    clearance = casing - np.fmax(body, joint)
    for_wells = candidates.is_type(*WELL_TYPES) | ~np.isnan(bowl)
    sized = ~np.isnan(listed + column) & ~(candidates.is_type("submersible") & np.isnan(motor))

    def misfit(row: int) -> str:
        if bowl[row] > room:
            template = "Bowls of {bowl:diameter} do not fit in {room:diameter}: take a slimmer pump."
            return Text(template, bowl=bowl[row], room=room)
        if impeller[row] > room:
            template = "Its impeller of {impeller:diameter} alone is wider than {room:diameter}: take a slimmer pump."
            return Text(template, impeller=impeller[row], room=room)
        if column[row] > room:
            template = "A column of {column:diameter} outside does not fit in {room:diameter}."
            return Text(template, column=column[row], room=room)
        figures = {"size": inches(float(assembly.parts.pipe.size[row])), "joint": joint[row], "casing": casing}
        if assembly.flanged[row]:
            return Text(
                "The {size} column's flanges of {joint:diameter} do not enter a casing of {casing:diameter}.", **figures
            )
        return Text(
            "The {size} column's couplings of {joint:diameter} do not enter a casing of {casing:diameter}.", **figures
        )

    def message(row: int, status: Status) -> str:
        if not for_wells[row]:
            return Text("It is not a well pump: take a vertical turbine or a submersible.")
        if status == Status.FAIL:
            return misfit(row)
        if np.isnan(room):
            return Text("Give well.casing_diameter or well.max_bowl_diameter to check the fit.")
        if not sized[row]:
            fit = Text("The outside diameter of the bowls, of the motor or of the column is not listed.")
        else:
            template = "Bowls of {bowl:diameter} and a column of {column:diameter} fit in {room:diameter}."
            fit = Text(template, bowl=bowl[row], column=column[row], room=room)
        if status == Status.WARN:
            more = Text(
                "The casing is only {clearance:diameter} wider than the widest part: have the well gauged for "
                "straightness, and allow for any cable.",
                clearance=clearance[row],
            )
        elif well.casing_diameter and np.isnan(joint[row]):
            more = Text("The outside diameter of the column's joints is not listed.")
        elif joint[row] > room and not well.casing_diameter:
            template = "The column's joints are {joint:diameter} wide: give well.casing_diameter to check them."
            more = Text(template, joint=joint[row])
        else:
            more = None
        return sentences(fit, more)

    complete = sized & (~np.isnan(joint) | np.isnan(casing))
    value, maximum = np.where(by_joint, joint, body), np.where(by_joint, casing, room)
    verdict = Verdict.within("diameter", value, message, maximum=maximum, complete=complete)
    return verdict.at_least(Status.WARN, clearance < TIGHT_CLEARANCE).at_least(Status.FAIL, ~for_wells)


def submergence(evaluation: Evaluation) -> Verdict | None:
    """At the lowest water level, the top of the bowls is as deep as the model asks."""
    if (assembly := evaluation.assembly) is None:
        return None
    depth = evaluation.water_depth
    value, minimum = assembly.well.column_length - depth, evaluation.candidates.attribute("submergence")

    def message(row: int, status: Status) -> str:
        figures = {"value": value[row], "least": minimum[row], "more": np.nan_to_num(minimum[row]) - value[row]}
        if status == Status.FAIL and value[row] < 0:
            return Text(
                "The water falls to {depth:length}, below the bowls: lengthen the column by at least {more:length}.",
                depth=depth[row],
                **figures,
            )
        if status == Status.FAIL:
            return Text(
                "{value:length} of water over the bowls, needs {least:length}: lengthen the column by {more:length}.",
                **figures,
            )
        if status == Status.UNKNOWN:
            return Text("{value:length} of water over the bowls; the catalog gives no minimum.", **figures)
        return Text("{value:length} of water over the bowls, needs {least:length}.", **figures)

    return Verdict.within("length", value, message, minimum=minimum).at_least(Status.FAIL, value < 0)


def column(evaluation: Evaluation) -> Verdict | None:
    """The column's friction is within the limit and its table, and its joints carry its length and load."""
    if (assembly := evaluation.assembly) is None:
        return None
    parts, pipe, limit = assembly.parts, assembly.parts.pipe, evaluation.project.limits.column_loss
    gradient, overloaded = pipe.gradient(assembly.flow), assembly.overloaded
    in_table, rated = assembly.flow <= pipe.max_flow, ~np.isnan(np.fmax(parts.threaded_load, parts.flanged_load))
    liquid = evaluation.project.liquid
    like_water = liquid.viscosity <= MAX_HAZEN_WILLIAMS_VISCOSITY

    def message(row: int, status: Status) -> str:
        size = inches(float(pipe.size[row]))
        loses = Text(
            "The {size} column loses {loss:.2f} per 100, at most {limit:.3g}.",
            size=size,
            loss=100 * gradient[row],
            limit=100 * limit,
        )
        if overloaded[row]:
            too_much = Text(
                "Its joints take at most {length:length} and {load:mass}, and it hangs {actual:length} with "
                "{weight:mass}: ask for a heavier column.",
                length=np.fmax(parts.threaded_length[row], parts.flanged_length[row]),
                load=np.fmax(parts.threaded_load[row], parts.flanged_load[row]),
                actual=assembly.well.column_length,
                weight=assembly.column_load[row],
            )
            return sentences(loses, too_much)
        if status == Status.FAIL and assembly.well.column_size is None:
            return sentences(loses, Text("No larger listed column fits the well: raise limits.column_loss."))
        if status == Status.FAIL:
            return sentences(loses, Text("Take a larger column, or raise limits.column_loss."))
        if not like_water:
            template = "That is for water: at {viscosity:viscosity} it loses more, and the pump must give more head."
            return sentences(loses, Text(template, viscosity=liquid.viscosity))
        if not in_table[row]:
            return sentences(
                loses, Text("That is an estimate: this column, shaft and flow are beyond the friction table.")
            )
        return sentences(loses, None if rated[row] else Text("No limits of length and load are listed for it."))

    verdict = Verdict.within("percent", gradient, message, maximum=limit, complete=in_table & rated & like_water)
    return verdict.at_least(Status.FAIL, overloaded)


def weight(evaluation: Evaluation) -> Verdict | None:
    """A discharge head carries the column, the shaft and the bowls."""
    if (assembly := evaluation.assembly) is None:
        return None
    value, limit = assembly.hanging_weight, assembly.parts.head_load

    def message(row: int, status: Status) -> str:
        figures = {"weight": value[row], "limit": limit[row]}
        if status == Status.FAIL:
            return Text(
                "{weight:mass} hangs, over the {limit:mass} of the strongest listed head: order a stronger one.",
                **figures,
            )
        if np.isnan(limit[row]):
            return Text("No discharge head is listed for this column; it must carry at least {weight:mass}.", **figures)
        if status == Status.UNKNOWN:
            return Text("The catalog gives no bowl weight; column and shaft weigh {weight:mass}.", **figures)
        return Text("{weight:mass} hangs, and a listed head carries up to {limit:mass}.", **figures)

    verdict = Verdict.within("mass", value, message, maximum=limit, complete=~np.isnan(bowl_weight(evaluation.states)))
    return verdict.only(assembly.parts.pipe.lineshaft)


def cooling(evaluation: Evaluation) -> Verdict | None:
    """A submersible's least flow cools its motor: v = Q/(π/4·(D² − d²)) in m/s, between casing D and motor d."""
    if (assembly := evaluation.assembly) is None:
        return None
    states, well = evaluation.states, assembly.well
    casing = well.casing_diameter or well.max_bowl_diameter or np.nan
    motor = states.candidates.attribute("motor_diameter")
    flow = states.design.flow
    if evaluation.annual:
        # Pumps in parallel share a load. One that no count of pumps meets is taken on a single pump.
        loads = np.array([load.flow for load in evaluation.annual.loads])[:, None]
        flow = np.minimum(flow, (loads / np.nan_to_num(evaluation.annual.steps.running, nan=1.0)).min(axis=0))
    value = flow / (np.pi / 4 * np.where(motor < casing, casing**2 - motor**2, np.nan))
    minimum = np.nan_to_num(states.candidates.attribute("min_cooling_velocity"), nan=COOLING_VELOCITY)

    def message(row: int, status: Status) -> str:
        figures = {"velocity": value[row], "least": minimum[row]}
        if status in (Status.FAIL, Status.WARN):
            sleeve = np.sqrt(motor[row] ** 2 + 4 / np.pi * flow[row] / minimum[row])
            return Text(
                "{velocity:velocity} past the motor, needs {least:velocity}: fit a sleeve of at most "
                "{sleeve:size} bore.",
                sleeve=sleeve,
                **figures,
            )
        if status == Status.PASS:
            return Text(
                "{velocity:velocity} past the motor, needs {least:velocity}, if the water comes from below it.",
                **figures,
            )
        if np.isnan(motor[row]):
            return Text("The catalog gives no motor diameter.")
        if well.casing_diameter is None:
            return Text("Give well.casing_diameter to check the flow past the motor.")
        return Text("It has no operating point.") if motor[row] < casing else Text("The motor does not fit the casing.")

    verdict = Verdict.within("velocity", value, message, minimum=minimum, complete=well.casing_diameter is not None)
    # A modelled pump is there to size the job, and every maker sells a sleeve.
    verdict = verdict.set(Status.WARN, (verdict.status == Status.FAIL) & states.candidates.modelled)
    return verdict.only(~assembly.parts.pipe.lineshaft)
