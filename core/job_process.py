"""The child process in which the embedded server runs its long jobs.

There they do not slow the pages, and their memory goes back to the system, since each job has a process of its own. The
next process is started as soon as the last has ended, so that a job seldom waits for Python to load.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import django
from celery import current_app

_NICENESS = 10
# Forking is unsafe in a process with threads, and Windows cannot do it.
_SPAWN = multiprocessing.get_context("spawn")


class JobProcess:
    def __init__(self) -> None:
        self._start()

    def call(self, work: Callable[..., None], *arguments: Any) -> int | None:
        """Wait while the child does the work, and give its exit status. The work and its arguments must pickle."""
        if not self._child.is_alive():
            self._start()
        with suppress(OSError):  # it has just been killed, as its status will say
            self._pipe.send((work, arguments))
        self._child.join()
        if status := self._child.exitcode:
            _kill_group(self._child.pid)  # its Typst may still be running
        self._start()
        return status

    def _start(self) -> None:
        childs_end, self._pipe = _SPAWN.Pipe(duplex=False)
        self._child = _SPAWN.Process(target=_serve_one_job, args=(childs_end,), name="long-job", daemon=True)
        self._child.start()
        childs_end.close()


def _serve_one_job(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, whose end this process follows
    if sys.platform != "win32":
        os.nice(_NICENESS)
        os.setpgid(0, 0)  # a group of its own, so that its Typst can be killed with it
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    django.setup()
    current_app.loader.import_default_modules()
    try:
        work, arguments = pipe.recv()
    except EOFError:  # the server has ended
        return
    work(*arguments)


def _end_with_the_server() -> None:
    """A server that is killed cannot end its child, and its successor would run the same job beside it."""
    server = multiprocessing.parent_process()
    assert server
    server.join()
    _kill_group(os.getpid())
    os._exit(1)


def _kill_group(leader: int | None) -> None:
    if leader and sys.platform != "win32":
        with suppress(OSError):  # none of them is left
            os.killpg(leader, signal.SIGKILL)
