"""The Celery app: `celery -A config worker` in production, and worker threads on the embedded default."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing import resource_tracker
from typing import Any

from celery import Celery
from celery.signals import celeryd_after_setup, worker_before_create_process, worker_init, worker_ready

from core import in_use, places
from core.job_process import JobProcess

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")


def _make_app(**options: Any) -> Celery:
    made = Celery("soillab", **options)
    made.config_from_object("django.conf:settings", namespace="CELERY")
    made.autodiscover_tasks()
    return made


app = _make_app()
app.set_default()


@worker_init.connect
def _keep_restores_out(**_: Any) -> None:
    in_use.mark()


@celeryd_after_setup.connect
def _look_over_the_installation(**_: Any) -> None:
    from core.health import doubts

    places.watch()
    doubts.warn(needs_redis=True)


@worker_before_create_process.connect
def _share_memory_with_the_pool(**_: Any) -> None:
    gc.freeze()  # the collector writes to all that it visits, which would give each child its own copy


@worker_ready.connect
def _start_watching_and_announcing(sender: Any, **_: Any) -> None:
    from core import jobs
    from core.health import workers

    workers.keep_announcing(list(sender.app.amqp.queues.consume_from))
    jobs.keep_resending()


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Threads started within this inherit the block, as do their processes, which a terminal would signal too."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # multiprocessing would start it later, and that lifts the block
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})


@_ctrl_c_blocked()
def start_worker_threads() -> None:
    """Serve each queue from a thread of this process, so that a long job never holds up a short one.

    The thread of the long jobs only waits for them: they run in a child process.
    """
    from core import jobs
    from core.health import workers

    jobs.process_for_long_jobs = JobProcess()
    # A request gives up the interpreter at every query, and by default a busy job then keeps it for 5 ms.
    sys.setswitchinterval(0.0005)
    for queue in (jobs.SHORT, jobs.LONG):
        # A worker's choice of queues is kept on its app, so each needs its own.
        own_app = _make_app(set_as_current=False, fixups=[])
        worker = own_app.WorkController(
            hostname=f"{queue}@embedded",
            queues=[queue],
            pool_cls="solo",
            # With Redis a worker would use kombu's event loop, of which a process has only one.
            use_eventloop=False,
            without_heartbeat=True,
            without_mingle=True,
            without_gossip=True,
        )
        workers.threads[queue] = threading.Thread(target=worker.start, name=f"{queue}-jobs", daemon=True)
        workers.threads[queue].start()
    app.set_current()
    app.set_default()
    workers.keep_announcing()
    jobs.keep_resending()
