"""What a trim, a drive, an overhaul or another pump would save. The engine works out each on the measured loads."""

import dataclasses
from collections.abc import Collection, Iterator

import numpy as np

from ...catalog.store.search import CatalogSearch
from ...core.arrays import Bools, Floats
from ...core.text import Text
from ...hydraulics.installation import HOURS_A_YEAR, Load
from ...hydraulics.system.curves import Loss, SystemCurve, static_head_is_open, system_curves
from ...project.project import Project
from ...selector.evaluation.energy import KWH, present_worth
from ...selector.operation.operating_point import intersect
from ...selector.results import Pump, evaluation_of
from ...selector.select import select
from ...selector.sizing.fit_to_duty import affinity_ratio
from .reduction import Reduced
from .results import MeasuredSystem, Remedies, Remedy, SymptomCode
from .sound_pump import MODELLED_EFFICIENCY, SoundPump

REPLACEMENTS = 3
MIN_CUT = 0.01
"""A smaller cut of the impeller is not worth opening the pump for."""
NEAR_DUTY = 0.05
"""Within this fraction of the duty flow, the static head makes no difference that matters."""
_WATT_HOUR = 3600 / KWH


@dataclasses.dataclass(frozen=True)
class Baseline:
    """A year of the pump as it runs now. `reduced` has only the readings that count, and energies are in kWh."""

    sound: SoundPump
    reduced: Reduced
    throttled: Bools
    project: Project
    """With the static head that the savings are worked out for."""

    def energy(self, power: Floats) -> float:
        return float(self.reduced.readings.hours @ power) * _WATT_HOUR

    @property
    def power(self) -> Floats:
        """As measured, or else the curve's."""
        measured = self.reduced.readings.shown.input_power
        return np.where(np.isnan(measured), self.reduced.value.sound_input, measured)

    @property
    def power_error(self) -> float:
        """The error of the year's energy, as a fraction of it."""
        readings, value = self.reduced.readings, self.reduced.value
        head, efficiency = self.sound.tolerances(value.bep_fraction)
        from_curve = self.reduced.error.sound_input + value.sound_input * (head + efficiency)
        metered = readings.high.input_power - readings.shown.input_power
        return self.energy(np.where(np.isnan(metered), from_curve, metered)) / self.energy(self.power)

    def mean(self, figures: Floats, default: float) -> float:
        """Over the hours of the readings that have the figure."""
        hours = self.reduced.readings.hours * ~np.isnan(figures)
        return float(hours @ np.nan_to_num(figures) / hours.sum()) if hours.any() else default

    def with_loads(self, flow: Floats, vfd: bool | None = None) -> Project:
        """The project with these flows as its profile. More than the duty flow is pumped slower, and for longer."""
        project, hours = self.project, self.reduced.readings.hours
        needed = np.minimum(flow, project.duty.flow)
        longer = hours * (flow / needed - 1)
        idle = max(HOURS_A_YEAR - hours.sum(), 0.0)
        hours = hours + longer * (idle / longer.sum() if longer.sum() > idle else 1.0)
        duty = dataclasses.replace(project.duty, profile=tuple(map(Load, needed.tolist(), hours.tolist())))
        pumps = dataclasses.replace(project.pumps, vfd=project.pumps.vfd if vfd is None else vfd)
        return dataclasses.replace(project, duty=duty, pumps=pumps)

    def energy_of(self, pump: Pump) -> tuple[float, float]:
        """What the engine gives for a pump on these loads, and the most that the error of the flows moves that."""
        evaluation, readings = evaluation_of(pump), self.reduced.readings
        energies = []
        for flow in (readings.shown.flow, np.fmax(readings.low.flow, 1e-9), readings.high.flow):
            states = dataclasses.replace(evaluation.states, project=self.with_loads(flow, evaluation.project.pumps.vfd))
            annual = dataclasses.replace(evaluation, states=states).with_annual_energy().annual
            energies.append(float(annual.energy[0]) / KWH if annual else np.nan)
        return energies[0], float(np.nanmax([0.0, *np.abs(np.array(energies) - energies[0])]))

    def remedy(self, pump: Pump, energy: float, error: float, price: float | None) -> Remedy | None:
        """None unless it saves more than the errors, which are that of its `energy` and that of today's."""
        saving, cost = self.energy(self.power) - energy, self.project.cost
        if not saving > error:
            return None
        if cost is None:
            return Remedy(saving, error, None, price, None, None, None, pump)
        money = saving * cost.energy_price
        worth, payback = money * present_worth(cost), price / money if price is not None and money else None
        return Remedy(saving, error, money, price, payback, worth, None if price is None else price < worth, pump)


def with_static_head(project: Project, flow: Floats, fitted: MeasuredSystem | None, warnings: list[str]) -> Project:
    """Where the project leaves the static head open, the highest that it may be, which gives the least saving."""
    duty = project.duty
    if duty.head is None or not static_head_is_open(project) or flow.min() > (1 - NEAR_DUTY) * duty.flow:
        return project
    static = duty.head
    if fitted:
        static = min(static, fitted.static_head_m + fitted.static_head_uncertainty_m)
    warnings.append(
        Text(
            "duty.static_head is not given, so the savings are for the most that it can be, {static:head}. "
            "With less, a drive saves more.",
            static=static,
        )
    )
    return dataclasses.replace(project, duty=dataclasses.replace(duty, static_head=static))


def remedies(
    now: Baseline, codes: Collection[SymptomCode], store: CatalogSearch, remarks: list[str]
) -> tuple[Remedies, tuple[Remedy, ...]]:
    """The options, and the best replacements. `remarks` gains why one that might be expected is missing."""
    trim = drive = overhaul = None
    if not {"throttled", "oversized"} & set(codes):
        remarks.append(Text("No spare head or flow is proved, so no trim or drive is offered."))
    elif np.isnan(now.reduced.value.sound_input).any():
        remarks.append(Text("A trim and a drive are not worked out: the curves give no power at these flows."))
    else:
        if "low_head" in codes:
            remarks.append(Text("No trim is offered until the cause of the low head is known."))
        elif not now.project.pumps.vfd:
            trim = _slimmed(now, remarks, trim=True)
        drive = _slimmed(now, remarks, trim=False)
    if {"worn", "low_efficiency"} & set(codes) and not (overhaul := _overhaul(now)):
        remarks.append(
            Text("An overhaul alone saves no more than the errors: the head that it restores is not needed.")
        )
    others = tuple(_replacements(now, store))[:REPLACEMENTS]
    if not others:
        remarks.append(Text("No pump of the catalog passes the checks and saves more than the errors."))
    return Remedies(trim, drive, overhaul, next(iter(others), None)), others


def _slimmed(now: Baseline, remarks: list[str], trim: bool) -> Remedy | None:
    """The same pump, trimmed or slowed. It keeps the shortfall in head and the excess in power that were measured."""
    sound, value, flow = now.sound, now.reduced.value, now.reduced.readings.shown.flow
    slip = 1.0 if now.project.pumps.vfd else now.mean(value.turndown, 1.0)
    kept = now.mean(value.head_fraction, 1.0)
    kept = (kept if sound.modelled else min(kept, 1.0)) * slip**2
    project = now.with_loads(flow, vfd=not trim)
    pump = sound.resized(project, [_raised(curve, 1 / kept) for curve in system_curves(project)], trim)
    if trim and not (pump.diameter_m or np.inf) < (1 - MIN_CUT) * (sound.pump.diameter_m or 0.0):
        remarks.append(Text("It cannot be trimmed: it has no smaller impeller that meets the duty."))
        return None
    # The engine's motor is a typical one, so its energy is scaled as it must be to give today's.
    pumps = sound.at(value.turndown)
    reference_flow = pumps.reference_flow(flow)
    motors = sound.evaluation.motors.take(np.zeros(len(flow), dtype=int))
    typical = motors.input_power(
        pumps.performance(reference_flow).power, value.turndown, pumps.electrical(reference_flow)[1]
    )
    energy, by_flow = np.array(now.energy_of(pump)) * now.energy(now.power) / now.energy(typical) * slip**3
    # The error of the flows is counted above, so the head's own is added to the tolerance of the curve.
    by_head = now.mean(now.reduced.error.head / value.head + sound.tolerances(value.bep_fraction)[0], 0.0)
    error = by_flow + energy * by_head + abs(now.energy(now.power) - energy) * now.power_error
    prices = sound.installed.prices
    remedy = now.remedy(pump, float(energy), float(error), prices.trim if trim else prices.drive)
    name = Text("A trim") if trim else Text("A drive")
    if np.isnan(energy):
        remarks.append(Text("{option} would not meet the duty and every load on the published curve.", option=name))
    elif remedy is None:
        remarks.append(Text("{option} saves no more than the errors.", option=name))
    return remedy


def _raised(curve: SystemCurve, ratio: float) -> SystemCurve:
    """The system as a pump that has lost head meets it, in terms of the curve that it had when new."""
    loss = Loss(lambda flow: (curve.head(flow) - curve.static_head) * ratio)
    return dataclasses.replace(curve, lift=curve.static_head * ratio, losses=(loss,), crests=())


def _overhaul(now: Baseline) -> Remedy | None:
    """The pump back on its curves. A drive slows it, a valve takes its new head, or else it pumps the volume sooner."""
    sound, value, error = now.sound, now.reduced.value, now.reduced.error
    flow, head, turndown = now.reduced.readings.shown.flow, value.head, value.turndown
    if now.project.pumps.vfd:
        power = sound.input_at(flow, affinity_ratio(sound.at(np.ones(len(flow))), flow, head))
    else:
        pumps, static = sound.at(turndown), np.minimum(sound.evaluation.curves[0].static_head, head)
        crossing = intersect(pumps, lambda other: static + (head - static) * (other / flow) ** 2)
        restored = np.where(now.throttled, flow, pumps.point(crossing.reference_flow)[0])
        power = sound.input_at(restored, turndown) * flow / restored
    energy = now.energy(np.where(np.isnan(power), now.power, power))
    doubt = energy * now.mean(error.efficiency_fraction, MODELLED_EFFICIENCY)
    return now.remedy(sound.pump, energy, doubt, sound.installed.prices.overhaul)


def _replacements(now: Baseline, store: CatalogSearch) -> Iterator[Remedy]:
    """In the order of `select`, with makers' pumps before modelled ones."""
    project, installed = now.with_loads(now.reduced.readings.shown.flow), now.sound.installed
    for pump in select(project, store, 2 * REPLACEMENTS, "energy", None, None, near_misses=0).candidates:
        if pump.name == now.sound.pump.name:
            continue
        energy, by_flow = now.energy_of(pump)
        impellers = evaluation_of(pump).pumps.impellers
        rough = pump.origin == "modelled" or impellers.one_point[0] or impellers.overall_one_point[0]
        tolerance = MODELLED_EFFICIENCY if rough else 2 * installed.accuracy.curve
        error = by_flow + energy * tolerance + now.energy(now.power) * now.power_error
        price = installed.prices.replace
        if pump.cost and pump.cost.price is not None and price is None:
            price = pump.cost.price + (pump.cost.installation or 0.0)
        if remedy := now.remedy(pump, energy, error, price):
            yield remedy
