"""The meanings that a header can have. The words for them are in `data/vocabulary`."""

from ....catalog.records import NOTE_COLUMNS, NUMBER_COLUMNS, TEXT_COLUMNS
from ....core.display import KINDS

_HEAD = ("length", "pressure")
DIMENSIONS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((*TEXT_COLUMNS, *NOTE_COLUMNS), ()),
    **{name: (KINDS[kind][0],) if kind else () for name, kind in NUMBER_COLUMNS.items()},
    **dict.fromkeys(("head", "npshr", "shutoff_head", "npsha"), _HEAD),
    "max_pressure": _HEAD[::-1],
    **dict.fromkeys(("suction_pressure", "discharge_pressure", "suction_vacuum", "barometer"), _HEAD[::-1]),
    **dict.fromkeys(("suction_gauge_height", "discharge_gauge_height", "gauge_height_difference"), ("length",)),
    "hydraulic_power": ("power",),
    **dict.fromkeys(("motor_efficiency", "power_factor"), ("fraction",)),
    **dict.fromkeys(("min_flow", "max_flow", "flow_range"), ("flow",)),
    **dict.fromkeys(("flow_unit", "head_unit", "power_unit", "diameter_unit", "npshr_unit", "unit"), ()),
    **dict.fromkeys(("curve", "value", "equation", "note", "variant", "specific_gravity"), ()),
    **{"test_speed": ("speed",), "torque": ("torque",), "voltage": ("voltage",), "current": ("current",)},
    **dict.fromkeys(("suction_velocity", "discharge_velocity"), ("velocity",)),
    **{"velocity_head": ("length",), "density": ("density",)},
}
"""Every meaning that a header can have, with the dimensions that its unit may have."""

UNIT_MEANINGS = {
    "flow": "flow",
    "speed": "speed",
    "power": "power",
    "fraction": "efficiency",
    "frequency": "frequency",
    "length": "head",
    "pressure": "head",
}
"""What a header that is a unit and nothing else stands for."""
