"""Chooses how a page is looked at: as a drawing if it is one, turned if it lies on its side, else as a picture."""

import dataclasses
import functools
import itertools
import re
from collections.abc import Sequence

import numpy as np

from .axes.gridlines import Gridlines
from .curves.lines import has_curves
from .hints import Hints
from .layout import Layout, lay_out
from .limits import Clock
from .page.document import Document
from .scene import Box, Scene, Sheet, Stroke, sideways

_OUTLINED_SIGNS = 150  # fewer small shapes than this are a logo or a drawing, and no table
_FIGURES = 8  # so many written figures may be the labels of two scales, or a table
_FEWEST_SIGNS = 20  # fewer shapes cannot spell the labels of two scales
_LETTER_SIZES = (0.003, 0.03)  # of the page's longer side
_TABLE_WIDTH, _TABLE_HEIGHT = 0.4, 0.02  # of the page's; a smaller bitmap holds no row of a table
_LETTER_PAIRS = 4  # so many different pairs of neighbouring shapes are text, and more than a short logo


def look_at(document: Document, number: int, hints: Hints, clock: Clock) -> tuple[Sheet, Layout]:
    """A page's sheet, with the layout that decided for it."""
    drawn = document.drawn(number)
    sheet = Sheet((drawn or Scene(1, 1, (), ()),))
    layout = lay_out(sheet.scenes, hints, clock)
    if drawn and not layout.charts and (angle := sideways(drawn)) and (turned := document.drawn(number, angle)):
        # The text that was upright stays so, set down far off the sheet, where it can only serve as a heading.
        heading = (word for word in drawn.moved(1, 0, 3 * max(drawn.width, drawn.height)).words if not word.angle)
        turned = dataclasses.replace(turned, words=(*turned.words, *heading))
        if (again := lay_out([turned], hints, clock)).charts:
            drawn, sheet, layout = turned, Sheet((turned,)), again
        else:
            document.drawn(number, -angle)
    turn = document.turn(number)
    if drawn and layout.charts:
        if _has_unread_labels(drawn, layout):
            spelt = document.with_lettering(number, drawn)
            again = lay_out([spelt], hints, clock)
            if len(again.charts) >= len(layout.charts):
                drawn, sheet, layout = spelt, Sheet((spelt,)), again
        if beside := _bitmap_beside(document, number, drawn, layout):
            sheet, layout = Sheet((drawn, beside)), lay_out([drawn, beside], hints, clock)
        return _with_tables(document, number, dataclasses.replace(sheet, turn=turn), layout)
    outlines = bool(
        drawn and not _frames_bitmap(drawn, layout) and _has_unread_text(drawn, bool(layout.failures), clock)
    )
    if drawn and outlines and not any(re.search("[0-9]", word.text) for word in drawn.words):
        drawn = dataclasses.replace(drawn, words=())  # a font without a character map gives nonsense
    if seen := document.recognised(number, drawn, outlines):
        again = lay_out([seen], hints, clock)
        if again.charts or again.failures or not layout.failures:
            return Sheet((seen,), "drawing" if outlines else "picture", document.turn(number)), again
    return _with_tables(document, number, dataclasses.replace(sheet, turn=turn), layout)


def _with_tables(document: Document, number: int, sheet: Sheet, layout: Layout) -> tuple[Sheet, Layout]:
    """A page that is read as a drawing may still have a table that is a wide bitmap, or whose figures are outlines."""
    drawn, plots = sheet.scenes[0], [plot.box for plot in layout.contents]
    wide = (
        box
        for box in drawn.pictures
        if box.width > _TABLE_WIDTH * drawn.width and box.height > _TABLE_HEIGHT * drawn.height
    )
    areas = [box for box in wide if all(box.gap(plot) for plot in plots) and len(sheet.scenes) == 1]
    areas = [box for box in areas if sum(box.holds(word.box.x, word.box.y) for word in drawn.words) < _FIGURES]
    signs = sum(s.filled and len(s.points) > 8 and s.box.height < 0.015 * drawn.height for s in drawn.strokes)
    strips = len(areas) > 2 and not plots  # a scan may be saved in strips
    if strips or signs > max(_OUTLINED_SIGNS, sum(len(word.text) for word in drawn.words)):
        areas = [Box(0, 0, drawn.width, drawn.height)]
    if not areas or layout.mirrored:
        return sheet, layout
    whole = document.with_cells(number, drawn, areas)
    shown = layout.shown | {word: word for word in whole.words}
    return dataclasses.replace(sheet, scenes=(whole, *sheet.scenes[1:])), dataclasses.replace(layout, shown=shown)


def _frames_bitmap(drawn: Scene, layout: Layout) -> bool:
    """Whether scales were written around a bitmap, which then has the curves."""
    empty = (plot.box for plot in layout.contents)
    return any(bitmap.holds(box.x, box.y) and bitmap.area > box.area / 2 for box in empty for bitmap in drawn.pictures)


def _has_unread_text(drawn: Scene, framed: bool, clock: Clock) -> bool:
    """Whether a drawing's figures may be outlines, a plotter's strokes, or in a font that does not name its signs."""
    side, small = max(drawn.width, drawn.height), _small_shapes(drawn)
    gridlines = Gridlines.of(drawn, 0.01 * side)
    if sum(word.text[:1].isdigit() for word in drawn.words) >= _FIGURES:
        spelt = _spell_text(small) and (framed or _has_curve_on_grid(drawn, gridlines))
        return spelt or (framed and sum(stroke.filled for stroke in drawn.strokes) > _FEWEST_SIGNS)
    signs = sum(len(stroke.points) > 2 for stroke in small) + len(drawn.words)
    signs += sum(box.height < _LETTER_SIZES[1] * side for box in drawn.pictures)  # letters may be saved as bitmaps
    axes = all(
        len(lines.place) > 3 and (lines.end - lines.start).max() > 0.2 * side
        for lines in (gridlines.horizontal, gridlines.vertical)
    )
    whole = Box(0, 0, drawn.width, drawn.height)
    return signs > _FEWEST_SIGNS and (
        framed or _has_curve_on_grid(drawn, gridlines) or (axes and has_curves(drawn, whole, clock, 0.2))
    )


def _has_unread_labels(drawn: Scene, layout: Layout) -> bool:
    """Scales may be text while the labels of the curves are shapes, or a second chart is all shapes."""
    small = _small_shapes(drawn)
    frames = [*(plot.box for plot in layout.contents), *(box.grown(3 * drawn.text_size) for box, _ in layout.failures)]
    return any(_spell_text([s for s in small if box.holds(s.box.x, s.box.y)]) for box in frames)


def _small_shapes(drawn: Scene) -> list[Stroke]:
    least, most = np.multiply(_LETTER_SIZES, max(drawn.width, drawn.height))
    return [stroke for stroke in drawn.strokes if least < stroke.box.height < most and stroke.box.width < most]


def _spell_text(shapes: Sequence[Stroke]) -> bool:
    """Letters follow each other closely and differ in shape, which markers, arrowheads and dashes do not."""
    pairs = [
        (len(one.points), len(other.points))
        for one, other in itertools.pairwise(shape for shape in shapes if len(shape.points) > 3)
        if len(one.points) != len(other.points)
        and 0 < one.box.gap(other.box) < 0.5 * one.box.height
        and abs(one.box.height - other.box.height) < 0.15 * one.box.height
    ]
    return len(set(pairs)) >= _LETTER_PAIRS


def _has_curve_on_grid(drawn: Scene, gridlines: Gridlines) -> bool:
    """Whether a sloping line runs over a grid, as it does in no table and in few drawings of a pump."""
    for stroke in drawn.strokes:
        box = stroke.box
        onward = abs(stroke.points[0, 0] - stroke.points[-1, 0]) > 0.9 * box.width > 0.08 * drawn.width
        if onward and len(stroke.points) > 4 and box.height > 0.1 * box.width:
            vertical = gridlines.vertical.between(box.left, box.right) & gridlines.vertical.spanning(*box[1::2], 1)
            horizontal = gridlines.horizontal.between(box.top, box.bottom) & gridlines.horizontal.spanning(*box[::2], 1)
            if vertical.sum() >= 3 and horizontal.sum() >= 2:
                return True
    return False


def _bitmap_beside(document: Document, number: int, drawn: Scene, layout: Layout) -> Scene | None:
    """One of a drawn chart's panels may be a bitmap."""
    plots = [plot.box for chart in layout.charts for plot in chart]
    apart = tuple(box for box in drawn.pictures if not any(box.holds(plot.x, plot.y) for plot in plots))
    seen = document.recognised(number, dataclasses.replace(drawn, pictures=apart), False) if apart else None
    if not seen or not np.isclose(seen.width, drawn.width):
        return None
    area = functools.reduce(Box.joined, apart)
    words = tuple(word for word in seen.words if area.gap(word.box) < 6 * word.size)
    strokes = tuple(s for s in seen.strokes if not any(plot.holds(s.box.x, s.box.y) for plot in plots))
    return dataclasses.replace(seen, words=words, strokes=strokes)
