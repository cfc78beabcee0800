"""Whether a server or a worker is using the data. Each holds a shared lock, which goes with it however it ends."""

import logging
import os
import sqlite3
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache

from django.conf import settings
from django.db import Error, OperationalError, connection

log = logging.getLogger(__name__)

_ADVISORY_LOCK = int.from_bytes(b"soil use")
_LONGEST_WAIT_S = 24 * 3600
# Time for a process that has just been stopped to let go.
_GRACE_S = 2
_CHECK_EVERY_S = 1


class InUse(Exception):
    """A server or a worker is running."""


@cache
def mark() -> None:
    """Count this process, and those that it forks, as using the data until they end. Waits for a restore to finish."""
    if not settings.MARK_DATA_IN_USE:
        return
    if connection.vendor == "sqlite":
        _share_file()
    else:
        tried = threading.Event()
        threading.Thread(target=_keep_sharing_database, args=(tried,), name="in-use", daemon=True).start()
        tried.wait()


@contextmanager
def by_nobody_else() -> Iterator[None]:
    """Raises `InUse`, or keeps servers and workers from starting meanwhile."""
    if connection.vendor == "sqlite":
        with closing(_lock_file(_GRACE_S)) as lock:
            try:
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                raise InUse from error
            yield
        return
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        cursor.execute(f"SET lock_timeout = '{_GRACE_S}s'")
        try:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        except OperationalError as error:
            if not holder.is_usable():
                raise
            raise InUse from error
        yield


def _lock_file(timeout_s: int) -> sqlite3.Connection:
    # SQLite's own locking, on an empty file, is a file lock that works on every operating system.
    return sqlite3.connect(f"{connection.settings_dict['NAME']}.in-use", timeout=timeout_s, check_same_thread=False)


_shared_file: sqlite3.Connection | None = None


def _share_file() -> None:
    global _shared_file
    try:
        if _shared_file:
            _shared_file.close()
        _shared_file = _lock_file(_LONGEST_WAIT_S)
        _shared_file.execute("BEGIN")
        _shared_file.execute("SELECT * FROM sqlite_master")
    except sqlite3.Error as error:
        log.warning("A restore will not know that this process is running: %s", error)


def _share_file_after_fork() -> None:
    """A child inherits the open file without its lock, and may outlive its parent."""
    if _shared_file:
        _share_file()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_share_file_after_fork)


def _keep_sharing_database(tried: threading.Event) -> None:
    """The lock goes with its connection, so it is taken again whenever the database has been away."""
    holder = connection.copy()
    holder.settings_dict["OPTIONS"].setdefault("connect_timeout", 5)
    while True:
        try:
            with closing(holder), holder.cursor() as cursor:
                # So that PostgreSQL notices within a minute if this whole machine goes.
                cursor.execute("SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10")
                cursor.execute("SET tcp_keepalives_count = 3")
                cursor.execute("SELECT pg_advisory_lock_shared(%s)", [_ADVISORY_LOCK])
                tried.set()
                while holder.is_usable():
                    time.sleep(_CHECK_EVERY_S)
        except Error as error:
            log.debug("The data cannot be marked as in use yet: %s", error)
        finally:
            tried.set()
        time.sleep(_CHECK_EVERY_S)
