"""Background jobs that survive the loss of a worker or of the broker, and take effect exactly once."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from datetime import timedelta
from typing import Any

from celery import Task, current_app, shared_task
from django.conf import settings
from django.db import Error, InterfaceError, OperationalError, close_old_connections, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from core import faults, places
from core.errors import WrongState
from core.job_process import JobProcess
from core.logs import logging_as
from core.models import Job

log = logging.getLogger(__name__)

SHORT, LONG = "short", "long"
LOST_AFTER: timedelta = settings.JOB_LOST_AFTER
HEARTBEAT = LOST_AFTER / 6
MOST_LOSSES = 3

# What the layers above need around every job, as middleware is around a request.
surroundings: list[Callable[[], AbstractContextManager[None]]] = []
# The job and attempt of each run in this process, which needs no heartbeat to be known alive.
_running_here: set[tuple[int, int]] = set()
# Each task's function, by the task's name.
_work: dict[str, Callable[..., None]] = {}
# Set by the embedded server, whose workers are threads beside those of the requests.
process_for_long_jobs: JobProcess | None = None


class JobFailed(Exception):
    """Ends a job with a message that its user will read."""


class _Overtaken(Exception):
    """The job was given up for lost and belongs to a later run."""


class Run:
    """One attempt at a job, handed to the job's function."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._progress_pct = 0

    def progress(self, share: float) -> None:
        percent = min(99, int(100 * share))
        if percent > self._progress_pct:
            self._progress_pct = percent
            self.own_row().update(progress_pct=percent, seen_at=timezone.now())

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Write the job's outcome inside this: it commits together with "done", and only for one run."""
        with transaction.atomic():
            yield
            places.require_intact()
            if not self.own_row().update(status=Job.Status.DONE, progress_pct=100):
                raise _Overtaken

    def own_row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, status=Job.Status.RUNNING, attempt=self.job.attempt)


def job_task(work: Callable[..., None]) -> "Task[[int], None]":
    """Make `work(run, **arguments)` a Celery task. It belongs in an app's `tasks` module, where workers look."""

    def run_job(job_id: int) -> None:
        if not connection.in_atomic_block:
            close_old_connections()
        with logging_as(f"job-{job_id}"):
            _run(job_id)

    name = f"{work.__module__}.{work.__name__}"
    _work[name] = work
    return shared_task(name=name)(run_job)


def enqueue(task: "Task[[int], None]", *, queue: str, **arguments: Any) -> Job:
    job = Job.objects.create(task=task.name, queue=queue, arguments=arguments)
    transaction.on_commit(lambda: _send(job))
    return job


def retry(job: Job) -> None:
    again = {"status": Job.Status.QUEUED, "error": "", "progress_pct": 0, "times_lost": 0, "seen_at": timezone.now()}
    if not Job.objects.filter(pk=job.pk, status=Job.Status.FAILED).update(**again):
        raise WrongState("Only a job that has failed can be tried again.")
    transaction.on_commit(lambda: _send(job))


def _send(job: Job) -> None:
    try:
        current_app.signature(job.task, args=(job.pk,)).apply_async(queue=job.queue, retry=False)
    except Exception as error:
        log.warning("Job %s could not reach the broker, and will be sent again: %s", job.pk, error)


def _run(job_id: int) -> None:
    if loss := places.database_lost():
        log.error("Job %s was not started. %s", job_id, loss)
        return
    with transaction.atomic():
        waiting = Job.objects.filter(pk=job_id, status=Job.Status.QUEUED)
        if not waiting.update(status=Job.Status.RUNNING, attempt=F("attempt") + 1, seen_at=timezone.now()):
            return
        run = Run(Job.objects.get(pk=job_id))
    with _heartbeat(run):
        if loss := places.lost():  # which a new child process could not tell
            _fail_for_storage(run, loss)
        elif run.job.queue != LONG or process_for_long_jobs is None:
            _attempt(run)
        elif status := process_for_long_jobs.call(_attempt_in_child, run):
            log.error("The process of job %s ended with status %s. The job will be started again.", job_id, status)


def _attempt_in_child(run: Run) -> None:
    places.watch()
    with logging_as(f"job-{run.job.pk}"):
        _attempt(run)


def _attempt(run: Run) -> None:
    job_id = run.job.pk
    try:
        with ExitStack() as stack:
            for surrounding in surroundings:
                stack.enter_context(surrounding())
            _work[run.job.task](run, **run.job.arguments)
        run.own_row().update(status=Job.Status.DONE, progress_pct=100)
    except _Overtaken:
        log.warning("Job %s was taken over by another worker.", job_id)
    except Exception as error:
        _settle_failure(run, error)


def _settle_failure(run: Run, error: Exception) -> None:
    job_id = run.job.pk
    if cause := faults.of_storage(error):
        _fail_for_storage(run, cause)
    elif isinstance(error, JobFailed):
        run.own_row().update(status=Job.Status.FAILED, error=str(error))
    elif isinstance(error, InterfaceError | OperationalError):
        # The database was away or busy, which is no fault of the job's. It goes quiet, and so is started again.
        log.exception("Job %s was interrupted.", job_id)
    else:
        log.exception("Job %s failed.", job_id)
        message = f"Something went wrong in Soillab. The server's log has the details, under job {job_id}."
        run.own_row().update(status=Job.Status.FAILED, error=message)


def _fail_for_storage(run: Run, cause: str) -> None:
    log.error("Job %s could not keep its work. %s", run.job.pk, cause)
    message = f"{cause} Tell whoever runs the server, and try again once it is mended."
    # If not even this can be written, the job goes quiet, and is started again once something can.
    with suppress(Error):
        run.own_row().update(status=Job.Status.FAILED, error=message)


@contextmanager
def _heartbeat(run: Run) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(HEARTBEAT.total_seconds()):
            try:
                run.own_row().update(seen_at=timezone.now())
            except Error:
                log.warning("Job %s missed a heartbeat.", run.job.pk)
                connection.close()  # so that the next beat connects afresh
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    _running_here.add((run.job.pk, run.job.attempt))
    try:
        yield
    finally:
        _running_here.discard((run.job.pk, run.job.attempt))
        finished.set()


def resend_lost(*, all_unfinished: bool = False) -> None:
    """Send again each job that has gone quiet, or all of them when their workers are known to be gone."""
    quiet = Job.objects.filter(seen_at__lte=timezone.now() - (timedelta() if all_unfinished else LOST_AFTER))
    for job in quiet.filter(status=Job.Status.RUNNING).order_by("pk"):
        if (job.pk, job.attempt) in _running_here:
            continue
        job.times_lost += 1
        if job.times_lost < MOST_LOSSES:
            _queue_again(job)
        else:
            message = f"It was interrupted {job.times_lost} times before it could finish."
            _unless_changed(job).update(status=Job.Status.FAILED, error=message)
    for queue in (SHORT, LONG):
        # Most quiet jobs are only waiting their turn, so send no more than the broker is short of. Since it serves
        # the oldest first, a job whose message was lost soon is the oldest.
        waiting = quiet.filter(status=Job.Status.QUEUED, queue=queue).order_by("pk")
        for job in waiting[: _messages_missing(queue)] if waiting.exists() else []:
            _queue_again(job)


def _unless_changed(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, status=job.status, seen_at=job.seen_at)


def _queue_again(job: Job) -> None:
    again = {"status": Job.Status.QUEUED, "progress_pct": 0, "times_lost": job.times_lost, "seen_at": timezone.now()}
    if _unless_changed(job).update(**again):
        _send(job)


def _messages_missing(queue: str) -> int:
    try:
        with current_app.connection_for_write() as broker:
            held = broker.default_channel.queue_declare(queue).message_count  # type: ignore[attr-defined]
    except Exception as error:
        log.warning("The broker does not answer, so jobs are waiting: %s", error)
        return 0
    return max(0, Job.objects.filter(status=Job.Status.QUEUED, queue=queue).count() - int(held))


class Watch:
    """Looks for lost jobs, but only after a spell in which heartbeats could be heard.

    They cannot be while the database is away, while the machine sleeps, or while a long import holds SQLite's one write
    lock. Each of those holds up the watch too, which is how it knows.
    """

    def __init__(self) -> None:
        self._listening_since = self._last_round = timezone.now()

    def look(self) -> None:
        with transaction.atomic():  # on SQLite this waits for the write lock, as a heartbeat must
            now = timezone.now()
        if now - self._last_round > LOST_AFTER / 2:
            self._listening_since = now
        self._last_round = now
        if now - self._listening_since >= 2 * HEARTBEAT:
            resend_lost()


def keep_resending() -> None:
    """Watch for lost jobs from a thread. Every worker does, so there is no scheduler to run."""

    def keep_watch() -> None:
        watch = Watch()
        while True:
            time.sleep(HEARTBEAT.total_seconds())
            try:
                watch.look()
            except Exception as error:
                cause = faults.of_machine(error)
                log.error("Could not look for lost jobs. %s", cause, exc_info=not cause)
            finally:
                connection.close()  # a worker forks, and its children must not inherit this

    threading.Thread(target=keep_watch, name="lost-jobs", daemon=True).start()
