"""A copy of a project's EPANET model, with the chosen pump in it."""

import dataclasses
import os
from collections.abc import Iterator
from pathlib import Path

from ..core.arrays import Floats, highest_after
from ..core.errors import InputError
from ..core.files import replacing
from ..core.results import Result
from ..core.text import Text
from ..hydraulics import inp
from ..hydraulics.network import pump_flow, pump_link
from ..hydraulics.project import Network, Project
from ..selector.results import Pump
from ..selector.traces import own_trace
from .scope import operating_point, pump_cautions

AGREEMENT = 0.005


@dataclasses.dataclass(frozen=True)
class WrittenNetwork(Result):
    """`flow_m3_s` and `head_m` are pumpsel's operating point; `epanet_flow_m3_s` is EPANET's on the written file."""

    file: str
    link: str
    pump: str
    flow_m3_s: float
    head_m: float
    epanet_flow_m3_s: float | None
    warnings: tuple[str, ...]


def write_network(project: Project, pump: Pump, file: str | os.PathLike[str]) -> WrittenNetwork:
    """Write the model with the link's head and efficiency curves replaced. Several pumps become one link."""
    network = project.network
    if network is None:
        raise InputError("network", "the project has no EPANET model. Give [network] with its file and pump.")
    flow, head = operating_point(pump)
    link, flow_unit, head_unit = pump_link(network)
    notes = list(pump_cautions(pump))
    flows, heads, efficiencies = _curves(pump, notes)
    text = _changed(network, link, pump, flows / flow_unit, heads / head_unit, efficiencies, notes)
    theirs = pump_flow(dataclasses.replace(network, text=text))
    if theirs is None or abs(theirs / flow - 1) > AGREEMENT:
        note = "EPANET gives {theirs:flow} on the copy, not {ours:flow}. Check its controls, and any typed head."
        notes.append(Text(note, theirs=theirs, ours=flow))
    with replacing(Path(file), project.files) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return WrittenNetwork(str(file), link, pump.name, flow, head, theirs, tuple(notes))


def _curves(pump: Pump, notes: list[str]) -> tuple[Floats, Floats, Floats]:
    """Flow, head and efficiency of all pumps together, on the project's liquid."""
    curve = own_trace(pump)
    heads = curve.head
    falling = heads > highest_after(heads) + 1e-5 * heads.max()
    if falling.sum() < 4:
        raise InputError(pump.name, "its head does not fall with flow, and EPANET needs that. Choose another pump.")
    if (heads < highest_after(heads) - 1e-3 * heads.max()).any():
        notes.append(Text("EPANET takes only falling curves, so the pump's rising stretch is left out."))
    return curve.flow[falling], heads[falling], curve.efficiency[falling]


def _changed(
    network: Network, link: str, pump: Pump, flows: Floats, heads: Floats, efficiencies: Floats, notes: list[str]
) -> str:
    lines = network.text.split("\n")
    rows = list(inp.rows(lines))
    taken = {words[0].upper() for _, section, words in rows if section == "CURVES"}
    number = next(n for n in range(1, len(taken) + 2) if not {f"PUMPSEL-H{n}", f"PUMPSEL-E{n}"} & taken)
    head_id, efficiency_id, written = f"pumpsel-H{number}", f"pumpsel-E{number}", link
    for at, section, words in rows:
        names = [word.strip('"') for word in words]
        if section == "PUMPS" and names[0] == link:
            written = words[0]
            lines[at] = f"{'  '.join(words[:3])}  HEAD {head_id}  ;{_label(pump)}"
            if {"SPEE", "PATT"} & {word.upper()[:4] for word in words[3::2]}:
                notes.append(Text("The old pump's speed and speed pattern are left out of the copy."))
        elif _sets_old_pump(section, names, link):
            lines[at] = f";{lines[at]}"
        elif section in ("CONTROLS", "RULES") and link in names:
            notes.append(Text("The model's controls on the pump are kept. Any speed in them now scales the new curve."))
    notes[:] = dict.fromkeys(notes)
    curves = [f";PUMP: {_label(pump)}", *_points(head_id, flows, heads)]
    known = efficiencies > 0.01
    if known.sum() > 1:
        curves += [f";EFFICIENCY: {_label(pump)}", *_points(efficiency_id, flows[known], 100 * efficiencies[known])]
    inp.append(lines, "CURVES", curves)
    if known.sum() > 1:
        inp.append(lines, "ENERGY", [f"PUMP  {written}  EFFIC  {efficiency_id}"])
    return "\n".join(lines)


def _sets_old_pump(section: str, names: list[str], link: str) -> bool:
    """Whether a line gives the link's initial status or speed, or its efficiency."""
    if section == "STATUS":
        return names[:-1] == [link]
    return (
        section == "ENERGY" and names[1:2] == [link] and [name.upper()[:4] for name in names[:3:2]] == ["PUMP", "EFFI"]
    )


def _points(name: str, xs: Floats, ys: Floats) -> Iterator[str]:
    return (f"{name}  {x:.8g}  {y:.8g}" for x, y in zip(xs.tolist(), ys.tolist(), strict=True))


def _label(pump: Pump) -> str:
    parts = [
        " ".join(pump.name.split())[:100],
        "modelled, not a product" if pump.origin == "modelled" else None,
        f"{1000 * pump.diameter_m:.1f} mm" if pump.diameter_m else None,
        f"{pump.speed_rpm:.0f} rpm" if pump.speed_rpm else None,
        f"{pump.stages} stages" if pump.stages > 1 else None,
        f"{pump.parallel} in parallel" if pump.parallel > 1 else None,
        f"{pump.series} in series" if pump.series > 1 else None,
    ]
    return ", ".join(part for part in parts if part)
