"""A record's history rows, gathered into the entries of its timeline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.http import Http404
from django.utils.formats import date_format

from accounts.access import require
from accounts.models import ApiToken, Laboratory, Role, User
from core.history import kind_of
from labtests.models import Calibration, Equipment, LabTest, Sheet, State
from labtests.models.sheets import AT_THE_BENCH
from labtests.queries import display
from labtests.queries.timeline.changes import Change, Comparer, as_record
from projects.models import Project

ENTRIES_ON_A_PAGE = 30
LONGEST_PAUSE_IN_A_BURST = timedelta(minutes=10)
_MOST_SAVES_READ = 5000


def kinds() -> dict[str, type[models.Model]]:
    """Every model that keeps a history, by its name in addresses: test, sample, user."""
    kept = (model for model in apps.get_models() if hasattr(model._meta, "simple_history_manager_attribute"))
    return {kind_of(model): model for model in kept}


@dataclass(frozen=True)
class Entry:
    id: int
    action: str
    by: User | None
    began_at: datetime
    at: datetime
    reason: str
    saves: int
    changes: list[Change]
    # Of a test at its approval.
    revision: int | None
    results: list[display.ResultLine]


class _Save(NamedTuple):
    id: int
    at: datetime
    user: int | None
    type: str
    reason: str | None
    state: str = State.IN_PROGRESS  # a calculation is always so


class Timeline:
    """It outlives its record: that of a deleted one can still be read."""

    def __init__(self, kind: str, pk: int, user: User) -> None:
        model: Any = kinds().get(kind)
        require(user, Role.MANAGER if model in (User, ApiToken, Laboratory) else Role.TECHNICIAN)
        if model is None:
            raise Http404
        self.model, self._rows = model, model.history.filter(id=pk).order_by("-history_id")
        latest = self._rows.first()
        if latest is None:
            raise Http404
        self.record, self.is_deleted = as_record(latest), latest.history_type == "-"
        self.project = _project_of(self.record)

    def page(self, *, before: int | None = None, every_save: bool = False) -> tuple[list[Entry], int | None]:
        """The latest entries whose ids are below `before`, and the `before` of the next page if there is one."""
        rows = self._rows.filter(history_id__lt=before) if before else self._rows
        columns = [f"history_{name}" for name in ("id", "date", "user", "type", "change_reason")]
        outline = rows.values_list(*columns, *["state"] * (self.model is LabTest))[: _MOST_SAVES_READ + 1]
        saves = [_Save(*values) for values in outline]
        bursts = _bursts(saves, merge=issubclass(self.model, Sheet) and not every_save)[:ENTRIES_ON_A_PAGE]
        # Readings are bulky, so only the rows on either side of a burst are read in full.
        edges = {save.id for last, prior, _ in bursts for save in (last, prior) if save}
        wanted = rows.filter(history_id__in=edges).select_related("history_user")
        full = {row.history_id: row for row in wanted}
        comparer = Comparer(self.model, list(full.values()), self.project)
        entries = [
            self._entry(full[last.id], prior and full[prior.id], burst, comparer) for last, prior, burst in bursts
        ]
        earlier = bursts[-1][2][-1].id if bursts and bursts[-1][1] else None
        if self.model is Equipment:
            until = self._rows.filter(history_id=before).values_list("history_date", flat=True).first()
            entries += self._calibrations(entries[-1].began_at if earlier else None, until)
            entries.sort(key=lambda entry: entry.at, reverse=True)
        return entries, earlier

    def _calibrations(self, since: datetime | None, until: datetime | None) -> Iterator[Entry]:
        """What became of an item's calibrations in the time that a page covers."""
        rows = list(
            Calibration.history.filter(equipment_id=self.record.pk)
            .select_related("history_user")
            .order_by("history_id")
        )
        comparer, priors = Comparer(Calibration, rows, None), dict[int, Any]()
        for row in rows:
            prior, priors[row.id] = priors.get(row.id), row
            if (since is None or since <= row.history_date) and (until is None or row.history_date < until):
                save = _Save(row.history_id, row.history_date, row.history_user_id, row.history_type, None)
                done = {"+": "added", "-": "deleted"}.get(row.history_type, "corrected")
                entry = self._entry(row, prior, [save], comparer)
                changes = [change for change in entry.changes if change.field != "equipment"]
                yield replace(entry, action=f"Calibration of {date_format(row.calibrated_on)} {done}", changes=changes)

    def _entry(self, row: Any, prior: Any, burst: list[_Save], comparer: Comparer) -> Entry:
        action = {"+": "Created", "-": "Deleted"}.get(row.history_type, "Changed")
        if self.model is LabTest and prior:
            action = _step_between(prior, row) or action
        is_approval = (
            self.model is LabTest
            and row.state == State.APPROVED
            and not (prior and (prior.state, prior.revision) == (row.state, row.revision))
        )
        lines = display.result_lines(comparer.record(row)) if is_approval else []
        return Entry(
            id=row.history_id,
            action=action,
            by=row.history_user,
            began_at=burst[-1].at,
            at=row.history_date,
            reason=row.history_change_reason or "",
            saves=len(burst),
            changes=[] if row.history_type == "-" else comparer.changes(prior, row),
            revision=row.revision if is_approval else None,
            results=[line for line in lines if line.value is not None],
        )


def _bursts(saves: list[_Save], *, merge: bool) -> list[tuple[_Save, _Save | None, list[_Save]]]:
    """From the latest: each burst's last save, the save before the burst, and all of its saves."""
    bursts: list[list[_Save]] = []
    follows_autosave = False
    priors = dict(pairwise(saves))
    for save in saves[:_MOST_SAVES_READ]:
        prior = priors.get(save, save)
        is_autosave = merge and save.type == "~" and not save.reason and {save.state, prior.state} <= set(AT_THE_BENCH)
        later = bursts[-1][-1] if is_autosave and follows_autosave else None
        if later and later.user == save.user and later.at - save.at <= LONGEST_PAUSE_IN_A_BURST:
            bursts[-1].append(save)
        else:
            bursts.append([save])
        follows_autosave = is_autosave
    return [(burst[0], priors.get(burst[-1]), burst) for burst in bursts]


def _step_between(old: Any, new: Any) -> str:
    if old.superseded_by_id != new.superseded_by_id:
        return "Superseded" if new.superseded_by_id else "No longer superseded"
    if old.state == new.state:
        return f"Approved as revision {new.revision}" if new.revision > old.revision else ""
    if new.state in (State.SUBMITTED, State.CANCELLED):
        return str(new.state).capitalize()
    if new.state == State.APPROVED:
        return "Approved own work" if new.self_approved else "Approved"
    if new.revision > old.revision:
        return f"Reopened as revision {new.revision}"
    return {State.SCHEDULED: "Started", State.SUBMITTED: "Returned"}.get(old.state, "Reopened")


def _project_of(record: Any) -> Project | None:
    if isinstance(record, Project):
        return record
    try:
        owner = record.borehole if hasattr(record, "borehole_id") else record
        project: Project | None = getattr(owner, "project", None)
    except ObjectDoesNotExist:  # its borehole was deleted too
        return None
    return project
