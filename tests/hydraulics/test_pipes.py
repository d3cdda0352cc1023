import math

import pytest

from pumpsel.core.errors import InputError
from pumpsel.hydraulics.pipes.fittings import FITTINGS
from pumpsel.hydraulics.studies import SizeOption
from pumpsel.hydraulics.summary import system
from pumpsel.pipeline.size_options import listed_options, standard_options

G = 9.80665


@pytest.mark.parametrize(
    ("pipe", "bore_mm"),
    [
        ({"size": "6 in", "schedule": 40}, 154.05),
        ({"size": '6"', "schedule": "Sch 80"}, 146.33),
        ({"size": "NPS 6", "schedule": "10s"}, 161.47),
        ({"size": "DN 150", "schedule": "std"}, 154.05),
        ({"size": "150 mm", "schedule": "40"}, 154.05),
        ({"size": "168.3 mm", "schedule": "40"}, 154.05),
        ({"size": "1-1/2 in", "schedule": "40"}, 40.89),
        ({"size": "DN65", "schedule": "40"}, 62.71),
        ({"size": "110 mm", "sdr": 11}, 90.0),
        ({"size": "DN110", "sdr": "SDR 11"}, 90.0),
        ({"size": "Ø 315", "sdr": "13,6"}, 268.68),
        ({"size": "12 in", "sdr": 17}, 285.75),
        # Inside diameters as the charts of ASTM B88 copper and ASTM F876 PEX print them, in inches.
        ({"size": "3/4 in", "schedule": "K"}, 0.745 * 25.4),
        ({"size": "3/4 in", "schedule": "Type L"}, 0.785 * 25.4),
        ({"size": "7/8 in OD", "schedule": "L"}, 0.785 * 25.4),
        ({"size": "DN20", "schedule": "m"}, 0.811 * 25.4),
        ({"size": "1/2 in", "schedule": "L"}, 0.545 * 25.4),
        ({"size": "2 in", "schedule": "M"}, 2.009 * 25.4),
        ({"size": "4 in", "schedule": "L"}, 3.905 * 25.4),
        ({"size": "6 in", "schedule": "M"}, 5.881 * 25.4),
        ({"size": "3/8 in", "sdr": 9, "material": "PEX-a"}, 0.360 * 25.4),
        ({"size": "1/2 in", "sdr": 9, "material": "pex"}, 0.485 * 25.4),
        ({"size": "3/4 in", "sdr": 9, "material": "pex"}, 0.681 * 25.4),
        ({"size": "1 in CTS", "sdr": 9, "material": "hdpe"}, 0.875 * 25.4),
        ({"size": "1 in IPS", "sdr": 9, "material": "pex"}, 1.315 * 7 / 9 * 25.4),
        ({"size": "20 mm", "sdr": 10, "material": "pex"}, 16.0),
    ],
)
def test_bores_of_standard_sizes(line, pipe, bore_mm):
    assert line(pipe).discharge.pipes[0].diameter * 1000 == pytest.approx(bore_mm, abs=0.06)


@pytest.mark.parametrize(
    ("pipe", "says"),
    [
        ({"length": "5 m", "roughness": "1 mm"}, "no bore"),
        ({"size": "6 in"}, "schedule"),
        ({"size": "1 in", "material": "copper"}, '"K", "L" or "M"'),
        ({"size": "1 in", "material": "pex"}, "sdr, which is 9"),
        ({"size": "1 in CTS", "schedule": 40}, "no copper tube sizes"),
        ({"size": "1/4 in", "schedule": "M"}, "0.375 in CTS"),
        ({"size": "DN150", "sdr": 11}, "140 mm and 160 mm"),
        ({"size": "22 in", "schedule": 40}, "20 in and 24 in"),
        ({"size": "6 in", "schedule": 40, "diameter": "150 mm"}, "both"),
        ({"diameter": "1 m", "length": "5 m"}, "needs one of roughness"),
        ({"diameter": "1 m", "length": "5 m", "material": "stel"}, 'Did you mean "steel"'),
        ({"diameter": "1 m", "roughness": "1 mm", "hazen_williams": 100}, "both"),
    ],
)
def test_a_pipe_is_never_completed_by_a_guess(line, pipe, says):
    with pytest.raises(InputError, match=rf"discharge\.pipe\.1\..*{says}"):
        line(pipe)


def test_a_material_gives_the_roughness_unless_one_is_typed(line):
    pipes = line(
        {"diameter": "1 m", "material": "Steel"},
        {"diameter": "1 m", "material": "cast_iron"},
        {"diameter": "1 m", "material": "rubber lined", "roughness": "1 mm"},
    ).discharge.pipes
    assert [pipe.roughness[1] for pipe in pipes] == [0.045e-3, 0.26e-3, 1e-3]


def test_laminar_flow_follows_hagen_poiseuille(line):
    project = line({"diameter": "100 mm", "length": "100 m", "material": "steel"}, liquid={"viscosity": "500 cSt"})
    assert system(project).duty.head_m == pytest.approx(128 * 500e-6 * 100 * (100 / 3600) / (math.pi * G * 0.1**4))


def test_hazen_williams_agrees_with_its_us_form(line):
    project = line({"diameter": "8 in", "length": "1,000 ft", "hazen_williams": 120}, flow="2 cfs")
    feet = 4.727 * 1000 * 2**1.852 / (120**1.852 * (8 / 12) ** 4.871)
    assert system(project).duty.head_m == pytest.approx(feet * 0.3048, rel=1e-3)


def test_hazen_williams_is_for_cool_water(line):
    pipe = {"diameter": "8 in", "length": "10 m", "hazen_williams": 120}
    assert "Hazen-Williams" in system(line(pipe, liquid={"temperature": "80 degC"})).warnings[0]
    with pytest.raises(InputError, match="holds for water"):
        line(pipe, liquid={"viscosity": "50 cSt"})


# Crane's multiples of fT, which is 0.015 for 6 in pipe, and its plain coefficients.
@pytest.mark.parametrize(
    ("name", "k"),
    [
        ("elbow_90", 30 * 0.015),
        ("elbow_45", 16 * 0.015),
        ("tee_branch", 60 * 0.015),
        ("gate_valve", 8 * 0.015),
        ("globe_valve", 340 * 0.015),
        ("check_valve", 100 * 0.015),
        ("butterfly_valve", 45 * 0.015),
        ("foot_valve", 420 * 0.015),
        ("entrance", 0.5),
        ("entrance_projecting", 0.78),
        ("entrance_bellmouth", 0.04),
        ("exit", 1.0),
    ],
)
def test_fittings_are_near_cranes_coefficients(line, name, k):
    pipe = system(line({"size": "6 in", "schedule": 40, "k": 1, "fittings": {name: 2}})).pipes[0]
    assert (pipe.k - 1) / 2 == pytest.approx(k, rel=0.08)


@pytest.mark.parametrize("name", FITTINGS)
def test_every_fitting_loses_head(line, name):
    assert system(line({"diameter": "0.3 m"}, {"diameter": "0.2 m", "fittings": {name: 1}})).duty.head_m > 0


def test_fittings_lose_more_in_laminar_flow(line):
    pipe = system(line({"diameter": "6 in", "fittings": {"elbow_90": 1}}, liquid={"viscosity": "2000 cSt"})).pipes[0]
    assert pipe.k == pytest.approx(800 / 116.04 + 0.14 * (1 + 4 / 6**0.3), rel=1e-3)


def test_a_sudden_expansion_follows_borda_carnot(line):
    project = line({"diameter": "100 mm"}, {"diameter": "150 mm", "fittings": {"sudden_expansion": 1}})
    assert system(project).duty.head_m == pytest.approx((3.53678 - 1.57190) ** 2 / (2 * G), rel=1e-4)


def test_a_reducer_from_the_pipe_before_or_from_a_given_bore(line):
    listed = line({"diameter": "200 mm"}, {"diameter": "100 mm", "fittings": {"reducer": 1}})
    given = line({"diameter": "100 mm", "from_diameter": "200 mm"})
    crane = 0.8 * math.sin(math.radians(15)) * (1 - 0.25)
    assert [listed.discharge.pipes[1].k, given.discharge.pipes[0].k] == pytest.approx([crane, crane])


@pytest.mark.parametrize("rate", [{"water_group": "ii"}, {"water_group": 2}, {"roughness_growth": "0.07 mm"}])
def test_ageing_gives_a_range_from_new_to_old(line, rate):
    pipe = {"diameter": "200 mm", "length": "500 m"}
    aged = line(pipe | {"roughness": "0.25 mm", "age": "20 years"} | rate)
    assert aged.discharge.pipes[0].roughness == pytest.approx((0.25e-3, 1.65e-3))
    new, old = (system(line(pipe | {"roughness": each})).duty.head_m for each in ("0.25 mm", "1.65 mm"))
    assert (system(aged).duty.min_head_m, system(aged).duty.head_m) == pytest.approx((new, old))


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"material": "steel", "age": 20}, "water_group"),
        ({"material": "steel", "age": 20, "water_group": "V"}, "roughness_growth"),
        ({"material": "steel", "water_group": "I"}, r"age: this is missing"),
        ({"hazen_williams": 130, "age": 20, "water_group": "I"}, "adds to a roughness"),
    ],
)
def test_ageing_needs_its_years_its_rate_and_a_roughness(line, keys, says):
    with pytest.raises(InputError, match=says):
        line({"diameter": "200 mm", "length": "5 m"} | keys)


def test_the_study_of_sizes_stays_in_copper_tube_sizes(line):
    project = line({"size": "3/4 in", "sdr": 9, "material": "pex", "length": "30 m"}, flow="8 gpm")
    pipe = project.discharge.pipes[0]
    bores = {option.label: option.bore for option in standard_options(project, pipe, [])}
    (listed,) = listed_options(pipe, (SizeOption(size="1 in"),))
    assert (bores["1 in CTS"], listed.bore) == pytest.approx((0.875 * 0.0254,) * 2)


@pytest.mark.parametrize(
    ("pipe", "warns"),
    [
        ({"size": "3/4 in", "sdr": 9}, True),
        ({"size": "1 in", "schedule": 40, "material": "copper"}, True),
        ({"size": "3/4 in IPS", "sdr": 9}, False),
        ({"size": "3/4 in", "sdr": 9, "material": "pex"}, False),
        ({"size": "6 in", "sdr": 11}, False),
        ({"size": "1 in", "schedule": 40}, False),
    ],
)
def test_an_assumed_iron_pipe_size_is_said(line, pipe, warns):
    assert any("(IPS)" in warning for warning in system(line(pipe)).warnings) == warns
