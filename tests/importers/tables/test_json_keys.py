"""JSON whose keys say which pump or trim a curve is of."""

import json

import pytest

HEADS, POWERS = [(10, 48), (20, 43), (30, 35)], [(10, 3), (20, 4), (30, 4.5)]


def points(curve):
    return [{"flow_m3h": flow, "head_m": head} for flow, head in curve]


LOWER = [(10, 43), (20, 38), (30, 30)]


@pytest.mark.parametrize(
    ("document", "keys"),
    [
        ({"Alpha": points(HEADS), "Beta": points(LOWER)}, [("Alpha", None), ("Beta", None)]),
        ({"pumps": {"H": {"points": points(HEADS)}, "N": {"points": points(LOWER)}}}, [("H", None), ("N", None)]),
        ({"model": "A", "200 mm": points(HEADS), "180 mm": points(LOWER)}, [("A", 200), ("A", 180)]),
        (
            {"Acme": [{"name": "A", "curve": points(HEADS)}], "Bolt": [{"name": "B", "curve": points(LOWER)}]},
            [("A", None), ("B", None)],
        ),
    ],
)
def test_json_keys_tell_curves_apart(read, document, keys):
    wanted = {
        (model, "head", None, None, trim): curve for (model, trim), curve in zip(keys, (HEADS, LOWER), strict=True)
    }
    assert read(json.dumps(document)).curves == wanted


def test_json_keys_of_one_pumps_charts_name_no_model(read):
    powers = [{"flow_m3h": flow, "power_kw": power} for flow, power in POWERS]
    pumps = read(json.dumps({"chart 1": points(HEADS), "chart 2": powers}), model="A")
    assert (pumps.curve("A"), pumps.curve("A", "power")) == (HEADS, POWERS)


def test_json_keys_as_labels_of_curves(read):
    document = {"head 200 mm": HEADS, "head 180 mm": LOWER, "power (kW) 200 mm": POWERS}
    pumps = read(json.dumps(document), model="A", flow_unit="m3/h", head_unit="m")
    assert (pumps.curve("A", diameter=180), pumps.curve("A", "power", 200)) == (LOWER, POWERS)


def test_a_system_curve_beside_a_pumps_is_no_second_pump(read):
    document = {"pump": points(HEADS), "system": points([(10, 12), (20, 18), (30, 28)])}
    found = read(json.dumps(document), model="A")
    assert found.curves == {("A", "head", None, None, None): HEADS} and '"system" is no curve' in found.notes
