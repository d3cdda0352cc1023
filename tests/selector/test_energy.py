"""Energy and cost against hand calculations on PARABOLA. Motor and drive losses come straight from `fluids`."""

import math

import pytest
from fluids.pump import CSA_motor_efficiency, VFD_efficiency, motor_efficiency_underloaded

import pumpsel

PROFILE = ((100, 2000), (80, 3000), (60, 1000))
VOLUME = 100 * 2000 + 80 * 3000 + 60 * 1000
COST = {"cost__energy_price": 0.15, "cost__years": 10, "cost__discount_rate": "5 %"}
WORTH = sum(1.05**-year for year in range(1, 11))


def close(value):
    """The engine interpolates the tables of motor and drive losses."""
    return pytest.approx(value, rel=0.004)


def shaft_power(flow, ratio=1.0, trim=1.0, density=998.2):
    """W, at m³/h."""
    full = flow / ratio / trim
    head = (50 - 0.001 * full**2) * (ratio * trim) ** 2
    efficiency = 1 - (1 - 0.8 * (1 - (full / 110 - 1) ** 2)) * ratio**-0.1
    return density * 9.80665 * flow / 3600 * head / efficiency


def scale(flow, head):
    """The share of full speed, or of the full impeller, that gives this point: 50·s² − 0.001·Q² = H."""
    return math.sqrt((head + 0.001 * flow**2) / 50)


def mains_power(shaft, rated, ratio=None):
    """`ratio` is the share of full speed on a drive."""
    motor = CSA_motor_efficiency(rated, closed=True, poles=4, high_efficiency=True)
    motor *= min(motor_efficiency_underloaded(rated, shaft / (ratio or 1) / rated), 1)
    return shaft / motor / (VFD_efficiency(rated, shaft / rated) if ratio else 1)


def system(flow):
    return 20 + 10 * (flow / 100) ** 2


def throttled(rated, trim=1.0):
    """kWh over PROFILE."""
    return sum(mains_power(shaft_power(flow, trim=trim), rated) * hours for flow, hours in PROFILE) / 1e3


def on_a_drive(rated):
    ratios = {flow: scale(flow, system(flow)) for flow, _ in PROFILE}
    return sum(mains_power(shaft_power(q, ratios[q]), rated, ratios[q]) * hours for q, hours in PROFILE) / 1e3


def test_a_year_at_the_duty_point(analytic, project):
    # 998.2 × 9.80665 × 100/3600 × 40 / 0.79339 = 13.71 kW at the shaft.
    pump = pumpsel.check("PARABOLA", project(100, 40, cost__energy_price=0.1), analytic).pump
    assert (pump.shaft_power_w, pump.motor.size) == (pytest.approx(13710, abs=5), "18.5 kW")
    kw = mains_power(13710, 18.5e3) / 1e3
    assert (pump.input_power_w, pump.cost.energy_kwh_per_m3) == close((1e3 * kw, kw / 100))
    assert (pump.cost.energy_kwh_per_year, pump.cost.life_cycle) == close((8760 * kw, 8760 * kw * 0.1 * 20))


def test_a_fixed_speed_pump_is_throttled(analytic, project):
    cost = pumpsel.check("PARABOLA", project(100, 40, 20, PROFILE, **COST), analytic).pump.cost
    assert [step.head_m for step in cost.profile] == pytest.approx([40, 43.6, 46.4], abs=0.01)
    assert (cost.energy_kwh_per_year, cost.energy_kwh_per_m3) == close((throttled(18.5e3), throttled(18.5e3) / VOLUME))
    assert (cost.price, cost.life_cycle) == (None, pytest.approx(cost.energy_kwh_per_year * 0.15 * WORTH))


def test_a_drive_follows_the_system_curve_and_not_the_cube_law(analytic, project):
    pump = pumpsel.check("PARABOLA", project(100, 30, 20, PROFILE, pumps__vfd=True), analytic).pump
    speeds = [2900 * scale(flow, system(flow)) for flow, _ in PROFILE]
    assert [step.speed_rpm for step in pump.cost.profile] == pytest.approx(speeds, rel=1e-4)
    assert pump.cost.energy_kwh_per_year == close(on_a_drive(pump.motor.rated_power_w))
    full, _, low = (step.input_power_w for step in pump.cost.profile)
    assert low > 2 * full * 0.6**3


def test_below_its_lowest_speed_a_drive_is_throttled(analytic, project):
    keys = {"pumps__vfd": True, "limits__min_speed_ratio": 0.6}
    step = pumpsel.check("PARABOLA", project(100, 40, 0, [(50, 1000)], **keys), analytic).pump.cost.profile[0]
    assert (step.speed_rpm, step.head_m) == pytest.approx((0.6 * 2900, 50 * 0.36 - 2.5), rel=1e-4)


def test_throttling_trimming_and_a_drive_are_compared(analytic, project):
    # Each has its own motor: 1.1 × the power where it runs, or the peak up to 120 % of its best-efficiency flow.
    trim = scale(100, 30)
    varying = project(100, 30, 20, PROFILE, limits__trim_law="affinity", **COST)
    controls = pumpsel.check("PARABOLA", varying, analytic).controls
    energy = [throttled(18.5e3), throttled(15e3, trim), on_a_drive(15e3)]
    assert [each.method for each in controls] == ["throttle", "trim", "drive"]
    assert [each.diameter_m for each in controls] == pytest.approx([0.2, 0.2 * trim, 0.2], rel=1e-4)
    assert [each.energy_kwh_per_year for each in controls] == close(energy)
    assert [each.life_cycle for each in controls] == close([kwh * 0.15 * WORTH for kwh in energy])


def test_pumps_on_the_mains_are_staged_for_least_energy(analytic, project):
    loads = [(300, 1000), (200, 2000), (100, 4000)]
    cost = pumpsel.check("PARABOLA", project(300, 40, 30, loads, pumps__parallel=3), analytic).pump.cost
    assert [step.running for step in cost.profile] == [3, 2, 1]
    assert cost.energy_kwh_per_year == close(mains_power(13710, 18.5e3) * (3000 + 4000 + 4000) / 1e3)


def test_two_slowed_pumps_can_take_less_than_one(analytic, project):
    pump = pumpsel.check(
        "PARABOLA", project(200, 40, 0, [(130, 1000)], pumps__parallel=2, pumps__vfd=True), analytic
    ).pump
    head, rated = 40 * (130 / 200) ** 2, pump.motor.rated_power_w
    ratios = {count: scale(130 / count, head) for count in (1, 2)}
    one, two = (count * mains_power(shaft_power(130 / count, s), rated, s) for count, s in ratios.items())
    assert two < one
    assert (pump.cost.profile[0].running, pump.cost.profile[0].input_power_w) == (2, close(two))


def test_pumps_in_series_and_a_heavy_liquid(analytic, project):
    keys = {"pumps__series": 2, "liquid__specific_gravity": 1.2}
    pump = pumpsel.check("PARABOLA", project(100, 80, 0, [(100, 1000)], **keys), analytic).pump
    assert pump.cost.energy_kwh_per_year == close(
        2 * mains_power(shaft_power(100, density=1200), pump.motor.rated_power_w)
    )


def test_energy_is_unknown_and_not_zero(analytic, project):
    beyond = pumpsel.check("PARABOLA", project(100, 40, 0, [(100, 1000), (150, 10)], **COST), analytic).pump
    assert (beyond.cost.energy_kwh_per_year, beyond.cost.life_cycle) == (None, None)
    assert beyond.checks["profile"].status != "pass"
    no_efficiency = pumpsel.check("CP 620", project(4, 25, **COST), analytic).pump.cost
    assert (no_efficiency.energy_kwh_per_year, no_efficiency.life_cycle) == (None, None)


@pytest.fixture(scope="module")
def rivals(tmp_path_factory):
    """Five pumps through 100 m³/h at 40 m, each the best in one order. Figures are at that point."""
    pumps = {  # best-efficiency flow, best efficiency, NPSHr, price, fitted motor
        "Thrifty": (110, 84, 3.0, 30000, 30),  # 83.3 %
        "Cheap": (115, 80, 3.5, 1000, 37),  # 78.6 %
        "Suction": (125, 76, 1.0, 9000, 45),  # 73.0 %
        "Centred": (100, 72, 4.0, 5000, 55),  # 72.0 %
        "Small": (95, 78, 2.0, 12000, 18.5),  # 77.8 %
    }
    lines = ["manufacturer,model,speed [rpm],flow [m3/h],head [m],efficiency [%],npshr [m],price,motor [kW]"]
    for name, (bep, best, npshr, price, motor) in pumps.items():
        for q in range(0, 161, 20):
            figures = (q, 50 - 0.001 * q * q, best * (1 - (q / bep - 1) ** 2) or "", npshr * (0.5 + q * q / 2e4))
            lines.append(",".join(map(str, ("Test", name, 2900, *figures, price, motor))))
    folder = tmp_path_factory.mktemp("rivals")
    (folder / "pumps.csv").write_text("\n".join(lines))
    catalog = pumpsel.Catalog(folder / "catalog.duckdb")
    assert not catalog.import_files(folder / "pumps.csv").refused
    return catalog


@pytest.mark.parametrize(
    ("rank_by", "order"),
    [
        ("energy", "Thrifty Cheap Small Suction Centred"),
        # 1000 h a year cost 16,000 to 18,700 in energy, so the prices decide.
        ("cost", "Cheap Centred Suction Small Thrifty"),
        ("npsh", "Suction Small Thrifty Cheap Centred"),
        ("bep", "Centred Small Thrifty Cheap Suction"),
        ("motor", "Small Thrifty Cheap Suction Centred"),
    ],
)
def test_every_order(rivals, project, rank_by, order):
    selection = pumpsel.select(project(100, 40, 0, [(100, 1000)], **COST), rivals, rank_by=rank_by)
    assert " ".join(pump.model for pump in selection.candidates) == order


def test_dear_energy_outweighs_the_price(rivals, project):
    best = pumpsel.select(project(100, 40, cost__energy_price=1), rivals, rank_by="cost").candidates[0]
    assert best.model == "Thrifty"


def test_every_pump_of_an_arrangement_is_paid_for(rivals, project):
    result = pumpsel.check("Cheap", project(200, 80, pumps__parallel=2, pumps__series=2, **COST), rivals)
    cost = result.pump.cost
    assert (cost.price, cost.life_cycle) == (4000, pytest.approx(4000 + cost.energy_kwh_per_year * 0.15 * WORTH))
    assert not any("energy only" in warning for warning in result.warnings)


def test_without_a_price_the_cost_is_said_to_be_energy_only(analytic, project):
    assert any("energy only" in warning for warning in pumpsel.select(project(100, 40, **COST), analytic).warnings)


def test_no_load_of_the_profile_overloads_the_motor_of_a_passing_pump(analytic, project):
    # 100 m³/h needs 31.5 m and 10.8 kW; the duty itself needs 4.3 kW.
    pump = pumpsel.check("PARABOLA", project(70, 18, 5, [(70, 5000), (100, 1000)], pumps__vfd=True), analytic).pump
    assert not pump.passes or pump.motor.rated_power_w > 10.8e3


def test_no_load_of_the_profile_is_staged_into_cavitation(analytic, project):
    # One pump would give 110 m³/h for less energy than two, but at 2296 rpm, where it needs an NPSH of 2.75 m.
    keys = {"pumps__parallel": 2, "pumps__vfd": True, "duty__npsha": "2.3 m"}
    pump = pumpsel.check("PARABOLA", project(140, 20, 18, [(110, 4000)], **keys), analytic).pump
    assert (pump.passes, pump.cost.profile[0].running) == (True, 2)
