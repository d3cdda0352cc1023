"""A well's assembly as a bill that a buyer can order from, with the loads that it was sized for."""

from ...core.text import Text
from ...hydraulics.pipes.well_column import inches
from ...selector.results import Pump, WellAssembly
from ..layout import Column, Facts, Table
from .pump import build_phrase, motor_phrase, title, with_commas

_JOINTS = {"threaded": Text("threaded"), "flanged": Text("flanged"), None: None}


def bill_table(pump: Pump, well: WellAssembly) -> Table:
    """Quantities are for all wells together."""
    count = pump.parallel * pump.series
    sets, lengths = str(count), Text("{count} × {length:length}", count=count, length=well.column_length_m)
    bowls = Text("{diameter:diameter} outside", diameter=well.bowl_diameter_m) if well.bowl_diameter_m else None
    rows: list[tuple[str, str, str]] = [
        (Text("Bowls"), sets, with_commas(title(pump), build_phrase(pump), pump.material, bowls))
    ]
    if well.shaft_diameter_m is None:
        rows.append((Text("Riser"), lengths, with_commas(well.column_size, Text("schedule 40 steel"))))
        rows.append((Text("Motor"), sets, with_commas(Text("submersible"), motor_phrase(pump))))
        return _bill(rows)
    tube = Text("in a {size} tube", size=inches(well.tube_diameter_m)) if well.tube_diameter_m else None
    if well.motor_thrust_capacity_n and (well.thrust_n or 0) <= well.motor_thrust_capacity_n:
        bearing = Text("bearing for {thrust:force}", thrust=well.motor_thrust_capacity_n)
    else:
        bearing = (
            Text("bearing for at least {thrust:force}", thrust=well.thrust_n)
            if well.thrust_n
            else Text("bearing to be sized")
        )
    rows += [
        (Text("Column"), lengths, with_commas(well.column_size, _JOINTS[well.column_joints])),
        (Text("Lineshaft"), lengths, with_commas(inches(well.shaft_diameter_m), well.shaft_material, tube)),
        (Text("Discharge head"), sets, well.discharge_head or Text("none listed: ask the maker")),
        (Text("Motor"), sets, with_commas(Text("hollow shaft"), motor_phrase(pump), bearing)),
    ]
    return _bill(rows)


def _bill(rows: list[tuple[str, str, str]]) -> Table:
    return Table(
        [Column(Text("Item"), whole=True), Column(Text("Quantity"), whole=True), Column(Text("Description"))], rows
    )


def loads_facts(pump: Pump, well: WellAssembly) -> Facts:
    figures = well.to_dict()
    power = with_commas(
        Text("bowls {bowl_power_w:power}", **figures),
        Text("lineshaft {shaft_loss_w:power}, thrust bearing {bearing_loss_w:power}", **figures)
        if well.shaft_diameter_m
        else None,
    )
    rows = [
        (
            pump.pump_head_m,
            Text("Bowl head"),
            Text("{head:head}, of which {column_loss_m:head} is lost in the column", head=pump.pump_head_m, **figures),
        ),
        (well.bowl_power_w, Text("Power"), power),
        (well.thrust_n, Text("Thrust"), Text("{thrust_n:force}; at shut-off {shutoff_thrust_n:force}", **figures)),
        (
            well.stretch_m,
            Text("Shaft stretch"),
            Text("{stretch_m:size}; at shut-off {shutoff_stretch_m:size}", **figures),
        ),
        (
            well.hanging_weight_kg,
            Text("Hanging weight"),
            Text("{hanging_weight_kg:mass}, dry and without the tube", **figures),
        ),
        (
            well.water_depth_m,
            Text("Lowest water"),
            Text("{water_depth_m:length} down, {submergence_m:length} over the bowls", **figures),
        ),
    ]
    return Facts([(label, text) for figure, label, text in rows if figure is not None])
