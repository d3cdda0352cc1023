"""Following lines in pictures. The expected places are the formulas that the pictures are drawn from."""

import io

import numpy as np
import pytest
from drawn_pictures import draw
from PIL import Image, ImageChops, ImageDraw

from pumpsel.importers.charts.curves.lines import find_lines
from pumpsel.importers.charts.geometry import distances
from pumpsel.importers.charts.limits import Clock, PageError
from pumpsel.importers.charts.page.picture.drawing import Drawing
from pumpsel.importers.charts.page.picture.even_grid import evened
from pumpsel.importers.charts.page.picture.flat_curves import is_grid
from pumpsel.importers.charts.page.picture.follow import Line, LineStyle
from pumpsel.importers.charts.page.picture.forks import rightly_crossed, without_wrong_turns
from pumpsel.importers.charts.page.picture.gridlines import find_gridlines, painted
from pumpsel.importers.charts.page.picture.ink import Layers, opaque, working_copy
from pumpsel.importers.charts.page.picture.joints import bridged
from pumpsel.importers.charts.page.picture.lines import find_dashed, sheet_of
from pumpsel.importers.charts.page.picture.notches import find_notches
from pumpsel.importers.charts.page.picture.skew import skew_of, straighten
from pumpsel.importers.charts.page.picture.styles import colours_of
from pumpsel.importers.charts.scene import Box, Scene, Stroke

FINE = 4
COLUMNS, ROWS = range(60, 841, 30), range(40, 461, 30)
T = np.linspace(0, 1, 400)


def curve(left, right, y):
    return np.column_stack([left + (right - left) * T, y])


HEAD = curve(60, 760, 110 + 260 * T**2.5)


def picture(*lines, grid="black", colours=("black",), width=2.5, paper="white"):
    image = Image.new("RGB", (900 * FINE, 500 * FINE), paper)
    pen = ImageDraw.Draw(image)
    for x in COLUMNS if grid else COLUMNS[:1]:
        pen.line([(x * FINE, 40 * FINE), (x * FINE, 460 * FINE)], grid or "black", FINE)
    for y in ROWS if grid else ROWS[-1:]:
        pen.line([(60 * FINE, y * FINE), (840 * FINE, y * FINE)], grid or "black", FINE)
    for i, line in enumerate(lines):
        pen.line((line * FINE).ravel().tolist(), colours[i % len(colours)], round(width * FINE), joint="curve")
    return image.resize((900, 500), Image.Resampling.BOX)


def layers(image):
    return Layers.of(working_copy(image))


def ink(image):
    return layers(image).ink


def traced(image):
    drawing = Drawing.of(layers(image), np.zeros(image.size[::-1], bool))
    return drawing.gridlines, drawing.lines


def whole_lines(image, label=(0, 0, 0, 0)):
    labels = np.zeros(image.size[::-1], bool)
    labels[label[1] : label[3], label[0] : label[2]] = True
    return [line for line in bridged(traced(image)[1], labels, layers(image)) if line.extent > 50]


def curves_in(image):
    """The lines as the next stage joins them, where text is 12 pixels high."""
    strokes = tuple(Stroke(line.points + 0.5, width=line.style.width, dash=line.dash) for line in whole_lines(image))
    return find_lines(Scene(900, 500, (), strokes, 1.0), Box(60, 40, 840, 460), 12, Clock())


def assert_followed(image, *curves, within=1.0):
    """Each curve is one line, which runs along all of it and nowhere else, and there is no other long line."""
    lines = [line.points + 0.5 for line in traced(image)[1] if line.extent > 50]
    assert len(lines) == len(curves)
    for true in curves:
        line = min(lines, key=lambda line: distances(true, line).mean())
        assert distances(true[4:-4], line).max() < within
        assert distances(line, true).max() < 4


def jpeg(image, quality):
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=quality)
    return Image.open(stream)


@pytest.mark.parametrize("grid", ["black", "#ccc", None])
@pytest.mark.parametrize("width", [1.25, 4])
def test_a_curve_is_followed_on_any_grid(grid, width):
    assert_followed(picture(HEAD, grid=grid, width=width), HEAD)


def test_every_grid_line_is_found_and_a_flat_curve_is_none():
    flat = curve(60, 760, 205 + 200 * np.maximum(T - 0.5, 0) ** 2)
    gridlines, _ = traced(picture(flat))
    assert sorted(r.middle + 0.5 for r in gridlines if r.vertical) == pytest.approx(list(COLUMNS), abs=0.3)
    assert sorted(r.middle + 0.5 for r in gridlines if not r.vertical) == pytest.approx(list(ROWS), abs=0.3)
    assert_followed(picture(flat), flat)


def test_thin_curves_are_found_on_a_dense_grid():
    grid = Image.new("RGB", (900, 500), "white")
    for x in range(60, 841, 5):
        grid.paste("#ccc", (x, 40, x + 1, 461))
    for y in range(40, 461, 5):
        grid.paste("#ccc", (60, y, 841, y + 1))
    assert_followed(ImageChops.multiply(grid, picture(HEAD, grid=None, width=1.5, colours=("#888",))), HEAD)


def test_a_curve_that_starts_on_a_grid_line_reaches_the_axis():
    on_grid = curve(60, 760, 100 + 260 * T**3)
    assert_followed(picture(on_grid), on_grid)


@pytest.mark.parametrize("degrees", [6, 15, 60])
def test_crossing_curves_keep_their_own_ways(degrees):
    angle = np.arctan(0.33) - np.radians(degrees)
    other = HEAD[200] + np.outer(230 * T - 70, (np.cos(angle), np.sin(angle)))
    assert_followed(picture(HEAD, other), HEAD, other, within=1.3)


@pytest.mark.parametrize("crossing", [True, False])
def test_two_lines_that_left_one_stroke_on_each_others_ways_exchange_their_ends(crossing):
    half = np.outer(30 * (T - 0.5) if crossing else 80 * (T - 0.5) ** 2, (0, 1))
    true = HEAD + half, HEAD - half
    followed = [np.vstack([one[:200], other[200:]]) for one, other in (true, true[::-1])]
    for given in (followed, true):
        found = rightly_crossed([Line(points, np.ones(400), LineStyle(2.5, 1.0)) for points in given])
        for line, own in zip(found, true, strict=True):
            assert distances(line.points, own).max() < 0.5


def test_curves_that_touch_for_a_stretch_stay_two():
    close = HEAD + np.outer(2.5 + 60 * np.maximum(T - 0.4, 0) ** 2, (0, 1))
    assert_followed(picture(HEAD, close), HEAD, close, within=1.5)


def test_each_branch_of_a_fork_has_the_trunk():
    trunk = curve(150, 780, 420 - 60 * T - 200 * T**6)
    branch = curve(150, 520, np.interp(150 + 370 * T, *trunk.T) - 130 * np.maximum(T - 0.75, 0) * (1 + 4 * T**4))
    assert_followed(picture(trunk, branch), trunk, branch, within=2)


def test_coloured_curves_survive_a_coarse_jpeg_on_tinted_paper():
    curves = [HEAD + np.array([0, 35 * i]) for i in range(3)]
    image = picture(*curves, grid="#999", colours=("#d22", "#e90", "#39c"), paper="#f4f0d8")
    assert_followed(jpeg(image, 35), *curves)


def test_a_light_chart_on_a_dark_ground():
    assert_followed(picture(HEAD, grid="#555", colours=("#8df",), paper="#111"), HEAD)


def dashes_of(length, period):
    return [HEAD[i : i + length] for i in range(0, 396, period)]


def test_a_dashed_curve_is_one_line_and_a_bare_grid_has_none():
    for dashes, count in ((dashes_of(7, 11), 1), (dashes_of(2, 4), 1), (dashes_of(4, 5), 1), ([], 0)):
        plane = ink(picture(*dashes))
        gridlines = find_gridlines(plane, np.zeros(plane.shape, bool))
        found = find_dashed(sheet_of(plane, gridlines), gridlines, np.zeros(plane.shape, bool))
        assert len(found) == count
        assert all(line.dash and distances(HEAD[8:-12], line.points + 0.5).max() < 1 for line in found)


def test_long_dashes_are_joined_but_not_with_a_line_beside_them():
    dashes, beside = [HEAD[i : i + 34] for i in range(80, 320, 40)], HEAD[325:] + np.array([0, 9])
    dashed, solid = whole_lines(picture(*dashes, beside, grid=None))
    assert distances(HEAD[82:310], dashed.points + 0.5).max() < 1
    assert dashed.dash
    assert not solid.dash


def test_a_curve_goes_on_beyond_a_white_ring():
    image = picture(HEAD)
    ImageDraw.Draw(image).circle(tuple(HEAD[280]), 10, "white", "black")
    (line,) = whole_lines(image)
    assert distances(HEAD[2:-2], line.points + 0.5).max() < 1.5
    assert not line.dash


def test_a_curve_goes_on_beyond_a_square_mark():
    image = picture(HEAD, grid=None)
    ImageDraw.Draw(image).rectangle(np.add(np.tile(HEAD[280], 2), (-5, -5, 5, 5)).tolist(), "white", "black", 2)
    (line,) = curves_in(image)
    assert distances(HEAD[2:-2], line.points).max() < 1.5


def test_a_curve_goes_on_beyond_a_label_and_not_beyond_bare_paper():
    image = picture(HEAD[:30], HEAD[62:], grid=None)
    (line,) = whole_lines(image, label=(112, 100, 168, 125))
    assert distances(HEAD[2:-2], line.points + 0.5).max() < 1.5
    assert all(line.points[0, 0] > 160 or line.points[-1, 0] < 120 for line in whole_lines(image))


@pytest.mark.parametrize("thin", [1, 1.75])
def test_a_curve_that_turns_bold_is_one_line(thin):
    image = ImageChops.darker(picture(HEAD, grid="#bbb", width=thin), picture(HEAD[170:], grid="#bbb", width=4))
    assert_followed(image, HEAD)


def humps(*ends):
    """Efficiencies of trims, η = η₀·(2q − q²) up to q = 1.3."""
    return [curve(60, end, 460 - (230 + 0.03 * end) * (2.6 * T - 1.69 * T**2)) for end in ends]


@pytest.mark.parametrize("ends", [(640, 720, 800), (520, 590, 660, 730, 800)])
def test_curves_that_cross_in_one_stroke_keep_their_own_ways(ends):
    assert_followed(picture(*humps(*ends), grid="#ccc", width=2), *humps(*ends), within=2)


def test_curves_that_never_part_before_a_crossing_are_cut_short_rather_than_guessed():
    curves = humps(690, 712, 734, 756, 778, 800)
    lines = [line.rightwards() for line in traced(picture(*curves, grid=None, width=3.5))[1]]
    ends = [(line, true) for line in lines for true in curves if np.hypot(*(line.points[-1] - true[-1])) < 5]
    assert len(ends) == len(curves)
    assert max(distances(line.points + 0.5, true).max() for line, true in ends) < 4
    assert {line.cut_short for line, _ in ends if line.points[0, 0] > 100} == {True}


def test_a_line_that_turned_off_onto_a_curve_loses_the_shared_part():
    def line(points):
        return Line(points, np.ones(len(points)), LineStyle(2.5, 1.0))

    power = line(np.vstack([HEAD[:150], HEAD[150] + np.outer(np.arange(100), (1.2, 0.9))]))
    lines = [line(HEAD), power]
    assert without_wrong_turns(power, lines).points[0] == pytest.approx(HEAD[150], abs=4)
    assert len(without_wrong_turns(lines[0], lines).points) == len(HEAD)


@pytest.mark.parametrize("grid", ["black", "#ccc"])
@pytest.mark.parametrize(
    "true",
    [curve(150, 700, np.full(400, 385.0)), curve(60, 820, 205 + 700 * np.maximum(T - 0.78, 0))],
    ids=["level", "level, then falling"],
)
def test_a_level_curve_is_no_grid_line(true, grid):
    image = picture(true, grid=grid, width=3)
    assert_followed(image, true, within=1.5)
    gridlines, lines = traced(image)
    assert not is_grid(max(lines, key=lambda line: line.extent), gridlines)


def test_a_bold_grid_line_that_an_inset_cuts_short_and_a_page_border_make_no_curves():
    image = picture(HEAD, *(curve(60, 840, np.full(400, y)) for y in (70.0, 220.0, 430.0)), width=2.5)
    pen = ImageDraw.Draw(image)
    pen.rectangle((640, 42, 838, 150), "white", "black")
    pen.rectangle((10, 10, 890, 490), None, "black", 3)
    assert_followed(image, HEAD, within=1.5)


def test_a_curve_is_carried_through_a_long_stretch_inside_a_grid_line():
    true = curve(90, 810, 160 + 2000 * np.maximum(np.abs(T - 0.5) - 0.17, 0) ** 2)
    assert_followed(picture(true, width=1.25), true, within=1.5)


def test_a_white_grid_on_a_tint_is_found():
    gridlines, _ = traced(jpeg(picture(HEAD, grid="white", paper="#dde3ee"), 80))
    assert sorted(r.middle + 0.5 for r in gridlines if r.vertical) == pytest.approx(list(COLUMNS), abs=0.5)


def test_the_fringes_of_a_jpeg_are_no_grid():
    image = draw(205).image
    gridlines, _ = traced(image)
    columns = sorted(gridline.middle for gridline in gridlines if gridline.vertical and gridline.length > 200)
    assert len(columns) == 15  # a line for each m³/h from 0 to 13, and the frame
    assert np.diff(columns).min() > 30


def test_a_grid_that_was_set_on_whole_pixels_is_made_even_again():
    image, rows = Image.new("RGB", (900, 500), "white"), 40.5 + 27.04 * np.arange(16)
    for y in rows.astype(int).tolist():
        image.paste("black", (60, y, 840, y + 1))
    places = sorted(line.points[0, 1] + 0.5 for line in evened(traced(image)[0]))
    assert np.abs(rows.astype(int) + 0.5 - rows).max() > 0.45
    assert places == pytest.approx(rows.tolist(), abs=0.3)


def test_a_thin_sample_has_the_colour_of_its_bold_curve_in_a_jpeg():
    colours = ("#6a3d9a", "#1f4e9e", "#2e8b57")
    curves = [HEAD + np.array([0, 35 * i]) for i in range(3)]
    samples = [curve(100 + 100 * i, 140 + 100 * i, np.full(400, 420.5)) for i in range(3)]
    bold, thin = (picture(*s, grid=None, colours=colours, width=w) for s, w in ((curves, 5), (samples, 2.5)))
    image = jpeg(ImageChops.darker(bold, thin), 60)
    lines = sorted(traced(image)[1], key=lambda line: (line.extent < 50, line.points.sum(axis=1).min()))
    found = colours_of(lines, layers(image))
    assert found[:3] == found[3:]
    assert len(set(found)) == 3


def test_notches_are_found_where_they_are_drawn_and_not_at_crossings():
    places = HEAD[[60, 180, 300, 365]]
    notches = [place + np.array([[0, -6], [0, 6]]) for place in places]
    image = picture(HEAD, *notches, curve(500, 470, 60 + 300 * T), width=2)
    plane, (gridlines, lines) = ink(image), traced(image)
    found = find_notches(
        [line for line in lines if line.extent > 50], (plane - painted(gridlines, plane.shape)).clip(0), plane
    )
    assert sorted(notch[:, 0].mean() + 0.5 for notch in found) == pytest.approx(places[:, 0], abs=1.5)


@pytest.mark.parametrize("degrees", [-3.0, 0.3, 1.7])
def test_skew_is_measured_and_undone(degrees):
    tilted = picture(HEAD).rotate(-degrees, Image.Resampling.BICUBIC, fillcolor="white")
    assert skew_of(ink(tilted)) == pytest.approx(degrees, abs=0.04)
    assert_followed(straighten(tilted), HEAD)


def test_a_photograph_at_a_slant_is_made_square():
    slant = (1.06, 0.02, -8, 0.015, 1.08, -10, 5e-5, 6e-5)
    taken = picture(HEAD).transform((900, 500), Image.Transform.PERSPECTIVE, slant, Image.BICUBIC, fillcolor="white")
    gridlines, lines = traced(straighten(taken))
    columns, rows = (
        sorted(r.middle for r in gridlines if r.vertical == way and r.length > 300) for way in (True, False)
    )
    assert (len(columns), len(rows)) == (len(COLUMNS), len(ROWS))
    x, y = max(lines, key=lambda line: line.extent).points.T
    x, y = np.interp(x, columns[::26], (60, 840)), np.interp(y, rows[::14], (40, 460))
    assert distances(HEAD[4:-4], np.column_stack([x, y])).max() < 1


def test_a_bent_grid_is_refused():
    flat = np.asarray(picture(HEAD))
    bent = np.stack([np.roll(flat[:, x], round(16 * ((x - 450) / 450) ** 2), axis=0) for x in range(900)], axis=1)
    with pytest.raises(PageError, match="Scan the page flat"):
        traced(straighten(Image.fromarray(bent)))


@pytest.mark.parametrize(("grid", "paper"), [("black", "white"), ("white", "#e5e5e5")])
def test_a_level_picture_is_not_turned_to_suit_its_curves(grid, paper):
    image = picture(*(curve(60, 760, y + 40 * T + 30 * T**2) for y in (100, 150, 200)), grid=grid, paper=paper)
    assert straighten(image).tobytes() == image.tobytes()


def test_level_grid_lines_without_a_frame_are_no_curves():
    image = Image.new("RGB", (900, 500), "white")
    for y in range(50, 461, 60):
        image.paste("#aaa", (60, y, 840, y + 1))
    assert_followed(ImageChops.darker(image, picture(HEAD, grid="white")), HEAD, within=1.3)


def test_transparent_and_sixteen_bit_pictures_keep_their_shades():
    assert opaque(Image.new("RGBA", (2, 2), (0, 0, 0, 0))).getpixel((0, 0)) == (255, 255, 255)
    deep = Image.fromarray(np.array([[65535, 32896, 0]], np.uint16))
    assert np.asarray(opaque(deep))[0, :, 0].tolist() == pytest.approx([255, 128, 0], abs=1)


def test_curves_on_a_grid_so_dense_that_they_touch_a_gridline_everywhere(real):
    lines = traced(Image.open(real / "documents" / "bg_80sc.png"))[1]
    assert sum(np.ptp(line.points[:, 0]) > 300 for line in lines) == 6  # five trims and NPSHr
