"""Real servers whose data, disk or workers fail, and one that holds many connections."""

import resource
import shutil
import signal
import socket
import sqlite3
from contextlib import ExitStack, closing

import pytest

from tests.ags_files import constructed_ags
from tests.processes.installations import free_port, until
from tests.processes.scripts import Page, Script

pytestmark = pytest.mark.processes


def failing(port):
    """What `/readyz` finds wrong, by check."""
    status, answer = Page(port, session="none").send("GET", "/readyz")
    found = {name: check["message"] for name, check in answer["checks"].items() if not check["ok"]}
    assert status == (503 if found else 200)
    return found


def refusal(script):
    status, answer = script.send("POST", "projects/", {"code": "LOST", "name": "Not kept"})
    assert status == 503, answer
    return answer["detail"]


def test_an_embedded_server_loses_its_disk_and_then_its_data(install):
    site = install("sqlite")
    [token] = site.tokens("technician")
    server, port = site.serve()
    script, database, aside = Script(port, token), site.data / "soillab.sqlite3", site.folder / "aside"
    kept = [script.new_project()]
    assert failing(port) == {}

    unlimited = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (4096, unlimited[1]))
    assert "disk is full" in refusal(script)
    assert failing(port).keys() == {"database", "storage"}
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, unlimited)
    kept.append(script.new_project())

    database.rename(aside)
    assert refusal(script).startswith("The database file has been deleted or moved")
    assert failing(port).keys() == {"database", "storage"}
    server.says("Could not look for lost jobs. The database file")  # from a thread that connects afresh
    assert not database.exists()
    shutil.copy(aside, database)
    assert refusal(script).startswith("The database file has been replaced")
    aside.replace(database)
    kept.append(script.new_project())
    assert failing(port) == {}
    with closing(sqlite3.connect(database)) as stored:
        assert [pk for (pk,) in stored.execute("SELECT id FROM projects_project ORDER BY id")] == kept

    (site.data / "soillab.sqlite3-wal").unlink()
    assert refusal(script).startswith("The database's write-ahead log has been deleted")
    shutil.rmtree(site.data)
    assert refusal(script).startswith("The data folder has been deleted")


def test_on_postgresql_only_what_needs_the_lost_folder_is_refused(install):
    site = install("postgresql")
    [token] = site.tokens("technician")
    script = Script(site.serve()[1], token)
    project = script.new_project()
    shutil.rmtree(site.data / "files")
    test = script.submitted_test(project)["id"]
    for route, body in (("certificates/", {"test": test}), ("reports/", {"project": project})):
        job = script.awaits(f"{route}{script.post(route, **body)['id']}/", "failed")
        assert job["error"].startswith("The folder of stored files has been deleted")
    assert failing(script.port).keys() == {"storage"}


def test_idle_connections_leave_the_server_answering(install):
    site, limits = install("sqlite"), resource.getrlimit(resource.RLIMIT_NOFILE)
    # macOS starts a process with room for 256 files. With 200 taken, the sockets' numbers pass select()'s 1,023.
    crowded = 'ulimit -Sn 256; for n in {10..209}; do eval "exec $n</dev/null"; done'
    server = site.start(f"exec bash -c '{crowded}; exec soillab serve --port 0'")
    port = int(server.says(r"Soillab is at http://127.0.0.1:(\d+)/")[1])
    with ExitStack() as stack:
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(limits[0], 2048), limits[1]))
        stack.callback(resource.setrlimit, resource.RLIMIT_NOFILE, limits)
        idle = [stack.enter_context(socket.create_connection(("127.0.0.1", port), timeout=30)) for _ in range(900)]
        for connection in (idle[-1], idle[0]):
            connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert connection.recv(15) == b"HTTP/1.1 200 OK"
        assert failing(port) == {}


def test_readiness_follows_the_workers_and_redis(production, database):
    port, script = production.port, production.technician
    until(lambda: not failing(port), "every check to pass", every_s=0.2)
    route = script.previewed_import(script.new_project(), constructed_ags(boreholes=1, samples_each=2))
    with database.holding_up_writes_to("labtests_historicallabtest"):
        script.post(f"{route}commit/")
        database.until_held_up()
        # The long worker stays busy for as long as it takes to miss the other.
        production.services["worker"].kill()
        missed = until(lambda: failing(port), "the worker to be missed", every_s=0.2)
        assert missed == {"workers": "No worker is running for short jobs (certificates)."}
    script.awaits(route, "imported")

    production.services["redis"].send(signal.SIGSTOP)
    try:
        assert failing(port).keys() == {"workers"}
    finally:
        production.services["redis"].send(signal.SIGCONT)
    production.up()
    until(lambda: not failing(port), "every check to pass again", every_s=0.2)


def test_readiness_answers_while_the_database_hangs(production, database):
    with database.holding_up_reads_of("core_job"):
        assert failing(production.port)["database"] == "The database does not answer."


def test_production_without_redis_or_a_database_warns_and_starts(install):
    site, port = install("sqlite"), free_port()
    site.variables |= {
        "SOILLAB_PRODUCTION": "true",
        "SOILLAB_SECRET_KEY": "0123456789" * 5,
        "SOILLAB_BASE_URL": f"http://127.0.0.1:{port}",
        "XDG_RUNTIME_DIR": str(site.folder),
    }
    assert "DATABASE_URL is not set" in site.run("soillab migrate")
    web = site.start(f"gunicorn --config python:config.gunicorn --workers 1 --bind 127.0.0.1:{port}")
    for process in (web, site.start("celery --app config worker --concurrency 1")):
        process.says(r"(?s)WARNING.*DATABASE_URL is not set.*WARNING.*REDIS_URL is not set")
    assert failing(port).keys() == {"workers"}
