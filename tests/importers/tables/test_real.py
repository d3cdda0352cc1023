"""Other people's files, read in place."""

import io
import json
import tarfile

import numpy as np
import pytest

METRIC = {"model": "P", "flow_unit": "m3/h", "head_unit": "m"}


@pytest.mark.parametrize(
    "name", ["pumpiran/32-200.xlsx", "pumpiran/50-160.xlsx", "faulty/pumpiran-40-200-shifted.xlsx"]
)
def test_contours_agree_with_the_makers_power_curves(read, real, name):
    pumps = read(real / name, speed="2900", power_unit="kW", **METRIC)
    misses = []
    for diameter in {key[4] for key in pumps.curves}:
        flow, efficiency = np.array(pumps.curve("P", "efficiency", diameter)).T
        head, power = (np.interp(flow, *np.array(pumps.curve("P", of, diameter)).T) for of in ("head", "power"))
        misses += list(efficiency - 100 * 998.2 * 9.80665 * flow / 3600 * head / (1000 * power))
    assert len(misses) > 30 and np.median(np.abs(misses)) < 1.5
    assert not pumps.report.refused and not pumps.warnings


def test_an_outline_is_no_curve(refusal, real):
    assert "no curves" in refusal(real / "faulty/pumpiran-40-250-outline-only.xlsx", **METRIC)


def test_a_multistage_trace_keeps_its_stage_counts(read, real):
    pumps = read(real / "schneider/ME-1.csv", power_unit="cv", names="{diameter}_{stages}_{curve}", **METRIC)
    assert {key[3:] for key in pumps.curves} == {(2, 107), (3, 107), (4, 107), (6, 104), (8, 99), (9, 107)}


def test_a_database_dump(read, real):
    pumps = read(real / "misc/kop-database-dump.json", flow_unit="m3/h", head_unit="m")
    assert [model.manufacturer for model in pumps.models.values()] == ["KOP", "KOP"]
    assert pumps.curve("KDIN32-13 2900rpm", diameter=139)[0] == (0, 26.9377)
    assert pumps.curve("KDIN32-13 2900rpm", "npshr")[0] == (5.3412, 2.1667)
    assert min(level for _, level in pumps.curve("KDIN32-13 2900rpm", "efficiency", 139)) == 51


def test_two_benches_are_two_pumps(read, real):
    pumps = read(real / "misc/bench-readings.xlsx", model="B")
    assert pumps.curve("B Sheet1")[0] == (0, pytest.approx(39.115, abs=0.001))
    assert "electrical-power" in pumps.warnings
    assert max(value for _, value in pumps.curve("B Sheet2", "efficiency")) == pytest.approx(40.25, abs=0.1)


def test_an_export_of_xylect_needs_no_setting(read, real):
    pumps, name = read(real / "exports/xylect.xls"), "N 3400 ** 3~ 12p"
    row = {of: pumps.curve(name, of, 540)[16] for of in ("head", "power", "input_power", "npshr")}
    assert row["head"] == pytest.approx((361.535 * 3.6, 9.6495), rel=1e-4)
    assert [row[of][1] for of in ("power", "input_power")] == pytest.approx([54.857 * 0.7457, 59.996 * 0.7457], 1e-4)
    assert row["npshr"][1] == pytest.approx(2.3998, rel=1e-4) and not pumps.report.findings


def test_an_export_of_grundfos_product_center_needs_only_a_name(read, real):
    pumps = read(real / "exports/grundfos-product-center.xlsx", model="P")
    assert len({key[2] for key in pumps.curves}) == 10 and not pumps.report.refused
    assert pumps.curves["P", "head", 2907, None, None][3] == (6.55875, 4.779)
    assert pumps.curves["P", "input_power", 4830, None, None][1] == (3.6325, 0.309)  # its header says W
    assert {key[1] for key in pumps.curves} == {"head", "input_power", "overall_efficiency"}


def test_a_database_with_lists_as_text(read, real):
    pumps = read(real / "collections/hasemar-water/water.db", flow_unit="gpm", head_unit="ft")
    assert len(pumps.models) == 50 and not pumps.report.refused
    assert pumps.curve("25GS50")[1] == pytest.approx((10 * 0.227125, 760 * 0.3048), rel=1e-5)
    assert [key[1] for key in pumps.curves if key[0] == "18GS20"] == ["head"]  # its efficiencies are all zero


def test_a_project_in_its_archive(read, real):
    project, packed = (real / "ksb-charts/65-315/head-260.json").read_bytes(), io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        member = tarfile.TarInfo("project/wpd.json")
        member.size = len(project)
        archive.addfile(member, io.BytesIO(project))
    first = json.loads(project)["datasetColl"][0]["data"][0]["value"]
    assert read(packed.getvalue(), "head-260.tar", **METRIC).curve("P", diameter=260)[0] == pytest.approx(first, 1e-5)
