"""No project, however odd, crashes the engine or gives a candidate that contradicts itself."""

import json

import pytest
from hypothesis import given
from hypothesis import settings as runs
from hypothesis import strategies as st
from pytest import approx

import pumpsel
from pumpsel.core.text import render
from pumpsel.reports.blocks.assessment import assessment_blocks
from pumpsel.reports.blocks.selection import selection_blocks
from pumpsel.reports.terminal.screen import print_blocks

MODELS = ["FULL", "BARE", "TWO POINTS", "LATE", "TURBINE", "BARE TURBINE", "SUBMERSIBLE", "TRIMS", "FITTED", "HUMP"]


@pytest.fixture(scope="module")
def catalog(catalog_of, parabola):
    bare = ("speed", "diameter", "efficiency", "npshr")
    turbine = {"type": "vertical turbine", "thrust_factor [lbf/ft]": 5, "rotor_weight [lb]": 20, "price": 900}
    return catalog_of(
        parabola("FULL", more={"max_pressure [bar]": 16, "max_thrust [kN]": 9, "max_shaft_power [kW]": 50}),
        parabola("BARE", drop=bare),
        parabola("TWO POINTS", drop=bare)[::9],
        parabola("LATE", first=120),
        parabola("TURBINE", speed=1770, head=0.3, more=turbine),
        parabola("BARE TURBINE", drop=bare, more={"type": "vertical turbine"}),
        parabola("SUBMERSIBLE", more={"type": "submersible", "max_stages": 5, "motor_diameter [mm]": 140}),
        parabola("TRIMS"),
        parabola("TRIMS", 170, flow=0.7, head=0.7, first=80, drop=("efficiency", "npshr")),
        parabola("FITTED", more={"motor [kW]": 18.5, "frequency [Hz]": 50}),
        [row | {"head [m]": min(row["head [m]"], 44 + row["flow [m3/h]"] / 20)} for row in parabola("HUMP")],
    )


def choose(*values):
    return st.sampled_from(values)


def pair(unit, *values):
    return st.one_of(choose(*values), st.lists(choose(*values), min_size=2, max_size=2)).map(
        lambda value: [f"{each} {unit}" for each in value] if isinstance(value, list) else f"{value} {unit}"
    )


pipe = st.fixed_dictionaries(
    {"length": choose("10 m", "900 m"), "diameter": choose("150 mm", "400 mm"), "roughness": pair("mm", 0.05, 1)},
    optional={"per_pump": st.just(True)},
)
common = {
    "duty": st.fixed_dictionaries(
        {"flow": choose("0.01 m3/h", "30 m3/h", "90 m3/h", "110 m3/h", "250 m3/h", "9 m3/s")}
    ),
    "discharge": st.fixed_dictionaries(
        {"level": pair("m", -20, 0, 25, 32, 45, 700), "pipe": st.lists(pipe, max_size=1)}
    ),
    "site": choose({}, {"frequency": "60 Hz", "voltage": "460 V"}, {"altitude": "5500 m"}),
    "liquid": choose({}, {}, {"viscosity": "80 cSt", "ph": 3}, {"viscosity": "50000 cSt"}),
    "pumps": choose({}, {}, {"vfd": True}, {"parallel": [1, 3]}, {"parallel": 2, "vfd": True}, {"series": [1, 2]}),
}
source = st.one_of(
    st.fixed_dictionaries({"suction": st.fixed_dictionaries({"level": pair("m", -12, -2, 3)})}),
    st.fixed_dictionaries(
        {"well": st.fixed_dictionaries({"water_depth": pair("m", 2, 9), "column_length": st.just("20 m")})}
    ),
)


@runs(max_examples=80)
@given(
    tables=st.fixed_dictionaries(common),
    source=source,
    profile=choose(None, 1.0, 0.3),
    model=choose(*MODELS),
    other=choose(None, *MODELS),
    series=st.booleans(),
)
def test_odd_projects(catalog, tables, source, profile, model, other, series):
    tables = tables | source
    if profile:
        number, unit = tables["duty"]["flow"].split()
        loads = [{"flow": f"{float(number) * profile:g} {unit}", "hours": 3000}]
        tables |= {"duty": tables["duty"] | {"profile": loads}, "cost": {"energy_price": 0.1}}
    project = pumpsel.Project.from_dict(tables)
    together = {"others": [other], "in_series": series} if other and not (tables["pumps"] or project.well) else {}
    selection, assessment = pumpsel.select(project, catalog), pumpsel.check(model, project, catalog, **together)
    json.dumps([selection.to_dict(), assessment.to_dict()], allow_nan=False)
    print_blocks([*selection_blocks(selection), *assessment_blocks(assessment)], "us")
    for pump in (*selection.candidates, *selection.rejected, assessment.pump):
        for check in pump.checks.values():
            sentence = f" {render(check.message, 'us')}"
            assert not any(word in sentence for word in (" nan", " inf", " - ", " -.", " -,", " -:", "None")), sentence
            if check.status == "pass" and check.value is not None:
                assert (check.min or -1e99) * 0.994 <= check.value <= (check.max or 1e99) * 1.005
    assert not any(pump.passes for pump in selection.rejected)
    for pump in selection.candidates:
        assert pump.passes
        if pump.efficiency:
            hydraulic = project.liquid.density * 9.80665 * pump.pump_flow_m3_s * pump.pump_head_m
            assert (pump.well.bowl_power_w if pump.well else pump.shaft_power_w) == approx(hydraulic / pump.efficiency)
