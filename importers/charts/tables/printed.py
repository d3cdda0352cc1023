"""Figures of flow and head that a page prints: the rows of its tables, and its duty point."""

import dataclasses
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.units import TEST_WATER_DENSITY, G
from ...context import ImportContext
from ...log import Log
from ...rows import KEYS, VALUES
from ...settings import Settings
from ...tables.headers.headers import ColumnHeader
from ...tables.headers.numbers import read_cell
from ...tables.headers.spellings import unit_of
from ...tables.layouts.cell_texts import cells_of, is_figure
from ...tables.layouts.flow_at_head import on_curve
from ...tables.layouts.matrix_captions import OTHER, Captions
from ...tables.layouts.printed_grid import MIN_POINTS, TablePump
from ...tables.layouts.printed_lists import read_list, seems_to_hold_curves
from ...tables.layouts.printed_matrix import NO_HEAD_UNIT, printed_matrix, read_printed_matrix
from ...tables.raw.convert import convert
from ...tables.raw.raw_table import Field, RawTable
from ..keys import CurveKey, diameter_of
from ..scene import Box, Scene, Word, page_text
from .checks import check_across, check_along, check_gallons, check_names
from .grids import NOTES, list_grids, matrix_grid
from .matrices import FigureBlock, find_matrices
from .text import PageText

_OVERLOAD = 1.2  # a well pump's motor may give 1.7 times its rating, of which the water gets two thirds at best
_IDLE = 0.025  # a small grinder pump gives the water a tenth; flows per hour for per minute give a hundredth
_USUAL_LOAD = (0.2, 0.85)  # the water gets such a share of a rating; heads in bar or feet would give less or more
_FEWEST_FIGURES = 8  # in a table of one pump
_MAX_DROPPED = 2  # a row with more doubtful figures than this is doubtful as a whole


@dataclasses.dataclass(frozen=True, eq=False)
class TableRow:
    """What a table gives for one pump: its points in SI by quantity, which may be none, and `facts` by column name.

    The key's name is as printed, and may be empty or only the end of a name. `aliases` are further names of the same
    pump, such as that with a single-phase motor. `box` is its place on the page. With `doubts` it is only proposed.
    """

    key: CurveKey
    flow: Floats
    values: Mapping[str, Floats]
    box: Box
    aliases: tuple[str, ...] = ()
    facts: Mapping[str, str] = dataclasses.field(default_factory=dict)
    doubts: tuple[str, ...] = ()
    recognised: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return self.key.name, *self.aliases

    @property
    def line(self) -> Floats:
        """The two ends of a line along it."""
        box = self.box
        on_end = box.height > 4 * box.width
        return np.array([(box.x, box.top), (box.x, box.bottom)] if on_end else [(box.left, box.y), (box.right, box.y)])


class PrintedTables(NamedTuple):
    """`lost` has a place and a sentence for each table of flow and head that could not be read."""

    rows: list[TableRow]
    lost: list[tuple[Box, str]]


@np.errstate(all="ignore")
def read_tables(scene: Scene, words: Sequence[Word], settings: Settings, scales: Sequence[Word] = ()) -> PrintedTables:
    """The tables among those words of a scene that lie outside its charts.

    The flows of a table close to a chart look like its `scales`, which are therefore tried too.
    """
    tries = [words, [*words, *scales]] if scales and sum(is_figure(w.text) for w in words) > MIN_POINTS else [words]
    found = (_any_way_up(scene, own, settings) for own in tries)
    return max(
        found,
        key=lambda each: (sum(len(row.flow) for row in each.rows if not row.doubts), -len(each.lost) * bool(each.rows)),
    )


def _any_way_up(scene: Scene, words: Sequence[Word], settings: Settings) -> PrintedTables:
    rows, lost = list[TableRow](), list[tuple[Box, str]]()
    for angle in (90, 270, 180):
        own = [word for word in words if round(word.angle - angle) % 360 in (0, 90)]
        if sum(is_figure(word.text) and round(word.angle) % 360 == angle for word in own) < _FEWEST_FIGURES:
            continue
        turned = dataclasses.replace(scene, words=tuple(own)).turned(angle)
        found = _level_tables(turned, turned.words, settings)
        if any(row.values for row in found.rows) or found.lost:
            back = dataclasses.replace(turned, words=(), strokes=())
            boxes = (*(row.box for row in found.rows), *(box for box, _ in found.lost))
            boxes = dataclasses.replace(back, pictures=boxes).turned(-angle).pictures
            rows += [dataclasses.replace(row, box=box) for row, box in zip(found.rows, boxes, strict=False)]
            lost += [(box, text) for (_, text), box in zip(found.lost, boxes[len(found.rows) :], strict=True)]
            words = [word for word in words if round(word.angle) % 360 != angle]
    level = _level_tables(scene, words, settings)
    return PrintedTables(level.rows + rows, level.lost + lost)


def _level_tables(scene: Scene, words: Sequence[Word], settings: Settings) -> PrintedTables:
    tables = PrintedTables([], [])
    if not any(is_figure(word.text) for word in words):
        return tables
    found = list(_pumps(PageText(scene, words, settings.mark), settings, tables.lost))
    check_names([pump for pump, _, _ in found])
    for pump, box, recognised in found:
        name = f'The row "{pump.names[0].text}"' if pump.names else "A row of a table"
        try:
            row = _table_row(pump, box, recognised)
        except InputError as error:
            tables.lost.append((box, f"{name}: {error.problem}"))
            continue
        tables.rows.append(row)
        if pump.series and not row.values:
            tables.lost.append((box, f"{name} has fewer than {MIN_POINTS} points, and makes no curve."))
        elif pump.dropped and not row.doubts:
            doubtful = " and ".join(f'"{text}"' for text in pump.dropped)
            tables.lost.append((box, f"{name} is read without {doubtful}, which may be misread or misprinted."))
    return tables


def _pumps(page: PageText, settings: Settings, lost: list[tuple[Box, str]]) -> Iterator[tuple[TablePump, Box, bool]]:
    """Each pump with its place, and whether OCR read it. A table that seems to hold curves and gives none is `lost`."""
    read, known = list[tuple[FigureBlock, Captions]](), False
    for block in (blocks := list(find_matrices(page))):
        box = block.box
        over = [
            each
            for each in read
            if each[0].box.bottom < box.top and each[0].left < box.right and each[0].right > box.left
        ]
        above, captions = over[-1] if over else (None, None)
        table, grid, tops, columns = matrix_grid(block, above, blocks)
        near = above and box.top - above.box.bottom < NOTES * block.size
        matrix = printed_matrix(grid, tops, columns, captions if near else None)
        try:
            pumps = read_printed_matrix(matrix, grid, settings)
        except InputError as error:
            lost.append((box, f"A table: {error.problem}"))
            read.append((block, matrix.captions))
            continue
        if pumps:
            lost += [(w.box, f'A table is read without its illegible column "{w.text}".') for w in block.unread]
            read, known = [*read, (block, matrix.captions)], True
            seen = [bool(grid.confidence[pump.rows[0], columns].min() < 1) for pump in pumps]
            check_across(pumps, OTHER[matrix.across], seen)
            for pump, recognised in zip(pumps, seen, strict=True):
                check_along(pump, OTHER[matrix.across], recognised)
                check_gallons(pump, grid.notes, settings)
                yield pump, table.box(pump), recognised
    free = [word for word in page.words if not any(each.box.holds(each.box.x, word.box.y) for each, _ in read)]
    for table, grid in list_grids(page, free):
        pumps = list(read_list(grid, settings))
        for pump in pumps:
            recognised = bool(pump.series) and any(word.confidence < 1 for word in table.words(pump))
            if pump.series:
                check_along(pump, "head", recognised)
                check_gallons(pump, grid.notes, settings)
            yield pump, table.box(pump), recognised
        if not any(pump.series for pump in pumps) and seems_to_hold_curves(grid, known):
            box = functools.reduce(Box.joined, table.body.values())
            lost.append((box, "A table: It seems to give flows and heads, but its layout is not understood."))


def _table_row(pump: TablePump, box: Box, recognised: bool) -> TableRow:
    names = list(dict.fromkeys(word.text for word in pump.names)) or [""]
    diameter, speed, stages = (pump.facts.get(name) for name in ("diameter", "speed", "stages"))
    key = CurveKey(
        names[0],
        diameter_of(diameter, None) if diameter else None,
        float(speed) if speed else None,
        float(stages) if stages else None,
    )
    values = _in_si(pump) if pump.series else {}
    doubts = pump.doubts + ["Several of its figures may be misread."] * (len(pump.dropped) > _MAX_DROPPED)
    facts = {name: text for name, text in pump.facts.items() if name not in KEYS}
    flow = values.pop("flow", np.empty(0))
    rating, _, unit = pump.facts.get("motor", "").partition(" ")
    if values and (motor := unit_of(unit, "power")):
        load = TEST_WATER_DENSITY * G * (flow * values["head"]).max() / motor.to_si(float(rating))
        doubts += ["It gives the water more power than its motor has. Check the units."] * bool(load > _OVERLOAD)
        doubts += ["It gives the water next to none of its motor's power. Check the units."] * bool(load < _IDLE)
        doubts = [doubt for doubt in doubts if doubt != NO_HEAD_UNIT or not _USUAL_LOAD[0] < load < _USUAL_LOAD[1]]
    return TableRow(key, flow, values, box, tuple(names[1:]), facts, tuple(doubts), recognised)


def _in_si(pump: TablePump) -> dict[str, Floats]:
    """A pump's points by rising flow, or none if they are too few."""
    flow, head = pump.series["flow"].values, pump.series["head"].values
    given = np.flatnonzero(np.isfinite(flow + head))
    given = given[np.lexsort((head[given], flow[given]))]
    keep = np.append(True, np.diff(flow[given]) > 0)[: len(given)] & (head[given] >= 0)
    context = ImportContext(Settings({"model": "?"}), Log())
    if len(given) and next(iter(pump.series)) == "head":
        keep &= on_curve(flow[given], head[given])
    if keep.sum() < MIN_POINTS:
        return {}
    fields = {
        name: Field(name, ColumnHeader(name, each.unit, each.unit.symbol), cells_of(each.values[given[keep]]))
        for name, each in pump.series.items()
    }
    rows = convert(RawTable("table", np.zeros(keep.sum(), dtype=np.intp), fields), context)
    return {name: rows.numbers[name] for name in ("flow", *VALUES) if name in rows.numbers}


def read_duty(words: Sequence[Word]) -> TableRow | None:
    """The point that a selection sheet prints as "Q = 464 l/s" and "H = 31.5 m"."""
    text = page_text(words)
    point = []
    for symbol, dimension in (("Q", "flow"), ("H", "length")):
        found = re.findall(rf"(?<!\w){symbol} *= *(\d+(?:[.,]\d{{1,2}})?) ?([^\s,;]+)", text)
        if len(found) != 1 or not (unit := unit_of(found[0][1], dimension)):
            return None
        point.append(np.array([unit.to_si(read_cell(found[0][0], None)[0])]))
    return TableRow(CurveKey(), point[0], {"head": point[1]}, Box(0, 0, 0, 0))
