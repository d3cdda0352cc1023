"""What really shows on a page. White on white, a hidden layer, or whatever lies under a picture, changes no pixel."""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from .....core.arrays import Bools, Floats
from ...scene import Colour
from .objects import Placed

_SIDE = 1100  # pixels on the longer side; a hairline still shows


@contextlib.contextmanager
def without(objects: Sequence[Placed]) -> Iterator[None]:
    """Take objects off their page for a while."""
    for item in objects:
        pdfium.FPDFPageObj_SetIsActive(item.handle, False)
    try:
        yield
    finally:
        for item in objects:
            pdfium.FPDFPageObj_SetIsActive(item.handle, True)


class Ink:
    """`scale` is in pixels per point."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self.scale: float = _SIDE / max(page.get_size())

    def of(self, objects: Sequence[Placed]) -> Bools:
        """The pixels that change when these objects are taken away."""
        whole = self._whole
        with without(objects):
            return np.asarray((np.abs(whole - self._render()) > 12).any(axis=2))

    def shows(self, spots: Floats, colour: Colour, inked: Bools) -> Bools:
        """At which spots there is such ink within a pixel, or this colour: a line may lie on another just like it."""
        around = np.array([(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)])[:, None]
        x, y = ((spots * self.scale).astype(int) + around).clip(0, np.array(inked.shape[::-1]) - 1).T
        alike = (np.abs(self._whole[y, x, :3] - 255 * np.array(colour)) < 60).all(axis=2) & (min(colour) < 0.7)
        return np.asarray((inked[y, x] | alike).any(axis=1))

    @functools.cached_property
    def _whole(self) -> NDArray[np.int16]:
        return self._render()

    def _render(self) -> NDArray[np.int16]:
        return np.array(self._page.render(scale=self.scale, draw_annots=False, rev_byteorder=True).to_numpy(), np.int16)
