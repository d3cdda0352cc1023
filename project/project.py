"""A project: an installation as a project file describes it."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from ..core.arguments import public
from ..core.errors import InputError
from ..core.notebook import Shown
from ..hydraulics.installation import Installation
from .reading import read_file, read_tables


@dataclasses.dataclass(frozen=True)
class Project(Installation, Shown):
    """An installation and its duty, from `Project.load` or `Project.from_dict`.

    `notes` says what was assumed in reading it, and `files` what was read.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> project
    <Project: 360 m³/h>
    """

    def __new__(cls, *args: object, **fields: object) -> Self:
        if args or (fields and "site" not in fields):
            raise InputError("Project", "it is not called directly. Use Project.load(path) or Project.from_dict(data).")
        return super().__new__(cls)

    @classmethod
    @public
    def load(cls, path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Self:
        """Read the project file at `path`. `overrides` maps dotted keys to values, which are text with a unit.

        >>> import pumpsel
        >>> pumpsel.Project.load("examples/acid-water.toml", {"duty.flow": "400 m3/h"})
        <Project: Acid mine water transfer at 4300 m, 400 m³/h>
        """
        return cls(**vars(read_file(Path(path), overrides or {})))

    @classmethod
    @public
    def from_dict(
        cls,
        data: Mapping[str, object],
        overrides: Mapping[str, object] | None = None,
        folder: str | os.PathLike[str] | None = ".",
    ) -> Self:
        """A project from `data`, the tables of a project file, in which quantities are text with a unit.

        `overrides` maps dotted keys to values. Files that the project names are found from `folder`; None bars them.

        >>> import pumpsel
        >>> pumpsel.Project.from_dict({"duty": {"flow": "100 L/s", "head": "60 m"}})
        <Project: 360 m³/h>
        """
        return cls(**vars(read_tables(data, overrides or {}, None if folder is None else Path(folder))))
