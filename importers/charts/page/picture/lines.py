"""All the curved and slanting lines of a picture: where to start following, and which results to keep."""

import itertools
import math
from collections.abc import Iterator

import cv2
import numpy as np

from .....core.arrays import Floats
from .follow import BLUR, LONGEST_BLANK, LONGEST_HIDDEN, STEP, Line, LineStyle, Step, cut, follow, smoothed
from .gridlines import Gridline, painted
from .ink import Mask, Plane, at, blurred, grown
from .styles import dash_of

FAINTEST = 0.2  # of full black; no line is started in paler ink
SHORTEST = 14.0  # pixels; a shorter line is a speck or a notch
MAX_STARTS = 4000  # a chart needs a few hundred, and a photograph would take for ever
_MAX_DASH_STARTS = 600  # a chart needs about a hundred, and a shaded area gives thousands that lead nowhere
LONGEST_DASH_GAP = 20.0  # pixels
DOTS = 2.5  # pixels of blur that run the dots of a line together
_SOLID_START, _DASH_START, _DOT_START = 0.75, 0.45, 0.6  # how far the ink at a start must run one way, from 0 to 1
_WIDEST, _OFF_GRID = 10, 5  # pixels; wider ink is a painted shape, and a line that drifts further is no gridline
_IN_GRID, _IN_TEXT = 0.9, 0.6  # of a line's length; with more in gridlines or in letters, it has only followed those
_SHORTEST_DASHED, _PALEST_DASHED = 80, 0.35  # pixels, and of full black; less may be specks in a row by chance
_DASHES_SEEN = 0.22  # of a dashed line's length must be seen clear of all else
_AXIS_REACH = 14  # pixels; a curve that is lost in a gridline so near the axis reaches it


def sheet_of(ink: Plane, gridlines: list[Gridline]) -> Plane:
    """The ink without its faint gridlines, and beside it the ink of the dark gridlines, which cannot be taken out."""
    faint = painted([gridline for gridline in gridlines if gridline.faint], ink.shape)
    dark = painted([gridline for gridline in gridlines if not gridline.faint], ink.shape)
    return blurred(np.dstack([((ink - faint) / np.maximum(1 - faint, 0.5)).clip(0, 1), dark]), BLUR)


def find_lines(sheet: Plane, gridlines: list[Gridline], lettered: Mask) -> list[Line]:
    """The unbroken lines. Lines that share a stretch each have all of it."""
    ways = ([each for each in gridlines if each.vertical == vertical] for vertical in (False, True))
    ruled = [grown(painted(way, sheet.shape[:2]) > 0.1, 3, 3) for way in ways]
    visited, own = lettered.astype(np.uint8), sheet[..., 0] - sheet[..., 1]
    lines = []
    for x, y, heading, style in _starts(sheet, visited, _SOLID_START):
        line = _through(sheet, gridlines, x, y, heading, style, LONGEST_BLANK)
        if line:
            draw(visited, line.points, line.style.width + 2)
            # All of a dense grid counts as ruled, so there a curve is known by the ink that it adds.
            stands_out = line.extent > 4 * SHORTEST and np.quantile(at(own, line.points), 0.3) > 2 * FAINTEST
            stands_out &= np.ptp(line.points, axis=0).min() > _OFF_GRID
            in_grid = max(at(way, line.points).mean() for way in ruled) >= _IN_GRID and not stands_out
            borrowed = in_grid or at(lettered, line.points).mean() >= _IN_TEXT
            smudge = line.style.darkness < 0.3 and line.weights.mean() < 0.35
            if line.extent >= SHORTEST and not (borrowed or smudge):
                lines.append(line)
    return _distinct(lines, visited.shape)


def find_dashed(sheet: Plane, gridlines: list[Gridline], taken: Mask) -> list[Line]:
    """Dashed lines. The grid, and what words and unbroken lines have `taken`, may hide one but is no part of it."""
    hidden = taken | grown(painted(gridlines, taken.shape) > 0.1, 3, 3)
    sheet = np.dstack([sheet[..., 0], np.where(taken, sheet[..., 0], sheet[..., 1])])
    visited = hidden.astype(np.uint8)
    lines = []
    starts = itertools.chain(_starts(sheet, visited, _DASH_START), _starts(sheet, visited, _DOT_START, DOTS))
    for x, y, heading, style in itertools.islice(starts, _MAX_DASH_STARTS):
        line = _through(sheet, gridlines, x, y, heading, style, LONGEST_DASH_GAP)
        if not line or not line.dash or line.extent <= _SHORTEST_DASHED or line.style.darkness <= _PALEST_DASHED:
            continue
        if ((line.weights == 1) > at(hidden, line.points)).mean() > _DASHES_SEEN:
            draw(visited, line.points, line.style.width + 2)
            lines.append(line)
    return _distinct(lines, visited.shape)


def draw(canvas: cv2.typing.MatLike, points: Floats, width: float) -> None:
    """Sets the pixels under a line to 1."""
    cv2.polylines(canvas, [np.round(points * 8).astype(np.int32)], False, (1,), max(round(width), 1), cv2.LINE_8, 3)


def _starts(
    sheet: Plane, visited: cv2.typing.MatLike, least: float, smear: float = 0.0
) -> Iterator[tuple[float, float, float, LineStyle]]:
    """Places not yet visited where the ink runs one way, the boldest first, with the heading and style there.

    `least` is the coherence of the gradients, from 0 to 1, that a place needs. The ends of short dashes lower it.
    Dots run no way until they are smeared into each other, over so many pixels.
    """
    own = np.clip(sheet[..., 0] - sheet[..., 1], 0, 1)
    merged = blurred(own, smear) * smear if smear else own
    dx, dy = (np.asarray(cv2.Scharr(merged, -1, *order), np.float32) for order in ((1, 0), (0, 1)))
    xx, yy, xy = (blurred(product, 2.5 + smear) for product in (dx * dx, dy * dy, dx * dy))
    crest = (own > FAINTEST) & (own > 0.9 * np.asarray(cv2.dilate(own, np.ones((3, 3), np.uint8))))
    rows, columns = np.nonzero(crest & (sheet[..., 1] < 0.1))
    xx, yy, xy = xx[rows, columns], yy[rows, columns], xy[rows, columns]
    oneway = np.hypot(xx - yy, 2 * xy) / (xx + yy + 1e-3)
    boldness = blurred(own, 2.0)[rows, columns] * oneway**4
    tried = 0
    for i in sorted(np.flatnonzero(oneway > least).tolist(), key=lambda i: -boldness[i]):
        row, column = int(rows[i]), int(columns[i])
        if visited[row, column]:
            continue
        if (tried := tried + 1) > MAX_STARTS:
            return
        heading = float(np.arctan2(2 * xy[i], xx[i] - yy[i]) / 2 + np.pi / 2)
        visited[max(row - 2, 0) : row + 3, max(column - 2, 0) : column + 3] = 1
        for run in cut(sheet, column, row, heading, float(own[row, column]) / 2):
            if run.low < 0 < run.high and run.low_free and run.high_free and run.high - run.low < _WIDEST:
                middle = (run.low + run.high) / 2
                style = LineStyle(run.high - run.low, run.darkness)
                yield column - middle * float(np.sin(heading)), row + middle * float(np.cos(heading)), heading, style


def _through(
    sheet: Plane, gridlines: list[Gridline], x: float, y: float, heading: float, style: LineStyle, gap: float
) -> Line | None:
    """The line through a start.

    A start may be a blot, and its heading is rough. So a first run only finds the line's usual style and a typical
    place on it, and the line is followed again from there.
    """
    steps = _both_ways(sheet, gridlines, x, y, heading, style, gap)
    for reach in (60, 16) if len(steps) > 20 else ():
        if typical := _typical(sheet, steps, (x, y), style, reach):
            again = _both_ways(sheet, gridlines, *typical, gap)
            if reach > 16 and min(math.hypot(step.x - x, step.y - y) for step in again) > 10:
                continue  # the line grows bolder on the way, and that style does not fit the start
            if gap == LONGEST_BLANK or sum(s.weight for s in again) >= 0.97 * sum(s.weight for s in steps):
                steps = again
            style = typical[-1]
            break
    weights = np.array([step.weight for step in steps])
    if (weights == 1).sum() < 4:
        return None
    dash = dash_of(np.array([step.inked for step in steps]), STEP, 70 if gap > LONGEST_BLANK else 20)
    return Line(smoothed(np.array([step[:2] for step in steps]), weights, 2000 if dash else 60), weights, style, dash)


def _typical(
    sheet: Plane, steps: list[Step], start: tuple[float, float], style: LineStyle, reach: int
) -> tuple[float, float, float, LineStyle] | None:
    """The place, heading and style where a line is most like itself, within so many steps of its start."""
    points = smoothed(np.array([step[:2] for step in steps]), np.array([step.weight for step in steps]), 2000)
    dx, dy = np.asarray(np.gradient(points, axis=0)).T
    here = int(np.argmin(np.hypot(*(points - start).T)))
    places = []
    for i in range(max(here - reach, 4), min(here + reach, len(steps) - 4), 2):
        angle = float(np.arctan2(dy[i], dx[i]))
        for run in cut(sheet, points[i, 0], points[i, 1], angle, style.darkness / 2):
            if run.low < 0 < run.high and run.low_free and run.high_free:
                places.append((i, angle, run.high - run.low, run.darkness))
    if not places:
        return None
    usual = LineStyle(*np.median([place[2:] for place in places], axis=0).tolist())
    i, heading, *_ = min(places, key=lambda place: abs(place[2] - usual.width) + 0.005 * abs(place[0] - here))
    return points[i, 0], points[i, 1], heading, usual


def _both_ways(
    sheet: Plane, gridlines: list[Gridline], x: float, y: float, heading: float, style: LineStyle, gap: float
) -> list[Step]:
    ways = [follow(sheet, x, y, way, style, gap) for way in (heading + np.pi, heading)]
    dashed = gap > LONGEST_BLANK
    back, on = (_trimmed(steps if dashed else _short_of_label(steps), gridlines, dashed) for steps in ways)
    return [*reversed(back), Step(x, y, 1.0, True), *on]


def _short_of_label(steps: list[Step]) -> list[Step]:
    """A line that skips a blank and ends just after it has run into its label."""
    last = max((i for i, step in enumerate(steps) if step.weight), default=0)
    return steps[: next((i for i in range(max(last - 14, 0), last) if not steps[i].inked), len(steps))]


def _trimmed(steps: list[Step], gridlines: list[Gridline], dashed: bool) -> list[Step]:
    """The steps up to the last good sighting, and on to the middle of whatever the line ends on."""
    seen = np.convolve([0.0, *(step.weight for step in steps)], np.ones(4))[1:]
    end = max((i + 1 for i, step in enumerate(steps) if step.weight and seen[i] > 1.1), default=0)
    tail = steps[end : next((i for i in range(end, len(steps)) if not steps[i].inked), len(steps))]
    sunk = steps[end : max((i + 1 for i, step in enumerate(steps) if step.inked), default=0)] if dashed else tail
    longest = LONGEST_HIDDEN * (0.95 if dashed else 0.7)  # dashes beside a gridline are rarely seen whole
    if 6 < len(sunk) * STEP < longest and sunk[-1].x < sunk[0].x - 0.95 * STEP * (len(sunk) - 1):
        # A curve that sinks into a gridline on its way to the left axis is taken to reach the axis.
        x, y = sunk[-1][:2]
        beside = (each.middle for each in gridlines if each.vertical and each.start <= y < each.stop)
        axis = min((place for place in beside if place > x - 40), default=0)
        if abs(axis - x) < _AXIS_REACH:
            return steps[:end] + [step._replace(weight=0.1) for step in sunk if step.x > axis - STEP / 2]
    return steps[: end + min((len(tail) + 1) // 2, 3)]


def _distinct(lines: list[Line], shape: tuple[int, ...]) -> list[Line]:
    """Leaves out lines that add next to nothing to better seen ones."""
    covered = np.zeros(shape, np.uint8)
    kept = []
    for line in sorted(lines, key=lambda line: -line.weights.sum()):
        new = (at(covered, line.points) == 0) & (line.weights > 0)
        if new.sum() * STEP > max(8, 0.04 * len(new) * STEP):
            kept.append(line)
            draw(covered, line.points, line.style.width + 1)
    return kept
