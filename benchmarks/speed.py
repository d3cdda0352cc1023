"""Measures each speed target beside its yardstick, in one run: `make bench`, or `speed.py 13500 135000`."""

import json
import math
import os
import platform
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import pumpsel
from pumpsel.catalog.store.access import reading
from pumpsel.catalog.store.arrays import load

SIZES = (13_500, 135_000, 1_350_000)
DUTIES = [(20, 30), (120, 45), (400, 64), (1200, 40)]
BARE_PROCESS = "import click, numpy, duckdb; duckdb.sql('SELECT 1').fetchall()"
PIPE = {"length": "500 m", "diameter": "150 mm", "roughness": ["0.05 mm", "0.5 mm"]}
VARIANTS = {
    "a drive": {"duty": {"flow": "120 m3/h", "head": "45 m", "static_head": "20 m"}, "pumps": {"vfd": True}},
    "ranges": {
        "duty": {"flow": "120 m3/h"},
        "suction": {"level": ["-2 m", "1 m"]},
        "discharge": {"level": ["25 m", "28 m"], "pipe": [PIPE]},
    },
    "1 to 4 in parallel": {
        "duty": {"flow": "400 m3/h", "head": "45 m", "static_head": "35 m"},
        "pumps": {"parallel": [1, 4]},
    },
    "a well": {
        "duty": {"flow": "80 L/s"},
        "well": {"water_depth": "76 m", "column_length": "80 m", "max_bowl_diameter": "400 mm"},
        "discharge": {"level": "40 m"},
    },
}
# A child's peak memory counts that of the process which forked it, so a small process stands in between.
WATCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(json.dumps([status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024]))
"""


def process(*command: object) -> tuple[float, float]:
    """Seconds and peak MiB of a new process."""
    done = subprocess.run(
        [sys.executable, "-c", WATCHER, *map(str, command)], capture_output=True, text=True, check=True
    )
    status, seconds, memory = json.loads(done.stdout)
    if status:
        raise RuntimeError(f"{command} exited with {status}: {done.stderr}")
    return seconds, memory


def timed(work: Callable[[], object], repeats: int = 7) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def project(flow: float, head: float) -> pumpsel.Project:
    return pumpsel.Project.from_dict({"duty": {"flow": f"{flow} m3/h", "head": f"{head} m", "npsha": "8 m"}})


def plain_models(path: Path) -> list:
    """Each model as Python lists: its name, its most stages, and (diameter, last flow, head function) by trim."""
    with reading(path) as connection:
        stock = load(connection)
    heads, lines = stock.trims.curves.head, stock.trims.curve_sets

    def trim(row: int) -> tuple:
        terms, last = np.trim_zeros(heads.coefficients[:, row], "b")[::-1].tolist(), float(heads.high[row])

        def head(flow: float) -> float:
            value = 0.0
            for term in terms:
                value = value * flow / last + term
            return value

        return float(stock.trims.diameter[row]), last, head

    return [
        (stock.model[model], int(stages), [trim(row) for row in range(first, last + 1)])
        for model, stages, first, last in zip(
            lines.model, stock.envelopes.max_stages, lines.smallest, lines.largest, strict=True
        )
    ]


def loop_trims(models: list, flow: float, head: float) -> dict[str, float]:
    """The trim of every model that has one: where each published trim meets the duty's parabola, and then between."""
    found = {}
    for name, most_stages, trims in models:
        stages = max(1, min(most_stages, math.ceil(head / trims[-1][2](min(flow, trims[-1][1])))))
        k, below = head / stages / flow**2, None
        for diameter, last, curve in trims:
            if curve(last) > k * last**2:
                below = None
                continue
            at = brentq(lambda q, curve=curve, k=k: curve(q) - k * q * q, 0, last)
            if at >= flow:
                if below:
                    found[name] = below[0] + (diameter - below[0]) * (flow - below[1]) / (at - below[1])
                break
            below = diameter, at
    return found


def row(work: str, ours: float, beside: float | None = None, note: str = "") -> None:
    yardstick = f"{beside:.3f} s | {ours / beside:.3g}" if beside else " | "
    print(f"| {work} | {ours:.3f} s | {yardstick} | {note} |", flush=True)


def warm(catalog: pumpsel.Catalog) -> None:
    models, ours, loops, apart, compared = plain_models(catalog.path), [], [], 0.0, 0
    for flow, head in DUTIES:
        duty = project(flow, head)
        trims = loop_trims(models, flow / 3600, head)
        for pump in pumpsel.select(duty, catalog, limit=300).candidates:
            if pump.model in trims:
                apart, compared = max(apart, abs(pump.diameter_m / trims[pump.model] - 1)), compared + 1
        ours.append(timed(lambda duty=duty: pumpsel.select(duty, catalog)))
        loops.append(timed(lambda flow=flow, head=head: loop_trims(models, flow / 3600, head), 3))
    row("warm select", statistics.mean(ours), statistics.mean(loops), f"{compared} trims agree within {apart:.1e}")
    for name, tables in VARIANTS.items():
        variant = pumpsel.Project.from_dict(tables)
        passed = pumpsel.select(variant, catalog).passed
        row(
            f"warm select with {name}",
            timed(lambda variant=variant: pumpsel.select(variant, catalog), 3),
            note=f"{passed} pass",
        )


def batch(catalog: pumpsel.Catalog, command: list, folder: Path) -> None:
    draw = random.Random(1)
    duties = [(round(10 ** draw.uniform(1, 3), 1), round(10 ** draw.uniform(1, 2), 1)) for _ in range(1000)]
    lines = [f"P-{number},{flow},{head},8" for number, (flow, head) in enumerate(duties)]
    (folder / "duties.csv").write_text("\n".join(["tag,flow [m3/h],head [m],npsha [m]", *lines]), encoding="utf-8")
    projects = [project(*duty) for duty in duties]
    selections = timed(lambda: [pumpsel.select(each, catalog).passed for each in projects], 1)
    command = [*command, "batch", folder / "duties.csv", "-o", folder / "best.csv", "--db", catalog.path]
    for work, options in (("batch of 1000", ()), ("batch of 1000, with select's limit", ("--limit", 10))):
        seconds, memory = process(*command, *options)
        row(work, seconds, selections, f"{memory:.0f} MiB")


def measure(curves: int, folder: Path) -> None:
    from synthetic import write_catalog

    table, path = folder / f"{curves}.csv", folder / f"{curves}.duckdb"
    write_catalog(table, curves)
    command = [Path(sys.executable).with_name("pumpsel")]
    print(f"\n{curves:,} curves\n\n| Work | pumpsel | Yardstick | Ratio | |\n|---|---|---|---|---|")
    read = min(process(sys.executable, "-c", f"import pandas; pandas.read_csv({str(table)!r})")[0] for _ in range(2))
    seconds, memory = process(*command, "import", table, "--db", path)
    row("import", seconds, read, f"{memory:.0f} MiB")
    cold(command, path, "cold select")
    warm(pumpsel.Catalog(path))
    code = f"import pumpsel as p; c = p.Catalog({str(path)!r})\n"
    code += f"for d in {list(VARIANTS.values())}: p.select(p.Project.from_dict(d), c)"
    seconds, memory = process(sys.executable, "-P", "-c", code)
    row("those four in a new process", seconds, note=f"{memory:.0f} MiB")
    if curves <= SIZES[1]:
        batch(pumpsel.Catalog(path), command, folder)


def cold(command: list, path: Path, work: str) -> None:
    ours, bare = [], []
    for flow, head in DUTIES * 3:
        ours.append(process(*command, "select", "--flow", f"{flow} m3/h", "--head", f"{head} m", "--db", path))
        bare.append(process(sys.executable, "-c", BARE_PROCESS)[0])
    seconds, memory = zip(*ours, strict=True)
    row(work, statistics.median(seconds), statistics.median(bare), f"{max(memory):.0f} MiB")


def main() -> None:
    from pumpsel.importers.starter import create

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory() as name:
        create(Path(name) / "starter.duckdb")
        cold([Path(sys.executable).with_name("pumpsel")], Path(name) / "starter.duckdb", "cold select, starter catalog")
        for curves in map(int, sys.argv[1:] or SIZES):
            measure(curves, Path(name))


if __name__ == "__main__":
    main()
