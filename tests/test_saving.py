from pathlib import Path

import pytest

from pension_udfs import InputError
from pension_udfs.saving import save


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Permission denied")

    path = tmp_path / "fund.xlsx"
    save(path, b"old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="if it is open in Excel"):
        save(path, b"new", overwrite=True)
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]
