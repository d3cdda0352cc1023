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
    """A figure that is drawn only when it is needed. `make` is called inside `charts.canvas.house_style`."""

    description: str
    make: Callable[[Locale], "Figure"]


@dataclasses.dataclass(frozen=True)
class Section:
    """A heading with its blocks. A picture stands `beside` the blocks, or else below them."""

    title: str
    blocks: Sequence[Block]
    picture: Picture | None = None
    beside: bool = False


@dataclasses.dataclass(frozen=True)
class Conclusion:
    """The box that opens page one: whether the pump passes, and labelled remarks."""

    tone: Tone
    headline: str
    lines: Facts


@dataclasses.dataclass(frozen=True)
class Outline:
    """A datasheet's content. Page one runs from `kind` to `warnings`, and only a workbook holds `curves`."""

    project: Installation
    kind: str
    title: str
    subtitle: str
    verdict: Conclusion | None = None
    figures: Section | None = None
    groups: Sequence[Section] = ()
    chart: Picture | None = None
    warnings: Sequence[str] = ()
    sections: Sequence[Section] = ()
    curves: Sequence[tuple[str, Table]] = ()
