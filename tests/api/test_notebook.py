"""Results show themselves, and tables go in and out as DataFrames."""

import inspect
import io

import pandas as pd
import pytest
from matplotlib.figure import Figure
from PIL import Image

import pumpsel
from pumpsel.core.results import Result

MARKUP = "<img src=x onerror=alert(1)>"
GPM = 3.785411784e-3 / 60
DUTY = {"duty": {"flow": "80 m3/h", "head": "43 m"}}


def points(**more):
    """H = 50 − Q²/1000. Written as text, 49.375 could be a number with a thousands mark."""
    flows = [0, 25, 75, 125]
    return pd.DataFrame({"flow [m3/h]": flows, "head [m]": [50 - flow**2 / 1000 for flow in flows], **more})


def test_every_result_has_a_short_repr_and_html():
    def load(name):
        return pumpsel.Project.load(f"examples/{name}.toml")

    catalog, network = pumpsel.Catalog(), load("two-tanks")
    selection = pumpsel.select(network)
    pump = selection.candidates[0]
    results = [selection, pump, pumpsel.check(pump), pumpsel.curve(pump), pumpsel.system(network)]
    results += [catalog.models(), catalog.show(pump), catalog.audit("CP 620"), pumpsel.digitize("examples/chart.pdf")]
    results += [catalog.import_files(points(model="A"), dry_run=True), pumpsel.batch("examples/equipment-list.csv")]
    results += [
        pumpsel.sump(load("sump")),
        pumpsel.surge(load("rising-main")),
        pumpsel.pipe_size(load("economic-size")),
    ]
    results += [pumpsel.write_network(network, pump, "copy.inp")]
    results += [
        pumpsel.compare_offers(load("rising-main"), "examples/offers.xlsx"),
        pumpsel.diagnose(load("installed")),
    ]
    results += [catalog.collections(), catalog.add_collections("examples/import/office.toml", dry_run=True)]
    public = (getattr(pumpsel, name) for name in pumpsel.__all__)
    assert set(map(type, results)) == {each for each in public if inspect.isclass(each) and issubclass(each, Result)}
    for result in results:
        text, page = repr(result), result._repr_html_()
        assert text.startswith(f"<{type(result).__name__}: ")
        assert len(text) < 600 and text.count("\n") < 5, text
        assert "<p" in page or "<table" in page
        assert " --" not in page
    assert repr(pump.checks["duty"]).startswith("Check(status='pass', value=")
    modelled = next(model for model in catalog.models().models if model.origin == "modelled")
    assert "(modelled)" in repr(pumpsel.curve(modelled.name, catalog))


def test_a_user_s_text_stays_text_in_html(tmp_path):
    catalog = pumpsel.Catalog(tmp_path / "mine.duckdb")
    report = catalog.import_files(points(model=MARKUP, material=MARKUP))
    project = pumpsel.Project.from_dict({"name": MARKUP, **DUTY})
    duties = pd.DataFrame({"tag": [MARKUP], "flow [m3/h]": [80], "head [m]": [43]})
    shown = [report, catalog.models(), catalog.show(MARKUP), pumpsel.select(project, catalog), pumpsel.system(project)]
    for result in (*shown, pumpsel.check(MARKUP, project, catalog), pumpsel.batch(duties, catalog)):
        assert "&lt;img" in result._repr_html_()
        assert "<img" not in result._repr_html_()


def test_a_frame_goes_in_and_a_curve_comes_out_in_other_units(tmp_path):
    catalog = pumpsel.Catalog(tmp_path / "mine.duckdb")
    with_gap = points(model="A", **{"npshr [m]": pd.array([None, 2, 3, 5], dtype="Int64")}).set_index("model")
    assert catalog.import_files([with_gap, points(model="B")]).written
    frame = pumpsel.curve("A", catalog, flows=["100 m3/h"]).to_frame(units="us")
    assert frame.loc[0, ["flow [gpm]", "head [ft]"]].tolist() == pytest.approx([100 / 3600 / GPM, 40 / 0.3048])
    assert frame["efficiency [%]"].dtype == float and frame["efficiency [%]"].isna().all()
    assert catalog.models().to_frame()["max_head [m]"].tolist() == pytest.approx([50, 50])
    assert catalog.models("nobody").to_frame().columns[:2].tolist() == ["manufacturer", "model"]
    with pytest.raises(pumpsel.InputError, match=r"^units: 'imperial'"):
        catalog.models().to_frame("imperial")
    with pytest.raises(pumpsel.InputError, match=r"^DataFrame: "):
        catalog.import_files(pd.DataFrame())


def test_a_batch_of_a_frame_is_that_of_its_file():
    file = "examples/equipment-list.csv"
    from_file, from_frame = (pumpsel.batch(duties, limit=1).to_frame() for duties in (file, pd.read_csv(file)))
    assert from_frame["row"].tolist() == list(range(1, len(from_file) + 1))
    pd.testing.assert_frame_equal(from_frame.drop(columns="row"), from_file.drop(columns="row"))


def test_a_selection_s_frame_keeps_the_json_keys_unless_units_are_given():
    selection = pumpsel.select(pumpsel.Project.from_dict(DUTY), limit=2)
    plain, us = selection.to_frame(), selection.to_frame(units="us")
    assert us["rank"].tolist() == [1, 2]
    assert us["flow [gpm]"].tolist() == pytest.approx((plain["flow_m3_s"] / GPM).tolist())


def test_a_plot_without_a_file_is_a_figure_that_shows_itself():
    figure = pumpsel.plot(pumpsel.curve("150-315"))
    assert isinstance(figure, Figure)
    png, size = figure._repr_png_()
    assert Image.open(io.BytesIO(png)).width == pytest.approx(2 * size["width"], abs=2)
