"""What the manager is told: the checks, the last backup, and what is likely to go wrong next."""

import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import FileField
from django.utils import timezone

from core.backup import latest
from core.health import checks, doubts

BACKUP_DUE_AFTER = timedelta(days=7)
LITTLE_ROOM_MB = 200


@dataclass(frozen=True)
class Status:
    checks: list[checks.Check]
    last_backup_at: datetime | None
    backup_is_due: bool
    warnings: list[str]
    setup_doubts: list[str]

    @property
    def ready(self) -> bool:
        return all(check.ok for check in self.checks)

    @property
    def last_backup_age_s(self) -> int | None:
        return max(0, int((timezone.now() - self.last_backup_at).total_seconds())) if self.last_backup_at else None

    @property
    def troubles(self) -> list[str]:
        """All that deserves a notice, each once. A doubtful set-up may be meant, so it does not."""
        troubles = [*(check.message for check in self.checks if not check.ok), *self.warnings]
        if self.backup_is_due and self.last_backup_at:
            troubles.append(f"The last backup is {(timezone.now() - self.last_backup_at).days} days old.")
        elif self.backup_is_due:
            troubles.append("No backup is on record.")
        return list(dict.fromkeys(troubles))


def current() -> Status:
    found = checks.run()
    # A disk that hangs is asked nothing more.
    disk_answers = all(check.message != checks.DISK_SILENT for check in found)
    backed_up_at = latest.made_at() if disk_answers else None
    return Status(
        checks=found,
        last_backup_at=backed_up_at,
        backup_is_due=disk_answers and timezone.now() - (backed_up_at or _installed_at()) > BACKUP_DUE_AFTER,
        warnings=_storage_warnings() if any(check.name == "storage" and check.ok for check in found) else [],
        setup_doubts=doubts.about_setup(),
    )


def _installed_at() -> datetime:
    first: datetime | None = (
        MigrationRecorder.Migration.objects.order_by("pk").values_list("applied", flat=True).first()
    )
    return first or timezone.now()


def _storage_warnings() -> list[str]:
    warnings = []
    if (free_mb := shutil.disk_usage(settings.DATA_DIR).free // 2**20) < LITTLE_ROOM_MB:
        warnings.append(f"The server's disk has only {free_mb} MB free.")
    # A server that starts after the loss finds a new folder, which works.
    if not any(path.is_file() for path in Path(settings.MEDIA_ROOT).rglob("*")) and _records_name_files():
        warnings.append("The folder of stored files is empty, though records name files in it.")
    return warnings


def _records_name_files() -> bool:
    return any(
        model._base_manager.filter(**{f"{field.name}__gt": ""}).exists()
        for model in apps.get_models()
        for field in model._meta.fields
        if isinstance(field, FileField)
    )
