"""`soillab serve` and the other commands."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from zipfile import ZipFile

import pytest

from tests.ags_files import constructed_ags
from tests.conftest import TINS
from tests.processes.installations import free_port, until
from tests.processes.scripts import Page, Script

pytestmark = pytest.mark.processes


def open_database(site):
    return closing(sqlite3.connect(site.data / "soillab.sqlite3", timeout=10, isolation_level=None))


def last_job(database):
    return database.execute("SELECT status, attempt, progress_pct FROM core_job ORDER BY id DESC LIMIT 1").fetchone()


def test_the_server_is_killed_during_an_import_and_during_a_report(install):
    site = install("sqlite")
    site.variables["SOILLAB_JOB_LOST_SECONDS"] = "1"  # less than the import's transaction lasts
    [token] = site.tokens("technician")
    server, port = site.serve()
    script = Script(port, token)
    project, other = script.new_project(), script.new_project()
    test = script.submitted_test(other)
    route = script.previewed_import(project, constructed_ags(boreholes=30, samples_each=100))
    log = site.data / "soillab.sqlite3-wal"

    with open_database(site) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        script.post(f"{route}commit/")
        until(lambda: log.stat().st_size > 500_000, "rows that are written but not committed", every_s=0.005)
        server.kill()
    with open_database(site) as database:
        assert last_job(database)[:2] == ("running", 1)
        assert database.execute("SELECT count(*) FROM projects_sample").fetchone() == (1,)

        server, script.port = site.serve()
        script.awaits(route, "imported")
        assert (script.counts(project), last_job(database)) == ([30, 3000, 3000], ("done", 2, 100))

        report = script.post("reports/", project=other)["id"]
        until(lambda: last_job(database)[0] == "running", "the report to start", every_s=0.005)
        server.kill()
        assert last_job(database)[:2] == ("running", 1)
        server, script.port = site.serve()
        assert script.finished_report(report)["tests"] == [test["id"]]
        assert last_job(database) == ("done", 2, 100)
    assert script.get(f"tests/{test['id']}/") == test


def test_a_live_laboratory_moves_up_to_postgresql_and_back(install, tmp_path):
    first, second, third = install("sqlite"), install("postgresql"), install("sqlite")
    tokens = first.tokens("technician", "checker")
    server, port = first.serve()
    technician, checker = (Script(port, token) for token in tokens)
    project = technician.new_project()
    test = technician.submitted_test(project)["id"]
    checker.post(f"tests/{test}/approve/", comment="Checked.")
    report = checker.finished_report(checker.post("reports/", project=project)["id"])["id"]
    checker.post(f"reports/{report}/issue/")
    assert checker.finished_report(report)["stage"] == "issued"
    routes = [
        f"projects/{project}/",
        f"tests/{test}/",
        f"history/test/{test}/",
        f"reports/{report}/",
        f"reports/{report}/pdf/",
    ]
    before = {route: checker.get(route) for route in routes}

    busy, saved, enough = technician.new_project(), [], threading.Event()
    sample = technician.new_sample(busy)

    def keep_saving():
        while not enough.wait(0.1):
            saved.append(technician.post("tests/", sample=sample, method="water-content", readings=TINS))

    with ThreadPoolExecutor() as threads:
        saving = threads.submit(keep_saving)
        try:
            saved_before = list(until(lambda: saved, "a save"))
            first.run(f"soillab backup {tmp_path}/up.zip")
        finally:
            enough.set()
        saving.result()
    server.kill()

    second.run(f"soillab restore {tmp_path}/up.zip")
    second.run(f"soillab backup {tmp_path}/down.zip")
    third.run(f"soillab restore {tmp_path}/down.zip")
    refused = third.start(f"soillab restore {tmp_path}/up.zip")
    assert (refused.status(), "--replace" in refused.said) == (1, True)
    for site in (second, third):
        server, checker.port = site.serve()
        for route, answer in before.items():
            assert checker.get(route) == answer
        assert [checker.get(f"tests/{test['id']}/") for test in saved_before] == saved_before
        assert checker.new_project() == busy + 1
        server.kill()


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_commands_that_start_together_migrate_once(install, kind):
    """A second migration would fail on the tables that the first had made."""
    assert len(set(install(kind).tokens("checker", "manager"))) == 2


def test_an_upgrade_is_backed_up_first_and_a_downgrade_is_refused(install):
    site = install("sqlite")
    site.tokens("manager")
    with open_database(site) as database:  # as an earlier release would have left it
        database.executescript("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions';")
    assert not (site.data / "backups").exists()

    commands = [site.start(f"soillab adduser {role} --role {role} --print-token") for role in ("checker", "technician")]
    assert [command.status() for command in commands] == [0, 0]
    [backup] = (site.data / "backups").iterdir()
    assert sorted(str(backup) in command.said for command in commands) == [False, True]
    with ZipFile(backup) as kept:
        assert len(kept.read("tables/accounts_user.jsonl").splitlines()) == 1
        assert b'"sessions"' not in kept.read("manifest.json")

    with open_database(site) as database:
        database.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('core', '9999_later', '2030-01-01')"
        )
    refused = site.start("soillab serve --port 0")
    assert (refused.status(), "newer release" in refused.said) == (1, True)


def test_a_remark_on_a_long_series_is_saved_once(install):
    site = install("sqlite")
    [token] = site.tokens("technician")
    script, rows = Script(site.serve()[1], token), 160_000
    # The load peaks at 100 N, at 4 mm: 5 % strain, on a specimen of 1,000 mm².
    logged = [{"displacement_mm": 8 * row / rows, "load_n": 100 - abs(200 * row / rows - 100)} for row in range(rows)]
    readings = {"diameter_mm": 35.682482, "height_mm": 80, "readings": logged}
    sample = script.new_sample(script.new_project())
    test = script.post("tests/", sample=sample, method="unconfined-compression", readings=readings)
    assert test["results"]["unconfined_strength_kpa"] == pytest.approx(95, abs=0.01)

    page, route = Page(script.port, site.session("technician")), f"/tests/{test['id']}/live/"
    state = page.get(route)
    details = state["details"] | {"details-remarks": "Fissured."}
    status, saved = page.send("POST", route, {"cells": state["cells"], "details": details, "version": state["version"]})
    assert status == 200, saved
    with open_database(site) as database:
        history = database.execute("SELECT remarks FROM labtests_historicallabtest ORDER BY history_id").fetchall()
    assert history == [("",), ("Fissured.",)]


def test_jobs_keep_running_through_redis_and_after_it_restarts(install):
    site, redis_port = install("sqlite"), free_port()
    site.variables["REDIS_URL"] = f"redis://127.0.0.1:{redis_port}/0"
    [token] = site.tokens("technician")
    redis = site.start(site.redis_command(redis_port))
    redis.says("Ready to accept connections")
    server, port = site.serve()
    script = Script(port, token)
    project = script.new_project()

    def use_both_queues(certificates):
        for _ in range(certificates):
            certificate = script.post("certificates/", test=script.submitted_test(project)["id"])
            script.awaits(f"certificates/{certificate['id']}/", "done")
        script.finished_report(script.post("reports/", project=project)["id"])

    # Two workers that shared an event loop would both wake for a message, and the one that missed it would time out.
    use_both_queues(certificates=15)
    assert "Connection to broker lost" not in server.said
    redis.kill()
    site.start(site.redis_command(redis_port)).says("Ready to accept connections")
    use_both_queues(certificates=1)
    assert "Unrecoverable error" not in server.said
