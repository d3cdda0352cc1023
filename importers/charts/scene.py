"""What a page shows, whether it came from a PDF's drawing commands or from a picture: words and lines.

Coordinates are the page's own (points, or pixels), from its top left corner, with y growing downwards. The stages that
read a scene measure distances against its text size, so the unit does not matter to them.
"""

import dataclasses
import functools
from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...core.arrays import Floats

Colour: TypeAlias = tuple[float, float, float]
"""Red, green and blue, from 0 to 1."""

BLACK: Colour = (0.0, 0.0, 0.0)
WHITE_FROM = 0.96  # of red, green and blue alike; so light a colour does not show on paper
SAME_LINE = 0.45  # text heights; words whose middles differ by less in height are on one line
GRAIN_SLACK = 0.6  # grains; a line from a picture may be off by a little over half a pixel
MIN_CHART_FIGURES = 8  # fewer figures on a page are not the labels of two scales
_SAME_COLOUR = 0.12  # in each of red, green and blue; one ink varies so much in a picture
_SAME_STYLE = 0.3  # share of the larger; line widths or dash lengths that differ by less look alike
_USUAL_TEXT, _MIN_TEXT = 0.012, 0.003  # shares of the longer side; the text height without figures, and its floor


def same_colour(one: Colour, other: Colour) -> bool:
    return max(abs(a - b) for a, b in zip(one, other, strict=True)) < _SAME_COLOUR


class Box(NamedTuple):
    """A rectangle with horizontal and vertical sides."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Floats) -> "Box":
        """The smallest box that holds an (n, 2) array of points."""
        low, high = points.min(axis=0), points.max(axis=0)
        return cls(float(low[0]), float(low[1]), float(high[0]), float(high[1]))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def joined(self, other: "Box") -> "Box":
        return Box(min(self[0], other[0]), min(self[1], other[1]), max(self[2], other[2]), max(self[3], other[3]))

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def turned(self, height: float) -> "Box":
        """Its place after a page of that height has had a quarter turn clockwise."""
        return Box(height - self.bottom, self.left, height - self.top, self.right)

    def gap(self, other: "Box") -> float:
        """The distance between two boxes, which is 0 where they overlap.

        >>> Box(0, 0, 1, 1).gap(Box(4, 5, 6, 6))
        5.0
        """
        across = max(self.left - other.right, other.left - self.right, 0.0)
        down = max(self.top - other.bottom, other.top - self.bottom, 0.0)
        return float((across**2 + down**2) ** 0.5)


@dataclasses.dataclass(frozen=True)
class Word:
    """Visible text that reads as one piece: a tick label, `Ø 174`, `Head H [m]`. It may hold spaces, but no wide gap.

    The box hugs the ink, so that its middle is the middle of the digits. `angle` is the direction of reading in
    degrees anticlockwise: 90 for a title that reads upwards. `confidence` is below 1 only for recognised text.
    """

    text: str
    box: Box
    angle: float = 0.0
    colour: Colour = BLACK
    confidence: float = 1.0

    @property
    def size(self) -> float:
        """The height of the letters."""
        return self.box.width if 45 < abs(self.angle) % 180 < 135 else self.box.height


def text_lines(words: Iterable[Word]) -> list[list[Word]]:
    """The horizontal words by line, from the top and from the left."""
    lines: list[list[Word]] = []
    for word in sorted((word for word in words if not word.angle), key=lambda word: word.box.y):
        if not lines or word.box.y - lines[-1][0].box.y > SAME_LINE * max(word.size, lines[-1][0].size):
            lines.append([])
        lines[-1].append(word)
    return [sorted(line, key=lambda word: word.box.left) for line in lines]


def page_text(words: Iterable[Word]) -> str:
    return "\n".join("  ".join(word.text for word in line) for line in text_lines(words))


@dataclasses.dataclass(frozen=True, eq=False)
class Stroke:
    """A line as an (n, 2) array of x and y along its middle: a curve or a piece of one, a grid line, a tick, a leader.

    `dash` holds the lengths of dashes and gaps, and is empty for a solid line. With `filled`, the points are the
    outline of a painted shape (a marker, an arrowhead, a band) and `width` is 0. `marker` is the shape of the markers
    on a line, where a legend tells lines apart by them. A line with a `marker` and no width is only a row of markers.
    A line that is `cut_short` goes on to the left among others, where a picture does not show which is which.
    One that `bounds_field` is a side of a closed area, as on a coverage chart.
    """

    points: Floats
    colour: Colour = BLACK
    width: float = 1.0
    dash: tuple[float, ...] = ()
    filled: bool = False
    marker: tuple[int, ...] = ()
    cut_short: bool = False
    bounds_field: bool = False

    @functools.cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @property
    def style(self) -> tuple[Colour, float, tuple[float, ...]]:
        return self.colour, self.width, self.dash

    def looks_like(self, other: "Stroke", *, in_width: bool = True) -> bool:
        widths = not in_width or abs(self.width - other.width) <= _SAME_STYLE * max(self.width, other.width) + 1e-6
        colours = same_colour(self.colour, other.colour)
        return colours and widths and self.same_dashes(other) and self.marker == other.marker

    def same_dashes(self, other: "Stroke") -> bool:
        return len(self.dash) == len(other.dash) and all(
            abs(one - two) <= _SAME_STYLE * max(one, two) for one, two in zip(self.dash, other.dash, strict=True)
        )


@dataclasses.dataclass(frozen=True)
class Scene:
    """One page. `grain` is how far a position may be off: about a pixel for a picture, next to nothing for a PDF.

    `pictures` are the places where a PDF page shows a bitmap.
    """

    width: float
    height: float
    words: tuple[Word, ...]
    strokes: tuple[Stroke, ...]
    grain: float = 0.0
    pictures: tuple[Box, ...] = ()

    @functools.cached_property
    def text_size(self) -> float:
        """The usual height of the page's figures."""
        side = max(self.width, self.height)
        figures = [word.size for word in self.words if word.text[:1].isdigit()]
        return max(float(np.median(figures or [_USUAL_TEXT * side])), _MIN_TEXT * side)

    def turned(self, degrees: int = 90) -> "Scene":
        """The page after quarter turns clockwise."""
        if not degrees % 360:
            return self
        high = self.height
        words = (dataclasses.replace(w, box=w.box.turned(high), angle=(w.angle + 90) % 360 - 180) for w in self.words)
        strokes = (dataclasses.replace(s, points=s.points[:, ::-1] * (-1, 1) + (high, 0)) for s in self.strokes)
        pictures = tuple(box.turned(high) for box in self.pictures)
        return Scene(high, self.width, tuple(words), tuple(strokes), self.grain, pictures).turned(degrees - 90)

    def transposed(self) -> "Scene":
        """The scene mirrored so that up becomes right and right becomes up. Horizontal text becomes vertical."""
        corner = np.array([self.height, self.width])
        words = tuple(
            dataclasses.replace(
                w, box=Box.around(corner - np.reshape(w.box, (2, 2))[:, ::-1]), angle=(90 - w.angle) % 180
            )
            for w in self.words
        )
        strokes = tuple(dataclasses.replace(stroke, points=corner - stroke.points[:, ::-1]) for stroke in self.strokes)
        return Scene(self.height, self.width, words, strokes, self.grain)

    def moved(self, scale: float, x: float = 0.0, y: float = 0.0) -> "Scene":
        """The scene enlarged, and then shifted."""

        def box(old: Box) -> Box:
            return Box(old.left * scale + x, old.top * scale + y, old.right * scale + x, old.bottom * scale + y)

        words = tuple(dataclasses.replace(word, box=box(word.box)) for word in self.words)
        strokes = tuple(
            dataclasses.replace(stroke, points=stroke.points * scale + (x, y), width=stroke.width * scale)
            for stroke in self.strokes
        )
        pictures = tuple(map(box, self.pictures))
        return Scene(self.width * scale, self.height * scale, words, strokes, self.grain * scale, pictures)


@dataclasses.dataclass(frozen=True)
class View:
    """The size of a page as it was read, and by how many degrees it was turned clockwise for that.

    Where flow is on the vertical axis, the charts were read `mirrored`, in the transposed scene.
    """

    width: float
    height: float
    turn: int = 0
    mirrored: bool = False

    def from_chart(self, points: Floats) -> Floats:
        """Places of a chart as places of the page."""
        return np.array([self.width, self.height]) - points[:, ::-1] if self.mirrored else points

    def to_chart(self, points: Floats) -> Floats:
        return np.array([self.height, self.width]) - points[:, ::-1] if self.mirrored else points

    def displayed(self, points: Floats) -> Floats:
        """Places as shares of the page as a viewer displays it."""
        shares = points / (self.width, self.height)
        for _ in range(self.turn // 90):
            shares = np.column_stack([shares[:, 1], 1 - shares[:, 0]])
        return np.asarray(shares)

    def placed(self, shares: Floats) -> Floats:
        """The reverse of `displayed`."""
        return np.asarray(View(1, 1, -self.turn % 360).displayed(shares) * (self.width, self.height))


@dataclasses.dataclass(frozen=True)
class Sheet:
    """All that was seen on a page. The first of the `scenes` is the page, and a second is a bitmap on it."""

    scenes: tuple[Scene, ...]
    source: Literal["drawing", "picture"] = "drawing"
    turn: int = 0

    @property
    def view(self) -> View:
        return View(self.scenes[0].width, self.scenes[0].height, self.turn)


def sideways(scene: Scene) -> int:
    """The right angle or half turn at which enough figures stand to be the labels of two scales; else 0."""
    angles = Counter(round(word.angle) % 360 for word in scene.words if word.text[:1].isdigit())
    angle = max((90, 180, 270), key=lambda angle: angles[angle])
    return angle if angles[angle] >= MIN_CHART_FIGURES else 0
