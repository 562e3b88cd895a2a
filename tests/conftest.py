import gc
import json
import multiprocessing
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from pension_udfs.cli.main import main
from tests.support import fake_com
from tests.support.office import LibreOffice
from tests.support.wine import Wine

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# A workbook is some hundred thousand small objects, which the collector would walk again and again.
gc.set_threshold(100_000, 20, 20)
ROOT = Path(__file__).parents[1]


def _needs(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def shared():
    """Published data that is not ours to redistribute."""
    folder = ROOT.parent / "shared"
    _needs(folder.is_dir(), "the reference data is not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    _needs(shutil.which("soffice") and shutil.which("pdftotext"), "LibreOffice and poppler are not installed")
    return LibreOffice(tmp_path_factory.mktemp("office"))


@pytest.fixture(scope="session")
def xlwings_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(scope="session")
def call_udf(xlwings_process):
    def call(name, *arguments, module="pension_udfs.udfs"):
        return xlwings_process.submit(fake_com.call_udf, module, name, arguments).result()

    return call


@pytest.fixture(scope="module")
def wine():
    folder = os.environ.get("PENSION_UDFS_WINE", "")
    _needs(folder and Path(folder, "within").is_file(), "Wine is not set up; .ci/setup-wine says how")
    with Wine(folder).running() as windows:
        yield windows


@pytest.fixture(scope="module")
def com(wine):
    """The add-in installed under Wine, and called through the real DLL and COM server."""
    code, output = wine.cli("addin", "install")
    assert code == 0, output
    with wine.excel() as caller:
        yield caller


@pytest.fixture(scope="session")
def example():
    return ROOT / "workbook_templates" / "example-fund.xlsx"


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        return Outcome(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run
