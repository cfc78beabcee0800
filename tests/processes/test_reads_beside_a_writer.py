"""The embedded server while something else holds SQLite's write lock."""

import json
import sqlite3
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from config.threads import THREADS_EACH
from tests.conftest import TINS
from tests.processes.scripts import Page, Script

pytestmark = pytest.mark.processes


def test_reads_are_answered_while_more_saves_wait_than_there_are_threads(install):
    site = install("sqlite")
    [token] = site.tokens("technician")
    _, port = site.serve()
    script, page = Script(port, token), Page(port, site.session("technician"))
    test = script.post("tests/", sample=script.new_sample(script.new_project()), method="water-content")["id"]
    headers = {**script.credentials, "Content-Type": "application/json"}

    with ExitStack() as stack:
        writer = stack.enter_context(closing(sqlite3.connect(site.data / "soillab.sqlite3", isolation_level=None)))
        writer.execute("BEGIN IMMEDIATE")
        saves = [stack.enter_context(closing(HTTPConnection("127.0.0.1", port))) for _ in range(3 * THREADS_EACH)]
        for number, save in enumerate(saves):
            save.request("POST", "/api/v1/projects/", json.dumps({"code": f"W{number}", "name": "Waiting"}), headers)

        assert len(script.get("projects/")["results"]) == 1
        script.post("methods/water-content/calculate/", readings=TINS)
        page.get(f"/tests/{test}/")
        page.post(f"/tests/{test}/preview/", cells={"tins.0.tin_g": "20"})

        writer.execute("ROLLBACK")
        # Had the reads waited their turn, the first saves would have given up by now.
        assert {save.getresponse().status for save in saves} == {201}
