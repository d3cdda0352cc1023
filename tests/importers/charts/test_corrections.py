"""The corrections file. Expected values are the sample pump's formulas, and positions those of its frame."""

import json
import re

import numpy as np
import pytest

import pumpsel
from pumpsel.core.errors import InputError
from pumpsel.importers.charts.outcome import draw
from pumpsel.importers.settings import Settings

from .sample_pump import (
    assert_curves,
    axes,
    draw_trims,
    efficiency,
    flows,
    head,
    pdf,
    position,
    power,
    printed_table,
    read_scene,
    scene,
    stacked,
    turned,
)


def on(trim=250, flow=60):
    return position(flow, head(flow, trim))


def curve(**keys):
    return "[[curve]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())


def axis(quantity, *marks, more=""):
    listed = ", ".join(f'{{ at = {at}, value = "{value}" }}' for at, value in marks)
    return f'[[axis]]\nquantity = "{quantity}"\nmarks = [{listed}]\n{more}\n'


def contour(value, *points):
    return f"[[contour]]\npoints = {list(points)}\n" + f"value = {json.dumps(value)}\n" * bool(value)


FLOW_MARKS = (position(0, 0), "0 m3/h"), (position(160, 0), "160 m3/h")
HEAD_MARKS = (position(0, 0), "0 m"), (position(0, 90), "90 m")
THREE = [on(190, flow) for flow in (0, 50, 100)]


@pytest.fixture
def correct(tmp_path):
    def corrected(drawn, *tables):
        (file := tmp_path / "c.toml").write_text("".join(tables), encoding="utf-8")
        return read_scene(drawn, file)

    return corrected


@pytest.fixture(scope="module")
def bare_pdf():
    """Two head curves without labels."""
    draw_trims(panel := axes(title=""), label="", trims=(250, 220))
    return pdf(panel.figure)


@pytest.fixture(scope="module")
def bare(bare_pdf):
    return scene(bare_pdf)


@pytest.fixture(scope="module")
def with_efficiency():
    """Two labelled trims, and the larger one's efficiency on a scale of its own from 0 to 90 %."""
    draw_trims(panel := axes(), trims=(250, 220))
    twin = panel.twinx()
    twin.set(ylabel="Efficiency [%]", ylim=(0, 90))
    twin.plot(flows(), efficiency(flows()), color="green")
    return scene(panel)


EFFICIENT = position(110, efficiency(110))


def keys(page, quantity="head"):
    return [(c.key.name, c.key.diameter, c.key.speed, c.key.stages) for c in page.curves if c.quantity == quantity]


def test_proposals_are_stored_once_they_are_confirmed(bare, correct):
    assert [trace.status for trace in correct(bare).traces] == ["proposed", "proposed"]
    page = correct(bare, curve(at=on(220)))
    assert [trace.status for trace in page.traces] == ["proposed", "stored"]
    assert_curves(page, "head", [220], lambda _: 220)


def test_each_key_names_the_curve(bare, correct):
    page = correct(
        bare,
        curve(at=on(), model=["A", "A mono"], diameter="10 in", speed="2900 rpm", stages=3),
        curve(at=on(220), drop=True),
    )
    assert keys(page) == [("A", 0.254, 2900, 3), ("A mono", 0.254, 2900, 3)]
    assert (page.status, [note for note in page.notes if "No model" in note]) == ("read", [])


def test_a_figure_that_was_read_can_be_made_unknown(with_efficiency, correct):
    page = correct(with_efficiency, curve(at=on(), model="Other", diameter="unknown", speed="unknown"))
    assert ("Other", None, None, None) in keys(page)


def test_other_curves_follow_the_name_and_the_drop_of_their_head_curve(with_efficiency, correct):
    assert keys(correct(with_efficiency, curve(at=on(), model="New")), "efficiency") == [("New", 0.25, 2900, None)]
    page = correct(with_efficiency, curve(at=on(), drop=True))
    assert (keys(page, "efficiency"), page.status) == ([], "read")


def test_a_curve_is_given_to_another_trim(with_efficiency, correct):
    page = correct(with_efficiency, curve(at=EFFICIENT, diameter="220 mm"))
    assert keys(page, "efficiency") == [("NB 65-250", 0.22, 2900, None)]


def test_a_new_quantity_is_read_off_its_own_scale(with_efficiency, correct):
    marks = (position(0, 0), "0 m"), (position(0, 90), "9 m")
    page = correct(with_efficiency, axis("npshr", *marks), curve(at=EFFICIENT, quantity="npshr"))
    (npshr,) = (c for c in page.curves if c.quantity == "npshr")
    assert npshr.value == pytest.approx(efficiency(npshr.flow * 3600) / 10, abs=0.02)


def test_one_curve_serves_a_list_of_pumps(with_efficiency, correct):
    named = curve(at=on(), model="A"), curve(at=on(220), model="B")
    page = correct(with_efficiency, curve(at=EFFICIENT, model=["A", "B"]), *named)
    assert [key[0] for key in keys(page, "efficiency")] == ["A", "B"]


def test_points_add_a_curve_or_redraw_one_that_keeps_its_pump(with_efficiency, correct):
    shorter = [on(250, flow) for flow in (0, 60, 120)]
    page = correct(with_efficiency, curve(points=THREE, diameter="190 mm"), curve(at=on(), points=shorter))
    heads = {c.key.diameter: (c.flow * 3600, c.value) for c in page.curves if c.quantity == "head"}
    assert np.array(heads[0.19]) == pytest.approx(np.array([[0, 50, 100], [46.208, 41.208, 26.208]]), abs=0.02)
    assert np.array(heads[0.25]) == pytest.approx(np.array([[0, 60, 120], [80, 72.8, 51.2]]), abs=0.02)
    assert_curves(page, "efficiency", [250])


@pytest.fixture(scope="module")
def with_table():
    """A curve, and a table of its heads and efficiencies."""
    draw_trims(panel := axes(), trims=(250,), label="")
    rows = [[flow, f"{head(flow):g}", f"{efficiency(flow):.1f}"] for flow in range(0, 141, 20)]
    return scene(pdf(printed_table([["Q [m3/h]", "H [m]", "Efficiency [%]"], *rows], panel, width=0.5)))


def middle(page, number):
    return page.traces[number].place.mean(axis=0).tolist() if number else page.traces[0].place[1].tolist()


def test_a_table_follows_the_curve_that_it_was_merged_with(with_table, correct):
    at = middle(before := correct(with_table), 0)
    assert [c.quantity for c in before.curves] == ["head", "efficiency"]
    assert [c.key.name for c in correct(with_table, curve(at=at, model="New")).curves] == ["New", "New"]
    assert correct(with_table, curve(at=at, drop=True)).curves == []
    place = before.traces[0].place
    half = place[place[:, 0] < 0.5]
    cut, kept = correct(with_table, curve(at=at, points=half[:: len(half) // 4].tolist())).curves
    assert cut.flow[-1] * 3600 < 80  # the middle of the page is at 77 m³/h
    assert kept.quantity == "efficiency"


def test_values_correct_a_row_and_the_curve_that_is_moved_onto_it(with_table, correct):
    values = [["0 m3/h", "81 m"], ["100 m3/h", "61 m"], ["140 m3/h", "41 m"]]
    pinned = correct(with_table, curve(at=middle(correct(with_table), 1), values=values)).curves[0]
    assert np.interp([0, 100, 140], pinned.flow * 3600, pinned.value) == pytest.approx([81, 61, 41])


def test_values_alone_add_a_curve_in_any_units(bare, correct):
    (typed,) = correct(bare, curve(model="T", values=[["10 L/s", "2 bar"], ["0 gpm", "100 ft"]])).curves
    assert typed.flow.tolist() == [0, 0.01]
    assert typed.value == pytest.approx([30.48, 2e5 / 998.2 / 9.80665], rel=1e-4)


def test_an_axis_outranks_the_printed_scale_and_may_be_logarithmic(bare, correct):
    marks = (position(0, 0), "1 L/s"), (position(160, 0), "100 L/s")
    (stored,) = correct(bare, axis("flow", *marks, more="log = true"), curve(at=on())).curves
    assert stored.value == pytest.approx(head(80 * np.log10(stored.flow * 1000)), abs=0.05)  # a decade is 80 m³/h wide


def test_a_curve_is_drawn_in_its_place_far_past_the_marks_of_its_axis(bare, correct):
    marks = (position(0, 0), "0 m"), (position(0, 10), "10 m")
    page = correct(bare, axis("head", *marks), curve(at=on()))
    (line,) = (item.points for item in draw(page.page, page.curves) if item.role == "head")
    assert line[0] / (576, 432) == pytest.approx(on(flow=0), abs=0.002)  # the page is 8 by 6 inches


def test_two_axes_make_a_frame_where_none_was_found(correct):
    panel = axes(title="")
    panel.figure.set_frameon(False)
    panel.axis("off")
    draw_trims(panel, label="", trims=(250,))
    drawn = scene(panel)
    assert not correct(drawn).traces
    assert_curves(correct(drawn, axis("flow", *FLOW_MARKS), axis("head", *HEAD_MARKS), curve(at=on())), "head", [250])


@pytest.mark.parametrize(
    ("flow_runs", "head_runs"), [("up", "right"), ("up", "left"), ("down", "right"), ("left", "down")]
)
def test_flow_may_run_vertically_and_the_chart_may_lie_on_its_side(correct, flow_runs, head_runs):
    def place(flow, value):
        """In the units of the panel, which is 160 wide and 90 high."""
        shares = {flow_runs: flow / 160, head_runs: value / 90}
        x, y = (shares[way] if way in shares else 1 - shares[back] for way, back in (("right", "left"), ("up", "down")))
        return 160 * x, 90 * y

    def at(flow, value):
        return position(*place(flow, value))

    panel = axes(title="")
    panel.axis("off")
    panel.plot(*place(flows(), head(flows())), color="black")
    page = correct(
        scene(panel),
        axis("head", (at(0, 0), "0 m"), (at(0, 90), "90 m")),
        axis("flow", (at(0, 0), "0 m3/h"), (at(160, 0), "160 m3/h")),
        curve(at=at(60, head(60))),
        contour("78 %", at(100, head(100))),
    )
    assert_curves(page, "head", [250])
    assert figures(page, "efficiency") == {None: [(100, 0.78)]}


def figures(page, quantity):
    """By trim in mm, each flow in whole m³/h with its value."""
    return {
        c.key.diameter and round(c.key.diameter * 1000): list(zip((c.flow * 3600).round(), c.value, strict=True))
        for c in page.curves
        if c.quantity == quantity
    }


def upright_line(flow):
    return position(flow, 85), position(flow, 10)


@pytest.fixture(scope="module")
def trims():
    draw_trims(panel := axes(), trims=(250, 220))
    return scene(panel)


def test_contours_and_marks_give_figures_where_they_meet_the_head_curves(trims, correct):
    bowl = on(250, 80), on(220, 70), position(90, 20), on(220, 110), on(250, 120)
    marks = contour("78 %", on(250, 100)), contour("7 %", on(220, 90)), contour("75 %", on(220, 90))
    npshr = [contour(f"{feet} ft", *upright_line(flow)) for feet, flow in ((10, 40), (15, 80), (25, 115))]
    page = correct(trims, contour("70 %", *bowl), *marks, *npshr)
    assert figures(page, "efficiency") == {
        250: [(80, 0.7), (100, 0.78), (120, 0.7)],
        220: [(70, 0.7), (90, 0.75), (110, 0.7)],
    }
    assert figures(page, "npshr") == {trim: [(40, 3.048), (80, 4.572), (115, 7.62)] for trim in (250, 220)}
    assert {c.quantity for c in page.curves if c.trace.corrected} == {"efficiency", "npshr"}


def test_one_contour_is_no_best_point_and_waits_for_more(trims, correct):
    page = correct(trims, contour("50 %", *upright_line(40)))
    assert figures(page, "efficiency") == {}
    assert [t.status for t in page.traces if t.quantity == "efficiency"] == ["proposed", "proposed"]
    assert "Mark more" in page.left_out[0]


def test_marked_contours_complete_erase_and_replace_those_that_were_read(correct):
    draw_trims(panel := axes(), trims=(250, 220))
    for flow, label in ((30, "40 %"), (50, "58 %"), (70, "70 %"), (90, "76 %"), (110, "")):
        along = np.linspace(-0.2, 1.2, 15)  # a bow that meets both trims at this flow
        heads = head(flow) + along * (head(flow, 220) - head(flow))
        panel.plot(flow + 4 * along * (along - 1), heads, color="grey", linewidth=0.6)
        panel.text(flow + 1, heads[0] + 1, label, ha="center")
    read = [(30, 0.4), (50, 0.58), (70, 0.7), (90, 0.76)]
    before = correct(drawn := scene(panel))
    assert (figures(before, "efficiency")[220], before.status) == (read, "partly read")
    page = correct(drawn, contour("74 %", *upright_line(110)), contour("59 %", on(220, 50)))
    assert figures(page, "efficiency") == {
        250: [*read, (110, 0.74)],
        220: [(30, 0.4), (50, 0.59), *read[2:], (110, 0.74)],
    }
    assert page.status == "read"
    for taken in (contour(None, *upright_line(30)) + "drop = true", contour("2 m", *upright_line(30))):
        assert figures(correct(drawn, taken), "efficiency") == dict.fromkeys((250, 220), read[1:])
    assert figures(correct(drawn, contour("2 m", on(220, 30))), "efficiency")[220] == read


def test_power_for_one_stage_is_multiplied_by_the_stages_that_a_person_gives(correct):
    top, below = stacked("Head [m]", "Power per stage [kW]")
    top.plot(flows(), 3 * head(flows()), color="black")
    below.plot(flows(start=10), power(flows(start=10)), color="black")
    drawn = scene(top)
    on_head, on_power = (t.place[len(t.place) // 2].tolist() for t in correct(drawn).traces)
    with pytest.raises(InputError, match="Give the stages of its head curves"):
        correct(drawn, curve(at=on_power))
    _, stored = correct(drawn, curve(at=on_power), curve(at=on_head, stages=3)).curves
    assert stored.value == pytest.approx(3000 * power(stored.flow * 3600), rel=0.01)


def test_a_label_without_a_curve_is_no_longer_missed_once_its_curve_is_traced(correct):
    draw_trims(panel := axes(), trims=(250, 220))
    panel.text(108, head(106, 190), "Ø190")
    assert 'The label "Ø190"' in correct(drawn := scene(panel)).left_out[0]
    assert correct(drawn, curve(points=THREE, diameter="180 mm")).status == "partly read"
    assert correct(drawn, curve(points=THREE, diameter="190 mm")).status == "read"


def test_a_diameter_means_the_same_trim_in_any_unit(with_efficiency, correct):
    page = correct(with_efficiency, curve(at=on(220), diameter="7 in"), curve(at=EFFICIENT, diameter="177.8 mm"))
    (efficient,) = (c for c in page.curves if c.quantity == "efficiency")
    assert efficient.owner.quantity == "head"


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_positions_are_those_of_a_turned_page_as_it_is_displayed(bare_pdf, tmp_path, degrees):
    def shown(at):
        for _ in range(degrees // 90):
            at = [1 - at[1], at[0]]
        return at

    doubled = (shown(position(0, 0)), "0 m3/h"), (shown(position(160, 0)), "320 m3/h")
    tables = axis("flow", *doubled), curve(at=shown(on(220)), model="A"), curve(points=[*map(shown, THREE)], model="B")
    (tmp_path / "a.pdf").write_bytes(turned(bare_pdf, degrees))
    (tmp_path / "c.toml").write_text("".join(tables), encoding="utf-8")
    traces = pumpsel.digitize(tmp_path / "a.pdf", corrections=tmp_path / "c.toml").pages[0].traces
    ends = {t.model: (t.points[-1]["flow_m3_s"] * 3600, t.points[-1]["head_m"]) for t in traces if t.status == "stored"}
    assert ends == {"A": pytest.approx((246.4, 31.6), abs=0.2), "B": pytest.approx((200, 26.2), abs=0.2)}


def test_a_sidecar_holds_the_same_tables_and_the_catalog_records_the_correction(bare_pdf, tmp_path):
    text = 'manufacturer = "Acme"\nspeed = "2900 rpm"\n' + curve(at=on(), model="A")
    (chart := tmp_path / "a.pdf").write_bytes(bare_pdf)
    (file := tmp_path / "c.toml").write_text(text, encoding="utf-8")
    given = pumpsel.digitize(chart, corrections=file).to_csv()
    file.rename(tmp_path / "a.pdf.toml")
    catalog = pumpsel.Catalog(tmp_path / "c.duckdb")
    assert catalog.import_files(chart).written
    assert catalog.export() == given
    header, first, *_ = (line.split(",") for line in given.splitlines())
    assert (first[:3], header[-1], first[-1]) == (["Acme", "A", "2900"], "corrected", "yes")


AT = f"[[curve]]\nat = {on()}\n"
PAIRS = [["0 m3/h", "50 m"], ["9 m3/h", "40 m"]]
POWER_AXIS = axis("power", (position(0, 0), "0 kW"), (position(0, 90), "9 kW"))
MARK = AT + contour("70 %", on())
ERRORS = [
    ("[[curve]\n", "c.toml: it is not valid TOML", AT),
    (AT.replace("[[curve]]", "[curve]"), "c.toml, curve: this is no correction. Start each with [[curve]]", AT),
    (AT.replace("curve", "curves"), "c.toml, curves: this is no correction. Start each with [[curve]]", AT),
    (AT + 'modle = "A"', 'curve 1: "modle" is no key of it. Did you mean', AT + 'model = "A"'),
    (AT + 'page = "1"', "curve 1, page: give a whole number", AT + "page = 1"),
    (AT + "stages = 0", "curve 1, stages: give a whole number", AT + "stages = 2"),
    (AT + 'drop = "no"', "curve 1, drop: give true or false", AT + "drop = false"),
    (AT + "model = 620", "curve 1, model: give a name in quotes", AT + 'model = "620"'),
    (AT + "diameter = 150", "curve 1, diameter: 150 has no unit", AT + 'diameter = "150 mm"'),
    (AT + 'speed = "0 rpm"', "curve 1: a diameter and a speed must be above zero", AT + 'speed = "900 rpm"'),
    (AT + 'quantity = "lift"', "curve 1, quantity: give one of head", AT + 'quantity = "Head"'),
    (curve(model="A"), "curve 1: give at = [x, y]", curve(model="A", at=on())),
    (curve(at=[41, 45]), "curve 1, at: give a position as [x, y], in shares", AT),
    (curve(at=[0.02, 0.02]), "curve 1: page 1 has no trace there", AT),
    (curve(points=THREE[:1]), "points: give two positions or more", curve(points=THREE)),
    (curve(points=[*THREE, THREE[0]]), "points: two are at the same flow", curve(points=THREE)),
    (curve(points=THREE, drop=True), "only a curve that was found can be dropped", curve(points=THREE)),
    (curve(points=THREE, values=PAIRS), "both points and values", curve(values=PAIRS)),
    (curve(values=PAIRS[:1]), "values: give two pairs or more", curve(values=PAIRS)),
    (curve(values=[*PAIRS, PAIRS[0]]), "two flows are the same", curve(values=PAIRS)),
    (curve(values=PAIRS, quantity="power"), '"m" is a unit of length', curve(values=PAIRS, quantity="npshr") + AT),
    (
        AT + 'quantity = "power"',
        "no frame there has scales of flow and power",
        POWER_AXIS + AT + 'quantity = "power"\n' + curve(at=on(220), quantity="head"),
    ),
    (axis("flow", FLOW_MARKS[0]), "axis 1, marks: give two positions", axis("flow", *FLOW_MARKS) + AT),
    ('[[axis]]\nquantity = "flow"', "axis 1, marks: give two, each as in", axis("flow", *FLOW_MARKS) + AT),
    (axis("head", *HEAD_MARKS, more="log = true"), "above zero with log", axis("head", *HEAD_MARKS) + AT),
    (axis("head", HEAD_MARKS[0], (position(0, 90), "9 bar")), "in one unit", axis("head", *HEAD_MARKS) + AT),
    (
        axis("head", (position(0, 0), "90 m"), (position(0, 90), "0 m")),
        "axis 1, marks: the values must rise upwards",
        axis("head", *HEAD_MARKS) + AT,
    ),
    (
        axis("flow", (position(0, 0), "9 m3/h"), (position(1, 90), "0 m3/h")),
        "axis 1, marks: the values must rise to the right",
        axis("flow", *FLOW_MARKS) + AT,
    ),
    (
        axis("flow", *FLOW_MARKS) + axis("head", (position(0, 0), "0 m"), (position(160, 0), "90 m")),
        "axis 2, marks: the values must rise upwards",
        axis("flow", *FLOW_MARKS) + axis("head", *HEAD_MARKS) + AT,
    ),
    ('[[contour]]\nvalue = "70 %"', "contour 1, points: give a list of one position or more", MARK),
    (contour(None, on()), "contour 1: give either its value", MARK),
    (contour("70 %", on()) + "drop = true", "contour 1: give either its value", MARK),
    (contour(70, on()), "contour 1, value: 70 has no unit", MARK),
    (contour("700 %", on()), "an efficiency below 100 %", MARK),
    (contour("7 kW", on()), '"kW" is a unit of power', MARK),
    (contour("70 %", [0.02, 0.02]), "contour 1: it meets no head curve", MARK),
    (contour("70 %", position(9, 5), position(99, 5)), "contour 1: it meets no head curve", MARK),
]


@pytest.mark.parametrize(("wrong", "said", "cured"), ERRORS, ids=[said for _, said, _ in ERRORS])
def test_an_error_names_its_place_and_its_cure_works(bare, correct, wrong, said, cured):
    with pytest.raises(InputError, match=re.escape(said)):
        correct(bare, wrong)
    assert [c for c in correct(bare, cured).curves if c.trace.corrected]


@pytest.mark.parametrize(
    ("heads", "said", "cure"),
    [("", "several trims", {"diameter": "220 mm"}), (curve(at=on(), model="A"), "several pumps", {"model": "A"})],
)
def test_an_added_curve_must_say_whose_it_is(with_efficiency, correct, heads, said, cure):
    points = [position(flow, efficiency(flow)) for flow in (20, 60, 100)]
    tables = heads, curve(at=EFFICIENT, drop=True)
    with pytest.raises(InputError, match=said):
        correct(with_efficiency, *tables, curve(quantity="efficiency", points=points))
    page = correct(with_efficiency, *tables, curve(quantity="efficiency", points=points, **cure))
    assert len(keys(page, "efficiency")) == 1


def test_a_row_takes_values_and_no_points(with_table, correct):
    with pytest.raises(InputError, match="Give its figures as values"):
        correct(with_table, curve(at=middle(correct(with_table), 1), points=THREE))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("#\n" * (1 << 19) + "\n", "limit is 1,048,576"),
        (AT * 5001, "5,001 corrections"),
        ("[[curve]]\npoints = [\n" + "[0, 0],\n" * 501 + "]", "501 positions"),
        ("[[curve]]\nvalues = [\n" + "[0, 0],\n" * 501 + "]", "501 pairs"),
        (curve(points=[on()] * 400), "characters in a line"),
    ],
    ids=["bytes", "corrections", "points", "values", "line"],
)
def test_a_file_past_a_limit_is_refused(tmp_path, text, said):
    (tmp_path / "c.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=said):
        Settings().corrected_by(tmp_path / "c.toml")


def test_corrections_need_their_file_their_page_and_one_chart(bare_pdf, tmp_path):
    (chart := tmp_path / "a.pdf").write_bytes(bare_pdf)
    (table := tmp_path / "a.csv").write_text("flow [L/s],head [m]\n0,9\n1,8\n2,5\n", encoding="utf-8")
    catalog, file = pumpsel.Catalog(tmp_path / "c.duckdb"), tmp_path / "c.toml"
    with pytest.raises(InputError, match=r"c\.toml"):
        catalog.import_files(chart, corrections=file)
    file.write_text(AT + "page = 2", encoding="utf-8")
    for files, said in ((chart, "no page 2"), (table, "for a PDF or a picture"), ([chart, table], "one document")):
        with pytest.raises(InputError, match=said):
            catalog.import_files(files, corrections=file)
