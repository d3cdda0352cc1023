"""Reading and writing EPANET's input files. A model is changed line by line, so the rest stays as it was written."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from .arrays import Floats

FLOW_UNITS = {
    **{"CFS": ("cfs", "ft"), "GPM": ("gpm", "ft"), "MGD": ("MGD", "ft"), "IMGD": ("IMGD", "ft"), "AFD": ("AFD", "ft")},
    **{"LPS": ("L/s", "m"), "LPM": ("L/min", "m"), "MLD": ("MLD", "m")},
    **{"CMH": ("m3/h", "m"), "CMD": ("m3/d", "m"), "CMS": ("m3/s", "m")},
}
"""The units of flow and head for each of EPANET's names, in the order of the toolkit's codes."""

MAX_LINE_BYTES = 1023
"""EPANET reads the rest of a longer line, even of a comment, as a line of its own."""

_SECTIONS = ("PUMPS", "CURVES", "STATUS", "ENERGY", "CONTROLS", "RULES", "OPTIONS", "REPORT", "END")


class Row(NamedTuple):
    """A line of data. Its number counts from 1, and its words are without their quotes."""

    number: int
    section: str
    words: list[str]
    comment: str
    """The last comment since the row before, which is where EPANET describes a curve."""

    def has(self, position: int, keyword: str) -> bool:
        """Whether the word at a position starts with the keyword, which is how EPANET matches them."""
        return position < len(self.words) and self.words[position].upper().startswith(keyword)

    @property
    def efficiency_of(self) -> str | None:
        """The pump to which this row gives an efficiency curve."""
        is_curve = self.section == "ENERGY" and self.has(0, "PUMP") and self.has(2, "EFFI") and len(self.words) > 3
        return self.words[1] if is_curve else None


def read_rows(lines: Iterable[str], sections: Collection[str] = _SECTIONS) -> Iterator[Row]:
    """The rows of some sections, up to [END].

    >>> list(read_rows(["[Pumps]", ";new", '"P 1" A B HEAD C1 ;main']))
    [Row(number=3, section='PUMPS', words=['P 1', 'A', 'B', 'HEAD', 'C1'], comment='new')]
    """
    section = comment = ""
    for number, line in enumerate(lines, 1):
        if (header := _header(line)) == "END":
            return
        if header is not None:
            section, comment = header, ""
        elif section in sections:
            data, _, remark = line[:MAX_LINE_BYTES].partition(";")
            if words := re.findall(r'"[^"]*"|\S+', data):
                yield Row(number, section, [word.strip('"') for word in words], comment)
            comment = "" if words else remark.strip() or comment


def _header(line: str) -> str | None:
    """The section that a line opens, or "" for one that pumpsel has no use for."""
    if not (text := line.lstrip()).startswith("["):
        return None
    name = text[1:].lstrip().upper()
    return next((section for section in _SECTIONS if name.startswith(section[:4])), "")


def format_row(*words: str) -> str:
    """A line of data, with quotes around an id that has spaces."""
    return "  ".join(f'"{word}"' if re.search(r"\s", word) else word for word in words)


def format_curve(name: str, kind: Literal["PUMP", "EFFICIENCY"], label: str, flow: Floats, values: Floats) -> list[str]:
    """A curve's lines, under the comment by which EPANET's editor knows its kind."""
    points = (format_row(name, f"{x:.8g}", f"{y:.8g}") for x, y in zip(flow.tolist(), values.tolist(), strict=True))
    return [f";{kind}: {label}", *points]


def with_motor(efficiency: float) -> str:
    """The end of an efficiency curve's comment, which tells an import what motor to take out again."""
    return f"wire to water with an estimated motor efficiency of {100 * efficiency:.1f} %"


def motor_efficiency_in(comment: str) -> float | None:
    """The motor's efficiency in a curve that pumpsel exported. Its older exports had no motor.

    >>> motor_efficiency_in(with_motor(0.875)), motor_efficiency_in("EFFICIENCY: A, pump without its motor")
    (0.875, 1.0)
    """
    if found := re.search(r"estimated motor efficiency of ([1-9][0-9]\.[0-9]) %$", comment):
        return float(found[1]) / 100
    return 1.0 if comment.endswith("pump without its motor") else None


def append_to_section(lines: list[str], section: str, new: Sequence[str]) -> None:
    """Add lines at the end of a section, which is made if the model lacks it."""
    headers = [(number, name) for number, line in enumerate(lines) if (name := _header(line)) is not None]
    end = next((number for number, name in headers if name == "END"), len(lines))
    start = next((number for number, name in headers if name == section and number < end), None)
    if start is None:
        lines[end:end] = [f"[{section}]", *new, ""]
        return
    stop = next((number for number, _ in headers if number > start), len(lines))
    while not lines[stop - 1].strip():
        stop -= 1
    lines[stop:stop] = new
