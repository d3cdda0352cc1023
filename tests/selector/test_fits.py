import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.records import Points, Quantity


def fitted(flow, value, quantity=Quantity.HEAD):
    """The fit on a fine grid, and the fit itself."""
    count, blank = len(flow), np.full(len(flow), np.nan)
    points = Points(
        np.zeros(count, int),
        blank,
        blank,
        blank,
        np.full(count, int(quantity)),
        np.array(flow, float),
        np.array(value, float),
    )
    polynomial = fit(points).polynomial
    return polynomial(polynomial.flow_at(np.linspace(0, 1, 301)[:, None]))[:, 0], polynomial


steps = st.lists(st.tuples(st.floats(0.2, 5), st.floats(0, 5).map(lambda x: round(x, 1))), min_size=2, max_size=25)


@given(steps)
def test_falling_points_give_no_hump_and_nothing_negative(steps):
    flow, drop = np.cumsum(steps, axis=0).T
    head = drop[-1] - drop + 0.01
    values, polynomial = fitted(flow, head)
    assert (values - np.minimum.accumulate(values)).max() <= 5e-4 * head.max()
    assert values.min() >= 0
    assert np.sqrt(np.mean((polynomial(flow[:, None])[:, 0] - head) ** 2)) <= head.std() + 1e-9  # beats a level line


@given(st.lists(st.floats(0, 1), min_size=2, max_size=20))
def test_efficiency_stays_between_0_and_1(efficiency):
    values, _ = fitted(range(len(efficiency)), efficiency, Quantity.EFFICIENCY)
    assert values.min() >= 0
    assert values.max() <= 1


def test_the_degree_is_the_lowest_that_follows():
    flow = np.linspace(0, 100, 11)
    for degree, head in ((1, 50 - 0.2 * flow), (2, 50 - 0.002 * flow**2), (3, 50 - 0.1 * flow - 2e-5 * flow**3)):
        assert np.flatnonzero(fitted(flow, head)[1].coefficients[:, 0]).max() == degree


def test_noisy_points_get_the_least_squares_fit_of_numpy():
    flow = np.linspace(10, 100, 120)
    head = 50 - 0.1 * flow - 0.002 * flow**2 + np.random.default_rng(1).normal(0, 0.3, 120)
    assert fitted(flow, head)[0] == approx(np.polyval(np.polyfit(flow, head, 2), np.linspace(10, 100, 301)))


def test_three_points_whose_parabola_has_a_hump_are_followed():
    flow, head = np.array([0, 60, 100]), np.array([30, 27, 15])
    values, polynomial = fitted(flow, head)
    assert polynomial(flow[:, None])[:, 0] == approx(head, abs=0.01 * 30)
    assert values.max() == approx(values[0], rel=1e-5)


def test_a_published_hump_is_kept():
    values, _ = fitted([0, 20, 40, 60, 80, 100], [40, 43.2, 44.8, 44.8, 43.2, 40])
    assert values.max() == approx(45, abs=0.01)


def test_head_comes_from_efficiency_and_power():
    flow = np.tile([0.01, 0.02, 0.03], 2)
    blank = np.full(6, np.nan)
    quantity = np.repeat([Quantity.EFFICIENCY, Quantity.POWER], 3)
    fits = fit(Points(np.zeros(6, int), blank, blank, blank, quantity, flow, np.array([0.5, 0.7, 0.6, 6e3, 7e3, 8e3])))
    assert fits.quantity[0] == Quantity.HEAD
    assert fits.polynomial(np.full(3, 0.02))[0] == approx(0.7 * 7000 / (998.2 * 9.80665 * 0.02), rel=3e-3)


def test_a_table_is_followed_across_the_gap_after_shutoff():
    flow, head = np.array([0, 660, 720, 780, 840, 900]), np.array([103, 87, 83, 78, 70, 61])
    values, polynomial = fitted(flow, head)
    assert polynomial(flow[:, None])[:, 0] == approx(head, rel=0.01)
    assert (np.diff(values) <= 1e-3).all()
    assert (values >= np.interp(np.linspace(0, 900, 301), flow, head) - 2).all()  # it does not sag under its chords


def test_a_few_noisy_readings_are_still_smoothed():
    flow = np.array([0, 11.3, 23.9, 35.2, 48.7, 60.1, 71.6, 84.4])
    head = 50 - 0.004 * flow**2 + np.array([0.31, -0.27, 0.33, -0.29, 0.24, -0.35, 0.28, -0.22])
    assert fitted(flow, head)[0] == approx(np.polyval(np.polyfit(flow, head, 2), np.linspace(0, 84.4, 301)), abs=0.1)
