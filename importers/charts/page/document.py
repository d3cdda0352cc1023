"""A PDF or a picture, opened page by page as scenes."""

import dataclasses
import functools
import io
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pypdfium2
from PIL import Image, ImageOps

from ....core.worker import growing_at_most
from .. import limits
from ..limits import PageError
from ..scene import Box, Scene, Word
from .pdf.lettering import lettering_alone
from .pdf.page import bitmaps_alone, quick_words, read_page, render

_OCR_SCALE, _CELL_SCALE = 170 / 72, 200 / 72  # pixels per point, at which print of 5 pt can be read
_OCR_SIDE = 1000  # pixels on the longer side of a small bitmap, which may be finer than its page
_LARGE_BITMAP, _STRIPS = 0.04, 0.2  # of the page; a chart covers more as one bitmap, and as a scan in strips
_PART = 0.8  # of the width that was read; a wider bitmap was enlarged with it, as far as that helps
_SPREAD = 1.8  # a sheet that is so many times as large as its page holds two pages
_FEWEST_TICKS = 6  # with so many figures written around it, a bitmap may be a chart that has no text of its own
_BACKGROUND_SIDE, _FINE_SIDE = 1600, 2600  # pixels; enough for an overlay, and for zooming in a review
_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")


class Document:
    """Pages count from 1. The scenes of a PDF's page are in points, and those of a picture in its pixels."""

    @growing_at_most(limits.UNPACKED_BYTES)
    def __init__(self, data: bytes) -> None:
        self._pdf: Any = None
        self._picture: Image.Image | None = None
        self._turns: dict[int, int] = {}
        self._straightened: tuple[int, Image.Image] | None = None
        if b"%PDF" in data[:1024]:
            try:
                self._pdf = pypdfium2.PdfDocument(data)
            except pypdfium2.PdfiumError as error:
                locked = "password" in str(error).casefold()
                cure = "Save a copy without the password." if locked else "Download or save it again."
                raise PageError(f"it is {'locked' if locked else 'damaged'}, and cannot be opened. {cure}") from None
        else:
            self._picture = _open_picture(data)

    @growing_at_most(limits.UNPACKED_BYTES)
    def count(self) -> int:
        return len(self._pdf) if self._picture is None else int(getattr(self._picture, "n_frames", 1))

    @growing_at_most(limits.UNPACKED_BYTES)
    def drawn(self, number: int, turn: int = 0) -> Scene | None:
        """What a PDF's page draws and writes, once it is turned clockwise by `turn` degrees. None for a picture."""
        if self._picture is not None:
            return None
        page = self._pdf[number - 1]
        before, scene = page.get_rotation(), read_page(page, turn)
        self._turns[number] = self.turn(number) + page.get_rotation() - before
        return scene

    def turn(self, number: int) -> int:
        """By how many degrees a page has been turned clockwise for reading."""
        return self._turns.get(number, 0) % 360

    @growing_at_most(limits.UNPACKED_BYTES)
    def words(self, number: int) -> tuple[Word, ...]:
        """The text of a PDF's page, without the work of finding what of it shows."""
        return quick_words(self._pdf[number - 1]) if self._picture is None else ()

    @growing_at_most(limits.UNPACKED_BYTES)
    def uncrop(self, number: int) -> bool:
        """Show the whole sheet from now on, if the page is one half of a spread."""
        if self._picture is not None:
            return False
        page = self._pdf[number - 1]
        sheet, shown = Box(*page.get_mediabox()), Box(*page.get_cropbox())
        if spread := sheet.area > _SPREAD * shown.area:
            page.set_cropbox(*sheet)
        page.close()
        return spread

    def recognised(self, number: int, drawn: Scene | None, outlines: bool) -> Scene | None:
        """A picture, or the bitmaps of a PDF's page, read by OCR. None if the page has none that could be a chart.

        With `outlines`, the lines are the page's own and only its text is recognised, since it was saved as shapes.
        """
        from .picture import clockwise_turn, has_lined_up_text, straighten

        if drawn is None:
            frame = straighten(self._frame(number))
            frame = frame.rotate(-self._turns.setdefault(number, clockwise_turn(frame)), expand=True)
            self._straightened = number, frame
            return _read(frame)
        turned = self.turn(number)
        large = _large_bitmaps(drawn)
        strips = sum(box.area for box in drawn.pictures) > _STRIPS * drawn.width * drawn.height
        if not (outlines or large or strips):
            return None
        area = functools.reduce(Box.joined, large or drawn.pictures or [Box(0, 0, 1, 1)])
        if not outlines:
            bare = bitmaps_alone(self._pdf[number - 1], _OCR_SCALE * 0.7)
            if not _may_be_chart(bare.crop(_pixels(area, bare.width / drawn.width))):
                return None
        area = Box(0, 0, drawn.width, drawn.height) if outlines else area
        zoom = max(_OCR_SCALE, _OCR_SIDE / max(area.width, area.height))
        page = render(self._pdf[number - 1], zoom)
        text = lettering_alone(self._pdf[number - 1], zoom) if outlines else page
        scale = page.width / drawn.width
        figures = sum(word.text[:1].isdigit() and area.gap(word.box) < 3 * word.size for word in drawn.words)
        if figures < _FEWEST_TICKS and not has_lined_up_text(text.crop(_pixels(area, scale))):
            return None
        for _ in range(clockwise_turn(text.crop(_pixels(area, scale))) // 90):
            page, text = page.rotate(-90, expand=True), text.rotate(-90, expand=True)
            area, drawn = area.turned(drawn.height), drawn.turned()
            self._turns[number] = self.turn(number) + 90
        self._straightened = number, page
        if outlines:
            return _with_lettering(drawn, page, text)
        left, top, right, bottom = _pixels(area, scale)
        part = straighten(page.crop((left, top, right, bottom)))
        page.paste(part, (left, top))
        seen = _read(part).moved(1 / scale, left / scale, top / scale)
        for box in (box for box in _large_bitmaps(drawn) if box.width < _PART * area.width):
            seen = self._closer(number, seen, box, self.turn(number) - turned)
        return Scene(drawn.width, drawn.height, _merged(drawn.words, seen.words), seen.strokes, seen.grain)

    def _closer(self, number: int, seen: Scene, bitmap: Box, turn: int) -> Scene:
        """What was seen, with a bitmap read again at a larger scale if its figures were too small."""
        from .picture import straighten
        from .picture.reader import CLEAR_PRINT, SMALL_PRINT

        sizes = [w.size for w in seen.words if w.text[:1].isdigit() and bitmap.holds(w.box.x, w.box.y)]
        if len(sizes) < _FEWEST_TICKS or (size := float(np.median(sizes))) > SMALL_PRINT * seen.grain:
            return seen
        page = render(self._pdf[number - 1], CLEAR_PRINT / size)
        scale = page.width / self._pdf[number - 1].get_width()  # a whole page is rendered only so finely
        pixels, zoom = _pixels(bitmap, scale), min(CLEAR_PRINT / size / scale, 2)
        part = ImageOps.scale(straighten(page.rotate(-turn, expand=True).crop(pixels)), zoom)
        close = _read(part).moved(1 / scale / zoom, pixels[0] / scale, pixels[1] / scale)
        words = tuple(word for word in seen.words if not bitmap.holds(word.box.x, word.box.y))
        strokes = tuple(stroke for stroke in seen.strokes if not bitmap.holds(stroke.box.x, stroke.box.y))
        return dataclasses.replace(seen, words=words + close.words, strokes=strokes + close.strokes)

    def with_lettering(self, number: int, drawn: Scene) -> Scene:
        """A PDF's page that is the right way up, with the text that it has as shapes."""
        page = self._pdf[number - 1]
        return _with_lettering(drawn, render(page, _OCR_SCALE), lettering_alone(page, _OCR_SCALE))

    def with_cells(self, number: int, drawn: Scene, areas: Sequence[Box]) -> Scene:
        """A PDF's page with the text of the tables that lie in some areas of it as bitmaps or outlines."""
        from .picture.cells import read_cells

        page = render(self._pdf[number - 1], _CELL_SCALE)
        scale = page.width / drawn.width
        for left, top, right, bottom in (_pixels(area, scale) for area in areas):
            if _is_mostly_paper(part := page.crop((left, top, right, bottom))):
                seen = read_cells(part)[0].moved(1 / scale, left / scale, top / scale)
                words, strokes = _merged(drawn.words, seen.words), drawn.strokes + seen.strokes
                drawn = dataclasses.replace(drawn, words=words, strokes=strokes)
        return drawn

    def background(self, number: int, fine: bool = False) -> bytes:
        """The page as it was read, as a JPEG. A `fine` one bears zooming."""
        side = _FINE_SIDE if fine else _BACKGROUND_SIDE
        if self._straightened and self._straightened[0] == number:
            image = self._straightened[1].convert("RGB")
        else:
            page = self._pdf[number - 1]
            image = render(page, side / max(page.get_size()))
        factor = side / max(image.size)
        image = image.resize((max(round(image.width * factor), 1), max(round(image.height * factor), 1)))
        stream = io.BytesIO()
        image.save(stream, "JPEG", quality=85)
        return stream.getvalue()

    def _frame(self, number: int) -> Image.Image:
        assert self._picture is not None
        try:
            self._picture.seek(number - 1)
            _refuse_large(self._picture)
            return ImageOps.exif_transpose(self._picture)
        except (OSError, EOFError, SyntaxError, ValueError):
            raise PageError("The picture is damaged or cut short. Save it again.") from None


def _read(image: Image.Image) -> Scene:
    """A picture's tables are read cell by cell, and then the rest of it."""
    from .picture import read_picture
    from .picture.cells import read_cells

    tables, rest = read_cells(image)
    seen = read_picture(rest if tables.words else image)
    return dataclasses.replace(seen, words=seen.words + tables.words, strokes=seen.strokes + tables.strokes)


def _with_lettering(drawn: Scene, page: Image.Image, text: Image.Image) -> Scene:
    """A drawing with words in place of the shapes that spell them. `text` is the `page` without its lines."""
    from .picture import read_text
    from .picture.cells import read_cells

    shrink = drawn.width / page.width
    cells = read_cells(page)[0]
    known = _merged(drawn.moved(1 / shrink).words, cells.words)
    words = _merged(drawn.words, cells.moved(shrink).words)
    words = _merged(words, read_text(text, [word.box for word in known]).moved(shrink).words)
    spelt = [word.box.grown(0.15 * word.size) for word in words if 0.8 < word.confidence < 1 and not word.angle % 90]
    low, high = np.array(spelt).reshape(-1, 2, 2).transpose(1, 0, 2)
    strokes = (s for s in drawn.strokes if not ((low <= s.box[:2]) & (high >= s.box[2:])).all(axis=1).any())
    return dataclasses.replace(drawn, words=words, strokes=tuple(strokes))


def _large_bitmaps(drawn: Scene) -> list[Box]:
    return [box for box in drawn.pictures if box.area > _LARGE_BITMAP * drawn.width * drawn.height]


def _pixels(box: Box, scale: float) -> tuple[int, int, int, int]:
    return round(box.left * scale), round(box.top * scale), round(box.right * scale), round(box.bottom * scale)


def _open_picture(data: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            picture = Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise PageError(f"it has over {limits.PIXELS:,} pixels, which is the limit. Crop or shrink it.") from None
    except (OSError, SyntaxError, ValueError):
        raise PageError("it is no PDF and no picture that can be opened. Give a PDF, PNG, JPEG or TIFF file.") from None
    _refuse_large(picture)
    return picture


def _refuse_large(picture: Image.Image) -> None:
    if picture.width * picture.height > limits.PIXELS:
        pixels = picture.width * picture.height
        raise PageError(f"it has {pixels:,} pixels, and the limit is {limits.PIXELS:,}. Crop or shrink it.")


def _is_mostly_paper(image: Image.Image) -> bool:
    return bool(np.convolve(image.convert("L").histogram(), np.ones(64)).max() > 0.4 * image.width * image.height)


def _may_be_chart(image: Image.Image) -> bool:
    """A chart is mostly background, with long thin lines both ways. This spares photographs the time of OCR."""
    grey = np.asarray(image.convert("L"), dtype=np.int16)
    if min(grey.shape) < 100 or not _is_mostly_paper(image):
        return False
    for plane in (grey, grey.T):
        thin = np.minimum(plane[:-6], plane[6:]) - plane[3:-3] > 30
        band = max(len(thin) // 60, 2)  # a scan may be askew
        lines = thin[: len(thin) // band * band].reshape(-1, band, thin.shape[1]).any(axis=1)
        if lines.mean(axis=1).max() < 0.25:
            return False
    return True


def _merged(written: tuple[Word, ...], seen: tuple[Word, ...]) -> tuple[Word, ...]:
    """A PDF's own text, and what OCR found elsewhere."""
    boxes = [word.box for word in written]
    new = (w for w in seen if not any(box.holds(w.box.x, w.box.y) or w.box.holds(box.x, box.y) for box in boxes))
    return *written, *new
