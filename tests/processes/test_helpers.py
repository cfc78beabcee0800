"""Heavy requests and jobs leave the web process for a helper, and their users cannot tell."""

import json
import os
import signal
from pathlib import Path

import pytest

from tests.ags_files import constructed_ags
from tests.processes.installations import until
from tests.processes.scripts import Script

pytestmark = pytest.mark.processes

ROWS = 40_000
# The load peaks at 100 N, at 4 mm: 5 % strain, on a specimen of 1,000 mm².
LOGGED = {
    "diameter_mm": 35.682482,
    "height_mm": 80,
    "readings": [{"displacement_mm": row / 5000, "load_n": 100 - abs(row / 200 - 100)} for row in range(ROWS)],
}


def helpers_of(server):
    """Each one's id, with its parent's. They are in the server's process group."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            parent, group = map(int, (folder / "stat").read_text().rpartition(")")[2].split()[1:3])
            if group == server.pid and b"core.helpers" in (folder / "cmdline").read_bytes():
                found[int(folder.name)] = parent
        except OSError:
            continue
    return found


def send_a_long_series_twice(script):
    body = json.dumps(
        {"sample": script.new_sample(script.new_project()), "method": "unconfined-compression", "readings": LOGGED}
    )
    once = {"Idempotency-Key": "logger"}
    (status, test), again = (script.send("POST", "tests/", body, once) for _ in range(2))
    assert (status, again) == (201, (201, test))
    assert test["results"]["unconfined_strength_kpa"] == pytest.approx(95, abs=0.01)
    assert script.get(f"tests/{test['id']}/readings/") == LOGGED


def test_a_job_that_a_helper_starts_reaches_the_embedded_worker(install):
    site = install("sqlite")
    site.variables["SOILLAB_JOB_LOST_SECONDS"] = "3600"  # or it would be sent again, and so pass by luck
    [token] = site.tokens("technician")
    server, port = site.serve()
    script = Script(port, token)
    route = script.previewed_import(script.new_project(), constructed_ags(1, 1) + b"\r\n" * 600_000)
    assert (script.get(route)["status"], bool(helpers_of(server))) == ("previewed", True)


def test_on_the_embedded_default(install):
    site = install("sqlite")
    [token] = site.tokens("technician")
    server, port = site.serve()
    script = Script(port, token)
    project = script.new_project()
    script.submitted_test(project)
    assert len(script.get(f"projects/{project}/results/")["results"]) == 1
    assert script.send("POST", "tests/", " " * 2_000_000, {"Authorization": "Token wrong"})[0] == 401
    assert not helpers_of(server)

    send_a_long_series_twice(script)
    route = script.previewed_import(project, constructed_ags(boreholes=20, samples_each=100))
    script.post(f"{route}commit/")
    script.awaits(route, "imported")
    [statistic] = script.get(f"projects/{project}/statistics/?released=true")["results"][0]["statistics"]
    assert (statistic["count"], statistic["minimum"], statistic["maximum"]) == (2000, 20, 34)
    assert script.send("GET", f"projects/{project}/results/?ordering=colour")[0] == 400

    report = script.post("reports/", project=project, tests=script.ids("tests", project)[:300])["id"]
    until(lambda: script.get(f"reports/{report}/")["progress_pct"] > 5, "the report to be under way")
    # A request that came as the import ended may have started a second helper.
    helpers = helpers_of(server)
    [web] = set(helpers.values()) - helpers.keys()
    for helper in helpers:
        if helpers[helper] == web:
            os.kill(helper, signal.SIGKILL)
    assert len(script.finished_report(report)["tests"]) == 300

    # One that the report has left too large is gone already.
    until(lambda: script.send("POST", "tests/", " " * 2_000_000) and helpers_of(server), "an idle helper")
    os.kill(web, signal.SIGKILL)
    until(lambda: not helpers_of(server), "the helper to follow its web process")
