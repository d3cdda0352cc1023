"""The time to diagnose a logger's file of a year at one row a minute. Run: python benchmarks/logger.py [csv] [xlsx]"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pumpsel
from pumpsel.importers.starter import create

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "installed.toml"
MINUTES = 365 * 24 * 60
TARGET_SECONDS = 10.0


def year(catalog: pumpsel.Catalog) -> pd.DataFrame:
    """The example's pump, throttled to a daily cycle and stopped on one day in seven, with noise, spikes and a gap."""
    random, minute = np.random.default_rng(1), np.arange(MINUTES)
    curve = pumpsel.curve("150-315", catalog).to_frame()
    flow, running = 330 + 70 * np.sin(2 * np.pi * minute / 1440), minute // 1440 % 7 != 6
    head, power = (np.interp(flow, curve["flow [m3/h]"], curve[name]) for name in ("head [m]", "shaft_power [kW]"))
    columns = {
        "Flow [m3/h]": flow * running,
        "Suction pressure [bar]": 0.3 + 0 * flow,
        "Discharge pressure [bar]": 0.3 + 0.0979 * (head - 0.3 - 1.38 * (flow / 400) ** 2) * running,
        "Power [kW]": power / 0.94 * running,
    }
    frame = pd.DataFrame({name: values * random.normal(1, 0.01, MINUTES) for name, values in columns.items()}).round(3)
    frame.loc[random.choice(MINUTES, 200), "Flow [m3/h]"] = 9999
    frame.insert(0, "Time", pd.date_range("2025-01-01", periods=MINUTES, freq="min"))
    return frame.drop(range(100_000, 103_000))


def main(forms: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        create(db := Path(folder, "catalog.duckdb"))
        frame = year(pumpsel.Catalog(db))
        for form in forms:
            file = Path(folder, f"year.{form}")
            frame.to_csv(file, index=False) if form == "csv" else frame.to_excel(file, index=False)
            line = [Path(sys.executable).with_name("pumpsel"), "diagnose", EXAMPLE, "--db", db, "--format", "json"]
            line += ["--set", "installed.reading=", "--set", f"installed.log.file={file}"]
            start = time.perf_counter()
            log = json.loads(subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout)["log"]
            seconds = time.perf_counter() - start
            print(f"{form}: {log['rows']:,} rows in {seconds:.1f} s as a new process (target {TARGET_SECONDS:g} s)")
            print(f"  {log['spikes']} spikes, {log['gap_hours']:.0f} h of gaps, {log['stopped_hours']:.0f} h stopped")


if __name__ == "__main__":
    main(sys.argv[1:] or ["csv"])
