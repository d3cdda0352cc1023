"""Reading equipment lists. Expected values are converted by hand."""

import pytest
import xlsxwriter

from pumpsel import InputError
from pumpsel.importers.duties.headers import meaning
from pumpsel.importers.duties.reading import MAX_ROWS, read_duties

H = 3600


@pytest.fixture
def read(tmp_path):
    def call(text, settings=None, encoding="utf-8"):
        (tmp_path / "list.csv").write_bytes(text.encode(encoding))
        return read_duties(tmp_path / "list.csv", settings or {})

    return call


def duties(listed):
    assert [row.error for row in listed.rows if row.error] == []
    return [(row.tag, round(row.project.duty.flow * H, 2), round(row.project.duty.head, 2)) for row in listed.rows]


@pytest.mark.parametrize(
    ("header", "key", "unit"),
    [
        ("Tag No.", "tag", ""),
        ("Equipment #", "tag", ""),
        ("Pump", "tag", ""),
        ("Service", "name", ""),
        ("flow_m3_s", "duty.flow", "m3_s"),
        ("Required Capacity, USgpm", "duty.flow", "USgpm"),
        ("Design flow (L/s)", "duty.flow", "L/s"),
        ("Caudal de diseño [l/s]", "duty.flow", "l/s"),
        ("Q (m³/h)", "duty.flow", "m³/h"),
        ("Flwo (gpm)", "duty.flow", "gpm"),
        ("TDH ft", "duty.head", "ft"),
        ("Diff. head (m)", "duty.head", "m"),
        ("Differential pressure [bar]", "duty.head", "bar"),
        ("Förderhöhe in m", "duty.head", "in m"),
        ("Altura manométrica (mca)", "duty.head", "mca"),
        ("static_head_m", "duty.static_head", "m"),
        ("Total static head (ft)", "duty.static_head", "ft"),
        ("Altura estática (m)", "duty.static_head", "m"),
        ("NPSH available [m]", "duty.npsha", "m"),
        ("NPSHA (ft)", "duty.npsha", "ft"),
        ("Fluid", "liquid.name", ""),
        ("Liquid temperature °C", "liquid.temperature", "°C"),
        ("Operating Temp (deg F)", "liquid.temperature", "deg F"),
        ("Sp. Gr.", "liquid.specific_gravity", ""),
        ("Sp. Gravity", "liquid.specific_gravity", ""),
        ("S.G. (-)", "liquid.specific_gravity", ""),
        ("Viscosity at PT (cP)", "liquid.viscosity", "cP"),
        ("Viscocity [cSt]", "liquid.viscosity", "cSt"),
        ("Vapour pressure [bar(a)]", "liquid.vapor_pressure", "bar(a)"),
        ("pH", "liquid.ph", ""),
        ("Altitude (m)", "site.altitude", "m"),
        ("Ambient temp. [°C]", "site.ambient", "°C"),
        ("Frequency", "site.frequency", ""),
        ("Pumps in parallel", "pumps.parallel", ""),
        ("VFD (Y/N)", "pumps.vfd", ""),
        ("Suction pressure (barg)", "suction_pressure", "barg"),
        ("Discharge.Pipe[1].Length [km]", "discharge.pipe.1.length", "km"),
        ("limits.npsh_margin (ft)", "limits.npsh_margin", "ft"),
    ],
)
def test_headers(header, key, unit):
    assert meaning(header)[:2] == (key, unit)


@pytest.mark.parametrize(
    "header",
    [
        *("Qty", "NPSHr [m]", "Min flow [m3/h]", "Shut-off head [m]", "Design temperature [°C]", "Pressure [bar]"),
        *("Design pressure (barg)", "Discharge [mm]", "Suction head [m]", "V [m/s]", "Motor [kW]", "Type", "Heat"),
        *("Viscosity @ 40 °C (cSt)", "Speed [rpm]", "Standby", "Manufacturer", "Status", "Station", "Rev"),
    ],
)
def test_headers_that_are_something_else(header):
    assert meaning(header).key is None


@pytest.mark.parametrize(
    "text",
    [
        "tag,flow [m3/h],head [m]\nP-1,1200.5,45\n",
        'tag,flow [m3/h],head [m]\nP-1,"1,200.5",45\n',
        "Tag;Caudal (m³/h);Altura (m)\nP-1;1.200,5;45,0\n",
        "tag\tflow\thead\nP-1\t1200,5 m3/h\t45m\n",
        "Pump list,,\nRev B,,\n\n,Tag,Flow,Head\n,,m3/h,m\n\n,P-1,1200.5,45\n",
        "Tag,Flow,Head\n(-),(m³/h),(m)\nP-1,1200.5,45\nTotal,1200.5,45\nNote: all pumps outdoors,,\n",
        "Tag,Flow [m3/h],Head [m]\n,m³/h,m\nP-1,1200.5,45\n",
        "Tag,Flow,Unit,Head,Unit\nP-1,333.4722,L/s,147.638,ft\n",
        "Tag,Flow [L/s],Head [ft]\nP-1,1200.5 m3/h,45 m\n",
        "Tag,Normal flow [m3/h],Rated flow [m3/h],Discharge head [m],Total head [m]\nP-1,1000,1200.5,48,45\n",
        "Tag,Flow,,Head\n,Normal,Rated,\n,m3/h,m3/h,m\nP-1,1000,1200.5,45\n",
        "Tag,Flow [m3/h],Flow [gpm],Head [m],Head [ft]\nP-1,1200.5,5290,,147.638\n",
        "No,Pump,Tag,m3/h,m\n1,Big one,P-1,1200.5,45\n",
        "Aggregat,Q [m3/h],H [m]\nP-1,1200.5,45\n",
        "Tag,Flow per pump [m3/h],Head [m],Parallel\nP-1,600.25,45,2\n",
        "Tag,Capacity (each) [m3/h],Head per pump [m],pumps.series,Qty\nP-1,1200.5,15,3,4\n",
        "Tag,Flow [m3/h],Diff. pressure [bar],SG\nP-1,1200.5,3.5304,0.8\n",
        "Tag,Flow [m3/h],Suction pressure [barg],Discharge pressure [barg],SG\nP-1,1200.5,1,4.5304,0.8\n",
        "Tag,Flow [m3/h],Suction pressure [bara],Discharge pressure [barg],SG\nP-1,1200.5,2.01325,4.5304,0.8\n",
    ],
)
def test_layouts(read, text):
    assert duties(read(text)) == [("P-1", 1200.5, 45)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(read, encoding):
    assert duties(read("Tag;Vazão (m³/h);Altura (m)\r\nBomba Nº1;12,5;45\r\n", None, encoding)) == [
        ("Bomba Nº1", 12.5, 45)
    ]


def test_a_second_header_changes_columns_and_units(read):
    listed = read("Tag,Flow [m3/h],Head [m]\nA,36,10\n\nUS plant,,\nTag,Head [ft],Flow [L/s]\nB,100,10\n")
    assert duties(listed) == [("A", 36, 10), ("B", 36, 30.48)]
    assert [row.row for row in listed.rows] == [2, 6]
    assert "row 4" in listed.warnings[0]


def test_every_kind_of_key(read):
    (row,) = read(
        "Tag,Flow [m3/h],suction.level [ft],discharge.level [m],discharge.pipe.1.length [km],discharge.pipe.1.size,"
        "discharge.pipe.1.schedule,discharge.pipe.1.material,discharge.pipe.1.k,Temp [°F],Viscosity [cP],SG,"
        "Density [kg/m3],Parallel,VFD,Frequency,limits.por\n"
        '007,100,-10 to 5,20,1.5,6 in,40,steel,2.5,104,45,0.9,900,1-3,x,60,"[0.8, 1.1]"\n'
    ).rows
    project = row.project
    assert (row.error, project.tag, project.suction.level) == (None, "007", pytest.approx((-3.048, 1.524)))
    assert (project.discharge.pipes[0].length, project.discharge.pipes[0].k) == (1500, 2.5)
    assert (project.liquid.temperature, project.liquid.viscosity) == pytest.approx((313.15, 50e-6))
    assert (project.pumps.parallel, project.pumps.vfd, project.site.frequency) == ((1, 3), True, 60)
    assert project.limits.por == (0.8, 1.1)


def test_a_cell_wins_over_a_default_and_over_its_rival(read):
    text = "Tag,Flow [m3/h],Head [m],SG,NPSHa [m]\nA,10,20,1.2,3\nB,10,20,,n/a\n"
    rows = read(text, {"liquid.density": "900 kg/m3", "duty.npsha": "5 m"}).rows
    assert [(row.project.liquid.density, row.project.duty.npsha) for row in rows] == [(1200, 3), (900, 5)]


def test_settings_say_what_the_file_does_not(read):
    settings = {"column.Menge": "duty.flow [L/s]", "head_unit": "ft", "decimal": "comma", "column.Temp": "ignore"}
    listed = read("Tag;Menge;Head;Temp\nA;1.000;100;60\n", settings)
    assert duties(listed) == [("A", 3600, 30.48)]
    assert listed.rows[0].doubts == ()


def test_an_unread_column_that_matters_is_said_on_its_rows(read):
    text = "Tag,Flow [m3/h],Head [m],Viscosity @ 40 °C (cSt),Area\nA,10,20,68,North\nB,10,20,,South\n"
    listed = read(text)
    assert [column.header for column in listed.columns if not column.key] == ["Viscosity @ 40 °C (cSt)", "Area"]
    assert "liquid.viscosity" in listed.rows[0].doubts[0]
    assert listed.rows[1].doubts == ()
    cured = read(text, {"column.Viscosity @ 40 °C (cSt)": "liquid.viscosity"}).rows[0]
    assert (cured.project.liquid.viscosity, cured.doubts) == (pytest.approx(68e-6), ())


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("B,TBD,20,,", 'column "Flow": "TBD" is not a number'),
        ("Delivery,TBD,TBD,,", '"TBD" is not a number'),
        ("B,,20,,", "flow is missing"),
        ("B-2,,,,", "flow is missing"),
        ("B,10 m3/h,,,", "head is missing"),
        ("B,10,20,,", "10 has no unit"),
        ("B,10 kg/wk,20,,", '"kg/wk" is not a known unit'),
        ("B,10-12 m3/h,20,,", "more than one number"),
        ("B,-10 m3/h,20,,", "not possible"),
        ("B,10 m3/h,20,30,", 'column "Static head [m]": the static head, 30.0 m, is above'),
        ("B,10 m3/h,20,#REF!,", "#REF!"),
        ("B,10 m3/h,20,,2+1", "more than one number"),
        ("B,10 m3/h,20,5,1,1", "more cells than the header"),
        ("B,1e999 m3/h,20,,", "Flow"),
    ],
)
def test_a_bad_row_stays_in_its_place(read, line, problem):
    rows = read(f"Tag,Flow,Head [m],Static head [m],Parallel\nA,10 m3/h,20,,\n{line}\nC,10 m3/h,20,,\n").rows
    assert [(row.row, row.project is None) for row in rows] == [(2, False), (3, True), (4, False)]
    assert problem in rows[1].error


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Tag;Flow [m3/h];Head [m]\nA;1.200;45\n", "may be thousands"),
        ("Tag,Flow [m3/h],Flow [gpm],Head [m]\nA,100,100,45\n", '"Flow [gpm]" has 100'),
        ("Tag,Flow [m3/h],Head [m],SG,Density [kg/m3]\nA,100,45,0.8,1000\n", "does not fit the specific gravity"),
        ("Tag,Flow each [m3/h],Head [m],Parallel\nA,100,45,1-3\n", "cannot be a range"),
        ("Tag,Flow [m3/h],Discharge pressure [barg]\nA,100,4\n", "head is missing"),
        ("Tag,Flow [m3/h],Suction pressure [barg],Discharge pressure [barg]\nA,100,4,3\n", "not above"),
    ],
)
def test_doubt_is_an_error_and_not_a_guess(read, text, problem):
    assert problem in read(text).rows[0].error


@pytest.mark.parametrize(
    ("text", "settings", "problem"),
    [
        ("", {}, "no column of flows"),
        ("Tag,Flow [m3/h],Head [m]\n", {}, "no column of flows with duties"),
        ("A,10,20\n", {}, "no column of flows"),
        ("Tag,Flow,Head [m]\nA,10,20\n", {}, 'row 1: column "Flow" has no unit'),
        ("Tag,Flow [m3/h],Head [m],Temp\nA,10,20,60\n", {}, 'column "Temp" has no unit'),
        ("Tag,Flow [t/wk],Head [m]\nA,10,20\n", {}, '"t/wk", which is not a known unit of flow'),
        ("Tag,Flow [m3/h],Head [m],site.altitud [m]\nA,10,20,5\n", {}, 'Did you mean "site.altitude"'),
        ("Tag,Flow [m3/h],Head [m]\nA,10,20\n", {"site.frequncy": "50 Hz"}, "--set site.frequncy"),
        ("Tag,Flow [m3/h],Head [m]\nA,10,20\n", {"duty.npsha": "5"}, "--set duty.npsha: 5 has no unit"),
        ("Tag,Flow [m3/h],Head [m]\nA,10,20\n", {"column.Tga": "name"}, "no column has this header"),
        ("Tag,Flow [m3/h],Head [m]\nA,10,20\n", {"column.Tag": "colour"}, "no key of a project"),
        pytest.param("Tag,Flow [m3/h],Head [m]\n" + "A,10,20\n" * (MAX_ROWS + 1), {}, "limit is 10,000", id="rows"),
        pytest.param("Tag,Flow [m3/h],Head [m]\n" + "A,10,20\n" * 500_000, {}, "limit is 10,000", id="lines"),
    ],
)
def test_a_list_that_cannot_be_used(read, text, settings, problem):
    with pytest.raises(InputError) as raised:
        read(text, settings)
    assert problem in str(raised.value)


def test_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        book.add_worksheet("Cover").write(0, 0, "Equipment list")
        north, south, old = (book.add_worksheet(name) for name in ("North", "South", "Old"))
        north.merge_range(2, 1, 3, 1, "Tag")
        north.merge_range(2, 2, 2, 3, "Duty")
        north.write_row(3, 2, ["Flow (m3/h)", "Head (m)", "Concentration [%]"])
        north.write_row(4, 1, [101, 1.2, 45])
        north.write_row(5, 1, [102, 5, 45, 0.3])
        for sheet in (south, old):
            sheet.write_row(0, 0, ["Tag", "Flow", "Head"])
            sheet.write_row(1, 0, ["S-1", "10 L/s", "100 ft"])
        old.hide()
    listed = read_duties(tmp_path / "list.xlsx", {})
    assert [(row.sheet, row.row, row.tag) for row in listed.rows] == [
        ("North", 5, "101"),
        ("North", 6, "102"),
        ("South", 2, "S-1"),
    ]
    assert listed.rows[0].project.duty.flow == pytest.approx(1.2 / H)
    assert "0.3 % or 30 %" in listed.rows[1].error
    assert ['"Old" is hidden' in listed.warnings[0], '"Cover" has no column' in listed.warnings[1]] == [True, True]
    assert duties(read_duties(tmp_path / "list.xlsx", {"sheet": "south"})) == [("S-1", 36, 30.48)]


def test_an_error_in_a_workbook_is_not_an_empty_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        book.add_worksheet("Cover")
        sheet = book.add_worksheet("Oil & water")
        sheet.write_row(1, 1, ["Tag", "Flow [m3/h]", "Head [m]", "Viscosity [cSt]"])
        for row in (2, 3):
            sheet.write_row(row, 1, [f"P-{row}", 10, 20])
        sheet.write_formula(3, 4, "=Gone!A1", None, "#REF!")
    water, broken = read_duties(tmp_path / "list.xlsx", {}).rows
    assert (water.error, broken.project) == (None, None)
    assert 'column "Viscosity [cSt]": "#ERROR"' in broken.error


def test_words_that_process_lists_use(read):
    rows = read("Tag,Flow [m3/h],Head [m],NPSHa [m],Suction pressure [bara]\nA,10,20,Flooded,ATM\nB,10,20,> 6,2\n").rows
    assert [row.project.duty.npsha for row in rows] == [None, 6]
    assert [row.project.suction.pressure[0] for row in rows] == pytest.approx([0, 98675])


def test_a_code_page_is_reported_or_set(read):
    text = "Tag,Flow (m3/h),Head (m)\n{},10,20"
    assert "read as cp1252" in read(text.format("Presión 1"), encoding="cp1252").warnings[0]
    listed = read(text.format("급수 1"), {"encoding": "cp949"}, "cp949")
    assert (listed.rows[0].tag, listed.warnings) == ("급수 1", ())
