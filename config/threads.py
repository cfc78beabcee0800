"""The embedded server's threads. Reads have their own, since saves that wait for SQLite's lock would take them all."""

from typing import Any

from django.urls import Resolver404, resolve
from waitress.task import ThreadedTaskDispatcher

THREADS_EACH = 8
# The routes that take a POST and write nothing.
READING_POSTS = {
    "test-preview",
    "calculation-preview",
    "scratch-live",
    "api:method-calculate",
    "api:sourcefile-preview",
    "api:spreadsheet-preview",
}


def only_reads(method: str, path: str) -> bool:
    if method in ("GET", "HEAD", "OPTIONS"):
        return True
    try:
        return resolve(path).view_name in READING_POSTS
    except Resolver404:
        return True


class Threads(ThreadedTaskDispatcher):  # type: ignore[misc]
    """Its own threads serve the reads. It hands every other request to a second set."""

    def __init__(self) -> None:
        super().__init__()
        self._for_writes = ThreadedTaskDispatcher()
        for threads in (self, self._for_writes):
            threads.set_thread_count(THREADS_EACH)

    def add_task(self, task: Any) -> None:
        request = task.requests[0]  # a task is a connection, whose oldest request is served next
        if request.error or only_reads(request.command, request.path):
            super().add_task(task)
        else:
            self._for_writes.add_task(task)

    def shutdown(self, cancel_pending: bool = True, timeout: int = 5) -> bool:
        self._for_writes.shutdown(cancel_pending, timeout)
        return bool(super().shutdown(cancel_pending, timeout))
