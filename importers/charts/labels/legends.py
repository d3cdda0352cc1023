"""What a page explains away from its curves: samples of lines in a legend, and letters or figures in a table."""

import dataclasses
import functools
import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ....core.units import Unit
from ...tables.headers.headers import read_header
from ..curves.drawn import DrawnCurve
from ..curves.markers import Marker, marked
from ..keys import CurveKey
from ..scene import Box, Scene, Stroke, Word, same_colour
from .captions import Caption, is_designation, read_caption
from .pointing import is_vivid

Legend = Sequence[tuple[Caption, Stroke]]
_Likeness = Callable[[Stroke, Stroke], bool]
_Table = dict[str, tuple[CurveKey, list[Word]]]

_MAX_TAGS = 300  # tags are compared in pairs, which takes too long for more
_LINE_POINTS, _PATCH_POINTS = 12, 5  # a sample is a simple line or a closed rectangle
_FLAT = 0.05  # a sample line's height over its width; it is horizontal
_SHORTEST_LINE, _SHORTEST_SIGN, _LONGEST, _TALLEST = 1.2, 0.2, 8, 2  # text heights; the sizes that samples have
_LINED_UP = 0.5  # text heights; a sample and its caption, or the tags of a table, are in line within this
_SAMPLE_GAP = 2.8  # text heights; a sample stands at most this far from its caption
_SIGNS_IN_LINE = 0.05  # of a sign's height; a legend's signs line up exactly, and dots on curves do not
_OFF_FRAME = 2  # text heights; a coloured name that is nearer to a frame may stand at its curve
_SAME_SHADE = 0.01  # in red, green and blue, from 0 to 1; it allows for rounding alone
_TITLE_GAP = 2  # text heights; a legend's title stands this near over its first figure
_STACKED = 0.3  # of the taller frame's height; frames this close over each other share a table
_OVER_CHART = 2  # a table over a chart counts as so many times as far from it
_ROW_GAP, _TAG_GAP, _CELL_GAP = 3, 20, 30  # text heights between a table's rows, its tags in a row, and its cells
_MAX_CELLS, _TITLE_LINES = 4, 2  # so many cells beside a tag are read, and so many lines of a column's title
_CURVE_COLUMN = re.compile(r"(?i)curv|courbe|kennlinie|\bkey\b")
"""A column of tags with such a title may stand anywhere in its table. Any other is the first."""
_TAG = r"(?:(?i:curve|curva|courbe|kennlinie) )?\(?(D\d|[A-Z]|\d\d?|[IV]{2,3})[.)]?"
_AFTER_TAG = r"(?: ?[=:] ?| [-–] |[.)] |(?<=\))|(?<=[A-Z]) (?=[Øø⌀\d].*(?:\"|in|mm)))"


def read_legend(
    scene: Scene, captions: Sequence[Caption], markers: Sequence[Marker], usual: Unit | None, frames: Sequence[Box]
) -> Legend:
    """Captions with a sample before them, which no other sample of its kind looks like.

    A sample is a short horizontal line, a marker, or a patch of colour. Away from the frames, a name's colour is one.
    """
    lines = [
        s
        for s in scene.strokes
        if not s.filled and len(s.points) <= _LINE_POINTS and s.box.height < _FLAT * s.box.width
    ]
    signs = [Stroke(np.vstack([s.points for s in m.strokes]), m.colour, 0.0, marker=m.shape) for m in markers]
    patches = [s for s in scene.strokes if s.filled and len(s.points) <= _PATCH_POINTS and is_vivid(s.colour)]
    entries = [(c, marked(line, markers, c.word.size, 1)) for c, line in _sampled(captions, lines, _SHORTEST_LINE)]
    others = [c for c in captions if c.family in ("build", "name", "quantity") and all(c is not e for e, _ in entries)]
    # Without its line, a sample could be a dot on a curve. In a legend, such dots line up.
    loose = _sampled(others, [*patches, *signs], _SHORTEST_SIGN)
    entries += [
        (caption, sample)
        for caption, sample in loose
        if any(other is not sample and _in_line(sample.box, other.box) for _, other in loose)
    ]
    tinted = [c for c in others if c.key and is_vivid(c.word.colour) and all(c is not e for e, _ in entries)]
    tinted = [c for c in tinted if all(frame.gap(c.word.box) > _OFF_FRAME * c.word.size for frame in frames)]
    if len({c.word.colour for c in tinted}) == len(tinted) > 1:
        entries += [(c, Stroke(np.reshape(c.word.box, (2, 2)), c.word.colour, 0.0)) for c in tinted]
    alike = Stroke.looks_like if scene.grain else _just_like
    entries = [
        (_under_title(caption, entries, scene.words, usual), sample)
        for caption, sample in entries
        if not any(
            alike(sample, twin) and caption.word.text != other.word.text and caption.family == other.family
            for other, twin in entries
        )
    ]
    return entries if len(entries) > 1 else [entry for entry in entries if is_vivid(entry[1].colour)]


def _sampled(captions: Sequence[Caption], samples: Sequence[Stroke], shortest: float) -> Legend:
    """Samples stand before their captions, unless more captions have one after them."""
    boxes = np.array([sample.box for sample in samples]).reshape(-1, 4)
    long, high = (boxes[:, 2:] - boxes[:, :2]).T
    sides: tuple[list[tuple[Caption, Stroke]], ...] = ([], [])
    for caption in captions:
        box, size = caption.word.box, caption.word.size
        in_line = np.abs(boxes[:, 1] + high / 2 - box.y) < _LINED_UP * size
        fits = in_line & (long > shortest * size) & (long < _LONGEST * size)
        for found, gap in zip(sides, (box.left - boxes[:, 2], boxes[:, 0] - box.right), strict=True):
            near = np.flatnonzero(fits & (high < _TALLEST * size) & (gap > 0) & (gap < _SAMPLE_GAP * size))
            if caption.family and not caption.word.angle and len(near):
                found.append((caption, samples[int(near[-1])]))
    # Tick marks and bits of grid stand after many a word, but they all look alike.
    before, after = sides
    looks = [len({(sample.colour, sample.dash) for _, sample in side}) for side in sides]
    return after if looks[1] > max(looks[0], 1) and len(after) > len(before) else before


def _just_like(one: Stroke, other: Stroke) -> bool:
    """A drawing's colours are exact, so it may tell curves apart by shades."""
    return one.looks_like(other) and bool(np.allclose(one.colour, other.colour, atol=_SAME_SHADE))


def _under_title(caption: Caption, entries: Legend, words: Sequence[Word], usual: Unit | None) -> Caption:
    """A bare figure in a legend is what the legend's title says."""
    if caption.family != "number":
        return caption
    figures = [other.word for other, _ in entries if other.family == "number"]
    for word in words:
        over = any(word.box.y < f.box.top and word.box.gap(f.box) < _TITLE_GAP * word.size for f in figures)
        if over and (key := _cell(caption.word, word.text, usual)):
            return _standing_for(caption, key)
    return caption


def _in_line(one: Box, other: Box) -> bool:
    return min(abs(one.x - other.x), abs(one.y - other.y)) < _SIGNS_IN_LINE * one.height


def by_legend(curve: DrawnCurve, entries: Legend) -> Caption | None:
    """The entry that looks like a curve, or the only one of its colour, dashes or marker, if those are telling."""
    samples = list({caption.word.text: sample for caption, sample in entries}.values())
    tests: list[_Likeness] = []
    if not entries or entries[0][0].family != "quantity":
        tests.append(lambda one, other: same_colour(one.colour, other.colour))
    if all(same_colour(sample.colour, samples[0].colour) for sample in samples):
        tests += [Stroke.same_dashes, lambda one, other: one.marker == other.marker != ()]
    # One trait alone is telling if each sample shares it only with itself.
    telling = (test for test in tests if sum(test(a, b) for a in samples for b in samples) == len(samples) > 1)
    whole: list[_Likeness] = [_just_like, Stroke.looks_like, lambda one, other: one.looks_like(other, in_width=False)]
    for alike in (*whole, *telling):
        found = [caption for caption, sample in entries if alike(curve.stroke, sample)]
        if len({caption.word.text for caption in found}) == 1:
            return found[0]
    return None


def explain_tags(captions: Sequence[Caption], usual: Unit | None, frames: Sequence[Box]) -> list[Caption]:
    """The captions, with the letters or figures that a table explains standing for their trims, speeds or models.

    Where there are several tables of one kind, each frame has the nearest. The tables themselves are taken out, so that
    their cells label no curve that passes by.
    """
    words = [caption.word for caption in captions if not caption.word.angle]
    tags = {word: match[1] for word in words if (match := re.fullmatch(_TAG, word.text))}
    found = _inline(words, usual, frames)
    if len(tags) <= _MAX_TAGS:
        found += [_table(run, tags, words, across, usual) for across in (True, False) for run in _runs(tags, across)]
    tables: dict[Box, _Table] = {}
    taken: set[Word] = set()
    for table in sorted(found, key=len, reverse=True):
        cells = {word for _, own in table.values() for word in own}
        shown = {tag for word, tag in tags.items() if word not in cells} & table.keys()
        sound = len(table) > 1 and len(shown) > len(table) / 2 and len({key for key, _ in table.values()}) == len(table)
        if sound and not cells & taken and all(_kind(table) == _kind(other) for other in tables.values()):
            tables[functools.reduce(Box.joined, (word.box for word in cells))] = table
            taken |= cells

    def explained(caption: Caption) -> Caption:
        frame = min(frames, key=caption.word.box.gap)
        nearest = min(tables, key=lambda box: _away(box, frame))
        owner = min(frames, key=functools.partial(_away, nearest))
        # Among charts with a table each, one whose own was not read must not take its neighbour's.
        stacked = owner.left < frame.x < owner.right and owner.gap(frame) < _STACKED * max(owner.height, frame.height)
        table = tables[nearest] if stacked or len(tables) == 1 else {}
        return _standing_for(caption, table[tags[caption.word]][0]) if tags.get(caption.word) in table else caption

    return [explained(caption) if tables else caption for caption in captions if caption.word not in taken]


def _away(table: Box, frame: Box) -> tuple[float, float]:
    """A table stands under its chart more often than over it, and the chart's scales come between."""
    return frame.gap(table) * (_OVER_CHART if table.bottom < frame.top else 1), abs(table.x - frame.x)


def _kind(table: _Table) -> set[str]:
    return {name for key, _ in table.values() for name, given in vars(key).items() if given}


def _standing_for(caption: Caption, key: CurveKey) -> Caption:
    return Caption(caption.word, "name" if key == CurveKey(key.name) else "build", key)


def _inline(words: Sequence[Word], usual: Unit | None, frames: Sequence[Box]) -> list[_Table]:
    """Entries that are one piece of text, as "A = Ø250" is. If a tag has two meanings, each frame has its own."""
    entries: list[tuple[str, CurveKey, Word]] = []
    for word in words:
        match = re.fullmatch(rf"{_TAG}{_AFTER_TAG}(.+)", word.text)
        if match and (key := _cell(dataclasses.replace(word, text=match[2]), "", usual)):
            entries.append((match[1], key, word))
    differ = len({entry[:2] for entry in entries}) > len({entry[0] for entry in entries})
    found: dict[Box, _Table] = {}
    for tag, key, word in entries:
        frame = min(frames, key=functools.partial(_away, word.box)) if differ else frames[0]
        found.setdefault(frame, {})[tag] = key, [word]
    return list(found.values())


def _runs(tags: dict[Word, str], across: bool) -> Iterator[list[Word]]:
    """Tags that stand evenly under each other, if a table's rows run `across`, or else beside each other."""
    left = sorted(tags, key=lambda word: word.box.y if across else word.box.x)
    while left:
        run = [left.pop(0)]
        for word in list(left):
            last = run[-1]
            off = abs(word.box.x - last.box.x) if across else abs(word.box.y - last.box.y)
            if off < _LINED_UP * last.size and last.box.gap(word.box) < (_ROW_GAP if across else _TAG_GAP) * last.size:
                run.append(word)
                left.remove(word)
        names = [tags[word] for word in run]
        counted = not names[0].isdigit() or names == [str(int(names[0]) + step) for step in range(len(names))]
        if len(set(names)) == len(run) > 1 and counted:
            yield run


def _table(
    run: Sequence[Word], tags: dict[Word, str], words: Sequence[Word], across: bool, usual: Unit | None
) -> _Table:
    """What the cells beside or under a run of tags say of each."""

    def lined_up(start: Word, horizontal: bool, sign: int) -> list[Word]:
        """The words that follow one to the right or downwards, or precede it, up to the first wide gap."""
        along, aside, widest = (0, 1, _CELL_GAP) if horizontal else (1, 0, _ROW_GAP)
        found = [start]
        for word in sorted(words, key=lambda word: sign * word.box[along]):
            overlap = word.box[aside] < start.box[aside + 2] and start.box[aside] < word.box[aside + 2]
            onward = sign * (word.box[along] - start.box[along]) > 0
            if overlap and onward and found[-1].box.gap(word.box) < widest * start.size:
                found.append(word)
        return found[1 : 1 + _MAX_CELLS]

    after, before = ([*zip(*(lined_up(tag, across, sign) for tag in run), strict=False)] for sign in (1, -1))
    keyed = any(_CURVE_COLUMN.search(word.text) for word in lined_up(run[0], not across, -1)[:_TITLE_LINES])
    table: _Table = {tags[tag]: (CurveKey(), [tag]) for tag in run}
    for cells in after + before if keyed else after:
        over = lined_up(cells[0], not across, -1)[:_TITLE_LINES]
        titles = [" ".join(word.text for word in over[:count][::-1]) for count in (_TITLE_LINES, 1)]
        title = next((text for text in titles if read_header(text, misspellings=False).name), "")
        keys = [_cell(cell, title, usual) for cell in cells]
        if all(keys) and len(set(keys)) > 1:
            for tag, cell, key in zip(run, cells, keys, strict=True):
                table[tags[tag]] = table[tags[tag]][0] | key, [*table[tags[tag]][1], cell]
    return {tag: entry for tag, entry in table.items() if entry[0]}


def _cell(word: Word, title: str, usual: Unit | None) -> CurveKey:
    """What a table's cell says of a curve, under its column's title."""
    header = read_header(title, misspellings=False)
    if header.name not in (None, "model", "type", "diameter", "speed", "stages"):
        return CurveKey()
    caption = read_caption(word, usual)
    if caption.family == "number" and header.name in ("diameter", "speed", "stages"):
        unit = header.spelling if header.unit else {"speed": "rpm", "stages": "stages"}.get(header.name, "")
        sign = "Ø" if header.name == "diameter" else ""
        caption = read_caption(dataclasses.replace(word, text=f"{sign}{word.text} {unit}"), usual)
    named = caption.family == "name" and is_designation(caption.key.name) and re.match(r".*\d", caption.key.name)
    return caption.key if caption.family == "build" or (named and re.search(r"[A-Z]", caption.key.name)) else CurveKey()
