"""Makers' vector charts as the pictures that people hold of them. The truth of each page holds for its pictures too."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2
from PIL import Image
from real_sets import FOLDER as REAL

DOCUMENTS = REAL / "documents"
KINDS = ("vector-chart", "mixed", "coverage")
BITMAPS = ("rozet_deep_p3", "dynamic_dpm_p3", "pedrollo-vx")
"""These cases of those kinds are pictures already."""
CHART_PAGES = {"grundfos_cr5_all": 5, "grundfos_sq3_all": 3, "grundfos-mth2": 3}
"""Where a case is a whole document, and its chart is not on the first page."""


class Style(NamedTuple):
    suffix: str
    dpi: int
    mode: str = "RGB"
    skew_degrees: float = 0.0


SCREENSHOT, SMALL_JPEG, SCAN = Style("png", 150), Style("jpg", 110), Style("scan.jpg", 150, "L", 0.8)


def write_cases(folder: Path) -> Path:
    """Saves two pictures of each page, a clean one and a poor one, and returns the list of their cases."""
    cases = json.loads((DOCUMENTS / "list.json").read_text(encoding="utf-8"))
    drawn = [c for c in cases if c["file"].endswith(".pdf") and c["kind"] in KINDS and c["id"] not in BITMAPS]
    pictures = [
        _rendered(case, style, folder)
        for number, case in enumerate(drawn)
        for style in (SCREENSHOT, SMALL_JPEG if number % 3 else SCAN)
    ]
    (folder / "list.json").write_text(json.dumps(pictures), encoding="utf-8")
    return folder / "list.json"


def _rendered(case: dict[str, Any], style: Style, folder: Path) -> dict[str, Any]:
    number = case.get("page") or CHART_PAGES.get(case["id"], 1)
    page = pypdfium2.PdfDocument(DOCUMENTS / case["file"])[number - 1]
    image = page.render(scale=style.dpi / 72).to_pil().convert(style.mode)
    file = folder / f"{Path(case['file']).stem}-{number}.{style.suffix}"
    image.rotate(style.skew_degrees, Image.Resampling.BICUBIC, fillcolor="white").save(file, quality=75)
    return case | {"id": f"{case['id']}.{style.suffix}", "file": str(file), "page": None}
