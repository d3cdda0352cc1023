"""What a page's words say of its pump, and what a label says of its curve."""

import pytest

from pumpsel.importers.charts.evidence.naming import choose_name
from pumpsel.importers.charts.keys import CurveKey
from pumpsel.importers.charts.labels.captions import read_caption
from pumpsel.importers.charts.labels.document_facts import DocumentFacts
from pumpsel.importers.charts.labels.heading import read_heading
from pumpsel.importers.charts.scene import Box, Word


def page(*lines):
    """Each line is its cells, parted by "|". One that starts with "#" is in large type."""
    words = []
    for row, line in enumerate(lines):
        for column, text in enumerate(line.lstrip("#").split("|")):
            size = 14 if line[0] == "#" else 7
            left = max(120 * column, words[-1].box.right + 20) if column else 0
            words.append(Word(text, Box(left, 50 * row, left + 5 * len(text), 50 * row + size)))
    return words


def named(words, labels=(), file="sheet"):
    """The heading's name, if it is sure."""
    name, doubt = choose_name(read_heading(words).names, set(labels), DocumentFacts({1: words}, [], file), 1)
    return None if doubt else name or None


@pytest.mark.parametrize(
    ("lines", "model"),
    [
        (["Name:|Booster 2", "Size:|4x3-10 ESC", "Motor:|10 hp, 215T"], "4x3-10 ESC"),
        (["Motor:|10 hp, 215T", "Quotation: AN 4711"], None),
        (["#CHARACTERISTICS AT 50 Hz, 2 POLES", "ESX 50-160|2900 rpm"], "ESX 50-160"),
        (["Model|HP|Volts"], None),
        (["Series 80-SC", "#1-1/2x2x7B", "3500 rpm"], "80-SC 1-1/2x2x7B"),
        (["Size-Tamaño-Taille 65-125"], "65-125"),
        (["#4BC", "Approved RS 3-18-81", "1750 rpm"], "4BC"),
        (["#NMX", "NMX 40/20", "2900 rpm"], "NMX 40/20"),
        (["VRM 45", "TM02 7296", "VRM 45"], "VRM 45"),
        (["PUMP TYPE|SCX 200-500", "SIZE|250 x 200 mm"], "SCX 200-500"),
        (["Pump size & type|: OHX 4x6-13", "Item|: P-101 A"], "OHX 4x6-13"),
        (["Tipo|MCB", "Tamanho|65-250"], "MCB 65-250"),
        (["#NX 4172 MT 3~ 433"], "NX 4172 MT 3~ 433"),
        (["#JZW80-65-160 性能曲线图"], "JZW80-65-160"),
        (["#Pompe centrifuge CNF 65-200"], "CNF 65-200"),
        (["Korvo-IL 80/170-15/2", "Nennleistung P2|15 kW", "IP55", "DN 80, PN 16"], "Korvo-IL 80/170-15/2"),
        (["#SwiftFlo VS", "Variable speed pool pump"], "SwiftFlo VS"),
        (["#On request KS 5A-5 60 Hz", "Phone:"], "KS 5A-5"),
        (["#96511234 VRM 5-5 A-FGJ 50 Hz", "VRM 5-5, 3*400 V, 50Hz"], "VRM 5-5 A-FGJ"),
        (["Korvo N D 80-220, n = 1450 rpm"], "Korvo N D 80-220"),
        (["#Nordvik Submersible Pump KS 40/10"], "KS 40/10"),
        (["#125 × 80-200", "No. 2 SHAFT MODULE", "May 2005"], "125 x 80-200"),
        (["#ELETTROPOMPA CENTRIFUGA KS 32-160 2 POLI"], "KS 32-160"),
        (["Model: 3409", "Size: 14X16-17", "Pattern: P-2599"], "3409 14X16-17"),
        (["Pump Type|Korvonorm|Size|25-200"], "Korvonorm 25-200"),
        (["型号：80WQ40-15-4", "电机型号：Y112M-2"], "80WQ40-15-4"),
        (["#KS 40/10|KS 50/12", "2900 rpm"], None),
        (["Series e-1510", "#2BD", "1750 RPM"], "2BD"),
        (["NSX 32-160 2900 [rpm] ISO 9906:2012 - Grade 3B"], "NSX 32-160"),
        (["220-240", "V"], None),
        (["#NVK", "2900 rpm", "Clean water"], None),
        (["#Nordvik AB", "Variable speed pool pump"], None),
        (["#Model 3857/3957 S-Group 3500 RPM", "#1½ x 2 – 6", "ODP|TEFC|Capacity"], "3857 1½ x 2-6"),
        (["Name:|Booster 2", "Size:|3x4-10", "Type:|1600-End Suction"], "1600 3x4-10"),
        (["Name|Oferta", "Size|25-200"], "25-200"),
        (["SIZE|6X8", "TYPE|6AX14G"], "6AX14G"),
        (["MODEL|T4X3-B", 'SIZE|4"X4"'], "T4X3-B"),
        (["Baugröße / Size / Taille|ZLX 040200"], "ZLX 040200"),
        (["Modelo|BX-21 R 1 1/2"], "BX-21 R 1 1/2"),
        (["#NX 3127 HT 3~ Adaptive 487"], "NX 3127 HT 3~ Adaptive 487"),
        (["#Характеристика насоса КХ 80-65-160"], "КХ 80-65-160"),
        (["Series 4380|Curve No. PT113-1-0", "4x4x10 @ 1800 RPM"], "4380 4x4x10"),
        (["MODEL 98"], "98"),
        (["XM 32/16", "XM 32/16", "0 U.S. g.p.m.20"], "XM 32/16"),
        (["#Chapter 4.2", "#PX-750", "Clean water", "2900 rpm"], "PX-750"),
        (['#4" DEEP WELL 60Hz', "#PX-750", "Clean water", "2900 rpm"], "PX-750"),
        (["#NFPA 20 FIRE PUMP", "#PX-750", "Clean water", "2900 rpm"], "PX-750"),
        (["Type|DNA 50-4/090"], "DNA 50-4/090"),
        (["#EN 50-160", "2900 rpm"], "EN 50-160"),
        (["#3197 2x3-8", "3500 rpm"], "3197 2x3-8"),
        (["FAMILY CURVE FOR PUMP TYPE DX 80/26", "SIZE : 100 X 80 mm"], "DX 80/26"),
        (["#TX-7R-MD", "Model number: 0155-0011-0100"], "TX-7R-MD"),
        (["#NORDVIK INC. DX11", 'Inlet 2"|Outlet 1-1/2"'], "DX11"),
        (["FX Series|Model 3009", "Size 4 x 3 x 9.5"], "3009 4 x 3 x 9.5"),
        (["Baureihe-Größe|BX-21 R", "K2731.452/31"], "BX-21 R"),
        (["Baureihe / Series|ZLXD", "Baugröße / Size|050200"], "ZLXD 050200"),
        (["Pump|KORVO 200-420 A", "DUTY POINT 600 m3/hr, 49.4 m"], "KORVO 200-420 A"),
    ],
)
def test_model(lines, model):
    assert named(page(*lines)) == model


@pytest.mark.parametrize("text", ["RPM 1750", "~ 1750 [rpm]", "R.P.M.: 1750", "1750 RPM 60 Hz"])
def test_speed(text):
    assert read_heading(page(text)).facts["speed"].casefold() == "1750 rpm"


@pytest.mark.parametrize(
    ("text", "key", "quantity"),
    [
        ('9.25" (235mm)', CurveKey(diameter=0.23495), ""),
        ("Ø 163 mm - 7,5 cv", CurveKey(diameter=0.163), ""),
        ("10.5 in Max", CurveKey(diameter=0.2667), ""),
        ("Speed 4 @ 3450 RPM", CurveKey(speed=3450), ""),
        ("433 249mm (P2)", CurveKey("433", 0.249), "power"),
        ("Max. solids 50 mm", CurveKey(), ""),
        ('2" NPT', CurveKey(), ""),
        ('KS2 R100-52F (6") (10 HP)*', CurveKey("KS2 R100-52F"), ""),
        ("510 DIA", CurveKey(diameter=0.51), ""),
        ("Ø209 /110", CurveKey(diameter=0.209), ""),
        ("2CP 25/14B", CurveKey("2CP 25/14B"), ""),
        ("HM160-15", CurveKey("HM160-15"), ""),
        ("D46-30x5", CurveKey("D46-30x5"), ""),
        ("SX 8A-7 / 1.1 kW", CurveKey("SX 8A-7"), ""),
        ("Q-P", CurveKey(), "power"),
        ("η~Q", CurveKey(), "efficiency"),
        ("Æ219", CurveKey(diameter=0.219), ""),
        ("f 219", CurveKey(diameter=0.219), ""),
        ("7 1/4 DIA", CurveKey(diameter=0.18415), ""),
        ("6-15/16", CurveKey(diameter=0.1762125), ""),
        ("1-Ø219", CurveKey(diameter=0.219), ""),
        ("Ø219/11kW", CurveKey(diameter=0.219), ""),
        ("Ø219 η=72%", CurveKey(diameter=0.219), ""),
        ('9.50" x 9.00"', CurveKey(diameter=0.23495), ""),
        ("264 Ø", CurveKey(diameter=0.264), ""),
        ("Ø270/α=12°", CurveKey(diameter=0.27, angle=12), ""),
    ],
)
def test_label(text, key, quantity):
    caption = read_caption(page(text)[0], None)
    assert (caption.key, caption.quantity) == (key, quantity)


@pytest.mark.parametrize(
    ("label", "name", "ends_it"),
    [("-2", "SXP 17-2", True), ("-2", "SXP 17-12", False), ("A", "CP250A-N", True), ("B", "CP250A-N", False)],
)
def test_a_label_may_be_the_end_of_a_name(label, name, ends_it):
    assert CurveKey(label).within(CurveKey(name)) == ends_it


@pytest.mark.parametrize("text", ["1450 / 2900 rpm", "Impeller Ø 190-250 mm", "IMPELLER 10528", "Impeller:|1052"])
def test_choice_or_range_is_no_fact(text):
    assert not any(read_heading(page(text)).facts.values())
