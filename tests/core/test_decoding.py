import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpsel.core.decoding import decode, decode_as
from pumpsel.core.errors import InputError

SPANISH = 'name = "Estación de bombeo Ñuñoa"\nflow = "120 m³/h"\ntemperature = "20 °C"\n'


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252", "cp850"],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_way_of_saving_gives_the_same_text(encoding, end):
    assert decode(SPANISH.replace("\n", end).encode(encoding), "f") == SPANISH


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("m³/h", "cp1252"),
        ("°C", "cp1252"),
        ("vazão;pressão;rotação", "cp1252"),
        ("Förderhöhe;Größe;Ø 200;µm", "cp1252"),
        ("Débit;Hauteur d’élévation – été", "cp1252"),
        ("AÑO;PRESIÓN;DIÁMETRO", "cp1252"),
        ("Förderhöhe;Größe;20 °C", "mac_roman"),
        ("Förderhöhe;m³/h", "cp850"),
        ("Насосная станция первого подъёма;расход воды;напор насоса", "cp1251"),
        ("Wydajność pompy;wysokość podnoszenia;prędkość;ciśnienie;sprawność;łożysko", "cp1250"),
        ("ポンプの型式,吐出し量,全揚程,回転速度,効率について", "cp932"),
        ("水泵型号,流量,扬程,转速,效率,这是我们的产品目录", "gb18030"),
    ],
)
def test_legacy_code_pages(text, encoding):
    assert decode(text.encode(encoding), "f") == text


SHORT = {
    "gbk": "水泵 凯泉 南方泵业 上海连成 离心泵 东方 利欧 铸铁 不锈钢 泵",
    "cp932": "ポンプ 荏原 荏原製作所 川本 鶴見 三菱 鋳鉄 型 井戸 ｴﾊﾞﾗ",
    "cp949": "펌프 효성 윌로 한일 신신기계 급수 냉각수 주철",
    "big5": "水泵 大井 川源 幫浦 鑄鐵",
    "cp1251": "Насос Ливны ЭЦВ Чугун",
}


@pytest.mark.parametrize(("encoding", "name"), [(page, name) for page in SHORT for name in SHORT[page].split()])
def test_one_short_name_is_read_or_asked_about_but_never_garbled(encoding, name):
    text = "maker,flow\n" + f"{name},10\n" * 50
    try:
        assert decode(text.encode(encoding), "f") == text
    except InputError as error:
        assert f'"{name}" in ' in error.problem
    assert decode_as(text.encode(encoding), "f", encoding, "") == (text, None)


@pytest.mark.parametrize("encoding", SHORT)
def test_a_few_names_are_enough(encoding):
    text = SHORT[encoding].replace(" ", ",1\n")
    assert decode(text.encode(encoding), "f") == text


def test_a_named_encoding_yields_to_unicode_and_must_fit():
    assert decode_as("é".encode(), "f", "gbk", "") == ("é", None)
    with pytest.raises(InputError, match="byte 2 is not valid GBK"):
        decode_as(b"a\xff ", "f", "gbk", "")


def test_big_endian_marks_and_decomposed_accents():
    assert decode(codecs.BOM_UTF16_BE + "e\u0301".encode("utf-16-be"), "f") == "é"


def test_one_stray_byte_does_not_spoil_utf8():
    assert decode(SPANISH.encode() + b"# caf\xe9", "f") == SPANISH + "# café"


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1", codecs.BOM_UTF16_LE + b"a\0b"])
def test_what_is_no_text_is_refused_by_name(data):
    with pytest.raises(InputError, match=r"pumps\.csv.*UTF-8"):
        decode(data, "pumps.csv")


@given(st.binary(max_size=60))
def test_any_bytes_give_clean_text_or_a_message(data):
    try:
        text = decode(data, "f")
    except InputError as error:
        assert error.place == "f"
    else:
        assert not {0, 13} & set(text.encode())
