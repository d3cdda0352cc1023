"""Vendors' offers for one duty, each checked as it is quoted."""

import dataclasses
import math
from collections.abc import Iterable, Mapping

from ..core.results import HIDDEN, Result
from ..core.text import Text
from ..hydraulics.summary import Duty, system
from ..project.project import Project
from .engine import warnings_for
from .results import Pump

MAX_OFFERS = 8
"""More do not fit side by side on a sheet."""
SAME_DUTY = 0.005
"""A form is for the project's duty if its flow and head are within this fraction of it."""


@dataclasses.dataclass(frozen=True)
class Offer(Result):
    """One column of a requisition form. `source` names it, and `price` is that of one pump."""

    source: str
    vendor: str | None
    price: float | None
    delivery_weeks: float | None
    deviations: str | None
    pump: Pump


@dataclasses.dataclass(frozen=True)
class Offers(Result):
    """What `compare_offers` returns: the `offers` that pass, best first, and then those that fail.

    `rank_by` is "cost" if the project has an energy price and each offer that passes has a price, and else "energy".
    Figures are in SI.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/rising-main.toml")
    >>> [offer.pump.passes for offer in pumpsel.compare_offers(project, "examples/offers.xlsx").offers]
    [True, True, False]
    """

    duty: Duty
    offers: tuple[Offer, ...]
    rank_by: str
    warnings: tuple[str, ...]
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)


def with_fewest_pumps(project: Project) -> Project:
    """A requisition is for one arrangement, so of a range of counts it takes the fewest."""
    pumps = dataclasses.replace(project.pumps, series=(project.pumps.series[0],) * 2)
    return dataclasses.replace(project, pumps=pumps).with_parallel(project.pumps.parallel[0])


def rated_point(project: Project) -> dict[str, float]:
    """The flow and the head that a requisition asks of one pump."""
    duty, pumps = system(project).duty, project.pumps
    return {"flow": duty.rated_flow_m3_s / pumps.parallel[0], "head": duty.rated_head_m / pumps.series[0]}


def rank_offers(project: Project, offers: Iterable[Offer], asked: Mapping[str, Mapping[str, float]]) -> Offers:
    """`asked` holds the rated point on each form, by the form's place."""
    offers = list(offers)
    by_cost = project.cost is not None and all(offer.price is not None for offer in offers if offer.pump.passes)

    def merit(offer: Offer) -> tuple[bool, int, float]:
        pump = offer.pump
        figure = pump.cost.life_cycle if by_cost and pump.cost else _energy(pump)
        return not pump.passes, len(pump.unverified), figure or math.inf

    rated = rated_point(project)
    other_duty = (
        Text(
            "{form} asked for {flow:flow} at {head:head} a pump, which is not this project's duty.",
            form=form,
            **(rated | dict(point)),
        )
        for form, point in asked.items()
        if any(abs(value - rated[name]) > SAME_DUTY * rated[name] for name, value in point.items())
    )
    warnings = (*other_duty, *warnings_for(project, [offer.pump for offer in offers]))
    return Offers(
        system(project).duty, tuple(sorted(offers, key=merit)), "cost" if by_cost else "energy", warnings, project
    )


def _energy(pump: Pump) -> float | None:
    """Input energy for each m³, over the duty profile if there is one."""
    if pump.cost:
        return pump.cost.energy_kwh_per_m3
    return pump.input_power_w / pump.pump_flow_m3_s if pump.input_power_w and pump.pump_flow_m3_s else None
