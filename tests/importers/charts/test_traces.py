"""Every line is a numbered trace, and only what is borne out is stored."""

import dataclasses
import json

import numpy as np
import pytest
from matplotlib.figure import Figure

from pumpsel.importers.charts.evidence.solver import Assignment, Choice
from pumpsel.importers.charts.limits import Clock

from .sample_pump import (
    TRIMS,
    assert_curves,
    axes,
    draw_trims,
    efficiency,
    flows,
    head,
    npshr,
    pdf,
    power,
    read,
    read_scene,
    scene,
    stacked,
)

FLOW = flows(start=20)


@pytest.mark.parametrize(("second_best", "rivals"), [(3.5, ["b"]), (2.5, [])])
def test_a_decision_has_a_rival_only_within_the_margin(second_best, rivals):
    """One label each: a and b together score 4 + 4, and swapped 4 + `second_best`."""
    problem, gains = Assignment(Clock()), {(1, "a"): 4, (2, "b"): 4, (1, "b"): 4, (2, "a"): second_best}
    for (curve, label), gain in gains.items():
        problem.clue(gain, f"{label} is near", [Choice("label", curve, label)])
    for label in "ab":
        problem.at_most_one(Choice("label", curve, label) for curve in (1, 2))
    problem.solve()
    assert (problem.answer("label", 1), problem.reasons(1)) == ("a", ["a is near"])
    assert [choice.answer for choice in problem.rivals([[Choice("label", 1, "a")]], 1.0)] == rivals


def test_each_line_is_reported_with_its_points_and_the_unlabelled_one_waits(run, tmp_path):
    panel = axes()
    draw_trims(panel, trims=[250, 210, 190])
    draw_trims(panel, label="", trims=[230])
    panel.plot(flows(), 20 + 0.003 * flows() ** 2, "r")
    (tmp_path / "a.pdf").write_bytes(pdf(panel.figure))
    line = ["digitize", str(tmp_path / "a.pdf"), "-o", str(tmp_path / "t.csv")]
    (page,) = json.loads(run([*line, "--format", "json"]).stdout)["pages"]
    assert [trace["number"] for trace in page["traces"]] == [1, 2, 3, 4, 5]
    by_shutoff = {round(trace["points"][0]["head_m"]): trace for trace in page["traces"]}
    assert {shutoff: (trace["status"], trace["diameter_m"]) for shutoff, trace in by_shutoff.items()} == {
        80: ("stored", 0.25),
        68: ("proposed", None),
        56: ("stored", 0.21),
        46: ("stored", 0.19),
        20: ("left out", None),
    }
    assert (page["status"], by_shutoff[68]["points"][-1]["flow_m3_s"]) == (
        "partly read",
        pytest.approx(128.8 / 3600, rel=0.002),
    )
    assert ",230," not in (tmp_path / "t.csv").read_text("utf-8")
    text = " ".join(run([*line, "--explain"]).stdout.split())
    assert all(words in text for words in ("wait for a person: 1.", 'stored. "Ø250" stands at it.'))


def test_efficiency_that_balances_with_input_power_is_never_the_pumps():
    top, middle, bottom = stacked("H [m]", "eta [%]", "P1 [kW]")
    top.plot(flows(), head(flows()))
    middle.plot(FLOW, 0.9 * efficiency(FLOW))
    bottom.plot(FLOW, power(FLOW) / 0.9)
    found = {curve.quantity: np.interp(100 / 3600, curve.flow, curve.value) for curve in read(top).curves}
    assert found == pytest.approx({"head": 60, "overall_efficiency": 0.702, "input_power": 20_920 / 0.9}, rel=0.003)


def test_power_and_efficiency_that_contradict_each_other_wait_and_the_head_is_stored():
    top, middle, bottom = stacked("H [m]", "η [%]", "P2 [kW]")
    top.plot(flows(), head(flows()))
    middle.plot(FLOW, efficiency(FLOW))
    bottom.plot(FLOW, 1.6 * power(FLOW))
    statuses = {trace.quantity: trace.status for trace in read(top).traces}
    assert statuses == {"head": "stored", "efficiency": "proposed", "power": "proposed"}


def test_head_of_one_stage_beside_the_npshr_is_no_pump():
    top, bottom = Figure(figsize=(8, 11)).subplots(2, sharex=True, height_ratios=(3, 1))
    top.set(ylabel="H [m]", title="VM 100", xlim=(0, 165))
    bottom.set(ylabel="H [m]", xlabel="Q [m³/h]", ylim=(0, 90))
    for count in (6, 4, 2):
        top.plot(flows(), count * head(flows()), "k")
        top.text(142, count * head(140), f"-{count}", va="center")
    bottom.plot(flows(), head(flows()), "k")
    right = bottom.twinx()
    right.set(ylabel="NPSH [m]", ylim=(0, 12))
    right.plot(FLOW, npshr(FLOW), "k")
    found = sorted((curve.key.name, curve.quantity) for curve in read(top).curves)
    assert found == [(f"VM 100-{count}", quantity) for count in (2, 4, 6) for quantity in ("head", "npshr")]


@pytest.mark.parametrize(
    ("label", "names"),
    [("SIGMA\n{}A", ["SIGMA {}A"]), ("WQD{}-8\nWQ{}-8", ["WQD{}-8", "WQ{}-8"]), ("KR {} (5 HP)", ["KR {}"])],
)
def test_names_on_two_lines_or_with_their_motor(label, names):
    panel = axes(title="")
    panel.set_xlim(0, 180)
    for trim in (250, 190):
        draw_trims(panel, label=label.replace("{}", str(trim)), trims=[trim])
    found = {curve.key.name: round(curve.value[0]) for curve in read(panel).curves}
    assert found == {name.format(trim): shutoff for trim, shutoff in ((250, 80), (190, 46)) for name in names}


def test_figures_along_the_curves_are_stage_counts_if_heads_are_in_proportion():
    panel = axes(title="SP 100")
    panel.set_ylim(0, 700)
    for count in (8, 6, 5, 3):
        panel.plot(flows(), count * head(flows()), "k")
        panel.text(40, count * head(40) + 8, str(count))
    found = {(curve.key.name, curve.key.stages): round(curve.value[0]) for curve in read(panel).curves}
    assert found == {(f"SP 100 {count}", count): 80 * count for count in (8, 6, 5, 3)}


def test_recognised_name_that_is_unlike_its_neighbours_is_only_proposed():
    panel = axes(title="")
    draw_trims(panel, label="WQ {}")
    drawn = scene(panel)
    words = [dataclasses.replace(w, text=w.text.replace("WQ 210", "WO 210"), confidence=0.97) for w in drawn.words]
    page = read_scene(dataclasses.replace(drawn, words=tuple(words)))
    assert_curves(page, "head", [250, 230, 190], trim_of=lambda curve: int(curve.key.name[3:]))
    assert [trace.model for trace in page.traces if trace.status == "proposed"] == ["WO 210"]


def test_piece_of_a_gridline_between_a_label_and_a_curve_is_no_leader():
    panel = axes(title="", grid=False)
    draw_trims(panel, label="", trims=TRIMS[:2])
    panel.plot([132, 132], [0, 27], "k", [132, 132], [32, 90], "k", linewidth=0.5)
    panel.text(129, 28, "CM 1A")
    panel.text(142, 40, "CM 1B")
    assert {curve.key.name: round(curve.value[0]) for curve in read(panel).curves} == {"CM 1A": 68, "CM 1B": 80}


def test_titles_inside_the_frames_and_trims_that_are_named_by_letters():
    top, bottom = stacked("", "", title="")
    bottom.set_xlabel("")
    for panel, title in ((top, "H [m]"), (bottom, "NPSHr [m]")):
        panel.text(0.03, 0.96, title, transform=panel.transAxes)
    bottom.text(0.85, 0.08, "Q [m³/h]", transform=bottom.transAxes)
    top.set_ylim(0, 95)
    for row, (trim, letter) in enumerate(zip(TRIMS[:3], "ABC", strict=True)):
        draw_trims(top, label=f"65-250 {letter}", trims=[trim])
        top.text(10, 20 - 6 * row, f"65-250 {letter} = Ø {trim}")
    for more, label in ((0, "65-250 A"), (2, "65-250 B-C")):
        bottom.plot(FLOW, npshr(FLOW) + more, "k")
        bottom.text(141, npshr(140) + more, label, va="center")
    page = read(top)
    assert_curves(page, "head", TRIMS[:3])
    at_100 = {c.key.name: np.interp(100 / 3600, c.flow, c.value) for c in page.curves if c.quantity == "npshr"}
    assert at_100 == pytest.approx({"65-250 A": 5, "65-250 B": 7, "65-250 C": 7}, rel=0.005)


def test_one_mark_on_a_lone_curve_is_its_best_point():
    panel = axes()
    draw_trims(panel, label="", trims=[250])
    panel.plot(100, head(100), "ks", fillstyle="none")
    panel.text(101, head(100) + 2, "Eff.   78%", size=8)
    (curve,) = [curve for curve in read(panel).curves if curve.quantity == "efficiency"]
    assert (*curve.flow * 3600, *curve.value) == pytest.approx((100, 0.78), rel=0.003)
