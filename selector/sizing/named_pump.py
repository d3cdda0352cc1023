"""A named model with the diameter, speed and stages that a user asks for."""

import dataclasses
import re
from typing import TypeAlias

import numpy as np

from ...catalog.store.arrays import CatalogArrays
from ...core.arrays import Floats, Ints
from ...core.errors import InputError
from ...core.quantities import parse, parse_quantity
from ...core.text import Text
from ...hydraulics.installation import Limits
from .candidates import Candidates, curve_sets_for_site
from .fit_to_duty import SAME_MOTOR, FixedBuild
from .impellers import SAME_TRIM

QuantityLike: TypeAlias = str | float
"""A quantity with its unit, or a number that is already in SI (rpm for speeds)."""


def si(value: QuantityLike, dimension: str, place: str, *, zero: bool = False) -> float:
    """Reads a positive quantity into SI, or raises an InputError that names `place`."""
    number = parse(value, dimension, place) if isinstance(value, str) else float(value)
    if not (0 < number < 1e6 or (zero and number == 0)):
        raise InputError(place, f"{value} is impossible. Give a positive {dimension} of an ordinary size.")
    return number


def require_impeller(pump: Candidates, diameter: float | None, min_trim_ratio: float, place: str) -> None:
    """Refuse a diameter that this one candidate cannot have."""
    least, most = (float(end[0]) for end in pump.diameters(min_trim_ratio))
    if diameter and not least * (1 - SAME_TRIM) <= diameter <= most * (1 + SAME_TRIM):
        problem = "{name} has impellers from {least:diameter} to {most:diameter}. Give one in that range."
        raise InputError(place, Text(problem, name=pump.catalog.name(pump.model[0]), least=least, most=most))


def first_choice(candidates: Candidates) -> Ints:
    """The row to take where nothing else decides: the highest speed, with the fewest stages."""
    return np.lexsort((candidates.stages_per_curve, -candidates.published_speed * candidates.mains_ratio))[:1]


@dataclasses.dataclass(frozen=True)
class Choice:
    """The diameter in m, speed in rpm and stages that a user asks for. None leaves it open."""

    diameter: float | None = None
    speed: float | None = None
    stages: int | None = None

    @classmethod
    def of(cls, diameter: QuantityLike | None, speed: QuantityLike | None, stages: int | None) -> "Choice":
        if stages is not None and not (stages >= 1 and stages % 1 == 0):
            raise InputError("stages", f"{stages} is impossible. Give a whole number from 1.")
        return cls(
            None if diameter is None else si(diameter, "length", "diameter"),
            None if speed is None else si(speed, "speed", "speed"),
            stages,
        )

    @classmethod
    def parse(cls, text: str) -> tuple[str, "Choice"]:
        """A model's name and its build.

        >>> Choice.parse("CP 620 @ 180 mm, 3 stages")
        ('CP 620', Choice(diameter=0.18, speed=None, stages=3))
        """
        name, _, build = text.partition(" @")
        diameter, speed, stages = None, None, None
        for part in filter(None, map(str.strip, re.split(r";|(?<!\d),", build))):
            if count := re.fullmatch(r"(\d{1,3}) ?stages?", part, re.IGNORECASE):
                stages = int(count[1])
            elif parse_quantity(part, f'--with "{text}"', "length", "speed").unit.dimension == "speed":
                speed = part
            else:
                diameter = part
        return name.strip(), cls.of(diameter, speed, stages)

    def fixed(self, rows: int, trim: bool) -> FixedBuild:
        def column(value: float | None) -> Floats | None:
            return None if value is None else np.full(rows, float(value))

        return FixedBuild(column(self.diameter), column(self.speed), column(self.stages), trim)

    def curve_sets(self, catalog: CatalogArrays, model: int, frequency: float | None = None) -> Ints:
        """The model's curve sets that can be built like this: of several speeds, those at the nearest."""
        envelopes, name = catalog.envelopes, catalog.name(model)
        curve_sets = curve_sets_for_site(catalog, np.flatnonzero(envelopes.model == model), frequency)
        if not len(curve_sets):
            raise InputError(name, "it has no head curve. Import it again with heads.")
        if self.stages is not None:
            curve_sets = self._with_stages(catalog, curve_sets, name)
        if self.diameter is not None:
            minimum, maximum = Candidates.as_published(catalog, curve_sets).diameters(Limits.min_trim_ratio)
            if np.isnan(maximum).all():
                raise InputError(
                    "diameter", f"{name} has no published diameter, so it cannot be trimmed. Leave it out."
                )
            fits = (self.diameter >= minimum * (1 - SAME_TRIM)) & (self.diameter <= maximum * (1 + SAME_TRIM))
            curve_sets = curve_sets[fits if fits.any() else ~np.isnan(maximum)]
        if self.speed is not None:
            apart = np.abs(np.log(envelopes.speed[curve_sets] / self.speed))
            if np.isnan(apart).all():
                raise InputError("speed", f"{name} has no published speed to scale from. Leave it out.")
            # A drive slows a pump down, so a faster curve is the one to scale unless another is at that speed.
            apart += envelopes.speed[curve_sets] < (1 - SAME_MOTOR) * self.speed
            curve_sets = curve_sets[apart == np.nanmin(apart)]
        return curve_sets

    def _with_stages(self, catalog: CatalogArrays, curve_sets: Ints, name: str) -> Ints:
        listed, maximum = catalog.envelopes.stages[curve_sets], catalog.envelopes.max_stages[curve_sets]
        offered = np.where(np.isnan(listed), maximum >= (self.stages or 1), listed == self.stages)
        if offered.any():
            return curve_sets[offered]
        counts = ", ".join(f"{count:.0f}" for count in np.unique(listed[~np.isnan(listed)]))
        has = counts or ("1" if maximum.max() == 1 else f"1 to {maximum.max():.0f}")
        raise InputError("stages", f"{name} is not offered with {self.stages}. Choose from {has}.")
