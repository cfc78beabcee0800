"""Changes to records, gathered first so that they can be counted for a preview or written in bulk."""

from dataclasses import dataclass, field
from typing import Any

from django.utils import timezone
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from accounts.models import User
from core import records
from labtests.models import LabTest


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
    _changed_fields: set[str] = field(default_factory=set)

    def change(self, record: Any, fields: dict[str, Any]) -> None:
        differing = records.assign(record, fields)
        if not differing:
            self.unchanged += 1
            return
        if isinstance(record, LabTest):
            differing |= records.assign(record, {"version": record.version + 1, "updated_at": timezone.now()})
        self.changed.append(record)
        self._changed_fields |= differing

    def counts(self) -> dict[str, int]:
        return {
            "new": len(self.new),
            "changed": len(self.changed),
            "unchanged": self.unchanged,
            "removed": len(self.removed),
        }

    def write(self, by: User | None, reason: str) -> None:
        signature = {"default_user": by, "default_change_reason": reason}
        if self.new:
            bulk_create_with_history(self.new, self.model, batch_size=500, **signature)
        if self.changed:
            bulk_update_with_history(
                self.changed, self.model, sorted(self._changed_fields), batch_size=100, **signature
            )
        for record in self.removed:
            records.delete(record, by=by)
