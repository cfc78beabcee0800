"""A machine in trouble says so. tests/processes/test_trouble.py does the same to real servers."""

import errno
import shutil
import threading
from contextlib import contextmanager
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.contrib.sessions.models import Session
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from accounts.models import Laboratory
from core import faults, jobs, places
from core.backup import latest
from core.health import checks, workers
from core.models import Job
from projects.models import Project
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db

NOTICE = "The server needs attention."


@pytest.fixture(autouse=True)
def data(settings, tmp_path, monkeypatch):
    """A watched data folder on a roomy disk."""
    settings.DATA_DIR = tmp_path / "data"
    settings.MEDIA_ROOT = settings.DATA_DIR / "files"
    settings.DATA_DIR.mkdir()
    monkeypatch.setattr(places, "_watched", {})
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=2**40))
    places.watch()
    return settings.DATA_DIR


@contextmanager
def read_only_database():
    on, off = {
        "sqlite": ("PRAGMA query_only = ON", "PRAGMA query_only = OFF"),
        "postgresql": ("SET default_transaction_read_only = on", "SET default_transaction_read_only = off"),
    }[connection.vendor]
    connection.cursor().execute(on)
    try:
        yield
    finally:
        connection.cursor().execute(off)


@pytest.mark.django_db(transaction=True)
def test_every_way_of_writing_is_refused_with_the_cause(client, api, pages, technician, draft):
    script, browser, live = api(technician), pages(technician), f"/tests/{draft.pk}/live/"
    state, project = browser.get(live).json(), {"code": "N", "name": "New"}
    save = {**state, "details": state["details"] | {"details-remarks": "Fissured."}}
    script.raise_request_exception = False  # the key is claimed by middleware, whose errors Django also signals
    with read_only_database():
        answers = {
            "sign-in": client.post("/sign-in/", {"username": "technician", "password": PASSWORD}),
            "page": browser.post("/account/tokens/", {"name": "Logger"}),
            "api": script.post("/api/v1/projects/", project),
            "api with a key": script.post("/api/v1/projects/", project, headers={"Idempotency-Key": "1"}),
            "worksheet": browser.post(live, save, content_type="application/json"),
        }
        assert browser.get(f"/tests/{draft.pk}/").status_code == 200
    said = "The database is read-only. This was not saved."
    assert {way: (one.status_code, said in one.text) for way, one in answers.items()} == dict.fromkeys(
        answers, (503, True)
    )
    assert answers["worksheet"].json()["message"].startswith(said)
    assert answers["api"].json()["detail"].startswith(said)
    assert browser.post(live, save, content_type="application/json").status_code == 200


@pytest.mark.django_db(transaction=True)
def test_a_session_that_cannot_be_saved_is_not_blamed_on_the_request(pages, technician, settings):
    browser, settings.SESSION_SAVE_EVERY_REQUEST = pages(technician), True
    browser.raise_request_exception = False
    with read_only_database():
        answer = browser.get("/projects/")
    assert (answer.status_code, "is read-only" in answer.text, Session.objects.count()) == (503, True, 1)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite's size can be capped.")
@pytest.mark.django_db(transaction=True)
def test_a_full_database_is_named(api, technician, sample):
    script = api(technician)
    connection.cursor().execute("PRAGMA max_page_count = 1")  # which means as many as it has
    try:
        made = (script.post("/api/v1/projects/", {"code": f"P{n}", "name": "n" * 200}) for n in range(5000))
        refused = next(answer for answer in made if answer.status_code != 201)
    finally:
        connection.close()
    assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (503, True)


@pytest.mark.parametrize("error", [KeyError("a bug"), FileNotFoundError(errno.ENOENT, "a missing template")])
def test_a_bug_is_not_blamed_on_the_machine(error):
    assert faults.of_machine(error) == ""


@pytest.mark.parametrize(("remade", "word"), [(False, "deleted or moved"), (True, "replaced")])
def test_no_file_is_stored_once_the_folder_has_gone(data, client, remade, word):
    shutil.rmtree(data)
    if remade:
        (data / "files").mkdir(parents=True)
    with pytest.raises(places.DataLost, match=f"The data folder has been {word}"):
        default_storage.save("logos/a.png", ContentFile(b"a"))
    answer = client.get("/readyz")
    assert (answer.status_code, word in answer.json()["checks"]["storage"]["message"]) == (503, True)
    assert (str(data) in answer.text, data.exists()) == (False, remade)
    assert client.get("/healthz").json() == {"status": "ok"}


@jobs.job_task
def store_project(run, number=0, lose=""):
    if number:
        raise OSError(number, "from the system", "/srv/secret/path")
    with run.finishing():
        Project.objects.create(code="J", name="Made by a job")
        shutil.rmtree(lose)


def failed_job(**arguments):
    job = Job.objects.create(task=store_project.name, queue="short", arguments=arguments)
    store_project(job.pk)
    return Job.objects.get(status="failed")


@pytest.mark.parametrize(("number", "cause"), [(errno.ENOSPC, "full"), (errno.EROFS, "read-only")])
def test_a_job_fails_with_the_cause(number, cause):
    assert failed_job(number=number).error.startswith(f"The server's disk is {cause}. Tell")


def test_a_job_whose_folder_goes_meanwhile_takes_no_effect(data):
    assert failed_job(lose=str(data)).error.startswith("The data folder has been deleted")
    assert not Project.objects.exists()


def test_a_check_that_hangs_is_given_up_and_takes_one_thread(client, monkeypatch):
    released, looks = threading.Event(), []

    def hang():
        looks.append(1)
        released.wait()
        return ""

    storage = checks.PROBES[1]
    monkeypatch.setattr(storage, "find_fault", hang)
    monkeypatch.setattr(checks, "PATIENCE_S", 0.2)
    try:
        answers = [client.get("/readyz") for _ in range(3)]
        assert ([answer.status_code for answer in answers], looks) == ([503] * 3, [1])
        assert answers[-1].json()["checks"]["storage"]["message"] == "The server's disk does not answer."
    finally:
        released.set()
        storage.start().result()


def test_each_queue_needs_a_living_worker(settings, monkeypatch):
    settings.CELERY_TASK_ALWAYS_EAGER = False
    assert "REDIS_URL is not set" in workers.fault()
    monkeypatch.setattr(workers, "threads", {"short": threading.current_thread(), "long": threading.Thread()})
    assert workers.fault() == "No worker is running for long jobs (reports and imports)."
    workers.threads["long"] = threading.current_thread()
    assert workers.fault() == ""


def test_only_the_manager_is_told_and_only_of_trouble(data, pages, manager, checker):
    assert NOTICE not in pages(manager).get("/").text
    shutil.rmtree(data / "files")
    for address in ("/", "/users/"):
        assert f"{NOTICE}</b> The folder of stored files has been deleted" in pages(manager).get(address).text
    assert NOTICE not in pages(checker).get("/").text
    assert "Failing" in pages(manager).get("/laboratory/status/").text


@pytest.mark.parametrize(("days", "due"), [(2, False), (9, True)])
def test_the_manager_sees_the_age_of_the_last_backup(pages, api, manager, days, due):
    latest.note(timezone.now() - timedelta(days=days))
    status = api(manager).get("/api/v1/laboratory/status/").json()
    assert (status["ready"], status["backup_is_due"], status["last_backup_age_s"] // 86_400) == (True, due, days)
    assert [check["name"] for check in status["checks"]] == ["database", "storage", "workers"]
    assert "2\xa0days ago" in pages(manager).get("/laboratory/status/").text  # nine are a week and two
    assert (f"The last backup is {days} days old." in pages(manager).get("/").text) == due


def test_a_laboratory_that_was_never_backed_up_is_told_after_a_week(pages, manager):
    MigrationRecorder.Migration.objects.update(applied=timezone.now() - timedelta(days=8))
    assert "No backup is on record." in pages(manager).get("/").text


def test_little_room_and_missing_files_are_warned_of(api, manager, monkeypatch):
    Laboratory.objects.update_or_create(pk=1, defaults={"logo": "logos/gone.png"})
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=50 * 2**20))
    assert api(manager).get("/api/v1/laboratory/status/").json()["warnings"] == [
        "The server's disk has only 50 MB free.",
        "The folder of stored files is empty, though records name files in it.",
    ]
