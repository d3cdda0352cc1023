"""How much of a chart file is read. Each limit is tested before the work that it guards."""

import time

PAGES = 500
PIXELS = 40_000_000
"""Of one picture. A larger bitmap inside a PDF is drawn at a lower resolution instead."""
PATH_POINTS = 400_000
OBJECTS = 100_000
CHARACTERS = 40_000
UNPACKED_BYTES = 512 << 20
"""Of memory, for PDFium to open a file, or to read or draw a page. It unpacks a compressed stream whole."""
SECONDS = 120.0
"""For one page."""


class PageError(Exception):
    """One page cannot be read. The text says why and what to do, and the other pages go on."""


def refuse_beyond(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise PageError(f"It has over {limit:,} {what}, which is the limit. Save the chart alone as a picture.")


def overgrown() -> PageError:
    size = f"{UNPACKED_BYTES >> 20} MiB"
    return PageError(f"It unpacks to over {size}, which is the limit. Save the chart alone as a picture.")


def overtime() -> PageError:
    return PageError(f"It took over {SECONDS:g} s, which is the limit. Save the chart alone as a picture.")


class Clock:
    """The time left for one page. Long loops call `check`."""

    def __init__(self) -> None:
        self._end = time.monotonic() + SECONDS

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    def check(self) -> None:
        if not self.left:
            raise overtime()
