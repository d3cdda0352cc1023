"""What Windows does differently. Its refusals and its messages are played by stand-ins, so these run anywhere."""

import errno
import io
import os
import stat
import sys
from pathlib import Path

import duckdb
import pytest

import pumpsel
from pumpsel.catalog.store import connection, faults
from pumpsel.catalog.store.writing import draft_beside
from pumpsel.cli import main, output
from pumpsel.core import files
from pumpsel.core.errors import CatalogError, InputError
from pumpsel.importers.paths import list_files

SPANISH = {
    5: "Acceso denegado.",
    32: "El proceso no tiene acceso al archivo porque está siendo utilizado por otro proceso.",
    112: "Espacio en disco insuficiente.",
}
OPENING = 'IO Error: Cannot open file "Z:\\bombas.duckdb": '


def from_duckdb(text):
    """As it reaches Python where Windows has worded its part in its code page."""
    try:
        return duckdb.IOException(text.encode("cp1252").decode())
    except UnicodeDecodeError as error:
        return error


@pytest.fixture
def spanish(monkeypatch):
    monkeypatch.setattr(faults, "_windows_words", lambda code: SPANISH.get(code, ""))
    monkeypatch.setattr(faults.locale, "getencoding", lambda: "cp1252")
    monkeypatch.setattr(connection, "LOCK_WAIT", 0.1)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (OPENING + SPANISH[32], "is in use by another program"),
        (OPENING + SPANISH[32] + "\r\n\nFile is already open in \nC:\\a.exe (PID 7)", "in use by C:\\a.exe (PID 7)"),
        (OPENING + SPANISH[5], "permission denied"),
        (f'IO Error: Could not write file "a" (error in WriteFile): {SPANISH[112]}', "the disk is full"),
        (OPENING + "Der angegebene Netzwerkname ist nicht mehr verfügbar.", "nicht mehr verfügbar"),
        (OPENING + "Zugriff verweigert", "cannot be opened"),
        ('IO Error: Could not read file "a" (error in ReadFile): Unerwarteter Netzwerkfehler', "drive is connected"),
        ('IO Error: Failure while replaying WAL file "a.wal": Cannot open file "a.wal": ???', "cannot be opened"),
    ],
)
def test_a_healthy_catalog_is_never_called_damaged(old, spanish, monkeypatch, text, told):
    def refuse(*arguments, **options):
        raise from_duckdb(text)

    monkeypatch.setattr(duckdb, "connect", refuse)
    with pytest.raises(CatalogError) as refusal:
        pumpsel.Catalog(old).models()
    assert told in str(refusal.value) and "is damaged" not in str(refusal.value)


@pytest.mark.parametrize("reason", [SPANISH[32], "Der Prozess kann nicht auf die Datei zugreifen."])
def test_a_catalog_that_is_held_for_a_moment_is_waited_for(old, spanish, monkeypatch, reason):
    refusals, connect = [from_duckdb(OPENING + reason)] * 2, duckdb.connect

    def held(*arguments, **options):
        if refusals:
            raise refusals.pop()
        return connect(*arguments, **options)

    monkeypatch.setattr(duckdb, "connect", held)
    monkeypatch.setattr(connection, "LOCK_WAIT", 60)
    assert len(pumpsel.Catalog(old).models().models) == 6


@pytest.mark.parametrize(("number", "told"), [(errno.EACCES, "permission denied"), (errno.ENOSPC, "disk is full")])
def test_an_error_of_the_system_is_known_by_its_number(number, told):
    assert told in str(faults.explain(Path("a.duckdb"), OSError(number, "エラー")))


def test_a_catalog_is_built_with_the_permissions_of_its_folder(tmp_path):
    """Python gives a folder of mode 700 an access list of its own on Windows, which its files then keep."""
    mask = os.umask(0o002)
    try:
        (tmp_path / "plain").mkdir()
        with draft_beside(tmp_path / "pumps.duckdb") as draft:
            assert stat.filemode(draft.parent.stat().st_mode) == stat.filemode((tmp_path / "plain").stat().st_mode)
    finally:
        os.umask(mask)
    assert not draft.parent.exists()


@pytest.fixture
def books(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Pumps [2024]").mkdir()
    for name in ("a.xlsx", "~$a.xlsx", "._a.xlsx"):
        Path("Pumps [2024]", name).touch()
    return Path("Pumps [2024]")


@pytest.mark.parametrize(
    "given",
    [["{}/*.xlsx"], ["*/*.xlsx"], ["**/?.xlsx"], ["{}/a.xlsx", "{}/~$a.xlsx"], ["{}"], ['{}"']],
    ids=["pattern", "folders", "any depth", "expanded by a shell", "folder", "escaped quote"],
)
def test_excels_lock_file_is_passed_over(books, given):
    assert list(list_files([Path(name.format(books)) for name in given])) == [books / "a.xlsx"]


def test_a_lock_file_alone_is_named_as_one(books):
    with pytest.raises(InputError, match="Excel's lock file"):
        list_files([books / "~$a.xlsx"])


def refusing(monkeypatch, method, times, when=lambda *arguments: True):
    original, left = getattr(Path, method), [times]

    def refuse(*arguments, **options):
        if left[0] and when(*arguments):
            left[0] -= 1
            raise PermissionError(errno.EACCES, "Acceso denegado")
        return original(*arguments, **options)

    monkeypatch.setattr(Path, method, refuse)


@pytest.mark.parametrize("modes", [("rb+",), ("rb+", "rb")], ids=["readable", "not even readable"])
def test_an_output_that_is_open_in_excel_is_refused_before_the_work(tmp_path, monkeypatch, run, modes):
    (book := tmp_path / "out.xlsx").write_bytes(b"earlier")
    refusing(monkeypatch, "open", 99, lambda path, mode="r", *rest: path.name == book.name and mode in modes)
    assert "such as Excel, has it open" in run(["batch", "no such list.csv", "-o", str(book)], 2).stderr


@pytest.mark.parametrize("for_good", [True, False])
def test_an_output_that_is_opened_meanwhile(tmp_path, monkeypatch, for_good):
    (book := tmp_path / "out.xlsx").write_bytes(b"earlier")
    refusing(monkeypatch, "replace", 999 if for_good else 2)
    monkeypatch.setattr(files, "SCAN_WAIT", 0.1 if for_good else 60)
    try:
        with files.replacing(book) as scratch:
            scratch.write_bytes(b"new")
    except InputError as error:
        assert for_good and "such as Excel, has it open" in str(error)
    else:
        assert not for_good
    assert list(tmp_path.iterdir()) == [book] and book.read_bytes() == (b"earlier" if for_good else b"new")


@pytest.mark.parametrize("name", ["CON.csv", "nul", "Com1.pdf", "P-101:A.pdf", 'pump 6".pdf', "what?.csv"])
def test_a_name_that_windows_reserves(tmp_path, monkeypatch, name):
    monkeypatch.setattr(files, "WINDOWS", True)
    files.check_output(tmp_path / "condensate.csv")
    with pytest.raises(InputError, match="Windows allows no name"):
        files.check_output(tmp_path / name)


def test_a_closed_pipe_is_no_full_disk(monkeypatch):
    class Closed(io.BytesIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(output, "WINDOWS", True)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed(), encoding="utf-8"))
    with pytest.raises(BrokenPipeError):
        output.print_data("text")


def test_click_is_handed_the_arguments_so_that_it_expands_none(tmp_path, monkeypatch):
    handed = []
    monkeypatch.setattr(main, "cli", lambda words, prog_name: handed.extend(words))
    monkeypatch.setattr(main.gc, "freeze", lambda: None)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["pumpsel", "P [1].csv", "~$a.xlsx", "~/a.csv"])
    main.main()
    assert handed == ["P [1].csv", "~$a.xlsx", f"{tmp_path}/a.csv"]
