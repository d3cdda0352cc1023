"""Plain SI arrays for charts and studies, from the solved pumps of a result. NaN is not published."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.results import known
from ...hydraulics.installation import Installation, Limits
from ...hydraulics.system.curves import flow_limit, system_curves
from ..evaluation.evaluation import Evaluation
from ..operation.operating_point import OperatingPoints, intersect
from ..operation.unlike_pumps import series_curve
from ..results import Curve, CurvePoint, Pump, Running, evaluation_of
from ..sizing.impellers import SAME_TRIM, Impellers
from ..sizing.pumps import Pumps
from .pumps import even_flows, points_of

_ALONG = np.linspace(0, 1, 61)
_TURNDOWNS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)
_SAME_SPEED = 0.005
"""Curves nearer than this fraction of the rated speed are drawn as one."""
_SPEEDS_APART = 0.045
"""Curves nearer than this fraction of the rated speed would run into each other on paper."""


@dataclasses.dataclass(frozen=True)
class Trace:
    """The curve of `running` strings of `series` like pumps. Flow and head are of all; the rest is per pump."""

    running: int
    series: int
    diameter: float | None
    speed: float | None
    estimated: bool
    """Whether the head is scaled or corrected from the published one."""
    flow: Floats
    head: Floats
    efficiency: Floats
    power: Floats
    npshr: Floats
    overall_efficiency: Floats
    input_power: Floats
    from_one_point: tuple[str, ...] = ()
    """The names of the fields that are estimated from a single published efficiency."""


@dataclasses.dataclass(frozen=True)
class SystemTrace:
    """The highest and lowest head, and the lowest NPSHa, against the total flow."""

    running: int
    flow: Floats
    head: Floats
    lowest_head: Floats
    npsha: Floats


@dataclasses.dataclass(frozen=True)
class PlotPoint:
    flow: float
    head: float
    efficiency: float
    power: float
    npshr: float
    npsha: float
    overall_efficiency: float = np.nan
    input_power: float = np.nan


@dataclasses.dataclass(frozen=True)
class Traces:
    """One pump as it is built and run, with its other trims and speeds, and with fewer pumps running."""

    own: Trace
    trims: tuple[Trace, ...] = ()
    speeds: tuple[Trace, ...] = ()
    fewer: tuple[Trace, ...] = ()
    best_flow: float | None = None
    preferred: tuple[float, float] | None = None
    duty: tuple[float, float] | None = None
    """In a well, its head includes the column's loss."""
    point: PlotPoint | None = None
    other_points: tuple[PlotPoint, ...] = ()
    """On the lower system curves, and with fewer pumps running."""
    motor_output: float | None = None
    """What the derated motor can give at the running speed."""
    rated: bool = False
    """Whether `point` is the rated point, which lies above the system by the design margins."""


@np.errstate(all="ignore")
def pump_traces(pump: Pump) -> Traces:
    """All that the chart of a selected or checked pump shows."""
    evaluation = evaluation_of(pump)
    states, pumps, losses = evaluation.states, evaluation.pumps, float(evaluation.losses[0])

    def trace(variant: Pumps, running: int = pump.parallel) -> Trace:
        return _trace(variant, running, pump.series, losses)

    on_drive, best = bool(states.sized.on_drive[0]), known(pumps.bep_flow[0] * pump.parallel)
    points = [_point(states.points.state(system_case), pump, losses) for system_case in range(states.system_cases)]
    if points[0]:
        overall, drawn = (float(figure[0]) for figure in evaluation.electrical)
        points[0] = dataclasses.replace(points[0], overall_efficiency=overall, input_power=drawn)
    rated = states.project.duty.has_margin
    fewer = [_running_point(state) for state in pump.running[:-1] if state.flow_m3_s is not None]
    return Traces(
        own=trace(pumps),
        trims=() if on_drive else tuple(map(trace, _end_trims(pumps, states.project.limits.min_trim_ratio))),
        speeds=tuple(map(trace, _other_speeds(evaluation))) if on_drive else (),
        fewer=tuple(trace(pumps, running) for running in range(1, pump.parallel)),
        best_flow=best,
        preferred=(best * float(states.preferred_low[0]), best * float(states.preferred_high[0])) if best else None,
        duty=None if states.unlike else (states.project.duty.flow, float(evaluation.duty_head[0]) * pump.series),
        point=points[0],
        other_points=(*(point for point in points[1 : 2 + rated] if point), *fewer),
        rated=rated,
        motor_output=known(
            (evaluation.motors.rated * evaluation.motors.derating * np.minimum(states.sized.turndown, 1))[0]
        ),
    )


@np.errstate(all="ignore")
def curve_traces(curve: Curve) -> Traces:
    """A model's curve on water, with its largest and smallest impellers."""
    trims = tuple(map(_trace, _end_trims(curve.solved, Limits.min_trim_ratio)))
    return Traces(own=_trace(curve.solved), trims=trims, best_flow=curve.bep_flow_m3_s)


@np.errstate(all="ignore")
def pump_system(pump: Pump, end: float, running: int | None = None) -> SystemTrace:
    """The system as these pumps meet it, up to the total flow `end`."""
    evaluation, running = evaluation_of(pump), running or pump.parallel
    systems = [dataclasses.replace(evaluation.system(np.array([running])), curve=curve) for curve in evaluation.curves]
    drawn, flow = _system_flows(evaluation.project, end)
    each = flow[:, None] / running
    heads = [system.head(each)[:, 0] * pump.series for system in systems]
    return _system(running, drawn, heads, [system.npsha(each)[:, 0] for system in systems])


def project_system(project: Installation, end: float, common_main: bool = False) -> SystemTrace:
    """The project's system up to the flow `end`. The `common_main` leaves out the pipes of each pump in parallel."""
    curves, running = system_curves(project), project.pumps.parallel[0]
    drawn, flow = _system_flows(project, end)
    curves = tuple(curve.common() if common_main else curve for curve in curves)
    heads = [curve.head(flow, running) for curve in curves]
    return _system(running, drawn, heads, [curve.npsha(flow, running) for curve in curves])


def in_series(pump: Pump) -> bool:
    """Whether it is one of several unlike pumps in series."""
    return pump.solved[0].states.unlike == "series"


@np.errstate(all="ignore")
def joint_curve(pump: Pump) -> tuple[Floats, Floats]:
    """Flow and head of all the unlike pumps of which this is one. In parallel, that is at the common main."""
    evaluation = pump.solved[0]
    states, branch, pumps = evaluation.states, evaluation.curves[0].branch(), evaluation.pumps
    if in_series(pump):
        return series_curve(pumps, _ALONG)

    def total(head: float) -> float:
        crossing = intersect(pumps, lambda flow: head + branch.head(flow))
        shut_out = np.where(states.reaches_shut_off, 0.0, np.nan)
        flows = np.where(np.isnan(crossing.reference_flow), shut_out, pumps.point(crossing.reference_flow)[0])
        return np.nan if crossing.beyond.any() else float(flows.sum())

    end_flow, end_head = pumps.last_point
    top, bottom = states.shut_off.max(), (end_head - branch.head(end_flow)).max()
    head = top + _ALONG**2 * (bottom - top)
    flow = np.array([total(each) for each in head.tolist()])
    return flow[np.isfinite(flow)], head[np.isfinite(flow)]


@np.errstate(all="ignore")
def curve_points(pump: Pump, count: int) -> tuple[CurvePoint, ...]:
    """One pump on the project's liquid, at even steps of flow over its published range."""
    evaluation = evaluation_of(pump)
    pumps, losses = evaluation.pumps, float(evaluation.losses[0])
    return tuple(
        dataclasses.replace(
            point,
            efficiency=point.efficiency and round(point.efficiency, 5),
            overall_efficiency=point.overall_efficiency and round(point.overall_efficiency, 5),
            shaft_power_w=point.shaft_power_w and point.shaft_power_w + losses,
        )
        for point in points_of(pumps, even_flows(pumps, count))
    )


@np.errstate(all="ignore")
def own_trace(pump: Pump) -> Trace:
    """The curve of the pump as it is built, with all running. Its power is that of the pump without a lineshaft."""
    return _trace(evaluation_of(pump).states.pumps, pump.parallel, pump.series)


def most_flow(pump: Pump) -> tuple[float, bool]:
    """The most that one pump draws in any state, and whether it runs off the end of its curve in one."""
    points = evaluation_of(pump).states.points
    return float(np.fmax.reduce(points.flow)[0]), bool(points.beyond.any())


def attribute(pump: Pump, name: str) -> float | None:
    """One of the model's `catalog.records.ATTRIBUTES`."""
    evaluation, row = pump.solved
    return known(evaluation.candidates.attribute(name)[row])


def _trace(pumps: Pumps, running: int = 1, series: int = 1, losses: float = 0.0) -> Trace:
    reference_flow = pumps.along_curve(_ALONG[:, None])
    performance = pumps.performance(reference_flow)
    corrected = (pumps.viscous_factors[0] < 1) | (pumps.solids_factor < 1)
    (overall, drawn), impellers = pumps.electrical(reference_flow), pumps.impellers
    one_point = {
        "efficiency": impellers.one_point,
        "power": impellers.power_from_one_point,
        "overall_efficiency": impellers.overall_one_point,
        "input_power": impellers.overall_one_point & ~impellers.trims.electrical.power.exists[impellers.upper],
    }
    return Trace(
        running=running,
        series=series,
        diameter=known(pumps.impellers.diameter[0]),
        speed=known(pumps.speed[0]),
        estimated=bool(((pumps.impellers.trim_ratio != 1) | (pumps.speed_ratio != 1) | corrected)[0]),
        flow=performance.flow[:, 0] * running,
        head=performance.head[:, 0] * series,
        efficiency=performance.efficiency[:, 0],
        power=performance.power[:, 0] + losses,
        npshr=pumps.npshr(reference_flow)[0][:, 0],
        overall_efficiency=overall[:, 0],
        input_power=drawn[:, 0],
        from_one_point=tuple(name for name, rows in one_point.items() if rows[0]),
    )


def _end_trims(pumps: Pumps, min_trim_ratio: float) -> list[Pumps]:
    """The largest and the smallest impeller, where they are not the pump's own."""
    minimum, maximum = pumps.candidates.diameters(min_trim_ratio)
    trims, law = pumps.impellers.trims, pumps.impellers.law
    return [
        dataclasses.replace(pumps, impellers=Impellers.of_diameter(trims, law, pumps.candidates.curve_set, end))
        for end in ((maximum, minimum) if minimum[0] < maximum[0] else (maximum,))
        if abs(end[0] / pumps.impellers.diameter[0] - 1) > SAME_TRIM
    ]


def _other_speeds(evaluation: Evaluation) -> list[Pumps]:
    """The speed on the lowest system curve, the rated speed and tenths of it, as far as they lift anything."""
    states = evaluation.states
    rated, own = float(states.candidates.mains_ratio[0]), float(states.pumps.speed_ratio[0])
    shut_off = float((states.shut_off * states.candidates.series)[0])
    steps = [rated * turndown for turndown in _TURNDOWNS if turndown >= states.project.limits.min_speed_ratio]
    lifting = [ratio for ratio in steps[1:] if shut_off * (ratio / own) ** 2 > states.static_head]
    ratios = [own]
    for ratio in (float(states.points.speed_ratio.min()), rated):
        if min(abs(ratio - drawn) for drawn in ratios) > _SAME_SPEED * rated:
            ratios.append(ratio)
    ratios += [ratio for ratio in lifting if min(abs(ratio - drawn) for drawn in ratios) > _SPEEDS_APART * rated]
    return [
        dataclasses.replace(states.pumps, speed_ratio=np.array([ratio])) for ratio in sorted(ratios[1:], reverse=True)
    ]


def _point(state: OperatingPoints, pump: Pump, losses: float) -> PlotPoint | None:
    flow, head = state.flow * pump.parallel, state.head * pump.series
    figures = (flow, head, state.efficiency, state.power + losses, state.npshr, state.npsha)
    return PlotPoint(*(float(figure[0]) for figure in figures)) if state.on_curve[0] else None


def _running_point(state: Running) -> PlotPoint:
    figures = (state.flow_m3_s, state.head_m, state.efficiency, state.shaft_power_w, state.npshr_m, state.npsha_m)
    return PlotPoint(*(np.nan if figure is None else figure for figure in figures))


def _system_flows(project: Installation, end: float) -> tuple[Floats, Floats]:
    """The flows at which a system curve is drawn, and the flows whose heads are drawn there.

    They differ at a valve's flow limit, which is drawn twice, the second time with the head beyond it: a vertical line.
    """
    flow, limit = end * _ALONG, flow_limit(project)
    if end <= limit:
        return flow, flow
    beyond = int(np.searchsorted(flow, limit, side="right"))
    return np.insert(flow, beyond, [limit, limit]), np.insert(flow, beyond, [limit, flow[beyond]])


def _system(running: int, flow: Floats, heads: Sequence[Floats], npshas: Sequence[Floats]) -> SystemTrace:
    return SystemTrace(running, flow, np.max(heads, axis=0), np.min(heads, axis=0), np.min(npshas, axis=0))
