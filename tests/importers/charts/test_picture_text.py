"""The words of pictures, OCR included. Each picture is small, and shows what its test expects."""

import matplotlib
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from pumpsel.importers.charts.page.picture import clockwise_turn, has_lined_up_text, read_picture
from pumpsel.importers.charts.page.picture.ocr import Reading
from pumpsel.importers.charts.page.picture.readings import sure, voted
from pumpsel.importers.charts.page.picture.spelling import (
    phrases,
    pieces,
    tidied,
    with_diameter_signs,
    with_usual_signs,
)
from pumpsel.importers.charts.scene import Box, Word

FINE = 3


class Sheet:
    def __init__(self, height=200):
        self.image = Image.new("RGB", (860 * FINE, height * FINE), "white")
        self.pen = ImageDraw.Draw(self.image)

    def text(self, x, y, text, size=15, anchor="lm", face="DejaVuSans", blank=False, colour="black"):
        font = ImageFont.truetype(f"{matplotlib.get_data_path()}/fonts/ttf/{face}.ttf", size * FINE)
        box = self.pen.textbbox((x * FINE, y * FINE), text, font, anchor)
        if blank:
            self.pen.rectangle(np.add(box, np.array([-3, -3, 3, 3]) * FINE).tolist(), "white")
        self.pen.text((x * FINE, y * FINE), text, colour, font, anchor)

    def line(self, points, width=1, colour="black"):
        self.pen.line((np.array(points) * FINE).ravel().tolist(), colour, round(width * FINE))

    def grid(self, right=780, bottom=160):
        for x in range(60, right + 1, 40):
            self.line([(x + 0.5, 40), (x + 0.5, bottom)])
        for y in range(40, bottom + 1, 40):
            self.line([(60, y + 0.5), (right, y + 0.5)])

    def read(self):
        return read_picture(self.image.reduce(FINE))

    def words(self):
        return sorted(word.text for word in self.read().words if word.confidence >= 0.8)


def test_level_upright_and_white_on_black_words_are_read_where_they_stand():
    font = ImageFont.load_default(18)
    image = Image.new("RGB", (900, 400), "white")
    pen = ImageDraw.Draw(image)
    pen.text((300, 350), "Head (m)", "black", font, anchor="mm")
    image.paste(image.crop((250, 335, 350, 365)).rotate(90, expand=True), (25, 100))
    pen.rectangle((600, 40, 800, 100), "black")
    places = {"7": (200, 100), "12,5": (400, 200), "1750 rpm": (700, 70)}
    for text, place in places.items():
        pen.text(place, text, "white" if "rpm" in text else "black", font, anchor="mm")
    found = {(word.text, word.angle): (word.box.x, word.box.y) for word in read_picture(image).words}
    expected = {(text, 0): place for text, place in places.items()}
    expected |= {("Head (m)", 0): (300, 350), ("Head (m)", 90): (40, 150)}
    assert found == {key: pytest.approx(place, abs=3) for key, place in expected.items()}


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_the_tick_labels_say_which_way_is_up(turn):
    sheet = Sheet()
    for i, x in enumerate(range(80, 800, 70)):
        sheet.text(x, 170, str(125 + 25 * i))
    sheet.text(300, 30, "Flow in litres per minute")
    assert clockwise_turn(sheet.image.reduce(FINE).rotate(turn, expand=True)) == turn


def test_stacked_fractions_are_read_part_by_part():
    sheet, sizes = Sheet(), [(9, 1, 2), (7, 3, 4), (12, 7, 8), (8, 13, 16)]
    for x, (whole, top, bottom) in zip(range(100, 800, 180), sizes, strict=True):
        half = 3 + 3 * len(str(bottom))
        sheet.text(x - half - 2, 100, str(whole), 18, "rm")
        sheet.text(x, 98, str(top), 12, "ms")
        sheet.text(x, 103, str(bottom), 12, "mt")
        sheet.line([(x - half, 100.5), (x + half, 100.5)])
        sheet.text(x + half + 1, 100, '"', 18)
    assert sheet.words() == sorted(f'{whole} {top}/{bottom}"' for whole, top, bottom in sizes)


@pytest.mark.parametrize("labels", [("1", "2", "B"), ("I", "II", "III")])
def test_labels_in_rings_are_read_and_their_curve_goes_on(labels):
    sheet = Sheet()
    sheet.line([(x, 40 + x * x / 6000) for x in range(40, 821, 5)], 2)
    for x, label in zip((200, 400, 600), labels, strict=True):
        sheet.pen.circle((x * FINE, (40 + x * x / 6000) * FINE), 14 * FINE, "white", "black", FINE)
        sheet.text(x, 40 + x * x / 6000, label, 14, "mm")
    scene = sheet.read()
    assert [word.text for word in sorted(scene.words, key=lambda word: word.box.x)] == list(labels)
    assert max(stroke.box.width for stroke in scene.strokes) == pytest.approx(780, abs=4)


def test_the_strokes_of_large_letters_are_no_rules():
    sheet = Sheet()
    sheet.text(40, 70, "AquaJet HP 300", 64, face="DejaVuSans-Bold")
    sheet.text(40, 160, "METERS FEET", 13, face="DejaVuSerif")
    assert " ".join(sheet.words()).replace(" ", "") == "AquaJetHP300METERSFEET"


def test_names_in_a_typewriters_face_stay_whole():
    sheet, names = Sheet(), ["ABC7-18-2.2F", "ABC7-16-1.5", "WXD8 20 1.5A"]
    for i, name in enumerate(names):
        sheet.text(100 + 220 * i, 100, name, 16, face="DejaVuSansMono")
    assert sheet.words() == sorted(names)


def test_tick_labels_that_touch_the_frame_keep_their_zeros():
    sheet = Sheet()
    sheet.grid()
    for y, label in ((60, "80"), (100, "60"), (140, "40")):
        sheet.text(61, y, label, 14, "rm")
    assert sheet.words() == ["40", "60", "80"]


def vote(*readings):
    best = voted([Reading(text, (chance,) * len(text), (0.5,) * len(text)) for text, chance in readings])
    return best.text, sure(best)


def test_readings_that_disagree_are_never_sure():
    assert vote(("AB55", 1.0), ("AB55", 1.0)) == ("AB55", pytest.approx(1))
    assert vote(("AB55", 1.0), ("AB65", 1.0))[1] == pytest.approx(0.5)
    # Each dissent costs a text a factor of 0.1, so the odds are 0.1 to 0.01.
    assert vote(("AB65", 1.0), ("AB55", 1.0), ("AB55", 1.0)) == ("AB55", pytest.approx(10 / 11))
    assert vote(("70", 0.9), ("79", 1.0), ("70", 0.7))[1] < 0.8


def test_a_lost_bracket_is_no_disagreement():
    assert vote(("AB-58 5 HP)", 0.95), ("AB-58 (5 HP)", 1.0)) == ("AB-58 (5 HP)", pytest.approx(1))
    assert vote(("AB-585 HP", 1.0), ("AB-58 (5 HP)", 1.0))[1] < 0.8


@pytest.mark.parametrize(("worn", "whole"), [("327", "32.7"), ("9-3714", "9-37/4")])
def test_a_thin_sign_is_more_often_lost_than_made_up(worn, whole):
    text, confidence = vote((worn, 0.95), (whole, 0.95))
    assert text == whole
    assert confidence < 0.8


@pytest.mark.parametrize(
    ("blurred", "whole"),
    [
        ("50W09", "50WQ9"),
        ("14ir", "14in"),
        ("D=9.5", 'D=9.5"'),
        ("Q [m³/]", "Q [m³/h]"),
        ("AB-58 5 HP)", "AB-58 (5 HP)"),
    ],
)
def test_a_blurred_sign_is_no_doubt_where_another_view_shows_it(blurred, whole):
    assert vote((blurred, 1.0), (whole, 0.95))[0] == whole
    assert vote((blurred, 1.0), (whole, 0.95))[1] > 0.94


@pytest.mark.parametrize(("one", "other"), [("14in", "14ft"), ("14in", "15ir"), ("Q [m³/s]", "Q [m³/h]")])
def test_two_units_or_two_figures_stay_in_doubt(one, other):
    assert vote((one, 1.0), (other, 1.0))[1] < 0.8


def test_a_chart_has_text_in_rows_and_columns_and_a_captioned_drawing_has_not():
    chart, drawing = Sheet(), Sheet()
    for sheet in (chart, drawing):
        sheet.grid()
    for i in range(4):
        chart.text(50, 40 + 40 * i, str(40 - 10 * i), anchor="rm")
        chart.text(140 + 160 * i, 180, str(25 + 25 * i), anchor="mm")
    drawing.text(400, 20, "DN 50")
    drawing.text(200, 180, "340")
    assert [has_lined_up_text(sheet.image.reduce(FINE)) for sheet in (chart, drawing)] == [True, False]


def test_a_label_is_read_along_a_gentle_slope():
    sheet = Sheet()
    sheet.text(300, 100, "Speed 3 at 3110 RPM", 13)
    sheet.image = sheet.image.rotate(-9, Image.Resampling.BICUBIC, fillcolor="white")
    assert sheet.words() == ["Speed 3 at 3110 RPM"]


def test_ticks_and_the_stubs_of_grid_lines_are_no_minus_signs():
    sheet = Sheet()
    sheet.grid()
    for y in (5, 15, 185, 195):
        sheet.line([(10, y + 0.5), (850, y + 0.5)])
    for y, label in ((70, "140"), (130, "120")):
        sheet.line([(780, y + 0.5), (785, y + 0.5)])
        sheet.text(787, y, label, 13)
    sheet.text(194, 80, "30", 13, blank=True)
    sheet.text(233, 80, "32", 13, blank=True)
    sheet.text(423, 102, "-3", 13, blank=True)
    assert sheet.words() == ["-3", "120", "140", "30", "32"]


def test_samples_keep_their_colour_and_dashes_whatever_their_markers():
    sheet = Sheet()
    for y, colour in ((40, "#c22"), (70, "#22c")):
        sheet.line([(600, y), (634, y)], 2, colour)
    sheet.pen.regular_polygon((617 * FINE, 40 * FINE, 6 * FINE), 3, fill="#c22")
    sheet.pen.circle((617 * FINE, 70 * FINE), 4 * FINE, "white", "#22c", FINE)
    for x in range(598, 634, 13):
        sheet.line([(x, 100), (x + 9, 100)], 2)
    for y, label in ((40, "168 mm"), (70, "156 mm"), (100, "144 mm")):
        sheet.text(638, y, label)
    scene = sheet.read()
    red, blue, dashed = sorted(scene.strokes, key=lambda stroke: stroke.box.y)
    assert sorted(word.text for word in scene.words) == ["144 mm", "156 mm", "168 mm"]
    assert (*red.colour, *blue.colour) == pytest.approx((0.8, 0.13, 0.13, 0.13, 0.13, 0.8), abs=0.1)
    assert (red.dash, dashed.dash) == ((), pytest.approx((9, 4), abs=1))


def test_a_title_over_its_unit_is_two_words_and_close_tick_labels_are_one_each():
    sheet, ticks = Sheet(), [f"{tenths / 10:.1f}" for tenths in range(2, 40, 2)]
    sheet.grid()
    for x, lines in ((44, ("H", "[m]")), (800, ("eta", "[%]"))):
        sheet.text(x, 48, lines[0], 14, "mm")
        sheet.text(x, 63, lines[1], 14, "mm")
    sheet.text(80, 174, " ".join([*ticks, "Q [l/s]"]), 14)
    assert sorted(word.text for word in sheet.read().words) == sorted(["H", "[m]", "eta", "[%]", "Q [l/s]", *ticks])


@pytest.mark.parametrize(
    "text",
    ["0", "0.25", "0,5", "100", "6000", "-2", "m³/min", "m3/s", "d2", "Ø 9", "2900 1/min", "200 l/min", ".75", "20°"],
)
def test_sound_text_is_not_mended(text):
    assert tidied(text).replace(" ", "") == text.replace(" ", "")


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("29001/min", "2900 1/min"),
        ("n = 1450 l/min", "n = 1450 1/min"),
        ("Q [1/min]", "Q [l/min]"),
        ("n =.2900 rpm", "n =2900 rpm"),
        ("n = 2800 min1", "n = 2800 min⁻¹"),
        ("- 3", "-3"),
        ("~40", "40"),
        (".69.5", "69.5"),
        ('91/2"', '9 1/2"'),
        ('1011/16"', '10 11/16"'),
        ("11.25° DIA", '11.25" DIA'),
        ("n(9)", "η [%]"),
        ("120 v", "120 V"),
        ("Discharge(m/min)", "Discharge(m³/min)"),
        ("Q(Vmin)", "Q(l/min)"),
        ("1mp gpm", "Imp gpm"),
        ("AB7-8-0, 75F", "AB7-8-0.75F"),
        ("-0135", "Ø135"),
        ("10X$05-07", "10XS05-07"),
        ("-300WQ800-25", "300WQ800-25"),
        ("Q /V/s", "Q / l/s"),
        ("2.5 Ips", "2.5 lps"),
        ("7.50° (190mm)", '7.50" (190mm)'),
    ],
)
def test_usual_slips_are_mended(read, printed):
    assert tidied(read) == printed


@pytest.mark.parametrize(
    ("texts", "count"), [(("50-160/92", "Ø174"), 1), (("1180", "RPM"), 1), (("800", "GPM"), 2), (("Ø160", "Ø174"), 2)]
)
def test_words_a_space_apart_are_joined_only_if_they_say_one_thing(texts, count):
    assert len(phrases([Word(text, Box(50 * i, 0, 50 * i + 40, 10)) for i, text in enumerate(texts)])) == count


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("37%-42%", ["37%", "42%"]),
        ("50 C", ["50", "C"]),
        ("50-160", ["50-160"]),
        ("2 HP", ["2 HP"]),
        ("60- 300WQ1100-45", ["60", "300WQ1100-45"]),
        ("[m] [ft]", ["[m]", "[ft]"]),
        ("2.5--8", ["2.5", "8"]),
        ("1,6 2,0 Q/l/s", ["1,6", "2,0", "Q/l/s"]),
    ],
)
def test_figures_that_ran_together_are_parted(text, parts):
    assert [text[start:stop] for start, stop in pieces(text)] == parts


def test_a_six_becomes_a_diameter_sign_only_among_diameters_and_away_from_ticks():
    def texts(*words):
        return [w.text for w in with_diameter_signs([Word(t, Box(x, y, x + 30, y + 10)) for t, x, y in words])]

    assert texts(("Ø420", 500, 100), ("6400", 450, 150)) == ["Ø420", "Ø400"]
    assert texts(("6400", 450, 150)) == ["6400"]
    assert texts(("Ø420", 500, 100), ("5600", 380, 300), ("6400", 450, 300)) == ["Ø420", "5600", "6400"]


def test_small_tick_labels_close_above_each_other_are_read_one_by_one():
    size, pitch = 8, 11
    sheet, labels = Sheet(260), [str(value) for value in range(80, 25, -5)]
    for number, label in enumerate(labels):
        sheet.text(56, 30 + number * pitch, label, size, "rm")
        sheet.line([(60, 30 + number * pitch), (780, 30 + number * pitch)], colour="silver")
    for number in range(5):
        sheet.text(150 + 150 * number, 240, str(100 + 100 * number), size, "mm")
    column = sorted((word for word in sheet.read().words if word.box.x < 60), key=lambda word: word.box.y)
    assert [word.text for word in column] == labels


def test_a_size_in_fractions_of_an_inch_is_joined_and_spelt_as_printed():
    words = [Word(tidied("11/2×"), Box(0, 0, 44, 14)), Word(tidied("11/½2×7B"), Box(50, 0, 125, 14))]
    assert [word.text for word in phrases(words)] == ["1½x 1½x7B"]
    assert [tidied(text) for text in ("2½ x 3", "11/2", "32/2x4")] == ["2½ x 3", "11/2", "32/2x4"]


def test_upright_labels_do_not_turn_a_chart_whose_ticks_have_two_digits():
    sheet = Sheet(400)
    for i in range(6):
        sheet.text(50, 40 + 60 * i, str(60 - 10 * i), 13, "rm")
        sheet.text(150 + 120 * i, 380, str(10 + 10 * i), 13, "mm")
    label = Sheet()
    label.text(50, 20, "BXS 10-55", 13, "mm")
    for x in range(200, 700, 100):
        sheet.image.paste(label.image.crop((0, 0, 100 * FINE, 40 * FINE)).rotate(90, expand=True), (x * FINE, 600))
    assert clockwise_turn(sheet.image.reduce(FINE)) == 0


def test_white_labels_on_discs_on_a_coloured_ground_and_in_heavy_type():
    sheet = Sheet()
    sheet.line([(x, 40 + x * x / 6000) for x in range(40, 821, 5)], 2)
    for x, label, colour in ((200, "1", "black"), (400, "4", "#049"), (600, "B", "#c22")):
        sheet.pen.circle((x * FINE, (40 + x * x / 6000) * FINE), 11 * FINE, colour)
        sheet.text(x, 40 + x * x / 6000, label, 14, "mm", colour="white")
    sheet.pen.polygon(np.multiply([0, 100, 100, 100, 200, 200, 0, 200], FINE).tolist(), "#17b")
    sheet.text(30, 150, "250", 14, colour="white")
    sheet.text(240, 160, "SERIE", 48, face="DejaVuSans-Bold")
    scene = sheet.read()
    assert sorted(word.text for word in scene.words if word.confidence > 0.8) == ["1", "250", "4", "B", "SERIE"]
    assert next(word.box for word in scene.words if word.text == "250") == pytest.approx((31, 145, 56, 156), abs=2)
    assert max(stroke.box.width for stroke in scene.strokes) == pytest.approx(780, abs=4)


def test_a_grey_gridline_makes_no_dollar_sign_and_a_dash_no_letter():
    sheet = Sheet()
    for x in range(60, 801, 37):
        sheet.line([(x + 0.5, 10), (x + 0.5, 190)], colour="#aaa")
    for y in (10, 100, 190):
        sheet.line([(60, y + 0.5), (800, y + 0.5)], colour="#aaa")
    names = [f"10XS{number}" for number in (15, 27, 34, 49)]
    for i, name in enumerate(names):
        sheet.text(100 + 148 * i, 50, name, 15, face="DejaVuSans-Bold")
        sheet.line([(100 + 148 * i, 130), (112 + 148 * i, 140)], 2.5)
    assert [text for text in sheet.words() if not text.isdigit()] == names


def test_strokes_and_slashes_are_told_from_ones_by_the_other_labels():
    sheet, labels = Sheet(), ["I", "II", "III", "/7", "/9", "/18", "/26", "14"]
    for i, label in enumerate(labels):
        sheet.text(60 + 100 * i, 100, label, 15, face="DejaVuSans-Bold" if "/" in label else "DejaVuSans")
    assert sheet.words() == sorted(labels)


@pytest.mark.parametrize(("size", "legible"), [(8, True), (4.5, False)])
def test_tiny_figures_label_a_curve_only_if_every_view_is_sure(size, legible):
    sheet, labels = Sheet(), ["174", "2900", "365", "418", "527"]
    for i, label in enumerate(labels):
        sheet.text(100 + 150 * i, 100, label, size)
    assert set(sheet.words()) <= set(labels)
    assert (sheet.words() == labels) == legible


def test_a_patch_of_colour_has_that_of_its_curve():
    sheet = Sheet()
    for i, colour in enumerate(("#c22", "#171")):
        sheet.line([(x, 30 + 40 * i + x * x / 4000) for x in range(40, 601, 5)], 1, colour)
        sheet.pen.rectangle(np.multiply([700, 40 + 30 * i, 714, 54 + 30 * i], FINE).tolist(), colour)
        sheet.text(722, 47 + 30 * i, f"SX 26{i}")
    scene = sheet.read()
    curves, patches = ([s for s in scene.strokes if s.filled == filled] for filled in (False, True))
    assert [patch.box for patch in patches] == [pytest.approx((700, y, 714, y + 14), abs=1) for y in (40, 70)]
    assert [patch.colour for patch in patches] == [curve.colour for curve in sorted(curves, key=lambda s: s.box.top)]
    assert sorted(word.text for word in scene.words) == ["SX 260", "SX 261"]


@pytest.mark.parametrize(("others", "last"), [(10, "250WQ500-9-22/4"), (3, "250WQ500-9-2214")])
def test_a_one_is_a_slash_where_nearly_all_names_end_in_their_poles(others, last):
    names = [f"250WQ600-{head}-45/4" for head in range(others)] + ["250WQ500-9-2214"]
    assert with_usual_signs([Word(name, Box(0, 0, 1, 1)) for name in names])[-1].text == last
