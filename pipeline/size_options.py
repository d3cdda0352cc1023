"""Which pipe the study of sizes is about, and the sizes that it compares."""

import math
from typing import NamedTuple

from ..core.errors import InputError
from ..core.text import Text
from ..hydraulics.installation import Pipe
from ..hydraulics.pipes.materials import THERMOPLASTICS
from ..hydraulics.pipes.sizes import PipeSize, find_size, schedule_sizes, sdr_sizes
from ..hydraulics.studies import SizeOption
from ..hydraulics.system.curves import pipe_flow
from ..project.document import dotted_key
from ..project.pipework import MAX_RELATIVE_ROUGHNESS
from ..project.project import Project

MIN_VELOCITY = 0.5
"""In m/s. Sizes so large that the flow is slower are left out of the comparison."""
USUAL_SDR = 17.0
"""The SDR that is taken for a plastic pipe whose wall is not given."""


class CandidateSize(NamedTuple):
    label: str | None
    bore: float
    wall: float | None
    price_per_m: float | None = None


def chosen_pipe(project: Project, named: str | None) -> Pipe:
    pipes = [pipe for pipe in (*project.discharge.pipes, *project.suction.pipes) if pipe.length]
    if not pipes:
        raise InputError("discharge.pipe", "there is no pipe to size. Give a [[discharge.pipe]] with a length.")
    if named is None:
        return max(pipes, key=lambda pipe: pipe.length)
    for pipe in pipes:
        if pipe.place in (dotted_key(named), f"discharge.pipe.{named}") or (pipe.name or "").lower() == named.lower():
            return pipe
    places = ", ".join(pipe.place for pipe in pipes[:10])
    raise InputError("sizing.pipe", f'"{named}" is no pipe with a length. Give a pipe\'s name, or one of {places}.')


def listed_options(pipe: Pipe, options: tuple[SizeOption, ...]) -> list[CandidateSize]:
    listed = []
    for number, option in enumerate(options, 1):
        place = f"sizing.option.{number}.{'size' if option.size else 'diameter'}"
        if option.diameter:
            listed.append(CandidateSize(None, option.diameter, pipe.wall, option.price_per_m))
        elif pipe.schedule or pipe.sdr:
            size = find_size(option.size or "", place, pipe.schedule, pipe.sdr, _is_tube(pipe))
            listed.append(CandidateSize(size.label, size.bore, size.wall, option.price_per_m))
        else:
            raise InputError(place, f"{pipe.place} has no schedule or sdr. Give it one, or list diameters here.")
        if not _possible(pipe, listed[-1].bore):
            raise InputError(place, "this bore is too small for the pipe's roughness. Check its unit.")
    return listed


def _is_tube(pipe: Pipe) -> bool:
    return (pipe.size or "").endswith("CTS")


def _possible(pipe: Pipe, bore: float) -> bool:
    return not pipe.roughness or pipe.roughness[1] <= MAX_RELATIVE_ROUGHNESS * bore


def standard_options(project: Project, pipe: Pipe, notes: list[str]) -> list[CandidateSize]:
    """The pipe as it is, and the sizes of its series from a slow flow to the first that is too fast."""
    flow, limit = pipe_flow(project, pipe), velocity_limit(project, pipe)
    series = [size for size in _series(pipe, notes) if _possible(pipe, size.bore) and size.bore > 0]
    velocities = [flow / (math.pi / 4 * size.bore**2) for size in series]
    fastest = min((velocity for velocity in velocities if velocity > limit), default=limit)
    sizes = [size for size, at in zip(series, velocities, strict=True) if MIN_VELOCITY <= at <= fastest]
    others = [
        CandidateSize(size.label, size.bore, size.wall) for size in sizes if not math.isclose(size.bore, pipe.diameter)
    ]
    return [CandidateSize(pipe.size, pipe.diameter, pipe.wall), *others]


def _series(pipe: Pipe, notes: list[str]) -> list[PipeSize]:
    if pipe.schedule:
        return schedule_sizes(pipe.schedule)
    if pipe.sdr:
        return sdr_sizes(pipe.sdr, metric=(pipe.size or "").endswith("mm"), tube=_is_tube(pipe))
    if pipe.material in THERMOPLASTICS:
        sdr = pipe.diameter / pipe.wall + 2 if pipe.wall else USUAL_SDR
        notes.append(
            Text("The pipe has no size, so it is compared with metric plastic pipe of SDR {sdr:.3g}.", sdr=sdr)
        )
        return sdr_sizes(sdr, metric=True)
    if pipe.wall:
        notes.append(Text("The pipe has no size, so it is compared with steel sizes that have its wall."))
        return [size._replace(wall=pipe.wall) for size in schedule_sizes("STD")]
    notes.append(Text("The pipe has no size, so it is compared with the bores of standard-weight steel pipe."))
    return schedule_sizes("STD")


def velocity_limit(project: Project, pipe: Pipe) -> float:
    limits = project.limits
    return limits.suction_velocity if pipe.place.startswith("suction") else limits.discharge_velocity
