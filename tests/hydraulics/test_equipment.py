"""Equipment, control valves, closed loops, heat loads and margins. Expected values are worked by hand."""

import pytest
from fluids.fittings import Cv_to_K, Kv_to_K

from pumpsel import InputError, Project, system
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.hydraulics.system.grade_line import running_peak

METRE = 998.2 * 9.80665
"""Pa in a metre of water at 20 °C."""


def project(flow="100 m3/h", **keys):
    return Project.from_dict({}, {"duty.flow": flow} | {key.replace("__", "."): each for key, each in keys.items()})


def head(**keys):
    return system(project(**keys)).duty.head_m


@pytest.mark.parametrize(
    ("item", "loss"),
    [
        ({"loss": "4 m"}, 4),
        ({"loss": "0.5 bar", "at_flow": "50 m3/h"}, 4 * 0.5e5 / METRE),
        ({"loss": "1 m", "at_flow": "49.91 t/h"}, 4),
        ({"kv": 200}, 0.25e5 * 0.9982 / METRE),
        ({"cv": 440.3}, 0.9982 * 6894.76 / METRE),  # 100 m³/h is 440.3 gpm, which loses SG × 1 psi
    ],
)
def test_the_loss_of_equipment(item, loss):
    assert head(discharge__equipment=[item]) == pytest.approx(loss, rel=2e-3)


@pytest.mark.parametrize(("name", "to_k"), [("kv", Kv_to_K), ("cv", Cv_to_K)])
def test_a_flow_coefficient_loses_what_the_k_of_fluids_does(name, to_k):
    as_pipe = head(discharge__pipe=[{"diameter": "100 mm", "k": to_k(150, 0.1)}])
    assert head(discharge__equipment=[{name: 150}]) == pytest.approx(as_pipe, rel=2e-3)


def test_equipment_of_each_pump_carries_that_pumps_flow():
    (curve,) = system_curves(project(pumps__parallel=2, discharge__equipment=[{"loss": "3 m", "per_pump": True}]))
    assert [float(curve.head(100 / 3600, running)) for running in (2, 1)] == pytest.approx([3, 12])


def test_a_strainer_takes_from_npsha_and_adds_to_the_head():
    report = system(project(suction__level="2 m", suction__equipment=[{"loss": "1.5 m"}], discharge__level="12 m"))
    assert (report.duty.head_m, report.npsh.loss_m) == pytest.approx((11.5, 1.5))
    assert report.duty.npsha_m == pytest.approx((101325 - 2339) / METRE + 0.5, abs=0.002)


def test_equipment_counts_before_a_crest_and_against_a_rating():
    pipe = {"diameter": "200 mm", "length": "100 m", "friction_factor": 0, "rating": "10 bar"}
    line = {"discharge__level": "10 m", "discharge__pipe": [pipe], "discharge__equipment": [{"loss": "5 m"}]}
    assert head(**line, discharge__high_point=[{"distance": "50 m", "level": "20 m"}]) == pytest.approx(25)
    plain = project(**line)
    peak = running_peak(plain, system_curves(plain)[0], 100 / 3600, 100 / 3600)
    assert peak.pressure == pytest.approx(15 * METRE, rel=1e-3)


def test_a_control_valve_as_a_share_of_the_other_losses():
    report = system(
        project(discharge__level="10 m", discharge__equipment=[{"loss": "8 m"}], control_valve__share="50 %")
    )
    assert (report.duty.head_m, report.control_valve.loss_m) == pytest.approx((22, 4))
    typed = system(project(duty__head="22 m", duty__static_head="10 m", control_valve__share="50 %"))
    assert (typed.duty.head_m, typed.control_valve.loss_m) == pytest.approx((22, 4))
    assert typed.control_valve.choked is None  # nothing says what the pressure before it is


@pytest.mark.parametrize(("factor", "kv", "choked"), [(0.9, 165.0, False), (0.6, 238.1, True)])
def test_the_control_valves_of_the_examples_in_fluids(factor, kv, choked):
    liquid = {"density": "965.4 kg/m3", "vapor_pressure": "70.1 kPa"}
    valve = {"loss": "460 kPa", "recovery_factor": factor}
    report = system(project("360 m3/h", liquid=liquid, discharge__pressure="220 kPa abs", control_valve=valve))
    assert (report.control_valve.kv, report.control_valve.cv) == pytest.approx((kv, 1.156 * kv), rel=1e-3)
    assert report.control_valve.choked is any("chokes" in warning for warning in report.warnings) is choked


def test_a_closed_loop_has_no_static_head_and_its_fill_gives_npsha():
    report = system(project(loop__pressure="2 bar", discharge__equipment=[{"loss": "9 m"}]))
    assert (report.duty.head_m, report.duty.static_head_m, report.warnings) == (pytest.approx(9), 0, ())
    assert report.duty.npsha_m == pytest.approx((301325 - 2339) / METRE, rel=1e-3)
    unfilled = system(project(loop={}, duty__head="9 m"))
    assert unfilled.duty.npsha_m is None and "loop.pressure" in unfilled.warnings[0]


@pytest.mark.parametrize(
    ("heat", "difference", "liquid", "flow"),
    [
        ("100 kW", "20 K", {"temperature": "60 degC"}, 100 / (983.2 * 4.185 * 20)),
        ("100 TR", "10 degF", {"temperature": "44 degF"}, 239 * 6.30902e-5),  # about 2.4 gpm a ton
        ("90 kW", "10 degC", {"density": "900 kg/m3", "heat_capacity": "2 kJ/kg/K"}, 0.005),
        ("100 kW", "5 K", {"name": "ethylene glycol 30 %"}, 100 / (1038 * 3.72 * 5)),  # Melinder, at 20 °C
    ],
)
def test_the_flow_of_a_heat_load(heat, difference, liquid, flow):
    duty = {"heat": heat, "temperature_difference": difference, "head": "5 m"}
    assert Project.from_dict({"duty": duty, "liquid": liquid}).duty.flow == pytest.approx(flow, rel=4e-3)


def test_units_of_the_process_trade():
    typed = project("22,046 lb/h", duty__head="5 m", liquid__density="800 kg/m3", liquid__viscosity="100 SSU")
    assert typed.duty.flow * 3600 == pytest.approx(12.5, rel=1e-4)
    assert typed.liquid.viscosity == pytest.approx(20.5e-6, rel=5e-3)  # ASTM D2161
    for vacuum in ("10 inHg vacuum", "10 in Hg vac", "-10 inHg (vacuum)", "10 inHgV"):
        assert project(duty__head="9 m", suction__pressure=vacuum).suction.pressure[0] == pytest.approx(-33864, abs=1)
    assert "above the atmosphere" in project(duty__head="9 m", suction__pressure="10 inHg").notes[0]


def test_the_rated_head_is_the_systems_at_the_rated_flow_with_its_margin():
    duty = system(
        project(duty__head="40 m", duty__static_head="30 m", duty__flow_margin=10, duty__head_margin="5 %")
    ).duty
    assert (duty.head_m, duty.rated_flow_m3_s * 3600, duty.rated_head_m) == pytest.approx((40, 110, 42.1 * 1.05))


HEAT = {"flow": "", "duty__heat": "9 kW", "duty__temperature_difference": "5 K"}


@pytest.mark.parametrize(
    ("keys", "place", "says"),
    [
        ({"discharge__equipment": [{"name": "Coil"}]}, "discharge.equipment.1.loss", "kv or cv"),
        ({"discharge__equipment": [{"kv": 9, "loss": "1 m"}]}, "discharge.equipment.1.kv", "Keep one"),
        ({"loop__pressure": "1 bar", "discharge__level": "3 m"}, "discharge.level", "closed loop"),
        ({"loop__pressure": "0.5 bar", "liquid__temperature": "120 degC"}, "loop.pressure", "boil"),
        ({"control_valve__loss": "11 m"}, "control_valve.loss", "Raise duty.head"),
        ({"control_valve__share": "30 %", "duty__static_head": "10 m"}, "control_valve.share", "no other losses"),
        ({"liquid__viscosity": "20 SSU"}, "liquid.viscosity", "Saybolt"),
        ({"flow": "", "duty__heat": "9 kW"}, "duty.temperature_difference", "missing"),
        (HEAT | {"liquid__density": "850 kg/m3"}, "liquid.heat_capacity", "missing"),
        (HEAT | {"flow": "1 L/s"}, "duty.flow", "Keep one"),
    ],
)
def test_bad_input_names_its_key(keys, place, says):
    with pytest.raises(InputError, match=says) as error:
        project(duty__head="10 m", **keys)
    assert error.value.place == place
