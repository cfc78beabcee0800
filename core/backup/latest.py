"""When this installation was last backed up whole. It is kept beside the data, since a restore must not bring it back."""

from datetime import datetime
from pathlib import Path

from django.conf import settings


def _marker() -> Path:
    return Path(settings.DATA_DIR, "last-backup")


def note(made_at: datetime) -> None:
    _marker().write_text(made_at.isoformat())


def made_at() -> datetime | None:
    try:
        return datetime.fromisoformat(_marker().read_text())
    except (OSError, ValueError):
        return None
