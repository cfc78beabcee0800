"""History that is only ever added to. A model keeps one with `history = History()`."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db import connection, models, transaction
from django.utils import timezone
from django.utils.text import slugify
from simple_history.manager import HistoricalQuerySet
from simple_history.models import HistoricalRecords

from core.final import FinalRow, FinalRows
from core.models import Change

_ACTIONS = {"+": Change.Action.CREATED, "~": Change.Action.CHANGED, "-": Change.Action.DELETED}
_AT_ONCE = 500


def kind_of(model: type[models.Model]) -> str:
    """Its name in addresses and in the feed of changes: test, sample, spt-value."""
    return slugify(str(model._meta.verbose_name))


def _feed(model: type[models.Model], entries: Iterable[tuple[int, int, str, datetime]]) -> None:
    """Each entry is its own id, its record's, its kind and its time."""
    name = kind_of(model)
    Change.objects.bulk_create(
        Change(kind=name, record=record, action=_ACTIONS[kind], entry=entry, at=at)
        for entry, record, kind, at in entries
    )


def _for_feed(entry: Any) -> tuple[int, int, str, datetime]:
    return entry.pk, entry.id, entry.history_type, entry.history_date


def copy_to_history(model: Any, ids: list[int], kind: str, by: models.Model | None, reason: str) -> None:
    """For rows written in bulk. The database copies them: sending them again would take longer than writing them did."""
    history, quote, now = model.history.model, connection.ops.quote_name, timezone.now()
    columns = ", ".join(quote(column.column) for column in history.tracked_fields)
    signature = [connection.ops.adapt_datetimefield_value(now), kind, by.pk if by else None, reason]
    with connection.cursor() as cursor:
        for start in range(0, len(ids), _AT_ONCE):
            some = ids[start : start + _AT_ONCE]
            cursor.execute(
                f"INSERT INTO {quote(history._meta.db_table)}"
                f" (history_date, history_type, history_user_id, history_change_reason, {columns})"
                f" SELECT %s, %s, %s, %s, {columns} FROM {quote(model._meta.db_table)}"
                f" WHERE id IN ({', '.join(['%s'] * len(some))}) ORDER BY id RETURNING history_id, id",
                [*signature, *some],
            )
            _feed(model, [(entry, record, kind, now) for entry, record in sorted(cursor.fetchall())])


class HistoryRows(FinalRows, HistoricalQuerySet):  # type: ignore[misc]
    pass


class Entries(HistoryRows):
    def bulk_create(self, *args: Any, **kwargs: Any) -> Any:
        with transaction.atomic(savepoint=False):
            entries = super().bulk_create(*args, **kwargs)
            _feed(self.model.instance_type, map(_for_feed, entries))
        return entries


class Entry(FinalRow):
    """However an entry of history is written, the feed of changes gets its row."""

    instance_type: type[models.Model]
    objects = Entries.as_manager()  # type: ignore[misc]

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic(savepoint=False):
            super().save(*args, **kwargs)
            _feed(self.instance_type, [_for_feed(self)])


class History(HistoricalRecords):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        super().__init__(bases=[Entry], m2m_bases=[FinalRow], historical_queryset=Entries, **options)

    def finalize(self, sender: type[models.Model], **kwargs: Any) -> None:
        super().finalize(sender, **kwargs)
        if sender is self.cls:
            rows = getattr(sender, self.manager_name).model
            # Deleting a user would otherwise take their name off everything that they did.
            rows._meta.get_field("history_user").remote_field.on_delete = models.PROTECT
            for field in self.get_m2m_fields_from_model(sender):
                vars(rows)[field.name].queryset_class = HistoryRows
