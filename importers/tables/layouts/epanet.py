"""Pump and efficiency curves of an EPANET input file, by EPANET's own rules."""

import io
import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ....core.arrays import Floats
from ....core.epanet_text import FLOW_UNITS, Row, motor_efficiency_in, read_rows
from ....core.errors import InputError
from ....core.units import find_unit
from ... import limits
from ...context import ImportContext
from ..headers.headers import ColumnHeader, Match
from ..headers.numbers import MAX_NUMBER
from ..raw.raw_table import Field, RawTable
from ..raw.unit_converter import UnitConverter
from .no_curves import NoCurvesError

SAMPLES = 21
_SECTION = re.compile(r"^[ \t]*\[(CURVES|PUMPS|JUNCTIONS|PIPES|RESERVOIRS)\]", re.IGNORECASE | re.MULTILINE)
_MAX_EXPONENT = 20  # EPANET refuses a steeper power function


def is_epanet(text: str) -> bool:
    return "]" in text[:100_000] and _SECTION.search(text, 0, 50 * limits.MIB) is not None


def read_epanet(text: str, file: str, context: ImportContext) -> list[RawTable]:
    """One model for each pump with a head curve, named after the pump."""
    limits.refuse_beyond(limits.OTHER_BYTES, len(text), "characters", file, "Keep its pumps, curves and options.")
    sections = _sections(text, file)
    curves: dict[str, list[Row]] = defaultdict(list)
    for line in sections["CURVES"]:
        curves[line.words[0]].append(line)
    flow, head = _units(sections["OPTIONS"], file, context)
    efficiency = ColumnHeader("efficiency", find_unit("%"), "%", Match.SET)
    efficiencies = {line.efficiency_of: line for line in sections["ENERGY"] if line.efficiency_of}
    context.log.layout(file, "EPANET")
    raw_tables = []

    def add(pump: str, curve: str, header: ColumnHeader, points: tuple[Floats, Floats], facts: dict[str, str]) -> None:
        x, y = (values.astype(object) for values in points)
        fields = {"flow": Field("X", flow, x), header.name or "": Field(f"curve {curve} of {pump}", header, y)}
        raw_tables.append(RawTable(file, np.full(len(x), curves[curve][0].number), fields, facts=facts))

    pumps = list(_pumps(sections["PUMPS"], curves, file, context))
    limits.refuse_beyond(limits.EPANET_PUMPS, len(pumps), "pumps", file)
    named = [*(curve for _, curve, _ in pumps), *(line.words[3] for line in efficiencies.values())]
    limits.refuse_beyond(
        limits.EPANET_POINTS, sum(len(curves.get(name, ())) for name in named), "points of pumps", file
    )
    for pump, curve, line in pumps:
        facts = {} if context.settings.get("model") and len(pumps) == 1 else {"model": pump}
        add(pump, curve, head, _head_curve(*_points(curve, curves, line, file), curve, file, context), facts)
        listed = efficiencies.get(pump)
        name = listed.words[3] if listed else f"{curve}_E" if not sections["PUMPS"] and f"{curve}_E" in curves else ""
        if name and len((points := _points(name, curves, listed or line, file))[0]) > 1:
            if motor := _motor_efficiency(curves[name][0], points[1], file, context):
                add(pump, name, efficiency, (points[0], points[1] / motor), facts)
            else:
                add(pump, name, efficiency._replace(name="overall_efficiency"), points, facts)
        elif name:
            context.log.note(file, f"The efficiency curve {name} has one point, which is no curve, and is left out.")
    if not raw_tables:
        raise NoCurvesError(file, "the network has no pump with a HEAD curve. Give its pumps their curves.")
    return raw_tables


def _sections(text: str, file: str) -> dict[str, list[Row]]:
    read = read_rows(io.StringIO(text), ("CURVES", "PUMPS", "ENERGY", "OPTIONS"))
    rows = list(itertools.islice(read, limits.EPANET_LINES + 1))
    limits.refuse_beyond(limits.EPANET_LINES, len(rows), "lines of pumps, curves and options, or more", file)
    sections: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        sections[row.section].append(row)
    return sections


def _motor_efficiency(curve: Row, percents: Floats, file: str, context: ImportContext) -> float | None:
    """What to divide EPANET's efficiency by, which is wire-to-water, for the pump's own. None where nobody says."""
    place, name = f"{file}, line {curve.number}", curve.words[0]
    motor = motor_efficiency_in(curve.comment) or _given_motor_efficiency(file, context)
    if motor is None:
        context.log.warn(
            place,
            "wire-to-water",
            f"the curve {name} is kept as overall efficiency, since in EPANET it includes the motor's losses. "
            'For the pump\'s own, give --set "motor_efficiency=92 %", or 100 % if the curve leaves the motor out.',
        )
    elif percents.max() > 100 * motor and motor < 1:
        problem = f"the curve {name} reaches {percents.max():g} % with its motor, which alone has {100 * motor:g} %."
        raise InputError(place, f"{problem} Correct motor_efficiency.")
    elif motor < 1:
        context.log.note(file, f"The efficiency curve {name} is divided by the motor's {100 * motor:g} %.")
    return motor


def _given_motor_efficiency(file: str, context: ImportContext) -> float | None:
    if not (text := context.settings.get("motor_efficiency")):
        return None
    motor = UnitConverter(RawTable(file, np.zeros(0, dtype=int), {}), context).constant("motor_efficiency", text)
    motor = motor / 100 if motor > 1 and "%" not in text else motor
    if not 0 < motor <= 1:
        raise InputError("motor_efficiency", f'"{text}" is no efficiency. Give one up to 100 %, such as "92 %".')
    return motor


def _units(options: list[Row], file: str, context: ImportContext) -> tuple[ColumnHeader, ColumnHeader]:
    stated = [line for line in options if line.has(0, "UNIT") and len(line.words) > 1]
    name = stated[-1].words[1].upper() if stated else "GPM"
    name = "LPS" if name == "SI" else name
    if name not in FLOW_UNITS:
        known = ", ".join(FLOW_UNITS)
        raise InputError(
            f"{file}, line {stated[-1].number}", f'"{name}" is no flow unit of EPANET. Write one of {known}.'
        )
    if not stated and context.settings.get("flow_unit") and context.settings.get("head_unit"):
        return ColumnHeader("flow"), ColumnHeader("head")
    if not stated:
        context.log.warn(file, "default-units", "[OPTIONS] has no Units, so EPANET's default holds: gpm and feet.")
    flow, head = FLOW_UNITS[name]
    return (
        context.corrected("", ColumnHeader("flow", find_unit(flow, "flow"), flow)),
        context.corrected("", ColumnHeader("head", find_unit(head, "length"), head)),
    )


def _pumps(
    lines: list[Row], curves: dict[str, list[Row]], file: str, context: ImportContext
) -> Iterator[tuple[str, str, Row]]:
    """Each pump's id, its curve's, and its line. A file of curves alone marks those of pumps with ";PUMP:"."""
    if not lines:
        yield from (
            (name, name, rows[0]) for name, rows in curves.items() if rows[0].comment.upper().startswith("PUMP")
        )
    for line in lines:
        pump, keys = line.words[0], dict(zip(map(str.upper, line.words[3::2]), line.words[4::2], strict=False))
        if "HEAD" not in keys:
            context.log.warn(
                f"{file}, line {line.number}", "no-curve", f"pump {pump} has no HEAD curve, and is left out."
            )
            continue
        if keys.get("SPEED", "1").rstrip("0").rstrip(".") != "1":
            context.log.note(file, f"Pump {pump} is imported at the speed of its curve, not at its SPEED setting.")
        yield pump, keys["HEAD"], line


def _points(name: str, curves: dict[str, list[Row]], user: Row, file: str) -> tuple[Floats, Floats]:
    if name not in curves:
        raise InputError(
            f"{file}, line {user.number}", f"there is no curve {name} in [CURVES]. Add it, or correct the id."
        )
    points = []
    for line in curves[name]:
        try:
            x, y = map(float, line.words[1:3])
            if not abs(x) + abs(y) < MAX_NUMBER:
                raise ValueError
        except ValueError:
            raise InputError(
                f"{file}, line {line.number}", "a point is an id and two numbers, as in C1 200 36.5."
            ) from None
        points.append((x, y))
    flow, value = np.array(sorted(points)).T
    return flow, value


def _head_curve(flow: Floats, head: Floats, name: str, file: str, context: ImportContext) -> tuple[Floats, Floats]:
    """One point, or three from zero flow, make H = A − B·Q^C. Any other points are joined by straight lines.

    One point stands for three: 4/3 of its head at no flow, and no head at twice its flow.
    """
    if len(flow) == 1:
        flow, head = np.array([0, flow[0], 2 * flow[0]]), np.array([4 / 3 * head[0], head[0], 0])
        context.log.note(
            file, "A curve of one point is completed as EPANET does. Its shape is an estimate, not the maker's."
        )
    if len(flow) != 3:
        return flow, head
    if flow[0] != 0:
        between = np.interp(np.linspace(0, 2, SAMPLES), range(3), flow)
        return between, np.interp(between, flow, head)
    exponent = math.nan
    if 0 < flow[1] < flow[2] * (1 - 1e-9) and head[0] > head[1] > head[2]:
        exponent = math.log((head[0] - head[2]) / (head[0] - head[1])) / math.log(flow[2] / flow[1])
    if not 0 < exponent <= _MAX_EXPONENT:
        problem = "EPANET cannot use it: the head must fall as the flow rises. Correct its points."
        raise InputError(f"{file}, curve {name}", problem)
    along = np.linspace(0, flow[2], SAMPLES)
    return along, head[2] + (head[0] - head[2]) * (1 - (along / flow[2]) ** exponent)
