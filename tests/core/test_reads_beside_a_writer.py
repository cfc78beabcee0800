"""What a page that is only read does with its session, while someone else holds SQLite's write lock."""

import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.contrib.sessions.models import Session
from django.db import connection

from accounts.services import reset_password
from config.threads import READING_POSTS, only_reads

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has one lock for all writers.")


@contextmanager
def someone_writing():
    with closing(sqlite3.connect(connection.settings_dict["NAME"], isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        yield


@on_sqlite
def test_refused_words_are_shown_and_forgotten_later(transactional_db, pages, technician, draft):
    browser = pages(technician)
    browser.post(f"/tests/{draft.pk}/cancel/", {"version": 99, "words": "The tin was dropped"})
    with someone_writing():
        assert "The tin was dropped" in browser.get(f"/tests/{draft.pk}/").text
    browser.get(f"/tests/{draft.pk}/")
    assert "The tin was dropped" not in browser.get(f"/tests/{draft.pk}/").text
    assert connection.cursor().execute("PRAGMA busy_timeout").fetchone() == (60_000,)


@on_sqlite
def test_a_lapsed_sign_in_is_turned_away(transactional_db, pages, technician):
    browser = pages(technician)
    key = Session.objects.get().pk
    reset_password(technician, by=None)
    with someone_writing():
        assert browser.get("/projects/").url.startswith("/sign-in/")
    browser.cookies["sessionid"] = key
    assert browser.get("/projects/").url.startswith("/sign-in/")
    assert not Session.objects.exists()


def test_each_post_that_only_reads_is_known_by_its_address():
    reading = [
        "/tests/1/preview/",
        "/calculations/1/preview/",
        "/calculators/phase/live/",
        "/api/v1/methods/phase/calculate/",
        "/api/v1/source-files/preview/",
        "/api/v1/spreadsheets/preview/",
    ]
    assert sum(only_reads("POST", path) for path in reading) == len(READING_POSTS) == len(reading)
    assert only_reads("GET", "/tests/1/live/")
    assert not only_reads("POST", "/tests/1/live/")
