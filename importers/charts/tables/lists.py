"""Tables that are read down their columns: points in long form, a column for each model, and lists of attributes."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.units import Unit
from ...languages import words as pattern
from ...rows import VALUES
from ...tables.headers.headers import ColumnHeader, read_header
from ...tables.headers.mentions import mentions, quantities, units_in
from ...tables.headers.vocabulary import DIMENSIONS
from ...tables.layouts.unit_rows import Series, one_series
from ...tables.raw.titles import PER_STAGE
from ..scene import Box, Word, text_lines
from .captions import OTHER
from .columns import Column, columns_of, facts_at, name_columns, names_at
from .pumps import MIN_POINTS, PrintedPump, add_shutoff, check_along
from .text import ROW_GAP, PageText, around, figures, is_figure, is_name

_HEADER = 10.0  # text heights over the first row in which headers are sought
_MOTOR_SIZES = {0.25, 0.37, 0.5, 0.55, 0.75, 1, 1.1, 1.5, 2, 2.2, 3, 3.7, 4, 5, 5.5, 7.5, 10, 11, 15, 18.5, 20, 22, 30}
"""In kW or hp. Powers that are all among these are the motors of several pumps, and no curve."""
_FALLING = "-" * 5  # so many steps down in a row of figures look like a curve
_PERIOD = re.compile(f"(?i){pattern('per', 'units')} (?:{pattern('minute', 'units')}|{pattern('hour', 'units')})")
_FIGURED = 0.3  # of the words of a line are figures or names, unless it is prose
_PHRASE = 3  # so many ordinary words are a subtitle, and too many for a name over a column
_NEW_CURVE = 0.1  # a head that rises by this share with the flow starts another pump's curve
_WIDE = 0.7  # a curve's least flow is below this share of its greatest; rated points of like pumps lie closer


def read_lists(
    page: PageText, words: Sequence[Word], lost: list[tuple[Box, str]], known: bool
) -> Iterator[PrintedPump]:
    """The pumps of all such tables. One that seems to hold curves and gives none is added to `lost`.

    Where the page is `known` to tabulate curves, rows that fall like them need no header for that.
    """
    for header, body, rows in _blocks(text_lines(words)):
        header += [w for w in words if w.angle and 0 < rows[0] - w.box.y < _HEADER * body[0].size]
        titles, found = [word.text for word in header], False
        for columns in _side_by_side(columns_of(page, body, rows, header)):
            curves = list(_curves(columns, header, body))
            found |= bool(curves)
            yield from curves or _attributes(columns)
        steps = (np.diff(figures(line, page.mark)) for line in text_lines(body))
        falling = sum(_FALLING in "".join("-" if step < 0 else " " for step in line) for line in steps)
        if not found and falling > 1 and (known or all(any(name in quantities(t) for t in titles) for name in OTHER)):
            lost.append((around(body), "A table: It seems to give flows and heads, but its layout is not understood."))


def _blocks(lines: list[list[Word]]) -> Iterator[tuple[list[Word], list[Word], list[float]]]:
    """Each run of lines of figures: the words over it, its own, and the heights of its rows."""
    runs: list[list[int]] = []
    for number, line in enumerate(lines):
        count = sum(is_figure(word.text) and (not word.text[-1].isalpha() or _is_shutoff(line)) for word in line)
        named = any(is_name(word.text) for word in line)
        if not count or count + named < max(2, _FIGURED * len(line)) or _is_header(line):
            continue
        last = runs[-1][-1] if runs else number
        apart = line[0].box.y - lines[last][0].box.y > ROW_GAP * line[0].size
        runs += [[]] if not runs or apart or any(map(_is_header, lines[last + 1 : number])) else []
        runs[-1].append(number)
    for before, run in zip([[-1], *runs], runs, strict=False):
        rows, size = [lines[number][0].box.y for number in run], lines[run[0]][0].size
        header = [w for line in lines[before[-1] + 1 : run[0]] for w in line if rows[0] - w.box.y < _HEADER * size]
        yield header, [word for line in lines[run[0] : run[-1] + 1] for word in line], rows


def _is_header(line: list[Word]) -> bool:
    named = [None if is_figure(word.text) else read_header(word.text, misspellings=False).name for word in line]
    return sum(map(bool, named)) > 1 or named[0] == "model"


def _is_shutoff(line: list[Word]) -> bool:
    return any(each.name == "shutoff_head" for each in mentions(line[0].text))


def _unit(column: Column, name: str) -> Unit | None:
    """The unit of a column of flows or of heads. One of greatest or least values has none."""
    named = {each.name for each in column.said}
    other = named & {"npshr", "shutoff_head", "max_flow", "min_flow", "max_pressure", "suction_vacuum", "submergence"}
    units = [] if other or column.says("part_of_head") else units_in([column.title], name)
    return units[-1] if units and sum(is_figure(word.text) for word in column.words) >= 1 else None


def _side_by_side(columns: list[Column]) -> Iterator[list[Column]]:
    """A table starts where the first one's leading header comes again, after other columns."""
    first = next((at for at, column in enumerate(columns) if column.said), 0)
    starts = [at for at, c in enumerate(columns) if at > first + 1 and c.said and c.said == columns[first].said]
    starts = [at for at in starts if columns[at - 1].said != columns[at].said]
    return (columns[start:end] for start, end in itertools.pairwise([0, *starts, len(columns)]))


def _series(name: str, columns: Sequence[Column], rows: Sequence[Word], pool: Sequence[Unit] = ()) -> Series | None:
    """One quantity from its columns in several units."""
    stated = [units_in([column.title], name)[-1:] for column in columns]
    return one_series(name, [column.figures([row.box for row in rows]) for column in columns], stated, pool)


def _curves(columns: list[Column], header: list[Word], body: list[Word]) -> Iterator[PrintedPump]:
    of = {name: [column for column in columns if _unit(column, name)] for name in OTHER}
    of["head"] = [column for column in of["head"] if column.unit("length")] or of["head"]  # rather than a pressure
    models = name_columns(columns)
    names = [] if models else _names_across(header, columns)
    if names and (pumps := list(_model_columns(names, columns, of, header, body))):
        yield from pumps
    elif len(of["flow"]) == len(of["head"]) >= MIN_POINTS and all(len({_unit(c, n) for c in of[n]}) == 1 for n in of):
        for word in of["flow"][0].words if models else ():  # several pairs of flow and head in each row
            box = word.box._replace(left=columns[0].left, right=columns[-1].right)
            values = {name: np.concatenate([column.figures([box]) for column in of[name]]) for name in of}
            series = {name: Series(values[name], unit) for name in of if (unit := _unit(of[name][0], name))}
            names, facts = names_at(models, columns, box.top, box.bottom), facts_at(columns, box.top, box.bottom)
            yield from _checked(PrintedPump(box, names, facts, series), [word])
    elif of["flow"] and of["head"]:
        yield from _long_form(columns, models, of)


def _names_across(header: Sequence[Word], columns: Sequence[Column]) -> list[Word]:
    """The names along a line of the header. Bare numbers are names after a word such as "Model"."""
    for line in reversed(text_lines(header)):
        keyed = read_header(line[0].text, misspellings=False).name in ("model", "type")
        over = [word for word in line if columns[0].right < word.box.x < columns[-1].right + word.box.width]
        over = [word for word in over if len(re.findall(r"\b[A-Z]?[a-z]{3,}", word.text)) < _PHRASE]
        names = [word for word in over if is_name(word.text) or (keyed and word.text.isdecimal())]
        if len(names := [word for word in names if not any(each.unit for each in mentions(word.text))]) > 1:
            return names
    return []


def _model_columns(
    names: list[Word], columns: list[Column], of: dict[str, list[Column]], header: list[Word], body: list[Word]
) -> Iterator[PrintedPump]:
    """Heads or flows down the first columns, and for each model a column, or one in each of several units."""
    middles, period = np.array([word.box.x for word in names]), _PERIOD.search(" ".join(w.text for w in header))
    reach = np.diff(middles).min() / 2
    ends = [line for line in text_lines(body) if _is_shutoff(line)]
    for across, name in OTHER.items():
        axis = [column for column in of[across] if column.x < middles[0] - reach]
        rows = [word for column in axis[:1] for word in column.at(-np.inf, np.inf) if is_figure(word.text)]
        for model in names if rows and (given := _series(across, axis, rows)) else ():
            own = [column for column in columns if abs(column.x - model.box.x) < reach and len(column.words) > 1]
            own = [c for c in own if not any(each.name in VALUES.keys() - {"head"} for each in c.said)]
            own = [column for column in own if column.unit(*DIMENSIONS[name])] or own
            rates = [f"{word.text.rstrip('.')} {period[0]}" for c in own for word in c.header if period]  # "Gal."
            pool = units_in([*(word.text for word in header), *rates], name)
            if given and own and (series := _series(name, own, rows, pool)):
                box = around(word for column in own for word in column.words)
                pump = PrintedPump(box, [model], {}, {across: given, name: series})
                add_shutoff(pump, [(w, None) for line in ends for w in line if box.left < w.box.x < box.right])
                yield from _checked(pump, own[0].words)


def _long_form(columns: list[Column], models: list[Column], of: dict[str, list[Column]]) -> Iterator[PrintedPump]:
    """A pump's rows end where its ruled cell or its voltage does, or where flow and head stop going their ways."""
    rows = [word for word in of["flow"][0].at(-np.inf, np.inf) if is_figure(word.text)]
    flow, head = (_series(name, of[name], rows) for name in OTHER)
    if not flow or not head or len(rows) < MIN_POINTS:
        return
    series = {"flow": flow, "head": head}
    for column in columns:
        header = next((h for start in range(len(column.header)) if (h := _whole(column, start)).name), None)
        if header and header.name in VALUES and header.unit and not PER_STAGE.search(column.title):
            series.setdefault(header.name, Series(column.figures([row.box for row in rows]), header.unit))
    volts = [column for column in columns if "volt" in column.title.casefold() and not models][:1]
    marks = [[[w.text for w in c.at(row.box.top, row.box.bottom)] for c in (*volts, *models)] for row in rows]
    cells = [[column.merged(row.box.y) for column in models] for row in rows]
    same = [one == other != [[]] for one, other in itertools.pairwise(marks)]
    way = np.sign(np.nansum(steps := np.sign(np.diff(flow.values))))
    ends = [
        at
        for at in range(1, len(rows))
        if steps[at - 1] == -way
        or (steps[at - 1] == 0 and bool(models))
        or way * (head.values[at] - head.values[at - 1]) > _NEW_CURVE * head.values[at]
        or (cells[at] != cells[at - 1] and all(map(any, cells[at - 1 : at + 1])) and not same[at - 1])
        or (any(marks[at]) and any(marks[at - 1]) and marks[at] != marks[at - 1])
    ]
    for start, end in _by_name(itertools.pairwise([0, *ends, len(rows)]), rows, models):
        top, bottom = rows[start].box.top, rows[end - 1].box.bottom
        names = list({word.text: word for word in names_at(models, columns, top, bottom)}.values())
        names += [Word(f"{mark[0]} V", rows[start].box) for mark in marks[start][: len(volts)] if mark]
        own = {name: Series(each.values[start:end].copy(), each.unit) for name, each in series.items()}
        own = {name: each for name, each in own.items() if name in OTHER or len(set(each.values[each.values > 0])) > 1}
        products = [c for c in columns if c.says("order_code") or c.has("motor", "price")]
        texts = {column: {word.text for word in column.at(top, bottom)} for column in columns}
        listed = not volts and any(len(texts[c]) > 2 for c in products if c.title and not c.says("absorbed"))
        listed |= any(sum(bool(re.search(r"\d[-/x]\d.*\d", text)) for text in each) > 2 for each in texts.values())
        listed |= "power" in own and set(own["power"].values.tolist()) <= _MOTOR_SIZES
        if len(names) <= max(len(models), 1) and not (listed and 0 not in own["flow"].values):
            box = Box(columns[0].left, top, columns[-1].right, bottom)
            pump = PrintedPump(box, names, facts_at(columns, top, bottom), own)
            pump.doubts += ["No model stands in its rows."] * (bool(models) and not names)
            yield from _checked(pump, rows[start:end])


def _by_name(
    spans: Iterable[tuple[int, int]], rows: Sequence[Word], models: Sequence[Column]
) -> Iterator[tuple[int, int]]:
    """Rows with several names at equal distances, and no rules, are shared out equally."""
    for start, end in spans:
        names = [word for column in models[:1] for word in column.at(rows[start].box.top, rows[end - 1].box.bottom)]
        each, rest = divmod(end - start, len({word.text for word in names}) or 1)
        each = end - start if rest or each < MIN_POINTS else each
        yield from ((at, at + each) for at in range(start, end, each))


def _whole(column: Column, start: int) -> ColumnHeader:
    """A header as a whole, from one of its lines down: "System efficiency" is not the pump's."""
    lines = [word.text for word in sorted(column.header, key=lambda word: word.box.y)]
    qualified = start and re.fullmatch(r"[A-Za-z. ]{1,12}", lines[start - 1])
    return read_header("" if qualified else " ".join(lines[start:]), misspellings=False)


def _checked(pump: PrintedPump, words: Sequence[Word]) -> Iterator[PrintedPump]:
    """The pump, if its points span a curve."""
    pump.series = {name: Series(each.values.copy(), each.unit) for name, each in pump.series.items()}
    flow, head = (pump.series[name].values for name in OTHER)
    flow, head = flow[np.isfinite(flow + head)], head[np.isfinite(flow + head)]
    if len(flow) >= MIN_POINTS and flow.min() < _WIDE * flow.max() and head[flow.argmax()] < head[flow.argmin()]:
        pump.recognised = any(word.confidence < 1 for word in words)
        check_along(pump, "head")
        yield pump


def _attributes(columns: list[Column]) -> Iterator[PrintedPump]:
    models = [column for column in name_columns(columns) if column.is_named and column.header]
    for line in text_lines(word for column in models for word in column.words):
        box = around(line)
        if facts := facts_at(columns, box.top, box.bottom):
            yield PrintedPump(box, names_at(models, columns, box.top, box.bottom), facts)
