"""Shows the progress of long work on standard error. Short work shows nothing."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

QUIET_SECONDS = 1.0
"""Seconds before the first line is written to a log or a pipe, and between the lines of one stage."""


@contextlib.contextmanager
def showing_progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a callback that takes what is being done, the steps done and the steps in all."""
    if not sys.stderr.isatty():
        yield _line_writer()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda what, done, total: bar.update(task, description=what[:40], completed=done, total=total)


def _line_writer() -> Callable[[str, int, int], None]:
    last = time.monotonic() + QUIET_SECONDS

    def write(what: str, done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > QUIET_SECONDS and done < total:
            last = time.monotonic()
            print(f"{what} ({done + 1} of {total})", file=sys.stderr, flush=True)

    return write
