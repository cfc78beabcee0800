"""What goes into an approval, and a test as its approval has it."""

import copy
import zlib
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from django.utils import timezone
from django.utils.formats import date_format

from accounts.models import User
from core.errors import WrongState
from core.version import VERSION
from labtests.models import Approval, LabTest, Series, State
from labtests.models.approvals import seal_of
from labtests.models.series import stored_json
from projects.identity import differences, identity_of
from projects.models import Borehole, Project, Sample

# Of the test's own row. A field that is added here is missing from earlier approvals.
_FIELDS = (
    "method", "standard", "designation", "schema_version", "readings", "results", "reported", "reported_in", "warnings",
    "working", "adjustments", "adjustment_reason", "sources", "equipment", "remarks", "specimen", "specimen_depth_m",
    "tested_on", "approval_comment", "self_approved", "reopen_reason", "approved_at",
)  # fmt: skip
_OF_PROJECT = ("name", "location", "client", "client_contact")
_OF_SAMPLE = ("description", "condition", "sampled_on", "received_on")


def content_of(test: LabTest) -> dict[str, Any]:
    """The points and lines of its charts are among the results."""
    return {
        "test": test.pk,
        "revision": test.revision,
        "sheet": _values(test, _FIELDS),
        "identity": identity_of(test.sample),
        "project": _values(test.project, _OF_PROJECT),
        "sample": _values(test.sample, _OF_SAMPLE),
        "tested_by": [str(person) for person in test.testers.order_by("username")],
        "submitted_by": str(test.submitted_by or ""),
        "approved_by": str(test.approved_by),
        "software": VERSION,
        "made_afterwards": False,
    }


def _values(record: Any, names: tuple[str, ...]) -> dict[str, Any]:
    values = {name: getattr(record, name) for name in names}
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}


def _restored(values: dict[str, Any]) -> dict[str, Any]:
    read = {"on": date.fromisoformat, "at": datetime.fromisoformat}
    return {
        name: value and read.get(name.rpartition("_")[2], lambda same: same)(value) for name, value in values.items()
    }


def as_approved(test: LabTest) -> LabTest:
    """A copy, never to be saved, with the values, sample and names of its approval. Any other test comes back as it is."""
    if test.approval is None:
        return test
    if not test.approval.is_intact:
        raise WrongState(
            f"{test.approval} does not match its seal. Run “soillab verify”, and restore it from a backup."
        )
    content, sealed, now = test.approval.content, copy.copy(test), test.sample
    vars(sealed).update(_restored(content["sheet"]))
    identity = dict(content["identity"])
    shown_as = {"pk": test.project.pk, "units": test.project.units, "standard": test.project.standard}
    project = Project(code=identity.pop("project"), **content["project"], **shown_as)
    borehole = Borehole(pk=now.borehole_id, project=project, name=identity.pop("borehole"))
    sealed.sample = Sample(pk=now.pk, borehole=borehole, **identity, **_restored(content["sample"]))
    sealed.approved_by = User(pk=test.approved_by_id, name=content["approved_by"])
    return sealed


def note_in_words(note: dict[str, Any]) -> str:
    day = date_format(timezone.localtime(datetime.fromisoformat(note["at"])))
    return " ".join([f"Kept as approved by {note['by']} on {day}: “{note['reason']}”", *note["changes"]])


def identity_changes(test: LabTest) -> list[tuple[str, str]]:
    """How its sample's identity differs from what was approved."""
    if not (test.approval and test.approval.is_intact):
        return []
    return list(differences(test.approval.content["identity"], identity_of(test.sample), test.project))


def altered_fields(test: LabTest) -> list[str]:
    """Those of an approved test's row that are not as its approval has them."""
    assert test.approval
    now = _values(test, _FIELDS)
    return [name for name, value in test.approval.content["sheet"].items() if _floats(value) != _floats(now[name])]


def _floats(value: Any) -> Any:
    """PostgreSQL gives 1e23 back as a whole number, which Python does not take for the same."""
    if isinstance(value, dict):
        return {name: _floats(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return list(map(_floats, value))
    return float(value) if type(value) is int else value


def faults() -> Iterator[str]:
    """Whatever is not as it was sealed, a sentence each."""
    for approval in Approval.objects.order_by("pk").iterator(chunk_size=100):
        if not approval.is_intact:
            yield f"{approval} does not match its seal."
        elif (approval.content["test"], approval.content["revision"]) != (approval.test_id, approval.revision):
            yield f"{approval} was made for another test or revision."
    tests = LabTest.objects.filter(state=State.APPROVED).select_related("sample__borehole__project").order_by("pk")
    for test in tests.prefetch_related("approvals").iterator(chunk_size=100):
        if test.approval is None:
            yield f"Test {test.pk} is approved, but revision {test.revision} has no approval."
        elif test.approval.is_intact:
            if altered := altered_fields(test):
                yield f"Test {test.pk} differs from its approval in: {', '.join(altered)}."
            known = {change["field"] for change in test.source_changes}
            for name, message in identity_changes(test) if not test.superseded_by_id else ():
                if f"sample.{name}" not in known:
                    yield f"Test {test.pk} was not flagged for this: {message}"
    for digest in Series.objects.values_list("digest", flat=True).iterator():
        try:
            is_intact = seal_of(stored_json(digest).decode()) == digest
        except (zlib.error, UnicodeDecodeError):
            is_intact = False
        if not is_intact:
            yield f"The logged series {digest} does not match its hash."
