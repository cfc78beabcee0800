import json
import logging
import re
import shutil
import subprocess
import time

import pytest
from django.db import OperationalError
from django.test import Client
from django.urls import URLResolver, get_resolver

from accounts import clock, links
from core.api.document import DocumentView
from core.errors import Invalid
from core.guards import json_body, rate
from core.guards.json_body import read_json
from core.logs import Formatter

PROBLEM = "application/problem+json"


@pytest.mark.parametrize(
    ("body", "field", "complaint"),
    [
        (b"[" * 33 + b"]" * 33, ".".join("0" * 32), "32 levels"),
        (b"[" * 100_000, "", "32 levels"),
        (rb'{"readings": {"tins": [{"id": "a\u0000"}]}}', "readings.tins.0.id", "NUL character at position 2"),
        (rb'{"name": "\ud83d"}', "name", "lone surrogate"),
        (b'{"name": "\xed\xa0\xbd"}', "name", "lone surrogate"),
        (rb'{"readings": {"\udc00": 1}}', "readings", "field's name"),
        (b'{"top_m": 1e999}', "top_m", "finite"),
        (b'{"top_m": NaN}', "top_m", "finite"),
        (b'{"top_m": 1' + b"0" * 400 + b"}", "top_m", "finite"),
        (b"9" * 5000, "", "too many digits"),
        (b'{"name": "\xe9"}', "", "byte 11"),
        (b'{\n"name": }', "", "line 2, column 9"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_unusable_json_is_refused_with_its_place(technician, api, body, field, complaint):
    answer = api(technician).post("/api/v1/tests/", body, content_type="application/json")
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["field"]) == (400, field)
    assert complaint in error["message"]


@pytest.mark.parametrize("body", [b"[1, 2, 3, 4]", b'{"a": [[[1]]]}', b'[{"a": 1}, {"b": 2}]'])
def test_json_holds_only_so_many_values(body, monkeypatch):
    monkeypatch.setattr(json_body, "MOST_VALUES", 4)
    assert read_json(body) == json.loads(body)
    monkeypatch.setattr(json_body, "MOST_VALUES", 3)
    with pytest.raises(Invalid, match="3 values at most"):
        read_json(body)


def test_sound_json_passes():
    assert read_json(b"\xef\xbb\xbf" + rb'["\ud83d\ude00", "\\u0000", 1e308, true, null]') == [
        "😀",
        r"\u0000",
        1e308,
        True,
        None,
    ]
    assert json.dumps(read_json(b"[" * 32 + b"]" * 32)) == "[" * 32 + "]" * 32


def test_a_nul_gets_no_further_by_any_other_way(draft, technician, pages):
    browser = pages(technician)
    for answer in [
        browser.get("/projects/?q=%00"),
        browser.get("/api/v1/projects/?code=%00"),
        browser.get("/api/v1/methods/%00/"),
        browser.post("/projects/new/", {"code": "\0"}),
        browser.post(f"/tests/{draft.pk}/live/", {"cells": {"tins.0.id": "\0"}}, content_type="application/json"),
    ]:
        assert (answer.status_code, "NUL" in answer.text) == (400, True)
    assert (
        browser.post("/projects/new/", "code=+2D0-", "application/x-www-form-urlencoded; charset=utf-7").status_code
        == 415
    )


def test_a_body_too_large_or_of_unknown_size_is_refused(technician, api, pages, settings):
    script, too_large = api(technician), {"CONTENT_LENGTH": str(101 * 2**20)}
    answer = script.post("/api/v1/projects/", {}, **too_large)
    assert (answer.status_code, answer["Content-Type"]) == (413, PROBLEM)
    assert "100 MB at most" in answer.json()["detail"]
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    page = pages(technician).post("/projects/new/", {"name": "x" * 2**21})
    assert "1 MB at most, and this is 2.0 MB" in page.text
    assert page.wsgi_request.read() == b""
    assert script.post("/api/v1/projects/", {}, CONTENT_LENGTH="", HTTP_TRANSFER_ENCODING="chunked").status_code == 411
    crowded = pages(technician).post("/projects/new/", "a=1&" * 50_001, "application/x-www-form-urlencoded")
    assert (crowded.status_code, "50,000 fields" in crowded.text) == (400, True)


def _routes_with_ids(patterns, prefix="/"):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from _routes_with_ids(pattern.url_patterns, route)
        elif "<int:" in route or "(?P<pk>" in route:
            yield re.sub(r"<(\w+:)?\w+>", "x", re.sub(r"<int:\w+>|\(\?P<\w+>[^)]*\)", "{0}", route))


@pytest.mark.parametrize("absurd", [2**63 - 1, 2**63, "9" * 5000], ids=["largest", "too large", "endless"])
def test_an_absurd_id_breaks_no_route(manager, pages, absurd):
    browser, routes = pages(manager), list(_routes_with_ids(get_resolver().url_patterns))
    assert len(routes) > 30
    assert {route for route in routes if browser.get(route.format(absurd)).status_code not in (302, 404, 405)} == set()


def test_each_caller_has_an_allowance_for_the_minute(technician, checker, api, pages, client, settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE, minute = 2, time.time() // 60 * 60
    monkeypatch.setattr(time, "time", lambda: minute + 45)
    script, browser = api(technician), pages(checker)
    assert [script.get("/api/v1/me/").status_code for _ in range(2)] == [200, 200]
    refusal = script.get("/api/v1/me/")
    assert (refusal.status_code, refusal["Retry-After"], refusal["Content-Type"]) == (429, "15", PROBLEM)
    assert [browser.get("/projects/").status_code for _ in range(3)] == [200, 200, 429]
    browser.force_login(technician)
    assert browser.get("/projects/").status_code == 200
    assert [client.get("/api/v1/me/", HTTP_AUTHORIZATION=f"Token {i}").status_code for i in range(3)] == [401, 401, 429]
    assert client.get("/healthz").status_code == 200
    monkeypatch.setattr(time, "time", lambda: minute + 60)
    assert script.get("/api/v1/me/").status_code == 200


@pytest.mark.skipif(not shutil.which("redis-server"), reason="Redis is not installed.")
def test_processes_count_together_in_redis_and_alone_without_it(tmp_path):
    command = ["redis-server", "--port", "0", "--unixsocket", "redis.sock", "--save", ""]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout if "ready to accept" in line.lower())
            one, other = (rate.Tally(f"unix://{tmp_path}/redis.sock") for _ in range(2))
            assert [tally.add("caller", 1) for tally in (one, other, one, other)] == [1, 2, 3, 4]
        finally:
            server.kill()
    assert [one.add("caller", 1), one.add("caller", 2)] == [3, 1]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        (2, "192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_are_believed(rf, settings, proxies, forwarded, address):
    settings.PROXY_COUNT = proxies
    assert rate.client_address(rf.get("/", HTTP_X_FORWARDED_FOR=forwarded)) == address


@pytest.mark.parametrize("path", ["/sign-in/", "/", "/nothing/", "/api/v1/tests/", "/healthz", "/static/icon.svg"])
def test_every_response_has_the_policy_and_an_id(db, client, path):
    answer = client.get(path, HTTP_X_REQUEST_ID="not <an> id")
    assert answer["Content-Security-Policy"].startswith("default-src 'self';")
    assert "unsafe" not in answer["Content-Security-Policy"]
    assert re.fullmatch("[0-9a-f]{12}", answer["X-Request-ID"])


def test_error_pages_say_what_to_do(technician, pages, client):
    assert "needs the role of manager" in pages(technician).get("/users/").text
    assert "There is nothing here" in pages(technician).get("/tests/1234567/").text
    assert "SOILLAB_ALLOWED_HOSTS" in client.get("/sign-in/", HTTP_HOST="elsewhere.example").text
    assert client.get("/api/v1/me/", HTTP_HOST="elsewhere.example")["Content-Type"] == PROBLEM
    assert "That form has expired" in Client(enforce_csrf_checks=True).post("/sign-in/").text


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(Formatter("[{request_id}] {message}", style="{"))
    return caplog


def test_a_fault_is_logged_under_the_id_shown_and_without_secrets(log, db, monkeypatch):
    link = links.first_manager_path()

    def fail():
        raise OperationalError(f"postgres://lab:{'pa55' + 'word'}@database/lab refused Token {'ab12' * 10}")

    monkeypatch.setattr(clock, "time_zone", fail)
    browser = Client(raise_request_exception=False)
    page, problem = browser.get(link), browser.get("/api/v1/me/", HTTP_X_REQUEST_ID="from-the-proxy")
    assert (page.status_code, problem.status_code, problem["Content-Type"]) == (500, 500, PROBLEM)
    assert page["X-Request-ID"] in page.text
    assert "from-the-proxy" in problem.json()["detail"]
    assert f"[{page['X-Request-ID']}] Internal Server Error: /first-manager/***/" in log.text
    assert "postgres://lab:***@database/lab refused Token ***" in log.text
    assert link.split("/")[2] not in log.text + problem.text


def test_strangers_cannot_have_the_openapi_document_made_again(db, client, monkeypatch):
    first = client.get("/api/v1/schema/?format=json")
    monkeypatch.setattr(DocumentView, "generator_class", None)
    assert client.get("/api/v1/schema/?format=json&lang=fr").content == first.content
    assert "Idempotency-Key" in [one["name"] for one in first.json()["paths"]["/api/v1/samples/"]["post"]["parameters"]]
