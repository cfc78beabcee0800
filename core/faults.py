"""Tells a fault of the machine from a bug, and puts it in a sentence that names no path."""

import errno
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.db import InterfaceError, OperationalError

from core import places

FULL = "The server's disk is full."
READ_ONLY = "The server's disk is read-only."
FAILING = "The server's disk cannot be read or written."
DATABASE_FULL = "The database's disk is full."
DATABASE_READ_ONLY = "The database is read-only."
DATABASE_DAMAGED = "The database file is damaged."
DATABASE_AWAY = "The database does not answer."

_BY_ERRNO: dict[int | None, str] = {
    errno.ENOSPC: FULL,
    errno.EDQUOT: "The server's disk quota is full.",
    errno.EFBIG: "The server's disk is full: a file has reached the largest size allowed.",
    errno.EROFS: READ_ONLY,
    errno.EIO: FAILING,
}
_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: DATABASE_FULL,
    sqlite3.SQLITE_READONLY: DATABASE_READ_ONLY,
    sqlite3.SQLITE_CORRUPT: DATABASE_DAMAGED,
    sqlite3.SQLITE_NOTADB: DATABASE_DAMAGED,
}
_BY_SQLSTATE = {"53100": DATABASE_FULL, "25006": DATABASE_READ_ONLY}
# PostgreSQL's connection exceptions, too many connections, and shutting down or starting up.
_AWAY_SQLSTATES = ("08", "53300", "57P")


def of_storage(error: BaseException | None) -> str:
    """Why the disk or the database would not keep a write, or nothing if this error has another cause."""
    return next(filter(None, map(_storage_cause, _chain(error))), "")


def of_machine(error: BaseException | None) -> str:
    """The same, or that the database is away."""
    return of_storage(error) or (DATABASE_AWAY if any(map(_is_away, _chain(error))) else "")


def of_folder(folder: Path) -> str:
    """Try a small write, which leaves nothing behind."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(bytes(2**16))
    except PermissionError:
        return "The data folder is read-only to Soillab."
    except FileNotFoundError:
        return "The data folder is missing."
    except OSError as error:
        return _BY_ERRNO.get(error.errno, FAILING)
    return ""


def of_data_folder() -> str:
    files = Path(settings.MEDIA_ROOT)
    return places.lost() or of_folder(files if files.exists() else settings.DATA_DIR)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """Django wraps the driver's error, and the tidying up after a failed write often fails in its own way."""
    seen: list[BaseException] = []
    while error is not None and error not in seen:
        seen.append(error)
        yield error
        error = error.__cause__ or error.__context__


def _storage_cause(error: BaseException) -> str:
    if isinstance(error, places.DataLost):
        return str(error)
    if isinstance(error, PermissionError | FileNotFoundError):
        return of_data_folder()
    if isinstance(error, OSError):
        return _BY_ERRNO.get(error.errno, "")
    if isinstance(error, sqlite3.Error):
        return places.database_lost() or _sqlite_cause(getattr(error, "sqlite_errorcode", 0) & 0xFF)
    return _BY_SQLSTATE.get(getattr(error, "sqlstate", ""), "")


def _sqlite_cause(code: int) -> str:
    if code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN) and (database := places.database_file()):
        return of_folder(database.parent) or "The database cannot be written: its disk is full, read-only or failing."
    return _BY_SQLITE_CODE.get(code, "")


def _is_away(error: BaseException) -> bool:
    if not isinstance(error, OperationalError | InterfaceError) or not hasattr(error.__cause__, "sqlstate"):
        return False
    state = getattr(error.__cause__, "sqlstate", None)  # none if no server was there to give one
    return state is None or state.startswith(_AWAY_SQLSTATES)
