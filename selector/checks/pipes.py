"""Whether the pipes stand the pressure that the pumps put on them."""

import dataclasses
import functools
from collections.abc import Iterator

import numpy as np

from ...core.text import Text, sentences
from ...hydraulics.system.curves import SystemCurve, pressure_curves
from ...hydraulics.system.grade_line import PeakPressure, more_critical, rated_places, running_peak, shut_off_peak
from ...hydraulics.system.pressure_warnings import derating_warning, place_name
from ..evaluation.evaluation import Evaluation
from ..operation.operating_point import OperatingPoints, operating_points
from .verdict import Status, Verdict


def pipe_rating(evaluation: Evaluation) -> Verdict | None:
    """Fails where a running pressure is over a pipe's rating. Warns of the pressure at shut-off, or of warm plastic."""
    states, project = evaluation.states, evaluation.project
    if not (places := rated_places(project)):
        return None
    running = functools.reduce(more_critical, _running_peaks(evaluation))
    head = states.in_series(states.max_head)
    if states.unlike == "parallel":
        head = np.full(len(head), head.max())
    shut_off = functools.reduce(more_critical, (shut_off_peak(project, curve, head) for curve in evaluation.curves))
    on_discharge = any(place.station for place in places)
    bounded = (states.reaches_shut_off & ~np.isnan(head)) | (not on_discharge)
    if states.unlike:
        bounded = np.full(len(head), bounded.all())
    suction_known = project.suction.has_surface or project.well is not None or project.duty.npsha is not None
    # A typed head is a rise, which says nothing of the pressure that it starts from.
    inlet_open = not suction_known and (project.duty.head is not None or places[0].station is None)
    levels_assumed = not (project.surge and project.surge.profile) and any(
        place.station and place.station.distance for place in places
    )
    derating, over_at_shut_off = derating_warning(project), shut_off.pressure > shut_off.rating

    def figures(peak: PeakPressure, row: int) -> dict[str, object]:
        place = place_name(places[peak.place[row]])
        return {"pressure": peak.pressure[row], "rating": peak.rating[row], "place": place}

    def message(row: int, status: Status) -> str:
        if status == Status.FAIL:
            return Text(
                "Running, {place} carries {pressure:pressure}, over its rating of {rating:pressure}: "
                "choose a stronger pipe.",
                **figures(running, row),
            )
        if over_at_shut_off[row]:
            return Text(
                "At shut-off, {place} would carry {pressure:pressure}, over its rating of {rating:pressure}: "
                "fit a relief valve or a pressure switch, or choose a stronger pipe.",
                **figures(shut_off, row),
            )
        within = Text(
            "Running, {place} carries {pressure:pressure}, within its rating of {rating:pressure}.",
            **figures(running, row),
        )
        if status == Status.UNKNOWN:
            no_inlet = Text("The suction pressure is not known: give suction.level or suction.pressure.")
            lacking = no_inlet if inlet_open else Text("The pump's shut-off head is not published.")
            return sentences(within, lacking, derating)
        return sentences(
            within,
            Text("Shut-off is within the ratings too."),
            Text("Low points are not known without surge.profile.") if levels_assumed else None,
            derating,
        )

    verdict = Verdict.within(
        "pressure", running.pressure, message, maximum=running.rating, complete=bounded & (not inlet_open)
    )
    needs_derating = (verdict.status == Status.PASS) & (derating is not None)
    return verdict.at_least(Status.WARN, over_at_shut_off | needs_derating)


def _running_peaks(evaluation: Evaluation) -> Iterator[PeakPressure]:
    """In every state, with both tanks high, and at the largest load of the year."""
    states, project = evaluation.states, evaluation.project
    for number in range(len(states.points.flow)):
        yield _peak_at(evaluation, states.curves[number % states.system_cases], states.points.state(number))
    for curve in pressure_curves(project):
        if states.sized.speed_controlled or states.unlike:
            yield _peak_at(evaluation, curve, states.design)
        else:
            system = dataclasses.replace(evaluation.system(states.candidates.parallel), curve=curve)
            yield _peak_at(evaluation, curve, operating_points(states.pumps, system))
    maximum = max((load.flow for load in project.duty.profile), default=0.0)
    if states.sized.speed_controlled and maximum > project.duty.flow:
        yield running_peak(project, evaluation.curves[0], maximum, maximum / states.candidates.parallel)


def _peak_at(evaluation: Evaluation, curve: SystemCurve, points: OperatingPoints) -> PeakPressure:
    """A pump with no operating point leaves the pressure of the line at rest."""
    flow, own = (np.where(points.on_curve, each, 0.0) for each in (points.total_flow, points.flow))
    return running_peak(evaluation.project, curve, flow, own)
