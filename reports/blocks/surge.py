"""The report of `pipeline surge`: the pressures of each event, and the air vessel."""

from collections.abc import Iterator

from ...core.text import Text
from ...pipeline.surge import SurgeRun, SurgeStudy, VesselSize, event_label
from ..layout import Block, Column, Facts, Paragraph, Table, quantity, warning_blocks


def surge_blocks(study: SurgeStudy) -> Iterator[Block]:
    yield Paragraph(Text("Surge with {pump}", pump=study.pump) if study.pump else Text("Surge"), "heading")
    yield Facts(
        [
            (Text("Flow"), quantity(study.flow_m3_s, "flow")),
            (Text("Wave period, 2L/a"), quantity(study.period_s, "time")),
        ]
    )
    columns = [Column(Text("Pipe")), Column(Text("Length"), "length"), Column(Text("Velocity"), "velocity")]
    columns += [Column(Text("Wave speed"), "velocity"), Column(Text("Joukowsky"), "head")]
    yield Table(columns, [(p.name, p.length_m, p.velocity_m_s, p.wave_speed_m_s, p.joukowsky_m) for p in study.pipes])
    for run in study.runs:
        yield Paragraph(event_label(run), "heading")
        yield Facts(list(_outcome(run)))
    if study.vessel:
        yield Paragraph(Text("Air vessel, as sized") if study.vessel.sized else Text("Air vessel"), "heading")
        yield _vessel(study.vessel)
    yield from warning_blocks(study.warnings)


def _outcome(run: SurgeRun) -> Iterator[tuple[str, str]]:
    high = {"pass": Text("within the limit"), "fail": Text("FAIL, above the limit"), "unknown": Text("not judged")}
    template = "{pressure:pressure} gauge at {distance:length}: {verdict}"
    highest = Text(
        template, pressure=run.max_pressure_pa, distance=run.max_pressure_distance_m, verdict=high[run.high_pressure]
    )
    if run.separation_time_s is None:
        verdict = Text("within the limit") if run.low_pressure == "pass" else Text("FAIL, below the limit")
        lowest = Text(template, pressure=run.min_pressure_pa, distance=run.min_pressure_distance_m, verdict=verdict)
        heads = Text("{low:head} to {high:head} above the pump", low=run.min_head_m, high=run.max_head_m)
    else:
        highest = Text("{figures}; does not hold after the liquid parts", figures=highest)
        lowest = Text("FAIL, vapour pressure at {distance:length}", distance=run.separation_distance_m)
        heads = Text("{low:head} to {high:head}, if the liquid did not part", low=run.min_head_m, high=run.max_head_m)
    yield Text("Highest pressure"), highest
    yield Text("Lowest pressure"), lowest
    yield Text("Head"), heads


def _vessel(vessel: VesselSize) -> Facts:
    swing = Text("{least:volume} to {most:volume}", least=vessel.min_air_volume_m3, most=vessel.max_air_volume_m3)
    losses = Text(
        "{into:head} in and {out:head} out, at the main's flow", into=vessel.inflow_loss_m, out=vessel.outflow_loss_m
    )
    return Facts(
        [
            (Text("Least volume"), quantity(vessel.volume_m3, "volume")),
            (Text("Air while pumping"), quantity(vessel.air_volume_m3, "volume")),
            (Text("Air in the surge"), swing),
            (Text("Throttle loss"), losses),
        ]
    )


def surge_table(study: SurgeStudy) -> Table:
    """The envelope of each run."""
    heads = [Column(name, "head") for name in ("level", "steady_head", "max_head", "min_head", "vapor_head")]
    pressures = [Column(name, "pressure") for name in ("max_pressure", "min_pressure", "limit")]
    columns = [Column("event"), Column("distance", "length"), *heads, *pressures, Column("separation_time", "time")]
    rows = [
        (
            *(event_label(run), p.distance_m, p.level_m, p.steady_head_m, p.max_head_m, p.min_head_m, p.vapor_head_m),
            *(p.max_pressure_pa, p.min_pressure_pa, p.limit_pa, run.separation_time_s),
        )
        for run in study.runs
        for p in run.envelope
    ]
    return Table(columns, rows)
