import dataclasses

import pytest
import real_sets
from audit import share, trials
from faults import FAULTS, HARMLESS

from pumpsel.catalog.audit import audit
from pumpsel.catalog.curves.fit import fit


def findings(records):
    return {finding.code: finding for finding in audit(records, fit(records.points))[0]}


@pytest.fixture(scope="module")
def pumps(real):
    return real_sets.sound_pumps(real)


def test_sound_pumps_have_no_finding(pumps):
    assert len(pumps) == 36
    assert {pump.models[0].name: found for pump in pumps if (found := findings(pump))} == {}


@pytest.mark.parametrize(
    ("model", "code", "severity", "says"),
    [
        ("One", "power-balance", "error", "Likely cause: the heads are in m but labelled ft"),
        ("BC92-ST1A", "head-too-high", "error", "factor of ten"),
        ("BC92-ST1A", "trims-cross", "error", "factor of ten"),
        ("BC21-RF212", "negative-value", "error", "power curve (134.0 mm"),
        ("BC21-RF212", "power-balance", "error", "disagree"),
        ("BC21-R114", "power-balance", "error", "104.0 mm"),
        ("25-160", "shutoff-scaling", "error", "traced from 0"),
        ("50-032-160", "shutoff-scaling", "error", "traced from 0"),
        ("250-400", "shutoff-scaling", "warning", "traced from 0"),
    ],
)
def test_each_known_fault_has_its_finding(real, model, code, severity, says):
    saved = next(each for each in real_sets.FAULTY + real_sets.KSB if each.model == model).as_saved(real)
    finding = findings(saved)[code]
    assert finding.severity == severity
    assert says in finding.message


def test_the_cure_that_a_finding_names_removes_its_error(real):
    sulzer = real_sets.FAULTY[0]
    assert "--set column.head=m" in findings(sulzer.as_saved(real))["power-balance"].message
    cured = findings(dataclasses.replace(sulzer, settings={**sulzer.settings, "column.head": "m"}).as_saved(real))
    # The sheet's 200 mm cannot be: 56 m at 1450 rpm takes about 420 mm.
    assert {finding.severity for finding in cured.values()} == {"warning"}
    assert "about 417 mm" in cured["head-too-high"].message


# These leave a pump that could be real; docs/reference/audit.md gives their rates.
OFTEN_PLAUSIBLE = {
    "No efficiency; power in kW labelled hp",
    "No efficiency; power in cv labelled kW",
    "Heads only, L/min labelled m³/h",
    "Head axis from 0 that begins at 20 %",
    "NPSHr a tenth",
}


@pytest.mark.parametrize("fault", [f for f in FAULTS if f.name not in OFTEN_PLAUSIBLE], ids=lambda fault: fault.name)
def test_seeded_faults_are_found(pumps, fault):
    assert share(trials(pumps, fault.change, rounds=2, thin=True), fault.codes) >= 0.85


@pytest.mark.parametrize("name", HARMLESS)
def test_coarser_copies_of_sound_pumps_give_no_error(pumps, name):
    found = trials(pumps, HARMLESS[name], rounds=4)
    assert share(found, severity="error") == 0
    assert share(found) <= 0.05
