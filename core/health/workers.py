"""Which queues have a worker.

A worker says so from a thread that does nothing else, so one that is busy with a long job is still heard.
"""

import threading
import time
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from typing import Any

from django.conf import settings

from core import jobs, redis_client

_BEAT_S = 1
_SILENCE_S = 10
_WORK = {jobs.SHORT: "short jobs (certificates)", jobs.LONG: "long jobs (reports and imports)"}

# The embedded server's workers, by queue.
threads: dict[str, threading.Thread] = {}


def keep_announcing(queues: Collection[str] = ()) -> None:
    """Tell other processes, through Redis, that this one serves these queues and those of its threads."""

    def announce() -> None:
        from redis import RedisError

        while True:
            with suppress(RedisError):  # the check says so, and Celery logs it
                for queue in {*queues, *_served_here()}:
                    _redis(settings.REDIS_URL).set(_key(queue), "", ex=_SILENCE_S)
            time.sleep(_BEAT_S)

    if settings.REDIS_URL:
        threading.Thread(target=announce, name="announcing", daemon=True).start()


def fault() -> str:
    if getattr(settings, "CELERY_TASK_ALWAYS_EAGER", False):  # whoever asks for a job runs it
        return ""
    served = _served_here()
    if settings.REDIS_URL:
        from redis import RedisError

        try:
            served |= {queue for queue in _WORK if _redis(settings.REDIS_URL).exists(_key(queue))}
        except RedisError:
            return "Redis does not answer, so PDFs and imports wait."
    elif not threads:
        return "No worker can be reached, since REDIS_URL is not set. PDFs and imports wait."
    unserved = [work for queue, work in _WORK.items() if queue not in served]
    return f"No worker is running for {' or '.join(unserved)}." if unserved else ""


def _served_here() -> set[str]:
    return {queue for queue, thread in threads.items() if thread.is_alive()}


def _key(queue: str) -> str:
    return f"soillab:worker:{queue}"


@cache
def _redis(url: str) -> Any:
    return redis_client.connect(url, patience_s=2)
