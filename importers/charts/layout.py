"""What a page holds, before any of it is understood: its charts, the contents of their plots, and their headings."""

import dataclasses
import itertools
import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ..corrections import AxisCorrection
from .axes.calibration import MUCH_SMALLER, Plot
from .curves.markers import find_markers
from .evidence import physics
from .hints import Hints
from .keys import compact
from .labels import name_weights
from .labels.captions import read_captions
from .labels.contents import Contents, read_contents
from .labels.heading import Heading, ranked, read_heading
from .labels.legends import explain_tags, read_legend
from .limits import Clock
from .plots import find_plots, names_flow
from .scene import Box, Scene, Word

_WRONG_SIDE = 3  # times the distance; text on the side of a frame where no name is expected counts as further off
_LEAST_DOUBT = 0.01  # OCR may make the same mistake twice
_NO_CURVE = (
    "Its axes were read, but no curve was found in it. Trace it in a file of corrections, or on the review page."
)


@dataclasses.dataclass
class Layout:
    """Each of the `charts` is a head plot and those that go with it. `failures` are frames without axes or curves.

    Where flow is on the vertical axis, all places are those of the transposed scene, and the layout is `mirrored`.
    `shown` gives each word as the page shows it.
    """

    contents: dict[Plot, Contents]
    charts: list[list[Plot]]
    failures: list[tuple[Box, str]]
    mirrored: bool
    shown: dict[Word, Word]

    def outside(self) -> list[Word]:
        """The words that belong to no plot."""
        return [
            shown
            for word, shown in self.shown.items()
            if not any(word in plot.words or plot.box.holds(word.box.x, word.box.y) for plot in self.contents)
        ]

    def headings(self, labels: set[Word], size: float) -> list[Heading]:
        """The heading of each chart. Names stand over charts, unless only those under them give each its own."""
        over = self._headings(labels, size, captioned=False)
        if _are_distinct(over):
            return over
        return under if _are_distinct(under := self._headings(labels, size, captioned=True)) else over

    def _headings(self, labels: set[Word], size: float, captioned: bool) -> list[Heading]:
        """Text in or just beside a chart speaks of that chart. Other text fills in what a chart's own leaves out."""
        taken = labels.union(*(plot.words for plot in self.contents))
        free = {word: shown for word, shown in self.shown.items() if word not in taken}
        words, count = list(free.values()), len(self.charts)
        frames = [[plot.box for plot in chart if not (self.mirrored or captioned)] for chart in self.charts]
        if count < 2:
            return [read_heading(words, own, size) for own in frames]
        gaps = [[min(_away(w, plot.box, captioned) for plot in chart) for chart in self.charts] for w in free]
        away = np.array(gaps).reshape(-1, count)
        nearest, close = away.argmin(axis=1), away.min(axis=1) < name_weights.HEADING_REACH * size
        common = read_heading(list(itertools.compress(words, ~close)), [box for own in frames for box in own], size)
        wide = [read_heading(list(itertools.compress(words, nearest == n)), frames[n], size) for n in range(count)]
        shared = set.intersection(*(set(heading.facts) for heading in wide))
        headings = []
        for number, own in enumerate(wide):
            near = read_heading(list(itertools.compress(words, close & (nearest == number))))
            names = {name.text: name for name in common.names}
            for name in own.names:
                bonus = name_weights.OWN_CHART if name.points > 0 else 0
                names[name.text] = name._replace(points=name.points + bonus)
            facts = common.facts | {name: own.facts[name] for name in shared} | near.facts
            headings.append(Heading(facts, ranked(list(names.values()))))
        return headings


def lay_out(
    scenes: Sequence[Scene],
    hints: Hints,
    clock: Clock,
    corrected: Sequence[AxisCorrection] = (),
    mirrored: bool = False,
) -> Layout:
    """The scenes are parts of one page: its drawing, and perhaps a bitmap beside that.

    Where a person set axes, they say whether the page is `mirrored`, and their marks are places of the chart.
    """
    found, scenes = [], [_with_repeats(scene) for scene in scenes]
    if not mirrored:
        found = [(each, *find_plots(each, hints, clock, corrected if each is scenes[0] else ())) for each in scenes]
    shown = {word: word for scene in scenes for word in scene.words}
    sure = corrected or any(plot.flow.title or not plot.flow.doubt for _, plots, _ in found for plot in plots)
    if mirrored or (not sure and any(word.angle and names_flow(word) for word in shown)):
        mirror = scenes[0].transposed()
        plots, failed = find_plots(mirror, dataclasses.replace(hints, spans={}), clock, corrected)
        mirrored |= any(plot.flow.title and axis.may_be_head for plot in plots for axis in plot.axes)
        if mirrored:
            found, shown = [(mirror, plots, failed)], dict(zip(mirror.words, scenes[0].words, strict=True))
    contents: dict[Plot, Contents] = {}
    for scene, plots, _ in found:
        if plots:
            contents |= _contents(scene, scenes[0] if mirrored else scene, plots, hints, clock)
    failures = [failure for _, _, failed in found for failure in failed]
    failures += [(plot.box, _NO_CURVE) for plot, own in contents.items() if not own.curves]
    return Layout(contents, _charts([own for own in contents.values() if own.curves]), failures, mirrored, shown)


def _with_repeats(scene: Scene) -> Scene:
    """A name that OCR read alike in two places, as at its curve and in a table, is right unless both are wrong."""
    if all(word.confidence == 1 for word in scene.words):
        return scene
    doubts: dict[str, list[float]] = {}
    for word in scene.words:
        if re.fullmatch(r"(?=.*\d)(?=.*[A-Z]).{4,}", word.text):
            doubts.setdefault(compact(word.text), []).append(1 - word.confidence)
    sure = {name: 1 - max(math.prod(own), _LEAST_DOUBT) for name, own in doubts.items() if own[1:]}
    words = (dataclasses.replace(w, confidence=max(w.confidence, sure.get(compact(w.text), 0))) for w in scene.words)
    return dataclasses.replace(scene, words=tuple(words))


def _contents(scene: Scene, shown: Scene, plots: Sequence[Plot], hints: Hints, clock: Clock) -> Mapping[Plot, Contents]:
    """Legends and tables are read off the scene as it is `shown`, of which `scene` may be the transposed one."""
    usual, taken = hints.settings.unit("diameter_unit"), {word for plot in plots for word in plot.words}
    words = {word: own for word, own in zip(shown.words, scene.words, strict=True) if own not in taken}
    frames = [plot.box for plot in plots] if shown is scene else [Box(0, 0, shown.width, shown.height)]
    captions = explain_tags(read_captions(list(words), usual), usual, frames)
    markers = find_markers(scene, scene.text_size)
    legend = read_legend(shown, captions, markers if shown is scene else (), usual, frames)
    entries = {caption.word for caption, _ in legend}
    captions = [dataclasses.replace(c, word=words.get(c.word, c.word)) for c in captions if c.word not in entries]
    legend = [(dataclasses.replace(c, word=words.get(c.word, c.word)), sample) for c, sample in legend]
    return {plot: read_contents(scene, plot, plots, captions, legend, markers, clock) for plot in plots}


def _charts(contents: Sequence[Contents]) -> list[list[Plot]]:
    """Each plot of head starts a chart. Another plot goes with the one above it, or else with the nearest."""
    plots = [own.plot for own in contents]
    leading = [own.plot for own in contents if _shows_head(own, plots)]
    charts = {plot: [plot] for plot in leading or plots[:1]}
    for plot in (plot for plot in plots if plot not in charts):
        above = [top for top in charts if top.box.y < plot.box.y and top.box.left < plot.box.x < top.box.right]
        charts[min(above or charts, key=lambda top: top.box.gap(plot.box))].append(plot)
    return list(charts.values())


def _shows_head(own: Contents, plots: Sequence[Plot]) -> bool:
    """A small panel under a chart of head shows none if it has only "m" for a title, or has NPSHr too."""
    box, names = own.plot.box, {axis.name for axis in own.plot.axes}
    over = (
        other
        for other in plots
        if other.box.height > MUCH_SMALLER * box.height and other.box.left < box.x < other.box.right
    )
    minor = any(axis.may_be_head for other in over for axis in other.axes)
    if minor and ("head" not in names or "npshr" in names):
        return False
    axes = [axis for axis in own.plot.axes if axis.may_be_head]
    return any(physics.is_shaped("head", curve.values(axis)) for curve in own.curves for axis in axes)


def _are_distinct(headings: Sequence[Heading]) -> bool:
    best = [heading.names[0] for heading in headings if heading.names]
    return len({name.text for name in best if name.points >= name_weights.SURE_NAME}) == len(headings) or not best[1:]


def _away(word: Word, frame: Box, captioned: bool) -> float:
    """How far a word is from a frame, whose name is expected under it if it is `captioned`, and else over it."""
    wrong_side = word.box.bottom < frame.top if captioned else word.box.top > frame.bottom
    return frame.gap(word.box) * (_WRONG_SIDE if wrong_side else 1)
