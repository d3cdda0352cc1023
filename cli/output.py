"""Prints a result in the format that the user asked for."""

import contextlib
import dataclasses
import errno
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar

import pumpsel

from ..core.display import Units
from ..core.errors import InputError
from ..core.files import WINDOWS, check_output
from ..core.results import Result
from ..reports.language import Language
from ..reports.layout import Block, Table
from ..reports.terminal.delimited import to_csv

R = TypeVar("R", bound=Result)


@dataclasses.dataclass(frozen=True)
class Output:
    format: Literal["table", "json", "csv"]
    units: Units
    plot: Path | None = None
    document: Path | None = None
    language: Language = "en"

    def check_files(self, inputs: Sequence[Path]) -> None:
        """Refuse, before any work is done, to write over an input or to write two things to one file."""
        if self.plot and self.document and self.plot.resolve() == self.document.resolve():
            raise InputError(str(self.document), "--plot and -o both name this file. Give each its own.")
        for target in filter(None, (self.plot, self.document)):
            check_output(target, inputs)

    def print(self, result: R, blocks: Callable[[R], Iterable[Block]], table: Callable[[R], Table]) -> None:
        """Write a result's chart and document, and print it. `blocks` lays it out for a person, and `table` for CSV."""
        subject: Any = result
        if self.plot:
            pumpsel.plot(subject, self.plot, units=self.units, language=self.language)
        if self.document:
            pumpsel.datasheet(subject, self.document, units=self.units, language=self.language)
        if self.format == "json":
            print_data(json.dumps(result.to_dict(), indent=2, allow_nan=False) + "\n")
        elif self.format == "csv":
            print_data(to_csv(table(result), self.units))
        else:
            print_report(blocks(result), self.units)


def print_data(text: str) -> None:
    """Print text for another program to read: as UTF-8, whatever the terminal's encoding."""
    with _printing():
        sys.stdout.buffer.write(text.encode())


def print_report(blocks: Iterable[Block], units: Units) -> None:
    from ..reports.terminal.screen import print_blocks

    with _printing():
        print_blocks(blocks, units)


@contextlib.contextmanager
def _printing() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        # The reader has had enough, as `head` does, and click ends quietly. Windows reports that as EINVAL.
        if error.errno == errno.EPIPE or (WINDOWS and error.errno == errno.EINVAL):
            raise BrokenPipeError(errno.EPIPE, error.strerror) from None
        # What is still in the buffer would fail again as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise InputError("standard output", f"it cannot be written ({error.strerror}). Free some space.") from None
