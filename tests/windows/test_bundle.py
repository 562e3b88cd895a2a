"""The bundle as its user meets it: unzipped, double-clicked, and with no network."""

import json
import shutil
import zipfile
import zlib

import pytest
from pytest import approx

from pension_udfs.cli.demo import FILES
from pension_udfs.cli.main import main
from pension_udfs.excel.manifest import MANIFEST
from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.book import Book
from tests.conftest import _needs
from tests.support.calls import check_example

IMPORT_EVERYTHING = """
import importlib, pkgutil, sys, pension_udfs
for module in pkgutil.walk_packages(pension_udfs.__path__, "pension_udfs."):
    if not module.name.endswith("__main__"): importlib.import_module(module.name)
print([entry for entry in sys.path if not entry.startswith(sys.prefix)])
"""


@pytest.fixture(scope="module")
def bundle(wine, tmp_path_factory):
    path = tmp_path_factory.mktemp("bundle") / "pension-udfs.zip"
    assert main(["addin", "bundle", str(path), "--python", str(wine.folder / "python-embed.zip")]) == 0
    return path


@pytest.fixture(scope="module")
def unzipped(wine, bundle):
    """An older bundle is unzipped and installed; then this one is unzipped over it."""
    _needs(wine.offline, "taking Wine's network away needs root and iproute2")
    folder = wine.profile / "Downloads" / "Pensioen & co (één)"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.unpack_archive(bundle, folder)
    make_older(folder)
    code, output = wine.run(folder / "Install.cmd")
    assert code == 0, output
    shutil.unpack_archive(bundle, folder)
    yield folder
    shutil.rmtree(folder)


def make_older(folder):
    (program,) = folder.glob("program-*")
    listed = json.loads((program / MANIFEST).read_text())
    older = {"lib/pension_udfs/version.py": b'__version__ = "0.9"', "lib/pension_udfs/dropped_since.py": b""}
    for name, content in older.items():
        (program / name).write_bytes(content)
        listed[name] = zlib.crc32(content)
    (program / MANIFEST).write_text(json.dumps(listed))
    program.rename(folder / "program-older")
    for script in folder.glob("*.cmd"):
        script.write_bytes(script.read_bytes().replace(program.name.encode(), b"program-older"))


@pytest.fixture(scope="module")
def upgraded(wine, unzipped):
    assert (wine.program / "lib/pension_udfs/dropped_since.py").exists()
    code, output = wine.run(unzipped / "Install.cmd")
    assert code == 0 and r"Templates\self-test.xlsm" in output, output
    return unzipped


def test_it_holds_the_templates_and_a_licence_for_each_part_and_no_ballast(bundle):
    with zipfile.ZipFile(bundle) as archive:
        names = archive.namelist()
        assert "Summary" in Book(archive.read("Templates/blank.xlsm"), "x").sheets
    assert {f"Templates/{name}" for name in FILES} <= set(names)
    parts = {name.split("/")[2].removesuffix(".dist-info") for name in names if name.endswith(".dist-info/METADATA")}
    licences = {name.removeprefix("Licences/").removesuffix(".txt") for name in names if name.startswith("Licences/")}
    assert {part.replace("-", " ").replace("_", "-") for part in parts} < licences
    for ballast in ("/pip/", "/xlwings/pro/", "/adodbapi/", "/pythonwin/", "/scipy/signal/", "/linalg/tests/"):
        assert not [name for name in names if ballast in name]
    # Windows' paths end at 260 characters, and the user's folder needs its share.
    assert max(map(len, names)) <= 130


def test_the_check_notices_the_older_installation(wine, unzipped):
    code, output = wine.run(unzipped / "Check.cmd")
    assert code == 1 and "other versions" in output and "double-click Install.cmd" in output, output


def test_while_excel_runs_the_older_one_stays_whole(wine, unzipped):
    before = wine.installation()
    with wine.excel() as python:
        python.start()
        for button in ("Install.cmd", "Remove.cmd"):
            code, output = wine.run(unzipped / button)
            assert code == 2 and "close Excel" in output, output
        assert python.call("SCR_S4", 100) == approx(35)
    assert wine.installation() == before


def test_the_upgrade_leaves_nothing_of_the_older_one(wine, upgraded):
    assert not (wine.program / "lib/pension_udfs/dropped_since.py").exists()
    assert list(wine.program.parent.iterdir()) == [wine.program]
    code, output = wine.run(upgraded / "Check.cmd")
    assert code == 0, output


def test_every_function_answers_once_the_unzipped_folder_is_gone(wine, upgraded):
    assert (wine.settings / "python.txt").read_text("utf-16-le") == wine.path(wine.program / "pythonw.exe")
    gone = upgraded.rename(upgraded.with_name("gone"))
    try:
        with wine.excel() as python:
            for name in FUNCTIONS:
                check_example(python.call, name)
    finally:
        gone.rename(upgraded)


def test_nothing_that_the_product_imports_was_dropped_and_nothing_comes_from_outside(wine, upgraded):
    assert wine.run(wine.program / "python.exe", "-c", IMPORT_EVERYTHING) == (0, "[]\n")


def test_the_commands_give_the_linux_results(wine, upgraded, cli):
    templates = upgraded / "Templates"
    members = (templates / "made-up-members.csv", "--mortality", templates / "made-up-mortality.csv")
    for command in (["run", templates / "example-fund.xlsx"], ["cashflows", *members, "--date", "2025-12-31"]):
        code, output = wine.run(upgraded / "pension-udfs.cmd", *command)
        expected = cli(*command).out.splitlines()
        assert code == 0 and len(expected) > 2, output
        assert [line for line in expected if line not in output.splitlines()] == []


def test_one_double_click_removes_it_all(wine, upgraded):
    own = wine.addin.with_name("PERSONAL.XLSB")
    own.write_text("the user's own")
    code, output = wine.run(upgraded / "Remove.cmd")
    assert code == 0, output
    assert list(wine.installation()) == [own] and not wine.program.exists()


def test_a_double_click_inside_the_zip_says_to_unzip(wine, bundle, tmp_path):
    with zipfile.ZipFile(bundle) as archive:
        archive.extract("Install.cmd", tmp_path)
    code, output = wine.run(tmp_path / "Install.cmd")
    assert code == 2 and "Unzip the whole bundle first" in output
