"""Each layout holds the same two curves, typed out by hand, and must give exactly those."""

import json

import pytest

FIRST = [(0, 50), (10, 48), (20, 43), (30, 35)]
SECOND = [(0, 40), (10, 38), (20, 33), (30, 25)]
RECORDS = [{"model": m, "flow_m3_h": q, "head_m": h} for m, curve in (("A1", FIRST), ("B2", SECOND)) for q, h in curve]
METRIC = {"flow_unit": "m3/h", "head_unit": "m"}

TWO_MODELS = {
    "matrix": "Model,Q (m3/h),0,10,20,30\nA1,H (m),50,48,43,35\nB2,,40,38,33,25",
    "matrix under a spanning title": "Model,Flow (m3/h),,,\n,0,10,20,30\n,Head (m),,,\nA1,50,48,43,35\nB2,40,38,33,25",
    "matrix with a corner": "H (m) \\ Q (m3/h),0,10,20,30\nA1,50,48,43,35\nB2,40,38,33,25",
    "matrix with models in its corner": "Head in m\nModel / Flow (m3/h),0,10,20,30\nA1,50,48,43,35\nB2,40,38,33,25",
    "matrix with units in its cells": "Total head in metres\nModel,0 m3/h,10 m3/h,20 m3/h,30 m3/h\n"
    "A1,50,48,43,35\nB2,40,38,33,25",
    "matrix with named cells": "Model,Q=0 m3/h,Q=10 m3/h,Q=20 m3/h,Q=30 m3/h\n"
    "A1,50 m,48 m,43 m,35 m\nB2,40 m,38 m,33 m,25 m",
    "matrix as Italian makers print it": "TIPO;;;Q = PORTATA;;;;\n;kW;HP;l/min;0;166,7;333,3;500\n"
    ";;;m³/h;0;10;20;30\n;;;H = PREVALENZA (m);;;;\nA1;5,5;7,5;;50;48;43;35\nB2;4;5,5;;40;38;33;25",
    "matrix under a sentence": "Model,Flow of clean water in m³/h,,,\n,0,10,20,30\n,Head (m),,,\n"
    "A1,50,48,43,35\nB2,40,38,33,25",
    "matrix with two-cell labels": "Typ;Q;m3/h;0;10;20;30\nA1;H;m;50;48;43;35\nB2;H;m;40;38;33;25",
    "matrix with columns after it": "Model,m3/h,0,10,20,30,Weight (kg)\nA1,m,50,48,43,35,61\nB2,m,40,38,33,25,55",
    "matrix with gaps": "Model,m3/h,0,5,10,20,30,40\nA1,m,50,-,48,43,35,\nB2,m,40,,38,33,25,–",
    "matrices one under the other": "Model,Q (m3/h),0,10,20,30\nA1,H (m),50,48,43,35\n\nSeries B\n"
    "Model,Q (m3/h),0,5,10,20,30\nB2,H (m),40,-,38,33,25",
    "a row of flows for each pump": "A1,Q (m3/h),0,10,20,30\n,H (m),50,48,43,35\n"
    "B2,Q (m3/h),0,10,20,30\n,H (m),40,38,33,25",
    "rows under a model's name": "Model: A1\nQ (m3/h),0,10,20,30\nH (m),50,48,43,35\n"
    "Model: B2\nQ (m3/h),0,10,20,30\nH (m),40,38,33,25",
    "heads at flows": "Model,H (m) @ 0 m3/h,H (m) @ 10 m3/h,H (m) @ 20 m3/h,H (m) @ 30 m3/h\n"
    "A1,50,48,43,35\nB2,40,38,33,25",
    "a unit in the first flow's cell": "Model,m3/h 0,10,20,30\n,H = total head in metres,,,\n"
    "A1,50,48,43,35\nB2,40,38,33,25",
    "particulars beside the table": {
        name: [
            ["Model", model, "Q (m3/h)", "H (m)"],
            ["Type", "other", *curve[0]],
            *([None, None, *p] for p in curve[1:]),
        ]
        for name, model, curve in (("Sheet1", "A1", FIRST), ("Sheet2", "B2", SECOND))
    },
    "JSON pairs": json.dumps(
        [{"model": m, "flow_unit": "m3/h", "head [m]": curve} for m, curve in (("A1", FIRST), ("B2", SECOND))]
    ),
    "flows under heads": "Model,H (m),25,33,35,38,40,43,48,50\nA1,Q (m3/h),,,30,,,20,10,0\nB2,,30,20,,10,0,0,0,0",
    "flows under heads with units": "CÓDIGO,GASTO (m3/h),,,,,,Altura máxima (m)\n,25m,33m,35m,38m,43m,48m,\n"
    "A1,,,30,,20,10,50\nB2,30,20,,10,,,40",
    "a column for each model": "Head (m)\nFlow (m3/h),A1,B2\n0,50,40\n10,48,38\n20,43,33\n30,35,25",
    "models above units": "Flow,A1,B2\nm3/h,m,m\n0,50,40\n10,48,38\n20,43,33\n30,35,25",
    "models in headers": "Flow (m3/h),A1 head (m),B2 head (m)\n0,50,40\n10,48,38\n20,43,33\n30,35,25",
    "pairs under models": "A1,,B2,\nQ (m3/h),H (m),Q (m3/h),H (m)\n0,50,0,40\n10,48,10,38\n20,43,20,33\n30,35,30,25",
    "a column of heads": "Flow in m3/h\nHead (m),A1,B2\n25,,30\n33,,20\n35,30,\n38,,10\n40,,0\n43,20,\n48,10,\n50,0,",
    "tables side by side": "model,Q (m3/h),H (m),,model,Q (m3/h),H (m)\nA1,0,50,,B2,0,40\nA1,10,48,,B2,10,38\n"
    "A1,20,43,,B2,20,33\nA1,30,35,,B2,30,25",
    "blocks under names": "A1\nQ (m3/h),H (m)\n0,50\n10,48\n20,43\n30,35\n\n"
    "B2\nQ (m3/h),H (m)\n0,40\n10,38\n20,33\n30,25",
    "blocks under keys": "Model,A1\nQ (m3/h),H (m)\n0,50\n10,48\n20,43\n30,35\nModel,B2\nH (m),Q (m3/h)\n"
    "40,0\n38,10\n33,20\n25,30",
    "headings between rows": "Q (m3/h),H (m)\nA1\n0,50\n10,48\n20,43\n30,35\n"
    "B2\n0,40\n10,38\n20,33\n30,25\nSource: maker",
    "headings in the model column": "model,Q (m3/h),H (m)\nA1,,\n,0,50\n,10,48\n,20,43\n,30,35\nB2,,\n,0,40\n,10,38\n"
    ",20,33\n,30,25",
    "points across each row": "model,Q1 (m3/h),H1 (m),Q2 (m3/h),H2 (m),Q3 (m3/h),H3 (m),Q4 (m3/h),H4 (m)\n"
    "A1,0,50,10,48,20,43,30,35\nB2,0,40,10,38,20,33,30,25",
    "a column of quantities": "model,flow (m3/h),quantity,value,unit\n"
    + "".join(f"{m},{q},head,{h},m\n" for m, curve in (("A1", FIRST), ("B2", SECOND)) for q, h in curve),
    "columns of units": "model,flow,flow_unit,head,head_unit\n"
    + "".join(f"A1,{q},m3/h,{h},m\n" for q, h in FIRST)
    + "".join(f"B2,{q * 1000},l/h,{h},m\n" for q, h in SECOND),
    "aligned columns": "model  flow (m3/h)  head (m)\n"
    + "".join(f"{m}     {q:<11}  {h}\n" for m, curve in (("A1", FIRST), ("B2", SECOND)) for q, h in curve),
    "markdown": "| model | flow (m3/h) | head (m) |\n|---|---:|:---|\n"
    + "".join(f"| {m} | {q} | {h} |\n" for m, curve in (("A1", FIRST), ("B2", SECOND)) for q, h in curve),
    "a sheet for each pump": {"A1": [["Q (m3/h)", "H (m)"], *FIRST], "B2": [["Q (m3/h)", "H (m)"], *SECOND]},
    "sheets with the same title": {
        "Read me": [["Curves of our pumps"], ["All for water"]],
        "A1": [["Pump curve 1 of 2"], ["Q (m3/h)", "H (m)"], *FIRST],
        "B2": [["Pump curve 2 of 2"], ["Q (m3/h)", "H (m)"], *SECOND],
    },
    "sheets with particulars": {
        "Sheet1": [["Model", "A1"], [], ["Q", "H"], ["m3/h", "m"], *FIRST],
        "Sheet2": [["Model", "B2"], [], ["Q", "H"], ["m3/h", "m"], *SECOND],
    },
    "JSON records": json.dumps(RECORDS),
    "JSON by row number": json.dumps(dict(enumerate(RECORDS))),
    "JSON with a schema": json.dumps({"schema": {"fields": [{"name": "model", "type": "string"}]}, "data": RECORDS}),
    "JSON nested": json.dumps(
        {
            "units": {"flow": "m3/h", "head": "m"},
            "pumps": [
                {"name": m, "points": [{"flow": q, "head": h} for q, h in curve]}
                for m, curve in (("A1", FIRST), ("B2", SECOND))
            ],
        }
    ),
    "JSON by model": json.dumps(
        {
            m: {"flow [m3/h]": [q for q, _ in curve], "head [m]": [h for _, h in curve]}
            for m, curve in (("A1", FIRST), ("B2", SECOND))
        }
    ),
    "JSON lines": "\n".join(
        json.dumps({"model": m, "flow": f"{q} m3/h", "head": f"{h} m"})
        for m, curve in (("A1", FIRST), ("B2", SECOND))
        for q, h in curve
    ),
}


@pytest.mark.parametrize("layout", TWO_MODELS)
def test_two_models(read, layout):
    curves = read(TWO_MODELS[layout]).curves
    assert curves == {("A1", "head", None, None, None): FIRST, ("B2", "head", None, None, None): SECOND}


ROWS = "0,50,40\n10,48,38\n20,43,33\n30,35,25"
PAIRS = "0,50,0,40\n10,48,10,38\n20,43,20,33\n30,35,30,25"
LABELLED = [[*point, size] for size, curve in ((200, FIRST), (180, SECOND)) for point in curve]
TWO_TRIMS = {
    "diameters as headers": f"Flow,200 mm,180 mm\n{ROWS}",
    "diameter signs": f"Q,Ø200,Ø 180\n{ROWS}",
    "bare diameters": f"Flow,200,180\n{ROWS}",
    "diameters after the quantity": f"Q [m3/h],H 200 mm [m],H 180 mm [m]\n{ROWS}",
    "diameters in brackets": f"Q,Head (D=200),Head (D=180)\n{ROWS}",
    "suffixes": f"flow,head_200,head_180\n{ROWS}",
    "glued suffixes": f"Q,H200,H180\n{ROWS}",
    "under the quantity": f",Head (m),\nFlow (m3/h),200,180\n{ROWS}",
    "under the word diameter": f",Impeller diameter (mm),\nFlow (m3/h),200,180\n{ROWS}",
    "in a row of diameters": f"Diameter (mm),200,180\nQ,H,H\n{ROWS}",
    "under a duty point": f"Flow,60,m3/h\nHead,45,m\nQ,Ø200,Ø180\n{ROWS}",
    "datasets without X and Y": f"200 mm,,180 mm,\n{PAIRS}",
    "on a second row": f"Flow (m3/h),Head (m),\n,200 mm,180 mm\n{ROWS}",
    "on three rows": f"Caudal,Altura,Altura\nm3/h,m,m\n,Ø200,Ø180\n{ROWS}",
    "pairs under diameters": f"Ø200,,Ø180,\nQ,H,Q,H\n{PAIRS}",
    "pairs with suffixes": f"Q200,H200,Q180,H180\n{PAIRS}",
    "datasets": f"200,,180,\nX,Y,X,Y\n{PAIRS}",
    "named datasets": f"Head 200mm,,Head 180mm,\nX,Y,X,Y\n{PAIRS}",
    "a row for each trim": "Diameter (mm),Q (m3/h),0,10,20,30\n200,H (m),50,48,43,35\n180,,40,38,33,25",
    "bare rows": "Q (m3/h),0,10,20,30\n200,50,48,43,35\n180,40,38,33,25",
    "labelled rows": "Q (m3/h),0,10,20,30\nH Ø200,50,48,43,35\nH Ø180,40,38,33,25",
    "headings": "Q,H\nImpeller 200 mm\n0,50\n10,48\n20,43\n30,35\nImpeller 180 mm\n0,40\n10,38\n20,33\n30,25",
    "headings that start with a figure": "Q,H\n200 mm\n0,50\n10,48\n20,43\n30,35\n180 mm\n0,40\n10,38\n20,33\n30,25",
    "filled down": "D,Q,H\n200,0,50\n,10,48\n,20,43\n,30,35\n180,0,40\n,10,38\n,20,33\n,30,25",
    "a sheet for each trim": {"200 mm": [["Q", "H"], *FIRST], "180 mm": [["Q", "H"], *SECOND]},
    "sheets named by number": {"200": [["Q", "H"], *FIRST], "180": [["Q", "H"], *SECOND]},
    "x, y and a label": {"Head": [["x", "y", None], *LABELLED], "Boundary": [["x", "y"], [0, 1], [5, 9], [9, 2]]},
    "x, y and a diameter": {"Sheet1": [["x", "y", "diameter"], *LABELLED]},
    "project": json.dumps(
        {
            "version": [4, 2],
            "datasetColl": [
                {"name": f"D{size}", "data": [{"x": 1, "y": 2, "value": point} for point in curve]}
                for size, curve in ((200, FIRST), (180, SECOND))
            ],
        }
    ),
}


@pytest.mark.parametrize("layout", TWO_TRIMS)
def test_two_trims(read, layout):
    curves = read(TWO_TRIMS[layout], model="P", **METRIC).curves
    assert curves == {("P", "head", None, None, 200): FIRST, ("P", "head", None, None, 180): SECOND}


EFFICIENCY = [(10, 45), (20, 68), (30, 62)]
TWO_QUANTITIES = {
    "rows": "Q (m3/h),0,10,20,30\nH (m),50,48,43,35\nη (%),-,45,68,62",
    "rows of a model": "Model,Q (m3/h),0,10,20,30\nP,H (m),50,48,43,35\n,Eff (%),,45,68,62",
    "a flow for each": "Q (m3/h),H (m),Q (m3/h),Eff (%)\n0,50,10,45\n10,48,20,68\n20,43,30,62\n30,35,,",
    "two units of each": "Q,,H,,Eff\nm3/h,l/h,m,ft,%\n"
    "0,0,50,164,\n10,10000,48,157,45\n20,20000,43,141,68\n30,30000,35,115,62",
    "a sheet for each": {"Head": [["Q (m3/h)", "H (m)"], *FIRST], "Efficiency": [["Q (m3/h)", "%"], *EFFICIENCY]},
    "sheets of x and y": {"Q-H": [["x (m3/h)", "y (m)"], *FIRST], "Rendimiento": [["x (m3/h)", "y"], *EFFICIENCY]},
    "sheets of values": {"Head (m)": [["Q (m3/h)", "Value"], *FIRST], "Eff": [["Q (m3/h)", "Value"], *EFFICIENCY]},
    "sheets of matrices": {
        "Head (m)": [["Model", "Q (m3/h)", 0, 10, 20, 30], ["P", None, 50, 48, 43, 35]],
        "Efficiency": [["Model", "Q (m3/h)", 10, 20, 30], ["P", None, 0.45, 0.68, 0.62]],
    },
}


@pytest.mark.parametrize("layout", TWO_QUANTITIES)
def test_two_quantities(read, layout):
    curves = read(TWO_QUANTITIES[layout], model="P").curves
    assert curves == {("P", "head", None, None, None): FIRST, ("P", "efficiency", None, None, None): EFFICIENCY}


def test_the_spanish_matrix_is_the_long_table(read, request):
    root = request.config.rootpath
    settings = {"manufacturer": "Pedrollo", "type": "close coupled", "material": "cast iron"}
    matrix = read(root / "examples/import/close-coupled-matrix.csv", **settings)
    assert matrix.content == read(root / "data/catalogs/close-coupled.csv").content
    assert not matrix.warnings


def test_single_and_three_phase_names_are_two_models_with_the_rated_motor(read):
    table = "MODEL,,POWER (P2),,Q m3/h,0,10,20,30\nSingle-phase,Three-phase,kW,HP,Q l/h,0,10000,20000,30000\n"
    pumps = read(table + "Am 1,A 1,5.5,7.5,H metres,50,48,43,35\n-,B 2,4,5.5,,40,38,33,25")
    assert {name: model.attributes["motor"] for name, model in pumps.models.items()} == {
        "Am 1": 5500,
        "A 1": 5500,
        "B 2": 4000,
    }
    assert pumps.curve("Am 1") == pumps.curve("A 1") == FIRST


def test_a_sheet_of_particulars_and_one_of_attributes_complete_the_curves(read):
    book = {
        "Info": [["Manufacturer", "Acme"], ["Speed", 2900, "rpm"]],
        "Pumps": [["Model", "Motor [kW]"], ["A1", 7.5]],
        "Curves": [["Model", "Q (m3/h)", "H (m)"], *(["A1", *point] for point in FIRST)],
    }
    pumps = read(book)
    assert pumps.content == (
        {"A1": ("Acme", None, None, "published", {"motor": 7500})},
        {("A1", "head", 2900, None, None): FIRST},
    )


@pytest.mark.parametrize("unit", ["rpm", "tr/mn", "t/mn", "trs/min"])
def test_speeds_as_headers_are_speeds(read, unit):
    curves = read(f"Flow,2900 {unit},2600 {unit}\n{ROWS}", model="P", **METRIC).curves
    assert curves == {("P", "head", 2900, None, None): FIRST, ("P", "head", 2600, None, None): SECOND}


def test_one_name_for_sheets_of_different_pumps_does_not_mix_them(read):
    assert list(read(TWO_MODELS["a sheet for each pump"], model="X").models) == ["X A1", "X B2"]
    assert read(TWO_MODELS["a sheet for each pump"], model="X", sheet="b2").curve("X") == SECOND


def test_sheets_named_like_symbols_are_models(read):
    book = {name: [["Q (m3/h)", "H (m)"], *FIRST] for name in ("P 100", "D 150", "N")}
    assert read(book).curves == {(name, "head", None, None, None): FIRST for name in book}


def test_a_zero_far_above_shut_off_is_no_point(read):
    pumps = read("Model,H (m),20,30,35,60\nA1,Q (l/h),3000,2000,1000,0")
    assert pumps.curve("A1") == [(1, 35), (2, 30), (3, 20)]


@pytest.mark.parametrize(
    ("content", "settings", "cure"),
    [
        (f"Flow,2900,2600\n{ROWS}", METRIC, "{speed}"),
        (f"Q,H1,H2\n{ROWS}", METRIC, "{stages}"),
        (f"Q,H,Q,H\n{PAIRS}", METRIC, "--set"),
        (f"Q,H,H\n{ROWS}", METRIC, "--set columns"),
        (f"200_1_head,,180_1_head,\nX,Y,X,Y\n{PAIRS}", METRIC, "--set names"),
        (f"200,,180,\nX,Y,X,Y\n{PAIRS}", {}, "--set flow_unit"),
        ("Model,Q (m3/h),0,10,20\nA1,,50,48,43", {}, "--set head_unit"),
        ("Q (m3/h),H (m),P\n0,50,2\n10,48,3", {}, "--set power_unit"),
        (ROWS, METRIC, "--set columns"),
        (f"Q,50 Hz,60 Hz\n{ROWS}", METRIC, '--set "speed='),
        ("Q,H\n0,50\n10,48\n0,40\n10,38", METRIC, "no speed, diameter or stage count tells them apart"),
    ],
)
def test_an_ambiguous_file_names_the_setting_that_settles_it(refusal, content, settings, cure):
    assert cure in refusal(content, model="P", **settings)


def test_patterns_settle_bare_numbers(read):
    curves = read(f"Q,H1,H2\n{ROWS}", model="P", names="{curve}{stages}", **METRIC).curves
    assert curves == {("P", "head", None, 1, None): FIRST, ("P", "head", None, 2, None): SECOND}
    curves = read(f"Flow,2900,2600\n{ROWS}", model="P", names="*{speed}*", **METRIC).curves
    assert set(curves) == {("P", "head", 2900, None, None), ("P", "head", 2600, None, None)}
