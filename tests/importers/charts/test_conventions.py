"""The habits of different makers in titling an axis and labelling a curve, each drawn around known curves."""

import dataclasses

import pytest
from matplotlib.figure import Figure

from .sample_pump import (
    FOOT,
    GPM,
    TRIMS,
    assert_curves,
    axes,
    draw_trims,
    flows,
    head,
    npshr,
    power,
    printed_table,
    read,
    read_scene,
    scene,
    stacked,
)


def assert_named(page, names, quantity="head"):
    """The pumps have these names, from the top curve down."""
    assert_curves(page, quantity, TRIMS[: len(names)], lambda curve: TRIMS[names.index(curve.key.name)])


def labelled(panel, labels, formula=head, **style):
    for label, trim in zip(labels, TRIMS, strict=False):
        draw_trims(panel, formula, label, trims=[trim], **style)
    return panel


def test_a_title_in_the_corner_of_a_stacked_panel_is_not_that_of_the_panel_above():
    top, bottom = stacked("", "")
    top.figure.subplots_adjust(hspace=0)
    for panel, title, formula, limit in ((top, "H / m", head, 95), (bottom, "P₂ / kW", power, 38)):
        draw_trims(panel, formula, start=20)
        panel.set_ylim(0, limit)
        panel.text(-0.01, 0.99, title, transform=panel.transAxes, ha="right", va="top")
    page = read(top)
    assert_curves(page, "head")
    assert_curves(page, "power")


def test_tick_labels_and_titles_in_two_units_count_in_the_first():
    panel = axes(x="Capacity - GPM (LPM)", y="Head - Feet (Meters)")
    panel.tick_params(labelsize=7)
    draw_trims(panel)
    panel.set_xticks([gpm / GPM for gpm in range(0, 701, 100)], [f"{n} ({n * 3.785:.0f})" for n in range(0, 701, 100)])
    panel.set_yticks([ft / FOOT for ft in range(0, 251, 50)], [f"{n} ({n / FOOT:.1f})" for n in range(0, 251, 50)])
    assert_curves(read(panel), "head")


@pytest.mark.parametrize(
    ("title", "label"),
    [("U.S. GALLONS\nPER MINUTE X 100", "{:g}"), ("Capacity, 100 GPM", "{:g}"), ("Flow (gpm)", "0.{:g}k")],
)
def test_flows_with_a_factor(title, label):
    panel = axes(x=title)
    draw_trims(panel)
    panel.set_xticks([100 * step / GPM for step in range(8)], [label.format(step) for step in range(8)])
    assert_curves(read(panel), "head")


def test_npshr_on_a_scale_that_runs_downwards():
    top, bottom = stacked("H [m]", "NPSH [m]")
    draw_trims(top, trims=[250])
    draw_trims(bottom, npshr, "", 20, [250])
    bottom.set_ylim(12, 0)
    assert_curves(read(top), "npshr", [250])


def test_a_panel_whose_only_title_stands_over_it():
    top, bottom = stacked("H [m]", "")
    draw_trims(top, trims=[250])
    draw_trims(bottom, lambda flow, _: 78 * flow / 100 * (2 - flow / 100), "", 20, [250])
    bottom.set_title("EFFICIENCY CURVE")
    assert_curves(read(top), "efficiency", [250])


@pytest.mark.parametrize(
    ("title", "labels", "names"),
    [
        ("MODEL 351/352/353", ["353", "352", "351"], ["353", "352", "351"]),
        ("CDX/CDXF32", ["-40", "-30", "-20"], ["CDX32-40", "CDX32-30", "CDX32-20"]),
        ("", ["CPX(m)170", "CPX(m)158"], ["CPX(m)170", "CPX(m)158"]),
        ("", ["XS15-17\n1-1/2 HP, 17 Stages", "XS10-12\n1 HP, 12 Stages"], ["XS15-17", "XS10-12"]),
        ("DCX50", ["DC 24V", "DC 12V"], ["DCX50 DC 24V", "DCX50 DC 12V"]),
        ("XS Series", ["2 HP", "1 HP"], ["XS 2 HP", "XS 1 HP"]),
        ("XS Series", ["450 W", "370 W"], ["XS 450 W", "XS 370 W"]),
        ("MXK 4", ["406", "405", "403"], ["MXK 406", "MXK 405", "MXK 403"]),
        ("Korvo 25", ["25 5M", "25 4M"], ["Korvo 25 5M", "Korvo 25 4M"]),
        ("JEX 82-102-112", ["112", "102", "82"], ["JEX 112", "JEX 102", "JEX 82"]),
    ],
)
def test_names_from_a_heading_and_labels(title, labels, names):
    assert_named(read(labelled(axes(title=title), labels)), names)


@pytest.mark.parametrize(
    ("title", "labels", "rows"),
    [
        ("XM 32/16", ["A Ø250", "B Ø230"], [["Type", "kW"], ["XM 32/16A", 22], ["XM 32/16B", 18.5]]),
        ("", ["200/25", "200/20"], [["Type", "kW"], ["CDX 200/25", 22], ["CDX 200/20", 18.5]]),
        ("", ["A", "B"], [["Catalog Number", "HP", "Curve Key"], ["DX2HG", 30, "A"], ["DX2HF", 25, "B"]]),
    ],
)
def test_labels_that_a_table_completes(title, labels, rows):
    panel = labelled(axes(title=title), labels)
    printed_table(rows, panel)
    assert_named(read(panel), [row[0] for row in rows[1:]])


def test_short_names_stand_alone_under_words_that_may_be_logos():
    panel = labelled(axes(title=""), ["S75", "S50"])
    panel.figure.text(0.1, 0.93, "Korvo", size=26)
    panel.figure.text(0.7, 0.93, "NORDVIK", size=26)
    assert_named(read(panel), ["S75", "S50"])


@pytest.mark.parametrize(("logo", "names"), [("", ["Korvo 300", "Korvo 200", "Korvo 75"]), ("NORDVIK", [])])
def test_a_large_word_is_the_series_of_bare_figures_unless_a_logo_rivals_it(logo, names):
    panel = labelled(axes(title=""), ["300", "200", "75"])
    panel.figure.text(0.1, 0.93, "Korvo", size=26)
    panel.figure.text(0.7, 0.93, logo, size=26)
    assert_named(read(panel), names)


def test_figures_in_rings_stand_for_the_names_of_a_key():
    panel, names = axes(title=""), ["80WX40-15-4", "65WX25-15-2.2", "50WX10-10-0.75"]
    labelled(panel, "➀➁➂")
    for number, (ring, name) in enumerate(zip("➀➁➂", names, strict=True)):
        panel.text(110, 85 - 5 * number, ring + name)
    assert_named(read(panel), names)


def test_the_only_name_among_bare_diameters_is_doubted():
    page = read(labelled(axes(), ["Ø250", "Ø230", "Ø210 7x", "Ø190"]))
    assert_curves(page, "head", [250, 230, 190])


def test_a_curve_whose_label_names_a_quantity_without_an_axis_is_missed():
    panel = labelled(axes(), [""])
    draw_trims(panel, lambda flow, _: 5 * npshr(flow), "NPSHr", 20, [250])
    assert "No axis of NPSHr was read" in read(panel).left_out[0]


def test_a_drop_shadow_is_no_curve():
    panel = axes()
    for trim in TRIMS:
        panel.plot(flows(trim) + 0.5, head(flows(trim), trim) - 0.4, color="0.7")
    draw_trims(panel)
    page = read(panel)
    assert_curves(page, "head")
    assert not page.left_out


def test_a_line_that_joins_the_ends_of_the_trims_is_no_part_of_them():
    panel = axes()
    draw_trims(panel, trims=[250, 210])
    panel.plot([117.6, 140], [head(117.6, 210), head(140)], "k")
    assert_curves(read(panel), "head", [250, 210])


def test_a_very_bold_curve_that_was_saved_as_its_outline():
    panel = axes()
    panel.fill_between(flows(), head(flows()) - 0.6, head(flows()) + 0.6, color="blue", linewidth=0)
    assert_curves(read(panel), "head", [250], within=0.01)


def test_tags_that_go_on_from_an_earlier_page():
    panel = labelled(axes(title=""), "456")
    rows = [["No.", "Type", "kW"], [4, "DX 80-220", 22], [5, "DX 80-150", 15], [6, "DX 80-110", 11]]
    printed_table(rows, panel)
    assert_named(read(panel), [row[1] for row in rows[1:]])


def test_a_sample_that_looks_like_every_curve_names_none():
    panel = labelled(axes(title="TPX 50"), ["", "", ""], color="red")
    panel.plot([120, 130], [85, 85], "r")
    panel.text(132, 85, "TPX 50-9", va="center")
    assert ["no label" in trace.reasons[0] for trace in read(panel).traces] == [True] * 3


def test_the_greatest_heads_in_a_table_tell_which_curve_a_name_between_two_is_for():
    panel = labelled(axes(title=""), ["", ""])
    for name, flow in (("KX 7A", 30), ("KX 4B", 80)):
        panel.text(flow, (head(flow) + head(flow, 230)) / 2, name, ha="center", va="center")
    printed_table([["Model", "Max head (m)"], ["KX 4B", 80], ["KX 7A", 68]], panel)
    assert_named(read(panel), ["KX 4B", "KX 7A"])


@pytest.mark.parametrize(("again", "names"), [("CX 50-9", ["CX 50-9", "CX 50-7"]), ("", [])])
def test_a_faint_name_that_is_read_again_elsewhere_is_borne_out(again, names):
    panel = labelled(axes(title=""), ["CX 50-9", "CX 50-7"])
    panel.figure.text(0.1, 0.95, again)
    panel.figure.text(0.5, 0.95, again.replace("9", "7"))
    drawn = scene(panel)
    words = tuple(dataclasses.replace(w, confidence=0.7) if "CX" in w.text else w for w in drawn.words)
    assert_named(read_scene(dataclasses.replace(drawn, words=words)), names)


def test_curves_counted_from_one_are_not_stored_under_their_numbers():
    page = read(labelled(axes(title="TPX 50"), "1234"))
    assert not page.curves
    assert [trace.status for trace in page.traces] == ["proposed"] * 4


def test_a_recognised_name_that_has_lost_its_last_figure_is_only_proposed():
    panel = labelled(axes(title=""), ["SSX7-18-2.2", "SSX7-16-1.5", "SSX7-8-0.7"])
    panel.text(5, 5, "SSX7-8-0.75F")
    drawn = scene(panel)
    words = tuple(dataclasses.replace(word, confidence=0.99) for word in drawn.words)
    assert_named(read_scene(dataclasses.replace(drawn, words=words)), ["SSX7-18-2.2", "SSX7-16-1.5"])


def test_names_under_the_chart_in_the_colours_of_their_curves():
    panel, names = axes(title=""), ["Korvo 150", "Korvo 100", "Korvo 75"]
    panel.figure.subplots_adjust(bottom=0.25)
    for number, (name, colour) in enumerate(zip(names, ("red", "blue", "green"), strict=True)):
        draw_trims(panel, label="", trims=[TRIMS[number]], color=colour)
        panel.figure.text(0.2 + 0.2 * number, 0.05, name, color=colour)
    assert_named(read(panel), names)


def test_leaders_with_an_elbow_under_their_names():
    panel, names = axes(title=""), ["80XS21.5", "50XS2.75", "50XS2.4"]
    for number, name in enumerate(names):
        trim, y = TRIMS[number], 84 - 7 * number
        draw_trims(panel, label="", trims=[trim], color="red", linewidth=2)
        panel.plot([70, 125, 155], [head(70, trim), y, y], "k", linewidth=0.5)
        panel.text(126, y + 0.7, name)
    assert_named(read(panel), names)


def test_the_bold_one_of_unlabelled_curves_is_the_pump():
    panel = axes()
    for factor, width in ((1.07, 0.5), (1, 2), (0.93, 0.5)):
        panel.plot(flows(), factor * head(flows()), "k", linewidth=width)
    page = read(panel)
    assert_named(page, ["NB 65-250"])
    assert any("in bold" in note for note in page.notes)


def two_charts():
    panels = Figure(figsize=(8, 11), layout="constrained").subplots(2)
    panels[0].figure.get_layout_engine().set(hspace=0.15, rect=(0, 0.08, 1, 0.85))
    for panel in panels:
        panel.set(xlabel="Q [m³/h]", ylabel="H [m]", xlim=(0, 160), ylim=(0, 90))
        panel.grid()
    return panels


def test_captions_under_their_charts():
    names = ["CHX 4-40", "CHX 2-30"]
    for number, panel in enumerate(two_charts()):
        draw_trims(panel, label="", trims=[TRIMS[number]])
        panel.text(0, -0.2, f"Fig. {number + 4}  {names[number]}", transform=panel.transAxes, in_layout=False)
    assert_named(read(panel), names)


def test_one_pump_at_two_frequencies_gives_two_models():
    for panel, hertz, trim in zip(two_charts(), (60, 50), TRIMS, strict=False):
        draw_trims(panel, label="MX-70R", trims=[trim])
        panel.set_title(f"{hertz} Hz")
    assert_named(read(panel), ["MX-70R 60 Hz", "MX-70R 50 Hz"])


@pytest.mark.parametrize("label", ["A-B", "CP230"])
def test_one_npshr_curve_that_is_labelled_for_several_pumps(label):
    top, bottom = stacked("H [m]", "NPSH [m]", title="")
    labelled(top, ["CP230A", "CP230B", "CP160C"])
    draw_trims(bottom, npshr, label, 20, [250])
    assert sorted(curve.key.name for curve in read(top).curves if curve.quantity == "npshr") == ["CP230A", "CP230B"]


@pytest.mark.parametrize("name", ["ZX 100-200", "80 x 100 KS", "LX 10"])
def test_a_name_beside_a_scale_is_no_factor(name):
    panel = axes(title="")
    draw_trims(panel)
    panel.text(-0.06, 1.03, name, transform=panel.transAxes)
    assert_curves(read(panel), "head")


def test_a_width_after_the_diameter_is_no_name():
    panel = axes()
    draw_trims(panel, label="Ø{} x 18")
    page = read(panel)
    assert_curves(page, "head")
    assert {curve.key.name for curve in page.curves} == {"NB 65-250"}


@pytest.mark.parametrize("labels", [["100 %", "92 %", "84 %"], ["max. speed", "min. speed"]])
def test_of_a_regulated_pump_the_fastest_curve_is_stored(labels):
    assert_named(read(labelled(axes(), labels)), ["NB 65-250"])


def test_the_curve_of_both_heads_of_a_twin_pump_is_left_out():
    panel = labelled(axes(), ["1"])
    panel.set_xlim(0, 300)
    panel.plot(1.85 * flows(), head(flows()), "k--")
    panel.text(1.85 * 140 + 3, head(140), "1+2", va="center")
    assert_named(read(panel), ["NB 65-250"])


def test_the_name_in_its_table_counts_before_a_heading():
    panel = labelled(axes(title="Korvo S 150/4"), [""])
    printed_table([["Q [m³/h]", 0, 50, 100, 140], ["AT 150/4/173  H [m]", 80, 75, 60, 40.8]], panel)
    assert {curve.key.name for curve in read(panel).curves} == {"AT 150/4/173"}


def test_a_rated_head_in_a_name_is_no_number_of_stages():
    panel = axes(title="")
    for rated in (60, 47, 35):
        draw_trims(panel, lambda flow, _, rated=rated: head(flow) * rated / 60, f"WQ100-{rated}", trims=[250])
    assert [curve.key.stages for curve in read(panel).curves] == [None] * 3


@pytest.mark.parametrize(
    ("title", "starts", "stored"),
    [("NSX", (0, 50, 100), 0), ("NSX selection chart", (0, 0, 0), 0), ("NSX", (0, 0, 0), 3)],
    ids=["staggered", "titled", "pumps with limits"],
)
def test_curves_that_end_in_a_drop_may_be_the_edges_of_fields(title, starts, stored):
    panel = axes(title=title)
    for number, (start, end, trim) in enumerate(zip(starts, (55, 105, 135), TRIMS[2::-1], strict=True)):
        flow = flows()[(flows() >= start) & (flows() < end)]
        panel.plot([*flow, flow[-1] - 2], [*head(flow, trim), head(flow[-1], trim) - 15], "k")
        panel.text(flow[-8], head(flow[-8], trim) + 1, f"NSX {number + 3}0-160")
    assert len(read(panel).curves) == stored


def test_a_legend_tells_the_frequencies_of_curves_that_have_the_same_names():
    panel = axes(title="")
    for hertz, trims, style in ((60, TRIMS[:2], "--"), (50, TRIMS[2:], "-")):
        for name, trim in zip(("MDX-100", "MDX-70"), trims, strict=True):
            draw_trims(panel, label=name, trims=[trim], linestyle=style)
        panel.plot([], [], "k", linestyle=style, label=f"{hertz} Hz")
    panel.legend()
    assert_named(read(panel), ["MDX-100 60 Hz", "MDX-70 60 Hz", "MDX-100 50 Hz", "MDX-70 50 Hz"])


def test_the_rated_curve_is_stored_and_not_that_of_the_largest_trim():
    assert_curves(read(labelled(axes(), ["Max", "Rated", "Min"])), "head", [230], lambda _: 230)


def test_the_unbroken_curve_between_dashed_tolerances_is_the_pump():
    panel = axes()
    for factor, style in ((1.07, "k--"), (1, "k"), (0.93, "k--")):
        panel.plot(flows(), factor * head(flows()), style)
    assert_named(read(panel), ["NB 65-250"])


def test_the_curve_for_a_viscous_liquid_is_left_out():
    assert_named(read(labelled(axes(), ["Water", "Viscous"])), ["NB 65-250"])


def test_the_curve_of_a_blower_is_not_stored():
    page = read(labelled(axes(x="Air flow (m³/h)"), [""]))
    assert [trace.status for trace in page.traces] == ["proposed"]


def test_names_in_the_margin_beside_the_ends_of_their_curves():
    panel, names = axes(title=""), ["KX 75", "KX 55"]
    panel.figure.subplots_adjust(right=0.8)
    panel.set_xlim(0, 140)
    for name, factor in zip(names, (1, 0.7), strict=True):
        panel.plot(flows(), factor * head(flows()), "k")
        panel.text(147, factor * head(140), name, va="center")
    assert [curve.key.name for curve in read(panel).curves] == names


def test_the_boxes_behind_labels_are_no_sides_of_fields():
    panel, names = axes(title="Performance range"), ["KX 90", "KX 75", "KX 55", "KX 40"]
    for name, trim in zip(names, TRIMS, strict=True):
        draw_trims(panel, label="", trims=[trim])
        end = flows(trim)[-1]
        panel.text(end + 1.6, head(end, trim) - 0.5, name, va="center", bbox={"fc": "white", "ec": "none"})
    assert_named(read(panel), names)


@pytest.mark.parametrize(("start", "at", "up"), [(0, 2, 2), (30, 70, 0)], ids=["in a column", "along the curves"])
def test_bare_numbers_of_stages(start, at, up):
    panel = axes(title="VX 10")
    for stages in range(8, 2, -1):
        panel.plot(flows(start=start), head(flows(start=start)) * stages / 8, "k")
        panel.text(at, head(at) * stages / 8 + up, str(stages), va="center", bbox={"fc": "w", "ec": "none", "pad": 0})
    found = {curve.key.name: curve.value[-1] for curve in read(panel).curves}
    assert found == pytest.approx({f"VX 10 {stages}": head(140) * stages / 8 for stages in range(3, 9)}, rel=0.005)


def test_a_duty_point_is_no_name():
    panel = labelled(axes(title=""), ["", "KX 55", "KX 40"])
    panel.text(62, head(60) + 1, "60.0 m³/h, 72.8 m")
    assert [curve.key.name for curve in read(panel).curves] == ["KX 55", "KX 40"]


def test_a_few_figures_that_look_like_diameters_do_not_make_pumps_of_many_fields():
    panel = axes(title="")
    panel.set(xscale="log", yscale="log", xlim=(8, 1100), ylim=(9, 110))
    panel.yaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_minor_formatter("{x:g}")
    labelled(panel, ["50x32-250", "50x32-200", "50x32-160", "50x32-125"], start=15)
    panel.text(500, 90, '5"')
    panel.text(500, 15, '7.5"')
    assert ["coverage" in trace.reasons[0] for trace in read(panel).traces] == [True] * 4
