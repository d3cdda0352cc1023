"""The base of every public result."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

from .notebook import Shown

HIDDEN = {"json": False}
"""Field metadata for what reports need and the JSON leaves out."""


@dataclasses.dataclass(frozen=True)
class Result(Shown):
    """Frozen, plain data whose field names are its JSON keys."""

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line's JSON has it: SI units, and None for what is not known.

        >>> import pumpsel
        >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
        >>> round(pumpsel.system(project).to_dict()["duty"]["head_m"], 6)
        60.0
        """
        fields = (field for field in dataclasses.fields(self) if field.metadata.get("json", True))
        return {field.name: _plain(getattr(self, field.name)) for field in fields}


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return known(value)
    return str(value) if isinstance(value, str) else value


def known(value: Any) -> float | None:
    """A number as a plain float, or None for NaN, which stands for "not known" inside arrays."""
    return float(value) if value is not None and math.isfinite(value) else None
