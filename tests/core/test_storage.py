import errno
import fcntl
import os
import runpy
import sqlite3
import stat
from contextlib import closing
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import OperationalError, transaction

import config.settings
from accounts.models import Laboratory
from core import storage

F_FULLFSYNC = 51  # as in macOS's fcntl.h


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path


def stored(name="a.pdf"):
    return default_storage.save(name, ContentFile(b"%PDF"))


@pytest.fixture
def macos(monkeypatch):
    """A mock, which notes how each file and folder is flushed."""
    system = SimpleNamespace(platform="darwin", flushed=[], refusal=None)

    def note(descriptor, how):
        system.flushed.append(("folder" if stat.S_ISDIR(os.fstat(descriptor).st_mode) else "file", how))

    def control(descriptor, command):
        if system.refusal:
            raise OSError(system.refusal, os.strerror(system.refusal))
        note(descriptor, command)

    monkeypatch.setattr(storage, "sys", system)
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", F_FULLFSYNC, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda descriptor: note(descriptor, "fsync"))
    return system


@pytest.mark.parametrize(("refusal", "how"), [(None, F_FULLFSYNC), (errno.ENOTSUP, "fsync")])
def test_macos_flushes_the_drives_cache_where_it_can(macos, refusal, how):
    macos.refusal = refusal
    stored()
    assert macos.flushed == [("file", how), ("folder", how)]


def test_a_flush_that_fails_on_macos_is_not_passed_over(macos):
    macos.refusal = errno.EIO
    with pytest.raises(OSError, match="Input/output"):
        stored()


def test_sqlite_is_asked_for_the_same_flush(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", "")
    options = runpy.run_path(config.settings.__file__)["DATABASES"]["default"]["OPTIONS"]
    with closing(sqlite3.connect(tmp_path / "scratch.sqlite3")) as database:
        database.executescript(options["init_command"])
        assert database.execute("PRAGMA fullfsync").fetchone() == (1,)


@pytest.mark.django_db(transaction=True)
class TestDeleting:
    def test_a_file_goes_on_commit_unless_a_record_still_names_it(self):
        Laboratory.objects.create(pk=1, logo=stored("named.png"))
        with transaction.atomic():
            storage.delete_on_commit(["named.png", stored("spare.png"), ""])
            assert default_storage.exists("spare.png")
        assert default_storage.listdir("")[1] == ["named.png"]

    @pytest.mark.parametrize(("error", "left"), [(ValueError, ["named"]), (OperationalError, ["named", "spare"])])
    def test_failed_work_leaves_what_a_record_may_name(self, error, left):
        with pytest.raises(error), storage.deleted_on_failure() as names:  # noqa: PT012
            names += [stored("named"), stored("spare")]
            Laboratory.objects.create(pk=1, logo="named")
            raise error
        assert sorted(default_storage.listdir("")[1]) == left
