"""The server's CPU time for what the web page asks, on the starter catalog: `python benchmarks/page.py`."""

import platform
import statistics
import tempfile
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

import pumpsel
from pumpsel.importers.starter import create
from pumpsel.web.page import coverage, selecting

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "acid-water.toml"


def seconds(work: Callable[[], object], runs: int = 5) -> float:
    """The median, after one run that loads the modules."""
    times = []
    for _ in range(runs + 1):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times[1:])


def cover(catalog: pumpsel.Catalog) -> None:
    coverage.cell.cache_clear()
    for head in coverage.covered(coverage.CoverageRequest(), catalog)["heads"]:
        coverage.covered(coverage.CoverageRequest(head=head), catalog)


def main() -> None:
    project = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    ranked = selecting.ListRequest(project=project, limit=5)
    chosen = selecting.PumpRequest(project=project, limit=5, model="IC 200-150-400")
    with tempfile.TemporaryDirectory() as folder:
        create(file := Path(folder) / "catalog.duckdb")
        catalog = pumpsel.Catalog(file)
        print(f"{len(catalog.models().models)} models, {platform.machine()}, Python {platform.python_version()}")
        print(f"Ranked list     {seconds(lambda: selecting.select(ranked, catalog)):.2f} s")
        print(f"Pump and chart  {seconds(lambda: selecting.pump(chosen, catalog)):.2f} s")
        print(f"PDF datasheet   {seconds(lambda: selecting.datasheet(chosen, catalog)):.2f} s")
        print(f"Coverage chart  {seconds(lambda: cover(catalog), runs=1):.1f} s")


if __name__ == "__main__":
    main()
