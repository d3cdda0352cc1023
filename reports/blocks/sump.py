"""The report of `pipeline sump`: the dimensions of a bay and of the wet well."""

from collections.abc import Iterator

from ...core.text import Text
from ...pipeline.sump import SumpStudy
from ..layout import Block, Column, Paragraph, Table, facts, optional, warning_blocks


def _figures(study: SumpStudy) -> list[tuple[str, Text, str, float | None]]:
    """The study's figures, each with its CSV header, its label and its kind."""
    return [
        ("flow", Text("Most flow of one pump"), "flow", study.flow_m3_s),
        ("bell_diameter", Text("Bell diameter"), "size", study.bell_diameter_m),
        ("bell_velocity", Text("Velocity at the bell"), "velocity", study.bell_velocity_m_s),
        ("submergence", Text("Least submergence of the bell"), "length", study.submergence_m),
        ("water_depth", Text("Lowest level to floor"), "length", study.water_depth_m),
        ("floor_clearance", Text("Bell to floor"), "length", study.floor_clearance_m),
        ("bay_width", Text("Bay width"), "length", study.bay_width_m),
        ("end_wall_distance", Text("Pump axis to end wall"), "length", study.end_wall_distance_m),
        ("bay_length", Text("End wall to inlet"), "length", study.bay_length_m),
        ("bay_velocity", Text("Velocity in the bay"), "velocity", study.bay_velocity_m_s),
        ("straight_run", Text("Straight run before the pump"), "length", study.straight_run_m),
    ]


def sump_blocks(study: SumpStudy) -> Iterator[Block]:
    yield Paragraph(Text("Sump for {pump}", pump=study.pump) if study.pump else Text("Sump"), "heading")
    shown = [(label, optional(value, kind)) for _, label, kind, value in _figures(study)]
    volume = Text(
        "{volume:volume}, for {starts:g} starts an hour", volume=study.wet_well_volume_m3, starts=study.starts_per_hour
    )
    yield facts([*shown, (Text("Bays"), str(study.parallel)), (Text("Wet well, between stop and start"), volume)])
    yield from warning_blocks(study.warnings)


def sump_table(study: SumpStudy) -> Table:
    figures = _figures(study)
    columns = [*(Column(key, kind) for key, _, kind, _ in figures), Column("wet_well_volume", "volume")]
    return Table(columns, [[*(value for *_, value in figures), study.wet_well_volume_m3]])
