"""Writes this version's files: `make release-fixtures`. All the data in them is constructed."""

import io
import json
import os
import secrets
import sys
import tomllib
from pathlib import Path

import django

from tests.released import public_names

FOLDER = Path(__file__).parent


def main():
    version = tomllib.loads((FOLDER.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    folder = FOLDER / version
    # The first release is named so that deleting its files does not get round this.
    if version == "0.1.0" or any(folder.glob("*")):
        sys.exit(f"The files of {version} are never rewritten. Raise the version in pyproject.toml first.")
    _record(folder)
    names = {*public_names.RELEASED.read_text().splitlines(), *public_names.defined_in(FOLDER.parents[1])}
    public_names.RELEASED.write_text("\n".join(sorted(names)) + "\n")


def _record(folder):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a scratch folder, and jobs that run at once
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.core.management import call_command

    from tests.released.releases import openapi_document

    call_command("migrate", verbosity=0)
    expected = _fill_laboratory()
    folder.mkdir(exist_ok=True)
    call_command("backup", folder / "backup.zip")
    (folder / "backup.zip").chmod(0o644)
    (folder / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")
    (folder / "openapi.json").write_bytes(openapi_document() + b"\n")


def _fill_laboratory():
    """The demo and what it lacks. Gives what a later release must find there."""
    from accounts.models import User
    from config.demo import loading
    from exchange.services.ags import import_at_once
    from labtests.methods import all_methods, methods_of_kind
    from labtests.models import Calculation, LabTest
    from labtests.services import sheets, workflow
    from projects.models import Project
    from reports import services as reports
    from tests.ags_files import constructed_ags

    cast = loading.load(password=secrets.token_urlsafe())
    project = Project.objects.get(code=loading.CODE)
    for key, method in methods_of_kind("calculation").items():
        example = method.examples[0]
        sheets.create_calculation(
            by=cast.checker, project=project, method=key, standard=example.standard, readings=dict(example.readings)
        )
    import_at_once(code="IMPORTED", name="constructed.ags", file=io.BytesIO(constructed_ags(1, 2)))
    revised = LabTest.objects.released().filter(method="vane").first()
    revised = workflow.submit(
        workflow.reopen(revised, by=cast.checker, reason="To be checked again."), by=cast.technician
    )
    workflow.approve(revised, by=cast.checker, comment="Checked again.")
    report = reports.create_report(by=cast.checker, project=project, tests=[revised.pk])
    reports.issue(report, by=cast.checker, base_url="https://lab.example.org")
    report.refresh_from_db()
    assert report.is_issued, report.job.error
    User.objects.update(password="!")  # nobody can sign in

    tests, calculations = LabTest.objects.order_by("pk"), Calculation.objects.order_by("pk")
    assert {sheet.method for sheet in (*tests, *calculations)} == set(all_methods())
    frozen = tests.released().values("id", "designation", "results", "reported")
    return {
        "tests": [{"id": test.pk, "method": test.method, "state": test.state} for test in tests],
        "frozen": list(frozen),
        "calculations": list(calculations.values("id", "method")),
        "history_entries": LabTest.history.count(),
        "reports": [{"id": report.pk, "reference": report.reference, "sha256": report.volumes.get().sha256}],
    }


if __name__ == "__main__":
    main()
