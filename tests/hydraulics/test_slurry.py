import math

import numpy as np
import pytest

from pumpsel import InputError, system
from pumpsel.hydraulics.installation import Liquid, Solids
from pumpsel.hydraulics.liquids import slurry
from pumpsel.hydraulics.system.curves import system_curves

PIPE = {"diameter": "0.2 m", "length": "100 m", "friction_factor": 0.015}
AREA = math.pi / 4 * 0.2**2


def sand(size="2 mm", fraction=0.1, density="2650 kg/m3"):
    return {"specific_gravity": 1, "solids": {"size": size, "density": density, "volume_fraction": fraction}}


def test_durands_worked_case():
    assert 0.03440 * slurry.durand(np.array(3.0), 0.2, 0.10, 2.65, 1.5) == pytest.approx(0.07959, rel=0.002)


def test_the_system_curve_is_in_metres_of_the_mixture(line):
    project = line(PIPE, flow=f"{3 * AREA} m3/s", liquid=sand())
    assert project.liquid.density == pytest.approx(1165)
    # A 2 mm sphere of sand falls at Re 570, where the standard drag curve has 0.53.
    clear = 0.015 * 500 * 9 / (2 * 9.80665)
    expected = clear * (1 + 106 * 0.165 * (9.80665 * 0.2 / (9 * math.sqrt(0.53))) ** 1.5) / 1.165
    assert system(project).duty.head_m == pytest.approx(expected, rel=0.02)


def test_fine_solids_flow_like_a_heavy_liquid(line):
    project = line(PIPE, flow=f"{3 * AREA} m3/s", liquid=sand("0.03 mm"))
    assert system(project).duty.head_m == pytest.approx(3.4415, rel=1e-4)
    assert slurry.viscosity(project.liquid) / project.liquid.viscosity == pytest.approx(1.25 / 1.165)


def test_deposition_velocity_of_a_handbook_example():
    """Abulnaga's Slurry Systems Handbook, example 4-2: F_L 0.964 and 4.65 m/s."""
    liquid = Liquid("", 293, 1445.5, 1e-6, 2339, solids=Solids(0.3e-3, 2650, 0.27))
    assert slurry.deposition_velocity(liquid, 28.25 * 0.0254) == pytest.approx(4.6476, rel=1e-3)


@pytest.mark.parametrize(("velocity", "says"), [(2.0, "below the deposition"), (2.6, "within 10 %"), (3.0, None)])
def test_a_warning_below_and_near_the_deposition_velocity(line, velocity, says):
    application, estimate, *rest = system(line(PIPE, flow=f"{velocity * AREA} m3/s", liquid=sand())).warnings
    assert '"slurry" sets' in application and "estimates" in estimate
    assert [says in warning for warning in rest] == ([True] if says else [])


@pytest.mark.parametrize(("velocity", "settles"), [(2.0, True), (2.8, False)])
def test_solids_settle_at_a_light_load_of_the_profile(line, velocity, settles):
    duty = {"flow": f"{3 * AREA} m3/s", "profile": [{"flow": f"{velocity * AREA} m3/s", "hours": 1000}]}
    warnings = system(line(PIPE, duty=duty, liquid=sand())).warnings
    assert any("lightest load" in warning for warning in warnings) == settles


def test_the_curve_stays_finite_down_to_no_flow(line):
    (curve,) = system_curves(line(PIPE, flow=f"{3 * AREA} m3/s", liquid=sand()))
    heads = curve.head(AREA * np.array([0, 1e-3, 0.1, 1, 2.47]))
    assert heads[0] == 0
    assert heads[1:] == pytest.approx(heads[-1], rel=0.01)


def test_derating_by_hand(line):
    liquid = line(PIPE, liquid=sand("0.5 mm")).liquid
    expected = 1 - 0.000385 * 1.65 * (1 + 4 / 2.65) * 22.747 * math.log(0.5 / 0.0227)
    assert slurry.head_ratio(liquid) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("solids", [sand("0.01 mm"), sand(fraction=0), sand(density="900 kg/m3")])
def test_solids_never_help(line, solids):
    project = line(PIPE, flow=f"{3 * AREA} m3/s", liquid=solids)
    assert slurry.head_ratio(project.liquid) == 1
    assert system(project).duty.head_m == pytest.approx(3.4415, rel=1e-4)


def test_solids_beyond_the_method_are_refused(line):
    with pytest.raises(InputError, match=r"liquid\.solids: .*beyond"):
        line(PIPE, liquid=sand("50 mm", 0.5))


def test_the_engine_derates_the_pump(run, run_json):
    run("import tests/data/analytic.csv")
    keys = (
        "--set liquid.solids.size=0.5mm --set liquid.solids.density=2650kg/m3 --set liquid.solids.volume_fraction=0.1"
    )
    (water,) = run_json("curve PARABOLA --flow '100 m3/h'")["points"]
    head = 0.8879 * water["head_m"]
    pump = run_json(f"check PARABOLA --flow '100 m3/h' --head '{head} m' {keys}")["pump"]
    assert (pump["flow_m3_s"], pump["efficiency"]) == pytest.approx((100 / 3600, 0.8879 * water["efficiency"]), 1e-3)
