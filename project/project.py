"""A project: an installation as a project file describes it."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from ..hydraulics.installation import Installation
from .reading import read_file, read_tables


@dataclasses.dataclass(frozen=True)
class Project(Installation):
    """An installation and its duty. `notes` says what was assumed in reading it, and `files` what was read."""

    @classmethod
    def load(cls, path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Self:
        """Read a project file. `overrides` maps dotted keys to values, as in {"suction.level": "-3 m"}."""
        return cls(**vars(read_file(Path(path), overrides or {})))

    @classmethod
    def from_dict(
        cls,
        data: Mapping[str, object],
        overrides: Mapping[str, object] | None = None,
        folder: str | os.PathLike[str] | None = ".",
    ) -> Self:
        """A project from the tables of a project file. Files that it names are found from `folder`; None bars them."""
        return cls(**vars(read_tables(data, overrides or {}, None if folder is None else Path(folder))))
