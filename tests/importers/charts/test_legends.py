"""Curves that are explained away from themselves, or that are not drawn as lines."""

import numpy as np
import pytest
from matplotlib.patches import Patch

from .sample_pump import TRIMS, assert_curves, axes, draw_trims, flows, head, printed_table, read


@pytest.mark.parametrize(("signs", "fill"), [("os^D", "full"), ("os^v", "none"), ("x+o*", "full")])
def test_black_curves_told_apart_by_their_markers(signs, fill):
    panel = axes()
    for trim, sign in zip(TRIMS, signs, strict=True):
        panel.plot(flows(trim), head(flows(trim), trim), f"k-{sign}", markevery=7, fillstyle=fill, label=f"Ø{trim}")
    panel.legend()
    assert_curves(read(panel), "head")


@pytest.mark.parametrize("style", ["colours", "shapes", "labels"])
def test_curves_that_are_only_markers_give_just_those_points(style):
    panel = axes()
    for trim, sign in zip(TRIMS, "os^x", strict=True):
        flow = np.linspace(0, 140, 8) * trim / 250
        panel.plot(flow, head(flow, trim), {"colours": "o", "shapes": f"k{sign}"}.get(style, "ko"), label=f"Ø{trim}")
        if style == "labels":
            panel.text(flow[-1] + 3, head(flow[-1], trim), f"Ø{trim}", va="center")
    if style != "labels":
        panel.legend()
    page = read(panel)
    assert_curves(page, "head")
    assert [len(curve.flow) for curve in page.curves] == [8] * 4


def test_measured_points_around_a_drawn_curve_are_no_second_curve():
    panel = axes()
    draw_trims(panel, label="", trims=[250])
    flow = np.linspace(5, 135, 9)
    panel.plot(flow, head(flow) + 0.8 * (-1) ** np.arange(9), "ro")
    page = read(panel)
    assert_curves(page, "head", [250])
    assert not page.left_out


def test_edges_of_painted_areas_with_a_legend_of_patches():
    panel = axes()
    colours = ("tab:red", "tab:green", "tab:blue", "gold")
    for trim, colour in zip(TRIMS, colours, strict=True):
        panel.fill_between(flows(trim), head(flows(trim), trim), color=colour, linewidth=0)
    panel.legend(handles=[Patch(facecolor=c, label=f"Ø{trim}") for trim, c in zip(TRIMS, colours, strict=True)])
    assert_curves(read(panel), "head")


def test_painted_field_of_application_is_no_curve_and_the_empty_frame_is_reported():
    panel, flow = axes(), flows(start=40)
    panel.fill([*flow, *(0.8 * flow[::-1])], [*head(flow), *(0.64 * head(flow[::-1]))], linewidth=0)
    page = read(panel)
    assert not page.curves
    assert "no curve was found" in page.left_out[0]


@pytest.mark.parametrize(
    ("tags", "rows"),
    [
        ("ABCD", [["Curve", "Impeller [mm]", "Motor [kW]"], *zip("ABCD", TRIMS, (30, 22, 18, 15), strict=True)]),
        ("ABCD", [["Curve", *"ABCD"], ["Diameter", *(f"{trim} mm" for trim in TRIMS)]]),
        ("1234", [["No.", "Trim"], *zip("1234", (f"Ø{trim}" for trim in TRIMS), strict=True)]),
        ("ABCD", [[f"{tag} = Ø{trim}"] for tag, trim in zip("ABCD", TRIMS, strict=True)]),
    ],
)
def test_table_explains_the_letters_on_the_curves(tags, rows):
    panel = axes()
    for trim, tag in zip(TRIMS, tags, strict=True):
        draw_trims(panel, label=tag, trims=[trim])
    page = read(printed_table(rows, panel, width=0.4))
    assert_curves(page, "head")
    assert {curve.key.name for curve in page.curves} == {"NB 65-250"}


def test_table_of_weights_gives_no_diameters():
    panel = axes()
    for trim, tag in zip(TRIMS, "ABCD", strict=True):
        draw_trims(panel, label=tag, trims=[trim])
    page = read(printed_table([["Curve", "Weight [kg]"], *zip("ABCD", TRIMS, strict=True)], panel, width=0.4))
    assert {(c.key.name, c.key.diameter) for c in page.curves} == {(f"NB 65-250 {tag}", None) for tag in "ABCD"}


def test_legend_names_pumps_by_their_motors():
    panel = axes(title="Model SJ 4")
    trims = dict(zip(("5 HP", "3 HP", "2 HP", "1 HP"), TRIMS, strict=True))
    for label, trim in trims.items():
        panel.plot(flows(trim), head(flows(trim), trim), label=label)
    panel.legend()
    assert_curves(read(panel), "head", trim_of=lambda curve: trims[curve.key.name.removeprefix("SJ 4 ")])


@pytest.mark.parametrize("kind", ["samples after", "shades", "titled figures"])
def test_kinds_of_legend(kind):
    panel = axes()
    for number, trim in enumerate(TRIMS):
        colour = (0, 0.2 + 0.1 * number, 0.6 + 0.1 * number) if kind == "shades" else None
        panel.plot(
            flows(trim), head(flows(trim), trim), color=colour, label="Ø" * (kind != "titled figures") + str(trim)
        )
    options = {"samples after": {"markerfirst": False, "ncols": 4, "columnspacing": 1}, "shades": {}}
    panel.legend(loc="lower left", **options.get(kind, {"title": "Impeller [mm]"}))
    assert_curves(read(panel), "head")


def test_heads_printed_at_their_points_are_no_efficiencies():
    panel, flow = axes(), np.arange(0, 141, 20)
    heads = head(flow) - 6 * np.exp(-flow / 25)
    panel.plot(flow, heads, "o-")
    for spot in zip(flow, heads, strict=True):
        panel.text(spot[0], spot[1] + 2, f"{spot[1]:.1f}", ha="center")
    assert [curve.quantity for curve in read(panel).curves] == ["head"]


@pytest.mark.parametrize("sign", "ØøΦφФф")
def test_letters_that_stand_for_the_diameter_sign(sign):
    panel = axes()
    draw_trims(panel, label=sign + "{}")
    assert_curves(read(panel), "head")
