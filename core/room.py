"""Keeps the web process small. Work that is about to need much memory says so, and may be started again in a helper."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# What the requests and jobs of one web process may reserve between them.
ROOM_KB = 20_000

_lock = threading.Lock()
_reserved_kb = 0.0
_own: ContextVar[list[float] | None] = ContextVar("reservations", default=None)


class NoRoom(BaseException):
    """Not an `Exception`, so that nothing on its way up takes it for a fault. Transactions roll back as it passes."""


def reserve(kilobytes: float) -> None:
    """Call this before anything is committed, since the request or job may be abandoned here and run again.

    It does nothing in a command, a Celery worker or a helper, where there is no web process to spare.
    """
    global _reserved_kb
    if (own := _own.get()) is None:
        return
    with _lock:
        if _reserved_kb + kilobytes > ROOM_KB:
            raise NoRoom
        _reserved_kb += kilobytes
    own.append(kilobytes)


@contextmanager
def rationed() -> Iterator[None]:
    """Within this, `reserve` raises `NoRoom` once the room is taken."""
    global _reserved_kb
    own: list[float] = []
    before = _own.set(own)
    try:
        yield
    finally:
        _own.reset(before)
        with _lock:
            _reserved_kb -= sum(own)
