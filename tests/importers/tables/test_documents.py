"""JSON, XML, lines of keys and values, and lists in cells, as people nest them. All the pumps are made up."""

import json

import pytest

METRIC = {"flow_unit": "m3/h", "head_unit": "m"}
Q, H, LOW, EFF = [0, 40, 80, 120], [50, 48.4, 43.6, 35.6], [40, 38.4, 33.6, 25.6], [0, 47.6, 74, 79.3]
CURVE, LOWER = list(zip(Q, H, strict=True)), list(zip(Q, LOW, strict=True))
NPSH = [(50, 1.9), (100, 3), (115, 3.5)]
POINTS = [{"q": q, "h": h} for q, h in CURVE]


def each(form, curve=CURVE):
    return "".join(form.format(*point) for point in curve)


def heads(imported):
    return {(key[0], key[2], key[4]): points for key, points in imported.curves.items() if key[1] == "head"}


JSON = {
    "suffixes": {"7": {"name": "A", "axis": {"head": 99, "flow": 200}, "rate_points": Q, "head_points": H}},
    "plurals": {"model": "A", "flowRates": Q, "heads": H, "speeds_rpm": [2900, 1450], "uses": ["a", "b", "c", "d"]},
    "ratings": {"model": "A", "flow": 70, "head": 45, "efficiency": 72, "best_flow": 70, "points": POINTS},
    "a best point": {"model": "A", "bep": {"flow": {"value": 90, "unit": "m3/h"}, "head": 30}, "curve": CURVE},
    "duty points": {"model": "A", "curve": POINTS, "duty_points": [{"q": 50, "h": 20}, {"q": 60, "h": 22}]},
    "other lists": {"model": "A", "curve": CURVE, "motors": [{"name": "M1", "kw": 3}, {"name": "M2", "kw": 4}]},
    "zeros for not known": {"model": "A", "max_stages": 0, "impeller": 0, "shaft_mm": 0, "curve": CURVE},
    "pressures": {"modelName": "A", "pressureUnit": "m", "flowRates": Q, "pressures": H},
    "a motor": {"model": "A", "motor": {"model": "W22", "efficiency": 90}, "curve": CURVE},
    "x and y": {"model": "A", "head": {"x": Q, "y": H}},
    "heads by flow": {"model": "A", "head": dict(CURVE)},
    "numbered points": {"model": "A", "points": {f"p{at}": point for at, point in enumerate(POINTS)}},
    "rows under a header": {"model": "A", "table": [["Head", "Flow"], *zip(H, Q, strict=True)]},
    "columns and rows": {"model": "A", "columns": ["head", "flow"], "data": list(zip(H, Q, strict=True))},
    "lists with units": {"model": "A", "flow": {"unit": "m3/h", "values": Q}, "head": {"unit": "m", "values": H}},
    "lists as text": {"model": "A", "flow": "0,40,80,120", "head": "50,48.4,43.6,35.6"},
    "a pump with no curve": {"pumps": [{"model": "A", "curve": CURVE}, {"model": "B", "material": "bronze"}]},
    "a fit beside the points": {"model": "A", "head_curve": CURVE, "head_poly": {"a": 50, "b": 0, "c": -0.001}},
    "another quantity": {"model": "A", "head_curve": CURVE, "thrust": LOWER, "current_curve": LOWER},
    "linked lists": {
        "pumps": [{"id": 1, "name": "A", "flow": 70, "head": 20}, {"id": 2, "name": "B", "flow": 9, "head": 9}],
        "points": [{"id": at, "pump_id": 1} | point for at, point in enumerate(POINTS, 1)],
    },
}
ONE_PUMP = {f"JSON, {name}": json.dumps(document, indent=1) for name, document in JSON.items()} | {
    "XML, elements": '<?xml version="1.0"?>\n<Pump xmlns:xsi="urn:x"><Modell>A</Modell><PowerInput>0.7</PowerInput>'
    f"<NominalQ>70</NominalQ><Curve>{each('<Ipp><H>{1}</H><Q>{0}</Q></Ipp>')}</Curve></Pump>",
    "XML, attributes": '<pumps><pump model="A">' + each('<point flow="{}" head="{}"/>') + "</pump></pumps>",
    "XML, prefixes": '<p:pump xmlns:p="urn:p" p:name="A">' + each('<p:pt p:q="{}" p:h="{}"/>') + "</p:pump>",
    "XML, a typed curve": '<pump name="A"><curve type="head">' + each('<pt x="{}" y="{}"/>') + "</curve></pump>",
    "XML, lists": '<pump><name>A</name><flow unit="m3/h">0 40 80 120</flow><head>50 48.4 43.6 35.6</head></pump>',
    "XML, arrays": f"<Pump><Name>A</Name><Flows>{each('<double>{0}</double>')}</Flows>"
    f"<Heads>{each('<double>{1}</double>')}</Heads></Pump>",
    "XML, properties": '<pump><property name="model" value="A"/>' + each('<pt q="{}" h="{}"/>') + "</pump>",
    "XML, records": f"<data>{each('<row><model>A</model><flow>{}</flow><head>{}</head></row>')}</data>",
    "keys, lists": "# made up\nName: A\nFlow (m3/h): 0, 40, 80, 120\nHead (m): 50, 48.4, 43.6, 35.6\n",
    "keys, decimal commas": "Model = A\nQ = 0; 40; 80; 120\nH = 50; 48,4; 43,6; 35,6\n",
    "keys, sections": '[pump]\nmodel = "A" # name\n[curve]\nflow = [0, 40, 80, 120]\nhead = [50, 48.4, 43.6, 35.6]',
    "keys, a point a line": "Model: A\n" + each("Q={} H={}\n"),
    "keys, points with units": "Model: A\n" + each("Flow: {} m3/h, Head: {} m\n"),
    "keys, a value a line": "Model: A\n" + each("flow: {}\nhead: {}\n\n"),
    "cells, lists": f'model,max flow,flow,head\nA,120,"{Q}","{H}"',
    "cells, bare lists": "Made-up pumps\nmodel,flow,head\nA,0;40;80;120,50;48.4;43.6;35.6",
    "cells, pairs": f'model,flow,head,curve\nA,70,20,"{CURVE}"',
    "cells, in a sheet": {"Pumps": [["Model", "Flows", "Heads"], ["A", "0 40 80 120", "50 48,4 43,6 35,6"]]},
}


@pytest.mark.parametrize("form", ONE_PUMP)
def test_one_pump(read, form):
    found = read(ONE_PUMP[form], **METRIC)
    assert found.curves == {("A", "head", None, None, None): CURVE} and list(found.models) == ["A"]


@pytest.mark.parametrize("form", [form for form, text in ONE_PUMP.items() if isinstance(text, str)])
def test_in_capitals_as_windows_saves_them(read, form):
    text = ONE_PUMP[form].upper().replace('<?XML VERSION="1.0"?>', "").replace("XMLNS", "xmlns")
    assert heads(read(text.replace("\n", "\r\n").encode("utf-16"), **METRIC)) == {("A", None, None): CURVE}


TWO_PUMPS = {
    "shared flows": json.dumps({"S": {"flows": Q, "models": [{"name": "A", "heads": H}, {"name": "B", "heads": LOW}]}}),
    "lists by model": json.dumps({"flow": Q, "models": {"A": H, "B": LOW}}),
    "heads by model": json.dumps({"flow": Q, "head": {"A": H, "B": LOW}}),
    "other keys": json.dumps([{"model": "A", "curve": POINTS}, {"model": "B", "flow": Q, "head": LOW}]),
    "sections": f"[A]\nflow = {Q}\nhead = {H}\n[B]\nflow = {Q}\nhead = {LOW}\n",
    "names again": "Model: A\n" + each("Q={}, H={}\n") + "Model: B\n" + each("Q={}, H={}\n", LOWER),
}


@pytest.mark.parametrize("form", TWO_PUMPS)
def test_two_pumps(read, form):
    assert heads(read(TWO_PUMPS[form], **METRIC)) == {("A", None, None): CURVE, ("B", None, None): LOWER}


def test_models_that_share_a_list_of_heads(read):
    document = {
        "heads": [10, 20, 30],
        "pumps": [{"model": "A", "flows": [9, 7, 2]}, {"model": "B", "flows": [8, 6, 1]}],
    }
    assert read(json.dumps(document), **METRIC).curve("B") == [(1, 30), (6, 20), (8, 10)]


@pytest.mark.parametrize(
    ("entries", "keys"),
    [
        ({"head_curve_points": {"200.0": CURVE, "180.0": LOWER}}, [("A", None, 200), ("A", None, 180)]),
        ({"flow": Q, "diameters": [200, 180], "head": [H, LOW]}, [("A", None, 200), ("A", None, 180)]),
        ({"curves_by_speed": {"2900": CURVE, "2600": LOWER}}, [("A", 2900, None), ("A", 2600, None)]),
        ({"curves": {"2900": CURVE, "2600": LOWER}}, [("A 2900", None, None), ("A 2600", None, None)]),
        ({"curves": {"60": CURVE, "50": LOWER}}, [("A 60", None, None), ("A 50", None, None)]),
        ({"curves": {"high": CURVE, "low": LOWER}}, [("A high", None, None), ("A low", None, None)]),
        (
            {"curves": [{"rpm": 2900, "kw": 15, "points": CURVE}, {"rpm": 2600, "kw": 11, "points": LOWER}]},
            [("A", 2900, None), ("A", 2600, None)],
        ),
    ],
)
def test_curves_of_one_pump(read, entries, keys):
    found = read(json.dumps({"model": "A"} | entries), **METRIC)
    assert heads(found) == dict(zip(keys, (CURVE, LOWER), strict=True)) and len(found.curves) == 2


@pytest.mark.parametrize(
    "entries",
    [
        {"flow": Q, "head": H, "npsh_flow": [50, 100, 115], "npsh": [1.9, 3, 3.5]},
        {"head_curve": CURVE, "npshr_curve": NPSH},
        {"curves": [{"type": "Q-H", "points": CURVE}, {"type": "NPSH", "points": NPSH}]},
        {"curves": [{"name": "Head", "data": CURVE}, {"name": "NPSHr", "data": NPSH}]},
        {"curve": POINTS, "npsh": [{"flow": flow, "value": value} for flow, value in NPSH]},
    ],
)
def test_quantities_at_their_own_flows(read, entries):
    found = read(json.dumps({"model": "A"} | entries), **METRIC)
    assert (found.curve("A"), found.curve("A", "npshr")) == (CURVE, NPSH)


def test_contours_keyed_by_their_level(read):
    crossings = ((30, 48), (50, 63), (80, 72), (110, 72))
    contours = {}
    for flow, level in crossings:
        contours.setdefault(level, []).extend([flow, 50 - 0.001 * flow**2 + rise] for rise in (-2, 2))
    document = {"model": "A", "head": {"200": CURVE}, "iso_efficiency": contours}
    found = read(json.dumps(document), **METRIC).curve("A", "efficiency", 200)
    assert found == [pytest.approx(crossing, abs=1) for crossing in crossings]


def test_one_power_for_a_pump_is_its_motor(read):
    found = read(json.dumps({"model": "A", "kw": 15, "flow": Q, "head": H, "eff": EFF}), **METRIC)
    assert found.models["A"].attributes == {"motor": 15000} and {key[1] for key in found.curves} == {
        "head",
        "efficiency",
    }


def test_xml_is_read_in_the_code_page_that_it_names(read):
    text = (
        '<?xml version="1.0" encoding="windows-1250"?><pump name="Čerpadlo">' + each('<pt q="{}" h="{}"/>') + "</pump>"
    )
    assert [list(read(text.encode(name), **METRIC).models) for name in ("cp1250", "utf-8")] == [["Čerpadlo"]] * 2


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("<pump>\n<name>A</pump>", "line 2: it is not valid XML"),
        ('<!DOCTYPE p [<!ENTITY e SYSTEM "other.txt">]><p>&e;</p>', "it defines entities"),
        ("<html><body><table></table></body></html>", "it is a web page"),
        (json.dumps({"model": "A", "flow": Q, "head": H[:3]}), 'key "head" of "A": the lists differ in length'),
        (f"model;flow;head\nA;{Q};{H}\nB;{Q};[50, 48.4, 4x, 35.6]", "row 3"),
    ],
)
def test_faults(refusal, text, said):
    assert said in refusal(text, **METRIC)
