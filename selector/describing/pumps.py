"""Turns the few rows that are shown into results."""

import dataclasses
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from ...catalog.pump_types import WELL_TYPES
from ...core.arrays import Bools, Floats, Ints
from ...core.results import known
from ...core.text import Text
from ..checks.verdict import Status, Verdict
from ..evaluation.energy import KWH, AnnualEnergy
from ..evaluation.evaluation import Evaluation
from ..operation.operating_point import OperatingPoints, operate
from ..ranking import NEAR
from ..results import Check, Cost, Drive, ProfileStep, Pump, Running, Viscosity
from ..sizing import viscosity
from ..sizing.pumps import Pumps
from .estimates import estimates
from .motor_order import motor_and_coupling
from .well_assembly import well_assembly, well_estimates

_SI_UNITS = {"flow": "m3/s", "power": "W", "pressure": "Pa", "speed": "rpm", "temperature": "K", "force": "N"}
_SI_UNITS |= {"mass": "kg", "velocity": "m/s"} | dict.fromkeys(("head", "length", "diameter", "size"), "m")


@dataclasses.dataclass(frozen=True)
class CheckedCandidates:
    """A case with its checks. `miss` is 0 for the rows that pass."""

    case: Evaluation
    verdicts: Mapping[str, Verdict]
    miss: Floats
    unverified: Mapping[str, Bools]

    def pumps(self, rows: Ints) -> tuple[Pump, ...]:
        case = self.case.take(rows)
        run, design = case.run, case.run.design
        trusted = ~(run.pumps.viscous_parameter >= viscosity.LIMIT) if run.pumps.viscous else True
        has_point = design.on_curve & trusted
        figures = {
            "flow_m3_s": design.total_flow,
            "head_m": design.total_head,
            "pump_flow_m3_s": design.flow,
            "pump_head_m": design.head,
            "efficiency": design.efficiency,
            "shaft_power_w": case.shaft_power,
            "input_power_w": case.input_power,
            "npshr_m": design.npshr,
            "bep_fraction": design.bep_fraction,
            "min_flow_m3_s": np.fmin.reduce(run.states.total_flow[: run.corners]),
            "max_flow_m3_s": run.states.total_flow[: run.corners].max(axis=0),
        }
        stock, staged, notes = run.lineup.stock, _staged(case), estimates(run.pumps)
        alone = Text("It is a well pump: it needs a sump or a can, and its column is left out. Describe a [well].")
        no_well = [(alone,) if for_wells else () for for_wells in run.lineup.is_type(*WELL_TYPES)]
        orders = [motor_and_coupling(case, at) for at in range(len(rows))]
        uncertainty = np.where(np.isnan(run.sized.wanted_diameter), np.nan, run.pumps.impellers.diameter_uncertainty)
        caution = Text("The ± is the uncertainty of the diameter. Cut to its upper end first, or ask the maker.")
        notes = [said if np.isnan(doubt) else (*said, caution) for said, doubt in zip(notes, uncertainty, strict=True)]
        shown = zip(rows.tolist(), run.lineup.model, run.lineup.parallel, identities(run.pumps), strict=True)
        return tuple(
            Pump(
                **identity,
                **{name: known(values[at]) if has_point[at] else None for name, values in figures.items()},  # type: ignore[arg-type]
                type=stock.type[model],
                material=stock.material[model],
                parallel=int(run.lineup.parallel[at]),
                series=int(run.lineup.series[at]),
                motor=orders[at][0],
                coupling=orders[at][1],
                well=well_assembly(case, case.assembly, at) if case.assembly else None,
                drive=_drive(case, at),
                viscosity=_viscosity(case, at),
                running=tuple(_running(case, points, at) for points in staged[: count if count > 1 else 0]),
                cost=_cost(case, case.year, at) if case.year else None,
                checks=self._checks(row),
                estimates=notes[at] + (well_estimates(case.assembly, at) if case.assembly else no_well[at]),
                sources=stock.sources_of(model),
                near=bool(self.miss[row] < NEAR),
                solved=(case, at),
                diameter_uncertainty_m=known(uncertainty[at]),
                frequency_hz=known(run.project.site.frequency or run.lineup.frequency[at]),
                unverified=tuple(
                    name for name in self.verdicts if name in self.unverified and self.unverified[name][row]
                ),
            )
            for at, (row, model, count, identity) in enumerate(shown)
        )

    def _checks(self, row: int) -> Mapping[str, Check]:
        checks = {}
        for name, verdict in self.verdicts.items():
            if status := Status(verdict.status[row]):
                value, least, most = (known(each[row]) for each in (verdict.value, verdict.least, verdict.most))
                word: Any = status.name.lower()
                unit = _SI_UNITS.get(verdict.kind or "")
                checks[name] = Check(word, value, least, most, unit, verdict.say(row, status), verdict.kind)
        return MappingProxyType(checks)


def identities(pumps: Pumps) -> list[dict[str, Any]]:
    """The fields that say which pump each row is, and how it is built."""
    stock = pumps.lineup.stock
    built = zip(pumps.lineup.model.tolist(), pumps.speed, pumps.impellers.diameter, pumps.stages, strict=True)
    return [
        {
            "manufacturer": stock.manufacturer[model] or "",
            "model": stock.model[model],
            "origin": "modelled" if stock.modelled[model] else "published",
            "speed_rpm": known(speed),
            "diameter_m": known(diameter),
            "stages": round(stages),
            "findings": stock.findings_of(model),
        }
        for model, speed, diameter, stages in built
    ]


def _drive(case: Evaluation, at: int) -> Drive | None:
    """The shut-off head goes with the square of the speed, and must match the static head."""
    run = case.run
    if not run.sized.on_drive[at]:
        return None
    published = run.lineup.published_speed[at]
    static = np.maximum([run.static_head, min(curve.static_head for curve in case.curves)], 0.0)
    lift = run.pumps.speed[at] * np.sqrt(static / (run.shut_off[at] * run.lineup.series[at]))
    slowest = run.states.ratio[:, at].min() * published
    return Drive(known(run.lineup.rated_ratio[at] * published), known(slowest), *map(known, lift))


def _viscosity(case: Evaluation, at: int) -> Viscosity | None:
    pumps = case.run.pumps
    if not pumps.viscous or not pumps.viscous_parameter[at] < viscosity.LIMIT:
        return None
    flow, efficiency = pumps.viscous_factors
    head = pumps.viscous_head_factor(case.run.design.flow)[at] if case.run.design.on_curve[at] else None
    return Viscosity(float(pumps.viscous_parameter[at]), float(flow[at]), known(head), float(efficiency[at]))


def _staged(case: Evaluation) -> list[OperatingPoints]:
    """The operating points with 1, 2, ... pumps running, where any row has several."""
    run, parallel = case.run, case.run.lineup.parallel
    if parallel.max(initial=1) == 1:
        return []
    circuits = (case.circuit(np.full(len(parallel), count)) for count in range(1, parallel.max() + 1))
    return [operate(run.pumps, circuit, run.project.duty.flow / parallel) for circuit in circuits]


def _running(case: Evaluation, points: OperatingPoints, at: int) -> Running:
    figures = [points.total_flow, points.total_head, points.efficiency, points.power + case.losses]
    figures += [points.npshr, points.npsha, points.bep_fraction]
    return Running(int(points.running[at]), *(known(each[at]) if points.on_curve[at] else None for each in figures))


def _cost(case: Evaluation, year: AnnualEnergy, at: int) -> Cost:
    steps = year.steps
    profile = tuple(
        ProfileStep(
            flow_m3_s=load.flow,
            hours=load.hours,
            running=None if np.isnan(steps.running[step, at]) else int(steps.running[step, at]),
            speed_rpm=known(steps.ratio[step, at] * case.run.lineup.published_speed[at]),
            head_m=known(steps.head[step, at]),
            bep_fraction=known(steps.bep_fraction[step, at]),
            input_power_w=known(steps.input_power[step, at]),
        )
        for step, load in enumerate(year.loads)
    )
    return Cost(
        energy_kwh_per_year=known(year.energy[at] / KWH),
        energy_kwh_per_m3=known(year.energy_per_volume[at] / KWH),
        energy_cost=known(year.energy_cost[at]),
        price=known(year.price[at]),
        life_cycle=known(year.life_cycle[at]),
        profile=profile,
    )
