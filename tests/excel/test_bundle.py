"""Building the bundle, from made-up parts. tests/windows/test_bundle.py builds and runs the real one."""

from importlib.metadata import version

import pytest
from packaging.requirements import Requirement

from pension_udfs import InputError
from pension_udfs.excel.bundle import wheels
from pension_udfs.excel.bundle.embeddable import read_embeddable
from pension_udfs.excel.bundle.trimming import keeper
from pension_udfs.excel.trial import LOADED_ON_FIRST_USE
from pension_udfs.files.archive import pack

AMD64, X86, ARM64 = b"\x64\x86", b"\x4c\x01", b"\x64\xaa"


def embeddable(minor=11, processor=AMD64, folder="", without=""):
    program = b"MZ".ljust(0x3C, b"\0") + (0x40).to_bytes(4, "little") + b"PE\0\0" + processor
    names = ("python.exe", "pythonw.exe", "LICENSE.txt", *(f"python3{minor}.{end}" for end in ("dll", "zip", "_pth")))
    return pack({folder + name: program for name in names if name != without})


@pytest.mark.parametrize("folder", ["", "python-3.13.1-embed-amd64/"])
def test_an_embeddable_python_is_read_also_when_it_was_zipped_again(tmp_path, folder):
    (tmp_path / "python.zip").write_bytes(embeddable(13, folder=folder))
    python = read_embeddable(tmp_path / "python.zip")
    assert python.version == "3.13" and "python313.dll" in python.files


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"MZ the ordinary installer", "is not a zip"),
        (embeddable()[:300], "is damaged or cut short"),
        (embeddable(without="python311._pth"), "is not an embeddable Python"),
        (embeddable(without="pythonw.exe"), "lacks pythonw.exe"),
        (embeddable(9), "is Python 3.9"),
        (embeddable(processor=X86), "32-bit or ARM"),
        (embeddable(processor=ARM64), "32-bit or ARM"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_file_is_refused(cli, tmp_path, content, words):
    (tmp_path / "python.zip").write_bytes(content)
    result = cli("addin", "bundle", "out.zip", "--python", "python.zip")
    assert result.code == 2 and "python.zip: " in result.err and words in result.err
    assert not (tmp_path / "out.zip").exists()


def test_the_target_is_checked_before_the_long_work(cli, tmp_path):
    (tmp_path / "python.zip").write_bytes(embeddable())
    (tmp_path / "out.zip").touch()
    for target, words in (
        (["out.exe"], "must end in .zip"),
        (["out.zip"], "exists"),
        (["python.zip", "--force"], "input"),
    ):
        result = cli("addin", "bundle", *target, "--python", "python.zip")
        assert result.code == 2 and words in result.err and "fetching" not in result.err


def test_requirements_are_followed_as_windows_would_at_the_versions_installed_here(monkeypatch):
    theirs = ['made-up-com>=2; platform_system == "Windows"', 'made-up-mac; sys_platform == "darwin"']
    theirs += ['made-up-extra; extra == "all"', 'made-up-old; python_version < "3.12"', "xlwings"]
    asked = []

    def download(requirements, python):
        asked.append(requirements)
        names = [text.split("=")[0].rstrip(">") for text in requirements]
        return [wheels.Wheel(name, "1", theirs * (name == "xlwings"), {}) for name in names]

    monkeypatch.setattr(wheels, "_download", download)
    assert {"scipy", "xlwings", "made-up-com"} < {wheel.name for wheel in wheels.windows_wheels("3.13")}
    assert f"xlwings=={version('xlwings')}" in asked[0] and asked[1:] == [["made-up-com>=2"]]


def test_when_pip_finds_no_wheel_the_cause_is_named(monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    with pytest.raises(InputError, match=r"wheels for Python 3\.13 \(.*made-up-com"):
        wheels._download(["made-up-com>=2"], "3.13")


def test_a_part_of_scipy_is_kept_once_the_product_imports_it():
    keep = keeper([b"def late():\n    from scipy import ndimage\n    from scipy.special import ndtri"])
    kept = ["scipy/ndimage/_filters.py", "scipy/optimize/_zeros.pyd", "scipy/linalg/blas.py", "scipy.libs/blas.dll"]
    dropped = ["scipy/signal/__init__.py", "scipy/optimize/tests/test_zeros.py", "xlwings/pro/utils.py", "PyWin32.chm"]
    assert list(filter(keep, [*kept, *dropped])) == kept


def test_the_doctor_asks_only_for_packages_that_are_required():
    required = {Requirement(text).name for text in wheels._own_requirements()}
    assert {name.partition(".")[0] for name in LOADED_ON_FIRST_USE} <= required
