"""Whether the pump meets the duty, with a trim and a speed that are allowed."""

import dataclasses
import math

import numpy as np

from ...catalog.mains import runs_on
from ...core.arrays import in_all
from ...core.text import Text, sentences
from ..evaluation.evaluation import Evaluation
from ..operation.states import OperatingStates
from ..sizing.fit_to_duty import SAME_MOTOR
from ..sizing.impellers import SAME_TRIM
from .verdict import SERIOUS, SLIGHT, Status, Verdict

_OTHER_MAINS = 1.25
"""The most that a change from 50 to 60 Hz adds to a speed."""
MAX_SUGGESTED_PARALLEL = 4
"""Where it would take more pumps than this, a larger model is the better advice."""
MIN_SUBMERSIBLE_FREQUENCY = 30.0
"""In Hz. Slower, the water film in the thrust bearing of a borehole motor breaks down."""


def duty(evaluation: Evaluation) -> Verdict:
    """The pumps meet the highest system curve at the duty flow or a little above, and stay on their curves."""
    states, points = evaluation.states, evaluation.states.points
    wanted, has_margin = states.project.duty.rated_flow, states.project.duty.has_margin
    maximum = wanted * states.project.limits.max_flow_ratio
    pump_flow = wanted / states.candidates.parallel
    flow, head = states.pumps.point_at_flow(pump_flow)
    last = states.pumps.last_point[0]
    runs_off = ~in_all(points.on_curve[: states.system_cases])
    runs_off_alone = ~in_all(~points.beyond[states.system_cases :])

    def message(row: int, status: Status) -> str:
        if not states.meets_duty[row] and states.unlike:
            return _why_unlike_pumps_fail(states, row)
        if not states.meets_duty[row]:
            why = _why_duty_fails(states, row, float(flow[row]), float(head[row]))
            return sentences(why, Text("That is with the margins.")) if has_margin else why
        runs = Text(
            "With the margins it gives {flow:flow}, {ratio:percent} of the rated flow."
            if has_margin
            else "Runs at {flow:flow}, {ratio:percent} of the duty flow.",
            flow=states.design.total_flow[row],
            ratio=states.flow_ratio[row],
        )
        if has_margin and not points.on_curve[1, row]:
            off = Text("Without them it leaves its curve, which ends at {end:flow} a pump: lower them.", end=last[row])
            return sentences(runs, off)
        if runs_off[row]:
            off = Text(
                "On the lowest system curve it leaves its own curve, which ends at {end:flow} a pump: "
                "throttle it or use a drive.",
                end=last[row],
            )
            return sentences(runs, off)
        if runs_off_alone[row]:
            alone = Text(
                "With fewer pumps running it runs off the end of its curve at {end:flow}: throttle it then.",
                end=last[row],
            )
            return sentences(runs, alone)
        return runs

    status = np.where(states.meets_duty & ~runs_off, np.where(runs_off_alone, Status.WARN, Status.PASS), Status.FAIL)
    # The shortfall is about twice the fractions by which flow and head miss the duty; with no curve there, it is last.
    distance = 0.05 + 2 * (np.abs(np.log(flow / pump_flow)) + np.abs(np.log(head / states.duty_head)))
    limits = np.full(len(flow), wanted), np.full(len(flow), maximum)
    return Verdict(
        "flow", states.design.total_flow, *limits, status, message, np.nan_to_num(distance, nan=99.0, posinf=99.0)
    )


def _why_unlike_pumps_fail(states: OperatingStates, row: int) -> str:
    design = states.design
    if design.on_curve[row]:
        return Text(
            "Together they give {flow:flow}, {ratio:percent} of the duty flow.",
            flow=design.total_flow[row],
            ratio=states.flow_ratio[row],
        )
    if design.beyond.any():
        return Text("Together they have no operating point: one of them runs off the end of its curve.")
    if not design.on_curve.any():
        return Text("Together they have no steady operating point on their published curves.")
    shut_out = Text(
        "It is shut out: the others hold {head:head}, and it gives at most {most:head}. Run it alone, or pair it "
        "with a pump of the same head.",
        head=np.nanmin(design.total_head),
        most=states.max_head[row],
    )
    starts = Text(
        "Its curve starts at {start:flow}; at less it may deliver a little.", start=states.pumps.first_point[0][row]
    )
    return sentences(shut_out, None if states.reaches_shut_off[row] else starts)


def _why_duty_fails(states: OperatingStates, row: int, flow: float, head: float) -> str:
    """Says why. `flow` and `head` are one pump's, at its part of the duty flow or the nearest published point."""
    candidates, design = states.candidates, states.design
    parallel, series = int(candidates.parallel[row]), int(candidates.series[row])
    wanted = states.project.duty.rated_flow
    if flow * parallel < wanted * (1 - 1e-6):
        ends = Text("Its curve ends at {end:flow}, short of {duty:flow}.", end=flow * parallel, duty=wanted)
        count = math.ceil(wanted / flow)
        helps = count <= MAX_SUGGESTED_PARALLEL and states.shut_off[row] > states.duty_head[row]
        return sentences(ends, Text("Try {count} pumps in parallel.", count=count) if helps else None)
    if design.beyond[row]:
        return Text(
            "Runs off the end of its curve at {end:flow}, where it still gives {head:head}: too much head for "
            "this system.",
            end=design.flow[row] * parallel,
            head=design.head[row] * series,
        )
    if states.flow_ratio[row] > 1:
        return Text(
            "Runs at {flow:flow}, {ratio:percent} of the duty flow: cut or slow it further, or throttle {excess:head}.",
            flow=design.total_flow[row],
            ratio=states.flow_ratio[row],
            excess=(head - states.duty_head[row]) * series,
        )
    if flow * parallel > wanted * (1 + 1e-6):
        return Text(
            "Its curve starts at {start:flow}, above the duty of {duty:flow}.", start=flow * parallel, duty=wanted
        )
    short = Text(
        "Gives {head:head} at the duty flow, needs {needed:head}.",
        head=head * series,
        needed=states.duty_head[row] * series,
    )
    if design.on_curve[row]:
        return sentences(short, Text("It would deliver {flow:flow}.", flow=design.total_flow[row]))
    return sentences(short, Text("It does not meet the system curve."))


def trim(evaluation: Evaluation) -> Verdict:
    """The impeller lies between the smallest and the largest allowed. A pump with no diameter runs as published."""
    states = evaluation.states
    minimum, maximum = states.candidates.diameters(states.project.limits.min_trim_ratio)
    diameter, wanted = states.pumps.impellers.diameter, states.sized.wanted_diameter
    value = np.where(~states.meets_duty & ((wanted < minimum) | (wanted > maximum)), wanted, diameter)

    def message(row: int, status: Status) -> str:
        figures = {"diameter": value[row], "least": minimum[row], "most": maximum[row]}
        if np.isnan(value[row]):
            return Text("No diameter is published, so it runs untrimmed.")
        if status == Status.FAIL and value[row] > maximum[row]:
            return Text("An impeller of {diameter:diameter} is beyond the largest, {most:diameter}.", **figures)
        if status == Status.FAIL:
            return Text("An impeller of {diameter:diameter} is below the smallest, {least:diameter}.", **figures)
        return Text("Impeller {diameter:diameter}, within {least:diameter} to {most:diameter}.", **figures)

    outside = (value < minimum * (1 - SAME_TRIM)) | (value > maximum * (1 + SAME_TRIM))
    distance = np.where(states.meets_duty, SLIGHT, 0.0)  # the duty check has counted a miss that a trim would cure
    return Verdict("diameter", value, minimum, maximum, np.where(outside, Status.FAIL, Status.PASS), message, distance)


def speed(evaluation: Evaluation) -> Verdict:
    """The speed suits the site's frequency, the pump's limit and the drive's range."""
    states, candidates, sized = evaluation.states, evaluation.candidates, evaluation.states.sized
    site, published = states.project.site.frequency, candidates.published_speed
    full, limit = published * candidates.mains_ratio, candidates.attribute("max_speed")
    floor = states.project.limits.min_speed_ratio
    out_of_range = ~states.meets_duty & ((sized.wanted_turndown < floor) | (sized.wanted_turndown > 1))
    value = np.where(out_of_range, sized.wanted_turndown * full, states.pumps.speed)

    minimum = np.where(sized.on_drive | (value < floor * full), floor * full, np.nan)
    maximum = np.fmin(limit, np.where(sized.on_drive, full, np.where(np.isnan(limit), published * _OTHER_MAINS, limit)))
    maximum = np.where(sized.on_drive | ~np.isnan(limit) | (value > maximum), maximum, np.nan)
    wrong_motor = candidates.has_motor & (candidates.mains_ratio != 1)
    faster = value > published * (1 + SAME_MOTOR)
    off_mains = np.isnan(candidates.published_frequency) & ~runs_on(published, site) if site else np.isnan(published)
    at_loads = [evaluation.annual.steps.speed_ratio] if evaluation.annual else []
    slowest = np.fmin.reduce(np.vstack([states.points.speed_ratio, *at_loads])) * published
    lubricated = full * MIN_SUBMERSIBLE_FREQUENCY / candidates.frequency
    too_slow = sized.on_drive & candidates.is_type("submersible") & (slowest < lubricated)

    def message(row: int, status: Status) -> str:
        figures = {"speed": value[row], "published": published[row], "site": site}
        figures |= {"least": minimum[row], "most": maximum[row], "own": candidates.published_frequency[row]}
        if wrong_motor[row]:
            return Text("Its motor is for {own:frequency}: ask the maker for the {site:frequency} model.", **figures)
        if np.isnan(published[row]):
            return Text("The catalog gives no speed.")
        if status == Status.FAIL and value[row] < minimum[row]:
            return Text("{speed:speed} is below the lowest speed allowed, {least:speed}.", **figures)
        if status == Status.FAIL:
            return Text("{speed:speed} is above its highest speed, {most:speed}.", **figures)
        if faster[row]:
            return Text("Runs at {speed:speed}, above the published {published:speed}: ask the maker.", **figures)
        if too_slow[row]:
            return Text(
                "It slows to {slowest:speed}. A borehole motor's bearing usually needs {least:speed}: ask the maker.",
                slowest=slowest[row],
                least=lubricated[row],
            )
        if status == Status.UNKNOWN:
            return Text("No motor on {site:frequency} turns at {published:speed}: check how it is driven.", **figures)
        if sized.on_drive[row]:
            return Text("Runs at {speed:speed} on a drive, within {least:speed} to {most:speed}.", **figures)
        if value[row] != published[row]:
            return Text("Runs at {speed:speed}, rescaled from the published {published:speed}.", **figures)
        return Text("Runs at the published {published:speed}.", **figures)

    verdict = Verdict.within(
        "speed", value, message, minimum=np.nan_to_num(minimum), maximum=np.nan_to_num(maximum, nan=np.inf)
    )
    verdict = dataclasses.replace(
        verdict, minimum=minimum, maximum=maximum, distance=np.where(out_of_range, 0.0, SERIOUS)
    )
    verdict = verdict.at_least(Status.UNKNOWN, off_mains).at_least(Status.WARN, faster | too_slow)
    return verdict.at_least(Status.FAIL, wrong_motor)
