"""The recorder is pointed at a scratch project and given nothing to write, so no real release is within its reach."""

import pytest

from tests.released import record


@pytest.fixture
def recorded(monkeypatch):
    folders = []
    monkeypatch.setattr(record, "_record", folders.append)
    return folders


@pytest.fixture
def folder_of(tmp_path, monkeypatch):
    """`folder_of(version)` makes that the project's version, and gives the place for its files."""
    monkeypatch.setattr(record, "FOLDER", tmp_path / "tests" / "released")

    def set_version(version):
        (tmp_path / "pyproject.toml").write_text(f'[project]\nversion = "{version}"\n')
        return record.FOLDER / version

    return set_version


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("name", ["backup.zip", "openapi.json"])
def test_a_version_with_any_of_its_files_is_refused(folder_of, recorded, version, name):
    folder = folder_of(version)
    folder.mkdir(parents=True)
    (folder / name).touch()
    with pytest.raises(SystemExit, match=f"{version} are never rewritten"):
        record.main()
    assert recorded == []


def test_the_first_release_is_refused_even_without_its_files(folder_of, recorded):
    folder_of("0.1.0")
    with pytest.raises(SystemExit, match="never rewritten"):
        record.main()
    assert recorded == []


def test_a_new_version_is_recorded(folder_of, recorded):
    folder = folder_of("0.2.0")
    record.main()
    assert recorded == [folder]
