"""The pipes of one side, from their keys."""

import re

from ..core.errors import InputError
from ..core.text import Text
from ..hydraulics.installation import Liquid, Pipe, Range
from ..hydraulics.pipes.fittings import BORE_CHANGES, bore_change, coefficients, find_fitting
from ..hydraulics.pipes.materials import MATERIALS, known_material, unknown_material
from ..hydraulics.pipes.sizes import TUBE_MATERIALS, find_size, read_schedule
from .document import Tables, missing

MAX_RELATIVE_ROUGHNESS = 0.2
"""A roughness above this fraction of the bore is taken for a slip in the unit."""
MAX_HAZEN_WILLIAMS_VISCOSITY = 4e-6
"""In m²/s. Hazen-Williams is for water, so it is refused for a liquid more than twice as thick as the coldest."""
WIDEST_DOUBTFUL_PIPE = 0.061
"""In m, the outside of a 2 in pipe. Up to that size, plastic is commonly sold both as pipe and as tube."""
ROUGHNESS_GROWTH = {"I": 0.025e-3, "II": 0.07e-3, "III": 0.20e-3, "IV": 0.51e-3}
"""The mean growth in a year, in m, for each group of waters."""

_WALL_KEYS = {
    "copper": 'the type of an inch tube, as schedule = "K", "L" or "M"',
    "pex": "its sdr, which is 9 in inch sizes",
}
_NUMERALS = {"1": "I", "2": "II", "3": "III", "4": "IV"}


def read_pipes(side: str, rows: list[Tables], liquid: Liquid, notes: list[str]) -> tuple[Pipe, ...]:
    pipes: list[Pipe] = []
    for number, values in enumerate(rows, 1):
        pipes.append(_pipe(values, f"{side}.pipe.{number}", pipes[-1].diameter if pipes else None))
        if _may_be_tube(pipes[-1], values.get("size", "")):
            note = (
                "{place} is taken with the outside diameter of steel pipe (IPS). If it is tube, which is narrower, "
                'write "CTS" after its size, and give its sdr or its type as schedule = "K", "L" or "M".'
            )
            notes.append(Text(note, place=pipes[-1].place))
        if pipes[-1].hazen_williams and liquid.viscosity > MAX_HAZEN_WILLIAMS_VISCOSITY:
            problem = "Hazen-Williams holds for water, not at {viscosity:viscosity}. Give a roughness or a material."
            raise InputError(f"{pipes[-1].place}.hazen_williams", Text(problem, viscosity=liquid.viscosity))
    return tuple(pipes)


def _may_be_tube(pipe: Pipe, typed_size: str) -> bool:
    """Whether an inch size was taken as steel's, unasked, for a pipe that is commonly sold in copper tube sizes."""
    if not (pipe.size or "").endswith(" in") or re.search("IPS|NPS", typed_size, re.IGNORECASE):
        return False
    outside = pipe.diameter + 2 * (pipe.wall or 0.0)
    return pipe.material in TUBE_MATERIALS or (pipe.sdr is not None and outside <= WIDEST_DOUBTFUL_PIPE)


def _pipe(values: Tables, place: str, before: float | None) -> Pipe:
    schedule = read_schedule(values["schedule"], f"{place}.schedule") if "schedule" in values else None
    bore, wall, size = _bore(values, place, schedule)
    k, k_laminar = _fittings(values, place, bore, values.get("from_diameter", before))
    material = values.get("material")
    return Pipe(
        place,
        bore,
        length=values.get("length", 0.0),
        roughness=_roughness(values, place, bore),
        hazen_williams=values.get("hazen_williams"),
        k=k,
        k_laminar=k_laminar,
        per_pump=values.get("per_pump", False),
        name=values.get("name"),
        material=material and (known_material(material) or material),
        wall=wall,
        friction_factor=values.get("friction_factor"),
        schedule=schedule,
        sdr=values.get("sdr"),
        size=size,
        rating=values.get("rating"),
        wave_speed=values.get("wave_speed"),
    )


def _bore(values: Tables, place: str, schedule: str | None) -> tuple[float, float | None, str | None]:
    """The bore, the wall and the size's label."""
    if "diameter" in values:
        return values["diameter"], values.get("wall"), None
    if "size" not in values:
        problem = 'the pipe has no bore. Give diameter = "200 mm" (inside), or a size with its schedule or sdr.'
        raise InputError(f"{place}.diameter", problem)
    material = known_material(values.get("material", "")) or ""
    if "schedule" not in values and "sdr" not in values:
        wall = _WALL_KEYS.get(material, 'its schedule or sdr, as in schedule = "40" or sdr = 11')
        problem = f"a size alone does not fix the bore. Add {wall}; or give the inside diameter."
        raise InputError(f"{place}.size", problem)
    if "wall" in values:
        raise InputError(f"{place}.wall", "the schedule or the SDR fixes the wall. Remove this, or give a diameter.")
    size = find_size(values["size"], f"{place}.size", schedule, values.get("sdr"), material in TUBE_MATERIALS)
    return size.bore, size.wall, size.label


def _roughness(values: Tables, place: str, bore: float) -> Range | None:
    by_other_law = "hazen_williams" in values or "friction_factor" in values
    roughness: Range | None = values.get("roughness")
    if roughness is None and "material" in values and not by_other_law:
        material = known_material(values["material"])
        if material is None:
            raise unknown_material(values["material"], f"{place}.material", "give a roughness")
        roughness = (MATERIALS[material].roughness,) * 2
    if values.keys() & {"age", "water_group", "roughness_growth"}:
        roughness = _aged(roughness, values, place)
    if roughness is None and values.get("length") and not by_other_law:
        problem = (
            'a pipe with a length needs one of roughness = "0.045 mm", material = "steel" or hazen_williams = 130.'
        )
        raise InputError(f"{place}.roughness", problem)
    if roughness and roughness[1] > MAX_RELATIVE_ROUGHNESS * bore:
        problem = "{roughness:size} is not possible in a bore of {bore:size}. Check the units of both."
        raise InputError(f"{place}.roughness", Text(problem, roughness=roughness[1], bore=bore))
    return roughness


def _aged(new: Range | None, values: Tables, place: str) -> Range:
    """The roughness when new and when aged, in m, by Genijew's rule: ε = ε₀ + a·t, with t in years.

    >>> round(_aged((0.25e-3, 0.25e-3), {"age": 20, "water_group": "II"}, "pipe")[1], 8)
    0.00165
    """
    if new is None:
        raise InputError(f"{place}.age", "ageing adds to a roughness. Give the new pipe's roughness or material.")
    if "age" not in values:
        raise missing("discharge.pipe", "age", place)
    group = str(values.get("water_group", "")).upper()
    growth = values.get("roughness_growth", ROUGHNESS_GROWTH.get(_NUMERALS.get(group, group)))
    if growth is None:
        problem = 'ageing needs a group, "I" to "IV". Group V has no mean rate: for it, give roughness_growth instead.'
        raise InputError(f"{place}.water_group", problem)
    return new[0], new[1] + growth * values["age"]


def _fittings(values: Tables, place: str, bore: float, before: float | None) -> tuple[float, float]:
    k, k_laminar, changes_bore = values.get("k", 0.0), 0.0, False
    for written, count in values.get("fittings", {}).items():
        here = f"{place}.fittings.{written}"
        name = find_fitting(written, here)
        if name in BORE_CHANGES:
            k += count * _cone(name, here, before, bore) if count else 0.0
            changes_bore = True
        else:
            turbulent, laminar = coefficients(name, bore)
            k, k_laminar = k + count * turbulent, k_laminar + count * laminar
    if "from_diameter" in values and not changes_bore:
        k += bore_change(values["from_diameter"], bore, BORE_CHANGES["reducer"])
    return k, k_laminar


def _cone(name: str, place: str, before: float | None, bore: float) -> float:
    """The same cone serves in both directions, so the bores decide whether it contracts or expands."""
    if before is None or before == bore:
        problem = "no other bore comes before this pipe. List it on the pipe after the change, or give from_diameter."
        raise InputError(place, problem)
    return bore_change(before, bore, BORE_CHANGES[name])
