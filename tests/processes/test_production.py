"""Gunicorn, two Celery workers, Redis and PostgreSQL: each is killed at a bad moment, and people race each other."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException

import pytest

from tests.ags_files import constructed_ags
from tests.conftest import TINS
from tests.processes.installations import PATIENCE_S, free_port, until

pytestmark = pytest.mark.processes

HISTORY = "labtests_historicallabtest"


@pytest.fixture
def project(production):
    return production.technician.new_project()


@pytest.fixture
def submitted(production, project):
    return production.technician.submitted_test(project)


def states_in_history(database, test):
    return [state for (state,) in database.rows(f"SELECT state FROM {HISTORY} WHERE id = %s ORDER BY history_id", test)]


def test_a_report_is_made_by_a_separate_worker_through_redis(production, project, submitted):
    worker = production.services["long-worker"]
    worker.send(signal.SIGSTOP)
    try:
        report = production.technician.post("reports/", project=project)["id"]
        certificate = production.technician.post("certificates/", test=submitted["id"])["id"]
        production.technician.awaits(f"certificates/{certificate}/", "done")  # which the other worker makes
        assert production.technician.get(f"reports/{report}/")["status"] == "queued"
    finally:
        worker.send(signal.SIGCONT)
    assert production.technician.finished_report(report)["tests"] == [submitted["id"]]


def test_the_web_process_is_killed_during_saves(production, project, database):
    script, acknowledged = production.technician, {}
    sample = script.new_sample(project)

    def save(key):
        body = {"sample": sample, "method": "water-content", "readings": TINS, "remarks": key}
        return script.must("POST", "tests/", body, {"Idempotency-Key": key})

    def save_until_cut_off(bench):
        while True:
            key = f"{bench}-{len(acknowledged)}"
            try:
                acknowledged[key] = save(key)
            except (OSError, HTTPException):
                return key

    with ThreadPoolExecutor(4) as benches:
        try:
            cut_off = benches.map(save_until_cut_off, "abcd")
            until(lambda: len(acknowledged) >= 20, "20 saves")
        finally:
            with database.holding_up_writes_to(HISTORY):  # a test's row is written by then, and its history is not
                try:
                    database.until_held_up()
                finally:
                    production.services["web"].kill()
    production.up()

    acknowledged |= {key: save(key) for key in cut_off}
    assert script.ids("tests", project) == sorted(test["id"] for test in acknowledged.values())
    for test in acknowledged.values():
        assert script.get(f"tests/{test['id']}/") == test
        assert states_in_history(database, test["id"]) == ["in-progress"]


def test_gunicorn_replaces_its_process_without_dropping_a_request(production, project):
    port, script = free_port(), production.technician
    often = "--workers 1 --max-requests 10 --max-requests-jitter 0"
    web = production.start(f"gunicorn --config python:config.gunicorn --bind 127.0.0.1:{port} {often}")
    web.says("Listening at")

    def save_over_one_connection(bench):
        saved, headers = [], script.credentials | {"Content-Type": "application/json"}
        with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)) as kept_alive:
            for number in range(8):
                body = json.dumps({"project": project, "name": f"{bench}{number}"})
                kept_alive.request("POST", "/api/v1/boreholes/", body, headers)
                saved.append(json.load(kept_alive.getresponse())["id"])
        return saved

    with ThreadPoolExecutor(4) as benches:
        acknowledged = [one for saved in benches.map(save_over_one_connection, "abcd") for one in saved]
    web.kill()
    assert web.said.count("Autorestarting") >= 2
    assert script.ids("boreholes", project) == sorted(acknowledged)


def test_a_worker_is_killed_while_it_issues_a_report(production, project, submitted, database):
    checker = production.checker
    checker.post(f"tests/{submitted['id']}/approve/", comment="Checked.")
    report = checker.finished_report(checker.post("reports/", project=project)["id"])["id"]
    production.services["long-worker"].kill()
    reference = checker.post(f"reports/{report}/issue/")["reference"]
    with database.holding_up_writes_to("reports_historicalreport"):  # the last write of the job
        production.up()
        database.until_held_up()
        production.services["long-worker"].kill()
    interrupted = checker.get(f"reports/{report}/")
    assert (interrupted["stage"], interrupted["volumes"]) == ("issuing", [])

    production.up()
    issued = checker.finished_report(report)
    assert (issued["stage"], issued["reference"], database.last_job()) == ("issued", reference, ("done", 2))
    assert database.rows(
        "SELECT count(*) FROM reports_historicalreport WHERE id = %s AND stage = 'issued'", report
    ) == [(1,)]


def test_an_import_whose_worker_is_killed_every_time_fails_visibly_and_can_be_tried_again(
    production, project, database
):
    script = production.technician
    route = script.previewed_import(project, constructed_ags(boreholes=3, samples_each=10))
    with database.holding_up_writes_to(HISTORY):  # its boreholes and samples are written by then
        script.post(f"{route}commit/")
        for attempt in (1, 2, 3):
            until(lambda: database.last_job() == ("running", attempt), f"attempt {attempt}", every_s=0.1)  # noqa: B023
            database.until_held_up(attempt)  # PostgreSQL does not notice that a waiting client has died
            production.services["long-worker"].kill()
            production.up()
    assert "interrupted 3 times" in script.awaits(route, "failed")["error"]
    assert script.counts(project) == [0, 0, 0]

    script.post(f"{route}commit/")
    script.awaits(route, "imported")
    assert script.counts(project) == [3, 30, 30]


def test_a_worker_loses_its_database_connection_during_an_import(production, project, database):
    script = production.technician
    route = script.previewed_import(project, constructed_ags(boreholes=2, samples_each=5))
    with database.holding_up_writes_to(HISTORY):
        script.post(f"{route}commit/")
        database.until_held_up()
        database.cut_off_those_held_up()
    script.awaits(route, "imported")
    assert (script.counts(project), database.last_job()) == ([2, 10, 10], ("done", 2))


def test_people_work_on_while_redis_is_dead_and_jobs_follow_when_it_is_back(production, project, submitted, database):
    technician, worker = production.technician, production.services["long-worker"]
    worker.send(signal.SIGSTOP)
    try:
        asked_before = [technician.post("reports/", project=project)["id"] for _ in range(2)]
        production.services["redis"].kill()
    finally:
        worker.send(signal.SIGCONT)

    test = technician.submitted_test(project)["id"]
    assert production.checker.post(f"tests/{test}/approve/", comment="Checked.")["state"] == "approved"
    asked_during = technician.post("reports/", project=project)
    assert asked_during["status"] == "queued"

    production.up()
    for report in (*asked_before, asked_during["id"]):
        technician.finished_report(report)
    assert database.rows("SELECT attempt FROM core_job ORDER BY id DESC LIMIT 3") == [(1,)] * 3


def test_a_redis_that_hangs_does_not_hang_a_request(production, project, submitted):
    redis = production.services["redis"]
    redis.send(signal.SIGSTOP)
    try:
        report = production.technician.post("reports/", project=project)["id"]
    finally:
        redis.send(signal.SIGCONT)
    production.technician.finished_report(report)


def race(database, *requests):
    """Each request is inside its transaction before the next is sent, and none can finish until all are."""
    with ThreadPoolExecutor(len(requests)) as threads, database.holding_up_writes_to(HISTORY):
        answers = []
        for script, *request in requests:
            answers.append(threads.submit(script.send, *request))
            database.until_held_up(len(answers))
    return [answer.result()[0] for answer in answers]


def test_of_two_approvals_one_counts(production, submitted, database):
    route = f"tests/{submitted['id']}/"
    approvals = [
        (checker, "POST", f"{route}approve/", {"comment": comment})
        for checker, comment in ((production.checker, "First."), (production.manager, "Second."))
    ]
    assert race(database, *approvals) == [200, 409]
    assert production.checker.get(route)["approval_comment"] == "First."
    assert states_in_history(database, submitted["id"]).count("approved") == 1


OTHER_TINS = {"readings": {"tins": [{"tin_g": 20, "tin_wet_g": 60, "tin_dry_g": 43}]}}


def test_an_edit_during_approval_is_refused(production, submitted, database):
    route = f"tests/{submitted['id']}/"
    approval = (production.checker, "POST", f"{route}approve/", {"comment": "Checked."})
    assert race(database, approval, (production.technician, "PATCH", route, OTHER_TINS)) == [200, 409]
    approved = production.checker.get(route)
    assert (approved["state"], approved["readings"], approved["results"]) == ("approved", TINS, submitted["results"])


def test_an_approval_during_a_return_is_refused(production, submitted, database):
    route = f"tests/{submitted['id']}/"
    sent_back = (production.manager, "POST", f"{route}return/", {"reason": "Weigh it again."})
    assert race(database, sent_back, (production.checker, "POST", f"{route}approve/", {"comment": "Fine."})) == [
        200,
        409,
    ]
    assert "approved" not in states_in_history(database, submitted["id"])


def test_gunicorn_takes_a_filter_of_5000_boreholes(production, project):
    port, path = free_port(), f"/api/v1/projects/{project}/?{'borehole=1234567&' * 5000}"
    web = production.start(f"gunicorn --config python:config.gunicorn --bind 127.0.0.1:{port} --workers 1")
    web.says("Listening at")
    with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)) as browser:
        browser.request("GET", path, headers=production.technician.credentials | {"HX-Current-URL": path})
        assert browser.getresponse().status == 200
    web.kill()
