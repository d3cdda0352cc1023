"""Contours across the head curves: of efficiency, of NPSHr and of power."""

import dataclasses
import re

import numpy as np
import pytest

from .sample_pump import FOOT, TRIMS, assert_curves, axes, draw_trims, efficiency, head, npshr, read, read_scene, scene

SIZES = np.linspace(186, 253, 20)


def contours(panel, label="{}%", levels=((40, -1), (55, -1), (65, -1), (70, -1), (70, 1))):
    for level, side in levels:
        flow = 0.4 * SIZES * (1 + side * np.sqrt(1 - level / (78 - (250 - SIZES) / 10)))
        panel.plot(flow, head(flow, SIZES), "k", linewidth=0.7)
        panel.text(flow[-1], head(flow[-1], 253) + 0.7, label.format(level), ha="center", size=8)


def npshr_lines(panel, label):
    """They lean a little, so the flow at a level is exact only on the 230 mm trim."""
    for feet in (7.5, 10, 12, 20):
        flow = 100 * ((feet / FOOT - 2) / 3) ** (1 / 3) + (SIZES - 230) / 30
        panel.plot(flow, head(flow, SIZES), "k:", linewidth=0.7)
        panel.text(flow[0], head(flow[0], 186) - 3, label.format(feet), ha="center", size=8)


def power_lines(panel, label):
    for kilowatts in (11, 15, 19):
        flow = np.linspace(3.3, 7.6, 30) * kilowatts
        panel.plot(flow, 260 * kilowatts / flow, "k--")
        panel.text(flow[-1] + 1, 260 * kilowatts / flow[-1] - 3, label.format(round(kilowatts * 1.34)), size=8)


def trims():
    panel = axes()
    draw_trims(panel, linewidth=2)
    return panel


@pytest.mark.parametrize(("label", "header"), [("{} ft", "NPSHr"), ("{}'", "NPSHr"), ("{}", "NPSHr (ft)")])
def test_lines_of_equal_npshr_give_each_trim_its_curve(label, header):
    panel = trims()
    contours(panel)
    npshr_lines(panel, label)
    panel.text(25, 34, header, size=8)
    page = read(panel)
    assert_curves(page, "efficiency")
    found = {round(curve.key.diameter * 1000): curve for curve in page.curves if curve.quantity == "npshr"}
    assert sorted(found) == sorted(TRIMS)
    assert found[230].value == pytest.approx(npshr(found[230].flow * 3600), rel=0.005)


@pytest.mark.parametrize("draw", [npshr_lines, power_lines])
@pytest.mark.parametrize("percent", ["{}%", "{}", None])
def test_bare_figures_on_other_lines_are_no_efficiencies(draw, percent):
    panel = trims()
    draw(panel, "{}")
    if percent:
        contours(panel, percent)
    page = read(panel)
    assert_curves(page, "head")
    assert_curves(page, "efficiency", TRIMS if percent else [])
    assert_curves(page, "npshr", [])


def test_misprinted_level_is_reported_and_not_stored():
    panel = trims()
    contours(panel, "55%", [(40, -1)])
    contours(panel, levels=((55, -1), (62, -1), (66, -1), (70, -1), (70, 1)))
    page = read(panel)
    assert_curves(page, "efficiency")
    assert "do not fit the course" in page.left_out[0]


def test_illegible_mark_is_reported():
    panel = trims()
    for flow in (40, 60, 80, 100, 125):
        panel.plot(flow, head(flow), "k|", markersize=8)
        panel.text(flow + 0.5, head(flow) + 1.5, f"{efficiency(flow):.1f}%", size=8)
    drawn = scene(panel)
    words = [dataclasses.replace(w, confidence=0.5) if w.text == "78.0%" else w for w in drawn.words]
    page = read_scene(dataclasses.replace(drawn, words=tuple(words)))
    assert [len(curve.flow) for curve in page.curves if curve.quantity == "efficiency"] == [4]
    (reason,) = page.left_out
    assert re.match(r'The head curve "Ø250": Efficiency figures near 10\d m³/h', reason)


@pytest.mark.parametrize("header", ["NPSHr", ""])
def test_vertical_lines_of_a_length_that_rises_with_flow_are_npshr(header):
    panel = trims()
    for feet in (7.5, 9, 10.5, 12):
        flow = 100 * ((feet / FOOT - 2) / 3) ** (1 / 3)
        panel.plot([flow, flow], [head(flow, 190) - 4, head(flow) + 4], "k:", linewidth=0.7)
        panel.text(flow, head(flow) + 4.5, f"{feet} ft", ha="center", size=8)
    panel.text(25, 34, header, size=8)
    assert_curves(read(panel), "npshr")


def test_per_cent_signs_before_their_figures():
    panel = trims()
    contours(panel, "%{}")
    assert_curves(read(panel), "efficiency")


def test_a_dashed_line_of_equal_power_takes_no_speed_from_a_head_curve():
    panel = axes(title="NB 65-250")
    speeds = {2500: 250, 2300: 230, 2100: 210, 1900: 190}
    for speed, trim in speeds.items():
        draw_trims(panel, label=f"{speed}" + " RPM" * (speed == 2500), trims=[trim])
    power_lines(panel, "{} BHP")
    assert_curves(read(panel), "head", trim_of=lambda curve: speeds[curve.key.speed])
