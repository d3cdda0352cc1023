"""What every importer ends in: models with their attributes, and their points by column."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np

from ..core.arrays import Bools, Columns, Floats, Ints, run_starts
from ..core.display import KINDS
from ..core.errors import InputError
from ..core.quantities import parse_number, parse_quantity
from ..core.results import Result

Origin: TypeAlias = Literal["published", "modelled"]
TEXT_COLUMNS = ("manufacturer", "model", "type", "material", "origin")
NOTE_COLUMNS = ("trim_label", "corrected")
"""The text columns that hold for a curve, and not for its whole model. See `CurveNote`."""


@dataclasses.dataclass(frozen=True)
class Attribute:
    """A figure that a maker may state: its kind in `core.display.KINDS` (None for a plain number), and its SI limits.

    With no `minimum` it must be above zero. A `maximum` is beyond any real pump, and so catches a wrong unit.
    """

    kind: str | None
    minimum: float | None = None
    maximum: float = np.inf
    whole: bool = False
    minor: bool = False
    """Makers list it by variant, and in many notations. Where it cannot be read, it is left out with a warning."""

    def faults(self, values: Floats) -> Iterator[tuple[Bools, str]]:
        """For each limit, the values that break it and the words that say so."""
        yield values <= 0 if self.minimum is None else values < self.minimum, "must be above zero"
        yield values > self.maximum, "is far too large for its unit"
        yield (values % 1 > 0) & self.whole, "must be a whole number"

    def read(self, typed: object, place: str) -> float:
        """The SI value of a figure as a person types it, within the limits."""
        amount = parse_quantity(typed, place, KINDS[self.kind][0]) if self.kind else None
        if amount and amount.reference == "absolute":
            raise InputError(place, "a rating is a gauge pressure. Give it as one.")
        value = amount.value if amount else parse_number(typed, place)
        for broken, words in self.faults(np.array([value])):
            if broken.any():
                raise InputError(place, f"{typed} {words}. Correct it, or leave it out.")
        return value


_SPEED, _COUNT = Attribute("speed", maximum=1e6), Attribute(None, maximum=1000, whole=True)
_DIAMETER, _SIZE = Attribute("diameter", maximum=20.0), Attribute("size", maximum=20.0)
_MASS, _DEDUCTION = Attribute("mass", minimum=0.0), Attribute("efficiency", minimum=0.0, maximum=1.0)

CURVE_KEYS = {"speed": _SPEED, "diameter": _DIAMETER, "stages": _COUNT}
"""The figures that tell one curve of a model from another."""
ATTRIBUTES = {
    "frequency": Attribute("frequency", maximum=2000.0),
    "motor": Attribute("power"),
    "suction": _SIZE,
    "discharge": _SIZE,
    "shaft": _SIZE,
    "max_stages": _COUNT,
    "min_diameter": _DIAMETER,
    "max_speed": _SPEED,
    "max_temperature": Attribute("temperature"),
    "max_pressure": Attribute("pressure"),
    "max_solid": Attribute("size", minimum=0.0, maximum=20.0),
    "max_thrust": Attribute("force"),
    "max_shaft_power": Attribute("power"),
    "bowl_diameter": _DIAMETER,
    "thrust_factor": Attribute("thrust_factor"),
    "rotor_weight": _MASS,
    "allowable_stretch": _SIZE,
    "submergence": Attribute("length", minimum=0.0),
    "first_stage_weight": _MASS,
    "added_stage_weight": _MASS,
    "deduction_1_stage": _DEDUCTION,
    "deduction_2_stages": _DEDUCTION,
    "deduction_3_stages": _DEDUCTION,
    "material_deduction": Attribute("efficiency", minimum=-0.1, maximum=1.0),  # a coating may gain efficiency
    "motor_diameter": _DIAMETER,
    "min_cooling_velocity": Attribute("velocity", minimum=0.0),
    "price": Attribute(None, minimum=0.0),
    "min_continuous_flow": Attribute("flow", minimum=0.0, minor=True),
    "service_factor": Attribute(None, maximum=2.0, minor=True),
    "phases": Attribute(None, maximum=3, whole=True, minor=True),
    "suction_eyes": Attribute(None, maximum=2, whole=True, minor=True),
    "weight": Attribute("mass", minimum=0.0, minor=True),
}
"""The numeric attributes of a model. A line here makes one importable, stored, shown and exported."""
NUMBER_COLUMNS: dict[str, str | None] = {
    **{name: key.kind for name, key in CURVE_KEYS.items()},
    **{"flow": "flow", "head": "head", "efficiency": "efficiency", "power": "power", "npshr": "head"},
    **{name: attribute.kind for name, attribute in ATTRIBUTES.items()},
    **{"input_power": "power", "overall_efficiency": "efficiency"},
}
"""The numeric columns of a catalog table, each with its kind in `core.display.KINDS`."""


class Quantity(IntEnum):
    """What a curve gives against flow. The numbers are stored in catalogs.

    All is on cold water. Efficiency and power are those at the pump's shaft. Input power and overall efficiency are
    those of pump and motor together, at the motor's terminals.
    """

    HEAD = 0
    EFFICIENCY = 1
    POWER = 2
    NPSHR = 3
    INPUT_POWER = 4
    OVERALL_EFFICIENCY = 5

    @property
    def column(self) -> str:
        """Its name in a catalog table."""
        return self.name.lower()


EFFICIENCIES = (Quantity.EFFICIENCY, Quantity.OVERALL_EFFICIENCY)
POWERS = (Quantity.POWER, Quantity.INPUT_POWER)


class CurveNote(NamedTuple):
    """What is said of one curve besides its points. The keys are those of its points, with None for NaN."""

    speed: float | None
    stages: float | None
    diameter: float | None
    quantity: int
    trim_label: str | None
    """The maker's name for the trim, such as "Ø240/220" for an oblique cut that is stored at its mean diameter."""
    corrected: bool
    """Whether a person confirmed or corrected the curve."""


def find_note(notes: Sequence[CurveNote], keys: tuple[float | None, ...], quantity: int) -> CurveNote | None:
    """The note on the fitted curve of this speed, stage count and diameter. Its points may have left a key out."""
    matching = (
        note
        for note in notes
        if note.quantity == quantity and all(own in (None, key) for own, key in zip(note[:3], keys, strict=True))
    )
    return min(matching, key=lambda note: note[:3].count(None), default=None)


@dataclasses.dataclass(frozen=True)
class Source(Result):
    """Where a model's points came from: a file's name without its folder, its hash, and the ISO date of the import."""

    file: str
    sha256: str
    imported: str


@dataclasses.dataclass(frozen=True)
class Finding(Result):
    """Something doubtful about a model's data, with a stable code and the likely cause."""

    model: str
    severity: Literal["error", "warning"]
    code: str
    message: str


class Named:
    """Whatever stands for one model."""

    manufacturer: str
    model: str

    @property
    def name(self) -> str:
        """The model with its manufacturer in front."""
        return f"{self.manufacturer} {self.model}".strip()


@dataclasses.dataclass(frozen=True)
class Model(Named):
    """One pump. `manufacturer` may be ""; `type` is in lower case; attributes are SI and absent where not known."""

    manufacturer: str
    model: str
    type: str | None = None
    material: str | None = None
    origin: Origin = "published"
    attributes: Mapping[str, float] = dataclasses.field(default_factory=dict)
    sources: tuple[Source, ...] = ()
    findings: tuple[Finding, ...] = ()
    notes: tuple[CurveNote, ...] = ()

    @property
    def per_stage(self) -> bool:
        """Whether its curves are for one stage, where they give no stage count."""
        return self.type == "vertical turbine" or "max_stages" in self.attributes


def attribute_of(models: Sequence[Model], name: str) -> Floats:
    """One attribute of each model, NaN where it is not known."""
    return np.array([model.attributes.get(name, np.nan) for model in models], dtype=float)


class CurveKeys(Columns):
    """What tells one curve from another. `model` is a position in a list of models.

    NaN in `speed`, `stages` or `diameter` means that the source gave none: the values then hold for each of the
    model's speeds, stage counts or trims.
    """

    model: Ints
    speed: Floats
    stages: Floats
    diameter: Floats
    quantity: Ints

    def __len__(self) -> int:
        return len(self.model)

    @property
    def keys(self) -> tuple[Ints, Floats, Floats, Floats, Ints]:
        return self.model, self.speed, self.stages, self.diameter, self.quantity


class Points(CurveKeys):
    """One row per published value, in SI, as imported."""

    flow: Floats
    value: Floats

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The rows of all parts, of which there may be none."""
        whole, real = np.empty(0, dtype=np.int64), np.empty(0)
        return super().join([cls(whole, real, real, real, whole, real, real), *parts])

    @property
    def finite(self) -> Bools:
        return np.asarray(np.isfinite(self.flow) & np.isfinite(self.value))

    def by_curve(self) -> tuple["Points", Ints]:
        """The points sorted by curve and then by flow, and the row at which each curve starts."""
        columns = (*self.keys, self.flow, self.value)
        ordered = self if _in_order(columns) else self.take(np.lexsort(columns[::-1]))
        return ordered, np.flatnonzero(run_starts(*ordered.keys))


def _in_order(columns: tuple[Ints | Floats, ...]) -> bool:
    """Whether rows are sorted as `np.lexsort` would, with NaN last. Far cheaper than sorting them again."""
    tied = np.ones(max(len(columns[0]) - 1, 0), dtype=bool)
    for column in columns:
        before, after = column[:-1], column[1:]
        if (tied & ((before > after) | (np.isnan(before) & ~np.isnan(after)))).any():
            return False
        tied &= ~run_starts(column)[1:]
    return True


@dataclasses.dataclass(frozen=True)
class Records:
    """Models and their points."""

    models: tuple[Model, ...]
    points: Points

    def only(self, keep: Bools) -> "Records":
        """The models for which `keep` is true."""
        if keep.all():
            return self
        points = self.points.take(keep[self.points.model])
        models = tuple(model for model, kept in zip(self.models, keep, strict=True) if kept)
        return Records(models, dataclasses.replace(points, model=(np.cumsum(keep) - 1)[points.model]))

    @classmethod
    def join(cls, *parts: "Records") -> "Records":
        """The models of all parts, one after the other."""
        offsets = np.cumsum([0, *(len(part.models) for part in parts)])
        shifted = [
            dataclasses.replace(part.points, model=part.points.model + offset)
            for part, offset in zip(parts, offsets, strict=False)
        ]
        return cls(tuple(model for part in parts for model in part.models), Points.join(shifted))
