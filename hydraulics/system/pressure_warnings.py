"""Warnings about the pressure along the main: crests that set the head, and ratings that may not hold."""

import functools
from collections.abc import Iterator, Sequence

from ...core.text import Text
from ..installation import Installation, Pipe
from ..pipes.materials import MATERIALS, PLASTIC_RATING_TEMPERATURE, THERMOPLASTICS
from .curves import SystemCurve, pressure_curves
from .grade_line import RatedPlace, grade_line, more_critical, rated_places, running_peak

_STRETCHES_NAMED = 3
_BISECTIONS = 20


def crest_warnings(project: Installation, curves: Sequence[SystemCurve]) -> Iterator[str]:
    if project.network and project.surge and project.surge.profile:
        yield Text("surge.profile is not used: a network's model has its own levels.")
    flow, running = project.duty.flow, project.pumps.parallel[0]
    # The highest curve comes first. A crest that matters only with the tank low is told of on that curve.
    crested = [curve for curve in curves if curve.crests]
    governed = [curve for curve in crested if curve.head(flow, running) > curve.head_to_tank(flow, running)]
    if governed:
        yield from _crest_sets_head(project, governed[0], highest=governed[0] is curves[0])
    elif crested:
        yield Text(
            "Below {flow:flow} a high point sets the head, and the line beyond it runs part full. "
            "A pump must give {static:head} to fill the line.",
            flow=max(_full_pipe_flow(curve, flow, running) for curve in crested),
            static=curves[0].static_head,
        )


def _crest_sets_head(project: Installation, curve: SystemCurve, highest: bool) -> Iterator[str]:
    flow, running = project.duty.flow, project.pumps.parallel[0]
    figures = {"head": float(curve.head(flow, running)), "without": float(curve.head_to_tank(flow, running))}
    if not highest:
        yield Text("On a lower system curve a high point sets the head: {head:head}, not {without:head}.", **figures)
    elif project.duty.head is not None:
        yield Text("A high point needs {head:head}, which is used in place of duty.head, {without:head}.", **figures)
    else:
        yield Text(
            "A high point sets the head: {head:head}, where the tank alone needs {without:head}. "
            "No siphon is counted on.",
            **figures,
        )
    stretches = grade_line(project, curve, flow, running).part_full
    for crest, end in stretches[:_STRETCHES_NAMED]:
        if end > crest.distance:
            yield Text(
                "Beyond the crest at {distance:length}, {level:length} above the pump, the line runs part full as far "
                "as {end:length}. Fit an air valve at the crest, or a valve at the end that keeps the line full.",
                distance=crest.distance,
                level=crest.level,
                end=end,
            )
    if len(stretches) > _STRETCHES_NAMED:
        yield Text("In all, {count} stretches of the line run part full.", count=len(stretches))


def _full_pipe_flow(curve: SystemCurve, duty_flow: float, running: int) -> float:
    """The flow from which friction keeps the line full, where it does so at the duty."""
    low, high = 0.0, duty_flow
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        governed = curve.head(middle, running) > curve.head_to_tank(middle, running)
        low, high = (middle, high) if governed else (low, middle)
    return high


def rating_warnings(project: Installation, curves: Sequence[SystemCurve]) -> Iterator[str]:
    """A warning if the duty flow alone breaks a rating, since any pump runs at that flow or beyond."""
    if not (places := rated_places(project)):
        return
    flow, running = project.duty.flow, project.pumps.parallel[0]
    peaks = (running_peak(project, curve, flow, flow / running) for curve in (*curves, *pressure_curves(project)))
    peak = functools.reduce(more_critical, peaks)
    if peak.pressure > peak.rating * (1 + 1e-7):
        yield Text(
            "The duty alone puts {pressure:pressure} on {place}, which is rated {rating:pressure}. "
            "Choose a stronger pipe.",
            pressure=float(peak.pressure),
            place=place_name(places[int(peak.place)]),
            rating=float(peak.rating),
        )


def is_warm_plastic(project: Installation, pipe: Pipe) -> bool:
    """Whether a plastic pipe's liquid is warmer than its rating is for. With no known material, an SDR says plastic."""
    plastic = pipe.material in THERMOPLASTICS or (pipe.sdr is not None and pipe.material not in MATERIALS)
    return bool(pipe.rating) and plastic and project.liquid.temperature > PLASTIC_RATING_TEMPERATURE + 1e-6


def derating_warning(project: Installation) -> Text | None:
    """A warning if any rated pipe is of plastic and carries a warm liquid."""
    if not any(is_warm_plastic(project, pipe) for pipe in (*project.suction.pipes, *project.discharge.pipes)):
        return None
    return Text(
        "A plastic pipe's rating holds at {reference:temperature}, and the liquid is at {temperature:temperature}. "
        "Check that rating is the maker's figure for that temperature.",
        reference=PLASTIC_RATING_TEMPERATURE,
        temperature=project.liquid.temperature,
    )


def place_name(place: RatedPlace) -> str:
    if place.station is None or not place.station.distance:
        return place.pipe.label
    return Text("{pipe} at {distance:length} from the pump", pipe=place.pipe.label, distance=place.station.distance)
