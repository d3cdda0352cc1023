"""What the digitizer read, drawn over the original page."""

import io
from pathlib import Path

from ...core.arguments import public, wrong_type
from ...core.files import check_output, replacing, sidecars
from ...importers.charts.report import Digitized, Sketch
from ..formats import format_of

_COLOURS = {
    "head": "#0050e6",
    "efficiency": "#008a3c",
    "contour": "#00b450",
    "spot": "#007830",
    "power": "#9614c8",
    "input_power": "#9614c8",
    "overall_efficiency": "#008a3c",
    "npshr": "#008c96",
    "tick": "#d26400",
    "right tick": "#d26400",
    "proposed": "#e60000",
    "left out": "#787878",
}
_PLACES = {"spot": ("lt", 4, 4), "tick": ("lb", 4, -4), "right tick": ("rb", -4, -4)}
"""How a text is anchored, and how far right of and below its point. Names stand on their curves."""


@public
def draw_overlay(result: Digitized, file: str | Path) -> list[Path]:
    """Draw the `result` of `digitize` over each page that has a chart, as PNG, and return the paths.

    One page goes to `file` itself. Several go to NAME-PAGE.png beside it.

    >>> import pumpsel
    >>> [path.name for path in pumpsel.draw_overlay(pumpsel.digitize("examples/chart.pdf"), "read.png")]
    ['read.png']
    """
    if not isinstance(result, Digitized):
        raise wrong_type("result", result, "Give the result of digitize.")
    file = Path(file)
    format_of(file, ("png",))
    sketches = {page.page: page.sketch for page in result.pages if page.sketch}
    digits, inputs = len(str(max(sketches, default=0))), [Path(result.file), *sidecars(Path(result.file))]
    targets = [file if len(sketches) == 1 else file.with_stem(f"{file.stem}-{number:0{digits}}") for number in sketches]
    for target in targets:
        check_output(target, inputs)
    for target, sketch in zip(targets, sketches.values(), strict=True):
        with replacing(target, inputs) as scratch:
            scratch.write_bytes(overlay_png(sketch))
    return targets


def overlay_png(sketch: Sketch) -> bytes:
    from matplotlib import get_data_path
    from PIL import Image, ImageDraw, ImageFont

    page = (
        Image.open(io.BytesIO(sketch.background))
        .convert("L")
        .point(lambda shade: 90 + shade * 165 // 255)
        .convert("RGB")
    )
    font = ImageFont.truetype(str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")), 14)
    draw = ImageDraw.Draw(page)
    items = [(item, [(x, y) for x, y in (item.points * page.width / sketch.width).tolist()]) for item in sketch.items]
    for item, points in items:
        colour = _COLOURS[item.role]
        draw.line(points, colour, 2, "curve")
        for x, y in points if item.role not in ("contour", "left out") else ():
            draw.ellipse((x - 3, y - 3, x + 3, y + 3), colour)
    for item, points in items:
        x, y = points[len(points) // 6 if item.role == "head" else len(points) * 3 // 4]
        anchor, right, down = _PLACES.get(item.role, ("mm", 0, 0))
        left, top, end, bottom = draw.textbbox((x + right, y + down), item.text, font, anchor)
        back = max(end + 2 - page.width, 0)
        if item.text:
            draw.rectangle((left - back - 1, top - 1, end - back + 1, bottom + 1), "white")
            draw.text((x + right - back, y + down), item.text, _COLOURS[item.role], font, anchor)
    stream = io.BytesIO()
    page.save(stream, "PNG", compress_level=3)
    return stream.getvalue()
