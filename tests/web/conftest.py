"""One real server for the session, on a small catalog that each test finds as new, and a real browser."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest
from matplotlib.figure import Figure

import pumpsel

ROOT = Path(__file__).resolve().parents[2]
PUMPSEL = [sys.executable, "-c", "from pumpsel.cli.main import main; main()"]
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
"""The shell is Chromium without its windows and toolbars, which the others build anew for every test."""
PATIENCE = 120
"""Seconds. Nothing waits for a fixed time, so this is reached only when a test fails."""


def parabola(model, shutoff=50, best=80, speed=2900, npshr=3):
    """Rows under HEADER for head = shutoff − Q²/1000, with the best efficiency at 100 m³/h."""
    name = '"' + model.replace('"', '""') + '"'
    return "".join(
        f"Test,{name},{speed},200,{q},{shutoff - q * q / 1000:g},{best * q * (200 - q) / 1e4 or ''},"
        f"{npshr * (0.5 + q * q / 2e4):g}\n"
        for q in range(0, 161, 20)
    )


HEADER = "manufacturer,model,speed [rpm],diameter [mm],flow [m3/h],head [m],efficiency [%],npshr [m]\n"


@pytest.fixture(scope="session")
def table():
    """A catalog table from the keyword arguments of `parabola`."""
    return lambda *pumps: HEADER + "".join(parabola(**pump) for pump in pumps)


@pytest.fixture(scope="session")
def chart_pdf():
    """A maker's page with one curve: head = 80 − Q²/100."""
    figure, flows, data = Figure(figsize=(7, 5)), range(51), io.BytesIO()
    axes = figure.subplots()
    axes.plot(flows, [80 - flow**2 / 100 for flow in flows])
    axes.set(xlabel="Flow [m3/h]", ylabel="Head [m]", xlim=(0, 60), ylim=(0, 100))
    axes.grid()
    figure.savefig(data, format="pdf")
    return data.getvalue()


@pytest.fixture(scope="session")
def pristine(tmp_path_factory, table):
    """A, B, C and D all give 40 m at 100 m³/h, at 80, 75, 70 and 65 %. LOW gives 36 m."""
    folder = tmp_path_factory.mktemp("pristine")
    pumps = [{"model": name, "best": 80 - 5 * rank} for rank, name in enumerate("ABCD")]
    (folder / "pumps.csv").write_text(table(*pumps, {"model": "LOW", "shutoff": 46}), encoding="utf-8")
    catalog = pumpsel.Catalog(folder / "catalog.duckdb")
    assert catalog.import_files([folder / "pumps.csv", *(ROOT / "data/catalogs").glob("[ev]*.csv")]).written
    return catalog.path


@pytest.fixture(scope="session")
def start():
    """Runs `pumpsel serve` in a folder, and gives its address."""

    @contextlib.contextmanager
    def serving(folder):
        (folder / "scratch").mkdir()
        line = [*PUMPSEL, "serve", "--port", "0", "--db", "catalog.duckdb"]
        environment = os.environ | {"TMPDIR": str(folder / "scratch")}
        with subprocess.Popen(line, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
            try:
                yield re.search(r"http://\S+", process.stdout.readline())[0]
            finally:
                process.kill()

    return serving


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """The server's working folder."""
    return tmp_path_factory.mktemp("served")


@pytest.fixture(scope="session")
def address(start, home):
    with start(home) as address:
        yield address


@pytest.fixture
def db(home, pristine):
    return shutil.copy(pristine, home / "fresh").replace(home / "catalog.duckdb")


@pytest.fixture
def client(address, db):
    # The server speaks plain HTTP, so there is no need to load the certificates.
    with httpx.Client(base_url=address, timeout=PATIENCE, trust_env=False, verify=False) as client:
        yield client


@pytest.fixture(scope="package")
def browser():
    found = os.environ.get("PUMPSEL_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not found:
        reason = "no Chromium is on PATH, and PUMPSEL_CHROMIUM names none"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, timeout=PATIENCE * 1000)


@pytest.fixture
def page(browser, address, db):
    """Fails any test in which a script throws, the page's own policy blocks something, or another host is asked."""
    context = browser.new_context(viewport={"width": 1400, "height": 900}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE * 1000)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith((address, "data:", "blob:")) or faults.append(request))
    page.on("response", lambda response: response.status >= 500 and faults.append(response))
    asked = set()
    page.on("request", lambda request: request.method == "POST" and asked.add(request))
    for ended in ("requestfinished", "requestfailed"):
        page.on(ended, lambda request: asked.discard(request))
    page.on("load", lambda _: asked.clear())
    page.goto(address)
    page.get_by_text("Enter a flow and a head").first.wait_for()
    yield page
    # The next test replaces the catalog file, which the server must have let go of by then.
    context.route("**/*", lambda route: route.abort())
    deadline = time.monotonic() + PATIENCE
    while asked and time.monotonic() < deadline:
        page.wait_for_timeout(20)
    context.close()
    assert not faults
