import io
import json
import random
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.models import JSONField, Value

from core import schema
from core.backup import archive, rows
from core.backup.saving import stored_files
from core.models import Job
from labtests.models import Series
from projects import services
from projects.models import Project

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "files"


def soillab(*arguments):
    said = io.StringIO()
    call_command(*map(str, arguments), stdout=said, stderr=said)
    return said.getvalue()


@pytest.fixture
def backup(tmp_path, project):
    default_storage.save("logos/first.png", ContentFile(b"first"))
    soillab("backup", tmp_path / "lab.zip")
    return tmp_path / "lab.zip"


def everything():
    """Read through today's models, and not by the code that backs up."""
    models = apps.get_models(include_auto_created=True)
    tables = {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}
    return tables, {name: path.read_bytes() for name, path in stored_files()}


def rewrite(path, change):
    """`change(manifest, members)` may alter either."""
    with ZipFile(path) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with ZipFile(path, "w") as target:
        for name, content in {**members, "manifest.json": json.dumps(manifest)}.items():
            target.writestr(name, content)


def test_everything_comes_back_exactly(tmp_path, approved_test, technician, customer, api):
    approved_test(remarks='Łódź 土 "q"\r\n\u2028 \\ %s', specimen_depth_m=0.1 + 0.2)
    script = api(technician)
    Series.objects.create(digest="d", compressed_json=bytes(range(256)))
    moment = datetime(2026, 3, 29, 1, 2, 3, 456789, UTC)
    Job.objects.create(status="done", arguments=Value(None, JSONField()), created_at=moment)
    Job.objects.create(status="done", arguments={"k_m_s": 1.2345678901234567e-11, "text": "007"})
    deleted = Project.objects.create(code="GONE", name="Deleted").pk
    Project.objects.filter(pk=deleted).delete()
    default_storage.save("reports/1/ż.pdf", ContentFile(b"%PDF"))
    before = everything()
    soillab("backup", tmp_path / "lab.zip")
    assert stat.S_IMODE((tmp_path / "lab.zip").stat().st_mode) == 0o600

    call_command("flush", interactive=False)
    shutil.rmtree(tmp_path / "files")
    assert "Restored" in soillab("restore", tmp_path / "lab.zip")

    assert everything() == before
    assert script.post("/api/v1/projects/", {"code": "NEXT", "name": "Next"}).json()["id"] == deleted + 1


def test_records_are_replaced_only_when_asked_and_are_kept_even_then(backup, tmp_path):
    backed_up = everything()
    services.create_project(by=None, code="LATER", name="Later")
    default_storage.save("logos/later.png", ContentFile(b"later"))
    later = everything()
    with pytest.raises(CommandError, match=r"already holds records.*--replace"):
        soillab("restore", backup)
    assert everything() == later

    said = soillab("restore", backup, "--replace")
    assert everything() == backed_up
    [kept] = (tmp_path / "backups").iterdir()
    assert str(kept) in said
    with archive.verified(kept) as (_, manifest):
        assert (manifest.tables["projects_project"].rows, len(manifest.files)) == (2, 2)


def test_a_row_that_is_refused_is_named_and_nothing_changes(backup, monkeypatch):
    lines = rows.lines
    with monkeypatch.context() as faulty:
        faulty.setattr(rows, "lines", lambda model: [*lines(model)] * (1 + (model.__name__ == "Project")))
        soillab("backup", backup)
    default_storage.delete("logos/first.png")
    services.create_project(by=None, code="LATER", name="Later")
    before = everything()
    with pytest.raises(CommandError, match=r"refuses row \d+ of projects_project"):
        soillab("restore", backup, "--replace")
    assert everything() == before


def test_a_backup_of_older_tables_is_migrated_forward(project, tmp_path):
    # Django's own migrations stand in for a later release's: these two drop a column and add a table.
    with schema.all_or_nothing():
        call_command("migrate", "auth", "0005", verbosity=0)
        call_command("migrate", "contenttypes", "0001", verbosity=0)
        call_command("migrate", "sessions", "zero", verbosity=0)
    try:
        soillab("backup", tmp_path / "old.zip")
        soillab("restore", tmp_path / "old.zip", "--replace")
        assert schema.applied() == schema.known()
    finally:
        call_command("migrate", verbosity=0)
    with archive.verified(tmp_path / "old.zip") as (_, manifest):
        assert "name" in manifest.tables["django_content_type"].columns
    assert Project.objects.get().name == project.name


def test_writers_carry_on_and_the_backup_is_of_one_moment(project, tmp_path, monkeypatch):
    lines = rows.lines

    def write():
        services.create_project(by=None, code="DURING", name="During")
        connection.close()

    def lines_with_a_write_between(model):
        if model.__name__ == "Project":  # its history has been copied already
            with ThreadPoolExecutor() as thread:
                thread.submit(write).result()
        return lines(model)

    monkeypatch.setattr(rows, "lines", lines_with_a_write_between)
    soillab("backup", tmp_path / "lab.zip")
    with ZipFile(tmp_path / "lab.zip") as made:
        assert len(made.read("tables/projects_project.jsonl").splitlines()) == 1
    assert Project.objects.count() == 2


def test_unsound_backups_are_refused_in_plain_words(backup):
    sound = backup.read_bytes()
    for change, words in [
        (lambda manifest, _: manifest["migrations"].append(["labtests", "9999_later"]), "newer release"),
        (lambda manifest, _: manifest.update(soillab_backup=2, tables=None), "newer release"),
        (lambda manifest, _: manifest["tables"].pop("projects_project"), "table projects_project differs"),
        (lambda manifest, _: manifest["files"].update({"../secret-key": ""}), "not a Soillab backup"),
        (lambda _, members: members.update({"files/logos/first.png": b"other"}), "first.png does not match"),
        (lambda _, members: members.pop("tables/projects_project.jsonl"), "is damaged"),
    ]:
        backup.write_bytes(sound)
        rewrite(backup, change)
        with pytest.raises(CommandError, match=words):
            soillab("restore", backup, "--replace")
    for content in (b"", b"%PDF", sound[: len(sound) // 2]):
        backup.write_bytes(content)
        with pytest.raises(CommandError, match="damaged or cut short"):
            soillab("restore", backup, "--check")
    with pytest.raises(CommandError, match="cannot be read"):
        soillab("restore", backup.with_name("absent.zip"))


def test_a_wrong_byte_is_either_noticed_or_harmless(backup):
    def content():
        try:
            with archive.verified(backup) as (source, manifest):
                return manifest, source.read("tables/projects_project.jsonl")
        except archive.BackupError:
            return None

    sound, expected, seeded = backup.read_bytes(), content(), random.Random(1)
    outcomes = []
    for at in seeded.sample(range(len(sound)), 150):
        backup.write_bytes(sound[:at] + bytes([sound[at] ^ seeded.randrange(1, 256)]) + sound[at + 1 :])
        outcomes.append(content())
    assert None in outcomes
    assert all(outcome in (None, expected) for outcome in outcomes)


def test_only_a_backup_is_overwritten(backup, tmp_path):
    assert "Backed up" in soillab("backup", backup)
    (tmp_path / "notes.txt").write_text("Keep")
    for place, words in [
        ("notes.txt", "not a backup"),
        ("files/lab.zip", "among the files"),
        ("no/lab.zip", "no folder"),
    ]:
        with pytest.raises(CommandError, match=words):
            soillab("backup", tmp_path / place)
    assert (tmp_path / "notes.txt").read_text() == "Keep"
