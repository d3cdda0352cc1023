"""Turns the few rows that are shown into results."""

import dataclasses
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from ...catalog.curves.polynomials import EDGE
from ...catalog.pump_types import WELL_TYPES
from ...core.arrays import Floats, Ints
from ...core.results import known
from ...core.text import Text, sentences
from ...hydraulics.system.control_valve import ValveSetting
from ...hydraulics.system.flanges import discharge_pressure, suction_pressure
from ..checks import CheckedCandidates
from ..checks.verdict import Status
from ..evaluation.energy import KWH, AnnualEnergy
from ..evaluation.evaluation import Evaluation
from ..operation.operating_point import OperatingPoints, operating_points
from ..ranking import NEAR_MISS
from ..results import Check, Cost, CurvePoint, Drive, ProfileStep, Pump, Running, Viscosity
from ..sizing import viscosity
from ..sizing.pumps import Pumps
from .estimates import estimates
from .motor_order import motor_and_coupling
from .purchase import purchase_figures, wider_region
from .trim_labels import trim_names
from .well_assembly import well_assembly, well_estimates

_SI_UNITS = {"flow": "m3/s", "power": "W", "pressure": "Pa", "speed": "rpm", "temperature": "K", "force": "N"}
_SI_UNITS |= {"mass": "kg", "velocity": "m/s", "temperature_rise": "K"} | dict.fromkeys(
    ("head", "length", "diameter", "size"), "m"
)
_STATUSES: list[tuple[Status, Any]] = [(status, status.name.lower()) for status in Status]


def describe(checked: CheckedCandidates, rows: Ints) -> tuple[Pump, ...]:
    """The given rows as results."""
    evaluation = checked.evaluation.take(rows)
    states, candidates, pumps, design = evaluation.states, evaluation.candidates, evaluation.pumps, evaluation.design
    trusted = ~(pumps.viscous_parameter >= viscosity.LIMIT) if pumps.viscous else True
    has_point, has_margin = design.on_curve & trusted, states.project.duty.has_margin
    figures = {
        "flow_m3_s": design.total_flow,
        "head_m": design.total_head,
        "pump_flow_m3_s": design.flow,
        "pump_head_m": design.head,
        "efficiency": design.efficiency,
        "shaft_power_w": evaluation.shaft_power,
        "input_power_w": evaluation.input_power,
        "overall_efficiency": evaluation.electrical[0],
        "npshr_m": design.npshr,
        "bep_fraction": design.bep_fraction,
        "min_flow_m3_s": np.fmin.reduce(states.points.total_flow[: states.system_cases]),
        "max_flow_m3_s": states.points.total_flow[: states.system_cases].max(axis=0),
        **_flange_pressures(evaluation),
    }
    catalog, by_count, notes = candidates.catalog, _points_by_count(evaluation), estimates(pumps)
    uncertainty = np.where(np.isnan(states.sized.wanted_diameter), np.nan, pumps.impellers.diameter_uncertainty)
    purchase, checks = purchase_figures(evaluation), _checks(checked, rows)
    orders = [motor_and_coupling(evaluation, at) for at in range(len(rows))]
    shown = zip(rows.tolist(), candidates.model, candidates.parallel, identities(pumps), strict=True)
    return tuple(
        Pump(
            **identity,
            **purchase[at],
            **{name: known(values[at]) if has_point[at] else None for name, values in figures.items()},  # type: ignore[arg-type]
            type=catalog.type[model],
            material=catalog.material[model],
            parallel=int(candidates.parallel[at]),
            series=int(candidates.series[at]),
            motor=orders[at][0],
            coupling=orders[at][1],
            well=well_assembly(evaluation, evaluation.assembly, at) if evaluation.assembly else None,
            drive=_drive(evaluation, at),
            viscosity=_viscosity(evaluation, at),
            running=tuple(_running(evaluation, points, at) for points in by_count[: count if count > 1 else 0]),
            cost=_cost(evaluation, evaluation.annual, at) if evaluation.annual else None,
            checks=checks[at],
            estimates=notes[at] + _cautions(evaluation, at, uncertainty[at]),
            sources=catalog.sources_of(model),
            near=bool(checked.shortfall[row] < NEAR_MISS),
            solved=(evaluation, at),
            diameter_uncertainty_m=known(uncertainty[at]),
            frequency_hz=known(states.project.site.frequency or candidates.frequency[at]),
            unverified=tuple(name for name, lacking in checked.unverified.items() if lacking[row]),
            without_margins=_running(evaluation, states.points.state(1), at) if has_margin else None,
            control_valve=_valve_settings(evaluation, at),
        )
        for at, (row, model, count, identity) in enumerate(shown)
    )


def _flange_pressures(evaluation: Evaluation) -> dict[str, Floats]:
    design = evaluation.design
    where = evaluation.project, evaluation.curves[0], design.total_flow, design.running
    return {
        "suction_pressure_pa": suction_pressure(*where),
        "discharge_pressure_pa": discharge_pressure(*where, evaluation.outlet_head(design.flow, design.total_head)),
    }


def _valve_settings(evaluation: Evaluation, at: int) -> tuple[ValveSetting, ...]:
    if evaluation.project.control_valve is None or evaluation.states.unlike:
        return ()
    return tuple(evaluation.throttling.setting(step, at) for step in range(len(evaluation.throttling.flow)))


def _cautions(evaluation: Evaluation, at: int, diameter_uncertainty: float) -> tuple[str, ...]:
    """What to say of an estimated diameter, and of a well pump's column."""
    cautions: tuple[str, ...] = ()
    if not np.isnan(diameter_uncertainty):
        cautions += (Text("The ± is the uncertainty of the diameter. Cut to its upper end first, or ask the maker."),)
    if evaluation.assembly:
        cautions += well_estimates(evaluation.assembly, at)
    elif evaluation.candidates.is_type(*WELL_TYPES)[at]:
        cautions += (
            Text("It is a well pump: it needs a sump or a can, and its column is left out. Describe a [well]."),
        )
    return cautions


def _checks(checked: CheckedCandidates, rows: Ints) -> list[Mapping[str, Check]]:
    """For each row, the checks that apply to it."""
    by_row: dict[int, dict[str, Check]] = {row: {} for row in rows.tolist()}
    for name, verdict in checked.verdicts.items():
        unit = _SI_UNITS.get(verdict.kind or "")
        columns = (each[rows].tolist() for each in (verdict.status, verdict.value, verdict.minimum, verdict.maximum))
        for row, code, value, minimum, maximum in zip(by_row, *columns, strict=True):
            if code:
                status, word = _STATUSES[code]
                message = verdict.message(row, status)
                by_row[row][name] = Check(
                    word, known(value), known(minimum), known(maximum), unit, message, verdict.kind
                )
    for row, checks in by_row.items():
        if [name for name, check in checks.items() if check.status == "fail"] == ["por"]:
            message = sentences(checks["por"].message, wider_region(checked.evaluation.states, row))
            checks["por"] = dataclasses.replace(checks["por"], message=message)
    return [MappingProxyType(checks) for checks in by_row.values()]


def points_of(pumps: Pumps, flows: Floats) -> tuple[CurvePoint, ...]:
    """One pump at a column of flows, with no figures outside its published range."""
    reference_flow = pumps.reference_flow(flows)
    at = pumps.performance(reference_flow)
    outside = np.where(np.abs(at.flow - flows) <= EDGE * pumps.last_point[0], 0.0, np.nan)
    overall, drawn = pumps.electrical(reference_flow)
    table = np.hstack([at.head, at.efficiency, at.power, pumps.npshr(reference_flow)[0], drawn, overall]) + outside
    return tuple(CurvePoint(float(flow), *map(known, row)) for flow, row in zip(flows[:, 0], table, strict=True))


def even_flows(pumps: Pumps, count: int) -> Floats:
    """A column of flows at even steps over one pump's published range."""
    first, last = pumps.first_point[0], pumps.last_point[0]
    return first + np.linspace(0, 1, count)[:, None] * (last - first)


def identities(pumps: Pumps) -> list[dict[str, Any]]:
    """The fields that say which pump each row is, and how it is built."""
    catalog = pumps.candidates.catalog
    rows = zip(pumps.candidates.model.tolist(), pumps.speed, pumps.impellers.diameter, pumps.stages, strict=True)
    return [
        {
            "manufacturer": catalog.manufacturer[model] or "",
            "model": catalog.model[model],
            "origin": "modelled" if catalog.modelled[model] else "published",
            "speed_rpm": known(speed),
            "diameter_m": known(diameter),
            "stages": round(stages),
            "findings": catalog.findings_of(model),
            **trim_names(pumps, row),
        }
        for row, (model, speed, diameter, stages) in enumerate(rows)
    ]


def _drive(evaluation: Evaluation, at: int) -> Drive | None:
    """The drive's speeds. Flow starts at n·√(H_static/H₀), since the shut-off head H₀ goes with n²."""
    states = evaluation.states
    if not states.sized.on_drive[at]:
        return None
    published = states.candidates.published_speed[at]
    static = np.maximum([states.static_head, min(curve.static_head for curve in evaluation.curves)], 0.0)
    lift = states.pumps.speed[at] * np.sqrt(static / (states.shut_off[at] * states.candidates.series[at]))
    slowest = states.points.speed_ratio[:, at].min() * published
    return Drive(known(states.candidates.mains_ratio[at] * published), known(slowest), *map(known, lift))


def _viscosity(evaluation: Evaluation, at: int) -> Viscosity | None:
    pumps = evaluation.pumps
    if not pumps.viscous or not pumps.viscous_parameter[at] < viscosity.LIMIT:
        return None
    flow, efficiency = pumps.viscous_factors
    head = pumps.viscous_head_factor(evaluation.design.flow)[at] if evaluation.design.on_curve[at] else None
    return Viscosity(float(pumps.viscous_parameter[at]), float(flow[at]), known(head), float(efficiency[at]))


def _points_by_count(evaluation: Evaluation) -> list[OperatingPoints]:
    """The operating points with 1, 2, ... pumps running, where any row has several."""
    states, parallel = evaluation.states, evaluation.candidates.parallel
    if parallel.max(initial=1) == 1:
        return []
    systems = (evaluation.system(np.full(len(parallel), count)) for count in range(1, parallel.max() + 1))
    return [operating_points(states.pumps, system, states.project.duty.flow / parallel) for system in systems]


def _running(evaluation: Evaluation, points: OperatingPoints, at: int) -> Running:
    figures = [points.total_flow, points.total_head, points.efficiency, points.power + evaluation.losses]
    figures += [points.npshr, points.npsha, points.bep_fraction]
    return Running(int(points.running[at]), *(known(each[at]) if points.on_curve[at] else None for each in figures))


def _cost(evaluation: Evaluation, annual: AnnualEnergy, at: int) -> Cost:
    steps = annual.steps
    profile = tuple(
        ProfileStep(
            flow_m3_s=load.flow,
            hours=load.hours,
            running=None if np.isnan(steps.running[step, at]) else int(steps.running[step, at]),
            speed_rpm=known(steps.speed_ratio[step, at] * evaluation.candidates.published_speed[at]),
            head_m=known(steps.head[step, at]),
            bep_fraction=known(steps.bep_fraction[step, at]),
            input_power_w=known(steps.input_power[step, at]),
        )
        for step, load in enumerate(annual.loads)
    )
    return Cost(
        energy_kwh_per_year=known(annual.energy[at] / KWH),
        energy_kwh_per_m3=known(annual.energy_per_volume[at] / KWH),
        energy_cost=known(annual.energy_cost[at]),
        price=known(annual.price[at]),
        life_cycle=known(annual.life_cycle[at]),
        profile=profile,
        installation=known(annual.installation[at]),
        maintenance=known(annual.maintenance[at]),
    )
