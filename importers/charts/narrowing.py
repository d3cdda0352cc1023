"""Which of a frame's axes each curve belongs to, by ruling out what the other curves do not allow."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from . import physics
from .limits import Clock
from .panels import Axis
from .scene import same_colour
from .traces import ChartTrace

_Options = dict[ChartTrace, list[Axis]]
_STYLES: tuple[Callable[[ChartTrace, ChartTrace], bool], ...] = (
    lambda one, other: one.stroke.looks_like(other.stroke),
    lambda one, other: one.stroke.same_dashes(other.stroke),
    lambda one, other: same_colour(one.stroke.colour, other.stroke.colour),
)


def narrow(traces: Sequence[ChartTrace], clock: Clock) -> None:
    """Apply the rules, the surest first, until none rules anything out. The traces are those of one chart."""
    if any(len(trace.axes) > 1 for trace in traces):
        physics.by_power_balance(traces)
    for plot in dict.fromkeys(trace.plot for trace in traces):
        own = [trace for trace in traces if trace.plot is plot and trace.axes]
        while any(len(trace.axes) > 1 for trace in own):
            clock.check()
            rules = (_one_per_pump, _by_style, _every_axis_used, _by_bend, _by_likeness)
            offers = (offer for rule in rules for offer in rule(own))
            fewer = next((offer for offer in offers if any(len(axes) < len(t.axes) for t, axes in offer.items())), {})
            if not fewer:
                break
            for trace, axes in fewer.items():
                trace.axes = axes


def _classes(traces: Sequence[ChartTrace], alike: Callable[[ChartTrace, ChartTrace], bool]) -> list[list[ChartTrace]]:
    classes: list[list[ChartTrace]] = []
    for trace in traces:
        own = next((members for members in classes if alike(members[0], trace)), None)
        if own is None:
            classes.append(own := [])
        own.append(trace)
    return classes


def _same_pump(one: ChartTrace, other: ChartTrace) -> bool:
    if one.key and other.key:
        return one.key == other.key
    end, box = one.points[-1, 0], one.plot.box
    return bool(abs(end - other.points[-1, 0]) < 0.004 * box.width and end < box.right - 0.005 * box.width)


def _each_on_its_own(groups: Sequence[Sequence[ChartTrace]]) -> _Options:
    """What is left if each group of curves has one axis, and no two the same. Nothing if that cannot be."""
    shared = [[axis for axis in group[0].axes if all(axis in trace.axes for trace in group)] for group in groups]
    if len(groups) > len(groups[0][0].plot.axes):
        return {}
    ways = [way for way in itertools.product(*shared) if len(set(way)) == len(way)]
    return {
        trace: [axis for axis in trace.axes if any(way[number] is axis for way in ways)]
        for number, group in enumerate(groups if ways else ())
        for trace in group
    }


def _one_per_pump(traces: Sequence[ChartTrace]) -> Iterator[_Options]:
    """A pump has one curve of each quantity. Its curves have one label, or end at one flow."""
    for pump in _classes(traces, _same_pump):
        options = _each_on_its_own([[trace] for trace in pump])
        if options and not any(itertools.starmap(physics.differ_by_a_motor, itertools.permutations(pump, 2))):
            yield options


def _by_style(traces: Sequence[ChartTrace]) -> Iterator[_Options]:
    """Where there is a style for each axis, it stands for the quantity and not for the trim."""
    axes = {axis for trace in traces for axis in trace.axes}
    for alike in _STYLES:
        groups = _classes(traces, alike)
        if len(groups) == len(axes) > 1:
            yield _each_on_its_own(groups)
    settled = [trace for trace in traces if len(trace.axes) == 1]
    for trace in traces:
        twins = {other.axes[0] for other in settled if other.stroke.looks_like(trace.stroke)}
        if len(twins) == 1 and twins <= set(trace.axes) <= {other.axes[0] for other in settled}:
            yield {trace: [*twins]}


def _every_axis_used(traces: Sequence[ChartTrace]) -> Iterator[_Options]:
    """An axis is there for some curve."""
    for trace in traces:
        lone = [axis for axis in trace.axes if sum(axis in other.axes for other in traces) == 1]
        if len(lone) == 1:
            yield {trace: lone}


def _by_bend(traces: Sequence[ChartTrace]) -> Iterator[_Options]:
    """Of a pump's two curves that may each be power or NPSHr, the one that bends upwards far more is NPSHr."""
    both = [trace for trace in traces if sorted(axis.name for axis in trace.axes) == ["npshr", "power"]]
    for pair in [both] if len(both) == 2 else _classes(both, _same_pump):
        pair.sort(key=lambda trace: trace.bend)
        if len(pair) == 2 and pair[0].bend < min(pair[1].bend - 0.07, -0.1):
            ordered = zip(pair, ("npshr", "power"), strict=True)
            yield {trace: [axis for axis in trace.axes if axis.name == name] for trace, name in ordered}


def _by_likeness(traces: Sequence[ChartTrace]) -> Iterator[_Options]:
    """By the affinity laws, the curves of one quantity are much alike in their bend."""
    settled = [trace for trace in traces if len(trace.axes) == 1]
    for trace in traces:
        apart = {
            axis: min((abs(trace.bend - o.bend) for o in settled if o.axes == [axis]), default=0.05)
            for axis in trace.axes
        }
        if len(apart) > 1 and min(apart.values()) < 0.02 and sorted(apart.values())[1] > 0.06:
            yield {trace: [min(apart, key=apart.__getitem__)]}
