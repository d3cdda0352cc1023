"""The chart's curves against exact parabolas, and its labels against each other."""

import itertools
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text as Drawn
from PIL import Image

import pumpsel
from pumpsel.reports.charts import drawing
from pumpsel.reports.charts.canvas import blank, house_style
from pumpsel.reports.charts.content import chart_of
from pumpsel.reports.charts.panels import line_style
from pumpsel.reports.charts.sheet import draw
from pumpsel.reports.charts.well_sketch import well_figure
from pumpsel.reports.language import Locale

GPM, FOOT = 0.2271247, 0.3048


def curves(subject, panel, **options):
    (found,) = (each for each in drawing(subject, **options).hover["panels"] if each["name"] == panel)
    return {each["label"]: (np.array(each["flow"]), np.array(each["values"], dtype=float)) for each in found["curves"]}


def test_curves_are_the_parabolas(catalog, duty):
    result = pumpsel.check("PARABOLA", duty(), catalog)
    heads = curves(result, "head")
    flow, head = heads["Ø 200.0 mm"]
    assert (flow[0], flow[-1]) == pytest.approx((0, 180))
    assert head == pytest.approx(50 - 0.001 * flow**2, rel=1e-3)
    flow, head = heads["Ø 160.0 mm (estimated)"]
    assert head == pytest.approx(0.8**2.15 * (50 - 0.001 * (flow / 0.8**1.5) ** 2), rel=1e-3)
    flow, head = heads["System"]
    assert head == pytest.approx(20 + 0.002 * flow**2, rel=1e-3)
    flow, npshr = curves(result, "npsh")["Ø 200.0 mm"]
    assert npshr == pytest.approx(1.5 + 0.00015 * flow**2, rel=1e-3)
    # 998.2 × 9.80665 × 100/3600 × 40 / 0.7934
    assert np.interp(100, *curves(result, "power")["Ø 200.0 mm"]) == pytest.approx(13.71, abs=0.03)
    assert np.array(chart_of(result).preferred) * 3600 == pytest.approx([77, 132], rel=0.01)


def test_us_units(catalog, duty):
    flow, head = curves(pumpsel.check("PARABOLA", duty(), catalog), "head", units="us")["Ø 7.874 in"]
    assert head * FOOT == pytest.approx(50 - 0.001 * (flow * GPM) ** 2, rel=1e-3)


def test_nothing_is_drawn_beyond_the_published_points(catalog):
    flow, npshr = next(iter(curves(pumpsel.curve("150-315", catalog), "npsh").values()))
    assert np.isnan(npshr[0])
    assert np.isfinite(npshr).any()
    assert flow[0] == pytest.approx(51 * 3.6)
    chart = chart_of(pumpsel.curve("CP 620", catalog))
    assert [panel.name for panel in chart.panels] == ["head"]
    assert chart.remark == "Not published: efficiency, power, NPSHr."


def test_like_pumps_add_flow_in_parallel_and_head_in_series(catalog, duty):
    heads = curves(pumpsel.check("PARABOLA", duty({"pumps.parallel": 2, "duty.flow": "200 m3/h"}), catalog), "head")
    for name, count in (("2 pumps, Ø 200.0 mm", 2), ("1 pump", 1)):
        flow, head = heads[name]
        assert head == pytest.approx(50 - 0.001 * (flow / count) ** 2, rel=1e-3)
    heads = curves(pumpsel.check("PARABOLA", duty({"pumps.series": 2, "duty.head": "80 m"}), catalog), "head")
    flow, head = heads["1 × 2 in series, Ø 200.0 mm"]
    assert head == pytest.approx(100 - 0.002 * flow**2, rel=1e-3)
    assert np.interp(100, *heads["System"]) == pytest.approx(80, rel=1e-3)


def test_unlike_pumps_have_a_joint_curve(catalog, duty):
    flow, head = curves(pumpsel.check("PARABOLA", duty(), catalog, others=["LOWER"]), "head")["Together"]
    expected = np.sqrt(np.maximum(50 - head, 0) / 0.001) + np.sqrt(np.maximum(45 - head, 0) / 0.001)
    assert flow == pytest.approx(expected, abs=1.0)
    assert flow[-1] == pytest.approx(180 + math.sqrt(27400), rel=1e-3)
    flow, head = curves(pumpsel.check("PARABOLA", duty(), catalog, others=["LOWER"], in_series=True), "head")[
        "Together"
    ]
    assert head == pytest.approx(95 - 0.002 * flow**2, rel=1e-3)


def test_a_drive_has_speeds_and_a_motor_limited_by_torque(catalog, duty):
    # 50 n² − 10 = 26.125 at n = 0.85
    result = pumpsel.check("PARABOLA", duty({"pumps.vfd": True, "duty.head": "26.125 m"}), catalog)
    heads = curves(result, "head")
    for name, ratio in (("2465 rpm (estimated)", 0.85), ("2900 rpm", 1), ("2030 rpm (estimated)", 0.7)):
        flow, head = heads[name]
        assert head == pytest.approx(50 * ratio**2 - 0.001 * flow**2, rel=2e-3)
    assert "1740 rpm (estimated)" not in heads, "18 m at shut-off lifts nothing against 20 m"
    (motor,) = (values for name, (_, values) in curves(result, "power").items() if name.startswith("Motor"))
    assert motor[0] == pytest.approx(0.85 * result.pump.motor.rated_power_w / 1000, rel=1e-3)


def test_ranges_give_a_band(example):
    heads = curves(pumpsel.system(example("varying-levels")), "head")
    assert (heads["System"][1][0], heads["System, lowest"][1][0]) == pytest.approx((22 + 2, 18 - 1))


def test_in_a_well_the_point_lies_on_the_curves_with_the_losses_of_column_and_shaft(catalog, example):
    result = pumpsel.check("11H", example("deep-well"), catalog, trim=True)
    assert np.interp(288, *curves(result, "head")["System"]) == pytest.approx(126.0, abs=0.2)
    assert 124 < np.interp(288, *next(iter(curves(result, "power").values()))) < 127.5


def test_hover_boxes_are_where_the_picture_has_its_curves(catalog, duty, tmp_path):
    result = pumpsel.check("PARABOLA", duty(), catalog)
    pumpsel.plot(result, tmp_path / "chart.png")
    picture, hover = Image.open(tmp_path / "chart.png").convert("RGB"), drawing(result).hover
    panel = hover["panels"][0]
    left, top, right, bottom = panel["box"]
    x = left + (right - left) * 150 / hover["flow"]["max"]
    y = bottom - (bottom - top) * 27.5 / panel["max"]
    assert picture.getpixel((round(x * picture.width), round(y * picture.height))) == (0x0B, 0x4F, 0x8A)


@pytest.fixture(scope="module")
def subjects(catalog, example, duty, long_name):
    def check(model, project, **options):
        return pumpsel.check(model, project, catalog, trim=not options, **options)

    return {
        "acid": check("IC 200-150-400", example("acid-water")),
        "two wells": check("11H", example("two-wells")),
        "drive and ranges": check("11H", example("varying-levels", {"pumps.vfd": True})),
        "four pumps": check("PARABOLA", duty({"pumps.parallel": 4, "duty.flow": "300 m3/h", "duty.head": "35 m"})),
        "far too small": check("CP 620", example("acid-water")),
        "no point": check("PARABOLA", duty({"duty.head": "90 m", "duty.static_head": "70 m"})),
        "boiling": check("150-315", example("acid-water", {"suction.level": "-9 m"})),
        "long name": check(long_name, duty()),
        "alike": pumpsel.select(duty(), catalog),
        "unlike": check("PARABOLA", duty({"duty.flow": "190 m3/h"}), others=["LOWER"]),
        "system": pumpsel.system(example("varying-levels")),
        "curve": pumpsel.curve("11H", catalog),
    }


def assert_apart(figure):
    """By matplotlib's own measure of what it drew. Returns the words."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    texts = [text for text in figure.findobj(Drawn) if text.get_visible() and text.get_text().strip()]
    hidden = {
        label for axes in figure.axes if not axes.axison for label in axes.get_xticklabels() + axes.get_yticklabels()
    }
    boxes = [(text.get_text(), text.get_window_extent(renderer).padded(-0.4)) for text in texts if text not in hidden]
    assert [(a, b) for (a, one), (b, other) in itertools.combinations(boxes, 2) if one.overlaps(other)] == []
    assert [words for words, box in boxes if not all(figure.bbox.contains(*corner) for corner in box.corners())] == []
    return [words for words, _ in boxes]


@pytest.mark.parametrize(("locale", "size"), [(Locale(), (7.4, 7.8)), (Locale("us", "es"), (4.75, 7.4))])
def test_every_label_is_drawn_and_none_collide(subjects, locale, size):
    for name, subject in subjects.items():
        chart = chart_of(subject)
        with house_style():
            figure = blank(size)
            draw(figure, chart, locale, alone=True)
            words = assert_apart(figure)
        labels = {locale(each.label) for panel in chart.panels for each in (*panel.lines, *panel.marks) if each.label}
        assert labels <= set(words), name


@pytest.mark.parametrize("depth", ["1 m", "40 m", "79 m", "85 m"])
def test_the_sketch_of_a_well_is_legible_at_any_water_level(catalog, example, depth):
    pump = pumpsel.check("11H", example("deep-well", {"well.water_depth": depth}), catalog, trim=True).pump
    with house_style():
        figure = well_figure(pump, pump.well, Locale("metric", "es"))
        words = " ".join(assert_apart(figure))
    assert f"Agua {float(depth[:-2]):#.3g} m" in words
    assert ("por debajo" in words) == (depth == "85 m")


def test_lines_of_different_meaning_differ_without_colour(subjects):
    for subject in subjects.values():
        for panel in chart_of(subject).panels:
            styles = {(line.role, line.style): line_style(line) for line in panel.lines}
            assert len({(style["linestyle"], style["linewidth"]) for style in styles.values()}) == len(styles)


def test_a_failing_pump_and_estimates_are_marked(subjects):
    assert chart_of(subjects["boiling"]).title.endswith("FAILS (duty, trim, NPSH)")
    chart = chart_of(subjects["acid"])
    assert chart.panels[0].lines[0].key == "Pump (estimated)"
    assert "estimated from one published impeller" in chart.notes[0]
    assert not [mark for mark in chart_of(subjects["no point"]).panels[0].marks if mark.symbol == "operating"]


def test_names_stay_text(catalog, duty, odd_names, tmp_path, read):
    for name in odd_names:
        result = pumpsel.check(name, duty(), catalog)
        pumpsel.plot(result, tmp_path / "chart.pdf")
        assert name in read.pages((tmp_path / "chart.pdf").read_bytes())[0]
        assert not [each for each in ElementTree.fromstring(drawing(result).svg).iter() if "script" in each.tag]


def test_threads_and_a_users_settings_change_nothing(subjects):
    chosen = [subjects[name] for name in ("acid", "system", "curve")]
    alone = [drawing(subject).hover for subject in chosen]
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}), ThreadPoolExecutor(3) as pool:
        assert [each.hover for each in pool.map(drawing, chosen)] == alone
        assert matplotlib.rcParams["font.size"] == 30


def test_matplotlib_is_loaded_only_to_draw_and_pyplot_never(catalog, tmp_path):
    script = f"""
import sys
from pumpsel.cli.main import cli
def run(*more):
    try:
        cli(["select", "--flow", "100 m3/h", "--head", "40 m", "--format", "csv", "--db", {str(catalog.path)!r}, *more])
    except SystemExit:
        print([name for name in ("matplotlib", "matplotlib.pyplot", "typst") if name in sys.modules], file=sys.stderr)
run()
run("--plot", {str(tmp_path / "chart.svg")!r})
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert [line for line in done.stderr.splitlines() if line.startswith("[")] == ["[]", "['matplotlib']"]
