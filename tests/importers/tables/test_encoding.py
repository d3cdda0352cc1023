"""Files that are not UTF-8."""

import pytest

TABLE = "model,flow [m3/h],head [m]\n{0},0,50\n{0},10,48\n"


def test_a_name_in_doubt_is_shown_both_ways_and_settled_by_a_setting(read, refusal):
    data = TABLE.format("펌프").encode("cp949")
    assert '"펌프" in cp949' in refusal(data) and "--set encoding" in refusal(data)
    pumps = read(data, encoding="cp949")
    assert list(pumps.models) == ["펌프"] and "encoding" not in pumps.notes


def test_a_judged_code_page_is_reported_and_can_be_corrected(read):
    data = TABLE.format("Čerpadlo").encode("cp1250")
    assert "read as cp1252" in read(data).notes
    assert list(read(data, encoding="Windows-1250").models) == ["Čerpadlo"]


@pytest.mark.parametrize("name", ["klingon", "hex", "utf-16", "unicode_escape"])
def test_what_is_no_code_page(refusal, name):
    assert "no known encoding" in refusal(TABLE.format("P"), encoding=name)
