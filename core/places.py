"""Notices that the data has been deleted or replaced under a running server.

A process goes on writing to a file that it has open after the file has lost its name, with no error, and all of it is
gone when the process ends. So the server notes what each path leads to as it starts, and looks again at each write.
"""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings

_DATABASE, _LOG = "The database file", "The database's write-ahead log"

# By what a message calls it: the path, and what it led to.
_watched: dict[str, tuple[Path, os.stat_result]] = {}
_held_open: list[object] = []


class DataLost(OSError):
    """Its message is fit for a user."""


def database_file() -> Path | None:
    database = settings.DATABASES["default"]
    is_a_file = str(database["ENGINE"]).endswith("sqlite3") and database["NAME"] != ":memory:"
    return Path(str(database["NAME"])) if is_a_file else None


def watch() -> None:
    files = Path(settings.MEDIA_ROOT)
    with suppress(OSError):  # a disk that is full or read-only, as the checks will say
        files.mkdir(exist_ok=True)
    _watch("The data folder", settings.DATA_DIR)
    _watch("The folder of stored files", files)
    if database := database_file():
        _watch(_DATABASE, database)


def watch_write_ahead_log() -> None:
    """SQLite deletes the log when its last connection closes, so one is kept open. A process that forks must not."""
    if database := database_file():
        holder = sqlite3.connect(database, check_same_thread=False)
        holder.execute("PRAGMA schema_version").fetchall()
        _held_open.append(holder)
        _watch(_LOG, Path(f"{database.resolve()}-wal"))


def _watch(name: str, path: Path) -> None:
    if name in _watched or not path.exists():
        return
    if path.is_dir() and os.name == "posix":
        _held_open.append(os.open(path, os.O_RDONLY))  # or a new folder could be given the same inode
    _watched[name] = path, path.stat()


def lost() -> str:
    """What has gone, in a sentence, or nothing."""
    return next(filter(None, map(_loss, list(_watched))), "")


def database_lost() -> str:
    """The same, but only if SQLite's files are among what has gone. PostgreSQL keeps its records regardless."""
    return lost() if _loss(_DATABASE) or _loss(_LOG) else ""


def require_intact() -> None:
    if loss := lost():
        raise DataLost(loss)


def _loss(name: str) -> str:
    if name not in _watched:
        return ""
    path, before = _watched[name]
    try:
        if os.path.samestat(before, path.stat()):
            return ""
    except (FileNotFoundError, NotADirectoryError):
        return f"{name} has been deleted or moved since the server started."
    except OSError:
        return f"{name} can no longer be reached."
    return f"{name} has been replaced since the server started."


class SqliteConnection(sqlite3.Connection):
    """SQLite would make an empty database in the place of a lost one, and delete the log of the latest saves."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        if loss := database_lost():
            raise sqlite3.OperationalError(loss)
        super().__init__(*args, **kwargs)
