"""Warnings about a system at its duty: what was assumed, and which figures are out of the ordinary."""

import dataclasses
import itertools
import math
from collections.abc import Iterator

import numpy as np

from ...core.text import Text
from ..installation import ControlMode, Installation, Pipe
from ..liquids import slurry
from ..pipes.friction import LAMINAR_BELOW, reynolds
from ..pipes.well_column import fixed_column, fixed_column_loss, inches
from .control_valve import throttling_at_duty
from .curves import network_curve, pipe_flow, static_head_is_open, system_curves
from .pressure_warnings import crest_warnings, derating_warning, rating_warnings

TURBULENT_FROM = 4000
"""The Reynolds number at which the transition from laminar flow is complete."""
DENSE_SLURRY = 0.3
"""Above this fraction of solids by volume, a slurry is not counted on to be Newtonian."""
HAZEN_WILLIAMS_VISCOSITY = (0.75e-6, 1.8e-6)
"""The viscosities, in m²/s, for which Hazen-Williams holds: those of water from 0 to about 33 °C."""


def system_warnings(project: Installation) -> tuple[str, ...]:
    """Assumptions made, keys set aside, and figures at the duty flow that are out of the ordinary."""
    described = _network(project) if project.network else _assumed_levels(project)
    parts = (project.notes, _overridden_keys(project), described, _column(project), _pipes(project), _solids(project))
    return (*itertools.chain(*parts), *_scouring(project), *_duty(project), *_pressure_control(project))


def _overridden_keys(project: Installation) -> Iterator[str]:
    duty, suction, discharge = project.duty, project.suction, project.discharge
    source = suction.level or project.well or project.network
    levels = not project.loop and (source or discharge.level or any(suction.pressure + discharge.pressure))
    if duty.head is not None and (levels or suction.pipes or discharge.pipes):
        yield Text("duty.head, {head:head}, is used in place of the head of the levels and pipes.", head=duty.head)
    if duty.head is not None and (suction.equipment or discharge.equipment):
        yield Text("duty.head, {head:head}, is taken to include the losses of the equipment.", head=duty.head)
    if duty.static_head is not None and levels:
        yield Text(
            "duty.static_head, {head:head}, is used in place of the levels and pressures.", head=duty.static_head
        )
    if duty.npsha is not None and source:
        yield Text("duty.npsha, {npsha:head}, is used in place of the NPSHa of the suction side.", npsha=duty.npsha)


def _assumed_levels(project: Installation) -> Iterator[str]:
    duty, suction, discharge = project.duty, project.suction, project.discharge
    if project.loop:
        if project.loop.pressure is None and duty.npsha is None:
            yield Text("Without loop.pressure, NPSHa is not known and the casing's pressure leaves out the fill.")
        return
    no_source = suction.level is None and project.well is None
    if duty.head is None and duty.static_head is None:
        if no_source:
            yield Text("suction.level is not given, so the head is counted from the level of the pump.")
        if discharge.level is None:
            yield Text("discharge.level is not given, so the head includes no lift above the pump.")
    if static_head_is_open(project) and suction.has_surface:
        yield Text(
            "With no discharge level or pressure, the static head between the tanks is taken as 0. "
            "If there is one, give duty.static_head."
        )
    only_discharge = discharge.has_surface and no_source and not suction.has_surface
    if duty.head is not None and duty.static_head is None and only_discharge:
        yield Text(
            "With no suction level or pressure, the static head is counted from an open tank at the pump's level. "
            "If that is not so, give them or duty.static_head."
        )
    if no_source and duty.npsha is None and (suction.pipes or suction.equipment or any(suction.pressure)):
        yield Text("NPSHa is not known without suction.level.")
    surface = project.site.air_pressure + discharge.pressure[0]
    if project.liquid.vapor_pressure > surface + 1e-6 and (discharge.level or (no_source and duty.npsha is None)):
        yield Text(
            "The liquid boils below {vapor:pressure} absolute. Check the pressures of the vessels on both sides.",
            vapor=project.liquid.vapor_pressure,
        )


def _column(project: Installation) -> Iterator[str]:
    well = project.well
    if well is None:
        return
    column = fixed_column(well)
    if column is None:
        yield Text("The duty's head leaves out the loss in the well's column, which is sized with the pump.")
        return
    loss = fixed_column_loss(project.well, project.duty.flow / project.pumps.parallel[0])
    if well.shaft_diameter is None and column.lineshaft[0]:
        note = "The duty's head includes {loss:head} lost in the column, around a shaft taken to be {shaft}."
        yield Text(note, loss=loss, shaft=inches(float(column.shaft[0])))
    else:
        yield Text("The duty's head includes {loss:head} lost in the column.", loss=loss)


def _pipes(project: Installation) -> Iterator[str]:
    limits, liquid = project.limits, project.liquid
    for side, limit in ((project.suction, limits.suction_velocity), (project.discharge, limits.discharge_velocity)):
        for pipe in side.pipes:
            flow, label = pipe_flow(project, pipe), pipe.label
            if flow / pipe.area > limit:
                yield Text(
                    "The velocity in {pipe} is {velocity:velocity}, above {limit:velocity}. "
                    "A bore of {bore:size} or more keeps within it.",
                    pipe=label,
                    velocity=flow / pipe.area,
                    limit=limit,
                    bore=(4 * flow / (np.pi * limit)) ** 0.5,
                )
            if not (pipe.length or pipe.k):
                yield Text("There is no loss in {pipe}, which has no length, k or fittings.", pipe=label)
            number = float(reynolds(pipe, liquid, np.array(flow)))
            thin, thick = HAZEN_WILLIAMS_VISCOSITY
            if pipe.hazen_williams and (number < TURBULENT_FROM or not thin <= liquid.viscosity <= thick):
                yield Text("Hazen-Williams is for turbulent, cool water. Give {pipe} a roughness instead.", pipe=label)
            elif pipe.length and pipe.roughness and LAMINAR_BELOW <= number < TURBULENT_FROM:
                yield Text(
                    "The flow in {pipe} is between laminar and turbulent (Re {number:.0f}). "
                    "The higher, turbulent loss is used.",
                    pipe=label,
                    number=number,
                )


def _network(project: Installation) -> Iterator[str]:
    from ..epanet.sweep import EPANET_VISCOSITY

    curve, viscosity = network_curve(project), project.liquid.viscosity
    assert curve is not None
    yield from curve.warnings
    thin, thick = (0.8 * curve.viscosity, 1.25 * curve.viscosity) if curve.viscosity else HAZEN_WILLIAMS_VISCOSITY
    if not thin <= viscosity <= thick:
        yield Text(
            "The model's losses are not for the liquid's {viscosity:viscosity}. "
            "In its [OPTIONS], set Headloss D-W and Viscosity {relative:.3g}.",
            viscosity=viscosity,
            relative=viscosity / EPANET_VISCOSITY,
        )


def _solids(project: Installation) -> Iterator[str]:
    liquid = project.liquid
    if liquid.solids is None or not liquid.solids.volume_fraction:
        return
    yield Text(
        "Slurry figures are estimates: the solids leave {ratio:efficiency} of a pump's head and efficiency "
        "(Warman correlation), and pipes lose what Durand's formula gives for level pipe.",
        ratio=slurry.head_ratio(liquid),
    )
    if liquid.solids.volume_fraction > DENSE_SLURRY:
        yield Text("So dense a slurry may not flow like a Newtonian liquid. Have its losses measured.")
    for pipe in (*project.suction.pipes, *project.discharge.pipes):
        if not pipe.length:
            continue
        limit, velocity = slurry.deposition_velocity(liquid, pipe.diameter), pipe_flow(project, pipe) / pipe.area
        figures = {"pipe": pipe.label, "velocity": velocity, "limit": limit}
        if velocity < limit:
            yield Text(
                "The velocity in {pipe} is {velocity:velocity}, below the deposition velocity of {limit:velocity}. "
                "Solids will settle, and the loss will be higher than shown. Use a smaller bore or more flow.",
                **figures,
            )
        elif velocity < slurry.DEPOSITION_MARGIN * limit:
            yield Text(
                "The velocity in {pipe} is {velocity:velocity}, within 10 % of the deposition velocity of "
                "{limit:velocity}.",
                **figures,
            )
        if (slowest := _lightest_flow(project, pipe) / pipe.area) < limit <= velocity:
            yield Text(
                "At the profile's lightest load, the velocity in {pipe} is {velocity:velocity}, below the deposition "
                "velocity of {limit:velocity}. Solids will settle.",
                **figures | {"velocity": slowest},
            )


def _scouring(project: Installation) -> Iterator[str]:
    limit = project.limits.min_velocity or 0.0
    for pipe in project.discharge.pipes:
        flow = min(pipe_flow(project, pipe), _lightest_flow(project, pipe))
        if pipe.length and flow / pipe.area < limit:
            yield Text(
                "At {flow:flow} the velocity in {pipe} is {velocity:velocity}, below the {limit:velocity} that keeps "
                "it clean. Take a bore of {bore:size} or less, or a flow of {needed:flow}.",
                flow=flow,
                pipe=pipe.label,
                velocity=flow / pipe.area,
                limit=limit,
                bore=(4 * flow / (np.pi * limit)) ** 0.5,
                needed=limit * pipe.area,
            )


def _pressure_control(project: Installation) -> Iterator[str]:
    """With no static head, a drive that follows the system curve saves more than a real pressure sensor lets it."""
    duty, pumps = project.duty, project.pumps
    if not pumps.vfd or pumps.controls_pressure or all(load.flow >= duty.flow for load in duty.profile):
        return
    if (curve := system_curves(project)[0]).static_head:
        return
    duty_head = curve.head(duty.flow, pumps.parallel[0])

    def work(control: ControlMode) -> float:
        held = dataclasses.replace(pumps, control=control).set_head
        flows = [load.flow for load in duty.profile]
        heads = np.fmax(curve.head(flows, pumps.parallel[0]), [held(duty_head, flow / duty.flow) for flow in flows])
        return float(sum(load.flow * load.hours * head for load, head in zip(duty.profile, heads, strict=True)))

    if following := work("system"):
        yield Text(
            "The drive is taken to follow the system curve. Pressure control would use more: it puts "
            "{proportional:.1f} times the energy into the liquid if proportional, and {constant:.1f} times if "
            "constant. Give pumps.control.",
            proportional=work("proportional") / following,
            constant=work("constant") / following,
        )


def _lightest_flow(project: Installation, pipe: Pipe) -> float:
    """The smallest flow in a pipe in the profile, where as few pumps run as can meet each load."""
    at_duty = pipe_flow(project, pipe)
    loads = [load.flow for load in project.duty.profile if load.hours]
    return min(
        (flow / math.ceil(flow / at_duty * (1 - 1e-9)) if pipe.per_pump else flow for flow in loads), default=at_duty
    )


def _duty(project: Installation) -> Iterator[str]:
    duty, well = project.duty, project.well
    curves, running = system_curves(project), project.pumps.parallel[0]
    head = min(float(curve.head(duty.flow, running)) for curve in curves)
    npsha = min(float(curve.npsha(duty.flow, running)) for curve in curves)
    yield from crest_warnings(project, curves)
    yield from rating_warnings(project, curves)
    if derating := derating_warning(project):
        yield derating
    if project.control_valve and (valve := throttling_at_duty(project, curves[0])).setting(0).choked:
        yield Text(
            "The control valve chokes at the duty: it takes up {loss:head}, and chokes from {limit:head}. "
            "Choose a valve with a higher F_L, or share the drop with an orifice after it.",
            loss=float(valve.loss[0]),
            limit=float(valve.choking_loss[0]),
        )
    if head <= 0:
        yield Text("The head at the duty flow falls to {head:head}: that flow then passes without a pump.", head=head)
    if well and well.water_depth[1] >= well.column_length:
        yield Text(
            "The water falls to {depth:length}, below the bowls at {column:length}. Lengthen well.column_length.",
            depth=well.water_depth[1],
            column=well.column_length,
        )
    elif npsha <= 0:
        yield Text("NPSHa is {npsha:head}: the liquid boils before it reaches the pump. Lower the pump.", npsha=npsha)
    if (largest := max((load.flow for load in duty.profile), default=0.0)) > duty.rated_flow * (1 + 1e-9):
        yield Text("The profile reaches {most:flow}, above the duty flow that pumps are sized for.", most=largest)
