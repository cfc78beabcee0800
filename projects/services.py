from collections.abc import Iterable
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.access import require
from accounts.models import Laboratory, Role, User
from core import records
from projects import identity
from projects.models import Borehole, Project, Sample, SptValue, Stratum

Record = TypeVar("Record", Project, Borehole, Stratum, SptValue, Sample)


def create_project(*, by: User | None, code: str, name: str, **details: Any) -> Project:
    details["standard"] = details.get("standard") or Laboratory.current().standard
    return create(Project(code=code, name=name, **details), by=by)


def create_borehole(*, by: User | None, project: Project, name: str, **details: Any) -> Borehole:
    return create(Borehole(project=project, name=name, **details), by=by)


def create_stratum(*, by: User | None, borehole: Borehole, top_m: float, **details: Any) -> Stratum:
    return create(Stratum(borehole=borehole, top_m=top_m, **details), by=by)


def create_sample(*, by: User | None, borehole: Borehole, top_m: float | None, **details: Any) -> Sample:
    return create(Sample(borehole=borehole, top_m=top_m, **details), by=by)


def create(record: Record, *, by: User | None) -> Record:
    require(by, Role.TECHNICIAN)
    return records.save(record, by=by)


@transaction.atomic
def update(record: Record, *, by: User | None, reason: str | None = None, **changes: Any) -> Record:
    """A change to what approved results rest on puts them under review. A blank `reason` refuses that; None does not."""
    require(by, Role.TECHNICIAN)
    if (
        isinstance(record, Sample | Stratum | SptValue)
        and changes.get("borehole", record.borehole).project != record.borehole.project
    ):
        raise ValidationError({"borehole": "That borehole belongs to another project."})
    record = records.locked(record)
    if changed := records.assign(record, changes):
        records.save(record, by=by, reason=reason or "")
    if identity.is_touched(record, changed):
        identity.review_results([record], by=by, reason=reason)
    return record


@transaction.atomic
def delete(record: Borehole | Stratum | SptValue | Sample, *, by: User | None) -> None:
    """For a record made by mistake. One with samples or tests stays."""
    require(by, Role.TECHNICIAN)
    # Each is read again under its lock, since its last entry in the history must say what it was.
    for current in record.__class__.objects.select_for_update().filter(pk=record.pk):
        for parts in (current.strata, current.spt_values) if isinstance(current, Borehole) else ():
            for part in parts.select_for_update().order_by("pk"):
                records.delete(part, by=by)
        records.delete(current, by=by)


@transaction.atomic
def share_project(project: Project, *, by: User | None, clients: Iterable[User]) -> None:
    """Make these the clients who see the project's approved work."""
    require(by, Role.MANAGER)
    clients = list(clients)
    if any(user.is_staff for user in clients):
        raise ValidationError({"shared_with": "Only clients can be chosen. Staff see every project."})
    project = records.locked(project)  # the history copies the whole row
    records.sign(project, by)
    project.shared_with.set(clients)
