"""How makers' documents are read, and how fast. Run: python benchmarks/documents.py [score] [speed]

score  each case of ../shared/real/documents/list.json, by the scorer that comes with it
speed  the seconds that the page of each case takes, in a process that has already started
"""

import contextlib
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from real_sets import FOLDER as REAL

from pumpsel.importers.charts.hints import Hints
from pumpsel.importers.charts.limits import Clock, PageError
from pumpsel.importers.charts.page.document import Document
from pumpsel.importers.charts.pages import read_sheet
from pumpsel.importers.charts.sheets import look_at
from pumpsel.importers.settings import Settings

CASES = REAL / "documents" / "list.json"
TARGET_SECONDS = {"drawn with text": 2.0, "read by OCR": 8.0}


def score(cases: Path = CASES) -> None:
    program = {"PUMPSEL": str(Path(sys.executable).with_name("pumpsel"))}
    subprocess.run([sys.executable, REAL.parent / "score", cases], env=os.environ | program, check=True)


def speed() -> None:
    seconds: dict[str, list[float]] = {kind: [] for kind in TARGET_SECONDS}
    for case in json.loads(CASES.read_text(encoding="utf-8")):
        document, hints = Document((CASES.parent / case["file"]).read_bytes()), Hints.of(Settings.of(case["set"]))
        if not case.get("page") and document.count() > 1:
            continue
        number, start = case.get("page") or 1, time.perf_counter()
        with contextlib.suppress(PageError):
            sheet, layout = look_at(document, number, hints, Clock())
            read_sheet(sheet, number, hints, Clock(), layout)
            recognised = any(word.confidence < 1 for scene in sheet.scenes for word in scene.words)
            seconds["read by OCR" if recognised else "drawn with text"].append(time.perf_counter() - start)
    for kind, own in seconds.items():
        usual, target = statistics.median(own), TARGET_SECONDS[kind]
        print(f"{len(own)} pages {kind}: median {usual:.1f} s (target {target:g} s), slowest {max(own):.1f} s")


if __name__ == "__main__":
    if not CASES.is_file():
        print("The makers' documents in ../shared/real are absent, so they are not measured.")
    for part in (speed, score) if CASES.is_file() else ():
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
