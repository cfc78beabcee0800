"""Changes to records, gathered first so that they can be counted for a preview or written in bulk."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db import IntegrityError
from django.db.models import Model
from django.utils import timezone

from accounts.models import User
from core import records
from core.errors import WrongState
from core.history import copy_to_history
from labtests.models import LabTest
from projects import identity

_AT_ONCE = 500


@dataclass
class Batch:
    label: str
    model: Any
    # Each record that a row of the project stands for, by the row's key.
    linked: dict[str, Any] = field(default_factory=dict)
    new: list[Any] = field(default_factory=list)
    changed: list[Any] = field(default_factory=list)
    removed: list[Any] = field(default_factory=list)
    unchanged: int = 0
    # By the id of each changed record.
    _changed_fields: dict[int, set[str]] = field(default_factory=dict)

    def change(self, record: Any, fields: dict[str, Any]) -> None:
        differing = records.assign(record, fields)
        if not differing:
            self.unchanged += 1
            return
        if record.pk not in self._changed_fields:
            self.changed.append(record)
        self._changed_fields.setdefault(record.pk, set()).update(differing)

    def counts(self) -> dict[str, int]:
        return {
            "new": len(self.new),
            "changed": len(self.changed),
            "unchanged": self.unchanged,
            "removed": len(self.removed),
        }

    def write(self, by: User | None, reason: str) -> None:
        """The caller must `records.hold` the records that change or go, and know that they are still as they were read."""
        self._stamp_tests()
        alike = defaultdict(list)
        for record in self.changed:
            alike[frozenset(self._changed_fields[record.pk])].append(record)
        try:
            self.model.objects.bulk_create(self.new, batch_size=_AT_ONCE)
            for names, changed in alike.items():
                self.model.objects.bulk_update(changed, sorted(names), batch_size=100)
        except IntegrityError as error:  # a row that does not exist yet cannot be held
            raise WrongState(
                f"Someone added one of the file's {self.label} just now, so nothing was imported. Try again."
            ) from error
        copy_to_history(self.model, [record.pk for record in self.new], "+", by, reason)
        copy_to_history(self.model, [record.pk for record in self.changed], "~", by, reason)
        renamed = [record for record in self.changed if identity.is_touched(record, self._changed_fields[record.pk])]
        identity.review_results(renamed, by=by, reason=reason)
        for record in self.removed:
            records.delete(record, by=by)

    def _stamp_tests(self) -> None:
        if self.model is not LabTest:
            return
        now = timezone.now()
        for test in self.new:
            test.created_at = test.updated_at = now
        for test in self.changed:
            # An open worksheet must not take this change for a save of its own.
            stamp = {"version": test.version + 1, "updated_at": now, "edited_in": ""}
            self._changed_fields[test.pk] |= records.assign(test, stamp)


def values_of(rows: Iterable[Model]) -> list[list[Any]]:
    return [[getattr(row, column.attname) for column in row._meta.concrete_fields] for row in rows]


def fingerprint(*values: Any) -> bytes:
    """Stands for what a plan has read, so that it can be compared with what is there when the plan is written."""
    return hashlib.sha256(json.dumps(values, default=str).encode()).digest()
