import hashlib
import math

import numpy as np
import pytest
from fluids.pump import specific_speed

from pumpsel.catalog import correlations
from pumpsel.catalog.generic import series as generic
from pumpsel.catalog.records import Quantity


@pytest.fixture(scope="module")
def series():
    return generic.records()


def curve(series, name, speed, quantity, diameter=None):
    points = series.points
    rows = points.model == [model.model for model in series.models].index(name)
    rows &= (points.speed == speed) & (points.quantity == quantity)
    if diameter:
        rows &= np.isclose(points.diameter, diameter)
    return points.flow[rows], points.value[rows]


def test_every_model_is_marked_and_claims_no_rating(series):
    assert len({model.model for model in series.models}) == len(series.models) < 650
    for model in series.models:
        assert (model.manufacturer, model.origin, model.material) == ("Generic", "modelled", None)
        assert not {"frequency", "max_pressure", "max_temperature", "price"} & set(model.attributes)
        assert ("max_solid" in model.attributes) == (model.type == "sewage")


def test_the_released_names_are_kept(series):
    released = sorted(model.model for model in series.models if model.model[:2] in ("ES", "MS", "VT"))
    assert hashlib.sha256("\n".join(released).encode()).hexdigest()[:16] == "382d3079ebe54706"


def test_a_size_is_what_its_name_says(series):
    # By hand: u²/2g = 47.02 m; ψ(nq 27.3) = 0.980, so 46.1 m; 293.06 + 61.99 − 125.62 − 18.03 − 5.79 − 130.27 = 75.3 %.
    flow, efficiency = curve(series, "ES 100-200 2P", 2900, Quantity.EFFICIENCY, 0.2)
    parabola = np.polynomial.Polynomial.fit(flow * 3600, efficiency, 2)
    assert parabola.deriv().roots() == pytest.approx([100])
    assert parabola(100) == pytest.approx(0.753, abs=0.001)
    assert np.interp(100 / 3600, *curve(series, "ES 100-200 2P", 2900, Quantity.HEAD, 0.2)) == pytest.approx(
        46.1, 0.003
    )


def test_sixty_hertz_follows_the_affinity_laws(series):
    slow, fast = (curve(series, "MS 40-170 2P", speed, Quantity.HEAD, 0.17) for speed in (2900, 3500))
    assert fast[0] == pytest.approx(slow[0] * 35 / 29)
    assert fast[1] == pytest.approx(slow[1] * (35 / 29) ** 2)


def test_a_trim_follows_the_corrected_law(series):
    # 150 mm of 200 mm: 0.75^1.5 = 0.649519 and 0.75^2.15 = 0.538743.
    full, cut = (curve(series, "ES 100-200 2P", 2900, Quantity.HEAD, diameter) for diameter in (0.2, 0.15))
    assert cut[0] == pytest.approx(full[0] * 0.649519, rel=1e-5)
    assert cut[1] == pytest.approx(full[1] * 0.538743, rel=1e-5)


def test_every_head_falls_and_every_value_is_physical(series):
    points, starts = series.points.by_curve()
    follows = np.ones(len(points), dtype=bool)
    follows[starts] = False
    assert (np.diff(points.value, prepend=0)[follows & (points.quantity == Quantity.HEAD)] < 0).all()
    assert points.value[points.quantity == Quantity.HEAD].min() > 0
    assert points.value[points.quantity == Quantity.EFFICIENCY].max() < 0.89
    assert points.value[points.quantity == Quantity.NPSHR].min() > 0.6


def test_head_and_specific_speed_agree_with_fluids():
    for size in generic.sizes():
        speed = generic.SPEEDS[size.poles][0]
        nq = specific_speed(size.flow / size.kind.eyes, size.head, speed)
        tip = math.pi * size.diameter * speed / 60
        psi = (0.75 if size.kind.type == "sewage" else 1) * 1.21 * math.exp(-0.0077 * nq)
        if size.kind.prefix in ("ES", "MS", "VT"):
            assert 2 * 9.80665 * size.head / tip**2 == pytest.approx(psi, rel=1e-4)
        else:  # sized by its head, with the impeller to the nearest millimetre
            assert size.diameter == pytest.approx(60 / math.pi / speed * (19.6133 * size.head / psi) ** 0.5, abs=5e-4)


@pytest.mark.parametrize(("diameter", "published"), [(8, 0.74), (7, 0.70)])
def test_trimming_costs_what_it_does_in_the_published_example(diameter, published):
    assert 0.77 * correlations.trimmed_efficiency(diameter / 9) == pytest.approx(published, abs=0.005)


def test_no_size_claims_a_suction_specific_speed_above_11000():
    for size in generic.sizes():
        for speed in generic.SPEEDS[size.poles]:
            flow = size.flow / size.kind.eyes * speed / generic.SPEEDS[size.poles][0]
            assert speed * (flow * 15850.3) ** 0.5 / (correlations.best_npshr(speed, flow) / 0.3048) ** 0.75 < 11000


def test_a_double_suction_impeller_needs_the_npsh_of_half_its_flow(series):
    # By hand, at 1.05 of the best flow: (1450·√(500/3600)/200)^(4/3) = 3.763 m; √(3.763² + 1) × 1.0754 = 4.188 m.
    flow, npshr = curve(series, "SC 1000-382 4P", 1450, Quantity.NPSHR)
    assert np.interp(1050 / 3600, flow, npshr) == pytest.approx(4.188, abs=0.005)


@pytest.mark.parametrize(("name", "speed", "rises"), [("AF 4000-645 10P", 585, True), ("ES 100-200 2P", 2900, False)])
def test_only_a_propeller_takes_more_power_as_it_is_throttled(series, name, speed, rises):
    diameter = int(name.split("-")[1].split()[0]) / 1000
    flow, head = curve(series, name, speed, Quantity.HEAD, diameter)
    power = (flow * head)[1:] / curve(series, name, speed, Quantity.EFFICIENCY, diameter)[1][1:]
    assert (power[0] > 1.5 * power[-1]) if rises else (power[0] < power[-1])


def bowls(series):
    return [model for model in series.models if model.type == "vertical turbine"]


def test_thrust_factors_are_within_the_makers_ranges(series):
    published = {6: (1.56, 4.8), 8: (2.98, 8.5), 10: (6.6, 13.7), 12: (10.3, 19), 14: (14.2, 25.2), 16: (17.5, 39.5)}
    published |= {18: (34.1, 34.1), 20: (38, 48.4), 24: (59, 67.2)}
    sizes = set()
    for model in bowls(series):
        inches = int(model.model.split("-")[1].split("in")[0])
        least, most = published[inches]
        assert least - 0.01 <= model.attributes["thrust_factor"] / 14.594 <= most + 0.01
        assert 0.9 * inches < model.attributes["bowl_diameter"] / 0.0254 < inches
        sizes.add(inches)
    assert sizes == set(published)


def test_the_twelve_inch_bowl_resembles_the_published_one(series):
    # Fairbanks Morse 11H: 14.9 m a stage at 80 L/s and 1770 rpm, 30 in of submergence.
    model = next(model for model in bowls(series) if model.model == "VT 250-12in 4P")
    assert np.interp(0.08, *curve(series, model.model, 1750, Quantity.HEAD, 0.226)) == pytest.approx(14.9, rel=0.15)
    assert model.attributes["submergence"] == pytest.approx(30 * 0.0254, rel=0.05)
