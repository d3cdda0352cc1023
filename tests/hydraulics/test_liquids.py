import subprocess
import sys
from pathlib import Path

import pytest

from pumpsel import InputError, Project, system
from pumpsel.hydraulics.liquids.named import LIQUIDS
from pumpsel.hydraulics.pipes.fittings import FITTINGS
from pumpsel.hydraulics.pipes.materials import MATERIALS


def project(**liquid):
    return Project.from_dict({"duty": {"flow": "10 L/s", "head": "20 m"}, "liquid": liquid})


# Handbook values: density in kg/m³, dynamic viscosity in cP, vapour pressure in kPa.
@pytest.mark.parametrize(
    ("name", "celsius", "density", "centipoise", "kilopascals"),
    [
        ("water", 70, 977.8, 0.404, 31.2),
        ("Seawater", 20, 1024.8, 1.08, 2.29),
        ("ethanol", 25, 785.1, 1.08, 7.87),
        ("Toluene", 25, 862.2, 0.555, 3.79),
        ("acetone", 25, 784.5, 0.306, 30.8),
        ("n-Hexane", 25, 654.8, 0.297, 20.2),
        ("30 % ethylene glycol in water", 20, 1038.0, 2.19, None),
        ("NaCl brine 20%", 20, 1147.8, 1.557, None),
        ("ethanol 40 %", 20, 935.2, 2.85, None),
    ],
)
def test_named_liquids(name, celsius, density, centipoise, kilopascals):
    liquid = project(name=name, temperature=f"{celsius} degC").liquid
    assert liquid.density == pytest.approx(density, rel=2e-3)
    assert liquid.viscosity * liquid.density * 1000 == pytest.approx(centipoise, rel=0.03)
    if kilopascals:
        assert liquid.vapor_pressure / 1000 == pytest.approx(kilopascals, rel=0.01)


@pytest.mark.parametrize("name", LIQUIDS)
def test_every_listed_liquid_has_its_properties(name):
    share = {"concentration": "10 %"} if LIQUIDS[name].max_concentration else {}
    liquid = project(name=name, **share).liquid
    assert 450 < liquid.density < 1150 and 1e-7 < liquid.viscosity < 3e-6 and liquid.vapor_pressure > 0


def test_a_mixtures_vapour_pressure_is_a_bound_and_says_so():
    cold = project(name="propylene glycol", concentration=0.4, temperature="-10 degC")
    assert cold.liquid.vapor_pressure == pytest.approx(611.2, abs=0.1)
    assert "upper bound" in system(cold).warnings[0]


def test_a_share_by_volume_is_not_one_by_mass():
    by_mass, by_volume = (project(name=name).liquid.density for name in ("MEG 50 wt%", "MEG 50 vol%"))
    assert (by_mass, by_volume) == pytest.approx((1064.9, 1073.3), abs=2)


@pytest.mark.parametrize(
    ("liquid", "says"),
    [
        ({"name": "ethylene glycol"}, r"liquid\.concentration.*needs"),
        ({"name": "ethylene glycol 80 %"}, "0 to 60 %"),
        ({"name": "ethylene glycol 20 %", "temperature": "-20 degC"}, r"liquid\.temperature.*from -[78]"),
        ({"name": "ethylene glycol 20 %", "concentration": 0.3}, "Keep one"),
        ({"name": "benzene", "temperature": "0 degC"}, r"liquid\.temperature"),
        ({"name": "propane", "temperature": "120 degC"}, r"liquid\.temperature"),
        ({"name": "ammonia solution"}, "only pure"),
        ({"name": "toluene 50 %"}, "only pure"),
        ({"name": "diesel"}, "not a known liquid"),
        ({"concentration": 0.3}, "known mixture"),
    ],
)
def test_what_the_library_does_not_cover_is_refused(liquid, says):
    with pytest.raises(InputError, match=says):
        project(**liquid)


def test_typed_properties_take_over():
    liquid = project(name="toluene", specific_gravity=0.9, viscosity="9 cP").liquid
    assert (liquid.density, liquid.viscosity) == pytest.approx((900, 1e-5))
    assert liquid.vapor_pressure == pytest.approx(2920, rel=0.01)


def test_a_liquefied_gas_boils_in_an_open_tank(example):
    with pytest.raises(InputError, match="boil"):
        example("rising-main", {"liquid.name": "propane"})


def test_without_the_library_a_name_is_a_label_or_a_message(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    typed = project(name="toluene", specific_gravity=0.87, viscosity="0.6 cP", vapor_pressure="3 kPa")
    assert (typed.liquid.density, typed.notes) == (870, ())
    with pytest.raises(InputError, match=r"needs the liquids extra, .* pip install .*\[liquids\]"):
        project(name="toluene")


def test_water_loads_no_heavy_library():
    code = (
        "import sys, pumpsel; p = pumpsel.Project.from_dict({'duty': {'flow': '1 L/s', 'head': '9 m'}});"
        "pumpsel.system(p); print(*sorted({'CoolProp', 'wntr', 'pandas', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_the_docs_list_every_liquid_material_and_fitting():
    docs = Path(__file__).resolve().parents[2] / "docs" / "reference"
    pages = "".join((docs / name).read_text(encoding="utf-8") for name in ("liquids.md", "project-file.md"))
    assert [name for name in (*LIQUIDS, *MATERIALS, *FITTINGS) if f"`{name}`" not in pages] == []
