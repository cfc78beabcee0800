"""An approval for every test that was approved before there were any, made from what is stored and marked so."""

from collections import defaultdict
from datetime import date

from django.db import migrations

from analysis.standards import STANDARDS
from labtests.declaration.results import report_in
from labtests.methods import all_methods
from labtests.models.approvals import canonical, seal_of
from projects.identity import differences
from projects.models import Project

SHEET = (
    "method", "standard", "designation", "schema_version", "readings", "results", "reported", "reported_in", "warnings",
    "working", "adjustments", "adjustment_reason", "sources", "equipment", "remarks", "specimen", "specimen_depth_m",
    "tested_on", "approval_comment", "self_approved", "reopen_reason", "approved_at",
)  # fmt: skip
AT_ONCE = 200


def credit_testers(apps, schema_editor):
    """Whoever changed the readings, other than by a step or a recalculation, which always give a reason."""
    credit = apps.get_model("labtests", "LabTest").testers.through
    saves = (
        apps.get_model("labtests", "HistoricalLabTest").objects.exclude(state="external").order_by("id", "history_id")
    )
    columns = ("id", "history_user", "history_change_reason", "state", "readings")
    credits, last = set(), (None, {})
    for test, user, reason, state, readings in saves.values_list(*columns).iterator(chunk_size=AT_ONCE):
        if user and not reason and state == "in-progress" and readings != (last[1] if last[0] == test else {}):
            credits.add((test, user))
        last = test, readings
    credit.objects.bulk_create((credit(labtest_id=test, user_id=user) for test, user in sorted(credits)), AT_ONCE)


def seal(apps, schema_editor):
    tests, approvals = apps.get_model("labtests", "LabTest"), apps.get_model("labtests", "Approval")
    calibrations = dict(apps.get_model("labtests", "Calibration").objects.values_list("pk", "values"))
    ids = list(tests.objects.exclude(approved_at=None).order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), AT_ONCE):
        some = tests.objects.filter(pk__in=ids[start : start + AT_ONCE]).order_by("pk")
        some = list(
            some.select_related("sample__borehole__project", "approved_by", "submitted_by").prefetch_related("testers")
        )
        samples = histories(apps, "Sample", {test.sample_id for test in some})
        boreholes = histories(apps, "Borehole", {row.borehole_id for rows in samples.values() for row in rows})
        projects = histories(apps, "Project", {test.sample.borehole.project_id for test in some})
        for test in some:
            if method := all_methods().get(test.method):
                stored = (method.result_fields, test.results, STANDARDS[test.standard])
                test.reported_in = {system: report_in(system, *stored) for system in ("us", "kgf")}
            if test.state == "approved" and not test.superseded_by_id:
                changes = [
                    *identity_changes(test, samples, boreholes, projects),
                    *equipment_changes(test, calibrations),
                ]
                test.earlier_changes = "\n".join(changes)
        tests.objects.bulk_update(some, ["reported_in", "earlier_changes"])
        texts = [(test, canonical(content_of(test))) for test in some]
        approvals.objects.bulk_create(
            approvals(test=test, revision=test.revision, text=text, seal=seal_of(text)) for test, text in texts
        )
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.connection.check_constraints()  # or a later migration in this transaction could not alter the tables


def content_of(test):
    def values(record, *names):
        found = {name: getattr(record, name) for name in names}
        return {name: value.isoformat() if isinstance(value, date) else value for name, value in found.items()}

    def name(person):
        return (person.name or person.username) if person else ""

    sample, borehole = test.sample, test.sample.borehole
    return {
        "test": test.pk,
        "revision": test.revision,
        "sheet": values(test, *SHEET),
        "identity": identity(sample, borehole, borehole.project),
        "project": values(borehole.project, "name", "location", "client", "client_contact"),
        "sample": values(sample, "description", "condition", "sampled_on", "received_on"),
        "tested_by": [name(person) for person in sorted(test.testers.all(), key=lambda person: person.username)],
        "submitted_by": name(test.submitted_by),
        "approved_by": name(test.approved_by),
        "software": "0.1.0",
        "made_afterwards": True,
    }


def identity(sample, borehole, project):
    own = {name: getattr(sample, name) for name in ("top_m", "base_m", "reference", "type", "identifier")}
    return {"project": project.code, "borehole": borehole.name, **own}


def histories(apps, model, ids):
    rows = defaultdict(list)
    for row in apps.get_model("projects", f"Historical{model}").objects.filter(id__in=ids).order_by("history_id"):
        rows[row.id].append(row)
    return rows


def identity_changes(test, samples, boreholes, projects):
    def when_approved(rows, now):
        return next((row for row in reversed(rows) if row.history_date <= test.approved_at), now)

    sample, borehole, project = test.sample, test.sample.borehole, test.sample.borehole.project
    sample_then = when_approved(samples[sample.pk], sample)
    borehole_then = when_approved(boreholes[sample_then.borehole_id], borehole)
    then = identity(sample_then, borehole_then, when_approved(projects[project.pk], project))
    return [
        message for _, message in differences(then, identity(sample, borehole, project), Project(units=project.units))
    ]


def equipment_changes(test, calibrations):
    return [
        f"The calibration of {used['kind']} {used['number']} was corrected."
        for used in test.equipment
        if calibrations.get(used["calibration"], used["values"]) != used["values"]
    ]


class Migration(migrations.Migration):
    dependencies = [("labtests", "0002_approvals")]

    operations = [migrations.RunPython(credit_testers), migrations.RunPython(seal)]
