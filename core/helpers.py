"""Helpers: processes that do heavy work for a web process, and give their memory back by ending.

A helper is started when it is first needed. It takes pickled calls on its standard input, and ends as soon as that closes,
so it never outlives the web process.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

import django
from django.conf import settings

from core import heap

P = ParamSpec("P")
T = TypeVar("T")

IDLE_S = 120
NICENESS = 10
# `soillab serve` sets these as it starts, so the environment does not tell them.
_INHERITED_SETTINGS = ("ALLOWED_HOSTS", "BASE_URL")

_lock = threading.Lock()
_idle: list["_Helper"] = []


class HelperLost(Exception):
    """The process ended in the middle of its work, as when the system runs out of memory."""


class HelperFailed(Exception):
    """The work raised an exception, whose traceback this holds."""


def call(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Do the work in a helper that has no other. It, its arguments and its result must pickle."""
    with _lock:
        helper = _idle.pop() if _idle else None
    if helper is None or not helper.wake():
        helper = _Helper()
    result: T = helper.do((work, args, kwargs))
    return result


class _Helper:
    def __init__(self) -> None:
        path = os.pathsep.join(map(os.path.abspath, sys.path))  # so that it finds the very modules that this one does
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path},
        )
        self._timer: threading.Timer | None = None

    def do(self, task: Any) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        inherited = {name: getattr(settings, name) for name in _INHERITED_SETTINGS}
        try:
            # Pickled twice, since the helper cannot unpickle the task before it has set Django up.
            pickle.dump((inherited, pickle.dumps(task)), self._process.stdin)
            self._process.stdin.flush()
            result, failure, has_grown = pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise HelperLost(f"A helper process ended with status {self._end()}.") from error
        if has_grown:
            self._end()
        else:
            self._rest()
        if failure:
            raise HelperFailed(failure)
        return result

    def wake(self) -> bool:
        """False if it has ended meanwhile."""
        if self._timer:
            self._timer.cancel()
        return self._process.poll() is None

    def _rest(self) -> None:
        self._timer = threading.Timer(IDLE_S, self._retire)
        self._timer.daemon = True
        self._timer.start()
        with _lock:
            _idle.append(self)

    def _retire(self) -> None:
        with _lock:
            if self not in _idle:
                return
            _idle.remove(self)
        self._end()

    def _end(self) -> int:
        with suppress(OSError):
            self._process.communicate()
        return self._process.wait()


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing printed lands among the answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the web process, whose end is this one's too
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    heap.keep_small()
    gc.disable()  # what is loaded now stays for good, so searching it would only delay the first answer
    django.setup()
    gc.freeze()
    gc.enable()
    while True:
        inherited, task = tasks.get()
        for name, value in inherited.items():
            setattr(settings, name, value)
        try:
            work, args, kwargs = pickle.loads(task)
            result, failure = work(*args, **kwargs), ""
        except Exception:
            result, failure = None, traceback.format_exc()
        if _has_grown():
            heap.tidy()  # otherwise this waits until after the answer, so as not to delay it
        pickle.dump((result, failure, _has_grown()), answers)
        answers.flush()
        heap.tidy()


def _has_grown() -> bool:
    return bool(heap.resident_size() > 1024 * settings.CELERY_WORKER_MAX_MEMORY_PER_CHILD)


if __name__ == "__main__":
    _serve()
