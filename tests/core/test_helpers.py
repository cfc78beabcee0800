"""Reserving memory, and the processes that take on work which finds none. tests/processes has them behind a server."""

import io
import json
import os
import signal
import tempfile
import threading
from wsgiref.util import FileWrapper

import pytest
from django.conf import settings as live_settings

from core import handover, heap, helpers, jobs, room
from core.models import Job
from projects.models import Project
from tests.processes.installations import until


def test_outside_a_web_process_any_amount_is_granted():
    assert room.reserve(10 * room.ROOM_KB) is None


def test_requests_share_the_room_and_give_it_back():
    refused = []

    def another_request():
        try:
            with room.rationed():
                room.reserve(0.6 * room.ROOM_KB)
        except room.NoRoom:
            refused.append(True)

    with room.rationed():
        room.reserve(0.6 * room.ROOM_KB)
        (thread := threading.Thread(target=another_request)).start()
        thread.join()
    another_request()
    assert refused == [True]


def test_memory_that_is_used_in_turn_counts_once():
    with room.rationed():
        for share in (0.5, 0.7, 0.6):
            room.reserve(share * room.ROOM_KB, "a sheet")
        room.reserve(0.3 * room.ROOM_KB)
        room.reserve(0)
        with pytest.raises(room.NoRoom):
            room.reserve(1, "a flow net")
    with room.rationed():
        room.reserve(room.ROOM_KB)


@pytest.mark.parametrize(("resident_kb", "room_kb"), [(200_000, 20_000), (230_000, 10_000), (260_000, 4000)])
def test_the_room_shrinks_as_the_process_grows_but_never_to_nothing(resident_kb, room_kb, monkeypatch):
    monkeypatch.setattr(room, "FULL_KB", 240_000)
    monkeypatch.setattr(heap, "resident_size", lambda: 1024 * resident_kb)
    with room.rationed():
        room.reserve(room_kb)
        with pytest.raises(room.NoRoom):
            room.reserve(1)


def base_url_and_pid():
    print("This must not be taken for the answer.")
    return live_settings.BASE_URL, os.getpid()


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def test_a_helper_is_reused_outlives_a_fault_is_replaced_when_lost_and_ends_when_idle(settings, monkeypatch):
    settings.BASE_URL = "http://laboratory:8000"
    address, pid = helpers.call(base_url_and_pid)
    assert (address, pid != os.getpid()) == ("http://laboratory:8000", True)
    with pytest.raises(helpers.HelperFailed, match="ZeroDivisionError"):
        helpers.call(divmod, 1, 0)
    assert helpers.call(os.getpid) == pid
    with pytest.raises(helpers.HelperLost, match="status -9"):
        helpers.call(os.kill, pid, signal.SIGKILL)
    monkeypatch.setattr(helpers, "IDLE_S", 0.1)
    second = helpers.call(os.getpid)
    assert second != pid
    until(lambda: not is_running(second), "the idle helper to end")


def keep_hold_of(megabytes, kept=[]):  # noqa: B006
    kept.append(b"x" * megabytes * 2**20)
    return os.getpid()


def test_a_helper_that_has_grown_is_ended():
    assert not is_running(helpers.call(keep_hold_of, 300))


def ask(application, body=b""):
    started = []
    environ = {"REQUEST_METHOD": "POST", "PATH_INFO": "/api/v1/tests/", "CONTENT_LENGTH": str(len(body))}
    environ["wsgi.input"] = io.BytesIO(body)
    answer = handover.with_helpers(application)(environ, lambda *head: started.extend(head))
    content = b"".join(answer)
    if isinstance(answer, FileWrapper):
        answer.close()
    return started[0], content


@pytest.fixture
def echoing_helper(monkeypatch):
    def echo(work, texts, folder):
        (folder / "response").write_bytes(b"helper " + (folder / "request").read_bytes())
        return "200 OK", [], []

    monkeypatch.setattr(helpers, "call", echo)


def reading_application(environ, start_response):
    body = environ["wsgi.input"].read()
    room.reserve(room.ROOM_KB * (2 if body == b"heavy" else 0.5))
    start_response("200 OK", [])
    return [b"web " + body]


@pytest.mark.parametrize(
    ("body", "answered_by"),
    [(b"light", b"web "), (b"heavy", b"helper "), (b"x" * (handover.LARGEST_BODY_HERE + 1), b"helper ")],
    ids=["light", "heavy", "long"],
)
def test_a_request_reaches_the_helper_whole_and_only_if_it_must(echoing_helper, body, answered_by):
    assert ask(reading_application, body) == ("200 OK", answered_by + body)


def test_a_helpers_answer_is_sent_in_small_pieces_and_then_deleted(echoing_helper, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    body = b"x" * 2 * handover.LARGEST_BODY_HERE
    environ = {"CONTENT_LENGTH": str(len(body)), "wsgi.input": io.BytesIO(body)}
    environ["wsgi.file_wrapper"] = lambda file, block_size: file
    with handover.with_helpers(reading_application)(environ, lambda *head: None) as file:
        first = file.read(len(body))
        assert len(first) < len(body) / 10
        assert first + file.read() == b"helper " + body
        assert list(tmp_path.iterdir())
    assert not list(tmp_path.iterdir())


def test_a_long_body_that_is_refused_unread_starts_no_helper(echoing_helper):
    def refusing(environ, start_response):
        start_response("401 Unauthorized", [])
        return [b""]

    assert ask(refusing, b"x" * (handover.LARGEST_BODY_HERE + 1)) == ("401 Unauthorized", b"")


def lose_helper(*arguments):
    raise helpers.HelperLost


def test_a_request_whose_helper_is_lost_says_so(monkeypatch):
    monkeypatch.setattr(helpers, "call", lose_helper)
    status, content = ask(reading_application, b"heavy")
    assert status == "503 Service Unavailable"
    assert "for want of memory" in json.loads(content)["detail"]


@jobs.job_task
def add_project_with_much_memory(run):
    with run.finishing():
        Project.objects.create(code="J", name="Made by a job")
        room.reserve(2 * room.ROOM_KB)


@pytest.mark.parametrize(
    ("helper", "outcome"), [(lambda work, run: jobs._attempt(run), ("done", 1)), (lose_helper, ("running", 0))]
)
def test_a_large_job_takes_effect_once_or_waits_to_be_sent_again(
    db, monkeypatch, django_capture_on_commit_callbacks, helper, outcome
):
    monkeypatch.setattr(jobs, "beside_requests", True)
    monkeypatch.setattr(helpers, "call", helper)
    with django_capture_on_commit_callbacks(execute=True):
        jobs.enqueue(add_project_with_much_memory, queue=jobs.LONG)
    assert (Job.objects.get().status, Project.objects.count()) == outcome
