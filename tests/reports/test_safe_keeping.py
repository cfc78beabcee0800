"""What becomes of stored files and report numbers when a disk or a connection fails, and in a backup or a restore."""

import io
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from PIL import Image

from accounts import logos
from accounts.models import Laboratory
from config import cli
from core import jobs, schema
from core.backup import checking, latest, saving
from exchange.models import AgsImport
from labtests.models import SourceFile
from labtests.services import workflow
from projects import services as projects
from reports import services
from reports.models import Certificate, Report
from tests.core.test_backup import rewrite, soillab

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("no_typesetting")]

ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # the SHA-256 of "abc", from FIPS 180-2


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "files"


@pytest.fixture
def nightly(tmp_path):
    return tmp_path / "nightly.zip"


@pytest.fixture
def approved(approved_test):
    return approved_test()


@pytest.fixture
def issue(project, checker, approved):
    def issued(draft=None):
        draft = draft or services.create_report(by=checker, project=project)
        return Report.objects.get(pk=services.issue(draft, by=checker, base_url="https://lab.example").pk)

    return issued


def pdf_of(report):
    return Path(report.volumes.get().file.path)


@pytest.fixture
def files(issue, approved, project, checker):
    """A stored file of each kind."""
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    source = default_storage.save(f"sources/ba/{ABC}", ContentFile(b"abc"))
    services.request_certificate(approved, by=checker)
    fields = {
        "volume": issue().volumes.get().file,
        "source": SourceFile.objects.create(test=approved, content=source, sha256=ABC, size_bytes=3, rows=1).content,
        "logo": Laboratory.objects.create(pk=1, logo=logos.store(ContentFile(picture.getvalue()))).logo,
        "certificate": Certificate.objects.get().file,
        "ags": AgsImport.objects.create(project=project, file=ContentFile(b"GROUP", f"{'0' * 32}.ags")).file,
    }
    return {kind: Path(field.path) for kind, field in fields.items()}


def refusal(*arguments):
    with pytest.raises(CommandError) as refused:
        soillab(*arguments)
    return str(refused.value)


def test_a_backup_that_lacks_a_file_names_it_and_replaces_nothing(files, nightly, tmp_path):
    assert (checking.stored_file_faults(), latest.made_at()) == ([], None)
    soillab("backup", nightly)
    assert "is sound" in soillab("restore", nightly, "--check")
    good, noted = nightly.read_bytes(), latest.made_at()
    assert noted

    for kind in ("volume", "source", "logo"):
        files[kind].write_bytes(files[kind].read_bytes()[:-1])
    files["certificate"].unlink()
    files["ags"].unlink()
    files["ags"].mkdir()  # which cannot be read, even by root
    for said in (
        refusal("backup", nightly),
        refusal("restore", tmp_path / "nightly.incomplete.zip", "--check"),
        "\n".join(map(str, checking.stored_file_faults())),
    ):
        for kind, path in files.items():
            [line] = [line for line in said.splitlines() if path.name in line]
            assert ("is missing" if kind in ("certificate", "ags") else "does not match") in line
    assert (nightly.read_bytes(), latest.made_at()) == (good, noted)


def test_an_incomplete_backup_is_replaced_only_by_one_that_is_no_worse(files, nightly, tmp_path):
    files["ags"].unlink()
    for _ in range(2):
        assert "nightly.incomplete.zip" in refusal("backup", nightly)
    shutil.rmtree(tmp_path / "files")
    assert "nightly.incomplete-2.zip" in refusal("backup", nightly)
    with ZipFile(tmp_path / "nightly.incomplete.zip") as better:
        assert better.read(f"files/sources/ba/{ABC}") == b"abc"
    assert not nightly.exists()


def test_a_database_that_was_lost_and_begun_again_replaces_nothing(approved, nightly, tmp_path):
    soillab("backup", nightly)
    good = nightly.read_bytes()
    call_command("flush", interactive=False)
    assert "holds no records" in refusal("backup", nightly)
    assert "holds no records" in refusal("restore", saving.safety_copy("empty").path, "--check")
    projects.create_project(by=None, code="NEW", name="Begun again")
    assert "has never had" in refusal("backup", nightly)
    assert nightly.read_bytes() == good


@pytest.fixture
def draft_deleted_once_named(project, checker, approved, monkeypatch):
    """Someone deletes a draft just after its file's name has been read."""
    drafts, read_names = [services.create_report(by=checker, project=project)], checking.named_in_database
    pdf = pdf_of(drafts[0])

    def delete():
        services.delete_report(drafts.pop(), by=checker)
        connection.close()

    def read_then_delete(models):
        named = read_names(models)
        if drafts:
            with ThreadPoolExecutor() as thread:
                thread.submit(delete).result()
        return named

    monkeypatch.setattr(checking, "named_in_database", read_then_delete)
    yield
    assert not pdf.exists()


def test_a_draft_deleted_during_a_backup_raises_no_alarm(draft_deleted_once_named, nightly):
    soillab("backup", nightly)
    assert "is sound" in soillab("restore", nightly, "--check")


def test_a_draft_deleted_during_a_check_raises_no_alarm(draft_deleted_once_named):
    assert checking.stored_file_faults() == []


def test_restoring_an_incomplete_backup_warns_and_spoils_no_file_here(files, nightly, tmp_path):
    sound = {kind: path.read_bytes() for kind, path in files.items()}
    files["volume"].write_bytes(b"cut")
    files["source"].unlink()
    files["ags"].unlink()
    refusal("backup", nightly)
    incomplete = tmp_path / "nightly.incomplete.zip"
    rewrite(incomplete, lambda manifest, _: manifest.pop("damaged_files"))  # as 0.1.0 wrote it
    assert files["volume"].name in refusal("restore", incomplete, "--check")

    for kind in ("volume", "source"):
        files[kind].write_bytes(sound[kind])
    files["logo"].write_bytes(b"cut")
    said = soillab("restore", incomplete, "--replace").splitlines()
    del sound["ags"]
    assert {kind: files[kind].read_bytes() for kind in sound} == sound
    assert [files["ags"].name in line for line in said if "already so" in line] == [True]
    assert any("In that copy" in line and files["logo"].name in line for line in said)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL is not backed up before an upgrade")
def test_an_upgrade_names_a_missing_file_and_goes_on(issue, capsys, tmp_path):
    pdf = pdf_of(issue())
    pdf.unlink()
    with schema.all_or_nothing():
        call_command("migrate", "sessions", "zero", verbosity=0)
    cli.migrate_if_needed()
    assert schema.applied() == schema.known()
    [copy] = (tmp_path / "backups").iterdir()
    said = capsys.readouterr().err
    assert (str(copy) in said, pdf.name in said) == (True, True)


@pytest.mark.parametrize("error", [OperationalError, RuntimeError])
def test_a_pdf_outlasts_an_error_just_after_its_commit(issue, approved, checker, monkeypatch, error):
    finishing = jobs.Run.finishing

    @contextmanager
    def committed_but_unanswered(run):
        with finishing(run):
            yield
        raise error

    monkeypatch.setattr(jobs.Run, "finishing", committed_but_unanswered)
    report = issue()
    services.request_certificate(approved, by=checker)
    assert (report.stage, pdf_of(report).exists()) == ("issued", True)
    assert Path(Certificate.objects.get().file.path).exists()


def test_what_a_restore_removes_is_said_and_never_given_out_again(issue, approved, approved_test, checker, nightly):
    first = issue()
    waiting = services.amend(first, by=checker, reason="Retested.")
    soillab("backup", nightly)
    issue(waiting)
    second, last_test = issue(), approved_test()
    workflow.reopen(approved, by=checker, reason="Wrong tin.")

    said = soillab("restore", nightly, "--replace")
    removed = [line.partition(", issued")[0] for line in said.splitlines() if line.startswith("Removed")]
    assert removed == ["Removed R-00001, revision 2", "Removed R-00002, revision 1"]
    assert "The next report will be R-00003." in said
    assert f"Test {approved.pk} goes back from revision 2 to 1." in said
    soillab("restore", nightly, "--replace")  # which must not forget what the first one removed

    assert issue(waiting).reference == "R-00001, revision 3"
    third = issue()
    assert (third.reference, third.pk, approved_test().pk) == ("R-00003, revision 1", second.pk + 1, last_test.pk + 1)
    assert "Backed up" in soillab("backup", nightly)


def test_a_report_caught_while_being_issued_does_not_take_its_number_again(issue, nightly, monkeypatch):
    with monkeypatch.context() as no_worker:
        no_worker.setattr(jobs, "_send", lambda job: None)
        report = issue()
    soillab("backup", nightly)
    jobs.resend_lost(all_unfinished=True)
    assert Report.objects.get().is_issued

    assert f"It is now draft {report.pk}." in soillab("restore", nightly, "--replace")
    jobs.resend_lost(all_unfinished=True)
    assert Report.objects.get().stage == "draft"
    assert issue(report).reference == "R-00002, revision 1"


def test_an_empty_installation_can_be_told_the_last_number(issue, nightly):
    soillab("backup", nightly)
    call_command("flush", interactive=False)
    assert "not a report's number" in refusal("restore", nightly, "--last-report", "4l")
    soillab("restore", nightly, "--last-report", "R-00041")
    assert issue().reference == "R-00042, revision 1"
