"""What the terminal and the datasheet say around the figures."""

import re

import pytest

import pumpsel
from pumpsel.reports.datasheet import datasheet_bytes

PIPED = {
    "duty": {"flow": "200 m3/h"},
    "pumps": {"parallel": [1, 2]},
    "limits": {"discharge_velocity": "3 m/s"},
    "suction": {"level": "0 m"},
    "discharge": {
        "level": "30 m",
        "pipe": [{"diameter": "100 mm", "length": "1 mm", "material": "steel", "k": 15.68, "per_pump": True}],
    },
}
"""In a 100 mm bore, 100 m³/h has a velocity head of 0.6378 m. So each of two pumps loses 10.0 m, and one alone 40.0."""


@pytest.fixture
def said(run, catalog):
    return lambda line, status=0: " ".join(run(f"{line} --db '{catalog.path}'", status).stdout.split())


def test_a_datasheet_has_the_system_of_its_own_count_of_pumps(catalog, read):
    project = pumpsel.Project.from_dict(PIPED)
    result = pumpsel.check("PARABOLA", project, catalog)
    assert result.pump.parallel == 2
    text = read.text(datasheet_bytes(result, "html"), "html")
    assert "Duty Flow 200 m³/h Head 40.0 m" in text
    assert re.search(r"Discharge pipe 1, per pump \S+ 100.0 3.54", text)
    assert "is 3.54 m/s" in text
    assert "7.07" not in text


def test_a_duty_says_which_count_of_pumps_it_is_for(said, tmp_path):
    (file := tmp_path / "two.toml").write_text(
        '[duty]\nflow = "200 m3/h"\n[pumps]\nparallel = [1, 2]\n[suction]\nlevel = "0 m"\n'
        '[discharge]\nlevel = "30 m"\n[[discharge.pipe]]\ndiameter = "100 mm"\nk = 15.68\nper_pump = true\n',
        encoding="utf-8",
    )
    assert re.search(r"at 70.0 m, .* are for the fewest pumps, 1\.", said(f"select '{file}'"))
    checked = said(f"check PARABOLA '{file}'")
    assert "Duty: 200 m³/h at 40.0 m" in checked
    assert "fewest" not in checked
    assert "fewest" not in said(f"select '{file}' --set pumps.parallel=2")


def test_terminal_and_datasheet_name_checks_and_statuses_alike(said, catalog, example, read):
    terminal = said("check 150-315 examples/acid-water.toml --trim --set suction.level=-3m", 1).lower()
    result = pumpsel.check("150-315", example("acid-water", {"suction.level": "-3 m"}), catalog, trim=True)
    sheet = read.text(datasheet_bytes(result, "html"), "html").lower()
    for words in ("npsh fail", "preferred region pass", "temperature unknown", "operating point"):
        assert words in terminal
        assert words in sheet


def test_page_one_says_when_a_surge_is_not_judged(catalog, read):
    def first_words(**pipe):
        main = {"length": "100 m", "diameter": "400 mm", "material": "steel", **pipe}
        tables = {"duty": {"flow": "100 m3/h"}, "discharge": {"level": "39 m", "pipe": [main]}}
        project = pumpsel.Project.from_dict(tables, {"suction.level": "0 m", "surge.inertia": "5 kg m2"})
        text = read.text(datasheet_bytes(pumpsel.check("PARABOLA", project, catalog, trim=True), "html"), "html")
        return text[: text.index("Operating point")]

    assert "Unknown The highest pressure of the surge is not judged" in first_words()
    assert "surge" not in first_words(rating="16 bar")


def test_alternatives_for_another_liquid_are_refused(catalog, duty):
    result, other = pumpsel.check("PARABOLA", duty(), catalog), duty({"liquid.specific_gravity": 1.5})
    with pytest.raises(pumpsel.InputError, match="another project"):
        datasheet_bytes(result, "html", alternatives=pumpsel.select(other, catalog))


def test_the_tables_of_check_have_each_figure_under_its_header(said):
    """Two pumps give 100 m³/h each at 40 m and 79.3 %, for 13.7 kW, with NPSHr 3 m, at 100/110 of the best flow."""
    text = said("check PARABOLA --flow 200m3/h --head 40m --npsha 8m --set pumps.parallel=2 --set cost.energy_price=1")
    assert "Flow Head Efficiency Power each NPSHr NPSHa BEP" in text
    assert "2 200 40.0 79.3 13.7 3.00 8.00 91" in text
    assert re.search(r"Load Speed Head BEP Input power m³/h Hours Running .* 200 8760 2 2900 40.0 91 (29|30)\.", text)


def test_the_column_of_mains_is_explained_where_it_stands(said):
    line = "select --flow 4m3/h --head 27m --manufacturer Pedrollo"
    assert "Mains is the supply that the pump needs" in said(line)
    assert "Mains" not in said(f"{line} --set site.frequency=60Hz")
