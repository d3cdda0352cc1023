"""Readings reduced to head and efficiency and set against the curves, each figure with its error."""

import dataclasses

import numpy as np

from ...core.arrays import Columns, Floats
from ...core.units import G
from ...hydraulics.system.curves import static_head_is_open
from ...hydraulics.system.flanges import suction_pressure
from ...importers.tables.layouts.bench import total_head
from ...selector.operation.states import npsh_needed
from ...selector.sizing.fit_to_duty import affinity_ratio
from ...selector.sizing.pumps import CHART_TOLERANCE
from .measurements import UNKNOWN_HEIGHT, UNKNOWN_VELOCITY_HEAD, Measurements, Readings
from .sound_pump import SoundPump

_FLOWS_TRIED = 401
"""Along the curve, for a flow that was not measured. The steps are far finer than any gauge can tell."""


class Figures(Columns):
    """What follows from each reading. A fraction is the measured figure over that of a sound pump."""

    head: Floats
    turndown: Floats
    shaft_power: Floats
    efficiency: Floats
    motor_load: Floats
    bep_fraction: Floats
    head_fraction: Floats
    power_fraction: Floats
    efficiency_fraction: Floats
    sound_input: Floats
    npsha: Floats
    npshr: Floats
    npsh_spare: Floats
    """Beyond NPSHr with the project's margins."""
    spare_head: Floats
    """Beyond the most that the process can need at that flow."""
    lacking_head: Floats
    """Below the least that the project's system can take at that flow."""


class Reduced(Columns):
    """The `value` of every figure, and its `error`: the sum of the most that each instrument alone can move it.

    The sum is a bound, where a root of squares would be passed by one sound pump in twenty.
    """

    readings: Readings
    value: Figures
    error: Figures


def reduce(sound: SoundPump, readings: Readings) -> Reduced:
    def table(measurements: Measurements) -> Floats:
        return np.array(dataclasses.astuple(_figures(sound, measurements)))

    values = table(readings.shown)
    errors = 0 * values
    for low, high in readings.extremes():
        errors += np.nan_to_num(np.fmax(np.abs(table(low) - values), np.abs(table(high) - values)))
    value, error = Figures(*values), Figures(*errors)
    head, efficiency = sound.tolerances(value.bep_fraction)
    unknown_inlet = UNKNOWN_HEIGHT + UNKNOWN_VELOCITY_HEAD * (sound.installed.suction_bore is None)
    error = dataclasses.replace(
        error,
        head_fraction=error.head_fraction + head,
        power_fraction=error.power_fraction + head + efficiency,
        efficiency_fraction=error.efficiency_fraction + efficiency,
        npsh_spare=error.npsh_spare + unknown_inlet,
    )
    return Reduced(readings, value, error)


def with_inferred_flows(sound: SoundPump, readings: Readings) -> Readings:
    """Where no flow was measured: the flow at which a sound pump best fits the head and the power.

    Its range holds every flow that fits both within their errors. It stays NaN where none does.
    """
    rows = np.flatnonzero(np.isnan(readings.shown.flow))
    if not len(rows):
        return readings
    trials = readings.take(rows.repeat(_FLOWS_TRIED))
    pumps = sound.at(trials.shown.turndown)
    flows = pumps.point(pumps.along_curve(np.tile(np.linspace(0, 1, _FLOWS_TRIED), len(rows))))[0]
    tried = reduce(sound, trials.with_flow(flows, flows, flows))
    value, error = tried.value, tried.error
    misfit = np.abs(
        [(value.head_fraction - 1) / error.head_fraction, (value.power_fraction - 1) / error.power_fraction]
    )
    fits = (np.fmax(*misfit) <= 1).reshape(len(rows), -1)
    score = np.where(fits, np.square(np.nan_to_num(misfit, nan=1.0)).sum(axis=0).reshape(fits.shape), np.inf)
    fitting = np.where(fits, flows.reshape(fits.shape), np.nan)
    flow, low, high = (part.flow.copy() for part in (readings.shown, readings.low, readings.high))
    flow[rows] = fitting[np.arange(len(rows)), score.argmin(axis=1)]
    low[rows], high[rows] = np.fmin.reduce(fitting, axis=1), np.fmax.reduce(fitting, axis=1)
    return readings.with_flow(flow, low, high)


def _figures(sound: SoundPump, measured: Measurements) -> Figures:
    project, flow = sound.project, measured.flow
    head, npsha = _head_and_npsha(sound, measured)
    turndown, has_speed = measured.turndown, ~np.isnan(measured.turndown)
    if not has_speed.all():
        turndown = np.where(has_speed, turndown, affinity_ratio(sound.at(np.ones(len(flow))), flow, head))
    pumps = sound.at(turndown)
    reference_flow, last = pumps.reference_flow(flow), pumps.last_point[0]
    published = (flow >= pumps.first_point[0] - CHART_TOLERANCE * last) & (flow <= last * (1 + 1e-9))
    on_curve = np.where(published, 1.0, np.nan)
    power = measured.input_power * (1 - measured.added_motor_loss)
    shaft_power, sound_input = sound.shaft_power(power, turndown), sound.input_at(flow, turndown) * on_curve
    head_fraction = head / pumps.point(reference_flow)[1] * on_curve
    npshr = pumps.npshr(reference_flow)[0] * (np.nan if sound.modelled else on_curve)
    rating = sound.evaluation.motors.output[0] if sound.motor_known else np.nan
    torque_limit = np.minimum(turndown, 1.0) if project.pumps.vfd else 1.0
    least, most = _system_heads(sound, flow)
    return Figures(
        head=head,
        turndown=turndown,
        shaft_power=shaft_power,
        efficiency=project.liquid.density * G * flow * head / shaft_power,
        motor_load=shaft_power / sound.installed.transmission_efficiency / (rating * torque_limit),
        bep_fraction=flow / pumps.bep_flow,
        head_fraction=np.where(has_speed, head_fraction, np.nan),
        power_fraction=power / sound_input,
        efficiency_fraction=head_fraction * sound_input / power,
        sound_input=sound_input,
        npsha=npsha,
        npshr=npshr,
        npsh_spare=npsha - npsh_needed(npshr, project.limits),
        spare_head=head - most,
        lacking_head=least - head,
    )


def _head_and_npsha(sound: SoundPump, measured: Measurements) -> tuple[Floats, Floats]:
    """The total head, as a test bench reduces it, and NPSHa = (p + p_air − p_vapour)/ρg + V²/2g at the gauge."""
    project, installed, flow = sound.project, sound.installed, measured.flow
    liquid, curve, gauged = project.liquid, sound.evaluation.curves[0], ~np.isnan(measured.suction_pressure)
    bores = (installed.suction_bore or np.nan, installed.discharge_bore or np.nan)
    inlet, outlet = (flow / (np.pi / 4 * bore**2) for bore in bores)
    # A pressure that is worked out from the tank's level holds the velocity head already.
    suction = np.where(gauged, measured.suction_pressure, suction_pressure(project, curve, flow, 1))
    inlet = np.where(gauged, inlet, 0.0)
    both = ~np.isnan(inlet + outlet)
    head = total_head(
        measured.discharge_pressure - suction,
        np.asarray(liquid.density),
        (np.where(both, inlet, 0.0), np.where(both, outlet, 0.0)),
        measured.added_head + (installed.gauge_height_difference or 0.0),
    )
    above_boiling = measured.suction_pressure + project.site.air_pressure - liquid.vapor_pressure
    npsha = above_boiling / (liquid.density * G) + np.nan_to_num(inlet) ** 2 / (2 * G)
    return np.where(np.isnan(measured.head), head, measured.head), npsha


def _system_heads(sound: SoundPump, flow: Floats) -> tuple[Floats, Floats]:
    """The least and the most head that the project allows at each flow. An open static head may be all or none."""
    project, duty_head = sound.project, sound.evaluation.duty_head[0]
    heads = [curve.head(flow) for curve in sound.evaluation.curves]
    if static_head_is_open(project):
        heads.append(duty_head + 0 * flow)
    held = project.pumps.set_head(np.asarray(duty_head), flow / project.duty.flow)
    return np.min(heads, axis=0), np.fmax(np.max(heads, axis=0), held)
