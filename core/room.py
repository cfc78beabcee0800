"""Keeps the web process small. Work that is about to need much memory says so, and may be started again in a helper."""

import threading
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from core import heap

# What the requests and jobs of one web process may reserve between them.
ROOM_KB = 20_000
# Python keeps some of what it has used, so the room shrinks, down to `LEAST_KB`, as the process nears this size. The rest
# of its 250 MB is for what requests use without reserving it.
FULL_KB = 234 * 1024
LEAST_KB = 4_000
# What a worker or a helper can spare of its 800 MB.
MOST_KB = 550_000

_lock = threading.Lock()
_reserved_kb = 0.0
# What this request or job holds, by purpose.
_own: ContextVar[dict[Hashable, float] | None] = ContextVar("reservations", default=None)


class NoRoom(BaseException):
    """Not an `Exception`, so that nothing on its way up takes it for a fault. Transactions roll back as it passes."""


def reserve(kilobytes: float, purpose: Hashable = None) -> None:
    """Call this before anything is committed, since the request or job may be abandoned here and run again.

    Calls add up, except those for one `purpose`, which use the same memory in turn: of them only the largest counts.
    It does nothing in a command, a Celery worker or a helper, where there is no web process to spare.
    """
    global _reserved_kb
    if (own := _own.get()) is None:
        return
    held = own.get(purpose, 0)
    more = kilobytes if purpose is None else max(0, kilobytes - held)
    with _lock:
        if more and not _fits(_reserved_kb + more):
            raise NoRoom
        _reserved_kb += more
    own[purpose] = held + more


def _fits(kilobytes: float) -> bool:
    return kilobytes <= ROOM_KB and (kilobytes <= LEAST_KB or heap.resident_size() / 1024 + kilobytes <= FULL_KB)


def is_rationed() -> bool:
    return _own.get() is not None


@contextmanager
def rationed() -> Iterator[None]:
    """Within this, `reserve` raises `NoRoom` once the room is taken."""
    global _reserved_kb
    own: dict[Hashable, float] = {}
    before = _own.set(own)
    try:
        yield
    finally:
        _own.reset(before)
        with _lock:
            _reserved_kb -= sum(own.values())
