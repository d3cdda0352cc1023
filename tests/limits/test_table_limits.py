"""Tables, workbooks and duty lists past each limit are refused under a cap on memory and time."""

import contextlib
import io
import json
import os
import sqlite3
import struct
import zipfile

import duckdb
import pytest
from processes import linux

from pumpsel.importers.tables.grids.parquet import read_parquet
from pumpsel.importers.tables.grids.workbooks import read_workbook

pytestmark = linux
MIB = 1 << 20
HEADER, DUTIES = "model,flow [m3/h],head [m]\n", "tag,flow [m3/h],head [m]\n"
PUMP = HEADER + "P,0,50\nP,10,40\n"


def lines(template, count):
    return "".join(map(template.format, range(count)))


def xlsx(rows, strings=""):
    relation = '<Relationships><Relationship Id="r" Type="{}" Target="{}"/></Relationships>'
    kinds, packed = "http://schemas.openxmlformats.org/officeDocument/2006/relationships", io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", relation.format(f"{kinds}/officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", relation.format(f"{kinds}/worksheet", "worksheets/sheet1.xml"))
        sheets = '<sheets><sheet name="S" sheetId="1" r:id="r"/></sheets>'
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{kinds}">{sheets}</workbook>')
        book.writestr("xl/sharedStrings.xml", f"<sst>{strings}</sst>")
        book.writestr("xl/worksheets/sheet1.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return packed.getvalue()


def stray(column):
    return xlsx(f'<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="{column}1048576"><v>1</v></c></row>')


def swollen():
    """A workbook whose directory gives its sheet 1 GiB."""
    data = bytearray(xlsx(""))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 1 << 30)
    return bytes(data)


def stray_in_xls():
    import xlwt

    book, data = xlwt.Workbook(), io.BytesIO()
    for number in range(20):
        sheet = book.add_sheet(f"S{number}")
        sheet.write(0, 0, "flow")
        sheet.write(65535, 255, 1)
    book.save(data)
    return data.getvalue()


def stray_in_ods():
    cell = '<table:table-cell table:number-columns-repeated="999" office:value-type="float" office:value="1"/>'
    table = f'<table:table><table:table-row table:number-rows-repeated="999999">{cell}</table:table-row></table:table>'
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as book:
        book.writestr("content.xml", table)
    return packed.getvalue()


def shared(length, count, prefix=""):
    cell = '<row r="{0}"><c r="A{0}" t="s"><v>1</v></c></row>'.replace("<", f"<{prefix}").replace(
        f"<{prefix}/", f"</{prefix}"
    )
    return xlsx("".join(map(cell.format, range(1, count + 1))), f"<si/><si><t>{'x' * length}</t></si>")


def shared_in_xls():
    import xlwt

    book, data, text = xlwt.Workbook(), io.BytesIO(), "x" * 32_000
    sheet = book.add_sheet("S")
    for row in range(50_000):
        sheet.write(row, 0, text)
    book.save(data)
    return data.getvalue()


def shared_in_ods(text, rows):
    cell = f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    table = f'<table:table><table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row></table:table>'
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as book:
        book.writestr("content.xml", table)
    return packed.getvalue()


def xlsb(text, cells):
    """A workbook with this text in each of the cells, by the records of [MS-XLSB]."""

    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + packed(number >> 7)

    def record(kind, body=b""):
        return packed(kind) + packed(len(body)) + body

    def wide(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    rows = (record(0, struct.pack("<I13x", row)) + record(7, struct.pack("<I8x", column)) for row, column in cells)
    members = {
        "workbook.bin": record(156, bytes(8) + wide("r") + wide("S")) + record(144) + record(157) + record(132),
        "_rels/workbook.bin.rels": '<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/'
        'officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.bin"/></Relationships>',
        "sharedStrings.bin": record(159, struct.pack("<II", 1, 1)) + record(19, b"\0" + wide(text)) + record(160),
        "worksheets/sheet1.bin": record(148, bytes(16)) + record(145) + b"".join(rows) + record(146),
    }
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        for name, content in members.items():
            book.writestr(f"xl/{name}", content)
    return data.getvalue()


def records(keys, count):
    return json.dumps({f"k{at}": 1 for at in range(keys)} | {"points": [{"flow": 1}] * count})


def network(pumps, points):
    return "[PUMPS]\n" + lines("P{} A B HEAD C\n", pumps) + "[CURVES]\n" + lines("C {0} -{0}\n", points)


def database(script):
    with contextlib.closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(script)
        return connection.serialize()


def rows_of(count):
    numbers = f"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT {count})"
    return f"{numbers} INSERT INTO t(c0) SELECT i FROM n;"


WIDE = ", ".join(f"c{at}" for at in range(1000))
ENTITIES = '<!ENTITY e0 "pump">' + "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(9))
SERIES = {f"k{at}": 1 for at in range(4000)} | {"flows": [1] * 100, "models": [{"heads": [1] * 100}] * 100}
SHARED = "bytes of text once each cell has its own copy, and the limit is 268,435,456"
TABLES = {
    "rows": (lambda: HEADER + "1\r\n" * 20_000_001, "rows, and the limit is 20,000,000"),
    "columns": (lambda: "1," * 10_000_000, "columns, and the limit is 5,000"),
    "columns further down": (lambda: PUMP + "P,1,2\n" * 2000 + "1," * 1_000_000, "the limit is 5,000"),
    "cells": (lambda: "a," * 4000 + "\n1,2" * 100_001, "cells, and the limit is 400,000,000"),
    "empty cells": (lambda: "a," * 4000 + "\n1,2" * 90_000, "up to the last one in use, and the limit is"),
    "aligned rows": (lambda: "1 2\n" * 1_000_001, "rows, and the limit is 1,000,000"),
    "aligned columns": (lambda: "1 " * 5_000_000, "the limit is 5,000"),
    "aligned empty cells": (lambda: "1 " * 4000 + "\nx" * 50_000, "in use, and the limit is 4,000,000"),
    "rows without a flow": (lambda: PUMP + "P,,1\n" * 500_001, "without a flow, and the limit is 500,000"),
    "a name": (lambda: PUMP.replace("P", "P" * 1001), "characters in a model, and the limit is 1,000"),
    "labels": (lambda: "x,y,label\n" + lines("1,2,L{}\n", 5001), "labels, and the limit is 5,000"),
    "a matrix": (lambda: "model,Q=0 m3/h,Q=9 m3/h,Q=20 m3/h\n" + lines("P{},50,45,30\n", 50_001), "limit is 50,000"),
    "polynomials": (lambda: "model,Qmin,Qmax,a0,a1,a2\n" + lines("P{},0,9,50,0,-0.1\n", 50_001), "limit is 50,000"),
    "JSON, 21 deep": (lambda: '{"a":' * 21 + '[{"flow":1}]' + "}" * 21, "20 levels"),
    "JSON, too deep to parse": (lambda: "[" * 100_000, "20 levels"),
    "JSON keys": (lambda: json.dumps([{f"k{at}": 1} for at in range(5001)]), "keys, and the limit is 5,000"),
    "JSON columns": (lambda: json.dumps([[1] * 5001] * 2), "columns, and the limit is 5,000"),
    "JSON cells": (lambda: json.dumps([[1] * 5000] + [[1]] * 10_000), "cells, and the limit is 50,000,000"),
    "JSON values": (lambda: records(4900, 100_000), "the limit is 20,000,000"),
    "JSON, shared flows": (lambda: json.dumps(SERIES), "the limit is 20,000,000"),
    "XML entities": (lambda: f"<!DOCTYPE p [{ENTITIES}]><p>&e9;</p>", "it defines entities"),
    "XML defaults": (lambda: '<!DOCTYPE p [<!ATTLIST q a CDATA "x">]><p><q/></p>', "default attributes"),
    "XML, deep": (lambda: "<a>" * 1_000_000, "20 levels"),
    "XML tags": (lambda: "<a>" + "<b/>" * 10_000_000, "tags and attributes, and the limit is 10,000,000"),
    "keys and values": (lambda: "Q=1 H=2\n" * 1_000_001, "keys and values, and the limit is 1,000,000"),
    "lists in cells": (lambda: "flow;head\n" + f"[{'1,' * 25_000}];[{'1,' * 25_000}]\n" * 401, "limit is 20,000,000"),
    "SQLite cells": (lambda: database(f"CREATE TABLE t({WIDE}); {rows_of(20_001)}"), "the limit is 20,000,000"),
    "SQLite tables": (lambda: database(lines("CREATE TABLE t{}(a);", 501)), "tables, and the limit is 500"),
    "SQLite, a long default": (
        lambda: database(f"CREATE TABLE t(c0); {rows_of(100_000)} ALTER TABLE t ADD b DEFAULT '{'x' * 32_000}'"),
        SHARED,
    ),
    "XLSX, unpacked": (swollen, "unpacked, and the limit is 1,073,741,824"),
    "XLSX cells": (lambda: stray("XFD"), "the limit is 50,000,000"),
    "XLSX, a stray cell": (lambda: stray("Z"), "the limit is 4,000,000"),
    "XLS, stray cells": (stray_in_xls, "up to the last one in use, and the limit is"),
    "ODS cells": (stray_in_ods, "the limit is 50,000,000"),
    "XLSB, a stray cell": (lambda: xlsb("x", [(0, 0), (1_000_000, 25)]), "26,000,026 cells up to the last one"),
    "XLSX, shared text": (lambda: shared(32_000, 100_000), f"3,200,000,000 {SHARED}"),
    "XLSX, with prefixes": (lambda: shared(32_000, 100_000, "x:"), f"3,200,000,000 {SHARED}"),
    "XLSX, one vast text": (lambda: shared(20_000_000, 100), f"2,000,000,000 {SHARED}"),
    "XLSB, shared text": (lambda: xlsb("x" * 32_000, [(row, 0) for row in range(100_000)]), f"3,200,000,000 {SHARED}"),
    "XLS, shared text": (shared_in_xls, f"1,600,000,000 {SHARED}"),
    "ODS, repeated text": (lambda: shared_in_ods("x" * 32_000, 100_000), SHARED),
    "ODS, spaces": (lambda: shared_in_ods('<text:s text:c="2000000000"/>', 1), f"2,000,000,000 {SHARED}"),
    "EPANET lines": (lambda: "[CURVES]\n" + "C 1 2\n" * 5_000_000, "the limit is 100,000"),
    "EPANET pumps": (lambda: network(5001, 2), "pumps, and the limit is 5,000"),
    "EPANET points": (lambda: network(3000, 20_000), "the limit is 1,000,000"),
}
DUTY_LISTS = {
    "duties": (lambda: DUTIES + "P,1,2\n" * 10_001, "duties, and the limit is 10,000"),
    "lines": (lambda: DUTIES + "P,1,2\n" * 1_000_000, "the limit is 10,000 duties"),
    "after blank lines": (lambda: DUTIES + "P,1,2\n" * 40_000 + "\n" * 200_000, "the limit is 10,000 duties"),
    "columns": (lambda: DUTIES.strip() + lines(",c{}", 498) + "\nP,1,2", "columns, and the limit is 500"),
    "empty cells": (lambda: DUTIES.strip() + "," * 4900 + "x" + "\nP,1,2" * 29_000, "the limit is 4,000,000"),
    "a stray cell": (lambda: stray("Z"), "the limit is 4,000,000"),
}


@pytest.mark.parametrize("case", TABLES)
def test_a_table(refusal, file, case):
    content, limit = TABLES[case]
    assert limit in refusal("import", file(content()))


@pytest.mark.parametrize("case", DUTY_LISTS)
def test_a_duty_list(refusal, file, case):
    content, limit = DUTY_LISTS[case]
    assert limit in refusal("batch", file(content()))


def test_pumps_listed_by_a_batch(refusal, file):
    assert "30,000" in refusal("batch", file(DUTIES + "P,1,2\n" * 100), "--limit", 301)


@pytest.mark.parametrize(
    ("command", "start", "size", "limit"),
    [
        ("import", PUMP * 500, 2048 * MIB + 1, "the limit is 2,147,483,648"),
        ("import", "[{", 256 * MIB + 1, "the limit is 268,435,456"),
        ("batch", DUTIES, 2048 * MIB, "larger than 32 M"),
    ],
    ids=["text", "other", "duties"],
)
def test_bytes(refusal, file, command, start, size, limit):
    assert limit in refusal(command, file(start, size=size))


def test_a_stream_without_end(refusal):
    assert "the limit is 268,435,456" in refusal("import", "/dev/zero")


@pytest.mark.parametrize(
    ("rows", "columns", "limit"),
    [
        (20_000_001, 1, "rows, and the limit is 20,000,000"),
        (1, 5001, "columns, and the limit is 5,000"),
    ],
)
def test_parquet(refusal, tmp_path, rows, columns, limit):
    with duckdb.connect() as opened:
        opened.sql(f"SELECT {lines('1 AS c{},', columns)} FROM range({rows})").write_parquet(str(tmp_path / "input"))
    assert limit in refusal("import", "input")


@pytest.mark.parametrize(
    ("value", "rows"),
    [("t", 50_000), ("encode(t)", 50_000), ("[{'a': 1, 'b': [t]}]", 50_000), ("MAP {1: t}", 50_000)],
    ids=["text", "bytes", "nested", "map"],
)
def test_shared_text_in_parquet(refusal, tmp_path, value, rows):
    with duckdb.connect() as opened:
        table = f"SELECT {value} FROM (SELECT repeat('x', 32000) AS t), range({rows})"
        opened.execute(f"COPY ({table}) TO '{tmp_path}/input' (FORMAT parquet)")
    assert SHARED in refusal("import", "input")


def test_shared_text_within_the_limit_is_read(tmp_path):
    for data in (shared(500, 3), xlsb("x" * 500, [(0, 0), (1, 0), (2, 0)])):
        (grid,), _ = read_workbook(data, "book")
        assert grid.cells.tolist() == [["x" * 500]] * 3
    with duckdb.connect() as opened:
        table = """SELECT 'a' AS item0, [{'it''s': ['b', NULL]}] AS "#1", MAP {1: 'c'} AS m, NULL AS n"""
        opened.sql(table).write_parquet(str(file := tmp_path / "table"))
    assert read_parquet(file.read_bytes(), "table").row(1)[::2] == ["a", "{1=c}"]


def test_files(refusal, tmp_path):
    for number in range(20_001):
        os.mknod(tmp_path / f"{number}.csv")
    assert "the limit is 20,000" in refusal("import", ".")


@pytest.mark.parametrize(
    ("sidecar", "limit"),
    [
        ("#\n" * 32_769, "bytes, and the limit is 65,536"),
        ("a." * 30_000 + "a = 1", "in a line, and the limit is 2,000"),
        (f'material = "{"x" * 1001}"', "characters, and the limit is 1,000"),
    ],
    ids=["bytes", "a line", "a setting"],
)
def test_a_sidecar(refusal, file, sidecar, limit):
    file(sidecar, "input.toml")
    assert limit in refusal("import", file(PUMP))


def test_input_within_the_limits_that_the_memory_cannot_hold(refusal, file):
    assert "out of memory" in refusal("import", file(PUMP * 500, size=2000 * MIB))
