"""One PDF page as a scene, or as a picture."""

import math
from collections import Counter
from typing import Any

import pypdfium2.raw as pdfium
from PIL import Image

from .....core.worker import growing_at_most
from ... import limits
from ...scene import Box, Scene, Word
from .ink import Ink, without
from .objects import common, placed_objects
from .paths import read_paths
from .text import read_words

_RENDERED_PIXELS = 6_000_000
_SPACE, _WORD_GAP = 0.12, 0.55  # font heights; a gap that is a space, and one that parts two texts


def read_page(page: Any, turn: int = 0) -> Scene:
    """The page is turned clockwise by `turn` degrees, or else until most of its text is upright, and stays so."""
    if turn:
        page.set_rotation((page.get_rotation() + turn) % 360)
        return _scene(page)
    scene = _scene(page)
    angles = Counter(round(word.angle) % 360 for word in scene.words for _ in word.text)
    angle, count = next(iter(angles.most_common(1)), (0, 0))
    if angle in (90, 180, 270) and count > 0.6 * angles.total() and _figures(scene, angle) > _figures(scene, 0):
        return read_page(page, angle)
    return scene


def _figures(scene: Scene, angle: int) -> int:
    return sum(round(word.angle) % 360 == angle and word.text[0].isdigit() for word in scene.words)


def _scene(page: Any) -> Scene:
    objects = placed_objects(page)
    ink = Ink(page)
    strokes, covers = read_paths(objects, ink)
    shown = (common(item.box, item.clip) for item in objects if item.kind == pdfium.FPDF_PAGEOBJ_IMAGE)
    pictures = tuple(box for box in shown if box.width > 0 and box.height > 0)
    width, height = page.get_size()
    return Scene(width, height, tuple(read_words(page, objects, covers, ink)), tuple(strokes), 0.0, pictures)


def quick_words(page: Any) -> tuple[Word, ...]:
    """The level runs of a page's text layer, whether they show or not. Their boxes are as high as their font."""
    text, height, loose = page.get_textpage(), page.get_height(), pdfium.FS_RECTF()
    limits.refuse_beyond(limits.CHARACTERS, text.count_chars(), "characters")
    runs: list[tuple[str, Box]] = []
    spaced = False
    for index in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(text, index)
        sign = "-" if code in (2, 0xFFFE) else chr(min(code, 0x10FFFF))
        if sign.isspace() or not sign.isprintable():
            spaced |= sign == " " and not pdfium.FPDFText_IsGenerated(text, index)
            continue
        pdfium.FPDFText_GetLooseCharBox(text, index, loose)
        box = Box(loose.left, height - loose.top, loose.right, height - loose.bottom)
        run, before = runs[-1] if runs else ("", box)
        gap, size = box.left - before.right, max(before.height, box.height)
        if run and -size < gap < _WORD_GAP * size and abs(box.y - before.y) < size / 2:
            runs[-1] = run + " " * (spaced or gap > _SPACE * size) + sign, before._replace(right=box.right)
        else:
            runs.append((sign, box))
        spaced = False
    return tuple(Word(run, box) for run, box in runs if box.height > 0)


def bitmaps_alone(page: Any, scale: float) -> Image.Image:
    """The page without its text and paths."""
    with without([i for i in placed_objects(page) if i.kind in (pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_PATH)]):
        return render(page, scale)


@growing_at_most(limits.UNPACKED_BYTES)
def render(page: Any, scale: float) -> Image.Image:
    """The page at `scale` pixels per point, or as many as the limit allows."""
    width, height = page.get_size()
    image: Image.Image = page.render(scale=min(scale, math.sqrt(_RENDERED_PIXELS / (width * height)))).to_pil()
    return image.convert("RGB")
