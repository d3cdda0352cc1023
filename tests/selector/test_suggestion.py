"""Pumps in parallel, suggested where no pump passes."""

import pytest
from pytest import approx


@pytest.fixture
def select(run, tmp_path):
    """One untrimmable pump, H = 50 − 0.001 Q², at its best at 100 m³/h and 40 m."""
    rows = [f"P,2900,{q},{50 - q * q / 1000},{0.75 * q * (200 - q) / 100}" for q in range(0, 161, 20)]
    table = tmp_path / "p.csv"
    table.write_text("\n".join(["model,speed,flow [m3/h],head [m],efficiency [%]", *rows]))
    run(["import", str(table)])
    return lambda flow, more="": f"select --flow '{flow} m3/h' --head '40 m' {more}"


@pytest.mark.parametrize(("flow", "more", "count"), [(200, "", 2), (300, "", 3), (400, "--set pumps.parallel=2", 4)])
def test_the_fewest_that_pass_are_suggested_and_the_answer_stays_no(select, run_json, flow, more, count):
    result = run_json(select(flow, more), 1)
    assert (result["candidates"], result["passed"], result["suggestion"]["parallel"]) == ([], 0, count)
    assert result["suggestion"]["pump_flow_m3_s"] == approx(100 / 3600, rel=1e-3)


def test_the_advice_works(select, run):
    assert "Set pumps.parallel to 3" in run(select(300), 1).stdout
    run(select(300, "--set pumps.parallel=3"))


@pytest.mark.parametrize(("flow", "status"), [(100, 0), (900, 1), (20, 1)])
def test_there_is_none_where_one_pump_does_or_more_do_not_help(select, run_json, flow, status):
    assert run_json(select(flow), status)["suggestion"] is None
