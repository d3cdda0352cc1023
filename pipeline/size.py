"""The economic size of a pipe: the yearly cost of the pipe against that of the energy lost in it."""

import dataclasses
import math
from collections.abc import Iterator

from ..catalog.store.search import CatalogSearch
from ..core.errors import InputError
from ..core.results import HIDDEN, Result
from ..core.text import Text
from ..core.units import G
from ..hydraulics.installation import HOURS_A_YEAR, Load, Pipe
from ..hydraulics.liquids import slurry
from ..hydraulics.pipes.materials import MATERIALS
from ..hydraulics.studies import PipeSizing
from ..hydraulics.summary import duty_of
from ..hydraulics.system.curves import pipe_flow, system_curves
from ..hydraulics.system.duty_warnings import system_warnings
from ..hydraulics.system.pressure_warnings import rating_warnings
from ..project.project import Project
from ..selector.evaluation.energy import KWH, present_worth
from ..selector.results import Pump
from ..selector.select import select
from .preconditions import require_pipes
from .size_options import CandidateSize, chosen_pipe, listed_options, standard_options, velocity_limit


@dataclasses.dataclass(frozen=True)
class SizeRow(Result):
    """One size. Costs are a year's; `pump_cost` is None where the catalog has no price."""

    size: str | None
    diameter_m: float
    velocity_m_s: float
    head_m: float
    npsha_m: float | None
    pump: Pump | None
    energy_kwh_per_year: float | None
    pipe_cost: float | None
    pump_cost: float | None
    energy_cost: float | None
    yearly_cost: float | None
    current: bool
    allowed: bool
    """Whether the pipes' ratings hold, and the velocity is within its limit and enough to carry any solids."""
    optimum: bool = False


@dataclasses.dataclass(frozen=True)
class SizeStudy(Result):
    """What `pipe_size` returns: the `sizes` of one `pipe`, each with its velocity, head, pump and yearly costs.

    `optimum` is the allowed size that costs least. Figures are in SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/economic-size.toml")
    >>> study = pumpsel.pipe_size(project)
    >>> study.optimum.allowed
    True
    """

    pipe: str
    length_m: float
    sizes: tuple[SizeRow, ...]
    warnings: tuple[str, ...]
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False)

    @property
    def optimum(self) -> SizeRow | None:
        return next((row for row in self.sizes if row.optimum), None)


def pipe_size(
    project: Project, search: CatalogSearch, manufacturer: str | None = None, type: str | None = None
) -> SizeStudy:
    """For each standard size of one pipe: velocity, head, the best pump, and the yearly cost."""
    require_pipes(project, "the study of sizes")
    sizing, notes = project.sizing or PipeSizing(), list[str]()
    pipe = chosen_pipe(project, sizing.pipe)
    options = listed_options(pipe, sizing.options) if sizing.options else standard_options(project, pipe, notes)
    if not project.duty.profile:
        notes.append(Text("With no duty.profile, energy is for {hours:.0f} hours a year.", hours=HOURS_A_YEAR))
    loads = project.duty.profile or (Load(project.duty.flow, HOURS_A_YEAR),)
    running = dataclasses.replace(project, duty=dataclasses.replace(project.duty, profile=loads))
    rows = []
    for option in sorted(options, key=lambda option: option.bore):
        variant = _with_bore(running, pipe, option.bore)
        found = select(variant, search, 1, "cost" if project.cost else "energy", manufacturer, type).candidates
        rows.append(_row(variant, sizing, pipe, option, found[0] if found else None))
    if project.cost:
        rows = _with_totals(rows)
    warnings = (*system_warnings(project), *notes, *_cost_warnings(project, rows))
    return SizeStudy(pipe.label, pipe.length, tuple(rows), warnings, project)


def _with_bore(project: Project, pipe: Pipe, bore: float) -> Project:
    suction, discharge = (
        dataclasses.replace(
            side, pipes=tuple(dataclasses.replace(each, diameter=bore) if each == pipe else each for each in side.pipes)
        )
        for side in (project.suction, project.discharge)
    )
    return dataclasses.replace(project, suction=suction, discharge=discharge)


def _row(project: Project, sizing: PipeSizing, pipe: Pipe, option: CandidateSize, pump: Pump | None) -> SizeRow:
    curves, cost = system_curves(project), project.cost
    count = pump.parallel if pump else project.pumps.parallel[0]
    arranged = project.with_parallel(count)
    velocity = pipe_flow(arranged, pipe) / (math.pi / 4 * option.bore**2)
    energy = _energy(project, sizing.efficiency, pump)
    price = _price_per_m(sizing, pipe, option)
    pipe_price = None if price is None else price * pipe.length * (count if pipe.per_pump else 1)
    pump_price = pump.cost.price if pump and pump.cost else None
    slowest = slurry.DEPOSITION_MARGIN * slurry.deposition_velocity(project.liquid, option.bore)
    return SizeRow(
        size=option.label,
        diameter_m=option.bore,
        velocity_m_s=velocity,
        head_m=duty_of(arranged, curves).head_m,
        npsha_m=duty_of(project, curves).npsha_m,
        pump=pump,
        energy_kwh_per_year=energy,
        pipe_cost=pipe_price / present_worth(cost) if cost and pipe_price is not None else None,
        pump_cost=pump_price / present_worth(cost) if cost and pump_price is not None else None,
        energy_cost=energy * cost.energy_price if cost and energy is not None else None,
        yearly_cost=None,
        current=math.isclose(option.bore, pipe.diameter),
        allowed=slowest <= velocity <= velocity_limit(project, pipe) and not any(rating_warnings(arranged, curves)),
    )


def _energy(project: Project, efficiency: float | None, pump: Pump | None) -> float | None:
    """The energy in kWh a year: Σ ρ g Q H t/η at a fixed efficiency η, or else as the engine runs the pump."""
    if efficiency is None:
        return pump.cost.energy_kwh_per_year if pump and pump.cost else None
    curve, running = system_curves(project)[0], project.pumps.parallel[0]
    work = sum(
        load.flow * max(float(curve.head(load.flow, running)), 0.0) * load.hours for load in project.duty.profile
    )
    return project.liquid.density * G * work * 3600 / efficiency / KWH


def _price_per_m(sizing: PipeSizing, pipe: Pipe, option: CandidateSize) -> float | None:
    if option.price_per_m is not None or sizing.price_per_kg is None or option.wall is None:
        return option.price_per_m
    if pipe.material not in MATERIALS:
        raise InputError(f"{pipe.place}.material", 'a price per kg needs a known material. Give one, such as "steel".')
    return sizing.price_per_kg * MATERIALS[pipe.material].density * math.pi * (option.bore + option.wall) * option.wall


def _with_totals(rows: list[SizeRow]) -> list[SizeRow]:
    """The rows with their yearly cost and the optimum. Pump prices count only if every row has one, to be fair."""
    costed = {
        number: row.pipe_cost + row.energy_cost
        for number, row in enumerate(rows)
        if row.pipe_cost is not None and row.energy_cost is not None
    }
    if any(rows[number].pump_cost is None for number in costed):
        rows = [dataclasses.replace(row, pump_cost=None) for row in rows]
    totals = {number: cost + (rows[number].pump_cost or 0.0) for number, cost in costed.items()}
    best = min((number for number in totals if rows[number].allowed), key=totals.__getitem__, default=None)
    return [dataclasses.replace(row, yearly_cost=totals.get(at), optimum=at == best) for at, row in enumerate(rows)]


def _cost_warnings(project: Project, rows: list[SizeRow]) -> Iterator[str]:
    if project.cost is None or all(row.pipe_cost is None for row in rows):
        yield Text(
            "No optimum is marked without prices. Give cost.energy_price, and sizing.price_per_kg or a price_per_m "
            "for each [[sizing.option]]."
        )
    elif any(row.pipe_cost is None for row in rows):
        yield Text("Some sizes have no cost, for lack of a price or of a wall to weigh.")
    if any(row.energy_kwh_per_year is None for row in rows):
        yield Text("Some sizes have no pump that passes and has an efficiency. Give sizing.efficiency to cost them.")
    if any(row.pump and row.pump.origin == "modelled" for row in rows):
        yield Text("Generic pumps are modelled: they are estimates for a first sizing, not products.")
    costed = [row for row in rows if row.yearly_cost is not None]
    if costed and costed[0].pump_cost is None:
        yield Text("The cost is of pipe and energy only, since not every pump has a price.")
    if costed and not any(row.optimum for row in costed):
        yield Text("No size with a cost keeps the velocity and the pressure within their limits.")
    elif costed and (costed[0].optimum or costed[-1].optimum):
        yield Text("The cheapest size is the last that has a cost, so one beyond it may be cheaper still.")
