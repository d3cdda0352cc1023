"""Makes docs/images/datasheet.png from the starter catalog."""

import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

import pumpsel

ROOT = Path(__file__).resolve().parents[2]
PAGES = (("IC 200-150-400", "acid-water", "Operating point"), ("11H", "deep-well", "Not to scale"))
"""The model, the example, and words that the wanted page has."""
SCALE, GAP, COLOURS = 1.4, 14, 64


def page(catalog: pumpsel.Catalog, model: str, example: str, words: str) -> Image.Image:
    project, file = pumpsel.Project.load(ROOT / "examples" / f"{example}.toml"), catalog.path.with_suffix(".pdf")
    result = pumpsel.check(model, project, catalog, trim=True)
    pumpsel.datasheet(result, file, alternatives=pumpsel.select(project, catalog))
    wanted = next(
        each for each in pypdfium2.PdfDocument(file.read_bytes()) if words in each.get_textpage().get_text_range()
    )
    return ImageOps.expand(wanted.render(scale=SCALE).to_pil().convert("RGB"), 1, "#aab2bb")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        catalog = pumpsel.Catalog(Path(folder) / "catalog.duckdb")
        catalog.import_files(sorted((ROOT / "data" / "catalogs").glob("*.csv")))
        pages = [page(catalog, *each) for each in PAGES]
    step = pages[0].width + GAP
    picture = Image.new("RGB", (step * len(pages) - GAP, pages[0].height), "white")
    for number, each in enumerate(pages):
        picture.paste(each, (number * step, 0))
    (ROOT / "docs" / "images").mkdir(exist_ok=True)
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1).save(
        ROOT / "docs/images/datasheet.png", optimize=True
    )


if __name__ == "__main__":
    main()
