import re
import subprocess
import sys
import tomllib

import pytest

from pumpsel.core.files import DATA
from pumpsel.importers.duties.headers import key_of, meaning
from pumpsel.importers.tables.headers.vocabulary import DIMENSIONS

LANGUAGES = {file.stem: tomllib.loads(file.read_text("utf-8")) for file in (DATA / "vocabulary").glob("*.toml")}


def test_a_dutch_catalog_reads_as_its_english_twin(read):
    rows = "Acme;A1;2900;200;0;50;;4\nAcme;A1;2900;200;30;46;60;6,3\nAcme;A1;2900;200;60;36;70;8,4\n"
    dutch = "Fabrikant;Pomp;Toerental (omw/min);Waaierdiameter (mm);Debiet (m³/uur);Opvoerhoogte (m);Rendement (%);"
    english = "Maker;Model;Speed (rpm);Diameter (mm);Flow (m3/h);Head (m);Efficiency (%);"
    found = read(f"{dutch}Asvermogen (kW)\n{rows}Totaal;;;;90;132;;\n")
    assert found.curve("A1", diameter=200) == [(0, 50), (30, 46), (60, 36)]
    assert found.content == read(f"{english}Power (kW)\n{rows}").content
    assert not found.warnings


def test_the_headers_of_a_dutch_equipment_list():
    headers = ("Debiet per pomp (m³/h)", "Statische opvoerhoogte (m)", "Vloeistof", "Dampdruk (kPa)")
    keys = ["duty.flow", "duty.static_head", "liquid.name", "liquid.vapor_pressure"]
    assert [meaning(header).key for header in headers] == keys
    assert meaning(headers[0]).each


@pytest.mark.parametrize("language", sorted(LANGUAGES))
def test_a_language_has_only_known_lists_and_sound_patterns(language):
    for section, lists in LANGUAGES[language].items():
        assert lists.keys() <= LANGUAGES["en"][section].keys()
        for name, entries in lists.items():
            assert isinstance(entries, list) and all(entries), name
            if section == "columns":
                assert name in DIMENSIONS
            elif section.startswith("duty_columns"):
                assert key_of(name), name
            elif section != "lists":
                assert not any(re.compile(entry).groups for entry in entries), name


def test_selecting_loads_no_vocabulary():
    code = "import sys, pumpsel.cli.main, pumpsel.selector.select; print('pumpsel.importers.languages' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
