import shutil
from pathlib import Path

import pytest
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

import pumpsel
from pumpsel import InputError, Project

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
TWO_TANKS = (EXAMPLES / "two-tanks.inp").read_text(encoding="utf-8")
IN_GPM = (
    "[JUNCTIONS]\nOUT 0\n[RESERVOIRS]\nS 0\nT 80\n[PIPES]\nL OUT T 1500 8 120\n[PUMPS]\nP1 S OUT POWER 5 SPEED 0.7\n"
    "[STATUS]\nP1 Closed\n[OPTIONS]\nUnits GPM\n"
)


def epanet_flow(file, quantity=EN.FLOW):
    toolkit = ENepanet()
    toolkit.ENopen(str(file), str(file.with_suffix(".rpt")), "")
    toolkit.ENopenH()
    toolkit.ENinitH(0)
    toolkit.ENrunH()
    flow = toolkit.ENgetlinkvalue(toolkit.ENgetlinkindex("P1"), quantity)
    toolkit.ENcloseH()
    toolkit.ENclose()
    return flow


@pytest.fixture
def folder(tmp_path):
    for name in ("two-tanks.toml", "two-tanks.inp"):
        shutil.copy(EXAMPLES / name, tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("text", "unit", "model", "keys"),
    [
        (TWO_TANKS, 1 / 3600, "MAIN", {}),
        (TWO_TANKS, 1 / 3600, "MAIN", {"pumps.vfd": True, "duty.flow": "150 m3/h"}),
        (TWO_TANKS, 1 / 3600, "PARABOLA", {"pumps.parallel": 2}),
        (TWO_TANKS, 1 / 3600, "MAIN", {"pumps.series": 2}),
        (TWO_TANKS, 1 / 3600, "DROOP", {"duty.flow": "100 m3/h"}),
        (IN_GPM, 6.30902e-5, "MAIN", {}),
    ],
    ids=["one", "drive", "parallel", "series", "hump", "gpm"],
)
def test_epanet_gives_our_operating_point_on_the_copy(folder, analytic, text, unit, model, keys):
    (folder / "two-tanks.inp").write_text(text, encoding="utf-8")
    project = Project.load(folder / "two-tanks.toml", keys)
    pump = pumpsel.check(model, project, analytic).pump
    written = pumpsel.write_network(project, pump, folder / "copy.inp")
    assert epanet_flow(folder / "copy.inp") * unit == pytest.approx(pump.flow_m3_s, rel=0.005)
    assert written.epanet_flow_m3_s == pytest.approx(pump.flow_m3_s, rel=0.005)


@pytest.mark.parametrize("keys", [{}, {"pumps.vfd": True, "duty.flow": "150 m3/h"}, {"pumps.series": 2}], ids=str)
def test_epanet_draws_from_the_mains_what_we_do(folder, analytic, keys):
    project = Project.load(folder / "two-tanks.toml", keys)
    pump = pumpsel.check("MAIN", project, analytic).pump
    pumpsel.write_network(project, pump, folder / "copy.inp")
    each = 1000 * epanet_flow(folder / "copy.inp", EN.ENERGY) / pump.series
    assert each == pytest.approx(pump.input_power_w, rel=0.01) and each > 1.04 * pump.shaft_power_w


def test_the_rest_of_the_model_is_kept_and_a_copy_can_be_copied(folder, analytic):
    keys = {}
    for name in ("first.inp", "second.inp"):
        project = Project.load(folder / "two-tanks.toml", keys)
        pumpsel.write_network(project, pumpsel.check("MAIN", project, analytic).pump, folder / name)
        keys = {"network.file": name}
    lines = (folder / "second.inp").read_text(encoding="utf-8").splitlines()
    assert [line for line in TWO_TANKS.splitlines() if line not in lines] == ["P1    SUMP  OUT   HEAD C1"]
    assert [line for line in lines if line.startswith("PUMP")] == ["PUMP  P1  EFFIC  pumpsel-E2"]


def test_a_control_that_stops_the_pump_is_reported(folder, analytic):
    text = TWO_TANKS.replace("[END]", "[CONTROLS]\nLINK P1 CLOSED AT TIME 0")
    (folder / "two-tanks.inp").write_text(text, encoding="utf-8")
    project = Project.load(folder / "two-tanks.toml")
    written = pumpsel.write_network(project, pumpsel.check("MAIN", project, analytic).pump, folder / "copy.inp")
    assert written.warnings[-1].startswith("EPANET gives 0 m³/h")


@pytest.mark.parametrize("name", ["two-tanks.inp", "two-tanks.toml"])
def test_an_input_is_never_overwritten(folder, analytic, name):
    project = Project.load(folder / "two-tanks.toml")
    with pytest.raises(InputError, match="will not overwrite"):
        pumpsel.write_network(project, pumpsel.check("MAIN", project, analytic).pump, folder / name)
    assert (folder / name).read_bytes() == (EXAMPLES / name).read_bytes()
