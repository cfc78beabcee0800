"""Long lists, long searches and strange character sets get an answer at once."""

import io
from urllib.parse import urlencode

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_started
from django.db import close_old_connections, connection
from django.test import RequestFactory
from django.test.utils import CaptureQueriesContext
from drf_spectacular.generators import SchemaGenerator
from rest_framework import serializers

from core.api.serializers import Strict, most_items
from core.guards import charsets
from labtests.api.sheet_shapes import FillSerializer
from tests.guards.table import ROUTES

LISTS = (serializers.ListField, serializers.ListSerializer, serializers.DictField, serializers.ManyRelatedField)


def descendants(kind):
    return {one for child in kind.__subclasses__() for one in (child, *descendants(child))}


def test_every_list_of_the_api_is_counted_before_it_is_read(db, django_assert_num_queries):
    takers = set()
    generator = SchemaGenerator()
    generator._initialise_endpoints()
    for _, _, method, view in generator._get_paths_and_endpoints():
        view.request, view.schema.method = None, method
        if method in ("POST", "PATCH") and isinstance(
            body := view.schema.get_request_serializer(), type | serializers.Serializer
        ):
            takers.add(body if isinstance(body, type) else type(body))
    assert {kind for kind in takers if issubclass(kind, serializers.Serializer)} <= descendants(Strict)
    checked = set()
    for kind in descendants(Strict):
        if issubclass(kind, serializers.ModelSerializer) and not hasattr(getattr(kind, "Meta", None), "model"):
            continue
        for name, field in kind().fields.items():
            if isinstance(field, LISTS) and not field.read_only:
                items = range(most_items(field) + 1)
                too_many = dict.fromkeys(map(str, items)) if isinstance(field, serializers.DictField) else [*items]
                with django_assert_num_queries(0):
                    serializer = kind(data={name: too_many})
                    assert not serializer.is_valid()
                assert "items at most" in str(serializer.errors[name]), (kind, name)
                checked.add(name)
    assert checked >= {"tests", "samples", "items", "shared_with", "take_from", "borehole"}


def test_a_schedule_of_50_000_tests_looks_up_none(world, api):
    script, body = (
        api(world.cast.checker),
        {"tests": [{"sample": world.site.sample.pk, "method": "atterberg"}] * 50_000},
    )
    with CaptureQueriesContext(connection) as queries:
        answer = script.post("/api/v1/tests/schedule/", body)
    assert answer.json()["errors"] == [
        {"field": "tests", "message": "This may hold 1,000 items at most, and has 50,000."}
    ]
    assert not [query for query in queries if "projects_sample" in query["sql"]]


def test_a_list_within_a_list_and_unknown_fields_are_counted_too():
    fill = FillSerializer(data={"tests": {"1": [None] * 21}})
    assert not fill.is_valid()
    assert "20 items at most, and has 21" in str(fill.errors["tests"])
    strange = FillSerializer(data=dict.fromkeys(map(str, range(1000))))
    assert (strange.is_valid(), len(strange.errors)) == (False, 50)


def test_a_forms_lists_are_counted(world):
    answer = world.ask("checker", "POST", "/check/", "test=1&" * 5001)
    assert (answer.status_code, "5,000 items at most" in answer.text) == (400, True)
    address = f"/projects/{world.site.project.pk}/reports/new/"
    assert "at most 20,000 tests" in world.ask("checker", "POST", address, "tests=" + "1+" * 20_001).text


@pytest.mark.parametrize(
    "route", [one for one in ROUTES if "GET" in one.audiences and one.address.endswith("s/")], ids=str
)
def test_a_long_search_is_answered(world, route):
    for text in (" ".join(f"w{n}" for n in range(count)) for count in (100, 1000)):
        query = urlencode({"search": text} if route.is_api else {"q": text, "project": world.site.project.pk})
        assert world.ask("manager", "GET", f"{world.address(route)}?{query}").status_code < 500


def test_the_api_says_how_long_a_search_may_be(world):
    assert world.ask("manager", "GET", f"/api/v1/projects/?search={'Con+' * 100}").json()["results"]
    for search in ("a+" * 101, "a" * 60_000):
        assert "100 words" in world.ask("manager", "GET", f"/api/v1/projects/?search={search}").json()["detail"]
    assert world.ask("manager", "GET", f"/api/v1/projects/?ordering={'code,' * 3000}").status_code == 200


@pytest.fixture
def through_wsgi(db):
    """The test client builds its own requests, and so would pass by the guard in front of Django."""

    def status_of(path, content_type, body=b"a=1"):
        environ = RequestFactory().post(f"{path}?q=%ff").environ | {"CONTENT_TYPE": content_type}
        environ |= {"CONTENT_LENGTH": str(len(body)), "wsgi.input": io.BytesIO(body)}
        return charsets.guarded(WSGIHandler())(environ, lambda *_: None).status_code

    request_started.disconnect(close_old_connections)
    yield status_of
    request_started.connect(close_old_connections)


@pytest.mark.parametrize(
    "parameter",
    [*(f"charset={name}" for name in ("hex", "base64", "rot13", "zlib", "utf-16", "idna", "undefined", "a\0")),
     "charset*=utf-8''hex", "name*=nonsense''x", "name*=undefined''x"],
)  # fmt: skip
def test_a_strange_character_set_is_refused(through_wsgi, parameter):
    for path in ("/sign-in/", "/api/v1/projects/"):
        assert through_wsgi(path, f"application/x-www-form-urlencoded; {parameter}") == 415


@pytest.mark.parametrize("name", ["hex", "undefined", "nonsense", "utf-16"])
def test_a_strange_character_set_within_an_upload_is_no_fault(through_wsgi, name):
    part = f"Content-Disposition: form-data; name=f; filename*={name}''a.csv\r\nContent-Type: text/csv; charset={name}"
    body = f"--b\r\n{part}\r\n\r\n1\r\n--b--\r\n".encode()
    assert through_wsgi("/sign-in/", "multipart/form-data; boundary=b", body) == 403  # for want of a CSRF token
