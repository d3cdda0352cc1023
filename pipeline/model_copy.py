"""A copy of a project's EPANET model, with the chosen pump in it."""

import dataclasses
import os
from pathlib import Path

import numpy as np

from ..core.arguments import public
from ..core.arrays import Floats, highest_after
from ..core.epanet_text import append_to_section, format_curve, format_row, read_rows
from ..core.errors import InputError
from ..core.files import replacing
from ..core.results import Result
from ..core.text import Text
from ..hydraulics.epanet.sweep import pump_flow, pump_link
from ..hydraulics.installation import Network
from ..project.project import Project
from ..selector.describing.plot_data import Trace, own_trace
from ..selector.results import Pump, evaluation_of
from .preconditions import operating_point, pump_warnings

AGREEMENT = 0.005
"""If EPANET's flow on the copy differs from ours by more than this fraction, the user is warned."""


@dataclasses.dataclass(frozen=True)
class WrittenNetwork(Result):
    """What `write_network` returns: the `file`, and the `link` that now has the curves of the `pump`.

    `flow_m3_s` and `head_m` are pumpsel's operating point; `epanet_flow_m3_s` is EPANET's on the written file.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/two-tanks.toml")
    >>> pump = pumpsel.select(project).candidates[0]
    >>> written = pumpsel.write_network(project, pump, "chosen.inp")
    >>> abs(written.epanet_flow_m3_s / written.flow_m3_s - 1) < 0.02
    True
    """

    file: str
    link: str
    pump: str
    flow_m3_s: float
    head_m: float
    epanet_flow_m3_s: float | None
    warnings: tuple[str, ...]


@public
def write_network(project: Project, pump: Pump, file: str | os.PathLike[str]) -> WrittenNetwork:
    """Copy the EPANET model of a `project` to `file`, with the head and efficiency curves of a selected `pump`.

    The copy keeps the model's units. Several pumps become one link.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/two-tanks.toml")
    >>> pump = pumpsel.select(project).candidates[0]
    >>> pumpsel.write_network(project, pump, "chosen.inp").link
    'P1'
    """
    network = project.network
    if network is None:
        raise InputError("network", "the project has no EPANET model. Give [network] with its file and pump.")
    flow, head = operating_point(pump)
    link, flow_unit, head_unit = pump_link(network)
    notes = list(pump_warnings(pump))
    flows, heads, efficiencies = _curves(pump, notes)
    text = _with_new_pump(network, link, pump, flows / flow_unit, heads / head_unit, efficiencies, notes)
    epanet_flow = pump_flow(dataclasses.replace(network, text=text))
    if epanet_flow is None or abs(epanet_flow / flow - 1) > AGREEMENT:
        note = "EPANET gives {theirs:flow} on the copy, not {ours:flow}. Check its controls, and any typed head."
        notes.append(Text(note, theirs=epanet_flow, ours=flow))
    with replacing(Path(file), project.files) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return WrittenNetwork(str(file), link, pump.name, flow, head, epanet_flow, tuple(dict.fromkeys(notes)))


def _curves(pump: Pump, notes: list[str]) -> tuple[Floats, Floats, Floats]:
    """Flow, head and wire-to-water efficiency of all pumps together, on the project's liquid."""
    curve = own_trace(pump)
    heads = curve.head
    falling = heads > highest_after(heads) + 1e-5 * heads.max()
    if falling.sum() < 4:
        raise InputError(pump.name, "its head does not fall with flow, and EPANET needs that. Choose another pump.")
    if (heads < highest_after(heads) - 1e-3 * heads.max()).any():
        notes.append(Text("EPANET takes only falling curves, so the pump's rising stretch is left out."))
    return curve.flow[falling], heads[falling], _wire_to_water(pump, curve)[falling]


@np.errstate(all="ignore")
def _wire_to_water(pump: Pump, curve: Trace) -> Floats:
    """The power in the liquid over that from the mains, with the estimated losses of a lineshaft, motor and drive."""
    evaluation = evaluation_of(pump)
    shaft, published = (power[:, None] + evaluation.losses for power in (curve.power, curve.input_power))
    drawn = evaluation.motors.input_power(shaft, evaluation.states.sized.turndown, published)
    liquid = np.where(
        np.isnan(curve.input_power), curve.efficiency * curve.power, curve.overall_efficiency * curve.input_power
    )
    return np.asarray(liquid / drawn[:, 0])


def _with_new_pump(
    network: Network, link: str, pump: Pump, flows: Floats, heads: Floats, efficiencies: Floats, notes: list[str]
) -> str:
    lines = network.text.split("\n")
    rows = list(read_rows(lines))
    taken = {row.words[0].upper() for row in rows if row.section == "CURVES"}
    number = next(n for n in range(1, len(taken) + 2) if not {f"PUMPSEL-H{n}", f"PUMPSEL-E{n}"} & taken)
    head_id, efficiency_id, label = f"pumpsel-H{number}", f"pumpsel-E{number}", _label(pump)
    for row in rows:
        if row.section == "PUMPS" and row.words[0] == link:
            lines[row.number - 1] = f"{format_row(*row.words[:3])}  HEAD {head_id}  ;{label}"
            if {"SPEE", "PATT"} & {word.upper()[:4] for word in row.words[3::2]}:
                notes.append(Text("The old pump's speed and speed pattern are left out of the copy."))
        elif row.efficiency_of == link or (row.section == "STATUS" and row.words[:-1] == [link]):
            lines[row.number - 1] = f";{lines[row.number - 1]}"
        elif row.section in ("CONTROLS", "RULES") and link in row.words:
            notes.append(Text("The model's controls on the pump are kept. Any speed in them now scales the new curve."))
    append_to_section(lines, "CURVES", format_curve(head_id, "PUMP", label, flows, heads))
    if (known := efficiencies > 0.01).sum() > 1:
        label += ", wire to water" + ("" if pump.overall_efficiency else " with estimated motor losses")
        curve = format_curve(efficiency_id, "EFFICIENCY", label, flows[known], 100 * efficiencies[known])
        append_to_section(lines, "CURVES", curve)
        append_to_section(lines, "ENERGY", [format_row("PUMP", link, "EFFIC", efficiency_id)])
    return "\n".join(lines)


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
