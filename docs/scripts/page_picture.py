"""Makes docs/images/page.png from the starter catalog. It needs Chromium."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from pumpsel.importers.starter import create

ROOT = Path(__file__).resolve().parents[2]
SERVE = [sys.executable, "-c", "from pumpsel.cli.main import main; main()", "serve", "--port", "0"]
WIDTH, HEIGHT, COLOURS = 1400, 1290, 128


def screenshot(address: str) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=os.environ.get("PUMPSEL_CHROMIUM") or shutil.which("chromium")
        )
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        page.goto(address)
        page.get_by_text("Enter a flow and a head").first.wait_for()
        page.set_input_files("#project-file", ROOT / "examples" / "acid-water.toml")
        expect(page.locator("#pump .chart")).to_be_visible(timeout=60_000)
        return page.screenshot()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        catalog = Path(folder) / "catalog.duckdb"
        create(catalog)
        with subprocess.Popen([*SERVE, "--db", catalog], stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout is not None
                shot = screenshot(next(word for word in server.stdout.readline().split() if word.startswith("http")))
            finally:
                server.kill()
    picture = Image.open(io.BytesIO(shot)).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1)
    picture.save(ROOT / "docs" / "images" / "page.png", optimize=True)


if __name__ == "__main__":
    main()
