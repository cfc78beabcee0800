"""Tests that were approved before approvals were sealed."""

import io
import json
import zipfile
from datetime import timedelta

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from accounts.models import User
from core import schema
from core.backup import restoring
from core.backup.archive import verified
from labtests.models import Approval, LabTest
from labtests.services import review
from tests.released.releases import FOLDER

BACKUP = FOLDER / "0.1.0" / "backup.zip"


def test_each_gets_an_approval_and_earlier_changes_are_listed_but_withhold_nothing(
    transactional_db, pages, settings, tmp_path
):
    settings.MEDIA_ROOT = tmp_path
    with verified(BACKUP) as (source, manifest), schema.all_or_nothing():
        restoring._load_tables(source, manifest)
    for name in manifest.files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(zipfile.ZipFile(BACKUP).read(f"files/{name}"))
    then = MigrationExecutor(connection).loader.project_state(manifest.migrations).apps
    moved = then.get_model("labtests", "LabTest").objects.filter(state="approved", superseded_by=None).first().sample
    was, entry = (
        moved.top_m,
        then.get_model("projects", "HistoricalSample").objects.filter(id=moved.pk).latest("history_id"),
    )
    entry.history_id, entry.history_date, entry.history_type = None, timezone.now() + timedelta(days=1), "~"
    for record in (moved, entry):
        record.top_m, record.base_m = 99.5, None
        record.save()
    call_command("migrate", verbosity=0)

    call_command("verify", stdout=io.StringIO())
    approved = LabTest.objects.filter(state="approved")
    assert sorted(Approval.objects.values_list("test", flat=True)) == sorted(approved.values_list("pk", flat=True))
    contents = [json.loads(text) for text in Approval.objects.values_list("text", flat=True)]
    assert {(one["made_afterwards"], len(one["tested_by"])) for one in contents} == {(True, 1)}
    assert any(one["sheet"]["reported_in"]["us"] for one in contents)
    listed = set(LabTest.objects.exclude(earlier_changes=""))
    assert listed == set(approved.filter(sample=moved.pk).deliverable()) != set()
    checker = User.objects.get(username="checker")
    assert f"depth was {was:.2f} m, and is now 99.50 m" in pages(checker).get("/tests/flagged/").text
    review.decide([(test, None) for test in listed], by=checker, decision="keep", reason="The label was misread.")
    assert "No test is flagged" in pages(checker).get("/tests/flagged/").text
