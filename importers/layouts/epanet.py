"""Pump and efficiency curves of an EPANET input file, by EPANET's own rules."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.units import find_unit
from .. import limits
from ..drafts.draft import Draft, Field
from ..job import Job
from ..words.headers import Header, Match
from ..words.numbers import MAX_NUMBER
from .no_curves import NoCurvesError

SAMPLES = 21
_US = {"CFS": "cfs", "GPM": "gpm", "MGD": "MGD", "IMGD": "IMGD", "AFD": "AFD"}
_SI = {"LPS": "L/s", "LPM": "L/min", "MLD": "MLD", "CMH": "m3/h", "CMD": "m3/d", "CMS": "m3/s"}
_SECTION = re.compile(r"^[ \t]*\[(CURVES|PUMPS|JUNCTIONS|PIPES|RESERVOIRS)\]", re.IGNORECASE | re.MULTILINE)


class _Line(NamedTuple):
    number: int
    words: list[str]
    comment: str
    """The comment on the line before."""


def is_epanet(text: str) -> bool:
    return "]" in text[:100_000] and _SECTION.search(text, 0, 50 * limits.MIB) is not None


def read_epanet(text: str, file: str, job: Job) -> list[Draft]:
    """One model for each pump with a head curve, named after the pump."""
    limits.refuse_beyond(limits.OTHER_BYTES, len(text), "characters", file, "Keep its pumps, curves and options.")
    sections = _sections(text, file)
    curves: dict[str, list[_Line]] = defaultdict(list)
    for line in sections["CURVES"]:
        curves[line.words[0]].append(line)
    flow, head = _units(sections["OPTIONS"], file, job)
    efficiency = Header("efficiency", find_unit("%"), "%", Match.SET)
    efficiencies = {
        line.words[1]: line
        for line in sections["ENERGY"]
        if len(line.words) > 3 and line.words[0].upper() == "PUMP" and line.words[2].upper().startswith("EFFI")
    }
    job.log.layout(file, "EPANET")
    drafts = []

    def add(pump: str, curve: str, header: Header, points: tuple[Floats, Floats], facts: dict[str, str]) -> None:
        x, y = (np.array(values.tolist(), dtype=object) for values in points)
        fields = {"flow": Field("X", flow, x), header.name or "": Field(f"curve {curve} of {pump}", header, y)}
        drafts.append(Draft(file, np.full(len(x), curves[curve][0].number), fields, facts=facts))

    pumps = list(_pumps(sections["PUMPS"], curves, file, job))
    limits.refuse_beyond(limits.EPANET_PUMPS, len(pumps), "pumps", file)
    named = [*(curve for _, curve, _ in pumps), *(line.words[3] for line in efficiencies.values())]
    limits.refuse_beyond(
        limits.EPANET_POINTS, sum(len(curves.get(name, ())) for name in named), "points of pumps", file
    )
    for pump, curve, line in pumps:
        facts = {} if job.settings.get("model") and len(pumps) == 1 else {"model": pump}
        add(pump, curve, head, _head_curve(*_points(curve, curves, line, file), curve, file, job), facts)
        listed = efficiencies.get(pump)
        name = listed.words[3] if listed else f"{curve}_E" if not sections["PUMPS"] and f"{curve}_E" in curves else ""
        if name and len((points := _points(name, curves, listed or line, file))[0]) > 1:
            add(pump, name, efficiency, points, facts)
        elif name:
            job.log.note(file, f"The efficiency curve {name} has one point, which is no curve, and is left out.")
    if not drafts:
        raise NoCurvesError(file, "the network has no pump with a HEAD curve. Give its pumps their curves.")
    return drafts


def _sections(text: str, file: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = defaultdict(list)
    section = before = ""
    for number, line in enumerate(io.StringIO(text), 1):
        content, _, comment = line.strip().partition(";")
        if content.startswith("["):
            section = content.upper().strip("[] \t")
            if section == "END":
                break
        elif section in ("CURVES", "PUMPS", "ENERGY", "OPTIONS") and content.strip():
            words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', content[: limits.CELL_LENGTH])]
            sections[section].append(_Line(number, words, before))
            kept = sum(map(len, sections.values()))
            limits.refuse_beyond(limits.EPANET_LINES, kept, "lines of pumps, curves and options, or more", file)
        before = "" if content.strip() else comment.strip() or before
    return sections


def _units(options: list[_Line], file: str, job: Job) -> tuple[Header, Header]:
    stated = [line for line in options if line.words[0].upper().startswith("UNIT") and len(line.words) > 1]
    name = stated[-1].words[1].upper() if stated else "GPM"
    name = "LPS" if name == "SI" else name
    if name not in _US | _SI:
        known = ", ".join(_US | _SI)
        raise InputError(
            f"{file}, line {stated[-1].number}", f'"{name}" is no flow unit of EPANET. Write one of {known}.'
        )
    if not stated and job.settings.get("flow_unit") and job.settings.get("head_unit"):
        return Header("flow"), Header("head")
    if not stated:
        job.log.warn(file, "default-units", "[OPTIONS] has no Units, so EPANET's default holds: gpm and feet.")
    flow, head = (_US[name], "ft") if name in _US else (_SI[name], "m")
    return (
        job.corrected("", Header("flow", find_unit(flow, "flow"), flow)),
        job.corrected("", Header("head", find_unit(head, "length"), head)),
    )


def _pumps(lines: list[_Line], curves: dict[str, list[_Line]], file: str, job: Job) -> Iterator[tuple[str, str, _Line]]:
    """Each pump's id, its curve's, and its line. A file of curves alone marks those of pumps with ";PUMP:"."""
    if not lines:
        yield from (
            (name, name, rows[0]) for name, rows in curves.items() if rows[0].comment.upper().startswith("PUMP")
        )
    for line in lines:
        pump, keys = line.words[0], dict(zip(map(str.upper, line.words[3::2]), line.words[4::2], strict=False))
        if "HEAD" not in keys:
            job.log.warn(f"{file}, line {line.number}", "no-curve", f"pump {pump} has no HEAD curve, and is left out.")
            continue
        if keys.get("SPEED", "1").rstrip("0").rstrip(".") != "1":
            job.log.note(file, f"Pump {pump} is imported at the speed of its curve, not at its SPEED setting.")
        yield pump, keys["HEAD"], line


def _points(name: str, curves: dict[str, list[_Line]], user: _Line, file: str) -> tuple[Floats, Floats]:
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


def _head_curve(flow: Floats, head: Floats, name: str, file: str, job: Job) -> tuple[Floats, Floats]:
    """One point, or three from zero flow, make H = A − B·Q^C. Any other points are joined by straight lines.

    One point stands for three: 4/3 of its head at no flow, and no head at twice its flow.
    """
    if len(flow) == 1:
        flow, head = np.array([0, flow[0], 2 * flow[0]]), np.array([4 / 3 * head[0], head[0], 0])
        job.log.note(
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
    if not 0 < exponent <= 20:
        problem = "EPANET cannot use it: the head must fall as the flow rises. Correct its points."
        raise InputError(f"{file}, curve {name}", problem)
    along = np.linspace(0, flow[2], SAMPLES)
    return along, head[2] + (head[0] - head[2]) * (1 - (along / flow[2]) ** exponent)
