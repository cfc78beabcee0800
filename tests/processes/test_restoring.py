"""A backup of a lost data folder, and a restore beside real servers and workers."""

import shutil
import signal

import pytest

from tests.processes.conftest import Database
from tests.processes.installations import ROOT, free_port, until

pytestmark = pytest.mark.processes

RELEASED = ROOT / "tests/released/0.1.0/backup.zip"


def is_refused(site, backup):
    restore = site.start(f"soillab restore {backup} --replace")
    status = restore.status()
    assert status == 0 or "server or worker is using this data" in restore.said, restore.said
    return status == 1


def test_a_lost_data_folder_does_not_replace_the_backup(install, tmp_path):
    site, nightly = install("sqlite"), tmp_path / "nightly.zip"
    shutil.copy(RELEASED, nightly)
    backup = site.start(f"soillab backup {nightly}")
    assert (backup.status(), "holds no records" in backup.said) == (1, True)
    assert (list(tmp_path.iterdir()), nightly.read_bytes()) == ([nightly], RELEASED.read_bytes())


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_restore_is_refused_until_every_server_and_worker_has_ended(install, tmp_path, kind):
    site, backup = install(kind), tmp_path / "lab.zip"
    site.variables["XDG_RUNTIME_DIR"] = str(site.folder)  # where gunicorn keeps its control socket
    site.tokens("manager")
    site.run(f"soillab backup {backup}")

    server, _ = site.serve()
    assert is_refused(site, backup)
    server.kill()

    port = free_port()
    web = site.start(f"exec gunicorn --config python:config.gunicorn --workers 1 --preload --bind 127.0.0.1:{port}")
    web.says("Booting worker")
    try:
        assert is_refused(site, backup)
    finally:
        web.kill()

    worker = site.start("exec celery --app config worker --concurrency 1 --loglevel info")
    worker.says("ready")
    assert is_refused(site, backup)
    if kind == "postgresql":  # as when it restarts
        database = Database(site.variables["DATABASE_URL"])
        [cut_off] = database.rows(_HOLDERS)
        database.rows("SELECT pg_terminate_backend(%s)", *cut_off)
        until(lambda: set(database.rows(_HOLDERS)) - {cut_off}, "the worker to take its lock again", every_s=0.2)
    worker.kill()

    assert not is_refused(site, backup)


_HOLDERS = (
    "SELECT pid FROM pg_locks JOIN pg_database ON database = pg_database.oid "
    "WHERE locktype = 'advisory' AND granted AND datname = current_database()"
)
_FORKS = "import os, signal; from core import in_use; in_use.mark(); os.fork() or (print('forked'), signal.pause())"


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_child_that_outlives_its_parent_still_counts(install, kind):
    site = install(kind)
    parent = site.start(f'DJANGO_SETTINGS_MODULE=config.settings exec python -c "{_FORKS}"')
    try:
        assert parent.status() == 0
        until(lambda: "forked" in parent.said, "the child")
        assert is_refused(site, RELEASED)
    finally:
        parent.send(signal.SIGKILL)
