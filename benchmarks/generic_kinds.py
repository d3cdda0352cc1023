"""Each kind of the Generic series against real pumps of that kind. Run: python benchmarks/generic_kinds.py

A real pump's point is given to `select` as a duty, and the first Generic pump of its type is compared with it.
"""

import contextlib
import dataclasses
import json
import re
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pypdfium2
from generic import series_catalog
from real_sets import FOLDER

import pumpsel
from pumpsel.catalog.correlations import Values
from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.curves.trims import trims_of
from pumpsel.core.quantities import parse
from pumpsel.core.units import FOOT, GPM

_LISTED = {
    "submersible": {"altamira_kor4_p5": 60, "grundfos_sp5_p3": 60, "aquapak_max_p6": 60},
    "multistage": {"grundfos_cm_p4": 50, "grundfos_cr_book_p28": 50, "grundfos-mth2": 50},
    "in-line": {"grundfos_tp40_p4": 50, "wilo_ipl80_p2": 50},
    "sewage": {"nuosai_100nsqw": 50},
    "split case": {"goulds_3409": 60},
}
"""Type -> entries of `documents/list.json` -> their mains in Hz. An entry's most efficient point is taken."""
_COLLECTED = {"submersible": r"(?!25GS)\d+(GS|S|L)\d", "multistage": r"\d+(SV|HM| e-SVI)[-\d ](?!.* and )"}
"""Type -> the names of its models in the hasemar collection. The efficiency of the 25GS there is another pump's."""
_AMAREX_PAGES = range(15, 23)
"""The vortex and single-vane pumps. The two pages before them are grinders."""


@dataclasses.dataclass(frozen=True)
class RealPump:
    """A real pump at or near its best efficiency, in SI. NaN is not known."""

    type: str
    name: str
    hertz: int
    flow: float
    head: float
    efficiency: float = np.nan
    shut_off: float = np.nan
    tip_speed: float = np.nan
    input_power: float = np.nan


def listed(folder: Path) -> Iterator[RealPump]:
    entries = {entry["id"]: entry for entry in json.loads((folder / "documents/list.json").read_text("utf-8"))}
    for kind, mains in _LISTED.items():
        for name, hertz in mains.items():
            point = max(entries[name]["truth"], key=lambda each: float(each.get("efficiency", "0").strip(" %")))
            flow, head = parse(point["flow"], "flow", name), parse(point["head"], "length", name)
            efficiency = float(point.get("efficiency", "nan").strip(" %")) / 100
            tip = np.nan
            if "diameter" in point:
                tip = _tip_speed(parse(point["diameter"], "length", name), parse(point["speed"], "speed", name))
            yield RealPump(kind, point["model"], hertz, flow, head, efficiency, tip_speed=tip)
    rated = entries["grundfos_ups40_p3"]["truth"][0]
    (watts,) = _printed(folder / "documents/grundfos_ups40.pdf", r"Max\. power input: (\d+) W")
    duty = parse(rated["flow"], "flow", "UPS"), parse(rated["head"], "length", "UPS")
    yield RealPump("circulator", rated["model"], 50, *duty, input_power=watts)
    flow, head, percent = _printed(folder / "pdf/grundfos-s3-120.pdf", r"(\d+) l/s", r"= ([\d.]+) m\b", r"([\d.]+) %")
    yield RealPump("sewage", "S3.120.500", 50, flow / 1000, head, percent / 100)


def _tip_speed(diameter: Values, speed: Values) -> Values:
    """It compares impellers whose motors have different poles."""
    return np.pi * diameter * speed / 60


def _printed(file: Path, *patterns: str) -> list[float]:
    """The first figure that each pattern finds in a PDF's text."""
    text = " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(file)).split())
    return [float(re.findall(pattern, text)[0]) for pattern in patterns]


def collected(folder: Path) -> Iterator[RealPump]:
    address = (folder / "collections/hasemar-water/water.db").as_uri()
    with contextlib.closing(sqlite3.connect(f"{address}?mode=ro", uri=True)) as database:
        rows = database.execute("SELECT model, flowArray, headArray, effArray FROM pumps").fetchall()
    for name, *arrays in rows:
        flows, heads, efficiencies = (np.array(json.loads(each), dtype=float) for each in arrays)
        best = efficiencies.argmax()
        for kind, pattern in _COLLECTED.items():
            if re.match(pattern, name) and efficiencies[best] > 0:
                shut_off = heads[0] * FOOT if flows[0] == 0 else np.nan
                yield RealPump(kind, name, 60, flows[best] * GPM, heads[best] * FOOT, efficiencies[best], shut_off)


def digitized(folder: Path) -> Iterator[RealPump]:
    """The largest impeller on each page of a vector catalog of sewage pumps."""
    for page in _AMAREX_PAGES:
        trims = trims_of(fit(pumpsel.digitize(folder / "documents/ksb-amarex-n.pdf", pages=str(page)).records.points))
        row = trims.curve_sets.largest[:1]
        flow, curves = trims.bep[row], trims.curves.take(row)
        if len(row) and not np.isnan(flow[0]):
            tip = _tip_speed(trims.diameter[row], trims.curve_sets.speed[:1])
            figures = flow, curves.head(flow), curves.efficiency_at(flow), trims.max_head[row], tip
            yield RealPump("sewage", f"Amarex N, page {page}", 50, *(float(each[0]) for each in figures))


def errors(real: RealPump, catalog: pumpsel.Catalog) -> dict[str, float]:
    """Modelled less real, in points or in percent. Empty where no Generic pump of the type meets the duty."""
    duty = {"flow": f"{real.flow} m3/s", "head": f"{real.head} m"}
    project = pumpsel.Project.from_dict({"duty": duty, "site": {"frequency": f"{real.hertz} Hz"}})
    for pump in pumpsel.select(project, catalog, limit=1, type=real.type).candidates:
        shut_off = pumpsel.curve(pump, flows=[0]).points[0].head_m
        return {
            "Efficiency, points": 100 * (pump.efficiency - real.efficiency),
            "Shut-off head, %": 100 * (shut_off / real.shut_off - 1),
            "Tip speed, %": 100 * (_tip_speed(pump.diameter_m, pump.speed_rpm) / real.tip_speed - 1),
            "Input power, %": 100 * (pump.input_power_w / real.input_power - 1),
        }
    return {}


def main() -> None:
    found: dict[tuple[str, str], list[float]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        catalog = series_catalog(Path(scratch))
        for real in (*listed(FOLDER), *collected(FOLDER), *digitized(FOLDER)):
            known = {name: error for name, error in errors(real, catalog).items() if not np.isnan(error)}
            point = f"{real.flow * 3600:7.1f} m3/h {real.head:6.1f} m {real.efficiency:6.1%}"
            print(f"{real.type:12}{real.name:28}{point}", *[f"{e:+6.1f}" for e in known.values()] or ["no pump"])
            for name, error in known.items():
                found.setdefault((real.type, name), []).append(error)
    print("\n| Type | Modelled less real | Pumps | Mean | Median absolute | Lowest | Highest |\n" + "|---" * 7 + "|")
    for (kind, name), each in sorted(found.items()):
        figures = f"{np.mean(each):+.1f} | {np.median(np.abs(each)):.1f} | {min(each):+.1f} | {max(each):+.1f}"
        print(f"| {kind} | {name} | {len(each)} | {figures} |")


if __name__ == "__main__":
    main()
