"""Pictures from end to end, OCR included."""

import hashlib

import numpy as np
import pictures
import pypdfium2
import pytest
from drawn_pictures import draw, draw_npshr, efficiency
from ksb_traces import traces
from matplotlib import style
from matplotlib.figure import Figure
from PIL import Image

import pumpsel
from pumpsel.importers.charts import worker
from pumpsel.importers.charts.page import document
from pumpsel.importers.charts.page.picture import read_picture, straighten

SCENES = {}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """The networks are loaded once, and a picture that several tests ask about is read once."""
    read = document._read

    def once(image):
        key = hashlib.sha256(image.tobytes()).digest()
        return SCENES[key] if key in SCENES else SCENES.setdefault(key, read(image))

    monkeypatch.setattr(document, "_read", once)
    monkeypatch.setattr(worker, "_opened", [])
    monkeypatch.setattr(worker.worker.Worker, "call", lambda _, __, function, *arguments: function(*arguments))
    monkeypatch.setattr(worker.DocumentWorker, "close", lambda _: worker._opened.clear())


@pytest.mark.parametrize("number", [0, 14, 21], ids=["skewed scan", "dashed, coloured", "efficiency marks"])
def test_a_drawn_chart_gives_back_its_formulas(number, tmp_path):
    chart = draw(number)
    chart.image.save(tmp_path / "chart.png")
    found = pictures.read(tmp_path / "chart.png")
    marked = ("head", "efficiency") if number == 21 else ("head",)
    assert set(found) == {(quantity, diameter) for quantity in marked for diameter in chart.curves}
    for diameter, true in chart.curves.items():
        assert pictures.largest_error(found["head", diameter], true) < 0.01
        for share in (90 / 199, 150 / 199) if number == 21 else ():
            read = np.interp(share * true[-1, 0], *found["efficiency", diameter].T)
            assert read == pytest.approx(efficiency(share), abs=0.5)


@pytest.mark.parametrize("size", ["100-400", "250-400"], ids=["close curves", "heavy grid and inset"])
def test_a_makers_picture_agrees_with_another_persons_traces(real, size):
    folder = real / "ksb-charts" / size
    score = pictures.score(size, folder / "head.png", traces(folder, "head", "recalibrated"))
    assert (score.good, score.wrong) == (score.expected, 0)
    assert score.expected >= 4


@pytest.mark.parametrize("size", ["100-400", "65-315"], ids=["three forks", "grid set on whole pixels"])
def test_low_npshr_curves_are_within_two_per_cent_of_the_middle_of_their_ink(real, size):
    folder = real / "ksb-charts" / size
    score = pictures.score(size, folder / "npsh.png", traces(folder, "npsh", "centred"))
    assert (score.good, score.wrong) == (score.expected, 0)
    assert score.expected >= 2


def test_the_recalibrated_reference_has_the_pictures_own_axes(real):
    folder = real / "ksb-charts" / "25-160"
    # Model-labelled: 0 m is the line in row 262 and 8 m that in row 46, and the curve starts at y = 251.
    assert traces(folder, "npsh", "recalibrated")["npshr", 130][0, 1] == pytest.approx(8 * 11.5 / 216, abs=0.015)


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_a_page_on_its_side_is_turned(suffix, tmp_path):
    chart = draw_npshr(1)
    chart.image.rotate(90 if suffix == "png" else 270, expand=True).save(tmp_path / f"chart.{suffix}", resolution=100)
    score = pictures.score("side", tmp_path / f"chart.{suffix}", {("npshr", d): c for d, c in chart.curves.items()})
    assert (score.good, score.wrong) == (2, 0)


def test_efficiency_figures_under_a_curve_are_reported(real):
    (page,) = pumpsel.digitize(file := real / "ksb-charts" / "100-400" / "head.png").pages
    assert page.status == "partly read"
    assert any("Ø400" in reason and "Efficiency figures" in reason for reason in page.left_out)
    assert [curve.label for curve in page.curves if curve.quantity == "efficiency"] == [
        f"Ø{diameter}" for diameter in (404, 400, 380, 360, 340, 320)
    ]
    # Model-labelled: the notches of the second curve, whose figures the first runs through.
    marks = {11: 20, 29: 40, 40: 50, 55: 60, 66: 65, 91: 70, 96: 70.2, 102: 70, 123: 65, 134: 60}
    for flow, percent in pictures.read(file)["efficiency", 400]:
        assert marks[min(marks, key=lambda mark: abs(mark - flow))] == percent


def test_a_white_grid_on_a_gradient_in_a_jpeg(real, tmp_path):
    file = real / "pdf" / "sunpumps-scb-10-150.pdf"
    pypdfium2.PdfDocument(file)[0].render(scale=150 / 72).to_pil().save(tmp_path / "page.jpg")
    (page,) = pumpsel.digitize(tmp_path / "page.jpg").pages
    assert sorted(curve.label for curve in page.curves) == ["105 V", "120 V", "60 V", "75 V", "90 V"]


def test_blurred_diameter_signs_on_a_scanned_page(real):
    found = pictures.read(real / "pdf" / "fb-fbcn-1750.pdf", "44")
    for quantity in ("head", "power"):
        assert sorted(d for q, d in found if q == quantity) == [400, 420, 440, 460, 480, 504]
    assert np.interp(0, *found["head", 504].T) == pytest.approx(130, abs=1)


def test_a_line_of_least_flow_is_no_efficiency_contour(real):
    found = pictures.read(real / "pdf" / "fb-fbcn-1750.pdf", "53")
    # The page's 82 % contour stays above this trim, while its "Q min." line crosses it and ends at the figure 82.
    assert found["efficiency", 285][:, 1].max() == pytest.approx(80)


@pytest.mark.parametrize("settings", [{}, {"diameters": "9.5,9,8.5,8,7.25 in"}], ids=["no help", "diameters given"])
def test_an_old_scan_with_stacked_fractions(real, settings):
    found = pictures.read(real / "misc" / "sulzer-chart.jpg", **settings)
    feet = {d: np.interp(100 * 0.22712, *curve.T) / 0.3048 for (q, d), curve in found.items() if q == "head"}
    # Model-labelled, from the picture's grid at 100 US gpm. The smallest trim's denominator is a blot.
    expected = {241: 87.3, 229: 77.7, 216: 68.5, 203: 60.6} | ({184: 49} if settings else {})
    assert feet == pytest.approx(expected, abs=0.7)


@pytest.mark.parametrize("markers", ["", "os^"], ids=["colour", "markers in black"])
def test_a_legend_names_curves(markers, tmp_path):
    with style.context("ggplot"):
        axes = Figure(figsize=(8, 5), dpi=110).add_subplot(xlabel="Flow [m³/h]", ylabel="Head [m]", ylim=(0, 60))
        q = np.linspace(0, 1, 50)
        curves = {d: np.column_stack([0.4 * d * q, 50 * (d / 250) ** 2 * (1 - 0.4 * q**2)]) for d in (250, 230, 210)}
        for i, diameter in enumerate((230, 250, 210)):
            black = {"color": "black", "marker": markers[i], "markevery": 6, "markersize": 7} if markers else {}
            axes.plot(*curves[diameter].T, label=f"{diameter} mm", linewidth=1.5, **black)
        axes.legend(loc="lower left")
        axes.figure.savefig(tmp_path / "chart.png")
    score = pictures.score("legend", tmp_path / "chart.png", {("head", d): curve for d, curve in curves.items()})
    assert (score.good, score.wrong) == (3, 0)


@pytest.mark.parametrize(("size", "colour"), [((1, 1), "white"), ((3000, 2), "black"), ((300, 200), "grey")])
def test_a_blank_picture_is_an_empty_scene(size, colour):
    scene = read_picture(straighten(Image.new("RGB", size, colour)))
    assert (scene.width, scene.height, scene.words, scene.strokes) == (*size, (), ())


def test_a_small_bitmap_of_four_panels_beside_a_drawing(real):
    (page,) = pumpsel.digitize(real / "documents" / "caprari_meca2_80a.pdf").pages
    stored = {trace.quantity: trace for trace in page.traces if trace.status == "stored"}
    assert set(stored) == {"head", "power", "efficiency", "npshr"}
    assert {trace.model for trace in stored.values()} == {"MEC-A2/80A"}
    assert len(stored["efficiency"].points) > 5  # the whole curve, and not just the best point that is marked
    # The sheet's table prints 58.59 m at 16.04 L/s, and 31.73 kW at 56.49 L/s.
    for quantity, key, flow, printed in (("head", "head_m", 16.04, 58.59), ("power", "shaft_power_w", 56.49, 31730)):
        flows, values = zip(*((point["flow_m3_s"], point[key]) for point in stored[quantity].points), strict=True)
        assert np.interp(flow / 1000, flows, values) == pytest.approx(printed, rel=0.01)


def test_a_bitmap_with_its_scales_written_around_it(real):
    (page,) = pumpsel.digitize(real / "documents" / "meudy-fsm.pdf").pages
    assert sorted(curve.label for curve in page.curves) == ["FSM2.4", "FSM2.75", "FSM3.75"]


def test_a_picture_of_a_coverage_chart_gives_no_pumps(real, tmp_path):
    page = pypdfium2.PdfDocument(real / "documents" / "pedrollo-cp.pdf")[1]
    page.render(scale=110 / 72, crop=(0, 200, 0, 80)).to_pil().save(tmp_path / "page.png")
    (read,) = pumpsel.digitize(tmp_path / "page.png").pages
    assert read.traces
    assert not read.curves


def test_labels_in_rows_on_a_grid_are_no_table_and_a_shallow_crossing_is_one(real):
    (page,) = pumpsel.digitize(real / "documents" / "wqd-family.jpg").pages
    assert "WQD10 11 0.75A" in {curve.label for curve in page.curves}
    ends = sorted([trace.points[at]["head_m"] for at in (0, -1)] for trace in page.traces)
    # Model-labelled, from the picture's grid: the first and last heads of the four highest curves.
    assert np.array(ends[-4:]) == pytest.approx(
        np.array([[18.3, 11.5], [18.8, 12.9], [19.4, 11], [23, 15.2]]), abs=0.15
    )
