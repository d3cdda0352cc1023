"""Corrects power, and head given as a pressure, from the liquid that a table was made for to cold water."""

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.units import TEST_WATER_DENSITY
from .unit_converter import UnitConverter, depends_on_density

LIKE_WATER = 0.01
_TO_DENSITY = {"density": 1.0, "specific_gravity": 1000.0}


def to_water(numbers: dict[str, Floats], converter: UnitConverter) -> None:
    """Correct power and head to water, in place.

    Both are in proportion to density. A title may stand over figures for water, so only a setting acts.
    """
    raw, context = converter.raw, converter.context
    head = raw.fields["head"].header.unit or context.settings.unit("head_unit") if "head" in raw.fields else None
    names: list[str] = [name for name in ("power", "input_power") if name in numbers]
    names += ["head"] if head and depends_on_density(head) else []
    if raw.on_water or not names:
        return
    for name, scale in _TO_DENSITY.items():
        if text := context.settings.get(name):
            ratio = scale * converter.constant(name, text) / TEST_WATER_DENSITY
            if not ratio > 0:
                raise InputError(f"--set {name}", "it must be above zero. Correct it.")
            numbers.update({each: numbers[each] / ratio for each in names})
            context.log.note(raw.place, f"The {' and '.join(names)} is corrected to water from a {name} of {text}.")
            return
    for name, scale in _TO_DENSITY.items():
        text = raw.titles.facts.get(name, "")
        if text and abs(scale * converter.constant(name, text) / TEST_WATER_DENSITY - 1) > LIKE_WATER:
            message = (
                f"a title gives a {name} of {text}, but the {' and '.join(names)} is taken to be for water. "
                f'If it is for that liquid, give --set "{name}={text}".'
            )
            context.log.warn(raw.place, "not-water", message)
            return
