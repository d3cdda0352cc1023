"""Plain SI arrays for charts and studies, from the solved pumps of a result. NaN is not published."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.results import known
from ...hydraulics.installation import Limits
from ...hydraulics.system.curves import system_curves
from ...project.project import Project
from ..curve import points_of
from ..evaluation.evaluation import Evaluation
from ..operation.operating_point import OperatingPoints, meet
from ..results import Curve, CurvePoint, Pump, Running
from ..sizing.impellers import SAME_TRIM, Impellers
from ..sizing.pumps import Pumps

_ALONG = np.linspace(0, 1, 61)
_SPEED_SHARES = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)
_SPEEDS_APART = 0.045
"""Curves nearer than this share of the rated speed would run into each other on paper."""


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


@dataclasses.dataclass(frozen=True)
class SystemTrace:
    """The highest and lowest head, and the lowest NPSHa, against the total flow."""

    running: int
    flow: Floats
    head: Floats
    lowest_head: Floats
    npsha: Floats


@dataclasses.dataclass(frozen=True)
class Point:
    flow: float
    head: float
    efficiency: float
    power: float
    npshr: float
    npsha: float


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
    point: Point | None = None
    other_points: tuple[Point, ...] = ()
    """On the lower system curves, and with fewer pumps running."""
    motor_output: float | None = None
    """What the derated motor can give at the running speed."""


@np.errstate(all="ignore")
def pump_traces(pump: Pump) -> Traces:
    case = _case(pump)
    run, pumps, losses = case.run, case.run.pumps, float(case.losses[0])

    def trace(variant: Pumps, running: int = pump.parallel) -> Trace:
        return _trace(variant, running, pump.series, losses)

    on_drive, best = bool(run.sized.on_drive[0]), known(pumps.bep_flow[0] * pump.parallel)
    points = [_point(run.states.state(corner), pump, losses) for corner in range(run.corners)]
    fewer = [_running_point(state) for state in pump.running[:-1] if state.flow_m3_s is not None]
    return Traces(
        own=trace(pumps),
        trims=() if on_drive else tuple(map(trace, _end_trims(pumps, run.project.limits.min_trim_ratio))),
        speeds=tuple(map(trace, _other_speeds(case))) if on_drive else (),
        fewer=tuple(trace(pumps, running) for running in range(1, pump.parallel)),
        best_flow=best,
        preferred=(best * float(run.preferred_low[0]), best * float(run.preferred_high[0])) if best else None,
        duty=None if run.unlike else (run.project.duty.flow, float(run.duty_head[0]) * pump.series),
        point=points[0],
        other_points=(*(point for point in points[1:2] if point), *fewer),
        motor_output=known((case.motors.rated * case.motors.derating * np.minimum(run.sized.turndown, 1))[0]),
    )


@np.errstate(all="ignore")
def curve_traces(curve: Curve) -> Traces:
    trims = tuple(map(_trace, _end_trims(curve.solved, Limits.min_trim_ratio)))
    return Traces(own=_trace(curve.solved), trims=trims, best_flow=curve.bep_flow_m3_s)


@np.errstate(all="ignore")
def pump_system(pump: Pump, end: float, running: int | None = None) -> SystemTrace:
    """The system as these pumps meet it, up to the total flow `end`."""
    case, running = _case(pump), running or pump.parallel
    circuits = [dataclasses.replace(case.circuit(np.array([running])), curve=curve) for curve in case.curves]
    each = (end / running * _ALONG)[:, None]
    heads = [circuit.head(each)[:, 0] * pump.series for circuit in circuits]
    return _system(running, end, heads, [circuit.npsha(each)[:, 0] for circuit in circuits])


def project_system(project: Project, end: float, common_main: bool = False) -> SystemTrace:
    """The `common_main` leaves out the pipes that each pump in parallel has to itself."""
    curves, running, flow = system_curves(project), project.pumps.parallel[0], end * _ALONG
    curves = tuple(curve.common() if common_main else curve for curve in curves)
    heads = [curve.head(flow, running) for curve in curves]
    return _system(running, end, heads, [curve.npsha(flow, running) for curve in curves])


def in_series(pump: Pump) -> bool:
    """Whether it is one of several unlike pumps in series."""
    return pump.solved[0].run.unlike == "series"


@np.errstate(all="ignore")
def joint_curve(pump: Pump) -> tuple[Floats, Floats]:
    """Flow and head of all the unlike pumps of which this is one. In parallel, that is at the common main."""
    case = pump.solved[0]
    run, branch, pumps = case.run, case.curves[0].branch(), case.run.pumps
    if in_series(pump):
        first, last = pumps.point(pumps.low)[0].max(), pumps.point(pumps.high)[0].min()
        flow = first + _ALONG * (last - first)
        head = pumps.point(pumps.position(flow[:, None] + 0 * pumps.low))[1].sum(axis=1)
        return flow, head if last > first else head * np.nan

    def total(head: float) -> float:
        met = meet(pumps, lambda flow: head + branch.head(flow))
        shut_out = np.where(run.reaches_shut_off, 0.0, np.nan)
        flows = np.where(np.isnan(met.position), shut_out, pumps.point(met.position)[0])
        return np.nan if met.beyond.any() else float(flows.sum())

    end_flow, end_head = pumps.point(pumps.high)
    top, bottom = run.shut_off.max(), (end_head - branch.head(end_flow)).max()
    head = top + _ALONG**2 * (bottom - top)
    flow = np.array([total(each) for each in head.tolist()])
    return flow[np.isfinite(flow)], head[np.isfinite(flow)]


@np.errstate(all="ignore")
def curve_points(pump: Pump, count: int) -> tuple[CurvePoint, ...]:
    """One pump on the project's liquid, at even steps of flow over its published range."""
    case = _case(pump)
    pumps, losses = case.run.pumps, float(case.losses[0])
    first, last = (pumps.point(end)[0] for end in (pumps.low, pumps.high))
    return tuple(
        dataclasses.replace(
            point,
            efficiency=point.efficiency and round(point.efficiency, 5),
            shaft_power_w=point.shaft_power_w and point.shaft_power_w + losses,
        )
        for point in points_of(pumps, first + np.linspace(0, 1, count)[:, None] * (last - first))
    )


@np.errstate(all="ignore")
def own_trace(pump: Pump) -> Trace:
    """The curve of the pump as it is built, with all running. Its power is that of the pump without a lineshaft."""
    return _trace(_case(pump).run.pumps, pump.parallel, pump.series)


def most_flow(pump: Pump) -> tuple[float, bool]:
    """The most that one pump draws in any state, and whether it runs off the end of its curve in one."""
    states = _case(pump).run.states
    return float(np.fmax.reduce(states.flow)[0]), bool(states.beyond.any())


def attribute(pump: Pump, name: str) -> float | None:
    """One of the model's `catalog.records.ATTRIBUTES`."""
    case, row = pump.solved
    return known(case.run.lineup.attribute(name)[row])


def _case(pump: Pump) -> Evaluation:
    case, row = pump.solved
    return case.take(np.array([row]))


def _trace(pumps: Pumps, running: int = 1, series: int = 1, losses: float = 0.0) -> Trace:
    position = pumps.low + _ALONG[:, None] * (pumps.high - pumps.low)
    does = pumps.performance(position)
    corrected = (pumps.viscous_factors[0] < 1) | (pumps.solids_factor < 1)
    return Trace(
        running=running,
        series=series,
        diameter=known(pumps.impellers.diameter[0]),
        speed=known(pumps.speed[0]),
        estimated=bool(((pumps.impellers.factor != 1) | (pumps.ratio != 1) | corrected)[0]),
        flow=does.flow[:, 0] * running,
        head=does.head[:, 0] * series,
        efficiency=does.efficiency[:, 0],
        power=does.power[:, 0] + losses,
        npshr=pumps.npshr(position)[0][:, 0],
    )


def _end_trims(pumps: Pumps, min_trim_ratio: float) -> list[Pumps]:
    """The largest and the smallest impeller, where they are not the pump's own."""
    least, most = pumps.lineup.diameters(min_trim_ratio)
    trims, law = pumps.impellers.trims, pumps.impellers.law
    return [
        dataclasses.replace(pumps, impellers=Impellers.of_diameter(trims, law, pumps.lineup.line, end))
        for end in ((most, least) if least[0] < most[0] else (most,))
        if abs(end[0] / pumps.impellers.diameter[0] - 1) > SAME_TRIM
    ]


def _other_speeds(case: Evaluation) -> list[Pumps]:
    """The speed on the lowest system curve, the rated speed and tenths of it, as far as they lift anything."""
    run = case.run
    rated, own = float(run.lineup.rated_ratio[0]), float(run.pumps.ratio[0])
    shut_off = float((run.shut_off * run.lineup.series)[0])
    steps = [rated * share for share in _SPEED_SHARES if share >= run.project.limits.min_speed_ratio]
    lifting = [ratio for ratio in steps[1:] if shut_off * (ratio / own) ** 2 > run.static_head]
    ratios = [own]
    for ratio in (float(run.states.ratio.min()), rated):
        if min(abs(ratio - drawn) for drawn in ratios) > 0.005 * rated:
            ratios.append(ratio)
    ratios += [ratio for ratio in lifting if min(abs(ratio - drawn) for drawn in ratios) > _SPEEDS_APART * rated]
    return [dataclasses.replace(run.pumps, ratio=np.array([ratio])) for ratio in sorted(ratios[1:], reverse=True)]


def _point(state: OperatingPoints, pump: Pump, losses: float) -> Point | None:
    flow, head = state.flow * pump.parallel, state.head * pump.series
    figures = (flow, head, state.efficiency, state.power + losses, state.npshr, state.npsha)
    return Point(*(float(figure[0]) for figure in figures)) if state.on_curve[0] else None


def _running_point(state: Running) -> Point:
    figures = (state.flow_m3_s, state.head_m, state.efficiency, state.shaft_power_w, state.npshr_m, state.npsha_m)
    return Point(*(np.nan if figure is None else figure for figure in figures))


def _system(running: int, end: float, heads: Sequence[Floats], npshas: Sequence[Floats]) -> SystemTrace:
    return SystemTrace(running, end * _ALONG, np.max(heads, axis=0), np.min(heads, axis=0), np.min(npshas, axis=0))
