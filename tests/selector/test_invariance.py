"""Row order, units, the prefilter and the memory of a catalog change no answer."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as runs
from hypothesis import strategies as st
from pytest import approx

import pumpsel
from pumpsel.catalog.store.access import reading
from pumpsel.catalog.store.arrays import load
from pumpsel.catalog.store.search import CatalogSearch
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.selector.engine import solve
from pumpsel.selector.select import select
from pumpsel.selector.sizing.candidates import list_candidates
from pumpsel.selector.sizing.fit_to_duty import FixedBuild


@pytest.fixture(scope="module")
def rows(parabola):
    """Models of every sort, from about 10 to 1000 m³/h and 8 to 200 m."""
    draw, table = random.Random(7), []
    for number in range(300):
        flow, head, speed = 10 ** draw.uniform(-1, 1), 10 ** draw.uniform(-0.7, 0.7), draw.choice([1450, 1750, 2900])
        drop = draw.choice([(), (), (), ("efficiency",), ("npshr",)])
        more = draw.choice([{}, {}, {"max_stages": 5}, {"type": "vertical turbine"}, {"origin": "modelled"}])
        first, best = draw.choice([0, 0, 60]), draw.uniform(60, 85)
        for share in draw.choice([[1], [1, 0.85], [1, 0.9, 0.75]]):
            trim = (300 * share, speed, flow * share**1.4, head * share**2.1, best * share**0.3)
            table += parabola(f"M{number}", *trim, drop, first, more)
    return table


@pytest.fixture(scope="module")
def catalog(catalog_of, rows):
    return catalog_of(rows)


@pytest.fixture(scope="module")
def arrays(catalog):
    with reading(catalog.path) as connection:
        return load(connection)


def assert_same(pumps, expected):
    def figures(each):
        return np.array([(pump.diameter_m, pump.flow_m3_s, pump.shaft_power_w) for pump in each], dtype=float)

    assert [(pump.model, pump.stages) for pump in pumps] == [(pump.model, pump.stages) for pump in expected]
    assert figures(pumps) == approx(figures(expected), rel=1e-6, nan_ok=True)


def test_the_order_of_rows_and_the_units_change_nothing(catalog, catalog_of, rows, duty):
    us = {
        "flow [m3/h]": ("flow [gpm]", 4.402867539),
        "head [m]": ("head [ft]", 3.280839895),
        "diameter [mm]": ("diameter [in]", 1 / 25.4),
    }
    converted = [
        {us[key][0] if key in us else key: value * us[key][1] if key in us else value for key, value in row.items()}
        for row in rows
    ]
    random.Random(1).shuffle(converted)
    other, draw, compared = catalog_of(converted), random.Random(2), 0
    for _ in range(15):
        flow, head = draw.uniform(20, 600), draw.uniform(15, 150)
        in_us = pumpsel.Project.from_dict(
            {"duty": {"flow": f"{flow * 4.402867539} gpm", "head": f"{head / 0.3048} ft"}}
        )
        found = pumpsel.select(in_us, other).candidates
        assert_same(found, pumpsel.select(duty(flow, head), catalog).candidates)
        compared += len(found)
    assert compared > 100


options = st.fixed_dictionaries(
    {},
    optional={
        "site__frequency": st.sampled_from(["50 Hz", "60 Hz"]),
        "pumps__vfd": st.just(True),
        "pumps__parallel": st.sampled_from([2, "[1, 3]"]),
        "pumps__series": st.sampled_from([2, "[1, 2]"]),
        "liquid__viscosity": st.sampled_from(["50 cSt", "900 cSt"]),
        "limits__por": st.just("[0.4, 1.5]"),
        "limits__min_trim_ratio": st.just(0.6),
        "limits__max_flow_ratio": st.just(1.6),
    },
)


@runs(max_examples=80)
@given(flow=st.floats(10, 1000), head=st.floats(8, 300), static=st.floats(0, 0.95), options=options)
def test_the_prefilter_drops_no_pump_that_the_engine_accepts(catalog, arrays, duty, flow, head, static, options):
    project = duty(flow, head, static * head, **options)
    with np.errstate(all="ignore"):
        candidates = list_candidates(arrays, np.arange(len(arrays.envelopes.model)), project)
        passes = solve(candidates, project, system_curves(project), FixedBuild()).checked.shortfall == 0
    searched = ~candidates.modelled | ~candidates.is_type("vertical turbine")
    # A new shelf filters in SQL, and one that has searched before filters in memory. No near miss may help out.
    shelves = (CatalogSearch(catalog.path), catalog._shelf)
    counts = [select(project, shelf, 1, "energy", None, None, near_misses=0).passed for shelf in shelves]
    assert counts == [len(set(candidates.model[passes & searched]))] * 2


def test_a_search_from_memory_is_the_search_from_the_file(catalog, duty):
    project, kept = duty(150, 40, site__frequency="60 Hz"), pumpsel.Catalog(catalog.path)
    first, second, third = (pumpsel.select(project, kept) for _ in range(3))
    assert first.to_dict() == second.to_dict() == third.to_dict()
    assert first.candidates


def test_memory_follows_the_file(catalog_of, parabola, duty):
    catalog = catalog_of(parabola("A"), parabola("B"))
    assert [pumpsel.select(duty(100, 40), catalog).passed for _ in range(3)] == [2, 2, 2]
    pumpsel.Catalog(catalog.path).remove("A")
    assert [pump.model for pump in pumpsel.select(duty(100, 40), catalog).candidates] == ["B"]


def test_a_check_from_memory_follows_the_name_and_the_file(catalog_of, parabola, duty):
    catalog = catalog_of(parabola("A"), parabola("B"))
    assert [pumpsel.check(name, duty(100, 40), catalog).pump.model for name in "AABA"] == [*"AABA"]
    pumpsel.Catalog(catalog.path).remove("A")
    with pytest.raises(pumpsel.PumpselError, match="A"):
        pumpsel.check("A", duty(100, 40), catalog)


def test_check_agrees_with_select(catalog, duty):
    project = duty(150, 40, 20, duty__npsha="6 m")
    for pump in pumpsel.select(project, catalog, limit=5).candidates:
        assert_same([pumpsel.check(pump.name, project, catalog, trim=True).pump], [pump])
        again = pumpsel.check(pump.name, project, catalog, diameter=pump.diameter_m, stages=pump.stages).pump
        assert again.flow_m3_s == approx(pump.flow_m3_s, rel=2e-3)
