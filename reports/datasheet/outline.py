"""What a datasheet says, free of format, language and units."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

from ...hydraulics.installation import Installation
from ..language import Locale
from ..layout import Block, Facts, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Tone: TypeAlias = Literal["pass", "warn", "fail", "unknown"]


@dataclasses.dataclass(frozen=True)
class Picture:
    """`make` is called inside `chart.canvas.house_style`."""

    description: str
    make: Callable[[Locale], "Figure"]


@dataclasses.dataclass(frozen=True)
class Section:
    """The picture stands `beside` the blocks, or else below them."""

    title: str
    blocks: Sequence[Block]
    picture: Picture | None = None
    beside: bool = False


@dataclasses.dataclass(frozen=True)
class Conclusion:
    """The first thing that a reader sees. Each line has a label."""

    tone: Tone
    headline: str
    lines: Facts


@dataclasses.dataclass(frozen=True)
class Outline:
    """Page one runs from `kind` to `warnings`. `curves` are the points that only a workbook holds."""

    project: Installation
    kind: str
    title: str
    subtitle: str
    verdict: Conclusion | None
    figures: Section | None
    groups: Sequence[Section]
    chart: Picture | None
    warnings: Sequence[str]
    sections: Sequence[Section]
    curves: Sequence[tuple[str, Table]]
