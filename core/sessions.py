"""Sessions whose upkeep never makes a page wait for SQLite's write lock.

A page that is only read still tidies its session: it drops a message that it has shown, or a sign-in that has lapsed.
While someone else is writing, that is left to a later page.
"""

from collections.abc import Callable
from functools import partial

from django.contrib.sessions import middleware
from django.contrib.sessions.backends import db
from django.db import OperationalError, connection, transaction
from django.http import HttpRequest


class SessionStore(db.SessionStore):
    """Django signs a session with the name of its class, so this one must keep that name."""

    def save(self, must_create: bool = False) -> None:
        if must_create or self.session_key is None:
            super().save(must_create)
        else:
            _unless_locked(super().save)

    def delete(self, session_key: str | None = None) -> None:
        _unless_locked(partial(super().delete, session_key))


class SessionMiddleware(middleware.SessionMiddleware):
    def process_request(self, request: HttpRequest) -> None:
        super().process_request(request)
        if request.method in ("GET", "HEAD", "OPTIONS") and connection.vendor == "sqlite":
            request.session = SessionStore(request.session.session_key)


def _unless_locked(write: Callable[[], None]) -> None:
    with connection.cursor() as cursor:
        [patience_ms] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            with transaction.atomic():
                write()
        except OperationalError as error:
            if "database is locked" not in str(error):
                raise
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {patience_ms}")
