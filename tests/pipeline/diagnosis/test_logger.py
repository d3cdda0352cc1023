import numpy as np
import pandas as pd
import pytest
from pytest import approx

from pumpsel import InputError

HEADERS = ["Flow [m3/h]", "Suction pressure [bar]", "Discharge pressure [bar]", "Power [kW]"]
LOG = {"installed.log.file": "log.csv"}


@pytest.fixture
def days(formulas):
    """Ten days at one row in ten minutes: 12 h at 80 m³/h, 6 h at 50 m³/h and 6 h stopped, with noise of 0.7 %."""

    def row(flow):
        return [float(text.split()[0]) for text in formulas.reading(flow).values()]

    day = [row(80)] * 72 + [row(50)] * 36 + [[0, 0.5, 0.5, 0]] * 36
    figures = np.array(day * 10) * np.random.default_rng(3).normal(1, 0.007, (1440, 4))
    return pd.DataFrame(figures.round(3), pd.date_range("2025-03-01", periods=1440, freq="10min", name="Time"), HEADERS)


def profile(result):
    return [figure for each in result.readings for figure in (each.flow_m3_s * 3600, each.head_m, each.hours)]


EXPECTED = approx([80, 43.6, 4380, 50, 47.5, 2190], rel=0.005)


def test_stops_gaps_and_spikes_are_reported_and_not_averaged_in(diagnose, days, tmp_path):
    frame = days.astype(object)
    frame.iloc[10, 0], frame.iloc[20, 2], frame.iloc[30, 3], frame.iloc[40, 0] = 9999, 9.0, 0.0, 0.0
    frame.iloc[150:153, 2] = "Bad"
    frame.iloc[300:312, 0] = 0.0  # the meter drops out for two hours
    frame.drop(frame.index[432:576]).to_csv(tmp_path / "log.csv")
    result = diagnose([], LOG)
    log = result.log
    assert (log.rows, log.spikes, log.gaps) == (1296, 4, 2)
    assert (log.stopped_hours, log.gap_hours, log.spike_hours, log.no_flow_hours) == approx((54, 24.5, 4 / 6, 2))
    assert log.running_hours == approx(240 - 54 - 24.5 - 4 / 6 - 2)
    assert [each.flow_m3_s * 3600 for each in result.readings] == approx([80, 50], rel=0.002)
    assert [each.head_fraction for each in result.readings] == approx([1, 1], abs=0.002)


def test_a_noisy_flow_meter_gives_no_fault(diagnose, formulas, days, tmp_path):
    days[HEADERS[0]] *= np.random.default_rng(4).normal(1, 0.08, len(days))
    days.to_csv(tmp_path / "log.csv")
    found = {finding.code for reading in diagnose([], LOG).readings for finding in reading.findings}
    assert found == {"throttled", "far_from_best"}


def test_a_brief_real_change_is_no_spike(diagnose, days, tmp_path):
    days.iloc[10] = days.iloc[80]
    days.to_csv(tmp_path / "log.csv")
    assert diagnose([], LOG).log.spikes == 0


def test_a_log_saves_what_its_readings_would(diagnose, formulas, days, tmp_path):
    days.to_csv(tmp_path / "log.csv")
    logged, typed = diagnose([], LOG), diagnose([formulas.reading(80, hours=4380), formulas.reading(50, hours=2190)])
    assert profile(logged) == EXPECTED
    assert logged.options.drive.saving_kwh_per_year == approx(typed.options.drive.saving_kwh_per_year, rel=0.01)
    assert any("10.0 days" in warning for warning in logged.warnings)


def german(frame, path):
    frame.columns = ["Förderstrom (m³/h)", "Saugdruck (bar)", "PT-102 (bar)", "Leistung (kW)"]
    text = frame.to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M:%S")
    path.write_text(f"Anlage 3\n\n{text}", encoding="utf-8")
    return {"installed.log.columns": ["PT-102 (bar) = discharge_pressure", "Saugdruck (bar) = suction_pressure"]}


def american(frame, path):
    us = frame * [4.402868, 14.503774, 14.503774, 1] + [0, 14.696, 0, 0]
    us.insert(0, "clock", frame.index.strftime("%I:%M %p"))
    body = us[::-1].to_csv(header=False, date_format="%m/%d/%Y")
    path.write_text(f"Date,Time,P-101 Flow,Suction,Discharge,Motor power\n,,gpm,psia,psig,kW\n{body}", encoding="utf-8")


def workbook(frame, path):
    frame.to_excel(path.with_suffix(".xlsx"))
    return {"installed.log.file": "log.xlsx"}


def without_times(frame, path):
    frame.to_csv(path, index=False)
    return {"installed.log.interval": "10 min"}


def amperes(frame, path):
    frame["Current [A]"], frame["PF"] = frame.pop("Power [kW]") * 1000 / (3**0.5 * 400 * 0.85), 0.85
    frame.to_csv(path)
    return {"site.voltage": "400 V"}


@pytest.mark.parametrize("write", [german, american, workbook, without_times, amperes])
def test_files_as_loggers_write_them(diagnose, days, tmp_path, write):
    result = diagnose([], LOG | (write(days, tmp_path / "log.csv") or {}))
    assert profile(result) == EXPECTED
    assert (result.log.gaps, result.readings[0].efficiency) == (0, approx(0.768, abs=0.003))


def test_a_log_without_a_flow_meter(diagnose, days, tmp_path):
    days.drop(columns=HEADERS[0]).to_csv(tmp_path / "log.csv")
    assert profile(diagnose([], LOG)) == approx([80, 43.6, 4380, 50, 47.5, 2190], rel=0.01)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Time,Flow [m3/h],Pressure [bar]", "one gauge or the rise"),
        ("Time,Flow,Power [kW]", "no known unit"),
        ("Time,Flow [m3/h],Flow [L/s]", "may both be the flow"),
        ("Time,Suction pressure [bar],Discharge pressure [bar]", "when the pump runs"),
        ("Time,Flow [m3/s],Power [kW]", "Check the units"),
        ("Time,A1,B2", "no column of readings"),
    ],
)
def test_a_doubtful_file_is_asked_about(diagnose, tmp_path, header, words):
    (tmp_path / "log.csv").write_text(f"{header}\n2025-01-01 00:00,80,4\n2025-01-01 00:01,80,4\n", encoding="utf-8")
    with pytest.raises(InputError, match=words):
        diagnose([], LOG)
